"""An entry in an inventory, whether an example gives it or a table does."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.quantities.clock import DAY, add_months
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


def closed_monthly(entries: Iterable[Entry]) -> list[Entry]:
    """Books that close monthly take each month's burns after all of its deliveries."""
    return [
        entry._replace(day=add_months(entry.day.replace(day=1), 1) - DAY)
        if entry.price is None
        else entry
        for entry in entries
    ]
