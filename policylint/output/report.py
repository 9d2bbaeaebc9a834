"""The review report."""

from pathlib import PurePath
from typing import Any

from policylint.lint.review import Finding, Review
from policylint.lint.runner import Inspection
from policylint.lint.settings import STANDARDS
from policylint.model.fuels import Fuel
from policylint.model.policy import Policy
from policylint.output import report_tables, tables
from policylint.output.example_view import example_view
from policylint.output.outcomes import CRITERIA, headline, outcome
from policylint.output.templates import render
from policylint.output.terminal import excerpt
from policylint.pricing.examples import run_example
from policylint.words import counted

SUFFIXES = {"html": "html", "markdown": "md"}


def _to_answer(review: Review) -> list[Finding]:
    return [f for f in review.findings if f.severity == "warning" and f.rule != "placeholder"]


def _next_steps(review: Review, questions: int, notes: int) -> list[tuple[str, str]]:
    """What a reviewer should do, in order, each with the section that has the details."""
    errors = review.number_of("error")
    warnings = _to_answer(review)
    steps = [
        (errors, f"Have the seller fix {counted(errors, 'error')}.", "findings"),
        (review.is_draft, "Send it back: its names and figures are still a starter's.", "findings"),
        (warnings, f"Get an answer to {counted(len(warnings), 'warning')}.", "findings"),
        (review.waived, f"Accept or refuse {counted(len(review.waived), 'waiver')}.", "waivers"),
        (notes, f"Read {counted(notes, 'note')} by the seller, which no rule can prove.", "notes"),
        (
            questions and not review.is_draft,
            f"Ask for the records that answer {counted(questions, 'question')}.",
            "ask",
        ),
    ]
    return [(step, section) for is_due, step, section in steps if is_due]


def render_report(inspection: Inspection, format: str) -> str:
    review, policy = inspection.review(), inspection.policy
    reviews = {standard: inspection.review(standard) for standard in STANDARDS}
    questions = notes = 0
    contents: dict[str, Any] = {}
    if policy:
        contents = _contents(policy, inspection, review)
        questions, notes = len(contents["questions"].rows), len(contents["notes"].rows)
    return render(
        f"report.{SUFFIXES[format]}",
        review=review,
        reviews=reviews,
        outcome=outcome(review),
        headline=headline(review),
        steps=_next_steps(review, questions, notes),
        criteria=CRITERIA,
        errors=[finding for finding in review.findings if finding.severity == "error"],
        warnings=_to_answer(review),
        excerpt=excerpt,
        settings=inspection.settings,
        file=PurePath(inspection.text.path).name,
        sha256=inspection.text.sha256,
        policy=policy,
        **contents,
    )


def _contents(policy: Policy, inspection: Inspection, review: Review) -> dict[str, Any]:
    """The parts of the report that need a policy without language errors."""
    proofs: report_tables.Proofs = {}
    for block, statement in dict.fromkeys(inspection.context.proofs if inspection.context else ()):
        proofs.setdefault(block, []).append(statement)

    def has_gap(fuel: Fuel) -> bool:
        return not any(proof.startswith("Some method") for proof in proofs.get(fuel, ()))

    return {
        "waivers": report_tables.waivers(policy, review, inspection.settings.waivers),
        "notes": report_tables.notes(policy),
        "questions": report_tables.questions(policy),
        "fuels": report_tables.fuels(policy, review, proofs),
        "proofs": proofs,
        "has_gap": has_gap,
        "sources": report_tables.sources(policy),
        "definitions": report_tables.definitions(policy),
        "units": list(report_tables.units(policy)),
        "examples": [example_view(run_example(policy, example)) for example in policy.examples],
        "sections": tables.sections,
    }
