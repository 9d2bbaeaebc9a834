"""What a rule may ask for beyond the policy: example results, proofs and settings."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import cached_property

from policylint.lint.rule import Located, Problem
from policylint.lint.typical import Typical
from policylint.model.base import Block
from policylint.model.examples import Example
from policylint.model.expressions import Expression
from policylint.model.formulas import Varying, expression_of
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.examples import ExampleRun, run_example
from policylint.pricing.offers import FuelOffer
from policylint.proof.branches import Branch, Brancher, TooManyBranchesError
from policylint.proof.prover import Prover
from policylint.proof.uses import Use, uses
from policylint.proof.witness import Witness
from policylint.syntax.source_text import Span


class Context:
    """Shared by all the rules that check one policy."""

    def __init__(self, policy: Policy, as_of: date | None, max_points: int) -> None:
        self.as_of = as_of
        self.max_points = max_points
        self.proofs: list[tuple[Block, str]] = []
        self.witnesses: dict[str, Witness] = {}  # by the message that each one ends
        self._policy = policy
        self._prover = Prover(policy)
        self._brancher = Brancher(Typical(policy))

    @cached_property
    def examples(self) -> list[ExampleRun]:
        return [run_example(self._policy, e, record=False) for e in self._policy.examples]

    @cached_property
    def uses(self) -> list[Use]:
        return uses(self._policy)

    def offers(self, unit: Unit) -> Iterator[tuple[Example, FuelOffer]]:
        """Each offer that an example makes of a unit, or of one variant of it."""
        return iter(self._offers.get(unit, ()))

    @cached_property
    def _offers(self) -> dict[Unit, list[tuple[Example, FuelOffer]]]:
        found: dict[Unit, list[tuple[Example, FuelOffer]]] = {}
        for run in self.examples:
            for offer in run.choice.schedules if run.choice else ():
                for unit in {run.example.unit, offer.unit}:
                    found.setdefault(unit, []).append((run.example, offer))
        return found

    def explain(self, run: ExampleRun) -> str:
        """The known mistake that would give what an example expects, if there is one."""
        from policylint.pricing.mistakes import explain

        return explain(run)

    def is_possible(self, claim: Expression) -> bool | None:
        """None if the proof is undecided."""
        return self._prover.is_possible(claim)

    def witness_shows(self, claim: Expression, also: Expression) -> bool:
        """Whether `also` holds in the situation that would be given for `claim`."""
        witness = self._prover.find(claim).witness
        try:
            return bool(witness and Evaluator(witness.situation, witness.moment).value(also))
        except (ZeroDivisionError, UnpricedError):
            return False

    def branches(self, amount: Varying | Expression) -> list[Branch] | None:
        """An amount split at its choices, at the examples' values. None if there are too many."""
        try:
            return self._brancher.branches(expression_of(amount))
        except TooManyBranchesError:
            return None

    def sizes(self, amount: Varying | Expression | None) -> list[Fraction]:
        """What an amount comes to on each branch, where the policy's own figures show that."""
        branches = self.branches(amount) if amount else None
        return [branch.value for branch in branches or () if not branch.is_guess]

    def refute(
        self,
        claim: Expression,
        problem: Problem,
        proves: tuple[Block, str] | None = None,
        showing: Expression | None = None,
    ) -> Iterator[Problem]:
        """Unless `claim` is impossible, report `problem` with a witness to end its message.

        `showing` is the amount that the message is about. Its value in that witness is given too.
        """
        possible, witness = self._prover.find(claim)
        if possible is None:
            yield self.undecided(
                problem.where, problem.message[:1].lower() + problem.message[1:]
            )._replace(follows=problem.follows, cause=problem.cause)
        elif witness:
            message = f"{problem.message} {witness.phrase}."
            if showing and (worth := witness.worth(showing)):
                message = f"{problem.message}. It is {worth} {witness.phrase}."
            self.witnesses[message] = witness
            yield problem._replace(message=message, witness=witness.facts)
        elif proves:
            self.proofs.append(proves)

    def undecided(self, where: Span | Located, question: str) -> Problem:
        message = f"It is undecided whether {question}: the proof ran out of its budget."
        help = "This is not a pass. Simplify the conditions: products of sources are the hardest."
        return Problem(where, message, help, undecided=True)
