"""Heat input curves, as coefficients or as measured points."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.binding import readers
from policylint.binding.schema import Blocks, Labelled, One
from policylint.binding.scope import Scope
from policylint.model.base import Block, FuelLabelled, Text, output, value_of
from policylint.model.curves import Quadratic, least_squares
from policylint.model.expressions import Figure
from policylint.quantities import units
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Node


class HeatPiece(Block):
    x2: Annotated[Figure | None, One(readers.figure(units.NUMBER))] = None
    x1: Annotated[Figure | None, One(readers.figure(units.NUMBER, units.HEAT_RATE))] = None
    x0: Annotated[Figure | None, One(readers.figure(units.NUMBER, units.HEAT_FLOW))] = None
    measured: Annotated[
        dict[Fraction, Figure] | None,
        Labelled("at", output, readers.figure(units.HEAT_FLOW, sign=">"), sample="50 MW"),
    ] = None

    @cached_property
    def quadratic(self) -> Quadratic:
        if self.measured:
            return least_squares([(mw, heat.value) for mw, heat in self.measured.items()])
        return Quadratic(value_of(self.x2), value_of(self.x1), value_of(self.x0))


class HeatBreak(HeatPiece):
    """The whole heat input beyond the output that is its label."""

    @classmethod
    def read_label(cls, node: Node, scope: Scope) -> object:
        if not node.label:
            raise invalid(node.span, "`above` needs an output.", "Write `above 270 MW {`.")
        return readers.figure(units.POWER, sign=">")(node.label, scope).value


class HeatInput(FuelLabelled, HeatPiece):
    evidence: Text = ""
    breaks: Annotated[tuple[HeatBreak, ...], Blocks(HeatBreak, "above")] = ()
