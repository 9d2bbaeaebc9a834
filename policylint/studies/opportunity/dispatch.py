"""The dispatch that maximises net revenue, as an integer program solved by HiGHS."""

import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from policylint import limits
from policylint.errors import PolicylintError
from policylint.studies.opportunity.margins import Option, Slot

Terms = list[tuple[int, float]]


class Cap(NamedTuple):
    """At most `most` of a resource in these hours."""

    resource: int
    hours: range
    most: Fraction


class Problem(NamedTuple):
    """The unit is off, and free to start, before the first hour.

    `start_caps` limit the starts in a day or week. It must start once in the hours `forced`, and
    then run for its minimum time only.
    """

    slots: Sequence[Slot]
    min_run: int
    min_down: int
    caps: Sequence[Cap]
    start_caps: Sequence[tuple[range, int]] = ()
    commitment_test: bool = True
    forced: range = range(0)


class Dispatch(NamedTuple):
    """No dispatch earns more than `bound`. `output` has the MW of each hour that runs."""

    net_revenue: Fraction
    bound: Fraction
    output: dict[int, Fraction]
    starts: int
    used: list[Fraction]


def require_solver() -> Any:
    try:
        import highspy
    except ImportError:
        raise PolicylintError(
            "This command needs the HiGHS solver, which is in the extra `[opportunity]`. "
            f"To add it, run: {sys.executable} -m pip install highspy"
        ) from None
    return highspy


def _permitted(problem: Problem) -> tuple[list[bool], list[bool]]:
    """In which hours the unit may start, and may stay on beyond its minimum run (12.7.9)."""
    slots, least = problem.slots, problem.min_run
    margins = [slot.runs[0].value if slot.runs else None for slot in slots]

    def earned(first: int, hours: int) -> Fraction | None:
        values = [margin for margin in margins[first : first + hours] if margin is not None]
        return sum(values, Fraction(0)) if len(values) == hours else None

    def pays(first: int, lengths: tuple[int, ...], start: Fraction) -> bool:
        totals = [earned(first, hours) for hours in lengths]
        if totals[0] is None:
            return False
        return not problem.commitment_test or any(t is not None and t + start > 0 for t in totals)

    starts, stays = [], []
    for hour, slot in enumerate(slots):
        if hour in problem.forced:
            fits = hour == 0 or hour + least <= problem.forced.stop
            starts.append(fits and earned(hour, least) is not None)
        else:
            lengths = (least,) if least > 1 else (1, 2)
            starts.append(bool(slot.starts) and pays(hour, lengths, slot.starts[0].value))
        stays.append(hour not in problem.forced and pays(hour, (1, 2), Fraction(0)))
    return starts, stays


class Dispatcher:
    """One model, solved again as its caps are lowered."""

    def __init__(self, problem: Problem, tolerance: float) -> None:
        """`tolerance` is how many dollars short of the best a dispatch may be."""
        self.problem, self.tolerance = problem, tolerance
        self.columns: list[tuple[int, Option | None, bool]] = []
        self.rows: list[tuple[Terms, float, float]] = []
        self.on: dict[int, int] = {}
        self.started: dict[int, int] = {}
        self._commit()
        self._limit()
        self._highs: Any = None

    def _column(self, hour: int, options: list[Option]) -> int:
        """A yes or no. With several options, it is shared out among them."""
        self.columns.append((hour, options[0] if len(options) == 1 else None, True))
        whole = len(self.columns) - 1
        if len(options) > 1:
            self.columns += [(hour, option, False) for option in options]
            shares = [(whole + n, 1.0) for n in range(1, len(options) + 1)]
            self.rows.append(([*shares, (whole, -1.0)], 0, 0))
        return whole

    def _starts(self, hours: range, weight: float = 1.0) -> Terms:
        return [(self.started[hour], weight) for hour in hours if hour in self.started]

    def _commit(self) -> None:
        problem, on = self.problem, self.on
        may_start, may_stay = _permitted(problem)
        for hour, slot in enumerate(problem.slots):
            if may_start[hour]:
                self.started[hour] = self._column(hour, slot.starts)
            recent = self._starts(range(hour - problem.min_run + 1, hour + 1), -1.0)
            if not recent and not (may_stay[hour] and hour - 1 in on):
                continue
            on[hour] = self._column(hour, slot.runs)
            before = [(on[hour - 1], -1.0)] if hour - 1 in on else []
            self.rows.append(([(on[hour], 1.0), *recent], 0, 1 if may_stay[hour] else 0))
            self.rows.append(
                ([(on[hour], 1.0), *before, *self._starts(range(hour, hour + 1), -1.0)], -2, 0)
            )
            if may_start[hour]:
                earlier = on.get(hour - problem.min_down)
                terms = self._starts(range(hour - problem.min_down + 1, hour + 1))
                self.rows.append((terms + ([] if earlier is None else [(earlier, 1.0)]), 0, 1))

    def _limit(self) -> None:
        problem = self.problem
        self.rows += [(self._starts(hours), 0, most) for hours, most in problem.start_caps]
        if problem.forced:
            self.rows.append((self._starts(problem.forced), 1, 1))
        self.first_cap = len(self.rows)
        for cap in problem.caps:
            terms = [
                (column, float(option.uses[cap.resource]))
                for column, (hour, option, _) in enumerate(self.columns)
                if option and hour in cap.hours and option.uses[cap.resource]
            ]
            self.rows.append((terms, -1, float(cap.most)))

    def _model(self) -> Any:
        highs = require_solver().Highs()
        options = {
            "output_flag": False,
            "threads": 1,
            "mip_rel_gap": 0.0,
            "mip_abs_gap": self.tolerance,
        }
        for name, value in (options | {"mip_max_nodes": limits.DISPATCH_NODES}).items():
            highs.setOptionValue(name, value)
        count = len(self.columns)
        costs = [-float(option.value) if option else 0.0 for _, option, _ in self.columns]
        highs.addCols(count, costs, [0.0] * count, [1.0] * count, 0, [], [], [])
        whole = [n for n, (_, _, is_whole) in enumerate(self.columns) if is_whole]
        highs.changeColsIntegrality(len(whole), whole, [1] * len(whole))
        for terms, low, high in self.rows:
            highs.addRow(low, high, len(terms), [c for c, _ in terms], [w for _, w in terms])
        return highs

    def solve(self, lowered: tuple[int, Fraction] | None = None) -> Dispatch | None:
        """`lowered` is a cap's position and by how much it is cut. None means infeasible."""
        most = [cap.most for cap in self.problem.caps]
        if lowered:
            most[lowered[0]] -= lowered[1]
        if min(most, default=0) < 0 or (
            self.problem.forced and not self._starts(self.problem.forced)
        ):
            return None
        if not self.columns:
            return self._dispatch([], 0.0)
        highs = self._highs = self._highs or self._model()
        for position, amount in enumerate(most):
            highs.changeRowBounds(self.first_cap + position, -1, float(amount))
        highs.run()
        status, info = highs.modelStatusToString(highs.getModelStatus()), highs.getInfo()
        if "nfeasible" in status:
            return None
        if not highs.getSolution().value_valid:
            raise PolicylintError(f"The solver found no dispatch: {status.lower()}.")
        return self._dispatch(highs.getSolution().col_value, -info.mip_dual_bound)

    def _dispatch(self, values: Sequence[float], bound: float) -> Dispatch:
        """The solver's choices, valued exactly."""
        zero, caps = Fraction(0), self.problem.caps
        chosen = [
            (
                hour,
                option,
                Fraction(round(value * 10**9), 10**9) if not is_whole else Fraction(round(value)),
            )
            for (hour, option, is_whole), value in zip(self.columns, values, strict=True)
            if option and value > 1e-7
        ]
        output = {hour: zero for hour, column in self.on.items() if values[column] > 0.5}
        for hour, option, share in chosen:
            if hour in output:
                output[hour] += option.mw * share
        revenue = sum((option.value * share for _, option, share in chosen), zero)
        used = [
            sum(
                (o.uses[cap.resource] * share for hour, o, share in chosen if hour in cap.hours),
                zero,
            )
            for cap in caps
        ]
        starts = sum(values[column] > 0.5 for column in self.started.values())
        slack = Fraction(bound) - revenue
        return Dispatch(revenue, revenue + (slack if slack > 1e-4 else 0), output, starts, used)
