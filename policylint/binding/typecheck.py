"""From a written expression to a checked one: its names, units and operators."""

from datetime import date
from typing import assert_never

from policylint import limits
from policylint.binding.calls import CallChecker
from policylint.binding.mismatches import (
    measure_at,
    mismatch,
    require_alike,
    require_conditions,
    require_numbers,
)
from policylint.binding.scope import Scope
from policylint.model.analysis import constant_value
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Call,
    Comparison,
    Constant,
    Expression,
    FuelPrice,
    Joined,
    Negative,
    Not,
    operands_of,
)
from policylint.model.figures import Kind
from policylint.model.reads import Current, Fixed
from policylint.quantities import units
from policylint.quantities.clock import MARKETS
from policylint.quantities.operators import RELATIONS, SIGNS, Sign
from policylint.quantities.units import Dimension
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Operation, Quantity, Value, When, Word

_READING_BITS = 50
_CONSTANTS: dict[str, tuple[bool | str, Kind]] = {
    "yes": (True, Kind.YES_NO),
    "no": (False, Kind.YES_NO),
    **{name: (name, Kind.MARKET) for name in MARKETS},
}
_CALENDAR = {str(word): word for word in CalendarWord}


class Checker:
    """`prices` are the words for a fuel's prices that have a meaning here."""

    def __init__(self, scope: Scope, prices: tuple[str, ...] = ()) -> None:
        self.scope = scope
        self.prices = prices
        self._bits: dict[Expression, int] = {}

    def check(self, value: Value) -> Expression:
        match value:
            case Quantity(span, number, written):
                unit = measure_at(written, span)
                number = number if unit.factor == 1 else number * unit.factor
                node: Expression = Constant(
                    number, unit.dimension, self.scope.written(span), unit, span=span
                )
            case Word():
                node = self._name(value)
            case When(span, date() as day):
                node = Constant(day, Kind.DATE, str(day), span=span)
            case When(span):
                help = "Use `hour`, the hour ending: `hour >= 15`."
                raise mismatch(span, "A clock time cannot be part of an expression.", help)
            case Operation() if value.is_call:
                node = CallChecker(value, self.scope, self.check).run()
            case Operation():
                node = self._operation(value, self.scope.each(value.operands, self.check))
            case _:
                assert_never(value)
        self._bits[node] = self._size(node)
        if self._bits[node] > limits.RESULT_BITS:
            message = "This expression multiplies more, or longer, numbers than the limit allows."
            raise invalid(value.span, message, "Simplify it.", "limit-exceeded")
        return node

    def _size(self, node: Expression) -> int:
        """A bound on the bits of the exact result."""
        if isinstance(node, Constant | Fixed) and (number := constant_value(node)) is not None:
            return max(number.numerator.bit_length(), number.denominator.bit_length())
        sizes = [self._bits.get(operand, 0) for operand in operands_of(node)]
        if not sizes or node.type == Kind.YES_NO:
            return _READING_BITS
        if isinstance(node, Arithmetic):
            return max(sizes) + 1 if node.sign.is_additive else sum(sizes)
        return max(sizes) + (5 if isinstance(node, Call) else 0)

    def _name(self, word: Word) -> Expression:
        key, span = word.text.lower(), word.span
        if word.quoted:
            help = "Remove the quotes from a name. Prose can only be a field's whole value."
            raise mismatch(span, "Text cannot be part of an expression.", help)
        if key not in self.scope.declared["source"]:
            if key in _CONSTANTS:
                return Constant(*_CONSTANTS[key], key, span=span)
            if key in _CALENDAR:
                return Calendar(_CALENDAR[key], span=span)
            if key == "commodity" and key in self.prices:
                return FuelPrice("commodity", span=span)
            _refuse_misplaced(word)
        source = self.scope.source(word, (*_CONSTANTS, *_CALENDAR))
        if source.kind in ("quotes", "inventory"):
            function = "mean" if source.kind == "quotes" else "fifo"
            help = f"Say which one counts, as in `{function}({source.name})`."
            raise mismatch(span, f"`{source.name}` holds several prices.", help)
        return Fixed(source, span=span) if source.value else Current(source, span=span)

    def _operation(self, node: Operation, parts: list[Expression]) -> Expression:
        name, span, first, last = node.operator, node.span, parts[0], parts[-1]
        if name == "(":
            return first
        if name in ("and", "or", "not"):
            require_conditions(node, parts, self.scope)
            if name == "not":
                return Not(first, span=span)
            return Joined("and" if name == "and" else "or", (first, last), span=span)
        if name in RELATIONS:
            # Zero is the same in every unit.
            if not (_is_zero(first, last) or _is_zero(last, first)):
                require_alike(node, parts, self.scope)
            if name not in ("==", "!=") and first.type in (Kind.YES_NO, Kind.MARKET):
                message = f"`{self.scope.written(first.span)}` is {first.type}, which has no order."
                raise mismatch(span, message, "Compare it with `==` or `!=`.")
            return Comparison(RELATIONS[name], first, last, span=span)
        require_numbers(node, parts, self.scope)
        sign = SIGNS[name]
        if len(parts) == 1:
            return Negative(first, span=span) if sign is Sign.MINUS else first
        if sign.is_additive:
            require_alike(node, parts, self.scope)
        return Arithmetic(sign, first, last, span=span)


def _refuse_misplaced(word: Word) -> None:
    key = word.text.lower()
    if key == "commodity":
        message, help = "`commodity` has no meaning here.", "Use it in a fuel's `cost` lines."
    elif key == "otherwise":
        message, help = "`otherwise` has no meaning here.", "It is a method's whole trigger."
    elif units.is_unit(key.partition("/")[0]):
        message = f"`{word.text}` is a unit, but no number stands before it."
        help = "A unit follows its number and has no spaces in it: `3.25 $/MMBtu`."
    else:
        return
    raise invalid(word.span, message, help, "unknown-name")


def _is_zero(one: Expression, other: Expression) -> bool:
    zero = isinstance(one, Constant) and one.value == 0
    return zero and one.type == units.NUMBER and isinstance(other.type, Dimension)
