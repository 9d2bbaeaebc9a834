"""Turning a solution into a situation with round numbers, and finding how widely it holds."""

from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from itertools import islice
from math import ceil, floor

from policylint.model.expressions import Expression, reads_of
from policylint.model.sources import Source
from policylint.proof.logic import Variable
from policylint.proof.moments import Moments
from policylint.proof.solver import Solver
from policylint.proof.unknowns import is_approximate
from policylint.proof.variables import Values
from policylint.proof.witness import Witness, at_one_hour, consulted, witness_of
from policylint.quantities.clock import Moment
from policylint.quantities.numbers import rounded
from policylint.words import listed, month_names, runs, spoken

_TRIES, _MOST_CLASSES = 3, 200
# The styles of solution, in the order in which they are tried.
_SHORT_LISTS, _LONG_LISTS, _MISSING_VALUES = range(_TRIES)


class WitnessFinder:
    """`replay` gives the moment at which values bear the claim out, if there is one."""

    def __init__(
        self,
        claim: Expression,
        solver: Solver,
        moments: Moments,
        replay: Callable[[Expression, Values, Moment], Moment | None],
    ) -> None:
        self.claim, self.solver, self.moments, self.replay = claim, solver, moments, replay
        self.reads = [read for read in reads_of(claim) if not read.source.value]
        self.sources = {read.source.name.lower(): read.source for read in self.reads}
        self.values: dict[Variable, Fraction | bool] = {}
        self.constants = sorted({p for p in solver.parts if isinstance(p, Fraction) and p})[:12]

    def find(self) -> Witness | None:
        return self._described(*found) if (found := self.search()) else None

    def search(self) -> tuple[Moment, int] | None:
        """A moment, and its class. None if no solution with rational numbers replays there.

        Where the unknowns are approximate, it tries other hours and longer lists before giving up.
        """
        solver, tries = self.solver, _TRIES if any(map(is_approximate, self.reads)) else 1
        for index in islice((n for n in range(len(solver.classes)) if solver.check({}, n)), tries):
            first = self.moments.first(solver.classes[index])
            for style in range(tries):
                moment = self._solve(index, style) and self.replay(self.claim, self.values, first)
                if moment:
                    return moment, index
        return None

    def _solve(self, index: int, style: int) -> bool:
        self.values = {}
        sorts = ("flag", "count", "real")
        for variable in sorted(self.solver.variables, key=lambda v: sorts.index(v.sort)):
            for value in self._candidates(variable, index, style):
                if self.solver.check(self.values | {variable: value}, index):
                    self.values[variable] = value
                    break
            else:
                return False
        return True

    def _source(self, variable: Variable) -> Source | None:
        return self.sources.get(variable.name.partition(":")[0])

    def _candidates(self, variable: Variable, index: int, style: int) -> Iterator[Fraction | bool]:
        """Plain values first. A value that is present tells more than one that is missing."""
        if variable.sort == "flag":
            first = variable.name.endswith(":known") and style != _MISSING_VALUES
            yield from (first, not first)
            return
        source = self._source(variable)
        unit = source.measure.factor if source and variable.sort == "real" else Fraction(1)
        plain = (0, 1, 2, 3, 4, 5) if variable.sort == "count" else (3, 5, 1, 10)
        if style != _SHORT_LISTS and variable.name.endswith("count"):
            plain = (5, 4, 3, 2, 1, 0)
        near = [
            n for c in self.constants for n in (c / unit, floor(c / unit) + 1, ceil(c / unit) - 1)
        ]
        yield from (Fraction(number) * unit for number in dict.fromkeys((*plain, *near, 0)))
        if self.solver.check(self.values, index):
            found = self.solver.number(variable)
            yield from (rounded(found / unit, places) * unit for places in range(9))
            yield found

    def _described(self, moment: Moment, index: int) -> Witness:
        kept = self._needed(moment, index)
        needed = {source for variable in kept if (source := self._source(variable))}
        return witness_of(self.claim, self.values, moment, self._when(moment, kept), needed)

    def _needed(self, moment: Moment, index: int) -> dict[Variable, Fraction | bool]:
        """Drop each source whose values do not matter.

        Those that the evaluator skips go first, since the phrase cannot rest on them.
        """
        kept = self.values
        looked_at = {read.source for read in consulted(self.claim, kept, moment)}
        for source in sorted(self.sources.values(), key=lambda source: source in looked_at):
            rest = {v: value for v, value in kept.items() if self._source(v) is not source}
            if self.solver.check(rest, index, holds=False) is False:
                kept = rest
        return kept

    def _when(self, first: Moment, kept: dict[Variable, Fraction | bool]) -> str:
        """The hours and days, in the first moment's market, that the same values witness."""
        solver = self.solver
        if len(solver.classes) > _MOST_CLASSES or first not in self.moments.all:
            return at_one_hour(first)
        masks = [
            mask
            for index, mask in enumerate(solver.classes)
            if solver.check(kept, index) and solver.check(kept, index, holds=False) is False
        ]
        if sum(masks) == self.moments.every:
            return ""
        found = {first, *self.moments.members(sum(masks))}
        # An hour has several moments if updates look at it, and any of them will do.
        hit = {(moment.market, moment.hour) for moment in found}
        found = {moment for moment in self.moments.all if (moment.market, moment.hour) in hit}
        market = [moment for moment in self.moments.all if moment.market == first.market]
        hours = {m.hour.ending for m in market if m.hour.day == first.hour.day and m in found}
        every_day = list(dict.fromkeys(moment.hour.day for moment in market))
        spoiled = {m.hour.day for m in market if m.hour.ending in hours and m not in found}
        ranges = listed(f"{a}-{b}" if b > a else a for a, b in runs(hours))
        place = f"in {spoken(first.market)} {'hours' if len(hours) > 1 else 'hour'} {ranges}"
        if len(hours) == 24:
            place = f"in the {spoken(first.market)} market"
        if all(m in found for m in self.moments.all if m.hour.day == first.hour.day):
            place = ""
        return " ".join(filter(None, [place, _days(first.hour.day, every_day, spoiled)]))


def _days(first: date, every_day: list[date], spoiled: set[date]) -> str:
    if not spoiled:
        return ""
    months = {day.month for day in every_day} - {day.month for day in spoiled}
    by_month = all(day.month in months for day in every_day if day not in spoiled)
    whole_year = len({day.month for day in every_day}) == 12
    return f"in {month_names(months)}" if by_month and whole_year else f"on {first}"
