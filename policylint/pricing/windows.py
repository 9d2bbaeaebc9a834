"""Averages over a window of hours: charging cost, and storage losses in regulation."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import datetime, time
from fractions import Fraction

from policylint import limits, market
from policylint.model.reads import HourlyAverage, OverHours
from policylint.pricing.evaluator import Reading, UnpricedError
from policylint.pricing.history import History
from policylint.quantities.clock import DAY, HOUR, Moment, instant
from policylint.quantities.posting import Period, day_of
from policylint.words import counted, listed


def of_hours(read: OverHours, hours: Sequence[Sequence[Fraction]], origin: str) -> Reading:
    """`hours` has the sources' values for each hour, oldest first."""
    if isinstance(read, HourlyAverage):
        hours = hours[-read.window.length :]
        weight = sum(weight for _, weight in hours)
        if weight <= 0 or any(weight < 0 for _, weight in hours):
            name = read.weight.name
            raise UnpricedError(f"{read} has no value: {name} is all zero there, or is negative.")
        mean = sum((price * weight for price, weight in hours), Fraction(0)) / weight
        return Reading(mean, f"{counted(len(hours), 'hour')}, {origin}")
    accepted = [hour for hour in hours if hour[2] > 0][-market.STORAGE_LOSS_HOURS :]
    if not accepted:
        raise UnpricedError(f"{read} has no value: no hour has accepted regulation.")
    losses = sum((lmp * consumed / mw for lmp, consumed, mw in accepted), Fraction(0))
    return Reading(losses / len(accepted), f"{counted(len(accepted), 'hour')}, {origin}")


def window_end(read: OverHours, moment: Moment) -> datetime:
    """The last hour for which all of the window's sources are posted."""
    end = moment.hour.start
    while any(s.timing.posted_at(day_of(end)) > moment.priced_at for s in read.sources):
        end = instant(day_of(end), time()) - HOUR
    return end


def _hours_in(read: OverHours, weights: History, end: datetime) -> Iterator[Period]:
    """The hours of a window that have a weight, newest first."""
    reach = (
        HOUR * (read.window.length - 1)
        if isinstance(read, HourlyAverage)
        else DAY * limits.WINDOW_DAYS
    )
    for position in range(bisect_right(weights.periods, end) - 1, -1, -1):
        if weights.periods[position] < end - reach:
            return
        yield weights.periods[position]


def hours_of_window(
    read: OverHours, histories: list[History], end: datetime, at: datetime
) -> list[list[Fraction]]:
    """An hour without a weight counts for nothing. One with a weight needs its other values."""
    hours: list[list[Fraction]] = []
    for start in _hours_in(read, histories[-1], end):
        if not isinstance(read, HourlyAverage) and len(hours) == market.STORAGE_LOSS_HOURS:
            break
        known = [own.known(start, at) for own in histories]
        if known[-1] and known[-1][-1].value:
            for source, posts in zip(read.sources, known, strict=True):
                if not posts:
                    raise UnpricedError(f"{read} needs {source.name} for {start:%Y-%m-%dT%H:%MZ}.")
            hours.append([Fraction(posts[-1].value) for posts in known])
    return hours[::-1]


def over_hours(read: OverHours, histories: list[History], end: datetime, at: datetime) -> Reading:
    hours = hours_of_window(read, histories, end, at)
    places = dict.fromkeys(history.place for history in histories)
    return of_hours(read, hours, f"up to {end:%Y-%m-%dT%H:%MZ}, in {listed(places)}")
