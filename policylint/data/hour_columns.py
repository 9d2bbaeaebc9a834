"""Which columns of a table tell the hour, in which time zone, and by which end."""

import re
from datetime import UTC, datetime, time, tzinfo
from itertools import pairwise
from typing import NamedTuple

from policylint.data import cells
from policylint.data.headings import Edge, Heading
from policylint.data.hour_cells import first_hour_in, hour_in, range_in
from policylint.data.periods import Days, date_columns, end_column
from policylint.data.tables import Table, advice, key_of
from policylint.data.zones import STANDARD, zone_in
from policylint.errors import PolicylintError
from policylint.quantities.clock import EASTERN

_UTC_COLUMNS = ("utc", "datetime_beginning_utc", "bid_datetime_beginning_utc")
_HOUR_COLUMNS = ("hour ending", "HE", "hour beginning", "hour", "OP_HOUR")
_DURATIONS = "min max minimum maximum run down notification lead startup hot warm inter cold soak"
_ZONE_IN_TITLE = r"(?i)\b(times?|hours?|timestamps?)\b.{0,20}?\b(are|in|is)\b|time ?zone"
_CLOCK_SHIFTS = 3
SAY_WHICH = f"Say which it is with {advice('stamped', 'end')} or {advice('stamped', 'start')}."


def is_timed(table: Table, column: int) -> bool:
    """Whether a column of dates has times of day."""
    found = (cells.dates_in(text).values() for text in dict.fromkeys(table.texts(column)))
    return any(stamp.time() != time() for each in found for stamp in each)


def hour_columns(table: Table) -> list[int]:
    """The likeliest first. An hour's number comes before a time."""

    def has_hours(column: int) -> bool:
        texts = table.texts(column)
        return sum(bool(first_hour_in(text)) for text in texts) * 2 >= len(texts) > 0

    def has_ranges(column: int) -> bool:
        return table.headings[column].has("hours hrs") and any(map(range_in, table.texts(column)))

    def is_clock(column: int) -> bool:
        has_marks = any(re.search("[:m]", text, re.IGNORECASE) for text in table.texts(column)[:1])
        return has_marks or key_of(table.header[column]) in ("time", "period", "interval")

    usual = [n for name in _HOUR_COLUMNS for n in table.matching(name)]
    others = [
        n
        for n, heading in enumerate(table.headings)
        if heading.event != "posting"
        and not heading.has(_DURATIONS)
        and (
            heading.role == "hour"
            or (heading.has("time period interval") and is_clock(n))
            or has_ranges(n)
        )
        and has_hours(n)
    ]
    others.sort(key=lambda n: (table.headings[n].role != "hour", table.headings[n].edge == "end"))
    return [n for n in dict.fromkeys(usual + others) if n not in table.holding("date")]


def _side(heading: Heading) -> Edge:
    """Of a range of hours. `First HE` is its start, although it numbers hours by their ends."""
    if heading.has("from first start starting begin"):
        return "start"
    return "end" if heading.has("to last end through thru until stop") else heading.edge


def range_columns(table: Table, found: list[int]) -> tuple[int, int] | None:
    """Of the columns of hours, two that give each row's first and last."""

    def style(column: int) -> tuple[object, ...]:
        hours = filter(None, map(hour_in, table.texts(column)))
        return table.headings[column].zone, next((hour.is_time for hour in hours), None)

    firsts, lasts = (
        [n for n in found if _side(table.headings[n]) == side] for side in ("start", "end")
    )
    pairs = (
        (first, last)
        for first in firsts
        for last in lasts
        if style(last) in (style(first), (None, style(first)[1]))
    )
    return next(pairs, None)


def stamp_column(table: Table) -> str | None:
    """Of several columns of dates and times, the one that leaves the least to guess."""
    if (utc := table.find(*_UTC_COLUMNS)) is not None:
        return table.title(utc)
    dated = table.holding("date")
    timed = [n for n in dated if table.headings[n].event != "posting" and is_timed(table, n)]
    # Periods that end within a day have times, even if every one of them starts at midnight.
    starts = [n for n in dated if table.headings[n].edge == "start" and n not in timed]
    timed += [n for n in starts if end_column(table, n) in timed and not hour_columns(table)]
    marked = [n for n in timed if table.headings[n].edge]
    plain = [n for n in date_columns(table) if n not in timed]
    if not marked and plain and hour_columns(table):
        return table.title(plain[0]) if len(plain) == 1 else None
    zoned = [n for n in marked or timed if _is_exact(table, n)]
    best = zoned or marked or timed
    best = [n for n in best if table.headings[n].edge == "start"] or best
    return table.title(best[0]) if len(best) == 1 else None


def _is_exact(table: Table, column: int) -> bool:
    """Whether its times are free of clock changes."""
    zone = table.headings[column].zone
    stamps = cells.dates_in(table.texts(column)[0]).values()
    return bool(zone and zone.utcoffset(None) is not None) or any(s.tzinfo for s in stamps)


def stated_zone(table: Table, columns: list[int]) -> tzinfo | None:
    """By the headings, or else by a title."""
    if any(key_of(table.header[n]) == "ophour" for n in columns):
        return STANDARD  # EPA keeps it all year.
    titles = (title for title in table.titles if re.search(_ZONE_IN_TITLE, title[:300]))
    zones = (*(table.headings[n].zone for n in reversed(columns)), *map(zone_in, titles))
    return next(filter(None, zones), None)


class Marking(NamedTuple):
    """Which end of its hour a row names. With `midnight_closes`, 00:00 is the day's last."""

    edge: Edge
    midnight_closes: bool = False


def marking_of_hours(table: Table, days: Days, column: int, given: Edge) -> Marking:
    heading = table.headings[column]
    edge = given or heading.edge or ("start" if key_of(heading.text) == "ophour" else "")
    sample = [(row, hour) for row in table.sample if (hour := hour_in(row[1][column]))]
    if not sample:
        return Marking(edge or "end")
    first = sample[0][1]
    if first.is_time and edge != "start":
        for (before, one), (row, other) in pairwise(sample):
            if (one.hour, other.hour) == (23, 0) and days.peek(before) == days.peek(row):
                return Marking("end", midnight_closes=True)
    if edge := edge or first.edge:
        return Marking(edge)
    for _, values in table.evidence():
        if (hour := hour_in(values[column])) and (hour.hour == 0 or hour.hour >= 24):
            return Marking("end" if hour.hour else "start")
    if first.is_time and heading.role != "hour":
        return Marking("start")
    table.warn(
        f"`{table.title(column)}` has neither 0 nor 24, and is read as hours ending. {SAY_WHICH}"
    )
    return Marking("end")


def marking_of_stamps(table: Table, days: Days, given: Edge) -> Marking:
    """A time is its hour's start, unless the heading or a column of hours ending says not."""
    column = days.columns[0]
    if edge := given or table.headings[column].edge:
        return Marking(edge)
    if any(re.search(r"[ T]24:00", text) for text in table.texts(column)):
        return Marking("end")
    zone = table.headings[column].zone
    for n in hour_columns(table)[:1]:
        pairs = [(days.peek(row), hour_in(row[1][n])) for row in table.sample]
        hours = [(_eastern_hour(stamp, zone), hour.hour) for stamp, hour in pairs if stamp and hour]
        leads = {(numbered - stamped) % 24 for stamped, numbered in hours}
        if len(leads) > _CLOCK_SHIFTS and zone != UTC:
            raise PolicylintError(
                f"{table.name}: `{table.title(column)}` and `{table.title(n)}` tell different "
                "hours. Remove the one that is not the row's own."
            )
        is_end = table.headings[n].edge == "end" or any(hour == 24 for _, hour in hours)
        if leads == {0} and is_end:
            return Marking("end")
        is_start = table.headings[n].edge == "start" or any(hour == 0 for _, hour in hours)
        if leads == {0} and not is_start:
            table.warn(
                f"`{table.title(column)}` is read as each hour's start, but is its end if "
                f"`{table.title(n)}` counts from 1. {SAY_WHICH}"
            )
    return Marking("")


def _eastern_hour(stamp: datetime, zone: tzinfo | None) -> int:
    return stamp.replace(tzinfo=stamp.tzinfo or zone or EASTERN).astimezone(EASTERN).hour
