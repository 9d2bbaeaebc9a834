"""The API for writing rules. docs/plugins.md describes it; the built-in rules use nothing else.

The names in `__all__` are a promise. The others serve the built-in rules and may change.
"""

from policylint import market as market
from policylint import words as words
from policylint.language import analysis as analysis
from policylint.language import expressions as expressions
from policylint.language import numbers as numbers
from policylint.language import units as units
from policylint.language.expressions import Formula as Formula
from policylint.language.model import vocabulary as vocabulary
from policylint.language.model.adders import Emission as Emission
from policylint.language.model.adders import Maintenance as Maintenance
from policylint.language.model.base import Block as Block
from policylint.language.model.fuels import Fuel as Fuel
from policylint.language.model.generators import Unit as Unit
from policylint.language.model.policy import Policy
from policylint.language.source_text import Span as Span
from policylint.lint.context import Context
from policylint.lint.context import undecided as undecided
from policylint.lint.rule import M15, MMU, Citation, Criterion, Problem, Severity, rule
from policylint.lint.rule import documented as documented
from policylint.pricing.examples import is_premature as is_premature
from policylint.pricing.offers import FuelOffer as FuelOffer
from policylint.pricing.working import exact as exact
from policylint.proof import claims as claims

__all__ = [
    "M15",
    "MMU",
    "Citation",
    "Context",
    "Criterion",
    "Policy",
    "Problem",
    "Severity",
    "rule",
]
