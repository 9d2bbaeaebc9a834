"""Turning a solution into a situation with round numbers, and saying it as a sentence."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from policylint.model.expressions import Expression, reads_of
from policylint.model.reads import Latest, Read
from policylint.model.sources import Source
from policylint.pricing.evaluator import Evaluator
from policylint.proof.logic import Variable
from policylint.proof.moments import Moments
from policylint.proof.solver import Solver
from policylint.proof.unknowns import Situation
from policylint.quantities.clock import Moment
from policylint.quantities.numbers import rounded
from policylint.words import counted, listed, month_names, runs, spoken

Values = dict[Variable, Fraction | bool]
_NUDGE = Fraction(1, 10**9)


class Witness(NamedTuple):
    """A situation in which a claim holds. `phrase` completes a sentence; `facts` are for JSON."""

    moment: Moment
    situation: Situation
    phrase: str
    facts: dict[str, str | None]


def replays(claim: Expression, values: Values, moment: Moment) -> bool:
    try:
        return Evaluator(Situation(values), moment).value(claim) is True
    except ZeroDivisionError:
        return False


class WitnessFinder:
    def __init__(self, claim: Expression, solver: Solver, moments: Moments) -> None:
        self.claim, self.solver, self.moments = claim, solver, moments
        self.reads = [read for read in reads_of(claim) if not read.source.value]
        self.sources = {read.source.name.lower(): read.source for read in self.reads}
        self.values: Values = {}
        self.constants = sorted({p for p in solver.parts if isinstance(p, Fraction) and p})[:12]

    def find(self) -> Witness | None:
        """None if no solution with rational numbers replays in the evaluator."""
        solver = self.solver
        index = next((n for n in range(len(solver.classes)) if solver.check({}, n)), None)
        if index is None:
            return None
        for variable in sorted(
            solver.variables, key=lambda v: ("flag", "count", "real").index(v.sort)
        ):
            for value in self._candidates(variable, index):
                if solver.check(self.values | {variable: value}, index):
                    self.values[variable] = value
                    break
            else:
                return None
        moment = self.moments.members(solver.classes[index])[0]
        if not replays(self.claim, self.values, moment):
            return None
        return self._described(moment, index)

    def _source(self, variable: Variable) -> Source | None:
        return self.sources.get(variable.name.partition(":")[0])

    def _candidates(self, variable: Variable, index: int) -> Iterator[Fraction | bool]:
        """Plain values first. A value that is present tells more than one that is missing."""
        if variable.sort == "flag":
            first = variable.name.endswith(":known")
            yield from (first, not first)
            return
        source = self._source(variable)
        unit = source.measure.factor if source and variable.sort == "real" else Fraction(1)
        plain = (0, 1, 2, 3, 4, 5) if variable.sort == "count" else (3, 5, 1, 10)
        near = [
            n for c in self.constants for n in (c / unit, floor(c / unit) + 1, ceil(c / unit) - 1)
        ]
        yield from (Fraction(number) * unit for number in dict.fromkeys((*plain, *near, 0)))
        if self.solver.check(self.values, index):
            found = self.solver.number(variable)
            yield from (rounded(found / unit, places) * unit for places in range(9))
            yield found

    def _described(self, moment: Moment, index: int) -> Witness:
        evaluator = Evaluator(Situation(self.values), moment)
        hour = moment.hour
        facts: dict[str, str | None] = {"market": moment.market, "day": str(hour.day)}
        facts |= {
            "month": str(hour.day.month),
            "hour": str(hour.ending),
            "gas_day": str(hour.gas_day),
        }
        clauses: dict[str, None] = {}
        kept = self._needed(index)
        evaluator.value(self.claim)
        consulted = set(evaluator.readings)
        for read in self.reads:
            name, value, clause = self._fact(read, evaluator)
            facts[name] = value
            if read in consulted and any(self._source(v) is read.source for v in kept):
                clauses[clause] = None
        where = self._when(moment, kept)
        phrase = " ".join(filter(None, [where, f"when {listed(clauses)}" if clauses else ""]))
        return Witness(moment, Situation(self.values), phrase or "in every hour", facts)

    def _needed(self, index: int) -> Values:
        """Drop each source whose values do not matter."""
        kept = self.values
        for source in self.sources.values():
            rest = {v: value for v, value in kept.items() if self._source(v) is not source}
            if self.solver.check(rest, index, holds=False) is False:
                kept = rest
        return kept

    def _fact(self, read: Read, evaluator: Evaluator) -> tuple[str, str | None, str]:
        """A reading's name and value for JSON, and as a clause."""
        source, situation = read.source, Situation(self.values)
        if source.kind == "quotes":
            quotes = [source.show(quote) for quote in situation.quotes(source)]
            if not quotes:
                return source.name, None, f"{source.name} has no quotes"
            alike = len(set(quotes)) == 1
            said = f"{counted(len(quotes), 'quote')} of {quotes[0]}" if alike else listed(quotes)
            return source.name, ", ".join(quotes), f"{source.name} has {said}"
        reading = evaluator.reading(read)
        name = (
            f"latest {source.name}" if isinstance(read, Latest) and not read.window else str(read)
        )
        if reading is None:
            return name, None, f"{read} is missing"
        text = source.show(reading.value)
        exactly = "exactly " if self._is_isolated(source, reading.value, evaluator.moment) else ""
        return name, text, f"{read} is {exactly}{text}"

    def _is_isolated(self, source: Source, value: Fraction | bool, moment: Moment) -> bool:
        own = [
            variable
            for variable, held in self.values.items()
            if variable.sort == "real" and self._source(variable) is source and held == value
        ]
        return bool(own) and not any(
            replays(self.claim, self.values | dict.fromkeys(own, value + nudge), moment)
            for nudge in (_NUDGE, -_NUDGE)
        )

    def _when(self, first: Moment, kept: Values) -> str:
        """The hours and days, in the first moment's market, that the same values witness."""
        solver = self.solver
        masks = [
            mask
            for index, mask in enumerate(solver.classes)
            if solver.check(kept, index) and solver.check(kept, index, holds=False) is False
        ]
        if sum(masks) == self.moments.every:
            return ""
        found = {first, *self.moments.members(sum(masks))}
        market = [moment for moment in self.moments.all if moment.market == first.market]
        hours = {m.hour.ending for m in market if m.hour.day == first.hour.day and m in found}
        every_day = list(dict.fromkeys(moment.hour.day for moment in market))
        spoiled = {m.hour.day for m in market if m.hour.ending in hours and m not in found}
        ranges = listed(f"{a}-{b}" if b > a else a for a, b in runs(hours))
        place = f"in {spoken(first.market)} hour{'s' * (len(hours) > 1)} {ranges}"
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
