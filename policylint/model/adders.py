"""What a unit adds to its fuel cost: emissions, operating and maintenance costs, and credits."""

from datetime import date
from fractions import Fraction
from typing import Annotated

from policylint.binding import readers
from policylint.binding.schema import Blocks, Labelled, One
from policylint.binding.scope import Scope
from policylint.model import vocabulary
from policylint.model.base import Block, Condition, FuelLabelled, Text
from policylint.model.expressions import Figure, Formula
from policylint.model.fuels import Fuel
from policylint.model.history import CyclicFactors, MaintenanceHistory
from policylint.quantities import units
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Value, Word

_LANDINGS = (units.PER_MWH, units.PER_MMBTU, units.PER_HOUR, units.PER_START)
_INTERVALS = (units.HOURS, units.STARTS, units.ENERGY, units.ESH, units.HEAT, units.CALENDAR)
_RATE = units.MASS.per(units.HEAT)
_interval = readers.figure(*_INTERVALS, sign=">")


def _due(value: Value, scope: Scope) -> Figure:
    if readers.is_word(value, "wear"):
        return Figure(Fraction(0), units.NUMBER, value.span, "wear")
    if isinstance(value, Word) and units.is_unit(value.text):
        help = "Write the interval between jobs, such as `24000 hours` or `900 starts`, or `wear`."
        raise invalid(value.span, f"`due` needs a number of {value.text}.", help)
    figure: Figure = _interval(value, scope)
    return figure


def _limit(value: Value, scope: Scope) -> str:
    if isinstance(value, Word) and value.quoted:
        return f'"{value.text}"'
    return str(readers.one_of(vocabulary.LimitKind, "a kind of limit")(value, scope))


Due = Annotated[tuple[Figure, ...], One(_due, many=True)]
Above = Annotated[Figure | None, One(readers.figure(units.POWER, sign=">"))]
Rates = dict[Fuel | None, Figure] | None


class Emission(Block):
    program: Annotated[vocabulary.Program, One(readers.one_of(vocabulary.Program, "a program"))]
    rate: Annotated[
        Rates, Labelled("rate", readers.reference("fuel"), readers.figure(_RATE, sign=">="))
    ]
    start_rate: Annotated[
        Rates,
        Labelled(
            "start_rate",
            readers.reference("fuel"),
            readers.figure(_RATE, units.MASS.per(units.STARTS), sign=">="),
        ),
    ] = None
    price: Annotated[Formula, One(readers.formula(units.PER_MASS))]
    when: Condition = None
    compliance_period: Annotated[tuple[date, ...], One(readers.day, many=True)] = ()
    updated: Annotated[Figure | None, One(readers.figure(units.CALENDAR, sign=">"))] = None
    evidence: Text = ""

    def rate_for(self, fuel: Fuel, starting: bool = False) -> Figure | None:
        for rates in (self.start_rate if starting else None, self.rate):
            if rates and (rate := rates.get(fuel) or rates.get(None)):
                return rate
        return None


class Operating(Block):
    kind: Annotated[
        vocabulary.OperatingKind,
        One(readers.one_of(vocabulary.OperatingKind, "a kind of operating cost")),
    ]
    amount: Annotated[Formula, One(readers.formula(*_LANDINGS, calendar=True))]
    due: Due = ()
    when: Condition = None
    above: Above = None
    evidence: Text = ""


class Maintenance(Block):
    kind: Annotated[
        vocabulary.MaintenanceKind,
        One(readers.one_of(vocabulary.MaintenanceKind, "a kind of maintenance")),
    ]
    due: Due = ()
    stated: Annotated[
        Formula | None, One(readers.formula(*_LANDINGS, units.PER_ESH, calendar=True), key="amount")
    ] = None
    history: Annotated[
        tuple[Figure, ...], One(readers.figure(*_INTERVALS, sign=">="), many=True)
    ] = ()
    from_history: Annotated[MaintenanceHistory | None, Blocks(MaintenanceHistory, single=True)] = (
        None
    )
    cyclic_factors: Annotated[CyclicFactors | None, Blocks(CyclicFactors, single=True)] = None
    when: Condition = None
    above: Above = None
    evidence: Text = ""

    @property
    def amount(self) -> Formula:
        """As stated, or as derived from history."""
        if self.stated:
            return self.stated
        assert self.from_history
        return self.from_history.adder(self.cyclic_factors)

    def operated(self, dimension: units.Dimension) -> Fraction | None:
        """How much operation the adder rests on, in one measure."""
        for figure in self.history:
            if figure.dimension == dimension:
                return figure.value
        history = self.from_history
        return history.total(dimension, self.cyclic_factors) if history else None


class Credit(Block):
    kind: Annotated[
        vocabulary.CreditKind, One(readers.one_of(vocabulary.CreditKind, "a kind of credit"))
    ]
    amount: Annotated[Formula, One(readers.formula(*_LANDINGS, calendar=True))]
    when: Condition = None
    evidence: Text = ""


class OpportunityCost(FuelLabelled):
    amount: Annotated[Formula, One(readers.formula(units.PER_MWH))]
    limit: Annotated[str, One(_limit)] = ""
    when: Condition = None
    above: Above = None
    evidence: Text = ""


Adder = Operating | Maintenance | Credit | OpportunityCost
