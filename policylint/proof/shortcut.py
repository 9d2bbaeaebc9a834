"""Deciding the usual claims without starting Z3.

Most triggers compare one value with a constant. A short case split over those is exact. Anything
harder is treated as an opaque condition, which can still close a case but cannot confirm one.
"""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from policylint.language.expressions import COMPARISONS
from policylint.proof.logic import OPPOSITE, Formula, Logic, Variable

_STEPS = 20_000
Goal = tuple[Logic, bool]
Bounds = tuple[tuple[str, Fraction], ...]


class _Case:
    def __init__(self, goals: list[Goal], moments: int) -> None:
        self.goals = goals
        self.moments = moments
        self.splits: list[list[Goal]] = []
        self.truths: dict[Logic, bool] = {}
        self.bounds: dict[Variable, Bounds] = {}
        self.exact = True

    def branch(self, goals: list[Goal]) -> "_Case":
        case = _Case(goals, self.moments)
        case.splits, case.truths = self.splits.copy(), self.truths.copy()
        case.bounds, case.exact = self.bounds.copy(), self.exact
        return case

    def assume(self, part: Logic, wanted: bool) -> bool:
        """False if that contradicts the case."""
        if isinstance(part, bool):
            return part == wanted
        if part in self.truths:
            return self.truths[part] == wanted
        self.truths[part] = wanted
        if not isinstance(part, Formula):
            return True
        if part.operator == "during":
            self.moments &= part.moments if wanted else ~part.moments
            return bool(self.moments)
        if part.operator == "not":
            self.goals.append((part.operands[0], not wanted))
        elif part.operator in ("and", "or"):
            goals = [(operand, wanted) for operand in part.operands]
            if (part.operator == "and") == wanted:
                self.goals += goals
            else:
                self.splits.append(goals)
        else:
            return self._compare(
                part.operator if wanted else OPPOSITE[part.operator], *part.operands
            )
        return True

    def _compare(self, operator: str, left: Logic, right: Logic) -> bool:
        if isinstance(left, Variable) and isinstance(right, Fraction):
            bounds = self.bounds[left] = (*self.bounds.get(left, ()), (operator, right))
            return _has_solution(bounds, left.sort == "count")
        self.exact = False
        return True


def _has_solution(bounds: Bounds, whole: bool) -> bool:
    """If any number fits, one at, between or just beyond the constants does."""
    edges = sorted({value for _, value in bounds})
    if whole:
        near = {
            n for edge in edges for n in (floor(edge) - 1, floor(edge), ceil(edge), ceil(edge) + 1)
        }
        trials = [Fraction(n) for n in {0, *near} if n >= 0]
    else:
        halves = [(a + b) / 2 for a, b in pairwise(edges)]
        trials = [edges[-1] + 1, edges[0] - 1, *edges, *halves]
    return any(all(COMPARISONS[op](trial, value) for op, value in bounds) for trial in trials)


def is_possible(formula: Logic, every: int) -> bool | None:
    """None if it takes the solver to tell."""
    cases, steps, doubt = [_Case([(formula, True)], every)], 0, False
    while cases:
        case = cases.pop()
        while case.goals:
            steps += 1 + len(case.bounds)
            if steps > _STEPS:
                return None
            if not case.assume(*case.goals.pop()):
                break
        else:
            if case.splits:
                options = case.splits.pop(0)
                steps += len(options) * (1 + len(case.truths) // 50)
                cases += [case.branch([option]) for option in reversed(options)]
            elif case.exact:
                return True
            else:
                doubt = True
                steps += _STEPS // 10
    return None if doubt else False
