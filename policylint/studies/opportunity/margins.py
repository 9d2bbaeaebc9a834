"""What the unit can earn, and use up, in each hour. Costs come from the policy's calculator."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.model.curves import Quadratic, least_squares
from policylint.model.formulas import Varying
from policylint.model.fuels import Fuel
from policylint.model.generators import Start, Unit
from policylint.pricing.offers import FuelOffer
from policylint.pricing.working import exact
from policylint.quantities import units
from policylint.studies.opportunity.budgets import Resource

_ZERO = Fraction(0)
_LEVELS = 4
_JUST_ABOVE = Fraction(1, 10)


class Option(NamedTuple):
    """One way to run for an hour, or to start: its net revenue, and its use of each resource."""

    value: Fraction
    uses: tuple[Fraction, ...]
    mw: Fraction = _ZERO


class Slot(NamedTuple):
    """An hour. The best options come first, and an outage has none."""

    runs: list[Option]
    starts: list[Option]


def start_of(unit: Unit, state: str | None) -> Start | None:
    """Unless one is named: hot for a steam unit and otherwise cold, or the nearest that it has."""
    starts = unit.ordered_starts
    if state and state not in [start.label for start in starts]:
        raise PolicylintError(f"`operation.start` is {state}, but {unit.name} has no such start.")
    named = [start for start in starts if start.label == state]
    return (named or (starts if unit.type == "steam" else starts[::-1]))[0] if starts else None


class Economics:
    """One fuel's costs, for all the hours that share them."""

    def __init__(
        self, offer: FuelOffer, start: Start | None, resources: Sequence[Resource]
    ) -> None:
        self.offer, self.unit, self.resources = offer, offer.unit, resources
        low, high = exact(offer.hourly.eco_min), exact(offer.hourly.eco_max)
        self.top = high
        low = high if self.unit.offer.shape == "block" else low
        self.edges = sorted({low, high, *(mw for mw in offer.breaks if low < mw < high)})
        self.pieces = [(a, b, self._quadratic(a, b)) for a, b in pairwise(self.edges)]
        self.outputs = [*self.edges, *(min(b, a + _JUST_ABOVE) for a, b, _ in self.pieces[1:])]
        # A limit on heat can make it pay to run below the most profitable output.
        self.by_output = any(resource.kind in ("emissions", "fuel") for resource in resources)
        self.levels = sorted(
            {*self.edges, *(low + (high - low) * n / _LEVELS for n in range(_LEVELS))}
        )
        self.costs = {mw: exact(offer.cost.hourly(mw)) for mw in {*self.outputs, *self.levels}}
        cost = exact(offer.start_cost(start)) if start else exact(offer.rates.per_start or _ZERO)
        self.start = Option(-cost, tuple(self._start_use(r, start) for r in resources))

    def _quadratic(self, low: Fraction, high: Fraction) -> Quadratic:
        inside = (low + (high - low) * n / 3 for n in (1, 2, 3))
        return least_squares([(mw, exact(self.offer.cost.hourly(mw))) for mw in inside])

    def runs(self, lmp: Fraction) -> list[Option]:
        """The most profitable output, then any lower ones that are worth weighing."""
        margins = {mw: lmp * mw - self.costs[mw] for mw in self.outputs}
        for low, high, cost in self.pieces:
            if cost.x2 > 0 and low < (mw := round((lmp - cost.x1) / (2 * cost.x2), 6)) < high:
                margins[mw] = lmp * mw - cost.at(mw)
        best = max(margins, key=lambda mw: (margins[mw], -mw))
        lower = [mw for mw in self.levels if mw < best] if self.by_output else []
        found = [(best, margins[best]), *((mw, lmp * mw - self.costs[mw]) for mw in lower)]
        return [Option(value, self.uses(mw), mw) for mw, value in found]

    def uses(self, mw: Fraction) -> tuple[Fraction, ...]:
        if not self.by_output:
            return tuple(Fraction(resource.kind == "run_hours") for resource in self.resources)
        cost = self.offer.cost
        heat = exact(cost.heat_input(mw)) * exact(cost.rates.heat_factor or Fraction(1))
        burned = self._shared(heat)
        return tuple(
            Fraction(1) if r.kind == "run_hours" else self._from_heat(r, burned, False)
            for r in self.resources
        )

    def _value(self, figure: Varying) -> Fraction:
        return exact(self.offer.amounts.given(str(figure), figure))

    def _shared(self, heat: Fraction) -> dict[Fuel, Fraction]:
        blend = self.offer.blend
        return {fuel: exact(self.offer.hourly.share(fuel, blend, heat)) for fuel in blend}

    def _start_use(self, resource: Resource, start: Start | None) -> Fraction:
        if resource.kind == "starts" or start is None:
            return Fraction(resource.kind == "starts")
        own = self.unit.start_performance_factor
        factor = own.value if own else exact(self.offer.rates.performance_factor or Fraction(1))
        burned = self._shared(exact(self.offer.start_heat(start) or _ZERO) * factor)
        for fuel, heat in (start.startup_fuels or {}).items():
            burned[fuel] = burned.get(fuel, _ZERO) + self._value(heat) * factor
        return self._from_heat(resource, burned, True)

    def _from_heat(
        self, resource: Resource, burned: Mapping[Fuel, Fraction], starting: bool
    ) -> Fraction:
        if resource.kind == "fuel":
            return sum(
                (h for f, h in burned.items() if resource.name in ("", f.name.lower())), _ZERO
            )
        emitted, shares = _ZERO, self._shared(Fraction(1))
        for emission in self.unit.emissions if resource.kind == "emissions" else ():
            for fuel, heat in burned.items() if emission.name.lower() == resource.name else ():
                if rate := emission.rate_for(fuel, starting):
                    per_start = rate.dimension == units.MASS.per(units.STARTS)
                    own = Fraction(fuel in (emission.start_rate or ()))
                    emitted += self._value(rate) * (shares.get(fuel, own) if per_start else heat)
        return emitted
