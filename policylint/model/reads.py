"""The ways to read a source. They are the leaves of an expression that depend on data."""

from collections.abc import Mapping
from dataclasses import field, replace
from datetime import date
from fractions import Fraction
from typing import Any, Literal, Self

from policylint.model.figures import Figure, Kind, Type
from policylint.model.functions import Function, Statistic, Total, Valuation
from policylint.model.lists import EveryValue, Newest, PriorMonth, Recent, Selection
from policylint.model.nodes import ByValue, frozen
from policylint.model.sources import COUNT, YES_OR_NO, Source, shown_in
from policylint.quantities.clock import Hour, Moment, hours_ending, hours_of
from policylint.quantities.posting import Window
from policylint.quantities.units import HEAT, Dimension, Measure
from policylint.syntax.source_text import TOP, Span


@frozen
class _Read(ByValue):
    """Two are equal if they read the same thing, wherever they are written."""

    source: Source
    span: Span = field(default=TOP, kw_only=True)

    @property
    def measure(self) -> Measure:
        return self.source.measure

    @property
    def type(self) -> Type:
        return Kind.YES_NO if self.measure == YES_OR_NO else self.measure.dimension

    @property
    def sources(self) -> tuple[Source, ...]:
        return (self.source,)

    def with_sources(self, successors: Mapping[Source, Source]) -> Self:
        """The same read in another version of the policy."""
        held = ((name, getattr(self, name)) for name in self.__match_args__)
        changes: dict[str, Any] = {
            name: successors.get(value, value) for name, value in held if isinstance(value, Source)
        }
        return replace(self, **changes)

    @property
    def can_be_missing(self) -> bool:
        """If not, it always has a value, or else stops the run with an error."""
        return False

    def is_too_early(self, moment: Moment) -> bool:
        """Whether it is missing because nothing that it reads can have been posted yet."""
        return False

    def show(self, value: Fraction | bool | None) -> str:
        return shown_in(self.measure, value)


class Fixed(_Read):
    """The figure of a contract or tariff."""

    def __str__(self) -> str:
        return self.source.name

    @property
    def only_figure(self) -> Figure | None:
        """None if it changes from some date on."""
        return None if self.source.later_values else self.source.value


class Current(_Read):
    """The value for the period priced."""

    def __str__(self) -> str:
        return self.source.name

    @property
    def can_be_missing(self) -> bool:
        return self.source.when_absent is None

    def is_too_early(self, moment: Moment) -> bool:
        return self.can_be_missing and not self.source.timing.is_posted(moment)


@frozen
class Latest(_Read):
    """The newest known value, within an age limit if there is one."""

    window: Window | None = None

    def __str__(self) -> str:
        return _call(Function.LATEST, self.source.name, self.window)

    @property
    def can_be_missing(self) -> bool:
        return self.window is not None and self.source.when_absent is None

    def is_too_early(self, moment: Moment) -> bool:
        return bool(self.window and self.can_be_missing and _is_too_old(self, self.window, moment))


def _is_too_old(read: _Read, window: Window, moment: Moment) -> bool:
    """Whether even the newest value that can be known is beyond an age limit."""
    posting = read.source.timing
    newest = posting.newest_posted(posting.dated(moment.hour), moment.priced_at)
    return newest < window.earliest(posting.day_priced(moment.hour))


@frozen
class Earlier(_Read):
    """The value for another period: one that is so much earlier, or that of a date."""

    when: Window | date

    def __str__(self) -> str:
        function = Function.VALUE_FOR if isinstance(self.when, date) else Function.EARLIER
        return _call(function, self.source.name, self.when)

    def hour(self, priced: Hour) -> Hour | None:
        """An hour of that period. A spring day lacks one."""
        if isinstance(self.when, date):
            return hours_of(self.when)[-1]
        if self.source.covers == "hour":
            return next(iter(hours_ending(self.when.earliest(priced.day), priced.ending)), None)
        return hours_of(self.when.earliest(self.source.timing.day_priced(priced)))[-1]

    @property
    def can_be_missing(self) -> bool:
        return self.source.when_absent is None

    def is_posted(self, moment: Moment) -> bool:
        hour = self.hour(moment.hour)
        return hour is not None and self.source.timing.is_posted(moment._replace(hour=hour))

    def is_too_early(self, moment: Moment) -> bool:
        return self.can_be_missing and not self.is_posted(moment)


@frozen
class Summary(_Read):
    """One figure from a list of a source's values."""

    function: Statistic | Total | Literal[Function.WEIGHTED_AVERAGE, Function.NEWEST]
    selection: Selection = EveryValue()

    def __str__(self) -> str:
        return _call(self.function, self.selection.written(self.source.name))

    @property
    def measure(self) -> Measure:
        if self.function is Function.VOLUME:
            return self.source.volume_measure
        return COUNT if self.function is Function.COUNT else self.source.measure

    @property
    def is_total(self) -> bool:
        """A total of nothing is zero."""
        return self.function in (Function.COUNT, Function.SUM, Function.VOLUME)

    @property
    def can_be_missing(self) -> bool:
        return not self.is_total and not isinstance(self.selection, Newest)

    def is_too_early(self, moment: Moment) -> bool:
        if isinstance(self.selection, Recent):
            return self.can_be_missing and _is_too_old(self, self.selection.window, moment)
        is_current = self.can_be_missing and isinstance(self.selection, EveryValue)
        return is_current and not self.source.timing.is_posted(moment)


@frozen
class Stock(_Read):
    """The value of an inventory. `heat_content` is that of the fuel which it prices."""

    valuation: Valuation
    window: Window | None = None
    heat_content: Figure | None = None
    months_back: int = 0

    def __str__(self) -> str:
        months = self.months_back if self.months_back > 1 else None
        return _call(self.valuation, self.source.name, self.window, months)

    @property
    def is_pooled(self) -> bool:
        return self.valuation not in (Function.FIFO, Function.LIFO)

    def cutoff(self, moment: Moment) -> date:
        """The entries dated before this day count."""
        if not self.months_back:
            return moment.priced_on
        return min(moment.priced_on, PriorMonth(self.months_back).bounds(moment.hour.day)[1])

    @property
    def can_be_missing(self) -> bool:
        return self.window is not None

    def heat_per(self, quantity: Dimension) -> Fraction | None:
        """The fuel's heat content, if it is per this kind of quantity."""
        stated = self.heat_content
        return stated.value if stated and stated.dimension == HEAT.per(quantity) else None


@frozen
class HourlyAverage(_Read):
    """An hourly price, weighted by an hourly quantity."""

    weight: Source
    window: Window

    def __str__(self) -> str:
        return _call(Function.WEIGHTED_AVERAGE, self.source.name, self.weight.name, self.window)

    @property
    def sources(self) -> tuple[Source, ...]:
        return self.source, self.weight


@frozen
class StorageLosses(_Read):
    """What regulation costs a store in energy (Manual 15, 11.8). `source` is the LMP."""

    consumed: Source
    accepted: Source

    def __str__(self) -> str:
        return _call(Function.STORAGE_LOSSES, *(source.name for source in self.sources))

    @property
    def sources(self) -> tuple[Source, ...]:
        return self.source, self.consumed, self.accepted


def _call(function: Function, *arguments: object) -> str:
    return f"{function}({', '.join(str(a) for a in arguments if a is not None)})"


OverHours = HourlyAverage | StorageLosses
Read = Fixed | Current | Latest | Earlier | Summary | Stock | OverHours
