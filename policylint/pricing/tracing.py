"""The calculator, run on one hour so that it leaves steps which serve every hour like it.

Each number that can vary is `Traced`, and each decision on one becomes a step. To look at its
`value` is a decision too, so the steps are right whatever the calculator does.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from functools import cmp_to_key

from policylint.model.expressions import PriceWord, Scalar
from policylint.model.formulas import Formula
from policylint.model.reads import Fixed
from policylint.pricing.amounts import Amounts
from policylint.pricing.evaluator import Evaluator
from policylint.pricing.sharing import SharedReadings, Situation
from policylint.pricing.steps import Ask, Exactly, Invert, Keep, Linear, Multiply, Ratio, Sign, Step
from policylint.pricing.working import Number, Term, Working, compared, exact
from policylint.quantities.clock import Moment, Timetable
from policylint.syntax.source_text import Span

_ZERO, _ONE = Fraction(0), Fraction(1)
_PRICE_WORDS: tuple[PriceWord, ...] = ("commodity", "previous")


class Trace(Working):
    """`path` has each step that the hour took, with its outcome."""

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.path: list[tuple[Step, Hashable]] = []
        self.values: list[Ratio] = []
        self.asked: dict[Formula, Traced] = {}

    @property
    def names_figures(self) -> bool:
        return False

    def take(self, step: Step) -> Hashable:
        self.path.append((step, outcome := step.take(self.values, self.situation)))
        return outcome

    def newest(self) -> Traced:
        return Traced(self, _ZERO, {len(self.values) - 1: _ONE})

    def result_of(self, step: Step) -> Traced:
        self.take(step)
        return self.newest()

    def amount(self, name: str, formula: Formula, value: Fraction, by: Evaluator) -> Number:
        return self.asked.get(formula, value)

    def figure(self, name: str, number: Number, unit: str, span: Span) -> Number:
        """Each part of an offer is then a multiple of one fuel-related cost, plus a constant."""
        if unit == "$/MMBtu" and isinstance(number, Traced) and len(number.terms) > 1:
            return self.result_of(Keep(number.linear))
        return number

    def settled(self, mw: Number) -> Number:
        return exact(mw)


class Traced(Term):
    """A constant, plus a multiple of some of the hour's values."""

    __slots__ = ("constant", "terms", "trace")

    def __init__(self, trace: Trace, constant: Fraction, terms: Mapping[int, Fraction]) -> None:
        self.trace, self.constant, self.terms = trace, constant, terms

    @property
    def linear(self) -> Linear:
        return Linear(self.constant, self.terms)

    @property
    def now(self) -> Fraction:
        """Its value in the hour being traced. Nothing may be decided on this."""
        return Fraction(*self.linear.at(self.trace.values))

    @property
    def value(self) -> Fraction:  # type: ignore[override]
        if self.terms:
            self.trace.take(Exactly(self.linear))
        return self.now

    def sign(self) -> int:
        if self.terms:
            self.trace.take(Sign(self.linear))
        return (self.now > 0) - (self.now < 0)

    def extreme(self, which: str, numbers: Sequence[Number]) -> Number:
        return (min if which == "min" else max)(numbers, key=cmp_to_key(compared))

    def _alike(self, other: Number | int) -> Traced:
        if isinstance(other, Traced):
            return other
        return Traced(self.trace, Fraction(other) if isinstance(other, int) else exact(other), {})

    def combined(self, operator: str, left: Number | int, right: Number | int) -> Term:
        one, other = self._alike(left), self._alike(right)
        if operator == "+":
            return one._plus(other)
        if operator == "-":
            return one._plus(other._times(-_ONE))
        if operator == "/":
            other = other._inverse()
        if one.terms and other.terms:
            return self.trace.result_of(Multiply(one.linear, other.linear))
        return one._times(other.constant) if one.terms else other._times(one.constant)

    def _plus(self, other: Traced) -> Traced:
        terms = dict(self.terms)
        for place, coefficient in other.terms.items():
            terms[place] = terms.get(place, _ZERO) + coefficient
        kept = {place: coefficient for place, coefficient in terms.items() if coefficient}
        return Traced(self.trace, self.constant + other.constant, kept)

    def _times(self, factor: Fraction) -> Traced:
        terms = {place: own * factor for place, own in self.terms.items() if factor}
        return Traced(self.trace, self.constant * factor, terms)

    def _inverse(self) -> Traced:
        if not self.sign():
            raise ZeroDivisionError
        if self.terms:
            return self.trace.result_of(Invert(self.linear))
        return Traced(self.trace, 1 / self.constant, {})


def linear_of(number: Number) -> Linear:
    return number.linear if isinstance(number, Traced) else Linear(exact(number), {})


class _Asking(Evaluator):
    def __init__(self, known: SharedReadings, moment: Moment, trace: Trace) -> None:
        super().__init__(known, moment)
        self.values_of, self.trace = known.values_of, trace
        self.traced_prices: Mapping[PriceWord, Number] = {}

    def of(self, formula: Formula) -> Scalar | None:
        trace, words = self.trace, [word for word in _PRICE_WORDS if formula.uses(word)]
        is_fixed = all(isinstance(read, Fixed) and read.only_figure for read in formula.reads)
        if words or formula.calendar or not is_fixed:
            prices = {w: linear_of(self.traced_prices[w]) for w in words if w in self.traced_prices}
            position, count = trace.situation.moments.index(self.moment), len(trace.values)
            trace.take(Ask(formula, position, prices, self.known, self.values_of(formula)))
            if len(trace.values) > count:
                trace.asked[formula] = trace.newest()
        return super().of(formula)


class TracedAmounts(Amounts):
    def __init__(
        self, known: SharedReadings, timetable: Timetable, moment: Moment, trace: Trace
    ) -> None:
        self.readings, self.trace = known, trace
        super().__init__(known, timetable, moment, trace)

    def evaluator_for(self, moment: Moment) -> Evaluator:
        return _Asking(self.readings, moment, self.trace)

    def set_prices(self, by: Evaluator, prices: Mapping[PriceWord, Number]) -> None:
        assert isinstance(by, _Asking)
        by.traced_prices = prices
        by.prices = {w: p.now if isinstance(p, Traced) else exact(p) for w, p in prices.items()}
