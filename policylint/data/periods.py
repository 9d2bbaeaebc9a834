"""Which day or month each row of a table is for."""

import re
from datetime import date, datetime

from policylint import limits
from policylint.data import cells
from policylint.data.columns import Dates, Numbers
from policylint.data.sheets import Row
from policylint.data.tables import AmbiguityError, Table, advice, key_of
from policylint.errors import NeedsSettingError
from policylint.quantities.clock import DAY, add_months

_DATE_COLUMNS = ("date", "day", "gas day", "delivery date", "flow date", "observation_date")
# PJM, EPA and EIA write the month first.
_MONTH_FIRST = re.compile(
    "(bid)?datetimebeginning(utc|ept)|opdate|(utc|local)timeatendofhour|timestamp.hourending."
)


def dates_of(table: Table, column: int, date_format: str | None) -> Dates:
    usual = "month" if _MONTH_FIRST.fullmatch(key_of(table.header[column])) else ""
    return Dates(table, column, date_format, usual)


def date_columns(table: Table) -> list[int]:
    """Those that may say what a row is for, and not only when it was published or ends."""
    dated = table.holding("date")
    dated = [n for n in dated if table.headings[n].event != "posting"] or dated
    return [n for n in dated if table.headings[n].edge != "end"] or dated


def end_column(table: Table, start: int) -> int | None:
    """The column that closes the period which `start` opens."""
    ends = [
        n
        for n in table.holding("date")
        if table.headings[n].edge == "end" and table.headings[n].event != "posting"
    ]
    alike = [n for n in ends if table.headings[n].zone == table.headings[start].zone]
    opens = table.headings[start].edge != "end" and table.headings[start].event != "trade"
    return alike[0] if alike and opens else None


class Days:
    """A row's date: from a column of dates, or from columns of years and months.

    `covers` is the period that a value is for, which tells a flow date from a trade date.
    """

    def __init__(
        self, table: Table, name: str | None, date_format: str | None, covers: str = "day"
    ) -> None:
        self.table, self._is_named, self._covers = table, bool(name), covers
        self._parts: list[Numbers] = []
        has_parts = table.matching("year") and table.matching("month")
        if not name and has_parts and not self._own_dates():
            found = (table.find(part) for part in ("year", "month", "day"))
            self.columns = [n for n in found if n is not None]
            self._parts = [Numbers(table, n) for n in self.columns]
            for column, part in zip(self.columns, ("year", "month", "day"), strict=False):
                table.use(column, part)
        else:
            self.columns = [table.column(name) if name else self._likeliest()]
            self._dates = dates_of(table, self.columns[0], date_format)
            table.use(self.columns[0], "date")

    def _own_dates(self) -> list[int]:
        return [n for n in self.table.holding("date") if self.table.headings[n].event != "posting"]

    def _likeliest(self) -> int:
        table = self.table
        dated = date_columns(table)
        if not self._own_dates():
            dated = [n for n in range(len(table.header)) if self._has_codes(n)][:1] or dated
        if self._covers == "gas_day":
            dated = [n for n in dated if table.headings[n].event == "delivery"] or dated
            dated = [n for n in dated if table.headings[n].edge == "start"] or dated
        elif self._covers == "month":
            dated = [n for n in dated if table.headings[n].has("month contract")] or dated
        if len(dated) == 1:
            return dated[0]
        if (usual := table.find(*_DATE_COLUMNS, *(() if dated else ("month",)))) is not None:
            return usual
        if dated:
            dated.sort(key=lambda n: table.headings[n].event != "delivery")
            message = f"{table.name} has dates in {table.titled(dated)}. Choose one with `date`."
            raise AmbiguityError(message, "date", [table.title(n) for n in dated])
        raise NeedsSettingError(
            f"{table.name} has no column of dates. Name it with `date`, and if need be give "
            "its form with `date_format`."
        )

    def _has_codes(self, column: int) -> bool:
        table = self.table
        heading = table.headings[column]
        is_likely = heading.role == "date" or heading.has("contract") or column == 0
        return is_likely and any(
            cells.date_from_code(text, table.sheet.epoch) for text in table.texts(column)[:1]
        )

    def __call__(self, row: Row) -> datetime | None:
        """None if the row is only a note."""
        if not self._parts:
            return self._dates.needed(row)
        if (year := self._parts[0].needed(row)) is None:
            return None
        written = cells.tidy(row[1][self.columns[1]])
        month = cells.month_named(written) or self._parts[1](row) or 0
        day = (self._parts[2](row) or 0) if self._parts[2:] else 1
        try:
            if (
                limits.FIRST_YEAR <= year <= limits.LAST_YEAR
                and year % 1 == month % 1 == day % 1 == 0
            ):
                return datetime(int(year), int(month), int(day))
        except (ValueError, OverflowError):
            pass
        raise self.table.error(row[0], f"year {year} and month {month} do not make a date.")

    def is_month(self, row: Row) -> bool:
        """Whether the row names only a month."""
        if self._parts:
            return len(self._parts) == 2
        text = cells.tidy(row[1][self.columns[0]]).lower()
        if re.fullmatch(r"[0-9]{5}[.,][0-9]+", text):  # A serial number, with a time of day.
            return False
        return len(re.findall(r"\d+|[a-z]+", text)) == 2 or bool(re.fullmatch("[0-9]{6}", text))

    def peek(self, row: Row) -> datetime | None:
        """For a look at the table before it is read."""
        if not self._parts:
            return self._dates.or_none(row)
        return self(row) if self._parts[0].or_none(row) else None

    def finish(self) -> None:
        """Say what the dates' spelling was taken to be, and warn of a rival column of dates."""
        table, own = self.table, self.columns[0]
        if self._parts:
            return
        if self._dates.convention:
            first, why = self._dates.convention, self._dates.evidence
            table.account.note(f"Dates have the {first} first, going by {why}.")
        event = table.headings[own].event
        coded = [
            n
            for n, other in enumerate(table.headings)
            if other.role == "date"
            and not other.has("per")
            and other.edge != "end"
            and self._has_codes(n)
        ]
        rivals = [
            n
            for n in (*date_columns(table), *coded)
            if n in table.unused()
            and event != "delivery"
            and (table.headings[n].event == "delivery" or table.headings[n].has("effective"))
            and table.texts(n) != table.texts(own)
        ]
        if rivals and (not self._is_named or self._covers == "gas_day"):
            table.warn(
                f"rows are dated by `{table.title(own)}`, and `{table.title(rivals[0])}` is not "
                f"used. If a row is for that day, set {advice('date', table.title(rivals[0]))}."
            )
        elif event == "trade" and self._covers == "gas_day" and not self._is_named:
            table.warn(
                f"`{table.title(own)}` is read as the gas day, but gas flows after it trades. "
                f"If that is meant, set {advice('date', table.title(own))}."
            )


def day_of_entry(days: Days, row: Row) -> date | None:
    """A whole month's entry is dated by its last day, since only then is it all known."""
    if (stamp := days(row)) is None:
        return None
    return add_months(stamp.date(), 1) - DAY if days.is_month(row) else stamp.date()
