"""Valuing a stock of fuel or allowances from its ledger."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from policylint.model.functions import Function
from policylint.model.ledger import Entry, closed_monthly
from policylint.model.reads import Stock
from policylint.pricing.evaluator import Reading, UnpricedError
from policylint.quantities import units
from policylint.quantities.numbers import shown

_NONE = Fraction(0)


class Lot(NamedTuple):
    """`worth` is what the price is per: heat where that is known, or else the quantity."""

    quantity: Fraction
    worth: Fraction
    cost: Fraction

    def plus(self, other: "Lot") -> "Lot":
        return Lot(self.quantity + other.quantity, self.worth + other.worth, self.cost + other.cost)


def _restated(lot: Lot, read: Stock) -> str:
    """Why a price differs from the one in the books."""
    if lot.worth == lot.quantity or read.source.type == units.PER_MMBTU:
        return ""
    paid = read.source.show(lot.cost / lot.quantity)
    return f"; {paid} at its own heat content, restated at {read.heat_content}"


class Inventory:
    def __init__(self, name: str, entries: Iterable[Entry]) -> None:
        self.name = name
        # A day's deliveries come before its burns.
        self.entries = sorted(entries, key=lambda entry: (entry.day, entry.price is None))
        self.days = [entry.day for entry in self.entries]
        self.stock = list(
            accumulate(-e.quantity if e.price is None else e.quantity for e in self.entries)
        )
        self._first_fault = next(self._faults(), None)
        self._states: dict[Stock, list[tuple[Lot, str] | None]] = {}

    def _faults(self) -> Iterator[tuple[int, str]]:
        for position, (entry, left) in enumerate(zip(self.entries, self.stock, strict=True)):
            unit, first = entry.unit, self.entries[0].unit
            if unit.dimension != first.dimension:
                yield position, f"{self.name} mixes {first.text} and {unit.text} ({entry.origin})."
            elif left < 0:
                burned, held = (
                    shown(q / unit.factor) for q in (entry.quantity, left + entry.quantity)
                )
                yield (
                    position,
                    (
                        f"{self.name} burns {burned} {unit.text} on {entry.day} ({entry.origin}), "
                        f"but only {held} {unit.text} is in stock."
                    ),
                )

    @cached_property
    def _by_month(self) -> "Inventory":
        return Inventory(self.name, closed_monthly(self.entries))

    def read(self, read: Stock, day: date) -> Reading | None:
        """The value from the entries dated before `day`."""
        return (self._by_month if read.months_back else self)._value(read, day)

    def _value(self, read: Stock, day: date) -> Reading | None:
        count = bisect_left(self.days, day)
        if self._first_fault and self._first_fault[0] < count:
            raise UnpricedError(self._first_fault[1], self.entries[self._first_fault[0]].span)
        if read not in self._states:
            self._states[read] = list(self._run(read))
        state = self._states[read][count - 1] if count else None
        if read.window:
            first = bisect_left(self.days, read.window.earliest(day))
            before = self._states[read][first - 1] if first else None
            lot = state[0] if state else Lot(_NONE, _NONE, _NONE)
            lot = lot.plus(Lot(*(-part for part in before[0]))) if before else lot
            origin = (
                f"deliveries from {read.window.earliest(day)} until {day}{_restated(lot, read)}"
            )
            return Reading(lot.cost / lot.worth, origin) if lot.quantity else None
        if state is None:
            raise UnpricedError(f"{self.name} has no stock before {day}, so {read} has no price.")
        return Reading(state[0].cost / state[0].worth, state[1])

    def _lot(self, entry: Entry, read: Stock) -> Lot:
        assert entry.price is not None
        measure = entry.unit.dimension
        usual = read.heat_per(measure)
        if read.source.type != units.PER_MMBTU:
            # Restated at the fuel's heat content, so that dividing by that gives the lot's $/MMBtu.
            scale = entry.heat_content / usual if entry.heat_content and usual else 1
            return Lot(entry.quantity, entry.quantity * scale, entry.quantity * entry.price)
        content = Fraction(1) if measure == units.HEAT else entry.heat_content or usual
        if content is None:
            message = f"The delivery on {entry.day} ({entry.origin}) needs a heat content."
            raise UnpricedError(message, entry.span)
        return Lot(entry.quantity, entry.quantity * content, entry.quantity * content * entry.price)

    def _run(self, read: Stock) -> Iterator[tuple[Lot, str] | None]:
        """What prices the stock after each entry."""
        entries = self.entries[: self._first_fault[0]] if self._first_fault else self.entries
        if not read.is_pooled:
            yield from self._lots(entries, read)
            return
        pool = Lot(_NONE, _NONE, _NONE)
        for entry in entries:
            if entry.price is not None:
                pool = pool.plus(self._lot(entry, read))
            elif not read.window:
                kept = 1 - entry.quantity / pool.quantity
                pool = Lot(*(part * kept for part in pool))
            when = f"after {entry.day}, {entry.origin}"
            when = f"as the books of {entry.day:%Y-%m} closed" if read.months_back else when
            origin = f"the stock {when}{_restated(pool, read)}"
            yield (pool, origin) if pool.quantity else None

    def _lots(self, entries: list[Entry], read: Stock) -> Iterator[tuple[Lot, str] | None]:
        """The next lot to burn is always at the left."""
        lots: deque[tuple[Lot, str]] = deque()
        for entry in entries:
            if entry.price is not None:
                lot = self._lot(entry, read)
                origin = f"the lot of {entry.day}, {entry.origin}{_restated(lot, read)}"
                (lots.append if read.valuation is Function.FIFO else lots.appendleft)((lot, origin))
            else:
                burn = entry.quantity
                while burn > 0:
                    lot, origin = lots.popleft()
                    if lot.quantity > burn:
                        lots.appendleft((lot._replace(quantity=lot.quantity - burn), origin))
                    burn -= lot.quantity
            yield lots[0] if lots else None
