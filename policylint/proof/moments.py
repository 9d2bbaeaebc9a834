"""Every market and hour, on one day of each kind that a claim can tell apart.

A set of moments is an int with one bit for each. The calendar is thus searched in full, with the
evaluator's own clock, and only prices and missing values are left to the solver.
"""

from collections.abc import Callable, Hashable, Iterable
from datetime import date
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeVar

from policylint import limits
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import Calendar, Constant, Expression, walk
from policylint.model.reads import Latest, Read
from policylint.quantities.clock import DAY, Moment, Timetable, days, hours_of

K = TypeVar("K", bound=Hashable)
_LEAP_CYCLE = 1461


class Moments:
    def __init__(self, timetable: Timetable, chosen_days: Iterable[date]) -> None:
        hours = [hour for day in chosen_days for hour in hours_of(day)]
        self.all: list[Moment] = [
            moment
            for market in timetable.markets
            for hour in hours
            if (moment := timetable.moment(hour, market)).market == market
        ]
        self.every = (1 << len(self.all)) - 1
        self._groups: dict[Hashable, dict[Hashable, int]] = {}

    def grouped(self, name: Hashable, key: Callable[[Moment], K]) -> dict[K, int]:
        """The moments that share each value of `key`. `name` identifies the key."""
        if name not in self._groups:
            bits: dict[Hashable, bytearray] = {}
            for position, moment in enumerate(self.all):
                if (value := key(moment)) not in bits:
                    bits[value] = bytearray(len(self.all) // 8 + 1)
                bits[value][position >> 3] |= 1 << (position & 7)
            self._groups[name] = {k: int.from_bytes(v, "little") for k, v in bits.items()}
        return self._groups[name]  # type: ignore[return-value]

    def where(self, name: Hashable, test: Callable[[Moment], bool]) -> int:
        return self.grouped(name, test).get(True, 0)

    def by_word(self, word: CalendarWord) -> dict[int | str | date, int]:
        return self.grouped(word, word.at)

    def members(self, mask: int) -> list[Moment]:
        return [m for m, bit in zip(self.all, reversed(bin(mask)), strict=False) if bit == "1"]


class Needs(NamedTuple):
    """What a claim can tell apart: the days on either side of each cut, and `detail`."""

    cuts: set[date]
    detail: int


def needs_of(claim: Expression) -> Needs:
    cuts, detail = set(), 0
    for node in walk(claim):
        if isinstance(node, Constant) and isinstance(node.value, date):
            cuts |= {node.value, node.value + DAY}
        elif isinstance(node, Calendar) and node.word is CalendarWord.MONTH:
            detail = max(detail, 1)
        elif isinstance(node, Read) and (posting := node.source.posting):
            if (
                isinstance(node, Latest)
                and node.window
                and "month" in (posting.covers, node.window.unit)
            ):
                detail = 3
            elif posting.covers == "month":
                detail = max(detail, 2)
    return Needs(cuts, detail)


def moments_for(
    timetable: Timetable, first: date, last: date | None, needs: list[Needs]
) -> Moments:
    """The moments from `first` to `last` that stand for all of them."""
    cuts = sorted({cut for own in needs for cut in own.cuts})
    detail = max((own.detail for own in needs), default=0)
    return _moments(timetable, first, last, tuple(cuts), detail)


@lru_cache(maxsize=64)
def _moments(
    timetable: Timetable, first: date, last: date | None, cuts: tuple[date, ...], detail: int
) -> Moments:
    """`detail`: 0, any day will do; 1, months differ; 2, so do their first days; 3, all days do."""
    end = (last or date(limits.LAST_YEAR + 1, 12, 31)) + DAY
    edges = [first, *(cut for cut in cuts if first < cut < end), end]
    # A clock change moves the real-time cutoffs. Otherwise it only takes an hour away.
    changes = "real_time" in timetable.markets
    chosen: list[date] = []
    for start, stop in pairwise(edges):
        length = _LEAP_CYCLE if detail == 3 else 380 if detail or changes else 2
        kinds: dict[Hashable, date] = {}
        for day in days(start, min(stop - DAY, start + DAY * length)):
            kind = (
                day.month if detail else 0,
                day if detail == 3 else min(day.day, 4) if detail == 2 else 0,
                _length(day) if changes else _length(day) == 23,
            )
            kinds.setdefault(kind, day)
        chosen += kinds.values()
    return Moments(timetable, chosen)


def _length(day: date) -> int:
    return len(hours_of(day)) if day.weekday() == 6 and day.month in (3, 4, 10, 11) else 24
