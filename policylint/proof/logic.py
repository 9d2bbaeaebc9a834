"""Two-valued formulas over numbers, flags and sets of moments. Constants fold as they are built."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import Literal, NamedTuple

from policylint.quantities.operators import RELATIONS, Relation, Sign

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}

Operator = Literal["and", "or", "not", "if", "floor", "during"] | Sign | Relation


def mirrored(relation: Relation) -> Relation:
    return RELATIONS[_MIRRORED[relation.symbol]]


def opposite(relation: Relation) -> Relation:
    return RELATIONS[_OPPOSITE[relation.symbol]]


class Variable(NamedTuple):
    """`sort` is `real`, `count` (whole, zero or more) or `flag`."""

    name: str
    sort: str


class Compound:
    """An operator and its operands. `during` has a set of moments instead."""

    __slots__ = ("moments", "operands", "operator")

    def __init__(self, operator: Operator, *operands: Logic, moments: int = 0) -> None:
        self.operator = operator
        self.operands = operands
        self.moments = moments


Logic = Compound | Variable | Fraction | bool


def during(moments: int, every: int) -> Logic:
    return bool(moments) if moments in (0, every) else Compound("during", moments=moments)


def both(*parts: Logic) -> Logic:
    return _join("and", False, parts)


def either(*parts: Logic) -> Logic:
    return _join("or", True, parts)


def _join(operator: Operator, decisive: bool, parts: tuple[Logic, ...]) -> Logic:
    kept = [part for part in parts if not isinstance(part, bool)]
    if any(part is decisive for part in parts):
        return decisive
    return Compound(operator, *kept) if len(kept) > 1 else kept[0] if kept else not decisive


def negation(part: Logic) -> Logic:
    if isinstance(part, Compound) and part.operator == "not":
        return part.operands[0]
    return not part if isinstance(part, bool) else Compound("not", part)


def choice(condition: Logic, then: Logic, otherwise: Logic) -> Logic:
    if isinstance(condition, bool):
        return then if condition else otherwise
    return Compound("if", condition, then, otherwise)


def arithmetic(operator: Sign, left: Logic, right: Logic) -> Logic:
    if isinstance(right, Fraction) and operator is Sign.OVER and right == 0:
        return right  # The caller records the failure, so any value will do.
    if isinstance(left, Fraction) and isinstance(right, Fraction):
        return Fraction(operator.apply(left, right))
    return Compound(operator, left, right)


def floored(number: Logic) -> Logic:
    return Fraction(floor(number)) if isinstance(number, Fraction) else Compound("floor", number)


def comparison(operator: Relation, left: Logic, right: Logic) -> Logic:
    if isinstance(left, Fraction):
        if isinstance(right, Fraction):
            return bool(operator.apply(left, right))
        operator, left, right = mirrored(operator), right, left
    return Compound(operator, left, right)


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
            if isinstance(node, Compound):
                stack.extend((operand, False) for operand in reversed(node.operands))


def same(left: Logic, right: Logic) -> Logic:
    """Whether two conditions agree."""
    return either(both(left, right), both(negation(left), negation(right)))


def either_case(condition: Logic, then: Logic, otherwise: Logic) -> Logic:
    """`choice`, for conditions."""
    if isinstance(then, bool) and isinstance(otherwise, bool):
        return then if then == otherwise else condition if then else negation(condition)
    return either(both(condition, then), both(negation(condition), otherwise))
