"""What an expression amounts to, whatever way it was written."""

from collections import defaultdict
from fractions import Fraction

from policylint.model.expressions import (
    Apply,
    Constant,
    Expression,
    Formula,
    Read,
    constant_value,
)
from policylint.quantities import units

# Each product of sources, with its weight. The empty product is a bare number.
Weights = dict[tuple[str, ...], Fraction]
_MOST_TERMS = 64


def canonical(expression: Expression) -> str:
    """Equal for expressions that differ only in spelling, units or parentheses."""
    if isinstance(expression, Apply):
        return f"{expression.operator}({','.join(map(canonical, expression.operands))})"
    if isinstance(expression, Constant):
        return str(expression.value)
    return str(expression).lower() if isinstance(expression, Read) else expression[0]


def fixed_value(formula: Formula) -> Fraction | None:
    """The value that a formula always has, if there is one."""
    try:
        return constant_value(formula.expression)
    except ZeroDivisionError:
        return None


def unsourced_part(formula: Formula) -> str:
    """What a price takes from no source: `number`, `markup`, or nothing."""
    return "" if formula.is_prose else _unsourced(formula.as_written)


def share_of_commodity(formula: Formula) -> Fraction:
    """The 1.5% of `1.5% * commodity`."""
    weights = {} if formula.is_prose else _weights(formula.as_written, [])
    return weights.get(("commodity",), Fraction(0))


def _unsourced(expression: Expression) -> str:
    flaws: list[str] = []
    weights = {term: w for term, w in _weights(expression, flaws).items() if w}
    if () in weights:
        return "markup" if len(weights) > 1 else "number"
    uneven = sum(weight for weight in weights.values() if abs(weight) != 1)
    if uneven not in (0, 1) and sum(weights.values()) != 1:
        return "markup"
    return "markup" if any(flaws) else ""


def _weights(expression: Expression, flaws: list[str]) -> Weights:
    one = Fraction(1)
    if isinstance(expression, Constant) and isinstance(expression.value, Fraction):
        # A heat content converts a price. It does not mark it up.
        return {(): one if expression.dimension in units.HEAT_CONTENTS else expression.value}
    if not isinstance(expression, Apply):
        return {(canonical(expression),): one}
    operator, operands = expression
    if operator in ("min", "max", "median"):
        flaws += map(_unsourced, operands)
        return {(canonical(expression),): one}
    parts = [_weights(operand, flaws) for operand in operands]
    result: Weights = defaultdict(Fraction)
    if operator in "*/":
        left, right = parts
        if operator == "/":
            divisor = right.get(()) if len(right) == 1 else None
            right = {(): 1 / divisor} if divisor else {(f"1/{canonical(operands[1])}",): one}
        if len(left) * len(right) > _MOST_TERMS:
            return {(canonical(expression),): one}
        for a, x in left.items():
            for b, y in right.items():
                result[tuple(sorted(a + b))] += x * y
        return result
    signs = {"-": [one, -one], "negative": [-one], "mean": [one / len(parts)] * len(parts)}
    for part, sign in zip(parts, signs.get(operator, [one, one]), strict=True):
        for term, weight in part.items():
            result[term] += sign * weight
    return result
