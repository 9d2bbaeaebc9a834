"""Reading plain English: a policy's names, notes and evidence, and policies in prose.

Words suggest a flaw and never prove it. A phrase that its sentence denies does not count.
"""

from policylint.wording.costs import barred_costs, calendar_work, unallowable_maintenance
from policylint.wording.discretion import discretion
from policylint.wording.emptiness import cites_something, is_empty, is_vague
from policylint.wording.reading import Hit, said

__all__ = [
    "Hit",
    "barred_costs",
    "calendar_work",
    "cites_something",
    "discretion",
    "is_empty",
    "is_vague",
    "said",
    "unallowable_maintenance",
]
