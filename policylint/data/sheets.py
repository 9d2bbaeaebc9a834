"""The rows of a CSV, TSV, xlsx or xls file, before anything is known of their meaning."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from policylint import files, limits
from policylint.data.cells import kind_of
from policylint.errors import PolicylintError

Row = tuple[int, list[str]]
SAMPLE_ROWS = 200
_DELIMITERS = "\t;|,"
_LINE = 200_000


class Sheet(NamedTuple):
    """`rows` starts anew at each call. A workbook has no delimiter."""

    name: str
    delimiter: str
    rows: Callable[[], Iterator[Row]]


def sheets_of(path: Path, limit: int) -> list[Sheet]:
    """What a file holds is told by its content, not by its name."""
    with files.opened(path, limit) as stream:
        head = stream.read(1 << 18)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook(path)
    if kind := files.document_kind(head):
        raise PolicylintError(f"{path} is {kind}, not a table. Use CSV, TSV, xlsx or xls.")
    encoding = files.encoding_of(head)
    text = head.decode(encoding, "replace").lstrip("\ufeff")
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text, re.IGNORECASE):
        raise PolicylintError(f"{path} is a web page or XML, not a table. Save it as CSV or xlsx.")
    if limit <= limits.TABLE_BYTES and _line_count(path, limit) > limits.TABLE_ROWS:
        raise PolicylintError(f"{path} has more than the limit of {limits.TABLE_ROWS:,} rows.")
    delimiter = _delimiter(text)
    return [Sheet("", delimiter, partial(_text_rows, path, limit, encoding, delimiter))]


def _line_count(path: Path, limit: int) -> int:
    """Counting is quick, so a table that is too long is refused before it is read."""
    with files.opened(path, limit) as stream:
        chunks = iter(partial(stream.read, 1 << 22), b"")
        return sum(max(chunk.count(b"\n"), chunk.count(b"\r")) for chunk in chunks)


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

    return max((d for d in _DELIMITERS if d in text), key=score, default=",")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """A long file can look like UTF-8 until its first accented letter."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("policylint.windows", _as_windows)


def _text_rows(path: Path, limit: int, encoding: str, delimiter: str) -> Iterator[Row]:
    with files.opened(path, limit) as stream:
        text = io.TextIOWrapper(stream, encoding, "policylint.windows", newline="")
        first = text.readline(_LINE).lstrip("\ufeff")
        lines = chain([first], iter(partial(text.readline, _LINE), ""))
        reader = csv.reader(
            _short(lines, path), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        number = 0
        try:
            for number, row in enumerate(reader, 1):
                yield number, row
        except csv.Error:
            message = "a quote is never closed, or has text after it"
            raise PolicylintError(f"{path}, row {number + 1}: {message}.") from None


def _short(lines: Iterator[str], path: Path) -> Iterator[str]:
    for line in lines:
        if len(line) >= _LINE:
            raise PolicylintError(f"{path} has a line over the limit of {_LINE:,} characters.")
        yield line


def _workbook(path: Path) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    from policylint.data.workbook_size import refuse_oversized

    data = files.read_bytes(path, limits.TABLE_BYTES)
    refuse_oversized(path, data)

    def attempt(read: Callable[[], Any]) -> Any:
        try:
            return read()
        except (KeyboardInterrupt, MemoryError):
            raise
        except BaseException:  # The reader's panics are not Exceptions.
            kind = files.document_kind(data)
            message = f"{path} cannot be read as a workbook. It looks like {kind}"
            raise PolicylintError(f"{message}, perhaps damaged or with a password.") from None

    book = attempt(lambda: CalamineWorkbook.from_filelike(io.BytesIO(data)))
    loaded: dict[str, Any] = {}

    def rows(name: str) -> Iterator[Row]:
        if name not in loaded:
            loaded[name] = attempt(lambda: book.get_sheet_by_name(name))
        if loaded[name].start is not None:
            margin = [""] * loaded[name].start[1]
            cells = loaded[name].iter_rows()
            number = 0
            while (row := attempt(partial(next, cells, None))) is not None:
                number += 1
                yield number, margin + [_as_text(cell) for cell in row]

    return [
        Sheet(sheet.name, "", partial(rows, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        # The 15 digits that Excel keeps, in a form that no decimal comma can be mistaken for.
        return f"{cell:.15g}" + ("0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", f"{cell:.15g}") else "")
    if isinstance(cell, datetime):
        return f"{cell + timedelta(milliseconds=500):%Y-%m-%d %H:%M:%S}"
    return f"{cell:%H:%M:%S}" if isinstance(cell, time) else str(cell)
