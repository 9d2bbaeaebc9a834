"""Reading a feed's tables into dated values."""

from collections.abc import Iterator
from datetime import date, datetime, time
from fractions import Fraction
from typing import NamedTuple

from policylint import limits
from policylint.data import across, cells
from policylint.data.account import Account
from policylint.data.columns import Dates, Numbers
from policylint.data.feeds import Feed, Layout
from policylint.data.hours import Clock, Hours, ReadAgain
from policylint.data.mixtures import Mixture
from policylint.data.periods import Days, end_column
from policylint.data.scales import Scale
from policylint.data.sheets import Row, place_of
from policylint.data.tables import AmbiguityError, Table, advice, key_of
from policylint.data.trades import TradeColumns
from policylint.data.value_columns import flag_column, value_column
from policylint.data.zones import STANDARD, zone_named
from policylint.errors import PolicylintError
from policylint.model.sources import COUNT, YES_OR_NO
from policylint.quantities.clock import DAY, EASTERN, HOUR, days
from policylint.quantities.posting import Period, first_day
from policylint.quantities.units import Measure
from policylint.words import counted

_TIME_COLUMNS = ("time", "timestamp", "quoted at", "posted", "posted at", "received")
_UNAVAILABLE = "marked #N/A"


class Wanted(NamedTuple):
    """What a feed is read as. `kind` is the source's: quotes and notices come several to a day.

    So do the values of a source that `has_readings` at several times. Trades have a `volume`.
    `about` is the source's publisher.
    """

    name: str
    measure: Measure
    covers: str
    kind: str = "index"
    has_readings: bool = False
    volume: Measure | None = None
    may_be_empty: bool = False
    about: str = ""

    @property
    def is_occasional(self) -> bool:
        """Whether a day without a row is ordinary."""
        return self.kind in ("quotes", "notice", "trades") or self.has_readings


class Observation(NamedTuple):
    """A value in base units. `traded` and `clock` say when it became known, if its row does."""

    value: Fraction | bool
    file: str
    row: int
    traded: date | None = None
    clock: time | None = None
    issued: date | None = None
    volume: Fraction = Fraction(0)
    is_transposed: bool = False

    @property
    def origin(self) -> str:
        return f"{self.file}, {place_of(self.row, self.is_transposed)}"


class Observations(NamedTuple):
    """`accounts` has one for each table."""

    by_period: dict[Period, list[Observation]]
    accounts: list[Account]


def observe(feed: Layout, wanted: Wanted) -> Observations:
    found = Observations({}, [])
    for table in feed.tables(wanted.may_be_empty):
        found.accounts.append(observe_table(table, feed, wanted, found.by_period))
    return found


def observe_table(
    table: Table, feed: Layout, wanted: Wanted, by_period: dict[Period, list[Observation]]
) -> Account:
    """Add a table's values to those of the feed's earlier tables."""
    if table.first_row and wanted.covers in ("hour", "month") and not feed.hour:
        turned = across.down(table, wanted.covers)
        if turned and not (feed.column and table.column(feed.column) in _kept(table, turned)):
            table, feed = turned, feed.model_copy(update={"column": turned.header[-1]})
    table.account.purpose = wanted.name
    if not table.first_row:
        return table.account
    reader = _Reader(table, feed, wanted)
    try:
        rows = list(reader)
    except ReadAgain:
        rows = list(reader)
    for periods, new in rows:
        is_new = [reader.add(by_period.setdefault(period, []), period, new) for period in periods]
        if not any(is_new):
            table.account.leave(new.row, "the same as an earlier row")
    table.account.cover((p for periods, _ in rows for p in periods), not wanted.is_occasional)
    reader.finish()
    return table.account


def _kept(table: Table, turned: Table) -> list[int]:
    return [n for n, letter in enumerate(table.letters) if letter in turned.letters]


class _Reader:
    def __init__(self, table: Table, feed: Layout, wanted: Wanted) -> None:
        self.table, self.feed, self.wanted = table, feed, wanted
        self.periods: Days | Hours
        if wanted.covers == "hour":
            clock = Clock(feed.date, feed.hour, feed.date_format, feed.zone, feed.stamped)
            self.periods = Hours(table, clock, feed.where)
        else:
            self.periods = Days(table, feed.date, feed.date_format, wanted.covers)
        through, traded, timed = (
            (feed.through, feed.traded, feed.time) if isinstance(feed, Feed) else (None,) * 3
        )
        self.is_timed = wanted.is_occasional and wanted.covers != "hour"
        self.through, self.traded = (
            Dates(table, table.column(name), feed.date_format) if name else None
            for name in (through or self._unnamed_through(), traded)
        )
        self.clock = table.chosen(timed, *(_TIME_COLUMNS if self.is_timed else ()))
        if not timed and self.clock in self.periods.columns:
            self.clock = None
        self.stamps = None if self.clock is None else Dates(table, self.clock, feed.date_format)
        self.zone = zone_named(feed.zone) if feed.zone else None
        if self.clock is not None and not self.zone and table.headings[self.clock].zone != STANDARD:
            self.zone = table.headings[self.clock].zone  # EST beside a quote means Eastern time.
        self.current = table.find("row_is_current")
        table.use(self.through.index if self.through else None, "last day of a package")
        table.use(self.traded.index if self.traded else None, "day of trading")
        table.use(self.clock, "when the value came")
        table.use(self.current, "drops superseded rows")
        self.trades = (
            TradeColumns(table, feed, wanted.volume)
            if wanted.volume and isinstance(feed, Feed)
            else None
        )
        self.column = self._value_column()
        self.numbers = Numbers(table, self.column, feed.decimal)
        self.scale = None
        if wanted.measure != YES_OR_NO:
            given = feed.measure(wanted.name, wanted.measure) if feed.unit else None
            is_hourly = wanted.covers == "hour"
            self.scale = Scale(table, self.column, wanted.measure, given, is_hourly=is_hourly)
        if isinstance(self.periods, Hours):
            self.periods.values = [self.column]
        table.use(self.column, "value")
        self.mixture = Mixture(table, watches=not wanted.is_occasional)

    def _value_column(self) -> int:
        table, feed, wanted = self.table, self.feed, self.wanted
        used = set(range(len(table.header))) - set(table.unused())
        taken = [*used, *self.periods.columns, *map(table.column, feed.where)]
        is_flag = wanted.measure == YES_OR_NO and not feed.column
        if is_flag and (column := flag_column(table, wanted.name, taken)) is not None:
            return column
        is_money = wanted.measure.dimension.has_dollars
        if not feed.column and across.hours_across(table):
            raise PolicylintError(
                f"{table.name} has a column for each hour, but {wanted.name} has "
                f"`covers: {wanted.covers}`. Give it a table with one value for each."
            )
        return value_column(table, feed.column, wanted.name, taken, is_money, wanted.about)

    def _unnamed_through(self) -> str | None:
        """A package's last day is found with its first. A feed that names only one is told."""
        table, first = self.table, self.periods.columns[0]
        last = end_column(table, first)
        if last is None or not isinstance(self.periods, Days) or "day" not in self.wanted.covers:
            return None
        ends = Dates(table, last, self.feed.date_format)
        pairs = ((self.periods.peek(row), ends.or_none(row)) for row in table.scan(self.feed.where))
        lengths = {end.date() - start.date() for start, end in pairs if start and end}
        # If every row ends on the next day, that is only when its own day is over.
        if lengths <= {DAY * 0} or (lengths == {DAY} and len(table.sample) > 2):
            return None
        if not self.feed.date and table.headings[first].edge == "start" and DAY * 0 in lengths:
            return table.title(last)
        table.warn(
            f"`{table.title(last)}` is not used, so a package of several days prices only its "
            f"first. Set {advice('through', table.title(last))}."
        )
        return None

    def _value(self, row: Row) -> Fraction | bool | None:
        """None if the row is left out."""
        table, wanted = self.table, self.wanted
        if "#" in (cell := row[1][self.column]) and cells.tidy(cell).upper().startswith("#N/A"):
            table.account.leave(row[0], _UNAVAILABLE)
            return None
        value = self.numbers(row) if self.scale else table.flag(row, self.column)
        if value is None:
            table.account.leave(row[0], "no value")
        if value is None or isinstance(value, bool):
            return value
        if wanted.measure == COUNT and (value < 0 or value % 1):
            raise table.error(row[0], f"{wanted.name} is a count, which {value} is not.")
        assert self.scale
        return self.scale.in_base_units(row, value)

    def __iter__(self) -> Iterator[tuple[list[Period], Observation]]:
        table, count, is_transposed = self.table, 0, self.table.sheet.is_transposed
        name = table.path.name + (f", sheet {table.sheet.name}" if table.sheet.name else "")
        for row in table.rows(self.feed.where):
            if self._leaves_superseded(row) or self.mixture.leaves_summary(row):
                continue
            if not (stamp := self.periods(row)) or (value := self._value(row)) is None:
                continue
            traded, clock = self._known(row, stamp)
            covered = self._covered(row, stamp)
            new = Observation(value, name, row[0], traded, clock, is_transposed=is_transposed)
            if self.through or self.traded:
                new = new._replace(issued=self._issued(new, covered))
            if self.trades:
                if not (volume := self.trades.volume(row)):
                    continue
                new = new._replace(volume=volume)
            self.mixture.see(row)
            if (count := count + len(covered)) > limits.TABLE_ROWS:
                raise table.error(row[0], f"the values pass the limit of {limits.TABLE_ROWS:,}.")
            yield covered, new

    def add(self, others: list[Observation], period: Period, new: Observation) -> bool:
        """False if the period has that value already."""
        for old in () if self.wanted.kind in ("quotes", "trades") else others:
            if old.clock == new.clock and (
                old.traded == new.traded or not self.wanted.has_readings
            ):
                if old.value != new.value:
                    raise self._conflict(period, old, new)
                return False
        others.append(new)
        return True

    def finish(self) -> None:
        table = self.table
        self.periods.finish()
        self.mixture.finish()
        if self.scale:
            self.scale.doubt_titles()
        if isinstance(self.periods, Hours) and self.periods.is_daily:
            table.warn("the rows have no hours, so each gives only its day's first hour.")
        table.use(self.column, "value", self.scale.measure.text if self.scale else "yes or no")
        if self.numbers.convention == ",":
            table.account.note(f"The decimal mark is a comma, going by {self.numbers.evidence}.")
        if left := table.account.left_out.get(_UNAVAILABLE):
            table.warn(
                f"`{table.title(self.column)}` has the error #N/A in {counted(left.count, 'row')}, "
                "which is read as no value. This is the first.",
                left.rows[0],
            )
        if table.sheet.hides_errors and (left := table.account.left_out.get("no value")):
            table.warn(
                "this cell is blank, or an error. Save the file as xlsx to tell.", left.rows[0]
            )

    def _issued(self, observation: Observation, covered: list[Period]) -> date | None:
        """A package of days is dated by its trade day, or failing that by its first."""
        if self.wanted.covers not in ("day", "gas_day", "week"):
            return None
        return observation.traded or covered[0]

    def _leaves_superseded(self, row: Row) -> bool:
        if self.current is None:
            return False
        is_superseded = cells.YES_OR_NO.get(cells.tidy(row[1][self.current]).lower()) is False
        if is_superseded:
            self.table.account.leave(row[0], "superseded")
        return is_superseded

    def _known(self, row: Row, stamp: datetime) -> tuple[date | None, time | None]:
        traded = self.traded and self.traded(row)
        day = traded.date() if traded else None
        if self.clock is None or self.stamps is None:
            if self.is_timed and stamp.time() != time():
                raise self.table.error(
                    row[0],
                    "the date has a time of day. Set `date` to the column of the day that the "
                    "value is for, and `time` to the column of when it became known.",
                    needs_setting=True,
                )
            return day, None
        if (clock := cells.clock_in(cells.tidy(row[1][self.clock]))) is not None:
            return day, clock if clock.tzinfo else clock.replace(tzinfo=self.zone)
        known = self.stamps(row)
        if known is None:
            return day, None
        known = known if known.tzinfo else known.replace(tzinfo=self.zone)
        known = known.astimezone(EASTERN) if known.tzinfo else known
        return known.date(), known.time()

    def _covered(self, row: Row, stamp: datetime) -> list[Period]:
        if isinstance(self.periods, Hours):
            return [stamp + HOUR * n for n in range(self.periods.length(row, stamp))]
        first = stamp.date()
        if not (end := self.through and self.through(row)):
            return [first_day(self.wanted.covers, first)]
        last = end.date()
        if not 0 <= (last - first).days <= limits.PACKAGE_DAYS:
            raise self.table.error(row[0], f"{first} through {last} is not a delivery period.")
        covered = days(first, last)
        covered = covered[:1] if self.wanted.covers == "week" else covered
        return list(dict.fromkeys(first_day(self.wanted.covers, day) for day in covered))

    def _conflict(self, period: Period, old: Observation, new: Observation) -> PolicylintError:
        table, when = self.table, f"{period:%Y-%m}" if self.wanted.covers == "month" else period
        message = f"{self.wanted.name} already has another value for {when} ({old.origin})."
        # With a column for each hour or month, many rows have one number. The last stands for all.
        rows = list({n: row for n, row in table.scan() if n in (old.row, new.row)}.values())
        is_pair = old.file == new.file and len(rows) == 2
        differing = [
            n
            for n in range(len(table.header))
            if is_pair and n != self.column and key_of(rows[0][n]) != key_of(rows[1][n])
        ]
        is_hourly = self.wanted.covers == "hour"
        if any(n in self.periods.columns for n in differing) or (
            not is_hourly and any(table.headings[n].role == "hour" for n in differing)
        ):
            finer = f"The rows are finer than its `covers: {self.wanted.covers}`."
            return table.error(new.row, f"{message} {finer}")
        labels = [n for n in differing if n in table.holding("text")]
        labels += [n for n in differing if table.headings[n].role == "id"]
        labels += [n for n in differing if n in table.holding("date")]
        labels += [n for n in differing if table.headings[n].role == ""]
        if not labels:
            return table.error(new.row, f"{message} Remove one of the two.")
        title = table.title(labels[0])
        values = dict.fromkeys(cells.tidy(row[labels[0]]) for row in rows)
        values |= dict.fromkeys(
            cells.tidy(row[labels[0]])
            for _, row in table.scan(self.feed.where)
            if cells.numbers_in(row[self.column].strip())
        )
        choices = [self.feed.where | {title: value} for value in values]
        choose = f"They differ in `{title}`. Choose one, as in {advice('where', choices[0])}."
        return AmbiguityError(str(table.error(new.row, f"{message} {choose}")), "where", choices)
