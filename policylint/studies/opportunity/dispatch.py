"""The dispatch that maximizes net revenue, with a bound that no other can beat."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from policylint import limits
from policylint.studies.opportunity.modes import Point
from policylint.studies.opportunity.problem import Problem, permitted_hours
from policylint.studies.opportunity.program import Pick, Program

_ZERO = Fraction(0)
_RELAXED_ROUNDS = 8
_NOISE = 1e-4  # Dollars that the solver's binary floats can be out by.


class Dispatch(NamedTuple):
    """No dispatch earns more than `bound`. `output` has the MW of each hour that runs."""

    net_revenue: Fraction
    bound: Fraction
    output: dict[int, Fraction]
    starts: int
    used: list[Fraction]


class _Chosen(NamedTuple):
    """The real output for a pick, and how much less it earns than the solver's mixture."""

    pick: Pick
    point: Point
    shortfall: Fraction


def _chosen(
    picks: Iterable[Pick], values: Sequence[float], least: float = 0.5
) -> Iterator[_Chosen]:
    for pick in picks:
        if values[pick.column] < least:
            continue
        if len(pick.corners) == 1:
            yield _Chosen(pick, pick.corners[0][1], _ZERO)
        else:
            point = pick.mode.within(mixture := pick.mixture(values))
            yield _Chosen(pick, point, mixture.value - point.value)


class Dispatcher:
    """One problem, solved again as its caps are changed."""

    def __init__(self, problem: Problem, tolerance: float) -> None:
        """`tolerance` is how many dollars short of the best a dispatch may be."""
        self.problem, self.tolerance = problem, tolerance
        self._permitted = permitted_hours(problem)
        self._program = Program(problem, self._permitted, tolerance)

    def solve(self, lowered: tuple[int, Fraction] | None = None) -> Dispatch | None:
        """`lowered` is a cap's position and by how much it is cut. None means infeasible."""
        most = [cap.most for cap in self.problem.caps]
        if lowered:
            most[lowered[0]] -= lowered[1]
        if min(most, default=0) < 0:
            return None
        is_long = len(self.problem.slots) > limits.SHORT_STUDY_HOURS
        if is_long and any(pick.mode.is_curved for pick in self._program.runs):
            self._prepare(most)
        found: list[Dispatch] = []
        rounds = limits.LONG_STUDY_ROUNDS if is_long else limits.SHORT_STUDY_ROUNDS
        while solved := self._program.solve(most):
            values, bound = solved
            runs = list(_chosen(self._program.runs, values))
            found.append(self._valued(runs, list(_chosen(self._program.starts, values)), bound))
            if len(found) == rounds or not self._refine(runs):
                break
            if is_long:
                self._prepare(most, {run.pick.hour for run in runs})
        if not found:
            return None
        best = max(found, key=lambda dispatch: dispatch.net_revenue)
        return best._replace(bound=max(best.net_revenue, min(each.bound for each in found)))

    def _prepare(self, most: Sequence[Fraction], hours: Collection[int] | None = None) -> None:
        """Find where the curves matter by the relaxed program, which is near the real one.

        With `hours`, the unit runs in just those.
        """
        for _ in range(_RELAXED_ROUNDS):
            solved = self._program.solve(most, relaxed=True, hours=hours)
            if not (solved and self._refine(list(_chosen(self._program.runs, solved[0], 1e-6)))):
                return

    def _refine(self, runs: Sequence[_Chosen]) -> bool:
        """Move corners closer to the curve where they overstate it. False if there is no need."""
        if sum(run.shortfall for run in runs) <= self.tolerance:
            return False
        finer = {
            pick.mode: pick.mode.refined(point.mw)
            for pick, point, shortfall in runs
            if shortfall > self.tolerance / len(runs) / 4
        }
        slots = [
            slot._replace(runs=[new for mode in slot.runs for new in finer.get(mode, [mode])])
            for slot in self.problem.slots
        ]
        self.problem = self.problem._replace(slots=slots)
        self._program = Program(self.problem, self._permitted, self.tolerance)
        return True

    def _valued(self, runs: list[_Chosen], starts: list[_Chosen], bound: float) -> Dispatch:
        """The solver's choices, valued exactly."""
        every = [(pick.hour, point) for pick, point, _ in (*runs, *starts)]
        revenue = sum((point.value for _, point in every), _ZERO)
        used = [
            sum((point.uses[resource] for hour, point in every if hour in hours), _ZERO)
            for resource, hours, _ in self.problem.caps
        ]
        output = {pick.hour: point.mw for pick, point, _ in runs}
        top = Fraction(bound) if bound - revenue > _NOISE else revenue
        return Dispatch(revenue, top, output, len(starts), used)
