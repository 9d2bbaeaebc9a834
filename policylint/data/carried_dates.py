"""An hourly table whose dates are typed only on each day's first row."""

from collections.abc import Iterator, Sequence

from policylint.data import cells
from policylint.data.hour_cells import first_hour_in
from policylint.data.sheets import Row
from policylint.data.tables import Table

_REPEATED = ((1, 0), (2, 0))  # When the clocks go back, as an hour beginning and an hour ending.


def carry_dates(table: Table, dates: Sequence[int], hours: int, labels: Sequence[int]) -> None:
    """Fill in the dates, and likewise the `labels` that say which unit or hub a row is for.

    A column that is seen to repeat its cells is typed in full, so a blank in it stays blank.
    """

    def is_undated(values: list[str]) -> bool:
        return not any(cells.tidy(values[n]) for n in dates)

    def rewrite(rows: Iterator[Row]) -> Iterator[Row]:
        above = [""] * len(table.header)
        typed_above, in_full = above, set[int]()
        latest: dict[tuple[str, ...], tuple[int, int]] = {}
        for number, row in rows:
            typed = [*map(cells.tidy, row), *[""] * (len(table.header) - len(row))]
            if not (hour := first_hour_in(typed[hours])):
                yield number, row
                continue
            values = list(typed)
            for n in (*dates, *labels) if is_undated(typed) else labels:
                values[n] = typed[n] or ("" if n in in_full else above[n])
            whose, when = tuple(values[n] for n in labels), (hour.hour, hour.minute)
            if whose == tuple(above[n] for n in labels):
                in_full |= {n for n in (*dates, *labels) if typed[n] and typed[n] == typed_above[n]}
            if not is_undated(typed):
                latest.clear()
            elif when < latest.get(whose, when) or (
                when == latest.get(whose) and when not in _REPEATED
            ):
                raise table.error(
                    number,
                    f"`{table.title(dates[-1])}` is empty and the hours start over, so this row "
                    "may be for the day above or for another. Give it its date.",
                )
            if hour.hour != 25:  # It may stand in the place of the repeated hour.
                latest[whose] = when
            above, typed_above = values, typed
            yield number, values

    if any(is_undated(row) and first_hour_in(row[hours]) for _, row in table.sample):
        table.fill_in(rewrite)
        table.account.note("A row with no date is for the day of the row above it.")
