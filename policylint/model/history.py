"""A maintenance adder derived from yearly costs (Manual 15, 2.6 to 2.6.6)."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated, NamedTuple

from policylint import limits
from policylint.model import vocabulary
from policylint.model.base import Block
from policylint.model.expressions import Constant
from policylint.model.figures import Figure, value_of
from policylint.model.forms import FACTOR, HOURS, POSITIVE_OUTPUT
from policylint.model.formulas import Formula
from policylint.model.schema import Blocks, FigureIn, Label, Labelled, One, OneOf, Plain, Whole
from policylint.quantities import units
from policylint.quantities.numbers import shown
from policylint.quantities.units import Dimension
from policylint.words import spoken

OPERATION = (units.HOURS, units.STARTS, units.ENERGY, units.HEAT)
_YEAR = Whole(limits.FIRST_YEAR, limits.LAST_YEAR)
_FACTOR = FigureIn(units.NUMBER, sign=">=")


class CyclicFactors(Block):
    """How starts and peak firing count toward an adder in $/ESH."""

    labelled = None

    starting: Annotated[Figure | None, One(_FACTOR, "The service hours that a start is worth")] = (
        None
    )
    peaking: Annotated[
        Figure | None, One(_FACTOR, "The further service hours that a peak hour is worth")
    ] = None
    peak_pickup: Annotated[
        Figure | None, One(POSITIVE_OUTPUT, "The output gained by peak firing")
    ] = None
    support: Annotated[
        vocabulary.Support,
        One(OneOf(vocabulary.Support, "a kind of support"), "Who sets the factors"),
    ] = "none"


class Year(Block):
    """One year of maintenance costs, and the operation that caused them."""

    labelled = Label(_YEAR, "2025", "its number")

    costs: Annotated[
        dict[str, tuple[Figure, ...]] | None,
        Labelled(
            "cost",
            Label(OneOf(vocabulary.MaintenanceKind, "a kind of maintenance"), "overhaul", "a kind"),
            FigureIn(units.MONEY),
            "What was spent on one kind of maintenance",
            many=True,
        ),
    ] = None
    operation: Annotated[
        tuple[Figure, ...],
        One(FigureIn(*OPERATION, sign=">="), "How much the unit ran", many=True),
    ]
    peak_hours: Annotated[Figure | None, One(HOURS, "Its hours of peak firing")] = None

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
    """Derives the adder from yearly costs, in place of an `amount`."""

    labelled = None

    per: Annotated[Dimension, One(Plain.ADDER_MEASURE, "What the adder is charged on")]
    adder_year: Annotated[int, One(_YEAR, "The year whose dollars the adder is in")]
    period: Annotated[
        Figure, One(FigureIn(units.CALENDAR, sign=">"), "The maintenance period: 10 or 20 years")
    ]
    index: Annotated[
        dict[int, Figure],
        Labelled("index", Label(_YEAR, "2025", "a year"), FACTOR, "That year's escalation index"),
    ]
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
        amount = Constant(self.dollars / total, dimension, text, units.measure(str(dimension)))
        return Formula(amount, self.span, text)
