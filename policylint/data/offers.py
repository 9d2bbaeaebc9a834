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
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from policylint import limits
from policylint.data import cells
from policylint.data.columns import Numbers
from policylint.data.periods import Hours
from policylint.data.sheets import Row
from policylint.data.tables import Table, key_of, open_table
from policylint.errors import PolicylintError
from policylint.quantities.clock import MARKETS, Hour, Market, hour_number, hours_of
from policylint.words import listed

PARTS = {
    "no_load": "noload",
    "start_hot": "hot.*start|start.*hot",
    "start_intermediate": "(inter(?!val)|warm).*start|start.*(inter(?!val)|warm)",
    "start_cold": "cold.*start|start.*cold",
}
# Bidder, first hour, hours, row, figures and schedule.
Record = tuple[int, int, int, int, str, str]
_BATCH = 20_000
_MARKET_NAMES = {key_of(market): market for market in MARKETS}


class Bidder(NamedTuple):
    """Who a row is for, as the table names them. Each part is empty if it has no such column."""

    policy: str
    unit: str
    market: str


class Submitted(NamedTuple):
    """One offer over consecutive hours. None is a cell left empty.

    `schedule` is the fuel or the schedule's number, if the row names one.
    """

    first: int
    hours: int
    row: int
    slope: bool | None
    parts: dict[str, Decimal]
    curve: list[tuple[Decimal | None, Decimal | None]]
    schedule: str = ""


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


class OfferStore:
    def __init__(self, database: Path) -> None:
        self.database = database
        self.bidders: list[Bidder] = []
        self.warnings: list[str] = []
        self.hours = range(0)

    @property
    def days(self) -> tuple[date, date]:
        return Hour.numbered(self.hours[0]).day, Hour.numbered(self.hours[-1]).day

    def fill(self, path: Path, layout: Spelling, scope: Scope) -> Iterator[int]:
        """Yields now and then how many more rows have been read."""
        table = open_table(path, layout.sheet, _has_offers, limits.OFFERS_BYTES)
        reader = _Reader(table, layout, scope)
        if absent := [part for part, column in reader.parts.items() if column is None]:
            self.warnings.append(f"{table.name} has no column for {', '.join(absent)}.")
        try:
            with closing(sqlite3.connect(self.database)) as connection:
                connection.executescript(
                    "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; "
                    "CREATE TABLE offers (bidder, first, hours, row, figures, schedule)"
                )
                for rows, records in reader.batches():
                    connection.executemany("INSERT INTO offers VALUES (?, ?, ?, ?, ?, ?)", records)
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
            "SELECT first, hours, row, figures, schedule FROM offers WHERE bidder = ? "
            "ORDER BY first, row"
        )
        with closing(sqlite3.connect(self.database)) as connection:
            records = connection.execute(query, [self.bidders.index(bidder)])
            for first, hours, row, text, schedule in records:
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
                    first, hours, row, cells.YES_OR_NO.get(slope), parts, curve, schedule
                )


def _has_offers(table: Table) -> bool:
    return table.find("mw1") is not None


class _Open:
    """A bidder's newest record, which the next row may extend at either end."""

    __slots__ = ("bidder", "cells", "end", "figures", "first", "row", "schedule")

    def __init__(
        self, bidder: int, hour: int, row: int, cells: object, figures: str, schedule: str
    ) -> None:
        self.schedule = schedule
        self.bidder, self.row, self.cells, self.figures = bidder, row, cells, figures
        self.first, self.end = hour, hour + 1

    def record(self) -> Record:
        return self.bidder, self.first, self.end - self.first, self.row, self.figures, self.schedule


class _Reader:
    def __init__(self, table: Table, layout: Spelling, scope: Scope) -> None:
        self.table, self.scope = table, scope
        self.hours = Hours(table, date_format=layout.date_format)
        self.who = [table.find(*n) for n in (["policy"], ["unit", "unit_code"], ["market"])]
        self.schedule = table.find("fuel", "schedule")
        self.slope = table.find("slope", "bid_slope_flag", "use_offer_slope")
        self.parts = {part: self._part(words) for part, words in PARTS.items()}
        columns = [*self.parts.values(), *self._points()]
        self.numbers = [None if n is None else Numbers(table, n, layout.decimal) for n in columns]
        self.figure_columns = [n for n in (self.slope, *columns) if n is not None]
        self.bidders: dict[Bidder, int] = {}

    def _part(self, words: str) -> int | None:
        """A column that looks like a part of the offer is never left unread."""
        headings = [re.sub("[^a-z]", "", heading.lower()) for heading in self.table.header]
        found = [n for n, h in enumerate(headings) if re.search(words, h) and "time" not in h]
        if len(found) > 1:
            names = listed(f"`{self.table.title(n)}`" for n in found)
            raise PolicylintError(f"{self.table.name}: {names} are one part of an offer. Keep one.")
        return found[0] if found else None

    def _points(self) -> list[int | None]:
        table = self.table
        named = (
            re.match(r"(?:mw|price|bid)([0-9]{1,3})(?![0-9])", key_of(h)) for h in table.header
        )
        columns: list[int | None] = []
        for number in sorted({int(match[1]) for match in named if match}) or [1]:
            columns += table.find(f"mw{number}"), table.find(f"price{number}", f"bid{number}")
            if None in columns:
                raise PolicylintError(
                    f"{table.name} needs both a column mw{number} and a column price{number} or "
                    f"bid{number}. Use the layout of `policylint replay`, or PJM's."
                )
        return columns

    def _bidder(self, row: Row) -> int | None:
        policy, unit, market = ("" if n is None else cells.tidy(row[1][n]) for n in self.who)
        name = key_of(market).replace("-", "")
        if name and name not in _MARKET_NAMES:
            raise self.table.error(row[0], f"`{market[:40]}` is not one of {', '.join(MARKETS)}.")
        bidder = Bidder(policy, unit, _MARKET_NAMES.get(name, ""))
        if bidder.market and self.scope.market not in (None, bidder.market):
            return None
        return self.bidders.setdefault(bidder, len(self.bidders))

    def _figures(self, row: Row) -> str:
        slope = None if self.slope is None else self.table.flag(row, self.slope)
        values = [read(row) if read else None for read in self.numbers]
        return ";".join([str(slope).lower(), *["" if v is None else str(v) for v in values]])

    def batches(self) -> Iterator[tuple[int, list[Record]]]:
        when, what = itemgetter(*self.hours.columns), itemgetter(*self.figure_columns)
        named = [n for n in self.who if n is not None]
        who = itemgetter(*named) if named else len
        low, high, _ = self.scope
        hours: dict[object, int] = {}
        bidders: dict[object, int | None] = {}
        opened: dict[tuple[int, str], _Open] = {}
        # Bidders with a row for each schedule, each of which then has the repeated hour twice.
        several: set[object] = set()
        newest: dict[object, tuple[int, str]] = {}
        records: list[Record] = []
        count = 0
        for count, row in enumerate(self.table.rows(), 1):
            if not count % _BATCH:
                yield _BATCH, records
                records = []
            values = row[1]
            name, hour = who(values), hours.get(when(values))
            schedule = "" if self.schedule is None else values[self.schedule]
            if hour is None:
                if (
                    start := self.hours(row, (name, schedule) if name in several else name)
                ) is None:
                    continue
                hour = hour_number(start)
                if not self.hours.is_repeated(start):
                    hours[when(values)] = hour
            if (low is not None and hour < low) or (high is not None and hour > high):
                continue
            if newest.get(name, (None,))[0] == hour and newest[name][1] != schedule:
                several.add(name)
            newest[name] = hour, schedule
            if name not in bidders:
                bidders[name] = self._bidder(row)
            if (bidder := bidders[name]) is None:
                continue
            last, figures = opened.get((bidder, schedule)), what(values)
            if last and last.cells == figures and hour in (last.end, last.first - 1):
                last.first, last.end = (
                    (last.first, hour + 1) if hour == last.end else (hour, last.end)
                )
            else:
                if last:
                    records.append(last.record())
                opened[bidder, schedule] = _Open(
                    bidder, hour, row[0], figures, self._figures(row), cells.tidy(schedule)
                )
        yield count % _BATCH, records + [last.record() for last in opened.values()]
