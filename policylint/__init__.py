"""Check, run and review PJM Fuel Cost Policies. docs/python.md describes this API."""

from typing import TYPE_CHECKING

from policylint.version import __version__ as __version__

__all__ = [
    "Finding",
    "LanguageError",
    "Offer",
    "Policy",
    "PolicylintError",
    "Review",
    "UnpricedError",
    "check",
    "load",
    "loads",
    "price",
    "report",
]

if TYPE_CHECKING:
    from policylint.api import (
        Finding,
        LanguageError,
        Offer,
        Policy,
        PolicylintError,
        Review,
        UnpricedError,
        check,
        load,
        loads,
        price,
        report,
    )
else:

    def __getattr__(name: str) -> object:
        # Importing the API waits until it is used, so that the command line starts quickly.
        if name in __all__:
            from policylint import api

            return getattr(api, name)
        raise AttributeError(f"module 'policylint' has no attribute {name!r}")
