"""Heat input as a function of output, and fitting it to points. All exact."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from policylint.syntax.source_text import Span

Point = tuple[Fraction, Fraction]


class Quadratic(NamedTuple):
    x2: Fraction
    x1: Fraction
    x0: Fraction

    def at(self, mw: Fraction) -> Fraction:
        return (self.x2 * mw + self.x1) * mw + self.x0

    def slope(self, mw: Fraction) -> Fraction:
        return 2 * self.x2 * mw + self.x1

    def shared_by(self, turbines: int) -> "Quadratic":
        """One turbine's share of a combined cycle (Manual 15, 5.1)."""
        return Quadratic(self.x2 * turbines, self.x1, self.x0 / turbines)


class Piece(NamedTuple):
    """The curve beyond an output."""

    above: Fraction
    quadratic: Quadratic
    span: Span

    def shared_by(self, turbines: int) -> "Piece":
        return Piece(self.above / turbines, self.quadratic.shared_by(turbines), self.span)


class HeatCurve:
    """It remembers its values, which a replay asks for in every hour."""

    def __init__(self, pieces: tuple[Piece, ...]) -> None:
        self.pieces = pieces
        self._values: dict[tuple[int, int], tuple[Fraction, Fraction]] = {}

    def piece(self, mw: Fraction) -> Piece:
        """At a break, the piece below it."""
        for piece in self.pieces[:0:-1]:
            if mw > piece.above:
                return piece
        return self.pieces[0]

    def at(self, mw: Fraction) -> Fraction:
        return self._at(mw)[0]

    def slope(self, mw: Fraction) -> Fraction:
        return self._at(mw)[1]

    def _at(self, mw: Fraction) -> tuple[Fraction, Fraction]:
        if (key := mw.as_integer_ratio()) not in self._values:
            quadratic = self.piece(mw).quadratic
            self._values[key] = quadratic.at(mw), quadratic.slope(mw)
        return self._values[key]


def least_squares(points: Sequence[Point], degree: int = 2) -> Quadratic:
    """A quadratic; a line for two outputs; for one, its average heat rate."""
    size = min(degree + 1, len({mw for mw, _ in points}))
    zero = Fraction(0)
    if size == 1:
        mw, heat = points[0][0], sum(heat for _, heat in points) / Fraction(len(points))
        return Quadratic(zero, heat / mw, zero) if mw else Quadratic(zero, zero, heat)
    x0, x1, x2 = [*solve(points, range(size)), zero][:3]
    return Quadratic(x2, x1, x0)


def solve(points: Sequence[Point], powers: Sequence[int]) -> list[Fraction]:
    """The coefficients of these powers of MW that leave the least squared error."""
    zero = Fraction(0)
    sums = [sum((mw**power for mw, _ in points), zero) for power in range(2 * max(powers) + 1)]
    rows = [
        [*(sums[a + b] for b in powers), sum((heat * mw**a for mw, heat in points), zero)]
        for a in powers
    ]
    # The normal equations are positive definite, so no pivot is zero.
    for column in range(len(powers)):
        pivot = rows[column] = [value / rows[column][column] for value in rows[column]]
        for number, row in enumerate(rows):
            if number != column:
                rows[number] = [a - row[column] * b for a, b in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]


def peak(function: Callable[[Fraction], Fraction], edges: Sequence[Fraction]) -> Fraction:
    """Where a function that is quadratic between `edges` is highest."""
    trials = list(edges)
    for low, high in pairwise(edges):
        if low < high:
            inside = [low + (high - low) * Fraction(n, 4) for n in (1, 2, 3)]
            x2, x1, _ = least_squares([(mw, function(mw)) for mw in inside])
            trials.append(low + min(high - low, Fraction(1, 10)))  # just past a jump
            if x2 < 0 and low < -x1 / (2 * x2) < high:
                trials.append(-x1 / (2 * x2))
    return max(trials, key=function)
