"""A source's dated values, and which of them was known at a moment."""

from bisect import bisect_right
from datetime import UTC, date, datetime
from fractions import Fraction
from functools import cached_property

from policylint.data.observations import Observation, Observations, Period
from policylint.model.reads import Latest, Read, Summary
from policylint.pricing.evaluator import Reading, summarized
from policylint.quantities.clock import EASTERN, Moment, Posting, instant


def day_of(period: Period) -> date:
    return period.astimezone(EASTERN).date() if isinstance(period, datetime) else period


class Series:
    def __init__(self, observations: Observations, posting: Posting) -> None:
        self.posting = posting
        self.values = observations.by_period
        self.periods = sorted(self.values)
        self._timed: dict[Period, list[tuple[datetime, Reading]]] = {}

    def _known_at(self, period: Period, observation: Observation) -> tuple[datetime, datetime]:
        """When a value counts as known, and when its row says that it came."""
        posting, (_, _, _, traded, clock) = self.posting, observation
        posted = instant(traded, posting.clock) if traded else posting.posted_at(day_of(period))
        if clock is None:
            return posted, posted
        came = datetime.combine(day_of(posted), clock, clock.tzinfo or EASTERN).astimezone(UTC)
        return max(posted, came), came

    @cached_property
    def _late(self) -> list[datetime]:
        """When each row that misses the policy's posting time becomes known, in order."""
        times = (
            (self._known_at(period, o)[0], self.posting.posted_at(day_of(period)))
            for period, observations in self.values.items()
            for o in observations
            if o.traded or o.clock is not None
        )
        return sorted(known for known, posted in times if known > posted)

    def late_rows_known(self, at: datetime) -> int:
        return bisect_right(self._late, at)

    def known(self, period: Period, at: datetime) -> list[Reading]:
        """The period's values that are known by then, oldest first."""
        if period not in self._timed:
            rows = [(self._known_at(period, o), o) for o in self.values.get(period, ())]
            self._timed[period] = [
                (times[0], Reading(o.value, f"for {self._named(period)}: {o.origin}"))
                for times, o in sorted(rows, key=lambda row: row[0])
            ]
        return [reading for known_at, reading in self._timed[period] if known_at <= at]

    def _named(self, period: Period) -> str:
        if isinstance(period, datetime):
            return f"{period:%Y-%m-%dT%H:%MZ}"
        return f"{period:%Y-%m}" if self.posting.covers == "month" else str(period)

    def read(self, read: Read, moment: Moment) -> Reading | None:
        hour, posting = moment.hour, self.posting
        period = hour.start if posting.covers == "hour" else posting.dated(hour)
        if isinstance(read, Summary):
            quotes = self.known(period, moment.priced_at)
            origins = "; ".join(quote.origin for quote in quotes)
            return summarized(read, [Fraction(quote.value) for quote in quotes], origins)
        if not isinstance(read, Latest):
            readings = self.known(period, moment.priced_at)
            return readings[-1] if readings else None
        earliest = read.window and read.window.earliest(posting.day_priced(hour))
        for position in range(bisect_right(self.periods, period) - 1, -1, -1):
            if earliest and day_of(self.periods[position]) < earliest:
                break
            if readings := self.known(self.periods[position], moment.priced_at):
                return readings[-1]
        return None
