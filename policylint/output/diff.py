"""A revision as text, JSON or HTML."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import PurePath
from typing import Any

from policylint.output.machine import finding_json
from policylint.output.tables import Table, offer_parts
from policylint.output.templates import render
from policylint.output.terminal import safe, styled
from policylint.output.text import table_lines
from policylint.quantities.numbers import fixed
from policylint.studies.changes import Change
from policylint.studies.diff import Effect, Revision


def headline(revision: Revision) -> str:
    if not revision.is_same:
        return "The revision changes what the policy means."
    return "The meaning is the same" + (", though the text is not." if revision.changes else ".")


def _parts(effect: Effect) -> list[tuple[str, str, str, str, str]]:
    """Each part that differs: its key, name, old and new figures, and the change."""
    sides = []
    for priced, cost in zip(effect[1:], effect.full_load_costs, strict=True):
        parts = offer_parts(priced.choice.offer) if priced.choice else {}
        if cost is not None:
            parts["full_load_cost"] = ("Cost of an hour at full load", f"{fixed(cost)} $/h")
        sides.append(parts)
    rows = []
    for key, (name, _) in (sides[0] | sides[1]).items():
        old, new = (side.get(key, ("", ""))[1] for side in sides)
        if old != new:
            (was, _, unit), (now, _, new_unit) = old.partition(" "), new.partition(" ")
            is_figure = key not in ("fuel", "method") and unit == new_unit
            change = f"{Decimal(now) - Decimal(was):+} {unit}" if is_figure else ""
            rows.append((key, name, old, new, change))
    return rows


def _effect_table(effect: Effect) -> Table:
    rows = [
        (name, old or "none", new or "none", change) for _, name, old, new, change in _parts(effect)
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
            yield from (
                f"  {f.severity}[{f.rule}] line {f.line}: {safe(f.message)}" for f in findings
            )
            yield ""
    for effect in revision.effects:
        if (table := _effect_table(effect)).rows:
            yield from table_lines(table._replace(caption=f'Effect on "{effect.example}"'))
        else:
            yield safe(" ".join([f'No effect on "{effect.example}".', *table.remarks[:1]]))
    yield styled(headline(revision), "pass" if revision.is_same else "fail")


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
                "parts": [
                    {"part": key}
                    | {
                        name: (
                            text if key in ("fuel", "method") else text.split(" ")[0].lstrip("+")
                        )
                        or None
                        for name, text in zip(("old", "new", "change"), figures, strict=True)
                    }
                    for key, _, *figures in _parts(effect)
                ],
                "problem": effect.old.problem or effect.new.problem or None,
            }
            for effect in revision.effects
        ],
    }


def as_html(revision: Revision) -> str:
    header = ("Where", "What", "Old", "New")
    findings = [
        (state, f.severity, f.rule, str(f.line), f.message)
        for state, group in (("new", revision.new_findings), ("cleared", revision.cleared_findings))
        for f in group
    ]
    versions = (("Old", revision.old.text), ("New", revision.new.text))
    return render(
        "diff.html",
        revision=revision,
        headline=headline(revision),
        groups=[
            (title, Table(header, [c[:4] for c in changes])) for title, changes in _groups(revision)
        ],
        findings=Table(("State", "Severity", "Rule", "Line", "Finding"), findings, (3,)),
        effects=list(map(_effect_table, revision.effects)),
        files=Table((), [(f"{name}: {PurePath(t.path).name}", t.sha256) for name, t in versions]),
    )
