"""Pricing every hour of a period."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from policylint.parallel import ordered_map
from policylint.pricing.compiled import Offers
from policylint.pricing.submitted import RoundedOffer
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
    compiled = fleet.compiled(member, every_schedule)
    changes: list[tuple[int, Offers]] = []
    for first, _, moment in compiled.pricer.stretches(market, period.start, len(period)):
        offers = compiled.at(moment)
        last = changes[-1][1] if changes else None
        if not last or (offers.rounded, offers.problem) != (last.rounded, last.problem):
            changes.append((first, offers))
    ends = [*(first for first, _ in changes[1:]), period.stop]
    spells = [
        Spell(first, end - first, rounded[0] if rounded else None, problem, rounded[1:])
        for (first, (rounded, _, problem)), end in zip(changes, ends, strict=True)
    ]
    return UnitReplay(member, spells)
