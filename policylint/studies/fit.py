"""A heat input curve from operating data, by least squares."""

from collections import Counter
from collections.abc import Sequence
from decimal import Context
from fractions import Fraction
from math import sqrt
from typing import NamedTuple

from policylint.data.operation import Sample
from policylint.errors import PolicylintError
from policylint.model.curves import HeatCurve, Piece, Point, Quadratic, least_squares, solve
from policylint.quantities.clock import HOUR
from policylint.quantities.numbers import plain
from policylint.syntax.source_text import TOP
from policylint.words import counted, listed

REASONS = {
    "off": "with no output or no heat",
    "partial": "in a partial hour",
    "start": "in the first hour of a start",
    "below_minimum": "below the minimum",
    "not_a_number": "with a word or an error for a number",
}
_DIGITS = Context(prec=8)
_ZERO = Fraction(0)


class Fit(NamedTuple):
    """The quality is that of the coefficients as they are printed. `error` is the RMS residual."""

    curve: HeatCurve
    r2: Fraction
    error: float

    @property
    def falls(self) -> bool:
        return any(piece.quadratic.x2 < 0 for piece in self.curve.pieces)


def usable(
    samples: Sequence[Sample], minimum: Fraction, station_service: Fraction
) -> tuple[list[Point], Counter[str]]:
    """The points of steady running, and how many rows are left out for each reason."""
    recorded = {sample.start for sample in samples if not sample.is_lost}
    running = {sample.start for sample in samples if sample.mw and sample.share != 0}
    points: list[Point] = []
    left_out: Counter[str] = Counter()
    for start, mw, heat, share, is_lost in samples:
        if is_lost:
            left_out["not_a_number"] += 1
        elif not mw or not heat or mw < 0 or heat < 0 or share == 0:
            left_out["off"] += 1
        elif share is not None and share < 1:
            left_out["partial"] += 1
        elif start and start - HOUR in recorded and start - HOUR not in running:
            left_out["start"] += 1
        elif (net := Fraction(mw) - station_service) < minimum or net <= 0:
            left_out["below_minimum"] += 1
        else:
            points.append((net, Fraction(heat)))
    return points, left_out


def left_out_in_words(left_out: Counter[str]) -> str:
    return listed(f"{left_out[key]:,} {words}" for key, words in REASONS.items() if left_out[key])


def fit(points: Sequence[Point], above: Fraction | None, rising: bool) -> Fit:
    """With `rising`, the best fit with x2 >= 0. Beyond a break, the piece that meets the first."""
    lower = [point for point in points if above is None or point[0] <= above]
    _require(lower, 3, "" if above is None else f" up to {plain(above)} MW")
    first = least_squares(lower)
    first = _printed(least_squares(lower, 1) if rising and first.x2 < 0 else first)
    pieces = [Piece(_ZERO, first, TOP)]
    if above is not None:
        upper = [(mw - above, heat - first.at(above)) for mw, heat in points if mw > above]
        _require(upper, 2, f" above {plain(above)} MW")
        x1, x2 = solve(upper, (1, 2))
        if rising and x2 < 0:
            (x1,), x2 = solve(upper, (1,)), _ZERO
        x0 = first.at(above) - x1 * above + x2 * above * above
        pieces.append(Piece(above, _printed(Quadratic(x2, x1 - 2 * x2 * above, x0)), TOP))
    curve = HeatCurve(tuple(pieces))
    mean = sum((heat for _, heat in points), _ZERO) / len(points)
    spread = sum(((heat - mean) ** 2 for _, heat in points), _ZERO)
    missed = sum(((heat - curve.at(mw)) ** 2 for mw, heat in points), _ZERO)
    return Fit(curve, 1 - missed / spread if spread else Fraction(1), sqrt(missed / len(points)))


def _require(points: Sequence[Point], outputs: int, where: str) -> None:
    if (found := len({mw for mw, _ in points})) < outputs:
        raise PolicylintError(
            f"Too few points to fit: the curve needs {outputs} different outputs{where}, "
            f"and {counted(found, 'is', 'are')} left."
        )


def _printed(quadratic: Quadratic) -> Quadratic:
    short = (Fraction(_DIGITS.divide(c.numerator, c.denominator)) for c in quadratic)
    return Quadratic(*(round(coefficient, 12) for coefficient in short))
