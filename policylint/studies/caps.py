"""Comparing one submitted offer with what the policy allows in that hour."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from policylint.data.offers import Submitted
from policylint.model.figures import Figure
from policylint.model.generators import Unit
from policylint.pricing.compiled import Offers
from policylint.pricing.offers import FuelOffer
from policylint.pricing.pricer import Priced
from policylint.pricing.submitted import RoundedOffer
from policylint.pricing.working import exact
from policylint.quantities.numbers import fixed, plain

Curve = Sequence[tuple[Decimal, Decimal]]
CENT = Decimal("0.01")
_NOTHING = Decimal("0.00")


class Cap(NamedTuple):
    """A part of an offer, as submitted and as allowed. Only `incremental` has `mw`."""

    part: str
    mw: str
    submitted: Decimal
    allowed: Decimal


class Comparison(NamedTuple):
    """`unchecked` says why some or all of the offer could not be compared."""

    caps: list[Cap]
    unchecked: str = ""

    @property
    def overstated(self) -> list[Cap]:
        return [cap for cap in self.caps if cap.submitted > cap.allowed]


def _cents(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_HALF_UP)


def _schedule_named(submitted: Submitted, units: Sequence[Unit]) -> int | None:
    """Its place among an hour's offers. A row that names none is held to the first."""
    name = submitted.schedule.lower()
    for position, unit in enumerate(units):
        own = unit.schedule
        if not (name and own) or name in (own.label.name.lower(), str(own.number)):
            return position
    return None


def scheduled(submitted: Submitted, priced: Priced) -> Priced:
    """The offer on the schedule that a row names, or else the cheapest."""
    if not (choice := priced.choice):
        return priced
    offers = [choice.offer, *(offer for offer in choice.offers if offer is not choice.offer)]
    if (position := _schedule_named(submitted, [offer.unit for offer in offers])) is None:
        return Priced(None, None, f"No available schedule is named {submitted.schedule}.")
    return priced.on(offers[position])


def compare(submitted: Submitted, priced: Priced) -> Comparison:
    if not (priced.choice and priced.offer):
        return Comparison([], f"The policy has no offer. {priced.problem}")
    return _compare(submitted, priced.offer, priced.choice.offer)


def passes(submitted: Submitted, offers: Offers) -> bool:
    """Whether it has the policy's own points and form, and no higher figure. Nearly every row of
    a long audit does. For any other, `compare` decides.
    """
    if submitted.unread or (position := _schedule_named(submitted, offers.units)) is None:
        return False
    offer, unit = offers.rounded[position], offers.units[position]
    if submitted.slope not in (None, offer.slope) or len(submitted.curve) != len(offer.curve):
        return False
    for (mw, price), (own_mw, cap) in zip(submitted.curve, offer.curve, strict=True):
        if price is None or mw != Decimal(own_mw) or _is_over(price, cap, unit):
            return False
    for part, amount in submitted.parts.items():
        cap = offer.no_load if part == "no_load" else offer.starts.get(part[len("start_") :], "")
        if _is_over(amount, cap, unit) if cap else amount > 0:
            return False
    return True


def _is_over(amount: Decimal, cap: str, unit: Unit) -> bool:
    return amount > Decimal(cap) and _cents(amount) > _offerable(Decimal(cap), unit)


def _offerable(cap: Decimal, unit: Unit) -> Decimal:
    """A waste fuel's cost may be negative, but its offer need not be."""
    return max(cap, _NOTHING) if unit.fires_waste else cap


def _compare(submitted: Submitted, offer: RoundedOffer, costs: FuelOffer) -> Comparison:
    unit = costs.unit
    allowed = {"no_load": offer.no_load} | {f"start_{s}": cost for s, cost in offer.starts.items()}
    unfueled = {f"start_{start.label}" for start in unit.starts} - allowed.keys()
    caps = [
        Cap(part, "", _cents(amount), Decimal(allowed.get(part, _NOTHING)))
        for part, amount in submitted.parts.items()
        if part not in unfueled
    ]
    curve = [(mw, _cents(p)) for mw, p in submitted.curve if mw is not None and p is not None]
    if not curve or len(curve) < len(submitted.curve):
        unchecked = (
            "A point lacks its MW or its price." if submitted.curve else "The row has no curve."
        )
    elif curve[0][0] < 0 or any(a >= b for (a, _), (b, _) in pairwise(curve)):
        unchecked = "The MW points do not rise."
    else:
        own = [(Decimal(mw), Decimal(price)) for mw, price in offer.curve]
        slope = unit.offer.use_offer_slope if submitted.slope is None else submitted.slope
        unchecked = ""
        if slope == unit.offer.use_offer_slope and [mw for mw, _ in curve] == [mw for mw, _ in own]:
            caps += _caps(curve, [price for _, price in own])
        else:
            top, highest = own[-1]
            if any(mw > top and price > highest for mw, price in curve):
                unchecked = f"The policy has no price above {_top(costs)}."
            caps += _curve_caps(curve, slope, own, costs)
    if any(submitted.parts.get(part, _NOTHING) > 0 for part in unfueled):
        unchecked = unchecked or "The policy has no cost for a start whose fuel is unavailable."
    caps = [cap._replace(allowed=_offerable(cap.allowed, unit)) for cap in caps]
    return Comparison(caps, submitted.unread or unchecked)


def _top(offer: FuelOffer) -> str:
    eco_max = offer.unit.eco_max
    return str(eco_max) if isinstance(eco_max, Figure) else f"{plain(offer.mw[-1])} MW"


def _curve_caps(curve: Curve, slope: bool, own: Curve, offer: FuelOffer) -> list[Cap]:
    """A curve may lie under the policy's own, or under its cost computed at the curve's points.

    It may not take the higher of the two at each point, which would overstate the whole.
    """
    same_form = slope == offer.unit.offer.use_offer_slope
    top = own[-1][0]
    inside = [(mw, price) for mw, price in curve if mw < top]
    if curve[-1][0] >= top:
        # Beyond the policy's range, only what a step or slope says of that range is compared.
        inside.append((top, _cents(_price_at(curve, slope, top))))
    if offer.unit.offer.shape == "block":  # Its one price is its average at full load.
        return _caps(inside, [own[0][1]] * len(inside))
    if offer.has_zero_prices:  # Its cost is then no guide to what it offers.
        return _caps(inside, _under(inside, offer.unit.offer.use_offer_slope, own))
    options = [_caps(inside, _recomputed(inside, slope, offer))]
    if same_form and (not slope or inside[0][0] == own[0][0]):
        options.append(_caps(inside, _under(inside, slope, own)))
    caps = min(options, key=lambda caps: sum(cap.submitted > cap.allowed for cap in caps))
    return caps + _at_breaks(inside, offer) if slope else caps


def _caps(curve: Curve, allowed: Sequence[Decimal]) -> list[Cap]:
    return [
        Cap("incremental", plain(Fraction(mw)) if "." in str(mw) else f"{mw:f}", price, cap)
        for (mw, price), cap in zip(curve, allowed, strict=True)
    ]


def _price_at(curve: Curve, slope: bool, mw: Decimal) -> Decimal:
    """The price that PJM reads from a curve. Below its first point, that point's price."""
    for (low, below), (high, price) in pairwise([(Decimal(0), curve[0][1]), *curve]):
        if mw <= high:
            share = (mw - low) / (high - low) if slope and high > low else 1
            return below + (price - below) * share
    return curve[-1][1]


def _recomputed(curve: Curve, slope: bool, offer: FuelOffer) -> list[Decimal]:
    points = [Fraction(mw) for mw, _ in curve]
    prices = offer.prices_at("sloped" if slope else "stepped", points)
    if slope:
        # PJM charges the first price for every MW below the first point.
        prices[0] = offer.prices_at("stepped", points[:1])[0]
    return [Decimal(fixed(exact(price))) for price in prices]


def _under(curve: Curve, slope: bool, own: Curve) -> list[Decimal]:
    if slope:
        return [_cents(_price_at(own, True, mw)) for mw, _ in curve]
    lows = [Decimal(-1), *(mw for mw, _ in own)]
    steps = [(low, high, price) for low, (high, price) in zip(lows, own, strict=False)]
    return [
        min(price for low, high, price in steps if low < end and (high > start or high == end))
        for start, end in pairwise([Decimal(0), *(mw for mw, _ in curve)])
    ]


def _at_breaks(curve: Curve, offer: FuelOffer) -> list[Cap]:
    """A slope that skips a break, such as duct firing, can pass above the cost there."""
    points = [Fraction(mw) for mw, _ in curve]
    caps = []
    for mw in offer.breaks:
        if points[0] < mw < points[-1] and mw not in points:
            price = _price_at(curve, True, Decimal(plain(mw)))
            allowed = Decimal(fixed(exact(offer.prices_at("sloped", [mw])[0])))
            # The line's ends and the cost are each rounded, which can be worth a cent.
            if price > allowed + CENT:
                caps.append(Cap("incremental", plain(mw), _cents(price), allowed))
    return caps
