"""An example's market data as input cells. The calculator's own `History` chooses among them."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, time
from fractions import Fraction

from policylint.model.examples import GivenValue
from policylint.model.figures import Figure
from policylint.model.reads import Latest, Read, Summary
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.output.workbook.cells import MARKET_DATA, Page, Row, Value
from policylint.pricing.history import History, Post, period_name
from policylint.pricing.stated import Stated
from policylint.quantities.clock import EASTERN, Hour
from policylint.quantities.posting import Period, day_of
from policylint.quantities.units import Measure

_SPARE = 3


def as_cell(value: Fraction | bool | None, measure: Measure) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value is None else value / measure.factor


def unit_of(measure: Measure) -> str:
    return "" if measure in (COUNT, YES_OR_NO) else measure.text


class CellHistory(History):
    """Each post's origin is the reference of its cell, and whether it is valid is left to
    formulas.
    """

    def known(self, period: Period, at: datetime) -> list[Post]:
        return self.current(period, at)


class SeriesCells(CellHistory):
    """`cell` writes a period's formula, from the cells of the source that the series follows."""

    def __init__(
        self, series: Source, followed: History, cell: Callable[[Period, datetime, list[Post]], str]
    ) -> None:
        super().__init__(series, followed.posts)
        self.cell = cell
        self._cells: dict[tuple[Period, datetime], str] = {}

    def known(self, period: Period, at: datetime) -> list[Post]:
        if not (posts := super().known(period, at)):
            return []
        if (period, at) not in self._cells:
            self._cells[period, at] = self.cell(period, at, posts)
        return [posts[-1]._replace(origin=self._cells[period, at])]


class Inputs:
    """Values stand in their source's own unit. A trade's volume has its cell in `volumes`."""

    def __init__(self, page: Page, known: Stated, reads: Sequence[Read]) -> None:
        self.page, self.known = page, known
        self.volumes: dict[str, str] = {}
        self._looks_back = {
            r.source
            for r in reads
            if isinstance(r, Latest | Summary) and not r.source.holds_several
        }
        self._histories: dict[Source, CellHistory] = {}
        self._figures: dict[Figure, str] = {}

    def fixed(self, source: Source, figure: Figure, label: str) -> str:
        if figure not in self._figures:
            self._figures[figure] = self._input(source.measure, label, figure.value, source.record)
        return self._figures[figure]

    def _input(
        self, measure: Measure, label: str, value: Fraction | bool | None, remark: str
    ) -> str:
        choices = ("yes", "no") if measure == YES_OR_NO else ()
        row = Row(label, as_cell(value, measure), unit_of(measure), remark, "", "input", choices)
        return self.page.add(MARKET_DATA, row)

    def history(self, source: Source) -> CellHistory:
        if source not in self._histories:
            posts: dict[Period, list[Post]] = {}
            for number, (label, period, post, is_given) in enumerate(self._slots(source), 1):
                label = f"{label} {number}" if source.holds_several else label
                if source.kind == "trades" and post.came:
                    label += f" at {post.came.astimezone(EASTERN):%H:%M}"
                remark = "" if number > 1 else source.publisher or source.record
                cell = self._input(source.measure, label, post.value if is_given else None, remark)
                posts.setdefault(period, []).append(post._replace(origin=cell))
                if source.kind == "trades":
                    volume = post.volume if is_given else None
                    self.volumes[cell] = self._input(
                        source.volume_measure, "   its volume", volume, ""
                    )
            in_order = {p: sorted(own, key=lambda post: post.order) for p, own in posts.items()}
            self._histories[source] = CellHistory(source, in_order)
        return self._histories[source]

    def _slots(self, source: Source) -> Iterator[tuple[str, Period, Post, bool]]:
        """Each value that is given and posted, and empty places for those that could be."""
        known, posting, span = self.known, source.timing, source.span
        given = [line for line in known.given(source) if not known.is_premature(line)]
        empty = []
        periods = {period for line in given for period, _ in known.dated(line)}
        is_open = known.current_period(source) not in periods and not (
            posting.covers == "week" and periods
        )
        if (source.holds_several or is_open) and posting.is_posted(known.moment):
            spare = (Fraction(0),) * (_SPARE if source.holds_several else 1)
            empty.append(GivenValue(source, False, spare, (), span))
        if source in self._looks_back and periods <= {known.current_period(source)}:
            empty.append(GivenValue(source, True, (Fraction(0),), (), span))
        lines = [*((line, True) for line in given), *((line, False) for line in empty)]
        for line, is_given in sorted(lines, key=lambda pair: pair[0].is_latest):
            for period, post in known.dated(line):
                yield _label(line, period), period, post, is_given


def _label(line: GivenValue, period: Period) -> str:
    name = line.source.name
    if isinstance(line.when, time):
        return f"{name} at {line.when:%H:%M}"
    if isinstance(period, datetime) and (line.when or len(line.values) > 1):
        return f"{name} for {day_of(period)} hour {Hour.starting(period).ending}"
    if line.when or (line.is_latest and len(line.values) > 1):
        return f"{name} for {period_name(line.source, period)}"
    return f"{name}, an earlier value" if line.is_latest else name
