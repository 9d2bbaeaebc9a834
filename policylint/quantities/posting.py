"""What period a source's value covers, and when it becomes known."""

from datetime import date, datetime, time
from typing import Literal, NamedTuple

from policylint.quantities.clock import DAY, EASTERN, Hour, Moment, add_months, instant
from policylint.quantities.holidays import Holidays
from policylint.words import counted

Covers = Literal["hour", "day", "gas_day", "week", "month", "quarter", "year"]
PostedWhen = Literal["day_before", "same_day", "day_after"]
# A date, or for an hourly value the hour's start in UTC.
Period = date | datetime
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}


def day_of(period: Period) -> date:
    return period.astimezone(EASTERN).date() if isinstance(period, datetime) else period


def first_day(covers: str, day: date) -> date:
    """The date of the period that a day is in. A month, quarter or year has its first day's."""
    if months := MONTHS_IN.get(covers):
        return date(day.year, day.month - (day.month - 1) % months, 1)
    return day


class Window(NamedTuple):
    """A length of time to look back over."""

    length: int
    unit: Literal["day", "month", "hour"]

    def earliest(self, day: date) -> date:
        return add_months(day, -self.length) if self.unit == "month" else day - DAY * self.length

    def __str__(self) -> str:
        return counted(self.length, self.unit).replace(",", "")


class Posting(NamedTuple):
    """`readings` are in order of time. With `trading`, values are posted on its business days.

    With `minutes`, a value counts for only so long after it came.
    """

    covers: Covers
    readings: tuple[tuple[PostedWhen, time], ...]
    delay: int = 0
    trading: Holidays | None = None
    minutes: int = 0
    by_gas_day: bool = False

    @property
    def life(self) -> Window:
        """How long after its date a value is still the one for the day priced."""
        return Window(6 if self.covers == "week" else 0, "day")

    def day_priced(self, hour: Hour) -> date:
        """The day, or gas day, from which a value's age is counted."""
        is_gas = self.covers == "gas_day" or self.by_gas_day
        return hour.day - DAY if is_gas and hour.gas_day == 1 else hour.day

    def dated(self, hour: Hour) -> date:
        """The newest date that a value for this hour can have."""
        return first_day(self.covers, self.day_priced(hour))

    def period(self, hour: Hour) -> Period:
        return hour.start if self.covers == "hour" else self.dated(hour)

    def step(self, dated: date, periods: int) -> date:
        """A week's value is dated by its issue, which can be on any day, so it steps by days."""
        months = MONTHS_IN.get(self.covers)
        return add_months(dated, months * periods) if months else dated + DAY * periods

    def issued(self, dated: date) -> date:
        """The date that a value has in a list: for a package, its trade day."""
        return self.trading.business_day_before(dated) if self.trading else dated

    def times(self, dated: date) -> list[datetime]:
        """When each reading of the value with this date is posted."""
        return [instant(self._day(when, dated), clock) for when, clock in self.readings]

    def _day(self, when: PostedWhen, dated: date) -> date:
        if when == "day_before":
            dated = self.issued(dated) if self.trading else dated - DAY
        elif when == "day_after":
            dated = self.step(dated, 1)
        return dated + DAY * self.delay if self.delay else dated

    def posted_at(self, dated: date) -> datetime:
        when, clock = self.readings[0]
        return instant(self._day(when, dated), clock)

    def known_at(self, dated: date, came: datetime) -> datetime:
        """A value counts from the first reading after it came, or at once if it missed them all."""
        return next((at for at in self.times(dated) if at >= came), came)

    def has_lapsed(self, came: datetime | None, at: datetime) -> bool:
        """A value with no time of day never lapses."""
        return bool(self.minutes and came and (at - came).total_seconds() > 60 * self.minutes)

    def is_posted(self, moment: Moment) -> bool:
        """Whether a value for the hour being priced can be known."""
        return self.posted_at(self.life.earliest(self.dated(moment.hour))) <= moment.priced_at

    def newest_posted(self, dated: date, at: datetime) -> date:
        """That date, or else the newest before it whose value can be known."""
        while self.posted_at(dated) > at:
            dated = self.step(dated, -1)
        return dated

    def before(self, dated: date) -> date:
        """The newest date that has another value than this one."""
        return self.issued(dated) if self.trading else self.step(dated, -1)

    def newest_earlier(self, moment: Moment) -> date:
        """The date of the newest value, before the one for this hour, that can be known."""
        dated = self.dated(moment.hour)
        if self.covers != "hour" or moment.hour.ending == 1:
            dated = self.before(dated)
        return self.newest_posted(dated, moment.priced_at)
