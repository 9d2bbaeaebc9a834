"""What the functions of numbers compute."""

from collections.abc import Sequence
from fractions import Fraction
from typing import assert_never

from policylint.model.functions import Function, Statistic


def calculate(function: Statistic, values: Sequence[Fraction]) -> Fraction:
    match function:
        case Function.MEAN:
            return sum(values, Fraction(0)) / len(values)
        case Function.MEDIAN:
            ordered = sorted(values)
            return (ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2
        case Function.MIN:
            return min(values)
        case Function.MAX:
            return max(values)
    assert_never(function)
