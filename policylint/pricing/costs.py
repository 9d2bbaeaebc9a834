"""The one cost function, C(MW). No-load and every curve shape derive from it."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from policylint import market
from policylint.model.curves import HeatCurve, Piece
from policylint.model.generators import Unit
from policylint.pricing.working import Number, Term, Working, exact, extreme, total
from policylint.quantities.numbers import plain

ZERO = Fraction(0)


class Beyond(NamedTuple):
    """An adder on the output, or the heat, beyond a point."""

    mw: Number
    per_heat: bool
    amount: Number


class Rates(NamedTuple):
    """One fuel's costs in one hour. None is a cost that the unit does not have.

    `heat_factor` is the performance factor, times any correction of running heat.
    """

    heat_factor: Number | None
    fuel_related: Number | None
    per_mwh: Number | None
    per_hour: Number | None
    beyond: tuple[Beyond, ...]


def with_factor(factor: Number | None, heat: Number) -> Number:
    return heat if factor is None else factor * heat


class CostCurve:
    def __init__(self, unit: Unit, heat: HeatCurve | None, rates: Rates, working: Working) -> None:
        self.unit = unit
        self.heat = heat
        self.rates = rates
        self.working = working
        self.recording = working.names_figures
        self._figures: dict[Hashable, Number] = {}

    def name(self, symbol: str, mw: Number) -> str:
        return f"{symbol}({self.working.output(mw)})" if self.recording else ""

    def _coefficients(self, piece: Piece) -> list[Number]:
        above, quadratic, span = piece
        suffix = f" above {plain(above)} MW" if above else ""
        return [
            self.working.given(name + suffix, value, "", span)
            for name, value in zip(quadratic._fields, quadratic, strict=True)
        ]

    def _on_curve(self, mw: Number, formula: Callable[[Number, Number, Number], Number]) -> Number:
        """A formula of the coefficients of the piece that an output is on."""

        def within(pieces: Sequence[Piece]) -> Number:
            *lower, top = pieces
            if not lower:
                return formula(*self._coefficients(top))
            return (
                self.working.above(mw, top.above, lambda: within([top]), lambda: within(lower))
                or ZERO
            )

        assert self.heat
        return within(self.heat.pieces)

    def heat_input(self, mw: Number) -> Number:
        assert self.heat
        if not self.recording:
            return self.heat.at(exact(mw))
        if (key := ("H", _key(mw))) not in self._figures:
            heat = self._on_curve(mw, lambda x2, x1, x0: x2 * mw * mw + x1 * mw + x0 if mw else x0)
            span = self.heat.piece(exact(mw)).span
            self._figures[key] = self.working.figure(self.name("H", mw), heat, "MMBtu/h", span)
        return self._figures[key]

    def _heat_rate(self, mw: Number) -> Number:
        """The incremental heat rate, H'(MW)."""
        assert self.heat
        if not self.recording:
            return self.heat.slope(exact(mw))
        rate = self._on_curve(mw, lambda x2, x1, _: 2 * x2 * mw + x1)
        span = self.heat.piece(exact(mw)).span
        return self.working.figure(self.name("H'", mw), rate, "MMBtu/MWh", span)

    def hourly(self, mw: Number) -> Number:
        """C(MW), in $/h."""
        if (key := _key(mw)) not in self._figures:
            factor, fuel_related, per_mwh, per_hour, beyond = self.rates
            parts: list[Number | None] = []
            if fuel_related is not None:
                parts.append(with_factor(factor, self.heat_input(mw)) * fuel_related)
            parts += [mw * per_mwh if per_mwh is not None and mw else None, per_hour]
            for adder in beyond:
                parts.append(
                    self.working.above(mw, adder.mw, partial(self._extra, adder, mw), _nothing)
                )
            cost = total(*parts) or ZERO
            self._figures[key] = self.working.figure(
                self.name("C", mw), cost, "$/h", self.unit.span
            )
        return self._figures[key]

    def _extra(self, adder: Beyond, mw: Number) -> Number:
        if not adder.per_heat:
            return (mw - adder.mw) * adder.amount
        extra = self.heat_input(mw) - self.heat_input(adder.mw)
        return with_factor(self.rates.heat_factor, extra) * adder.amount

    def sloped(self, mw: Number) -> Number:
        """The derivative of C. At a break, that of the piece below it."""
        factor, fuel_related, per_mwh, _, beyond = self.rates

        def active(adder: Beyond) -> Number | None:
            return self.working.above(mw, adder.mw, lambda: adder.amount, _nothing)

        per_heat = total(fuel_related, *(active(adder) for adder in beyond if adder.per_heat))
        burned = None
        if per_heat is not None:
            burned = with_factor(factor, self._heat_rate(mw)) * per_heat
        return total(burned, per_mwh, *(active(a) for a in beyond if not a.per_heat)) or ZERO

    def stepped(self, previous: Number, mw: Number) -> Number:
        def step() -> Number:
            below = self.hourly(previous)
            return (self.hourly(mw) - below) / (mw - previous)

        return self.working.above(mw, previous, step, lambda: self.sloped(mw)) or ZERO

    def incremental(self, shape: str, previous: Number, mw: Number) -> Number:
        if shape == "block" and mw and not previous:
            return self.hourly(mw) / mw
        return self.sloped(mw) if shape == "sloped" else self.stepped(previous, mw)


def _key(mw: Number) -> Hashable:
    return mw if isinstance(mw, Term) else mw.as_integer_ratio()


def _nothing() -> None:
    return None


def with_adder(cost: Number) -> Number:
    """No-load or a start, with the ten percent adder."""
    return cost + extreme("max", ZERO, market.ADDER_SHARE * cost)


def price_with_adder(cost: Number, exempt: Number | None = None) -> Number:
    """An incremental price, with the ten percent adder as Manual 15, 2.9, limits it."""
    share = market.ADDER_SHARE * (cost if exempt is None else cost - exempt)
    room = extreme("min", share, market.ADDER_CAP, market.ADDER_CEILING - cost)
    return cost + extreme("max", ZERO, room)
