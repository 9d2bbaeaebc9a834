"""What a formula amounts to, however it is written."""

from policylint.model.analysis import (
    denied_notices,
    divides,
    fingerprint,
    fixed_value,
    possible_values,
)
from policylint.model.weights import market_prices, share_of_commodity, unsourced_part

__all__ = [
    "denied_notices",
    "divides",
    "fingerprint",
    "fixed_value",
    "market_prices",
    "possible_values",
    "share_of_commodity",
    "unsourced_part",
]
