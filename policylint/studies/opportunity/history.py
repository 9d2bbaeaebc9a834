"""A year of past LMPs: its basis differentials and volatility scalars (Manual 15, 12.7.2)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction
from typing import TypeVar

from policylint.errors import PolicylintError
from policylint.quantities.clock import Hour, hours_of
from policylint.quantities.numbers import rounded
from policylint.quantities.posting import Period
from policylint.studies.opportunity.calendar import counterpart, is_on_peak
from policylint.words import MONTHS

K = TypeVar("K")
Prices = dict[Period, Fraction]


def means_of(pairs: Iterable[tuple[K, Fraction]]) -> dict[K, Fraction]:
    groups: dict[K, list[Fraction]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return {key: sum(group, Fraction(0)) / len(group) for key, group in groups.items()}


class History:
    """One of the three periods, with its averages for each month, on-peak and off."""

    def __init__(self, period: list[date], hub: Prices, bus: Prices) -> None:
        self.days, self.bus = period, bus
        self.name = f"{period[0]} to {period[-1]}"
        every = [hour for day in period for hour in hours_of(day)]
        known = {
            h: (h.day.month, is_on_peak(h)) for h in every if h.start in hub and h.start in bus
        }
        self.counts = Counter(
            hours_missing=len(every) - len(known),
            hub_not_positive=sum(hub[hour.start] <= 0 for hour in known),
            hub_zero=sum(hub[hour.start] == 0 for hour in known),
            bus_not_positive=sum(bus[hour.start] <= 0 for hour in known),
        )
        self.mean = means_of((key, bus[hour.start]) for hour, key in known.items())
        # Each ratio is cut to 12 decimals, or their sum would have thousands of digits.
        self.basis = means_of(
            (key, rounded(bus[hour.start] / hub[hour.start], 12))
            for hour, key in known.items()
            if hub[hour.start]
        )

    def mapping(self, wanted: Sequence[date]) -> dict[date, date]:
        complete = {day for day in self.days if all(h.start in self.bus for h in hours_of(day))}
        found = {}
        for day in wanted:
            if not (match := counterpart(day, self.days, complete)):
                raise PolicylintError(
                    f"The history of {self.name} has no whole day to stand for {day}. A study "
                    "needs three years of hub and bus prices, up to `history_end`."
                )
            found[day], is_substitute = match
            if is_substitute:
                self.counts["days_substituted"] += 1
        return found

    def factor(self, hour: Hour, old: date) -> Fraction:
        """The basis differential times the hourly volatility scalar."""
        key = (hour.day.month, is_on_peak(hour))
        if key not in self.basis or self.mean[key] <= 0:
            hours = f"{'on' if key[1] else 'off'}-peak hours of {MONTHS[key[0] - 1]}"
            raise PolicylintError(
                f"The history of {self.name} has no mean price above zero for the {hours}."
            )
        # A day without hour 3 lends its hour 2. An autumn's two hours 2 pair off in order.
        alike = [h for h in hours_of(old) if h.ending == hour.ending] or [hours_of(old)[1]]
        is_second = hour.ending == 2 and hour != hours_of(hour.day)[1]
        return self.basis[key] * self.bus[alike[-1 if is_second else 0].start] / self.mean[key]
