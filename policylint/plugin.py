"""The API for writing rules. docs/python.md describes it; the built-in rules use nothing else.

The names in `__all__` are a promise. The others serve the built-in rules and may change.
"""

from policylint import market as market
from policylint import words as words
from policylint.lint.context import Context
from policylint.lint.context import undecided as undecided
from policylint.lint.rule import M15, MMU, Citation, Criterion, Problem, Severity, rule
from policylint.lint.rule import documented as documented
from policylint.model import analysis as analysis
from policylint.model import expressions as expressions
from policylint.model import vocabulary as vocabulary
from policylint.model.adders import Emission as Emission
from policylint.model.adders import Maintenance as Maintenance
from policylint.model.base import Block as Block
from policylint.model.expressions import Formula as Formula
from policylint.model.fuels import Fuel as Fuel
from policylint.model.generators import Unit as Unit
from policylint.model.policy import Policy
from policylint.pricing.examples import is_premature as is_premature
from policylint.pricing.offers import FuelOffer as FuelOffer
from policylint.pricing.working import exact as exact
from policylint.proof import claims as claims
from policylint.quantities import numbers as numbers
from policylint.quantities import units as units
from policylint.syntax.source_text import Span as Span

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
