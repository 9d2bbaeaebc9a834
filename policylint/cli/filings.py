"""What a command says when it is given a filing, and works on the enclosed policy."""

from policylint.cli import messages
from policylint.model.policy import Policy


def warn_if_unverified(policy: Policy) -> None:
    if not policy.text.filing:
        return
    from policylint.intake.filings import caution

    if said := caution(policy):
        messages.tell(said, "warning")
