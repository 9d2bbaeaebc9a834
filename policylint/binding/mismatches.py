"""Faults of type and unit, each with the advice that would fix it."""

from collections.abc import Sequence

from policylint.binding.scope import Scope
from policylint.model.expressions import Expression, is_bare_zero
from policylint.model.figures import Kind, Type
from policylint.quantities import units
from policylint.quantities.operators import SIGNS
from policylint.quantities.units import Dimension, Measure
from policylint.syntax.source_text import InvalidError, Span, invalid
from policylint.syntax.tree import Operation, Value
from policylint.words import listed


def mismatch(span: Span, message: str, help: str) -> InvalidError:
    return invalid(span, message, help, "unit-mismatch")


def measure_at(text: str, span: Span) -> Measure:
    try:
        return units.measure(text)
    except units.UnitError as error:
        rule = "unit-mismatch" if error.is_ambiguous else "unknown-name"
        raise invalid(span, str(error), error.help, rule) from None


def _advice(have: Type, want: Type) -> str:
    if isinstance(have, Dimension) and isinstance(want, Dimension):
        return units.missing_factor(have, want)
    if want == Kind.YES_NO:
        return "Write a condition, such as `m3 > 5 $/MMBtu` or `available(m3)`."
    return f"Write {want} here." if isinstance(want, Kind) else "Write a number here."


def _described(type: Type) -> str:
    return str(type) if isinstance(type, Kind) or type == units.NUMBER else f"in {type}"


def wrong_unit(value: Value, scope: Scope, have: Type, wanted: Sequence[Type]) -> InvalidError:
    choices = listed((_described(want).removeprefix("in ") for want in wanted), "or")
    message = f"`{scope.written(value.span)}` is {_described(have)}, but this needs {choices}."
    return mismatch(value.span, message, _advice(have, wanted[0]))


def _needs(node: Operation, part: Expression, want: Type, scope: Scope) -> InvalidError:
    message = (
        f"`{node.operator}` needs {'a number' if want == units.NUMBER else want}, "
        f"but `{scope.written(part.span)}` is {_described(part.type)}."
    )
    return mismatch(part.span, message, _advice(part.type, want))


def require_conditions(node: Operation, parts: Sequence[Expression], scope: Scope) -> None:
    for part in parts:
        if part.type != Kind.YES_NO:
            raise _needs(node, part, Kind.YES_NO, scope)


def require_numbers(node: Operation, parts: Sequence[Expression], scope: Scope) -> None:
    for part in parts:
        if isinstance(part.type, Kind):
            raise _needs(node, part, units.NUMBER, scope)


def require_alike(node: Operation, parts: Sequence[Expression], scope: Scope) -> None:
    """A bare 0 is like any number, except in a sum."""
    if node.operator not in SIGNS and all(isinstance(part.type, Dimension) for part in parts):
        parts = [part for part in parts if not is_bare_zero(part)] or parts
    first = parts[0]
    for part in parts:
        if part.type != first.type:
            message = (
                f"`{scope.written(first.span)}` is {_described(first.type)}, "
                f"but `{scope.written(part.span)}` is {_described(part.type)}."
            )
            raise mismatch(node.span, message, _advice(part.type, first.type))
