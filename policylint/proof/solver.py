"""Z3, behind a budget that is counted in its own steps."""

from fractions import Fraction
from typing import Any, assert_never

import z3

from policylint import limits
from policylint.proof.logic import Compound, Logic, Variable, nodes
from policylint.quantities.operators import Relation, Sign

# Z3 does not count every step of arithmetic on very long numbers, so a clock stands behind it.
_BACKSTOP_MS = 60_000


class Solver:
    """One formula in a context of its own, so that no earlier question can change the answer."""

    def __init__(self, facts: Logic, claim: Logic, every: int) -> None:
        self.context = z3.Context()
        self.variables: dict[Variable, Any] = {}
        self.parts = list(nodes(Compound("and", facts, claim)))
        self.classes = [every]
        for part in self.parts:
            if isinstance(part, Compound) and part.operator == "during":
                halves = ((mask & part.moments, mask & ~part.moments) for mask in self.classes)
                self.classes = [half for pair in halves for half in pair if half]
        self.classes.sort(key=lambda mask: mask & -mask)
        self.moment = [z3.Bool(f"moment {n}", self.context) for n in range(len(self.classes))]
        self.domain = [z3.PbEq([(flag, 1) for flag in self.moment], 1)]
        self._terms: dict[int, Any] = {}
        for part in self.parts:
            self._terms[id(part)] = self._translate(part)
        self.facts, self.claim = self._terms[id(facts)], self._terms[id(claim)]
        self.steps_left = 10 * limits.SOLVER_STEPS
        self._model: Any = None

    def _number(self, value: Fraction) -> Any:
        return z3.RealVal(str(value), self.context)

    def _translate(self, part: Logic) -> Any:
        if isinstance(part, bool):
            return z3.BoolVal(part, self.context)
        if isinstance(part, Fraction):
            return self._number(part)
        if isinstance(part, Variable):
            return self._variable(part)
        operands = [self._terms[id(operand)] for operand in part.operands]
        match part.operator:
            case "during":
                pairs = zip(self.moment, self.classes, strict=True)
                return z3.Or([flag for flag, mask in pairs if mask & part.moments])
            case "and":
                return z3.And(*operands)
            case "or":
                return z3.Or(*operands)
            case "not":
                return z3.Not(*operands)
            case "if":
                return z3.If(*operands)
            case "floor":
                return z3.ToReal(z3.ToInt(*operands))
            case Sign() | Relation():
                return part.operator.apply(*operands)
        assert_never(part.operator)

    def _variable(self, variable: Variable) -> Any:
        if variable not in self.variables:
            name = f"v{len(self.variables)}"
            if variable.sort == "count":
                self.variables[variable] = z3.ToReal(z3.Int(name, self.context))
                self.domain.append(self.variables[variable] >= 0)
            else:
                make = z3.Bool if variable.sort == "flag" else z3.Real
                self.variables[variable] = make(name, self.context)
        return self.variables[variable]

    def check(
        self,
        values: dict[Variable, Fraction | bool] | None = None,
        moment: int | None = None,
        holds: bool = True,
    ) -> bool | None:
        """Whether the claim can hold (or fail) with these values, in this class of moments."""
        if self.steps_left <= 0:
            return None
        solver = z3.SimpleSolver(ctx=self.context)
        solver.set(rlimit=limits.SOLVER_STEPS, timeout=_BACKSTOP_MS)
        solver.add(*self.domain, self.facts, self.claim if holds else z3.Not(self.claim))
        for variable, value in (values or {}).items():
            solver.add(self.variables[variable] == self._translate(value))
        if moment is not None:
            solver.add(self.moment[moment])
        answer = solver.check()
        if answer == z3.unknown:
            if "interrupted" in solver.reason_unknown():
                raise KeyboardInterrupt
            self.steps_left -= limits.SOLVER_STEPS
            return None
        if answer == z3.sat:
            self._model = solver.model()
        return bool(answer == z3.sat)

    def number(self, variable: Variable) -> Fraction:
        """A variable's value in the last solution, approximate if it is irrational."""
        value = self._model.eval(self.variables[variable], model_completion=True)
        if z3.is_algebraic_value(value):
            value = value.approx(12)
        return Fraction(value.as_string())
