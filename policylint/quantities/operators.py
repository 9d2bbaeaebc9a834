"""The signs of arithmetic and comparison. Each applies to any kind of number that Python's do."""

import operator
from collections.abc import Callable
from enum import Enum
from typing import Any


class _Operator(Enum):
    def __init__(self, symbol: str, apply: Callable[[Any, Any], Any]) -> None:
        self.symbol = symbol
        self.apply = apply

    def __str__(self) -> str:
        return self.symbol


class Sign(_Operator):
    PLUS = "+", operator.add
    MINUS = "-", operator.sub
    TIMES = "*", operator.mul
    OVER = "/", operator.truediv

    @property
    def is_additive(self) -> bool:
        return self in (Sign.PLUS, Sign.MINUS)


class Relation(_Operator):
    BELOW = "<", operator.lt
    AT_MOST = "<=", operator.le
    ABOVE = ">", operator.gt
    AT_LEAST = ">=", operator.ge
    EQUAL = "==", operator.eq
    UNEQUAL = "!=", operator.ne


SIGNS = {sign.symbol: sign for sign in Sign}
RELATIONS = {relation.symbol: relation for relation in Relation}
