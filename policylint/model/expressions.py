"""Expressions whose names are resolved and whose units are checked."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from policylint.quantities.clock import Moment, Window
from policylint.quantities.units import (
    HEAT,
    NUMBER,
    Dimension,
    Measure,
    is_per_calendar_time,
    measure,
)
from policylint.syntax.source_text import Span

if TYPE_CHECKING:
    from policylint.model.sources import Source

Scalar = Fraction | bool | date | str
STATISTICS = ("mean", "median", "min", "max")
VALUATIONS = ("fifo", "lifo", "weighted_average")
ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
}  # fmt: skip
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


class Constant(NamedTuple):
    value: Scalar
    text: str = ""
    dimension: Dimension = NUMBER
    measure: Measure | None = None


class BuiltIn(NamedTuple):
    """`market`, `day`, `month`, `hour`, `gas_day` or `commodity`."""

    name: str


class Prose(NamedTuple):
    """Words where a condition or an amount belongs."""

    text: str
    span: Span


class Read(NamedTuple):
    """One way of reading a source. `how` is `value` or the function's name."""

    source: Source
    how: str = "value"
    window: Window | None = None
    others: tuple[Source, ...] = ()
    heat_content: Figure | None = None

    def __str__(self) -> str:
        if self.how == "value":
            return self.source.name
        names = [source.name for source in (self.source, *self.others)]
        return f"{self.how}({', '.join(names + [str(self.window)] * bool(self.window))})"

    @property
    def can_be_missing(self) -> bool:
        """The other readings always have a value, or else stop the run with an error."""
        if self.how == "value":
            return self.source.value is None
        return self.how in STATISTICS or (self.window is not None and not self.others)

    def heat_per(self, quantity: Dimension) -> Fraction | None:
        """The fuel's stated heat content, if it is per this kind of quantity."""
        stated = self.heat_content
        return stated.value if stated and stated.dimension == HEAT.per(quantity) else None

    def is_too_early(self, moment: Moment) -> bool:
        """Whether nothing that this reads can have been posted yet."""
        posting = self.source.posting
        if posting is None or not self.can_be_missing:
            return False
        if self.window is None:
            return not posting.is_posted(moment)
        posted = posting.is_posted(moment)
        newest = posting.dated(moment.hour) if posted else posting.newest_earlier(moment)
        return newest < self.window.earliest(posting.day_priced(moment.hour))


class Apply(NamedTuple):
    """An operator or function of the language, or one of those that only claims use."""

    operator: str
    operands: tuple[Expression, ...]


Expression = Constant | BuiltIn | Prose | Read | Apply
YES, NO, ZERO = Constant(True, "yes"), Constant(False, "no"), Constant(Fraction(0), "0")
COMMODITY = BuiltIn("commodity")


def walk(expression: Expression) -> Iterator[Expression]:
    stack = [expression]
    while stack:
        yield (node := stack.pop())
        if isinstance(node, Apply):
            stack.extend(reversed(node.operands))


def reads_of(expression: Expression) -> list[Read]:
    return list(dict.fromkeys(node for node in walk(expression) if isinstance(node, Read)))


def rewritten(expression: Expression, leaf: Callable[[Expression], Expression]) -> Expression:
    if isinstance(expression, Apply):
        return Apply(expression.operator, tuple(rewritten(e, leaf) for e in expression.operands))
    return leaf(expression)


def statistic(name: str, values: Sequence[Fraction]) -> Fraction:
    if name == "mean":
        return sum(values, Fraction(0)) / len(values)
    ordered = sorted(values)
    if name == "median":
        return (ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2
    return ordered[0 if name == "min" else -1]


def constant_value(expression: Expression) -> Fraction | None:
    """The number that an expression always has. Raises ZeroDivisionError."""
    if isinstance(expression, Constant):
        return expression.value if isinstance(expression.value, Fraction) else None
    if isinstance(expression, Read):
        return expression.source.value.value if expression.source.value else None
    if not isinstance(expression, Apply):
        return None
    values = [value for e in expression.operands if (value := constant_value(e)) is not None]
    if len(values) < len(expression.operands):
        return None
    if expression.operator in ARITHMETIC:
        return Fraction(ARITHMETIC[expression.operator](*values))
    if expression.operator in STATISTICS:
        return statistic(expression.operator, values)
    return -values[0] if expression.operator == "negative" else None


class Figure(NamedTuple):
    """A fixed number: its value in base units, and how it was written."""

    value: Fraction
    dimension: Dimension
    span: Span
    text: str
    unit: str = ""
    decimals: int = 0

    def __str__(self) -> str:
        return self.text

    @property
    def measure(self) -> Measure:
        """The unit as written, or the base unit if the figure is a calculation."""
        if self.unit or self.dimension == NUMBER:
            return measure(self.unit)
        return Measure(str(self.dimension), self.dimension, Fraction(1))


class Formula(NamedTuple):
    """A condition, price or amount. With `heat_content`, `expression` divides by it."""

    expression: Expression
    dimension: Dimension | None
    span: Span
    text: str
    heat_content: Figure | None = None

    def __str__(self) -> str:
        return self.text

    @property
    def is_prose(self) -> bool:
        return isinstance(self.expression, Prose)

    @property
    def is_per_calendar_time(self) -> bool:
        return self.dimension is not None and is_per_calendar_time(self.dimension)

    @property
    def reads(self) -> list[Read]:
        return reads_of(self.expression)

    @property
    def sources(self) -> list[Source]:
        return list(dict.fromkeys(s for read in self.reads for s in (read.source, *read.others)))

    @property
    def as_written(self) -> Expression:
        """The expression before a heat content converts it."""
        if self.heat_content and isinstance(self.expression, Apply):
            return self.expression.operands[0]
        return self.expression

    def uses(self, built_in: str) -> bool:
        return BuiltIn(built_in) in walk(self.expression)
