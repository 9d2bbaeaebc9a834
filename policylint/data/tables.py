"""The one table reader: it finds the sheet, the header and the rows of data."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from pathlib import Path

from policylint import limits
from policylint.data import cells
from policylint.data.sheets import SAMPLE_ROWS, Row, Sheet, sheets_of
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.words import listed, suggestion

_FRONT_MATTER = re.compile(r"contents?|notes?|read ?me|about|info|cover|metadata", re.IGNORECASE)
# A comment, a total or a footer, but not Excel's #REF! nor a plant in Page County.
_SUMMARY = re.compile(
    r"#(?![A-Z/0]+[!?]|N/A|#)|(grand |sub-?)?totals?\b|end of "
    r"|(generated|exported|printed) (on|at|by)"
    r"|(sum|average|avg|mean|count|min(imum)?|max(imum)?|rows?|page|notes?|source|generated"
    r"|exported|printed|downloaded) ?($|[:\d])",
    re.IGNORECASE,
)


def key_of(name: str) -> str:
    """A name without its letter case, line breaks, spaces and underscores."""
    return re.sub(r"[\s_]+", "", cells.tidy(name).casefold())


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index > 25 else "") + chr(65 + index % 26)


def _heading(rows: list[list[str]], column: int) -> str:
    parts = (cells.tidy(row[column]) for row in rows if column < len(row))
    return " ".join(word for part in parts if part != "-" for word in part.split())


class Table:
    def __init__(self, path: Path, sheet: Sheet) -> None:
        self.path = path
        self.sheet = sheet
        self.name = f"{path}, sheet {sheet.name}" if sheet.name else str(path)
        sample = self._sample()
        kinds = [list(map(cells.kind_of, row)) for _, row in sample]
        heading, body = _split(kinds)
        self.first_row = sample[body][0] if body < len(sample) else 0
        rows = [sample[n][1] for n in heading]
        width = max(map(len, rows or [row for _, row in sample[body:]]), default=0)
        self.header = [_heading(rows, column) for column in range(width)]
        # A name is also found without the row of units below it.
        self._keys = [
            {key_of(own), key_of(_heading(rows[:1], n))} - {""} for n, own in enumerate(self.header)
        ]
        # What most of each column holds.
        self.kinds = [
            Counter(row[n] for row in kinds[body:] if row[n : n + 1] not in ([], ["missing"]))
            for n in range(width)
        ]

    def _sample(self) -> list[Row]:
        filled = (row for row in self.sheet.rows() if any(map(cells.tidy, row[1])))
        sample, most = list(islice(filled, SAMPLE_ROWS)), limits.TABLE_COLUMNS
        if any(any(row[most:]) for _, row in sample):
            raise PolicylintError(f"{self.name} has more than the limit of {most:,} columns.")
        return [(number, row[:most]) for number, row in sample]

    def holding(self, kind: str) -> list[int]:
        """The columns that mostly hold a `date`, a `number` or `text`."""
        return [n for n, seen in enumerate(self.kinds) if seen[kind] * 2 >= seen.total() > 0]

    def title(self, column: int) -> str:
        return self.header[column] or _letters(column)

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that the table has."""
        for name in names:
            found = [n for n, keys in enumerate(self._keys) if key_of(name) in keys]
            if len(found) > 1:
                letters = listed(map(_letters, found))
                raise PolicylintError(
                    f"{self.name}: columns {letters} are all `{name}`. Name one by its letter."
                )
            if found:
                return found[0]
        return None

    def column(self, name: str) -> int:
        """A column that the user names, by its heading or its letter."""
        letters = [_letters(n) for n in range(len(self.header))]
        if (found := self.find(name)) is None and name not in letters:
            advice = suggestion(name, map(self.title, range(len(self.header))))
            raise PolicylintError(f"{self.name} has no column `{name}`. {advice}".strip())
        return letters.index(name) if found is None else found

    def chosen(self, name: str | None, *usual: str) -> int | None:
        return self.column(name) if name else self.find(*usual)

    def error(self, row: int, message: str, needs_setting: bool = False) -> PolicylintError:
        kind = NeedsSettingError if needs_setting else PolicylintError
        return kind(f"{self.name}, row {row}: {' '.join(message.split())}")

    def rows(self, where: Mapping[str, str] | None = None) -> Iterator[Row]:
        """Every row below the header that `where` keeps, as wide as the header."""
        tests = [(self.column(name), key_of(value)) for name, value in (where or {}).items()]
        seen: dict[tuple[int, str], bool] = {}
        width, kept = len(self.header), 0
        for number, row in self.sheet.rows() if self.first_row else ():
            if number < self.first_row or not any(row):
                continue
            if len(row) != width:
                if any(map(cells.tidy, row[width:])) and not self.is_note(row):
                    raise self.error(
                        number,
                        "there are more cells than the header has. A number with a comma in it "
                        "needs quotes.",
                    )
                row = (row + [""] * width)[:width]
            for column, wanted in tests:
                if (column, row[column]) not in seen:
                    seen[column, row[column]] = key_of(row[column]) == wanted
                if not seen[column, row[column]]:
                    break
            else:
                kept += 1
                yield number, row
        if where and not kept:
            raise PolicylintError(self._no_match(where, list(seen)))

    def _no_match(self, where: Mapping[str, str], seen: list[tuple[int, str]]) -> str:
        for name, value in where.items():
            column = self.column(name)
            values = [cells.tidy(text) for n, text in seen if n == column]
            if key_of(value) not in map(key_of, values):
                return f"{self.name}: no row has `{value}` in `{name}`. {suggestion(value, values)}"
        return f"{self.name}: no row matches all of `where`."

    def is_note(self, row: list[str]) -> bool:
        """Whether a row that could not be read is a footer, a total or the header again."""
        filled = [text for text in map(cells.tidy, row) if text]
        if not filled or _SUMMARY.match(filled[0]):
            return True
        if re.fullmatch(r"\(?[\d,]+ (rows?|records?)\b.*", filled[0], re.IGNORECASE):
            return True
        has_data = any(cells.kind_of(text) in ("number", "date") for text in filled)
        return not has_data and not filled[0][0].isdigit()

    def flag(self, row: Row, column: int) -> bool | None:
        text = cells.tidy(row[1][column]).lower()
        if text not in cells.MISSING and text not in cells.YES_OR_NO:
            raise self.error(row[0], f"`{text[:40]}` in `{self.title(column)}` is not yes or no.")
        return cells.YES_OR_NO.get(text)


def _split(kinds: list[list[str]]) -> tuple[range, int]:
    """The rows of the header, and the first row of data."""
    has_data = [bool({"date", "number"} & set(row)) for row in kinds]
    sizes = [len(row) - row.count("missing") for row in kinds]
    counts = Counter((n, kind) for row in kinds for n, kind in enumerate(row))
    typical = [key for key, count in counts.items() if count * 2 >= sum(has_data)]
    marks = [key for key in typical if key[1] == "date"][:1]
    marks = marks or [key for key in typical if key[1] == "number"][:1]
    fitting = (
        position
        for position, row in enumerate(kinds)
        if has_data[position]
        and sizes[position] > 1
        and all(row[n : n + 1] == [k] for n, k in marks)
    )
    body = next(fitting, has_data.index(True) if any(has_data) else len(kinds))
    while body and has_data[body - 1]:
        body -= 1
    top = body
    while top and body - top < 3 and not has_data[top - 1]:
        top -= 1
    # The fullest of the rows just above the data has the names. Any below it has their units.
    names = max(range(top, body), key=lambda position: (sizes[position], position), default=body)
    return range(names, body) if names < body and sizes[names] > 1 else range(0), body


def open_table(
    path: Path,
    sheet: str | None = None,
    fits: Callable[[Table], object] = bool,
    limit: int = limits.TABLE_BYTES,
) -> Table:
    """In a workbook, the named sheet, or else the only one that has data and `fits`."""
    sheets = sheets_of(path, limit)
    if sheet and sheets and sheets[0].name:
        names = [own.name for own in sheets]
        sheets = [own for own in sheets if key_of(own.name) == key_of(sheet)]
        if not sheets:
            raise PolicylintError(f"{path} has no sheet `{sheet}`. {suggestion(sheet, names)}")
    tables = [table for own in sheets if (table := Table(path, own)).first_row]
    if not tables:
        raise PolicylintError(f"{path} has no rows with dates or numbers.")
    if len(tables) > 1:
        tables = [t for t in tables if not _FRONT_MATTER.fullmatch(t.sheet.name)] or tables
        tables = [table for table in tables if fits(table)] or tables
    if len(tables) > 1:
        names = [f"`{table.sheet.name}`" for table in tables]
        raise NeedsSettingError(f"{path} has data on {listed(names)}. Choose one with `sheet`.")
    return tables[0]
