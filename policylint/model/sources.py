"""Sources: where a policy's numbers come from."""

from datetime import time
from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.model import vocabulary
from policylint.model.base import Block
from policylint.model.figures import Figure, Kind, Type
from policylint.model.schema import Label, Labelled, One, OneOf, Plain
from policylint.quantities import units
from policylint.quantities.clock import Posting
from policylint.quantities.numbers import shown
from policylint.quantities.units import Measure

COUNT = Measure("count", units.NUMBER, Fraction(1))
YES_OR_NO = Measure("yes_no", units.NUMBER, Fraction(1))


class Source(Block):
    """Where some of the policy's numbers come from.

    It has a fixed `value`, or else `measured_in`. Unless it is an inventory, it then also has
    `covers` and `posted`.
    """

    kind: Annotated[
        vocabulary.SourceKind,
        One(OneOf(vocabulary.SourceKind, "a kind of source"), "What sort of record it is"),
    ]
    record: Annotated[str, One(Plain.TEXT, "What is kept to show its values afterward")] = ""
    publisher: Annotated[str, One(Plain.TEXT, "Who issues it")] = ""
    independent: Annotated[
        bool | None, One(Plain.YES_NO, "Whether quotes come from unaffiliated parties")
    ] = None
    delivered: Annotated[bool | None, One(Plain.YES_NO, "Whether the price includes transport")] = (
        None
    )
    public: Annotated[bool | None, One(Plain.YES_NO, "Whether anyone can obtain it")] = None
    value: Annotated[
        Figure | None, One(Plain.SOURCE_VALUE, "The fixed figure of a contract or tariff")
    ] = None
    measured_in: Annotated[Measure | None, One(Plain.MEASURE, "The unit of its values")] = None
    covers: Annotated[
        vocabulary.Period | None,
        One(OneOf(vocabulary.Period, "a period"), "The period that one value is for"),
    ] = None
    posted: Annotated[
        dict[str, time] | None,
        Labelled(
            "posted",
            Label(OneOf(vocabulary.PostedWhen, "a day of posting"), "day_before", "a day"),
            Plain.TIME,
            "When a value becomes known: on the `day_before`, `same_day` or `day_after` its date",
        ),
    ] = None

    @cached_property
    def posting(self) -> Posting | None:
        """None for a fixed value and for an inventory."""
        if not (self.covers and self.posted):
            return None
        return Posting(self.covers, *next(iter(self.posted.items())))

    @property
    def timing(self) -> Posting:
        """The posting of a source that is known to have one."""
        assert self.posting
        return self.posting

    @cached_property
    def measure(self) -> Measure:
        measure = self.value.measure if self.value else self.measured_in
        assert measure
        return measure

    @property
    def type(self) -> Type:
        return Kind.YES_NO if self.measure == YES_OR_NO else self.measure.dimension

    def show(self, value: Fraction | bool | None) -> str:
        """A value of this source, in the source's own unit."""
        if not isinstance(value, Fraction):
            return "missing" if value is None else "yes" if value else "no"
        unit = "" if self.measure == COUNT else self.measure.text
        return f"{shown(value / self.measure.factor)}{' ' * (unit not in ('', '%'))}{unit}"
