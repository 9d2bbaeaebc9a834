"""The one table reader: it finds the header and the rows, and keeps the account."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile, islice, zip_longest
from pathlib import Path

from policylint import limits
from policylint.data import cells, headings
from policylint.data.account import Account, ColumnAccount
from policylint.data.header import Header, find_header
from policylint.data.sheets import SAMPLE_ROWS, Row, Sheet, letters_of, place_of
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.words import listed, suggestion

Setting = str | dict[str, str]
Rewrite = Callable[[Iterator[Row]], Iterator[Row]]

_FOOTER = (
    r"(?i)#|end of |(generated|exported|printed) (on|at|by)|\(?[\d,]+ (rows?|records?)\b"
    r"|(rows?|page|notes?|source|generated|exported|printed|downloaded) ?($|[:\d])"
)
_STATISTIC = (
    r"(?i)((grand|sub|month|monthly|daily|weekly|annual|overall|weighted|wtd\.?)[ -]?)*"
    r"(totals?\b.*|(sum|average|avg|mean|median|mode|count|min(imum)?|max(imum)?|range"
    r"|var(iance)?|sd|overall|all|std|(std?|standard)\.? ?(dev|deviation|err|error)(\.[sp])?"
    r"|cv|r ?(2|²|squared)|slope|intercept|spread|uncertainty)"
    r"\.? ?([:(].*|(of|for) .*)?)"
)
_LOOKS = {"money": "money", "id": "an ID", "unit": "units", "zone": "time zones", "hour": "hours"}
_HOLDS = {"date": "dates", "number": "numbers", "error": "errors", "formula": "formulas"}
_CHOICES = 12
_NAMED_ROWS = 10
_EVIDENCE_ROWS = 50_000
_NOTE = "a note"
SUMMARY = "a total or other summary"


class AmbiguityError(NeedsSettingError):
    """The feed key `key` settles it. The likeliest of the `choices` is first."""

    def __init__(self, message: str, key: str, choices: Sequence[Setting]) -> None:
        super().__init__(message)
        self.key, self.choices = key, choices

    def __reduce__(self) -> tuple[object, ...]:
        return AmbiguityError, (str(self), self.key, self.choices)


def key_of(name: str) -> str:
    """A name without its letter case, line breaks, spaces and underscores."""
    return re.sub(r"[\s_]+", "", cells.tidy(name).casefold())


def _is_value(cell: str, key: str) -> bool:
    return key in (own := key_of(cell), own.removesuffix(".0"))


def as_toml(value: Setting) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return f"{{ {', '.join(f'{as_toml(k)} = {as_toml(v)}' for k, v in value.items())} }}"


def advice(key: str, value: Setting) -> str:
    """A line of a feeds file, as a message shows it."""
    return f"`{key} = {as_toml(value)}`"


def is_statistic(label: str) -> bool:
    return bool(re.fullmatch(_STATISTIC, label[:100]))


class Table:
    """`given` has each column's letter and heading, for a sheet that has only rows of data."""

    def __init__(self, path: Path, sheet: Sheet, given: Sequence[tuple[str, str]] = ()) -> None:
        self.path = path
        self.sheet = sheet
        self.name = f"{path}, sheet {sheet.name}" if sheet.name else str(path)
        sample = self._sample()
        kinds = [list(map(cells.kind_of, row)) for _, row in sample]
        heading, body, parts, self.dates_across = (
            Header(range(0), 0, [[text] for _, text in given])
            if given
            else find_header(sample, kinds)
        )
        self.first_row = sample[body][0] if body < len(sample) else 0
        self.header = [" ".join(own) for own in parts]
        self.headings = [headings.parse(text) for text in self.header]
        self.letters = [letter for letter, _ in given] or list(map(letters_of, range(len(parts))))
        above = sample[: heading.start if heading else body]
        self.titles = [" ".join(filter(None, map(cells.tidy, row))) for _, row in above]
        self.sample = [(number, self._fitted(row)) for number, row in sample[body:]]
        self.others: list[Table] = []
        self._warned: dict[str, list[int | None]] = {}
        self._has_more = len(sample) == SAMPLE_ROWS
        self._later: dict[int, list[str]] = {}
        self._header_rows = (
            [self.header] if given else [self._fitted(sample[n][1]) for n in heading]
        )
        self._filled_in: Rewrite = iter
        # From the closest match to the loosest. A name is also found without its unit or group.
        self._names: list[tuple[Callable[[str], str], list[set[str]]]] = [
            (str.strip, [{text} for text in self.header]),
            (str.casefold, [{text.casefold()} for text in self.header]),
            (key_of, [{key_of(text)} for text in self.header]),
            (key_of, [set(map(key_of, own)) for own in parts]),
            (key_of, [{key_of(headings.without_unit(text))} for text in self.header]),
        ]
        columns = list(zip_longest(*kinds[body:], fillvalue="blank"))
        # What each column holds in the first rows, blanks aside.
        self.kinds: list[Counter[str]] = [
            Counter(columns[n] if n < len(columns) else ()) for n in range(len(parts))
        ]
        for seen in self.kinds:
            del seen["blank"]
        self.account = Account(
            path.name,
            sheet.name,
            sheet.form,
            [sample[n][0] for n in heading],
            [number for number, _ in above],
            [
                ColumnAccount(self.letters[n], text, self._looks(n))
                for n, text in enumerate(self.header)
            ],
        )
        if sheet.warning:
            self.warn(sheet.warning)

    def _sample(self) -> list[Row]:
        filled = (row for row in self.sheet.rows() if any(map(cells.tidy, row[1])))
        sample, most = list(islice(filled, SAMPLE_ROWS)), limits.TABLE_COLUMNS
        if any(any(row[most:]) for _, row in sample):
            raise PolicylintError(f"{self.name} has more than the limit of {most:,} columns.")
        return [(number, row[:most]) for number, row in sample]

    def _fitted(self, row: list[str]) -> list[str]:
        return (row + [""] * len(self.header))[: len(self.header)]

    def reshaped(
        self,
        columns: Sequence[tuple[str, str]],
        rewrite: Rewrite,
        note: str,
        is_transposed: bool = False,
    ) -> "Table":
        """The same data in other rows and columns. Each of `columns` is a letter and a heading."""

        def rows() -> Iterator[Row]:
            return rewrite(row for row in self.rows() if row[1] not in self._header_rows)

        is_transposed |= self.sheet.is_transposed
        table = Table(
            self.path, self.sheet._replace(rows=rows, is_transposed=is_transposed), columns
        )
        table.titles, table.others = self.titles, self.others
        table.account = replace(
            self.account,
            columns=table.account.columns,
            left_out={},
            notes=[*self.account.notes, note],
        )
        return table

    def fill_in(self, rewrite: Rewrite) -> None:
        """From now on, give every reader the rows with some of their cells filled in."""
        self._filled_in = rewrite
        self.sample = list(rewrite(iter(self.sample)))

    def look_further(self, columns: Iterable[int]) -> None:
        """Find what these columns hold, if they are empty in the first rows. It may take a pass."""
        empty = [n for n in columns if not self.kinds[n] and n not in self._later]
        self._later |= {n: [] for n in empty}
        sought = list(empty)
        for _, row in self.scan() if empty and self._has_more else ():
            for n in [n for n in sought if row[n] and not cells.is_blank(row[n])]:
                self._later[n].append(cells.tidy(row[n]))
                self.kinds[n][cells.kind_of(row[n])] += 1
                if len(self._later[n]) == _CHOICES:
                    sought.remove(n)
            if not sought:
                break
        for n in empty:
            self.account.columns[n] = self.account.columns[n]._replace(looks_like=self._looks(n))

    def _looks(self, column: int) -> str:
        if not self.kinds[column]:
            return "empty at first" if self._has_more and column not in self._later else "empty"
        kind, role = self.kinds[column].most_common(1)[0][0], self.headings[column].role
        is_figure = role == "id" and kind == "number" and not self.has_whole_numbers(column)
        if kind == "date" or role not in _LOOKS or (role, kind) == ("money", "text") or is_figure:
            return _HOLDS.get(kind, kind)
        return _LOOKS[role]

    def holding(self, kind: str) -> list[int]:
        """The columns that mostly hold a `date`, a `number` or `text`. Errors count for nothing."""
        return [
            n
            for n, seen in enumerate(self.kinds)
            if seen[kind] and seen[kind] * 2 >= seen.total() - seen["error"] - seen["formula"]
        ]

    def has_figures(self, column: int) -> bool:
        """Whether it has numbers, or cells that should have been numbers."""
        return any(self.kinds[column][kind] for kind in ("number", "error", "formula"))

    def has_whole_numbers(self, column: int) -> bool:
        """As IDs, years and hours have, and prices seldom do."""
        return all(re.fullmatch(r"[0-9]+(\.0)?", text) for text in self.texts(column))

    def texts(self, column: int) -> list[str]:
        """The first cells of a column that are not blank."""
        first = (row[column] for _, row in self.sample if not cells.is_blank(row[column]))
        return list(map(cells.tidy, first)) or self._later.get(column, [])

    def title(self, column: int) -> str:
        """A name by which the user can ask for just this column."""
        text = self.header[column]
        return text if text and self.header.count(text) == 1 else self.letters[column]

    def titled(self, columns: Iterable[int], joint: str = "and") -> str:
        names = [
            f"`{self.title(n)}`"
            + (f" ({self.header[n]})" if self.header[n] not in ("", self.title(n)) else "")
            for n in columns
        ]
        more = [f"{len(names) - _CHOICES:,} more"] if len(names) > _CHOICES else []
        return listed(names[:_CHOICES] + more, joint)

    def matching(self, name: str) -> list[int]:
        """The columns that match a name most closely."""
        for spelled, names in self._names if name.strip() else ():
            if found := [n for n, own in enumerate(names) if spelled(name) in own]:
                return found
        return []

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that the table has."""
        for name in names:
            if len(found := self.matching(name)) > 1:
                letters = listed(self.letters[n] for n in found)
                raise PolicylintError(
                    f"{self.name}: columns {letters} are all `{name}`. "
                    f"Name one as {self.titled(found, 'or')}."
                )
            if found:
                return found[0]
        return None

    def column(self, name: str) -> int:
        """A column that the user names, by its heading or its letter."""
        if name in self.letters and name not in self.header:
            return self.letters.index(name)
        if (found := self.find(name)) is None:
            help = suggestion(name, map(self.title, range(len(self.header))))
            raise PolicylintError(f"{self.name} has no column `{name}`. {help}".strip())
        return found

    def chosen(self, name: str | None, *usual: str) -> int | None:
        return self.column(name) if name else self.find(*usual)

    def only(self, columns: Sequence[int], key: str, what: str) -> int:
        """The one of the columns that fit. A tie is the user's to break."""
        if len(columns) > 1:
            raise AmbiguityError(
                f"{self.name}: {what} could be in {self.titled(columns, 'or')}. "
                f"Choose one with `{key}`.",
                key,
                [self.title(n) for n in columns],
            )
        return columns[0]

    def use(self, column: int | None, use: str, unit: str = "") -> None:
        if column is not None:
            self.account.columns[column] = self.account.columns[column]._replace(use=use, unit=unit)

    def unused(self) -> list[int]:
        return [n for n, column in enumerate(self.account.columns) if not column.use]

    def warn(self, message: str, row: int | None = None) -> None:
        """Of many rows with one fault, only the first few are named."""
        rows = self._warned.setdefault(message, [])
        if row not in rows and len(rows) < _NAMED_ROWS:
            rows.append(row)
            place = self.name if row is None else f"{self.name}, {self.place(row)}"
            self.account.warnings.append(f"{place}: {message}")

    def error(self, row: int, message: str, needs_setting: bool = False) -> PolicylintError:
        kind = NeedsSettingError if needs_setting else PolicylintError
        return kind(f"{self.name}, {self.place(row)}: {' '.join(message.split())}")

    def ambiguity(self, row: int, message: str, key: str, *choices: Setting) -> AmbiguityError:
        settings = listed((advice(key, choice) for choice in choices[:3]), "or")
        return AmbiguityError(f"{self.error(row, message)} Set {settings}.", key, choices)

    def place(self, row: int) -> str:
        return place_of(row, self.sheet.is_transposed)

    def origin(self, row: int) -> str:
        return f"{self.path.name}, {self.place(row)}"

    def scan(self, where: Mapping[str, str] | None = None) -> Iterator[Row]:
        """A look at the rows, which the account does not count."""
        tests = [(self.column(name), key_of(value)) for name, value in (where or {}).items()]
        for number, row in self._body():
            values = row if len(row) == len(self.header) else self._fitted(row)
            if all(_is_value(values[column], wanted) for column, wanted in tests):
                yield number, values

    def evidence(self) -> Iterator[Row]:
        """Enough rows to settle how a column is written, and few enough to be quick."""
        return islice(self.scan(), _EVIDENCE_ROWS)

    def _body(self) -> Iterator[Row]:
        rows = self.sheet.rows() if self.first_row else iter(())
        return self._filled_in(dropwhile(lambda row: row[0] < self.first_row, rows))

    def rows(self, where: Mapping[str, str] | None = None) -> Iterator[Row]:
        """Every row below the header that `where` keeps, as wide as the header.

        The account begins anew. A row counts as used unless the reader says why it is not.
        """
        self.account.left_out.clear()
        return self._kept(where) if where else self._counted()

    def _counted(self) -> Iterator[Row]:
        width, count = len(self.header), 0
        for row in self._body():
            if not any(values := row[1]):
                continue
            count += 1
            if len(values) == width:
                yield row
            elif not any(map(cells.tidy, values[width:])):
                yield row[0], self._fitted(values)
            elif not self.leaves_note(row):
                raise self.error(
                    row[0],
                    "there are more cells than the header has. A number with a comma in it "
                    "needs quotes.",
                )
        self.account.rows = count

    def _kept(self, where: Mapping[str, str]) -> Iterator[Row]:
        tests = [(self.column(name), key_of(value)) for name, value in where.items()]
        for (column, _), value in zip(tests, where.values(), strict=True):
            self.use(column, f"keeps the rows of {value}")
        seen: dict[tuple[int, str], bool] = {}
        is_empty = True
        for row in self._counted():
            for column, wanted in tests:
                if (key := (column, row[1][column])) not in seen:
                    if cells.fault_in(text := cells.tidy(key[1])):
                        raise self.error(row[0], f"`{text[:40]}` hides which row this is.")
                    seen[key] = _is_value(text, wanted)
                if not seen[key]:
                    self.account.leave(row[0], "not kept by `where`")
                    break
            else:
                is_empty = False
                yield row
        if is_empty and self.first_row:
            raise PolicylintError(self._no_match(where, list(seen)))

    def _no_match(self, where: Mapping[str, str], seen: list[tuple[int, str]]) -> str:
        for name, value in where.items():
            column = self.column(name)
            values = [cells.tidy(text) for n, text in seen if n == column]
            if not any(_is_value(text, key_of(value)) for text in values):
                return f"{self.name}: no row has `{value}` in `{name}`. {suggestion(value, values)}"
        return f"{self.name}: no row matches all of `where`."

    def leaves_note(self, row: Row) -> bool:
        """Leave out a row that could not be read, if it is a note, a total or the header again."""
        if reason := self._as_note(row):
            self.account.leave(row[0], reason)
        if reason == _NOTE and len(self.titles) < SAMPLE_ROWS:
            self.titles.append(" ".join(row[1]))  # A footnote may give the unit as a title does.
        return bool(reason)

    def _as_note(self, row: Row) -> str:
        filled = [text for text in map(cells.tidy, row[1]) if text]
        keys = list(map(key_of, self._fitted(row[1])))
        header = [list(map(key_of, own)) for own in self._header_rows]
        if keys in header:
            return "the header again"
        if not filled or (re.match(_FOOTER, filled[0]) and not cells.fault_in(filled[0])):
            return _NOTE
        if is_statistic(filled[0]) or filled[0].lower().endswith((" total", " average")):
            return SUMMARY
        if filled[0][0].isdigit() or set(map(cells.kind_of, filled)) - {"text", "blank"}:
            return ""
        if len(filled) > 1 and any(key and key in own for own in header for key in keys[:2]):
            raise self.error(
                row[0], "another header begins here. Keep one table to a file or sheet."
            )
        return _NOTE

    def flag(self, row: Row, column: int) -> bool | None:
        text = cells.tidy(row[1][column])
        if text.lower() not in cells.BLANKS and text.lower() not in cells.YES_OR_NO:
            raise self.error(row[0], f"`{text[:40]}` in `{self.title(column)}` is not yes or no.")
        return cells.YES_OR_NO.get(text.lower())
