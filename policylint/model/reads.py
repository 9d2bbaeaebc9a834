"""The ways to read a source. They are the leaves of an expression that depend on data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, Self

from policylint.model.figures import Figure, Type
from policylint.model.functions import Function, Statistic, Valuation
from policylint.model.sources import Source
from policylint.quantities.clock import Moment, Window
from policylint.quantities.units import HEAT, NUMBER, Dimension
from policylint.syntax.source_text import TOP, Span


@dataclass(frozen=True, eq=False, repr=False)
class _Read:
    """Two are equal if they read the same thing, wherever they are written."""

    source: Source
    span: Span = field(default=TOP, kw_only=True)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        return type(self), *(getattr(self, name) for name in self.__match_args__)

    @cached_property
    def _hash(self) -> int:
        return hash(self._identity)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Read) and self._identity == other._identity

    @property
    def type(self) -> Type:
        return self.source.type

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
        return self.source.show(value)


class Fixed(_Read):
    """The figure of a contract or tariff."""

    def __str__(self) -> str:
        return self.source.name

    @property
    def figure(self) -> Figure:
        assert self.source.value
        return self.source.value


class Current(_Read):
    """The value for the period priced."""

    def __str__(self) -> str:
        return self.source.name

    @property
    def can_be_missing(self) -> bool:
        return True

    def is_too_early(self, moment: Moment) -> bool:
        return not self.source.timing.is_posted(moment)


@dataclass(frozen=True, eq=False, repr=False)
class Latest(_Read):
    """The newest known value, within an age limit if there is one."""

    window: Window | None = None

    def __str__(self) -> str:
        return _call(Function.LATEST, self.source.name, self.window)

    @property
    def can_be_missing(self) -> bool:
        return self.window is not None

    def is_too_early(self, moment: Moment) -> bool:
        posting = self.source.timing
        if self.window is None:
            return False
        posted = posting.is_posted(moment)
        newest = posting.dated(moment.hour) if posted else posting.newest_earlier(moment)
        return newest < self.window.earliest(posting.day_priced(moment.hour))


@dataclass(frozen=True, eq=False, repr=False)
class Summary(_Read):
    """One figure from a list of a source's values."""

    function: Statistic | Literal[Function.COUNT]

    def __str__(self) -> str:
        return _call(self.function, self.source.name)

    @property
    def type(self) -> Type:
        return NUMBER if self.function is Function.COUNT else self.source.type

    @property
    def can_be_missing(self) -> bool:
        return self.function is not Function.COUNT

    def is_too_early(self, moment: Moment) -> bool:
        return self.can_be_missing and not self.source.timing.is_posted(moment)

    def show(self, value: Fraction | bool | None) -> str:
        return str(value) if self.function is Function.COUNT else self.source.show(value)


@dataclass(frozen=True, eq=False, repr=False)
class Stock(_Read):
    """The value of an inventory. `heat_content` is that of the fuel which it prices."""

    valuation: Valuation
    window: Window | None = None
    heat_content: Figure | None = None

    def __str__(self) -> str:
        return _call(self.valuation, self.source.name, self.window)

    @property
    def can_be_missing(self) -> bool:
        return self.window is not None

    def heat_per(self, quantity: Dimension) -> Fraction | None:
        """The fuel's heat content, if it is per this kind of quantity."""
        stated = self.heat_content
        return stated.value if stated and stated.dimension == HEAT.per(quantity) else None


@dataclass(frozen=True, eq=False, repr=False)
class HourlyAverage(_Read):
    """An hourly price, weighted by an hourly quantity."""

    weight: Source
    window: Window

    def __str__(self) -> str:
        return _call(Function.WEIGHTED_AVERAGE, self.source.name, self.weight.name, self.window)

    @property
    def sources(self) -> tuple[Source, ...]:
        return self.source, self.weight


@dataclass(frozen=True, eq=False, repr=False)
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
Read = Fixed | Current | Latest | Summary | Stock | OverHours
