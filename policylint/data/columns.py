"""Reading a column of numbers or dates, whose spelling the whole column settles."""

import re
from abc import ABC, abstractmethod
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Generic, TypeVar

from policylint import limits
from policylint.data import cells
from policylint.data.sheets import Row
from policylint.data.tables import Table
from policylint.errors import NeedsSettingError, PolicylintError

T = TypeVar("T")

_REMEMBERED = 100_000
_ORDERS = ("month", "day")


class Column(ABC, Generic[T]):
    """Reads a column's cells. Where a cell can mean two things, the other cells settle it."""

    what = ""

    def __init__(self, table: Table, index: int, convention: str | None = None) -> None:
        self.table, self.index = table, index
        self.convention = convention
        self.evidence = "the settings"
        self._known: dict[str, T | None] = {}

    @abstractmethod
    def meanings(self, text: str) -> dict[str, T]:
        """The value under each convention that can be meant."""

    @abstractmethod
    def fallback(self, row: int, text: str) -> str:
        """The convention, if nothing in the column shows it."""

    def __call__(self, row: Row) -> T | None:
        """None is a missing value."""
        cell = row[1][self.index]
        if cell not in self._known:
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            self._known[cell] = self._read(row[0], cells.tidy(cell))
        return self._known[cell]

    def needed(self, row: Row) -> T | None:
        """For a cell that every row of data has. None means that the row is only a note."""
        try:
            if (value := self(row)) is not None:
                return value
            raise self.table.error(row[0], f"`{self.table.title(self.index)}` is empty.")
        except PolicylintError:
            if self.table.leaves_note(row):
                return None
            raise

    def or_none(self, row: Row) -> T | None:
        """For a look at the table before it is read. A bad cell is reported when it is."""
        try:
            return self(row)
        except NeedsSettingError:
            raise
        except PolicylintError:
            return None

    def _named(self, text: str) -> str:
        return f"`{text[:40]}` in `{self.table.title(self.index)}`"

    def fault(self, row: int, text: str) -> str:
        """What is wrong with a cell that is an error or a formula with no value. Else nothing."""
        if not (kind := cells.fault_in(text)):
            return ""
        cell = self._named(text)
        if (letter := self.table.letters[self.index]).isalpha():
            cell += f" (cell {letter}{row})"
        if kind == "formula":
            return f"{cell} is a formula with no saved value. Open the file in Excel and save it."
        return f"{cell} is a spreadsheet's error. Correct it, or clear it if there is no value."

    def _read(self, row: int, text: str) -> T | None:
        if text.lower() in cells.BLANKS:
            return None
        if not (meanings := self.meanings(text)):
            fault = self.fault(row, text) or f"{self._named(text)} is not {self.what}"
            raise self.table.error(row, fault)
        if self.convention is None and len(meanings) == 1:
            self.convention, self.evidence = next(iter(meanings)), self.table.place(row)
        elif self.convention is None and len(set(meanings.values())) > 1:
            self.convention = self.shown_by([self.index]) or self.fallback(row, text)
        if self.convention is None:
            return next(iter(meanings.values()))
        if self.convention not in meanings:
            message = f"{self._named(text)} is not spelled as in {self.evidence}."
            raise self.table.error(row, message)
        return meanings[self.convention]

    def shown_by(self, columns: list[int]) -> str | None:
        for number, row in self.table.evidence():
            for column in columns:
                if len(meanings := self.meanings(cells.tidy(row[column]))) == 1:
                    self.evidence = self.table.place(number)
                    return next(iter(meanings))
        self.evidence = "the rest of the table"
        return None


class Numbers(Column[Decimal]):
    what = "a number. Leave a missing value blank."

    def meanings(self, text: str) -> dict[str, Decimal]:
        if self.convention == "." and cells.PLAIN_NUMBER.fullmatch(text):
            return {".": Decimal(text)}
        if text.isascii() and text.isdecimal() and len(text) < 15:
            return dict.fromkeys(".,", Decimal(text))
        return cells.numbers_in(text)

    def fallback(self, row: int, text: str) -> str:
        delimiter = self.table.sheet.delimiter
        if mark := self.shown_by(self.table.holding("number")):
            return mark
        if delimiter == "," or (delimiter != ";" and "." in text):
            return "."
        message = f"`{text}` may have a decimal mark or a thousands mark."
        raise self.table.ambiguity(row, message, "decimal", ".", ",")


class Dates(Column[datetime]):
    """`usual` is the order that the file's publisher is known to use."""

    what = 'a date. If it is one, give its form, as in `date_format = "%d/%m/%Y"`.'

    def __init__(self, table: Table, index: int, date_format: str | None, usual: str = "") -> None:
        super().__init__(table, index)
        self.date_format, self.usual = date_format, usual

    def meanings(self, text: str) -> dict[str, datetime]:
        if self.date_format:
            return self._in_format(text, self.date_format)
        return cells.dates_in(text) or self._coded(text)

    def _coded(self, text: str) -> dict[str, datetime]:
        value = cells.date_from_code(text, self.table.sheet.epoch)
        return dict.fromkeys(_ORDERS, value) if value else {}

    def _in_format(self, text: str, form: str) -> dict[str, datetime]:
        with suppress(ValueError, re.error):
            value = datetime.strptime(text, form)
            is_near = limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR
            return dict.fromkeys(_ORDERS, value) if is_near else {}
        found = cells.dates_in(text) or self._coded(text)
        if found.get("month") == found.get("day"):
            return found
        # The format still says which comes first, for a cell that also has a time.
        value_of = {"%m": found.get("month"), "%d": found.get("day")}
        meant = value_of.get(form[:2])
        return dict.fromkeys(_ORDERS, meant) if meant else {}

    def fallback(self, row: int, text: str) -> str:
        if stated := self.table.headings[self.index].date_order:
            self.evidence = "its heading"
            return stated
        if order := self.shown_by(self.table.holding("date")) or self.usual or self._as_months():
            return order
        message = f"`{text}` may have its day or its month first."
        raise self.table.ambiguity(row, message, "date_format", "%m/%d/%Y", "%d/%m/%Y")

    def _as_months(self) -> str | None:
        """The order in which over a year of rows are each a month's first day."""
        found = [self.meanings(text) for text in set(self.table.texts(self.index))]
        self.evidence = "a row for each month"
        for order in _ORDERS:
            days = {own[order] for own in found if order in own}
            if len(days) > 12 and all(day.day == 1 for day in days):
                return order
        return None
