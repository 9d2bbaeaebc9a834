"""From a study and its policy to the dispatch problem of each scenario."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from fractions import Fraction
from itertools import groupby

from policylint.binding.loader import load_file, load_given
from policylint.errors import PolicylintError
from policylint.model.analysis import fixed_value
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.pricing.choice import Choice
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.offers import FuelOffer
from policylint.pricing.pricer import Pricer
from policylint.pricing.stated import Standing
from policylint.quantities.clock import days, hours_of
from policylint.studies.opportunity.budgets import budgets
from policylint.studies.opportunity.dispatch import Cap, Problem
from policylint.studies.opportunity.forward import Forecaster, Scenario
from policylint.studies.opportunity.margins import Economics, Slot, start_of
from policylint.studies.opportunity.study import Study, whole_hours
from policylint.syntax.source_text import LanguageError
from policylint.words import listed

_ZERO = Fraction(0)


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
        self.budgets = budgets(study, unit)
        self.resources = list(dict.fromkeys(budget.resource for budget in self.budgets))
        self.start = start_of(unit, study.operation.start)
        self.known = self._known()
        self.limits_one_fuel = any(r.kind == "fuel" and r.name for r in self.resources)
        # The economic maximum. One that varies is known once a problem has been set up.
        self.top = fixed_value(unit.eco_max) or _ZERO
        # Those that get an adder. A unit without fuel has the one None.
        self.fuels = [next(iter(unit.fuels), None), *filter(None, [self.secondary])]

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

    @property
    def secondary(self) -> Fuel | None:
        """The second fuel has an adder of its own if the limits count both fuels."""
        return self.unit.fuels[1] if self.unit.is_dual_fuel and not self.limits_one_fuel else None

    def scenarios(self) -> tuple[list[Scenario], list[str]]:
        forecaster = Forecaster(self.study, self.policy, self.hours)
        scenarios = forecaster.scenarios()
        study, warnings = self.study, forecaster.warnings
        forecast = {self.policy.fuel(name) for scenario in scenarios for name in scenario.fuel}
        for fuel in dict.fromkeys(self.unit.all_fuels):
            sources = [s for method in fuel.methods for s in method.price.sources if not s.value]
            absent = [s.name for s in dict.fromkeys(sources) if not self.known.has(s)]
            if fuel not in forecast and absent:
                warnings.append(
                    f"The study has no prices for {fuel.name}, so the policy prices it as if "
                    f"{listed(absent)} were missing. Add `[fuel.{fuel.name}]`."
                )
        if self.unit.opportunity_costs and all(self.stated_adder(f) is None for f in self.fuels):
            warnings.append(
                "To compare the policy's own opportunity cost, put its sources under `[given]`."
            )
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
        self, scenario: Scenario, secondary: bool
    ) -> tuple[Problem, list[float | None], list[Fraction]]:
        """With each hour's cost at full load, and the hour-equivalent of each resource."""
        known: dict[FuelOffer, Economics] = {}
        slots, standing = [], []
        forced = range(len(hours_of(self.study.first)) * secondary)
        for hour, (choice, lmp) in enumerate(
            zip(self.choices(scenario), scenario.lmp, strict=True)
        ):
            offers = [] if choice is None else [choice.offer]
            if choice and hour in forced:
                offers = [offer for offer in choice.offers if offer.blend == (self.secondary,)]
            elif choice and self.limits_one_fuel:  # When one fuel runs short, the other can serve.
                offers += [offer for offer in choice.offers if offer is not choice.offer]
            for offer in offers:
                known[offer] = known.get(offer) or Economics(
                    offer, start_of(offer.unit, self.study.operation.start), self.resources
                )
            costs = [known[offer] for offer in offers]
            slots.append(
                Slot([run for own in costs for run in own.runs(lmp)], [own.start for own in costs])
            )
            standing.append(float(costs[0].costs[costs[0].top] / costs[0].top) if costs else None)
        first = [own for own in known.values() if own.offer.blend[:1] == (self.fuels[secondary],)]
        self.top = max(
            (own.top for own in first or known.values()), default=self.top or Fraction(1)
        )
        caps = [
            Cap(self.resources.index(b.resource), self._within(b.first, b.last), b.left)
            for b in self.budgets
        ]
        run, down = whole_hours(self.unit.min_run), whole_hours(self.unit.min_down)
        test = self.study.operation.commitment_test
        problem = Problem(slots, run, down, caps, self._start_caps(), test, forced)
        return problem, standing, self._hour_equivalents(list(known.values()), secondary)

    def _hour_equivalents(self, costs: list[Economics], secondary: bool) -> list[Fraction]:
        """One start; or what an hour at full load uses, on the fuel whose adder this is."""
        fuels = [self.secondary] if secondary else self.unit.fuels[:1]
        ranked = sorted(costs, key=lambda own: list(own.offer.blend[:1]) != list(fuels))
        uses = [own.uses(own.top) for own in ranked]
        return [
            Fraction(1) if resource.kind == "starts" else next((u[n] for u in uses if u[n]), _ZERO)
            for n, resource in enumerate(self.resources)
        ]

    def _within(self, first: date, last: date) -> range:
        base = self.hours[0].number
        return range(max(0, hours_of(first)[0].number - base), hours_of(last)[-1].number + 1 - base)

    def _start_caps(self) -> list[tuple[range, int]]:
        """A week runs from Monday to Sunday."""
        operation, every = self.study.operation, days(self.study.first, self.study.last)
        weeks = [list(week) for _, week in groupby(every, lambda day: day.isocalendar()[:2])]
        groups = (
            (operation.starts_per_day, [[d] for d in every]),
            (operation.starts_per_week, weeks),
        )
        return [
            (self._within(p[0], p[-1]), most) for most, periods in groups if most for p in periods
        ]

    def _variant(self, fuel: Fuel | None) -> Unit:
        return next((each for each in self.unit.variants if fuel in each.fuels), self.unit)

    def stated_adder(self, fuel: Fuel | None) -> Fraction | None:
        """The policy's own opportunity cost on a fuel, on the study's first day."""
        if (cost := self._variant(fuel).opportunity_cost(fuel)) is None:
            return None
        moment = self.policy.timetable.moment(self.hours[0], "day_ahead")
        with suppress(UnpricedError):
            if isinstance(amount := Evaluator(self.known, moment).of(cost.amount), Fraction):
                return amount
        return None
