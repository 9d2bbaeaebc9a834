"""A price as a weighted sum of its sources, which shows a number that no source supports."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import assert_never

from policylint.model.analysis import canonical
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
)
from policylint.model.formulas import Formula
from policylint.model.functions import Function
from policylint.model.reads import Read
from policylint.quantities import units
from policylint.quantities.operators import Sign

# Each product of sources, with its weight. The empty product is a bare number.
Weights = dict[tuple[str, ...], Fraction]
_MOST_TERMS = 64
_ONE = Fraction(1)


def unsourced_part(formula: Formula) -> str:
    """What a price takes from no source: `number`, `markup`, or nothing."""
    return "" if formula.is_prose else _unsourced(formula.as_written)


def share_of_commodity(formula: Formula) -> Fraction:
    """The 1.5% of `1.5% * commodity`."""
    return _weights(formula.as_written, []).get(("commodity",), Fraction(0))


def _unsourced(expression: Expression) -> str:
    flaws: list[str] = []
    weights = {term: w for term, w in _weights(expression, flaws).items() if w}
    if () in weights:
        return "markup" if len(weights) > 1 else "number"
    uneven = sum(weight for weight in weights.values() if abs(weight) != 1)
    if uneven not in (0, 1) and sum(weights.values()) != 1:
        return "markup"
    return "markup" if any(flaws) else ""


def _whole(expression: Expression) -> Weights:
    return {(canonical(expression),): _ONE}


def _weights(expression: Expression, flaws: list[str]) -> Weights:
    if isinstance(expression, Read):
        return _whole(expression)
    match expression:
        case Constant(Fraction() as value):
            # A heat content converts a price. It does not mark it up.
            return {(): _ONE if expression.type in units.HEAT_CONTENTS else value}
        case Arithmetic(sign, left, right) if sign.is_additive:
            parts = _weights(left, flaws), _weights(right, flaws)
            return _sum(zip((_ONE, _ONE if sign is Sign.PLUS else -_ONE), parts, strict=True))
        case Arithmetic():
            return _product(expression, flaws)
        case Negative(operand):
            return _sum([(-_ONE, _weights(operand, flaws))])
        case Call(Function.MEAN, operands):
            return _sum((_ONE / len(operands), _weights(each, flaws)) for each in operands)
        case Call(_, operands):
            flaws += map(_unsourced, operands)
            return _whole(expression)
        case If(cases, otherwise):
            flaws += map(_unsourced, (*(value for _, value in cases), otherwise))
            return _whole(expression)
        case Constant() | Calendar() | FuelPrice() | Prose() | Missing():
            return _whole(expression)
        case Comparison() | Joined() | Not() | TooEarly() | DividesByZero():
            return _whole(expression)
    assert_never(expression)


def _sum(parts: Iterable[tuple[Fraction, Weights]]) -> Weights:
    result: Weights = defaultdict(Fraction)
    for factor, part in parts:
        for term, weight in part.items():
            result[term] += factor * weight
    return result


def _product(product: Arithmetic, flaws: list[str]) -> Weights:
    left, right = _weights(product.left, flaws), _weights(product.right, flaws)
    if product.sign is Sign.OVER:
        divisor = right.get(()) if len(right) == 1 else None
        right = {(): 1 / divisor} if divisor else {(f"1/{canonical(product.right)}",): _ONE}
    if len(left) * len(right) > _MOST_TERMS:
        return _whole(product)
    return _sum((x, {tuple(sorted(a + b)): y}) for a, x in left.items() for b, y in right.items())
