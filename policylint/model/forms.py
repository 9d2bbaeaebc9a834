"""The forms of value that several blocks share."""

from typing import Annotated

from policylint.model import vocabulary
from policylint.model.expressions import Definition
from policylint.model.schema import Definitions, FigureIn, FormulaIn, Label, NameOf, OneOf
from policylint.quantities import units
from policylint.quantities.clock import Market

CONDITION = FormulaIn()
OUTPUT = FigureIn(units.POWER, sign=">=")
POSITIVE_OUTPUT = FigureIn(units.POWER, sign=">")
FACTOR = FigureIn(units.NUMBER, sign=">")
HOURS = FigureIn(units.HOURS, sign=">=")
MARKET = OneOf(Market, "a market")
START_STATE = OneOf(vocabulary.StartState, "a start state")

FUEL = NameOf("fuel")
ANY_FUEL = Label(FUEL, "oil")
ONE_FUEL = Label(FUEL, "oil", "a fuel")
AT_OUTPUT = Label(OUTPUT, "50 MW", "an output")


Defined = Annotated[
    tuple[Definition, ...], Definitions("Names a quantity, condition or list for use within it")
]
