"""Operating data: output and heat input from an EPA CEMS file, a historian or a test's points."""

from collections.abc import Callable, Mapping
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from policylint.data import cells
from policylint.data.columns import Numbers
from policylint.data.feeds import where_tells_apart
from policylint.data.headings import Heading
from policylint.data.hour_columns import hour_columns, is_timed
from policylint.data.hours import Clock, Hours
from policylint.data.opening import open_table
from policylint.data.periods import date_columns
from policylint.data.scales import Scale
from policylint.data.sheets import Row
from policylint.data.tables import SUMMARY, AmbiguityError, Table, is_statistic, key_of
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.quantities import units
from policylint.words import counted, listed

_MW = ("GLOAD (MW)", "GLOAD", "Gross Load (MW)", "grossLoad", "MW", "net MW")
_HEAT = ("HEAT_INPUT (mmBtu)", "Heat Input (mmBtu)", "heatInput", "heat", "MMBtu", "MMBtu/h")
_IDENTITY = (
    "orisplcode facilityid plantid plantideia plantidepa unitid unit unitname emissionsunitidepa "
    "generatorid"
)
_BAD_QUALITY = ("bad", "questionable", "suspect", "uncertain", "invalid")
_EXTREMES = {"min": min, "max": max}
_NAMED = 5


class Sample(NamedTuple):
    """`share` is the part of the hour for which the unit ran.

    A reading that `is_lost` has a historian's word, such as `Bad Input`, for a number.
    """

    start: datetime | None
    mw: Decimal | None
    heat: Decimal | None
    share: Decimal | None
    is_lost: bool = False


class Operation(NamedTuple):
    samples: list[Sample]
    is_gross: bool
    warnings: list[str]


def _is_output(heading: Heading) -> bool:
    return bool(heading.unit and heading.unit.dimension in (units.POWER, units.ENERGY))


def _is_heat(heading: Heading) -> bool:
    return bool(heading.unit and heading.unit.dimension in (units.HEAT, units.HEAT_FLOW))


def _is_share(heading: Heading) -> bool:
    return heading.has("optime") or (
        heading.has("op operating") and heading.has("time hours minutes")
    )


def _candidates(table: Table, usual: tuple[str, ...], fits: Callable[[Heading], bool]) -> list[int]:
    exact = [
        n for name in usual for n, own in enumerate(table.header) if key_of(own) == key_of(name)
    ]
    others = [
        n for n, heading in enumerate(table.headings) if fits(heading) and table.has_figures(n)
    ]
    return exact[:1] or others or [n for name in usual for n in table.matching(name)]


def has_operation(table: Table) -> bool:
    return bool(_candidates(table, _MW, _is_output) and _candidates(table, _HEAT, _is_heat))


def read_operation(
    path: Path,
    mw: str | None,
    heat: str | None,
    where: Mapping[str, str],
    sheet: str | None = None,
    decimal: str | None = None,
    date_format: str | None = None,
) -> Operation:
    table = open_table(path, sheet, lambda t: t.matching(mw) if mw else has_operation(t))
    return operation_in(table, mw, heat, where, decimal, date_format)


def operation_in(
    table: Table,
    mw: str | None,
    heat: str | None,
    where: Mapping[str, str],
    decimal: str | None = None,
    date_format: str | None = None,
) -> Operation:
    table.account.purpose = "a fit"
    output = _column(table, mw, _MW, _is_output, "mw")
    burned = _column(table, heat, _HEAT, _is_heat, "heat")
    if output == burned:
        raise PolicylintError("--mw and --heat name the same column.")
    said = table.headings[burned].unit
    if "heatrate" in key_of(table.header[burned]) or (said and said.dimension == units.HEAT_RATE):
        raise PolicylintError(
            f"{table.name}: `{table.title(burned)}` is a heat rate. Add a column of heat input, "
            "which is the heat rate times the output, in MMBtu/h."
        )
    reader = _Reader(table, output, burned, where, decimal, date_format)
    samples = reader.samples()
    warnings = list(table.account.warnings)
    if not reader.hours:
        warnings.append("The table has no date and hour, so starts could not be left out.")
    return Operation(samples, table.headings[output].has("gross gload grossload"), warnings)


def _column(
    table: Table,
    name: str | None,
    usual: tuple[str, ...],
    fits: Callable[[Heading], bool],
    key: str,
) -> int:
    if name:
        return table.column(name)
    if len(found := _candidates(table, usual, fits)) != 1:
        found = found or table.holding("number")
        message = f"{table.name}: name a column with --{key}, such as {table.titled(found, 'or')}."
        raise AmbiguityError(message, key, [table.title(n) for n in found])
    rivals = [n for n, own in enumerate(table.headings) if fits(own) and table.has_figures(n)]
    if rivals := [n for n in rivals if n != found[0]]:
        table.warn(
            f"`{table.title(found[0])}` is fitted, and not {table.titled(rivals, 'or')}. "
            f"--{key} chooses."
        )
    return found[0]


class _Reader:
    def __init__(
        self,
        table: Table,
        output: int,
        burned: int,
        where: Mapping[str, str],
        decimal: str | None,
        date_format: str | None,
    ) -> None:
        self.table, self.where = table, where
        self.figures = [
            self._figure(output, "MW", "output", decimal),
            self._figure(burned, "MMBtu/h", "heat input", decimal),
        ]
        shares = [n for n in table.holding("number") if _is_share(table.headings[n])]
        if len(shares) > 1:
            raise PolicylintError(f"{table.name}: {table.titled(shares)} are one thing. Keep one.")
        self.figures += [self._figure(n, "h", "part of the hour run", decimal) for n in shares]
        self.hours = self._hours(date_format)
        self.identity = [
            n for n, own in enumerate(table.header) if key_of(own) in _IDENTITY.split()
        ]
        self.quality = [n for n in table.holding("text") if table.headings[n].has("quality status")]
        for n in self.identity:
            table.use(n, "tells units apart")
        self.lost: dict[str, int] = {}

    def _figure(
        self, column: int, unit: str, use: str, decimal: str | None
    ) -> tuple[Numbers, Scale]:
        table, wanted = self.table, units.measure(unit)
        said = table.headings[column].unit
        if unit == "h" and table.headings[column].has("minutes"):
            wanted = units.measure("minute")
        elif unit == "h" and said:
            wanted = said
        scale = Scale(table, column, wanted, key="", is_hourly=True)
        table.use(column, use, scale.measure.text)
        return Numbers(table, column, decimal), scale

    def _hours(self, date_format: str | None) -> Hours | None:
        """None if the rows are test points, and not a record of hours."""
        dated = date_columns(self.table)
        if not dated or not (
            hour_columns(self.table) or any(is_timed(self.table, n) for n in dated)
        ):
            return None
        try:
            # Only the order matters here, and EPA keeps standard time all year.
            return Hours(self.table, Clock(date_format=date_format), self.where, plain=True)
        except NeedsSettingError:
            if len(dated) == 1:
                raise
            return None

    def samples(self) -> list[Sample]:
        table = self.table
        samples: list[Sample] = []
        labelled: list[tuple[int, str, Sample]] = []
        first: list[str] = []
        last = 0
        for row in table.rows(self.where):
            if label := self._statistic(row):
                labelled.append((row[0], label, self._sample(row, None)))
                continue
            start = self.hours(row) if self.hours else None
            if (self.hours and not start) or (not self.hours and self._is_note(row)):
                continue
            first, last = first or row[1], row[0]
            self._refuse_another_unit(row, first)
            samples.append(self._sample(row, start))
        if not self.hours and len(samples) > 3 and _is_sum(samples[-1], samples[:-1]):
            labelled.append((last, "the sum of the rest", samples.pop()))
        samples += self._measured(labelled, samples)
        self._doubt_periods(samples)
        if self.hours:
            table.account.cover(sample.start.date() for sample in samples if sample.start)
            for column in self.hours.columns:
                table.use(column, "order of the hours")
        if self.lost:
            words = [f"`{text[:30]}` (row {row})" for text, row in list(self.lost.items())[:_NAMED]]
            count = counted(sum(sample.is_lost for sample in samples), "row")
            table.warn(f"{count} left out for want of a number, such as {listed(words)}.")
        return samples

    def _statistic(self, row: Row) -> str:
        """The row's name, if it is one such as `Median`. An hour of a record has none."""
        if self.hours and cells.kind_of(row[1][self.hours.columns[0]]) in ("date", "number"):
            return ""
        texts = (cells.tidy(cell) for cell in row[1] if cells.kind_of(cell) == "text")
        label = next(texts, "")
        rows_with_it = (label in map(cells.tidy, own) for _, own in self.table.sample)
        return label if is_statistic(label) and not all(rows_with_it) else ""

    def _doubt_periods(self, samples: list[Sample]) -> None:
        """An amount, unlike a rate, is a rate only if its row is for one hour."""
        table = self.table
        is_finer = any(sample.start and sample.start.minute for sample in samples)
        for numbers, _ in self.figures[:2]:
            said, title = table.headings[numbers.index].unit, table.title(numbers.index)
            if is_finer and not (said and said.dimension in (units.POWER, units.HEAT_FLOW)):
                raise PolicylintError(
                    f"{table.name} has times that are not on the hour. Use hourly data, or if "
                    f"`{title}` is a rate, put MW or MMBtu/h in its heading."
                )
            if not self.hours and said and said.dimension == units.ENERGY:
                table.warn(f"`{title}` is read as one hour's, but the rows have no hours.")

    def _is_note(self, row: Row) -> bool:
        """A test's point may have any name, so it is a note only if it has no figure."""
        has_figure = any(cells.numbers_in(cells.tidy(row[1][n.index])) for n, _ in self.figures)
        return not has_figure and self.table.leaves_note(row)

    def _refuse_another_unit(self, row: Row, first: list[str]) -> None:
        for n in self.identity:
            one, other = cells.tidy(first[n]), cells.tidy(row[1][n])
            if where_tells_apart(one, other):
                title = self.table.title(n)
                choose = f'Choose one, as in --where "{title}={one}".'
                message = self.table.error(row[0], f"another unit begins here. {choose}")
                choices = [{**self.where, title: value} for value in (one, other)]
                raise AmbiguityError(str(message), "where", choices)

    def _sample(self, row: Row, start: datetime | None) -> Sample:
        marks = (cells.tidy(row[1][n]) for n in self.quality)
        texts = (cells.tidy(row[1][numbers.index]) for numbers, _ in self.figures)
        words = [text for text in marks if text.lower().startswith(_BAD_QUALITY)]
        words += [text for text in texts if _is_state(text)]
        if words:
            self.lost.setdefault(words[0], row[0])
            self.table.account.leave(row[0], "a word or an error in place of a number")
            return Sample(start, None, None, None, is_lost=True)
        figures: list[Decimal | None] = []
        for numbers, scale in self.figures:
            number, factor = numbers(row), scale(row).factor
            figures.append(
                number
                if not number or factor == 1
                else number * factor.numerator / factor.denominator
            )
        mw, heat, share = [*figures, None][:3]
        return Sample(start, mw, heat, share)

    def _measured(
        self, labelled: list[tuple[int, str, Sample]], rest: list[Sample]
    ) -> list[Sample]:
        """Of the rows with a name such as `Maximum`, those that do not just repeat the others."""
        kept, dropped = [], []
        outputs = [own.mw for own in rest if own.mw is not None]
        heats = [own.heat for own in rest if own.heat is not None]
        for row, label, sample in labelled:
            extreme = _EXTREMES.get(label.lower()[:3])
            if (
                extreme
                and not self.hours
                and (extreme(outputs, default=0), extreme(heats, default=0))
                != (sample.mw, sample.heat)
            ):
                kept.append(sample)
            else:
                self.table.account.leave(row, SUMMARY)
                dropped.append(f"`{label[:30]}` (row {row})")
        if dropped:
            more = [f"{len(dropped) - _NAMED:,} more"] if len(dropped) > _NAMED else []
            self.table.warn(f"left out as summaries: {listed(dropped[:_NAMED] + more)}.")
        return kept


def _is_state(text: str) -> bool:
    """A mistyped number is not, and is refused. Nor is a fault that Excel can put right."""
    if text[:1].isdigit():
        return False
    return cells.kind_of(text) == "text" or text.upper().startswith("#N/A")


def _is_sum(last: Sample, rest: list[Sample]) -> bool:
    return last.mw == sum(own.mw or 0 for own in rest) and last.heat == sum(
        own.heat or 0 for own in rest
    )
