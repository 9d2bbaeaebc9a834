"""A feed's rows as a source's history: when each of them became known."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property

from policylint.data.observations import Observation, Observations
from policylint.model.sources import Source
from policylint.pricing.history import History, Post, period_name
from policylint.quantities.clock import EASTERN, instant
from policylint.quantities.posting import Period, day_of


class _Posts(Mapping[Period, Sequence[Post]]):
    """Worked out when first asked for, since a replay may need few of a long file's rows."""

    def __init__(self, source: Source, rows: dict[Period, list[Observation]]) -> None:
        self.source, self.rows = source, rows
        self._made: dict[Period, list[Post]] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Period]:
        return iter(self.rows)

    def __getitem__(self, period: Period) -> list[Post]:
        if period not in self._made:
            name = period_name(self.source, period)
            timed = [(known_at(self.source, period, row), row) for row in self.rows[period]]
            posts = self._made[period] = []
            for (known, came), row in sorted(timed, key=lambda pair: pair[0]):
                origin, own_time = f"for {name}: {row.origin}", None if row.clock is None else came
                posts.append(Post(row.value, origin, known, row.issued, row.volume, own_time))
        return self._made[period]


def known_at(source: Source, period: Period, row: Observation) -> tuple[datetime, datetime]:
    """When a value counts as known, and when its row says that it came."""
    posting = source.timing
    times = posting.times(day_of(period))
    if row.traded and not posting.trading and len(times) == 1:
        times = [instant(row.traded, posting.readings[0][1])]
    if row.clock is None:
        # Of several readings, one with no time may be the last.
        late = instant(row.traded, posting.readings[-1][1]) if row.traded else times[-1]
        return max(times[-1], late), times[-1]
    day = row.traded or day_of(times[-1])
    came = datetime.combine(day, row.clock, row.clock.tzinfo or EASTERN).astimezone(UTC)
    return next((at for at in times if at >= came), came), came


class FeedHistory(History):
    def __init__(self, source: Source, observations: Observations) -> None:
        self.rows = observations.by_period
        super().__init__(source, _Posts(source, self.rows))
        self.place = self.rows[min(self.rows)][0].file if self.rows else ""

    @cached_property
    def _late(self) -> list[datetime]:
        """When each row that misses the policy's first posting time becomes known, in order."""
        is_timed = len(self.posting.readings) > 1
        times = (
            (known_at(self.source, period, row)[0], self.posting.posted_at(day_of(period)))
            for period, rows in self.rows.items()
            for row in rows
            if is_timed or row.traded or row.clock is not None
        )
        return sorted(known for known, posted in times if known > posted)

    def late_rows_known(self, at: datetime) -> int:
        return bisect_right(self._late, at)
