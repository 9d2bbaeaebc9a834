"""The words with which an expression asks about the hour being priced."""

from datetime import date
from enum import Enum
from typing import assert_never

from policylint.model.figures import Kind, Type
from policylint.quantities.clock import Moment
from policylint.quantities.units import NUMBER


class CalendarWord(Enum):
    MARKET = Kind.MARKET, "The market whose offer is being made, compared as in `market == rebid`"
    DAY = Kind.DATE, "The operating day, compared as in `day >= 2027-06-01`"
    MONTH = NUMBER, "Its month, from 1 to 12"
    HOUR = NUMBER, "The hour ending, from 1 to 24"
    GAS_DAY = NUMBER, "1 in hours ending 1 to 10, and 2 in the rest"

    def __init__(self, type: Type, meaning: str) -> None:
        self.type = type
        self.meaning = meaning

    def __str__(self) -> str:
        return self.name.lower()

    def at(self, moment: Moment) -> int | str | date:
        match self:
            case CalendarWord.MARKET:
                return moment.market
            case CalendarWord.DAY:
                return moment.hour.day
            case CalendarWord.MONTH:
                return moment.hour.day.month
            case CalendarWord.HOUR:
                return moment.hour.ending
            case CalendarWord.GAS_DAY:
                return moment.hour.gas_day
        assert_never(self)
