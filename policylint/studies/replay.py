"""Pricing every hour of a period."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from policylint.parallel import ordered_map
from policylint.pricing.compiled import Offers
from policylint.pricing.submitted import RoundedOffer
from policylint.quantities.clock import Market, hours_of
from policylint.studies.fleet import Fleet, Member

R = TypeVar("R")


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


class Outcome(NamedTuple, Generic[R]):
    """A unit's replay in the form asked for, its hours with no offer, and the first reason."""

    result: R
    unpriced: int
    problem: str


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

    def run(self, shape: Callable[[UnitReplay], R]) -> Iterator[Outcome[R]]:
        """A unit at a time, in order. `shape` runs in the workers, so it must be picklable."""
        job = partial(_replay, self.fleet, self.market, self.hours, self.every_schedule)
        least = max(2, 50_000 // len(self.hours))
        return ordered_map(partial(_outcome, job, shape), self.members, least)


def _outcome(
    job: Callable[[Member], UnitReplay], shape: Callable[[UnitReplay], R], member: Member
) -> Outcome[R]:
    own = job(member)
    problem = next((spell.problem for spell in own.spells if spell.problem), "")
    return Outcome(shape(own), own.unpriced, problem)


def _replay(
    fleet: Fleet, market: Market, period: range, every_schedule: bool, member: Member
) -> UnitReplay:
    compiled = fleet.compiled(member, every_schedule)
    changes: list[tuple[int, Offers]] = []
    last: Offers | None = None
    for first, _, moment in compiled.pricer.stretches(market, period.start, len(period)):
        offers = compiled.at(moment)
        if not last or offers.rounded != last.rounded or offers.problem != last.problem:
            changes.append((first, last := offers))
    ends = [*(first for first, _ in changes[1:]), period.stop]
    spells = [
        Spell(first, end - first, rounded[0] if rounded else None, problem, rounded[1:])
        for (first, (rounded, _, problem)), end in zip(changes, ends, strict=True)
    ]
    return UnitReplay(member, spells)
