"""How a table was read: every row and column is used, or left out for a stated reason."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from policylint.quantities.clock import HOUR, Hour

_EXAMPLES = 5


class ColumnAccount(NamedTuple):
    """`use` is empty if the column is not used. `looks_like` is then the most that is known."""

    letter: str
    heading: str
    looks_like: str
    use: str = ""
    unit: str = ""


@dataclass
class LeftOut:
    """`rows` has only the first few, so that an account's size does not grow with the table's."""

    count: int = 0
    rows: list[int] = field(default_factory=list)


class Gap(NamedTuple):
    after: str
    before: str


@dataclass
class Account:
    """`rows` counts those below the header that are not empty. `notes` say what was inferred."""

    file: str
    sheet: str
    form: str
    header_rows: list[int]
    title_rows: list[int]
    columns: list[ColumnAccount]
    other_sheets: list[str] = field(default_factory=list)
    purpose: str = ""
    rows: int = 0
    left_out: dict[str, LeftOut] = field(default_factory=dict)
    first: str = ""
    last: str = ""
    gap_count: int = 0
    longest_gaps: list[Gap] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def used(self) -> int:
        return self.rows - sum(left.count for left in self.left_out.values())

    def leave(self, row: int, reason: str) -> None:
        if (left := self.left_out.get(reason)) is None:
            left = self.left_out[reason] = LeftOut()
        left.count += 1
        if len(left.rows) < _EXAMPLES and row not in left.rows:
            left.rows.append(row)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def cover(self, periods: Iterable[date], has_gaps: bool = True) -> None:
        """Record the period covered. The starts of hours are datetimes in UTC."""
        if not (ordered := sorted(set(periods))):
            return
        self.first, self.last = _name(ordered[0]), _name(ordered[-1])
        if has_gaps and len(ordered) > 1:
            usual = _usual_step(ordered)
            gaps = [(a, b) for a, b in pairwise(ordered) if b - a > usual]
            longest = sorted(gaps, key=lambda gap: gap[0] - gap[1])[:_EXAMPLES]
            self.gap_count = len(gaps)
            self.longest_gaps = [Gap(_name(a), _name(b)) for a, b in longest]


def _usual_step(ordered: list[date]) -> timedelta:
    """The longest step that is no gap. In a table of business days, a long weekend is none."""
    if isinstance(ordered[0], datetime):
        return HOUR
    step = median_low((b - a).days for a, b in pairwise(ordered))
    if step >= 7:
        return timedelta(days=step + 3)
    weekends = sum(day.weekday() > 4 for day in ordered)
    return timedelta(days=1 if weekends * 10 > len(ordered) else 4)


def _name(period: date) -> str:
    if isinstance(period, datetime):
        hour = Hour.starting(period)
        return f"{hour.day} hour {hour.ending}"
    return str(period)
