"""The hourly choice of a unit's configuration and fuel."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import NamedTuple

from policylint.model.curves import peak
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.pricing.amounts import Amounts
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.offers import FuelOffer, offered_on, section_of
from policylint.pricing.rates import Blend, HourlyRates
from policylint.pricing.working import Number, compared, exact
from policylint.words import listed


class Choice(NamedTuple):
    """The offer that stands, among those on every available fuel, which are `compared_at` an
    output.
    """

    offer: FuelOffer
    offers: list[FuelOffer]
    unavailable: list[Fuel]
    compared_at: Number

    @property
    def schedules(self) -> list[FuelOffer]:
        """The offers that PJM takes: each available schedule, or else just the one."""
        return self.offers if self.offer.unit.schedule else [self.offer]

    def on(self, fuel: Fuel) -> FuelOffer | None:
        return next((offer for offer in self.offers if offer.is_on(fuel)), None)

    def cheaper_elsewhere(self) -> list[tuple[FuelOffer, Fraction]]:
        """Each losing fuel that costs less at some lower output, and where it saves the most."""
        high = exact(self.compared_at)
        low = min(high, max(exact(offer.hourly.eco_min) for offer in self.offers))
        breaks = {mw for offer in self.offers for mw in offer.breaks if low < mw < high}
        found = []
        for other in self.offers:

            def saving(mw: Fraction, other: FuelOffer = other) -> Fraction:
                return exact(self.offer.cost.hourly(mw)) - exact(other.cost.hourly(mw))

            if other is not self.offer:
                best = peak(saving, [low, *sorted(breaks), high])
                found += [(other, best)] if saving(best) > 0 else []
        return found


def blends(unit: Unit) -> list[Blend]:
    """What the unit can be offered on: each fuel, or all of them together, or none."""
    fuels = tuple(fuel for fuel in unit.fuels if fuel in unit.heat_curves)
    return [(fuel,) for fuel in fuels] if fuels and unit.is_dual_fuel else [fuels]


def _configured(unit: Unit, amounts: Amounts) -> Sequence[Unit]:
    if not unit.variants[0].configuration:
        return unit.variants
    amounts.working.section = "configuration"
    found = [pair for pair in unit.configurations if amounts.applies(str(pair[0]), pair[0].when)]
    if len(found) == 1:
        return found[0][1]
    message = f"No configuration of {unit.name} applies."
    if found:
        names = listed(own.name for own, _ in found)
        message = f"Configurations {names} of {unit.name} apply at once."
    raise UnpricedError(message, unit.span, ("configuration-choice",))


def choose_offer(unit: Unit, amounts: Amounts, adder: Collection[str]) -> Choice:
    """The fuel with the lowest cost at the smallest `eco_max`. A tie goes to the first listed.

    `adder` has the parts of an offer that take the ten percent adder.
    """
    offers: list[FuelOffer] = []
    unavailable: list[Fuel] = []
    for variant in _configured(unit, amounts):
        hourly = HourlyRates(variant, amounts)
        for blend in blends(variant):
            amounts.working.section = section_of(variant, blend)
            states = [amounts.is_available(fuel) for fuel in (*blend, *variant.topping_fuels)]
            if not all(states):
                unavailable += offered_on(variant, blend)
                continue
            offers.append(offer := FuelOffer(hourly, blend, adder))
            if variant.is_dual_fuel:
                _ = offer.full_load_cost  # Here, so that it is in this fuel's working.
    if not offers:
        raise UnpricedError(f"No fuel is available to {unit.name}.", unit.span)
    best, mw = offers[0], offers[0].hourly.eco_max
    if len(offers) > 1:
        mw = min((offer.hourly.eco_max for offer in offers), key=exact)
        by_cost = cmp_to_key(compared)
        best = min(offers, key=lambda offer: by_cost(offer.cost_at(mw)))
    choice = Choice(best, offers, unavailable, mw)
    for offer in choice.schedules:
        offer.complete()
    return choice
