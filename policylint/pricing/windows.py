"""Averages over a window of hours: charging cost, and storage losses in regulation."""

from collections.abc import Sequence
from fractions import Fraction

from policylint import market
from policylint.model.reads import HourlyAverage, OverHours
from policylint.pricing.evaluator import Reading, UnpricedError
from policylint.words import counted


def of_hours(read: OverHours, hours: Sequence[Sequence[Fraction]], origin: str) -> Reading:
    """`hours` has the sources' values for each hour, oldest first."""
    if isinstance(read, HourlyAverage):
        hours = hours[-read.window.length :]
        weight = sum(weight for _, weight in hours)
        if weight <= 0 or any(weight < 0 for _, weight in hours):
            name = read.weight.name
            raise UnpricedError(f"{read} has no value: {name} is all zero there, or is negative.")
        mean = sum((price * weight for price, weight in hours), Fraction(0)) / weight
        return Reading(mean, f"{counted(len(hours), 'hour')}, {origin}")
    accepted = [hour for hour in hours if hour[2] > 0][-market.STORAGE_LOSS_HOURS :]
    if not accepted:
        raise UnpricedError(f"{read} has no value: no hour has accepted regulation.")
    losses = sum((lmp * consumed / mw for lmp, consumed, mw in accepted), Fraction(0))
    return Reading(losses / len(accepted), f"{counted(len(accepted), 'hour')}, {origin}")
