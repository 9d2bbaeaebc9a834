"""The hour being priced as cells, and each calendar word as a formula of those."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import assert_never, cast

from policylint import market
from policylint.model.calendar_words import CalendarWord
from policylint.output.workbook.cells import HOUR, NO_VALUE, Grid, Page, Row, Value
from policylint.output.workbook.grids import FIRST_LINE
from policylint.quantities.clock import MARKETS, Moment
from policylint.quantities.holidays import Holidays, observed
from policylint.words import spoken

_HOLIDAY_YEARS = 10


class HourCells:
    """If it is `pinned`, the example's data are dated for its own hour, which then cannot
    change.
    """

    def __init__(self, page: Page, moment: Moment, pinned: bool, names: Iterator[int]) -> None:
        self.page, self.moment, self.pinned, self.names = page, moment, pinned, names
        self._cells: dict[CalendarWord, str] = {}
        self._holidays = ""

    def cell(self, word: CalendarWord, holidays: Holidays | None = None) -> str:
        if word not in self._cells:
            value = word.at(self.moment, holidays or Holidays())
            held = Fraction(value) if type(value) is int else cast(Value, value)
            label = {"day": "operating day", "hour": "hour ending"}.get(
                str(word), spoken(str(word))
            )
            if formula := self._formula(word, holidays or Holidays()):
                row = Row(label, held, remark=_REMARKS.get(word, ""), formula=formula)
            elif self.pinned:
                row = Row(label, held, remark="Fixed, since the market data are dated for it.")
            else:
                choices = MARKETS if word is CalendarWord.MARKET else ()
                row = Row(label, held, style="input", choices=choices)
            self._cells[word] = self.page.add(HOUR, row)
        return self._cells[word]

    def _formula(self, word: CalendarWord, holidays: Holidays) -> str:
        """Empty for an input."""
        if word is CalendarWord.MARKET or word is CalendarWord.DAY or word is CalendarWord.HOUR:
            return ""
        base = self.cell(CalendarWord.HOUR if word is CalendarWord.GAS_DAY else CalendarWord.DAY)
        test, off = (
            f"ISNUMBER({base})",
            self._holiday_cells(holidays) if word.counts_holidays else "",
        )
        if off:
            test = f"AND({test},ABS(YEAR({base})-{self.moment.hour.day.year})<={_HOLIDAY_YEARS})"
        match word:
            case CalendarWord.GAS_DAY:
                formula = f"IF({base}<={market.LAST_HOUR_OF_GAS_DAY},1,2)"
            case CalendarWord.MONTH:
                formula = f"MONTH({base})"
            case CalendarWord.DAY_OF_MONTH:
                formula = f"DAY({base})"
            case CalendarWord.YEAR:
                formula = f"YEAR({base})"
            case CalendarWord.QUARTER:
                formula = f"INT((MONTH({base})+2)/3)"
            case CalendarWord.WEEKDAY:
                formula = f"WEEKDAY({base},3)"
            case CalendarWord.HOLIDAY:
                formula = f"COUNTIF({off},{base})>0"
            case CalendarWord.BUSINESS_DAY:
                formula = f"NETWORKDAYS({base},{base},{off})>0"
            case CalendarWord.BUSINESS_DAY_OF_MONTH:
                formula = f"NETWORKDAYS({base}-DAY({base})+1,{base},{off})"
            case _:
                assert_never(word)
        return f'IF({test},{formula},"{NO_VALUE}")'

    def _holiday_cells(self, holidays: Holidays) -> str:
        if not self._holidays:
            year = self.moment.hour.day.year
            named: dict[date, str] = dict.fromkeys(holidays.listed, "Listed in the policy")
            for each in range(year - _HOLIDAY_YEARS, year + _HOLIDAY_YEARS + 2):
                named |= observed(holidays.kind, each)
            rows = [[Row("", day), Row("", name)] for day, name in sorted(named.items())]
            name = f"Data {next(self.names)}"
            self.page.grids.append(
                Grid(name, "The policy's holidays", ["date", "holiday" + " " * 18], rows)
            )
            self._holidays = f"'{name}'!A{FIRST_LINE}:A{FIRST_LINE + len(rows) - 1}"
        return self._holidays


_REMARKS = {CalendarWord.WEEKDAY: "Monday is 0, and Sunday is 6."}
