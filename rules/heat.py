"""Offer: heat input, performance factors and starts."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from policylint.plugin import (
    M15,
    Context,
    Criterion,
    Figure,
    Policy,
    Problem,
    Severity,
    Span,
    Unit,
    formulas,
    rule,
    units,
    words,
)

from . import facts
from .snippets import block, dual_fuel, in_unit

OFFER = Criterion.OFFER
_HEAT_RATES = (Fraction("5.5"), Fraction(20))
_HEAT_CONTENTS = ((2_000, 25_000, "Btu/lb"), (50_000, 200_000, "Btu/gal"), (200, 3_500, "Btu/cf"))
_DEAREST = Fraction(1_000)
_FACTORS = (Fraction("0.8"), Fraction("1.25"))
_TEST = ("x1: 6.66", "x0: 310", 'evidence: "Test"')
_SUMMER = block("season summer", "months: 5, 6, 7, 8, 9", "performance_factor: 1.03")
_WINTER = block("season winter", "months: 10, 11, 12, 1, 2, 3, 4", "performance_factor: 0.99")


def _starts(hot: int, cold: int) -> str:
    return block(
        "unit CT1", f"start hot {{ heat: {hot} MMBtu }}", f"start cold {{ heat: {cold} MMBtu }}"
    )


def _values(unit: Unit, context: Context, limit: str) -> list[Fraction]:
    """What `eco_min` or `eco_max` can be, or failing that, what it is in the examples."""
    return formulas.possible_values(getattr(unit, limit)) or [
        words.exact(getattr(offer.hourly, limit)) for _, offer in context.offers(unit)
    ]


def _soak(hours: int) -> str:
    start = block("start hot", "heat: 900 MMBtu", f"soak_time: {hours} h")
    return block("unit CT1", "type: steam", "min_run: 8 h", start)


@rule(
    "implausible-heat-rate",
    OFFER,
    severity=Severity.WARNING,
    bad=in_unit("heat_input", "x2: 0.1224", *_TEST),
    good=in_unit("heat_input", "x2: 0.01224", *_TEST),
)
def implausible_heat_rate(policy: Policy, context: Context) -> Iterator[Problem]:
    """The full-load heat rate is outside 5.5 to 20 MMBtu/MWh, or the no-load heat is negative.

    A slipped decimal point in a coefficient is easy to miss and multiplies the offer.
    """
    for unit in policy.variants:
        if not (tops := _values(unit, context, "eco_max")):
            continue
        top = max(tops)
        for curve in {curve.pieces: curve for curve in unit.heat_curves.values()}.values():
            rate, no_load = curve.at(top) / top, curve.at(Fraction(0))
            if not _HEAT_RATES[0] <= rate <= _HEAT_RATES[1]:
                message = f"{unit.name} burns {words.fixed(rate)} MMBtu/MWh at full load."
            elif no_load < 0:
                message = f"The no-load heat of {unit.name} is {words.fixed(no_load)} MMBtu/h."
            else:
                continue
            yield Problem(curve.pieces[0], message, "Check the curve's decimal points and units.")


@rule(
    "implausible-fuel-cost",
    OFFER,
    severity=Severity.WARNING,
    bad="fuel gas { heat_content: 1030 MMBtu/cf }",
    good="fuel gas { heat_content: 1030 Btu/cf }",
)
def implausible_fuel_cost(policy: Policy, context: Context) -> Iterator[Problem]:
    """A heat content is far from any fuel's, a cost line is the whole commodity price or more, or
    an example's fuel costs over 1,000 $/MMBtu.

    A wrong unit or a forgotten % passes the check of units, and an example that was filled in
    from the policy agrees with it.
    """
    doubtful = set()
    for fuel in policy.fuels:
        if isinstance(content := fuel.heat_content, Figure) and fuel.type != "nuclear":
            low, high, name = next(
                row
                for row in _HEAT_CONTENTS
                if units.measure(row[2]).dimension == content.dimension
            )
            if not low <= content.value / units.measure(name).factor <= high:
                doubtful.add(fuel)
                help = f"Check its unit. Fuels have {low:,} to {high:,} {name}."
                yield Problem(content, f"{fuel.name} has a heat content of {content}.", help)
        for cost in fuel.costs:
            if formulas.share_of_commodity(cost.amount) >= 1:
                message = f"{cost.name} adds the whole price of {fuel.name} again, or more."
                yield Problem(cost.amount, message, "Write a share as in `1.5% * commodity`.")
    for run in context.examples:
        for offer in run.choice.offers if run.choice else ():
            if offer.blend and offer.blend[0] not in doubtful and (offer.fuel_cost or 0) > _DEAREST:
                doubtful.add(offer.blend[0])
                dear = words.fixed(offer.fuel_cost or _DEAREST)
                message = f'{offer.fuel} costs {dear} $/MMBtu in "{run.example.name}".'
                yield Problem(offer.blend[0], message, "Check the units of its prices.")


@rule(
    "heat-curve-range",
    OFFER,
    severity=Severity.NOTE,
    cites=(M15("2.1.1"),),
    bad=in_unit("heat_input", "at 50 MW: 674 MMBtu/h", "at 70 MW: 836 MMBtu/h", _TEST[2]),
    good=in_unit("heat_input", "at 50 MW: 674 MMBtu/h", "at 100 MW: 1098 MMBtu/h", _TEST[2]),
)
def heat_curve_range(policy: Policy, context: Context) -> Iterator[Problem]:
    """Measured heat points do not reach from the economic minimum to the maximum.

    The data should ideally include both. Beyond its points, a fitted curve is a guess.
    """
    for unit in policy.variants:
        share = unit.plant_shares
        for curve in unit.heat_inputs:
            if curve.measured and not curve.breaks:
                low, high = min(curve.measured) / share, max(curve.measured) / share
                least, most = (_values(unit, context, key) for key in ("eco_min", "eco_max"))
                if low > min(least, default=low) or high < max(most, default=high):
                    reach = f"{words.plain(low)} to {words.plain(high)} MW"
                    help = f"Add points at {unit.eco_min} and {unit.eco_max}."
                    yield Problem(
                        curve, f"The heat points of {unit.name} cover only {reach}.", help
                    )


@rule(
    "shared-heat-curve",
    OFFER,
    severity=Severity.WARNING,
    cites=(M15("2.1.1"),),
    bad=dual_fuel("heat_input", "x2: 0.01224", *_TEST),
    good=dual_fuel("heat_input oil", "x2: 0.0125", *_TEST),
)
def shared_heat_curve(policy: Policy) -> Iterator[Problem]:
    """A dual-fuel unit has one heat input curve for both fuels.

    Manual 15 asks for one curve for each fuel type.
    """
    for unit in policy.units:
        sharing: dict[Span, dict[str, None]] = {}
        for variant in unit.variants if unit.is_dual_fuel else ():
            for fuel in variant.fuels:
                if own := variant.heat_input(fuel):
                    sharing.setdefault(own.span, {})[fuel.name] = None
        for curve, names in sharing.items():
            if len(fuels := list(names)) > 1:
                message = f"{unit.name} has one curve for {words.listed(fuels)}."
                yield Problem(curve, message, f"Give each its own, as in `heat_input {fuels[0]}`.")


@rule(
    "implausible-performance-factor",
    OFFER,
    bad="unit CT1 { performance_factor: 10.2 }",
    good="unit CT1 { performance_factor: 1.02 }",
)
def implausible_performance_factor(policy: Policy) -> Iterator[Problem]:
    """A performance factor is outside 0.8 to 1.25.

    It is actual over theoretical fuel burn, and multiplies the whole fuel cost. So far from one,
    it is a typing mistake or the heat input curve is out of date.
    """
    for unit in policy.variants:
        overall = unit.performance_factor.value if unit.performance_factor else 1
        factors = [
            (f, f.value) for f in (unit.performance_factor, unit.start_performance_factor) if f
        ]
        if _FACTORS[0] <= overall <= _FACTORS[1]:
            factors += [
                (f, f.value * overall) for f in (s.performance_factor for s in unit.seasons)
            ]
        for figure, value in factors:
            if not _FACTORS[0] <= value <= _FACTORS[1]:
                message = f"{unit.name} has a performance factor of {words.plain(value, 4)}."
                yield Problem(figure, message, "Check it, or update the heat input curve instead.")


@rule(
    "partial-performance-factor",
    OFFER,
    cites=(M15("2.1.2"),),
    bad=block("unit CT1", _SUMMER),
    good=block("unit CT1", _SUMMER, _WINTER),
)
def partial_performance_factor(policy: Policy) -> Iterator[Problem]:
    """Seasonal performance factors do not cover the year.

    A seller may not apply a factor in the months when it raises the offer and drop it in the rest.
    """
    for unit in policy.variants:
        bare = set(range(1, 13)).difference(*(season.months for season in unit.seasons))
        if unit.seasons and bare:
            message = f"{unit.name} has no performance factor for {words.month_names(bare)}."
            yield Problem(unit.seasons[0], message, "Add a `season` for those months.")


@rule(
    "start-cost-order",
    OFFER,
    severity=Severity.WARNING,
    bad=_starts(110, 80),
    good=_starts(80, 110),
)
def start_cost_order(policy: Policy, context: Context) -> Iterator[Problem]:
    """A hot start costs more than an intermediate one, or that more than a cold one.

    A colder unit takes more fuel to start, so the figures are probably swapped. Without an
    example, the start heats are compared.
    """
    for unit in policy.variants:
        starts = unit.ordered_starts
        for position, (warmer, colder) in enumerate(pairwise(starts)):
            if any(costs[position] > costs[position + 1] for costs in _start_costs(unit, context)):
                message = f"{unit.name} costs more to start {warmer.label} than {colder.label}."
                yield Problem(warmer, message, "Check that the two are not swapped.")


def _start_costs(unit: Unit, context: Context) -> list[list[Fraction]]:
    offers = [offer for _, offer in context.offers(unit) if offer.unit is unit]
    costs = [[words.exact(cost) for cost in offer.starts.values()] for offer in offers]
    heats: list[Fraction] = []
    for start in unit.ordered_starts:
        parts = [
            start.heat,
            *[start.heat_per_turbine] * unit.turbines,
            *(start.startup_fuels or {}).values(),
        ]
        heats.append(
            sum((formulas.fixed_value(part) or Fraction(0) for part in parts if part), Fraction(0))
        )
    return costs or [heats]


@rule("soak-time", OFFER, cites=(M15("3.4"), M15("4.4"), M15("5.4")), bad=_soak(4), good=_soak(3))
def soak_time(policy: Policy) -> Iterator[Problem]:
    """A start counts fuel for a longer `soak_time` than the default allows.

    The default is 0.43 of the minimum run time when hot, 0.61 when intermediate and 0.73 when
    cold. PJM can approve a longer time for a unit; a waiver can cite the approval.
    """
    for unit in policy.variants:
        for start in unit.starts:
            if start.soak_time and not unit.min_run:
                message = f"{unit.name} has no `min_run` to measure its soak time against."
                yield Problem(start.soak_time, message, "Add the minimum run time to the unit.")
            elif start.soak_time and unit.min_run:
                most = facts.SOAK_SHARE[start.label] * unit.min_run.value
                if start.soak_time.value > most:
                    message = f"The {start.label} start of {unit.name} soaks for {start.soak_time}."
                    help = f"Count fuel for {words.plain(most)} h at most."
                    yield Problem(start.soak_time, message, help)
