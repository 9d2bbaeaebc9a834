"""The closed lists of words. They may grow; no word is ever removed."""

from typing import Literal

SourceKind = Literal[
    "index",
    "quotes",
    "notice",
    "contract",
    "tariff",
    "inventory",
    "books",
    "trades",
    "measurement",
    "estimate",
]
FuelType = Literal[
    "natural_gas", "oil", "coal", "nuclear", "landfill_gas", "biomass", "waste", "other"
]
Basis = Literal["replacement", "inventory", "combination", "temporary"]
UnitType = Literal[
    "combustion_turbine", "combined_cycle", "steam", "diesel", "nuclear",
    "hydro", "pumped_storage", "wind", "solar", "battery", "flywheel",
]  # fmt: skip
FuelCostKind = Literal[
    "transportation", "fee", "tax", "storage",
    "reservation", "lease", "pipeline_penalty", "ratable_take", "true_up", "risk_premium",
    "handling", "additive",
]  # fmt: skip
OperatingKind = Literal[
    "water", "chemicals", "reagent", "lubricant", "disposal", "handling", "additive",
    "emission_fee", "default", "labor",
]  # fmt: skip
MaintenanceKind = Literal[
    "overhaul", "inspection", "repair", "replacement", "ltsa", "default",
    "weather_damage", "forced_outage", "misoperation", "upgrade", "life_extension", "labor",
    "buildings",
]  # fmt: skip
CreditKind = Literal["rec", "ptc", "byproduct"]
Program = Literal["annual", "ozone_season"]
LimitKind = Literal["environmental", "equipment", "fuel"]
Support = Literal["oem", "ltsa", "none"]
Shape = Literal["sloped", "stepped", "block"]
Fit = Literal["least_squares", "straight_lines"]
StartState = Literal["hot", "intermediate", "cold"]
OfferPart = Literal["incremental", "no_load", "start"]
Every = Literal["hour", "day", "month"]

OFFER_PARTS: tuple[OfferPart, ...] = ("incremental", "no_load", "start")
START_STATES: tuple[StartState, ...] = ("hot", "intermediate", "cold")
BURNING = ("combustion_turbine", "combined_cycle", "steam", "diesel", "nuclear")
STORAGE = ("pumped_storage", "battery", "flywheel")
WASTE_FUELS = ("landfill_gas", "biomass", "waste")

# Manual 15, 2.6.1.3 and 2.6.2; and what the MMU guide, 2.3.1, adds to them.
EXCLUDED_BY_PJM = ("weather_damage", "upgrade", "labor", "buildings")
EXCLUDED_BY_MMU = ("forced_outage", "misoperation", "life_extension")
