"""What is left of each limit in each of its compliance periods, after what is already used."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.data.feeds import Layout
from policylint.data.ledgers import dated_amounts
from policylint.errors import PolicylintError
from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.generators import Unit
from policylint.quantities import units
from policylint.quantities.clock import DAY, add_months, days
from policylint.quantities.numbers import plain
from policylint.studies.opportunity.study import Limit, Study, Used
from policylint.words import spoken, suggestion

_DIMENSIONS = {
    "run_hours": units.HOURS,
    "starts": units.STARTS,
    "emissions": units.MASS,
    "fuel": units.HEAT,
    "duct_hours": units.HOURS,
    "duct_fuel": units.HEAT,
}
_COUNTED = {"run_hours": "run hours", "starts": "starts", "duct_hours": "duct firing hours"}


class Resource(NamedTuple):
    """What a limit counts. `name` is an emission's or a fuel's, in lower case, or empty."""

    kind: str
    name: str = ""

    @property
    def is_duct(self) -> bool:
        return self.kind in ("duct_hours", "duct_fuel")

    @property
    def key(self) -> str:
        return f"{self.kind}.{self.name}".rstrip(".")


class Budget(NamedTuple):
    """Amounts are in base units, of which `unit` is `factor`."""

    resource: Resource
    first: date
    last: date
    limit: Fraction
    used: Fraction
    unit: str
    factor: Fraction

    @property
    def left(self) -> Fraction:
        return self.limit - self.used

    def show(self, amount: Fraction) -> str:
        return f"{plain(amount / self.factor, 2, ',')} {self.unit}"

    def __str__(self) -> str:
        kind, name = self.resource
        of = "" if kind in _COUNTED else f" of {name or spoken(kind)}"
        return f"{self.show(self.limit)}{of}, {self.first} to {self.last}"


def _stated(section: Limit | Used) -> Iterator[tuple[Resource, Figure | Layout]]:
    for kind in _DIMENSIONS:
        value = getattr(section, kind)
        for name, amount in (value if isinstance(value, dict) else {"": value}).items():
            if amount is not None:
                yield Resource(kind, name.lower()), amount


def _factor(resource: Resource, measure: units.Measure, unit: Unit, place: str) -> Fraction:
    """How many base units one of `measure` is."""
    wanted = _DIMENSIONS[resource.kind]
    if measure.dimension == wanted or (resource.kind in _COUNTED and not measure.text):
        return measure.factor
    for fuel in unit.all_fuels if resource.kind == "fuel" else ():
        content = fuel.heat_content if fuel.name.lower() == resource.name else None
        if isinstance(content, Figure) and content.dimension.times(measure.dimension) == wanted:
            return measure.factor * content.value
    sample = {units.MASS: "20 ton", units.HEAT: "500000 MMBtu"}.get(wanted, "700")
    raise PolicylintError(
        f'`{place}.{resource.key}` has the wrong unit. Write it as in "{sample}".'
    )


def _check_name(resource: Resource, unit: Unit) -> None:
    emissions = [emission for variant in unit.variants for emission in variant.emissions]
    named: dict[str, Sequence[Block]] = {"emissions": emissions, "fuel": unit.all_fuels}
    blocks = named.get("fuel" if resource.kind == "duct_fuel" else resource.kind)
    names = [block.name.lower() for block in blocks or ()]
    if blocks is not None and not (resource.name in names or (names and not resource.name)):
        advice = suggestion(resource.name, names)
        raise PolicylintError(
            f"`limit.{resource.key}` names nothing that {unit.name} has. {advice}".strip()
        )


def _periods(limit: Limit, study: Study) -> list[tuple[date, date]]:
    every = days(study.first, study.last)
    if months := limit.rolling_months:
        ends = [day for day in every if (day + DAY).day == 1 or day == study.last]
        return [(add_months(end.replace(day=1), 1 - months), end) for end in ends]
    if length := limit.rolling_days:
        return [(end - DAY * (length - 1), end) for end in every]
    if limit.since and limit.since > study.first:
        raise PolicylintError("`limit.since` is after `from`. Start the study with the period.")
    return [(limit.since or study.first, study.last)]


def budgets(study: Study, unit: Unit) -> tuple[list[Budget], list[str]]:
    """In the order in which their periods end, with the warnings of the usage tables."""
    if study.used and study.used.through != study.first - DAY:
        raise PolicylintError(
            f"`used.through` is {study.used.through}, but usage must be up to date: through "
            f"{study.first - DAY}, the day before the study begins (Manual 15, 12.7.5)."
        )
    usage = dict(_stated(study.used)) if study.used else {}
    spare, found, warnings = set(usage), [], list[str]()
    for limit in study.limit:
        periods = _periods(limit, study)
        for resource, figure in _stated(limit):
            assert isinstance(figure, Figure)
            _check_name(resource, unit)
            spare.discard(resource)
            factor = _factor(resource, figure.measure, unit, "limit")
            name = _COUNTED.get(resource.kind, figure.measure.text)
            amount = figure.value / figure.measure.factor * factor
            starts = [first for first, _ in periods]
            used = _used(resource, usage.get(resource), starts, study, unit, warnings)
            found += [
                Budget(resource, first, last, amount, spent, name, factor)
                for (first, last), spent in zip(periods, used, strict=True)
            ]
    for resource, stated in usage.items():
        firsts = {budget.first for budget in found if budget.resource == resource}
        if isinstance(stated, Figure) and stated.value and len(firsts) > 1:
            raise PolicylintError(
                f"`used.{resource.key}` serves periods that begin on different days, so give it "
                'by date, as in { file = "usage.csv" }.'
            )
    if spare:
        raise PolicylintError(f"`used.{min(spare).key}` is given, but no limit counts it.")
    if over := next((budget for budget in found if budget.left < 0), None):
        raise PolicylintError(
            f"The study is infeasible: {over.show(over.used)} used is already over the limit of "
            f"{over}."
        )
    return sorted(found, key=lambda budget: budget.last), warnings


def _used(
    resource: Resource,
    usage: Figure | Layout | None,
    firsts: Sequence[date],
    study: Study,
    unit: Unit,
    warnings: list[str],
) -> list[Fraction]:
    """What was used before the study, in each period that begins on one of `firsts`."""
    place = f"`used.{resource.key}`"
    if usage is None:
        if firsts[0] < study.first:
            raise PolicylintError(
                f"The period begins on {firsts[0]}, so the study needs {place} and `used.through`. "
                "No adder is computed without up-to-date usage (Manual 15, 12.7.5)."
            )
        return [Fraction(0)] * len(firsts)
    if isinstance(usage, Figure):
        if usage.value < 0:
            raise PolicylintError(f"{place} is negative.")
        factor = _factor(resource, usage.measure, unit, "used")
        return [usage.value / usage.measure.factor * factor] * len(firsts)
    if not usage.unit and resource.kind not in _COUNTED:
        raise PolicylintError(f"{place} needs a `unit`.")
    factor = _factor(resource, units.measure(usage.unit or ""), unit, "used")
    rows, doubts = dated_amounts(usage, resource.name or resource.kind)
    warnings += doubts
    return [total * factor for total in _totals(resource, usage, rows, firsts, study)]


def _totals(
    resource: Resource,
    usage: Layout,
    rows: Sequence[tuple[date, Fraction]],
    firsts: Sequence[date],
    study: Study,
) -> list[Fraction]:
    """A table's amounts from each of `firsts` up to the study, in the table's own unit."""
    dated = {day for day, _ in rows}
    # Monthly totals serve only periods, and a study, that begin with a month.
    months = {day.replace(day=1) for day in dated}
    monthly = len(months) == len(dated) and all(day.day == 1 for day in (*firsts, study.first))
    covered = months if monthly else dated
    for day in days(firsts[0], study.first - DAY):
        if (day.replace(day=1) if monthly else day) not in covered:
            when = f"{day:%Y-%m}" if monthly else day
            raise PolicylintError(
                f"{usage.file[0]} has no {resource.key} for {when}. Give a zero if there was none: "
                "no adder is computed without up-to-date usage (Manual 15, 12.7.5)."
            )
    return [
        sum((a for day, a in rows if first <= day < study.first), Fraction(0)) for first in firsts
    ]
