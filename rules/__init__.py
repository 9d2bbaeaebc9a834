"""The built-in rules, a module for each theme. The engine finds them through an entry point."""

from . import (
    algorithmic,
    costs,
    double_counting,
    emissions,
    examples,
    fuel_choice,
    heat,
    maintenance,
    offer_curve,
    resources,
    sources,
    triggers,
)

__all__ = [
    "algorithmic",
    "costs",
    "double_counting",
    "emissions",
    "examples",
    "fuel_choice",
    "heat",
    "maintenance",
    "offer_curve",
    "resources",
    "sources",
    "triggers",
]
