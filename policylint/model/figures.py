"""Fixed figures, and the types that values have."""

from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from policylint.quantities.units import NUMBER, Dimension, Measure, measure
from policylint.syntax.source_text import Span


class Kind(StrEnum):
    """The type of a value that is not a number."""

    YES_NO = "yes or no"
    DATE = "a date"
    MARKET = "a market"
    WEEKDAY = "a day of the week"


Type = Dimension | Kind


class Figure(NamedTuple):
    """A fixed number: its value in base units, and how it was written."""

    value: Fraction
    dimension: Dimension
    span: Span
    text: str
    unit: str = ""
    decimals: int = 0

    def __str__(self) -> str:
        return self.text

    @property
    def measure(self) -> Measure:
        """The unit as written, or the base unit if the figure is a calculation."""
        if self.unit or self.dimension == NUMBER:
            return measure(self.unit)
        return Measure(str(self.dimension), self.dimension, Fraction(1))


def value_of(figure: Figure | None, default: int = 0) -> Fraction:
    return figure.value if figure else Fraction(default)
