"""Is there a situation, in the life of a policy, in which a claim holds?"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from policylint import limits
from policylint.language.expressions import Expression
from policylint.language.model.policy import Terms
from policylint.proof.encoding import Encoder
from policylint.proof.logic import both
from policylint.proof.moments import moments_for
from policylint.proof.shortcut import is_possible

if TYPE_CHECKING:
    from policylint.proof.witness import Witness


class Answer(NamedTuple):
    """`possible` is None if the proof ran out of its budget."""

    possible: bool | None
    witness: Witness | None = None


class Prover:
    def __init__(self, terms: Terms, shortcut: bool = True) -> None:
        self.timetable = terms.timetable
        self.first = terms.effective
        self.last = terms.expires if terms.expires and terms.expires >= terms.effective else None
        self.shortcut = shortcut
        self.undecided = 0

    def is_possible(self, claim: Expression) -> bool | None:
        return self._ask(claim, witness=False).possible

    def find(self, claim: Expression) -> Answer:
        """A possible claim comes with a witness that has replayed in the evaluator."""
        return self._ask(claim, witness=True)

    def _ask(self, claim: Expression, witness: bool) -> Answer:
        moments = moments_for(self.timetable, self.first, self.last, claim)
        encoder = Encoder(moments)
        formula, facts = encoder.claim(claim), encoder.unknowns.facts()
        possible = is_possible(both(facts, formula), moments.every) if self.shortcut else None
        if possible is False or (possible and not witness):
            return Answer(possible)
        if self.undecided >= limits.UNDECIDED_PROOFS:
            return Answer(None)

        from policylint.proof.solver import Solver
        from policylint.proof.witness import WitnessFinder

        solver = Solver(facts, formula, moments.every)
        possible = solver.check()
        found = WitnessFinder(claim, solver, moments).find() if possible and witness else None
        if possible is None or (possible and witness and found is None):
            self.undecided += 1
            return Answer(None)
        return Answer(possible, found)
