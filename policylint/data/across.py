"""A table with a column for each date, hour or month, read as if it had a row for each."""

import re
from collections.abc import Iterator
from itertools import islice

from policylint import limits
from policylint.data import cells
from policylint.data.hour_cells import hour_in
from policylint.data.sheets import Row
from policylint.data.tables import Table


def upright(table: Table) -> Table:
    """Transposed, if its dates run along its first row. The rows' names become the headings."""
    if not (dated := table.dates_across):
        return table
    rows = list(islice(table.rows(), limits.TABLE_COLUMNS + 1))
    if len(rows) > limits.TABLE_COLUMNS:
        message = f"with dates across the columns, the limit is {limits.TABLE_COLUMNS:,} rows."
        raise table.error(rows[-1][0], f"{message} Give each date a row.")
    first = dated[0]
    names = {number: " ".join(filter(None, map(cells.tidy, row[:first]))) for number, row in rows}
    kept = [(number, row) for number, row in rows if any(map(cells.tidy, row[first:]))]
    has_figures = False
    for number, row in kept:
        kinds = [cells.kind_of(row[n]) for n in dated]
        if has_figures and kinds.count("date") > 1:
            message = "another row of dates begins here. Keep one table to a file or sheet."
            raise table.error(number, message)
        has_figures = has_figures or "number" in kinds
    # The corner, or a line with no values, may give the unit as a title does.
    table.titles += [
        names[number] for number, row in rows if row is rows[0][1] or not any(row[first:])
    ]
    turned = [(n + 1, [row[n] for _, row in kept]) for n in range(first, len(table.header))]
    return table.reshaped(
        [(str(number), names[number]) for number, _ in kept],
        lambda _: iter(turned),
        "The dates run across, so rows and columns change places: column B counts as row 2.",
        is_transposed=True,
    )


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
    headings = [table.headings[n] for n in spread]
    units = [heading.unit.text if heading.unit else heading.foreign for heading in headings]
    stated = list(dict.fromkeys(filter(None, units)))
    is_mixed = len(stated) > 1
    beside = [
        [label, unit] if is_mixed else [label] for label, unit in zip(labels, units, strict=True)
    ]

    def rewrite(rows: Iterator[Row]) -> Iterator[Row]:
        for number, row in rows:
            for n, own in zip(spread, beside, strict=True):
                yield number, [*(row[k] for k in kept), *own, row[n]]

    span = f"{table.letters[spread[0]]}:{table.letters[spread[-1]]}"
    columns = [(table.letters[n], table.header[n]) for n in kept]
    columns += [(span, period), (span, "Units")] if is_mixed else [(span, period)]
    name = "Figure" if table.matching("value") else "Value"
    columns.append((span, f"{name} ({stated[0]})" if stated else name))
    each = "hour" if covers == "hour" else "month"
    note = f"There is a column for each {each}, so each of their cells counts as a row."
    return table.reshaped(columns, rewrite, note)
