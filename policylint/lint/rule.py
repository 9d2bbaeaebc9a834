"""What a rule is, and what it reports."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from enum import StrEnum
from textwrap import dedent
from typing import NamedTuple, Protocol

from policylint.syntax.source_text import Span

Check = Callable[..., Iterable["Problem"]]


class Criterion(StrEnum):
    ALGORITHMIC = "algorithmic"
    VERIFIABLE = "verifiable"
    SYSTEMATIC = "systematic"
    MARGINAL_COST = "marginal_cost"
    OFFER = "offer"


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"

    @property
    def rank(self) -> int:
        return ("note", "warning", "error").index(self.value)


class Citation(NamedTuple):
    document: str
    section: str = ""

    def __str__(self) -> str:
        return f"{self.document}, section {self.section}" if self.section else self.document


_GUIDE = "MMU Cost-Based Offer Technical Guide"
_MANUAL = "PJM Manual 15"


def MMU(section: str) -> Citation:
    return Citation(_GUIDE, section)


def M15(section: str) -> Citation:
    return Citation(_MANUAL, section)


class Located(Protocol):
    @property
    def span(self) -> Span: ...


class Problem(NamedTuple):
    """One thing wrong, at a block, field or figure of the policy.

    It is dropped if a rule in `follows` has already reported an error within `cause` (by default,
    the same place), since one cause gives one finding.
    """

    where: Span | Located
    message: str
    help: str = ""
    severity: Severity | None = None
    mmu_only: bool = False
    witness: Mapping[str, str | None] | None = None
    undecided: bool = False
    follows: tuple[str, ...] = ()
    cause: Span | None = None

    @property
    def span(self) -> Span:
        return self.where if isinstance(self.where, Span) else self.where.span


class Rule(NamedTuple):
    """A rule has no `check` if the engine itself reports it."""

    name: str
    criterion: Criterion | None
    severity: Severity
    cites: tuple[Citation, ...]
    doc: str
    written_bad: str
    written_good: str
    check: Check | None = None

    @property
    def what(self) -> str:
        return self._paragraphs[0]

    @property
    def why(self) -> str:
        return " ".join(self._paragraphs[1:])

    @property
    def _paragraphs(self) -> list[str]:
        return [" ".join(part.split()) for part in re.split(r"\n\s*\n", self.doc.strip())]

    @property
    def bad(self) -> str:
        return dedent(self.written_bad).strip()

    @property
    def good(self) -> str:
        return dedent(self.written_good).strip()

    @property
    def is_language(self) -> bool:
        return self.criterion is None and self.severity == Severity.ERROR

    @property
    def standards(self) -> tuple[str, ...]:
        """PJM's standard has every rule except those that rest on the MMU's guide alone."""
        documents = {citation.document for citation in self.cites}
        return ("mmu",) if _GUIDE in documents and _MANUAL not in documents else ("mmu", "pjm")

    @property
    def authority(self) -> str:
        return "; ".join(map(str, self.cites))


def documented(
    name: str,
    criterion: Criterion | None,
    doc: str,
    severity: Severity = Severity.ERROR,
    cites: Iterable[Citation] = (),
    bad: str = "",
    good: str = "",
) -> Rule:
    """`doc` says in its first paragraph what the rule finds, and in the rest why."""
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name):
        raise ValueError(f"a rule's name is lower-case words joined by hyphens, not {name!r}")
    return Rule(name, criterion, Severity(severity), tuple(cites), doc, bad, good)


def rule(
    name: str,
    criterion: Criterion,
    *,
    severity: Severity = Severity.ERROR,
    cites: Iterable[Citation] = (),
    bad: str = "",
    good: str = "",
) -> Callable[[Check], Rule]:
    """Make a rule of a function of the policy, or of the policy and a Context."""

    def define(check: Check) -> Rule:
        doc = check.__doc__ or name
        made = documented(name, Criterion(criterion), doc, severity, cites, bad, good)
        return made._replace(check=check)

    return define
