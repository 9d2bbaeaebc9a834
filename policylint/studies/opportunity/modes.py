"""The ways to run for an hour, and the straight lines that stand for their curves in a solver."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from policylint.model.curves import Quadratic

_ZERO = Fraction(0)
_PLACES = 9
_SPLITS, _NEIGHBORS = 8, 1


def constant(value: Fraction) -> Quadratic:
    return Quadratic(_ZERO, _ZERO, value)


class Point(NamedTuple):
    """An output, with its net revenue and its use of each resource."""

    mw: Fraction
    value: Fraction
    uses: tuple[Fraction, ...]


@dataclass(frozen=True, eq=False)
class Mode:
    """One fuel over a range of output, in which net revenue and each use are quadratic in MW.

    `knots` run from the lowest output to the highest. A start is a mode at 0 MW.
    """

    fuel: str
    value: Quadratic
    uses: tuple[Quadratic, ...]
    knots: tuple[Fraction, ...]

    def at(self, mw: Fraction) -> Point:
        return Point(mw, self.value.at(mw), tuple(use.at(mw) for use in self.uses))

    @cached_property
    def best(self) -> Fraction:
        """The net revenue at the highest output, which `at_price` makes the most profitable."""
        return self.value.at(self.knots[-1])

    def at_price(self, lmp: Fraction) -> "Mode":
        """With its revenue, and only the outputs that can pay.

        None above the most profitable can. Those below it can, if they save a resource.
        """
        value = self.value._replace(x1=self.value.x1 + lmp)
        low, high = self.knots[0], self.knots[-1]
        if value.x2 < 0:
            best = min(high, max(low, round(-value.x1 / (2 * value.x2), _PLACES)))
        else:
            best = high if value.at(high) > value.at(low) else low
        saves = best > low and any(use.x2 or use.x1 for use in self.uses)
        return Mode(self.fuel, value, self.uses, (low, best) if saves else (best,))

    def beats(self, other: "Mode") -> bool:
        """Whether it earns as much as any output of the other, and uses no more."""
        pairs = zip(self.at(self.knots[-1]).uses, other.at(other.knots[0]).uses, strict=True)
        return self.best >= other.best and all(own <= theirs for own, theirs in pairs)

    @property
    def is_curved(self) -> bool:
        return len(self.knots) > 1 and any(curve.x2 for curve in (self.value, *self.uses))

    @cached_property
    def corners(self) -> list[Point]:
        """Points whose mixtures include every output, so that no real dispatch earns more.

        They are the two ends, and where the tangents at each two knots meet.
        """
        ends = [self.at(mw) for mw in dict.fromkeys((self.knots[0], self.knots[-1]))]
        if not self.is_curved:
            return ends
        return ends + [self._where_tangents_meet(*pair) for pair in pairwise(self.knots)]

    def _where_tangents_meet(self, low: Fraction, high: Fraction) -> Point:
        mw, product = (low + high) / 2, low * high
        value, *uses = (x2 * product + x1 * mw + x0 for x2, x1, x0 in (self.value, *self.uses))
        return Point(mw, value, tuple(uses))

    def within(self, mixture: Point) -> Point:
        """The highest real output that is not above a mixture's, and uses no more."""
        mw = mixture.mw
        for use, most in zip(self.uses, mixture.uses, strict=True):
            if (use.x2 or use.x1) and use.at(mw) > most:
                x2, x1, excess = float(use.x2), float(use.slope(mw)), float(use.at(mw) - most)
                root = x1 + max(0.0, x1 * x1 - 4 * x2 * excess) ** 0.5
                mw = mw - Fraction(2 * excess / root) if root > 0 else self.knots[0]
        return self.at(min(self.knots[-1], max(self.knots[0], round(mw, _PLACES))))

    def refined(self, mw: Fraction) -> list["Mode"]:
        """The same outputs, with corners that lie closer to the curve around one of them."""
        knots = self.knots
        if self.value.x2 > 0 or any(use.x2 < 0 for use in self.uses):
            # A mixture beats the curve itself, so the solver must choose one side.
            cut = mw if knots[0] < mw < knots[-1] else (knots[0] + knots[-1]) / 2
            return [replace(self, knots=part) for part in pairwise((knots[0], cut, knots[-1]))]
        # Its neighbors too, since the best output moves a little with each solution.
        place = bisect_left(knots, mw)
        near = pairwise(knots[max(0, place - 1 - _NEIGHBORS) : place + 1 + _NEIGHBORS])
        more = (a + (b - a) * n / _SPLITS for a, b in near for n in range(1, _SPLITS))
        return [replace(self, knots=tuple(sorted({*knots, *more})))]
