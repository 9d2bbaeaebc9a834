"""Pricing a unit over many hours. Hours with the same inputs have the same offer."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from datetime import date
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import Calendar
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.model.reads import Fixed, Read
from policylint.pricing.amounts import Amounts
from policylint.pricing.choice import Choice, choose_offer
from policylint.pricing.evaluator import Evaluator, Known, UnpricedError
from policylint.pricing.offers import FuelOffer
from policylint.pricing.submitted import RoundedOffer, rounded_offer
from policylint.pricing.working import Record, Step, Working
from policylint.quantities.clock import Hour, Market, Moment, Timetable, hours_of

_REMEMBERED = 2_000


class Priced(NamedTuple):
    """An hour's offer, or the reason why it has none."""

    choice: Choice | None
    offer: RoundedOffer | None
    problem: str = ""

    def on(self, offer: FuelOffer) -> "Priced":
        """The same hour, with another offer in place of the cheapest."""
        assert self.choice
        if offer is self.choice.offer:
            return self
        return Priced(self.choice._replace(offer=offer), rounded_offer(offer))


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
        self.reads = _posted_reads(formulas)
        self._fuel_reads = _posted_reads(f for fuel in unit.all_fuels for f in fuel.formulas)
        words = {node.word: node for formula in formulas for node in formula.calendar}
        if any(variant.seasons for variant in unit.variants):
            words[CalendarWord.MONTH] = Calendar(CalendarWord.MONTH)
        self.words = list(words.values())
        hourly = any(read.source.covers == "hour" for read in self.reads)
        self.by_hour = hourly or CalendarWord.HOUR in words
        self._priced: dict[Hashable, Priced] = {}

    def stretches(self, market: Market, first: int, hours: int) -> Iterator[Stretch]:
        timetable, end = self.policy.timetable, first + hours
        while first < end:
            for whole in _stretches(timetable, market, Hour.numbered(first).day, self.by_hour):
                if first < (stop := min(end, whole.first + whole.hours)):
                    yield Stretch(first, stop - first, whole.moment)
                    first = stop

    def at(self, moment: Moment, delivered: Mapping[Fuel, Fraction] | None = None) -> Priced:
        """`delivered` replaces some fuels' costs, as a forecast does."""
        amounts = Amounts(self.known, self.policy.timetable, moment, Working(), delivered)
        inputs: list[Hashable] = [word.at(moment) for word in self.words]
        inputs += delivered.items() if delivered else ()
        inputs += _values(self.reads, amounts.evaluator)
        if moment.phase:
            updates = [pair for f in self.unit.all_fuels for pair in f.updates_for(moment.hour)]
            inputs += [
                self.policy.timetable.before_real_time(moment).market,
                *(u for _, u in updates),
            ]
            for each in (*(at for at, _ in updates), moment):
                inputs += _values(self._fuel_reads, amounts.at(each))
        if (key := tuple(inputs)) not in self._priced:
            if len(self._priced) >= _REMEMBERED:
                self._priced.clear()
            self._priced[key] = self._price(amounts)
        return self._priced[key]

    def explain(self, moment: Moment) -> tuple[Priced, list[Step]]:
        record = Record()
        priced = self._price(Amounts(self.known, self.policy.timetable, moment, record))
        return priced, record.steps.copy()

    def _price(self, amounts: Amounts) -> Priced:
        try:
            choice = choose_offer(self.unit, amounts, self.policy.terms.parts_with_adder)
        except UnpricedError as error:
            return Priced(None, None, str(error))
        return Priced(choice, rounded_offer(choice.offer))


def _posted_reads(formulas: Iterable[Formula]) -> list[Read]:
    """Those whose values can change."""
    reads = dict.fromkeys(read for formula in formulas for read in formula.reads)
    return [read for read in reads if not (isinstance(read, Fixed) and read.only_figure)]


def _values(reads: list[Read], evaluator: Evaluator) -> Iterator[Hashable]:
    for read in reads:
        try:
            reading = evaluator.reading(read)
            yield reading and reading.value.as_integer_ratio()
        except UnpricedError as error:
            yield str(error)
