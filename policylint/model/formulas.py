"""A field's condition, price or amount: an expression, with the text that states it."""

from collections.abc import Iterator
from functools import cached_property

from policylint.model.base import Block
from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Constant,
    Expression,
    FuelPrice,
    Prose,
    reads_of,
    walk,
)
from policylint.model.figures import Figure
from policylint.model.nodes import frozen
from policylint.model.reads import HourlyAverage, Read
from policylint.model.schema import FigureIn
from policylint.model.sources import Source
from policylint.quantities.units import Dimension, is_per_calendar_time
from policylint.syntax.source_text import Span


@frozen
class Formula:
    """With `heat_content`, `expression` is what was written divided by that.

    One that stands where a figure usually does has that field's `bounds`.
    """

    expression: Expression
    span: Span
    text: str
    heat_content: "Figure | Formula | None" = None
    bounds: FigureIn | None = None

    def __str__(self) -> str:
        return self.text

    @cached_property
    def dimension(self) -> Dimension | None:
        """None for a condition, and for prose."""
        own = self.expression.type
        return own if isinstance(own, Dimension) and not self.is_prose else None

    @property
    def is_prose(self) -> bool:
        return isinstance(self.expression, Prose)

    @cached_property
    def is_per_calendar_time(self) -> bool:
        return self.dimension is not None and is_per_calendar_time(self.dimension)

    @cached_property
    def reads(self) -> list[Read]:
        return reads_of(self.expression)

    @cached_property
    def sources(self) -> list[Source]:
        """The declared ones, whether it reads them itself or through a series."""
        named = (source for read in self.reads for source in read.sources)
        return list(dict.fromkeys(each for source in named for each in source.inputs))

    @property
    def series(self) -> list[Source]:
        """Those that it reads, itself or through another."""
        named = (source for read in self.reads for source in read.sources)
        return list(dict.fromkeys(each for source in named for each in source.series))

    @property
    def hours_averaged(self) -> list[int]:
        """The length of each hourly average that it takes."""
        return [read.window.length for read in self.reads if isinstance(read, HourlyAverage)]

    @property
    def as_written(self) -> Expression:
        """The expression before a heat content converts it."""
        if self.heat_content and isinstance(self.expression, Arithmetic):
            return self.expression.left
        return self.expression

    @cached_property
    def calendar(self) -> list[Calendar]:
        """One node for each calendar word that it has."""
        nodes = (node for node in walk(self.expression) if isinstance(node, Calendar))
        return list({node.word: node for node in nodes}.values())

    @cached_property
    def _words(self) -> set[str]:
        nodes = walk(self.expression)
        return {str(node.word) for node in nodes if isinstance(node, Calendar | FuelPrice)}

    def uses(self, word: str) -> bool:
        """Whether it has a built-in word, such as `month` or `commodity`."""
        return word in self._words


# A field that is usually a fixed figure, but may follow the calendar or a source.
Varying = Figure | Formula


def expression_of(amount: Varying | Expression) -> Expression:
    if isinstance(amount, Figure):
        return Constant(amount.value, amount.dimension, amount.text, span=amount.span)
    return amount.expression if isinstance(amount, Formula) else amount


def own_formulas(block: Block) -> Iterator[tuple[str, Formula]]:
    """Those in a block's own fields, each with its key."""
    return ((key, value) for key, value in block.held() if isinstance(value, Formula))
