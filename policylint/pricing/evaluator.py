"""The one evaluator. Examples, replays and witnesses differ only in what is `Known`."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, assert_never, cast

from policylint.errors import PolicylintError
from policylint.model.calculations import calculate
from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Call,
    Comparison,
    Constant,
    DividesByZero,
    Expression,
    FuelPrice,
    If,
    Joined,
    Missing,
    Negative,
    Not,
    Prose,
    Scalar,
    TooEarly,
)
from policylint.model.formulas import Formula
from policylint.model.functions import Function
from policylint.model.reads import Fixed, Read, Summary
from policylint.quantities.clock import Moment
from policylint.syntax.source_text import Span


class UnpricedError(PolicylintError):
    """An hour has no offer. `rules` are those that would already have reported the cause."""

    def __init__(self, message: str, span: Span | None = None, rules: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.span = span
        self.rules = rules


class Reading(NamedTuple):
    """A known value, and where it came from."""

    value: Fraction | bool
    origin: str


class Known:
    """What was known of the sources at each moment."""

    def read(self, read: Read, moment: Moment) -> Reading | None:
        """None is a missing value."""
        raise NotImplementedError

    def judge(self, prose: Prose) -> bool:
        message = f'"{prose.text}" on line {prose.span.line} is prose, which cannot be computed.'
        raise UnpricedError(message, prose.span, ("discretionary-price", "subjective-trigger"))


def summarized(read: Summary, values: Sequence[Fraction], origin: str) -> Reading | None:
    if read.function is Function.COUNT:
        return Reading(Fraction(len(values)), origin if values else "none known")
    return Reading(calculate(read.function, values), origin) if values else None


class Evaluator:
    """Values have three states: None is a missing number or an unknown condition."""

    def __init__(self, known: Known, moment: Moment) -> None:
        self.known = known
        self.moment = moment
        self.commodity: Fraction | None = None
        self.readings: dict[Read, Reading | None] = {}

    def holds(self, condition: Formula) -> bool:
        return self.of(condition) is True

    def of(self, formula: Formula) -> Scalar | None:
        try:
            return self.value(formula.expression)
        except ZeroDivisionError:
            message = f"`{formula}` on line {formula.span.line} divides by zero."
            raise UnpricedError(message, formula.span, ("division-by-zero",)) from None

    def reading(self, read: Read) -> Reading | None:
        if read not in self.readings:
            if isinstance(read, Fixed):
                figure = read.figure
                reading: Reading | None = Reading(figure.value, f"line {figure.span.line}")
            else:
                reading = self.known.read(read, self.moment)
            if reading is None and not read.can_be_missing:
                raise UnpricedError(f"{read} has no value: no {read.source.name} is known yet.")
            self.readings[read] = reading
        return self.readings[read]

    def value(self, expression: Expression) -> Scalar | None:
        if isinstance(expression, Read):
            reading = self.reading(expression)
            return reading.value if reading else None
        match expression:
            case Constant():
                return expression.value
            case Arithmetic(operator, left, right) | Comparison(operator, left, right):
                one, other = self.value(left), self.value(right)
                return None if one is None or other is None else operator.apply(one, other)
            case Joined(word, operands):
                return self._joined(word == "or", operands)
            case Call():
                return self._call(expression)
            case Calendar(word):
                value = word.at(self.moment)
                return Fraction(value) if type(value) is int else cast(Scalar, value)
            case FuelPrice():
                return self.commodity
            case If(cases, otherwise):
                for condition, result in cases:
                    if self.value(condition) is True:
                        return self.value(result)
                return self.value(otherwise)
            case Not(operand):
                return None if (truth := self.value(operand)) is None else not truth
            case Negative(operand):
                return -number if isinstance(number := self.value(operand), Fraction) else None
            case Prose():
                return self.known.judge(expression)
            case Missing():
                return None
            case TooEarly(read):
                return read.is_too_early(self.moment)
            case DividesByZero(operand):
                return self._divides_by_zero(operand)
        assert_never(expression)

    def _call(self, call: Call) -> Scalar | None:
        values = [self.value(operand) for operand in call.operands]
        if call.function is Function.AVAILABLE:
            return values[0] is not None
        numbers = [value for value in values if isinstance(value, Fraction)]
        return calculate(call.function, numbers) if len(numbers) == len(values) else None

    def _joined(self, decisive: bool, operands: tuple[Expression, ...]) -> bool | None:
        result: bool | None = not decisive
        for operand in operands:
            value = self.value(operand)
            if value is decisive:
                return decisive
            if value is None:
                result = None
        return result

    def _divides_by_zero(self, expression: Expression) -> bool:
        try:
            self.value(expression)
        except ZeroDivisionError:
            return True
        return False
