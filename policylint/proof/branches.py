"""An amount split at every choice that it makes, so that each branch is plain arithmetic.

A branch is worked out at typical values, with its slope in each price. That shows what a formula
does however it is spelled. Whether a branch can be reached is then a claim for the prover.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple, assert_never

from policylint import limits
from policylint.model.calculations import calculate
from policylint.model.choices import options_of
from policylint.model.expressions import (
    ZERO,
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
from policylint.model.functions import Function
from policylint.model.parts import is_price
from policylint.model.reads import Read
from policylint.proof.claims import all_of, any_of, is_yes, missing, negated
from policylint.quantities.operators import Relation, Sign
from policylint.quantities.units import Dimension

_ZERO, _ONE = Fraction(0), Fraction(1)
_MERGED_ABOVE = 24
# The price that a comparison wants high, and the one that it wants low. None is a bare number.
Tilt = tuple[Read | None, Read | None]


class TooManyBranchesError(Exception):
    pass


class Branch(NamedTuple):
    """`slopes` has what a rise of one in each price adds. `value` rests on a made-up figure if
    `is_guess`. `choices` has the option taken at each node, so that a shared node chooses once.
    """

    value: Fraction
    slopes: Mapping[Read, Fraction] = {}
    guards: tuple[Expression, ...] = ()
    tilts: frozenset[Tilt] = frozenset()
    choices: Mapping[Expression, int] = {}
    is_guess: bool = False

    @property
    def claim(self) -> Expression:
        return all_of(*self.guards)

    def slope(self, price: Read | None) -> Fraction:
        return self.slopes.get(price, _ZERO) if price else _ZERO

    def nearest(self, others: "Sequence[Branch]") -> "list[Branch]":
        """Those of some other branches that differ from it in the fewest choices."""
        apart = {
            position: sum(other.choices.get(node, own) != own for node, own in self.choices.items())
            for position, other in enumerate(others)
            if other is not self
        }
        fewest = min(apart.values(), default=0)
        return [others[position] for position, count in apart.items() if count == fewest]


def _joined(parts: Sequence[Branch], value: Fraction, weights: Sequence[Fraction]) -> Branch:
    slopes: dict[Read, Fraction] = {}
    for part, weight in zip(parts, weights, strict=True):
        for price, slope in part.slopes.items():
            slopes[price] = slopes.get(price, _ZERO) + weight * slope
    return Branch(
        value,
        {price: slope for price, slope in slopes.items() if slope},
        tuple(dict.fromkeys(guard for part in parts for guard in part.guards)),
        frozenset().union(*(part.tilts for part in parts)),
        {node: option for part in parts for node, option in part.choices.items()},
        any(part.is_guess for part in parts),
    )


def _agree(one: Branch, other: Branch) -> bool:
    return all(other.choices.get(node, own) == own for node, own in one.choices.items())


def _merged(branches: list[Branch]) -> list[Branch]:
    """Branches that follow prices alike become one, at the greatest of their values."""
    groups: dict[object, list[Branch]] = {}
    for branch in branches:
        pairs = frozenset(tilt for tilt in branch.tilts if None not in tilt)
        groups.setdefault((frozenset(branch.slopes.items()), pairs), []).append(branch)
    return [
        max(group, key=lambda branch: branch.value)._replace(
            guards=(any_of(*(branch.claim for branch in group)),),
            choices=dict(set.intersection(*(set(b.choices.items()) for b in group))),
        )
        for group in groups.values()
    ]


class Brancher:
    """`typical` gives a usual value of a read, if the policy shows one."""

    def __init__(self, typical: Callable[[Read], Fraction | None]) -> None:
        self.typical = typical
        self._done: dict[Expression, list[Branch]] = {}
        # The same objects each time, so that the prover knows them again.
        self._guard = cache(lambda test, wanted: is_yes(test) if wanted else negated(is_yes(test)))
        self._tilted: dict[tuple[Expression, bool], frozenset[Tilt]] = {}

    def branches(self, node: Expression) -> list[Branch]:
        """Raises TooManyBranchesError."""
        if isinstance(node, Read):
            return self._read(node)  # Equal reads differ in their places.
        if node not in self._done:
            found = list(self._split(node))
            if len(found) > _MERGED_ABOVE and is_price(node):
                found = _merged(found)
            if len(found) > limits.BRANCHES:
                raise TooManyBranchesError
            self._done[node] = found
        return self._done[node]

    def _read(self, read: Read) -> list[Branch]:
        slopes = {read: _ONE} if is_price(read) else {}
        if read.source.value:
            figures = (read.source.value, *(read.source.later_values or {}).values())
            values = list(dict.fromkeys(figure.value for figure in figures))
            if len(values) == 1:
                return [Branch(values[0], slopes)]
            tests = (Comparison(Relation.EQUAL, read, Constant(v, read.type)) for v in values)
            return [
                Branch(value, slopes, (test,), choices={read: option})
                for option, (value, test) in enumerate(zip(values, tests, strict=True))
            ]
        value = self.typical(read)
        return [Branch(value or read.measure.factor, slopes, is_guess=not value)]

    def _split(self, node: Expression) -> Iterator[Branch]:
        assert not isinstance(node, Read)
        match node:
            case Constant(Fraction() as value):
                yield Branch(value)
            case Named(definition):
                yield from self.branches(definition.expression)
            case Negative(operand):
                yield from (_joined([b], -b.value, [-_ONE]) for b in self.branches(operand))
            case Arithmetic(sign, left, right):
                for one, other in self._together([left, right]):
                    if sign is not Sign.OVER or other.value:
                        yield _arithmetic(sign, one, other)
            case If(cases, _):
                yield from self._first(node, [test for test, _ in cases], options_of(node))
            case Call():
                yield from self._call(node)
            case Missing():
                return
            case Constant() | Calendar() | FuelPrice() | Prose() | AtUpdate():
                yield Branch(_ONE, is_guess=True)
            case Comparison() | Joined() | Not() | TooEarly() | DividesByZero():
                yield Branch(_ONE, is_guess=True)
            case _:
                assert_never(node)

    def _together(self, operands: Sequence[Expression]) -> list[tuple[Branch, ...]]:
        found: list[tuple[Branch, ...]] = [()]
        for operand in operands:
            options = self.branches(operand)
            found = [(*f, b) for f in found for b in options if all(_agree(b, e) for e in f)]
            if len(found) > 8 * limits.BRANCHES:
                raise TooManyBranchesError
        return found

    def _option(
        self, node: Expression, option: int, value: Expression, tests: list[tuple[Expression, bool]]
    ) -> Iterator[Branch]:
        """The branches of one option, which is taken when each test comes out as stated."""
        own = Branch(
            _ZERO,
            {},
            tuple(self._guard(*test) for test in tests),
            frozenset().union(*(self._tilts(*test) for test in tests)),
            {node: option},
        )
        return (_joined([own, b], b.value, [_ZERO, _ONE]) for b in self.branches(value))

    def _first(
        self, node: Expression, tests: Sequence[Expression], options: Sequence[Expression]
    ) -> Iterator[Branch]:
        for option, value in enumerate(options):
            outcomes = [(test, n == option) for n, test in enumerate(tests[: option + 1])]
            yield from self._option(node, option, value, outcomes)

    def _call(self, call: Call) -> Iterator[Branch]:
        function, operands = call.function, call.operands
        match function:
            case Function.MIN | Function.MAX:
                way = Relation.AT_LEAST if function is Function.MAX else Relation.AT_MOST
                for option, value in enumerate(operands):
                    others = (*operands[:option], *operands[option + 1 :])
                    tests: list[tuple[Expression, bool]]
                    tests = [(Comparison(way, value, other), True) for other in others]
                    yield from self._option(call, option, value, tests)
            case Function.ABS:
                is_positive = Comparison(Relation.AT_LEAST, operands[0], ZERO)
                yield from self._first(call, [is_positive], options_of(call))
            case Function.FIRST_AVAILABLE:
                yield from self._first(call, [negated(missing(o)) for o in operands], operands)
            case Function.MEAN | Function.MEDIAN | Function.MEAN_AVAILABLE:
                # None of them favors the higher value, and each moves one for one with them all.
                share = [_ONE / len(operands)] * len(operands)
                for parts in self._together(operands):
                    yield _joined(parts, calculate(Function.MEAN, [p.value for p in parts]), share)
            case Function.ROUND | Function.ROUND_UP | Function.ROUND_DOWN:
                yield from self.branches(operands[0])
            case Function.INTERPOLATE:
                for option, value in enumerate(operands[2::2]):
                    yield from self._option(call, option, value, [])
            case Function.AVAILABLE:
                yield Branch(_ONE, is_guess=True)
            case _:
                assert_never(function)

    def _tilts(self, test: Expression, wanted: bool) -> frozenset[Tilt]:
        if (test, wanted) not in self._tilted:
            self._tilted[test, wanted] = frozenset(self._tilts_in(test, wanted))
        return self._tilted[test, wanted]

    def _tilts_in(self, test: Expression, wanted: bool) -> Iterator[Tilt]:
        if isinstance(test, Comparison) and isinstance(test.left.type, Dimension):
            if test.relation in (Relation.EQUAL, Relation.UNEQUAL):
                # `a == max(a, b)` compares them too.
                for one, other in self._together([test.left, test.right]):
                    is_same = not _arithmetic(Sign.MINUS, one, other).slopes
                    if is_same == (wanted == (test.relation is Relation.EQUAL)):
                        yield from one.tilts | other.tilts
                return
            is_up = wanted == (test.relation in (Relation.ABOVE, Relation.AT_LEAST))
            for one, other in self._together([test.left, test.right]):
                slopes = _arithmetic(Sign.MINUS, one, other).slopes
                high: list[Read | None] = [
                    price for price, slope in slopes.items() if (slope > 0) == is_up
                ]
                low: list[Read | None] = [price for price in slopes if price not in high]
                yield from product(high or [None], low or [None]) if slopes else ()
        elif isinstance(test, Not | Joined | Named | If):
            for operand in operands_of(test):
                yield from self._tilts(operand, wanted != isinstance(test, Not))


def _arithmetic(sign: Sign, one: Branch, other: Branch) -> Branch:
    match sign:
        case Sign.PLUS:
            weights = _ONE, _ONE
        case Sign.MINUS:
            weights = _ONE, -_ONE
        case Sign.TIMES:
            weights = other.value, one.value
        case Sign.OVER:
            weights = 1 / other.value, -one.value / other.value**2
        case _:
            assert_never(sign)
    value = Fraction(sign.apply(one.value, other.value))
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > limits.RESULT_BITS:
        raise TooManyBranchesError
    return _joined([one, other], value, weights)
