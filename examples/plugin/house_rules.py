"""A team's own rules. Install this folder with pip, or pass it to `--rules-dir`."""

from collections.abc import Iterator

from policylint.plugin import Citation, Criterion, Policy, Problem, Severity, rule


@rule(
    "needs-expiry",
    Criterion.SYSTEMATIC,
    severity=Severity.WARNING,
    cites=[Citation("Compliance handbook", "4.2")],
    bad="policy { effective: 2026-11-01 }",
    good="policy { expires: 2027-10-31 }",
)
def needs_expiry(policy: Policy) -> Iterator[Problem]:
    """A policy has no end date.

    We review every policy each year, and the end date makes sure of it.
    """
    if policy.terms.expires is None:
        yield Problem(policy.terms, f"{policy.title} never expires.", "Add `expires`.")
