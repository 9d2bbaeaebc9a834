"""Opening a file as a table: which of its sheets is meant."""

import re
from collections.abc import Callable
from pathlib import Path

from policylint import limits
from policylint.data.across import upright
from policylint.data.formats import sheets_of
from policylint.data.tables import AmbiguityError, Table, key_of
from policylint.errors import PolicylintError
from policylint.words import listed, suggestion

_FRONT_MATTER = r"(?i)(contents?|notes?|read ?me|about|info|cover|metadata|licen[cs]e)(\.txt)?"


def open_table(
    path: Path,
    sheet: str | None = None,
    fits: Callable[[Table], object] = bool,
    limit: int = limits.TABLE_BYTES,
    may_be_empty: bool = False,
) -> Table:
    """In a workbook or archive, the named sheet, or else the only one that has data and `fits`."""
    sheets = sheets_of(path, limit)
    names = [own.name for own in sheets]
    if sheet and sheets and sheets[0].name:
        sheets = [own for own in sheets if own.name == sheet] or [
            own for own in sheets if key_of(own.name) == key_of(sheet)
        ]
        if not sheets:
            raise PolicylintError(f"{path} has no sheet `{sheet}`. {suggestion(sheet, names)}")
    found = [upright(Table(path, own)) for own in sheets]
    tables = [table for table in found if table.first_row]
    if not tables and may_be_empty:
        tables = [table for table in found if table.header][:1]
    if not tables:
        raise PolicylintError(f"{path} has no rows with dates or numbers.")
    if len(tables) > 1:
        tables = [t for t in tables if not re.fullmatch(_FRONT_MATTER, t.sheet.name)] or tables
        tables = [table for table in tables if fits(table)] or tables
    if len(tables) > 1:
        own = [table.sheet.name for table in tables]
        message = f"{path} has data on {listed(f'`{n}`' for n in own)}. Choose one with `sheet`."
        raise AmbiguityError(message, "sheet", own)
    tables[0].others = [table for table in found if table.first_row and table is not tables[0]]
    tables[0].account.other_sheets = [name for name in names if name != tables[0].sheet.name]
    return tables[0]
