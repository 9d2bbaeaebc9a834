"""What a formula amounts to, however it is written."""

from policylint.model.analysis import (
    denied_notices,
    divides,
    fingerprint,
    fixed_value,
    possible_values,
)
from policylint.model.choices import choices_between, chosen_otherwise
from policylint.model.parts import (
    calendar_amounts,
    compared_prices,
    days_back,
    extreme,
    hourly_weights,
    members,
    rounded_up_to,
    spread_over,
)
from policylint.model.reads import Read
from policylint.model.weights import bare_numbers, market_prices, unsourced_part
from policylint.proof.branches import Branch

__all__ = [
    "Branch",
    "Read",
    "bare_numbers",
    "calendar_amounts",
    "choices_between",
    "chosen_otherwise",
    "compared_prices",
    "days_back",
    "denied_notices",
    "divides",
    "extreme",
    "fingerprint",
    "fixed_value",
    "hourly_weights",
    "market_prices",
    "members",
    "possible_values",
    "rounded_up_to",
    "spread_over",
    "unsourced_part",
]
