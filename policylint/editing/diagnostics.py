"""The findings of `check`, each with its place, its fixes and the case that shows it."""

from typing import NamedTuple

from policylint.editing.document import Document
from policylint.editing.fixes import fixes_for, span_of_finding
from policylint.editing.repairs import Fix
from policylint.editing.trial import Trial
from policylint.editing.witnesses import trial_of_witness
from policylint.lint.context import Context
from policylint.lint.review import Finding, Review
from policylint.lint.runner import Inspection
from policylint.lint.settings import Settings
from policylint.starters import starter
from policylint.syntax.source_text import Span


class Diagnostic(NamedTuple):
    finding: Finding
    span: Span
    fixes: list[Fix]
    trial: Trial | None


class Diagnosis(NamedTuple):
    review: Review
    diagnostics: list[Diagnostic]


def diagnose(document: Document, settings: Settings) -> Diagnosis:
    inspection = Inspection(document.source, settings)
    review, policy, context = inspection.review(), inspection.policy, inspection.context
    witnesses = context.witnesses if isinstance(context, Context) else {}
    diagnostics = []
    for finding in review.findings:
        span = span_of_finding(document, finding)
        witness = witnesses.get(finding.message)
        trial = trial_of_witness(policy, witness, span) if policy and witness else None
        diagnostics.append(Diagnostic(finding, span, fixes_for(document, finding), trial))
    return Diagnosis(review, diagnostics)


def warm_up() -> None:
    diagnose(Document(starter("gas-turbine")), Settings())
