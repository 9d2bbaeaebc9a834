"""An entry in an inventory, whether an example gives it or a table does."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.quantities.units import Measure
from policylint.syntax.source_text import Span


class Entry(NamedTuple):
    """A delivery, which has a price, or a burn. Figures are in base units."""

    day: date
    quantity: Fraction
    unit: Measure
    origin: str
    price: Fraction | None = None
    heat_content: Fraction | None = None
    span: Span | None = None
