"""On-peak hours, NERC holidays, and mapping days to come onto days of history."""

from collections.abc import Collection, Sequence
from datetime import date

from policylint import market
from policylint.quantities.clock import Hour
from policylint.quantities.holidays import SATURDAY, observed


def kind_of(day: date) -> str:
    """A holiday's name, `weekend` or `weekday`."""
    return observed("nerc", day.year).get(day) or (
        "weekend" if day.weekday() >= SATURDAY else "weekday"
    )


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
