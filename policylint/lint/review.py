"""The result of checking one policy."""

from collections.abc import Mapping
from typing import NamedTuple

from policylint.lint.rule import Criterion, Severity

PASS, FAIL, WAIVED, NOT_CHECKED = "pass", "fail", "waived", "not_checked"


class Finding(NamedTuple):
    """Lines and columns count from 1. `excerpt` is the line; `waiver` is the waiver's reason.

    One in a document has a `place`, such as "clause 4", and its excerpt is from there.
    """

    rule: str
    severity: Severity
    line: int
    column: int
    end_column: int
    message: str
    help: str
    authority: str
    witness: Mapping[str, str | None] | None
    excerpt: str
    criterion: Criterion | None
    undecided: bool = False
    waiver: str = ""
    place: str = ""

    def fails(self, fail_on: str) -> bool:
        return self.undecided or self.severity.rank >= Severity(fail_on).rank


class ClauseReview(NamedTuple):
    """A clause in prose, the line and text of each block that states it, and its findings."""

    name: str
    paragraphs: list[str]
    rules: list[tuple[int, str]]
    findings: list[Finding]


class Review(NamedTuple):
    """`failures` are what kept the check from being done: an unreadable file, a rule's crash."""

    path: str
    title: str
    standard: str
    verdict: dict[str, str]
    findings: list[Finding]
    waived: list[Finding]
    switched_off: list[str]
    failures: list[str]
    exit_status: int
    remarks: tuple[str, ...] = ()
    clauses: tuple[ClauseReview, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every criterion was checked in full and passed."""
        return all(verdict == PASS for verdict in self.verdict.values()) and not self.exit_status

    @property
    def is_draft(self) -> bool:
        return any(finding.rule == "placeholder" for finding in (*self.findings, *self.waived))

    def warnings_of(self, criterion: str) -> int:
        return sum(f.severity == "warning" and f.criterion == criterion for f in self.findings)

    def number_of(self, severity: str) -> int:
        return sum(finding.severity == severity for finding in self.findings)


def unchecked() -> dict[str, str]:
    return {criterion.value: NOT_CHECKED for criterion in Criterion}
