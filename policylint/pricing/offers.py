"""A unit's three-part offer on one fuel, and the hourly choice between fuels."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from policylint.model.curves import peak
from policylint.model.fuels import Fuel
from policylint.model.generators import Start, Unit
from policylint.pricing.costs import ZERO, CostCurve, price_with_adder, with_adder, with_factor
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.rates import Blend, HourlyRates
from policylint.pricing.services import service_offers
from policylint.pricing.working import Number, exact, extreme, total
from policylint.quantities import units
from policylint.quantities.numbers import plain


class FuelOffer:
    """Each part is computed when it is first asked for, and none is rounded."""

    def __init__(self, hourly: HourlyRates, blend: Blend, ten_percent_adder: bool) -> None:
        self.hourly = hourly
        self.unit = unit = hourly.unit
        self.blend = blend
        self.ten_percent_adder = ten_percent_adder
        self.fuel = "+".join(fuel.name for fuel in blend)
        self.working = hourly.working
        self.working.section = self.fuel
        self.rates = hourly.rates(blend)
        heat = unit.heat_curves[blend[0]] if blend else None
        self.cost = CostCurve(unit, heat, self.rates.running, self.working)
        self._startup_costs: dict[Fuel, Number] = {}

    @property
    def method(self) -> str:
        methods = self.hourly.methods
        return "+".join(methods[fuel].name for fuel in self.blend if fuel in methods)

    @property
    def fuel_cost(self) -> Fraction | None:
        return None if self.rates.fuel_cost is None else exact(self.rates.fuel_cost)

    @property
    def fuel_cost_unit(self) -> str:
        return "$/MMBtu" if self.blend else "$/MWh"

    @property
    def full_load_cost(self) -> Number:
        return self.cost.hourly(self.unit.eco_max.value)

    def _offered(self, name: str, cost: Number, unit: str) -> Number:
        span = self.unit.offer.span
        if self.unit.offer.floor_at_zero:
            cost = extreme("max", ZERO, cost)
        if self.ten_percent_adder:
            cost = self.working.figure(f"{name} before adder", cost, unit, span)
            cost = price_with_adder(cost) if unit == "$/MWh" else with_adder(cost)
        return self.working.figure(name, cost, unit, span)

    @cached_property
    def no_load(self) -> Number:
        if self.unit.offer.shape == "block":
            return self.working.figure("no-load", ZERO, "$/h", self.unit.offer.span)
        return self._offered("no-load", self.cost.hourly(ZERO), "$/h")

    @cached_property
    def prices(self) -> list[Number]:
        return self.prices_at(self.unit.offer.shape, self.unit.offer.mw)

    def prices_at(self, shape: str, points: Sequence[Fraction]) -> list[Number]:
        return [
            self._offered(
                f"price at {plain(mw)} MW" if self.cost.recording else "",
                self.cost.incremental(shape, previous, mw),
                "$/MWh",
            )
            for previous, mw in zip((ZERO, *points), points, strict=False)
        ]

    @cached_property
    def starts(self) -> dict[str, Number]:
        return {
            start.label: self._offered(f"{start.label} start", self.start_cost(start), "$/start")
            for start in self.unit.ordered_starts
        }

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
            heat = self.hourly.given(f"{start.label} heat per turbine", start.heat_per_turbine)
            return heat if self.unit.pseudo_unit else heat * self.unit.turbines
        return self.hourly.given(f"{start.label} heat", start.heat) if start.heat else None

    def start_cost(self, start: Start) -> Number:
        """Before the ten percent adder, and never below zero (Manual 15, 4.4)."""
        hourly, unit, state = self.hourly, self.unit, start.label
        own = unit.start_performance_factor
        factor = hourly.given("start PF", own) if own else self.rates.running.performance_factor
        parts: list[Number | None] = []
        heat = self.start_heat(start)
        if heat is not None and self._start_fuel_related is not None:
            parts.append(with_factor(factor, heat) * self._start_fuel_related)
            parts += hourly.emissions(self.blend, True, units.STARTS)
        for fuel, burned in (start.startup_fuels or {}).items():
            heat = hourly.given(f"{state} {fuel.name} heat", burned)
            parts.append(with_factor(factor, heat) * self.startup_fuel_related(fuel))
            parts += (
                hourly.emissions((fuel,), True, units.STARTS, own_only=True)
                if fuel not in self.blend
                else []
            )
        if unit.station_service_rate and (start.station_service or start.net_generation):
            power: Number = ZERO
            if start.station_service:
                power = hourly.given(f"{state} station service", start.station_service)
            if start.net_generation:
                power -= hourly.given(f"{state} net generation", start.net_generation)
            parts.append(power * (hourly.once("station rate", unit.station_service_rate) or ZERO))
        return extreme("max", ZERO, total(*parts, self.rates.per_start) or ZERO)

    def startup_fuel_related(self, fuel: Fuel) -> Number:
        if fuel not in self._startup_costs:
            self.hourly.require(fuel)
            cost = self.hourly.fuel_related((fuel,), self.rates.per_heat, starting=True)
            self._startup_costs[fuel] = cost
        return self._startup_costs[fuel]

    def complete(self) -> "FuelOffer":
        """Compute every part now, so that any error is raised and the working is in order."""
        self.working.section = f"offer on {self.fuel}" if self.fuel else "offer"
        _ = self.no_load, self.prices, self.starts, self.services
        return self


class Choice(NamedTuple):
    """The offer that stands, among those on every available fuel."""

    offer: FuelOffer
    offers: list[FuelOffer]
    unavailable: list[Fuel]

    def cheaper_elsewhere(self) -> list[tuple[FuelOffer, Fraction]]:
        """Each losing fuel that costs less at some lower output, and where it saves the most."""
        unit = self.offer.unit
        low, high = unit.eco_min.value, unit.eco_max.value
        edges = [low, *(mw for mw in unit.breaks if mw > low), high]
        found = []
        for other in self.offers:

            def saving(mw: Fraction, other: FuelOffer = other) -> Fraction:
                return exact(self.offer.cost.hourly(mw)) - exact(other.cost.hourly(mw))

            if other is not self.offer and saving(best := peak(saving, edges)) > 0:
                found.append((other, best))
        return found


def blends(unit: Unit) -> list[Blend]:
    """What the unit can be offered on: each fuel, or all of them together, or none."""
    fuels = tuple(fuel for fuel in unit.fuels if fuel in unit.heat_curves)
    return [(fuel,) for fuel in fuels] if fuels and unit.is_dual_fuel else [fuels]


def choose_offer(hourly: HourlyRates, ten_percent_adder: bool) -> Choice:
    """The fuel with the lowest cost at full load; a tie goes to the first listed."""
    offers, unavailable = [], []
    for blend in blends(hourly.unit):
        hourly.working.section = "+".join(fuel.name for fuel in blend)
        if down := [fuel for fuel in blend if not hourly.is_available(fuel)]:
            unavailable += down
            continue
        offers.append(offer := FuelOffer(hourly, blend, ten_percent_adder))
        if hourly.unit.is_dual_fuel:
            _ = offer.full_load_cost
    if not offers:
        raise UnpricedError(f"No fuel is available to {hourly.unit.name}.", hourly.unit.span)
    best = min(offers, key=lambda o: exact(o.full_load_cost)) if len(offers) > 1 else offers[0]
    return Choice(best.complete(), offers, unavailable)
