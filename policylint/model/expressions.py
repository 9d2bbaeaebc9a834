"""The closed tree of expressions, whose names are resolved and whose units are checked.

Each node has its span and its type. A consumer matches every class and ends in `assert_never`, so
that mypy finds the one that it lacks.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import field, replace
from datetime import date, time
from fractions import Fraction
from functools import cached_property
from typing import Literal, assert_never

from policylint.model.calendar_words import CalendarWord
from policylint.model.figures import Kind, Type
from policylint.model.functions import Calculation, Function
from policylint.model.nodes import frozen
from policylint.model.reads import Read
from policylint.quantities.clock import Moment, update_moments
from policylint.quantities.holidays import WEEKDAYS, Holidays
from policylint.quantities.operators import Relation, Sign
from policylint.quantities.units import NUMBER, PER_MMBTU, Dimension, Measure
from policylint.syntax.source_text import TOP, Span

PriceWord = Literal["commodity", "previous"]
Scalar = Fraction | bool | date | str


@frozen
class _Node:
    """Nodes are equal only if they are the same node. `analysis.canonical` compares meanings."""

    span: Span = field(default=TOP, kw_only=True)


class _Condition(_Node):
    type = Kind.YES_NO


@frozen
class Constant(_Node):
    """A number in base units, a date, a word, or yes or no. `measure` is the unit as written."""

    value: Scalar
    type: Type = NUMBER
    text: str = ""
    measure: Measure | None = None


@frozen
class Calendar(_Node):
    """A fact about the hour being priced."""

    word: CalendarWord
    holidays: Holidays = Holidays()

    def at(self, moment: Moment) -> int | bool | str | date:
        return self.word.at(moment, self.holidays)

    def show(self, moment: Moment) -> str:
        value = self.at(moment)
        if self.type == Kind.WEEKDAY:
            return WEEKDAYS[moment.hour.day.weekday()]
        return ("yes" if value else "no") if isinstance(value, bool) else str(value)

    @property
    def type(self) -> Type:
        return self.word.type


@frozen
class FuelPrice(_Node):
    """A price of the fuel whose cost is being worked out."""

    word: PriceWord
    type = PER_MMBTU


@frozen
class Prose(_Node):
    """Words where a condition or an amount belongs."""

    text: str
    type: Type


@frozen
class Arithmetic(_Node):
    """Missing if either side is."""

    sign: Sign
    left: Expression
    right: Expression

    @cached_property
    def type(self) -> Type:
        left, right = dimension_of(self.left), dimension_of(self.right)
        match self.sign:
            case Sign.PLUS | Sign.MINUS:
                return left
            case Sign.TIMES:
                return left.times(right)
            case Sign.OVER:
                return left.per(right)
        assert_never(self.sign)


@frozen
class Negative(_Node):
    """A minus sign before an expression."""

    operand: Expression

    @cached_property
    def type(self) -> Type:
        return self.operand.type


@frozen
class Comparison(_Condition):
    """Unknown if either side is missing."""

    relation: Relation
    left: Expression
    right: Expression


@frozen
class Joined(_Condition):
    """Read from left to right, and no further than needed, so the left can guard the right."""

    word: Literal["and", "or"]
    operands: tuple[Expression, ...]


@frozen
class Not(_Condition):
    """Unknown if its operand is."""

    operand: Expression


@frozen
class If(_Node):
    """The value of the first case whose condition is yes. Only that value is evaluated."""

    cases: tuple[tuple[Expression, Expression], ...]
    otherwise: Expression

    @cached_property
    def type(self) -> Type:
        return common_type([*(value for _, value in self.cases), self.otherwise])


@frozen
class Call(_Node):
    """A function of other values."""

    function: Calculation
    operands: tuple[Expression, ...]

    @cached_property
    def type(self) -> Type:
        if self.function is Function.AVAILABLE:
            return Kind.YES_NO
        is_curve = self.function is Function.INTERPOLATE
        return common_type(self.operands[2::2] if is_curve else self.operands)


@frozen
class Definition:
    """A named quantity or condition. `span` and `text` are those of its expression."""

    name: str
    expression: Expression
    span: Span
    text: str

    @cached_property
    def prices(self) -> set[PriceWord]:
        """The prices of a fuel that it needs."""
        return {node.word for node in walk(self.expression) if isinstance(node, FuelPrice)}


@frozen
class Named(_Node):
    """A use of a definition. All its uses share one expression, which is worked out once."""

    definition: Definition

    @cached_property
    def type(self) -> Type:
        return self.definition.expression.type


# A policy cannot write the nodes below. Claims about a policy are made with them.


@frozen
class Missing(_Node):
    """No value."""

    type: Type


@frozen
class TooEarly(_Condition):
    """Yes if nothing that a read looks for can have been posted yet."""

    read: Read


@frozen
class DividesByZero(_Condition):
    """Yes if evaluating its operand divides by zero."""

    operand: Expression


@frozen
class AtUpdate(_Condition):
    """Yes when an update takes prices: any, or one at these `clocks`. With `standing`, yes
    instead for the real-time offer that updates have left.
    """

    clocks: tuple[time | None, ...] | None = None
    standing: bool = False

    def at(self, moment: Moment) -> bool:
        if self.clocks is not None:
            return moment in update_moments(self.clocks, moment.hour)
        return moment.phase == ("standing" if self.standing else "updating")


Leaf = Constant | Calendar | FuelPrice | Prose | Read | Missing | AtUpdate
Operation = (
    Arithmetic | Negative | Comparison | Joined | Not | If | Call | Named | TooEarly | DividesByZero
)
Expression = Leaf | Operation

YES, NO = Constant(True, Kind.YES_NO, "yes"), Constant(False, Kind.YES_NO, "no")
ZERO = Constant(Fraction(0), NUMBER, "0")


def is_bare_zero(expression: Expression) -> bool:
    """Zero is the same in every unit."""
    return isinstance(expression, Constant) and expression.type == NUMBER and not expression.value


def common_type(alike: Sequence[Expression]) -> Type:
    return next((each.type for each in alike if not is_bare_zero(each)), NUMBER)


def dimension_of(expression: Expression) -> Dimension:
    assert isinstance(expression.type, Dimension), "the type check admits only numbers here"
    return expression.type


def operands_of(expression: Expression) -> Sequence[Expression]:
    if isinstance(expression, Leaf):
        return ()
    match expression:
        case Arithmetic() | Comparison():
            return expression.left, expression.right
        case Joined() | Call():
            return expression.operands
        case Negative() | Not() | DividesByZero():
            return (expression.operand,)
        case If(cases, otherwise):
            return *(part for case in cases for part in case), otherwise
        case Named(definition):
            return (definition.expression,)
        case TooEarly(read):
            return (read,)
    assert_never(expression)


def _with_operands(operation: Operation, new: Sequence[Expression]) -> Expression:
    match operation:
        case Arithmetic() | Comparison():
            return replace(operation, left=new[0], right=new[1])
        case Joined() | Call():
            return replace(operation, operands=tuple(new))
        case Negative() | Not() | DividesByZero():
            return replace(operation, operand=new[0])
        case If():
            cases = tuple(zip(new[:-1:2], new[1::2], strict=True))
            return replace(operation, cases=cases, otherwise=new[-1])
        case Named(definition):
            return replace(operation, definition=replace(definition, expression=new[0]))
        case TooEarly():
            return replace(operation, read=new[0]) if isinstance(new[0], Read) else NO
    assert_never(operation)


def walk(expression: Expression, into_definitions: bool = True) -> Iterator[Expression]:
    """Each node once, in the order in which they are written."""
    stack, seen = [expression], set()
    while stack:
        if id(node := stack.pop()) not in seen:
            seen.add(id(node))
            yield node
            if into_definitions or not isinstance(node, Named):
                stack.extend(reversed(operands_of(node)))


def spelled_out(expression: Expression) -> Expression:
    """What a name stands for."""
    while isinstance(expression, Named):
        expression = expression.definition.expression
    return expression


def reads_of(expression: Expression) -> list[Read]:
    return list(dict.fromkeys(node for node in walk(expression) if isinstance(node, Read)))


def with_part(expression: Expression, old: Expression, new: Expression) -> Expression:
    """The expression with one node replaced, wherever it is used."""
    return _rebuilt(expression, lambda leaf: leaf, {id(old): new})


def rewritten(expression: Expression, change: Callable[[Leaf], Expression]) -> Expression:
    """The expression with other leaves. Parts that are shared stay shared."""
    return _rebuilt(expression, change, {})


def _rebuilt(
    node: Expression, change: Callable[[Leaf], Expression], done: dict[int, Expression]
) -> Expression:
    if id(node) not in done:
        if isinstance(node, Leaf):
            done[id(node)] = change(node)
        else:
            old = operands_of(node)
            new = [_rebuilt(operand, change, done) for operand in old]
            same = all(a is b for a, b in zip(old, new, strict=True))
            done[id(node)] = node if same else _with_operands(node, new)
    return done[id(node)]
