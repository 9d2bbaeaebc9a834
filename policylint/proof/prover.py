"""Is there a situation, in the life of a policy, in which a claim holds?"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from policylint import limits
from policylint.model.expressions import Expression, Joined, reads_of
from policylint.model.policy import Policy
from policylint.model.reads import Read
from policylint.proof.claims import all_of
from policylint.proof.days import Needs, needs_of
from policylint.proof.encoding import Encoder
from policylint.proof.linear import is_linear
from policylint.proof.logic import Logic, Variable, both, nodes
from policylint.proof.moments import Moments, moments_for
from policylint.proof.shortcut import Case, is_possible
from policylint.proof.situation import replays
from policylint.proof.unknowns import is_approximate, needs_relations
from policylint.proof.variables import Values
from policylint.proof.witness import Witness, at_one_hour, witness_of
from policylint.quantities.clock import DAY, Moment, hours_ending

_LAST_PARTS = 3
_LATER_DAYS = (0, 14, 49)


def _conjuncts(claim: Expression) -> list[Expression]:
    if isinstance(claim, Joined) and claim.word == "and":
        return [part for operand in claim.operands for part in _conjuncts(operand)]
    return [claim]


class Answer(NamedTuple):
    """`possible` is None if the proof ran out of its budget, or if no solution replays."""

    possible: bool | None
    witness: Witness | None = None


class Prover:
    def __init__(self, policy: Policy, shortcut: bool = True) -> None:
        terms, self.timetable = policy.terms, policy.timetable
        self.first = terms.effective
        self.last = terms.expires if terms.expires and terms.expires >= terms.effective else None
        self.shortcut = shortcut
        self.undecided = 0
        self._parts: dict[Expression, tuple[Needs, list[Read]]] = {}
        self._encoders: dict[Moments, Encoder] = {}

    def is_possible(self, claim: Expression) -> bool | None:
        return self._ask(claim, witness=False).possible

    def find(self, claim: Expression) -> Answer:
        """A possible claim comes with a witness that has replayed in the evaluator."""
        return self._ask(claim, witness=True)

    def _surveyed(self, part: Expression) -> tuple[Needs, list[Read]]:
        if part not in self._parts:
            self._parts[part] = needs_of(part), reads_of(part)
        return self._parts[part]

    def _reads(self, parts: list[Expression]) -> list[Read]:
        return list(dict.fromkeys(read for part in parts for read in self._surveyed(part)[1]))

    def _moments(self, parts: list[Expression], updates: bool) -> Moments:
        needs = reduce(Needs.__or__, (self._surveyed(p)[0] for p in parts), Needs(updates=updates))
        return moments_for(self.timetable, self.first, self.last, needs)

    def _encoded(self, parts: list[Expression], updates: bool) -> tuple[Logic, Moments]:
        """Claims share most of their parts, so each is encoded once."""
        moments = self._moments(parts, updates)
        if moments not in self._encoders:
            self._encoders[moments] = Encoder(moments)
        encoder = self._encoders[moments]
        return both(encoder.unknowns.facts(self._reads(parts)), *map(encoder.claim, parts)), moments

    def _quickly(self, parts: list[Expression], updates: bool, witness: bool) -> Answer:
        """Without the solver. Its witnesses are plainer, so it is left those that it finds easy."""
        formula, moments = self._encoded(parts, updates)
        claim, found = all_of(*parts), []
        is_exact = not needs_relations(self._reads(parts))

        def confirm(case: Case) -> bool:
            variables = list(dict.fromkeys(n for n in nodes(formula) if isinstance(n, Variable)))
            for values in case.trials(variables):
                if moment := self._replay(claim, values, moments.first(case.moments)):
                    found.append((values, moment))
                    return True
            return False

        possible = is_possible(formula, moments.every, is_exact, confirm)
        if possible and witness and found and not is_linear(formula):
            values, moment = found[0]
            return Answer(True, witness_of(claim, values, moment, at_one_hour(moment), None))
        return Answer(possible)

    def _replay(self, claim: Expression, values: Values, moment: Moment) -> Moment | None:
        """The moment at which the values bear a claim out: this one, or the like on a later day.

        Early in a month there may be no room for the values that a list needs.
        """
        is_approximation = any(map(is_approximate, reads_of(claim)))
        for later in _LATER_DAYS if is_approximation and not moment.phase else (0,):
            day = moment.hour.day + DAY * later
            for hour in hours_ending(day, moment.hour.ending) if day <= (self.last or day) else ():
                then = self.timetable.moment(hour, moment.market) if later else moment
                if replays(claim, values, then):
                    return then
        return None

    def _ask(self, claim: Expression, witness: bool) -> Answer:
        parts = _conjuncts(claim)
        updates = any(self._surveyed(part)[0].updates for part in parts)
        # A method's own trigger usually settles a claim, whatever the methods before it say.
        if self.shortcut and len(parts) > _LAST_PARTS:
            formula, moments = self._encoded(parts[-_LAST_PARTS:], updates)
            if is_possible(formula, moments.every, True, lambda _: True) is False:
                return Answer(False)
        answer = self._quickly(parts, updates, witness) if self.shortcut else Answer(None)
        if answer.possible is False or (answer.possible and (answer.witness or not witness)):
            return answer
        if self.undecided >= limits.UNDECIDED_PROOFS:
            return Answer(None)
        answer = self._solved(claim, self._moments(parts, updates), self._reads(parts), witness)
        if answer.possible is None:
            self.undecided += 1
        return answer

    def _solved(
        self, claim: Expression, moments: Moments, reads: list[Read], witness: bool
    ) -> Answer:
        from policylint.proof.search import WitnessFinder
        from policylint.proof.solver import Solver

        encoder = Encoder(moments)
        formula = encoder.claim(claim)
        facts = both(encoder.unknowns.facts(reads), encoder.unknowns.relations(reads))
        solver = Solver(facts, formula, moments.every)
        if not (possible := solver.check()):
            return Answer(possible)
        finder = WitnessFinder(claim, solver, moments, self._replay)
        if witness:
            return Answer(True, found) if (found := finder.find()) else Answer(None)
        # What rests on an approximation is possible only if it has a witness.
        if any(map(is_approximate, reads)) and not finder.search():
            return Answer(None)
        return Answer(True)
