"""What is known from dated records, whether an example gives them or feeds do."""

from collections.abc import Hashable
from datetime import datetime
from fractions import Fraction

from policylint.model.reads import Fixed, OverHours, Read, Stock
from policylint.model.series import Series
from policylint.model.sources import Source
from policylint.pricing.evaluator import Evaluator, Known, Reading
from policylint.pricing.history import History, Post, period_name
from policylint.pricing.inventory import Inventory
from policylint.pricing.windows import over_hours, window_end
from policylint.quantities.clock import Hour, Moment, hours_of
from policylint.quantities.posting import Period

_REMEMBERED = 5_000


class Records(Known):
    def __init__(self) -> None:
        self._computed: dict[Source, History] = {}
        self._windows: dict[Hashable, Reading] = {}

    def posted(self, source: Source) -> History:
        raise NotImplementedError

    def inventory(self, source: Source) -> Inventory | None:
        raise NotImplementedError

    def history(self, source: Source) -> History:
        if not isinstance(source, Series):
            return self.posted(source)
        if source not in self._computed:
            self._computed[source] = _Computed(source, self)
        return self._computed[source]

    def read(self, read: Read, moment: Moment) -> Reading | None:
        assert not isinstance(read, Fixed), "the policy itself has that"
        if isinstance(read, Stock):
            inventory = self.inventory(read.source)
            return inventory.read(read, read.cutoff(moment)) if inventory else None
        if isinstance(read, OverHours):
            return self.over_hours(read, moment)
        return self.history(read.source).read(read, moment)

    def over_hours(self, read: OverHours, moment: Moment) -> Reading | None:
        histories = [self.history(source) for source in read.sources]
        if not all(history.periods for history in histories):
            return None
        end, at = window_end(read, moment), moment.priced_at
        # A late row changes what is known of a window that has already ended.
        key = (read, end, *(history.late_rows_known(at) for history in histories))
        if key not in self._windows:
            self._windows[key] = over_hours(read, histories, end, at)
        return self._windows[key]


def moment_in(period: Period, at: datetime) -> Moment:
    """A period as if it were being priced, on what is known `at` some time."""
    hour = Hour.starting(period) if isinstance(period, datetime) else hours_of(period)[-1]
    return Moment(hour, "day_ahead", at)


class _Computed(History):
    def __init__(self, series: Series, records: Records) -> None:
        self.followed = records.posted(series.rule.of)
        super().__init__(series, self.followed.posts)
        self.rule, self.records = series.rule, records
        self._values: dict[datetime, dict[Period, list[Post]]] = {}

    def late_rows_known(self, at: datetime) -> int:
        return int(at.timestamp())  # Any of its sources may have changed.

    def known(self, period: Period, at: datetime) -> list[Post]:
        if not (posts := self.followed.known(period, at)):
            return []
        if at not in self._values and sum(map(len, self._values.values())) > _REMEMBERED:
            self._values.clear()  # Only between moments, or a series that reads it would thrash.
        values = self._values.setdefault(at, {})
        if period not in values:
            evaluator, when = Evaluator(self.records, moment_in(period, at)), self.rule.when
            value = evaluator.of(self.rule.value) if not when or evaluator.holds(when) else None
            values[period] = []
            if isinstance(value, Fraction):
                origin = f"for {period_name(self.source, period)}"
                values[period].append(posts[-1]._replace(value=value, origin=origin))
        return values[period]
