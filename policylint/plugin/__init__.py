"""The API for writing rules. docs/python.md describes it. The built-in rules use nothing else."""

from policylint.lint.context import Context
from policylint.lint.rule import M15, MMU, Citation, Criterion, Problem, Severity, rule
from policylint.model.adders import Emission, Maintenance
from policylint.model.base import Block
from policylint.model.figures import Figure
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.model.sources import Source
from policylint.plugin import claims, formulas, units, words
from policylint.syntax.source_text import Span

__all__ = [
    "M15",
    "MMU",
    "Block",
    "Citation",
    "Context",
    "Criterion",
    "Emission",
    "Figure",
    "Formula",
    "Fuel",
    "Maintenance",
    "Policy",
    "Problem",
    "Severity",
    "Source",
    "Span",
    "Unit",
    "claims",
    "formulas",
    "rule",
    "units",
    "words",
]
