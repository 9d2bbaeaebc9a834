"""Numerical examples: what was known in one hour, and the offer that should result."""

from datetime import date, time
from fractions import Fraction
from typing import Annotated, NamedTuple

from policylint.model.base import REMARKS, Block
from policylint.model.figures import Figure
from policylint.model.forms import ANY_FUEL, AT_OUTPUT, MARKET, ONE_FUEL, START_STATE
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.ledger import Entry
from policylint.model.schema import (
    TITLED,
    Blocks,
    FigureIn,
    GivenValues,
    Label,
    Labelled,
    NameOf,
    One,
    Plain,
    Whole,
)
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.clock import Market
from policylint.syntax.source_text import Span
from policylint.syntax.tree import Word


class GivenValue(NamedTuple):
    """A line of `given`, or an inventory's ledger, or trades with their `volumes` and `times`.

    `when` is the date of an earlier value, or the time of a reading for the period priced. An
    hourly source has the `hours` of that date for which its values stand.
    """

    source: Source
    is_latest: bool
    values: tuple[Fraction | bool, ...]
    ledger: tuple[Entry, ...]
    span: Span
    when: date | time | None = None
    volumes: tuple[Fraction, ...] = ()
    hours: tuple[int, ...] = ()
    times: tuple[time | None, ...] = ()


class Previous(NamedTuple):
    """The commodity price in force before the day's first update, or just `before` a later one."""

    fuel: Fuel | None
    before: time | None
    price: Figure


class Given(Block):
    """The market data that were known."""

    labelled = None

    lines: Annotated[tuple[GivenValue | Previous, ...], GivenValues()] = ()

    @property
    def values(self) -> tuple[GivenValue, ...]:
        return tuple(line for line in self.lines if isinstance(line, GivenValue))


class Expect(Block):
    """The offer that should result. Any of its parts may be given.

    With a fuel's name, it is the offer on that fuel, whether or not that is the cheapest.
    """

    labelled = ANY_FUEL

    available: Annotated[bool | None, One(Plain.YES_NO, "Whether the named fuel is available")] = (
        None
    )
    configuration: Annotated[Word | None, One(Plain.NAME, "The configuration that is offered")] = (
        None
    )
    fuel: Annotated[Word | None, One(Plain.NAME, "The fuel that is offered")] = None
    method: Annotated[Word | None, One(Plain.NAME, "The method that prices it")] = None
    fuel_cost: Annotated[
        Figure | None,
        One(FigureIn(units.PER_MMBTU, units.PER_MWH), "The commodity price with its cost lines"),
    ] = None
    tfrc: Annotated[
        Figure | None, One(FigureIn(units.PER_MMBTU), "The total fuel-related cost")
    ] = None
    costs: Annotated[
        dict[Fuel, Figure] | None,
        Labelled(
            "cost", ONE_FUEL, FigureIn(units.PER_MMBTU), "The cost of one co-fired or start-up fuel"
        ),
    ] = None
    values: Annotated[
        dict[Word, Figure] | None,
        Labelled(
            "value", Label(Plain.NAME, "name", "a name"), FigureIn(), "The value of a definition"
        ),
    ] = None
    no_load: Annotated[Figure | None, One(FigureIn(units.PER_HOUR), "The no-load cost")] = None
    starts: Annotated[
        dict[str, Figure] | None,
        Labelled(
            "start",
            Label(START_STATE, "hot", "a state"),
            FigureIn(units.PER_START),
            "The cost of that start",
        ),
    ] = None
    prices: Annotated[
        dict[Fraction, Figure] | None,
        Labelled("at", AT_OUTPUT, FigureIn(units.PER_MWH), "The price at that point"),
    ] = None
    hourly_costs: Annotated[
        dict[Fraction, Figure] | None,
        Labelled(
            "hourly_cost",
            AT_OUTPUT,
            FigureIn(units.PER_HOUR),
            "The cost of an hour there, before the ten percent adder",
        ),
    ] = None
    regulation_capability: Annotated[
        Figure | None, One(FigureIn(units.PER_MWH), "The regulation capability offer")
    ] = None
    regulation_mileage: Annotated[
        Figure | None, One(FigureIn(units.MONEY.per(units.POWER)), "The regulation mileage offer")
    ] = None
    synchronized_reserve: Annotated[
        Figure | None, One(FigureIn(units.PER_MWH), "The cap on the synchronized reserve offer")
    ] = None

    @property
    def has_figures(self) -> bool:
        words = ("fuel", "method", "available", "configuration", *REMARKS)
        return any(item.key not in words for item in self.syntax.items)


class Example(Block):
    """A numerical example: one hour of one unit."""

    labelled = TITLED

    unit: Annotated[Unit, One(NameOf("unit"), "The unit that is priced")]
    day: Annotated[date, One(Plain.DATE, "The operating day")]
    hour: Annotated[int, One(Whole(1, 24), "The hour ending")]
    market: Annotated[Market, One(MARKET, "The market. The default is `day_ahead`")] = "day_ahead"
    given: Annotated[Given | None, Blocks(Given, single=True)] = None
    expects: Annotated[tuple[Expect, ...], Blocks(Expect, "expect")] = ()

    @property
    def expect(self) -> Expect | None:
        """What it expects of the offer that is made."""
        return next((expect for expect in self.expects if not expect.label), None)

    @property
    def lines(self) -> tuple[GivenValue | Previous, ...]:
        return self.given.lines if self.given else ()

    @property
    def values(self) -> tuple[GivenValue, ...]:
        return self.given.values if self.given else ()
