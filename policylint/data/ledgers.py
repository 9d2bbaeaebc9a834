"""Inventory ledgers: a plant's own deliveries and burns, or EIA-923 receipts."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.data.account import Account
from policylint.data.columns import Numbers
from policylint.data.feeds import Feed, Layout
from policylint.data.ledger_columns import LedgerColumns
from policylint.data.ledger_entries import Entries, Kind
from policylint.data.mixtures import Mixture
from policylint.data.periods import Days, day_of_entry
from policylint.data.plausibility import Priced, scale_doubts
from policylint.data.receipts import has_receipts, receipts
from policylint.data.scales import Scale
from policylint.data.sheets import Row
from policylint.data.tables import Table
from policylint.data.value_columns import value_column
from policylint.errors import PolicylintError
from policylint.model.ledger import Entry
from policylint.quantities import units
from policylint.quantities.numbers import plain
from policylint.quantities.units import Measure

# MMBtu in a pound, a gallon and an Mcf, from the poorest waste fuel to the richest.
_HEAT_CONTENTS = {
    units.MASS: (Fraction("0.001"), Fraction("0.03")),
    units.LIQUID: (Fraction("0.03"), Fraction("0.3")),
    units.GAS: (Fraction("0.05"), Fraction(4)),
}


class Ledger(NamedTuple):
    entries: list[Entry]
    warnings: list[str]
    accounts: list[Account]


class _Line(NamedTuple):
    """A row's entry, before the rest of the ledger has had its say.

    A burn below zero undoes one. A burn that only its minus sign shows has no kind.
    """

    kind: Kind
    entry: Entry
    table: Table
    row: int


def read_ledger(feed: Feed, name: str, measure: Measure, usual: Fraction | None = None) -> Ledger:
    """`measure` is the source's, such as $/ton, and `usual` the size of price to expect."""
    return ledger_in(list(feed.tables()), feed, name, measure, usual)


def ledger_in(
    tables: Sequence[Table], feed: Feed, name: str, measure: Measure, usual: Fraction | None = None
) -> Ledger:
    lines: list[_Line] = []
    for table in tables:
        table.account.purpose = name
        if has_receipts(table):
            found = [_Line("delivery", e, table, 0) for e in receipts(table, feed, name, measure)]
        else:
            found = list(_Reader(table, feed, name, measure))
        table.account.cover((line.entry.day for line in found), has_gaps=False)
        # A day's lots keep the order in which they came.
        lines += found[::-1] if found and found[0].entry.day > found[-1].entry.day else found
    accounts = [table.account for table in tables]
    if feed.burns:
        if not lines:
            raise PolicylintError(f"{name} has burns, but {feed.file[0]} has no deliveries.")
        unit = feed.burns.measure(f"The stock of {name}", lines[0].entry.unit)
        for table in feed.burns.tables():
            table.account.purpose = f"the burns of {name}"
            accounts.append(table.account)
            lines += [
                _Line("burn", Entry(day, amount * unit.factor, unit, table.origin(row)), table, row)
                for day, amount, row in _amounts(table, feed.burns, "burned", unit)
                if amount
            ]
    entries = _settled(lines)
    warnings = [warning for account in accounts for warning in account.warnings]
    return Ledger(entries, [*warnings, *_doubts(entries, name, measure, usual)], accounts)


def _settled(lines: list[_Line]) -> list[Entry]:
    """Check each balance against the stock, and take each reversal off the burns before it."""
    entries: list[Entry] = []
    burns: list[int] = []
    stock, has_warned = Fraction(0), False
    for kind, entry, table, row in sorted(lines, key=lambda line: line.entry.day):
        if kind in ("opening", "balance"):
            if not entries or (
                kind == "opening" and entries[-1].day == entries[0].day == entry.day and not burns
            ):
                if entry.price is None:
                    raise table.error(
                        row, "the stock begins with this balance, so it needs a price."
                    )
            else:
                table.account.leave(row, "a balance, which only restates the stock")
                if abs(entry.quantity - stock) >= entry.unit.factor and not has_warned:
                    said, held = (
                        plain(q / entry.unit.factor, 2, ",") for q in (entry.quantity, stock)
                    )
                    table.warn(
                        f"this balance is {said} {entry.unit.text}, but the entries before it "
                        f"leave {held}. It is left out. Enter the difference as a row of its own.",
                        row,
                    )
                    has_warned = True
                continue
        stock += -entry.quantity if entry.price is None else entry.quantity
        if entry.quantity < 0:
            _reverse(-entry.quantity, entries, burns, table, row)
        else:
            burns += [len(entries)] if entry.price is None else []
            entries.append(entry)
    return [entry for entry in entries if entry.quantity]


def _reverse(
    amount: Fraction, entries: list[Entry], burns: list[int], table: Table, row: int
) -> None:
    while amount and burns:
        burn = entries[burns[-1]]
        taken = min(amount, burn.quantity)
        entries[burns[-1]], amount = burn._replace(quantity=burn.quantity - taken), amount - taken
        if taken == burn.quantity:
            burns.pop()
    if amount:
        raise table.error(
            row, "this burn has the opposite sign, but reverses more than was burned."
        )
    table.warn(
        "this burn has the opposite sign to the others, so it is read as a reversal, and is taken "
        "off the burns just before it.",
        row,
    )


def _doubts(
    entries: list[Entry], name: str, measure: Measure, usual: Fraction | None
) -> Iterator[str]:
    lots = [Priced(entry.price, entry.origin) for entry in entries if entry.price is not None]
    yield from scale_doubts(name, measure, lots, lots, usual)
    for entry in entries:
        usual_heat = _HEAT_CONTENTS.get(entry.unit.dimension)
        if (
            entry.heat_content
            and usual_heat
            and not usual_heat[0] < entry.heat_content < usual_heat[1]
        ):
            content = plain(entry.heat_content * entry.unit.factor, 6, ",")
            yield (
                f"{name} has a heat content of {content} MMBtu/{entry.unit.text} ({entry.origin}), "
                "which is far off that of any fuel. Check it, and its unit."
            )
            return


def dated_amounts(layout: Layout, name: str) -> tuple[list[tuple[date, Fraction]], list[str]]:
    """Quantities that add up, such as run hours, in the layout's unit, and the tables' warnings."""
    unit, amounts, warnings = units.measure(layout.unit or ""), [], []
    for table in layout.tables():
        amounts += [(day, amount) for day, amount, _ in _amounts(table, layout, name, unit)]
        warnings += table.account.warnings
    return amounts, warnings


def _amounts(
    table: Table, layout: Layout, name: str, unit: Measure
) -> Iterator[tuple[date, Fraction, int]]:
    days = Days(table, layout.date, layout.date_format)
    taken = [*days.columns, *map(table.column, layout.where)]
    column = value_column(table, layout.column, name, taken)
    amounts = Numbers(table, column, layout.decimal)
    scale = Scale(table, column, unit, unit if layout.unit else None, is_strict=True)
    table.use(column, name, scale.measure.text)
    mixture, dated = Mixture(table), []
    for row in table.rows(layout.where):
        if mixture.leaves_summary(row) or mixture.leaves_void(row):
            continue
        if day := day_of_entry(days, row):
            if (amount := amounts(row)) is None:
                table.account.leave(row[0], "no value")
                continue
            if amount < 0:
                raise table.error(row[0], f"{amount} is negative.")
            dated.append(day)
            yield day, scale.in_base_units(row, amount) / unit.factor, row[0]
    table.account.cover(dated, has_gaps=False)


class _Reader:
    def __init__(self, table: Table, feed: Feed, name: str, measure: Measure) -> None:
        self.table, self.feed = table, feed
        table.look_further(range(len(table.header)))
        self.days = Days(table, feed.date, feed.date_format)
        for heading in feed.where:
            table.use(table.column(heading), "keeps some rows")
        self.columns = LedgerColumns(table, feed, name, measure)
        self.entries = Entries(table, feed.entry, feed.entries)
        self.mixture = Mixture(table)
        self._ids = [n for n in table.unused() if table.headings[n].has("invoice ticket bol")]
        self._seen: dict[tuple[str, ...], int] = {}

    def __iter__(self) -> Iterator[_Line]:
        table = self.table
        lines: list[tuple[str, _Line]] = []
        for row in table.rows(self.feed.where):
            if self.mixture.leaves_summary(row) or self.mixture.leaves_void(row):
                continue
            if day := day_of_entry(self.days, row):
                lines += [(self.entries.text(row).lower(), line) for line in self._lines(row, day)]
                self.mixture.see(row)
                self._doubt_repeat(row)
        self.days.finish()
        self.mixture.finish()
        self.columns.finish()
        # Burns are written with either sign. One against most of its kind reverses them.
        leaning: dict[str, Fraction] = {}
        for entry, line in lines:
            if line.kind == "burn":
                sign = Fraction(1 if line.entry.quantity > 0 else -1)
                leaning[entry] = leaning.get(entry, sign / 2) + sign
        for entry, line in lines:
            if line.kind == "burn" and leaning[entry] < 0:
                yield line._replace(entry=line.entry._replace(quantity=-line.entry.quantity))
            else:
                yield line

    def _doubt_repeat(self, row: Row) -> None:
        has_id = any(row[1][n] for n in self._ids)
        if has_id and (first := self._seen.setdefault(tuple(row[1]), row[0])) != row[0]:
            earlier = self.table.place(first)
            self.table.warn(f"it repeats {earlier}, number and all. Both are counted.", row[0])
            self._ids = []

    def _lines(self, row: Row, day: date) -> list[_Line]:
        """A row may have both a delivery and a burn."""
        table, columns, kind = self.table, self.columns, self.entries(row)
        if kind == "ignore":
            table.account.leave(row[0], f"the entry `{self.entries.text(row)[:40]}`")
            return []
        quantity, burned = columns.figure(row, "quantity"), columns.figure(row, "burned")
        entry = Entry(day, quantity or Fraction(0), columns.unit, table.origin(row[0]))
        found: list[tuple[Kind, Entry]] = []
        if kind == "unknown" and self.entries.tells_of_a_burn(row):
            kind = "burn" if self._priced(row, entry).price is None else kind
        if kind == "burn":
            if burned is None and quantity is None:
                raise table.error(row[0], "this burn has no quantity.")
            burned = burned or quantity
        elif entry.quantity < 0 and kind in ("", "unknown"):
            if "burned" in columns.found:
                table.warn("a negative delivery is read as a burn. Check that it is one.", row[0])
            found.append(("", entry._replace(quantity=-entry.quantity)))
        elif kind in ("opening", "balance"):
            found += [(kind, self._priced(row, entry))] if quantity else []
        elif quantity or (quantity is None and not burned and self._priced(row, entry).price):
            if kind == "unknown":
                self.entries.doubt(row)
            lot = self._priced(row, entry)
            has_heat = lot.heat_content is None or lot.heat_content > 0
            if lot.price is None or lot.quantity <= 0 or not has_heat:
                raise table.error(
                    row[0],
                    "a delivery needs a quantity above zero and a price, and any heat content is "
                    "above zero. A burn is negative, or says `burn` in a column named `entry`.",
                )
            found.append(("delivery", lot))
        if burned:
            found.append(("burn", entry._replace(quantity=burned)))
        if not found:
            table.account.leave(row[0], "no quantity")
        return [_Line(kind, entry, table, row[0]) for kind, entry in found]

    def _priced(self, row: Row, entry: Entry) -> Entry:
        heat = self.columns.figure(row, "heat_content")
        return entry._replace(
            price=self.columns.price(row, entry.quantity, heat), heat_content=heat
        )
