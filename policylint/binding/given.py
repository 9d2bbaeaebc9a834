"""Reading the values that an example gives."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import cast

from policylint.binding import readers
from policylint.binding.amounts import figure
from policylint.binding.scope import Scope
from policylint.model.examples import GivenValue
from policylint.model.ledger import Entry
from policylint.model.schema import FigureIn, Whole
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.quantities import units
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Field, Item, Node, Value, Word

_STOCK = (*units.FUEL_MEASURES, units.HEAT)


def read_given(items: Sequence[Item], scope: Scope) -> tuple[GivenValue, ...]:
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
        scope.claim(seen, (source, is_latest), item)
        return _given(source, is_latest, item, scope)

    return tuple(scope.each(items, read_one))


def _given(source: Source, is_latest: bool, item: Item, scope: Scope) -> GivenValue:
    if source.value:
        message = f"`{source.name}` has a fixed value, so an example cannot give another."
        raise invalid(item.span, message, "Remove this line.")
    if isinstance(item, Node) != (source.kind == "inventory"):
        form = "{ delivery DATE: quantity, price }" if source.kind == "inventory" else ": value"
        message = f"`{source.name}` is of kind `{source.kind}`, which is not given in this way."
        raise invalid(item.span, message, f"Write `{source.name} {form}`.")
    if isinstance(item, Node):
        ledger = scope.each(item.items, lambda line: _entry(source, line, scope))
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
    values = scope.each(item.values, lambda value: _value(source, value, scope))
    return GivenValue(source, is_latest, tuple(values), (), item.span)


def _value(source: Source, value: Value, scope: Scope) -> Fraction | bool:
    if source.measure == YES_OR_NO:
        return readers.yes_no(value, scope)
    if source.measure == COUNT:
        return Fraction(readers.whole(Whole(0, 10**9), value, scope))
    return figure(FigureIn(source.measure.dimension), value, scope).value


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
    quantity = figure(FigureIn(*measures, sign=">"), line.values[0], scope)
    entry = Entry(day, quantity.value, quantity.measure, f"line {line.span.line}", span=line.span)
    if line.key == "delivery":
        entry = entry._replace(price=Fraction(_value(source, line.values[1], scope)))
    if len(line.values) == 3:
        content = FigureIn(units.HEAT.per(quantity.dimension), sign=">")
        entry = entry._replace(heat_content=figure(content, line.values[2], scope).value)
    return entry
