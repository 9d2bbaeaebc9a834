"""Each read as a formula over unknowns, and the facts that always hold of those.

The facts may admit more than can happen. That cannot spoil a proof, and a situation that they
admit wrongly fails to replay in the evaluator.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import assert_never

from policylint.model.functions import STATISTICS, Function
from policylint.model.lists import EveryValue, Newest, PriorMonth, Recent, Selection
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
from policylint.model.sources import YES_OR_NO, Source
from policylint.proof.lists import list_relations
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
    same,
)
from policylint.proof.moments import Moments
from policylint.proof.timing import age_of, is_due, is_earlier_posted, window_of
from policylint.proof.variables import has_value, of_list, of_read, unknown
from policylint.quantities.clock import Moment
from policylint.quantities.operators import Relation, Sign
from policylint.quantities.posting import MONTHS_IN, Posting, Window

_ZERO = Fraction(0)


def is_approximate(read: Read) -> bool:
    """Whether its unknowns can take values that no data would give them."""
    if isinstance(read, Summary):
        is_loose = read.function in (Function.SUM, Function.NEWEST)
        return is_loose or not isinstance(read.selection, EveryValue)
    posting = read.source.posting
    is_odd = posting and (posting.trading or read.source.when_absent is not None)
    return isinstance(read, Earlier) or bool(is_odd and isinstance(read, Latest))


def needs_relations(reads: Sequence[Read]) -> bool:
    """Whether `Unknowns.facts` alone admit more than can happen."""
    lists = [read.source for read in reads if isinstance(read, Summary) and not read.is_total]
    return len(set(lists)) < len(lists) or any(map(is_approximate, reads))


def _implies(premise: Logic, conclusion: Logic) -> Logic:
    return either(negation(premise), conclusion)


class Unknowns:
    def __init__(self, moments: Moments) -> None:
        self.moments = moments
        self.reads: dict[Read, tuple[Logic, Logic]] = {}
        self._facts: dict[Read, Logic] = {}

    def _where(self, name: Hashable, test: Callable[[Moment], bool]) -> Logic:
        return during(self.moments.where(name, test), self.moments.every)

    def too_early(self, read: Read) -> Logic:
        return self._where(("early", read), read.is_too_early)

    def read(self, read: Read) -> tuple[Logic, Logic]:
        """Where a reading is known, and its value there."""
        if read not in self.reads:
            known, value = self._read(read)
            if (absent := read.source.absent_value) is not None:
                known, value = True, _select(read.source)(known, value, absent)
            self.reads[read] = known, value
        return self.reads[read]

    def _read(self, read: Read) -> tuple[Logic, Logic]:
        source = read.source
        match read:
            case Fixed():
                return True, read.only_figure.value if read.only_figure else self._dated(source)
            case Stock(window=Window(length)):
                is_recent = comparison(Relation.BELOW, unknown(source, "idle"), Fraction(length))
                return is_recent, of_read(read)
            case Stock() | HourlyAverage() | StorageLosses():
                return True, of_read(read)
            case Summary(_, function, selection):
                some = _has_members(source, selection)
                return not read.can_be_missing or some, of_list(source, selection, function)
            case Earlier():
                return has_value(read), of_read(read)
            case Current() if source.covers != "week":
                return unknown(source, "known"), unknown(source, "value")
            case Current() | Latest():
                known: Logic = self._within(source, window) if (window := window_of(read)) else True
                if isinstance(read, Latest) and source.when_absent is not None:
                    known = both(known, self._is_newest_due(source))
                return known, _newest(source)
        assert_never(read)

    def _dated(self, source: Source) -> Logic:
        groups = self.moments.grouped(source, lambda m: source.value_on(m.hour.day).value)
        term: Logic = _ZERO
        for value, mask in groups.items():
            term = choice(during(mask, self.moments.every), value, term)
        return term

    def _due(self, source: Source) -> Logic:
        return self._where(("due", source.timing), partial(is_due, source.timing))

    def _is_newest_due(self, source: Source) -> Logic:
        """Whether the newest notice is for the newest period that is due."""
        if source.covers == "week":
            return either(unknown(source, "known"), unknown(source, "held"))
        is_last = comparison(Relation.EQUAL, unknown(source, "age"), _ZERO)
        is_open = source.covers == "hour" or negation(self._due(source))
        return either(unknown(source, "known"), both(is_open, is_last, unknown(source, "held")))

    def _within(self, source: Source, window: Window) -> Logic:
        posting, known, every = source.timing, unknown(source, "known"), self.moments.every
        ages = self.moments.grouped((posting, window), partial(age_of, posting, window))
        fresh = sum(mask for age, mask in ages.items() if age.fresh)
        young = [
            both(
                during(mask, every),
                comparison(Relation.AT_MOST, unknown(source, "age"), Fraction(age.spare)),
            )
            for age, mask in ages.items()
            if age.spare >= 0
        ]
        return either(both(known, during(fresh, every)), both(negation(known), either(*young)))

    def facts(self, reads: Sequence[Read]) -> Logic:
        """Those that compare one unknown with a constant, which need no solver."""
        for read in reads:
            if read not in self._facts:
                self._facts[read] = both(*self._facts_of(read))
        return both(*(self._facts[read] for read in reads))

    def _facts_of(self, read: Read) -> Iterator[Logic]:
        source, posting = read.source, read.source.posting
        if posting is None:
            return
        values: list[Variable] = [of_read(read)]
        if isinstance(read, Summary):
            yield from self._list_facts(read)
            values = [] if read.is_total else [of_list(source, read.selection, read.function)]
        elif isinstance(read, Earlier):
            yield _implies(has_value(read), self._where(read, partial(is_earlier_posted, read)))
        elif isinstance(read, Current | Latest):
            yield _implies(unknown(source, "known"), self._due(source))
            is_current = isinstance(read, Current) and source.covers != "week"
            aspects = ["value"] if is_current else ["value", "earlier"]
            values = [unknown(source, aspect) for aspect in aspects]
        if source.range and not isinstance(read, StorageLosses):
            for value in values:
                yield comparison(Relation.AT_LEAST, value, source.range.low)
                yield comparison(Relation.AT_MOST, value, source.range.high)

    def _list_facts(self, read: Summary) -> Iterator[Logic]:
        source, selection, posting = read.source, read.selection, read.source.timing
        some, count = _has_members(source, selection), _count(source, selection)
        if (most := _capacity(posting, selection)) is not None:
            yield comparison(Relation.AT_MOST, count, Fraction(most))
        match selection:
            case EveryValue():
                yield _implies(some, self._where(posting, posting.is_posted))
            case Newest():
                yield some
            case Recent(window):
                yield _implies(unknown(source, "known"), self._due(source))
                yield same(some, self._within(source, window))
            case PriorMonth():
                pass
            case _:
                assert_never(selection)
        if read.function in (Function.SUM, Function.VOLUME):
            total = of_list(source, selection, read.function)
            yield either(some, comparison(Relation.EQUAL, total, _ZERO))
            if read.function is Function.VOLUME:
                yield _implies(some, comparison(Relation.ABOVE, total, _ZERO))
            elif source.range and (least := source.range.low) >= 0:
                yield _implies(some, comparison(Relation.AT_LEAST, total, least))

    def relations(self, reads: Sequence[Read]) -> Logic:
        """The facts that tie several unknowns together."""
        lists: dict[tuple[Source, Selection], set[Function]] = {}
        for read in reads:
            if isinstance(read, Summary):
                lists.setdefault((read.source, read.selection), set()).add(read.function)
        newest = {r.source for r in reads if isinstance(r, Current | Latest)}
        found: list[Logic] = []
        for (source, selection), used in lists.items():
            is_tied = isinstance(selection, Newest | Recent) and (
                source in newest or sum(own is source for own, _ in lists) > 1
            )
            figures = used & {*STATISTICS, Function.SUM}
            if len(figures) > 1 or (figures and is_tied):
                found += _among_figures(source, selection, Function.SUM in used, is_tied)
            if isinstance(selection, Recent):
                found += self._room(source, selection.window)
            found += (
                comparison(Relation.AT_MOST, _count(source, selection), _count(source, other))
                for own, other in lists
                if own is source and _is_inside(selection, other)
            )
        return both(*found)

    def _room(self, source: Source, window: Window) -> Iterator[Logic]:
        """A list has no more values than periods that are posted and young enough."""
        posting, count = source.timing, _count(source, Recent(window))
        ages = self.moments.grouped((posting, window), partial(age_of, posting, window))
        for age, mask in ages.items() if posting.covers != "hour" else ():
            room = Fraction(age.spare + 1)
            left = arithmetic(Sign.MINUS, room, unknown(source, "age"))
            most = choice(unknown(source, "known"), room + 1, left)
            fits = either(
                comparison(Relation.EQUAL, count, _ZERO), comparison(Relation.AT_MOST, count, most)
            )
            yield _implies(during(mask, self.moments.every), fits)


def _among_figures(
    source: Source, selection: Selection, has_sum: bool, has_newest: bool
) -> Iterator[Logic]:
    of = partial(of_list, source, selection)
    yield list_relations(of, has_sum, _newest(source) if has_newest else None)
    if source.range:
        yield comparison(Relation.AT_LEAST, of(Function.MIN), source.range.low)
        yield comparison(Relation.AT_MOST, of(Function.MAX), source.range.high)


def _select(source: Source) -> Callable[[Logic, Logic, Logic], Logic]:
    return either_case if source.measure == YES_OR_NO else choice


def _newest(source: Source) -> Logic:
    return _select(source)(*(unknown(source, aspect) for aspect in ("known", "value", "earlier")))


def _count(source: Source, selection: Selection) -> Variable:
    return of_list(source, selection, Function.COUNT)


def _has_members(source: Source, selection: Selection) -> Logic:
    return comparison(Relation.ABOVE, _count(source, selection), _ZERO)


def _capacity(posting: Posting, selection: Selection) -> int | None:
    if isinstance(selection, Newest):
        return selection.count
    if isinstance(selection, PriorMonth):
        return 1 if posting.covers in MONTHS_IN else 31 * 24 + 1 if posting.covers == "hour" else 31
    return None


def _is_inside(one: Selection, other: Selection) -> bool:
    match one, other:
        case Recent(short), Recent(long):
            return short.unit == long.unit and short.length < long.length
        case Newest(few), Newest(many):
            return few < many
    return False
