"""An expression's meaning, with missing values and division by zero, in two-valued logic."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.model.expressions import (
    ARITHMETIC,
    COMPARISONS,
    Apply,
    BuiltIn,
    Constant,
    Expression,
    Prose,
    Read,
)
from policylint.proof.logic import (
    Logic,
    Variable,
    arithmetic,
    both,
    choice,
    comparison,
    during,
    either,
    is_condition,
    negation,
)
from policylint.proof.moments import Moments
from policylint.proof.unknowns import Unknowns, flag_of
from policylint.quantities.clock import MARKETS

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
        if isinstance(expression, Constant):
            return Meaning(True, _number(expression.value))
        if isinstance(expression, Read):
            return Meaning(*self.unknowns.read(expression))
        if isinstance(expression, Prose):
            return Meaning(True, flag_of(expression))
        if isinstance(expression, BuiltIn):
            term: Logic = _ZERO
            for value, mask in self.moments.by_built_in(expression.name).items():
                term = choice(during(mask, self.moments.every), _number(value), term)
            return Meaning(True, term)
        return self._apply(expression)

    def _apply(self, expression: Apply) -> Meaning:
        operator, operands = expression
        if operator in COMPARISONS and (mask := self._calendar(expression)) is not None:
            return Meaning(True, during(mask, self.moments.every))
        if operator == "too_early":
            assert isinstance(operands[0], Read)
            return Meaning(True, self.unknowns.too_early(operands[0]))
        parts = [self.meaning(operand) for operand in operands]
        if operator in ("and", "or"):
            return _connect(operator == "or", parts)
        if operator == "first_of":
            return _first_of(parts)
        first, last = parts[0], parts[-1]
        known, fails = both(*(p.known for p in parts)), either(*(p.fails for p in parts))
        if operator == "divides_by_zero":
            return Meaning(True, fails)
        if operator in ("available", "holds"):
            return Meaning(True, known if operator == "available" else first.yes, fails)
        if operator == "not":
            value = negation(first.value)
        elif operator in COMPARISONS:
            value = _compare(operator, first.value, last.value)
        elif operator in ARITHMETIC:
            value = arithmetic(operator, first.value, last.value)
            if operator == "/":
                fails = either(fails, both(known, comparison("==", last.value, _ZERO)))
        elif operator == "negative":
            value = arithmetic("-", _ZERO, first.value)
        else:
            value = _statistic(operator, [part.value for part in parts])
        return Meaning(known, value, fails)

    def _calendar(self, expression: Apply) -> int | None:
        """The moments at which a comparison of a built-in with a constant holds."""
        left, right = expression.operands
        test = COMPARISONS[expression.operator]
        if isinstance(left, BuiltIn) and isinstance(right, Constant):
            groups = self.moments.by_built_in(left.name)
            return sum(mask for value, mask in groups.items() if test(value, right.value))
        return None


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


def _first_of(parts: list[Meaning]) -> Meaning:
    result = Meaning(False, _ZERO)
    for condition, then in reversed(list(zip(parts[::2], parts[1::2], strict=True))):
        yes, no = condition.yes, negation(condition.yes)
        # A price in prose may be any number.
        prose = isinstance(then.value, Variable) and then.value.sort == "flag"
        value = Variable(f"{then.value} as a price", "real") if prose else then.value
        result = Meaning(
            either(both(yes, then.known), both(no, result.known)),
            choice(yes, value, result.value),
            either(condition.fails, both(yes, then.fails), both(no, result.fails)),
        )
    return result


def _compare(operator: str, left: Logic, right: Logic) -> Logic:
    if is_condition(left):
        same = either(both(left, right), both(negation(left), negation(right)))
        return same if operator == "==" else negation(same)
    return comparison(operator, left, right)


def _statistic(name: str, values: list[Logic]) -> Logic:
    count = len(values)
    if name != "mean":
        # A bubble sort in symbols.
        for end in range(count - 1, 0, -1):
            for index in range(end):
                a, b = values[index : index + 2]
                ordered = comparison("<=", a, b)
                values[index : index + 2] = choice(ordered, a, b), choice(ordered, b, a)
        if name != "median":
            return values[0 if name == "min" else -1]
        values = [values[count // 2], values[(count - 1) // 2]]
    result = values[0]
    for value in values[1:]:
        result = arithmetic("+", result, value)
    return arithmetic("/", result, Fraction(len(values)))
