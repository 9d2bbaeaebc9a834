"""The columns of a plant's own ledger, and their units."""

from collections.abc import Callable
from fractions import Fraction
from statistics import median_low

from policylint.data import cells
from policylint.data.columns import Numbers
from policylint.data.feeds import Feed
from policylint.data.headings import Heading
from policylint.data.scales import Scale, stated_unit
from policylint.data.sheets import Row
from policylint.data.tables import AmbiguityError, Table, advice
from policylint.errors import NeedsSettingError, PolicylintError
from policylint.quantities import units
from policylint.quantities.units import Measure

_STOCKS = (*units.FUEL_MEASURES, units.HEAT)
_TOTAL = "total invoice invoiced amount extended value paid"
_USES = {"column": "price", "total": "total cost", "heat_content": "heat content"}
_BALANCE = "balance inventory stock hand opening closing beginning ending cumulative ytd"


def _is_total(heading: Heading) -> bool:
    is_rate = heading.has("per unit rate") or (
        heading.unit and heading.unit.dimension != units.MONEY
    )
    is_money = heading.role == "money" or heading.has("amount value")
    return (
        heading.has(_TOTAL) and is_money and not is_rate and heading.words != ("invoice", "price")
    )


# In this order, since `Tons burned` and `Cost per MMBtu` each have two of the words.
_KEYS: dict[str, tuple[str, Callable[[Heading], object]]] = {
    "column": ("prices", lambda h: h.role == "money" and not _is_total(h)),
    "heat_content": (
        "heat content",
        lambda h: (
            h.role != "money"
            and (h.has("heat heating") or (h.unit and h.unit.dimension in units.HEAT_CONTENTS))
        ),
    ),
    "burned": (
        "burns",
        lambda h: (
            h.role != "money"
            and h.has(
                "burn burns burned burnt consumed consumption used usage out issued surrendered"
            )
        ),
    ),
    "quantity": (
        "quantities",
        lambda h: (
            h.role not in ("money", "id")
            and (
                h.has(
                    "quantity qty volume delivered deliveries delivery received receipts purchased"
                )
                or (h.unit and h.unit.dimension in _STOCKS)
            )
        ),
    ),
    "total": ("totals", _is_total),
}


def looks_like_ledger(table: Table) -> bool:
    def has(key: str) -> bool:
        return any(_KEYS[key][1](table.headings[n]) for n in table.holding("number"))

    moves = any(heading.has("received receipts delivered entry") for heading in table.headings)
    tons = any(h.unit and h.unit.dimension in (units.MASS, units.LIQUID) for h in table.headings)
    return has("quantity") and (has("column") or has("total")) and (moves or tons or has("burned"))


def ledger_columns(table: Table, feed: Feed, name: str) -> dict[str, int]:
    """By feed key. Each column is taken once."""
    if feed.column and feed.total:
        raise PolicylintError(f"{table.name}: {name} has both `column` and `total`. Keep one.")
    found = {key: table.column(named) for key in _KEYS if (named := getattr(feed, key))}
    free = [
        n
        for n in table.unused()
        if (table.has_figures(n) or not table.kinds[n]) and not _is_balance(table.headings[n])
    ]
    for key, (what, fits) in _KEYS.items():
        is_priced = key in ("column", "total") and found.keys() & {"column", "total"}
        fitting = [n for n in free if n not in found.values() and fits(table.headings[n])]
        fitting = [n for n in fitting if not table.headings[n].has("total")] or fitting
        if key not in found and not is_priced and fitting:
            found[key] = table.only(fitting, key, f"{name}'s {what}")
    spare = set(table.unused()) - set(found.values())
    others = [table.title(n) for n in table.holding("number") if n in spare]
    for key in ("quantity", *(() if "total" in found else ("column",))):
        if key not in found:
            message = f"{table.name}: name the column of {name}'s {_KEYS[key][0]} with `{key}`."
            raise AmbiguityError(message, key, others)
    return found


def _is_balance(heading: Heading) -> bool:
    return heading.has(_BALANCE) and not heading.has("price received burned delivered")


class LedgerColumns:
    """Reads a row's figures in base units. `measure` is the source's, such as $/ton."""

    def __init__(self, table: Table, feed: Feed, name: str, measure: Measure) -> None:
        self.table, self.measure = table, measure
        self.found = found = ledger_columns(table, feed, name)
        self._numbers = {key: Numbers(table, n, feed.decimal) for key, n in found.items()}
        given = units.measure(feed.quantity_unit) if feed.quantity_unit else None
        self.unit = given or self._stock_unit()
        if measure.dimension not in (units.PER_MMBTU, units.MONEY.per(self.unit.dimension)):
            raise PolicylintError(
                f"{table.name}: {name} is in {measure.text}, so its stock cannot be in "
                f"{self.unit.text}."
            )
        self._scales: dict[str, Scale] = {
            key: Scale(table, found[key], self.unit, given, "quantity_unit", is_strict=True)
            for key in ("quantity", "burned")
            if key in found
        }
        if "heat_content" in found:
            self._scales["heat_content"] = self._heat_scale(feed)
        if "column" in found:
            priced = feed.measure(name, measure) if feed.unit else None
            wanted = measure if priced else self._price_unit()
            self._scales["column"] = Scale(table, found["column"], wanted, priced, is_strict=True)
            self._doubt_prices(feed)
        else:
            self._take_totals(feed)
        for key, column in found.items():
            table.use(column, _USES.get(key, key), self._scales[key].measure.text)
        ignored = [
            n
            for n in table.holding("number")
            if n in table.unused()
            and table.header[n]
            and not (_is_balance(h := table.headings[n]) or _is_total(h) or h.role == "id")
        ]
        if ignored:
            table.warn(f"{name} does not use {table.titled(ignored)}.")

    def _stock_unit(self) -> Measure:
        own = units.measure(self.measure.text.partition("/")[2])
        said = stated_unit(self.table, self.found["quantity"])
        if not said or said.dimension not in _STOCKS:
            return own
        plain = units.measure(said.text.split()[-1])
        return plain if own.dimension in (plain.dimension, units.HEAT) else own

    def _heat_scale(self, feed: Feed) -> Scale:
        table, column = self.table, self.found["heat_content"]
        given = units.measure(feed.heat_content_unit) if feed.heat_content_unit else None
        unit = given or table.headings[column].unit
        if unit is None or unit.dimension != units.HEAT.per(self.unit.dimension):
            raise NeedsSettingError(
                f"{table.name}: give the unit of `{table.title(column)}`, as in "
                f"{advice('heat_content_unit', f'MMBtu/{self.unit.text}')}."
            )
        return Scale(table, column, unit, given, "heat_content_unit")

    def _price_unit(self) -> Measure:
        """With each lot's heat content, a price per ton and one per MMBtu give each other."""
        said = stated_unit(self.table, self.found["column"])
        kinds = (units.PER_MMBTU, units.MONEY.per(self.unit.dimension))
        if said and "heat_content" in self.found and said.dimension in kinds:
            return self.measure if said.dimension == self.measure.dimension else said
        return self.measure

    def _exceeds_quantity(self, key: str) -> bool:
        """A lot's total is usually more than its quantity, and its price less."""
        pairs = (
            (self._numbers[key].or_none(row), self._numbers["quantity"].or_none(row))
            for row in self.table.sample
        )
        ratios = [abs(cost / quantity) for cost, quantity in pairs if cost and quantity]
        said = self.table.headings[self.found[key]].unit
        return bool(ratios) and Fraction(median_low(ratios)) * (said.factor if said else 1) > 1

    def _doubt_prices(self, feed: Feed) -> None:
        heading = self.table.headings[column := self.found["column"]]
        is_rate = heading.has("price per unit rate") or (
            heading.unit and heading.unit.dimension != units.MONEY
        )
        if not (is_rate or feed.column) and self._exceeds_quantity("column"):
            title = self.table.title(column)
            self.table.warn(
                f"`{title}` is read as {self.measure.text}, but is large enough to be each lot's "
                f"total. Say which with {advice('total', title)} or {advice('column', title)}."
            )

    def _take_totals(self, feed: Feed) -> None:
        table, column = self.table, self.found["total"]
        title = table.title(column)
        if not (feed.total or self._exceeds_quantity("total")):
            raise AmbiguityError(
                f"{table.name}: `{title}` is headed as each lot's total, but is small enough to be "
                f"its price. Say which with {advice('column', title)} or {advice('total', title)}.",
                "column",
                [title],
            )
        money = table.headings[column].unit or units.measure("$")
        # A `unit` such as $/ton is a price's, and says nothing of a total.
        unit = units.measure(feed.unit or "")
        given = unit if unit.dimension == units.MONEY else None
        self._scales["total"] = Scale(table, column, money, given, is_strict=True)
        table.account.note(f"A lot's price is its `{title}` over its quantity.")

    def finish(self) -> None:
        table = self.table
        if "column" in self._scales:
            self._scales["column"].doubt_titles()
        for n in table.unused():
            first = cells.numbers_in("".join(table.texts(n)[:1]))
            is_stock = (
                table.headings[n].has("opening beginning") and table.headings[n].role != "money"
            )
            if is_stock and any(first.values()):
                table.warn(
                    f"`{table.title(n)}` is not used, so the stock begins empty. Enter any first "
                    "stock as a delivery, with its price."
                )

    def figure(self, row: Row, key: str) -> Fraction | None:
        number = self._numbers[key](row) if key in self._numbers else None
        return None if number is None else self._scales[key].in_base_units(row, number)

    def price(self, row: Row, quantity: Fraction | None, heat: Fraction | None) -> Fraction | None:
        """In the source's kind of unit."""
        if "column" not in self.found:
            total = self.figure(row, "total")
            price = total / quantity if total is not None and quantity else total
            kind = units.MONEY.per(self.unit.dimension)
        else:
            price, kind = self.figure(row, "column"), self._scales["column"].measure.dimension
        if price is None or kind == self.measure.dimension:
            return price
        if not heat:
            raise self.table.error(
                row[0], f"it takes a heat content to turn {kind} into {self.measure.text}."
            )
        return price * heat if kind == units.PER_MMBTU else price / heat
