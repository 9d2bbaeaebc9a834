"""From a written expression to a checked one: its names, units and operators."""

from datetime import date
from fractions import Fraction
from typing import assert_never, get_args

from policylint import limits
from policylint.binding.calls import CallChecker
from policylint.binding.mismatches import (
    measure_at,
    mismatch,
    require_alike,
    require_conditions,
    require_numbers,
)
from policylint.binding.scope import Scope, Size
from policylint.model.analysis import constant_value
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Call,
    Comparison,
    Constant,
    Definition,
    Expression,
    FuelPrice,
    Joined,
    Named,
    Negative,
    Not,
    Scalar,
    operands_of,
)
from policylint.model.figures import Kind
from policylint.model.functions import Rounding
from policylint.model.reads import Current, Fixed
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.clock import MARKETS
from policylint.quantities.holidays import WEEKDAYS
from policylint.quantities.operators import RELATIONS, SIGNS, Sign
from policylint.syntax.source_text import Span, invalid
from policylint.syntax.tree import Operation, Quantity, Value, When, Word

_READING_BITS = 50
_CONSTANTS: dict[str, tuple[Scalar, Kind]] = {
    "yes": (True, Kind.YES_NO),
    "no": (False, Kind.YES_NO),
    **{name: (name, Kind.MARKET) for name in MARKETS},
    **{name: (Fraction(number), Kind.WEEKDAY) for number, name in enumerate(WEEKDAYS)},
}
_PRICES = {
    "commodity": "Use it in a fuel's `cost` lines, or in an update's `when`.",
    "previous": "Use it in a fuel's `update`.",
}
_CALENDAR = {str(word): word for word in CalendarWord}
# Each word that a formula can use without declaring it, and its meaning.
BUILT_IN_WORDS = {
    **{word: str(kind).capitalize() for word, (_, kind) in _CONSTANTS.items()},
    **{name: word.meaning for name, word in _CALENDAR.items()},
    "commodity": "The price that the fuel's method gives. In an update, the candidate price",
    "previous": "The commodity price that is in force before this update",
}


class Checker:
    """`prices` are the words for a fuel's prices that have a meaning here."""

    def __init__(self, scope: Scope, prices: tuple[str, ...] = ()) -> None:
        self.scope = scope
        self.prices = prices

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
        self._measure(node, value.span)
        return node

    def _measure(self, node: Expression, span: Span) -> None:
        """Refuse what would take too long to work out."""
        scope = self.scope
        if node in scope.sizes:
            return
        sizes = [scope.sizes.get(operand, Size(_READING_BITS)) for operand in operands_of(node)]
        size = scope.sizes[node] = Size(
            _bits(node, [each.bits for each in sizes]),
            1 + sum(each.parts for each in sizes),
            1 + max((each.depth for each in sizes), default=0),
        )
        if isinstance(node, Named):
            scope.defined_parts += size.parts
        if size.bits > limits.RESULT_BITS:
            problem = "multiplies more, or longer, numbers than the limit allows"
        elif size.parts > limits.EXPRESSION_PARTS:
            problem = (
                f"has over the limit of {limits.EXPRESSION_PARTS:,} parts, with its definitions "
                "spelled out"
            )
        elif size.depth > limits.EXPRESSION_DEPTH:
            problem = (
                f"is over the limit of {limits.EXPRESSION_DEPTH} steps deep, with its "
                "definitions spelled out"
            )
        elif isinstance(node, Named) and scope.defined_parts > limits.DEFINED_PARTS:
            problem = (
                "takes the file's uses of definitions over the limit of "
                f"{limits.DEFINED_PARTS:,} parts"
            )
        else:
            return
        del scope.sizes[node]
        raise invalid(span, f"This expression {problem}.", "Simplify it.", "limit-exceeded")

    def _name(self, word: Word) -> Expression:
        span = word.span
        if word.quoted:
            help = "Remove the quotes from a name. Prose can only be a field's whole value."
            raise mismatch(span, "Text cannot be part of an expression.", help)
        match named := self.scope.named(word):
            case None:
                return self._built_in(word)
            case Definition():
                if lacking := sorted(named.prices.difference(self.prices)):
                    message = f"`{word.text}` uses `{lacking[0]}`, which has no meaning here."
                    raise invalid(span, message, _PRICES[lacking[0]], "unknown-name")
                return Named(named, span=span)
            case Source() if not named.holds_several:
                return Fixed(named, span=span) if named.value else Current(named, span=span)
        kind = named.kind if isinstance(named, Source) else ""
        function = {"inventory": "fifo", "trades": "weighted_average"}.get(kind, "mean")
        name = named.name if isinstance(named, Source) else word.text
        help = f"Say which one counts, as in `{function}({name})`."
        raise mismatch(span, f"`{name}` holds several prices.", help)

    def _built_in(self, word: Word) -> Expression:
        key, span = word.text.lower(), word.span
        if key in _CONSTANTS:
            return Constant(*_CONSTANTS[key], key, span=span)
        if key in _CALENDAR:
            return Calendar(_CALENDAR[key], self.scope.holidays, span=span)
        if key in self.prices:
            return FuelPrice("commodity" if key == "commodity" else "previous", span=span)
        _refuse_misplaced(word)
        self.scope.find("source", word, (*self.scope.names, *_CONSTANTS, *_CALENDAR))
        raise AssertionError("no source has that name")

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
    if key in _PRICES:
        message, help = f"`{key}` has no meaning here.", _PRICES[key]
    elif key == "otherwise":
        message, help = "`otherwise` has no meaning here.", "It is a method's whole trigger."
    elif units.is_unit(key.partition("/")[0]):
        message = f"`{word.text}` is a unit, but no number stands before it."
        help = "A unit follows its number and has no spaces in it: `3.25 $/MMBtu`."
    else:
        return
    raise invalid(word.span, message, help, "unknown-name")


def _bits(node: Expression, operands: list[int]) -> int:
    if isinstance(node, Constant | Fixed) and (number := constant_value(node)) is not None:
        return max(number.numerator.bit_length(), number.denominator.bit_length())
    if not operands or node.type == Kind.YES_NO:
        return _READING_BITS
    if isinstance(node, Arithmetic):
        return max(operands) + 1 if node.sign.is_additive else sum(operands)
    if isinstance(node, Call) and node.function in get_args(Rounding):
        return min(operands[0], _READING_BITS) + operands[1]
    return max(operands) + (5 if isinstance(node, Call) else 0)
