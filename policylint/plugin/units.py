"""Dimensions to compare with a figure's or formula's."""

from policylint.quantities.units import (
    CALENDAR,
    ESH,
    HOURS,
    MONEY,
    NUMBER,
    PER_ESH,
    PER_HOUR,
    PER_MMBTU,
    PER_MWH,
    PER_START,
    STARTS,
    measure,
)

__all__ = [
    "CALENDAR",
    "ESH",
    "HOURS",
    "MONEY",
    "NUMBER",
    "PER_ESH",
    "PER_HOUR",
    "PER_MMBTU",
    "PER_MWH",
    "PER_START",
    "STARTS",
    "measure",
]
