"""On-peak hours, NERC holidays, and mapping days to come onto days of history."""

from collections.abc import Collection, Sequence
from datetime import date
from functools import cache

from policylint import market
from policylint.quantities.clock import DAY, Hour

_SATURDAY, _SUNDAY = 5, 6


@cache
def holidays(year: int) -> dict[date, str]:
    """NERC's six. One on a Sunday is kept on the Monday; one on a Saturday does not move."""

    def on_or_after(month: int, day: int, weekday: int) -> date:
        return (first := date(year, month, day)) + DAY * ((weekday - first.weekday()) % 7)

    days = {
        date(year, 1, 1): "New Year's Day",
        on_or_after(5, 25, 0): "Memorial Day",
        date(year, 7, 4): "Independence Day",
        on_or_after(9, 1, 0): "Labor Day",
        on_or_after(11, 22, 3): "Thanksgiving",
        date(year, 12, 25): "Christmas",
    }
    return {day + DAY * (day.weekday() == _SUNDAY): name for day, name in days.items()}


def kind_of(day: date) -> str:
    """A holiday's name, `weekend` or `weekday`."""
    return holidays(day.year).get(day) or ("weekend" if day.weekday() >= _SATURDAY else "weekday")


def is_on_peak(hour: Hour) -> bool:
    return hour.ending in market.ON_PEAK_HOURS and kind_of(hour.day) == "weekday"


def counterpart(
    day: date, history: Sequence[date], complete: Collection[date]
) -> tuple[date, bool] | None:
    """The day of the same month and kind: on the same weekday if possible, and then the nearest.

    It also says whether a gap in the history forced another choice. A holiday whose own
    counterpart has a gap takes a weekend day, which is off-peak as well.
    """
    kind = kind_of(day)
    kinds = (kind,) if kind in ("weekday", "weekend") else (kind, "weekend")
    ranked = sorted(
        (old for old in history if old.month == day.month and kind_of(old) in kinds),
        key=lambda old: (
            kind_of(old) != kind,
            old.weekday() != day.weekday(),
            abs(old.day - day.day),
        ),
    )
    return next(((old, old != ranked[0]) for old in ranked if old in complete), None)
