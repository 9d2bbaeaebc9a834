"""The unknowns that stand for a source's values, and the facts that always hold of them.

Each is named `source:aspect`:

    known, value         the value for the hour being priced
    earlier, age         the newest earlier value, and how many periods staler than need be
    count, mean, ...     quotes
    fifo, ..., idle      an inventory, and the days since its last delivery
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import assert_never

from policylint.model.expressions import FuelPrice, Prose
from policylint.model.figures import Kind
from policylint.model.functions import STATISTICS, Function
from policylint.model.reads import (
    Current,
    Fixed,
    HourlyAverage,
    Latest,
    OverHours,
    Read,
    Stock,
    StorageLosses,
    Summary,
)
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.pricing.evaluator import Known, Reading, summarized
from policylint.proof.logic import (
    Logic,
    Variable,
    arithmetic,
    both,
    choice,
    comparison,
    during,
    either,
    either_case,
    negation,
)
from policylint.proof.moments import Moments
from policylint.quantities.clock import Moment, Posting, Window
from policylint.quantities.operators import Relation, Sign

Values = Mapping[Variable, Fraction | bool]
_ZERO = Fraction(0)
_EXACT_QUOTES = 12
_MOST_QUOTES = 100_000


def unknown(source: Source, aspect: str) -> Variable:
    sort = {"known": "flag", "age": "count", "count": "count", "idle": "count"}.get(aspect)
    sort = sort or {COUNT: "count", YES_OR_NO: "flag"}.get(source.measure, "real")
    return Variable(f"{source.name.lower()}:{aspect}", "real" if "(" in aspect else sort)


def free_variable(node: Prose | FuelPrice) -> Variable:
    """Prose may hold or not, and a price in prose may be any number."""
    name = f'"{node.text}"' if isinstance(node, Prose) else node.word
    return Variable(f":{name}", "flag" if node.type == Kind.YES_NO else "real")


def _aspect(read: Read) -> str:
    return str(read).lower()


def _spare_periods(posting: Posting, window: Window, moment: Moment) -> int:
    """How much staler than need be an earlier value can be, within an age limit. -1 if none is."""
    earliest = window.earliest(posting.day_priced(moment.hour))
    newest = posting.newest_earlier(moment)
    if posting.covers == "month":
        months = (newest.year - earliest.year) * 12 + newest.month - earliest.month
        return max(-1, months - (earliest.day > 1))
    return max(-1, (newest - earliest).days)


class Unknowns:
    def __init__(self, moments: Moments) -> None:
        self.moments = moments
        self.reads: dict[Read, tuple[Logic, Logic]] = {}

    def _during(self, mask: int) -> Logic:
        return during(mask, self.moments.every)

    def posted(self, posting: Posting) -> Logic:
        return self._during(self.moments.where(posting, posting.is_posted))

    def too_early(self, read: Read) -> Logic:
        name = ("early", read.source.posting, str(read))
        return self._during(self.moments.where(name, read.is_too_early))

    def read(self, read: Read) -> tuple[Logic, Logic]:
        """Where a reading is known, and its value there."""
        if read not in self.reads:
            self.reads[read] = self._read(read)
        return self.reads[read]

    def _read(self, read: Read) -> tuple[Logic, Logic]:
        source = read.source
        match read:
            case Fixed():
                return True, read.figure.value
            case Stock(window=Window(length)):
                recent = comparison(Relation.BELOW, unknown(source, "idle"), Fraction(length))
                return recent, unknown(source, _aspect(read))
            case Stock() | HourlyAverage() | StorageLosses():
                return True, unknown(source, _aspect(read))
            case Summary(_, function):
                some = comparison(Relation.ABOVE, unknown(source, "count"), _ZERO)
                return function is Function.COUNT or some, unknown(source, str(function))
            case Current():
                return unknown(source, "known"), unknown(source, "value")
            case Latest(_, window):
                select = either_case if source.measure == YES_OR_NO else choice
                newest = select(*(unknown(source, a) for a in ("known", "value", "earlier")))
                return window is None or self._within(source, window), newest
        assert_never(read)

    def _within(self, source: Source, window: Window) -> Logic:
        posting, known = source.posting, unknown(source, "known")
        assert posting
        fresh = self.moments.where(
            ("fresh", posting, window),
            lambda m: posting.dated(m.hour) >= window.earliest(posting.day_priced(m.hour)),
        )
        spare = self.moments.grouped(
            (posting, window), lambda m: _spare_periods(posting, window, m)
        )
        young = [
            both(
                self._during(mask),
                comparison(Relation.AT_MOST, unknown(source, "age"), Fraction(periods)),
            )
            for periods, mask in spare.items()
            if periods >= 0
        ]
        return either(both(known, self._during(fresh)), both(negation(known), either(*young)))

    def facts(self) -> Logic:
        facts = []
        for source in dict.fromkeys(read.source for read in self.reads):
            if source.posting and source.kind == "quotes":
                none = comparison(Relation.EQUAL, unknown(source, "count"), _ZERO)
                facts.append(either(none, self.posted(source.posting)))
                used = {
                    r.function for r in self.reads if isinstance(r, Summary) and r.source is source
                }
                if len(used.intersection(STATISTICS)) > 1:
                    facts.append(_quote_facts(source))
            elif source.posting:
                facts.append(
                    either(negation(unknown(source, "known")), self.posted(source.posting))
                )
        return both(*facts)


def _quote_facts(source: Source) -> Logic:
    """What ties the mean, median, least and greatest of one list of quotes together.

    This is exact for short lists. For longer ones it admits a little too much, which cannot
    spoil a proof, and a witness that it admits wrongly fails to replay.
    """
    count, mean, median, low, high = (unknown(source, str(n)) for n in ("count", *STATISTICS))

    def mix(size: int, lows: int, medians: int, highs: int) -> Logic:
        result: Logic = _ZERO
        for weight, part in ((lows, low), (medians, median), (highs, high)):
            result = arithmetic(
                Sign.PLUS, result, arithmetic(Sign.TIMES, Fraction(weight, size), part)
            )
        return result

    def between(least: Logic, most: Logic) -> Logic:
        return both(
            comparison(Relation.AT_MOST, least, mean), comparison(Relation.AT_MOST, mean, most)
        )

    cases = [
        both(comparison(Relation.AT_MOST, count, Fraction(1)), between(high, low)),
        both(
            comparison(Relation.EQUAL, count, Fraction(2)),
            between(median, median),
            between(mix(2, 1, 0, 1), mix(2, 1, 0, 1)),
        ),
        both(
            comparison(Relation.ABOVE, count, Fraction(_EXACT_QUOTES)),
            between(mix(2, 1, 1, 0), mix(2, 0, 1, 1)),
            either(
                comparison(Relation.EQUAL, low, high),
                both(
                    comparison(Relation.UNEQUAL, mean, mix(2, 1, 1, 0)),
                    comparison(Relation.UNEQUAL, mean, mix(2, 0, 1, 1)),
                ),
            ),
        ),
    ]
    for size in range(3, _EXACT_QUOTES + 1):
        outer, middle = (size - 1) // 2, size // 2
        spread = between(mix(size, outer, middle, 1), mix(size, 1, middle, outer))
        cases.append(both(comparison(Relation.EQUAL, count, Fraction(size)), spread))
    return both(
        comparison(Relation.AT_MOST, low, median),
        comparison(Relation.AT_MOST, median, high),
        either(*cases),
    )


class Situation(Known):
    """The data that a solution stands for. The evaluator replays a witness on it."""

    def __init__(self, values: Values) -> None:
        self.values = values

    def _get(self, source: Source, aspect: str) -> Fraction | bool:
        variable = unknown(source, aspect)
        return self.values.get(variable, False if variable.sort == "flag" else _ZERO)

    def judge(self, prose: Prose) -> bool:
        return bool(self.values.get(free_variable(prose)))

    def quotes(self, source: Source) -> list[Fraction]:
        size = min(int(self._get(source, "count")), _MOST_QUOTES)
        given = [n for n in map(str, STATISTICS) if unknown(source, n) in self.values]
        if len(given) < 2 or size < 2:
            return [Fraction(self._get(source, given[0])) if given else Fraction(3)] * size
        mean, median, low, high = (Fraction(self._get(source, str(n))) for n in STATISTICS)
        if size == 2:
            return [low, high]
        outer, middle = (size - 1) // 2, size // 2
        least = [low] * outer + [median] * middle + [high]
        most = [low] + [median] * middle + [high] * outer
        spread = sum(most) - sum(least)
        share = (mean * size - sum(least)) / spread if spread else _ZERO
        return [a + (b - a) * share for a, b in zip(least, most, strict=True)]

    def read(self, read: Read, moment: Moment) -> Reading | None:
        source, posting = read.source, read.source.posting
        window = read.window if isinstance(read, Latest | Stock) else None
        if posting is None or isinstance(read, OverHours):
            idle = window and self._get(source, "idle") >= window.length
            return None if idle else Reading(self._get(source, _aspect(read)), "")
        posted = posting.is_posted(moment)
        if isinstance(read, Summary):
            return summarized(read, self.quotes(source) if posted else [], "")
        if posted and self._get(source, "known"):
            dated, value = posting.dated(moment.hour), self._get(source, "value")
        elif isinstance(read, Latest):
            age = min(int(self._get(source, "age")), 1_500 if posting.covers == "month" else 40_000)
            dated, value = (
                posting.step(posting.newest_earlier(moment), -age),
                self._get(source, "earlier"),
            )
        else:
            return None
        stale = window and dated < window.earliest(posting.day_priced(moment.hour))
        return None if stale else Reading(value, "")
