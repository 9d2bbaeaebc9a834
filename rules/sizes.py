"""Offer: figures of a size that no plant has. ranges.py has the limits."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from policylint.plugin import (
    Block,
    Context,
    Criterion,
    Figure,
    Formula,
    Fuel,
    Policy,
    Problem,
    Severity,
    Span,
    Unit,
    rule,
    units,
    words,
)

from .heat import outputs
from .pollutants import pollutant
from .ranges import Range, range_of
from .snippets import adder, in_unit

OFFER = Criterion.OFFER
_TEST = ("x1: 6.66", "x0: 310", 'evidence: "Test"')
_LARGE_TURBINE, _LARGE_STEAM = 80, 300
_FUEL = ("heat content", "fixed price", "fuel cost", "delivery charge", "fee or tax")
_ADDERS = {
    "operating": "operating cost",
    "maintenance": "maintenance adder",
    "cost": "start adder for each MW",
    "opportunity_cost": "opportunity cost",
}
_HEAT = ("heat rate", "incremental heat rate", "no-load share of full-load heat")


class Size(NamedTuple):
    """A figure of the policy, in the terms of its range."""

    where: Span
    owner: str
    value: Fraction
    range: Range

    @property
    def problem(self) -> Problem:
        own, value = self.range, self.value
        message = f"The {own.quantity} of {self.owner} is {own.shown(value)}"
        if not own.is_possible(value):
            message += ", which is impossible"
        is_low = own.least is not None and own.read(value) < own.least
        edge = own.shown((own.least if is_low else own.most) or 0)
        usual = f"About {own.shown(own.typical)} is typical, and {'under' if is_low else 'over'}"
        advice = own.slip(value) or "Check the figure and its unit."
        return Problem(self.where, f"{message}.", f"{usual} {edge} is rare. {advice}")


def _sized(
    where: Figure | Formula | Span, owner: str, values: Iterable[Fraction], own: Range | None
) -> Iterator[Size]:
    """The worst of the values that a figure can take, if it is out of range."""
    odd = [value for value in values if own and not own.is_usual(value)]
    if own and odd:
        worst = max(odd, key=lambda value: (not own.is_possible(value), abs(value)))
        yield Size(where if isinstance(where, Span) else where.span, owner, worst, own)


@lru_cache(maxsize=1)
def _odd_sizes(policy: Policy, context: Context) -> list[Size]:
    found = [size for fuel in policy.fuels for size in _of_fuel(fuel, context)]
    doubtful = {size.owner for size in found}
    for run in context.examples:
        for offer in run.choice.offers if run.choice and not doubtful else ():
            if len(offer.blend) == 1 and offer.fuel_cost:
                fuel = offer.blend[0]
                owner, cost = f'{fuel.name} in "{run.example.name}"', words.exact(offer.fuel_cost)
                found += _sized(fuel.span, owner, [cost], range_of("fuel cost", fuel.type))
    for unit in policy.variants:
        found += _of_emissions(unit, context)
        found += _of_factors(unit, context)
        if top := max(outputs(unit, context, "eco_max"), default=None):
            found += next(([size] for size in _of_curves(unit, top)), [])
            found += _of_starts(unit, top, context)
            found += _of_adders(unit, top, context)
    return list({(size.where, size.range): size for size in reversed(found)}.values())[::-1]


def _of_fuel(fuel: Fuel, context: Context) -> Iterator[Size]:
    content = fuel.heat_content
    if content and fuel.type != "nuclear":
        own = range_of("heat content", fuel.type, dimension=content.dimension)
        if odd := list(_sized(content, fuel.name, context.sizes(content), own)):
            yield from odd
            return  # Every price that it converts is then out of range too.
    for method in fuel.methods:
        branches = context.branches(method.price) or ()
        fixed = [
            b.value for b in branches if not b.is_guess and all(r.source.value for r in b.slopes)
        ]
        yield from _sized(method.price, fuel.name, fixed, range_of("fixed price", fuel.type))
        added = [
            slope * size
            for branch in branches
            if sum(s for r, s in branch.slopes.items() if not r.source.value) >= 1
            for read, slope in branch.slopes.items()
            if read.source.value
            for size in context.sizes(read)
        ]
        owner = f"method {method.name}"
        yield from _sized(method.price, owner, added, range_of("delivery charge", fuel.type))
    for cost in fuel.costs:
        if cost.amount.dimension == units.PER_MMBTU:
            quantity = "fee or tax" if cost.kind in ("fee", "tax") else "delivery charge"
            own = range_of(quantity, fuel.type)
            yield from _sized(cost.amount, cost.name, context.sizes(cost.amount), own)


def _kinds(unit: Unit, top: Fraction) -> list[str]:
    """Small and waste-fired units are much less efficient than the rest of their type."""
    if unit.type == "combustion_turbine" and top / unit.turbines >= _LARGE_TURBINE:
        return ["large_turbine", unit.type]
    if unit.type == "steam" and top >= _LARGE_STEAM:
        return ["large_steam", unit.type]
    return [unit.type]


def _of_curves(unit: Unit, top: Fraction) -> Iterator[Size]:
    kinds = [] if unit.fires_waste or top < 25 else _kinds(unit, top)
    for curve in unit.heat_curves.values():
        where, full = curve.pieces[0].span, curve.at(top)
        yield from _sized(where, unit.name, [full / top], range_of(_HEAT[0], *kinds))
        if unit.offer.shape != "block" and full > 0:
            yield from _sized(where, unit.name, [curve.at(Fraction(0)) / full], range_of(_HEAT[2]))
            for piece, end in zip(
                curve.pieces, [*(p.above for p in curve.pieces[1:]), top], strict=True
            ):
                rates = [piece.quadratic.slope(end)]
                yield from _sized(piece.span, unit.name, rates, range_of(_HEAT[1]))


def _of_factors(unit: Unit, context: Context) -> Iterator[Size]:
    own = range_of("performance factor")
    overall = unit.performance_factor.value if unit.performance_factor else Fraction(1)
    topping = unit.topping.performance_factor if unit.topping else None
    stated_factors = (unit.performance_factor, unit.start_performance_factor, topping)
    factors = [(figure, figure.value) for figure in stated_factors if figure]
    if own and own.is_usual(overall):
        factors += [(f, f.value * overall) for f in (s.performance_factor for s in unit.seasons)]
    for figure, value in factors:
        yield from _sized(figure, unit.name, [value], own)
    for key in ("heat_correction", "efficiency", "station_service_rate"):
        if stated := getattr(unit, key):
            yield from _sized(stated, unit.name, context.sizes(stated), range_of(words.spoken(key)))
    for item in unit.maintenance:
        for key in ("starting", "peaking"):
            if factor := getattr(item.cyclic_factors, key, None):
                yield from _sized(factor, item.name, [factor.value], range_of(f"{key} factor"))
        index = sorted(item.from_history.index.items()) if item.from_history else []
        for (first, old), (year, new) in pairwise(index):
            change = Fraction(float(new.value / old.value) ** (1 / (year - first)))
            yield from _sized(
                new, item.name, [change], range_of("yearly change in the escalation index")
            )


def _of_emissions(unit: Unit, context: Context) -> Iterator[Size]:
    for emission in unit.emissions:
        gas = pollutant(emission)
        own = range_of(f"{gas} price")
        yield from _sized(emission.price, emission.name, context.sizes(emission.price), own)
        for fuel, starting in product((*unit.fuels, *unit.topping_fuels), (False, True)):
            rate = emission.rate_for(fuel, starting)
            is_looser = starting and gas != "CO2" and rate is not emission.rate_for(fuel)
            own = range_of(f"{gas or 'emission'} rate", fuel.type, unit.type)
            if rate and own and rate.dimension == units.MASS.per(units.HEAT):
                rates = [r for r in context.sizes(rate) if not is_looser or not own.is_possible(r)]
                yield from _sized(rate, f"{unit.name} on {fuel.name}", rates, own)


def _of_starts(unit: Unit, top: Fraction, context: Context) -> Iterator[Size]:
    kinds, plant = _kinds(unit, top), top * unit.plant_shares
    for start in unit.starts:
        owner = f"{unit.name}'s {start.label} start"
        parts = [(start.heat, 1), (start.heat_per_turbine, unit.turbines)]
        parts += [(heat, 1) for heat in (start.startup_fuels or {}).values()]
        for heat, times in parts:
            if heat:
                values = [times * size / plant for size in context.sizes(heat)]
                yield from _sized(heat, owner, values, range_of("start heat for each MW", *kinds))
        if used := start.station_service:
            values = [size / plant for size in context.sizes(used)]
            yield from _sized(used, owner, values, range_of("station service for each MW", *kinds))


def _of_adders(unit: Unit, top: Fraction, context: Context) -> Iterator[Size]:
    """Each is compared in $/MWh at full load."""
    kinds = _kinds(unit, top)
    rate = max((curve.at(top) / top for curve in unit.heat_curves.values()), default=Fraction(0))
    scales = {units.PER_MWH: Fraction(1), units.PER_MMBTU: min(rate, Fraction(15))}
    scales |= dict.fromkeys((units.PER_HOUR, units.PER_ESH, units.PER_START), 1 / top)
    lines: list[tuple[Block, Formula]] = [(cost, cost.amount) for cost in unit.start_costs]
    # Peak firing wears a unit many times faster than base load does.
    lines += [(a, a.amount) for a in unit.adders if not getattr(a, "above", None)]
    for line, amount in lines:
        quantity = _ADDERS.get(line.syntax.key, "")
        if quantity and (per := amount.dimension) and per in scales:
            quantity = "start adder for each MW" if per == units.PER_START else quantity
            values = [size * scales[per] for size in context.sizes(amount)]
            yield from _sized(amount, line.name or unit.name, values, range_of(quantity, *kinds))


def _warnings(policy: Policy, context: Context, *quantities: str) -> Iterator[Problem]:
    for size in _odd_sizes(policy, context):
        if size.range.quantity in quantities and size.range.is_possible(size.value):
            yield size.problem


@rule(
    "impossible-figure",
    OFFER,
    bad="fuel gas { heat_content: 1030 MMBtu/cf }",
    good="fuel gas { heat_content: 1030 Btu/cf }",
)
def impossible_figure(policy: Policy, context: Context) -> Iterator[Problem]:
    """A heat content, emission rate or heat rate is beyond what physics allows.

    No natural gas emits 1,170 lb of CO2 per MMBtu, and no unit turns less than 3.412 MMBtu into
    a MWh. A wrong unit passes the check of units, and an example that was filled in from the
    policy agrees with it.
    """
    for size in _odd_sizes(policy, context):
        if not size.range.is_possible(size.value) and size.range.quantity != "performance factor":
            yield size.problem


@rule(
    "implausible-heat-rate",
    OFFER,
    severity=Severity.WARNING,
    bad=in_unit("heat_input", "x2: 0.1224", *_TEST),
    good=in_unit("heat_input", "x2: 0.01224", *_TEST),
)
def implausible_heat_rate(policy: Policy, context: Context) -> Iterator[Problem]:
    """A heat rate is far from those of the unit's type, or the no-load heat is negative or most
    of the whole.

    A slipped decimal point in a coefficient is easy to miss and multiplies the offer.
    """
    found = list(_warnings(policy, context, *_HEAT))
    yield from found
    for unit in policy.variants:
        for curve in {curve.pieces: curve for curve in unit.heat_curves.values()}.values():
            is_told = any(
                size.where == curve.pieces[0].span for size in _odd_sizes(policy, context)
            )
            if (no_load := curve.at(Fraction(0))) < 0 and not is_told:
                message = f"The no-load heat of {unit.name} is {words.fixed(no_load)} MMBtu/h."
                yield Problem(
                    curve.pieces[0], message, "Check the curve's decimal points and units."
                )


@rule(
    "implausible-fuel-cost",
    OFFER,
    severity=Severity.WARNING,
    bad="fuel gas { heat_content: 2030 Btu/cf }",
    good="fuel gas { heat_content: 1030 Btu/cf }",
)
def implausible_fuel_cost(policy: Policy, context: Context) -> Iterator[Problem]:
    """A heat content, a fixed price, a delivery charge or an example's fuel cost is far from the
    fuel's usual one.

    Cents typed as dollars, or a price per barrel taken as one per gallon, pass the check of units.
    """
    return _warnings(policy, context, *_FUEL)


@rule(
    "implausible-performance-factor",
    OFFER,
    bad="unit CT1 { performance_factor: 10.2 }",
    good="unit CT1 { performance_factor: 1.02 }",
)
def implausible_performance_factor(policy: Policy, context: Context) -> Iterator[Problem]:
    """A performance factor is outside 0.4 to 2.5. Outside 0.8 to 1.25 it gets a warning.

    It is actual over theoretical fuel burn, and multiplies the whole fuel cost. So far from one,
    it is a typing mistake or the heat input curve is out of date. Manual 15 sets no cap.
    """
    for size in _odd_sizes(policy, context):
        if size.range.quantity == "performance factor":
            is_possible = size.range.is_possible(size.value)
            yield size.problem._replace(severity=Severity.WARNING if is_possible else None)


@rule(
    "implausible-size",
    OFFER,
    severity=Severity.WARNING,
    bad=adder("operating injection", "kind: water", "amount: 20 $/MWh"),
    good=adder("operating injection", "kind: water", "amount: 0.20 $/MWh"),
)
def implausible_size(policy: Policy, context: Context) -> Iterator[Problem]:
    """An adder, a start, an emission rate or price, or an efficiency is far beyond the usual one.

    The finding names the slip that would explain it. A low adder gets no warning, since a seller
    may offer below its cost.
    """
    others = {size.range.quantity for size in _odd_sizes(policy, context)}
    return _warnings(policy, context, *(others - {*_FUEL, *_HEAT, "performance factor"}))
