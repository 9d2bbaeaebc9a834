"""Each reading of a source as a cell, whose formula follows the inputs."""

from collections.abc import Hashable, Iterator, Sequence
from datetime import datetime
from fractions import Fraction
from functools import partial
from typing import assert_never, cast

from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import Calendar, If, Missing
from policylint.model.figures import Kind
from policylint.model.formulas import Formula
from policylint.model.functions import Function
from policylint.model.lists import EveryValue, Newest
from policylint.model.reads import (
    Current,
    Earlier,
    Fixed,
    HourlyAverage,
    Latest,
    Read,
    Stock,
    StorageLosses,
    Summary,
)
from policylint.model.series import Series
from policylint.model.sources import YES_OR_NO, Source
from policylint.output.workbook.cells import (
    DEFINITIONS,
    IN_EXCEL,
    MISSING,
    NO_VALUE,
    POLICY_FIGURES,
    QUOTED_MISSING,
    QUOTED_NO_VALUE,
    READINGS,
    Page,
    Row,
    Value,
    in_base_units,
    is_reference,
    literal,
    row_number,
)
from policylint.output.workbook.formulas import Compiled, Compiler, constant
from policylint.output.workbook.grids import hourly_grid, ledger_grid
from policylint.output.workbook.hour import HourCells
from policylint.output.workbook.inputs import Inputs, SeriesCells, as_cell, unit_of
from policylint.pricing.amounts import clock_of
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.history import History, Post, period_name
from policylint.pricing.records import moment_in
from policylint.pricing.stated import Stated
from policylint.quantities.clock import Moment
from policylint.quantities.posting import MONTHS_IN, Period
from policylint.quantities.units import Measure
from policylint.syntax.source_text import Span

_NESTED = 8


class Readings:
    """`names` numbers the sheets of ledgers and hours."""

    def __init__(
        self, page: Page, known: Stated, formulas: Sequence[Formula], names: Iterator[int]
    ) -> None:
        self.page, self.known, self.names = page, known, names
        reads = [read for formula in formulas for read in formula.reads]
        self.inputs = Inputs(page, known, reads)
        pinned = bool(known.moment.phase) or any(map(_is_dated, reads))
        self.hour = HourCells(page, known.moment, pinned, names)
        self._series: dict[Source, History] = {}
        self._cells: dict[Hashable, str] = {}

    def figure(self, label: str, value: Fraction, unit: str, span: Span, name: str = "") -> str:
        """An input for a figure of the policy. `name` identifies it, if its label does not."""
        if (key := (name or label, span, value)) not in self._cells:
            row = Row(label, value, unit, f"Line {span.line} of the policy file.", style="input")
            self._cells[key] = self.page.add(POLICY_FIGURES, row)
        return self._cells[key]

    def calendar(self, node: Calendar, moment: Moment) -> Compiled:
        if moment.hour != self.known.moment.hour or (
            node.word is CalendarWord.MARKET and self.hour.pinned
        ):
            return Compiled(constant(node.at(moment)))
        cell = self.hour.cell(node.word, node.holidays)
        test = {Kind.MARKET: "ISTEXT", Kind.YES_NO: "ISLOGICAL"}.get(
            cast(Kind, node.type), "ISNUMBER"
        )
        return Compiled(cell, (f"IF({test}({cell}),TRUE,NA())",))

    def reading(self, read: Read, moment: Moment) -> Compiled:
        is_fixed = isinstance(read, Fixed)
        if (key := (read, moment.hour, None if is_fixed else moment.priced_at)) not in self._cells:
            self._cells[key] = self._cell(read, moment)
        cell = self._cells[key]
        test = _has_value(read.measure, cell)
        if not read.can_be_missing:
            test = f"IF(NOT({test}),NA(),TRUE)"
        elif isinstance(read.source, Series):
            test = f"IF({cell}={QUOTED_NO_VALUE},NA(),{test})"
        is_flag = read.measure == YES_OR_NO
        return Compiled(
            f'({cell}="yes")' if is_flag else in_base_units(cell, read.measure.factor), (test,)
        )

    def _cell(self, read: Read, moment: Moment) -> str:
        formula = self._formula(read, moment)
        if is_reference(formula):
            return formula  # The input itself.
        value: Value = MISSING
        try:
            if reading := Evaluator(self.known, moment).reading(read):
                value = as_cell(reading.value, read.measure)
        except UnpricedError as error:
            value = NO_VALUE if error.rules else MISSING
        remark = "Not yet posted when this hour is priced." if read.is_too_early(moment) else ""
        row = Row(
            f"{read}{self.when(moment, read.source.covers == 'hour')}",
            value,
            unit_of(read.measure),
            remark,
            formula,
        )
        return self.page.add(READINGS, row)

    def when(self, moment: Moment, is_hourly: bool = False) -> str:
        """What tells a moment's rows from those of the hour being priced."""
        if moment.hour != self.known.moment.hour:
            is_whole_day = moment.hour.ending == 24 and not is_hourly
            return f" for {moment.hour.day}" + (
                "" if is_whole_day else f" hour {moment.hour.ending}"
            )
        return clock_of(moment) if moment.phase == "updating" else ""

    def _history(self, source: Source) -> History:
        if not isinstance(source, Series):
            return self.inputs.history(source)
        if source not in self._series:
            followed = self.inputs.history(source.rule.of)
            self._series[source] = SeriesCells(source, followed, partial(self._computed, source))
        return self._series[source]

    def _computed(self, series: Series, period: Period, at: datetime, followed: list[Post]) -> str:
        rule, moment = series.rule, moment_in(period, at)
        compiler = Compiler(
            self, Evaluator(self.known, moment), f" for {period_name(series, period)}"
        )
        compiler.state(f"in {series.name}", rule.value.expression, rule.value.span)
        own = rule.value.expression
        own = If(((rule.when.expression, own),), Missing(own.type)) if rule.when else own
        formula = compiler.compile(rule.value.expression).guarded(QUOTED_MISSING)
        if rule.when:
            formula = (
                f"IF({compiler.compile(rule.when.expression).holds()},{formula},{QUOTED_MISSING})"
            )
        some = f"OR({','.join(_usable(rule.of, post.origin) for post in followed)})"
        is_there = any(self._is_usable(rule.of, post.origin) for post in followed)
        value = compiler.now(own) if is_there else MISSING
        formula = f"IF({some},IFERROR({formula},{QUOTED_NO_VALUE}),{QUOTED_MISSING})"
        row = Row(
            f"{series.name}{compiler.when}",
            value,
            unit_of(series.measure),
            rule.value.text,
            formula,
        )
        return self.page.add(DEFINITIONS, row)

    def _is_usable(self, source: Source, cell: str) -> bool:
        value = self.page.row(cell).value
        if isinstance(value, Fraction):
            return source.accepts(value * source.measure.factor)
        return value in ("yes", "no", NO_VALUE)

    def _first(
        self, source: Source, cells: Sequence[str], otherwise: str, held: Value
    ) -> tuple[str, Value]:
        """The formula and value of the first cell that counts."""
        for position, cell in enumerate(reversed(cells)):
            if position and not position % _NESTED:
                row = Row(
                    f"   the next older {source.name}",
                    held,
                    formula=f"IFERROR({otherwise},{QUOTED_NO_VALUE})",
                )
                otherwise = self.page.add(READINGS, row)
            otherwise = f"IF({_usable(source, cell)},{cell},{otherwise})"
            held = self.page.row(cell).value if self._is_usable(source, cell) else held
        return f"IFERROR({otherwise},{QUOTED_NO_VALUE})" if isinstance(
            source, Series
        ) else otherwise, held

    def _formula(self, read: Read, moment: Moment) -> str:
        source = read.source
        match read:
            case Fixed():
                return self._fixed(source, moment)
            case Current() | Latest() | Earlier():
                cells = [post.origin for post in self._history(source).candidates(read, moment)]
                is_plain = not (source.valid or source.when_absent is not None)
                if isinstance(read, Current) and len(cells) == 1 and is_plain:
                    return cells[0]
                absent = as_cell(source.absent_value, source.measure)
                absent = MISSING if absent is None else absent
                return self._first(source, cells, constant(absent), absent)[0]
            case Summary():
                return self._summary(read, list(self._history(source).members(read, moment)))
            case Stock():
                ledger = [entry for given in self.known.given(source) for entry in given.ledger]
                grid, formula = ledger_grid(
                    f"Data {next(self.names)}", read, ledger, read.cutoff(moment)
                )
            case HourlyAverage() | StorageLosses():
                grid, formula = hourly_grid(
                    f"Data {next(self.names)}", read, self.known.hours(read, moment)
                )
            case _:
                assert_never(read)
        self.page.grids.append(grid)
        return f"IFERROR({formula},{QUOTED_MISSING})"

    def _fixed(self, source: Source, moment: Moment) -> str:
        assert source.value
        first = self.inputs.fixed(source, source.value, source.name)
        if not (later := sorted((source.later_values or {}).items())):
            return first
        cells = [
            first,
            *(self.inputs.fixed(source, f, f"{source.name} from {day}") for day, f in later),
        ]
        today = self.calendar(Calendar(CalendarWord.DAY), moment)
        place = "+".join(["1", *(f"({today.value}>={constant(day)})" for day, _ in later)])
        options = ",".join(f"IF(ISNUMBER({cell}),{cell},{QUOTED_MISSING})" for cell in cells)
        return Compiled(f"CHOOSE({place},{options})", today.known).in_a_cell

    def _summary(self, read: Summary, members: list[list[Post]]) -> str:
        source, function = read.source, read.function
        if not members:
            return "0" if read.is_total else QUOTED_MISSING
        if function is Function.NEWEST:
            newest_first = members[::-1] if isinstance(read.selection, EveryValue) else members
            cells = [post.origin for posts in newest_first for post in posts]
            return self._first(source, cells, QUOTED_MISSING, MISSING)[0]
        if source.kind == "trades":
            return self._of_trades(read, [posts[0].origin for posts in members])
        cells = [posts[0].origin for posts in members]
        numbers = list(map(row_number, cells))
        is_run = numbers == list(range(numbers[0], numbers[0] + len(cells)))
        if source.valid or not (source.kind == "quotes" and is_run):
            cells = self._counted(read, members)
        every = f"{cells[0]}:{cells[-1]}"
        formula = f"{IN_EXCEL[function]}({every})"
        formula = formula if read.is_total else f"IF(COUNT({every})>0,{formula},{QUOTED_MISSING})"
        return (
            f"IF(COUNTIF({every},{QUOTED_NO_VALUE})>0,{QUOTED_NO_VALUE},{formula})"
            if isinstance(source, Series)
            else formula
        )

    def _counted(self, read: Summary, members: list[list[Post]]) -> list[str]:
        """A run of rows, newest first, each with a member's value if it counts."""
        source, selection = read.source, read.selection
        firsts = [
            self._first(source, [post.origin for post in posts], '""', "") for posts in members
        ]
        cells: list[str] = []
        taken = 0
        for posts, (formula, value) in zip(members, firsts, strict=True):
            if isinstance(selection, Newest) and len(cells) >= selection.count:
                formula = f'IF(COUNT({cells[0]}:{cells[-1]})<{selection.count},{formula},"")'
                value = value if taken < selection.count else ""
            if isinstance(value, Fraction):
                taken += 1
            label = f"   counted: {self.page.row(posts[0].origin).label}"
            cells.append(
                self.page.add(READINGS, Row(label, value, unit_of(source.measure), formula=formula))
            )
        return cells

    def _of_trades(self, read: Summary, prices: list[str]) -> str:
        """A run of rows with the volumes that count, and for an average, one with their costs."""
        source, page = read.source, self.page

        def rows(name: str, by_price: bool) -> str:
            if (key := (name, *prices)) not in self._cells:
                cells = []
                for price in prices:
                    volume = self.inputs.volumes[price]
                    size, paid = page.row(volume).value, page.row(price).value
                    value: Value = ""
                    if (
                        isinstance(size, Fraction)
                        and isinstance(paid, Fraction)
                        and self._is_usable(source, price)
                    ):
                        value = size * paid if by_price else size
                    counts = f"AND(N({volume})>0,{_usable(source, price)})"
                    formula = f'IF({counts},{volume}{"*" + price if by_price else ""},"")'
                    cells.append(
                        page.add(
                            READINGS,
                            Row(f"   {name} of {page.row(price).label}", value, formula=formula),
                        )
                    )
                self._cells[key] = f"{cells[0]}:{cells[-1]}"
            return self._cells[key]

        volumes = rows("volume", False)
        if read.is_total:
            return f"{IN_EXCEL[read.function]}({volumes})"
        return f"IF(COUNT({volumes})>0,SUM({rows('cost', True)})/SUM({volumes}),{QUOTED_MISSING})"


def _has_value(measure: Measure, cell: str) -> str:
    return f'OR({cell}="yes",{cell}="no")' if measure == YES_OR_NO else f"ISNUMBER({cell})"


def _usable(source: Source, cell: str) -> str:
    test = _has_value(source.measure, cell)
    if source.valid:
        low, high = (literal(figure.value / source.measure.factor) for figure in source.valid)
        return f"AND({test},{cell}>={low},{cell}<={high})"
    return f"IF({cell}={QUOTED_NO_VALUE},NA(),{test})" if isinstance(source, Series) else test


def _is_dated(read: Read) -> bool:
    """Whether another hour would choose other values from those that are given."""
    if read.source.counts_for:
        return True
    if isinstance(read, Stock):
        return read.months_back > 0
    if isinstance(read, Summary):
        return not isinstance(read.selection, EveryValue)
    by_months = isinstance(read, Latest) and read.window and read.source.covers in MONTHS_IN
    return bool(by_months) or isinstance(read, Earlier) or isinstance(read.source, Series)
