"""Finding a table's header, which may lie under titles and take several rows."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise, zip_longest
from typing import NamedTuple

from policylint.data import cells, headings
from policylint.data.cells import Kind
from policylint.data.sheets import Row

_MOST_ROWS = 4
_TITLE_CELLS = 2  # A label and its value.
_HOURS = tuple([str(hour) for hour in range(first, first + 23)] for first in (0, 1))


class Header(NamedTuple):
    """`rows` and `body` are places in the sample. `parts` has each column's words, a row each.

    A table has no header if it has `dates_across`, the columns of the dates along its first row.
    """

    rows: range
    body: int
    parts: list[list[str]]
    dates_across: Sequence[int] = ()


def find_header(sample: list[Row], kinds: list[list[Kind]]) -> Header:
    has_data = [
        ("date" in own or "number" in own) and not _counts_hours(row)
        for own, (_, row) in zip(kinds, sample, strict=True)
    ]
    if not any(has_data):
        return _alone([list(map(_text, row)) for _, row in sample])
    start = _past_titles(kinds, has_data)
    body = start + _first_of_data(kinds[start:], has_data[start:])
    # A first row of nothing but errors is data all the same.
    while body > 1 and sum(kind in ("error", "formula") for kind in kinds[body - 1]) > 1:
        body -= 1
    texts = [list(map(_text, row)) for _, row in sample[:body]]
    columns = list(zip_longest(*(row for _, row in sample[body:]), fillvalue=""))
    filled = {n for n, column in enumerate(columns) if any(map(_text, column))}
    top = body
    while top and body - top < _MOST_ROWS and not has_data[top - 1]:
        top -= 1

    def size(position: int) -> int:
        return sum(bool(text) for n, text in enumerate(texts[position]) if n in filled)

    # The fullest of the rows just above the data has the names. Any below it has their units.
    names = max(range(top, body), key=lambda position: (size(position), position), default=body)
    across = _dates_across(kinds[body:])
    if across or names == body or sum(map(bool, texts[names])) < 2:
        return Header(range(0), body, [[] for _ in columns], across)
    while names > top and _needs(texts[names - 1], texts[names:body], filled):
        names -= 1
    return Header(range(names, body), body, _stacked(texts[names:body]))


def _text(cell: str) -> str:
    text = " ".join(cells.tidy(cell).split())
    return "" if text == "-" or text.startswith("Unnamed: ") else text


def _counts_hours(row: list[str]) -> bool:
    """Whether it is a header such as `Date, 1, 2, ... 24`."""
    if len(row) < len(_HOURS[0]):
        return False
    texts = list(map(_text, row))
    numbers = [str(int(text)) for text in texts if text.isdecimal() and len(text) < 3]
    is_dated = any(cells.dates_in(text) for text in texts[:3])
    return list(dict.fromkeys(numbers))[:23] in _HOURS and not is_dated


def _dates_across(kinds: list[list[Kind]]) -> list[int]:
    """The columns that have a date in the first row and figures below it, with names beside."""
    top, *rest = kinds
    dated = [n for n, kind in enumerate(top) if kind == "date"]
    if len(dated) < 2 or "number" in top or any("date" in row[: dated[0]] for row in rest):
        return []
    below = Counter(row[n] for row in rest for n in dated if n < len(row))
    return dated if below["number"] >= max(below["date"], 1) else []


def _alone(texts: list[list[str]]) -> Header:
    """A header with no rows below it. Anything more is data that could not be read."""
    sizes = [sum(map(bool, row)) for row in texts]
    if not texts or sizes[-1] <= max(sizes[:-1], default=1):
        return Header(range(0), len(texts), [])
    if any(text.lower() in cells.YES_OR_NO for text in texts[-1]):
        return Header(range(0), len(texts), [])
    return Header(range(len(texts) - 1, len(texts)), len(texts), _stacked(texts[-1:]))


def _past_titles(kinds: list[list[Kind]], has_data: list[bool]) -> int:
    """Where to look for the data, past any such title as `Downloaded, 2025-04-01`.

    A title has a label before each value, and lies above a header that names a whole row of data.
    """
    header = width = 0
    for position, row in enumerate(kinds):
        filled = [kind for kind in row if kind != "blank"]
        if not has_data[position]:
            if len(filled) > min(width, _TITLE_CELLS):
                header, width = position, max(width, len(filled))
        elif any(a != "text" and b in ("date", "number") for a, b in pairwise(["", *filled])):
            return header if width >= len(filled) > 1 else 0
        elif min(width, len(filled)) > _TITLE_CELLS:
            return header  # Under such a header, this is data although it has labels.
    return 0


def _first_of_data(kinds: list[list[Kind]], has_data: list[bool]) -> int:
    counts = Counter(chain.from_iterable(map(enumerate, kinds)))
    typical = [key for key, count in counts.items() if count * 2 >= sum(has_data)]
    marks = [key for key in typical if key[1] == "date"][:1]
    marks = marks or [key for key in typical if key[1] == "number"][:1]
    fitting = (
        position
        for position, row in enumerate(kinds)
        if has_data[position]
        and len(row) - row.count("blank") > 1
        and all(row[n : n + 1] == [kind] for n, kind in marks)
    )
    body = next(fitting, has_data.index(True))
    while body and has_data[body - 1]:
        body -= 1
    return body


def _needs(above: list[str], rows: list[list[str]], filled: set[int]) -> bool:
    """Whether the row above is part of the header, and not a title."""
    if not any(above[1:]):
        return False
    names = [" ".join(parts) for parts in _stacked(rows)]
    named = [name for name in names if name]
    is_bare = any(
        text and n in filled and not "".join(names[n : n + 1]) for n, text in enumerate(above)
    )
    are_units = sum(map(_is_unit, named)) * 2 >= len(named) and sum(map(bool, above)) >= len(named)
    return len(set(named)) < len(named) or is_bare or are_units


def _is_unit(text: str) -> bool:
    heading = headings.parse(text)
    return bool(heading.unit or heading.foreign) and (
        not headings.without_unit(text) or " " not in text
    )


def _stacked(rows: list[list[str]]) -> list[list[str]]:
    """A name that was merged over several columns stands only in the first, so it is carried on."""
    width = max(map(len, rows))
    grid = [row + [""] * (width - len(row)) for row in rows]
    for level, row in enumerate(grid[:-1]):
        for n in range(1, width):
            is_spanned = any(below[n - 1] and below[n] for below in grid[level + 1 :])
            if not row[n] and is_spanned and all(up[n] == up[n - 1] for up in grid[:level]):
                row[n] = row[n - 1]
    return [list(dict.fromkeys(row[n] for row in grid if row[n])) for n in range(width)]
