"""An expression's meaning, with missing values and division by zero, in two-valued logic."""

from datetime import date
from fractions import Fraction
from functools import partial, reduce
from itertools import pairwise
from typing import NamedTuple, assert_never

from policylint.model.expressions import (
    Arithmetic,
    AtUpdate,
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
    Named,
    Negative,
    Not,
    Prose,
    TooEarly,
    operands_of,
)
from policylint.model.figures import Kind, Type
from policylint.model.functions import Function, Rounding
from policylint.model.reads import Read
from policylint.proof.logic import (
    Logic,
    arithmetic,
    both,
    choice,
    comparison,
    during,
    either,
    either_case,
    floored,
    negation,
    same,
)
from policylint.proof.moments import Moments
from policylint.proof.unknowns import Unknowns
from policylint.proof.variables import free_variable
from policylint.quantities.clock import MARKETS
from policylint.quantities.operators import Relation, Sign

_ZERO = Fraction(0)


class Meaning(NamedTuple):
    """`value` counts only where it is `known`, and neither counts where evaluation `fails`."""

    known: Logic
    value: Logic
    fails: Logic = False

    @property
    def yes(self) -> Logic:
        return both(self.known, self.value)

    @property
    def no(self) -> Logic:
        return both(self.known, negation(self.value))


class Encoder:
    def __init__(self, moments: Moments) -> None:
        self.moments = moments
        self.unknowns = Unknowns(moments)
        # Each expression is kept with its meaning, so that no other can take its id.
        self._meanings: dict[int, tuple[Expression, Meaning]] = {}
        self._claims: dict[int, Logic] = {}

    def claim(self, claim: Expression) -> Logic:
        if id(claim) not in self._claims:
            meaning = self.meaning(claim)
            self._claims[id(claim)] = both(meaning.yes, negation(meaning.fails))
        return self._claims[id(claim)]

    def meaning(self, expression: Expression) -> Meaning:
        if id(expression) not in self._meanings:
            self._meanings[id(expression)] = expression, self._encode(expression)
        return self._meanings[id(expression)][1]

    def _encode(self, expression: Expression) -> Meaning:
        if isinstance(expression, Read):
            return Meaning(*self.unknowns.read(expression))
        if isinstance(expression, Comparison) and (mask := self._calendar(expression)) is not None:
            return Meaning(True, during(mask, self.moments.every))
        if isinstance(expression, TooEarly):
            return Meaning(True, self.unknowns.too_early(expression.read))
        parts = [self.meaning(operand) for operand in operands_of(expression)]
        match expression:
            case Constant(value):
                return Meaning(True, _number(value))
            case Named():
                return parts[0]
            case AtUpdate(clocks, standing):
                mask = self.moments.where(("update", clocks, standing), expression.at)
                return Meaning(True, during(mask, self.moments.every))
            case Calendar() if expression.type == Kind.YES_NO:
                mask = self.moments.by_word(expression).get(True, 0)
                return Meaning(True, during(mask, self.moments.every))
            case Calendar():
                term: Logic = _ZERO
                for own, mask in self.moments.by_word(expression).items():
                    term = choice(during(mask, self.moments.every), _number(own), term)
                return Meaning(True, term)
            case FuelPrice() | Prose():
                return Meaning(True, free_variable(expression))
            case Missing(type):
                return Meaning(False, False if type == Kind.YES_NO else _ZERO)
            case Arithmetic(sign):
                result = _strict(parts, arithmetic(sign, parts[0].value, parts[1].value))
                if sign is not Sign.OVER:
                    return result
                by_zero = both(result.known, comparison(Relation.EQUAL, parts[1].value, _ZERO))
                return result._replace(fails=either(result.fails, by_zero))
            case Negative():
                return _strict(parts, arithmetic(Sign.MINUS, _ZERO, parts[0].value))
            case Comparison(relation, left) if left.type == Kind.YES_NO:
                agree = same(parts[0].value, parts[1].value)
                return _strict(parts, agree if relation is Relation.EQUAL else negation(agree))
            case Comparison(relation):
                return _strict(parts, comparison(relation, parts[0].value, parts[1].value))
            case Joined(word):
                return _connect(word == "or", parts)
            case Not():
                return _strict(parts, negation(parts[0].value))
            case If():
                return _first_case(parts, expression.type)
            case Call():
                return _call(expression, parts)
            case DividesByZero():
                return Meaning(True, parts[0].fails)
        assert_never(expression)

    def _calendar(self, test: Comparison) -> int | None:
        """The moments at which a comparison of a calendar word with a constant holds."""
        left, right = test.left, test.right
        if isinstance(left, Calendar) and isinstance(right, Constant):
            groups = self.moments.by_word(left).items()
            return sum(mask for value, mask in groups if test.relation.apply(value, right.value))
        return None


def _strict(parts: list[Meaning], value: Logic) -> Meaning:
    """A value that needs all of its operands."""
    return Meaning(both(*(p.known for p in parts)), value, either(*(p.fails for p in parts)))


def _call(call: Call, parts: list[Meaning]) -> Meaning:
    values = [part.value for part in parts]
    match call.function:
        case Function.AVAILABLE:
            return Meaning(True, parts[0].known, parts[0].fails)
        case Function.FIRST_AVAILABLE:
            guards = [Meaning(True, part.known, part.fails) for part in parts[:-1]]
            cases = [each for pair in zip(guards, parts, strict=False) for each in pair]
            return _first_case([*cases, parts[-1]], call.type)
        case Function.MEAN_AVAILABLE:
            return _mean_of_known(parts)
        case Function.ABS:
            return _strict(parts, choice(_is_negative(values[0]), _minus(values[0]), values[0]))
        case Function.ROUND | Function.ROUND_UP | Function.ROUND_DOWN:
            return _strict(parts, _rounded(call.function, *values))
        case Function.INTERPOLATE:
            return _strict(parts, _interpolated(values[0], values[1::2], values[2::2]))
        case Function.MEAN:
            return _strict(parts, _mean(values))
        case Function.MEDIAN:
            ordered, count = _sorted(values), len(values)
            return _strict(parts, _mean([ordered[count // 2], ordered[(count - 1) // 2]]))
        case Function.MIN:
            return _strict(parts, reduce(lambda a, b: _sorted([a, b])[0], values))
        case Function.MAX:
            return _strict(parts, reduce(lambda a, b: _sorted([a, b])[1], values))
    assert_never(call.function)


def _number(value: object) -> Logic:
    """Dates and markets are only ever compared, so numbers can stand for them."""
    if isinstance(value, bool | Fraction):
        return value
    if isinstance(value, date):
        return Fraction(value.toordinal())
    return Fraction(value if isinstance(value, int) else MARKETS.index(value))


def _connect(is_or: bool, parts: list[Meaning]) -> Meaning:
    deciding = [part.yes if is_or else part.no for part in parts]
    failures = [
        both(part.fails, negation(either(*deciding[:position])))
        for position, part in enumerate(parts)
        if part.fails is not False
    ]
    known = either(*deciding, both(*(part.known for part in parts)))
    return Meaning(
        known, either(*deciding) if is_or else negation(either(*deciding)), either(*failures)
    )


def _first_case(parts: list[Meaning], type: Type) -> Meaning:
    select = either_case if type == Kind.YES_NO else choice
    result = parts[-1]
    for condition, then in reversed(list(zip(parts[:-1:2], parts[1::2], strict=True))):
        yes = condition.yes
        result = Meaning(
            either_case(yes, then.known, result.known),
            select(yes, then.value, result.value),
            either(condition.fails, either_case(yes, then.fails, result.fails)),
        )
    return result


def _sorted(values: list[Logic]) -> list[Logic]:
    """A bubble sort in symbols."""
    values = values.copy()
    for end in range(len(values) - 1, 0, -1):
        for index in range(end):
            a, b = values[index : index + 2]
            ordered = comparison(Relation.AT_MOST, a, b)
            values[index : index + 2] = choice(ordered, a, b), choice(ordered, b, a)
    return values


def _mean(values: list[Logic]) -> Logic:
    total = reduce(lambda a, b: arithmetic(Sign.PLUS, a, b), values)
    return arithmetic(Sign.OVER, total, Fraction(len(values)))


def _minus(value: Logic) -> Logic:
    return arithmetic(Sign.MINUS, _ZERO, value)


def _is_negative(value: Logic) -> Logic:
    return comparison(Relation.BELOW, value, _ZERO)


def _mean_of_known(parts: list[Meaning]) -> Meaning:
    """By cases on how many are known, which keeps it linear."""
    add = partial(arithmetic, Sign.PLUS)
    total = reduce(add, (choice(part.known, part.value, _ZERO) for part in parts))
    count = reduce(add, (choice(part.known, Fraction(1), _ZERO) for part in parts))
    mean = total
    for size in map(Fraction, range(2, len(parts) + 1)):
        mean = choice(
            comparison(Relation.EQUAL, count, size), arithmetic(Sign.OVER, total, size), mean
        )
    return Meaning(either(*(p.known for p in parts)), mean, either(*(p.fails for p in parts)))


def _rounded(function: Rounding, value: Logic, step: Logic) -> Logic:
    steps = arithmetic(Sign.OVER, value, step)
    match function:
        case Function.ROUND_DOWN:
            whole = floored(steps)
        case Function.ROUND_UP:
            whole = _minus(floored(_minus(steps)))
        case Function.ROUND:
            up, down = (
                floored(arithmetic(Sign.PLUS, each, Fraction(1, 2)))
                for each in (steps, _minus(steps))
            )
            whole = choice(_is_negative(steps), _minus(down), up)
        case _:
            assert_never(function)
    return arithmetic(Sign.TIMES, whole, step)


def _interpolated(x: Logic, inputs: list[Logic], results: list[Logic]) -> Logic:
    value = results[-1]
    for (left, low), (right, high) in reversed(list(pairwise(zip(inputs, results, strict=True)))):
        slope = arithmetic(
            Sign.OVER, arithmetic(Sign.MINUS, high, low), arithmetic(Sign.MINUS, right, left)
        )
        line = arithmetic(
            Sign.PLUS, low, arithmetic(Sign.TIMES, slope, arithmetic(Sign.MINUS, x, left))
        )
        value = choice(comparison(Relation.AT_MOST, x, right), line, value)
    return choice(comparison(Relation.AT_MOST, x, inputs[0]), results[0], value)
