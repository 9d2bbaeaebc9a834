"""Writing lists, names and numbers in a message."""

from policylint.pricing.working import exact
from policylint.quantities.numbers import fixed, plain, rounded, shown
from policylint.wording import (
    barred_costs,
    calendar_work,
    discretion,
    is_empty,
    is_vague,
    said,
    unallowable_maintenance,
)
from policylint.words import counted, listed, month_names, spoken

__all__ = [
    "barred_costs",
    "calendar_work",
    "counted",
    "discretion",
    "exact",
    "fixed",
    "is_empty",
    "is_vague",
    "listed",
    "month_names",
    "plain",
    "rounded",
    "said",
    "shown",
    "spoken",
    "unallowable_maintenance",
]
