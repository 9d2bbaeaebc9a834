"""What a formula amounts to, however it is written."""

from policylint.model.analysis import divides, fingerprint, fixed_value
from policylint.model.weights import share_of_commodity, unsourced_part

__all__ = ["divides", "fingerprint", "fixed_value", "share_of_commodity", "unsourced_part"]
