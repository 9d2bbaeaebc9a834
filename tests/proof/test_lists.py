"""The figures of a list, against every short list."""

from fractions import Fraction as F
from itertools import combinations_with_replacement
from statistics import mean, median

import pytest

from policylint.model.functions import Function
from policylint.proof.lists import list_relations, numbers_with
from policylint.proof.logic import Variable
from tests.proof.support import interpreted

COUNT, SUM, MEAN, MEDIAN, MIN, MAX = (
    Function[name] for name in ("COUNT", "SUM", "MEAN", "MEDIAN", "MIN", "MAX")
)
MEMBER = Variable("member", "real")
NUDGE = F(1, 1000)


def variable(function):
    return Variable(str(function), "real")


def figures_of(numbers):
    return {MEAN: mean(numbers), MEDIAN: median(numbers), MIN: min(numbers), MAX: max(numbers)}


def allowed(size, figures, member=None):
    values = {COUNT: size, SUM: size * figures[MEAN], **figures}
    values = {variable(function): value for function, value in values.items()}
    values[MEMBER] = figures[MIN] if member is None else member
    return interpreted(list_relations(variable, True, MEMBER), values)


def lists_of(size):
    return list(combinations_with_replacement((F(1), F(2), F(6)), size))


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 12])
def test_a_short_lists_mean_has_exactly_the_range_that_lists_give_it(size):
    means = {}
    for numbers in lists_of(size):
        means.setdefault((numbers[0], median(numbers), numbers[-1]), []).append(mean(numbers))
    for (low, middle, high), own in means.items():
        figures = {MIN: low, MEDIAN: middle, MAX: high}
        assert allowed(size, figures | {MEAN: min(own)})
        assert allowed(size, figures | {MEAN: max(own)})
        if middle.denominator == 1 and middle != 4:  # The median is one of the three numbers.
            assert not allowed(size, figures | {MEAN: min(own) - NUDGE})
            assert not allowed(size, figures | {MEAN: max(own) + NUDGE})


@pytest.mark.parametrize("size", [13, 14, 101])
def test_a_long_list_is_allowed_at_its_extremes(size):
    half = (size - 1) // 2
    for numbers in (
        [F(1)] * half + [F(2)] * (size - half - 1) + [F(6)],
        [F(1)] + [F(2)] * (size - half - 1) + [F(6)] * half,
        [F(1)] * size,
        [F(-6)] + [F(-2)] * (size - half - 1) + [F(-1)] * half,
        [F(-6)] * half + [F(-2)] * (size - half - 1) + [F(-1)],
    ):
        assert allowed(size, figures_of(numbers))


@pytest.mark.parametrize(
    ("size", "low", "middle", "high", "average"),
    [
        (1, 1, 2, 3, 2),
        (2, 1, 2, 6, 2),
        (2, 1, 2, 6, 3.5),
        (2, 1, 5, 6, 5),
        (3, 3, 2, 4, 3),
        (3, 1, 5, 3, 3),
        (13, 1, 2, 6, 1.5),
        (13, 1, 2, 6, 1.4),
        (13, 1, 2, 6, 4),
        (13, 1, 2, 6, 4.1),
    ],
)
def test_figures_that_no_list_has(size, low, middle, high, average):
    assert not allowed(size, {MIN: F(low), MEDIAN: F(middle), MAX: F(high), MEAN: F(average)})


@pytest.mark.parametrize("size", [1, 2, 12])
def test_the_sum_is_the_count_times_the_mean(size):
    figures = figures_of([F(2)] * size)
    assert not allowed(size, figures | {SUM: 2 * size + 1})


def test_a_member_lies_within_a_list_that_has_any():
    figures = figures_of([F(1), F(3)])
    assert [allowed(2, figures, F(n)) for n in range(5)] == [False, True, True, True, False]
    assert not allowed(1, figures_of([F(1)]), F(9))
    assert allowed(0, figures_of([F(1)]), F(9))


@pytest.mark.parametrize("size", range(1, 7))
def test_a_list_is_rebuilt_from_its_figures(size):
    for numbers in lists_of(size):
        figures = figures_of(numbers)
        for had in ([], numbers[:1], numbers[-1:]):
            whole = [*had, *numbers_with(size, figures, F(3), had)]
            assert (len(whole), figures_of(whole)) == (size, figures)


@pytest.mark.parametrize(
    ("size", "figures", "had", "expected"),
    [
        (0, {MEAN: 2}, [], []),
        (1, {MEAN: 2}, [5, 5], []),
        (2, {}, [], [3, 3]),
        (3, {}, [7, 8], [7]),
        (3, {MAX: 9}, [7], [9, 9]),
        (3, {MEAN: 5}, [7], [4, 4]),
        (3, {SUM: 5}, [7], [-1, -1]),
        (2, {MEAN: 5, MAX: 9}, [9], [1]),
        # The 4 takes the place of the median, and the mean is kept.
        (3, {MIN: 1, MEDIAN: 5, MAX: 9, MEAN: 5}, [4], [1, 10]),
    ],
)
def test_the_values_that_complete_a_list(size, figures, had, expected):
    figures = {function: F(value) for function, value in figures.items()}
    assert numbers_with(size, figures, F(3), [F(n) for n in had]) == expected
