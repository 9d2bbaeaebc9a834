"""The dated values that a solution stands for. The evaluator replays a witness on them."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from functools import partial
from itertools import islice, takewhile

from policylint import limits
from policylint.model.expressions import Expression, FuelPrice, PriceWord, Prose, reads_of
from policylint.model.functions import STATISTICS, Function
from policylint.model.lists import EveryValue, Newest, PriorMonth, Recent, Selection
from policylint.model.reads import Earlier, Fixed, Latest, OverHours, Read, Stock, Summary
from policylint.model.sources import YES_OR_NO, Source
from policylint.pricing.evaluator import Evaluator, Known, Reading, UnpricedError
from policylint.pricing.history import History, Post
from policylint.proof.lists import numbers_with
from policylint.proof.logic import Variable
from policylint.proof.variables import Values, free_variable, has_value, of_list, of_read, unknown
from policylint.quantities.clock import Hour, Moment, hours_of
from policylint.quantities.posting import MONTHS_IN, Period, day_of

_ZERO, _PLAIN = Fraction(0), Fraction(3)
_MOST_VALUES = 100_000
# A value this old is beyond any age limit, so none need be older.
_MOST_DAYS, _MOST_MONTHS, _OLDEST_YEAR = 40_000, 1_500, limits.FIRST_YEAR - 150
_OVER_A_WEEK = 8


def replays(claim: Expression, values: Values, moment: Moment) -> bool:
    try:
        return Evaluator(Situation(values, reads_of(claim)), moment).value(claim) is True
    except (ZeroDivisionError, UnpricedError):
        return False


class Situation(Known):
    """`reads` are those whose unknowns the values are for."""

    def __init__(self, values: Values, reads: Sequence[Read]) -> None:
        self.values, self.reads = values, reads
        self._histories: dict[tuple[Source, Moment], History] = {}

    def judge(self, prose: Prose) -> bool:
        return bool(self.values.get(free_variable(prose)))

    def fuel_price(self, word: PriceWord) -> Fraction:
        return Fraction(self.values.get(free_variable(FuelPrice(word)), _PLAIN))

    def history(self, source: Source, moment: Moment) -> History:
        if (source, moment) not in self._histories:
            reads = [read for read in self.reads if read.source is source]
            self._histories[source, moment] = _Builder(source, moment, self.values).run(reads)
        return self._histories[source, moment]

    def read(self, read: Read, moment: Moment) -> Reading | None:
        assert not isinstance(read, Fixed), "the policy itself has that"
        if not isinstance(read, Stock | OverHours):
            return self.history(read.source, moment).read(read, moment)
        idle = self.values.get(unknown(read.source, "idle"), _ZERO)
        if isinstance(read, Stock) and read.window and idle >= read.window.length:
            return None
        return Reading(self.values.get(of_read(read), _ZERO), "")


class _Builder:
    """Dates one source's values so that its reads come out as the solution has them, if it can."""

    def __init__(self, source: Source, moment: Moment, values: Values) -> None:
        self.source, self.moment, self.values = source, moment, values
        self.posting = source.timing
        self.now = self.posting.period(moment.hour)
        self.placed: dict[Period, Fraction | bool] = {}
        # Periods that must have a value, although the solution does not say which.
        self.unvalued: set[Period] = set()
        # Tests for the periods that must stay without a value.
        self.closed: list[Callable[[Period], bool]] = []
        low, high = source.range or (_PLAIN, _PLAIN)
        plain = _PLAIN if low <= _PLAIN <= high else low
        self.plain = False if source.measure == YES_OR_NO else plain

    def run(self, reads: Sequence[Read]) -> History:
        if self.source.holds_several:
            return self._several()
        if self.values.get(unknown(self.source, "known")):
            self._place(self.now, unknown(self.source, "value"))
        elif unknown(self.source, "known") in self.values:
            self.closed.append(lambda period: period == self.now)
        for read in reads:
            if isinstance(read, Earlier) and (hour := read.hour(self.moment.hour)):
                self._place_for(hour, read)
        lists = sorted({r.selection for r in reads if isinstance(r, Summary)}, key=self._breadth)
        for selection in lists:
            if self._count(selection) == 0:
                self.closed.append(partial(self._is_in, selection))
        has_latest = any(isinstance(read, Latest) for read in reads)
        if has_latest or unknown(self.source, "age") in self.values or not lists:
            self._place_newest()
        for selection in lists:
            self._fill(selection)
        posts = {
            period: [Post(value, "", self.posting.posted_at(day_of(period)))]
            for period, value in self.placed.items()
        }
        return History(self.source, posts)

    def _place(self, period: Period, variable: Variable) -> None:
        """A period keeps the first value that the solution gives it."""
        if period not in self.placed:
            self.placed[period] = self.plain
            self.unvalued.add(period)
        if period in self.unvalued and variable in self.values:
            self.placed[period] = self.values[variable]
            self.unvalued.remove(period)

    def _count(self, selection: Selection) -> int:
        count = self.values.get(of_list(self.source, selection, Function.COUNT), _ZERO)
        return min(int(count), _MOST_VALUES)

    def _figures(self, selection: Selection, *functions: Function) -> dict[Function, Fraction]:
        variables = {function: of_list(self.source, selection, function) for function in functions}
        return {f: Fraction(self.values[v]) for f, v in variables.items() if v in self.values}

    def _several(self) -> History:
        every, posting = EveryValue(), self.posting
        size = self._count(every)
        figures = self._figures(every, *STATISTICS, Function.SUM, Function.WEIGHTED_AVERAGE)
        volume = self._figures(every, Function.VOLUME).get(Function.VOLUME, Fraction(size))
        period = self._newest_for(self.moment.hour)
        at = posting.posted_at(day_of(period))
        newest = list(self._figures(every, Function.NEWEST).values())[:size]
        numbers = [*numbers_with(size, figures, Fraction(self.plain), newest), *newest]
        return History(
            self.source, {period: [Post(n, "", at, None, volume / size) for n in numbers]}
        )

    def _newest_for(self, hour: Hour) -> Period:
        if self.posting.covers == "week":
            return self.posting.newest_posted(hour.day, self.moment.priced_at)
        return self.posting.period(hour)

    def _place_for(self, hour: Hour, read: Earlier) -> None:
        period = self._newest_for(hour)
        if self.values.get(has_value(read)):
            self._place(period, of_read(read))
        elif self.posting.covers == "week":
            first = self.posting.life.earliest(hour.day)
            self.closed.append(lambda other: first <= other <= hour.day)
        else:
            issued = self.posting.issued
            self.closed.append(lambda other: issued(other) == issued(period))

    def _periods(self, newest: date) -> Iterator[Period]:
        """Those that are posted, from a date back: one for each value that could be."""
        posting, issued = self.posting, self.posting.issued
        day = posting.newest_posted(newest, self.moment.priced_at)
        while day.year > _OLDEST_YEAR:
            if posting.covers == "hour":
                yield from (h.start for h in reversed(hours_of(day)) if h.start <= self.now)
            elif posting.trading:
                yield next((p for p in self.placed if issued(p) == issued(day)), day)
            else:
                yield day
            day = posting.before(day)

    def _is_open(self, period: Period) -> bool:
        return period not in self.placed and not any(test(period) for test in self.closed)

    def _place_newest(self) -> None:
        """The newest earlier value, where the period priced has none."""
        source, posting = self.source, self.posting
        age = self.values.get(unknown(source, "age"))
        if self.now in self.placed:
            return
        is_absent = self.values.get(unknown(source, "held")) is False
        months = MONTHS_IN.get(posting.covers)
        most = _MOST_MONTHS // months if months else _MOST_DAYS
        stale = min(int(age or 0), most) or (_OVER_A_WEEK if is_absent else 0)
        day = posting.step(posting.newest_earlier(self.moment), -stale)
        newest = next(
            (
                p
                for p in self._periods(day)
                if p != self.now and (p in self.placed or self._is_open(p))
            ),
            None,
        )
        if newest:
            self._place(newest, unknown(source, "earlier"))
            self.closed.append(lambda period: period > newest)

    def _earliest(self, selection: Selection) -> date:
        day = self.posting.day_priced(self.moment.hour)
        if isinstance(selection, PriorMonth):
            return selection.bounds(day)[0]
        return selection.window.earliest(day) if isinstance(selection, Recent) else date.min

    def _breadth(self, selection: Selection) -> tuple[int, int]:
        """Narrow lists are filled first, since wider ones share their values."""
        return -self._earliest(selection).toordinal(), self._count(selection)

    def _is_in(self, selection: Selection, period: Period) -> bool:
        if isinstance(selection, PriorMonth):
            first, end = selection.bounds(self.posting.day_priced(self.moment.hour))
            return first <= day_of(self.posting.issued(period)) < end
        return self._earliest(selection) <= day_of(period) and period <= self.now

    def _fill(self, selection: Selection) -> None:
        size, earliest = self._count(selection), self._earliest(selection)
        inside = partial(self._is_in, selection)
        had = sorted(filter(inside, self.placed), reverse=True)
        periods = takewhile(lambda p: day_of(p) >= earliest, self._periods(day_of(self.now)))
        # Two months of periods at most come before a list's own, and the rest may all be closed.
        reach = size + len(self.placed) + 62 * (24 if self.posting.covers == "hour" else 1)
        new = [p for p in islice(periods, reach) if inside(p) and self._is_open(p)][:size]
        if isinstance(selection, Newest) and size == selection.count:
            members = sorted([*had, *new], reverse=True)[:size]
            self.closed.append(lambda period: period >= members[-1])
        else:
            members = [*had, *new[: max(0, size - len(had))]]
            self.closed.append(inside)
        if members and (newest := of_list(self.source, selection, Function.NEWEST)) in self.values:
            self._place(max(members), newest)
        valued = self.placed.keys() - self.unvalued
        free = [period for period in members if period not in valued]
        known = [Fraction(self.placed[period]) for period in members if period in valued]
        figures = self._figures(selection, *STATISTICS, Function.SUM)
        numbers = numbers_with(len(members), figures, Fraction(self.plain), known)
        self.placed |= dict(zip(free, numbers, strict=True))
        # A list that is only counted leaves its values to a wider one.
        self.unvalued = self.unvalued.difference(free) if figures else self.unvalued.union(free)
