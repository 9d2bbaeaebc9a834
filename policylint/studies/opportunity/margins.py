"""What the unit can earn, and use up, in each hour. Costs come from the policy's calculator."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from policylint.errors import PolicylintError
from policylint.model.curves import Quadratic
from policylint.model.formulas import Varying
from policylint.model.fuels import Fuel
from policylint.model.generators import Start, Unit
from policylint.pricing.offers import FuelOffer
from policylint.pricing.working import exact
from policylint.quantities import units
from policylint.studies.opportunity.budgets import Resource
from policylint.studies.opportunity.modes import Mode, constant
from policylint.studies.opportunity.study import Operation

_ZERO, _ONE = Fraction(0), Fraction(1)


def start_of(unit: Unit, state: str | None) -> Start | None:
    """Unless one is named: hot for a steam unit and otherwise cold, or the nearest that it has."""
    starts = unit.ordered_starts
    if state and state not in [start.label for start in starts]:
        raise PolicylintError(f"`operation.start` is {state}, but {unit.title} has no such start.")
    if state:
        return next(start for start in starts if start.label == state)
    if not starts:
        return None
    return starts[0] if unit.type == "steam" else starts[-1]


def duct_firing_of(unit: Unit, fuel: Fuel | None, operation: Operation) -> Fraction | None:
    """The output above which the duct burners fire: by default, the heat input's last break."""
    if operation.duct_firing_above:
        return operation.duct_firing_above.value
    curve = unit.heat_curves.get(fuel) if fuel else None
    return (curve.pieces[-1].above or None) if curve else None


def _through(function: Callable[[Fraction], Fraction], low: Fraction, high: Fraction) -> Quadratic:
    """A function that is quadratic above `low` and up to `high`. It may jump at `low`."""
    if low == high:
        return constant(function(high))
    step = (high - low) / 3
    first, middle, last = (function(high - step * n) for n in (2, 1, 0))
    x2 = (first - 2 * middle + last) / (2 * step * step)
    x1 = (last - middle) / step - x2 * (2 * high - step)
    return Quadratic(x2, x1, last - (x2 * high + x1) * high)


class Economics:
    """One fuel's costs, for all the hours that share them."""

    def __init__(
        self, offer: FuelOffer, operation: Operation, resources: Sequence[Resource]
    ) -> None:
        self.offer, self.unit, self.resources = offer, offer.unit, resources
        self.top = high = exact(offer.hourly.eco_max)
        low = high if self.unit.offer.shape == "block" else exact(offer.hourly.eco_min)
        duct = duct_firing_of(self.unit, next(iter(offer.blend), None), operation)
        self.duct = high if duct is None else min(duct, high)
        self.low, self.start = low, start_of(self.unit, operation.start)
        self.full_load_cost = self._cost(high)

    @cached_property
    def _modes(self) -> list[Mode]:
        low, high, breaks = self.low, self.top, (*self.offer.breaks, self.duct)
        ranges = list(pairwise(sorted({low, high, *(mw for mw in breaks if low < mw < high)})))
        if low == high or low in breaks:
            ranges.insert(0, (low, low))
        return [self._mode(*each) for each in ranges]

    def _cost(self, mw: Fraction) -> Fraction:
        return exact(self.offer.cost.hourly(mw))

    def _mode(self, low: Fraction, high: Fraction) -> Mode:
        """With no revenue yet."""

        def use(resource: Resource) -> Quadratic:
            return _through(lambda mw: self.use(resource, mw), low, high)

        value = _through(lambda mw: -self._cost(mw), low, high)
        return Mode(self.offer.fuel, value, tuple(map(use, self.resources)), (low, high))

    def runs(self, lmp: Fraction) -> list[Mode]:
        """The ways to run that are worth weighing at a price."""
        modes = [mode.at_price(lmp) for mode in self._modes]
        if len(modes) == 1:
            return modes
        return [
            mode
            for position, mode in enumerate(modes)
            if not any(lower.beats(mode) for lower in modes[:position])
            and not any(upper.beats(mode) and not mode.beats(upper) for upper in modes[position:])
        ]

    def use(self, resource: Resource, mw: Fraction) -> Fraction:
        """What an hour at an output uses."""
        match resource.kind:
            case "starts":
                return _ZERO
            case "run_hours":
                return _ONE
            case "duct_hours":
                return _ONE if mw > self.duct else _ZERO
            case "duct_fuel":
                return self._heat(mw) - self._heat(self.duct) if mw > self.duct else _ZERO
        return self._from_heat(resource, self._shared(self._heat(mw)), starting=False)

    def _heat(self, mw: Fraction) -> Fraction:
        cost = self.offer.cost
        return exact(cost.heat_input(mw)) * exact(cost.rates.heat_factor or _ONE)

    @cached_property
    def starts(self) -> list[Mode]:
        """One; or none while its start-up fuel is unavailable."""
        offer, start = self.offer, self.start
        if start and not all(map(offer.amounts.is_available, start.startup_fuels or ())):
            return []
        cost = exact(offer.start_cost(start) if start else offer.rates.per_start or _ZERO)
        uses = tuple(constant(self._start_use(resource, start)) for resource in self.resources)
        return [Mode(offer.fuel, constant(-cost), uses, (_ZERO,))]

    def _value(self, figure: Varying) -> Fraction:
        return exact(self.offer.amounts.given(str(figure), figure))

    def _shared(self, heat: Fraction) -> dict[Fuel, Fraction]:
        blend = self.offer.blend
        return {fuel: exact(self.offer.hourly.share(fuel, blend, heat)) for fuel in blend}

    def _start_use(self, resource: Resource, start: Start | None) -> Fraction:
        if resource.kind == "starts":
            return _ONE
        if start is None or resource.kind not in ("emissions", "fuel"):
            return _ZERO
        own, offer = self.unit.start_performance_factor, self.offer
        factor = own.value if own else exact(offer.rates.performance_factor or _ONE)
        burned = self._shared(exact(offer.start_heat(start) or _ZERO) * factor)
        for fuel, heat in (start.startup_fuels or {}).items():
            burned[fuel] = (
                burned.get(fuel, _ZERO) + exact(offer.start_use(str(heat), heat)) * factor
            )
        return self._from_heat(resource, burned, starting=True)

    def _from_heat(
        self, resource: Resource, burned: Mapping[Fuel, Fraction], starting: bool
    ) -> Fraction:
        if resource.kind == "fuel":
            return sum(
                (h for f, h in burned.items() if resource.name in ("", f.name.lower())), _ZERO
            )
        emitted, shares = _ZERO, self._shared(_ONE)
        for emission in self.unit.emissions:
            if emission.name.lower() != resource.name:
                continue
            for fuel, heat in burned.items():
                if not (rate := emission.rate_for(fuel, starting)):
                    continue
                if rate.dimension == units.MASS.per(units.STARTS):
                    share = shares.get(fuel, _ONE if fuel in (emission.start_rate or ()) else _ZERO)
                    emitted += self._value(rate) * share / self.unit.plant_shares
                else:
                    emitted += self._value(rate) * heat
        return emitted
