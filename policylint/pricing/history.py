"""A source's dated values, and which of them a read takes at a moment.

Examples, replays, witnesses and the workbook all choose among values here.
"""

from bisect import bisect_right
from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import date, datetime
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, assert_never

from policylint.model.calculations import calculate
from policylint.model.functions import Function
from policylint.model.lists import EveryValue, Newest, PriorMonth, Recent
from policylint.model.reads import Current, Earlier, Latest, Summary
from policylint.model.sources import Source
from policylint.pricing.evaluator import Reading
from policylint.quantities.clock import DAY, Hour, Moment
from policylint.quantities.posting import Period, day_of

_SHOWN = 12
_REMEMBERED = 64
Single = Current | Latest | Earlier


class Post(NamedTuple):
    """A posted value. Its row may give the date of its package, `issued`, and when it `came`."""

    value: Fraction | bool
    origin: str
    known_at: datetime
    issued: date | None = None
    volume: Fraction = Fraction(0)
    came: datetime | None = None

    @property
    def order(self) -> tuple[datetime, datetime]:
        return self.known_at, self.came or self.known_at


class History:
    """`posts` has each period's values, oldest first. `place` says where they come from."""

    place = "the example"

    def __init__(self, source: Source, posts: Mapping[Period, Sequence[Post]]) -> None:
        self.source, self.posting = source, source.timing
        self.posts = self._with_whole_packages(posts) if self.posting.trading else posts
        self.periods = sorted(self.posts)
        self._summaries: dict[Hashable, Reading | None] = {}

    def _with_whole_packages(
        self, posts: Mapping[Period, Sequence[Post]]
    ) -> Mapping[Period, Sequence[Post]]:
        """A package's value serves its later days too."""
        whole, issued = dict(posts), self.posting.issued
        for first, own in posts.items():
            day = first + DAY
            while day not in posts and issued(day) == issued(first):
                whole[day], day = own, day + DAY
        return whole

    def known(self, period: Period, at: datetime) -> list[Post]:
        """The period's valid values that are known by then, oldest first."""
        return [post for post in self.current(period, at) if self.source.accepts(post.value)]

    def current(self, period: Period, at: datetime) -> list[Post]:
        """Those that are posted by then and have not lapsed, whatever their values."""
        posts, has_lapsed = self.posts.get(period, ()), self.posting.has_lapsed
        return [post for post in posts if post.known_at <= at and not has_lapsed(post.came, at)]

    def late_rows_known(self, at: datetime) -> int:
        """How many values that missed their posting time are known by then."""
        return 0

    def _back_from(
        self, hour: Hour, earliest: date | None, at: datetime
    ) -> Iterator[tuple[Period, list[Post]]]:
        """The periods with a known value, from the hour's own back to a date."""
        for position in range(bisect_right(self.periods, self.posting.period(hour)) - 1, -1, -1):
            period = self.periods[position]
            if earliest and day_of(period) < earliest:
                return
            if posts := self.known(period, at):
                yield period, posts

    def _for_hour(self, hour: Hour, at: datetime) -> Iterator[Post]:
        posting = self.posting
        if posting.covers != "week":
            return reversed(self.known(posting.period(hour), at))
        weeks = self._back_from(hour, posting.life.earliest(hour.day), at)
        return (post for _, posts in weeks for post in reversed(posts))

    def candidates(self, read: Single, moment: Moment) -> Iterator[Post]:
        """The values that a read could take, the one that it prefers first."""
        hour, at, posting = moment.hour, moment.priced_at, self.posting
        match read:
            case Current():
                return self._for_hour(hour, at)
            case Earlier():
                return self._for_hour(then, at) if (then := read.hour(hour)) else iter(())
            case Latest(_, window):
                earliest = window.earliest(posting.day_priced(hour)) if window else None
                if self.source.when_absent is not None:
                    # The newest period that is due counts, even if it has no notice.
                    due = posting.life.earliest(posting.newest_posted(posting.dated(hour), at))
                    earliest = max(due, earliest or due)
                periods = self._back_from(hour, earliest, at)
                return (post for _, posts in periods for post in reversed(posts))
        assert_never(read)

    def members(self, read: Summary, moment: Moment) -> Iterator[list[Post]]:
        """A list's members, each as its readings with the newest first. `Newest` is not cut
        short.
        """
        hour, at, day = moment.hour, moment.priced_at, self.posting.day_priced(moment.hour)
        match selection := read.selection:
            case EveryValue():
                return ([post] for post in reversed(list(self._for_hour(hour, at))))
            case Newest():
                return (posts for _, posts in self._issues(hour, None, at))
            case Recent(window):
                return (posts for _, posts in self._issues(hour, window.earliest(day), at))
            case PriorMonth():
                first, end = selection.bounds(day)
                issues = self._issues(hour, first, at)
                return (posts for issued, posts in issues if first <= day_of(issued) < end)
        assert_never(selection)

    def _issues(
        self, hour: Hour, earliest: date | None, at: datetime
    ) -> Iterator[tuple[Period, list[Post]]]:
        """A package of several days is one value, dated by its trade day."""
        seen: set[Period] = set()
        for period, posts in self._back_from(hour, earliest, at):
            issued = self.posting.issued(period) if self.posting.trading else posts[-1].issued
            if (issued := issued or period) not in seen:
                seen.add(issued)
                yield issued, posts[::-1]

    def read(self, read: Single | Summary, moment: Moment) -> Reading | None:
        if isinstance(read, Summary):
            return self._remembered(read, moment)
        if post := next(self.candidates(read, moment), None):
            return Reading(post.value, post.origin)
        absent = self.source.absent_value
        return None if absent is None else Reading(absent, "none is posted")

    def _remembered(self, read: Summary, moment: Moment) -> Reading | None:
        """The hours of a day mostly ask for the same list."""
        hour, posting = moment.hour, self.posting
        newest: object = posting.period(hour)
        if not isinstance(read.selection, EveryValue):
            newest = next(self._back_from(hour, None, moment.priced_at), (None,))[0]
        key = (read, newest, posting.day_priced(hour), moment.priced_at)
        if key not in self._summaries:
            if len(self._summaries) > _REMEMBERED:
                self._summaries.clear()
            most = read.selection.count if isinstance(read.selection, Newest) else None
            posts = [member[0] for member in islice(self.members(read, moment), most)]
            self._summaries[key] = _summarized(read, posts)
        return self._summaries[key]


def _summarized(read: Summary, posts: Sequence[Post]) -> Reading | None:
    values = [Fraction(post.value) for post in posts]
    volume = sum((post.volume for post in posts), Fraction(0))
    match read.function:
        case Function.COUNT:
            result = Fraction(len(posts))
        case Function.SUM:
            result = sum(values, Fraction(0))
        case Function.VOLUME:
            result = volume
        case _ if not posts:
            return None
        case Function.WEIGHTED_AVERAGE:
            result = sum(post.value * post.volume for post in posts) / volume
        case Function.NEWEST:
            result = values[-1 if isinstance(read.selection, EveryValue) else 0]
        case function:
            result = calculate(function, values)
    return Reading(result, _origins(read, posts))


def _origins(read: Summary, posts: Sequence[Post]) -> str:
    if not posts:
        return "none known"
    if len(posts) > _SHOWN and read.source.kind != "quotes":
        return f"{len(posts):,} values; the newest is {posts[0].origin}"
    origins = list(dict.fromkeys(post.origin for post in posts))
    if isinstance(read.selection, EveryValue) or len(origins) < len(posts):
        return "; ".join(origins)
    return "; ".join(f"{read.source.show(post.value)} {post.origin}" for post in reversed(posts))


def period_name(source: Source, period: Period) -> str:
    if isinstance(period, datetime):
        return f"{period:%Y-%m-%dT%H:%MZ}"
    return f"{period:%Y-%m}" if source.covers == "month" else str(period)
