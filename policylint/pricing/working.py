"""The record of a calculation. Terminal, report, Word and Excel are views of it.

The calculator does plain arithmetic on `Number`s. In a bulk run they are Fractions. When the
working is recorded they are Terms, which remember how they were made.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from policylint.model.expressions import operands_of
from policylint.model.formulas import Formula
from policylint.model.reads import Read
from policylint.pricing.evaluator import Evaluator
from policylint.quantities.numbers import shown
from policylint.quantities.operators import SIGNS
from policylint.syntax.source_text import Span

_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2}
_SIGNS = {"*": "×"}


class Term:
    """A named figure, or an operation on other terms."""

    __slots__ = ("name", "operands", "operator", "value")

    def __init__(
        self, value: Fraction, name: str = "", operator: str = "", operands: tuple[Term, ...] = ()
    ) -> None:
        self.value = value
        self.name = name
        self.operator = operator
        self.operands = operands

    def __add__(self, other: Number | int) -> Term:
        return _operate("+", self, other)

    def __radd__(self, other: Fraction | int) -> Term:
        return _operate("+", other, self)

    def __sub__(self, other: Number | int) -> Term:
        return _operate("-", self, other)

    def __rsub__(self, other: Fraction | int) -> Term:
        return _operate("-", other, self)

    def __mul__(self, other: Number | int) -> Term:
        return _operate("*", self, other)

    def __rmul__(self, other: Fraction | int) -> Term:
        return _operate("*", other, self)

    def __truediv__(self, other: Number | int) -> Term:
        return _operate("/", self, other)

    def __rtruediv__(self, other: Fraction | int) -> Term:
        return _operate("/", other, self)

    def written(self, leaf: Callable[[Term], str], signs: dict[str, str] = _SIGNS) -> str:
        """The formula, with each figure in it written by `leaf`."""
        if not self.operator:
            return leaf(self)
        if self.operator not in _PRECEDENCE:
            name = signs.get(self.operator, self.operator)
            return f"{name}({', '.join(term.written(leaf, signs) for term in self.operands)})"
        # A long sum leans left, so walk that side in a loop.
        parts, term, rank = [], self, _PRECEDENCE[self.operator]
        while _PRECEDENCE.get(term.operator) == rank:
            right = term.operands[1]._within(rank + (term.operator in "-/"), leaf, signs)
            parts.append(f" {signs.get(term.operator, term.operator)} {right}")
            term = term.operands[0]
        return term._within(rank, leaf, signs) + "".join(reversed(parts))

    def _within(self, rank: int, leaf: Callable[[Term], str], signs: dict[str, str]) -> str:
        text = self.written(leaf, signs)
        loose = _PRECEDENCE.get(self.operator, 3) < rank or text.startswith("-")
        return f"({text})" if loose else text


Number = Fraction | Term


def exact(number: Number) -> Fraction:
    return number.value if isinstance(number, Term) else number


def as_term(number: Number | int) -> Term:
    return number if isinstance(number, Term) else Term(Fraction(number))


def _operate(operator: str, left: Number | int, right: Number | int) -> Term:
    a, b = as_term(left), as_term(right)
    return Term(SIGNS[operator].apply(a.value, b.value), "", operator, (a, b))


def extreme(which: str, *numbers: Number) -> Number:
    """`min` or `max`."""
    value = (min if which == "min" else max)(map(exact, numbers))
    if any(isinstance(number, Term) for number in numbers):
        return Term(value, "", which, tuple(map(as_term, numbers)))
    return value


def total(*numbers: Number | None) -> Number | None:
    """The sum of those that are present."""
    result = None
    for number in numbers:
        if number is not None:
            result = number if result is None else result + number
    return result


class Input(NamedTuple):
    name: str
    value: str
    origin: str
    read: Read | None = None


class Step(NamedTuple):
    """One figure or decision: `formula` in words, then in `numbers`, and its result."""

    section: str
    name: str
    formula: str
    numbers: str
    value: Fraction | str
    unit: str
    line: int
    inputs: tuple[Input, ...] = ()
    stated: Formula | None = None

    @property
    def result(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{shown(self.value)} {self.unit}".strip()


class Working:
    """Records nothing, which is what a bulk run wants."""

    section = ""

    def given(self, name: str, value: Fraction, unit: str, span: Span) -> Number:
        """A figure that the policy states."""
        return value

    def figure(self, name: str, number: Number, unit: str, span: Span) -> Number:
        """Give a result a name."""
        return number

    def amount(self, name: str, formula: Formula, value: Fraction, by: Evaluator) -> Number:
        return value

    def decision(self, name: str, condition: Formula, outcome: str, by: Evaluator) -> None:
        pass


class Record(Working):
    def __init__(self) -> None:
        self.steps: list[Step] = []

    def given(self, name: str, value: Fraction, unit: str, span: Span) -> Number:
        return Term(value, name)

    def figure(self, name: str, number: Number, unit: str, span: Span) -> Number:
        term = as_term(number)
        formula = term.written(lambda leaf: leaf.name or shown(leaf.value))
        numbers = term.written(lambda leaf: shown(leaf.value)) if term.operator else ""
        self.steps.append(Step(self.section, name, formula, numbers, term.value, unit, span.line))
        return Term(term.value, name)

    def amount(self, name: str, formula: Formula, value: Fraction, by: Evaluator) -> Number:
        self._note(name, formula, value, by)
        return Term(value, name)

    def decision(self, name: str, condition: Formula, outcome: str, by: Evaluator) -> None:
        self._note(name, condition, outcome, by)

    def _note(self, name: str, formula: Formula, value: Fraction | str, by: Evaluator) -> None:
        inputs = []
        for read in formula.reads:
            if read in by.readings:
                reading = by.readings[read]
                if reading is None:
                    why = "not posted yet" if read.is_too_early(by.moment) else ""
                    inputs.append(Input(str(read), "missing", why, read))
                else:
                    inputs.append(Input(str(read), read.show(reading.value), reading.origin, read))
        for node in formula.calendar:
            inputs.append(Input(str(node.word), str(node.word.at(by.moment)), ""))
        text = formula.text
        if formula.heat_content:
            text = f"({text})" if operands_of(formula.as_written) else text
            text += f" / {formula.heat_content}"
        unit = str(formula.dimension or "")
        self.steps.append(
            Step(
                self.section, name, text, "", value, unit, formula.span.line, tuple(inputs), formula
            )
        )
