"""The record of a calculation. Terminal, report, Word and Excel are views of it.

The calculator does plain arithmetic on `Number`s. In a bulk run they are Fractions. When the
working is recorded they are Terms, which remember how they were made.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from policylint.model.analysis import measure_of
from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Definition,
    Expression,
    FuelPrice,
    Named,
    Negative,
    walk,
)
from policylint.model.formulas import Formula, expression_of
from policylint.model.reads import Read
from policylint.pricing.evaluator import Evaluator
from policylint.quantities.numbers import plain, shown
from policylint.quantities.operators import SIGNS
from policylint.quantities.units import NUMBER
from policylint.syntax.source_text import Span

_PRECEDENCE = {">": 0, "+": 1, "-": 1, "*": 2, "/": 2}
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
        return self.combined("+", self, other)

    def __radd__(self, other: Fraction | int) -> Term:
        return self.combined("+", other, self)

    def __sub__(self, other: Number | int) -> Term:
        return self.combined("-", self, other)

    def __rsub__(self, other: Fraction | int) -> Term:
        return self.combined("-", other, self)

    def __mul__(self, other: Number | int) -> Term:
        return self.combined("*", self, other)

    def __rmul__(self, other: Fraction | int) -> Term:
        return self.combined("*", other, self)

    def __truediv__(self, other: Number | int) -> Term:
        return self.combined("/", self, other)

    def __rtruediv__(self, other: Fraction | int) -> Term:
        return self.combined("/", other, self)

    def combined(self, operator: str, left: Number | int, right: Number | int) -> Term:
        """The result of an operation of which it is one side."""
        a, b = as_term(left), as_term(right)
        # Only the workbook divides by zero, in a branch of a formula that it does not take.
        value = SIGNS[operator].apply(a.value, b.value) if b.value or operator != "/" else b.value
        return Term(value, "", operator, (a, b))

    def sign(self) -> int:
        return (self.value > 0) - (self.value < 0)

    def extreme(self, which: str, numbers: Sequence[Number]) -> Number:
        """The `min` or `max` of some numbers, of which it is one."""
        value = (min if which == "min" else max)(map(exact, numbers))
        return Term(value, "", which, tuple(map(as_term, numbers)))

    def written(self, leaf: Callable[[Term], str], signs: dict[str, str] = _SIGNS) -> str:
        """The formula, with each figure in it written by `leaf`."""
        if not self.operator:
            return leaf(self)
        if self.operator not in _PRECEDENCE:
            name = signs.get(self.operator, self.operator)
            operands = ", ".join(term.written(leaf, signs) for term in self.operands)
            return name.format(operands) if "{}" in name else f"{name}({operands})"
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


def compared(one: Number, other: Number) -> int:
    """-1, 0 or 1, as one number is below, at or above another."""
    if isinstance(one, Term) or isinstance(other, Term):
        return as_term(one - other).sign()
    return (one > other) - (one < other)


def extreme(which: str, *numbers: Number) -> Number:
    """`min` or `max`."""
    for number in numbers:
        if isinstance(number, Term):
            return number.extreme(which, numbers)
    return (min if which == "min" else max)(map(exact, numbers))


def rounded_down(number: Number, step: Number) -> Number:
    steps = number / step
    whole = Fraction(floor(exact(steps)))
    return (Term(whole, "", "floor", (steps,)) if isinstance(steps, Term) else whole) * step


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
    is_definition: bool = False

    @property
    def result(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{shown(self.value)} {self.unit}".strip()


class Working:
    """Records nothing, which is what a bulk run wants."""

    section = ""

    @property
    def names_figures(self) -> bool:
        """Whether it needs each figure of the curves by name."""
        return type(self) is not Working

    def settled(self, mw: Number) -> Number:
        """An output, as the curves are to take it."""
        return mw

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

    def output(self, mw: Number) -> str:
        return f"{plain(exact(mw))} MW"

    def above(
        self,
        mw: Number,
        edge: Number,
        then: Callable[[], Number],
        otherwise: Callable[[], Number | None],
    ) -> Number | None:
        """One of two results, by whether an output is beyond some point."""
        return then() if exact(mw) > exact(edge) else otherwise()


def _why_missing(read: Read, by: Evaluator) -> str:
    return "not posted yet" if read.is_too_early(by.moment) else ""


def _over_heat_content(formula: Formula) -> str:
    """Its text, with the division that turns a price per ton or gallon into $/MMBtu."""
    if not (content := formula.heat_content):
        return formula.text
    price = f"({formula})" if isinstance(formula.as_written, Arithmetic | Negative) else formula
    divisor = f"({content})" if isinstance(expression_of(content), Arithmetic) else content
    return f"{price} / {divisor}"


class Record(Working):
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._defined: set[Hashable] = set()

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
        self._defined.add((formula.span, value))  # `eco_max` can be used by its name.
        return Term(value, name)

    def decision(self, name: str, condition: Formula, outcome: str, by: Evaluator) -> None:
        self._note(name, condition, outcome, by)

    def _note(self, name: str, formula: Formula, value: Fraction | str, by: Evaluator) -> None:
        inputs = self._inputs(formula.expression, by)
        text = _over_heat_content(formula)
        unit = str(formula.dimension or "") if formula.dimension != NUMBER else ""
        self.steps.append(
            Step(self.section, name, text, "", value, unit, formula.span.line, inputs, formula)
        )

    def _inputs(self, expression: Expression, by: Evaluator) -> tuple[Input, ...]:
        """What a formula read. Each definition that it used becomes a step before it."""
        reads: dict[str, Input] = {}
        words: dict[str, Input] = {}
        for node in walk(expression, into_definitions=False):
            if isinstance(node, Named):
                self._define(node.definition, by)
            elif isinstance(node, Calendar):
                words[str(node.word)] = Input(str(node.word), node.show(by.moment), "")
            elif isinstance(node, FuelPrice) and "previous" in by.prices and node.word in by.prices:
                words[node.word] = Input(node.word, f"{shown(by.prices[node.word])} $/MMBtu", "")
            elif isinstance(node, Read) and node in by.readings:
                value, origin = by.readings[node] or (None, _why_missing(node, by))
                reads[str(node)] = Input(str(node), node.show(value), origin, node)
        return *reads.values(), *words.values()

    def _define(self, definition: Definition, by: Evaluator) -> None:
        if (key := by.key_of(definition)) not in by.defined:
            return  # It is in a branch that was not taken.
        value = by.defined[key]
        if (noted := (definition.span, value)) in self._defined:
            return
        self._defined.add(noted)
        inputs = self._inputs(definition.expression, by)
        formula = Formula(definition.expression, definition.span, definition.text)
        measure = measure_of(definition.expression)
        if isinstance(value, Fraction):
            result: Fraction | str = value / measure.factor
        else:
            result = "missing" if value is None else str(value)
            result = {"True": "yes", "False": "no"}.get(result, result)
        line = definition.span.line
        self.steps.append(
            Step(
                self.section,
                definition.name,
                definition.text,
                "",
                result,
                measure.text,
                line,
                inputs,
                formula,
                True,
            )
        )
