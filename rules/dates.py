"""Systematic: the policy, its approvals and its reviews are current."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from policylint.plugin import (
    M15,
    Context,
    Criterion,
    Policy,
    Problem,
    Severity,
    claims,
    rule,
    words,
)

from . import facts
from .snippets import adder

SYSTEMATIC = Criterion.SYSTEMATIC
_SELDOM = (
    r"(?:quarterly|(?:semi-?)?annually|yearly|(?:once a|each|every) (?:quarter|year)|"
    r"every (?:two|three|four|six|[2-9]) months|twice a year|(?:every|each) (?:january|april|"
    r"june|july|october|spring|fall))"
)


def _water(*fields: str) -> str:
    line = adder("operating injection", "kind: water", "amount: 0.20 $/MWh", *fields)
    return f"policy {{ expires: 2028-10-31 }}\n{line}"


@rule(
    "policy-dates",
    SYSTEMATIC,
    cites=(M15("2.2.1"),),
    bad="policy { expires: 2026-10-31 }",
    good="policy { expires: 2027-10-31 }",
)
def policy_dates(policy: Policy, context: Context) -> Iterator[Problem]:
    """The policy expires before it is effective. With `--as-of`, a warning if it has expired.

    Without a policy in effect, a seller may offer only zero or by the temporary method.
    """
    terms = policy.terms
    if terms.expires and terms.expires < terms.effective:
        message = f"The policy expires on {terms.expires}, before it is effective."
        yield Problem(terms.place("expires"), message, "Fix one of the two dates.")
    elif terms.expires and context.as_of and terms.expires < context.as_of:
        message = f"The policy expired on {terms.expires}."
        yield Problem(terms.place("expires"), message, "File a new one.", Severity.WARNING)


@rule(
    "expired-approval",
    SYSTEMATIC,
    cites=(M15("2.2.5"), M15("2.6")),
    bad=_water("approved_until: 2027-12-31"),
    good=_water("approved_until: 2027-12-31", "when: day <= 2027-12-31"),
)
def expired_approval(policy: Policy, context: Context) -> Iterator[Problem]:
    """An adder still applies after its `approved_until`. This is proved.

    Once PJM's approval ends, the adder is zero until a new one is approved. In a policy with no
    end it is a note, until the approval has lapsed by `effective` or `--as-of`.
    """
    terms = policy.terms
    for unit in policy.variants:
        for line in (own for group in (unit.emissions, unit.own_costs) for own in group):
            if last := line.approved_until:
                is_certain = terms.expires or last < max(terms.effective, context.as_of or date.min)
                problem = Problem(
                    line.place("approved_until"),
                    f"{line.name} applies after its approval ends,",
                    f"Add `when: day <= {last}`, or give the date of the renewal.",
                    None if is_certain else Severity.NOTE,
                )
                late = claims.outside("day", min(last, terms.effective), last)
                yield from context.refute(claims.all_of(late, claims.holds(line.when)), problem)


@rule(
    "review-interval",
    SYSTEMATIC,
    cites=(M15("2.1.2"), M15("2.2.2")),
    bad="policy { reviewed: 3 months }",
    good="policy { reviewed: 1 month }",
)
def review_interval(policy: Policy, context: Context) -> Iterator[Problem]:
    """Fuel costs are `reviewed` less often than monthly.

    Each review must come within 40 days of the last. These get a warning: a note that says the
    same, two revisions within 12 months, and a performance factor that is over a year old, or for
    turbines and engines over five years.
    """
    terms, monthly = policy.terms, "Review fuel costs every month."
    if terms.reviewed and terms.reviewed.value > facts.REVIEW_DAYS:
        yield Problem(terms.reviewed, f"Fuel costs are reviewed every {terms.reviewed}.", monthly)
    for text in (text for own in (terms, *policy.fuels) for text in own.texts):
        review = (
            r"(?:fuel (?:cost|price)s? (?:\w+ ){0,3}review\w*|"
            r"review\w* (?:\w+ ){0,3}fuel (?:cost|price)s?(?! policy))"
        )
        if phrase := words.said(text.text, rf"{review} (?:\w+ ){{0,4}}{_SELDOM}"):
            yield Problem(text.span, f'This note says "{phrase}".', monthly, Severity.WARNING)
    changes = [
        day
        for day, what in sorted((terms.revisions or {}).items())
        if words.said(what, r"method\w*") and not words.said(what, r"(?:requir|request|order)\w*")
    ]
    for first, second in pairwise(changes):
        if (second - first).days < facts.YEAR:
            message = f"The method changed on {first} and again on {second}."
            help = "It may change once in 12 months. If PJM required this one, say so."
            yield Problem(terms.place("revision"), message, help, Severity.WARNING)
    today = max(terms.effective, context.as_of or date.min)
    for unit in policy.variants:
        years = 1 if unit.type in ("steam", "nuclear") else facts.LONGEST_FACTOR_YEARS
        if (last := unit.performance_reviewed) and (today - last).days > 366 * years:
            message = f"The performance factor of {unit.name} was last updated on {last}."
            help = f"Update it at least every {words.counted(years, 'year')}."
            yield Problem(unit.place("performance_reviewed"), message, help, Severity.WARNING)
