"""A maintenance adder derived from yearly costs (Manual 15, 2.6 to 2.6.6)."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated, NamedTuple

from policylint import limits
from policylint.binding import readers
from policylint.binding.schema import Blocks, Labelled, One
from policylint.binding.scope import Scope
from policylint.model import vocabulary
from policylint.model.base import Block, positive, value_of
from policylint.model.expressions import Constant, Figure, Formula
from policylint.quantities import units
from policylint.quantities.numbers import shown
from policylint.quantities.units import Dimension
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Node, Value
from policylint.words import spoken

_MEASURES = (units.HOURS, units.STARTS, units.ENERGY, units.HEAT)
_year = readers.whole(limits.FIRST_YEAR, limits.LAST_YEAR)
_factor = readers.figure(units.NUMBER, sign=">=")


def _per(value: Value, scope: Scope) -> Dimension:
    dimension = units.measure(readers.name(value, scope).text, value.span).dimension
    if dimension not in (*_MEASURES, units.ESH):
        help = "Use `start`, `h`, `MWh`, `MMBtu` or `ESH`."
        raise invalid(value.span, f"A maintenance adder cannot be per {dimension}.", help)
    return dimension


class CyclicFactors(Block):
    labelled = ""

    starting: Annotated[Figure | None, One(_factor)] = None
    peaking: Annotated[Figure | None, One(_factor)] = None
    peak_pickup: Annotated[Figure | None, One(readers.figure(units.POWER, sign=">"))] = None
    support: Annotated[
        vocabulary.Support, One(readers.one_of(vocabulary.Support, "a kind of support"))
    ] = "none"


class Year(Block):
    costs: Annotated[
        dict[str, tuple[Figure, ...]] | None,
        Labelled(
            "cost",
            readers.one_of(vocabulary.MaintenanceKind, "a kind of maintenance"),
            readers.figure(units.MONEY),
            many=True,
            sample="overhaul",
        ),
    ] = None
    operation: Annotated[tuple[Figure, ...], One(readers.figure(*_MEASURES, sign=">="), many=True)]
    peak_hours: Annotated[Figure | None, One(readers.figure(units.HOURS, sign=">="))] = None

    @classmethod
    def read_label(cls, node: Node, scope: Scope) -> object:
        if not node.label:
            raise invalid(node.span, "`year` needs its number.", "Write `year 2025 {`.")
        return _year(node.label, scope)

    def operated(self, measure: Dimension, factors: CyclicFactors | None) -> Fraction | None:
        amounts = {figure.dimension: figure.value for figure in self.operation}
        if measure != units.ESH:
            return amounts.get(measure)
        starting = value_of(factors.starting if factors else None)
        if units.HOURS not in amounts or (starting and units.STARTS not in amounts):
            return None
        peak = value_of(factors.peaking if factors else None) * value_of(self.peak_hours)
        return starting * amounts.get(units.STARTS, 0) + amounts[units.HOURS] + peak


class Expense(NamedTuple):
    """A year's cost of one kind. It has an escalated value, or the reason why it is left out."""

    year: int
    kind: str
    cost: Fraction
    escalated: Fraction | None
    left_out: str
    figure: Figure


class MaintenanceHistory(Block):
    labelled = ""

    per: Annotated[Dimension, One(_per)]
    adder_year: Annotated[int, One(_year)]
    period: Annotated[Figure, One(readers.figure(units.CALENDAR, sign=">"))]
    index: Annotated[dict[int, Figure], Labelled("index", _year, positive, sample="2025")]
    years: Annotated[tuple[Year, ...], Blocks(Year, "year")]

    @cached_property
    def counted_years(self) -> list[Year]:
        """The period ends with the newest year given."""
        first = max(year.label for year in self.years) - self.period.value / units.YEAR
        return sorted((year for year in self.years if year.label > first), key=lambda y: y.label)

    @cached_property
    def expenses(self) -> list[Expense]:
        found = []
        for year in sorted(self.years, key=lambda year: year.label):
            for kind, figures in (year.costs or {}).items():
                cost, escalated, left_out = sum((f.value for f in figures), Fraction(0)), None, ""
                if year not in self.counted_years:
                    left_out = f"before the period of {self.period}"
                elif kind in vocabulary.EXCLUDED_BY_PJM + vocabulary.EXCLUDED_BY_MMU:
                    left_out = f"{spoken(kind)} is excluded"
                else:
                    escalation = self.index[self.adder_year].value / self.index[year.label].value
                    escalated = cost * escalation
                found.append(Expense(year.label, kind, cost, escalated, left_out, figures[0]))
        return found

    @property
    def dollars(self) -> Fraction:
        return sum(filter(None, (expense.escalated for expense in self.expenses)), Fraction(0))

    def total(self, measure: Dimension, factors: CyclicFactors | None) -> Fraction | None:
        amounts = [year.operated(measure, factors) for year in self.counted_years]
        return None if None in amounts else sum(filter(None, amounts), Fraction(0))

    def adder(self, factors: CyclicFactors | None) -> Formula:
        total = self.total(self.per, factors)
        assert total
        text = f"${shown(self.dollars)} / {shown(total)} {self.per}"
        dimension = units.MONEY.per(self.per)
        return Formula(
            Constant(self.dollars / total, text, dimension, units.measure(str(dimension))),
            dimension,
            self.span,
            text,
        )
