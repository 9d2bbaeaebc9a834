"""Warnings of data that can be read, but is probably not what the user thinks it is."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby, pairwise
from statistics import median_low
from typing import NamedTuple

from policylint.data.observations import Observation, Observations, Wanted
from policylint.quantities import units
from policylint.quantities.numbers import plain
from policylint.quantities.posting import MONTHS_IN, day_of
from policylint.quantities.units import Measure
from policylint.words import counted

_USUAL = {
    units.PER_MMBTU: Fraction(4),
    units.MONEY.per(units.LIQUID): Fraction(2),
    units.MONEY.per(units.GAS): Fraction(4),
    units.PER_MWH: Fraction(40),
}
_COAL = Fraction(80, 2000)
_STALE_DAYS = {
    "hour": 2,
    "day": 7,
    "gas_day": 7,
    "week": 21,
    "month": 62,
    "quarter": 184,
    "year": 731,
}
_FLAT_ROWS = 10
_BAND = 30
_PLACEHOLDERS = frozenset((-9_999, -99_999, 99_999, -999_999, 999_999))


def doubts(
    found: Observations,
    wanted: Wanted,
    unit: Measure,
    period: tuple[date, date],
    examples: Sequence[Fraction] = (),
) -> Iterator[str]:
    """`unit` is the one in which the column was read. `examples` are values that are known good."""
    name = wanted.name
    yield from (warning for account in found.accounts for warning in account.warnings)
    if not found.by_period:
        if not wanted.may_be_empty:
            yield f"The data for {name} has no values, so it is always missing."
        return
    dated = sorted({day_of(key) for key in found.by_period})
    if not wanted.is_occasional:
        yield from _frequency(dated, wanted, len(found.by_period))
    if not wanted.may_be_empty:
        yield from _gaps(dated, wanted, *period)
    if wanted.measure.dimension.has_dollars:
        yield from _price_doubts(found, wanted, unit, period, examples)


def _price_doubts(
    found: Observations,
    wanted: Wanted,
    unit: Measure,
    period: tuple[date, date],
    examples: Sequence[Fraction],
) -> Iterator[str]:
    rows = [(day_of(key), row) for key in sorted(found.by_period) for row in found.by_period[key]]

    def since(first: date) -> list[Observation]:
        """A package of several days counts once."""
        return list({id(row): row for day, row in rows if first <= day <= period[1]}.values())

    yield from scale_doubts(
        wanted.name,
        wanted.measure,
        [row for _, row in rows],
        # The first days are priced on what came before them.
        since(period[0] - timedelta(days=_STALE_DAYS[wanted.covers])),
        usual_price(unit, examples, wanted.kind in ("index", "quotes", "trades")),
        may_swing=wanted.covers == "hour",
    )
    if wanted.kind == "index" and wanted.covers != "hour":
        yield from _flat(since(period[0]), wanted.name)


def _frequency(dated: list[date], wanted: Wanted, periods: int) -> Iterator[str]:
    steps = [(later - earlier).days for earlier, later in pairwise(dated)]
    step = median_low(steps) if len(steps) > 1 else 0
    seems = "monthly" if step >= 28 else "weekly" if step >= 7 else ""
    if wanted.covers == "hour" and periods == len(dated) > 2:
        seems = seems or "daily"
    if seems and wanted.covers not in MONTHS_IN and (seems, wanted.covers) != ("weekly", "week"):
        each = wanted.covers.replace("_", " ")
        yield f"The data for {wanted.name} looks {seems}, but it should cover each {each}."


def _gaps(dated: list[date], wanted: Wanted, first: date, last: date) -> Iterator[str]:
    name, most = wanted.name, _STALE_DAYS[wanted.covers]
    if wanted.is_occasional:
        if not any(first.replace(day=1) <= day <= last for day in dated):
            yield f"The data for {name} ({dated[0]} to {dated[-1]}) has nothing for these days."
        return
    if (dated[0] - first).days > most or dated[0] > last:
        yield f"The data for {name} begins only on {dated[0]}."
    gaps = [(a, b) for a, b in pairwise(dated) if (min(b, last) - a).days > most and b > first]
    if gaps:
        start, end = max(gaps, key=lambda gap: gap[1] - gap[0])
        yield (
            f"{name} goes stale in {counted(len(gaps), 'gap')} of over {most} days. "
            f"The longest is between {start} and {end}."
        )
    if (last - dated[-1]).days > most:
        yield f"The data for {name} ends on {dated[-1]}, so later prices are stale or missing."


class Priced(NamedTuple):
    """A price in base units, and the row that it is from."""

    value: Fraction
    origin: str


def usual_price(
    measure: Measure, examples: Sequence[Fraction], is_fuel: bool, is_stock: bool = False
) -> Fraction | None:
    """The size that a price should have. `examples` are values that are known good."""
    usual = median_low(examples) if examples else None
    if usual or not is_fuel:
        return usual
    # An index per ton is as likely to be of allowances, whose prices range far more widely.
    return (
        _COAL if is_stock and measure.dimension == units.PER_MASS else _USUAL.get(measure.dimension)
    )


def scale_doubts(
    name: str,
    measure: Measure,
    prices: Sequence[Priced | Observation],
    used: Sequence[Priced | Observation],
    usual: Fraction | None,
    may_swing: bool = False,
) -> Iterator[str]:
    """Of the size of all `prices`, and of each one that is `used` against the rest."""

    def shown(value: Fraction | bool) -> str:
        return f"{plain(value / measure.factor, 6, ',')} {measure.text}"

    # Floats are much quicker to compare, and these are only orders of magnitude.
    sample = [(float(row.value), row.value) for row in prices[:: len(prices) // 1000 + 1]]
    sample.sort(key=lambda pair: abs(pair[0]))
    if not sample or not (middle := abs(Fraction(sample[(len(sample) - 1) // 2][1]))):
        return
    if usual and not Fraction(1, _BAND) < middle / abs(usual) < _BAND:
        yield (
            f"{name} is typically {shown(middle)} in the data, against {shown(usual)} "
            "expected. If it is 100 or 1,000 times off, as cents would be, set `unit`."
        )
        return
    low, high = float(middle / 50), float(middle * 50)
    floats = [(float(row.value), row) for row in used]
    odd = [
        row
        for value, row in floats
        if value in _PLACEHOLDERS or (not may_swing and value and not low < abs(value) < high)
    ]
    if odd:
        yield (
            f"{name} has {counted(len(odd), 'value')} about 100 times off its usual "
            f"{shown(middle)}, or more. The first is {shown(odd[0].value)} ({odd[0].origin})."
        )
    # Power can cost nothing, and so can a basis, which is at times negative too.
    may_be_free = measure.dimension == units.PER_MWH or any(value < 0 for value, _ in sample)
    if usual and not may_be_free and (zeros := [row for value, row in floats if not value]):
        yield (
            f"{name} is zero in {counted(len(zeros), 'row')}, against its usual {shown(middle)}. "
            f"The first is {zeros[0].origin}. If that means no price, clear the cell."
        )


def _flat(rows: list[Observation], name: str) -> Iterator[str]:
    runs = [list(run) for _, run in groupby(rows, lambda row: row.value)]
    longest = max(runs, key=len, default=[])
    if len(longest) >= _FLAT_ROWS and len(runs) > _FLAT_ROWS and len(runs) * 2 > len(rows):
        yield f"{name} may be stale: {len(longest)} rows are equal, from {longest[0].origin}."
