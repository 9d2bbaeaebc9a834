"""From a study and its policy to the dispatch problem of each scenario."""

from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import groupby
from math import ceil

from policylint.binding.loader import load_file, load_given
from policylint.errors import PolicylintError
from policylint.model.figures import Figure
from policylint.model.fuels import Fuel
from policylint.pricing.choice import Choice
from policylint.pricing.offers import FuelOffer
from policylint.pricing.pricer import Pricer
from policylint.pricing.stated import Standing
from policylint.quantities.clock import days, hours_of
from policylint.studies.opportunity.budgets import budgets
from policylint.studies.opportunity.forward import Forecaster, Scenario
from policylint.studies.opportunity.margins import Economics
from policylint.studies.opportunity.problem import Cap, Problem, Slot
from policylint.studies.opportunity.stated import stated_adders
from policylint.studies.opportunity.study import Study
from policylint.studies.opportunity.targets import favors_a_fuel, targets
from policylint.syntax.source_text import LanguageError
from policylint.words import listed


class Calculator:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.policy = load_file(study.policy[0])
        self.unit = unit = self.policy.unit(study.unit)
        if unit.charging_cost:
            raise PolicylintError(
                f"{unit.name} stores energy, which this calculator does not dispatch."
            )
        self.hours = [hour for day in days(study.first, study.last) for hour in hours_of(day)]
        self.budgets, self._usage_warnings = budgets(study, unit)
        self.resources = list(dict.fromkeys(budget.resource for budget in self.budgets))
        self.known = self._known()
        self.stated = list(stated_adders(self.policy, unit, self.known, self.hours))
        self.targets = targets(unit, study.operation, self.resources, self.stated)

    def __reduce__(self) -> tuple[object, ...]:
        return Calculator, (self.study,)

    def _known(self) -> Standing:
        try:
            values = load_given(self.policy, self.study.given)
        except LanguageError as error:
            raise PolicylintError(
                "\n".join(f"In `given`: {f.message} {f.help}" for f in error.faults)
            ) from None
        return Standing(values, self.policy.timetable)

    def scenarios(self) -> tuple[list[Scenario], list[str]]:
        forecaster = Forecaster(self.study, self.policy, self.hours)
        scenarios = forecaster.scenarios()
        study, warnings = self.study, [*self._usage_warnings, *forecaster.warnings]
        forecast = {self.policy.fuel(name) for scenario in scenarios for name in scenario.fuel}
        for fuel in dict.fromkeys(self.unit.all_fuels):
            sources = [s for method in fuel.methods for s in method.price.sources if not s.value]
            absent = [s.name for s in dict.fromkeys(sources) if not self.known.has(s)]
            if fuel not in forecast and absent:
                warnings.append(
                    f"The study has no prices for {fuel.name}, so the policy prices it as if "
                    f"{listed(absent)} were missing. Add `[fuel.{fuel.name}]`."
                )
        warnings += [
            f"To compare the policy's own opportunity cost on line {own.cost.span.line}, put its "
            "sources under `[given]`."
            for own in self.stated
            if own.is_partly_unknown
        ]
        unstated = any(not (t.since or t.rolling_days or t.rolling_months) for t in study.limit)
        if unstated and not study.used and (study.first.month, study.first.day) != (1, 1):
            warnings.append(
                f"The compliance period is taken to begin on {study.first}, with nothing used. "
                "If it began earlier, give `limit.since` and `[used]`."
            )
        return scenarios, list(dict.fromkeys(warnings))

    def choices(self, scenario: Scenario) -> Iterator[Choice | None]:
        """Each hour's costs, with neither adder. None is an outage."""
        unit = self.unit.changed(lambda _: {"opportunity_costs": ()})
        pricer = Pricer(self.policy, unit, self.known)
        fuels = {self.policy.fuel(name): prices for name, prices in scenario.fuel.items()}
        outages = self.study.operation.outages
        for day in days(self.study.first, self.study.last):
            hours = hours_of(day)
            if any(outage.first <= day <= outage.last for outage in outages):
                yield from [None] * len(hours)
                continue
            delivered = {fuel: prices[day] for fuel, prices in fuels.items()}
            for _, count, moment in pricer.stretches("day_ahead", hours[0].number, len(hours)):
                choice, _, problem = pricer.at(moment, delivered)
                if not choice:
                    raise PolicylintError(
                        f"The policy cannot price {day} hour {moment.hour.ending}. {problem} "
                        "Give the price under `[given]` or `[fuel]`."
                    )
                yield from [choice] * count

    def problem(
        self, scenario: Scenario, secondary: Fuel | None
    ) -> tuple[Problem, list[float | None], list[Economics]]:
        """With each hour's cost at full load, and every offer in order of time.

        The unit makes one minimum run on a `secondary` fuel on the first day.
        """
        operation = self.study.operation
        economics: dict[FuelOffer, Economics] = {}
        alike: dict[Hashable, Slot] = {}
        slots: list[Slot] = []
        at_full_load: list[float | None] = []
        forced = range(len(hours_of(self.study.first)) if secondary else 0)
        may_switch = favors_a_fuel(self.unit, self.resources)
        pairs = zip(self.choices(scenario), scenario.lmp, strict=True)
        for hour, (choice, lmp) in enumerate(pairs):
            offers = []
            if choice:
                for offer in choice.offers:
                    if offer not in economics:
                        economics[offer] = Economics(offer, operation, self.resources)
                others = [offer for offer in choice.offers if offer is not choice.offer]
                offers = [choice.offer, *others] if may_switch else [choice.offer]
                if secondary and hour in forced:
                    offers = [offer for offer in choice.offers if offer.is_on(secondary)]
            costs = [economics[offer] for offer in offers]
            # Hours that are alike share their modes, so that the solver refines them together.
            if (key := (lmp, *costs)) not in alike:
                alike[key] = _slot(costs, lmp)
            slots.append(alike[key])
            at_full_load.append(float(costs[0].full_load_cost / costs[0].top) if costs else None)
        caps = [
            Cap(self.resources.index(b.resource), self._within(b.first, b.last), b.left)
            for b in self.budgets
        ]
        problem = Problem(slots, caps, self._start_caps(), operation.commitment_test, forced)
        return problem, at_full_load, list(economics.values())

    def _within(self, first: date, last: date) -> range:
        base = self.hours[0].number
        return range(max(0, hours_of(first)[0].number - base), hours_of(last)[-1].number + 1 - base)

    def _start_caps(self) -> list[tuple[range, int]]:
        """A week runs from Monday to Sunday."""
        operation, every = self.study.operation, days(self.study.first, self.study.last)
        caps = []
        if most := operation.starts_per_day:
            caps += [(self._within(day, day), most) for day in every]
        if most := operation.starts_per_week:
            weeks = (list(week) for _, week in groupby(every, lambda day: day.isocalendar()[:2]))
            caps += [(self._within(week[0], week[-1]), most) for week in weeks]
        return caps


def _slot(costs: Sequence[Economics], lmp: Fraction) -> Slot:
    """The minimum times are those of the first fuel, which is the cheapest."""
    if not costs:
        return Slot([], [])
    return Slot(
        [run for own in costs for run in own.runs(lmp)],
        [start for own in costs for start in own.starts],
        _whole_hours(costs[0].unit.min_run),
        _whole_hours(costs[0].unit.min_down),
    )


def _whole_hours(figure: Figure | None) -> int:
    """A minimum run or down time, rounded up, and at least one hour."""
    return max(1, ceil(figure.value)) if figure else 1
