"""Offers of regulation and synchronized reserve."""

from fractions import Fraction
from typing import Annotated

from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.forms import CONDITION, POSITIVE_OUTPUT
from policylint.model.formulas import Formula, Varying
from policylint.model.schema import FigureIn, FormulaIn, One, Plain
from policylint.quantities import units

_SHARE = FigureIn(units.NUMBER, sign=">=", at_most=Fraction(1))
_PRICE = FigureIn(units.PER_MWH, sign=">=")


class Regulation(Block):
    """The regulation offer. A unit that burns fuel needs `minimum` and `band`."""

    labelled = None

    minimum: Annotated[Figure | None, One(POSITIVE_OUTPUT, "The lowest output when regulating")] = (
        None
    )
    band: Annotated[Figure | None, One(POSITIVE_OUTPUT, "The regulation range offered")] = None
    margin: Annotated[Figure | None, One(_PRICE, "The margin in the capability offer")] = None
    heat_rate_loss: Annotated[Figure | None, One(_SHARE, "The heat lost by unsteady running")] = (
        None
    )
    mileage: Annotated[
        Varying, One(FigureIn(units.NUMBER, sign=">", varies=True), "The historical mileage")
    ]
    round_down_to: Annotated[
        Figure | None,
        One(
            FigureIn(units.MONEY.per(units.POWER), sign=">"),
            "A step to which the mileage offer is rounded down",
        ),
    ] = None
    when: Annotated[
        Formula | None, One(CONDITION, "When regulation is offered. The default is always")
    ] = None
    regulation_only: Annotated[bool, One(Plain.YES_NO, "Whether it sells nothing else")] = False
    vom: Annotated[Figure | None, One(_PRICE, "VOM, if it sells only regulation")] = None
    losses: Annotated[Formula | None, One(FormulaIn(units.PER_MWH), "A store's losses")] = None


class SynchronizedReserve(Block):
    """The synchronized reserve offer, which is capped at the expected penalty."""

    labelled = None

    average_penalty: Annotated[Figure, One(_PRICE, "The average penalty for not responding")]
    response_rate: Annotated[Figure, One(_SHARE, "The share of reserve that responds")]
    event_share: Annotated[
        Figure, One(_SHARE, "The share of hours with an event of 10 minutes or more")
    ]
    amount: Annotated[Figure | None, One(_PRICE, "What the seller offers")] = None

    @property
    def cap(self) -> Fraction:
        """The expected penalty (Manual 15, 4.7)."""
        return self.average_penalty.value * (1 - self.response_rate.value) * self.event_share.value
