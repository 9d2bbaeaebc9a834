"""Units of measure as types."""

from fractions import Fraction
from functools import lru_cache
from operator import add, sub
from typing import NamedTuple

from policylint.words import closest

_BASES = ("$", "MMBtu", "MWh", "lb", "gal", "Mcf", "h", "start", "ESH", "degF", "day")


class Dimension(NamedTuple):
    """The power of each base unit. Values are held in base units everywhere."""

    powers: tuple[int, ...]

    @property
    def has_dollars(self) -> bool:
        """Whether it is dollars, or dollars per something."""
        return self.powers[0] == 1

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(map(add, self.powers, other.powers)))

    def per(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(map(sub, self.powers, other.powers)))

    def __str__(self) -> str:
        return _written(self.powers)


@lru_cache(maxsize=512)
def _written(powers: tuple[int, ...]) -> str:
    def side(sign: int) -> list[str]:
        pairs = zip(_BASES, powers, strict=True)
        return [base for base, power in pairs for _ in range(power * sign)]

    text = "/".join(["·".join(side(1)) or "1", *side(-1)])
    return {"1": "a plain number", "MWh/h": "MW", "$·h/MWh": "$/MW", "day": "days"}.get(text, text)


class Measure(NamedTuple):
    """A unit as written, and how many base units it is."""

    text: str
    dimension: Dimension
    factor: Fraction


def _base(name: str) -> Dimension:
    return Dimension(tuple(int(base == name) for base in _BASES))


NUMBER = _base("")
MONEY, HEAT, ENERGY, MASS, LIQUID, GAS, HOURS, STARTS, ESH, TEMPERATURE, CALENDAR = map(
    _base, _BASES
)
POWER = ENERGY.per(HOURS)
HEAT_FLOW = HEAT.per(HOURS)
HEAT_RATE = HEAT.per(ENERGY)
PER_MMBTU = MONEY.per(HEAT)
PER_MWH = MONEY.per(ENERGY)
PER_HOUR = MONEY.per(HOURS)
PER_START = MONEY.per(STARTS)
PER_ESH = MONEY.per(ESH)
PER_MASS = MONEY.per(MASS)
FUEL_MEASURES = (MASS, LIQUID, GAS)
HEAT_CONTENTS = tuple(HEAT.per(measure) for measure in FUEL_MEASURES)
YEAR = Fraction(365)

_TABLE: tuple[tuple[str, Dimension, str], ...] = (
    ("$ dollar USD", MONEY, "1"),
    ("cent ¢", MONEY, "0.01"),
    ("MMBtu Dth dekatherm", HEAT, "1"),
    ("therm", HEAT, "0.1"),
    ("Btu", HEAT, "0.000001"),
    ("MWh", ENERGY, "1"),
    ("kWh", ENERGY, "0.001"),
    ("GWh", ENERGY, "1000"),
    ("MW", POWER, "1"),
    ("kW", POWER, "0.001"),
    ("h hr hour", HOURS, "1"),
    ("minute", HOURS, "1/60"),
    ("degF °F", TEMPERATURE, "1"),
    ("day", CALENDAR, "1"),
    ("week", CALENDAR, "7"),
    ("month", CALENDAR, "365/12"),
    ("quarter", CALENDAR, "365/4"),
    ("year yr", CALENDAR, "365"),
    ("start", STARTS, "1"),
    ("ESH", ESH, "1"),
    ("lb pound", MASS, "1"),
    ("ton", MASS, "2000"),
    ("gal gallon", LIQUID, "1"),
    ("bbl barrel", LIQUID, "42"),
    ("Mcf", GAS, "1"),
    ("Ccf", GAS, "0.1"),
    ("cf", GAS, "0.001"),
    ("%", NUMBER, "0.01"),
)
_UNITS = {
    name.lower(): Measure(name, dimension, Fraction(factor))
    for names, dimension, factor in _TABLE
    for name in names.split()
}
_AMBIGUOUS = {
    "mbtu": ("a thousand Btu to some and a million to others", "Write `MMBtu` for a million."),
    "tonne": ("not the 2,000 lb ton that PJM uses", "Convert the figure to `ton` or `lb`."),
}


class UnitError(ValueError):
    """Some text is not a unit, or could be either of two."""

    def __init__(self, message: str, help: str, is_ambiguous: bool = False) -> None:
        super().__init__(message)
        self.help = help
        self.is_ambiguous = is_ambiguous


def is_unit(word: str) -> bool:
    return word.lower().removesuffix("s") in _UNITS


def measure(text: str) -> Measure:
    """Read a unit such as `$/MMBtu`. No text is a plain number."""
    if found := _measure(text):
        return found
    word = next(word for word in text.split("/") if not is_unit(word))
    if ambiguity := _AMBIGUOUS.get(word.lower().removesuffix("s")):
        message = f"`{word}` is ambiguous: it is {ambiguity[0]}."
        raise UnitError(message, ambiguity[1], is_ambiguous=True)
    match = closest(word, (unit.text for unit in _UNITS.values()))
    help = (
        "To multiply or divide, write ` * ` or ` / `. For a measure that the language lacks, such "
        "as feet or miles, write a plain number, and `measured_in: number`."
    )
    help = f"Did you mean `{match}`?" if match else help
    raise UnitError(f"`{word}` is not a unit.", help)


@lru_cache(maxsize=512)
def _measure(text: str) -> Measure | None:
    dimension, factor = NUMBER, Fraction(1)
    for position, word in enumerate(text.split("/") if text else ()):
        unit = _UNITS.get(word.lower().removesuffix("s"))
        if unit is None:
            return None
        if position == 0:
            dimension, factor = unit.dimension, unit.factor
        else:
            dimension, factor = dimension.per(unit.dimension), factor / unit.factor
    return Measure(text, dimension, factor)


def is_per_calendar_time(dimension: Dimension) -> bool:
    """Such as $/month or $/MW/day."""
    return dimension.has_dollars and dimension.powers[-1] < 0


def missing_factor(have: Dimension, want: Dimension) -> str:
    """Advice that names what would turn one unit into the other."""
    if have == NUMBER and want == PER_MMBTU:
        return (
            "Write the unit, as in `3 $/MMBtu`. In a fuel's cost line, a share is `1% * commodity`."
        )
    if have == MONEY.per(POWER) and want == PER_MWH:
        return "Did you mean $/MWh?"
    if have == NUMBER or want == NUMBER:
        return f"Write the unit after the number, as in `3 {want if have == NUMBER else have}`."
    factors = [(HEAT_RATE, "a heat rate"), (POWER, "an output")]
    factors += [(content, "a heat content") for content in HEAT_CONTENTS]
    for factor, name in factors:
        if want in (have.times(factor), have.per(factor)):
            return f"It takes {name} ({factor}) to turn {have} into {want}."
    if {have, want} == {HOURS, CALENDAR}:
        return "Hours are operating time. Days, weeks, months and years are calendar time."
    return f"{have} does not convert into {want}."


def spellings() -> dict[Dimension, list[str]]:
    found: dict[Dimension, list[str]] = {}
    for unit in _UNITS.values():
        found.setdefault(unit.dimension, []).append(unit.text)
    return found
