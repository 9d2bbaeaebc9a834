"""Which column of a table of offers holds which part of an offer."""

import re
from collections.abc import Callable
from typing import NamedTuple

from policylint.data import cells
from policylint.data.headings import Heading
from policylint.data.scales import converted
from policylint.data.tables import Table
from policylint.errors import PolicylintError
from policylint.quantities import units
from policylint.quantities.clock import Market
from policylint.quantities.units import Measure

_START = r"(start|\bsu\b)"
_STATES = {"hot": "hot", "intermediate": r"(inter(?!val)|warm|\bint\b)", "cold": "cold"}
PARTS = {"no_load": r"no ?load|^nl( cost)?$"} | {
    f"start_{state}": rf"{word}.*{_START}|{_START}.*{word}|^{word}(mediate)?( cost)?$"
    for state, word in _STATES.items()
}
_MARKETS: dict[Market, str] = {
    "day_ahead": "da|dam|dayahead(market|hourly)?",
    "rebid": "rb|rebid(ding)?(period)?",
    "real_time": "rt|rtm|(realtime|balancing)(market|hourly)?|intraday",
}
_UNITS = {"no_load": "$/h", "mw": "MW", "price": "$/MWh"}
_UNIT_COLUMNS = (
    "unit,unit_code,unit name,unit id,resource,resource name,resource id,generator,pjm id"
)
_NOT_COSTS = "time times hours hrs notification lead max maximum count"
# Columns that a seller keeps beside an offer, and that are no part of it.
_INPUTS = (
    "fuel gas oil coal commodity index lmp vom adder adders emission emissions allowance nox so co "
    "regulation reserve mileage cap allowed revenue profit margin cleared clearing problem"
)
_SEGMENT = "((offer|bid|curve) )?(segment|seg|step|block|point|tier)( (no|nbr|num|number|id))?"
_NOT_POINTS = "from begin eco economic emergency min max minimum maximum slope load"
_ONE_OFF = "start startup su shutdown transition soak hot warm cold"
_DESCRIPTIONS = (
    "mw eco ecomin ecomax economic emergency min max minimum maximum runtime time times hours "
    "ramp rate heat version segments points priority temperature year month day week"
)


def market_named(text: str) -> Market | None:
    name = re.sub("[^a-z]", "", text.lower())
    return next((market for market, own in _MARKETS.items() if re.fullmatch(own, name)), None)


def _coordinate(heading: Heading) -> str:
    """`mw` or `price`, if it may head that of a point."""
    if heading.has(f"{_INPUTS} start startup heat ramp"):
        return ""
    dimension = heading.unit.dimension if heading.unit else None
    is_money = bool(dimension and dimension.has_dollars)
    if not is_money and (dimension == units.POWER or heading.has("quantity qty q output")):
        return "mw"
    is_price = heading.has("price bid offer incremental inc p") or dimension == units.PER_MWH
    return "price" if is_price else ""


def _point(heading: Heading) -> tuple[str, int] | None:
    """`mw` or `price`, and the point's number."""
    numbers = [word for word in heading.words if word.isdecimal() and len(word) < 4]
    kind = _coordinate(heading)
    return (kind, int(numbers[0])) if kind and len(numbers) == 1 else None


def _has_points(table: Table) -> bool:
    return {"mw", "price"} <= {point[0] for point in map(_point, table.headings) if point}


class SegmentColumns(NamedTuple):
    """Of a table with a row for each segment."""

    number: int
    mw: int
    price: int


def _segment_candidates(table: Table) -> list[list[int]]:
    """For each of the `SegmentColumns`, those that may be it."""
    numbers = [n for n, h in enumerate(table.headings) if re.fullmatch(_SEGMENT, " ".join(h.words))]
    figures = [
        (n, _coordinate(heading))
        for n, heading in enumerate(table.headings)
        if n not in numbers
        and table.has_figures(n)
        and heading.role not in ("id", "date", "hour")
        and not heading.has(_NOT_POINTS)
    ]
    return [numbers, *([n for n, kind in figures if kind == own] for own in ("mw", "price"))]


def segment_columns(table: Table) -> SegmentColumns | None:
    """None unless the table has a row for each segment."""
    if _has_points(table) or not all(candidates := _segment_candidates(table)):
        return None
    for found in candidates:
        _only(table, found)
    return SegmentColumns(*(found[0] for found in candidates))


def has_offers(table: Table) -> bool:
    return _has_points(table) or all(_segment_candidates(table))


def _only(table: Table, found: list[int]) -> int | None:
    if len(found) > 1:
        message = f"{table.titled(found)} are one part of an offer. Keep one."
        raise PolicylintError(f"{table.name}: {message}")
    return found[0] if found else None


class OfferColumns:
    """`figures` has the parts in order, and then each point's MW and price.

    `unknown` are the columns that may be parts of an offer too, so that no row with a figure in
    one of them can pass.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.who = [
            self._text("policy", "policy"),
            self._text("unit", *_UNIT_COLUMNS.split(",")),
            self._by_word("market mkt", "market", "market", market_named),
        ]
        self.schedule = self._text("schedule", "fuel", "schedule", "schedule id", "schedule number")
        self.slope = self._by_word(
            "slope sloped", "slope flag", "slope", lambda text: text.lower() in cells.YES_OR_NO
        )
        self.units: dict[int, Measure] = {}
        self.parts = {part: self._part(part) for part in PARTS}
        self.figures = [*self.parts.values(), *self._points()]
        self.unknown: list[int] = []

    def _text(self, use: str, *names: str) -> int | None:
        self.table.use(column := self.table.find(*names), use)
        return column

    def _by_word(
        self, word: str, use: str, usual: str, fits: Callable[[str], object]
    ) -> int | None:
        """The column of that name, or else the one with the word in its name whose cells fit."""
        table = self.table

        def has_fitting_cells(column: int) -> bool:
            """A mistyped first cell must not hide the column."""
            fitting = [bool(fits(text)) for text in table.texts(column) or ["no"]]
            return fitting[0] or sum(fitting) * 2 > len(fitting)

        found = table.matching(usual) or [
            n
            for n, heading in enumerate(table.headings)
            if heading.has(word) and has_fitting_cells(n)
        ]
        table.use(column := _only(table, found), use)
        return column

    def _take(self, column: int, use: str, kind: str) -> int:
        table, heading = self.table, self.table.headings[column]
        wanted = units.measure(_UNITS.get(kind, "$/start"))
        unit = converted(heading.unit, wanted, is_hourly=True) if heading.unit else wanted
        if unit is None or heading.foreign:
            raise PolicylintError(
                f"{table.name}: `{table.title(column)}` is not in {wanted.text}, nor in a unit "
                "that converts. Convert the column, or correct its heading."
            )
        self.units[column] = unit
        table.use(column, use, unit.text)
        return column

    def _part(self, part: str) -> int | None:
        table = self.table
        found = [
            n
            for n, heading in enumerate(table.headings)
            if re.search(PARTS[part], self._name(heading))
            and not heading.has(_NOT_COSTS)
            and (not heading.unit or heading.role == "money")
            and n not in table.holding("date")
        ]
        column = _only(table, found)
        return None if column is None else self._take(column, part, part)

    @staticmethod
    def _name(heading: Heading) -> str:
        name = " ".join(word for word in heading.words if word not in ("h", "hr", "usd"))
        return "" if re.search("time", name) else name

    def _points(self) -> list[int | None]:
        table = self.table
        found: dict[tuple[str, int], list[int]] = {}
        for n in table.unused():
            if point := _point(table.headings[n]):
                found.setdefault(point, []).append(n)
        columns: list[int | None] = []
        for number in sorted({number for _, number in found}) or [1]:
            for kind in ("mw", "price"):
                if (column := _only(table, found.get((kind, number), []))) is None:
                    raise PolicylintError(
                        f"{table.name} needs both a column mw{number} and a column price{number} "
                        f"or bid{number}. Use the layout of `policylint replay`, or PJM's. With a "
                        "row for each segment, it needs the columns Segment, MW and Price."
                    )
                columns.append(self._take(column, f"{kind}{number}", kind))
        return columns

    def account_for_the_rest(self, taken: list[int]) -> None:
        table = self.table
        absent = [part for part, column in self.parts.items() if column is None]
        if absent:
            table.account.warnings.append(f"{table.name} has no column for {', '.join(absent)}.")
        for other in table.others:
            if any(h.unit and h.unit.dimension == units.POWER for h in other.headings):
                table.warn(f"sheet `{other.sheet.name}` has MW too, but is not audited.")
        for n in table.unused():
            heading = table.headings[n]
            is_text = table.kinds[n] and not table.has_figures(n)
            if n in taken or (is_text and (heading.role != "money" or table.kinds[n]["date"])):
                continue
            if _may_be_a_part(heading, bool(absent)) and (heading.text or n):
                self.unknown.append(n)
            elif heading.role == "money" and not (is_text or heading.has(_INPUTS)):
                table.warn(f"`{table.title(n)}` is taken for no part of an offer, and is not used.")


def _may_be_a_part(heading: Heading, is_one_absent: bool) -> bool:
    """With a part absent, any column of figures that nothing explains may be it."""
    is_money = heading.role == "money"
    if heading.has(_ONE_OFF) and (is_money or not (heading.role or heading.has(_DESCRIPTIONS))):
        return is_one_absent or not heading.has(_INPUTS)
    if heading.has(_INPUTS):
        return False
    if is_money:
        return is_one_absent or heading.has("price bid offer incremental energy load gen")
    return is_one_absent and not (heading.role or heading.has(_DESCRIPTIONS))
