"""Fuels: the methods that price them, and the costs of getting them to the unit."""

from typing import Annotated

from policylint.model import vocabulary
from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.forms import CONDITION
from policylint.model.formulas import Formula
from policylint.model.schema import Blocks, FigureIn, FormulaIn, One, OneOf, Plain
from policylint.quantities import units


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


class Fuel(Block):
    """A fuel, with the methods that price it and the costs of getting it to the unit."""

    type: Annotated[
        vocabulary.FuelType, One(OneOf(vocabulary.FuelType, "a type of fuel"), "What fuel it is")
    ]
    basis: Annotated[
        vocabulary.Basis, One(OneOf(vocabulary.Basis, "a basis"), "The cost that it is valued at")
    ]
    heat_content: Annotated[
        Figure | None,
        One(
            FigureIn(*units.HEAT_CONTENTS, sign=">"),
            "Converts its prices per ton, gallon or Mcf into $/MMBtu",
        ),
    ] = None
    unavailable_when: Annotated[
        Formula | None, One(CONDITION, "When the fuel cannot be burned, and so is not offered")
    ] = None
    methods: Annotated[tuple[Method, ...], Blocks(Method, "method")]
    costs: Annotated[tuple[FuelCost, ...], Blocks(FuelCost, "cost")] = ()
