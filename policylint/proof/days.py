"""One day of each kind that a claim can tell apart, from the whole life of a policy.

A `Mark` is something about a day that a claim can see. Days with the same marks, between the same
two of the claim's dates, are of one kind.
"""

from calendar import isleap
from collections.abc import Hashable, Iterable, Iterator
from datetime import date
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise
from math import floor
from typing import Literal, NamedTuple

from policylint import limits
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import AtUpdate, Calendar, Comparison, Constant, Expression, walk
from policylint.model.reads import Earlier, Fixed, Read
from policylint.proof.timing import timing_of, window_of
from policylint.quantities.clock import (
    DAY,
    Moment,
    Timetable,
    days,
    hours_in,
    hours_of,
    update_moments,
)
from policylint.quantities.holidays import SUNDAY, Holidays, observed
from policylint.quantities.posting import MONTHS_IN, Window, day_of, first_day

_FIRST_DAYS, _SHORTEST_MONTH = 4, 28
_OF_THE_HOUR = (CalendarWord.MARKET, CalendarWord.HOUR, CalendarWord.GAS_DAY, CalendarWord.DAY)


class Mark(NamedTuple):
    """A calendar word; some days of a month; a package's trade days; the days in a window of
    months; or failing those, a read's whole timing.
    """

    what: CalendarWord | range | Literal["trade_days"] | Window | Read
    holidays: Holidays | None = None


_MONTH = Mark(CalendarWord.MONTH)


class Needs(NamedTuple):
    """What a claim can tell apart: the days on either side of each cut, marks, and updates."""

    cuts: frozenset[date] = frozenset()
    marks: frozenset[Mark] = frozenset()
    updates: bool = False

    def __or__(self, other: "Needs") -> "Needs":
        return Needs(
            self.cuts | other.cuts, self.marks | other.marks, self.updates or other.updates
        )


def needs_of(claim: Expression) -> Needs:
    cuts: set[date] = set()
    marks: set[Mark] = set()
    updates, by_cuts = False, set()
    for node in walk(claim):
        match node:
            case Constant(date() as day):
                cuts |= {day, day + DAY}
            case Comparison(_, Calendar(CalendarWord.YEAR) as word, Constant(Fraction() as year)):
                by_cuts.add(word)
                years = (floor(year), floor(year) + 1)
                cuts |= {date(y, 1, 1) for y in years if limits.FIRST_YEAR < y <= limits.LAST_YEAR}
            case Calendar(CalendarWord.QUARTER):
                marks.add(_MONTH)
            case Calendar(word, holidays) if word not in _OF_THE_HOUR and node not in by_cuts:
                by_week = word.counts_holidays or word is CalendarWord.WEEKDAY
                marks.add(Mark(word, holidays if by_week else None))
            case AtUpdate(standing=False):
                updates = True
            case Fixed(source):
                cuts.update(source.later_values or ())
            case _ if isinstance(node, Read) and node.source.posting:
                cuts.update(_posting_days(node))
                marks.update(_marks_of(node))
    return Needs(frozenset(cuts), frozenset(marks), updates)


def _posting_days(read: Read) -> Iterator[date]:
    """The days on which the value for a fixed date can become known."""
    if isinstance(read, Earlier) and isinstance(read.when, date):
        posting = read.source.timing
        dated = posting.life.earliest(first_day(posting.covers, read.when))
        posted = day_of(posting.posted_at(dated))
        yield from days(posted, posted + 2 * DAY)


def _marks_of(read: Read) -> Iterator[Mark]:
    posting = read.source.timing
    if posting.trading:
        yield Mark("trade_days", posting.trading)
    window = read.when if isinstance(read, Earlier) else window_of(read)
    if isinstance(window, date):
        return
    length = MONTHS_IN.get(posting.covers, 0)
    if posting.by_gas_day:
        yield from (_MONTH, Mark(read))
    elif isinstance(read, Earlier) and window and window.unit == "month":
        if (window.length - length) * _SHORTEST_MONTH < posting.delay + _FIRST_DAYS:
            yield from (_MONTH, Mark(read) if posting.delay else Mark(range(1, _FIRST_DAYS)))
    elif not length:
        if window and window.unit == "month":
            yield from (_MONTH, Mark(window))
    elif window or posting.delay + _FIRST_DAYS > _SHORTEST_MONTH:
        yield from (_MONTH, Mark(read))
    elif posting.readings[0][0] != "day_after":  # That one is never posted in time.
        yield from (_MONTH, Mark(range(max(1, posting.delay - 1), posting.delay + _FIRST_DAYS)))


@lru_cache(maxsize=1_024)
def _by_day(mark: Mark | None, year: int, timetable: Timetable) -> list[Hashable]:
    """A mark on each day of a year. None is the clock change."""
    every = days(date(year, 1, 1), date(year, 12, 31))
    if mark is None:
        # A clock change moves the real-time cutoffs. Otherwise it only takes an hour away.
        most = 25 if "real_time" in timetable.markets else 24
        return [min(most, hours_in(day)) if day.weekday() == SUNDAY else 24 for day in every]
    what, holidays = mark.what, mark.holidays or Holidays()
    if isinstance(what, CalendarWord):
        return list(map(what.of_day(holidays), every))
    if isinstance(what, Read):
        return [tuple(timing_of(what, m) for m in _probes(timetable, day)) for day in every]
    if isinstance(what, range):
        return [max(what.start - 1, min(day.day, what.stop)) for day in every]
    if isinstance(what, Window):
        return [(day - what.earliest(day), day - what.earliest(day - DAY)) for day in every]
    before = holidays.business_day_before
    return [(day - before(day), day - before(day - DAY)) for day in every]


@lru_cache(maxsize=2_048)
def _probes(timetable: Timetable, day: date) -> list[Moment]:
    """A moment for each time at which prices are taken, in each of the day's gas days."""
    if "real_time" not in timetable.markets:
        hours = hours_of(day)
        return [timetable.moment(h, m) for m in timetable.markets for h in (hours[0], hours[-1])]
    found: dict[Hashable, Moment] = {}
    for moment in moments_on(timetable, [day], updates=True):
        found.setdefault((moment.priced_at, moment.hour.gas_day), moment)
    return list(found.values())


def moments_on(timetable: Timetable, chosen: Iterable[date], updates: bool) -> list[Moment]:
    """Each market's offer for each hour; and with `updates`, each time that one is looked at."""
    hours = [hour for day in chosen for hour in hours_of(day)]
    found = [
        timetable.standing(moment) if timetable.has_updates else moment
        for market in timetable.markets
        for hour in hours
        if (moment := timetable.moment(hour, market)).market == market
    ]
    if updates and timetable.has_updates:
        clocks = (*timetable.real_time, None) if timetable.hourly else timetable.real_time
        found += [moment for hour in hours for moment in update_moments(clocks, hour)]
    return found


def _likeness(year: int, marks: frozenset[Mark]) -> Hashable:
    """Years that are alike in this have the same marks on the same dates."""
    found: list[Hashable] = []
    for what, holidays in marks:
        if what is CalendarWord.YEAR or (
            holidays and any(abs(d.year - year) <= 1 for d in holidays.listed)
        ):
            return year
        if holidays:
            found.append(
                (date(year, 1, 1).weekday(), isleap(year), len(observed(holidays.kind, year)))
            )
        elif isinstance(what, Read | Window):
            found.append((year % 4, isleap(year - year % 4)))
    return tuple(found)


def chosen_days(timetable: Timetable, first: date, last: date | None, needs: Needs) -> list[date]:
    end = (last or date(limits.LAST_YEAR, 12, 31)) + DAY
    edges = [first, *sorted(cut for cut in needs.cuts if first < cut < end), end]
    chosen: list[date] = []
    for start, stop in pairwise(edges):
        if needs.marks or "real_time" in timetable.markets:
            chosen += _one_of_each_kind(timetable, start, stop, needs.marks)
        else:
            few = days(start, min(stop - DAY, start + 2 * DAY))
            chosen += {hours_in(day) == 23: day for day in reversed(few)}.values()
    return sorted(chosen)


def _one_of_each_kind(
    timetable: Timetable, start: date, stop: date, marks: frozenset[Mark]
) -> Iterable[date]:
    kinds: dict[Hashable, date] = {}
    seen: set[Hashable] = set()
    for year in range(start.year, (stop - DAY).year + 1):
        if (likeness := _likeness(year, marks)) in seen:
            continue
        january = date(year, 1, 1)
        if january >= start:
            seen.add(likeness)
        rows = zip(*(_by_day(mark, year, timetable) for mark in (None, *marks)), strict=True)
        for number, kind in islice(
            enumerate(rows), max(0, (start - january).days), (stop - january).days
        ):
            if kind not in kinds:
                kinds[kind] = january + DAY * number
    return kinds.values()
