"""Is there a situation, in the life of a policy, in which a claim holds?"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from policylint import limits
from policylint.model.expressions import Expression, Joined
from policylint.model.policy import Terms
from policylint.proof.encoding import Encoder
from policylint.proof.logic import both
from policylint.proof.moments import Moments, Needs, moments_for, needs_of
from policylint.proof.shortcut import is_possible

if TYPE_CHECKING:
    from policylint.proof.witness import Witness


_LAST_PARTS = 3


def _conjuncts(claim: Expression) -> list[Expression]:
    if isinstance(claim, Joined) and claim.word == "and":
        return [part for operand in claim.operands for part in _conjuncts(operand)]
    return [claim]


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
        self._needs: dict[int, tuple[Expression, Needs]] = {}
        self._encoders: dict[Moments, Encoder] = {}

    def is_possible(self, claim: Expression) -> bool | None:
        return self._ask(claim, witness=False).possible

    def find(self, claim: Expression) -> Answer:
        """A possible claim comes with a witness that has replayed in the evaluator."""
        return self._ask(claim, witness=True)

    def _moments(self, parts: list[Expression]) -> Moments:
        for part in parts:
            if id(part) not in self._needs:
                self._needs[id(part)] = part, needs_of(part)
        return moments_for(
            self.timetable, self.first, self.last, [self._needs[id(p)][1] for p in parts]
        )

    def _quickly(self, parts: list[Expression]) -> bool | None:
        """Without the solver. Claims share most of their parts, so each is encoded once."""
        if not self.shortcut:
            return None
        moments = self._moments(parts)
        if moments not in self._encoders:
            self._encoders[moments] = Encoder(moments)
        encoder = self._encoders[moments]
        formulas = [encoder.claim(part) for part in parts]
        return is_possible(both(encoder.unknowns.facts(), *formulas), moments.every)

    def _ask(self, claim: Expression, witness: bool) -> Answer:
        parts = _conjuncts(claim)
        # A method's own trigger usually settles a claim, whatever the methods before it say.
        if len(parts) > _LAST_PARTS and self._quickly(parts[-_LAST_PARTS:]) is False:
            return Answer(False)
        possible = self._quickly(parts)
        if possible is False or (possible and not witness):
            return Answer(possible)
        if self.undecided >= limits.UNDECIDED_PROOFS:
            return Answer(None)

        from policylint.proof.solver import Solver
        from policylint.proof.witness import WitnessFinder

        moments = self._moments(parts)
        encoder = Encoder(moments)
        formula = encoder.claim(claim)
        solver = Solver(encoder.unknowns.facts(), formula, moments.every)
        possible = solver.check()
        found = WitnessFinder(claim, solver, moments).find() if possible and witness else None
        if possible is None or (possible and witness and found is None):
            self.undecided += 1
            return Answer(None)
        return Answer(possible, found)
