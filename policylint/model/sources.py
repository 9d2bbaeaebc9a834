"""Sources: where a policy's numbers come from."""

from datetime import time
from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.binding import readers
from policylint.binding.schema import Labelled, One
from policylint.binding.scope import Scope
from policylint.binding.typecheck import YES_NO, Type
from policylint.model import vocabulary
from policylint.model.base import Block, Text
from policylint.model.expressions import Figure, Scalar
from policylint.quantities import units
from policylint.quantities.clock import Posting
from policylint.quantities.numbers import shown
from policylint.quantities.units import Measure
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Operation, Quantity, Value, Word

COUNT = Measure("count", units.NUMBER, Fraction(1))
YES_OR_NO = Measure("yes_no", units.NUMBER, Fraction(1))


def _measured_in(value: Value, scope: Scope) -> Measure:
    written = scope.written(value.span)
    if isinstance(value, Quantity) or " " in written or '"' in written:
        help = "Write a unit with no number, spaces or quotes (`$/MMBtu`), `count` or `yes_no`."
        raise invalid(value.span, f"`{written}` is not a unit.", help)
    special = {"count": COUNT, "yes_no": YES_OR_NO}.get(written.lower())
    return special or units.measure(written, value.span)


def _fixed_value(value: Value, scope: Scope) -> Figure:
    parts = [value]
    while parts:
        part = parts.pop()
        if isinstance(part, Operation):
            parts.extend(part.operands)
        elif isinstance(part, Word) and part.text.lower() in scope.declared["source"]:
            message = "A source's value cannot rest on another source."
            raise invalid(part.span, message, "Write the figure that the record shows.")
    figure: Figure = readers.figure()(value, scope)
    return figure


class Source(Block):
    kind: Annotated[
        vocabulary.SourceKind, One(readers.one_of(vocabulary.SourceKind, "a kind of source"))
    ]
    record: Text = ""
    publisher: Text = ""
    independent: Annotated[bool | None, One(readers.yes_no)] = None
    delivered: Annotated[bool | None, One(readers.yes_no)] = None
    public: Annotated[bool | None, One(readers.yes_no)] = None
    value: Annotated[Figure | None, One(_fixed_value)] = None
    measured_in: Annotated[Measure | None, One(_measured_in)] = None
    covers: Annotated[
        vocabulary.Period | None, One(readers.one_of(vocabulary.Period, "a period"))
    ] = None
    posted: Annotated[
        dict[str, time] | None,
        Labelled(
            "posted",
            readers.one_of(vocabulary.PostedWhen, "a day of posting"),
            readers.clock,
            sample="day_before",
        ),
    ] = None

    @cached_property
    def posting(self) -> Posting | None:
        """None for a fixed value and for an inventory."""
        if not (self.covers and self.posted):
            return None
        return Posting(self.covers, *next(iter(self.posted.items())))

    @cached_property
    def measure(self) -> Measure:
        measure = self.value.measure if self.value else self.measured_in
        assert measure
        return measure

    @property
    def type(self) -> Type:
        return YES_NO if self.measure == YES_OR_NO else self.measure.dimension

    def show(self, value: Scalar | None) -> str:
        """A value of this source, in the source's own unit."""
        if not isinstance(value, Fraction):
            return "missing" if value is None else "yes" if value else "no"
        unit = "" if self.measure == COUNT else self.measure.text
        return f"{shown(value / self.measure.factor)}{' ' * (unit not in ('', '%'))}{unit}"
