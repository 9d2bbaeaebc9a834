"""Pricing a unit over many hours. Hours with the same inputs have the same offer."""

from collections.abc import Hashable, Iterator, Mapping
from datetime import date
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from policylint.model.calendar_words import CalendarWord
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.pricing.evaluator import Evaluator, Known, UnpricedError
from policylint.pricing.offers import Choice, choose_offer
from policylint.pricing.rates import HourlyRates
from policylint.pricing.submitted import RoundedOffer, rounded_offer
from policylint.pricing.working import Record, Step, Working
from policylint.quantities.clock import Hour, Market, Moment, Timetable, hours_of

_REMEMBERED = 2_000


class Priced(NamedTuple):
    """An hour's offer, or the reason why it has none."""

    choice: Choice | None
    offer: RoundedOffer | None
    problem: str = ""


class Stretch(NamedTuple):
    """Consecutive hours that nothing in a policy can tell apart. `first` is an hour's number."""

    first: int
    hours: int
    moment: Moment


@lru_cache(maxsize=4_096)
def _stretches(timetable: Timetable, market: Market, day: date, by_hour: bool) -> list[Stretch]:
    def situation(moment: Moment) -> Hashable:
        return moment if by_hour else (moment.market, moment.priced_at, moment.hour.gas_day)

    moments = (timetable.moment(hour, market) for hour in hours_of(day))
    groups = (list(group) for _, group in groupby(moments, situation))
    return [Stretch(group[0].hour.number, len(group), group[0]) for group in groups]


class Pricer:
    def __init__(self, policy: Policy, unit: Unit, known: Known) -> None:
        self.policy, self.unit, self.known = policy, unit, known
        formulas = unit.formulas
        reads = dict.fromkeys(read for formula in formulas for read in formula.reads)
        self.reads = [read for read in reads if not read.source.value]
        words = {node.word for formula in formulas for node in formula.calendar}
        self.words = [*words, CalendarWord.MONTH] if unit.seasons else list(words)
        hourly = any(read.source.covers == "hour" for read in self.reads)
        self.by_hour = hourly or CalendarWord.HOUR in words
        self._priced: dict[Hashable, Priced] = {}

    def stretches(self, market: Market, first: int, hours: int) -> Iterator[Stretch]:
        timetable, end = self.policy.terms.timetable, first + hours
        while first < end:
            for whole in _stretches(timetable, market, Hour.numbered(first).day, self.by_hour):
                if first < (stop := min(end, whole.first + whole.hours)):
                    yield Stretch(first, stop - first, whole.moment)
                    first = stop

    def at(self, moment: Moment, delivered: Mapping[Fuel, Fraction] | None = None) -> Priced:
        """`delivered` replaces some fuels' costs, as a forecast does."""
        evaluator = Evaluator(self.known, moment)
        inputs: list[Hashable] = [word.at(moment) for word in self.words]
        inputs += delivered.values() if delivered else ()
        for read in self.reads:
            try:
                reading = evaluator.reading(read)
                inputs.append(reading and reading.value.as_integer_ratio())
            except UnpricedError as error:
                inputs.append(str(error))
        if (key := tuple(inputs)) not in self._priced:
            if len(self._priced) >= _REMEMBERED:
                self._priced.clear()
            self._priced[key] = self._price(HourlyRates(self.unit, evaluator, Working(), delivered))
        return self._priced[key]

    def explain(self, moment: Moment) -> tuple[Priced, list[Step]]:
        record = Record()
        priced = self._price(HourlyRates(self.unit, Evaluator(self.known, moment), record))
        return priced, record.steps.copy()

    def _price(self, hourly: HourlyRates) -> Priced:
        try:
            choice = choose_offer(hourly, self.policy.terms.ten_percent_adder)
        except UnpricedError as error:
            return Priced(None, None, str(error))
        return Priced(choice, rounded_offer(choice.offer))
