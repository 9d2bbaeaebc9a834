"""Offer: the shape of the incremental curve."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from policylint.plugin import (
    M15,
    MMU,
    Citation,
    Context,
    Criterion,
    Policy,
    Problem,
    Severity,
    Unit,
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
    cost. The monitor reports that sellers have been penalised for this.
    """
    for unit in policy.units:
        first = unit.offer.points[0]
        if unit.offer.shape == "sloped" and first.value:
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
def stepped_offer_start(policy: Policy) -> Iterator[Problem]:
    """A stepped offer starts at 0 MW.

    Markets Gateway starts the first step at zero by itself. A step of no width has no cost.
    """
    for unit in policy.units:
        if unit.offer.shape == "stepped" and not unit.offer.mw[0]:
            message = f"The stepped offer of {unit.name} has a step at 0 MW."
            yield Problem(unit.offer.points[0], message, "Remove that point.")


@rule(
    "slope-flag",
    OFFER,
    cites=(MMU("3.1.1"), M15("2.3")),
    bad=_offer("sloped", "0 50 100", "no"),
    good=_offer("sloped", "0 50 100"),
)
def slope_flag(policy: Policy) -> Iterator[Problem]:
    """`use_offer_slope` contradicts `shape`.

    Sloped prices read as steps overstate the cost, which is penalised. Steps read as a slope
    understate it.
    """
    for unit in policy.units:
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
    for unit in policy.units:
        if fall := next(_falls(unit, context), None):
            position, why = fall
            low, high = unit.offer.points[position : position + 2]
            yield Problem(high, f"The offer of {unit.name} falls from {low} to {high}{why}.", help)


def _falls(unit: Unit, context: Context) -> Iterator[tuple[int, str]]:
    for example, offer in context.offers(unit):
        prices = [words.rounded(words.exact(price)) for price in offer.prices]
        for position, (low, high) in enumerate(pairwise(prices)):
            if high < low:
                yield position, f': {fixed(low)} to {fixed(high)} $/MWh in "{example.name}"'
    points = unit.offer.mw
    for fuel, curve in unit.heat_curves.items():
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
    for unit in policy.units:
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
def block_loaded(policy: Policy) -> Iterator[Problem]:
    """A unit with no dispatchable range is not offered as a block.

    It must be offered at its average heat rate, with no no-load cost.
    """
    for unit in policy.units:
        if unit.eco_min.value == unit.eco_max.value and unit.offer.shape != "block":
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
def discontinuity_step(policy: Policy) -> Iterator[Problem]:
    """A sloped offer lacks a point at a break and another just above it, or its heat input jumps.

    PJM draws a straight line between points, which would smear the break over the whole segment.
    A jump in heat input, here one of over 0.1%, has no slope at all, so a sloped offer loses it.
    """
    for unit in policy.units:
        offer = unit.offer
        for mw in unit.breaks if offer.shape == "sloped" else ():
            if mw not in offer.mw or not any(0 < p - mw <= facts.BREAK_STEP for p in offer.mw):
                message = (
                    f"The sloped offer of {unit.name} runs across the break at {plain(mw)} MW."
                )
                help = f"Put points at {plain(mw)} MW and {plain(mw + facts.BREAK_STEP)} MW."
                yield Problem(offer.place("points"), message, help)
        pieces = {piece: curve for curve in unit.heat_curves.values() for piece in curve.pieces[1:]}
        for piece, curve in pieces.items() if offer.shape == "sloped" else ():
            below = curve.at(piece.above)
            if abs(jump := piece.quadratic.at(piece.above) - below) > abs(below) / 1000:
                message = f"Heat input jumps by {fixed(jump)} MMBtu/h at {plain(piece.above)} MW."
                yield Problem(piece, message, "Make the two pieces meet, or use a stepped offer.")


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
    for unit in policy.units:
        for example, offer in context.offers(unit):
            if (top := words.rounded(max(map(words.exact, offer.prices)))) > facts.VERIFIED_ABOVE:
                message = f'"{example.name}" offers {fixed(top)} $/MWh, which PJM verifies first.'
                yield Problem(example, message, "Have the fuel cost's records ready to submit.")
