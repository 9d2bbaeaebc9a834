"""Marginal cost: emission allowances."""

from collections.abc import Iterator
from itertools import product

from policylint.plugin import (
    M15,
    MMU,
    Block,
    Citation,
    Context,
    Criterion,
    Policy,
    Problem,
    Severity,
    Span,
    claims,
    formulas,
    rule,
    words,
)

from . import facts
from .pollutants import named_in, priced
from .snippets import dual_fuel, in_unit, posted

MARGINAL = Criterion.MARGINAL_COST
_REST = ("price: 0 $/ton", 'evidence: "CEMS averages"')
_RATE, _YEARLY = "rate: 0.03 lb/MMBtu", "updated: 12 months"
_PERIOD = "compliance_period: 2025-01-01, 2027-12-31"


def _nox(*fields: str, program: str = "annual") -> str:
    return in_unit("emission nox", f"program: {program}", *fields, _RATE, *_REST)


@rule(
    "out-of-season-emissions",
    MARGINAL,
    cites=(MMU("2.4"), M15("2.2.5"), Citation("81 FR 74504")),
    bad=_nox("when: month >= 4 and month <= 9", _YEARLY, program="ozone_season"),
    good=_nox("when: month >= 5 and month <= 9", _YEARLY, program="ozone_season"),
)
def out_of_season_emissions(policy: Policy, context: Context) -> Iterator[Problem]:
    """An `ozone_season` adder can apply outside May to September. This is proved.

    Seasonal allowances cost nothing outside their season. This error was among those in FERC's
    2018 settlement with PSEG. An `annual` adder whose name or price says seasonal gets a warning.
    """
    for unit in policy.variants:
        for emission in unit.emissions:
            texts = [emission.name, *(source.description for source in emission.price.sources)]
            is_seasonal = words.said(
                ". ".join(texts), r"ozone", r"seasonal", can_be_denied=False
            ) and not words.said(". ".join(texts), r"annual")
            if emission.program == "ozone_season" or is_seasonal:
                problem = Problem(
                    emission.when or emission,
                    f"The ozone season adder {emission.name} applies",
                    "Write `when: month >= 5 and month <= 9`.",
                    None if emission.program == "ozone_season" else Severity.WARNING,
                    follows=("subjective-trigger",),
                )
                outside = claims.outside("month", *facts.OZONE_SEASON)
                yield from context.refute(
                    claims.all_of(outside, claims.holds(emission.when)), problem
                )


@rule(
    "emissions-outside-compliance-period",
    MARGINAL,
    cites=(MMU("2.4"), M15("2.2.5")),
    bad=_nox(_PERIOD, _YEARLY),
    good=_nox(_PERIOD, "when: day <= 2027-12-31", _YEARLY),
)
def emissions_outside_compliance_period(policy: Policy, context: Context) -> Iterator[Problem]:
    """While the policy is in effect, an adder can apply outside its `compliance_period`. This is
    proved.

    An allowance is a cost only while the unit must hold one. FERC's 2018 settlement with PSEG
    included CO2 adders that stayed in offers after New Jersey left RGGI.
    """
    for unit in policy.variants:
        for emission in unit.emissions:
            if emission.compliance_period:
                first, last = emission.compliance_period
                problem = Problem(
                    emission.when or emission.place("compliance_period"),
                    f"The {emission.name} adder applies outside its compliance period,",
                    f"Require `day >= {first} and day <= {last}` in its `when`.",
                    follows=("subjective-trigger",),
                )
                outside = claims.outside("day", first, last)
                yield from context.refute(
                    claims.all_of(outside, claims.holds(emission.when)), problem
                )


@rule(
    "shared-emission-rate",
    MARGINAL,
    cites=(M15("2.2.5"),),
    bad=dual_fuel("emission nox", "program: annual", _RATE, _YEARLY, *_REST),
    good=dual_fuel(
        "emission nox",
        "program: annual",
        "rate gas: 0.03 lb/MMBtu",
        "rate oil: 0.15 lb/MMBtu",
        _YEARLY,
        *_REST,
    ),
)
def shared_emission_rate(policy: Policy) -> Iterator[Problem]:
    """A dual-fuel unit has one emission rate for both fuels.

    Each fuel emits differently, and the difference can decide which is cheaper. Two rates
    that are equal get a warning.
    """
    for unit in policy.units:
        fuels: dict[object, dict[str, Block]] = {}
        places: dict[object, set[Span]] = {}
        for variant in unit.variants if unit.is_dual_fuel else ():
            for emission, fuel in product(variant.emissions, variant.offered_fuels):
                if rate := emission.rate_for(fuel):
                    key = emission.name, formulas.fixed_value(rate) or rate.span
                    fuels.setdefault(key, {})[fuel.name] = emission
                    places.setdefault(key, set()).add(rate.span)
        for same, sharing in fuels.items():
            if len(sharing) > 1:
                (first, block), (second, _), *_ = sharing.items()
                message = f"{block.name} has one rate for {first} and {second}."
                help = f"Give each its own, as in `rate {first}:`."
                severity = Severity.WARNING if len(places[same]) > 1 else None
                yield Problem(block.place("rate"), message, help, severity)


@rule("emission-updates", MARGINAL, cites=(M15("2.2.5"),), bad=_nox(), good=_nox(_YEARLY))
def emission_updates(policy: Policy) -> Iterator[Problem]:
    """An emission adder does not say how often its rate is `updated`.

    The policy must give the source of each rate and how often it is renewed.
    """
    for unit in policy.variants:
        for emission in unit.emissions:
            if not emission.updated:
                message = f"{emission.name} does not say how often its rate is updated."
                yield Problem(emission, message, "Add a line such as `updated: 12 months`.")


def _priced_by(name: str) -> str:
    line = in_unit("emission so2", "program: annual", _RATE, f"price: latest({name})")
    return posted(name, "$/ton", "day") + line


@rule(
    "wrong-allowance",
    MARGINAL,
    severity=Severity.WARNING,
    cites=(MMU("2.4"), M15("2.2.5")),
    bad=_priced_by("nox_price"),
    good=_priced_by("so2_price"),
)
def wrong_allowance(policy: Policy) -> Iterator[Problem]:
    """An adder is named for one pollutant, and its price for another.

    NOx allowances cost about a hundred times what CO2 allowances do.
    """
    for unit in policy.variants:
        for emission in unit.emissions:
            gas, bought = named_in(emission.name), priced(emission)
            if gas and bought and gas != bought:
                message = f"{emission.name} is for {gas}, but is priced by allowances for {bought}."
                yield Problem(emission.price, message, f"Use the price of {gas} allowances.")
