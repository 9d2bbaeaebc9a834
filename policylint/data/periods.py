"""Which day or hour each row of a table is for."""

import re
from datetime import UTC, date, datetime, time
from itertools import islice

from policylint import limits
from policylint.data import cells
from policylint.data.columns import Dates, Numbers
from policylint.data.sheets import Row
from policylint.data.tables import Table, key_of
from policylint.errors import NeedsSettingError
from policylint.quantities.clock import EASTERN, HOUR
from policylint.words import listed

_UTC_COLUMNS = ("utc", "datetime_beginning_utc", "bid_datetime_beginning_utc")
_DATE_COLUMNS = ("date", "day", "gas day", "delivery date", "flow date", "observation_date")
_HOUR_COLUMNS = ("hour", "hour ending", "HE", "hour beginning", "OP_HOUR")
# PJM and EPA write the month first.
_MONTH_FIRST = re.compile("(bid)?datetimebeginning(utc|ept)|opdate")


class Days:
    """A row's date: from a column of dates, or from columns of years and months."""

    def __init__(
        self, table: Table, name: str | None, date_format: str | None, *usual: str
    ) -> None:
        self.table = table
        year, month = table.find("year"), table.find("month")
        column = table.chosen(name, *usual)
        dated = table.holding("date")
        if column is None and year is not None and month is not None and not dated:
            self.columns = [year, month, *(n for n in [table.find("day")] if n is not None)]
            self._parts = [Numbers(table, n) for n in self.columns]
            return
        if column is None and len(dated) > 1 and table.find(*_DATE_COLUMNS) is None:
            names = listed(f"`{table.title(n)}`" for n in dated)
            raise NeedsSettingError(f"{table.name} has dates in {names}. Choose one with `date`.")
        if column is None:
            column = dated[0] if len(dated) == 1 else table.find(*_DATE_COLUMNS, "month")
        if column is None and table.kinds and table.kinds[0]["number"]:
            first = next(table.rows())[1][0]
            column = 0 if cells.date_from_number(cells.tidy(first)) else None
        if column is None:
            raise NeedsSettingError(
                f"{table.name} has no column of dates. Name it with `date`, and if need be give "
                "its form with `date_format`."
            )
        self.columns, self._parts = [column], []
        usual_order = "month" if _MONTH_FIRST.fullmatch(key_of(table.header[column])) else ""
        self._dates = Dates(table, column, date_format, usual_order)

    def __call__(self, row: Row) -> datetime | None:
        """None if the row is only a note."""
        if not self._parts:
            return self._dates.needed(row)
        if (first := self._parts[0].needed(row)) is None:
            return None
        year, month, day = [first, *(part(row) or 0 for part in self._parts[1:]), 1][:3]
        try:
            if limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
                return datetime(int(year), int(month), int(day))
        except (ValueError, OverflowError):
            pass
        raise self.table.error(row[0], f"year {year} and month {month} do not make a date.")


class Hours:
    """A row's hour, as its start in UTC.

    A time without a zone is Eastern prevailing time, unless its column's name has UTC in it. It
    is the hour's start, unless the name says that it is the end.
    """

    def __init__(
        self,
        table: Table,
        name: str | None = None,
        hour: str | None = None,
        date_format: str | None = None,
        plain: bool = False,
    ) -> None:
        """With `plain`, times are taken as they are written, with no clock changes."""
        self.table, self._plain = table, plain
        self._days = Days(table, name, date_format, *_UTC_COLUMNS)
        heading = key_of(table.header[self._days.columns[0]])
        self._is_utc = "utc" in heading or "gmt" in heading
        self._is_end = "ending" in heading
        self._hour = (
            None if self._is_utc and not hour else table.chosen(hour, *_HOUR_COLUMNS, "time")
        )
        self.columns = self._days.columns + ([] if self._hour is None else [self._hour])
        self._from_zero: bool | None = None
        self._repeated: set[tuple[object, datetime]] = set()
        self._newest_first: bool | None = None

    def __call__(self, row: Row, group: object = None) -> datetime | None:
        """The autumn's repeated hour is told apart by its order among the rows of one `group`."""
        if (stamp := self._days(row)) is None:
            return None
        if self._hour is not None and stamp.time() == time():
            stamp += HOUR * self._offset(row, self._hour)
        elif self._is_end:
            stamp -= HOUR
        if self._plain:
            return stamp.replace(tzinfo=UTC)
        stamp = stamp.astimezone(UTC) if stamp.tzinfo else stamp
        if stamp.minute or stamp.second:
            raise self.table.error(row[0], f"{stamp:%H:%M} is not on the hour. Use hourly data.")
        if stamp.tzinfo or self._is_utc:
            return stamp.replace(tzinfo=UTC)
        first, second = (stamp.replace(tzinfo=EASTERN, fold=n).astimezone(UTC) for n in (0, 1))
        if first > second:
            raise self.table.error(
                row[0],
                f"{stamp} does not exist in Eastern time. Use a column with UTC in its name.",
            )
        if first == second:
            return first
        again = (group, stamp) in self._repeated
        self._repeated.add((group, stamp))
        return second if again != self._is_newest_first() else first

    def is_repeated(self, start: datetime) -> bool:
        """Whether the table can write another hour in the same way."""
        local = start.astimezone(EASTERN)
        return not self._is_utc and local.replace(fold=0).dst() != local.replace(fold=1).dst()

    def _offset(self, row: Row, column: int) -> int:
        number = self._number(row[1][column])
        if self._from_zero is None:
            heading = key_of(self.table.header[column])
            numbers = (self._number(r[column]) for _, r in islice(self.table.rows(), 50_000))
            is_end = "ending" in heading or heading == "he"
            self._from_zero = not is_end and ("beginning" in heading or 0 in numbers)
        offset = -1 if number is None else number - (not self._from_zero)
        if not 0 <= offset < 24:
            title = self.table.title(column)
            raise self.table.error(row[0], f"`{row[1][column][:40]}` in `{title}` is not an hour.")
        return offset

    @staticmethod
    def _number(cell: str) -> int | None:
        match = re.fullmatch(
            r"(?:HE ?)?([0-9]{1,2})(?:(?::00){0,2}|[.,]0+)", cells.tidy(cell), re.IGNORECASE
        )
        return int(match[1]) if match else None

    def _is_newest_first(self) -> bool:
        if self._newest_first is None:
            stamps: list[tuple[date, int]] = []
            for row in self.table.rows():
                if stamp := self._days(row):
                    hour = stamp.hour if self._hour is None else self._number(row[1][self._hour])
                    stamps.append((stamp.date(), hour or 0))
                    if stamps[-1] != stamps[0]:
                        break
            self._newest_first = stamps[-1] < stamps[0]
        return self._newest_first
