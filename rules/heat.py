"""Offer: heat input, performance factors and starts."""

from collections.abc import Iterator
from fractions import Fraction

from policylint.plugin import (
    M15,
    Context,
    Criterion,
    Formula,
    Policy,
    Problem,
    Severity,
    Span,
    Unit,
    formulas,
    rule,
    words,
)

from .snippets import block, dual_fuel, in_unit

OFFER = Criterion.OFFER
_TEST = ("x1: 6.66", "x0: 310", 'evidence: "Test"')
_OVERSTATED = {
    "heat_input": (
        r"includ\w+ (?:[\w-]+,? ){0,4}(?:start\w*|soak\w*|shutdowns?|light.offs?)",
        r"(?:worst|poorest|least efficient)",
    ),
    "emission": (
        r"permit(?:ted)?(?:'s)? (?:limit|ceiling|maximum|allows)",
        r"potential to emit",
        r"worst.case",
    ),
}
_LOWER_COSTS_MORE = ("heat_content", "efficiency", "net_generation", "mileage")
_CURVE = ("x2: 0.01224", *_TEST[:2])
_SUMMER = block("season summer", "months: 5, 6, 7, 8, 9", "performance_factor: 1.03")
_WINTER = block("season winter", "months: 10, 11, 12, 1, 2, 3, 4", "performance_factor: 0.99")


def outputs(unit: Unit, context: Context, limit: str) -> list[Fraction]:
    """What `eco_min` or `eco_max` can be, or failing that, what it is in the examples."""
    return formulas.possible_values(getattr(unit, limit)) or [
        words.exact(getattr(offer.hourly, limit)) for _, offer in context.offers(unit)
    ]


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
                least, most = (outputs(unit, context, key) for key in ("eco_min", "eco_max"))
                if low > min(least, default=low) or high < max(most, default=high):
                    reach = f"{words.plain(low)} to {words.plain(high)} MW"
                    help = f"Add points at {unit.eco_min} and {unit.eco_max}."
                    yield Problem(
                        curve, f"The heat points of {unit.name} cover only {reach}.", help
                    )


@rule(
    "shared-heat-curve",
    OFFER,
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
            for fuel in variant.offered_fuels:
                if own := variant.heat_input(fuel):
                    sharing.setdefault(own.span, {})[fuel.name] = None
        for curve, names in sharing.items():
            if len(fuels := list(names)) > 1:
                message = f"{unit.name} has one curve for {words.listed(fuels)}."
                yield Problem(curve, message, f"Give each its own, as in `heat_input {fuels[0]}`.")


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
    A `heat_correction` that reads no source is such a factor, and gets a warning.
    """
    for unit in policy.variants:
        if (
            (own := unit.heat_correction)
            and not getattr(own, "sources", ())
            and formulas.fixed_value(own) != 1
        ):
            message = f"The `heat_correction` of {unit.name} follows no measurement."
            help = "State it as a `performance_factor`, or as seasons that cover the year."
            yield Problem(own, message, help, Severity.WARNING)
        bare = set(range(1, 13)).difference(*(season.months for season in unit.seasons))
        if unit.seasons and bare:
            message = f"{unit.name} has no performance factor for {words.month_names(bare)}."
            yield Problem(unit.seasons[0], message, "Add a `season` for those months.")


@rule(
    "unrepresentative-data",
    OFFER,
    severity=Severity.WARNING,
    cites=(M15("2.1"), M15("2.1.4"), M15("2.2.5")),
    bad=in_unit("heat_input", *_CURVE, 'evidence: "All hours, including starts and soaks"'),
    good=in_unit("heat_input", *_CURVE, 'evidence: "All hours, excluding starts and soaks"'),
)
def unrepresentative_data(policy: Policy, context: Context) -> Iterator[Problem]:
    """A physical figure is the worst of its measurements, or rests on data that overstate it.

    A heat input curve leaves out starts, soaks and shutdowns. An emission rate is what the unit
    emits, and not what its permit allows.
    """
    figures = [(use.key, use.formula) for use in context.uses if use.formula.bounds]
    figures += [
        ("heat_content", f.heat_content)
        for f in policy.fuels
        if isinstance(f.heat_content, Formula)
    ]
    for key, formula in figures:
        worst = -1 if key in _LOWER_COSTS_MORE else 1
        leans = [formulas.extreme(read) for read in formula.reads]
        if key not in ("eco_min", "eco_max", "points") and sum(leans) * worst > 0:
            message = f"The `{key}` takes the {'highest' if worst > 0 else 'lowest'} measurement."
            yield Problem(formula, message, "Take their mean, or the latest.")
    for own in policy.blocks:
        phrases = _OVERSTATED.get(own.syntax.key, ())
        if phrase := words.said(own.description, *phrases):
            message = f'The evidence of `{own}` says "{phrase}".'
            yield Problem(own.place("evidence"), message, "Use data from normal operation.")
