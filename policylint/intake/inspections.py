"""The inspection that suits a file. What only documents need is imported when one is met."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from policylint.binding.loader import ProseError, read_text
from policylint.errors import PolicylintError
from policylint.lint.review import NOT_CHECKED, PASS, WAIVED, Finding, Review, unchecked
from policylint.lint.runner import Inspection, finding_at, refuse_outside_link, unreadable
from policylint.lint.settings import Settings
from policylint.model.policy import Policy
from policylint.syntax.source_text import SourceText
from policylint.words import listed

if TYPE_CHECKING:
    from policylint.documents.reading import Document
    from policylint.intake.filings import Verification
    from policylint.intake.tracing import Tracing


def inspect_file(path: Path, settings: Settings, against: Path | None = None) -> Inspection:
    refuse_outside_link(path)
    return inspect_path(path, settings, against)


def inspect_path(path: Path, settings: Settings, against: Path | None = None) -> Inspection:
    try:
        text = read_text(path)
    except ProseError:
        if against:
            raise PolicylintError(
                f"{path} is in prose. Name the policy file first, and the prose after --against."
            ) from None
        return _ProseInspection(_document(path), settings)
    return inspect_text(text, settings, against=against)


def inspect_text(
    text: SourceText, settings: Settings, policy: Policy | None = None, against: Path | None = None
) -> Inspection:
    if against or text.filing:
        return _DocumentedInspection(
            text, settings, policy, _document(against) if against else None
        )
    return Inspection(text, settings, policy)


def review_file(path: Path, settings: Settings, against: Path | None = None) -> Review:
    try:
        return inspect_file(path, settings, against).review()
    except PolicylintError as error:
        return unreadable(path, error, settings)


def _document(path: Path) -> Document:
    from policylint.documents.reading import read_document

    refuse_outside_link(path)
    return read_document(path)


def _is_monitors(finding: Finding) -> bool:
    """PJM bars fixed costs too, but the monitor alone bars the others that its guide names."""
    is_cost = finding.rule == "barred-cost-wording" and "a fixed cost" not in finding.message
    return is_cost and "MMU" in finding.authority


def _with(inspection: Inspection, review: Review, found: Iterable[Finding]) -> Review:
    """The review with more findings, of those rules that are on."""
    more = [
        finding
        for finding in found
        if finding.rule not in review.switched_off
        and (review.standard == "mmu" or not _is_monitors(finding))
    ]
    failed = any(finding.fails(inspection.settings.fail_on) for finding in more)
    return review._replace(
        findings=sorted([*more, *review.findings], key=lambda f: 0 if f.place else f.line),
        exit_status=max(review.exit_status, int(failed)),
    )


class _ProseInspection(Inspection):
    def __init__(self, document: Document, settings: Settings) -> None:
        super().__init__(SourceText("", document.path, document.sha256), settings)
        self.document = document

    def review(self, standard: str = "") -> Review:
        from policylint.intake import prose

        empty = super().review(standard)
        review = empty._replace(
            title=prose.title_of(self.document),
            verdict=unchecked(),
            findings=[],
            exit_status=2 if empty.failures else 1,
            remarks=tuple(prose.prose_remarks(self.document)),
        )
        return _with(self, review, prose.prose_findings(self.document, self.book, review.standard))


class _DocumentedInspection(Inspection):
    """A policy that came in a filing, or that is compared with prose, or both."""

    def __init__(
        self, text: SourceText, settings: Settings, policy: Policy | None, prose: Document | None
    ) -> None:
        super().__init__(text, settings, policy)
        self.prose = prose

    @cached_property
    def _verification(self) -> Verification:
        from policylint.intake.filings import verify

        assert self.policy
        return verify(self.policy, self.book)

    def review(self, standard: str = "") -> Review:
        review = super().review(standard)
        if not self.policy:
            remark = "The document was not compared with the policy file, which has errors."
            return review._replace(remarks=(remark,))
        if self.text.filing:
            review = self._verified(review)
        return self._traced(review, self.prose) if self.prose else review

    def _verified(self, review: Review) -> Review:
        findings, remarks, is_verified = self._verification
        if review.findings:
            remarks = [*remarks, "Line numbers are in that file, which `transcribe` writes out."]
        verdict = {
            criterion: NOT_CHECKED if own in (PASS, WAIVED) and not is_verified else own
            for criterion, own in review.verdict.items()
        }
        return _with(self, review._replace(verdict=verdict, remarks=tuple(remarks)), findings)

    @cached_property
    def _tracing(self) -> tuple[Tracing, list[Finding]]:
        """A report asks for several reviews, and this is the same under any standard."""
        from policylint.intake.passage_findings import finding_in, wording_findings
        from policylint.intake.tracing import Tracing

        policy, prose = self.policy, self.prose
        assert policy and prose
        tracing, rule = Tracing(policy, prose), self.book.rules["untraced-figure"]
        in_prose: list[tuple[Finding, list[int]]] = []
        for figure, clause, passage, _ in tracing.only_in_prose():
            place = tracing.place(clause)
            message = f"{figure.text}, in {place}, is nowhere in the policy file."
            help = "Correct whichever is wrong, or state the clause in the policy file."
            found = finding_in(rule, passage, place, message, help, (figure.start, figure.end))
            in_prose.append((found, [block.span.line for block in tracing.blocks_of(clause)]))
        for clause in prose.clauses:
            lines = [block.span.line for block in tracing.blocks_of(clause)]
            for passage in clause.passages:
                own = wording_findings(self.book, passage, tracing.place(clause))
                in_prose += [(finding, lines) for finding in own]
        # A program that shows findings in the policy file needs a line of that file.
        findings = [f._replace(line=(own or [policy.terms.span.line])[0]) for f, own in in_prose]
        findings += [finding_at(self.text, rule, problem) for problem in tracing.only_in_policy()]
        return tracing, findings

    def _traced(self, review: Review, prose: Document) -> Review:
        tracing, findings = self._tracing
        review = _with(self, review, findings)
        remark = f"Every clause of {tracing.name} is claimed by a block."
        if unclaimed := tracing.unclaimed:
            names = listed(clause.name for clause in unclaimed)
            remark = f"No block claims {names} of {tracing.name}."
        return review._replace(
            remarks=(*review.remarks, remark, *prose.remarks),
            clauses=tuple(tracing.clause_reviews(review.findings)),
        )
