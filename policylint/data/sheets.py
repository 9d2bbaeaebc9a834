"""The rows of a sheet or a text file, before anything is known of their meaning."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from datetime import datetime
from functools import partial
from itertools import chain, count, islice
from typing import IO, NamedTuple

from policylint import limits
from policylint.data.cells import kind_of
from policylint.errors import PolicylintError

Row = tuple[int, list[str]]
Opener = Callable[[], AbstractContextManager[IO[bytes]]]
SAMPLE_ROWS = 200
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_LINE = 200_000
_CHUNK = 1 << 16


class Sheet(NamedTuple):
    """`rows` starts anew at each call. A workbook has no delimiter.

    `epoch` is day 0 of a date that has lost its format. In a sheet that `hides_errors`, an error
    cell comes as a blank. In one that `is_transposed`, a row's number is that of a column.
    """

    name: str
    form: str
    delimiter: str
    rows: Callable[[], Iterator[Row]]
    epoch: datetime = datetime(1899, 12, 30)
    hides_errors: bool = False
    warning: str = ""
    is_transposed: bool = False


def letters_of(index: int) -> str:
    """A column's name in a spreadsheet. The first, 0, is A."""
    return (letters_of(index // 26 - 1) if index > 25 else "") + chr(65 + index % 26)


def place_of(row: int, is_transposed: bool) -> str:
    return f"column {letters_of(row - 1)}" if is_transposed else f"row {row}"


def text_sheet(name: str, opener: Opener, encoding: str, head: str) -> Sheet:
    delimiter = _delimiter(head)
    form = f"{encoding} text, separated by {_DELIMITERS.get(delimiter, delimiter)}"
    return Sheet("", form, delimiter, partial(_text_rows, name, opener, encoding, delimiter))


def _delimiter(text: str) -> str:
    """The one that leaves the most dates and numbers."""
    if declared := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return declared[1] if declared[1] not in '"\r\n' else ","

    def score(delimiter: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            lines = io.StringIO(text, newline="")
            rows.extend(islice(csv.reader(lines, delimiter=delimiter), SAMPLE_ROWS))
        split = [row[: limits.TABLE_COLUMNS] for row in rows if len(row) > 1]
        return sum(kind_of(cell) in ("date", "number") for row in split for cell in row), len(split)

    present = [delimiter for delimiter in _DELIMITERS if delimiter in text] or [","]
    return present[0] if len(present) == 1 else max(present, key=score)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """A long file can look like UTF-8 until its first accented letter."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("policylint.windows", _as_windows)


def _text_rows(name: str, opener: Opener, encoding: str, delimiter: str) -> Iterator[Row]:
    with opener() as stream:
        text = io.TextIOWrapper(stream, encoding, "policylint.windows", newline="")
        lines = chain.from_iterable(_whole_lines(text, name))
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        numbers = count(1)
        try:
            yield from zip(numbers, reader, strict=False)
        except csv.Error:
            message = "a quote is never closed, or has text after it"
            raise PolicylintError(f"{name}, row {next(numbers) - 1}: {message}.") from None


def _whole_lines(text: IO[str], name: str) -> Iterator[IO[str]]:
    """Many at a time, so that no Python runs for each, and an endless line is still refused."""
    chunk = text.read(_CHUNK).lstrip("\ufeff")
    while chunk:
        begun = len(chunk) - 1 - max(chunk.rfind("\n"), chunk.rfind("\r"))
        rest = text.readline(_LINE)
        if begun + len(rest) >= _LINE:
            raise PolicylintError(f"{name} has a line over the limit of {_LINE:,} characters.")
        yield io.StringIO(chunk + rest, newline="")
        chunk = text.read(_CHUNK)
