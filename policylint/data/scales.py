"""The unit that a column of figures is in. One check serves prices, ledgers, offers and fits."""

from decimal import Decimal
from fractions import Fraction

from policylint.data import cells, headings
from policylint.data.headings import Heading
from policylint.data.sheets import Row
from policylint.data.tables import Table, advice
from policylint.quantities import units
from policylint.quantities.units import Measure


def converted(said: Measure, wanted: Measure, is_hourly: bool = False) -> Measure | None:
    """What a table says, as a unit of the wanted kind. None if it is of another kind.

    `cents` alone is per whatever is wanted. Over one hour, a MW is a MWh.
    """
    if said.dimension == wanted.dimension:
        return said
    top, _, bottom = wanted.text.partition("/")
    if said.dimension == units.MONEY and wanted.dimension.has_dollars and bottom:
        factor = wanted.factor / units.measure(top).factor * said.factor
        return Measure(f"{said.text}/{bottom}", wanted.dimension, factor)
    over_an_hour = (said.dimension.times(units.HOURS), said.dimension.per(units.HOURS))
    if is_hourly and wanted.dimension in over_an_hour:
        return Measure(said.text, wanted.dimension, said.factor)
    return None


def units_column(table: Table, column: int) -> int | None:
    """A column that gives each row's unit. Of several, the one that is beside `column`."""
    found = [
        n
        for n, heading in enumerate(table.headings)
        if (heading.role == "unit" or heading.has("unit"))
        and any(_names_unit(headings.parse(text)) for text in set(table.texts(n)))
        and not table.kinds[n]["number"]
    ]
    is_money = table.headings[column].role != "quantity"
    alike = [n for n in found if _is_money(headings.parse(table.texts(n)[0])) == is_money]
    return min(
        alike or (found if len(found) == 1 else []),
        key=lambda n: abs(n - column - 0.5),
        default=None,
    )


def stated_unit(table: Table, column: int) -> Measure | None:
    """By the column's heading, or else by the first of its rows."""
    beside = units_column(table, column)
    first = None if beside is None else headings.parse(table.texts(beside)[0]).unit
    return table.headings[column].unit or first


def _names_unit(heading: Heading) -> bool:
    return bool(heading.unit or heading.foreign)


def _is_money(heading: Heading) -> bool:
    return heading.role == "money"


class Scale:
    """A column's unit: the feed's, or else its heading's, its row's, or the one that is wanted.

    `given` is the value of the feed key `key`. A table that says another kind of unit than the
    wanted one is warned of, or if `is_strict` refused.
    """

    def __init__(
        self,
        table: Table,
        column: int,
        wanted: Measure,
        given: Measure | None = None,
        key: str = "unit",
        *,
        is_hourly: bool = False,
        is_strict: bool = False,
    ) -> None:
        self.table, self.column, self.wanted, self.given = table, column, wanted, given
        self._key, self._is_hourly, self._is_strict = key, is_hourly, is_strict
        heading = table.headings[column]
        self.measure = self._headed = self._of(heading, f"the heading `{heading.text}`", None)
        self._units = units_column(table, column)
        self._by_cell: dict[str, Measure] = {}

    def __call__(self, row: Row) -> Measure:
        if self._units is None or cells.is_blank(cell := row[1][self._units]):
            return self._headed
        if cell not in self._by_cell:
            self._by_cell[cell] = self._of_cell(cells.tidy(cell), self._units, row[0])
            if len(self._by_cell) == 1:
                self.measure = self._by_cell[cell]
        return self._by_cell[cell]

    def _of_cell(self, text: str, column: int, row: int) -> Measure:
        said, own = headings.parse(text), self.table.headings[self.column].unit
        is_price = self.wanted.dimension.has_dollars
        is_bare = own is None or own.dimension == units.MONEY
        if said.unit and not converted(said.unit, self.wanted, self._is_hourly):
            if not (is_price if _is_money(said) else is_bare):
                return self._headed  # The cell is the unit of another column.
            if is_price and not _is_money(said):  # Beside a price, `therm` is what it is per.
                said = headings.parse(f"{own.text if own else '$'} per {text}")
        if not _names_unit(said):
            return self._headed
        self.table.use(column, "unit of each row")
        place = f"`{text[:40]}` in `{self.table.title(column)}`"
        return self._of(said._replace(unit_is_sure=True), place, row)

    def _of(self, said: Heading, place: str, row: int | None) -> Measure:
        usual = self.given or self.wanted
        unit = said.unit and converted(said.unit, usual, self._is_hourly)
        if not _names_unit(said) or (self.wanted.dimension == units.NUMBER and not unit):
            return usual
        if unit and unit.factor == usual.factor:
            return usual
        if not (said.foreign or said.unit_is_sure or unit or self._is_strict):
            return usual
        other = f"{place} names another unit than {usual.text}"
        if unit and not self.given:
            can_set = self._key and all(map(units.is_unit, unit.text.split("/")))
            confirm = f" Confirm it with {advice(self._key, unit.text)}." if can_set else ""
            self.table.warn(f"{other}, so the figures are converted.{confirm}", row)
            return unit
        if self.given and said.unit and said.unit.dimension == units.MONEY:
            return usual
        if self._is_strict and not self.given:
            raise self.table.error(
                row or self.table.first_row,
                f"{other}, and one that does not convert. Convert the column, or if the table "
                f"is mistaken, set {advice(self._key, usual.text)}.",
                needs_setting=True,
            )
        setting = f" and `{self._key}`" if self._key else ""
        self.table.warn(f"{other}, in which it is read. Check the column{setting}.", row)
        return usual

    def doubt_titles(self) -> None:
        """Once the table is read: of a unit that only a title or a footnote names."""
        if self.given or _names_unit(self.table.headings[self.column]) or self._units is not None:
            return
        for title in self.table.titles:
            said = headings.parse(title)
            if (
                said.unit
                and said.unit_is_sure
                and _is_money(said) == self.wanted.dimension.has_dollars
            ):
                unit = converted(said.unit, self.wanted, self._is_hourly)
                if not unit or unit.factor != self.wanted.factor:
                    self.table.warn(
                        f"a title or note names {said.unit.text}, but "
                        f"`{self.table.title(self.column)}` is read as {self.wanted.text}. "
                        f"Say which it is with `{self._key}`."
                    )
                return

    def in_base_units(self, row: Row, number: Decimal) -> Fraction:
        value, factor = Fraction(*number.as_integer_ratio()), self(row).factor
        return value if factor == 1 else value * factor
