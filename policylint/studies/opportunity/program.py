"""A dispatch problem as an integer program, which HiGHS solves."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

from policylint import limits
from policylint.errors import PolicylintError
from policylint.extras import require_extra
from policylint.studies.opportunity.modes import Mode, Point
from policylint.studies.opportunity.problem import Problem

Terms = list[tuple[int, float]]
_ZERO = Fraction(0)


def require_solver() -> Any:
    require_extra("opportunity", "highspy")
    return import_module("highspy")


class Pick(NamedTuple):
    """A mode in an hour: the column that says yes to it, and one for each corner's share."""

    hour: int
    mode: Mode
    column: int
    corners: list[tuple[int, Point]]

    def mixture(self, values: Sequence[float]) -> Point:
        shares = [(Fraction(round(values[c] * 10**12)), point) for c, point in self.corners]
        shares = [(share, point) for share, point in shares if share > 0]
        whole = sum(share for share, _ in shares)
        mw, value, *uses = (
            sum((share * part for (share, _), part in zip(shares, parts, strict=True)), _ZERO)
            / whole
            for parts in zip(*((p.mw, p.value, *p.uses) for _, p in shares), strict=True)
        )
        return Point(mw, value, tuple(uses))


class Program:
    """Each curve is replaced by its corners, so the optimum is a bound on the real one."""

    def __init__(
        self, problem: Problem, permitted: tuple[list[bool], list[bool]], tolerance: float
    ) -> None:
        self.problem = problem
        self.values: list[float] = []
        self.whole: list[int] = []
        self.rows: list[tuple[Terms, float, float]] = []
        self.runs: list[Pick] = []
        self.starts: list[Pick] = []
        self.on: dict[int, int] = {}
        self.started: dict[int, int] = {}
        self._commit(*permitted)
        self._limit()
        self.highs = self._model(tolerance)

    def _column(self, value: Fraction = _ZERO, is_whole: bool = True) -> int:
        if is_whole:
            self.whole.append(len(self.values))
        self.values.append(float(value))
        return len(self.values) - 1

    def _total(self, parts: Iterable[int]) -> int:
        """A yes or no that is the sum of some columns."""
        whole = self._column()
        self.rows.append(([*((part, 1.0) for part in parts), (whole, -1.0)], 0, 0))
        return whole

    def _pick(self, hour: int, mode: Mode) -> Pick:
        points = mode.corners
        corners = [(self._column(point.value, len(points) == 1), point) for point in points]
        column = self._total(c for c, _ in corners) if len(corners) > 1 else corners[0][0]
        return Pick(hour, mode, column, corners)

    def _one_of(self, picks: Sequence[Pick]) -> int:
        return self._total(pick.column for pick in picks) if len(picks) > 1 else picks[0].column

    def _starts(self, hours: Iterable[int], weight: float = 1.0) -> Terms:
        return [(self.started[hour], weight) for hour in hours if hour in self.started]

    def _commit(self, may_start: list[bool], may_stay: list[bool]) -> None:
        slots, on = self.problem.slots, self.on
        young: list[int] = []  # The starts whose minimum run covers the hour.
        for hour, slot in enumerate(slots):
            young = [start for start in young if start + slots[start].min_run > hour]
            starts = [self._pick(hour, mode) for mode in slot.starts if may_start[hour]]
            if starts:
                self.started[hour] = self._one_of(starts)
                young.append(hour)
            if not young and not (may_stay[hour] and hour - 1 in on):
                continue
            runs = [self._pick(hour, mode) for mode in slot.runs]
            self.starts += starts
            self.runs += runs
            on[hour] = self._one_of(runs)
            now, before = (on[hour], 1.0), [(on[hour - 1], -1.0)] if hour - 1 in on else []
            self.rows.append(([now, *self._starts(young, -1.0)], 0, 1 if may_stay[hour] else 0))
            self.rows.append(([now, *before, *self._starts([hour], -1.0)], -2, 0))
            if starts:
                self._rest_before(hour)
            for start in starts:  # A run begins on the fuel that started it.
                if others := [(r.column, 1.0) for r in runs if r.mode.fuel != start.mode.fuel]:
                    self.rows.append(([(start.column, 1.0), *others], 0, 1))

    def _rest_before(self, hour: int) -> None:
        slots = self.problem.slots
        rest = slots[hour].min_down
        recent = range(hour - rest + 1, hour + 1)
        # One row does it, and solves faster, unless an earlier start needed less rest.
        is_even = all(slots[h].min_down >= rest for h in recent if h in self.started)
        starts = self._starts(recent if is_even else [hour])
        for earlier in [hour - rest] if is_even else range(hour - rest, hour):
            self.rows.append(
                (starts + ([(self.on[earlier], 1.0)] if earlier in self.on else []), 0, 1)
            )

    def _limit(self) -> None:
        problem = self.problem
        self.rows += [(self._starts(hours), 0, most) for hours, most in problem.start_caps]
        if problem.forced:
            self.rows.append((self._starts(problem.forced), 1, 1))
        self.first_cap = len(self.rows)
        uses = [
            (pick.hour, column, [float(use) for use in point.uses])
            for pick in (*self.runs, *self.starts)
            for column, point in pick.corners
        ]
        for resource, hours, most in problem.caps:
            terms = [(c, own[resource]) for hour, c, own in uses if hour in hours and own[resource]]
            self.rows.append((terms, -1, float(most)))

    def _model(self, tolerance: float) -> Any:
        highs = require_solver().Highs()
        options = {
            "output_flag": False,
            "threads": 1,
            "mip_rel_gap": 0.0,
            "mip_abs_gap": tolerance,
            "mip_max_nodes": limits.DISPATCH_NODES,
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        count, costs = len(self.values), [-value for value in self.values]
        highs.addCols(count, costs, [0.0] * count, [1.0] * count, 0, [], [], [])
        highs.changeColsIntegrality(len(self.whole), self.whole, [1] * len(self.whole))
        for terms, low, high in self.rows:
            highs.addRow(low, high, len(terms), [c for c, _ in terms], [w for _, w in terms])
        return highs

    def solve(
        self, most: Sequence[Fraction], relaxed: bool = False, hours: Collection[int] | None = None
    ) -> tuple[Sequence[float], float] | None:
        """Each column's value, and the bound. None means infeasible.

        If it is `relaxed`, a yes or no may be a fraction, which is much faster. With `hours`, the
        unit runs in just those.
        """
        highs = self.highs
        highs.setOptionValue("solve_relaxation", relaxed)
        if self.problem.forced and not self._starts(self.problem.forced):
            return None
        if not self.values:
            return [], 0.0
        for position, amount in enumerate(most):
            highs.changeRowBounds(self.first_cap + position, -1, float(amount))
        low = [float(hour in (hours or ())) for hour in self.on]
        high = [1.0] * len(low) if hours is None else low
        highs.changeColsBounds(len(low), list(self.on.values()), low, high)
        highs.run()
        status, solution = highs.modelStatusToString(highs.getModelStatus()), highs.getSolution()
        if "nfeasible" in status:
            return None
        if not solution.value_valid:
            raise PolicylintError(f"The solver found no dispatch: {status.lower()}.")
        return solution.col_value, -highs.getInfo().mip_dual_bound
