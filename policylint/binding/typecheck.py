"""From a written expression to a checked one: names, units and the arguments of functions."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, cast

from policylint import limits
from policylint.binding.scope import Scope
from policylint.model.expressions import (
    COMPARISONS,
    NO,
    STATISTICS,
    VALUATIONS,
    YES,
    ZERO,
    Apply,
    BuiltIn,
    Constant,
    Expression,
    Figure,
    Read,
)
from policylint.quantities import units
from policylint.quantities.clock import MARKETS, Window
from policylint.quantities.units import Dimension
from policylint.syntax.source_text import InvalidError, Span, invalid
from policylint.syntax.tree import Operation, Quantity, Value, When, Word
from policylint.words import suggestion

if TYPE_CHECKING:
    from policylint.model.sources import Source

YES_NO, DATE, MARKET = "yes or no", "a date", "a market"
Type = Dimension | str
FUNCTIONS = ("latest", "available", "count", *STATISTICS, *VALUATIONS, "storage_losses")
_READING_BITS = 50


class Typed(NamedTuple):
    """`bits` bounds the size of the exact result."""

    expression: Expression
    type: Type
    bits: int = _READING_BITS


_BUILT_IN: dict[str, Typed] = {
    "yes": Typed(YES, YES_NO),
    "no": Typed(NO, YES_NO),
    "market": Typed(BuiltIn("market"), MARKET),
    "day": Typed(BuiltIn("day"), DATE),
    **{name: Typed(BuiltIn(name), units.NUMBER) for name in ("month", "hour", "gas_day")},
    **{str(name): Typed(Constant(name, name), MARKET) for name in MARKETS},
}


def mismatch(span: Span, message: str, help: str) -> InvalidError:
    return invalid(span, message, help, "unit-mismatch")


def advice(have: Type, want: Type) -> str:
    if isinstance(have, Dimension) and isinstance(want, Dimension):
        return units.missing_factor(have, want)
    if want == YES_NO:
        return "Write a condition, such as `m3 > 5 $/MMBtu` or `available(m3)`."
    return f"Write {want} here." if isinstance(want, str) else "Write a number here."


def described(type_: Type) -> str:
    return str(type_) if isinstance(type_, str) or type_ == units.NUMBER else f"in {type_}"


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


class Checker:
    def __init__(self, scope: Scope, commodity: bool = False) -> None:
        self.scope = scope
        self.commodity = commodity

    def check(self, value: Value) -> Typed:
        if isinstance(value, Quantity):
            unit = units.measure(value.unit, value.span)
            number = value.number if unit.factor == 1 else value.number * unit.factor
            constant = Constant(number, self._text(value), unit.dimension, unit)
            return Typed(constant, unit.dimension, _bits(number))
        if isinstance(value, Word):
            return self._name(value)
        if isinstance(value, When):
            if isinstance(value.value, date):
                return Typed(Constant(value.value, str(value.value)), DATE)
            help = "Use `hour`, the hour ending: `hour >= 15`."
            raise mismatch(value.span, "A clock time cannot be part of an expression.", help)
        typed = self._call(value) if value.is_call else self._operation(value)
        if typed.bits > limits.RESULT_BITS:
            message = "This expression multiplies more, or longer, numbers than the limit allows."
            raise invalid(value.span, message, "Simplify it.", "limit-exceeded")
        return typed

    def _text(self, value: Value) -> str:
        return self.scope.written(value.span)

    def _each(self, values: Sequence[Value]) -> list[Typed]:
        """Checks them all, so that one operand's fault does not hide the next one's."""
        results = []
        for value in values:
            try:
                results.append(self.check(value))
            except InvalidError as error:
                self.scope.report(error)
        if len(results) < len(values):
            raise InvalidError
        return results

    def _name(self, word: Word) -> Typed:
        key = word.text.lower()
        if word.quoted:
            help = "Remove the quotes from a name. Prose can only be a field's whole value."
            raise mismatch(word.span, "Text cannot be part of an expression.", help)
        if key not in self.scope.declared["source"]:
            if key in _BUILT_IN:
                return _BUILT_IN[key]
            if key == "commodity" and self.commodity:
                return Typed(BuiltIn(key), units.PER_MMBTU)
            self._refuse_misplaced(word)
        source = self._source(word)
        if source.kind in ("quotes", "inventory"):
            function = "mean" if source.kind == "quotes" else "fifo"
            help = f"Say which one counts, as in `{function}({source.name})`."
            raise mismatch(word.span, f"`{source.name}` holds several prices.", help)
        bits = _bits(source.value.value) if source.value else _READING_BITS
        return Typed(Read(source), source.type, bits)

    def _refuse_misplaced(self, word: Word) -> None:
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

    def _source(self, word: Word) -> Source:
        self.scope.used.add(word.text.lower())
        return cast("Source", self.scope.find("source", word, tuple(_BUILT_IN)))

    def _operation(self, node: Operation) -> Typed:
        parts = self._each(node.operands)
        name, first, last = node.operator, parts[0], parts[-1]
        operands = tuple(part.expression for part in parts)
        if name == "(":
            return first
        if name in ("and", "or", "not"):
            self._require(node, parts, YES_NO)
            return Typed(Apply(name, operands), YES_NO)
        if name in COMPARISONS:
            # Zero is the same in every unit.
            if not (_is_zero(first, last) or _is_zero(last, first)):
                self._require_alike(node, parts)
            if name not in ("==", "!=") and first.type in (YES_NO, MARKET):
                message = f"`{self._text(node.operands[0])}` is {first.type}, which has no order."
                raise mismatch(node.span, message, "Compare it with `==` or `!=`.")
            return Typed(Apply(name, operands), YES_NO)
        dimensions = self._numbers(node, parts)
        if len(parts) == 1:
            return first._replace(expression=Apply("negative", operands)) if name == "-" else first
        if name in "+-":
            self._require_alike(node, parts)
            return Typed(Apply(name, operands), first.type, max(first.bits, last.bits) + 1)
        left, right = dimensions
        dimension = left.times(right) if name == "*" else left.per(right)
        return Typed(Apply(name, operands), dimension, first.bits + last.bits)

    def _require(self, node: Operation, parts: list[Typed], want: Type) -> None:
        for operand, part in zip(node.operands, parts, strict=True):
            if part.type != want:
                message = (
                    f"`{node.operator}` needs {'a number' if want == units.NUMBER else want}, "
                    f"but `{self._text(operand)}` is {described(part.type)}."
                )
                raise mismatch(operand.span, message, advice(part.type, want))

    def _numbers(self, node: Operation, parts: list[Typed]) -> list[Dimension]:
        dimensions = [part.type for part in parts if isinstance(part.type, Dimension)]
        if len(dimensions) < len(parts):
            as_numbers = [
                p if isinstance(p.type, str) else Typed(ZERO, units.NUMBER) for p in parts
            ]
            self._require(node, as_numbers, units.NUMBER)
        return dimensions

    def _require_alike(self, node: Operation, parts: list[Typed]) -> None:
        for operand, part in zip(node.operands, parts, strict=True):
            if part.type != parts[0].type:
                message = (
                    f"`{self._text(node.operands[0])}` is {described(parts[0].type)}, "
                    f"but `{self._text(operand)}` is {described(part.type)}."
                )
                raise mismatch(node.span, message, advice(part.type, parts[0].type))

    def _call(self, node: Operation) -> Typed:
        name, count = node.operator, len(node.operands)
        if name not in FUNCTIONS:
            help = "Did you mean `mean`?" if name[:2] == "av" and "ail" not in name else ""
            help = help or suggestion(name, FUNCTIONS)
            raise invalid(node.span, f"No function is named `{name}`.", help, "unknown-name")
        if count > limits.ARGUMENTS:
            message = f"`{name}` has more than the limit of {limits.ARGUMENTS} arguments."
            raise invalid(node.span, message, "Use a source of kind `quotes`.", "limit-exceeded")
        if name == "available" and count == 1:
            return self._available(node.operands[0])
        if name in STATISTICS and count > 1:
            parts = self._each(node.operands)
            self._numbers(node, parts)
            self._require_alike(node, parts)
            expression = Apply(name, tuple(part.expression for part in parts))
            return Typed(expression, parts[0].type, max(part.bits for part in parts) + 5)
        if name in (*STATISTICS, "count") and count == 1:
            source = self._argument(node, 0, "quotes")
            return Typed(Read(source, name), units.NUMBER if name == "count" else source.type)
        if name == "latest" and count <= 2:
            source = self._argument(node, 0, "posted")
            window = self._window(node.operands[1], months=True) if count == 2 else None
            return Typed(Read(source, name, window), source.type)
        if name in ("weighted_average", "storage_losses") and count == 3:
            return self._hourly(node)
        if name in VALUATIONS and count <= 1 + (name == "weighted_average"):
            return self._stock(node)
        raise self._misused(node)

    def _available(self, operand: Value) -> Typed:
        if isinstance(operand, Word) and operand.text.lower() in self.scope.declared["source"]:
            source = self._source(operand)
            if source.kind == "quotes":
                return Typed(Apply(">", (Read(source, "count"), ZERO)), YES_NO)
        return Typed(Apply("available", (self.check(operand).expression,)), YES_NO)

    def _stock(self, node: Operation) -> Typed:
        source = self._argument(node, 0, "inventory")
        window = self._window(node.operands[1]) if len(node.operands) == 2 else None
        content = self.scope.heat_content
        read = Read(
            source, node.operator, window, (), content if isinstance(content, Figure) else None
        )
        return Typed(read, source.type)

    def _hourly(self, node: Operation) -> Typed:
        losses = node.operator == "storage_losses"
        price, *others = (self._argument(node, n, "hourly") for n in range(2 + losses))
        wanted = (units.PER_MWH, units.ENERGY, units.POWER)
        if losses and tuple(source.type for source in (price, *others)) != wanted:
            raise self._misused(node)
        window = None if losses else self._window(node.operands[2], hours=True)
        return Typed(Read(price, node.operator, window, tuple(others)), price.type)

    def _argument(self, node: Operation, position: int, need: str) -> Source:
        operand = node.operands[position]
        if not isinstance(operand, Word) or operand.quoted:
            raise self._misused(node)
        source = self._source(operand)
        posted = source.posting is not None and source.kind != "quotes"
        hourly = posted and source.covers == "hour" and source.type != YES_NO
        if not {"posted": posted, "hourly": hourly}.get(need, source.kind == need):
            raise self._misused(node)
        return source

    def _window(self, value: Value, months: bool = False, hours: bool = False) -> Window:
        want = units.HOURS if hours else units.CALENDAR
        if isinstance(value, Quantity):
            unit = units.measure(value.unit, value.span)
            length, in_months = value.number * unit.factor, unit.factor > 7
            if length > limits.WINDOW_DAYS:
                message = "This looks further back than the limit allows."
                raise invalid(value.span, message, "Shorten it.", "limit-exceeded")
            length = length * 12 / units.YEAR if in_months else length
            whole = length.denominator == 1 and length >= (0 if months else 1)
            if unit.dimension == want and whole and (months or not in_months):
                return Window(int(length), "hour" if hours else "month" if in_months else "day")
        name, sample = ("hours", "168 hours") if hours else ("days", "7 days")
        message = f"`{self._text(value)}` is not a whole number of {name}."
        raise mismatch(value.span, message, f"Write it as in `{sample}`.")

    def _misused(self, node: Operation) -> InvalidError:
        name = node.operator
        takes = {
            "available": "one expression",
            "count": "one source of kind `quotes`",
            "latest": "a source that has one posted value at a time, and perhaps an age limit",
            "weighted_average": "an inventory and perhaps a number of days, or else an hourly "
            "price, an hourly weight and a number of hours",
            "storage_losses": "three hourly sources: LMP in $/MWh, net energy consumed in MWh, "
            "and accepted regulation in MW",
            **dict.fromkeys(STATISTICS, "one source of kind `quotes`, or several expressions"),
        }.get(name, "one source of kind `inventory`")
        message = f"`{self._text(node)}` is not a use of `{name}`."
        return mismatch(node.span, message, f"`{name}` takes {takes}.")


def _is_zero(one: Typed, other: Typed) -> bool:
    zero = isinstance(one.expression, Constant) and one.expression.value == 0
    return zero and one.type == units.NUMBER and isinstance(other.type, Dimension)
