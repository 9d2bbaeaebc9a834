"""A unit's three-part offer on one fuel."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise

from policylint.model.analysis import fingerprint
from policylint.model.figures import Figure
from policylint.model.formulas import Formula, Varying
from policylint.model.fuels import Fuel
from policylint.model.generators import Start, Unit
from policylint.pricing.costs import ZERO, CostCurve, price_with_adder, with_adder, with_factor
from policylint.pricing.rates import Blend, HourlyRates
from policylint.pricing.services import service_offers
from policylint.pricing.working import Number, exact, extreme, total
from policylint.quantities import units
from policylint.quantities.operators import Relation

_UNITS = {"incremental": "$/MWh", "no_load": "$/h", "start": "$/start"}


def offered_on(unit: Unit, blend: Blend) -> Blend:
    """The fuels that an offer goes by. A schedule goes by its own alone."""
    return unit.offered_fuels if unit.schedule else blend


def section_of(unit: Unit, blend: Blend) -> str:
    return "+".join(fuel.name for fuel in offered_on(unit, blend))


class FuelOffer:
    """Each part is computed when it is first asked for, and none is rounded.

    `adder` has the parts that take the ten percent adder.
    """

    def __init__(self, hourly: HourlyRates, blend: Blend, adder: Collection[str]) -> None:
        self.hourly, self.amounts = hourly, hourly.amounts
        self.unit = unit = hourly.unit
        self.blend = blend
        self.adder = adder
        self.fuel = section_of(unit, blend)
        self.working = hourly.working
        self.working.section = self.fuel
        self.rates = hourly.rates(blend)
        heat = unit.heat_curves[blend[0]] if blend else None
        self.cost = CostCurve(unit, heat, self.rates.running, self.working)
        self._startup_costs: dict[Fuel, Number] = {}

    def is_on(self, fuel: Fuel) -> bool:
        return fuel in offered_on(self.unit, self.blend)

    @property
    def method(self) -> str:
        methods = self.amounts.methods
        return "+".join(methods[fuel] for fuel in self.blend if fuel in methods)

    @property
    def fuel_cost(self) -> Fraction | None:
        return None if self.rates.fuel_cost is None else exact(self.rates.fuel_cost)

    @property
    def fuel_cost_unit(self) -> str:
        return "$/MMBtu" if self.blend else "$/MWh"

    @property
    def full_load_cost(self) -> Number:
        return self.cost.hourly(self.hourly.eco_max)

    def cost_at(self, mw: Number) -> Number:
        self.working.section = self.fuel
        return self.cost.hourly(mw)

    @property
    def breaks(self) -> list[Fraction]:
        return self.unit.breaks(exact(self.hourly.eco_max))

    def _offered(
        self, part: str, name: str, cost: Callable[[], Number], zero: Sequence[Formula] = ()
    ) -> Number:
        """A part of the offer: at zero if a condition says so, or else with its floor and adder."""
        unit, span = _UNITS[part], self.unit.offer.span

        def priced(conditions: Sequence[Formula]) -> Number:
            if conditions:
                return self.amounts.zero_if(name, conditions[0], lambda: priced(conditions[1:]))
            number = extreme("max", ZERO, cost()) if self.unit.offer.floor_at_zero else cost()
            if part not in self.adder:
                return number
            number = self.working.figure(f"{name} before adder", number, unit, span)
            if part == "incremental":
                return price_with_adder(number, self.hourly.without_adder(self.blend))
            return with_adder(number)

        return self.working.figure(name, priced(zero), unit, span)

    def _zero(self, part: str) -> list[Formula]:
        zero = self.unit.offer.zero
        return [zero[part]] if zero and part in zero else []

    @cached_property
    def no_load(self) -> Number:
        if self.unit.offer.shape == "block":
            return self.working.figure("no-load", ZERO, "$/h", self.unit.offer.span)
        return self._offered(
            "no_load", "no-load", lambda: self.cost.hourly(ZERO), self._zero("no_load")
        )

    @cached_property
    def points(self) -> Sequence[Number]:
        unit, curve, hourly = self.unit, self.unit.offer, self.hourly
        if (
            len(curve.mw) == len(curve.points)
            and isinstance(unit.eco_max, Figure)
            and isinstance(unit.eco_min, Figure)
        ):
            return curve.mw
        points = [
            hourly.eco_max
            if fingerprint(point) == fingerprint(unit.eco_max)
            else hourly.output(f"point {number}", point)
            for number, point in enumerate(curve.points, 1)
        ]
        insist, span = self.amounts.insist, curve.place("points")
        insist(
            hourly.eco_min,
            Relation.AT_MOST,
            hourly.eco_max,
            "`eco_min` is {} MW, above the `eco_max` of {} MW.",
            unit.eco_min.span,
        )
        if points[-1] is not hourly.eco_max:
            insist(
                points[-1],
                Relation.EQUAL,
                hourly.eco_max,
                "The offer ends at {} MW, but `eco_max` is {} MW.",
                span,
            )
        for low, high in pairwise(points):
            insist(
                low, Relation.BELOW, high, "A point at {} MW is not below the next, {} MW.", span
            )
        return points

    @cached_property
    def mw(self) -> list[Fraction]:
        return [exact(point) for point in self.points]

    @cached_property
    def prices(self) -> list[Number]:
        curve = self.unit.offer
        zeros = [curve.zero_at(point) for point in curve.points] if curve.zero else None
        return self.prices_at(curve.shape, self.points, zeros)

    @property
    def has_zero_prices(self) -> bool:
        """Whether the policy offers some point at zero in this hour, whatever it costs."""
        curve, holds = self.unit.offer, self.amounts.evaluator.holds
        return any(holds(when) for point in curve.points for when in curve.zero_at(point))

    def prices_at(
        self, shape: str, points: Sequence[Number], zeros: Sequence[Sequence[Formula]] | None = None
    ) -> list[Number]:
        return [
            self._offered(
                "incremental",
                f"price at {self.working.output(mw)}" if self.cost.recording else "",
                partial(self.cost.incremental, shape, previous, mw),
                zeros[position] if zeros else (),
            )
            for position, (previous, mw) in enumerate(zip((ZERO, *points), points, strict=False))
        ]

    @cached_property
    def starts(self) -> dict[str, Number]:
        """Those that can be made in this hour."""
        found = {}
        for start in self.unit.ordered_starts:
            name, cost = f"{start.label} start", partial(self.start_cost, start)
            offered = partial(self._offered, "start", name, cost, self._zero("start"))
            number = self.amounts.started_with(name, start.startup_fuels or (), offered)
            if number is not None:
                found[start.label] = number
        return found

    @cached_property
    def services(self) -> dict[str, Number]:
        return service_offers(self.hourly, self.cost, self.rates.fuel_cost)

    @cached_property
    def _start_fuel_related(self) -> Number | None:
        if self.blend and any(emission.start_rate for emission in self.unit.emissions):
            return self.hourly.fuel_related(self.blend, self.rates.per_heat, starting=True)
        return self.rates.running.fuel_related

    def start_heat(self, start: Start) -> Number | None:
        if start.heat_per_turbine:
            heat = self.amounts.given(f"{start.label} heat per turbine", start.heat_per_turbine)
            return heat if self.unit.pseudo_unit else heat * self.unit.turbines
        return self.start_use(f"{start.label} heat", start.heat) if start.heat else None

    def start_use(self, name: str, figure: Varying) -> Number:
        """This offer's share of some fuel or power that the plant's start uses."""
        return self.hourly.of_plant(self.amounts.given(name, figure))

    def start_cost(self, start: Start) -> Number:
        """Before the ten percent adder, and never below zero (Manual 15, 4.4)."""
        hourly, unit, state = self.hourly, self.unit, start.label
        own = unit.start_performance_factor
        factor = self.amounts.given("start PF", own) if own else self.rates.performance_factor
        parts: list[Number | None] = []
        heat = self.start_heat(start)
        if heat is not None and self._start_fuel_related is not None:
            parts.append(with_factor(factor, heat) * self._start_fuel_related)
            parts += hourly.emissions(self.blend, True, units.STARTS)
        for fuel, burned in (start.startup_fuels or {}).items():
            heat = self.start_use(f"{state} {fuel.name} heat", burned)
            parts.append(with_factor(factor, heat) * self.startup_fuel_related(fuel))
            if fuel not in self.blend:
                parts += hourly.emissions((fuel,), True, units.STARTS, own_only=True)
        if unit.station_service_rate and (start.station_service or start.net_generation):
            power: Number = ZERO
            if start.station_service:
                power = self.start_use(f"{state} station service", start.station_service)
            if start.net_generation:
                power -= self.start_use(f"{state} net generation", start.net_generation)
            parts.append(
                power * (self.amounts.once("station rate", unit.station_service_rate) or ZERO)
            )
        parts += hourly.start_adders(self.blend, start)
        return extreme("max", ZERO, total(*parts, self.rates.per_start) or ZERO)

    def startup_fuel_related(self, fuel: Fuel) -> Number:
        if fuel not in self._startup_costs:
            per_heat = self.hourly.per_heat_of(fuel, self.rates.per_heat)
            self._startup_costs[fuel] = self.hourly.fuel_related((fuel,), per_heat, starting=True)
        return self._startup_costs[fuel]

    def complete(self) -> "FuelOffer":
        """Compute every part now, so that any error is raised and the working is in order."""
        self.working.section = f"offer on {self.fuel}" if self.fuel else "offer"
        _ = self.no_load, self.prices, self.starts, self.services
        return self
