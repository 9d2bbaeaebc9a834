"""The columns that a table of trades has beyond its dates and prices."""

import re
from fractions import Fraction

from policylint.data.columns import Numbers
from policylint.data.feeds import Feed
from policylint.data.sheets import Row
from policylint.data.tables import Table, key_of
from policylint.errors import NeedsSettingError
from policylint.quantities import units
from policylint.words import listed

_VOLUMES = ("volume", "quantity", "qty")


class TradeColumns:
    """`unit` is what the source's price is per, and so the default for a volume."""

    def __init__(self, table: Table, feed: Feed, unit: units.Measure) -> None:
        self.table = table
        volume = self._column(feed.volume, "volume", (*_VOLUMES, key_of(unit.text)))
        if volume is None:
            raise NeedsSettingError(
                f"{table.name} has no column of volumes. Name it with `volume`."
            )
        self.affiliated = self._column(feed.affiliated, "affiliated", ("affiliat",))
        self.columns = [volume, self.affiliated]
        self.numbers = Numbers(table, volume, feed.decimal)
        words = re.findall("[A-Za-z]+", table.header[volume])
        said = [units.measure(word) for word in words if units.is_unit(word)]
        named = next((each for each in said if each.dimension == unit.dimension), unit)
        self.unit = units.measure(feed.volume_unit) if feed.volume_unit else named
        if self.unit.dimension != unit.dimension:
            message = (
                f"{table.name}: `volume_unit` is {self.unit.text}, but prices are per {unit.text}."
            )
            raise NeedsSettingError(message)

    def _column(self, named: str | None, key: str, starts: tuple[str, ...]) -> int | None:
        if named:
            return self.table.column(named)
        found = [
            n for n, heading in enumerate(self.table.header) if key_of(heading).startswith(starts)
        ]
        if len(found) > 1:
            names = listed((f"`{self.table.title(n)}`" for n in found), "or")
            raise NeedsSettingError(f"{self.table.name}: choose {names} with `{key}`.")
        return found[0] if found else None

    def volume(self, row: Row) -> Fraction | None:
        """A day's volume. None for a trade with an affiliate, which does not count."""
        if self.affiliated is not None and self.table.flag(row, self.affiliated):
            return None
        if (number := self.numbers(row)) is None or number < 0:
            raise self.table.error(row[0], "a purchase needs a volume of zero or more.")
        return Fraction(number) * self.unit.factor
