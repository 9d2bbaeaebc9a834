"""The reviewer's index of many reports."""

from collections import Counter
from collections.abc import Sequence
from urllib.parse import quote

from policylint.lint.review import FAIL, NOT_CHECKED, Review
from policylint.lint.settings import STANDARDS
from policylint.output.outcomes import CRITERIA, WORST_FIRST, outcome
from policylint.output.report import SUFFIXES
from policylint.output.tables import Table
from policylint.output.templates import render


def render_index(reports: Sequence[tuple[Review, str]], format: str) -> str:
    """Each review has its report's file name, or none if the policy could not be read."""
    reviews, entries = [review for review, _ in reports], []
    for review, name in sorted(reports, key=lambda report: _worst_first(report[0])):
        counts = Counter(finding.rule for finding in review.findings).most_common()
        entries.append((review, quote(name, errors="replace"), counts))
    return render(
        f"index.{SUFFIXES[format]}",
        entries=entries,
        criteria=CRITERIA,
        standard=STANDARDS[reviews[0].standard],
        outcomes=Counter(map(outcome, reviews)),
        switched_off=sorted({name for review in reviews for name in review.switched_off}),
        rules=_by_rule(reviews),
    )


def _worst_first(review: Review) -> tuple[object, ...]:
    verdicts = list(review.verdict.values())
    is_checked_in_part = any(verdict != NOT_CHECKED for verdict in verdicts)
    return (
        WORST_FIRST.index(outcome(review)),
        is_checked_in_part,
        -verdicts.count(FAIL),
        -review.number_of("error"),
        -review.number_of("warning"),
        review.path,
    )


def _by_rule(reviews: Sequence[Review]) -> Table:
    found = [[(each.rule, each.severity) for each in review.findings] for review in reviews]
    findings = Counter(key for own in found for key in own)
    policies = Counter(key for own in found for key in set(own))
    order = sorted(findings, key=lambda key: (-key[1].rank, -findings[key], key[0]))
    rows = [(*key, str(findings[key]), str(policies[key])) for key in order]
    return Table(("Rule", "Severity", "Findings", "Policies"), rows, (2, 3))
