"""Claims that a situation exists, which `Context.refute` proves impossible or witnesses."""

from policylint.proof.claims import (
    all_of,
    chosen,
    divides_by_zero,
    holds,
    in_fuel,
    missing,
    negated,
    outside,
    reached,
    too_early,
    trigger,
    without_data,
)

__all__ = [
    "all_of",
    "chosen",
    "divides_by_zero",
    "holds",
    "in_fuel",
    "missing",
    "negated",
    "outside",
    "reached",
    "too_early",
    "trigger",
    "without_data",
]
