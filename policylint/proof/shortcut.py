"""Deciding the usual claims without starting Z3.

Most triggers compare one value with a constant. A short case split over those is exact. Anything
harder is treated as an opaque condition, which can still close a case but cannot confirm one.
"""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from policylint.proof.logic import Compound, Logic, Variable, opposite
from policylint.quantities.operators import Relation

_STEPS = 20_000
Goal = tuple[Logic, bool]


class _Range(NamedTuple):
    """The numbers from `low` to `high`, less some. None is no bound."""

    low: Fraction | None = None
    high: Fraction | None = None
    barred: frozenset[Fraction] = frozenset()

    def within(self, relation: Relation, value: Fraction) -> "_Range":
        (low, high, barred), operator = self, relation.symbol
        if operator in (">", ">=", "==") and (low is None or value > low):
            low = value
        if operator in ("<", "<=", "==") and (high is None or value < high):
            high = value
        if operator == "!=" or (operator in ("<", ">") and value in (low, high)):
            barred |= {value}
        return _Range(low, high, barred)

    def has_member(self, whole: bool) -> bool:
        low, high, barred = self
        if high is None:
            return True
        if whole:
            numbers = range(max(0, ceil(low or 0)), floor(high) + 1)
            return any(number not in barred for number in numbers)
        return low is None or low < high or (low == high and low not in barred)


class _Case:
    def __init__(self, goals: list[Goal], moments: int) -> None:
        self.goals = goals
        self.moments = moments
        self.splits: list[list[Goal]] = []
        self.truths: dict[Logic, bool] = {}
        self.bounds: dict[Variable, _Range] = {}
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
        if not isinstance(part, Compound):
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
            assert isinstance(part.operator, Relation), "the rest are numbers, not conditions"
            relation = part.operator if wanted else opposite(part.operator)
            return self._compare(relation, *part.operands)
        return True

    def _compare(self, relation: Relation, left: Logic, right: Logic) -> bool:
        if isinstance(left, Variable) and isinstance(right, Fraction):
            self.bounds[left] = self.bounds.get(left, _Range()).within(relation, right)
            return self.bounds[left].has_member(left.sort == "count")
        self.exact = False
        return True


def is_possible(formula: Logic, every: int) -> bool | None:
    """None if it takes the solver to tell."""
    cases, steps, doubt = [_Case([(formula, True)], every)], 0, False
    while cases:
        case = cases.pop()
        while case.goals:
            steps += 1
            if steps > _STEPS:
                return None
            if not case.assume(*case.goals.pop()):
                break
        else:
            if case.splits:
                split = case.splits.pop(0)
                options = [goal for goal in split if case.truths.get(goal[0], goal[1]) == goal[1]]
                if len(options) == 1:
                    case.goals = options
                    cases.append(case)
                else:
                    steps += len(options) * (1 + len(case.truths) // 50)
                    cases += [case.branch([option]) for option in reversed(options)]
            elif case.exact:
                return True
            else:
                doubt = True
                steps += _STEPS // 10
    return None if doubt else False
