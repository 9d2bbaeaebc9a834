"""An offer as it is submitted: rounded once, half up, to the cent."""

from typing import NamedTuple

from policylint.pricing.offers import FuelOffer
from policylint.pricing.services import SERVICES
from policylint.pricing.working import exact
from policylint.quantities.numbers import fixed, plain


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


def rounded_offer(offer: FuelOffer) -> RoundedOffer:
    points = zip(offer.mw, offer.prices, strict=True)
    return RoundedOffer(
        offer.fuel,
        offer.method,
        "" if offer.fuel_cost is None else fixed(offer.fuel_cost, 4),
        fixed(exact(offer.no_load)),
        {state: fixed(exact(cost)) for state, cost in offer.starts.items()},
        [(plain(mw), fixed(exact(price))) for mw, price in points],
        {key: fixed(exact(cost), SERVICES[key][2]) for key, cost in offer.services.items()},
        offer.unit.offer.use_offer_slope,
        offer.unit.configuration.name if offer.unit.configuration else "",
    )
