"""A harness for testing rules, with cases as data. docs/python.md describes it."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import NamedTuple

from policylint import files
from policylint.lint.review import Finding
from policylint.lint.runner import Inspection
from policylint.lint.settings import Settings
from policylint.syntax.nesting import parse
from policylint.syntax.source_text import SourceText
from policylint.syntax.tree import Item, Node
from policylint.toml import Section, read_toml, validated

__all__ = ["Case", "findings", "load_cases", "sample"]


def sample(changes: str = "") -> str:
    """A small sound policy, with `changes` made to it.

    A block in `changes` alters the sample's block of the same kind and name (or the first of its
    kind, if it has no name), and is otherwise added. Its fields and inner blocks replace those
    with the same key; a labelled `heat_input` is added.
    """
    base = SourceText((files.packaged("lint") / "sample.fcp").read_text("utf-8"), "")
    changed = SourceText(changes, "")
    pending = list(parse(changed)[0].items)
    blocks = []
    for block in parse(base)[0].items:
        assert isinstance(block, Node)
        own = [
            e
            for e in pending
            if isinstance(e, Node) and e.key == block.key and e.name in ("", block.name)
        ]
        pending = [edit for edit in pending if edit not in own]
        new = [item for edit in own for item in edit.items]
        replaced = {item.key for item in new if not (item.key == "heat_input" and item.label)}
        lines = [_written(base, item) for item in block.items if item.key not in replaced]
        lines += [_written(changed, item) for item in new]
        blocks.append("\n  ".join([f"{base[block.span]} {{", *lines]) + "\n}")
    return "\n\n".join(blocks + [_written(changed, item) for item in pending]) + "\n"


def _written(text: SourceText, item: Item) -> str:
    return text[item.extent if isinstance(item, Node) else item.span]


def findings(
    rule: str,
    changes: str,
    *,
    rules_dirs: Iterable[str | Path] = (),
    standard: str = "mmu",
    as_of: date | None = None,
) -> list[Finding]:
    """What one rule finds in the changed sample. Raises AssertionError if it could not run."""
    settings = Settings(standard, as_of=as_of, rules_dirs=tuple(map(Path, rules_dirs)))
    inspection = Inspection(SourceText(sample(changes), "sample.fcp"), settings)
    inspection.book.named(rule)
    review = inspection.review()
    obstacles = list(review.failures)
    if not inspection.policy:
        obstacles += [finding.message for finding in review.findings if finding.rule != rule]
    if obstacles:
        raise AssertionError(f"`{rule}` could not run: {' '.join(obstacles)}")
    return [finding for finding in review.findings if finding.rule == rule]


class Case(NamedTuple):
    """`says` has the whole message of each finding, so none for a near miss."""

    rule: str
    name: str
    changes: str
    says: list[str]
    standard: str = "mmu"
    as_of: date | None = None

    def check(self, rules_dirs: Iterable[str | Path] = ()) -> None:
        found = findings(
            self.rule, self.changes, rules_dirs=rules_dirs, standard=self.standard, as_of=self.as_of
        )
        said = [f"{f.severity}: {f.message} {f.help}".strip() for f in found]
        if said != self.says:
            raise AssertionError(f"{self.rule}, {self.name}: expected {self.says}, but got {said}")


class _Written(Section):
    name: str
    changes: str
    says: list[str]
    standard: str = "mmu"
    as_of: date | None = None


def load_cases(path: str | Path) -> list[Case]:
    """The cases of a TOML file in which each is headed `[[rule-name]]`."""
    return [
        Case(rule, **dict(validated(_Written, table, path)))
        for rule, tables in read_toml(Path(path)).items()
        for table in tables
    ]
