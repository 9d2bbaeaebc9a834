"""Why an offer is too high: would a known mistake give just the figures that were submitted?"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from policylint import market
from policylint.data.offers import Submitted
from policylint.model.vocabulary import OFFER_PARTS
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.offers import FuelOffer
from policylint.pricing.pricer import Priced, Pricer
from policylint.quantities.clock import DAY, Market, Moment, hours_ending
from policylint.studies.caps import Comparison, compare, scheduled
from policylint.words import spoken

Mistake = Callable[[Moment, Priced], list[Priced]]


class Causes:
    def __init__(self, pricer: Pricer) -> None:
        self.pricer = pricer
        self.timetable = pricer.policy.timetable
        self.mistakes: list[tuple[str, Mistake]] = [
            ("the wrong gas day", self._other_gas_day),
            ("yesterday's price", self._yesterday),
            ("an adder out of season", lambda moment, _: [self._all_year.at(moment)]),
            ("the other fuel", self._other_fuel),
            ("the ten percent adder, which the policy does not take", self._with_adder),
            *((f"the {spoken(m)} offer", self._in_market(m)) for m in self.timetable.markets),
            ("a price that was not yet posted", self._hindsight),
        ]

    def of(
        self, submitted: Submitted, found: Comparison, moment: Moment, priced: Priced
    ) -> list[str]:
        over = {(cap.part, cap.mw) for cap in found.overstated}

        def explains(variant: Priced) -> bool:
            caps = [c for c in compare(submitted, variant).caps if (c.part, c.mw) in over]
            return len(caps) == len(over) and all(cap.submitted == cap.allowed for cap in caps)

        names = [
            name
            for name, mistake in self.mistakes
            if any(
                explains(v)
                for v in self._tried(mistake, submitted, moment, priced)
                if v is not priced
            )
        ]
        return names or list(filter(None, [self._form(submitted, found, priced)]))

    def _tried(
        self, mistake: Mistake, submitted: Submitted, moment: Moment, priced: Priced
    ) -> list[Priced]:
        variants = mistake(moment, priced)
        keeps_fuel = mistake not in (self._other_fuel, self._with_adder)
        return [scheduled(submitted, each) for each in variants] if keeps_fuel else variants

    def _form(self, submitted: Submitted, found: Comparison, priced: Priced) -> str:
        assert priced.choice
        over, unit = found.overstated, priced.choice.offer.unit
        if all(cap.part.startswith("start") and not cap.allowed for cap in over):
            return "a start cost that the policy does not have"
        if any(cap.part != "incremental" for cap in over):
            return ""
        if submitted.slope not in (None, unit.offer.use_offer_slope):
            return "the wrong slope flag"
        first = next(cap for cap in found.caps if cap.part == "incremental")
        if unit.offer.use_offer_slope and submitted.curve[0][0] and over == [first]:
            return "a sloped curve that does not start at 0 MW"
        return ""

    def _other_gas_day(self, moment: Moment, _: Priced) -> list[Priced]:
        if not any(read.source.covers == "gas_day" for read in self.pricer.reads):
            return []
        ending = market.LAST_HOUR_OF_GAS_DAY + (moment.hour.gas_day == 1)
        return [self.pricer.at(moment._replace(hour=hours_ending(moment.hour.day, ending)[0]))]

    def _yesterday(self, moment: Moment, _: Priced) -> list[Priced]:
        hours = hours_ending(moment.hour.day - DAY, moment.hour.ending)
        return [self.pricer.at(self.timetable.moment(hour, moment.market)) for hour in hours]

    def _hindsight(self, moment: Moment, _: Priced) -> list[Priced]:
        later = (moment.priced_at + DAY * days for days in (1, 2, 40))
        return [self.pricer.at(moment._replace(priced_at=time)) for time in later]

    def _in_market(self, name: Market) -> Mistake:
        return lambda moment, _: [self.pricer.at(self.timetable.moment(moment.hour, name))]

    @cached_property
    def _all_year(self) -> Pricer:
        """The unit with its seasonal and dated adders always on."""

        def always(line: Any) -> Any:
            dated = line.when and (line.when.uses("month") or line.when.uses("day"))
            return line.model_copy(update={"when": None}) if dated else line

        groups = ("emissions", "operating", "maintenance", "opportunity_costs")
        unit = self.pricer.unit.changed(
            lambda own: {g: tuple(map(always, getattr(own, g))) for g in groups}
        )
        return Pricer(self.pricer.policy, unit, self.pricer.known)

    def _other_fuel(self, _: Moment, priced: Priced) -> list[Priced]:
        assert priced.choice
        return _instead(priced, [o for o in priced.choice.offers if o is not priced.choice.offer])

    def _with_adder(self, _: Moment, priced: Priced) -> list[Priced]:
        assert priced.choice
        offer = priced.choice.offer
        return _instead(priced, [FuelOffer(offer.hourly, offer.blend, OFFER_PARTS)])


def _instead(priced: Priced, offers: list[FuelOffer]) -> list[Priced]:
    assert priced.choice
    try:
        return list(map(priced.on, offers))
    except UnpricedError:
        return []
