"""Pricing every hour of a period."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from policylint.parallel import ordered_map
from policylint.pricing.submitted import RoundedOffer, rounded_offer
from policylint.quantities.clock import Market, hours_of
from policylint.studies.fleet import Fleet, Member


class Spell(NamedTuple):
    """Consecutive hours with one offer, or one problem. `first` is an hour's number.

    `others` are the schedules that are not the cheapest, if they were asked for.
    """

    first: int
    hours: int
    offer: RoundedOffer | None
    problem: str
    others: tuple[RoundedOffer, ...] = ()

    @property
    def offers(self) -> list[RoundedOffer | None]:
        """One for each row of an hour."""
        return [self.offer, *self.others]


class UnitReplay(NamedTuple):
    member: Member
    spells: list[Spell]

    @property
    def unpriced(self) -> int:
        return sum(spell.hours for spell in self.spells if not spell.offer)


class Replay(NamedTuple):
    fleet: Fleet
    members: Sequence[Member]
    market: Market
    first: date
    last: date
    warnings: Sequence[str] = ()
    every_schedule: bool = False

    @property
    def hours(self) -> range:
        return range(hours_of(self.first)[0].number, hours_of(self.last)[-1].number + 1)

    def run(self) -> Iterator[UnitReplay]:
        """A unit at a time, in order."""
        job = partial(_replay, self.fleet, self.market, self.hours, self.every_schedule)
        return ordered_map(job, self.members, least=max(2, 50_000 // len(self.hours)))


def _replay(
    fleet: Fleet, market: Market, period: range, every_schedule: bool, member: Member
) -> UnitReplay:
    pricer = fleet.pricer(member)
    spells: list[Spell] = []
    for first, hours, moment in pricer.stretches(market, period.start, len(period)):
        choice, offer, problem = pricer.at(moment)
        schedules = choice.schedules if choice and every_schedule else ()
        others = tuple(
            rounded_offer(each) for each in schedules if choice and each is not choice.offer
        )
        if spells and spells[-1][2:] == (offer, problem, others):
            first, hours = spells[-1].first, spells.pop().hours + hours
        spells.append(Spell(first, hours, offer, problem, others))
    return UnitReplay(member, spells)
