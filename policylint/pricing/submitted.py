"""An offer as it is submitted: rounded once, half up, to the cent."""

from collections.abc import Sequence
from typing import NamedTuple

from policylint.pricing.offers import FuelOffer
from policylint.pricing.services import SERVICES
from policylint.pricing.working import Number, exact
from policylint.quantities.numbers import fixed, plain

_MARK = "?"


class RoundedOffer(NamedTuple):
    """Figures are decimal strings. A unit without fuel has empty `fuel` and `method`."""

    fuel: str
    method: str
    fuel_cost: str
    no_load: str
    starts: dict[str, str]
    curve: list[tuple[str, str]]
    services: dict[str, str]
    slope: bool
    configuration: str

    def filled(self, figures: Sequence[str]) -> "RoundedOffer":
        """A blank offer with its figures, in the order of `figures_of`."""
        fuel, method, fuel_cost, _, starts, curve, services, slope, configuration = self
        each = iter(figures)
        return RoundedOffer(
            fuel,
            method,
            fuel_cost and next(each),
            next(each),
            dict(zip(starts, each, strict=False)),
            [(mw, next(each)) for mw, _ in curve],
            dict(zip(services, each, strict=False)) if services else services,
            slope,
            configuration,
        )


def blank_offer(offer: FuelOffer) -> RoundedOffer:
    """With a mark in place of each figure."""
    return RoundedOffer(
        offer.fuel,
        offer.method,
        "" if offer.rates.fuel_cost is None else _MARK,
        _MARK,
        dict.fromkeys(offer.starts, _MARK),
        [(plain(mw), _MARK) for mw in offer.mw],
        dict.fromkeys(offer.services, _MARK),
        offer.unit.offer.use_offer_slope,
        offer.unit.configuration.name if offer.unit.configuration else "",
    )


def figures_of(offer: FuelOffer) -> list[tuple[Number, int]]:
    """Each, with the decimals to which it is rounded."""
    fuel_cost = [] if offer.rates.fuel_cost is None else [(offer.rates.fuel_cost, 4)]
    cents = [(cost, 2) for cost in (offer.no_load, *offer.starts.values(), *offer.prices)]
    return [*fuel_cost, *cents, *((n, SERVICES[key][2]) for key, n in offer.services.items())]


def rounded_offer(offer: FuelOffer) -> RoundedOffer:
    return blank_offer(offer).filled([fixed(exact(n), places) for n, places in figures_of(offer)])
