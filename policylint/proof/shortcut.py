"""Deciding the usual claims without starting Z3.

Most triggers compare one value with a constant. A short case split over those is exact. Anything
harder is left open: it cannot close a case, and the case counts only if trial values replay.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, count
from math import ceil, floor
from typing import NamedTuple

from policylint.proof.linear import Sum, UnsettledError, combined, linear
from policylint.proof.logic import Compound, Logic, Variable, mirrored, opposite
from policylint.proof.variables import Values
from policylint.quantities.operators import Relation

_STEPS = 20_000
_WEIGHING = 10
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

    def member(self, whole: bool, near: Fraction) -> Fraction:
        """One of the numbers, which is `near` if that is among them."""
        low, high, barred = self
        if whole:
            first = max(0, ceil(low or 0))
            nearest = [near] if first <= near <= (near if high is None else high) else []
            return next(n for n in chain(nearest, map(Fraction, count(first))) if n not in barred)
        low = low if low is not None else min(near, high if high is not None else near) - 1
        high = high if high is not None else max(near, low) + 1
        trials = chain(
            [near, ceil(low) + near, Fraction(ceil(low))],
            (low + (high - low) / n for n in count(2)),
        )
        return next(n for n in trials if low <= n <= high and n not in barred)


class Case:
    """What has been assumed so far. `compared` has the comparisons that are still to be weighed."""

    def __init__(self, goals: list[Goal], moments: int) -> None:
        self.goals = goals
        self.moments = moments
        self.splits: list[list[Goal]] = []
        self.compared: list[tuple[Relation, Logic, Logic]] = []
        self.truths: dict[Logic, bool] = {}
        self.bounds: dict[Variable, _Range] = {}
        self.exact = True

    def branch(self, goals: list[Goal]) -> "Case":
        case = Case(goals, self.moments)
        case.splits, case.truths = self.splits.copy(), self.truths.copy()
        case.compared = self.compared.copy()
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
        self.compared.append((relation, left, right))
        return True

    def weigh(self) -> bool:
        """Settle one comparison, or split on a condition that it needs. False on a
        contradiction.
        """
        relation, left, right = self.compared[-1]
        done: dict[Logic, Sum] = {}
        try:
            one, other = linear(left, self.truths, done), linear(right, self.truths, done)
        except UnsettledError as error:
            self.splits.append([(error.condition, True), (error.condition, False)])
            return True
        self.compared.pop()
        difference = combined(one, other, Fraction(-1))
        constant = difference.pop(None, Fraction(0))
        if not difference:
            return bool(relation.apply(constant, 0))
        (unknown, weight), *others = difference.items()
        if others or not isinstance(unknown, Variable):
            self.exact = False
            return True
        return self._compare(
            relation if weight > 0 else mirrored(relation), unknown, -constant / weight
        )

    def trials(self, variables: Sequence[Variable]) -> Iterator[Values]:
        """Values within the case: all alike, then rising, then falling, with longer lists."""
        for first, step, length in (
            (3, 0, 0),
            (3, 2, 0),
            (3 + 2 * len(variables), -2, 0),
            (3, 2, 5),
        ):
            values: dict[Variable, Fraction | bool] = {}
            prices = count(first, step)
            for variable in variables:
                within = self.bounds.get(variable, _Range())
                if variable.sort == "flag":
                    values[variable] = self.truths.get(variable, variable.name.endswith(":known"))
                elif variable.sort == "count":
                    near = length if variable.name.endswith("count") else 0
                    values[variable] = within.member(True, Fraction(near))
                else:
                    values[variable] = within.member(False, Fraction(next(prices)))
            yield values


def is_possible(
    formula: Logic, every: int, is_exact: bool, confirm: Callable[[Case], bool]
) -> bool | None:
    """None if it takes the solver to tell. Unless `is_exact`, the formula admits too much."""
    cases, steps, doubt = [Case([(formula, True)], every)], 0, False
    while cases:
        case = cases.pop()
        while case.goals or (case.compared and not case.splits):
            steps += 1 if case.goals else _WEIGHING
            if steps > _STEPS:
                return None
            if not (case.assume(*case.goals.pop()) if case.goals else case.weigh()):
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
            elif (case.exact and is_exact) or confirm(case):
                return True
            else:
                doubt = True
                steps += _STEPS // 10
    return None if doubt else False
