"""The one evaluator. Examples, replays and witnesses differ only in what is `Known`."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, assert_never, cast

from policylint.errors import PolicylintError
from policylint.model.calculations import calculate
from policylint.model.examples import Previous
from policylint.model.expressions import (
    Arithmetic,
    AtUpdate,
    Calendar,
    Call,
    Comparison,
    Constant,
    Definition,
    DividesByZero,
    Expression,
    FuelPrice,
    If,
    Joined,
    Missing,
    Named,
    Negative,
    Not,
    PriceWord,
    Prose,
    Scalar,
    TooEarly,
)
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.functions import Function
from policylint.model.reads import Fixed, Read
from policylint.quantities.clock import Moment
from policylint.syntax.source_text import Span


class UnpricedError(PolicylintError):
    """An hour has no offer. `rules` are those that would already have reported the cause."""

    def __init__(self, message: str, span: Span | None = None, rules: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.span = span
        self.rules = rules


class MissingValueError(UnpricedError):
    """A price or amount has no value, which an update takes to mean that the offer stands."""


class Reading(NamedTuple):
    """A known value, and where it came from."""

    value: Fraction | bool
    origin: str


class Known:
    """What was known of the sources at each moment."""

    def read(self, read: Read, moment: Moment) -> Reading | None:
        """None is a missing value."""
        raise NotImplementedError

    def previous(self, fuel: Fuel) -> Previous | None:
        """The price in force, if that is given and so need not be worked out."""
        return None

    def fuel_price(self, word: PriceWord) -> Fraction | None:
        """What a witness takes a price to be that nothing has set."""
        return None

    def judge(self, prose: Prose) -> bool:
        message = f'"{prose.text}" on line {prose.span.line} is prose, which cannot be computed.'
        raise UnpricedError(message, prose.span, ("discretionary-price", "subjective-trigger"))


class Evaluator:
    """Values have three states: None is a missing number or an unknown condition."""

    def __init__(self, known: Known, moment: Moment) -> None:
        self.known = known
        self.moment = moment
        self.prices: Mapping[PriceWord, Fraction] = {}
        self.readings: dict[Read, Reading | None] = {}
        # Each definition's value, by the fuel's prices that it uses.
        self.defined: dict[tuple[Definition, *tuple[Fraction | None, ...]], Scalar | None] = {}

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
                figure = read.source.value_on(self.moment.hour.day)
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
            case Named(definition):
                if (key := self.key_of(definition)) not in self.defined:
                    self.defined[key] = self.value(definition.expression)
                return self.defined[key]
            case Calendar():
                value = expression.at(self.moment)
                return Fraction(value) if type(value) is int else cast(Scalar, value)
            case FuelPrice(word):
                return self.prices[word] if word in self.prices else self.known.fuel_price(word)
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
            case AtUpdate():
                return expression.at(self.moment)
            case TooEarly(read):
                return read.is_too_early(self.moment)
            case DividesByZero(operand):
                return self._divides_by_zero(operand)
        assert_never(expression)

    def key_of(self, definition: Definition) -> tuple[Definition, *tuple[Fraction | None, ...]]:
        return definition, *(self.prices.get(word) for word in definition.prices)

    def _call(self, call: Call) -> Scalar | None:
        function = call.function
        if function is Function.FIRST_AVAILABLE:
            return next((v for v in map(self.value, call.operands) if v is not None), None)
        values = [self.value(operand) for operand in call.operands]
        if function is Function.AVAILABLE:
            return values[0] is not None
        numbers = [value for value in values if isinstance(value, Fraction)]
        if function is Function.MEAN_AVAILABLE:
            return calculate(Function.MEAN, numbers) if numbers else None
        return calculate(function, numbers) if len(numbers) == len(values) else None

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
