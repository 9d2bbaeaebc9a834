"""What ties the count, mean, median, least and greatest of one list together, both ways."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from policylint.model.functions import STATISTICS, Function
from policylint.proof.logic import Logic, Variable, arithmetic, both, comparison, either, negation
from policylint.quantities.operators import Relation, Sign

_ZERO = Fraction(0)
_EXACT = 12


def list_relations(
    of: Callable[[Function], Variable], has_sum: bool, member: Logic | None
) -> Logic:
    """Exact for short lists, and for longer ones a little too wide. `member` is one of its
    values.
    """
    count, mean, median, low, high = map(of, (Function.COUNT, *STATISTICS))

    def mix(size: int, lows: int, medians: int, highs: int) -> Logic:
        result: Logic = _ZERO
        for weight, part in ((lows, low), (medians, median), (highs, high)):
            result = arithmetic(
                Sign.PLUS, result, arithmetic(Sign.TIMES, Fraction(weight, size), part)
            )
        return result

    def between(least: Logic, value: Logic, most: Logic) -> Logic:
        return both(
            comparison(Relation.AT_MOST, least, value), comparison(Relation.AT_MOST, value, most)
        )

    def has(size: int) -> Logic:
        return comparison(Relation.EQUAL, count, Fraction(size))

    least, most, middle = mix(2, 1, 1, 0), mix(2, 0, 1, 1), mix(2, 1, 0, 1)
    inside = both(
        comparison(Relation.UNEQUAL, mean, least), comparison(Relation.UNEQUAL, mean, most)
    )
    cases = [
        both(comparison(Relation.AT_MOST, count, Fraction(1)), between(high, mean, low)),
        both(has(2), between(median, mean, median), between(middle, mean, middle)),
        both(
            comparison(Relation.ABOVE, count, Fraction(_EXACT)),
            between(least, mean, most),
            either(comparison(Relation.EQUAL, low, high), inside),
        ),
    ]
    for size in range(3, _EXACT + 1):
        outer, inner = (size - 1) // 2, size // 2
        cases.append(
            both(has(size), between(mix(size, outer, inner, 1), mean, mix(size, 1, inner, outer)))
        )
    facts = [between(low, median, high), either(*cases)]
    if member is not None:
        facts.append(either(has(0), between(low, member, high)))
    for size in range(1, _EXACT + 1) if has_sum else ():
        total = arithmetic(Sign.TIMES, Fraction(size), mean)
        facts.append(
            either(negation(has(size)), comparison(Relation.EQUAL, of(Function.SUM), total))
        )
    return both(*facts)


def numbers_with(
    size: int, figures: Mapping[Function, Fraction], plain: Fraction, had: Sequence[Fraction] = ()
) -> list[Fraction]:
    """The values that complete a list with these figures, as nearly as those that it `had`
    allow.
    """
    if (more := size - len(had)) <= 0:
        return []
    if all(function in figures for function in STATISTICS):
        numbers = _spread(size, *(figures[function] for function in STATISTICS))
        for value in had:
            numbers.remove(min(numbers, key=lambda number: abs(number - value)))
        if error := figures[Function.MEAN] * size - sum(numbers) - sum(had):
            numbers[len(numbers) // 2] += error
        return numbers
    if Function.MEAN in figures or Function.SUM in figures:
        total = figures[Function.MEAN] * size if Function.MEAN in figures else figures[Function.SUM]
        return [(total - sum(had)) / more] * more
    return [next(iter(figures.values()), had[0] if had else plain)] * more


def _spread(
    size: int, mean: Fraction, median: Fraction, low: Fraction, high: Fraction
) -> list[Fraction]:
    if size == 2:
        return [low, high]
    outer, middle = (size - 1) // 2, size // 2
    least = [low] * outer + [median] * middle + [high]
    most = [low] + [median] * middle + [high] * outer
    spread = sum(most) - sum(least)
    share = (mean * size - sum(least)) / spread if spread else _ZERO
    return [a + (b - a) * share for a, b in zip(least, most, strict=True)]
