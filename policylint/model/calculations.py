"""What the functions of numbers compute."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import assert_never

from policylint.model.functions import Function, Strict
from policylint.quantities.numbers import scaled


def calculate(function: Strict, values: Sequence[Fraction]) -> Fraction:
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
        case Function.ABS:
            return abs(values[0])
        case Function.ROUND:
            return scaled(values[0] / values[1], 0) * values[1]
        case Function.ROUND_UP:
            return ceil(values[0] / values[1]) * values[1]
        case Function.ROUND_DOWN:
            return floor(values[0] / values[1]) * values[1]
        case Function.INTERPOLATE:
            return _interpolated(values[0], list(zip(values[1::2], values[2::2], strict=True)))
    assert_never(function)


def _interpolated(x: Fraction, points: list[tuple[Fraction, Fraction]]) -> Fraction:
    for (left, low), (right, high) in pairwise(points):
        if x <= right:
            return low + (high - low) * max(x - left, Fraction(0)) / (right - left)
    return points[-1][1]
