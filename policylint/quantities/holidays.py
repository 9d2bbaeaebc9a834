"""Holidays and business days."""

from datetime import date
from functools import cache
from itertools import accumulate
from typing import Literal, NamedTuple

from policylint.quantities.clock import DAY

HolidayList = Literal["nerc", "federal"]
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SATURDAY, SUNDAY = 5, 6
_MONDAY, _THURSDAY = 0, 3
_FIRST_JUNETEENTH = 2021


@cache
def observed(kind: HolidayList, year: int) -> dict[date, str]:
    """A year's holidays by the day on which they are kept, which can be in the year before."""

    def on_or_after(month: int, day: int, weekday: int) -> date:
        return (first := date(year, month, day)) + DAY * ((weekday - first.weekday()) % 7)

    days = {
        date(year, 1, 1): "New Year's Day",
        on_or_after(5, 25, _MONDAY): "Memorial Day",
        date(year, 7, 4): "Independence Day",
        on_or_after(9, 1, _MONDAY): "Labor Day",
        on_or_after(11, 22, _THURSDAY): "Thanksgiving",
        date(year, 12, 25): "Christmas",
    }
    moves = {SUNDAY: 1}
    if kind == "federal":  # 5 U.S.C. 6103
        moves[SATURDAY] = -1
        days |= {
            on_or_after(1, 15, _MONDAY): "Martin Luther King Jr. Day",
            on_or_after(2, 15, _MONDAY): "Washington's Birthday",
            on_or_after(10, 8, _MONDAY): "Columbus Day",
            date(year, 11, 11): "Veterans Day",
        }
        if year >= _FIRST_JUNETEENTH:
            days[date(year, 6, 19)] = "Juneteenth"
    return {day + DAY * moves.get(day.weekday(), 0): name for day, name in days.items()}


class Holidays(NamedTuple):
    """A standard list, and the dates that a policy adds to it."""

    kind: HolidayList = "nerc"
    listed: frozenset[date] = frozenset()

    def has(self, day: date) -> bool:
        year = day.year + 1 if (day.month, day.day) == (12, 31) else day.year
        return day in self.listed or day in observed(self.kind, year)

    def is_business_day(self, day: date) -> bool:
        return day.weekday() < SATURDAY and not self.has(day)

    def business_days_so_far(self, day: date) -> int:
        """In its month, the day itself included."""
        return _running_count(self, day.year, day.month)[day.day - 1]

    def business_day_before(self, day: date) -> date:
        day -= DAY
        while not self.is_business_day(day):
            day -= DAY
        return day


@cache
def _running_count(holidays: Holidays, year: int, month: int) -> list[int]:
    first = date(year, month, 1)
    return list(accumulate(int(holidays.is_business_day(first + DAY * n)) for n in range(31)))
