"""The one evaluator. Examples, replays and witnesses differ only in what is `Known`."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.model.expressions import (
    ARITHMETIC,
    COMPARISONS,
    STATISTICS,
    Apply,
    BuiltIn,
    Constant,
    Expression,
    Formula,
    Prose,
    Read,
    Scalar,
    statistic,
)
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


def of_quotes(how: str, quotes: Sequence[Fraction], origin: str) -> Reading | None:
    if how == "count":
        return Reading(Fraction(len(quotes)), origin if quotes else "none known")
    return Reading(statistic(how, quotes), origin) if quotes else None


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
            source = read.source
            if source.value:
                reading: Reading | None = Reading(
                    source.value.value, f"line {source.value.span.line}"
                )
            else:
                reading = self.known.read(read, self.moment)
            if reading is None and not read.can_be_missing:
                raise UnpricedError(f"{read} has no value: no {source.name} is known yet.")
            self.readings[read] = reading
        return self.readings[read]

    def value(self, expression: Expression) -> Scalar | None:
        if isinstance(expression, Constant):
            return expression.value
        if isinstance(expression, Read):
            reading = self.reading(expression)
            return reading.value if reading else None
        if isinstance(expression, Apply):
            return self._apply(expression.operator, expression.operands)
        if isinstance(expression, BuiltIn):
            if expression.name == "commodity":
                return self.commodity
            value = self.moment.built_in(expression.name)
            return Fraction(value) if isinstance(value, int) else value
        return self.known.judge(expression)

    def _apply(self, operator: str, operands: tuple[Expression, ...]) -> Scalar | None:
        if operator in ("and", "or"):
            return self._connect(operator == "or", operands)
        if operator in _CLAIMS:
            return self._claim(operator, operands)
        values = [self.value(operand) for operand in operands]
        if operator == "available":
            return values[0] is not None
        if any(value is None for value in values):
            return None
        if operator == "not":
            return not values[0]
        if function := ARITHMETIC.get(operator) or COMPARISONS.get(operator):
            result: Scalar = function(*values)
            return result
        numbers = [value for value in values if isinstance(value, Fraction)]
        return statistic(operator, numbers) if operator in STATISTICS else -numbers[0]

    def _connect(self, decisive: bool, operands: tuple[Expression, ...]) -> bool | None:
        """From left to right, and no further than needed: the left side can guard the right."""
        result: bool | None = not decisive
        for operand in operands:
            value = self.value(operand)
            if value is decisive:
                return decisive
            if value is None:
                result = None
        return result

    def _claim(self, operator: str, operands: tuple[Expression, ...]) -> Scalar | None:
        first = operands[0]
        if operator == "holds":
            return self.value(first) is True
        if operator == "too_early":
            return isinstance(first, Read) and first.is_too_early(self.moment)
        if operator == "first_of":
            for condition, result in zip(operands[::2], operands[1::2], strict=True):
                if self.value(condition) is True:
                    return self.value(result)
            return None
        try:
            self.value(first)
        except ZeroDivisionError:
            return True
        return False


# Operators that policies cannot write: proof/claims.py states its questions with them.
_CLAIMS = frozenset({"holds", "too_early", "first_of", "divides_by_zero"})
