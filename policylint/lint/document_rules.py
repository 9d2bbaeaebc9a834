"""The rules for filings and for policies in prose. The engine reports them, from `intake`."""

from policylint.lint.rule import M15, MMU, Criterion, Severity, documented

edited_filing = documented(
    "edited-filing",
    None,
    """A filing's text is not what the policy file inside it gives.

    The checks prove the policy file, so they say nothing of a figure or a sentence that was changed
    in Word. Tracked changes, hidden text and comments count. Styles, letterhead and the blanks of
    the signature block do not.""",
    bad="The Seller adds $0.45/MMBtu.   (in Word, where the policy file has 0.42 $/MMBtu)",
    good="The Seller adds $0.42/MMBtu.",
)
unverified_filing = documented(
    "unverified-filing",
    None,
    """A filing comes from a release with other wording, so its text could not be verified.

    The policy file inside it is still checked, but nothing shows that the text agrees with it. No
    criterion passes until the filing is exported again.""",
    Severity.WARNING,
    bad="policylint check filing.docx   (exported by another release)",
    good="policylint export filing.docx -o fresh.docx",
)
untraced_figure = documented(
    "untraced-figure",
    None,
    """With `--against`, a price, rate, quantity or percentage is in only one of the two files.

    A proof of the policy file holds for the prose only if both have the same figures. Units are
    converted, and worked examples are left aside.""",
    Severity.WARNING,
    bad="Usage is 4.5 cents per Dth.   (where the policy file has 0.042 $/MMBtu)",
    good="Usage is 4.2 cents per Dth.",
)
missing_subject = documented(
    "missing-subject",
    Criterion.VERIFIABLE,
    """A policy in prose never mentions a subject that is required of it.

    The subjects are the fuel's price, basis and delivery, a fallback for an index, the intraday
    election and its validation, RECs and PTCs, emission rates, charging cost and records. Each is
    asked only of a policy that needs it. The market monitor also asks for a numerical example.""",
    Severity.WARNING,
    (M15("2.2"), MMU("1.3")),
    bad="Gas costs the Gas Daily midpoint.",
    good="Gas costs the Gas Daily midpoint or, if none is published, the ICE average.",
)
