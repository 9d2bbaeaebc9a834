"""Offers of regulation and synchronized reserve."""

from fractions import Fraction
from typing import Annotated

from policylint.binding import readers
from policylint.binding.schema import One
from policylint.model.base import Block, YesNo
from policylint.model.expressions import Figure, Formula
from policylint.quantities import units

_share = readers.figure(units.NUMBER, sign=">=", at_most=Fraction(1))
_price = readers.figure(units.PER_MWH, sign=">=")
_power = readers.figure(units.POWER, sign=">")


class Regulation(Block):
    labelled = ""

    minimum: Annotated[Figure | None, One(_power)] = None
    band: Annotated[Figure | None, One(_power)] = None
    margin: Annotated[Figure | None, One(_price)] = None
    heat_rate_loss: Annotated[Figure | None, One(_share)] = None
    mileage: Annotated[Figure, One(readers.figure(units.NUMBER, sign=">"))]
    regulation_only: YesNo = False
    vom: Annotated[Figure | None, One(_price)] = None
    losses: Annotated[Formula | None, One(readers.formula(units.PER_MWH))] = None


class SynchronizedReserve(Block):
    labelled = ""

    average_penalty: Annotated[Figure, One(_price)]
    response_rate: Annotated[Figure, One(_share)]
    event_share: Annotated[Figure, One(_share)]
    amount: Annotated[Figure | None, One(_price)] = None

    @property
    def cap(self) -> Fraction:
        """The expected penalty (Manual 15, 4.7)."""
        return self.average_penalty.value * (1 - self.response_rate.value) * self.event_share.value
