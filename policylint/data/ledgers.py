"""Inventory ledgers: a plant's own deliveries and burns, or EIA-923 receipts."""

import re
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from policylint.data import cells
from policylint.data.columns import Numbers
from policylint.data.feeds import Feed, Layout
from policylint.data.observations import value_column
from policylint.data.periods import Days
from policylint.data.plausibility import unit_in
from policylint.data.sheets import Row
from policylint.data.tables import Table
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.model.ledger import Entry
from policylint.quantities import units
from policylint.quantities.clock import DAY, add_months
from policylint.quantities.units import Measure
from policylint.words import listed, spoken

_BURN = re.compile("burn|consum|use|usage|surrender|retire", re.IGNORECASE)
_DELIVERY = re.compile("deliver|recei|purchase|buy|bought|opening", re.IGNORECASE)

# In this order, since `Tons burned` and `Cost per MMBtu` each have two of the words.
_HEADINGS = {
    "column": r"^(?!.*total).*(price|cost|[$¢]|cents)",
    "heat_content": r"heat|btu ?(/|per)",
    "burned": r"burn|consum|\bused",
    "quantity": r"quantity|qty|tons?\b|gallons|barrels|mmbtu|deliver|receiv",
}

# EIA-923 gives each fuel group in its own measure, and heat content in MMBtu for one of those.
_EIA_MEASURES = {"coal": "ton", "petroleum coke": "ton", "petroleum": "bbl", "natural gas": "Mcf"}


def read_ledger(feed: Feed, name: str, measure: Measure) -> tuple[list[Entry], list[str]]:
    """The entries, and warnings. `measure` is the source's, such as $/ton."""
    warnings: list[str] = []
    entries: list[Entry] = []
    for table in feed.tables():
        is_eia = table.find("FUEL_COST") is not None and table.find("FUEL_GROUP") is not None
        found = list(
            _receipts(table, feed, name, measure)
            if is_eia
            else _entries(table, feed, name, measure, warnings)
        )
        # A day's lots keep the order in which they came.
        entries += found[::-1] if found and found[0].day > found[-1].day else found
    if feed.burns:
        if not entries:
            raise PolicylintError(f"{name} has burns, but {feed.file[0]} has no deliveries.")
        unit = feed.burns.measure(f"The stock of {name}", entries[0].unit)
        for day, amount, origin in dated_amounts(feed.burns, "burned"):
            entries += [Entry(day, amount * unit.factor, unit, origin)] if amount else []
    return entries, warnings


def _day(days: Days, row: Row) -> date | None:
    """A whole month's entry is dated by its last day, since only then is it all known."""
    if (stamp := days(row)) is None:
        return None
    written = re.findall(r"\d+|[a-z]+", row[1][days.columns[0]], re.IGNORECASE)
    is_month = len(days.columns) == 2 or (len(days.columns) == 1 and len(written) == 2)
    return add_months(stamp.date(), 1) - DAY if is_month else stamp.date()


def dated_amounts(layout: Layout, name: str) -> Iterator[tuple[date, Fraction, str]]:
    """Quantities that add up, such as burns or run hours, each with its day and origin."""
    for table in layout.tables():
        days = Days(table, layout.date, layout.date_format)
        amounts = Numbers(table, value_column(table, layout, name, [*days.columns]), layout.decimal)
        for row in table.rows(layout.where):
            if (day := _day(days, row)) and (amount := amounts(row)) is not None:
                if amount < 0:
                    raise table.error(row[0], f"{amount} is negative.")
                yield day, Fraction(amount), f"{table.path.name}, row {row[0]}"


def _columns(table: Table, feed: Feed, name: str) -> list[int | None]:
    """Those of the quantity, price, heat content and burns. Each heading is taken once."""
    free = [n for n in range(len(table.header)) if table.kinds[n]["number"] or not table.kinds[n]]
    found: dict[str, int | None] = {}
    for key in _HEADINGS:
        if named := getattr(feed, key):
            found[key] = table.column(named)
    for key, words in _HEADINGS.items():
        fitting = [
            n
            for n in free
            if n not in found.values() and re.search(words, table.header[n], re.IGNORECASE)
        ]
        if key not in found and (
            len(fitting) > 1 or (not fitting and key in ("quantity", "column"))
        ):
            what = {"column": "prices"}.get(key, spoken(key))
            raise NeedsSettingError(
                f"{table.name}: name the column of {name}'s {what} with `{key}`."
            )
        found.setdefault(key, fitting[0] if fitting else None)
    return [found[key] for key in ("quantity", "column", "heat_content", "burned")]


def _kinds(table: Table) -> int | None:
    """The column that says of each row whether it is a delivery or a burn."""
    first = next(table.rows())[1]
    texts = ((n, cells.tidy(first[n])) for n in table.holding("text"))
    return next(
        (n for n, text in texts if _BURN.match(text) or _DELIVERY.match(text)), table.find("entry")
    )


def _entries(
    table: Table, feed: Feed, name: str, measure: Measure, warnings: list[str]
) -> Iterator[Entry]:
    days = Days(table, feed.date, feed.date_format)
    columns = _columns(table, feed, name)
    if unread := [n for n in table.holding("number") if n not in (*columns, *days.columns)]:
        warnings.append(
            f"{table.name}: {name} does not use {listed(f'`{table.title(n)}`' for n in unread)}."
        )
    readers = [None if n is None else Numbers(table, n, feed.decimal) for n in columns]
    kinds = _kinds(table)
    priced = feed.measure(name, measure)
    unit = units.measure(feed.quantity_unit or measure.text.partition("/")[2])
    if measure.dimension not in (units.PER_MMBTU, units.MONEY.per(unit.dimension)):
        raise PolicylintError(
            f"{name} is in {measure.text}, so its stock cannot be in {unit.text}."
        )
    content = None if columns[2] is None else _heat_unit(table, feed, columns[2], unit)
    for row in table.rows(feed.where):
        if not (day := _day(days, row)):
            continue
        quantity, price, heat, burned = (reader(row) if reader else None for reader in readers)
        kind = "" if kinds is None else cells.tidy(row[1][kinds])
        origin = f"{table.path.name}, row {row[0]}"
        if _BURN.match(kind) or (quantity and quantity < 0 and not _DELIVERY.match(kind)):
            quantity, burned = None, burned or quantity
            if burned is None:
                raise table.error(row[0], "this burn has no quantity.")
        if quantity or (price is not None and quantity is None and not burned):
            if price is None or not quantity or quantity < 0 or (heat is not None and heat <= 0):
                raise table.error(
                    row[0],
                    "a delivery needs a quantity above zero and a price, and any heat content is "
                    "above zero. A burn is negative, or says `burn` in a column named `entry`.",
                )
            lot = Fraction(heat) * content.factor if heat and content else None
            amount = Fraction(quantity) * unit.factor
            yield Entry(day, amount, unit, origin, Fraction(price) * priced.factor, lot)
        if burned:
            yield Entry(day, abs(Fraction(burned)) * unit.factor, unit, origin)


def _heat_unit(table: Table, feed: Feed, column: int, stock: Measure) -> Measure:
    named = feed.heat_content_unit
    unit = units.measure(named) if named else unit_in(table.header[column])
    if unit is None or unit.dimension != units.HEAT.per(stock.dimension):
        raise NeedsSettingError(
            f"{table.name}: give the unit of `{table.title(column)}`, as in "
            f'`heat_content_unit = "MMBtu/{stock.text}"`.'
        )
    return unit


def _receipts(table: Table, feed: Feed, name: str, measure: Measure) -> Iterator[Entry]:
    """Page 5 of EIA-923: costs are in cents per MMBtu."""
    days = Days(table, feed.date, feed.date_format)
    quantities, costs, heats = (
        Numbers(table, table.column(heading), feed.decimal)
        for heading in ("QUANTITY", "FUEL_COST", "Average Heat Content")
    )
    group = table.column("FUEL_GROUP")
    alike = [n for n in (table.find("Plant Id"), group) if n is not None]
    first: list[str] = []
    for row in table.rows(feed.where):
        if not (day := _day(days, row)):
            continue
        first = first or row[1]
        for n in alike:
            if (one := cells.tidy(first[n])) != (other := cells.tidy(row[1][n])):
                sample = f'`where = {{ "{table.title(n)}" = "{one}" }}`'
                raise table.error(
                    row[0], f"{other} is mixed in with {one}. Choose one, as in {sample}.", True
                )
        quantity, cost, heat = quantities(row), costs(row), heats(row)
        if cost is None:
            raise table.error(row[0], "EIA withholds this FUEL_COST. Use the plant's own invoices.")
        unit = units.measure(_EIA_MEASURES.get(cells.tidy(row[1][group]).lower(), "Mcf"))
        if measure.dimension not in (units.PER_MMBTU, units.MONEY.per(unit.dimension)):
            message = f"this fuel comes by the {unit.text}, but {name} is in {measure.text}."
            raise table.error(row[0], f"{message} Choose a FUEL_GROUP with `where`.")
        if quantity is None or heat is None or quantity < 0 or heat <= 0:
            raise table.error(row[0], "a receipt needs a quantity and a heat content.")
        content = Fraction(heat) / unit.factor
        price = Fraction(cost) / 100 * (1 if measure.dimension == units.PER_MMBTU else content)
        origin = f"{table.path.name}, row {row[0]}"
        if quantity:
            yield Entry(day, Fraction(quantity) * unit.factor, unit, origin, price, content)
