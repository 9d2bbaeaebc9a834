"""A table with a column for each hour or month, read as if it had a row for each."""

import re
from collections.abc import Iterator

from policylint.data import cells
from policylint.data.hour_cells import hour_in
from policylint.data.sheets import Row
from policylint.data.tables import Table


def hours_across(table: Table) -> list[int]:
    """Bare numbers are taken for hours only if there is a whole day of them."""
    found = [n for n, text in enumerate(table.header) if hour_in(_label(text))]
    is_marked = all(re.search("[a-z:]", table.header[n], re.IGNORECASE) for n in found)
    return found if len(found) >= (3 if is_marked else 23) else []


def months_across(table: Table) -> list[int]:
    found = [n for n, text in enumerate(table.header) if cells.month_named(text)]
    return found if len(found) >= 3 and table.matching("year") else []


def _label(heading: str) -> str:
    return re.sub(r"(?i)^.* (?=HE ?\d)| ?[(\[].*", "", heading)


def down(table: Table, covers: str) -> Table | None:
    """The table turned, with the values last. None if it has a row for each period already."""
    spread = hours_across(table) if covers == "hour" else months_across(table)
    if not spread:
        return None
    kept = [n for n in range(len(table.header)) if n not in spread]
    labels = [_label(table.header[n]) for n in spread]
    period = "Hour" if covers == "hour" else "Month"
    if ":" in labels[0]:
        period = "Time"
    unit = table.headings[spread[0]].unit

    def rows() -> Iterator[Row]:
        value = f"Value ({unit.text})" if unit else "Value"
        yield table.first_row - 1, [*(table.header[n] for n in kept), period, value]
        for number, row in table.rows():
            for n, label in zip(spread, labels, strict=True):
                yield number, [*(row[k] for k in kept), label, row[n]]

    turned = Table(table.path, table.sheet._replace(rows=rows))
    span = f"{table.letters[spread[0]]}:{table.letters[spread[-1]]}"
    turned.letters = [*(table.letters[n] for n in kept), span, span]
    turned.titles = table.titles
    own, account = table.account, turned.account
    account.columns = [
        column._replace(letter=letter)
        for column, letter in zip(account.columns, turned.letters, strict=False)
    ]
    account.header_rows, account.title_rows = own.header_rows, own.title_rows
    account.other_sheets = own.other_sheets
    each = "hour" if covers == "hour" else "month"
    account.note(f"There is a column for each {each}, so each of their cells counts as a row.")
    return turned
