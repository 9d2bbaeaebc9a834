"""Checking submitted offers against the policy, hour by hour."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import PureWindowsPath
from typing import NamedTuple, cast

from policylint.data.offers import Bidder, OfferStore
from policylint.parallel import ordered_map
from policylint.quantities.clock import Market
from policylint.studies.caps import Cap, compare, passes, scheduled
from policylint.studies.causes import Causes
from policylint.studies.fleet import Fleet, Member
from policylint.words import listed


class Excess(NamedTuple):
    """Consecutive hours with the same overstated parts. `first` is an hour's number."""

    first: int
    hours: int
    row: int
    caps: list[Cap]
    causes: list[str]


class Unchecked(NamedTuple):
    first: int
    hours: int
    reason: str


class Episode(NamedTuple):
    """Consecutive overstated hours: the most by which each part is over, and the likely causes."""

    first: int
    hours: int
    row: int
    largest: dict[str, Decimal]
    causes: list[str]


class UnitAudit(NamedTuple):
    policy: str
    unit: str
    market: Market
    hours: int
    excesses: list[Excess]
    unchecked: list[Unchecked]

    @property
    def episodes(self) -> list[Episode]:
        groups: list[list[Excess]] = []
        end = None
        for excess in self.excesses:
            if end is None or excess.first > end:
                groups.append([])
                end = excess.first
            groups[-1].append(excess)
            end = max(end, excess.first + excess.hours)
        return [_episode(group) for group in groups]


def _episode(excesses: list[Excess]) -> Episode:
    largest: dict[str, Decimal] = {}
    for excess in excesses:
        for cap in excess.caps:
            over = cap.submitted - cap.allowed
            largest[cap.part] = max(over, largest.get(cap.part, over))
    first, end = excesses[0].first, max(excess.first + excess.hours for excess in excesses)
    return Episode(first, end - first, excesses[0].row, largest, list(_fewest_causes(excesses)))


def _fewest_causes(excesses: list[Excess]) -> Iterator[str]:
    """The cause that explains the most hours, and so on for the hours that are left."""
    while excesses := [excess for excess in excesses if excess.causes]:
        hours = Counter(c for excess in excesses for c in excess.causes * excess.hours)
        best = hours.most_common(1)[0][0]
        alike = (c for c in hours if all((c in e.causes) == (best in e.causes) for e in excesses))
        yield " or ".join(alike)
        excesses = [excess for excess in excesses if best not in excess.causes]


class Task(NamedTuple):
    """A bidder of the table, and its unit; or without one, the reason."""

    bidder: Bidder
    member: Member | None
    reason: str = ""


def match(bidders: Sequence[Bidder], members: Sequence[Member], only: str | None) -> list[Task]:
    """With one unit on each side the names need not agree, since PJM masks its unit codes."""
    by_name: dict[str, list[Member]] = {}
    for member in members:
        for name in filter(None, {member.unit.lower(), member.pjm_id.lower()}):
            by_name.setdefault(name, []).append(member)
    if len(members) == 1 and len({bidder[:2] for bidder in bidders}) == 1:
        return [Task(bidder, members[0]) for bidder in bidders]
    tasks = []
    for bidder in bidders:
        found = by_name.get(bidder.unit.lower(), [])
        if bidder.policy:
            named = [m for m in found if m.policy == bidder.policy]
            file = PureWindowsPath(bidder.policy).name
            found = named or [m for m in found if PureWindowsPath(m.policy).name == file]
        if len(found) == 1:
            tasks.append(Task(bidder, found[0]))
        elif found or not bidder.unit:
            needs = "policy" if found else "unit"
            tasks.append(
                Task(bidder, None, f"Several units could be meant. Add a column named {needs}.")
            )
        elif not only:
            where = bidder.policy or "the policy"
            tasks.append(Task(bidder, None, f"No unit of {where} is named {bidder.unit}."))
    return tasks


def cautions(tasks: Sequence[Task], first: date, last: date) -> Iterator[str]:
    matched = [(bidder, member) for bidder, member, _ in tasks if member]
    for bidder, member in matched[:1]:
        if bidder.unit and bidder.unit.lower() not in (member.unit.lower(), member.pjm_id.lower()):
            yield f"The offers of `{bidder.unit}` are taken to be {member.unit}'s."
    outside = [m.policy for _, m in matched if first < m.effective or last > (m.expires or last)]
    if names := list(dict.fromkeys(outside)):
        which = listed(names[:3] + ([f"{len(names) - 3:,} more"] if len(names) > 3 else []))
        yield f"Not in effect on every day from {first} to {last}, but applied to all: {which}."


def audit(
    fleet: Fleet, store: OfferStore, tasks: Sequence[Task], market: Market
) -> Iterator[UnitAudit]:
    """`market` serves rows that do not name their own."""
    job = partial(_audit, fleet, store, market)
    return ordered_map(job, tasks, least=max(2, 50_000 // len(store.hours)))


def _audit(fleet: Fleet, store: OfferStore, market: Market, task: Task) -> UnitAudit:
    bidder, member, reason = task
    market = cast(Market, bidder.market or market)
    offers = list(store.offers(bidder))
    names = (member.policy, member.unit) if member else (bidder.policy, bidder.unit)
    result = UnitAudit(*names, market, sum(offer.hours for offer in offers), [], [])
    if member is None:
        for offer in offers:
            _extend(result.unchecked, Unchecked(offer.first, offer.hours, reason))
        return result
    compiled = fleet.compiled(member, any(offer.schedule for offer in offers))
    pricer = compiled.pricer
    causes = Causes(pricer)
    for offer in offers:
        previous = found = seen = None
        is_within = False
        for first, hours, moment in pricer.stretches(market, offer.first, offer.hours):
            if (allowed := compiled.at(moment)) is not seen:
                seen, is_within = allowed, passes(offer, allowed)
            if is_within:
                continue
            priced = pricer.at(moment)
            if found is None or priced is not previous:
                previous, own = priced, scheduled(offer, priced)
                found = compare(offer, own)
            if found.unchecked:
                _extend(result.unchecked, Unchecked(first, hours, found.unchecked))
            if caps := found.overstated:
                likely = causes.of(offer, found, moment, own)
                result.excesses.append(Excess(first, hours, offer.row, caps, likely))
    result.excesses.sort(key=lambda excess: excess.first)
    return result


def _extend(spells: list[Unchecked], new: Unchecked) -> None:
    last = spells[-1] if spells else None
    if last and last.reason == new.reason and last.first + last.hours == new.first:
        spells[-1] = last._replace(hours=last.hours + new.hours)
    else:
        spells.append(new)
