"""A review in one word, and in one sentence."""

from policylint.lint.review import FAIL, NOT_CHECKED, PASS, WAIVED, Review
from policylint.lint.settings import STANDARDS
from policylint.words import counted

DRAFT, WARNINGS = "draft", "warnings"
WORST_FIRST = (FAIL, NOT_CHECKED, DRAFT, WAIVED, WARNINGS, PASS)
CRITERIA = {
    "algorithmic": "Defined steps always give a price.",
    "verifiable": "The monitor can recompute it from records.",
    "systematic": "Objective triggers choose the method.",
    "marginal_cost": "Only short run marginal costs count.",
    "offer": "The offer is built as Manual 15 requires.",
}


def outcome(review: Review) -> str:
    """A pass over placeholders, warnings or waivers is no bare pass."""
    verdicts = review.verdict.values()
    if FAIL in verdicts:
        return FAIL
    if NOT_CHECKED in verdicts:
        return NOT_CHECKED
    if review.is_draft:
        return DRAFT
    if WAIVED in verdicts or review.waived:
        return WAIVED
    return WARNINGS if review.number_of("warning") else PASS


def headline(review: Review) -> str:
    standard, errors = STANDARDS[review.standard], review.number_of("error")
    warnings = counted(review.number_of("warning"), "warning")
    placeholders = sum(finding.rule == "placeholder" for finding in review.findings)
    return {
        FAIL: f"Does not meet {standard}: {counted(errors, 'error')} to fix.",
        NOT_CHECKED: "Could not be checked in full"
        + (f": {counted(errors, 'error')} to fix first." if errors else ", so this is not a pass."),
        DRAFT: f"A draft, not ready to file: {counted(placeholders, 'placeholder')} to replace.",
        WAIVED: f"Meets {standard} only if its waivers are accepted.",
        WARNINGS: f"No errors by {standard}, but {warnings} to answer.",
        PASS: f"Its text passes every check of {standard}.",
    }[outcome(review)]
