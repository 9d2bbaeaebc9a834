"""The unknowns that stand for a source's values, and the facts that always hold of them.

Each is named `source:aspect`:

    known, value         the value for the hour being priced
    earlier, age         the newest earlier value, and how many periods staler than need be
    count, mean, ...     quotes
    fifo, ..., idle      an inventory, and the days since its last delivery
"""

from collections.abc import Mapping
from fractions import Fraction

from policylint.model.expressions import STATISTICS, Prose, Read
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.pricing.evaluator import Known, Reading, of_quotes
from policylint.proof.logic import (
    Logic,
    Variable,
    arithmetic,
    both,
    choice,
    comparison,
    during,
    either,
    negation,
)
from policylint.proof.moments import Moments
from policylint.quantities.clock import Moment, Posting, Window

Values = Mapping[Variable, Fraction | bool]
_ZERO = Fraction(0)
_EXACT_QUOTES = 12
_MOST_QUOTES = 100_000


def unknown(source: Source, aspect: str) -> Variable:
    sort = {"known": "flag", "age": "count", "count": "count", "idle": "count"}.get(aspect)
    sort = sort or {COUNT: "count", YES_OR_NO: "flag"}.get(source.measure, "real")
    return Variable(f"{source.name.lower()}:{aspect}", "real" if "(" in aspect else sort)


def flag_of(prose: Prose) -> Variable:
    return Variable(f":{prose.text}", "flag")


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
        name = ("early", read.source.posting, read.window, read.can_be_missing)
        return self._during(self.moments.where(name, read.is_too_early))

    def read(self, read: Read) -> tuple[Logic, Logic]:
        """Where a reading is known, and its value there."""
        if read not in self.reads:
            self.reads[read] = self._read(read)
        return self.reads[read]

    def _read(self, read: Read) -> tuple[Logic, Logic]:
        source, window = read.source, read.window
        if source.value:
            return True, source.value.value
        if source.kind == "inventory" and window:
            recent = comparison("<", unknown(source, "idle"), Fraction(window.length))
            return recent, unknown(source, _aspect(read))
        if source.kind == "inventory" or read.others:
            return True, unknown(source, _aspect(read))
        if source.kind == "quotes":
            some = comparison(">", unknown(source, "count"), _ZERO)
            return read.how == "count" or some, unknown(source, read.how)
        known, value = unknown(source, "known"), unknown(source, "value")
        if read.how == "value":
            return known, value
        earlier = unknown(source, "earlier")
        if source.measure == YES_OR_NO:
            newest = either(both(known, value), both(negation(known), earlier))
        else:
            newest = choice(known, value, earlier)
        return window is None or self._within(source, window), newest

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
            both(self._during(mask), comparison("<=", unknown(source, "age"), Fraction(periods)))
            for periods, mask in spare.items()
            if periods >= 0
        ]
        return either(both(known, self._during(fresh)), both(negation(known), either(*young)))

    def facts(self) -> Logic:
        facts = []
        for source in dict.fromkeys(read.source for read in self.reads):
            if source.posting and source.kind == "quotes":
                none = comparison("==", unknown(source, "count"), _ZERO)
                facts.append(either(none, self.posted(source.posting)))
                used = {read.how for read in self.reads if read.source is source}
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
    count, mean, median, low, high = (unknown(source, n) for n in ("count", *STATISTICS))

    def mix(size: int, lows: int, medians: int, highs: int) -> Logic:
        result: Logic = _ZERO
        for weight, part in ((lows, low), (medians, median), (highs, high)):
            result = arithmetic("+", result, arithmetic("*", Fraction(weight, size), part))
        return result

    def between(least: Logic, most: Logic) -> Logic:
        return both(comparison("<=", least, mean), comparison("<=", mean, most))

    cases = [
        both(comparison("<=", count, Fraction(1)), between(high, low)),
        both(
            comparison("==", count, Fraction(2)),
            between(median, median),
            between(mix(2, 1, 0, 1), mix(2, 1, 0, 1)),
        ),
        both(
            comparison(">", count, Fraction(_EXACT_QUOTES)),
            between(mix(2, 1, 1, 0), mix(2, 0, 1, 1)),
            either(
                comparison("==", low, high),
                both(
                    comparison("!=", mean, mix(2, 1, 1, 0)), comparison("!=", mean, mix(2, 0, 1, 1))
                ),
            ),
        ),
    ]
    for size in range(3, _EXACT_QUOTES + 1):
        outer, middle = (size - 1) // 2, size // 2
        spread = between(mix(size, outer, middle, 1), mix(size, 1, middle, outer))
        cases.append(both(comparison("==", count, Fraction(size)), spread))
    return both(comparison("<=", low, median), comparison("<=", median, high), either(*cases))


class Situation(Known):
    """The data that a solution stands for. The evaluator replays a witness on it."""

    def __init__(self, values: Values) -> None:
        self.values = values

    def _get(self, source: Source, aspect: str) -> Fraction | bool:
        variable = unknown(source, aspect)
        return self.values.get(variable, False if variable.sort == "flag" else _ZERO)

    def judge(self, prose: Prose) -> bool:
        return bool(self.values.get(flag_of(prose)))

    def quotes(self, source: Source) -> list[Fraction]:
        size = min(int(self._get(source, "count")), _MOST_QUOTES)
        given = [n for n in STATISTICS if unknown(source, n) in self.values]
        if len(given) < 2 or size < 2:
            return [Fraction(self._get(source, given[0])) if given else Fraction(3)] * size
        mean, median, low, high = (Fraction(self._get(source, name)) for name in STATISTICS)
        if size == 2:
            return [low, high]
        outer, middle = (size - 1) // 2, size // 2
        least = [low] * outer + [median] * middle + [high]
        most = [low] + [median] * middle + [high] * outer
        spread = sum(most) - sum(least)
        share = (mean * size - sum(least)) / spread if spread else _ZERO
        return [a + (b - a) * share for a, b in zip(least, most, strict=True)]

    def read(self, read: Read, moment: Moment) -> Reading | None:
        source, window, posting = read.source, read.window, read.source.posting
        if posting is None or read.others:
            idle = window and not read.others and self._get(source, "idle") >= window.length
            return None if idle else Reading(self._get(source, _aspect(read)), "")
        posted = posting.is_posted(moment)
        if source.kind == "quotes":
            return of_quotes(read.how, self.quotes(source) if posted else [], "")
        if posted and self._get(source, "known"):
            dated, value = posting.dated(moment.hour), self._get(source, "value")
        elif read.how == "latest":
            age = min(int(self._get(source, "age")), 1_500 if posting.covers == "month" else 40_000)
            dated, value = (
                posting.step(posting.newest_earlier(moment), -age),
                self._get(source, "earlier"),
            )
        else:
            return None
        stale = window and dated < window.earliest(posting.day_priced(moment.hour))
        return None if stale else Reading(value, "")
