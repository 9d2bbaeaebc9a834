"""What a revision of a policy means: its changes, findings, and effect on each example."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.lint.review import Finding, Review
from policylint.model.examples import Example, GivenValue, Previous
from policylint.model.policy import Policy
from policylint.model.sources import Source
from policylint.pricing.pricer import Priced, Pricer
from policylint.pricing.stated import Stated
from policylint.pricing.submitted import RoundedOffer, rounded_offer
from policylint.quantities.clock import hours_ending
from policylint.studies.changes import Change, Comparer
from policylint.studies.equivalence import Verdict, shape_of


class Effect(NamedTuple):
    """One example's hour and data, priced by each version."""

    example: str
    old: Priced
    new: Priced

    @property
    def differs(self) -> bool:
        return _submitted(self.old) != _submitted(self.new)


def _submitted(priced: Priced) -> list[RoundedOffer] | None:
    """Each schedule's figures, without the names, which a revision may change freely."""
    if not priced.choice:
        return None
    offers = map(rounded_offer, priced.choice.schedules)
    return [offer._replace(fuel="", method="", configuration="") for offer in offers]


class Revision(NamedTuple):
    old: Policy
    new: Policy
    changes: list[Change]
    fuels: list[Verdict]
    new_findings: list[Finding]
    cleared_findings: list[Finding]
    effects: list[Effect]
    failures: list[str]

    @property
    def is_same(self) -> bool:
        return not (
            any(change.matters for change in self.changes)
            or any(verdict.same is not True for verdict in self.fuels)
            or any(f.severity == "error" for f in self.new_findings + self.cleared_findings)
            or any(effect.differs for effect in self.effects)
        )


def revision(old: Policy, new: Policy, before: Review, after: Review) -> Revision:
    """`before` and `after` are the reviews of the two versions."""
    comparer = Comparer(old, new)
    changes = list(comparer.changes())
    return Revision(
        old,
        new,
        changes,
        comparer.verdicts,
        _beyond(after.findings, before.findings),
        _beyond(before.findings, after.findings),
        list(_effects(old, new, comparer.sources)),
        list(dict.fromkeys(before.failures + after.failures)),
    )


def _beyond(findings: list[Finding], others: list[Finding]) -> list[Finding]:
    """Those without a counterpart. A finding that is only reworded or moved is not new."""
    for key in (_wording, _kind):
        findings, others = _unpaired(findings, others, key), _unpaired(others, findings, key)
    return findings


def _wording(finding: Finding) -> tuple[str, str]:
    return finding.rule, finding.message


def _kind(finding: Finding) -> tuple[str, str]:
    """A finding in a filing's text quotes it, so one in other words is another finding."""
    return _wording(finding) if finding.place else (finding.rule, finding.severity)


def _unpaired(
    findings: list[Finding], others: list[Finding], key: Callable[[Finding], tuple[str, str]]
) -> list[Finding]:
    spare, left = Counter(map(key, others)), []
    for finding in findings:
        spare[key(finding)] -= 1
        if spare[key(finding)] < 0:
            left.append(finding)
    return left


def _effects(old: Policy, new: Policy, successors: dict[Source, Source]) -> Iterator[Effect]:
    alike = {a: b for a, b in successors.items() if shape_of(a).form == shape_of(b).form}
    backwards = {b: a for a, b in alike.items()}
    previous = {example.name.lower(): example for example in old.examples}
    for example in new.examples:
        twin = previous.pop(example.name.lower(), None)
        # The old example supplies what the new one no longer needs to give.
        dropped = [g for g in twin.values if g.source not in alike] if twin else []
        yield Effect(
            example.name, _priced(old, example, backwards, dropped), _priced(new, example, {})
        )
    for example in previous.values():
        yield Effect(example.name, _priced(old, example, {}), _priced(new, example, alike))


def _priced(
    policy: Policy, example: Example, sources: dict[Source, Source], more: Sequence[GivenValue] = ()
) -> Priced:
    try:
        unit = policy.unit(example.unit.name)
    except PolicylintError:
        return Priced(None, None, f"There is no unit {example.unit.name}.")
    values = [g._replace(source=sources.get(g.source, g.source)) for g in example.values]
    hour = hours_ending(example.day, example.hour)[0]
    moment = policy.timetable.moment(hour, example.market)
    fuels = {fuel.name.lower(): fuel for fuel in policy.fuels}
    previous = [
        line._replace(fuel=fuels.get(line.fuel.name.lower(), line.fuel)) if line.fuel else line
        for line in example.lines
        if isinstance(line, Previous)
    ]
    known = Stated((*values, *more, *previous), policy.timetable, moment)
    return Pricer(policy, unit, known).at(moment)
