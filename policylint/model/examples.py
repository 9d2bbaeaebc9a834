"""Numerical examples: what was known in one hour, and the offer that should result."""

from datetime import date
from fractions import Fraction
from typing import Annotated, NamedTuple

from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.forms import AT_OUTPUT, MARKET, START_STATE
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
    """`x: value` or `latest x: value`, or an inventory's ledger."""

    source: Source
    is_latest: bool
    values: tuple[Fraction | bool, ...]
    ledger: tuple[Entry, ...]
    span: Span


class Given(Block):
    """The market data that were known."""

    labelled = None

    values: Annotated[tuple[GivenValue, ...], GivenValues()] = ()


class Expect(Block):
    """The offer that should result. Any of its parts may be given."""

    labelled = None

    fuel: Annotated[Word | None, One(Plain.NAME, "The fuel that is offered")] = None
    method: Annotated[Word | None, One(Plain.NAME, "The method that prices it")] = None
    fuel_cost: Annotated[
        Figure | None,
        One(FigureIn(units.PER_MMBTU, units.PER_MWH), "The commodity price with its cost lines"),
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
        words = ("fuel", "method", "note", "waive")
        return any(item.key not in words for item in self.syntax.items)


class Example(Block):
    """A numerical example: one hour of one unit."""

    labelled = TITLED

    unit: Annotated[Unit, One(NameOf("unit"), "The unit that is priced")]
    day: Annotated[date, One(Plain.DATE, "The operating day")]
    hour: Annotated[int, One(Whole(1, 24), "The hour ending")]
    market: Annotated[Market, One(MARKET, "The market. The default is `day_ahead`")] = "day_ahead"
    given: Annotated[Given | None, Blocks(Given, single=True)] = None
    expect: Annotated[Expect | None, Blocks(Expect, single=True)] = None

    @property
    def values(self) -> tuple[GivenValue, ...]:
        return self.given.values if self.given else ()
