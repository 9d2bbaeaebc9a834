"""An example's market data as input cells, and each reading of a source as a cell."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from policylint import market
from policylint.model.calendar_words import CalendarWord
from policylint.model.examples import Example, GivenValue
from policylint.model.expressions import Scalar
from policylint.model.functions import Function
from policylint.model.reads import Current, Fixed, Latest, OverHours, Read, Stock, Summary
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.output.workbook.cells import Page, Row, Value, literal
from policylint.output.workbook.grids import hourly_grid, ledger_grid
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.examples import is_premature
from policylint.quantities.clock import MARKETS

HOUR, MARKET_DATA, READINGS = "Inputs: the hour", "Inputs: market data", "Readings"
MISSING = "missing"
_SPARE_QUOTES = 3
IN_EXCEL = {
    Function.MEAN: "AVERAGE",
    Function.MEDIAN: "MEDIAN",
    Function.MIN: "MIN",
    Function.MAX: "MAX",
}


def as_cell(value: Scalar | None, source: Source) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value / source.measure.factor if isinstance(value, Fraction) else value


def has_value(source: Source, cell: str) -> str:
    return f'OR({cell}="yes",{cell}="no")' if source.measure == YES_OR_NO else f"ISNUMBER({cell})"


class Inputs:
    """Values stand in their source's own unit. `names` numbers the sheets of ledgers and hours."""

    def __init__(
        self, page: Page, example: Example, evaluator: Evaluator, names: Iterator[int]
    ) -> None:
        self.page, self.evaluator, self.names = page, evaluator, names
        self.given = {(given.source, given.is_latest): given for given in example.values}
        self._cells: dict[object, str] = {}

    def calendar(self, word: CalendarWord) -> str:
        if (name := str(word)) not in self._cells:
            value = word.at(self.evaluator.moment)
            cell = Fraction(value) if isinstance(value, int) else value
            if name == "month":
                row = Row("month", cell, formula=f"MONTH({self.calendar(CalendarWord.DAY)})")
            elif name == "gas_day":
                first = f"{self.calendar(CalendarWord.HOUR)}<={market.LAST_HOUR_OF_GAS_DAY}"
                row = Row("gas day", cell, formula=f"IF({first},1,2)")
            else:
                label = {"day": "operating day", "hour": "hour ending"}.get(name, name)
                row = Row(label, cell, style="input", choices=MARKETS if name == "market" else ())
            self._cells[name] = self.page.add(HOUR, row)
        return self._cells[name]

    def _input(self, source: Source, label: str, value: Scalar | None, remark: str) -> str:
        unit = "" if source.measure in (COUNT, YES_OR_NO) else source.measure.text
        choices = ("yes", "no") if source.measure == YES_OR_NO else ()
        return self.page.add(
            MARKET_DATA, Row(label, as_cell(value, source), unit, remark, "", "input", choices)
        )

    def _known(self, source: Source, is_latest: bool) -> GivenValue | None:
        given = self.given.get((source, is_latest))
        return None if given and is_premature(given, self.evaluator.moment) else given

    def _remark(self, source: Source) -> str:
        late = source.posting and not source.posting.is_posted(self.evaluator.moment)
        return (
            "Not yet posted when this hour is priced."
            if late
            else source.publisher or source.record
        )

    def _value(self, source: Source, is_latest: bool = False) -> str:
        if (source, is_latest) not in self._cells:
            given = self._known(source, is_latest)
            value = source.value.value if source.value else given.values[-1] if given else None
            label = f"{source.name}, an earlier value" if is_latest else source.name
            remark = (
                "Taken as recent enough for any age limit." if is_latest else self._remark(source)
            )
            self._cells[source, is_latest] = self._input(source, label, value, remark)
        return self._cells[source, is_latest]

    def _quotes(self, source: Source) -> str:
        if source not in self._cells:
            given = self._known(source, False)
            values = [*(given.values if given else ()), *[None] * _SPARE_QUOTES]
            cells = [
                self._input(source, f"{source.name} {n}", value, self._remark(source) * (n == 1))
                for n, value in enumerate(values, 1)
            ]
            self._cells[source] = f"{cells[0]}:{cells[-1]}"
        return self._cells[source]

    def reading(self, read: Read) -> str:
        """A cell that holds the value, or else no number."""
        if isinstance(read, Fixed | Current):
            return self._value(read.source)
        if read not in self._cells:
            source = read.source
            value: Value = None
            is_count = isinstance(read, Summary) and read.function is Function.COUNT
            with suppress(UnpricedError):
                if reading := self.evaluator.reading(read):
                    value = Fraction(reading.value) if is_count else as_cell(reading.value, source)
            unit = "" if is_count or source.measure in (COUNT, YES_OR_NO) else source.measure.text
            row = Row(
                str(read), MISSING if value is None else value, unit, formula=self._formula(read)
            )
            self._cells[read] = self.page.add(READINGS, row)
        return self._cells[read]

    def _formula(self, read: Read) -> str:
        source = read.source
        if isinstance(read, Latest):
            now, earlier = self._value(source), self._value(source, True)
            before = f'IF({has_value(source, earlier)},{earlier},"{MISSING}")'
            return f"IF({has_value(source, now)},{now},{before})"
        if isinstance(read, Summary):
            cells = self._quotes(source)
            if read.function is Function.COUNT:
                return f"COUNT({cells})"
            return f'IF(COUNT({cells})>0,{IN_EXCEL[read.function]}({cells}),"{MISSING}")'
        name = f"Data {next(self.names)}"
        if isinstance(read, OverHours):
            lists = [self.given.get((own, True)) for own in read.sources]
            grid, formula = hourly_grid(
                name, read, [given.values if given else () for given in lists]
            )
        else:
            assert isinstance(read, Stock)
            given = self.given.get((source, False))
            grid, formula = ledger_grid(
                name, read, given.ledger if given else (), self.evaluator.moment.priced_on
            )
        self.page.grids.append(grid)
        return f'IFERROR({formula},"{MISSING}")'


def in_base_units(cell: str, factor: Fraction) -> str:
    if factor == 1:
        return cell
    return (
        f"({cell}/{factor.denominator})" if factor.numerator == 1 else f"({cell}*{literal(factor)})"
    )
