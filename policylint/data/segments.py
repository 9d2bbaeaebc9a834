"""Offers with a row for each segment, read as if each offer had one row."""

import re
from collections.abc import Iterator, Sequence

from policylint import limits
from policylint.data import cells
from policylint.data.offer_columns import SegmentColumns
from policylint.data.sheets import Row
from policylint.data.tables import Table


def _number_in(cell: str) -> int | None:
    match = re.fullmatch(r"(?i)[a-z ]*#?([0-9]{1,3})([.,]0+)?", cells.tidy(cell))
    return int(match[1]) if match else None


class Segments:
    """`table` has a row for each offer, which is numbered as the row of its first segment.

    The reader sets `alike` to those of its columns on which an offer's rows must agree.
    """

    def __init__(self, source: Table, columns: SegmentColumns) -> None:
        self._source, self._columns = source, columns
        self._rest = [n for n in range(len(source.header)) if n not in columns]
        self.alike: Sequence[int] = ()
        written = {row[columns.number] for _, row in source.scan()}
        numbers = {number for number in map(_number_in, written) if number is not None}
        self._first = 0 if 0 in numbers else 1
        self._most = min(len(numbers), limits.OFFER_POINTS)
        named = [(source.letters[n], source.header[n]) for n in self._rest]
        named += [
            (f"{source.letters[n]}:{source.letters[n]}", f"{source.header[n]} {self._first + k}")
            for k in range(self._most)
            for n in (columns.mw, columns.price)
        ]
        note = "There is a row for each segment, so an offer's rows count as one."
        self.table = source.reshaped(named, self._offers, note)

    def _offers(self, rows: Iterator[Row]) -> Iterator[Row]:
        source, offer = self._source, list[Row]()
        for row in rows:
            number = _number_in(row[1][self._columns.number])
            if number == self._first + len(offer):
                if len(offer) == self._most:
                    raise source.error(row[0], f"an offer has at most {self._most} segments.")
                offer.append(row)
                continue
            if offer:
                yield self._joined(offer)
            if number == self._first:
                offer = [row]
            elif source.leaves_note(row):
                offer = []
                yield self._joined([row])  # The reader keeps the account of it.
            elif number is None:
                title = source.title(self._columns.number)
                raise source.error(row[0], f"`{title}` does not have a segment's number.")
            else:
                raise source.error(
                    row[0],
                    f"segment {number} does not follow segment {number - 1}. Sort the rows by "
                    "unit, date, hour and segment.",
                )
        if offer:
            yield self._joined(offer)

    def _joined(self, offer: list[Row]) -> Row:
        """What is not a point may be typed on each of the rows, or on only one."""
        values = []
        for place, column in enumerate(self._rest):
            filled = [(n, text) for n, row in offer if (text := cells.tidy(row[column]))]
            values.append(filled[0][1] if filled else "")
            for number, text in filled if place in self.alike else ():
                if text != values[-1]:
                    raise self._source.error(
                        number,
                        f"`{self._source.title(column)}` is `{text[:40]}` here, but "
                        f"`{values[-1][:40]}` for an earlier segment. An offer's rows stand "
                        "together, and agree on all but their points.",
                    )
        points = [row[n] for _, row in offer for n in (self._columns.mw, self._columns.price)]
        return offer[0][0], values + points
