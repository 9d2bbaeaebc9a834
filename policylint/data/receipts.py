"""Page 5 of EIA-923: a plant's fuel receipts, with costs in cents per MMBtu."""

from collections.abc import Iterator
from fractions import Fraction

from policylint.data import cells
from policylint.data.columns import Numbers
from policylint.data.feeds import Feed, where_tells_apart
from policylint.data.periods import Days, day_of_entry
from policylint.data.tables import Table
from policylint.model.ledger import Entry
from policylint.quantities import units
from policylint.quantities.units import Measure

# EIA-923 gives each fuel group in its own measure, and heat content in MMBtu for one of those.
_EIA_MEASURES = {"coal": "ton", "petroleum coke": "ton", "petroleum": "bbl", "natural gas": "Mcf"}


def has_receipts(table: Table) -> bool:
    return bool(table.matching("FUEL_COST") and table.matching("FUEL_GROUP"))


def receipts(table: Table, feed: Feed, name: str, measure: Measure) -> Iterator[Entry]:
    days = Days(table, feed.date, feed.date_format)
    quantities, costs, heats = (
        Numbers(table, table.column(heading), feed.decimal)
        for heading in ("QUANTITY", "FUEL_COST", "Average Heat Content")
    )
    group = table.column("FUEL_GROUP")
    table.use(group, "kind of fuel")
    table.use(quantities.index, "quantity")
    table.use(costs.index, "price", "cents/MMBtu")
    table.use(heats.index, "heat content")
    alike = [n for n in (table.find("Plant Id"), group) if n is not None]
    first: list[str] = []
    for row in table.rows(feed.where):
        if not (day := day_of_entry(days, row)):
            continue
        first = first or row[1]
        for n in alike:
            one, other = cells.tidy(first[n]), cells.tidy(row[1][n])
            if where_tells_apart(one, other):
                choices = (feed.where | {table.title(n): own} for own in (one, other))
                raise table.ambiguity(row[0], f"{other} is mixed in with {one}.", "where", *choices)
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
        origin = table.origin(row[0])
        if not quantity:
            table.account.leave(row[0], "no quantity")
        else:
            yield Entry(day, Fraction(quantity) * unit.factor, unit, origin, price, content)
