"""What a unit adds to its fuel cost: emissions, operating and maintenance costs, and credits."""

from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.model import vocabulary
from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.forms import ANY_FUEL, CONDITION, FUEL, POSITIVE_OUTPUT, START_STATE
from policylint.model.formulas import Formula, Varying
from policylint.model.fuels import Fuel
from policylint.model.history import CyclicFactors, MaintenanceHistory
from policylint.model.schema import Blocks, FigureIn, FormulaIn, Labelled, One, OneOf, Plain
from policylint.quantities import units

_LANDINGS = (units.PER_MWH, units.PER_MMBTU, units.PER_HOUR, units.PER_START)
INTERVALS = (units.HOURS, units.STARTS, units.ENERGY, units.ESH, units.HEAT, units.CALENDAR)
_RATE = units.MASS.per(units.HEAT)
_AMOUNT = FormulaIn(*_LANDINGS, by_calendar=True)

When = Annotated[Formula | None, One(CONDITION, "When it applies. The default is always")]
Evidence = Annotated[str, One(Plain.TEXT, "The records that support it")]
Due = Annotated[
    tuple[Figure, ...],
    One(Plain.DUE, "What causes the cost. Several mean whichever comes first", many=True),
]
Above = Annotated[
    Figure | None, One(POSITIVE_OUTPUT, "It applies only to the output or heat beyond this point")
]
Fuels = Annotated[
    tuple[Fuel, ...],
    One(
        FUEL, "The fuels that it applies to, start-up fuel included. The default is all", many=True
    ),
]
Starts = Annotated[
    tuple[str, ...],
    One(
        START_STATE,
        "The starts that an amount in $/start applies to. The default is all",
        many=True,
    ),
]
ApprovedUntil = Annotated[date | None, One(Plain.DATE, "The last day of PJM's approval of it")]
Rates = dict[Fuel | None, Varying] | None


class Emission(Block):
    """The cost of allowances for one pollutant: its rate times their price."""

    program: Annotated[
        vocabulary.Program, One(OneOf(vocabulary.Program, "a program"), "When allowances are due")
    ]
    rate: Annotated[
        Rates,
        Labelled(
            "rate",
            ANY_FUEL,
            FigureIn(_RATE, sign=">=", varies=True),
            "The rate, on one fuel or on all",
        ),
    ]
    start_rate: Annotated[
        Rates,
        Labelled(
            "start_rate",
            ANY_FUEL,
            FigureIn(_RATE, units.MASS.per(units.STARTS), sign=">=", varies=True),
            "Replaces the rate during a start",
        ),
    ] = None
    price: Annotated[Formula, One(FormulaIn(units.PER_MASS), "The price of an allowance")]
    fuels: Fuels = ()
    when: When = None
    compliance_period: Annotated[
        tuple[date, ...],
        One(Plain.DATE, "The first and last day on which allowances are due", many=True),
    ] = ()
    updated: Annotated[
        Figure | None, One(FigureIn(units.CALENDAR, sign=">"), "How often the rate is renewed")
    ] = None
    approved_until: ApprovedUntil = None
    evidence: Evidence = ""

    def rate_for(self, fuel: Fuel, starting: bool = False) -> Varying | None:
        if self.fuels and fuel not in self.fuels:
            return None
        for rates in (self.start_rate if starting else None, self.rate):
            if rates and (rate := rates.get(fuel) or rates.get(None)):
                return rate
        return None


class Operating(Block):
    """A consumable that is used in producing energy."""

    kind: Annotated[
        vocabulary.OperatingKind,
        One(OneOf(vocabulary.OperatingKind, "a kind of operating cost"), "What is consumed"),
    ]
    amount: Annotated[Formula, One(_AMOUNT, "The cost. Its unit decides where it lands")]
    due: Due = ()
    fuels: Fuels = ()
    starts: Starts = ()
    when: When = None
    above: Above = None
    approved_until: ApprovedUntil = None
    evidence: Evidence = ""


class Maintenance(Block):
    """A maintenance adder. It has an `amount`, or else `from_history`."""

    kind: Annotated[
        vocabulary.MaintenanceKind,
        One(OneOf(vocabulary.MaintenanceKind, "a kind of maintenance"), "What the work is"),
    ]
    due: Due = ()
    fuels: Fuels = ()
    starts: Starts = ()
    stated: Annotated[
        Formula | None,
        One(
            FormulaIn(*_LANDINGS, units.PER_ESH, by_calendar=True),
            "The adder. Its unit decides where it lands",
            key="amount",
        ),
    ] = None
    history: Annotated[
        tuple[Figure, ...],
        One(
            FigureIn(*INTERVALS, sign=">="),
            "The operation that the amount rests on, in the unit of `due`, and its years",
            many=True,
        ),
    ] = ()
    from_history: Annotated[MaintenanceHistory | None, Blocks(MaintenanceHistory, single=True)] = (
        None
    )
    cyclic_factors: Annotated[CyclicFactors | None, Blocks(CyclicFactors, single=True)] = None
    when: When = None
    above: Above = None
    approved_until: ApprovedUntil = None
    evidence: Evidence = ""

    @cached_property
    def amount(self) -> Formula:
        """As stated, or as derived from history."""
        if self.stated:
            return self.stated
        assert self.from_history
        return self.from_history.adder(self.cyclic_factors)

    @property
    def excluded_by(self) -> str:
        """`pjm` if Manual 15 bars its kind, `mmu` if only the monitor does, or else nothing."""
        by_mmu = "mmu" if self.kind in vocabulary.EXCLUDED_BY_MMU else ""
        return "pjm" if self.kind in vocabulary.EXCLUDED_BY_PJM else by_mmu

    def operated(self, dimension: units.Dimension) -> Fraction | None:
        """How much operation the adder rests on, in one measure."""
        for figure in self.history:
            if figure.dimension == dimension:
                return figure.value
        history = self.from_history
        return history.total(dimension, self.cyclic_factors) if history else None


class Credit(Block):
    """Revenue that comes with producing energy, and so lowers its cost."""

    kind: Annotated[
        vocabulary.CreditKind,
        One(OneOf(vocabulary.CreditKind, "a kind of credit"), "What it is for"),
    ]
    amount: Annotated[Formula, One(_AMOUNT, "The credit, which is subtracted")]
    when: When = None
    evidence: Evidence = ""


class OpportunityCost(Block):
    """The value of a limited run hour, on one fuel or on all."""

    labelled = ANY_FUEL

    amount: Annotated[Formula, One(FormulaIn(units.PER_MWH), "The adder")]
    limit: Annotated[str, One(Plain.LIMIT, "The kind of limit that causes it")] = ""
    ten_percent_adder: Annotated[
        bool, One(Plain.YES_NO, "`no` keeps it out of the cost that the policy adds ten percent to")
    ] = True
    when: When = None
    above: Above = None
    evidence: Evidence = ""


Adder = Operating | Maintenance | Credit | OpportunityCost
