"""Reading the values that an example gives."""

from collections.abc import Hashable, Sequence
from datetime import date, time
from fractions import Fraction
from typing import NamedTuple, cast

from policylint.binding import readers
from policylint.binding.amounts import figure
from policylint.binding.scope import Scope
from policylint.model.examples import GivenValue, Previous
from policylint.model.fuels import Fuel
from policylint.model.ledger import Entry
from policylint.model.schema import FigureIn, Whole
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.quantities import units
from policylint.quantities.clock import hours_ending
from policylint.quantities.posting import first_day
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Field, Item, Node, Value, When, Word

_BLOCKS = {
    "inventory": " { delivery DATE: quantity, price }",
    "trades": " { trade: volume, price }",
}
_STOCK = (*units.FUEL_MEASURES, units.HEAT)


def read_given(items: Sequence[Item], scope: Scope) -> tuple[GivenValue | Previous, ...]:
    seen: dict[Hashable, Item] = {}

    def read_one(item: Item) -> GivenValue | Previous:
        if isinstance(item, Field) and not item.values:
            raise InvalidError
        if (
            isinstance(item, Field)
            and item.key == "previous"
            and item.key not in scope.declared["source"]
        ):
            previous = _previous(item, scope)
            scope.claim(seen, ("previous", previous.fuel), item)
            return previous
        label = item.label
        is_latest = item.key == "latest" and isinstance(item, Field) and isinstance(label, Word)
        if label and not is_latest and not isinstance(label, When):
            help = "Write `name: value`, `latest name: value` or `name DATE: value`."
            raise invalid(item.span, f"`given` has no `{item.key}` with this label.", help)
        key = Word(item.span._replace(end=item.span.start + len(item.key)), item.key)
        word = label if isinstance(label, Word) else key
        if word.text.lower() in scope.names:
            message = f"`{word.text}` is computed by the policy, so an example cannot give it."
            raise invalid(word.span, message, "Give the sources that it rests on.")
        source = cast(Source, scope.find("source", word))
        when = label.value if isinstance(label, When) else None
        period = first_day(source.covers or "", when) if isinstance(when, date) else when
        scope.claim(seen, (source, is_latest, period), item)
        return _given(GivenValue(source, is_latest, (), (), item.span, when), item, scope)

    return tuple(scope.each(items, read_one))


def _previous(field: Field, scope: Scope) -> Previous:
    label = field.label
    fuel = cast(Fuel, scope.find("fuel", label)) if isinstance(label, Word) else None
    before = readers.clock(label, scope) if label and not fuel else None
    if len(field.values) > 1:
        raise invalid(field.value_span, "`previous` is one price.", "Keep one.")
    return Previous(fuel, before, figure(FigureIn(units.PER_MMBTU), field.values[0], scope))


def _given(given: GivenValue, item: Item, scope: Scope) -> GivenValue:
    source = given.source
    if source.value:
        message = f"`{source.name}` has a fixed value, so an example cannot give another."
        raise invalid(item.span, message, "Remove this line.")
    if isinstance(item, Node) != (source.kind in _BLOCKS) or (given.when and not source.posting):
        form = _BLOCKS.get(source.kind)
        message = f"`{source.name}` is of kind `{source.kind}`, which is not given in this way."
        raise invalid(item.span, message, f"Write `{source.name}{form or ': value'}`.")
    if isinstance(item, Node) and source.kind == "trades":
        trades = scope.each(item.items, lambda line: _trade(source, line, scope))
        counted = [trade for trade in trades if trade]
        return given._replace(
            values=tuple(trade.price for trade in counted),
            volumes=tuple(trade.volume for trade in counted),
            times=tuple(trade.made for trade in counted),
        )
    if isinstance(item, Node):
        ledger = scope.each(item.items, lambda line: _entry(source, line, scope))
        return given._replace(ledger=tuple(ledger))
    if source.kind == "quotes" and given.is_latest:
        raise invalid(item.span, "Quotes have no `latest`.", f"Write `{source.name}: ...`.")
    if source.covers == "hour" and isinstance(given.when, date) and not source.holds_several:
        return _hours(given, given.when, item, scope)
    if len(item.values) > 1 and source.kind != "quotes" and not given.is_latest:
        help = f"Keep one. Give earlier ones as in `{source.name} 2027-01-12: ...`."
        raise invalid(item.value_span, f"`{source.name}` has one value at a time.", help)
    return given._replace(
        values=tuple(scope.each(item.values, lambda value: _value(source, value, scope)))
    )


def _hours(given: GivenValue, day: date, field: Field, scope: Scope) -> GivenValue:
    """`lmp DATE: hour, value, hour, value`."""
    if len(field.values) % 2:
        help = (
            f"Write each hour ending and then its value: `{given.source.name} {day}: 7, ..., "
            "8, ...`."
        )
        raise invalid(field.value_span, f"`{given.source.name}` has a value for each hour.", help)
    endings = scope.each(field.values[::2], lambda hour: readers.whole(Whole(1, 24), hour, scope))
    for position, (ending, written) in enumerate(zip(endings, field.values[::2], strict=True)):
        if not hours_ending(day, ending) or ending in endings[:position]:
            raise invalid(written.span, f"{day} has no further hour {ending}.", "Remove it.")
    values = scope.each(field.values[1::2], lambda value: _value(given.source, value, scope))
    return given._replace(values=tuple(values), hours=tuple(endings))


class _Trade(NamedTuple):
    volume: Fraction
    price: Fraction
    made: time | None


def _trade(source: Source, line: Item, scope: Scope) -> _Trade | None:
    """One with an affiliate does not count."""
    if isinstance(line, Field) and not line.values:
        raise InvalidError
    if isinstance(line, Node) or line.key not in ("trade", "affiliated") or len(line.values) != 2:
        help = "Write `trade: volume, price`, or `affiliated: volume, price`."
        raise invalid(line.span, "This is not a trade.", help)
    volume = figure(FigureIn(source.volume_measure.dimension, sign=">"), line.values[0], scope)
    price = Fraction(_value(source, line.values[1], scope))
    made = readers.clock(line.label, scope) if line.label else None
    return _Trade(volume.value, price, made) if line.key == "trade" else None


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
