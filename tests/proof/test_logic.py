"""Formulas fold their constants without changing their meaning, and terms become weighted sums."""

from fractions import Fraction as F
from itertools import product

import pytest

from policylint.proof import logic
from policylint.proof.linear import UnsettledError, is_linear, linear
from policylint.proof.logic import Variable, arithmetic, choice, comparison, floored
from policylint.quantities.operators import SIGNS, Relation
from tests.proof.support import interpreted

X, Y = Variable("x", "real"), Variable("y", "real")
FLAGS = [Variable(name, "flag") for name in "pqr"]
P = FLAGS[0]


@pytest.mark.parametrize(
    ("build", "size", "meaning"),
    [
        (logic.both, 0, lambda: True),
        (logic.either, 0, lambda: False),
        (logic.both, 3, lambda p, q, r: p and q and r),
        (logic.either, 3, lambda p, q, r: p or q or r),
        (logic.negation, 1, lambda p: not p),
        (lambda p: logic.negation(logic.negation(p)), 1, lambda p: p),
        (logic.same, 2, lambda p, q: p == q),
        (logic.choice, 3, lambda p, q, r: q if p else r),
        (logic.either_case, 3, lambda p, q, r: q if p else r),
    ],
)
def test_a_connective_means_the_same_of_constants_and_of_flags(build, size, meaning):
    for truths in product((True, False), repeat=size):
        values = dict(zip(FLAGS, truths, strict=False))
        for operands in product(*values.items()):
            assert interpreted(build(*operands), values) is meaning(*truths)


@pytest.mark.parametrize("relation", Relation)
def test_a_comparison_means_the_same_of_constants_and_of_unknowns(relation):
    for x, y in product((F(1), F(2)), repeat=2):
        for left, right in product((X, x), (Y, y)):
            formula = comparison(relation, left, right)
            assert interpreted(formula, {X: x, Y: y}) is relation.apply(x, y)
        assert logic.opposite(relation).apply(x, y) is not relation.apply(x, y)


def term(left, sign, right):
    return arithmetic(SIGNS[sign], *(F(n) if isinstance(n, int) else n for n in (left, right)))


def test_constants_fold():
    assert [term(6, sign, 4) for sign in "+-*/"] == [10, 2, 24, F(3, 2)]
    assert [term(6, sign, 0) for sign in "+-*/"] == [6, 6, 0, 0]
    assert floored(F(-3, 2)) == -2
    assert logic.during(0b00, 0b11) is False
    assert logic.during(0b11, 0b11) is True


def test_each_part_comes_once_and_after_its_operands():
    shared = term(X, "+", Y)
    whole = term(shared, "*", shared)
    assert list(logic.nodes(whole)) == [X, Y, shared, whole]


@pytest.mark.parametrize(
    ("written", "weights"),
    [
        (F(0), {}),
        (term(X, "+", 2), {X: 1, None: 2}),
        (term(term(X, "-", Y), "-", X), {Y: -1}),
        (term(3, "*", term(X, "+", 2)), {X: 3, None: 6}),
        (term(term(X, "+", 2), "*", 3), {X: 3, None: 6}),
        (term(term(X, "-", X), "*", Y), {}),
        (term(term(X, "+", 2), "/", 4), {X: F(1, 4), None: F(1, 2)}),
        (term(choice(P, F(2), Y), "*", X), {X: 2}),
        (term(choice(FLAGS[1], F(2), Y), "+", X), {X: 1, Y: 1}),
        (floored(choice(P, F(-5, 2), X)), {None: -3}),
    ],
)
def test_a_linear_term_is_a_weighted_sum(written, weights):
    assert linear(written, {P: True, FLAGS[1]: False}, {}) == weights


@pytest.mark.parametrize(
    "written", [term(X, "*", Y), term(2, "/", X), term(X, "/", term(Y, "-", Y)), floored(X)]
)
def test_any_other_term_is_an_unknown_of_its_own(written):
    assert linear(written, {}, {}) == {written: 1}


def test_a_sum_waits_for_the_condition_of_a_choice():
    with pytest.raises(UnsettledError) as raised:
        linear(term(X, "+", choice(P, X, Y)), {}, {})
    assert raised.value.condition == P


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (term(X, "+", Y), True),
        (term(X, "*", 2), True),
        (term(X, "/", 2), True),
        (term(X, "*", choice(P, F(1), F(2))), True),
        (term(X, "*", choice(P, Y, F(2))), False),
        (term(term(X, "+", 1), "*", Y), False),
        (term(2, "/", X), False),
    ],
)
def test_a_product_or_quotient_of_unknowns_is_not_linear(written, expected):
    assert is_linear(written) is expected
