"""What an expression amounts to, whatever way it was written."""

from fractions import Fraction
from typing import assert_never

from policylint.model.calculations import calculate
from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Call,
    Comparison,
    Constant,
    DividesByZero,
    Expression,
    FuelPrice,
    If,
    Joined,
    Missing,
    Negative,
    Not,
    Prose,
    TooEarly,
    operands_of,
    walk,
)
from policylint.model.formulas import Formula
from policylint.model.functions import Function
from policylint.model.reads import Fixed, Read
from policylint.quantities.operators import Sign


def canonical(expression: Expression) -> str:
    """Equal for expressions that differ only in spelling, units or parentheses."""
    if isinstance(expression, Read):
        return f"[{expression}]".lower()
    match expression:
        case Constant(value):
            return str(value)
        case Calendar(word) | FuelPrice(word):
            return str(word)
        case Prose(text):
            return f'"{text}"'
        case Arithmetic(name) | Comparison(name) | Joined(name) | Call(name):
            head = str(name)
        case Negative() | Not() | If() | Missing() | TooEarly() | DividesByZero():
            head = type(expression).__name__
        case _:
            assert_never(expression)
    return f"{head}({','.join(map(canonical, operands_of(expression)))})"


def fingerprint(formula: Formula) -> str:
    """Equal for formulas that differ only in spelling, units or parentheses."""
    return canonical(formula.expression)


def constant_value(expression: Expression) -> Fraction | None:
    """The number that an expression is plainly fixed at, if any. Raises ZeroDivisionError."""
    if isinstance(expression, Read):
        return expression.figure.value if isinstance(expression, Fixed) else None
    values = [value for value in map(constant_value, operands_of(expression)) if value is not None]
    if len(values) < len(operands_of(expression)):
        return None
    match expression:
        case Constant(value):
            return value if isinstance(value, Fraction) else None
        case Arithmetic(sign):
            return Fraction(sign.apply(*values))
        case Negative():
            return -values[0]
        case Call(function):
            return None if function is Function.AVAILABLE else calculate(function, values)
        case Calendar() | FuelPrice() | Prose() | Missing() | If():
            return None
        case Comparison() | Joined() | Not() | TooEarly() | DividesByZero():
            return None
    assert_never(expression)


def fixed_value(formula: Formula) -> Fraction | None:
    """The value that a formula always has, if there is one."""
    try:
        return constant_value(formula.expression)
    except ZeroDivisionError:
        return None


def divides(formula: Formula) -> bool:
    return any(
        isinstance(node, Arithmetic) and node.sign is Sign.OVER for node in walk(formula.as_written)
    )
