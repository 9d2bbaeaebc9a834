"""Reading a feed's tables into dated values."""

from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from fractions import Fraction
from typing import NamedTuple

from policylint import limits
from policylint.data import cells
from policylint.data.columns import Dates, Numbers
from policylint.data.feeds import Feed, Layout
from policylint.data.periods import Days, Hours
from policylint.data.sheets import Row
from policylint.data.tables import Table, key_of
from policylint.data.trades import TradeColumns
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.model.sources import COUNT, YES_OR_NO
from policylint.quantities.clock import EASTERN, days
from policylint.quantities.posting import Period, first_day
from policylint.quantities.units import Measure
from policylint.words import listed

_TIME_COLUMNS = ("time", "timestamp", "quoted at", "posted", "posted at", "received")
_PRICE_COLUMNS = ("total_lmp_da", "total_lmp_rt")


class Wanted(NamedTuple):
    """What a feed is read as. `kind` is the source's: quotes and notices come several to a day.

    So do the values of a source that `has_readings` at several times. Trades have a `volume`.
    """

    name: str
    measure: Measure
    covers: str
    kind: str = "index"
    has_readings: bool = False
    volume: Measure | None = None
    may_be_empty: bool = False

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

    @property
    def origin(self) -> str:
        return f"{self.file}, row {self.row}"


class Observations(NamedTuple):
    """`headings` has each table's name and the heading of its column of values."""

    by_period: dict[Period, list[Observation]]
    headings: list[tuple[str, str]]


def observe(feed: Layout, wanted: Wanted) -> Observations:
    found = Observations({}, [])
    for table in feed.tables():
        reader = _Reader(table, feed, wanted)
        found.headings.append((table.name, table.header[reader.column]))
        for period, new in reader:
            others = found.by_period.setdefault(period, [])
            rivals = () if wanted.kind in ("quotes", "trades") else others
            twins = [
                o
                for o in rivals
                if o.clock == new.clock and (o.traded == new.traded or not wanted.has_readings)
            ]
            if not twins:
                others.append(new)
            elif twins[0].value != new.value:
                raise reader.conflict(period, twins[0], new)
    return found


def value_column(table: Table, feed: Layout, name: str, taken: list[int | None]) -> int:
    """The named column, or else the only one that can be meant."""
    column = table.chosen(feed.column, name, *_PRICE_COLUMNS)
    if column is not None and (feed.column or table.kinds[column]["number"]):
        return column
    taken = [*taken, *map(table.column, feed.where)]
    free = [
        n
        for n, heading in enumerate(table.header)
        if n not in taken and (heading or table.kinds[n]) and not heading.startswith("Unnamed")
    ]
    free = [n for n in free if table.header[n]] or free
    candidates = [n for n in free if table.kinds[n]["number"] or not table.kinds[n]] or free
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise PolicylintError(f"{table.name} has no column of values beside its dates.")
    names = listed((f"`{table.title(n)}`" for n in candidates[:12]), "or")
    raise NeedsSettingError(f"{table.name}: {name} could be in {names}. Choose one with `column`.")


class _Reader:
    def __init__(self, table: Table, feed: Layout, wanted: Wanted) -> None:
        self.table, self.feed, self.wanted = table, feed, wanted
        self.periods: Days | Hours = (
            Hours(table, feed.date, feed.hour, feed.date_format)
            if wanted.covers == "hour"
            else Days(table, feed.date, feed.date_format)
        )
        through, traded, clock = (
            (feed.through, feed.traded, feed.time) if isinstance(feed, Feed) else (None,) * 3
        )
        self.is_timed = wanted.is_occasional and wanted.covers != "hour"
        self.through, self.traded = (
            Dates(table, table.column(name), feed.date_format) if name else None
            for name in (through, traded)
        )
        self.clock = table.chosen(clock, *(_TIME_COLUMNS if self.is_timed else ()))
        if not clock and self.clock in self.periods.columns:
            self.clock = None
        self.stamps = None if self.clock is None else Dates(table, self.clock, feed.date_format)
        self.current = table.find("row_is_current")
        dated = [column.index for column in (self.through, self.traded) if column]
        taken = [*self.periods.columns, *dated, self.clock, self.current]
        self.trades = (
            TradeColumns(table, feed, wanted.volume)
            if wanted.volume and isinstance(feed, Feed)
            else None
        )
        taken += self.trades.columns if self.trades else ()
        flags = self._flags(taken)
        self.column = value_column(table, feed, wanted.name, taken) if flags is None else flags
        self.value = self._values()

    def _flags(self, taken: list[int | None]) -> int | None:
        """The only column of yes and no, for a source that needs one."""
        if self.wanted.measure != YES_OR_NO or self.feed.column:
            return None
        first = next(self.table.rows())[1]
        if (named := self.table.find(self.wanted.name)) is not None:
            return named
        found = [
            n
            for n, cell in enumerate(first)
            if n not in taken and cells.tidy(cell).lower() in cells.YES_OR_NO
        ]
        return found[0] if len(found) == 1 else None

    def _values(self) -> Callable[[Row], Fraction | bool | None]:
        table, wanted = self.table, self.wanted
        if wanted.measure == YES_OR_NO:
            return lambda row: table.flag(row, self.column)
        numbers = Numbers(table, self.column, self.feed.decimal)
        factor = self.feed.measure(wanted.name, wanted.measure).factor

        def read(row: Row) -> Fraction | None:
            if (number := numbers(row)) is None:
                return None
            if wanted.measure == COUNT and (number < 0 or number % 1):
                raise table.error(row[0], f"{wanted.name} is a count, which {number} is not.")
            return Fraction(number) if factor == 1 else Fraction(number) * factor

        return read

    def __iter__(self) -> Iterator[tuple[Period, Observation]]:
        table, count = self.table, 0
        name = table.path.name + (f", sheet {table.sheet.name}" if table.sheet.name else "")
        for row in table.rows(self.feed.where):
            if self._is_superseded(row) or not (stamp := self.periods(row)):
                continue
            if (value := self.value(row)) is not None:
                observation = Observation(value, name, row[0], *self._known(row, stamp))
                covered = self._covered(row, stamp)
                if self.through or self.traded:
                    observation = observation._replace(issued=self._issued(observation, covered))
                if self.trades:
                    if not (volume := self.trades.volume(row)):
                        continue
                    observation = observation._replace(volume=volume)
                for period in covered:
                    count += 1
                    yield period, observation
            if count > limits.TABLE_ROWS:
                raise table.error(row[0], f"the values pass the limit of {limits.TABLE_ROWS:,}.")

    def _issued(self, observation: Observation, covered: list[Period]) -> date | None:
        """A package of days is dated by its trade day, or failing that by its first."""
        if self.wanted.covers not in ("day", "gas_day", "week"):
            return None
        return observation.traded if self.traded and observation.traded else covered[0]

    def _is_superseded(self, row: Row) -> bool:
        flag = "" if self.current is None else cells.tidy(row[1][self.current]).lower()
        return cells.YES_OR_NO.get(flag) is False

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
            return day, clock
        known = self.stamps(row)
        if known is None:
            return day, None
        known = known.astimezone(EASTERN) if known.tzinfo else known
        return known.date(), known.time()

    def _covered(self, row: Row, stamp: datetime) -> list[Period]:
        if self.wanted.covers == "hour":
            return [stamp]
        first = stamp.date()
        last = ((self.through and self.through(row)) or stamp).date()
        if not 0 <= (last - first).days <= limits.PACKAGE_DAYS:
            raise self.table.error(row[0], f"{first} through {last} is not a delivery period.")
        covered = days(first, last)
        covered = covered[:1] if self.wanted.covers == "week" else covered
        return list(dict.fromkeys(first_day(self.wanted.covers, day) for day in covered))

    def conflict(self, period: Period, old: Observation, new: Observation) -> PolicylintError:
        table, when = self.table, f"{period:%Y-%m}" if self.wanted.covers == "month" else period
        advice = "Remove one, or keep one kind of row with `where`."
        rows = [row for number, row in table.rows() if number in (old.row, new.row)]
        if old.file == new.file and len(rows) == 2:
            for n in sorted(range(len(table.header)), key=lambda n: n not in table.holding("text")):
                one, other = (cells.tidy(row[n]) for row in rows)
                if n in self.periods.columns and one != other:
                    advice = f"The rows are finer than its `covers: {self.wanted.covers}`."
                    break
                if n != self.column and key_of(one) != key_of(other):
                    sample = f'`where = {{ "{table.title(n)}" = "{one}" }}`'
                    advice = f"They differ in `{table.title(n)}`. Choose one, as in {sample}."
                    break
        message = f"{self.wanted.name} already has another value for {when} ({old.origin})."
        return table.error(new.row, f"{message} {advice}", "`where" in advice)
