"""Offer: the shape of the incremental curve."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import prod

from policylint.plugin import (
    M15,
    MMU,
    Citation,
    Context,
    Criterion,
    Figure,
    Formula,
    Policy,
    Problem,
    Severity,
    Unit,
    claims,
    formulas,
    rule,
    words,
)

from . import facts
from .snippets import block, in_unit

OFFER = Criterion.OFFER
plain, fixed = words.plain, words.fixed


def _curve(shape: str, points: str, slope: str = "") -> str:
    slope = slope or ("yes" if shape == "sloped" else "no")
    written = ", ".join(f"{mw} MW" for mw in points.split())
    return block("offer", f"shape: {shape}", f"points: {written}", f"use_offer_slope: {slope}")


def _offer(shape: str, points: str, slope: str = "", *more: str) -> str:
    return block("unit CT1", _curve(shape, points, slope), *more)


def _heat(x2: str) -> str:
    return in_unit("heat_input", f"x2: {x2}", "x1: 8", "x0: 310", 'evidence: "Test"')


def _while_offered(
    unit: Unit, left: Figure | Formula, sign: str, right: Figure | Formula | Fraction
) -> claims.Claim:
    figures = [each for each in (left, right) if not isinstance(each, Fraction)]
    return claims.all_of(
        claims.offered(unit), claims.sensible(*figures), claims.compared(left, sign, right)
    )


_ZERO, _HUGE = Fraction(0), Fraction(10**9)
_MOST_SETS = 64
_PEAK = block(
    "operating peak_water", "kind: water", "above: 90 MW", "amount: 2 $/MWh", 'evidence: "Invoices"'
)


@rule(
    "sloped-offer-start",
    OFFER,
    cites=(MMU("3.1.1.1"), M15("2.3.1")),
    bad=_offer("sloped", "50 100"),
    good=_offer("sloped", "0 50 100"),
)
def sloped_offer_start(policy: Policy, context: Context) -> Iterator[Problem]:
    """A sloped offer does not start at 0 MW.

    PJM then charges the first price for every MW below the first point, which overstates the
    cost. The monitor reports that sellers have been penalized for this.
    """
    for unit in policy.variants:
        first = unit.offer.points[0]
        if unit.offer.shape == "sloped" and isinstance(first, Formula):
            problem = Problem(
                first, f"The sloped offer of {unit.name} starts above 0 MW", "Add a point at 0 MW."
            )
            yield from context.refute(_while_offered(unit, first, ">", _ZERO), problem)
        elif unit.offer.shape == "sloped" and unit.offer.mw[0]:
            message = f"The sloped offer of {unit.name} starts at {first}{_excess(unit, context)}."
            yield Problem(first, message, "Add a point at 0 MW.")


def _excess(unit: Unit, context: Context) -> str:
    mw, zero = unit.offer.mw[0], Fraction(0)
    excess, measure = zero, ""
    if priced := next(context.offers(unit), None):
        example, offer = priced
        excess = words.exact(offer.cost.sloped(mw) - offer.cost.stepped(zero, mw)) * mw
        measure = f'$/h in "{example.name}"'
    elif curve := next(iter(unit.heat_curves.values()), None):
        factor = unit.performance_factor.value if unit.performance_factor else 1
        excess, measure = (curve.slope(mw) * mw - curve.at(mw) + curve.at(zero)) * factor, "MMBtu/h"
    if not excess:
        return ""
    effect = "overstates" if excess > 0 else "understates"
    return f", which {effect} its cost by {fixed(abs(excess))} {measure}"


@rule(
    "stepped-offer-start",
    OFFER,
    cites=(MMU("3.1.1.2"), M15("2.3.2")),
    bad=_offer("stepped", "0 50 100"),
    good=_offer("stepped", "50 100"),
)
def stepped_offer_start(policy: Policy, context: Context) -> Iterator[Problem]:
    """A stepped offer starts at 0 MW.

    Markets Gateway starts the first step at zero by itself. A step of no width has no cost.
    """
    for unit in policy.variants:
        first, message = (
            unit.offer.points[0],
            f"The stepped offer of {unit.name} has a step at 0 MW",
        )
        if unit.offer.shape == "stepped" and isinstance(first, Formula):
            problem = Problem(first, message, "Keep that point above zero.")
            yield from context.refute(_while_offered(unit, first, "==", _ZERO), problem)
        elif unit.offer.shape == "stepped" and not unit.offer.mw[0]:
            yield Problem(first, f"{message}.", "Remove that point.")


@rule(
    "slope-flag",
    OFFER,
    cites=(MMU("3.1.1"), M15("2.3")),
    bad=_offer("sloped", "0 50 100", "no"),
    good=_offer("sloped", "0 50 100"),
)
def slope_flag(policy: Policy) -> Iterator[Problem]:
    """`use_offer_slope` contradicts `shape`.

    Sloped prices read as steps overstate the cost, which is penalized. Steps read as a slope
    understate it.
    """
    for unit in policy.variants:
        offer = unit.offer
        if offer.use_offer_slope != (offer.shape == "sloped"):
            effect = {
                "sloped": "as steps, which overstates its cost",
                "stepped": "as a slope, which understates its cost",
                "block": "as a slope, which a block must not be",
            }[offer.shape]
            message = f"PJM would read the {offer.shape} offer of {unit.name} {effect}."
            help = f"Write `use_offer_slope: {'no' if offer.use_offer_slope else 'yes'}`, and "
            yield Problem(
                offer.place("use_offer_slope"), message, help + "match it in Markets Gateway."
            )


@rule("decreasing-offer", OFFER, cites=(M15("1.7.1"),), bad=_heat("-0.004"), good=_heat("0.004"))
def decreasing_offer(policy: Policy, context: Context) -> Iterator[Problem]:
    """A price is below the one before it, in an example or because of the curve's shape.

    PJM accepts only offers that never fall as output rises.
    """
    help = "Refit the curve with `x2 >= 0` (`policylint fit` does), or use fewer, wider steps."
    for unit in policy.variants:
        if fall := next(_falls(unit, context), None):
            position, why = fall
            low, high = unit.offer.points[position : position + 2]
            yield Problem(high, f"The offer of {unit.name} falls from {low} to {high}{why}.", help)
        elif _point_sets(unit, context) is None and not _is_convex(unit):
            yield context.undecided(
                unit.offer.place("points"), f"the offer of {unit.name} can fall"
            )
        else:
            yield from _falls_to_zero(unit, context)


def _falls_to_zero(unit: Unit, context: Context) -> Iterator[Problem]:
    """A point that is offered at zero needs the one before it to be so too."""
    for low, high in pairwise(unit.offer.points) if unit.offer.zero else ():
        before, own = ([claims.holds(when) for when in unit.offer.zero_at(p)] for p in (low, high))
        claim = claims.all_of(
            claims.offered(unit), claims.any_of(*own), claims.negated(claims.any_of(*before))
        )
        message = f"The offer of {unit.name} falls to zero from {low} to {high}"
        yield from context.refute(claim, Problem(high, message, f"Offer {low} at zero then too."))


def _point_sets(unit: Unit, context: Context) -> list[Sequence[Fraction]] | None:
    """Each set of points that the offer can have. None if there is no short list of them."""
    points = unit.offer.points
    if len(unit.offer.mw) == len(points):
        return [unit.offer.mw]
    options = [formulas.possible_values(point) or [] for point in points]
    if not 0 < prod(map(len, options)) <= _MOST_SETS:
        return None
    return [
        values
        for values in product(*options)
        if context.is_possible(
            claims.all_of(
                *(claims.compared(p, "==", v) for p, v in zip(points, values, strict=True))
            )
        )
        is not False
    ]


def _is_convex(unit: Unit) -> bool:
    """Whether the incremental heat rate never drops, wherever the points are."""
    for curve in unit.heat_curves.values() if len(unit.offer.points) > 1 else ():
        if any(piece.quadratic.x2 < 0 for piece in curve.pieces):
            return False
        for below, (mw, above, _) in pairwise(curve.pieces):
            if above.at(mw) != below.quadratic.at(mw) or above.slope(mw) < below.quadratic.slope(
                mw
            ):
                return False
    return True


def _falls(unit: Unit, context: Context) -> Iterator[tuple[int, str]]:
    for example, offer in context.offers(unit):
        prices = [words.rounded(words.exact(price)) for price in offer.prices]
        for position, (low, high) in enumerate(pairwise(prices)):
            if high < low:
                yield position, f': {fixed(low)} to {fixed(high)} $/MWh in "{example.name}"'
    for points, (fuel, curve) in product(
        _point_sets(unit, context) or (), unit.heat_curves.items()
    ):
        rates = [
            curve.slope(mw)
            if unit.offer.shape == "sloped" or mw == before
            else (curve.at(mw) - curve.at(before)) / (mw - before)
            for before, mw in pairwise((Fraction(0), *points))
        ]
        for position, (low, high) in enumerate(pairwise(rates)):
            if high < low:
                drop = f"from {plain(low, 4)} to {plain(high, 4)} MMBtu/MWh"
                yield position, f", as its incremental heat rate on {fuel.name} drops {drop}"


@rule(
    "too-many-points",
    OFFER,
    cites=(M15("1.7.1"),),
    bad=_offer("stepped", "50 55 60 65 70 75 80 85 90 95 100"),
    good=_offer("stepped", "50 75 100"),
)
def too_many_points(policy: Policy, context: Context) -> Iterator[Problem]:
    """An offer has more than ten points. The setting `max-points` changes the number.

    Manual 15 allows up to ten.
    """
    for unit in policy.variants:
        if (count := len(unit.offer.points)) > context.max_points:
            message = f"The offer of {unit.name} has {count} points."
            yield Problem(unit.offer.place("points"), message, f"Use {context.max_points} at most.")


@rule(
    "block-loaded",
    OFFER,
    cites=(M15("2.5.3"),),
    bad="unit CT1 { eco_min: 100 MW }",
    good=_offer("block", "100", "no", "eco_min: 100 MW"),
)
def block_loaded(policy: Policy, context: Context) -> Iterator[Problem]:
    """A unit with no dispatchable range is not offered as a block.

    It must be offered at its average heat rate, with no no-load cost.
    """
    for unit in policy.variants:
        if unit.offer.shape == "block":
            continue
        low, high = (formulas.fixed_value(limit) for limit in (unit.eco_min, unit.eco_max))
        if low is None or high is None:
            problem = Problem(
                unit.offer.place("shape"),
                f"{unit.name} has no range for its {unit.offer.shape} offer",
                "Keep `eco_max` above `eco_min`, or offer the unit as a block.",
                follows=("inconsistent-figures",),
                cause=unit.eco_min.span,
            )
            yield from context.refute(
                _while_offered(unit, unit.eco_min, "==", unit.eco_max), problem
            )
        elif low == high:
            message = (
                f"{unit.name} runs only at {unit.eco_max}, but its offer is {unit.offer.shape}."
            )
            yield Problem(
                unit.offer.place("shape"), message, "Write `shape: block`, with one point."
            )


@rule(
    "discontinuity-step",
    OFFER,
    cites=(MMU("4.2.2"),),
    bad=_offer("sloped", "0 50 100", "", _PEAK),
    good=_offer("sloped", "0 50 90 90.1 100", "", _PEAK),
)
def discontinuity_step(policy: Policy, context: Context) -> Iterator[Problem]:
    """A sloped offer lacks a point at a break and another just above it, or its heat input jumps.

    PJM draws a straight line between points, which would smear the break over the whole segment.
    A jump in heat input, here one of over 0.1%, has no slope at all, so a sloped offer loses it.
    """
    for unit in policy.variants:
        offer = unit.offer
        sets = _point_sets(unit, context) if offer.shape == "sloped" else []
        if sets is None and unit.breaks(_HUGE) != unit.breaks(2 * _HUGE):
            question = f"the offer of {unit.name} has points where its peak segment begins"
            yield context.undecided(offer.place("points"), question)
            continue
        breaks = {
            (mw, own)
            for own in ([(*offer.mw, _HUGE)] if sets is None else sets)
            for mw in unit.breaks(own[-1])
        }
        for mw in sorted(
            {
                mw
                for mw, own in breaks
                if mw not in own or not any(0 < p - mw <= facts.BREAK_STEP for p in own)
            }
        ):
            message = f"The sloped offer of {unit.name} runs across the break at {plain(mw)} MW."
            help = f"Put points at {plain(mw)} MW and {plain(mw + facts.BREAK_STEP)} MW."
            yield Problem(offer.place("points"), message, help)
        pieces = {piece: curve for curve in unit.heat_curves.values() for piece in curve.pieces[1:]}
        for piece, curve in pieces.items() if offer.shape == "sloped" else ():
            below = curve.at(piece.above)
            if abs(jump := piece.quadratic.at(piece.above) - below) > abs(below) / 1000:
                message = f"Heat input jumps by {fixed(jump)} MMBtu/h at {plain(piece.above)} MW."
                yield Problem(piece, message, "Make the two pieces meet, or use a stepped offer.")


@rule(
    "inconsistent-figures",
    OFFER,
    cites=(M15("1.7.1"),),
    bad=_offer("stepped", "50", "", "eco_max: if(month == 7, 45 MW, 100 MW)").replace(
        "points: 50 MW", "points: 50 MW, eco_max"
    ),
    good=_offer("stepped", "50", "", "eco_max: if(month == 7, 90 MW, 100 MW)").replace(
        "points: 50 MW", "points: 50 MW, eco_max"
    ),
)
def inconsistent_figures(policy: Policy, context: Context) -> Iterator[Problem]:
    """Figures that are formulas can disagree, or leave their range. This is proved.

    In every hour the points must rise and end at `eco_max`, `eco_min` must not be above it, and
    co-fired shares must add up to 100%. Otherwise the hour has no offer. A meter with no `valid`
    range is taken to read above zero, and a temperature to lie from -60 to 130 degF.
    """
    help = "Limit it with `min` or `max`, or give its source a `valid` range."
    contents = [(f.heat_content, claims.all_of()) for f in policy.fuels]
    for figure, reached in [*((use.formula, use.reached) for use in context.uses), *contents]:
        if isinstance(figure, Formula) and figure.bounds:
            problem = Problem(figure, f"`{figure}` is out of range", help)
            yield from context.refute(claims.all_of(reached, claims.out_of_range(figure)), problem)
    for unit in policy.variants:
        points, name = unit.offer.points, unit.title
        faults: list[tuple[Figure | Formula, str, Figure | Formula | Fraction, str]] = [
            (unit.eco_min, ">", unit.eco_max, f"The `eco_min` of {name} is above its `eco_max`"),
            (points[-1], "!=", unit.eco_max, f"The offer of {name} does not end at `eco_max`"),
            *(
                (b, "<=", a, f"In the offer of {name}, `{b}` is not above `{a}`")
                for a, b in pairwise(points)
            ),
        ]
        if unit.regulation and (minimum := unit.regulation.minimum):
            message = f"The regulation minimum of {name} is not below `eco_max`"
            faults.append((minimum, ">=", unit.eco_max, message))
        shares = list(unit.co_firing.shares.values()) if unit.co_firing else []
        if any(isinstance(share, Formula) for share in shares):
            message = f"The shares of {name} do not add up to 100%"
            faults.append((claims.total(shares), "!=", Fraction(1), message))
        for left, sign, right, message in faults:
            if isinstance(left, Formula) or isinstance(right, Formula):
                problem = Problem(left, message, "State one in terms of the other, or limit it.")
                yield from context.refute(_while_offered(unit, left, sign, right), problem)


@rule(
    "offer-verification",
    OFFER,
    severity=Severity.NOTE,
    cites=(Citation("PJM offer verification"),),
    bad="example { given { hub: 150 $/MMBtu } }",
    good="example { given { hub: 3.00 $/MMBtu } }",
)
def offer_verification(policy: Policy, context: Context) -> Iterator[Problem]:
    """An example's price passes $1,000/MWh.

    PJM verifies such an offer before it can set the price.
    """
    for unit in policy.variants:
        for example, offer in context.offers(unit):
            if (top := words.rounded(max(map(words.exact, offer.prices)))) > facts.VERIFIED_ABOVE:
                message = f'"{example.name}" offers {fixed(top)} $/MWh, which PJM verifies first.'
                yield Problem(example, message, "Have the fuel cost's records ready to submit.")
