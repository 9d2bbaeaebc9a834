"""Fuels: the methods that price them, and the costs of getting them to the unit."""

from typing import Annotated, Any

from policylint.binding import readers
from policylint.binding.schema import Blocks, Context, One
from policylint.binding.typecheck import YES_NO
from policylint.model import vocabulary
from policylint.model.base import Block, Condition, Text
from policylint.model.expressions import Figure, Formula
from policylint.quantities import units
from policylint.syntax.tree import Node


class Method(Block):
    when: Annotated[Formula | None, One(readers.trigger)] = None
    price: Annotated[Formula, One(readers.formula(units.PER_MMBTU, in_fuel="price"))]


class FuelCost(Block):
    kind: Annotated[
        vocabulary.FuelCostKind, One(readers.one_of(vocabulary.FuelCostKind, "a kind of fuel cost"))
    ]
    amount: Annotated[Formula, One(readers.formula(units.PER_MMBTU, in_fuel="cost", calendar=True))]
    when: Annotated[Formula | None, One(readers.formula(YES_NO, in_fuel="cost"))] = None
    evidence: Text = ""


class _Priced(Blocks):
    """Blocks whose prices the fuel's heat content converts."""

    def read(self, items: list[Node], context: Context) -> Any:
        if "heat_content" in context.written:
            context.scope.heat_content = context.valid.get("heat_content", ...)
        try:
            return super().read(items, context)
        finally:
            context.scope.heat_content = None


class Fuel(Block):
    type: Annotated[vocabulary.FuelType, One(readers.one_of(vocabulary.FuelType, "a type of fuel"))]
    basis: Annotated[vocabulary.Basis, One(readers.one_of(vocabulary.Basis, "a basis"))]
    heat_content: Annotated[Figure | None, One(readers.figure(*units.HEAT_CONTENTS, sign=">"))] = (
        None
    )
    unavailable_when: Condition = None
    methods: Annotated[tuple[Method, ...], _Priced(Method, "method")]
    costs: Annotated[tuple[FuelCost, ...], _Priced(FuelCost, "cost")] = ()
