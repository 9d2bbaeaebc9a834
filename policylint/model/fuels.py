"""Fuels: the methods that price them, and the costs of getting them to the unit."""

from datetime import time
from functools import cached_property
from typing import Annotated

from policylint.model import vocabulary
from policylint.model.base import Block, Like
from policylint.model.forms import CONDITION, Defined
from policylint.model.formulas import Formula, Varying
from policylint.model.schema import Blocks, FigureIn, FormulaIn, One, OneOf, Plain
from policylint.quantities import units
from policylint.quantities.clock import Hour, Moment, update_moments


class Method(Block):
    """One way to price the fuel. Methods are tried in order, and the first that applies counts."""

    when: Annotated[
        Formula | None, One(Plain.TRIGGER, "When it applies. A sole method needs none")
    ] = None
    price: Annotated[Formula, One(FormulaIn(units.PER_MMBTU), "The commodity price")]


class FuelCost(Block):
    """A charge on each unit of fuel. Its formulas may use `commodity`, the method's price."""

    kind: Annotated[
        vocabulary.FuelCostKind,
        One(OneOf(vocabulary.FuelCostKind, "a kind of fuel cost"), "What the charge is for"),
    ]
    amount: Annotated[
        Formula,
        One(
            FormulaIn(units.PER_MMBTU, prices=("commodity",), by_calendar=True),
            "What it adds to the commodity price",
        ),
    ]
    when: Annotated[
        Formula | None,
        One(FormulaIn(prices=("commodity",)), "When it is charged. The default is always"),
    ] = None
    evidence: Annotated[str, One(Plain.TEXT, "The tariff, contract or invoices behind it")] = ""


class Update(Block):
    """When the commodity price in an offer is replaced during the operating day.

    `previous` is the price in force for the hour, and `commodity` is the candidate. If the
    candidate is missing, the offer stands.
    """

    at: Annotated[
        tuple[time | None, ...],
        One(
            Plain.UPDATE_TIME,
            "When prices are taken, for the hours that start 65 minutes or more later",
            many=True,
        ),
    ]
    price: Annotated[
        Formula | None,
        One(
            FormulaIn(units.PER_MMBTU, prices=("previous",)),
            "The candidate. The default is the methods' price at that time",
        ),
    ] = None
    when: Annotated[
        Formula | None,
        One(
            FormulaIn(prices=("commodity", "previous")),
            "When the candidate replaces the price. The default is always",
        ),
    ] = None


class Fuel(Block):
    """A fuel, with the methods that price it and the costs of getting it to the unit."""

    like: Like = None
    definitions: Defined = ()
    type: Annotated[
        vocabulary.FuelType, One(OneOf(vocabulary.FuelType, "a type of fuel"), "What fuel it is")
    ]
    basis: Annotated[
        vocabulary.Basis, One(OneOf(vocabulary.Basis, "a basis"), "The cost that it is valued at")
    ]
    heat_content: Annotated[
        Varying | None,
        One(
            FigureIn(*units.HEAT_CONTENTS, sign=">", varies=True),
            "Converts its prices per ton, gallon or Mcf into $/MMBtu",
        ),
    ] = None
    unavailable_when: Annotated[
        Formula | None, One(CONDITION, "When the fuel cannot be burned, and so is not offered")
    ] = None
    methods: Annotated[tuple[Method, ...], Blocks(Method, "method")]
    costs: Annotated[tuple[FuelCost, ...], Blocks(FuelCost, "cost")] = ()
    updates: Annotated[tuple[Update, ...], Blocks(Update, "update")] = ()

    @property
    def is_waste(self) -> bool:
        return self.type in vocabulary.WASTE_FUELS

    def updates_for(self, hour: Hour) -> list[tuple[Moment, Update]]:
        """Each time that an update looks at an hour's price, in order."""
        found = [(at, update) for update in self.updates for at in update_moments(update.at, hour)]
        return sorted(found, key=lambda pair: pair[0].priced_at)

    @cached_property
    def formulas(self) -> list[Formula]:
        return [part for part in self.contents() if isinstance(part, Formula)]
