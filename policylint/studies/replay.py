"""Pricing every hour of a period."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from policylint.parallel import ordered_map
from policylint.pricing.submitted import RoundedOffer
from policylint.quantities.clock import Market, hours_of
from policylint.studies.fleet import Fleet, Member


class Spell(NamedTuple):
    """Consecutive hours with one offer, or one problem. `first` is an hour's number."""

    first: int
    hours: int
    offer: RoundedOffer | None
    problem: str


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

    @property
    def hours(self) -> range:
        return range(hours_of(self.first)[0].number, hours_of(self.last)[-1].number + 1)

    def run(self) -> Iterator[UnitReplay]:
        """A unit at a time, in order."""
        job = partial(_replay, self.fleet, self.market, self.hours)
        return ordered_map(job, self.members, least=max(2, 50_000 // len(self.hours)))


def _replay(fleet: Fleet, market: Market, period: range, member: Member) -> UnitReplay:
    pricer = fleet.pricer(member)
    spells: list[Spell] = []
    for first, hours, moment in pricer.stretches(market, period.start, len(period)):
        _, offer, problem = pricer.at(moment)
        if spells and spells[-1][2:] == (offer, problem):
            first, hours = spells[-1].first, spells.pop().hours + hours
        spells.append(Spell(first, hours, offer, problem))
    return UnitReplay(member, spells)
