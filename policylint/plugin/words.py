"""Writing lists, names and numbers in a message."""

from policylint.pricing.working import exact
from policylint.quantities.numbers import fixed, plain, rounded, shown
from policylint.words import counted, listed, month_names, spoken

__all__ = [
    "counted",
    "exact",
    "fixed",
    "listed",
    "month_names",
    "plain",
    "rounded",
    "shown",
    "spoken",
]
