"""Which hour each row of a table is for. The whole column decides what its clock is."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property
from typing import NamedTuple

from policylint import limits, market
from policylint.data import cells, hour_columns
from policylint.data.carried_dates import carry_dates
from policylint.data.clock_changes import Habit, Survey, hours_gained
from policylint.data.headings import Edge
from policylint.data.hour_cells import hour_in
from policylint.data.hour_ranges import Ranges
from policylint.data.periods import Days, dates_of, end_column
from policylint.data.sheets import Row
from policylint.data.tables import SUMMARY, Table, advice, is_statistic
from policylint.data.zones import prevailing_for, standard_for, zone_in_words, zone_named
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.quantities.clock import DAY, EASTERN, HOUR, add_months, hours_of, instant

_HABITS = {
    "counted": "Hours are numbered in order, so a day on which the clocks change has 23 or 25.",
    "extra": "Hour 25 is the one that is repeated when the clocks go back.",
    "instants": "An hour's end is written as the clock shows it after any change.",
}


class Clock(NamedTuple):
    """The feed keys that bear on the hour."""

    date: str | None = None
    hour: str | None = None
    date_format: str | None = None
    zone: str | None = None
    stamped: Edge | None = None


class ReadAgain(Exception):
    """A row has shown the clock to be another than was assumed. It is raised at most once."""


class _Written(NamedTuple):
    """`start` counts hours from the day's midnight, as the table's own clock does."""

    day: date
    start: float
    zone: tzinfo | None
    is_again: bool = False


class Hours:
    """A row's hour, as its start in UTC.

    An ordinary table is read once. Only a row that does not fit the prevailing clock sets off a
    survey of the whole column, after which the reader starts again.
    """

    def __init__(
        self,
        table: Table,
        clock: Clock,
        where: Mapping[str, str] | None = None,
        plain: bool = False,
        labels: Sequence[int] = (),
    ) -> None:
        """With `plain`, times are taken as they are written, with no clock changes or ranges.

        `labels` are the columns that tell units or hubs apart, beside those of `where`.
        """
        self.table, self._clock, self._where, self._plain = table, clock, where, plain
        name = clock.date or (None if clock.hour else hour_columns.stamp_column(table))
        self._days = Days(table, name, clock.date_format, "hour")
        dated = self._days.columns
        self._hour, self._end = self._hour_columns()
        self._ends = dates_of(table, self._end or 0, clock.date_format)
        timing = dated if self._hour is None else [*dated, self._hour]
        zones = [n for n, heading in enumerate(table.headings) if heading.role == "zone"]
        is_utc = any(table.headings[n].zone == UTC for n in timing)
        self._zones = zones[0] if zones and not is_utc else None
        self.columns = timing + [n for n in (self._end, self._zones) if n is not None]
        given = clock.stamped or ""
        self._ranges: Ranges | None = None
        if self._hour is None:
            marking = hour_columns.marking_of_stamps(table, self._days, given)
        else:
            carry_dates(table, dated, self._hour, [*labels, *map(table.column, where or ())])
            self._ranges = None if plain else Ranges(table, self._hour, self._end, given)
            edge = (self._ranges and self._ranges.edge()) or given
            marking = hour_columns.marking_of_hours(table, self._days, self._hour, edge)
        self._edge, self._midnight_closes = marking
        # The columns of values. A row with none may stand for an hour that does not exist.
        self.values: Sequence[int] = ()
        self._habit: Habit | None = None
        self._repeated: set[tuple[object, datetime]] = set()
        self._changed: set[datetime] = set()
        self._span: tuple[datetime, datetime] | None = None
        stated = zone_named(clock.zone) if clock.zone else hour_columns.stated_zone(table, timing)
        self.zone = stated or EASTERN
        self._is_stated, self._has_zone = bool(clock.zone), bool(stated)
        if not (plain or clock.zone):
            self._doubt_standard()

    def _hour_columns(self) -> tuple[int | None, int | None]:
        """The column of hours beside the dates, and any that says when a row ends."""
        table, dated = self.table, self._days.columns[0]
        found = [n for n in hour_columns.hour_columns(table) if n not in self._days.columns]
        pair = hour_columns.range_columns(table, found)
        if self._clock.hour:
            named = table.column(self._clock.hour)
            return pair if pair and pair[0] == named else (named, None)
        is_utc = table.headings[dated].zone == UTC and ":" in "".join(table.texts(dated)[:1])
        if not found or is_utc or hour_columns.is_timed(table, dated):
            end = end_column(table, dated)
            has_times = [":" in "".join(table.texts(n)) for n in (dated, end) if n is not None]
            # A date alone is the end of something longer than these rows, such as a contract.
            return None, None if has_times == [True, False] else end
        return pair if pair and found[0] in pair else (found[0], None)

    def _doubt_standard(self) -> None:
        """People write EST for Eastern time. If the clocks change in the table, so did they."""
        if prevailing := prevailing_for(self.zone):
            survey = Survey(self._surveyed(), prevailing)
            if survey.skips or survey.repeats:
                self.zone = prevailing

    @cached_property
    def is_daily(self) -> bool:
        """Whether no row has an hour. A single midnight that is written out is an hour."""
        if self._hour is not None or (
            self._end is not None and hour_columns.is_timed(self.table, self._end)
        ):
            return False
        days, is_written = set(), False
        for row in self.table.scan():
            if stamp := self._days.peek(row):
                if stamp.time() != time():
                    return False
                days.add(stamp)
                is_written = is_written or ":" in row[1][self._days.columns[0]]
        return len(days) > 1 or not is_written

    def __call__(self, row: Row, group: object = None) -> datetime | None:
        """None if the row is left out. The repeated hour is told by its order within `group`."""
        if (stamp := self._days(row)) is None:
            return None
        if bounds := self._range(row, stamp):
            return bounds[0]
        if (written := self._written(row, stamp)) is None:
            if not is_statistic(cells.tidy(row[1][self._hour or 0])):
                raise self._not_an_hour(row)
            self.table.account.leave(row[0], SUMMARY)
            return None
        local = datetime.combine(written.day, time()) + HOUR * written.start
        if self._plain:
            return local.replace(tzinfo=UTC)
        zone = written.zone or self.zone
        if written.start >= 24 and hours_gained(written.day, zone) < 1:
            self._leave_if_empty(row, self._not_an_hour(row))
            return None
        self._see(local)
        if hours_gained(written.day, zone):
            start = self._on_a_change(row, written, local, zone, group)
        else:
            start = local.replace(tzinfo=zone).astimezone(UTC)
        if start and (start.minute or start.second):
            raise self.table.error(row[0], f"{local:%H:%M} is not on the hour. Use hourly data.")
        return start

    def _see(self, local: datetime) -> None:
        first, last = self._span or (local, local)
        self._span = min(local, first), max(local, last)

    def _range(self, row: Row, stamp: datetime) -> tuple[datetime, datetime] | None:
        """The start and end in UTC, if the row has a range. It goes by the clock on every day."""
        if not self._ranges or stamp.time() != time() or not (ends := self._ranges(row)):
            return None
        zone, midnight = self._zone_of(row) or self.zone, stamp.replace(tzinfo=None)
        self._see(midnight + HOUR * ends[0])
        if ends[1] == 23 and hours_gained(stamp.date(), zone) < 0:
            self.table.warn(
                "the clocks go forward on this day, and its hours are read by the clock, so this "
                "row ends at 23:00. The day's last hour is hour ending 24.",
                row[0],
            )
        start, end = ((midnight + HOUR * n).replace(tzinfo=zone).astimezone(UTC) for n in ends)
        return start, end

    def _written(self, row: Row, stamp: datetime) -> _Written | None:
        zone = stamp.tzinfo or self._zone_of(row)
        if self._hour is None or stamp.time() != time():
            start = stamp - HOUR if self._edge == "end" else stamp
            return _Written(
                start.date(), start.hour + start.minute / 60 + start.second / 3600, zone
            )
        if (hour := hour_in(row[1][self._hour])) is None:
            return None
        offset = hour.hour + hour.minute / 60 - (1 if (hour.edge or self._edge) == "end" else 0)
        day = stamp.date()
        if offset < 0 and hour.is_time:
            day, offset = day if self._midnight_closes else day - DAY, offset + 24
        # The zone of a date's midnight does not hold for the rest of its day.
        zone = hour.zone or self._zone_of(row)
        return _Written(day, offset, zone, hour.is_again) if 0 <= offset <= 24 else None

    def _zone_of(self, row: Row) -> tzinfo | None:
        if self._zones is None or self._is_stated or cells.is_blank(row[1][self._zones]):
            return None
        if zone := zone_named(text := cells.tidy(row[1][self._zones])):
            return zone
        message = f"`{text[:40]}` is not a time zone that is known."
        raise self.table.ambiguity(row[0], message, "zone", "EPT", "UTC")

    def _not_an_hour(self, row: Row) -> PolicylintError:
        column = self._days.columns[0] if self._hour is None else self._hour
        cell = f"`{row[1][column][:40]}` in `{self.table.title(column)}`"
        return self.table.error(row[0], f"{cell} is not an hour.")

    def _is_empty(self, row: Row, or_zero: bool = False) -> bool:
        texts = [cells.tidy(row[1][n]) for n in self.values if not cells.is_blank(row[1][n])]
        return not (any(text.strip("0.,$") for text in texts) if or_zero else texts)

    def _leave_if_empty(self, row: Row, error: PolicylintError) -> None:
        if not self._is_empty(row, or_zero=True):
            raise error
        self.table.account.leave(row[0], "an hour that the day does not have")

    def _on_a_change(
        self, row: Row, written: _Written, local: datetime, zone: tzinfo, group: object
    ) -> datetime | None:
        midnight = datetime.combine(written.day, time(), zone).astimezone(UTC)
        shift = HOUR if self._habit == "instants" else timedelta()
        first, second = (
            (local + shift).replace(tzinfo=zone, fold=n).astimezone(UTC) - shift for n in (0, 1)
        )
        is_again = (group, local) in self._repeated
        if written.start < 2:
            self._repeated.add((group, local))
        is_odd = first > second or written.start == 24
        if is_odd and self._is_empty(row):
            self.table.account.leave(row[0], "an hour that the day does not have")
            return None
        is_early = is_again and written.start == 0 and self._edge == "end"
        if self._habit is None and (is_odd or (is_early and hours_gained(written.day, zone) > 0)):
            self._reconsider(row, zone)
        if self._habit == "counted":
            if written.start >= len(hours_of(written.day)):
                self._leave_if_empty(row, self._not_an_hour(row))
                return None
            start = midnight + HOUR * written.start
        elif written.start == 24:
            start = midnight + HOUR * 2
        elif first > second:
            message = f"{local} does not exist in {zone_in_words(zone)}, as the clocks go forward."
            error = self.table.ambiguity(
                row[0],
                f"{message} The table may keep standard time all year.",
                "zone",
                "EST",
                "UTC",
            )
            self._leave_if_empty(row, error)
            return None
        elif self._habit == "extra":
            start = first
        else:
            start = second if written.is_again or is_again != self._is_newest_first else first
        self._changed.add(start)
        return start

    def _surveyed(self) -> Iterator[tuple[date, int]]:
        for row in self.table.scan(self._where):
            stamp = self._days.peek(row)
            written = self._written(row, stamp) if stamp else None
            if written and not (self.values and self._is_empty(row)):
                yield written.day, int(written.start)

    def _reconsider(self, row: Row, zone: tzinfo) -> None:
        survey = Survey(self._surveyed(), zone)
        self._habit = survey.habit(by_ends=self._edge == "end")
        if self._habit == "standard" and self._is_empty(row, or_zero=True):
            self.table.warn(
                "this hour does not exist, as the clocks go forward, and its zero is left out. If "
                f"the table keeps standard time all year, set {advice('zone', 'EST')}.",
                row[0],
            )
            self._habit = "usual"
        elif self._habit == "standard" and not self._is_stated:
            self.zone = standard_for(zone)
            self.table.warn(
                "the day on which the clocks go forward has 24 hours, so the whole table is read "
                f"as standard time. Confirm it with {advice('zone', 'EST')}, or name another zone."
            )
        elif self._habit == "extra" and not survey.has_25_in_place:
            self.table.warn("hour 25 is read as the hour that is repeated when the clocks go back.")
        self._repeated.clear()
        self._changed.clear()
        raise ReadAgain

    @cached_property
    def _is_newest_first(self) -> bool:
        hours = self._surveyed()
        first = next(hours, None)
        return first is not None and next((h for h in hours if h != first), first) < first

    def length(self, row: Row, start: datetime) -> int:
        """How many hours a row is for: one, unless it has a range or says when it ends."""
        own = self._days(row)
        assert own
        if self._hour is not None:
            bounds = self._range(row, own)
            return (bounds[1] - bounds[0]) // HOUR if bounds else 1
        if self._end is None or not (end := self._ends(row)):
            return 1
        cell, zone = row[1][self._end], self._zone_of(row) or self.zone
        hours = (end.replace(tzinfo=end.tzinfo or zone) - start) / HOUR
        if end.tzinfo is None and own.tzinfo is None:
            # An hour that begins at 01:00 may be written to end at 01:00, 02:00 or 03:00.
            gained = hours_gained(own.date(), self.zone) if own.hour == 1 else 0
            written = (end - own) / HOUR
            hours = 1 if written == 1 - gained else written if written <= 1 else hours
        hours = round(hours) if 0 < round(hours) - hours < 0.02 else hours  # It ends at :59.
        if hours % 1 or not 0 < hours <= limits.PACKAGE_DAYS * 24:
            title = self.table.title(self._end)
            raise self.table.error(
                row[0],
                f"`{cell[:40]}` in `{title}` does not end a whole hour. Give each hour a row.",
            )
        return int(hours)

    def whole_days(self, row: Row) -> tuple[datetime, int] | None:
        """For a table that `is_daily`: a row's first hour, and how many it is for."""
        if (first := self._days(row)) is None:
            return None
        last = (None if self._end is None else self._ends(row)) or first
        if self._days.is_month(row):
            last = datetime.combine(add_months(last.date().replace(day=1), 1) - DAY, time())
        if not 0 <= (last.date() - first.date()).days <= limits.PACKAGE_DAYS:
            raise self.table.error(row[0], f"{first.date()} through {last.date()} is not a period.")
        is_gas_day = self.table.headings[self._days.columns[0]].has("gas gasday")
        turn = time(market.LAST_HOUR_OF_GAS_DAY if is_gas_day else 0)
        start = instant(first.date(), turn)
        return start, (instant(last.date() + DAY, turn) - start) // HOUR

    def is_on_a_change(self, start: datetime) -> bool:
        """Whether a row that is written in the same way may be for another hour."""
        early = start.astimezone(self.zone)
        return early.hour < 3 and hours_gained(early.date(), self.zone) > 0

    def finish(self) -> None:
        """Put the clock in the account, and warn if it seems to be another."""
        table, own = self.table, self._days.columns[0] if self._hour is None else self._hour
        self._days.finish()
        table.use(self._end, "end of the period")
        table.use(self._zones, "time zone")
        if not self._span:
            return
        table.use(own, "end of the hour" if self._edge == "end" else "start of the hour")
        texts = table.texts(own)[:1]
        is_zoned = any(stamp.tzinfo for text in texts for stamp in cells.dates_in(text).values())
        if not is_zoned and self._zones is None:
            # A note below the rows is met only after they have been read.
            if not self._has_zone and hour_columns.stated_zone(table, []) not in (None, EASTERN):
                raise NeedsSettingError(
                    f"{table.name}: a note below the rows gives their time zone. Move it above "
                    "the header, or set `zone`."
                )
            table.account.note(f"Times are in {zone_in_words(self.zone)}.")
        if self._habit in _HABITS:
            table.account.note(_HABITS[self._habit or ""])
        first, last = self._span
        if (
            not self._edge
            and (first.hour, last.hour) == (1, 0)
            and not is_zoned
            and self.zone != UTC
        ):
            table.warn(
                f"`{table.title(own)}` runs from 01:00 to 00:00, as hours ending do, but is read "
                f"as each hour's start. {hour_columns.SAY_WHICH}"
            )
        for start in sorted(self._changed) if not self._is_stated else ():
            lacks_repeat = start + HOUR not in self._changed and start + HOUR * 2 in self._changed
            if lacks_repeat and (start + HOUR).astimezone(self.zone).fold:
                table.warn(
                    f"the clocks go back on {start.date()}, but no hour is repeated. The table is "
                    f"read as {zone_in_words(self.zone)}. If it keeps standard time all year, set "
                    f"{advice('zone', 'EST')}."
                )
                break
