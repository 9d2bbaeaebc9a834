"""What the workbook reader does not report: size, date system, errors and unsaved formulas."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from policylint import limits
from policylint.errors import PolicylintError

# The text of the cells that the reader gets wrong, by row and column from 0.
Faults = dict[int, dict[int, str]]

_PLACE = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')
_SUSPECT = re.compile(rb"""<(?:\w+:)?f[ >/]|t=["']e["']""")
_CHUNK = 1 << 20


class Parts:
    """Of an xlsx file. Other zipped workbooks are only measured, and may hide their errors."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        try:
            self.archive = zipfile.ZipFile(io.BytesIO(data))
            self._refuse_oversized()
            self.book = self._text("xl/workbook.xml")
            self.links = self._text("xl/_rels/workbook.xml.rels")
            content = self._text("content.xml")
        except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError):
            message = f"{name} is a damaged workbook. Download or save it again."
            raise PolicylintError(message) from None
        self.hides_errors = 'value-type="error"' in content if content else not self.book
        self.counts_from_1904 = bool(re.search(r"""date1904=["'](1|true)""", self.book))
        # A program that cannot calculate saves 0 for each formula, and asks Excel to do it.
        self._is_uncalculated = bool(re.search(r"""fullCalcOnLoad=["'](1|true)""", self.book))

    def _text(self, part: str) -> str:
        is_there = part in self.archive.namelist()
        return self.archive.read(part).decode(errors="replace") if is_there else ""

    def _chunks(self, part: str) -> Iterator[bytes]:
        with self.archive.open(part) as stream:
            tail = b""
            while chunk := stream.read(_CHUNK):
                yield tail + chunk
                tail = chunk[-200:]

    def _refuse_oversized(self) -> None:
        """The reader holds a sheet as a full rectangle, so one far-off cell is enough."""
        if sum(part.file_size for part in self.archive.infolist()) > limits.WORKBOOK_BYTES:
            message = f"unpacks to more than the limit of {limits.WORKBOOK_BYTES:,} bytes"
            raise PolicylintError(f"{self.name} {message}. Save the table as CSV.")
        for part in self.archive.namelist():
            width = height = 0
            for chunk in self._chunks(part) if "worksheets/" in part else ():
                if cells := _PLACE.findall(chunk):
                    letters = {column.decode() for column, _ in cells}
                    width = max(width, *map(_column_number, letters))
                    height = max(height, int(cells[-1][1]))
                if width * height > limits.WORKBOOK_CELLS:
                    raise PolicylintError(
                        f"{self.name} has a sheet over the limit of {limits.WORKBOOK_CELLS:,} "
                        "cells. Clear any far-off cells, or use CSV."
                    )

    def _part_of(self, sheet: str) -> str:
        tags = _attributes(self.book, "sheet")
        link = next(tag["id"] for tag in tags if tag["name"] == sheet)
        links = _attributes(self.links, "Relationship")
        target = next(tag["Target"] for tag in links if tag["Id"] == link)
        return target[1:] if target.startswith("/") else str(PurePosixPath("xl", target))

    def faults(self, sheet: str) -> Faults:
        from xml.etree.ElementTree import iterparse

        faults: Faults = {}
        if not self.book or not any(map(_SUSPECT.search, self._chunks(self._part_of(sheet)))):
            return faults
        row = 0
        with self.archive.open(self._part_of(sheet)) as stream:
            for _, element in iterparse(stream):
                if element.tag.rpartition("}")[2] != "row":
                    continue
                row, column = int(element.get("r") or row + 1), 0
                for cell in element:
                    column = _column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
                    inside = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
                    if fault := self._fault(cell.get("t", "n"), inside):
                        faults.setdefault(row - 1, {})[column - 1] = fault
                element.clear()
        return faults

    def _fault(self, kind: str, inside: dict[str, str]) -> str:
        value = inside.get("v")
        if kind == "e":
            return value or "#VALUE!"
        if "f" not in inside or "is" in inside:
            return ""
        # A formula whose result is empty text has been calculated.
        has_none = value is None or (not value and kind != "str")
        return (
            f"={inside['f'] or '…'}" if has_none or (self._is_uncalculated and value == "0") else ""
        )


def _attributes(xml: str, tag: str) -> Iterator[dict[str, str]]:
    for inside in re.findall(rf"""<(?:\w+:)?{tag}\s((?:[^<>"]|"[^"<]*")*)>""", xml):
        pairs = re.findall(r"""\b(\w+)=(["'])(.*?)\2""", inside)
        yield {key: html.unescape(value) for key, _, value in pairs}


def _column_number(letters: str) -> int:
    """A is 1."""
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(reversed(letters)))


class OldParts:
    """Of an xls file."""

    hides_errors = False

    def __init__(self, data: bytes) -> None:
        import xlrd

        self.book = xlrd.open_workbook(
            file_contents=data,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
        )
        self.counts_from_1904 = bool(self.book.datemode)

    def faults(self, sheet: str) -> Faults:
        from xlrd import XL_CELL_ERROR, error_text_from_code

        faults: Faults = {}
        cells = self.book.sheet_by_name(sheet)
        for row in range(cells.nrows):
            for column, kind in enumerate(cells.row_types(row)):
                if kind == XL_CELL_ERROR:
                    text = error_text_from_code.get(cells.cell_value(row, column), "#VALUE!")
                    faults.setdefault(row, {})[column] = text
        self.book.unload_sheet(sheet)
        return faults
