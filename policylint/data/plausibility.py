"""Warnings of data that can be read, but is probably not what the user thinks it is."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import groupby, pairwise
from statistics import median_low

from policylint.data.observations import Observation, Observations, Wanted
from policylint.quantities import units
from policylint.quantities.numbers import plain
from policylint.quantities.posting import MONTHS_IN, day_of
from policylint.quantities.units import Measure
from policylint.words import counted

_PHRASES = (
    (r"\b(million|mm) ?btu\b", "MMBtu"),
    (r"\bthousand cubic feet\b", "Mcf"),
    (r"\bcubic f(oo|ee)t\b", "cf"),
    (r"\bmegawatt ?-?hours?\b", "MWh"),
    (r"\bshort tons?\b", "ton"),
    (r"\s*(\bper\b|/)\s*", "/"),
)
_USUAL = {
    units.PER_MMBTU: Fraction(4),
    units.MONEY.per(units.LIQUID): Fraction(2),
    units.MONEY.per(units.GAS): Fraction(4),
    units.PER_MWH: Fraction(40),
}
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


def unit_in(heading: str) -> Measure | None:
    """The unit that a heading names, as in `Spot Price (Dollars per Million Btu)`."""
    text = heading.lower().replace("_", " ")
    for phrase, word in _PHRASES:
        text = re.sub(phrase, word, text)
    for top, bottom in re.findall(r"([$¢]|[A-Za-z]+)/([A-Za-z]+)", text):
        if units.is_unit(top) and units.is_unit(bottom):
            return units.measure(f"{top}/{bottom}")
    return None


def doubts(
    found: Observations,
    wanted: Wanted,
    unit: Measure,
    period: tuple[date, date],
    examples: Sequence[Fraction] = (),
) -> Iterator[str]:
    """`unit` is the one in which the column was read. `examples` are values that are known good."""
    name = wanted.name
    for table, heading in found.headings:
        said = unit_in(heading)
        if said and (said.dimension, said.factor) != (unit.dimension, unit.factor):
            yield (
                f"{table}: the heading `{heading}` names another unit than {unit.text}, in which "
                f"{name} is read. Check the column, or set `unit`."
            )
    if not found.by_period:
        if not wanted.may_be_empty:
            yield f"The data for {name} has no values, so it is always missing."
        return
    dated = sorted({day_of(key) for key in found.by_period})
    if not wanted.is_occasional:
        yield from _frequency(dated, wanted, len(found.by_period))
    if not wanted.may_be_empty:
        yield from _gaps(dated, wanted, *period)
    if wanted.measure.dimension.powers[0] == 1:
        rows = [(day_of(key), o) for key in sorted(found.by_period) for o in found.by_period[key]]
        usual = median_low(examples) if examples else None
        usual = usual or (
            _USUAL.get(unit.dimension) if wanted.kind in ("index", "quotes", "trades") else None
        )
        within = list(dict.fromkeys(o for day, o in rows if period[0] <= day <= period[1]))
        yield from _scale([o for _, o in rows], within, wanted, usual)
        if wanted.kind == "index" and wanted.covers != "hour":
            yield from _flat(within, name)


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


def _scale(
    rows: list[Observation], within: list[Observation], wanted: Wanted, usual: Fraction | None
) -> Iterator[str]:
    def shown(value: Fraction | bool) -> str:
        return f"{plain(value / wanted.measure.factor, 6, ',')} {wanted.measure.text}"

    middle = median_low(abs(Fraction(row.value)) for row in rows[:: len(rows) // 1000 + 1])
    if middle and usual and not Fraction(1, 30) < middle / abs(usual) < 30:
        yield (
            f"{wanted.name} is typically {shown(middle)} in the data, against {shown(usual)} "
            "expected. If it is 100 or 1,000 times off, as cents would be, set `unit`."
        )
    elif middle and wanted.covers != "hour":  # Hourly power prices do swing this far.
        odd = [
            row for row in within if row.value and not 0.02 < abs(Fraction(row.value)) / middle < 50
        ]
        if odd:
            yield (
                f"{wanted.name} has {counted(len(odd), 'value')} about 100 times off its usual "
                f"{shown(middle)}, or more. The first is {shown(odd[0].value)} ({odd[0].origin})."
            )


def _flat(rows: list[Observation], name: str) -> Iterator[str]:
    runs = [list(run) for _, run in groupby(rows, lambda row: row.value)]
    longest = max(runs, key=len, default=[])
    if len(longest) >= _FLAT_ROWS and len(runs) > _FLAT_ROWS and len(runs) * 2 > len(rows):
        yield f"{name} may be stale: {len(longest)} rows are equal, from {longest[0].origin}."
