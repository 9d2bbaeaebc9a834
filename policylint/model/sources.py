"""Sources: where a policy's numbers come from."""

from datetime import date, time
from fractions import Fraction
from functools import cached_property
from typing import Annotated, NamedTuple, get_args

from policylint.model import vocabulary
from policylint.model.base import Block, Like
from policylint.model.figures import Figure, Kind, Type, value_of
from policylint.model.schema import FigureIn, Label, Labelled, One, OneOf, Plain
from policylint.quantities import units
from policylint.quantities.holidays import Holidays
from policylint.quantities.numbers import shown
from policylint.quantities.posting import Covers, PostedWhen, Posting
from policylint.quantities.units import Measure

COUNT = Measure("count", units.NUMBER, Fraction(1))
PLAIN_NUMBER = Measure("", units.NUMBER, Fraction(1))
YES_OR_NO = Measure("yes_no", units.NUMBER, Fraction(1))


class Range(NamedTuple):
    low: Fraction
    high: Fraction


class Source(Block):
    """Where some of the policy's numbers come from.

    It has a fixed `value`, or else `measured_in`. Unless it is an inventory, it then also has
    `covers` and `posted`.
    """

    like: Like = None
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
    later_values: Annotated[
        dict[date, Figure] | None,
        Labelled(
            "from",
            Label(Plain.DATE, "2027-06-01", "a date"),
            Plain.SOURCE_VALUE,
            "Replaces `value` from that operating day on",
        ),
    ] = None
    measured_in: Annotated[Measure | None, One(Plain.MEASURE, "The unit of its values")] = None
    covers: Annotated[
        Covers | None,
        One(OneOf(Covers, "a period"), "The period that one value is for"),
    ] = None
    posted: Annotated[
        dict[PostedWhen, tuple[time, ...]] | None,
        Labelled(
            "posted",
            Label(OneOf(PostedWhen, "a day of posting"), "day_before", "a day"),
            Plain.TIME,
            "When a value becomes known: on the `day_before`, `same_day` or `day_after` its date. "
            "With several times, the newest known reading counts",
            many=True,
        ),
    ] = None
    by_gas_day: Annotated[
        bool,
        One(
            Plain.YES_NO,
            "Whether a month, quarter or year goes by gas days, and so begins with hour 11 of its "
            "first day",
        ),
    ] = False
    delay: Annotated[
        Figure | None,
        One(FigureIn(units.CALENDAR, sign=">"), "How many days later than that it is posted"),
    ] = None
    trades_on: Annotated[
        Holidays | None,
        One(
            Plain.TRADING_DAYS,
            "Says that `day_before` is the last business day before, so that Friday's price "
            "serves the weekend",
        ),
    ] = None
    counts_for: Annotated[
        Figure | None,
        One(
            FigureIn(units.HOURS, sign=">"),
            "How long after its time of day a trade, quote or notice still counts",
        ),
    ] = None
    valid: Annotated[
        tuple[Figure, ...],
        One(
            Plain.SOURCE_VALUE,
            "The lowest and highest value that is believed. Any other counts as never posted",
            many=True,
        ),
    ] = ()
    when_absent: Annotated[
        Figure | bool | None,
        One(Plain.ABSENT_VALUE, "The value of a notice for a period in which none is posted"),
    ] = None

    @cached_property
    def posting(self) -> Posting | None:
        """None for a fixed value and for an inventory."""
        if not (self.covers and self.posted):
            return None
        readings = tuple(
            (when, clock)
            for when in get_args(PostedWhen)
            for clock in sorted(set(self.posted.get(when, ())))
        )
        minutes = int(value_of(self.counts_for) * 60)
        delay = int(value_of(self.delay))
        return Posting(self.covers, readings, delay, self.trades_on, minutes, self.by_gas_day)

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

    @property
    def volume_measure(self) -> Measure:
        """The unit of a trade's volume: what its price is per."""
        per = units.measure(self.measure.text.rpartition("/")[2])
        dimension = units.MONEY.per(self.measure.dimension)
        return (
            per if per.dimension == dimension else Measure(str(dimension), dimension, Fraction(1))
        )

    @property
    def inputs(self) -> list["Source"]:
        """The declared sources that its values come from."""
        return [self]

    @property
    def series(self) -> list["Source"]:
        """Each series on the way from those to it, itself included."""
        return []

    @property
    def is_price(self) -> bool:
        return self.measure.dimension.has_dollars

    @property
    def is_stock_cost(self) -> bool:
        """Whether it gives what fuel in stock has cost, and not what fuel costs now."""
        return self.kind in ("inventory", "books")

    @property
    def holds_several(self) -> bool:
        """Whether one period has many values."""
        return self.kind in ("quotes", "trades", "inventory")

    @property
    def absent_value(self) -> Fraction | bool | None:
        return self.when_absent.value if isinstance(self.when_absent, Figure) else self.when_absent

    @property
    def range(self) -> Range | None:
        """What every value that it posts lies within."""
        return Range(self.valid[0].value, self.valid[1].value) if self.valid else None

    def accepts(self, value: Fraction | bool) -> bool:
        return not self.valid or self.valid[0].value <= value <= self.valid[1].value

    def value_on(self, day: date) -> Figure:
        """The fixed figure that is in force on an operating day."""
        assert self.value
        begun = [start for start in self.later_values or () if start <= day]
        return self.later_values[max(begun)] if self.later_values and begun else self.value

    def show(self, value: Fraction | bool | None) -> str:
        return shown_in(self.measure, value)


def shown_in(measure: Measure, value: Fraction | bool | None) -> str:
    """A value that is held in base units, as it reads in another unit."""
    if not isinstance(value, Fraction):
        return "missing" if value is None else "yes" if value else "no"
    number, unit = shown(value / measure.factor), "" if measure == COUNT else measure.text
    return number + unit if unit in ("", "%") else f"{number} {unit}"
