"""Refusing a workbook that is small on disk but would fill the memory when it is opened."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from policylint import limits
from policylint.errors import PolicylintError

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')


def refuse_oversized(path: Path, data: bytes) -> None:
    """The reader holds a sheet as a full rectangle, so one far-off cell is enough."""
    if not data.startswith(b"PK"):
        return
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
                message = f"unpacks to more than the limit of {limits.WORKBOOK_BYTES:,} bytes"
                raise PolicylintError(f"{path} {message}. Save the table as CSV.")
            for name in archive.namelist():
                if "worksheets/" in name and _area(archive, name) > limits.WORKBOOK_CELLS:
                    message = f"has a sheet over the limit of {limits.WORKBOOK_CELLS:,} cells"
                    raise PolicylintError(f"{path} {message}. Clear any far-off cells, or use CSV.")
    except (zipfile.BadZipFile, zlib.error, RuntimeError, ValueError, EOFError):
        raise PolicylintError(f"{path} is a damaged workbook. Download or save it again.") from None


def _area(archive: zipfile.ZipFile, name: str) -> int:
    width = height = 0
    with archive.open(name) as part:
        tail = b""
        while (chunk := part.read(1 << 20)) and width * height <= limits.WORKBOOK_CELLS:
            if cells := _CELL.findall(tail + chunk):
                letters = {column.decode() for column, _ in cells}
                width = max(width, *map(_column_number, letters))
                height = max(height, int(cells[-1][1]))
            tail = chunk[-200:]
    return width * height


def _column_number(letters: str) -> int:
    """A is 1."""
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(reversed(letters)))
