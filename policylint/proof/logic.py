"""Two-valued formulas over numbers, flags and sets of moments. Constants fold as they are built."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from policylint.model.expressions import ARITHMETIC, COMPARISONS

MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class Variable(NamedTuple):
    """`sort` is `real`, `count` (whole, zero or more) or `flag`."""

    name: str
    sort: str


class Formula:
    """`and`, `or`, `not`, `if`, arithmetic or a comparison; or `during`, with a set of moments."""

    __slots__ = ("moments", "operands", "operator")

    def __init__(self, operator: str, *operands: Logic, moments: int = 0) -> None:
        self.operator = operator
        self.operands = operands
        self.moments = moments


Logic = Formula | Variable | Fraction | bool


def during(moments: int, every: int) -> Logic:
    return bool(moments) if moments in (0, every) else Formula("during", moments=moments)


def both(*parts: Logic) -> Logic:
    return _join("and", False, parts)


def either(*parts: Logic) -> Logic:
    return _join("or", True, parts)


def _join(operator: str, decisive: bool, parts: tuple[Logic, ...]) -> Logic:
    kept = [part for part in parts if not isinstance(part, bool)]
    if any(part is decisive for part in parts):
        return decisive
    return Formula(operator, *kept) if len(kept) > 1 else kept[0] if kept else not decisive


def negation(part: Logic) -> Logic:
    if isinstance(part, Formula) and part.operator == "not":
        return part.operands[0]
    return not part if isinstance(part, bool) else Formula("not", part)


def choice(condition: Logic, then: Logic, otherwise: Logic) -> Logic:
    if isinstance(condition, bool):
        return then if condition else otherwise
    return Formula("if", condition, then, otherwise)


def arithmetic(operator: str, left: Logic, right: Logic) -> Logic:
    if isinstance(right, Fraction) and operator == "/" and right == 0:
        return right  # The caller records the failure, so any value will do.
    if isinstance(left, Fraction) and isinstance(right, Fraction):
        return Fraction(ARITHMETIC[operator](left, right))
    return Formula(operator, left, right)


def comparison(operator: str, left: Logic, right: Logic) -> Logic:
    if isinstance(left, Fraction):
        if isinstance(right, Fraction):
            return bool(COMPARISONS[operator](left, right))
        operator, left, right = MIRRORED[operator], right, left
    return Formula(operator, left, right)


def nodes(root: Logic) -> Iterator[Logic]:
    """Each distinct part, after its operands."""
    seen: set[int] = set()
    stack: list[tuple[Logic, bool]] = [(root, False)]
    while stack:
        node, expanded = stack.pop()
        if expanded:
            yield node
        elif id(node) not in seen:
            seen.add(id(node))
            stack.append((node, True))
            if isinstance(node, Formula):
                stack.extend((operand, False) for operand in reversed(node.operands))


def is_condition(part: Logic) -> bool:
    if isinstance(part, Formula):
        return part.operator not in ARITHMETIC and part.operator != "if"
    return part.sort == "flag" if isinstance(part, Variable) else isinstance(part, bool)
