"""Numerical examples: what was known in one hour, and the offer that should result."""

from collections.abc import Hashable
from datetime import date
from fractions import Fraction
from typing import Annotated, NamedTuple, cast

from policylint.binding import readers
from policylint.binding.schema import Blocks, Context, Labelled, One, Written, claim, each
from policylint.binding.scope import Scope
from policylint.model.base import Block, output
from policylint.model.expressions import Figure
from policylint.model.generators import Unit, start_state
from policylint.model.ledger import Entry
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.quantities import units
from policylint.quantities.clock import Market
from policylint.syntax.source_text import InvalidError, Span, invalid
from policylint.syntax.tree import Field, Item, Node, Value, Word

read_market = readers.one_of(Market, "a market")
_STOCK = (*units.FUEL_MEASURES, units.HEAT)


class GivenValue(NamedTuple):
    """`x: value` or `latest x: value`, or an inventory's ledger."""

    source: Source
    is_latest: bool
    values: tuple[Fraction | bool, ...]
    ledger: tuple[Entry, ...]
    span: Span


class _Values(Written):
    def read(self, items: list[Item], context: Context) -> tuple[GivenValue, ...]:
        scope = context.scope
        seen: dict[Hashable, Item] = {}

        def read_one(item: Item) -> GivenValue:
            if isinstance(item, Field) and not item.values:
                raise InvalidError
            is_latest = item.key == "latest" and isinstance(item, Field) and bool(item.label)
            if item.label and not is_latest:
                help = "Write `name: value` or `latest name: value`."
                raise invalid(item.span, f"`given` has no `{item.key}` with a label.", help)
            name = Word(item.span._replace(end=item.span.start + len(item.key)), item.key)
            word = readers.name(item.label, scope) if item.label else name
            source = cast(Source, scope.find("source", word))
            claim(seen, (source, is_latest), item, scope)
            return _given(source, is_latest, item, scope)

        return tuple(each(items, read_one, scope))


def _given(source: Source, is_latest: bool, item: Item, scope: Scope) -> GivenValue:
    if source.value:
        message = f"`{source.name}` has a fixed value, so an example cannot give another."
        raise invalid(item.span, message, "Remove this line.")
    if isinstance(item, Node) != (source.kind == "inventory"):
        form = "{ delivery DATE: quantity, price }" if source.kind == "inventory" else ": value"
        message = f"`{source.name}` is of kind `{source.kind}`, which is not given in this way."
        raise invalid(item.span, message, f"Write `{source.name} {form}`.")
    if isinstance(item, Node):
        ledger = each(item.items, lambda line: _entry(source, line, scope), scope)
        return GivenValue(source, False, (), tuple(ledger), item.span)
    if source.kind == "quotes" and is_latest:
        raise invalid(item.span, "Quotes have no `latest`.", f"Write `{source.name}: ...`.")
    if (
        len(item.values) > 1
        and source.kind != "quotes"
        and not (is_latest and source.covers == "hour")
    ):
        message = f"`{source.name}` has one value at a time."
        raise invalid(item.value_span, message, "Keep one.")
    values = each(item.values, lambda value: _value(source, value, scope), scope)
    return GivenValue(source, is_latest, tuple(values), (), item.span)


def _value(source: Source, value: Value, scope: Scope) -> Fraction | bool:
    if source.measure == YES_OR_NO:
        return readers.yes_no(value, scope)
    if source.measure == COUNT:
        return Fraction(readers.whole(0, 10**9)(value, scope))
    return Fraction(readers.figure(source.measure.dimension)(value, scope).value)


def _entry(source: Source, line: Item, scope: Scope) -> Entry:
    if isinstance(line, Field) and not line.values:
        raise InvalidError
    sizes = {"delivery": (2, 3), "burn": (1,)}.get(line.key, ())
    if isinstance(line, Node) or not line.label or len(line.values) not in sizes:
        help = "Write `delivery DATE: quantity, price` (a heat content may follow), "
        help += "or `burn DATE: quantity`."
        raise invalid(line.span, "This is not an entry of an inventory.", help)
    day = readers.day(line.label, scope)
    priced_per = units.MONEY.per(source.measure.dimension)
    measures = _STOCK if priced_per == units.HEAT else (priced_per,)
    quantity = readers.figure(*measures, sign=">")(line.values[0], scope)
    entry = Entry(day, quantity.value, quantity.measure, f"line {line.span.line}", span=line.span)
    if line.key == "delivery":
        entry = entry._replace(price=Fraction(_value(source, line.values[1], scope)))
    if len(line.values) == 3:
        content = readers.figure(units.HEAT.per(quantity.dimension), sign=">")
        entry = entry._replace(heat_content=content(line.values[2], scope).value)
    return entry


class Given(Block):
    labelled = ""

    values: Annotated[tuple[GivenValue, ...], _Values("*")] = ()

    @classmethod
    def key_of(cls, item: Item, scope: Scope) -> str:
        remark = not super().key_of(item, scope) and item.key not in scope.declared["source"]
        return "" if remark else "*"


class Expect(Block):
    labelled = ""

    fuel: Annotated[Word | None, One(readers.name)] = None
    method: Annotated[Word | None, One(readers.name)] = None
    fuel_cost: Annotated[Figure | None, One(readers.figure(units.PER_MMBTU, units.PER_MWH))] = None
    no_load: Annotated[Figure | None, One(readers.figure(units.PER_HOUR))] = None
    starts: Annotated[
        dict[str, Figure] | None,
        Labelled("start", start_state, readers.figure(units.PER_START), sample="hot"),
    ] = None
    prices: Annotated[
        dict[Fraction, Figure] | None,
        Labelled("at", output, readers.figure(units.PER_MWH), sample="50 MW"),
    ] = None
    hourly_costs: Annotated[
        dict[Fraction, Figure] | None,
        Labelled("hourly_cost", output, readers.figure(units.PER_HOUR), sample="50 MW"),
    ] = None
    regulation_capability: Annotated[Figure | None, One(readers.figure(units.PER_MWH))] = None
    regulation_mileage: Annotated[
        Figure | None, One(readers.figure(units.MONEY.per(units.POWER)))
    ] = None
    synchronized_reserve: Annotated[Figure | None, One(readers.figure(units.PER_MWH))] = None

    @property
    def has_figures(self) -> bool:
        words = ("fuel", "method", "note", "waive")
        return any(item.key not in words for item in self.syntax.items)


class Example(Block):
    labelled = "title"

    unit: Annotated[Unit, One(readers.reference("unit"))]
    day: Annotated[date, One(readers.day)]
    hour: Annotated[int, One(readers.whole(1, 24))]
    market: Annotated[Market, One(read_market)] = "day_ahead"
    given: Annotated[Given | None, Blocks(Given, single=True)] = None
    expect: Annotated[Expect | None, Blocks(Expect, single=True)] = None

    @property
    def values(self) -> tuple[GivenValue, ...]:
        return self.given.values if self.given else ()
