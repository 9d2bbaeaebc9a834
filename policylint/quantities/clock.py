"""Market time: operating hours, gas days, and when prices are taken."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from policylint import market as constants

Market = Literal["day_ahead", "rebid", "real_time"]
MARKETS: tuple[Market, ...] = ("day_ahead", "rebid", "real_time")
EASTERN = ZoneInfo("America/New_York")
DAY = timedelta(days=1)
HOUR = timedelta(hours=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@lru_cache(maxsize=16_384)
def instant(day: date, clock: time) -> datetime:
    """An Eastern prevailing time, in UTC."""
    return datetime.combine(day, clock, EASTERN).astimezone(UTC)


def add_months(day: date, months: int) -> date:
    """The same day in another month, or that month's last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    following = date(year + month // 11, (month + 1) % 12 + 1, 1)
    return date(year, month + 1, min(day.day, (following - DAY).day))


def days(first: date, last: date) -> list[date]:
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def hour_number(start: datetime) -> int:
    """Hours since 1970 in UTC: long runs count with these."""
    return (start - _EPOCH) // HOUR


def gas_day_of(ending: int) -> int:
    """Which of an operating day's two gas days an hour ending falls in."""
    return 1 if ending <= constants.LAST_HOUR_OF_GAS_DAY else 2


class Hour(NamedTuple):
    """An operating hour: its start in UTC, its day, and its hour ending."""

    start: datetime
    day: date
    ending: int

    @staticmethod
    def starting(start: datetime) -> "Hour":
        local = start.astimezone(EASTERN)
        return Hour(start, local.date(), local.hour + 1)

    @staticmethod
    @lru_cache(maxsize=32_768)
    def numbered(number: int) -> "Hour":
        return Hour.starting(_EPOCH + HOUR * number)

    @property
    def number(self) -> int:
        return hour_number(self.start)

    @property
    def gas_day(self) -> int:
        return gas_day_of(self.ending)

    @property
    def utc(self) -> str:
        return f"{self.start.date()}T{self.start.hour:02}:00Z"


def hours_in(day: date) -> int:
    return (instant(day + DAY, time()) - instant(day, time())) // HOUR


@lru_cache(maxsize=2_048)
def hours_of(day: date) -> tuple[Hour, ...]:
    """A day's 23, 24 or 25 hours."""
    start, length = instant(day, time()), hours_in(day)
    if length == 24:
        return tuple(Hour(start + HOUR * number, day, number + 1) for number in range(24))
    return tuple(Hour.starting(start + HOUR * number) for number in range(length))


def hours_ending(day: date, ending: int) -> list[Hour]:
    """Usually one hour. A clock change makes it none or two."""
    return [hour for hour in hours_of(day) if hour.ending == ending]


class Moment(NamedTuple):
    """An hour being priced, the market whose offer stands, and when its prices are taken.

    Real time in a policy with updates has a `phase`. A fuel's price and availability are read
    when `updating`, and everything else is `standing` as it was read before real time.
    """

    hour: Hour
    market: Market
    priced_at: datetime
    phase: Literal["", "updating", "standing"] = ""

    @property
    def priced_on(self) -> date:
        return self.priced_at.astimezone(EASTERN).date()


class Timetable(NamedTuple):
    """When a policy takes prices. `rebid` is None if it does not rebid.

    With `has_updates`, real time changes only what a fuel's updates replace.
    """

    day_ahead: time
    rebid: time | None
    real_time: tuple[time, ...]
    hourly: bool
    has_updates: bool = False

    @property
    def markets(self) -> list[Market]:
        used = (True, self.rebid is not None, self.hourly or bool(self.real_time))
        return [market for market, is_used in zip(MARKETS, used, strict=True) if is_used]

    def moment(self, hour: Hour, market: Market) -> Moment:
        """A market without an update keeps the offer of the market before it."""
        if market == "real_time":
            cutoff = hour.start - constants.REAL_TIME_NOTICE
            phase: Literal["", "updating"] = "updating" if self.has_updates else ""
            if self.hourly:
                return Moment(hour, market, cutoff, phase)
            for clock in reversed(self.real_time):
                if (update := instant(hour.day, clock)) <= cutoff:
                    return Moment(hour, market, update, phase)
        if market != "day_ahead" and self.rebid is not None:
            return Moment(hour, "rebid", instant(hour.day - DAY, self.rebid))
        return Moment(hour, "day_ahead", instant(hour.day - DAY, self.day_ahead))

    def before_real_time(self, moment: Moment) -> Moment:
        """When the offer that the first update meets was made."""
        return self.moment(moment.hour, "rebid") if moment.phase else moment

    def standing(self, moment: Moment) -> Moment:
        """The moment at which sources are read for everything that no update replaces."""
        if not moment.phase:
            return moment
        return moment._replace(priced_at=self.before_real_time(moment).priced_at, phase="standing")


def update_moments(clocks: Iterable[time | None], hour: Hour) -> list[Moment]:
    """When updates at these times take prices for an hour that they reach. None is hourly."""
    times: set[datetime] = set()
    for clock in clocks:
        if clock is None:
            times.update(each.start - constants.REAL_TIME_NOTICE for each in hours_of(hour.day))
        else:
            times.add(instant(hour.day, clock))
    cutoff = hour.start - constants.REAL_TIME_NOTICE
    return [Moment(hour, "real_time", at, "updating") for at in sorted(times) if at <= cutoff]
