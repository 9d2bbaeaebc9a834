"""The sizes that real plants have. docs/sizes.md shows them.

`most` lies well beyond what the source shows, so that a warning is rare. Where a source gives
only a few figures, the limit is this project's judgment.
"""

from fractions import Fraction
from math import log
from typing import NamedTuple

from policylint.plugin import Context, Fuel, formulas, units, words

PASS_THROUGH = Fraction("1.15")  # one for one, plus a usual retention and tax
COUNTED_TWICE = Fraction("1.9")
LINE_SHARE = Fraction("0.1")
BASIS = Fraction("0.4")  # of the price beside it
ROUNDING = Fraction("0.05")  # $/MMBtu
STALE_DAYS = 122

EIA = "EIA, heating value ranges of its energy source codes"
EPA = "EPA, Emission Factors for Greenhouse Gas Inventories; EIA"
RTS = "RTS-GMLC (DOE/NREL/Alliance)"
EXHIBITS = "Manual 15, exhibits"
OURS = "This project's judgment"


class Range(NamedTuple):
    """In `unit`: a `typical` figure, the `least` and `most` that draw no warning, and the limits of
    what is possible. `of` has the fuels or types of unit that it is for, or nothing for the rest.
    """

    quantity: str
    of: str
    unit: str
    typical: float
    least: float | None
    most: float | None
    source: str = OURS
    possible: tuple[float, float] | None = None

    def read(self, value: Fraction) -> Fraction:
        return value / units.measure(self.unit).factor

    def is_usual(self, value: Fraction) -> bool:
        return _within(self.read(value), self.least, self.most)

    def is_possible(self, value: Fraction) -> bool:
        return _within(self.read(value), *(self.possible or (None, None)))

    def shown(self, value: Fraction | float) -> str:
        number = self.read(value) if isinstance(value, Fraction) else Fraction(str(value))
        text = f"{float(words.rounded(number, 4 if abs(number) < 2 else 2)):,.12g}"
        return text + self.unit if self.unit in ("", "%") else f"{text} {self.unit}"

    def slip(self, value: Fraction) -> str:
        """The mistake that would best explain a figure, if one brings it into range."""
        ratio = float(self.read(value)) / self.typical
        if ratio <= 0:
            return ""
        factor = min(_SLIPS, key=lambda factor: abs(abs(log(ratio)) - log(factor)))
        meant = value / factor if ratio > 1 else value * factor
        if not self.is_usual(meant) or max(ratio, 1 / ratio) < 4:
            return ""
        why = "cents typed as dollars" if factor == 100 and "$" in self.unit else _SLIPS[factor]
        return f"It looks {factor:,} times too {'large' if ratio > 1 else 'small'}, as from {why}."


def _within(value: Fraction, least: float | None, most: float | None) -> bool:
    return (least is None or value >= Fraction(str(least))) and (
        most is None or value <= Fraction(str(most))
    )


_SLIPS = {
    10: "a slipped decimal point",
    100: "a slipped decimal point",
    1_000: "a wrong unit, such as kWh for MWh",
    2_000: "tons and pounds swapped",
    1_000_000: "Btu and MMBtu swapped",
}
_CT = "combustion_turbine"
_ANY = 1e30
RANGES = (
    Range("heat rate", "combined_cycle", "MMBtu/MWh", 7.3, 5.5, 12, RTS, (3.412, _ANY)),
    Range(
        "heat rate", "steam nuclear large_turbine", "MMBtu/MWh", 10.5, 5.5, 18, RTS, (3.412, _ANY)
    ),
    Range("heat rate", "", "MMBtu/MWh", 11.5, 5.5, 26, RTS, (3.412, _ANY)),
    Range("incremental heat rate", "", "MMBtu/MWh", 9, None, 26, RTS),
    Range("no-load share of full-load heat", "", "%", 25, None, 65, RTS),
    Range("performance factor", "", "", 1, 0.8, 1.25, OURS, (0.4, 2.5)),
    Range("heat correction", "", "", 1, 0.8, 1.25),
    Range("heat content", "natural_gas", "Btu/cf", 1030, 800, 1300, EIA, (400, 3500)),
    Range("heat content", "landfill_gas", "Btu/cf", 500, 250, 1100, EIA, (100, 1300)),
    Range("heat content", "", "Btu/cf", 1000, 70, 3500, EIA, (30, 5000)),
    Range("heat content", "oil", "Btu/gal", 138_000, 115_000, 170_000, EIA, (80_000, 200_000)),
    Range("heat content", "", "Btu/gal", 120_000, 50_000, 170_000, EIA, (10_000, 200_000)),
    Range("heat content", "coal", "Btu/lb", 12_000, 3_000, 15_500, EIA, (1_500, 18_000)),
    Range("heat content", "", "Btu/lb", 8_000, 2_000, 25_000, EIA, (500, 62_000)),
    Range("CO2 rate", "natural_gas", "lb/MMBtu", 117, None, 130, EPA, (0, 150)),
    Range("CO2 rate", "oil", "lb/MMBtu", 161, None, 185, EPA, (0, 240)),
    Range("CO2 rate", "coal", "lb/MMBtu", 206, None, 240, EPA, (0, 300)),
    Range("CO2 rate", "", "lb/MMBtu", 200, None, 300, EPA, (0, 650)),
    Range("NOx rate", "diesel", "lb/MMBtu", 1, None, 6, OURS, (0, 60)),
    Range("NOx rate", "natural_gas", "lb/MMBtu", 0.08, None, 0.7, RTS, (0, 25)),
    Range("NOx rate", "", "lb/MMBtu", 0.3, None, 1.5, RTS, (0, 25)),
    Range("SO2 rate", "natural_gas", "lb/MMBtu", 0.0006, None, 0.05, RTS, (0, 25)),
    Range("SO2 rate", "", "lb/MMBtu", 1.2, None, 10, EXHIBITS, (0, 40)),
    Range("emission rate", "", "lb/MMBtu", 117, None, 300, EPA, (0, 650)),
    Range("CO2 price", "", "$/ton", 20, None, 150),
    Range("NOx price", "", "$/ton", 1_400, None, 75_000),
    Range("SO2 price", "", "$/ton", 200, None, 3_000),
    Range("fixed price", "natural_gas", "$/MMBtu", 4, None, 25),
    Range("fixed price", "oil", "$/MMBtu", 18, None, 60),
    Range("fixed price", "nuclear", "$/MMBtu", 0.7, None, 2.5, RTS),
    Range("fixed price", "coal landfill_gas biomass waste", "$/MMBtu", 2.5, None, 10),
    Range("fuel cost", "natural_gas other", "$/MMBtu", 4, None, 1_000),
    Range("fuel cost", "oil", "$/MMBtu", 18, None, 150),
    Range("fuel cost", "", "$/MMBtu", 2.5, None, 20),
    Range("delivery charge", "oil", "$/MMBtu", 0.7, None, 5),
    Range("delivery charge", "natural_gas", "$/MMBtu", 0.15, None, 2.5),
    Range("delivery charge", "", "$/MMBtu", 0.7, None, 3.5),
    Range("fee or tax", "oil", "$/MMBtu", 0.3, None, 5),
    Range("fee or tax", "", "$/MMBtu", 0.05, None, 1),
    Range("start heat for each MW", "large_turbine", "MMBtu/MW", 1.5, None, 10),
    Range("start heat for each MW", f"{_CT} diesel combined_cycle", "MMBtu/MW", 5, None, 30, RTS),
    Range("start heat for each MW", "large_steam", "MMBtu/MW", 15, None, 60, RTS),
    Range("start heat for each MW", "nuclear", "MMBtu/MW", 25, None, 250, RTS),
    Range("start heat for each MW", "", "MMBtu/MW", 20, None, 100, RTS),
    Range("station service for each MW", "steam nuclear", "MWh/MW", 0.1, None, 1.5),
    Range("station service for each MW", "", "MWh/MW", 0.03, None, 0.25),
    Range("station service rate", "", "$/MWh", 30, None, 120),
    Range("operating cost", "steam diesel battery", "$/MWh", 1.5, None, 14),
    Range("operating cost", "", "$/MWh", 0.5, None, 7),
    Range(
        "maintenance adder",
        "combined_cycle nuclear hydro pumped_storage solar",
        "$/MWh",
        2,
        None,
        11,
    ),
    Range("maintenance adder", "steam wind", "$/MWh", 3, None, 20),
    Range("maintenance adder", "large_turbine", "$/MWh", 4, None, 25),
    Range("maintenance adder", "battery flywheel", "$/MWh", 8, None, 80),
    Range("maintenance adder", "", "$/MWh", 6, None, 50),
    Range("start adder for each MW", "", "$/MW", 50, None, 450),
    Range("opportunity cost", "", "$/MWh", 20, None, 1_000),
    Range("efficiency", "", "%", 82, 55, None),
    Range("starting factor", "", "", 10, None, 60, EXHIBITS),
    Range("peaking factor", "", "", 3, None, 15, EXHIBITS),
    Range("yearly change in the escalation index", "", "", 1.03, None, 1.3),
)
# A price in $/MMBtu that its market sees in ordinary times.
_LOW_PRICES = {"natural_gas": Fraction("1.5"), "oil": Fraction(12), "coal": Fraction("1.5")}


def range_of(quantity: str, *of: str, dimension: units.Dimension | None = None) -> Range | None:
    """The first row that is for any of these fuels or types of unit."""
    for row in RANGES:
        fits = dimension is None or units.measure(row.unit).dimension == dimension
        if row.quantity == quantity and fits and (not row.of or set(row.of.split()) & set(of)):
            return row
    return None


def usual_price(fuel: Fuel | None, read: formulas.Read, context: Context) -> Fraction | None:
    """A low price that a screen should let through, in the unit of a read."""
    if not fuel or not (low := _LOW_PRICES.get(fuel.type)):
        return None
    if read.type == units.PER_MMBTU:
        return low
    content = fuel.heat_content
    if content and content.dimension and read.type == units.PER_MMBTU.times(content.dimension):
        return next((low * size for size in context.sizes(content)), None)
    return None


def page() -> str:
    """docs/sizes.md."""
    lines = [
        "# Sizes",
        "",
        "`check` warns of a figure beyond these limits, and names the slip that would explain it.",
        "A figure that is impossible is an error. A low adder gets no warning.",
        "",
        "Each limit lies well beyond the figures in its source, by this project's judgment. Adders",
        "are compared in $/MWh at full load. A large turbine has 80 MW or more, and a large steam",
        "unit 300 MW. The first row that fits applies.",
        "",
        "| Quantity | For | Typical | Warning below | Warning above | Possible | Source |",
        "|---|---|--:|--:|--:|--:|---|",
    ]
    for row in RANGES:
        edges = [row.shown(edge) if edge else "" for edge in (row.typical, row.least, row.most)]
        low, high = row.possible or (0, _ANY)
        ends = [
            f"from {row.shown(low)}" if low else "",
            f"to {row.shown(high)}" if high < _ANY else "",
        ]
        kinds = ", ".join(map(words.spoken, row.of.split())) or "any"
        cells = [row.quantity, kinds, *edges, " ".join(ends).strip(), row.source]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)
