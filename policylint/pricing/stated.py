"""The values that an example gives, as dated records."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from fractions import Fraction

from policylint.model.examples import GivenValue, Previous
from policylint.model.fuels import Fuel
from policylint.model.reads import Earlier, Latest, OverHours, Read, Summary
from policylint.model.series import Series
from policylint.model.sources import Source
from policylint.pricing.evaluator import Known, Reading, UnpricedError
from policylint.pricing.history import History, Post, period_name
from policylint.pricing.inventory import Inventory
from policylint.pricing.records import Records
from policylint.pricing.windows import hours_of_window, of_hours, window_end
from policylint.quantities.clock import (
    EASTERN,
    Hour,
    Moment,
    Timetable,
    hours_ending,
    hours_of,
    instant,
)
from policylint.quantities.posting import Period, day_of, first_day
from policylint.words import listed

Dated = Iterator[tuple[Period, Post]]


class Stated(Records):
    """A value that is not posted by `moment`, the one being priced, is missing."""

    def __init__(
        self, lines: Sequence[GivenValue | Previous], timetable: Timetable, moment: Moment
    ) -> None:
        super().__init__()
        self.moment, self.first_moment = moment, timetable.before_real_time(moment)
        self.values = [line for line in lines if isinstance(line, GivenValue)]
        self._previous = [line for line in lines if isinstance(line, Previous)]
        self._histories: dict[Source, History] = {}

    def given(self, source: Source) -> list[GivenValue]:
        return [given for given in self.values if given.source is source]

    def previous(self, fuel: Fuel) -> Previous | None:
        own = [line for line in self._previous if line.fuel in (fuel, None)]
        return max(own, key=lambda line: line.fuel is fuel, default=None)

    def inventory(self, source: Source) -> Inventory:
        return Inventory(source.name, (e for given in self.given(source) for e in given.ledger))

    def posted(self, source: Source) -> History:
        if source not in self._histories:
            posts: dict[Period, list[Post]] = {}
            for given in self.given(source):
                for period, post in self.dated(given):
                    posts.setdefault(period, []).append(post)
            in_order = {p: sorted(own, key=lambda post: post.order) for p, own in posts.items()}
            self._histories[source] = History(source, in_order)
        return self._histories[source]

    def is_premature(self, given: GivenValue) -> bool:
        if given.source.posting is None:
            return False
        return any(post.known_at > self.moment.priced_at for _, post in self.dated(given))

    def dated(self, given: GivenValue) -> Dated:
        """A line's values, each with its period and the time at which it is known."""
        source, posting, when = given.source, given.source.timing, given.when
        origin = f"given on line {given.span.line}"
        if given.is_latest:
            periods: Sequence[Period] = self._earlier_periods(source, len(given.values))
        elif isinstance(when, date) and given.hours:
            periods = [hours_ending(when, ending)[0].start for ending in given.hours]
        elif isinstance(when, date):
            periods = [first_day(posting.covers, when)] * len(given.values)
        else:
            periods = [self.current_period(source)] * len(given.values)
        for position, (period, value) in enumerate(zip(periods, given.values, strict=True)):
            said = (
                f"for {period_name(source, period)}, {origin}" if isinstance(when, date) else origin
            )
            post = Post(value, said, self._known_at(given, day_of(period)))
            if given.volumes:
                post = post._replace(volume=given.volumes[position])
            clock = given.times[position] if given.times else when if source.counts_for else None
            if isinstance(clock, time):
                came = instant(self.moment.priced_on, clock)
                post = post._replace(came=came, known_at=posting.known_at(day_of(period), came))
            yield period, post

    def current_period(self, source: Source) -> Period:
        """A week's value, with no date, is the newest that can be known."""
        posting, hour = source.timing, self.moment.hour
        if posting.covers == "week" and posting.is_posted(self.first_moment):
            return posting.newest_posted(hour.day, self.first_moment.priced_at)
        return posting.period(hour)

    def _known_at(self, given: GivenValue, dated: date) -> datetime:
        """With no time, a value for the hour priced is its newest reading, and others their
        first.
        """
        times = given.source.timing.times(dated)
        if isinstance(given.when, time):
            return reading_time(times, given.when)
        posted = [at for at in times if at <= self.moment.priced_at]
        return posted[-1] if posted and not (given.when or given.is_latest) else times[0]

    def _earlier_periods(self, source: Source, count: int) -> list[Period]:
        """The newest periods, before the one priced, whose values can be known. Oldest first."""
        posting, moment = source.timing, self.first_moment
        newest = posting.newest_earlier(moment)
        if posting.covers == "hour":
            is_today = newest == moment.hour.day
            end = moment.hour.number if is_today else hours_of(newest)[-1].number + 1
            return [Hour.numbered(number).start for number in range(end - count, end)]
        days = [min(newest, posting.before(posting.life.earliest(posting.dated(moment.hour))))]
        while len(days) < count and days[-1].year > 2:  # It needs a day before to be posted on.
            days.append(posting.before(posting.life.earliest(days[-1])))
        return [*days[-1:] * (count - len(days)), *reversed(days)]

    def over_hours(self, read: OverHours, moment: Moment) -> Reading | None:
        every = [given for source in read.sources for given in self.given(source)]
        if self._are_dated(read):
            return super().over_hours(read, moment)
        hours = self._side_by_side(read)
        return of_hours(read, hours, f"given on line {every[0].span.line}")

    def hours(self, read: OverHours, moment: Moment) -> list[list[Fraction]]:
        """The values of a window's sources in each hour, oldest first. None, if it cannot be
        read.
        """
        with suppress(UnpricedError):
            if not self._are_dated(read):
                return self._side_by_side(read)
            histories = [self.history(source) for source in read.sources]
            return hours_of_window(read, histories, window_end(read, moment), moment.priced_at)
        return []

    def _are_dated(self, read: OverHours) -> bool:
        return any(
            isinstance(s, Series) or any(g.hours for g in self.given(s)) for s in read.sources
        )

    def _side_by_side(self, read: OverHours) -> list[list[Fraction]]:
        """Lists of hours with no dates stand side by side, however their sources are posted."""
        lists = [
            given for source in read.sources for given in self.given(source) if given.is_latest
        ]
        if len(lists) < len(read.sources) or len({len(given.values) for given in lists}) > 1:
            names = listed(f"`latest {source.name}`" for source in read.sources)
            raise UnpricedError(f"{read} needs {names} to list the same hours, oldest first.")
        hours = []
        for values in zip(*(given.values for given in lists), strict=True):
            invalid = [s for s, v in zip(read.sources, values, strict=True) if not s.accepts(v)]
            if invalid and values[-1] and read.sources[-1] not in invalid:
                raise UnpricedError(f"{read} needs a valid {invalid[0].name} for each hour.")
            hours.append([Fraction(0 if invalid else value) for value in values])
        return hours


def reading_time(times: Sequence[datetime], clock: time) -> datetime:
    """The reading that is posted at a time of day; or else that time, on the last day of
    posting.
    """
    same = [at for at in times if at.astimezone(EASTERN).time() == clock]
    return same[-1] if same else max(times[0], instant(day_of(times[-1]), clock))


class Standing(Known):
    """Values that stand for every hour, and for the latest and every earlier period too."""

    def __init__(self, lines: Sequence[GivenValue | Previous], timetable: Timetable) -> None:
        self.values = [line for line in lines if isinstance(line, GivenValue)]
        self.timetable = timetable

    def has(self, source: Source) -> bool:
        return isinstance(source, Series) or any(given.source is source for given in self.values)

    def read(self, read: Read, moment: Moment) -> Reading | None:
        own = [given for given in self.values if given.source is read.source and not given.when]
        is_past = isinstance(read, Summary) and not (read.is_total or read.source.holds_several)
        if own and (isinstance(read, Latest | Earlier) or is_past):
            return Reading(own[-1].values[-1], f"given on line {own[-1].span.line}")
        values = self.values
        if isinstance(read, OverHours):
            values = [given._replace(is_latest=not given.when) for given in values]
        return Stated(values, self.timetable, moment).read(read, moment)
