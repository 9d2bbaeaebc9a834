"""What a unit's fuel, allowances and adders come to in one hour."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from policylint.model.adders import Adder, Credit, Maintenance, Operating, OpportunityCost
from policylint.model.figures import Figure
from policylint.model.formulas import Formula, Varying
from policylint.model.fuels import Fuel
from policylint.model.generators import Start, Topping, Unit
from policylint.pricing.amounts import Amounts
from policylint.pricing.costs import ZERO, Beyond, Rates
from policylint.pricing.working import Number, total
from policylint.quantities import units
from policylint.quantities.operators import Relation
from policylint.quantities.units import Dimension

Blend = tuple[Fuel, ...]


class Landing(NamedTuple):
    """An adder's amount, where it lands, and beyond what output."""

    dimension: Dimension
    above: Number | None
    amount: Number


class FuelRates(NamedTuple):
    blend: Blend
    fuel_cost: Number | None
    per_heat: Number | None
    per_start: Number | None
    performance_factor: Number | None
    running: Rates


class HourlyRates:
    """`unit` has no variants of its own: it is a plain unit, or one variant of another."""

    def __init__(self, unit: Unit, amounts: Amounts) -> None:
        self.unit, self.amounts, self.working = unit, amounts, amounts.working
        self._blended: dict[Blend, Number] = {}

    def output(self, name: str, figure: Varying) -> Number:
        """A fixed output is a plain number, which the working need not name."""
        if isinstance(figure, Figure):
            return figure.value
        return self.working.settled(self.amounts.given(name, figure))

    @cached_property
    def eco_max(self) -> Number:
        return self.output("economic maximum", self.unit.eco_max)

    @cached_property
    def eco_min(self) -> Number:
        return self.output("economic minimum", self.unit.eco_min)

    def of_plant(self, number: Number) -> Number:
        """A pseudo-unit has one turbine's share of what the whole plant uses."""
        return number / self.unit.plant_shares if self.unit.plant_shares > 1 else number

    def share(self, fuel: Fuel, blend: Blend, number: Number) -> Number:
        if len(blend) > 1 and self.unit.co_firing:
            share = self.amounts.given(f"{fuel.name} share", self.unit.co_firing.shares[fuel])
            return share * number
        return number

    def fuel_cost(self, blend: Blend) -> Number:
        """Co-fired fuels are weighted by heat."""
        if len(blend) == 1:
            return self.amounts.fuel_cost(blend[0])
        if blend not in self._blended:
            firing = self.unit.co_firing
            if firing and any(isinstance(share, Formula) for share in firing.shares.values()):
                whole = total(*(self.share(fuel, blend, Fraction(100)) for fuel in blend)) or ZERO
                fault = "The fuels' shares add up to {}%, not {}%."
                self.amounts.insist(whole, Relation.EQUAL, Fraction(100), fault, firing.span)
            parts = [self.share(fuel, blend, self.amounts.fuel_cost(fuel)) for fuel in blend]
            cost = total(*parts) or ZERO
            self._blended[blend] = self.working.figure("fuel cost", cost, "$/MMBtu", self.unit.span)
        return self._blended[blend]

    def emissions(
        self, blend: Blend, starting: bool, per: Dimension, own_only: bool = False
    ) -> list[Number]:
        """Rate times price, for the rates that are per MMBtu or those that are per start.

        `own_only` keeps to start rates that name the fuel, so that a general one counts once.
        """
        costs, amounts = [], self.amounts
        for emission in self.unit.emissions:
            rates = [(fuel, emission.rate_for(fuel, starting)) for fuel in blend]
            wanted = [
                (f, rate) for f, rate in rates if rate and rate.dimension == units.MASS.per(per)
            ]
            if not wanted or (own_only and blend[0] not in (emission.start_rate or ())):
                continue
            price = amounts.once(f"{emission.name} allowance", emission.price, emission.when)
            if price is not None:
                amounts.used.add(emission)
                name = (
                    f"{emission.name} start" if starting and emission.start_rate else emission.name
                )
                shares = (
                    self.share(fuel, blend, self._rate(f"{name} rate", fuel, rate, emission.when))
                    for fuel, rate in wanted
                )
                emitted = total(*shares) or ZERO
                if per == units.STARTS:
                    emitted = self.of_plant(emitted)
                cost = amounts.emission_cost(emitted, price)
                costs.append(self.working.figure(f"{name} cost", cost, f"$/{per}", emission.span))
        return costs

    def _rate(self, name: str, fuel: Fuel, rate: Varying, when: Formula | None) -> Number:
        """A measured rate is needed only while the adder applies."""
        if isinstance(rate, Formula):
            return self.amounts.rate(name, rate, when)
        return self.amounts.given(f"{name} on {fuel.name}", rate)

    def adders(self, blend: Blend) -> list[Landing]:
        """Those on running on a blend, and on every start for it."""
        chosen, found = self._opportunity_cost(blend), []
        for adder in self.unit.adders:
            fuels, starts = _reach(adder)
            if starts or (isinstance(adder, OpportunityCost) and adder is not chosen):
                continue
            if not fuels or set(blend) <= set(fuels):
                found += self._landings(adder)
            elif burned := [fuel for fuel in blend if fuel in fuels]:
                found += [self._for_some(each, burned, blend) for each in self._landings(adder)]
        return found

    def _opportunity_cost(self, blend: Blend) -> OpportunityCost | None:
        return self.unit.opportunity_cost(blend[0] if blend else None)

    def without_adder(self, blend: Blend) -> Number | None:
        """The part of each price that takes no ten percent adder."""
        if (cost := self._opportunity_cost(blend)) is None or cost.ten_percent_adder:
            return None
        return total(*(landing.amount for landing in self._landings(cost)))

    def _for_some(self, landing: Landing, fuels: list[Fuel], blend: Blend) -> Landing:
        """A running cost of some co-fired fuels goes by their share of the heat."""
        if landing.dimension == units.PER_START:
            return landing
        amount = total(*(self.share(fuel, blend, landing.amount) for fuel in fuels))
        return landing._replace(amount=amount or ZERO)

    def start_adders(self, blend: Blend, start: Start) -> list[Number | None]:
        """Those on this start alone, by its state or by its start-up fuel."""
        found = [
            self.amounts.once(f"{start.label} {cost.name}", cost.amount, cost.when)
            for cost in start.costs
        ]
        for adder in self.unit.adders:
            fuels, starts = _reach(adder)
            is_running = not fuels or any(fuel in fuels for fuel in blend)
            is_burned = is_running or any(fuel in fuels for fuel in start.startup_fuels or ())
            if is_burned and (start.label in starts if starts else not is_running):
                found += [e.amount for e in self._landings(adder) if e.dimension == units.PER_START]
        return found

    def _landings(self, adder: Adder) -> list[Landing]:
        name = "opportunity cost" if isinstance(adder, OpportunityCost) else adder.name
        if (amount := self.amounts.once(name, adder.amount, adder.when)) is None:
            return []
        dimension = adder.amount.dimension
        assert dimension is not None, "prose has no amount"
        if isinstance(adder, Credit):
            return [Landing(dimension, None, 0 - amount)]
        if isinstance(adder, Maintenance) and dimension == units.PER_ESH:
            return self._by_service_hours(adder, amount)
        return [Landing(dimension, adder.above.value if adder.above else None, amount)]

    def _by_service_hours(self, item: Maintenance, rate: Number) -> list[Landing]:
        """$/ESH as $/h, $/start, and $/MWh on the peak segment (Manual 15, 6.6.4)."""
        found = [Landing(units.PER_HOUR, None, rate)]
        if not (factors := item.cyclic_factors):
            return found
        figure, given = self.working.figure, self.amounts.given
        if factors.starting:
            cost = given("starting factor", factors.starting) * rate
            cost = figure(f"{item.name} per start", cost, "$/start", factors.span)
            found.append(Landing(units.PER_START, None, cost))
        if factors.peaking and (pickup := factors.peak_pickup):
            cost = given("peaking factor", factors.peaking) * rate / pickup.value
            cost = figure(f"{item.name} on peak", cost, "$/MWh", factors.span)
            found.append(Landing(units.PER_MWH, self.eco_max - pickup.value, cost))
        return found

    def landed(self, adders: list[Landing], dimension: Dimension, name: str) -> Number | None:
        cost = total(*(a.amount for a in adders if a.dimension == dimension and a.above is None))
        if cost is None:
            return None
        return self.working.figure(name, cost, str(dimension), self.unit.span)

    def per_heat_of(self, fuel: Fuel, running: Number | None) -> Number | None:
        """The adders per MMBtu of a start-up or topping fuel, given those of the main one."""
        if not any(_reach(adder)[0] for adder in self.unit.adders):
            return running
        own = [a for a in self.unit.adders if a.amount.dimension == units.PER_MMBTU]
        adders = [e for a in own if fuel in (_reach(a)[0] or (fuel,)) for e in self._landings(a)]
        return self.landed(adders, units.PER_MMBTU, f"{fuel.name} adders per MMBtu")

    def fuel_related(self, blend: Blend, per_heat: Number | None, starting: bool = False) -> Number:
        """TFRC: the fuel cost, emissions, and the adders per MMBtu."""
        fuel_cost = self.fuel_cost(blend)
        cost = total(fuel_cost, *self.emissions(blend, starting, units.HEAT), per_heat) or ZERO
        name = f"{'+'.join(fuel.name for fuel in blend)} start TFRC" if starting else "TFRC"
        name = f"{blend[0].name} topping TFRC" if self._tops(blend) and not starting else name
        return self.working.figure(name, cost, "$/MMBtu", self.unit.span)

    def _tops(self, blend: Blend) -> bool:
        return blend == self.unit.topping_fuels

    def _topping(self, topping: Topping, below: Number, per_heat: Number | None) -> Beyond:
        """The heat beyond its output costs the difference between the two fuels more."""
        fuel, own, usual = topping.label, topping.performance_factor, self.unit.performance_factor
        cost = self.fuel_related((fuel,), self.per_heat_of(fuel, per_heat))
        if own:
            cost = cost * self.amounts.given(f"{fuel.name} topping PF", own)
            cost = cost / self.amounts.given("PF", usual) if usual else cost
        extra = self.working.figure("extra cost of topping", cost - below, "$/MMBtu", topping.span)
        return Beyond(topping.above.value, True, extra)

    def stored_energy(self) -> Number | None:
        unit = self.unit
        if not (unit.stores_energy and unit.charging_cost and unit.efficiency):
            return None
        charging = self.amounts.once("charging cost", unit.charging_cost)
        assert charging is not None
        cost = charging / self.amounts.given("efficiency", unit.efficiency)
        return self.working.figure("fuel cost", cost, "$/MWh", unit.charging_cost.span)

    def performance_factor(self) -> Number | None:
        stated, seasonal = self.unit.performance_factor, self.amounts.seasonal_factor(self.unit)
        overall = self.amounts.given("PF", stated) if stated else None
        if overall is None or seasonal is None:
            return seasonal if overall is None else overall
        return self.working.figure("seasonal PF", overall * seasonal, "", self.unit.span)

    def _running_factor(self, performance: Number | None) -> Number | None:
        if not (stated := self.unit.heat_correction):
            return performance
        correction = self.amounts.given("heat correction", stated)
        if performance is None:
            return correction
        return self.working.figure("corrected PF", performance * correction, "", stated.span)

    def rates(self, blend: Blend) -> FuelRates:
        fuel_cost = self.fuel_cost(blend) if blend else self.stored_energy()
        adders = self.adders(blend)
        per_heat = self.landed(adders, units.PER_MMBTU, "adders per MMBtu")
        per_mwh = self.landed(adders, units.PER_MWH, "adders per MWh")
        performance = self.performance_factor()
        running = Rates(
            self._running_factor(performance),
            self.fuel_related(blend, per_heat) if blend else None,
            per_mwh if blend else total(fuel_cost, per_mwh),
            self.landed(adders, units.PER_HOUR, "adders per hour"),
            tuple(
                Beyond(above, where == units.PER_MMBTU, amount)
                for where, above, amount in adders
                if above is not None and (blend or where == units.PER_MWH)
            ),
        )
        if self.unit.topping and running.fuel_related is not None:
            topping = self._topping(self.unit.topping, running.fuel_related, per_heat)
            running = running._replace(beyond=(*running.beyond, topping))
        per_start = self.landed(adders, units.PER_START, "adders per start")
        return FuelRates(blend, fuel_cost, per_heat, per_start, performance, running)


def _reach(adder: Adder) -> tuple[tuple[Fuel, ...], tuple[str, ...]]:
    """The fuels and the starts that an adder is limited to."""
    return (adder.fuels, adder.starts) if isinstance(adder, Operating | Maintenance) else ((), ())
