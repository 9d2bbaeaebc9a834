"""What each fuel, allowance and adder costs in one hour."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from policylint.model import vocabulary
from policylint.model.adders import Adder, Credit, Emission, Maintenance, OpportunityCost
from policylint.model.figures import Figure
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel, Method
from policylint.model.generators import Unit
from policylint.pricing.costs import ZERO, Beyond, Rates
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.working import Number, Working, exact, total
from policylint.quantities import units
from policylint.quantities.units import Dimension
from policylint.syntax.source_text import Span
from policylint.words import listed

Blend = tuple[Fuel, ...]
_BY_CALENDAR = ("fixed-cost", "time-based-maintenance", "time-based-operating-cost")


class HourlyRates:
    """The first five methods make every decision that depends on the hour. The Excel export
    overrides them with live formulas, and inherits the arithmetic.

    `delivered` replaces some fuels' costs, as a forecast does.
    """

    def __init__(
        self,
        unit: Unit,
        evaluator: Evaluator,
        working: Working,
        delivered: Mapping[Fuel, Fraction] | None = None,
    ) -> None:
        self.unit = unit
        self.evaluator = evaluator
        self.working = working
        self.methods: dict[Fuel, Method] = {}
        self.applied: set[Emission] = set()
        self._fuel_costs: dict[Blend, Number] = {(f,): c for f, c in (delivered or {}).items()}
        self._lines: dict[Span, Number | None] = {}

    def is_available(self, fuel: Fuel) -> bool:
        if condition := fuel.unavailable_when:
            down = self.evaluator.holds(condition)
            outcome = "unavailable" if down else "available"
            self.working.decision(
                f"{fuel.name} unavailable when", condition, outcome, self.evaluator
            )
            return not down
        return True

    def require(self, fuel: Fuel) -> None:
        """A unit cannot start without its start-up fuel."""
        if not self.is_available(fuel):
            raise UnpricedError(f"The start-up fuel, {fuel.name}, is unavailable.", fuel.span)

    def commodity(self, fuel: Fuel) -> Number:
        for method in fuel.methods:
            if self._applies(str(method), method.when):
                self.methods[fuel] = method
                price = self._amount(f"{fuel.name} price", method.price)
                self.evaluator.commodity = exact(price)
                return price
        raise UnpricedError(f"No method prices {fuel.name}.", fuel.span, ("trigger-gap",))

    def line(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        """An amount, or None if its condition does not hold."""
        return self._amount(name, amount) if self._applies(name, when) else None

    def seasonal_factor(self) -> Number | None:
        for season in self.unit.seasons:
            if self.evaluator.moment.hour.day.month in season.months:
                return self.given(f"{season.name} factor", season.performance_factor)
        return None

    def _applies(self, name: str, when: Formula | None) -> bool:
        if when is None:
            return True
        value = self.evaluator.of(when)
        outcome = "applies" if value else "does not apply" + (": unknown" if value is None else "")
        self.working.decision(name, when, outcome, self.evaluator)
        return value is True

    def _amount(self, name: str, formula: Formula) -> Number:
        value, line = self.evaluator.of(formula), formula.span.line
        if not isinstance(value, Fraction):
            missing = [read for read in formula.reads if self.evaluator.readings.get(read) is None]
            message = f"{name} (line {line}) needs {listed(missing)}, which is missing."
            raise UnpricedError(message, formula.span, ("unguarded-source", "hindsight"))
        if formula.is_per_calendar_time:
            message = f"{name} (line {line}) is per calendar time, which has no place in an offer."
            raise UnpricedError(message, formula.span, _BY_CALENDAR)
        return self.working.amount(name, formula, value, self.evaluator)

    def once(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        """A line that is the same for every fuel."""
        if amount.span not in self._lines:
            self._lines[amount.span] = self.line(name, amount, when)
        return self._lines[amount.span]

    def given(self, name: str, figure: Figure) -> Number:
        unit = "" if figure.dimension == units.NUMBER else str(figure.dimension)
        return self.working.given(name, figure.value, unit, figure.span)

    def share(self, fuel: Fuel, blend: Blend, number: Number) -> Number:
        if len(blend) > 1 and self.unit.co_firing:
            return self.given(f"{fuel.name} share", self.unit.co_firing.shares[fuel]) * number
        return number

    def fuel_cost(self, blend: Blend) -> Number:
        """FC: the method's price and the fuel's cost lines, weighted by heat if co-fired."""
        if blend not in self._fuel_costs:
            fuel = blend[0]
            if len(blend) == 1:
                price = self.commodity(fuel)
                cost = total(price, *(self.line(c.name, c.amount, c.when) for c in fuel.costs))
                name, span = f"{fuel.name} cost", fuel.span
            else:
                cost = total(*[self.share(part, blend, self.fuel_cost((part,))) for part in blend])
                name, span = "fuel cost", self.unit.span
            self._fuel_costs[blend] = self.working.figure(name, cost or ZERO, "$/MMBtu", span)
        return self._fuel_costs[blend]

    def emissions(
        self, blend: Blend, starting: bool, per: Dimension, own_only: bool = False
    ) -> list[Number]:
        """Rate times price, for the rates that are per MMBtu or those that are per start.

        `own_only` keeps to start rates that name the fuel, so that a general one counts once.
        """
        costs = []
        for emission in self.unit.emissions:
            rates = [(fuel, emission.rate_for(fuel, starting)) for fuel in blend]
            wanted = [
                (f, rate) for f, rate in rates if rate and rate.dimension == units.MASS.per(per)
            ]
            if not wanted or (own_only and blend[0] not in (emission.start_rate or ())):
                continue
            price = self.once(f"{emission.name} allowance", emission.price, emission.when)
            if price is not None:
                self.applied.add(emission)
                name = f"{emission.name} {'start ' * bool(starting and emission.start_rate)}"
                mix = total(
                    *(
                        self.share(f, blend, self.given(f"{name}rate on {f.name}", r))
                        for f, r in wanted
                    )
                )
                assert mix is not None
                cost = self.emission_cost(mix, price)
                costs.append(self.working.figure(f"{name}cost", cost, f"$/{per}", emission.span))
        return costs

    def emission_cost(self, rate: Number, price: Number) -> Number:
        return rate * price

    def adders(self, blend: Blend) -> list[tuple[Dimension, Fraction | None, Number]]:
        """Each adder that applies: where it lands, beyond what output, and its amount."""
        found: list[tuple[Dimension, Fraction | None, Number]] = []
        for adder in self._adders_for(blend):
            name = "opportunity cost" if isinstance(adder, OpportunityCost) else adder.name
            formula = adder.amount
            amount = self.once(name, formula, adder.when)
            if amount is None or formula.dimension is None:
                continue
            if isinstance(adder, Credit):
                found.append((formula.dimension, None, 0 - amount))
            elif isinstance(adder, Maintenance) and formula.dimension == units.PER_ESH:
                found += self._by_service_hours(adder, amount)
            else:
                found.append((formula.dimension, adder.above and adder.above.value, amount))
        return found

    def _adders_for(self, blend: Blend) -> list[Adder]:
        if not self.unit.opportunity_costs:
            return list(self.unit.adders)
        chosen = self.unit.opportunity_cost(blend[0] if blend else None)
        return [a for a in self.unit.adders if a is chosen or not isinstance(a, OpportunityCost)]

    def _by_service_hours(
        self, item: Maintenance, rate: Number
    ) -> list[tuple[Dimension, Fraction | None, Number]]:
        """$/ESH as $/h, $/start, and $/MWh on the peak segment (Manual 15, 6.6.4)."""
        found: list[tuple[Dimension, Fraction | None, Number]] = [(units.PER_HOUR, None, rate)]
        factors, figure = item.cyclic_factors, self.working.figure
        if factors and factors.starting:
            cost = self.given("starting factor", factors.starting) * rate
            cost = figure(f"{item.name} per start", cost, "$/start", factors.span)
            found.append((units.PER_START, None, cost))
        if factors and factors.peaking and (pickup := factors.peak_pickup):
            cost = self.given("peaking factor", factors.peaking) * rate / pickup.value
            cost = figure(f"{item.name} on peak", cost, "$/MWh", factors.span)
            found.append((units.PER_MWH, self.unit.eco_max.value - pickup.value, cost))
        return found

    def fuel_related(self, blend: Blend, per_heat: Number | None, starting: bool = False) -> Number:
        """TFRC: the fuel cost, emissions, and the adders per MMBtu."""
        fuel_cost = self.fuel_cost(blend)
        cost = total(fuel_cost, *self.emissions(blend, starting, units.HEAT), per_heat) or ZERO
        name = f"{'+'.join(fuel.name for fuel in blend)} start TFRC" if starting else "TFRC"
        return self.working.figure(name, cost, "$/MMBtu", self.unit.span)

    def stored_energy(self) -> Number | None:
        unit = self.unit
        if not (unit.type in vocabulary.STORAGE and unit.charging_cost and unit.efficiency):
            return None
        charging = self.once("charging cost", unit.charging_cost)
        assert charging is not None
        cost = charging / self.given("efficiency", unit.efficiency)
        return self.working.figure("fuel cost", cost, "$/MWh", unit.charging_cost.span)

    def performance_factor(self) -> Number | None:
        stated, seasonal = self.unit.performance_factor, self.seasonal_factor()
        overall = self.given("PF", stated) if stated else None
        if overall is None or seasonal is None:
            return seasonal if overall is None else overall
        return self.working.figure("seasonal PF", overall * seasonal, "", self.unit.span)

    def rates(self, blend: Blend) -> "FuelRates":
        fuel_cost = self.fuel_cost(blend) if blend else self.stored_energy()
        adders = self.adders(blend)

        def landing(dimension: Dimension, name: str) -> Number | None:
            cost = total(*(a for where, above, a in adders if where == dimension and above is None))
            if cost is None:
                return None
            return self.working.figure(name, cost, str(dimension), self.unit.span)

        per_heat = landing(units.PER_MMBTU, "adders per MMBtu")
        per_mwh = landing(units.PER_MWH, "adders per MWh")
        rates = Rates(
            self.performance_factor(),
            self.fuel_related(blend, per_heat) if blend else None,
            per_mwh if blend else total(fuel_cost, per_mwh),
            landing(units.PER_HOUR, "adders per hour"),
            tuple(
                Beyond(above, where == units.PER_MMBTU, amount)
                for where, above, amount in adders
                if above is not None and (blend or where == units.PER_MWH)
            ),
        )
        return FuelRates(
            blend, fuel_cost, per_heat, landing(units.PER_START, "adders per start"), rates
        )


class FuelRates(NamedTuple):
    blend: Blend
    fuel_cost: Number | None
    per_heat: Number | None
    per_start: Number | None
    running: Rates
