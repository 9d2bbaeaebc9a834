"""The one cost function, C(MW). No-load and every curve shape derive from it."""

from fractions import Fraction
from typing import NamedTuple

from policylint import market
from policylint.model.curves import HeatCurve
from policylint.model.generators import Unit
from policylint.pricing.working import Number, Working, extreme, total
from policylint.quantities.numbers import plain

ZERO = Fraction(0)


class Beyond(NamedTuple):
    """An adder on the output, or the heat, beyond a point."""

    mw: Fraction
    per_heat: bool
    amount: Number


class Rates(NamedTuple):
    """One fuel's costs in one hour. None is a cost that the unit does not have."""

    performance_factor: Number | None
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
        self.recording = type(working) is not Working
        self._figures: dict[tuple[str, int, int], Number] = {}

    def name(self, symbol: str, mw: Fraction) -> str:
        return f"{symbol}({plain(mw)} MW)" if self.recording else ""

    def _coefficients(self, mw: Fraction) -> list[Number]:
        assert self.heat
        above, quadratic, span = self.heat.piece(mw)
        suffix = f" above {plain(above)} MW" if above else ""
        return [
            self.working.given(name + suffix, value, "", span)
            for name, value in zip(quadratic._fields, quadratic, strict=True)
        ]

    def heat_input(self, mw: Fraction) -> Number:
        assert self.heat
        if not self.recording:
            return self.heat.at(mw)
        key = ("H", mw.numerator, mw.denominator)
        if key not in self._figures:
            x2, x1, x0 = self._coefficients(mw)
            heat = x2 * mw * mw + x1 * mw + x0 if mw else x0
            span = self.heat.piece(mw).span
            self._figures[key] = self.working.figure(self.name("H", mw), heat, "MMBtu/h", span)
        return self._figures[key]

    def _heat_rate(self, mw: Fraction) -> Number:
        """The incremental heat rate, H'(MW)."""
        assert self.heat
        if not self.recording:
            return self.heat.slope(mw)
        x2, x1, _ = self._coefficients(mw)
        span = self.heat.piece(mw).span
        return self.working.figure(self.name("H'", mw), 2 * x2 * mw + x1, "MMBtu/MWh", span)

    def hourly(self, mw: Fraction) -> Number:
        """C(MW), in $/h."""
        key = ("C", mw.numerator, mw.denominator)
        if key not in self._figures:
            factor, fuel_related, per_mwh, per_hour, beyond = self.rates
            parts: list[Number | None] = []
            if fuel_related is not None:
                parts.append(with_factor(factor, self.heat_input(mw)) * fuel_related)
            parts += [mw * per_mwh if per_mwh is not None and mw else None, per_hour]
            for adder in beyond:
                if mw > adder.mw and adder.per_heat:
                    extra = self.heat_input(mw) - self.heat_input(adder.mw)
                    parts.append(with_factor(factor, extra) * adder.amount)
                elif mw > adder.mw:
                    parts.append((mw - adder.mw) * adder.amount)
            cost = total(*parts) or ZERO
            self._figures[key] = self.working.figure(
                self.name("C", mw), cost, "$/h", self.unit.span
            )
        return self._figures[key]

    def sloped(self, mw: Fraction) -> Number:
        """The derivative of C. At a break, that of the piece below it."""
        factor, fuel_related, per_mwh, _, beyond = self.rates
        active = [adder for adder in beyond if mw > adder.mw]
        per_heat = total(fuel_related, *(adder.amount for adder in active if adder.per_heat))
        burned = None
        if self.heat and per_heat is not None:
            burned = with_factor(factor, self._heat_rate(mw)) * per_heat
        return total(burned, per_mwh, *(a.amount for a in active if not a.per_heat)) or ZERO

    def stepped(self, previous: Fraction, mw: Fraction) -> Number:
        if mw == previous:
            return self.sloped(mw)
        below = self.hourly(previous)
        return (self.hourly(mw) - below) / (mw - previous)

    def incremental(self, shape: str, previous: Fraction, mw: Fraction) -> Number:
        if shape == "block" and mw and not previous:
            return self.hourly(mw) / mw
        return self.sloped(mw) if shape == "sloped" else self.stepped(previous, mw)


def with_adder(cost: Number) -> Number:
    """No-load or a start, with the ten percent adder."""
    return cost + extreme("max", ZERO, market.ADDER_SHARE * cost)


def price_with_adder(cost: Number) -> Number:
    """An incremental price, with the ten percent adder as Manual 15, 2.9, limits it."""
    room = extreme("min", market.ADDER_SHARE * cost, market.ADDER_CAP, market.ADDER_CEILING - cost)
    return cost + extreme("max", ZERO, room)
