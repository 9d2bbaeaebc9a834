"""The sheets of an Excel workbook, with each cell as the text that a CSV file would have."""

import io
import re
from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from functools import cache, partial
from itertools import chain, repeat
from typing import Any, TypeVar

from python_calamine import CalamineWorkbook, SheetTypeEnum

from policylint import files
from policylint.data.sheets import Row, Sheet
from policylint.data.workbook_parts import Faults, OldParts, Parts
from policylint.errors import PolicylintError

T = TypeVar("T")


def workbook_sheets(name: str, data: bytes) -> list[Sheet]:
    def attempt(read: Callable[[], T]) -> T:
        try:
            return read()
        except (KeyboardInterrupt, MemoryError, PolicylintError):
            raise
        except BaseException:  # The reader's panics are not Exceptions.
            kind = files.document_kind(data)
            message = f"{name} cannot be read as a workbook. It looks like {kind}"
            raise PolicylintError(f"{message}, perhaps damaged or with a password.") from None

    parts = Parts(name, data) if data.startswith(b"PK") else attempt(lambda: OldParts(data))
    book = attempt(lambda: CalamineWorkbook.from_filelike(io.BytesIO(data)))

    @cache
    def loaded(sheet: str) -> tuple[Any, Faults]:
        return attempt(lambda: (book.get_sheet_by_name(sheet), parts.faults(sheet)))

    def rows(sheet: str) -> Iterator[Row]:
        cells, faults = loaded(sheet)
        if cells.start is None:
            return
        margin, found = [""] * cells.start[1], cells.iter_rows()
        values = iter(lambda: attempt(partial(next, found, None)), None)
        texts = (margin + [_as_text(cell) for cell in row] for row in values)
        # Formulas with no value can lie below the last cell that the reader sees.
        below = max(faults, default=0) - cells.end[0]
        merged = _Merged(cells.merged_cell_ranges or [])
        for index, row in enumerate(chain(texts, map(list, repeat(margin, below)))):
            for column, text in faults.get(index, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = text
            merged.fill(index, row)
            yield index + 1, row

    sheets = [
        Sheet(own.name, "a workbook", "", partial(rows, own.name), hides_errors=parts.hides_errors)
        for own in book.sheets_metadata
        if own.typ == SheetTypeEnum.WorkSheet
    ]
    if parts.counts_from_1904:
        form = "a workbook that counts dates from 1904"
        return [sheet._replace(form=form, epoch=datetime(1904, 1, 1)) for sheet in sheets]
    return sheets


class _Merged:
    """A merged cell holds for all its rows, and a merged number for all its columns too."""

    def __init__(self, ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
        self.starting: dict[int, list[tuple[int, int, int]]] = {}
        for (top, left), (bottom, right) in ranges:
            self.starting.setdefault(top, []).append((bottom, left, right))
        self.open: dict[int, tuple[int, str]] = {}

    def fill(self, index: int, row: list[str]) -> None:
        for bottom, left, right in self.starting.get(index, ()):
            if left < len(row):
                is_figure = re.fullmatch(r"-?[0-9.]+|[#=].*", row[left])
                for column in range(left, min(right if is_figure else left, len(row) - 1) + 1):
                    self.open[column] = bottom, row[left]
        for column, (bottom, text) in list(self.open.items()):
            if index > bottom:
                del self.open[column]
            elif column < len(row):
                row[column] = text


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        # The 15 digits that Excel keeps, in a form that no decimal comma can be mistaken for.
        return f"{cell:.15g}" + ("0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", f"{cell:.15g}") else "")
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(cell, time):
        return _as_text(datetime.combine(datetime(2000, 1, 1), cell))[11:]
    if isinstance(cell, datetime):
        return f"{cell + timedelta(milliseconds=500):%Y-%m-%d %H:%M:%S}"
    # Excel keeps the time 24:00 as its first day.
    return "24:00" if str(cell) == "1900-01-01" else str(cell)
