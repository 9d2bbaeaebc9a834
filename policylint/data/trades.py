"""The columns that a table of trades has beyond its dates and prices."""

from fractions import Fraction

from policylint.data.columns import Numbers
from policylint.data.feeds import Feed
from policylint.data.scales import Scale
from policylint.data.sheets import Row
from policylint.data.tables import Table
from policylint.errors import NeedsSettingError
from policylint.quantities import units


class TradeColumns:
    """`unit` is what the source's price is per, and so the default for a volume."""

    def __init__(self, table: Table, feed: Feed, unit: units.Measure) -> None:
        self.table = table
        volumes = [
            n
            for n, heading in enumerate(table.headings)
            if heading.role == "quantity"
            and (heading.has("volume vol quantity qty") or heading.unit)
        ]
        volumes = [table.column(feed.volume)] if feed.volume else volumes
        if not volumes:
            raise NeedsSettingError(
                f"{table.name} has no column of volumes. Name it with `volume`."
            )
        volume = table.only(volumes, "volume", "the volume")
        marks = [
            n for n, h in enumerate(table.headings) if h.has("affiliate affiliated affiliation")
        ]
        marks = [table.column(feed.affiliated)] if feed.affiliated else marks
        self.affiliated = (
            table.only(marks, "affiliated", "the mark of an affiliate") if marks else None
        )
        if self.affiliated is not None and table.headings[self.affiliated].has("non not no"):
            raise NeedsSettingError(
                f"{table.name}: `{table.title(self.affiliated)}` says the opposite of "
                "`affiliated`. Give the table a column with yes for a trade with an affiliate."
            )
        given = units.measure(feed.volume_unit) if feed.volume_unit else None
        if given and given.dimension != unit.dimension:
            message = (
                f"{table.name}: `volume_unit` is {given.text}, but prices are per {unit.text}."
            )
            raise NeedsSettingError(message)
        said = table.headings[volume].unit
        # A volume is a day's, so `Dth/day` is in Dth.
        if (
            said
            and not given
            and said.dimension in (unit.dimension, unit.dimension.per(units.CALENDAR))
        ):
            self.scale, self.unit = None, said
        else:
            self.scale = Scale(table, volume, unit, given, "volume_unit")
            self.unit = self.scale.measure
        self.numbers = Numbers(table, volume, feed.decimal)
        table.use(volume, "volume", self.unit.text)
        table.use(self.affiliated, "drops trades with an affiliate")

    def volume(self, row: Row) -> Fraction | None:
        """A day's volume. None for a row that is left out."""
        if self.affiliated is not None and self.table.flag(row, self.affiliated):
            self.table.account.leave(row[0], "a trade with an affiliate")
            return None
        if (number := self.numbers(row)) is None or number < 0:
            raise self.table.error(row[0], "a purchase needs a volume of zero or more.")
        if not number:
            self.table.account.leave(row[0], "no volume")
        return Fraction(number) * (self.scale(row) if self.scale else self.unit).factor
