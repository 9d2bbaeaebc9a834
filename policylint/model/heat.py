"""Heat input curves, as coefficients or as measured points."""

from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from policylint.model import vocabulary
from policylint.model.base import Block
from policylint.model.curves import Piece, Quadratic, least_squares
from policylint.model.figures import Figure, value_of
from policylint.model.forms import ANY_FUEL, AT_OUTPUT, POSITIVE_OUTPUT
from policylint.model.schema import Blocks, FigureIn, Label, Labelled, One, OneOf, Plain
from policylint.quantities import units


class HeatPiece(Block):
    """One quadratic."""

    x2: Annotated[
        Figure | None, One(FigureIn(units.NUMBER), "The coefficient of MW², for heat in MMBtu/h")
    ] = None
    x1: Annotated[
        Figure | None, One(FigureIn(units.NUMBER, units.HEAT_RATE), "The coefficient of MW")
    ] = None
    x0: Annotated[
        Figure | None, One(FigureIn(units.NUMBER, units.HEAT_FLOW), "The heat input at 0 MW")
    ] = None
    measured: Annotated[
        dict[Fraction, Figure] | None,
        Labelled(
            "at",
            AT_OUTPUT,
            FigureIn(units.HEAT_FLOW, sign=">"),
            "A measured point, in place of the coefficients",
        ),
    ] = None

    @cached_property
    def quadratic(self) -> Quadratic:
        if self.measured:
            return least_squares([(mw, heat.value) for mw, heat in self.measured.items()])
        return Quadratic(value_of(self.x2), value_of(self.x1), value_of(self.x0))


class HeatBreak(HeatPiece):
    """The whole heat input beyond an output, as for duct firing."""

    labelled = Label(POSITIVE_OUTPUT, "270 MW", "an output")


class HeatInput(HeatPiece):
    """The fuel burned at each output, on one fuel or on all: three coefficients, or points."""

    labelled = ANY_FUEL

    fit: Annotated[
        vocabulary.Fit,
        One(
            OneOf(vocabulary.Fit, "a way to fit points"),
            "How measured points make the curve. The default is one quadratic, by `least_squares`",
        ),
    ] = "least_squares"
    evidence: Annotated[str, One(Plain.TEXT, "The test or records behind the curve")] = ""
    breaks: Annotated[tuple[HeatBreak, ...], Blocks(HeatBreak, "above")] = ()

    @cached_property
    def pieces(self) -> list[Piece]:
        if self.fit == "straight_lines" and self.measured:
            points = sorted((mw, heat.value) for mw, heat in self.measured.items())
            starts = [Fraction(0), *(mw for mw, _ in points[1:-1])]
            lines = map(least_squares, pairwise(points))
            return [Piece(mw, line, self.span) for mw, line in zip(starts, lines, strict=True)]
        later = (Piece(own.label, own.quadratic, own.span) for own in self.breaks)
        return [Piece(Fraction(0), self.quadratic, self.span), *sorted(later)]
