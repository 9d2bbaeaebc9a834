"""How a table of local times gets through the days on which the clocks change."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import Literal

# `counted`: hours are numbered in order, to 23 or 25. `extra`: hour 25 is the repeated one.
# `instants`: an hour's end is written as the clock shows it just after any change.
Habit = Literal["usual", "counted", "extra", "instants", "standard"]


@lru_cache(maxsize=4_096)
def hours_gained(day: date, zone: tzinfo) -> int:
    """1 on the day in autumn, -1 on the day in spring, and else 0."""
    before, after = (datetime.combine(day, time(hour), zone).utcoffset() for hour in (0, 12))
    return ((before or timedelta()) - (after or timedelta())) // timedelta(hours=1)


class Survey:
    """`hours` has each row's day, and its hour's start as a number from 0, in the table's order."""

    def __init__(self, hours: Iterable[tuple[date, int]], zone: tzinfo) -> None:
        days: dict[date, Counter[int]] = {}
        self.has_25_in_place = False
        before = None
        for day, hour in hours:
            if hours_gained(day, zone):
                days.setdefault(day, Counter())[hour] += 1
                self.has_25_in_place |= {before, (day, hour)} == {(day, 1), (day, 24)}
            before = day, hour
        self.springs = [seen for day, seen in days.items() if hours_gained(day, zone) < 0]
        self.autumns = [seen for day, seen in days.items() if hours_gained(day, zone) > 0]

    @property
    def skips(self) -> bool:
        return any(seen[1] and seen[3] and not seen[2] for seen in self.springs)

    @property
    def repeats(self) -> bool:
        return any(seen[24] or seen[1] > max(seen[0], seen[2]) > 0 for seen in self.autumns)

    def habit(self, by_ends: bool) -> Habit:
        if any(seen[24] for seen in self.autumns):
            return "extra" if self.has_25_in_place or self.skips else "counted"
        is_early = any(seen[0] and seen[2] and not seen[1] for seen in self.springs) or any(
            seen[0] > seen[1] > 0 for seen in self.autumns
        )
        if by_ends and is_early:
            return "instants"
        if any(set(seen) == set(range(23)) for seen in self.springs):
            return "counted"
        is_even = any(len(seen) == 24 for seen in self.springs)
        return "standard" if is_even and not (self.repeats or self.skips) else "usual"
