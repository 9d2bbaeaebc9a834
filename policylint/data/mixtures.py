"""Rows that do not belong with the rest: those of another hub, plant or fuel, and dated totals."""

import re

from policylint.data import cells
from policylint.data.sheets import Row
from policylint.data.tables import SUMMARY, Table, advice, key_of

_SUBJECTS = "hub location node pnode point ticker series zone plant station facility fuel product"
_TOTAL = (
    r"(?i)((grand|sub|month|monthly|week|weekly|daily|annual|year)[ -]?)(total|average|avg)|ytd|mtd"
    r"|.{1,30} (sub)?totals?|(sub)?totals? (for|of) .*"
)
_VOID = "(?i:cancell?ed|void(ed)?|deleted|rejected)"
_NOT_YET = "(?i)planned|pending|forecast|scheduled|ordered|in transit"


class Mixture:
    """Watches the columns that say what a row is of, where the reader does not use them."""

    def __init__(self, table: Table, watches: bool = True) -> None:
        self.table = table
        unused = table.unused()
        self._labels = [n for n in table.holding("text") if n in unused]
        self._columns = [
            n
            for n in unused
            if watches
            and table.headings[n].has(_SUBJECTS)
            and table.headings[n].role in ("id", "")
            and (
                n in self._labels or (table.headings[n].role == "id" and table.has_whole_numbers(n))
            )
        ]
        self._states = [n for n in self._labels if table.headings[n].has("status state")]
        self._first: dict[int, str] = {}
        self._other: tuple[int, int, str] | None = None
        self._is_total: dict[str, bool] = {}

    def leaves_summary(self, row: Row) -> bool:
        """Leave out a row that says that it is a total, although it has a date."""
        for column in self._labels:
            if (cell := row[1][column]) not in self._is_total:
                self._is_total[cell] = bool(re.fullmatch(_TOTAL, cells.tidy(cell)))
            # A whole table of monthly averages may say so on every row.
            if self._is_total[cell] and cell != self.table.sample[0][1][column]:
                self.table.account.leave(row[0], SUMMARY)
                return True
        return False

    def leaves_void(self, row: Row) -> bool:
        """Leave out a row whose status, or a remark on it, says that it never happened."""
        said = [(n, cells.tidy(row[1][n])) for n in self._labels]
        said = [(n, text) for n, text in said if re.search(rf"\b{_VOID}\b", text)]
        for column, text in said:
            # Only a status is sure to be of the whole row: a `Rejected` note may be of one car.
            is_sure = column in self._states and re.fullmatch(_VOID, text)
            if is_sure or re.match(r"(?i)\W*void(ed)?\W*($|[-:,;(])", text):
                self.table.account.leave(row[0], f"the status `{text[:40]}`")
                self.table.warn(f"its status is `{text[:40]}`, so it is left out.", row[0])
                return True
        for _, text in said:
            self.table.warn(f"it says `{text[:40]}`, but it is used. Check that it counts.", row[0])
        return False

    def see(self, row: Row) -> None:
        for column in self._states:
            status = cells.tidy(row[1][column])
            if re.fullmatch(_VOID, status) or re.fullmatch(_NOT_YET, status):
                self.table.warn(f"its status is `{status}`, but it is used. See `where`.", row[0])
        for column in () if self._other else self._columns:
            if (cell := row[1][column]) == self._first.get(column) or cells.is_blank(cell):
                continue
            if key_of(self._first.setdefault(column, cell)) != key_of(cell):
                self._other = row[0], column, cells.tidy(cell)
                return

    def finish(self) -> None:
        if self._other:
            row, column, other = self._other
            title, first = self.table.title(column), cells.tidy(self._first[column])
            self.table.warn(
                f"`{title}` changes from `{first[:40]}` to `{other[:40]}`, and the rows of both "
                f"are used. To keep one, set {advice('where', {title: first})}.",
                row,
            )
