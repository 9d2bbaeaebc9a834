"""The words with which an expression asks about the hour being priced."""

from collections.abc import Callable
from datetime import date
from enum import Enum
from typing import assert_never

from policylint.model.figures import Kind, Type
from policylint.quantities.clock import Moment
from policylint.quantities.holidays import Holidays
from policylint.quantities.units import NUMBER


class CalendarWord(Enum):
    MARKET = Kind.MARKET, "The market whose offer is being made, compared as in `market == rebid`"
    DAY = Kind.DATE, "The operating day, compared as in `day >= 2027-06-01`"
    MONTH = NUMBER, "Its month, from 1 to 12"
    DAY_OF_MONTH = NUMBER, "Its day of the month, from 1 to 31"
    HOUR = NUMBER, "The hour ending, from 1 to 24"
    GAS_DAY = NUMBER, "1 in hours ending 1 to 10, and 2 in the rest"
    YEAR = NUMBER, "The operating day's year"
    QUARTER = NUMBER, "Its calendar quarter, from 1 to 4"
    WEEKDAY = Kind.WEEKDAY, "Its day of the week, compared with `monday` to `sunday` in that order"
    HOLIDAY = Kind.YES_NO, "Whether it is one of the policy's `holidays`"
    BUSINESS_DAY = Kind.YES_NO, "Whether it is a Monday to Friday, and not a holiday"
    BUSINESS_DAY_OF_MONTH = NUMBER, "How many business days its month has had, that day included"

    def __init__(self, type: Type, meaning: str) -> None:
        self.type = type
        self.meaning = meaning

    def __str__(self) -> str:
        return self.name.lower()

    @property
    def counts_holidays(self) -> bool:
        return self.name.startswith(("HOLIDAY", "BUSINESS_DAY"))

    def at(self, moment: Moment, holidays: Holidays) -> int | bool | str | date:
        match self:
            case CalendarWord.MARKET:
                return moment.market
            case CalendarWord.HOUR:
                return moment.hour.ending
            case CalendarWord.GAS_DAY:
                return moment.hour.gas_day
        return self.of_day(holidays)(moment.hour.day)

    def of_day(self, holidays: Holidays) -> Callable[[date], int | bool | date]:
        """How a word that is the same all day is worked out."""
        match self:
            case CalendarWord.MONTH:
                return lambda day: day.month
            case CalendarWord.DAY:
                return lambda day: day
            case CalendarWord.DAY_OF_MONTH:
                return lambda day: day.day
            case CalendarWord.YEAR:
                return lambda day: day.year
            case CalendarWord.QUARTER:
                return lambda day: (day.month + 2) // 3
            case CalendarWord.WEEKDAY:
                return date.weekday
            case CalendarWord.HOLIDAY:
                return holidays.has
            case CalendarWord.BUSINESS_DAY:
                return holidays.is_business_day
            case CalendarWord.BUSINESS_DAY_OF_MONTH:
                return holidays.business_days_so_far
            case CalendarWord.MARKET | CalendarWord.HOUR | CalendarWord.GAS_DAY:
                raise AssertionError(f"`{self}` changes within a day")
        assert_never(self)
