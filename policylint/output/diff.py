"""A revision as text, JSON or HTML."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import PurePath
from typing import Any, NamedTuple

from policylint.output.machine import finding_json
from policylint.output.tables import NAMED_PARTS, Table, offer_parts
from policylint.output.templates import render
from policylint.output.terminal import safe, styled
from policylint.output.text import table_lines
from policylint.pricing.pricer import Priced
from policylint.pricing.working import exact
from policylint.quantities.numbers import fixed
from policylint.studies.changes import Change
from policylint.studies.diff import Effect, Revision


def headline(revision: Revision) -> str:
    if not revision.is_same:
        return "The revision changes what the policy means."
    return "The meaning is the same" + (", though the text is not." if revision.changes else ".")


class _Part(NamedTuple):
    """A part of an offer that differs. `old` or `new` is empty if that version lacks it."""

    key: str
    name: str
    old: str
    new: str

    @property
    def change(self) -> str:
        (was, _, unit), (now, _, new_unit) = self.old.partition(" "), self.new.partition(" ")
        if self.key in NAMED_PARTS or unit != new_unit:
            return ""
        return f"{Decimal(now) - Decimal(was):+} {unit}"


def _offered(priced: Priced) -> dict[str, tuple[str, str]]:
    if not priced.choice:
        return {}
    offer = priced.choice.offer
    cost = f"{fixed(exact(offer.full_load_cost))} $/h"
    return offer_parts(offer) | {"full_load_cost": ("Cost of an hour at full load", cost)}


def _parts(effect: Effect) -> Iterator[_Part]:
    before, after = _offered(effect.old), _offered(effect.new)
    for key, (name, _) in (before | after).items():
        old, new = (side[key][1] if key in side else "" for side in (before, after))
        if old != new:
            yield _Part(key, name, old, new)


def _effect_table(effect: Effect) -> Table:
    rows = [
        (part.name, part.old or "none", part.new or "none", part.change) for part in _parts(effect)
    ]
    remarks = [
        f"The {name} policy has no offer here. {priced.problem}"
        for name, priced in (("old", effect.old), ("new", effect.new))
        if not priced.offer
    ]
    return Table(("Part", "Old", "New", "Change"), rows, (1, 2, 3), effect.example, remarks)


def _groups(revision: Revision) -> list[tuple[str, list[Change]]]:
    groups = [
        (title, [change for change in revision.changes if change.matters == matters])
        for title, matters in (
            ("Changes of meaning", True),
            ("Changes that keep the meaning", False),
        )
    ]
    return [group for group in groups if group[1]]


def text_lines(revision: Revision) -> Iterator[str]:
    for title, changes in _groups(revision):
        yield styled(title)
        for change in changes:
            yield f"  {change.action} {safe(change.where)}"
            sides = (("old", change.old), ("new", change.new))
            yield from (f"      {side}: {safe(text)}" for side, text in sides if text)
        yield ""
    if revision.fuels:
        yield styled("Fuel prices")
        yield from (f"  {safe(verdict.message)}" for verdict in revision.fuels)
        yield ""
    for title, findings in (("New", revision.new_findings), ("Cleared", revision.cleared_findings)):
        if findings:
            yield styled(f"{title} findings")
            for finding in findings:
                place = finding.place or f"line {finding.line}"
                yield safe(f"  {finding.severity}[{finding.rule}] {place}: {finding.message}")
            yield ""
    for effect in revision.effects:
        if (table := _effect_table(effect)).rows:
            yield from table_lines(table._replace(caption=f'Effect on "{effect.example}"'))
        else:
            yield safe(" ".join([f'No effect on "{effect.example}".', *table.remarks[:1]]))
    yield styled(headline(revision), "pass" if revision.is_same else "fail")


def _part_json(part: _Part) -> dict[str, str | None]:
    def bare(text: str) -> str | None:
        """A figure has no unit and no plus sign."""
        return (text if part.key in NAMED_PARTS else text.split(" ")[0].lstrip("+")) or None

    figures = {"old": bare(part.old), "new": bare(part.new), "change": bare(part.change)}
    return {"part": part.key, **figures}


def as_json(revision: Revision) -> dict[str, Any]:
    return {
        "same": revision.is_same,
        "changes": [change._asdict() for change in revision.changes],
        "fuels": [verdict._asdict() for verdict in revision.fuels],
        "new_findings": list(map(finding_json, revision.new_findings)),
        "cleared_findings": list(map(finding_json, revision.cleared_findings)),
        "examples": [
            {
                "name": effect.example,
                "parts": list(map(_part_json, _parts(effect))),
                "problem": effect.old.problem or effect.new.problem or None,
            }
            for effect in revision.effects
        ],
    }


def as_html(revision: Revision) -> str:
    groups = []
    for title, changes in _groups(revision):
        rows = [(change.where, change.action, change.old, change.new) for change in changes]
        groups.append((title, Table(("Where", "What", "Old", "New"), rows)))
    findings = [
        (state, f.severity, f.rule, f.place or str(f.line), f.message)
        for state, group in (("new", revision.new_findings), ("cleared", revision.cleared_findings))
        for f in group
    ]
    versions = (("Old", revision.old.text), ("New", revision.new.text))
    return render(
        "diff.html",
        revision=revision,
        headline=headline(revision),
        groups=groups,
        findings=Table(("State", "Severity", "Rule", "Line", "Finding"), findings, (3,)),
        effects=list(map(_effect_table, revision.effects)),
        files=Table((), [(f"{name}: {PurePath(t.path).name}", t.sha256) for name, t in versions]),
    )
