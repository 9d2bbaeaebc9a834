"""Reading a table with no policy at hand, to show how it is read and what its feed would be."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, cast

from policylint import limits
from policylint.data import across, cells
from policylint.data.account import Account
from policylint.data.feeds import Feed
from policylint.data.headings import Edge
from policylint.data.hour_cells import hour_in
from policylint.data.hour_columns import hour_columns, is_timed
from policylint.data.ledger_columns import looks_like_ledger
from policylint.data.ledgers import ledger_in
from policylint.data.observations import Wanted, observe_table
from policylint.data.offer_columns import has_offers
from policylint.data.offers import OfferReader, Scope, Spelling
from policylint.data.opening import open_table
from policylint.data.operation import has_operation, operation_in
from policylint.data.periods import date_columns
from policylint.data.receipts import has_receipts
from policylint.data.scales import stated_unit
from policylint.data.tables import AmbiguityError, Setting, Table
from policylint.errors import PolicylintError
from policylint.model.sources import YES_OR_NO
from policylint.quantities import units
from policylint.quantities.units import Measure
from policylint.toml import validated

Kind = Literal[
    "daily", "hourly", "monthly", "quotes", "trades", "notices", "ledger", "offers", "operation"
]
_COVERS = {"hourly": "hour", "monthly": "month"}
_SOURCE_KINDS = {"quotes": "quotes", "trades": "trades", "notices": "notice"}
_KEYS_BY_USE = {
    "date": "date",
    "value": "column",
    "price": "column",
    "last day of a package": "through",
    "volume": "volume",
    "quantity": "quantity",
    "burned": "burned",
    "total cost": "total",
}
_NAMED = 10


class Inspection(NamedTuple):
    """`settings` are those that read the table so. `open_keys` has the other values of each one
    that the table does not settle. `problem` is why the reading stopped, if it did.
    """

    kind: Kind
    account: Account
    settings: dict[str, Setting]
    open_keys: dict[str, Sequence[Setting]]
    problem: str = ""


def inspect(path: Path, kind: Kind | None, given: Mapping[str, Setting]) -> Inspection:
    """Where a setting is needed, go on with the likeliest, and say that it was a guess."""
    settings = dict(given)
    open_keys: dict[str, Sequence[Setting]] = {}
    while True:
        table, own = None, kind or "daily"
        try:
            sheet = str(settings.get("sheet", ""))
            table = open_table(path, sheet, _is_dated, limits.OFFERS_BYTES, may_be_empty=True)
            table.look_further(range(len(table.header)))
            own = kind or _kind_of(table)
            account = _read(table, own, settings)
            return Inspection(own, account, _completed(settings, account, own), open_keys)
        except PolicylintError as error:
            if isinstance(error, AmbiguityError) and _is_new(error, settings):
                settings[error.key], *open_keys[error.key] = error.choices
            elif table:
                return Inspection(own, table.account, settings, open_keys, str(error))
            else:
                raise


def _is_new(error: AmbiguityError, settings: Mapping[str, Setting]) -> bool:
    """Whether its first choice sets something that is not set yet, so that guessing ends."""
    if not error.choices or error.key not in settings:
        return bool(error.choices)
    choice = error.choices[0]
    return isinstance(choice, dict) and len(choice) > len(settings[error.key])


def _is_dated(table: Table) -> bool:
    return bool(table.holding("date"))


def _kind_of(table: Table) -> Kind:
    dated = date_columns(table)
    if has_offers(table):
        return "offers"
    if has_receipts(table) or looks_like_ledger(table):
        return "ledger"
    if has_operation(table):
        return "operation"
    if any(heading.has("affiliate affiliated") for heading in table.headings):
        return "trades"
    if not table.holding("number") and (not table.first_row or _has_flags(table)):
        return "notices"
    if across.hours_across(table):
        return "hourly"
    if any(heading.has("marketer broker counterparty quoted") for heading in table.headings):
        return "quotes"
    if clocks := hour_columns(table):
        hours = filter(None, map(hour_in, table.texts(clocks[0])))
        return "quotes" if any(hour.minute for hour in hours) else "hourly"
    if any(is_timed(table, n) for n in dated):
        return "hourly"
    stamps = [cells.dates_in(text) for n in dated[:1] for text in table.texts(n)]
    stated = table.headings[dated[0]].date_order if dated else ""
    is_monthly = len(stamps) > 1 and all(
        any(s.day == 1 for order, s in own.items() if stated in ("", order))
        for own in stamps
        if own
    )
    has_parts = table.matching("year") and not table.matching("day")
    return "monthly" if is_monthly or (has_parts and not dated) else "daily"


def _has_flags(table: Table) -> bool:
    texts = (text for n in table.holding("text") for text in table.texts(n))
    return any(text.lower() in cells.YES_OR_NO for text in texts)


def _read(table: Table, kind: Kind, settings: Mapping[str, Setting]) -> Account:
    texts = {key: value for key, value in settings.items() if isinstance(value, str)}
    decimal, date_format = texts.get("decimal"), texts.get("date_format")
    if kind == "offers":
        stamped = cast(Edge | None, texts.get("stamped"))
        return _read_offers(table, Spelling(None, date_format, decimal, texts.get("zone"), stamped))
    if kind == "operation":
        where = own if isinstance(own := settings.get("where"), dict) else {}
        operation_in(table, texts.get("mw"), texts.get("heat"), where, decimal, date_format)
        return table.account
    feed = validated(Feed, {"file": str(table.path), **settings}, "inspect")
    if kind == "ledger":
        ledger = ledger_in([table], feed, "the stock", _stock_measure(table))
        table.account.warnings = ledger.warnings
        return table.account
    covers = _COVERS.get(kind, "gas_day" if len(date_columns(table)) > 1 else "day")
    measure = YES_OR_NO if kind == "notices" else _measure(table, feed, covers)
    volume = units.measure(measure.text.partition("/")[2] or "MMBtu") if kind == "trades" else None
    wanted = Wanted("the value", measure, covers, _SOURCE_KINDS.get(kind, "index"), volume=volume)
    account = observe_table(table, feed, wanted, {})
    if not _is_stated(table, feed):
        account.columns = [
            own._replace(unit="") if own.use == "value" else own for own in account.columns
        ]
    return account


def _read_offers(table: Table, spelling: Spelling) -> Account:
    reader = OfferReader(table, spelling, Scope(None, None, None))
    warnings = reader.table.account.warnings
    for _, records in reader:
        for *_, unread in records or ():
            if unread and unread not in warnings and len(warnings) < _NAMED:
                warnings.append(unread)
    return reader.table.account


def _said(table: Table, feed: Feed) -> Measure | None:
    """The unit that the table gives its values, as far as that is known before they are found."""
    numbers = [table.column(feed.column)] if feed.column else table.holding("number")
    numbers = [n for n in numbers if table.headings[n].role == "money"] or numbers
    return next(filter(None, (stated_unit(table, n) for n in numbers)), None)


def _is_stated(table: Table, feed: Feed) -> bool:
    return _said(table, feed) is not None or not table.holding("number")


def _measure(table: Table, feed: Feed, covers: str) -> Measure:
    return _said(table, feed) or units.measure("$/MWh" if covers == "hour" else "$/MMBtu")


def _stock_measure(table: Table) -> Measure:
    if has_receipts(table):
        return units.measure("$/MMBtu")
    said = [heading.unit for heading in table.headings if heading.unit]
    prices = [unit for unit in said if unit.dimension.has_dollars and "/" in unit.text]
    stocks = [unit for unit in said if unit.dimension in (*units.FUEL_MEASURES, units.HEAT)]
    per = prices[0].text.partition("/")[2] if prices else stocks[0].text if stocks else "ton"
    return units.measure(f"$/{per.split()[-1]}")


def _completed(settings: dict[str, Setting], account: Account, kind: Kind) -> dict[str, Setting]:
    """Name the columns that were found, so that the feed holds when the table gains another."""
    if kind in ("offers", "operation") or any(":" in column.letter for column in account.columns):
        return settings
    found: dict[str, Setting] = {"sheet": account.sheet} if account.other_sheets else {}
    headings = [column.heading for column in account.columns]
    for letter, heading, _, use, _ in account.columns if "FUEL_COST" not in headings else ():
        name = heading if heading and headings.count(heading) == 1 else letter
        if use in _KEYS_BY_USE:
            found[_KEYS_BY_USE[use]] = name
        elif use.endswith("of the hour"):
            found["hour" if any(own.use == "date" for own in account.columns) else "date"] = name
    return found | settings
