"""Every market and hour, on one day of each kind that a claim can tell apart.

A set of moments is an int with one bit for each. The calendar is thus searched in full, with the
evaluator's own clock, and only prices and missing values are left to the solver.
"""

from collections.abc import Callable, Hashable
from datetime import date
from functools import lru_cache
from itertools import groupby
from typing import TypeVar

from policylint.model.expressions import Calendar
from policylint.proof.days import Needs, chosen_days, moments_on
from policylint.quantities.clock import Moment, Timetable

K = TypeVar("K", bound=Hashable)


class Moments:
    def __init__(self, every: list[Moment]) -> None:
        self.all = every
        self.every = (1 << len(self.all)) - 1
        self._groups: dict[Hashable, dict[Hashable, int]] = {}

    def grouped(self, name: Hashable, key: Callable[[Moment], K]) -> dict[K, int]:
        """The moments that share each value of `key`. `name` identifies the key."""
        if name not in self._groups:
            groups: dict[Hashable, int] = {}
            position = 0
            for value, run in groupby(map(key, self.all)):
                length = len(list(run))
                groups[value] = groups.get(value, 0) | ((1 << length) - 1) << position
                position += length
            self._groups[name] = groups
        return self._groups[name]  # type: ignore[return-value]

    def where(self, name: Hashable, test: Callable[[Moment], bool]) -> int:
        return self.grouped(name, test).get(True, 0)

    def by_word(self, node: Calendar) -> dict[int | bool | str | date, int]:
        return self.grouped((node.word, node.holidays), node.at)

    def first(self, mask: int) -> Moment:
        return self.all[(mask & -mask).bit_length() - 1]

    def members(self, mask: int) -> list[Moment]:
        return [m for m, bit in zip(self.all, reversed(bin(mask)), strict=False) if bit == "1"]


@lru_cache(maxsize=64)
def moments_for(timetable: Timetable, first: date, last: date | None, needs: Needs) -> Moments:
    """The moments from `first` to `last` that stand for all of them."""
    return _on_days(timetable, tuple(chosen_days(timetable, first, last, needs)), needs.updates)


@lru_cache(maxsize=64)
def _on_days(timetable: Timetable, chosen: tuple[date, ...], updates: bool) -> Moments:
    return Moments(moments_on(timetable, chosen, updates))
