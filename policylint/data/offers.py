"""Submitted offers, in replay's layout or that of PJM's `energy_market_offers`.

A fleet's year is millions of rows in any order. They are read once into a database on disk, with
each unit's equal consecutive hours as one record.
"""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from decimal import Decimal
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from policylint import limits
from policylint.data import cells
from policylint.data.account import Account
from policylint.data.columns import Numbers
from policylint.data.headings import Edge
from policylint.data.hours import Clock, Hours, ReadAgain
from policylint.data.offer_columns import (
    PARTS,
    OfferColumns,
    has_offers,
    market_named,
    segment_columns,
)
from policylint.data.opening import open_table
from policylint.data.segments import Segments
from policylint.data.sheets import Row
from policylint.data.tables import Table, is_statistic
from policylint.errors import PolicylintError
from policylint.quantities.clock import MARKETS, Hour, Market, hour_number, hours_of

# Bidder, first hour, hours, row, figures, schedule, and what could not be read.
Record = tuple[int, int, int, int, str, str, str]
_BATCH = 20_000
_WHOLE, _PLAIN = r"(?:-?[0-9]{1,12})?", f"(?:{cells.PLAIN_NUMBER.pattern})?"


class Bidder(NamedTuple):
    """Who a row is for, as the table names them. Each part is empty if it has no such column."""

    policy: str
    unit: str
    market: str


class Submitted(NamedTuple):
    """One offer over consecutive hours. None is a cell left empty.

    `schedule` is the fuel or the schedule's number, if the row names one. `unread` says what of the
    row could not be read, so that its hours cannot pass.
    """

    first: int
    hours: int
    row: int
    slope: bool | None
    parts: dict[str, Decimal]
    curve: list[tuple[Decimal | None, Decimal | None]]
    schedule: str = ""
    unread: str = ""


class Scope(NamedTuple):
    """Which rows count. None leaves that side open."""

    first: int | None
    last: int | None
    market: Market | None

    @staticmethod
    def of(first: date | None, last: date | None, market: Market | None) -> "Scope":
        low = hours_of(first)[0].number if first else None
        return Scope(low, hours_of(last)[-1].number if last else None, market)

    @property
    def hours(self) -> int:
        """None are expected of a period with an open side."""
        return 0 if self.first is None or self.last is None else self.last - self.first + 1


class Spelling(NamedTuple):
    """How to read cells that the table itself leaves ambiguous."""

    sheet: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    zone: str | None = None
    stamped: Edge | None = None


class OfferStore:
    def __init__(self, database: Path) -> None:
        self.database = database
        self.bidders: list[Bidder] = []
        self.accounts: list[Account] = []
        self.hours = range(0)

    @property
    def warnings(self) -> list[str]:
        return [warning for account in self.accounts for warning in account.warnings]

    @property
    def days(self) -> tuple[date, date]:
        return Hour.numbered(self.hours[0]).day, Hour.numbered(self.hours[-1]).day

    def fill(self, path: Path, spelling: Spelling, scope: Scope) -> Iterator[int]:
        """Yields now and then how many more rows have been read."""
        table = open_table(path, spelling.sheet, has_offers, limits.OFFERS_BYTES)
        reader = OfferReader(table, spelling, scope)
        self.accounts = [reader.table.account]
        try:
            with closing(sqlite3.connect(self.database)) as connection:
                connection.executescript(
                    "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; "
                    "CREATE TABLE offers (bidder, first, hours, row, figures, schedule, unread)"
                )
                for rows, records in reader:
                    if records is None:
                        connection.execute("DELETE FROM offers")
                    else:
                        insert = "INSERT INTO offers VALUES (?, ?, ?, ?, ?, ?, ?)"
                        connection.executemany(insert, records)
                    yield rows
                connection.execute("CREATE INDEX by_bidder ON offers (bidder, first, row)")
                connection.commit()
                query = "SELECT min(first), max(first + hours) FROM offers"
                first, end = connection.execute(query).fetchone()
        except sqlite3.Error as error:
            raise PolicylintError(f"Cannot use {self.database.parent}: {error}.") from None
        if first is None:
            raise PolicylintError(f"{table.name} has no offers for those days and that market.")
        self.hours, self.bidders = range(first, end), list(reader.bidders)

    def offers(self, bidder: Bidder) -> Iterator[Submitted]:
        query = (
            "SELECT first, hours, row, figures, schedule, unread FROM offers WHERE bidder = ? "
            "ORDER BY first, row"
        )
        with closing(sqlite3.connect(self.database)) as connection:
            records = connection.execute(query, [self.bidders.index(bidder)])
            for first, hours, row, text, schedule, unread in records:
                slope, *written = text.split(";")
                figures = [Decimal(figure) if figure else None for figure in written]
                parts = {p: f for p, f in zip(PARTS, figures, strict=False) if f is not None}
                curve = list(
                    zip(figures[len(PARTS) :: 2], figures[len(PARTS) + 1 :: 2], strict=True)
                )
                # Unused points are blank, or padded with zeros.
                while curve and not any(curve[-1]) and (len(curve) > 1 or curve[0][0] is None):
                    curve.pop()
                yield Submitted(
                    first, hours, row, cells.YES_OR_NO.get(slope), parts, curve, schedule, unread
                )


class _Open:
    """A bidder's newest record on one schedule, which the next row may extend at either end."""

    __slots__ = ("bidder", "cells", "end", "figures", "first", "row", "schedule", "unread")

    def __init__(self, bidder: int, schedule: str) -> None:
        self.bidder, self.schedule = bidder, schedule
        self.cells: object = None
        self.first = self.end = self.row = 0
        self.figures = self.unread = ""

    def record(self) -> Record:
        hours = self.end - self.first
        return self.bidder, self.first, hours, self.row, self.figures, self.schedule, self.unread


class OfferReader:
    """Gives the records in batches, each with its count of rows. None takes back all so far."""

    def __init__(self, table: Table, spelling: Spelling, scope: Scope) -> None:
        segments = Segments(table, found) if (found := segment_columns(table)) else None
        self.table = table = segments.table if segments else table
        self.scope = scope
        table.account.purpose = "the offers"
        self.columns = columns = OfferColumns(table)
        clock = Clock(None, None, spelling.date_format, spelling.zone, spelling.stamped)
        self.hours = Hours(table, clock, labels=[n for n in columns.who if n is not None])
        columns.account_for_the_rest(self.hours.columns)
        self.hours.values = [n for n in columns.figures if n is not None]
        self.numbers = {n: Numbers(table, n, spelling.decimal) for n in self.hours.values}
        if segments:
            read = (*columns.who, columns.schedule, columns.slope, *columns.parts.values())
            alike = (*self.hours.columns, *read, *columns.unknown)
            segments.alike = [n for n in alike if n is not None]
        self.factors = {
            n: Decimal(unit.factor.numerator) / unit.factor.denominator
            for n, unit in columns.units.items()
            if unit.factor != 1
        }
        self._plain: re.Pattern[str] | None = None
        self.bidders: dict[Bidder, int] = {}
        self._several: set[object] = set()
        self._schedules: dict[object, set[str]] = {}

    def __iter__(self) -> Iterator[tuple[int, list[Record] | None]]:
        try:
            yield from self._batches()
        except ReadAgain:
            yield 0, None
            self._schedules.clear()
            yield from self._batches()
        self.hours.finish()
        if self.hours.is_daily:
            self.table.warn("the rows have no hours, so each is taken for its whole day.")

    def _open(self, row: Row) -> _Open | None:
        """For the first row of a bidder and schedule. None if it is of another market."""
        named = (*self.columns.who, self.columns.schedule)
        policy, unit, market, schedule = ("" if n is None else cells.tidy(row[1][n]) for n in named)
        known = market_named(market) or ""
        if market and not known:
            raise self.table.error(row[0], f"`{market[:40]}` is not one of {', '.join(MARKETS)}.")
        if known and self.scope.market not in (None, known):
            return None
        bidder = self.bidders.setdefault(Bidder(policy, unit, known), len(self.bidders))
        return _Open(bidder, schedule)

    def _figures(self, row: Row) -> tuple[str, str]:
        """The figures as they are stored, and why some are not there."""
        table, columns, values = self.table, self.columns, row[1]
        slope = None if columns.slope is None else table.flag(row, columns.slope)
        text, unread = ";".join(["" if n is None else values[n] for n in columns.figures]), ""
        if not (self._plain and self._plain.fullmatch(text)):
            faults = {n: self._fault(row, n) for n in self.numbers}
            unread = next(filter(None, faults.values()), "")
            text = ";".join(
                "" if n is None or faults[n] else self._figure(row, n) for n in columns.figures
            )
            self._plain = self._plain_figures()
        for n in columns.unknown if not unread else ():
            if re.search("[1-9]", values[n]) or cells.fault_in(cells.tidy(values[n])):
                unread = (
                    f"{table.path.name}: `{table.title(n)}` may be a part of the offer, but does "
                    f"not say which. Head it {', '.join(PARTS)} or price1, or else remove it."
                )
                break
        return f"{str(slope).lower()};{text}", unread

    def _fault(self, row: Row, column: int) -> str:
        text = cells.tidy(row[1][column])
        fault = self.numbers[column].fault(row[0], text)
        if text.lower() == "w":
            fault = f"`{self.table.title(column)}` is withheld."
        elif text.lower() == "nan" and self._is_lost(column):
            fault = f"`{self.table.title(column)}` is NaN, where other rows have a number."
        elif not text and self.table.sheet.hides_errors:
            fault = f"`{self.table.title(column)}` is blank, or an error. Save as xlsx to tell."
        return fault and f"{self.table.origin(row[0])}: {fault}"

    def _is_lost(self, column: int) -> bool:
        """Unused points are padded with NaN, but a part that is NaN failed to be calculated."""
        return column in self.columns.parts.values() and self.table.has_figures(column)

    def _figure(self, row: Row, column: int) -> str:
        if (value := self.numbers[column](row)) is None:
            return ""
        return str(value * self.factors[column] if column in self.factors else value)

    def _plain_figures(self) -> re.Pattern[str] | None:
        """Figures that can be stored as they are written, given each column's decimal mark."""
        if self.factors or self.table.sheet.hides_errors:
            return None
        marks = (n is not None and self.numbers[n].convention == "." for n in self.columns.figures)
        return re.compile(";".join(_PLAIN if has_point else _WHOLE for has_point in marks))

    def _span(self, row: Row) -> tuple[int, int, bool] | None:
        """A row's first hour, the one after its last, and whether its date alone tells them."""
        name = tuple(row[1][n] for n in self.columns.who if n is not None)
        schedule = "" if self.columns.schedule is None else row[1][self.columns.schedule]
        if self.hours.is_daily:
            found = self.hours.whole_days(row)
        else:
            # A bidder with a row for each schedule has the repeated hour twice on each.
            start = self.hours(row, (name, schedule) if name in self._several else name)
            found = (start, self.hours.length(row, start)) if start else None
        if not found:
            self._refuse_if_an_offer(row)
            return None
        first = hour_number(found[0])
        if not (self.hours.is_daily or self.hours.is_on_a_change(found[0])):
            return first, first + found[1], True
        schedules = self._schedules.setdefault((name, first), set())
        if schedule in schedules and self.hours.is_daily:
            message = "this day has a row already, and the rows have no hours."
            raise self.table.error(row[0], f"{message} Add a column headed `Hour ending`.")
        schedules.add(schedule)
        if len(schedules) > 1:
            self._several.add(name)
        return first, first + found[1], False

    def _refuse_if_an_offer(self, row: Row) -> None:
        """A row that names a unit and has a curve is no note, whatever stands for its date."""
        unit, mw = self.columns.who[1], self.columns.figures[len(PARTS)]
        if unit is None or mw is None or any(cells.is_blank(row[1][n]) for n in (unit, mw)):
            return
        when, name = [cells.tidy(row[1][n]) for n in self.hours.columns], cells.tidy(row[1][unit])
        is_header = name in self.table.header[unit]
        is_explained = cells.kind_of(when[0]) in ("date", "number") or row[1][0].startswith("# ")
        is_total = any(map(is_statistic, when)) or re.fullmatch("(?i)(grand )?totals?", name)
        if not (is_header or is_explained or is_total):
            raise self.table.error(row[0], f"this offer of {name[:40]} has no date.")

    def _batches(self) -> Iterator[tuple[int, list[Record]]]:
        columns, leave = self.columns, self.table.account.leave
        figured = [n for n in (columns.slope, *columns.figures, *columns.unknown) if n is not None]
        when, what = itemgetter(*self.hours.columns), itemgetter(*figured)
        named = [n for n in (*columns.who, columns.schedule) if n is not None]
        who = itemgetter(*named) if named else len
        low, high, _ = self.scope
        spans: dict[object, tuple[int, int]] = {}
        opened: dict[object, _Open | None] = {}
        records: list[Record] = []
        covered: set[tuple[int, int]] = set()
        rows, count = self.table.rows(), _BATCH
        while count == _BATCH:
            count = 0
            for count, row in enumerate(islice(rows, _BATCH), 1):  # noqa: B007
                values = row[1]
                name = who(values)
                if (span := spans.get(when(values))) is None:
                    if not (found := self._span(row)):
                        continue
                    span = (
                        found[0] if low is None else max(found[0], low),
                        found[1] if high is None else min(found[1], high + 1),
                    )
                    covered.add(span)
                    if found[2]:
                        spans[when(values)] = span
                first, end = span
                if first >= end:
                    leave(row[0], "outside the days audited")
                    continue
                if (last := opened.get(name)) is None and name not in opened:
                    last = opened[name] = self._open(row)
                if last is None:
                    leave(row[0], "of another market")
                    continue
                figures = what(values)
                if last.cells == figures:
                    if first == last.end:
                        last.end = end
                        continue
                    if end == last.first:
                        last.first = first
                        continue
                if last.row:
                    records.append(last.record())
                if last.cells != figures or last.unread:
                    last.cells, (last.figures, last.unread) = figures, self._figures(row)
                last.first, last.end, last.row = first, end, row[0]
            yield count, records
            records = []
        yield 0, [last.record() for last in opened.values() if last]
        hours = {number for span in covered for number in range(*span)}
        self.table.account.cover(Hour.numbered(number).start for number in hours)
