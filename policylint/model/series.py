"""A series: values that the policy computes, period by period, from those of its sources."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated

from policylint.model.base import Block
from policylint.model.forms import CONDITION
from policylint.model.formulas import Formula
from policylint.model.ranges import range_of
from policylint.model.schema import NameOf, One, Plain
from policylint.model.sources import Range, Source
from policylint.quantities import units


class SeriesRule(Block):
    """Computes a value for each period in which a source has one.

    Its formulas read every source and calendar word as if that period were being priced. The
    result is read like a source, with `latest`, `last` and the other functions.
    """

    of: Annotated[Source, One(NameOf("source"), "The source whose periods it follows")]
    value: Annotated[
        Formula, One(Plain.AMOUNT, "Its value. Where that is missing, the period is skipped")
    ]
    when: Annotated[
        Formula | None, One(CONDITION, "Which periods count. The default is all of them")
    ] = None

    @cached_property
    def series(self) -> "Series":
        dimension = self.value.dimension or units.NUMBER
        unit = "" if dimension == units.NUMBER else str(dimension)
        return Series.model_construct(
            syntax=self.syntax,
            label=self.label,
            kind="measurement",
            measured_in=units.Measure(unit, dimension, Fraction(1)),
            covers=self.of.covers,
            posted=self.of.posted,
            by_gas_day=self.of.by_gas_day,
            delay=self.of.delay,
            trades_on=self.of.trades_on,
            rule=self,
        )


class Series(Source):
    """A `series` block as expressions read it."""

    rule: SeriesRule

    @cached_property
    def _read(self) -> list[Source]:
        formulas = filter(None, (self.rule.value, self.rule.when))
        read = (source for own in formulas for read in own.reads for source in read.sources)
        return list(dict.fromkeys([self.rule.of, *read]))

    @cached_property
    def range(self) -> Range | None:
        return range_of(self.rule.value.expression)

    @property
    def inputs(self) -> list[Source]:
        return list(dict.fromkeys(each for source in self._read for each in source.inputs))

    @property
    def series(self) -> list[Source]:
        return [self, *(each for source in self._read for each in source.series)]

    @property
    def depth(self) -> int:
        return 1 + max((own.depth for own in self._read if isinstance(own, Series)), default=0)
