"""Rows that are for several hours: `HE 8-23` in one cell, or a first and a last in two."""

import re
from functools import cached_property
from itertools import pairwise
from typing import Literal

from policylint.data import cells
from policylint.data.headings import Edge, Heading
from policylint.data.hour_cells import WrittenHour, hour_in, range_in
from policylint.data.sheets import Row
from policylint.data.tables import Table

# `8-10` is three hours ending (`end`), three hours beginning (`start`), or 8:00 to 10:00 (`clock`).
Counting = Edge | Literal["clock"]
Ends = tuple[WrittenHour, WrittenHour]

_OFFSETS = range(4, 9)  # The hours by which the country's zones are behind UTC.


def _edge_of(heading: Heading) -> Edge:
    """Of the hours that a column numbers. `End hour` says nothing of that."""
    words = " ".join(heading.words)
    if re.search(r"\b(he|(hour|hr)s? ending)\b", words):
        return "end"
    return "start" if re.search(r"\b(hb|(hour|hr)s? beginning)\b", words) else ""


def _counting_of(first: Edge, last: Edge) -> Counting:
    if (first, last) == ("start", "end"):
        return "clock"
    return "end" if first == "end" else "start" if last == "start" else ""


class Ranges:
    """`last` is the column of each row's last hour, if `first` does not have both."""

    def __init__(self, table: Table, first: int, last: int | None, given: Edge) -> None:
        self.table, self._first, self._last, self._given = table, first, last, given
        headings = (table.headings[n] for n in (first, first if last is None else last))
        self._headed = _counting_of(*map(_edge_of, headings))
        # In a column of times such as `01:00-05:00`, the second part may be the offset from UTC.
        found = list(filter(None, map(range_in, table.texts(first))))
        self._has_offsets = all(end.is_time and end.hour in _OFFSETS for _, end in found) and (
            len({start for start, _ in found}) > len({end for _, end in found})
        )

    def _ends(self, row: Row) -> Ends | None:
        if self._last is None:
            return None if self._has_offsets else range_in(row[1][self._first])
        first, last = hour_in(row[1][self._first]), hour_in(row[1][self._last])
        return (first, last) if first and last and first.is_time == last.is_time else None

    def _written(self, row: Row) -> str:
        columns = [n for n in (self._first, self._last) if n is not None]
        text = "-".join(cells.tidy(row[1][n])[:40] for n in columns)
        return f"`{text}` in {self.table.titled(columns)}"

    def edge(self) -> Edge:
        """Which end of its hour a single hour names, if the first rows' ranges show that."""
        found = [(row, ends) for row in self.table.sample if (ends := self._ends(row))]
        if numbered := [row for row, (first, _) in found if not first.is_time]:
            return "end" if self._counting(numbered[0]) == "end" else "start"
        singles = (hour_in(row[1][self._first]) for row in self.table.sample if not self._ends(row))
        return "start" if found and not any(singles) else ""

    def __call__(self, row: Row) -> tuple[int, int] | None:
        """Its start and end, in hours on the clock from midnight. None if it has a single hour."""
        if not (ends := self._ends(row)):
            has_last = self._last is not None and not cells.is_blank(row[1][self._last])
            if has_last and hour_in(row[1][self._first]):
                raise self.table.error(row[0], f"{self._written(row)} is not a range of hours.")
            return None
        first, last = ends
        if first.is_time:
            return self._between_times(row, first, last)
        counting = self._counting(row)
        if counting == "clock" and (last.hour - first.hour) % 24 == 1:
            return None
        start = first.hour - 1 if counting == "end" else first.hour
        end = last.hour + 1 if counting == "start" else last.hour
        if not 0 <= start < end <= 24:
            raise self.table.error(
                row[0],
                f"{self._written(row)} is not a range within one day's 24 hours. Give each part "
                "of it a row.",
            )
        return start, end

    def _between_times(
        self, row: Row, first: WrittenHour, last: WrittenHour
    ) -> tuple[int, int] | None:
        if first.minute or last.minute not in (0, 59):
            message = f"{self._written(row)} does not end a whole hour. Give each hour a row."
            raise self.table.error(row[0], message)
        end = last.hour + 1 if last.minute else last.hour
        if (hours := (end - first.hour) % 24 or 24) == 1:
            return None
        if first.edge or self._headed in ("start", "end"):
            raise self.table.error(
                row[0],
                f"{self._written(row)} may name hours, or the times between which they lie. "
                "Write hours as in `HE 8-23`, or times under the heading `Time`.",
            )
        return first.hour, first.hour + hours

    def _counting(self, row: Row) -> Counting:
        if len(self._countings) == 1:
            return self._countings[0]
        message = (
            f"{self._written(row)} may be hours ending, hours beginning, or times on the clock, "
            "which are written as in `07:00-23:00`."
        )
        raise self.table.ambiguity(row[0], message, "stamped", "end", "start")

    @cached_property
    def _countings(self) -> list[Counting]:
        """The one that the table or the user states, or else all that fit the column's numbers."""
        written: list[Ends] = []
        for row in self.table.evidence():
            if ends := self._ends(row):
                written.append(ends)
            elif hour := hour_in(row[1][self._first]):
                written.append((hour, hour))
        ranges = [(first.hour, last.hour) for first, last in written]
        numbers = {number for ends in ranges for number in ends}
        steps = {then[0] - now[1] for now, then in pairwise(ranges) if now[0] < then[0]}
        widths = {(last - first) % 24 for first, last in ranges}
        if widths == {1} and 0 in steps:
            return ["clock"]
        marks = (_counting_of(first.edge, last.edge or first.edge) for first, last in written)
        if stated := next(filter(None, marks), self._given or self._headed):
            return [stated]
        if 0 in steps or numbers >= {0, 24}:
            return [] if 1 in steps else ["clock"]
        has_singles = any(first == last for first, last in ranges)
        is_numbered = 1 in steps or has_singles or numbers >= {1, 24} or numbers >= {0, 23}
        fits: dict[Counting, bool] = {
            "end": 0 not in numbers,
            "start": 24 not in numbers,
            "clock": not is_numbered,
        }
        return [counting for counting, does_fit in fits.items() if does_fit]
