"""A unit's rounded offers over many hours, by steps that the calculator has left."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from policylint.model.generators import Unit
from policylint.pricing.choice import Choice, choose_offer
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.offers import FuelOffer
from policylint.pricing.pricer import Pricer
from policylint.pricing.sharing import Shared, SharedReadings, Situation
from policylint.pricing.steps import Ask, Ratio, Step
from policylint.pricing.submitted import RoundedOffer, blank_offer, figures_of, rounded_offer
from policylint.pricing.tracing import Trace, TracedAmounts, linear_of
from policylint.quantities.clock import Moment
from policylint.quantities.numbers import fixed_ratio

# A unit whose output follows a meter can need new steps in every hour. Then they save nothing.
_MOST_TRACES = 250
_REMEMBERED = 2_000


class Offers(NamedTuple):
    """An hour's offers, the cheapest first, each with its variant. Or else, why it has none."""

    rounded: tuple[RoundedOffer, ...]
    units: tuple[Unit, ...]
    problem: str = ""


class _End:
    """The offers that a path of steps leads to."""

    def __init__(self, offers: Sequence[FuelOffer]) -> None:
        self.units = tuple(offer.unit for offer in offers)
        self.forms = [
            (blank_offer(offer), [(linear_of(n), places) for n, places in figures_of(offer)])
            for offer in offers
        ]
        self._made: dict[tuple[Ratio, ...], Offers] = {}

    def at(self, values: list[Ratio]) -> Offers:
        if (found := self._made.get(key := tuple(values))) is None:
            if len(self._made) > _REMEMBERED:
                self._made.clear()
            rounded = [
                blank.filled([fixed_ratio(linear.at(values), places) for linear, places in figures])
                for blank, figures in self.forms
            ]
            found = self._made[key] = Offers(tuple(rounded), self.units)
        return found


class CompiledPricer:
    """It gives what its `pricer` gives, which serves any hour that has no steps.

    Hours that take the same decisions share a path of steps, so the paths form a tree.
    """

    def __init__(self, pricer: Pricer, shared: Shared, every_schedule: bool) -> None:
        self.pricer, self.shared, self.every_schedule = pricer, shared, every_schedule
        self.timetable, self.fuels = pricer.policy.timetable, pricer.unit.all_fuels
        self._known = SharedReadings(pricer.known, shared)
        self._situations = shared.situations(self.timetable, self.fuels)
        self._has_seasons = any(variant.seasons for variant in pricer.unit.variants)
        self._roots: dict[Hashable, Any] = {}
        self._hourly: dict[Hashable, dict[Hashable, Ask]] = {}
        self._weighs_prices_by_hour = False
        self._today: dict[Hashable, Offers] = {}
        self.traces = 0

    def at(self, moment: Moment) -> Offers:
        if (situation := self._situations.get(moment)) is None:
            situation = self.shared.situation(self.timetable, self.fuels, moment)
            self._situations[moment] = situation
        root = (situation.shape, moment.hour.day.month) if self._has_seasons else situation.shape
        if not (hourly := self._hourly.get(root)) or self._weighs_prices_by_hour:
            return self._walked(moment, situation, root)
        # Within a gas day, only the hourly formulas can set one hour apart from another.
        numbers: list[Ratio] = []
        outcomes = [ask.take(numbers, situation) for ask in hourly.values()]
        key = (root, situation.slots[0], *outcomes, *numbers)
        if (found := self._today.get(key)) is None:
            if len(self._today) > _REMEMBERED:
                self._today.clear()
            found = self._walked(moment, situation, root)
            # An hour that was not traced may have used formulas that the key lacks.
            if found.rounded and self.traces < _MOST_TRACES:
                self._today[key] = found
        return found

    def _walked(self, moment: Moment, situation: Situation, root: Hashable) -> Offers:
        values: list[Ratio] = []
        step = self._roots.get(root)
        while isinstance(step, Step):
            step = step.following.get(step.take(values, situation))
        if step is None and self.traces < _MOST_TRACES:
            step, values = self._traced(moment, situation, root)
        return step.at(values) if isinstance(step, _End) else self._calculated(moment)

    def _wanted(self, choice: Choice) -> list[FuelOffer]:
        schedules = choice.schedules if self.every_schedule else ()
        return [choice.offer, *(offer for offer in schedules if offer is not choice.offer)]

    def _calculated(self, moment: Moment) -> Offers:
        choice, offer, problem = self.pricer.at(moment)
        if not (choice and offer):
            return Offers((), (), problem)
        offers = self._wanted(choice)
        return Offers((offer, *map(rounded_offer, offers[1:])), tuple(o.unit for o in offers))

    def _traced(
        self, moment: Moment, situation: Situation, root: Hashable
    ) -> tuple[_End | str, list[Ratio]]:
        """Add an hour's path to the tree."""
        self.traces += 1
        trace, terms = Trace(situation), self.pricer.policy.terms
        amounts = TracedAmounts(self._known, self.timetable, moment, trace)
        end: _End | str
        try:
            end = _End(
                self._wanted(choose_offer(self.pricer.unit, amounts, terms.parts_with_adder))
            )
        except UnpricedError:
            end = "no offer"  # The reason may name the hour's own figures.
        following, outcome = self._roots, root
        for step, result in trace.path:
            if isinstance(step, Ask) and step.by_hour:
                self._hourly.setdefault(root, {})[step.formula, step.position] = step
                self._weighs_prices_by_hour |= bool(step.prices)
            following, outcome = following.setdefault(outcome, step).following, result
        following[outcome] = end
        return end, trace.values
