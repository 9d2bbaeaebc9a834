"""The case split and the solver, against exhaustive search over formulas."""

import random
from fractions import Fraction as F
from functools import cache
from itertools import combinations, product

import pytest
import z3

from policylint import limits
from policylint.proof import shortcut
from policylint.proof.logic import (
    Variable,
    arithmetic,
    both,
    choice,
    comparison,
    during,
    either,
    floored,
    negation,
)
from policylint.proof.solver import Solver
from policylint.quantities.operators import RELATIONS, Relation, Sign
from tests.proof.support import interpreted

X, Y = Variable("x", "real"), Variable("y", "real")
N, P = Variable("n", "count"), Variable("p", "flag")
EVERY = 0b111
# A situation from each region that the atoms below can tell apart.
SITUATIONS = [
    ({X: F(x, 2), N: F(n), P: p}, moment)
    for x, n, p, moment in product(range(-3, 6), range(4), (True, False), range(3))
]
SIDES = [
    *((X, F(n)) for n in (-1, 0, 2)),
    *((N, F(n, 2)) for n in (-2, 0, 3, 4)),
    (arithmetic(Sign.MINUS, F(3), arithmetic(Sign.TIMES, F(2), X)), F(1)),
    (arithmetic(Sign.OVER, X, F(2)), F(1)),
    (arithmetic(Sign.PLUS, X, X), X),
    (arithmetic(Sign.PLUS, X, N), arithmetic(Sign.PLUS, X, F(1))),
    (choice(P, X, N), F(1)),
    (choice(during(0b001, EVERY), F(1), F(0)), F(0)),
]
ATOMS = [comparison(relation, *sides) for sides in SIDES for relation in Relation]
ATOMS += [P, during(0b001, EVERY), during(0b011, EVERY), during(0b110, EVERY)] * 5


@cache
def where(atom):
    return {n for n, situation in enumerate(SITUATIONS) if interpreted(atom, *situation)}


def generated(rng, depth=3):
    """A formula, and the situations in which it holds."""
    if not depth:
        return (atom := rng.choice(ATOMS)), where(atom)
    (left, one), (right, other) = generated(rng, depth - 1), generated(rng, depth - 1)
    return rng.choice(
        [
            (both(left, right), one & other),
            (both(left, negation(right)), one - other),
            (either(left, right), one | other),
            (negation(both(left, right)), where(True) - (one & other)),
            (negation(either(left, right)), where(True) - one - other),
        ]
    )


def split(formula, is_exact=True, confirm=lambda case: False):
    return shortcut.is_possible(formula, EVERY, is_exact, confirm)


def holds_in_every_trial(formula):
    def confirm(case):
        moment = case.moments.bit_length() - 1
        trials = list(case.trials([X, N, P]))
        assert all(values[N] >= 0 and values[N].denominator == 1 for values in trials)
        return all(interpreted(formula, values, moment) for values in trials)

    return split(formula, False, confirm)


def test_the_case_split_decides_what_compares_one_unknown_at_a_time():
    rng, answers = random.Random(1), set()
    for _ in range(200):
        formula, situations = generated(rng)
        assert split(formula) is bool(situations)
        assert holds_in_every_trial(formula) is bool(situations)
        answers.add(bool(situations))
    assert answers == {True, False}


@pytest.mark.parametrize("unknown", [X, N], ids=["real", "count"])
def test_bounds_leave_a_number_or_none(unknown):
    edges = (F(-1), F(0), F(3, 2), F(4)) if unknown is N else (F(-1), F(3), F(4))
    numbers = [F(n) for n in range(7)] if unknown is N else [F(n, 2) for n in range(-3, 11)]
    bounds = [
        (comparison(relation, unknown, edge), {n for n in numbers if relation.apply(n, edge)})
        for relation, edge in product(Relation, edges)
    ]
    triples = random.Random(1).sample(list(combinations(bounds, 3)), 150)
    for chosen in [*product(bounds, repeat=2), *triples]:
        tests, allowed = zip(*chosen, strict=True)
        assert holds_in_every_trial(both(*tests)) is bool(set.intersection(*allowed))


def compared(left, sign, right):
    return comparison(RELATIONS[sign], left, F(right) if isinstance(right, int) else right)


SQUARE = arithmetic(Sign.TIMES, X, X)
CIRCLE = both(compared(X, "<", Y), compared(Y, "<", X))


@pytest.mark.parametrize("formula", [CIRCLE, compared(SQUARE, "<", 0)])
def test_a_harder_comparison_is_left_open(formula):
    assert split(formula) is None
    assert split(formula, confirm=lambda case: True) is True
    assert split(both(formula, P, negation(P))) is False
    assert Solver(True, formula, EVERY).check() is False


def test_a_case_stays_open_after_it_is_split():
    assert split(both(compared(choice(P, F(1), F(2)), ">", 0), CIRCLE)) is None
    assert split(both(CIRCLE, compared(choice(P, F(1), F(2)), ">", 0))) is None


def test_a_formula_that_admits_too_much_needs_confirming():
    assert split(P, is_exact=False) is None
    assert split(False, is_exact=False) is False


def test_too_many_cases_are_no_proof():
    pigeons = [
        [Variable(f"{pigeon} in {hole}", "flag") for hole in range(7)] for pigeon in range(8)
    ]
    holes = zip(*pigeons, strict=True)
    apart = (negation(both(*pair)) for hole in holes for pair in combinations(hole, 2))
    assert split(both(*apart, *(either(*pigeon) for pigeon in pigeons))) is None


def test_trials_are_alike_then_rising_then_falling_and_last_have_a_list():
    size, known = Variable("q:count", "count"), Variable("x:known", "flag")
    trials = list(shortcut.Case([], EVERY).trials([X, Y, size, known, P]))
    order = [(values[X] > values[Y]) - (values[X] < values[Y]) for values in trials]
    assert order == [0, -1, 1, -1]
    assert [values[size] > 2 for values in trials] == [False, False, False, True]
    assert all(values[X] > 0 and values[known] and not values[P] for values in trials)


def test_the_solver_agrees_with_exhaustive_search():
    rng = random.Random(2)
    for _ in range(15):
        formula, situations = generated(rng)
        solver = Solver(True, formula, EVERY)
        assert solver.check() is bool(situations)
        assert solver.check(holds=False) is (situations != where(True))
        for index, mask in enumerate(solver.classes):
            number = rng.randrange(0, len(SITUATIONS), 3) + mask.bit_length() - 1
            assert solver.check(own(solver, number), index) is (number in situations)


def own(solver, number):
    return {v: value for v, value in SITUATIONS[number][0].items() if v in solver.variables}


def test_moments_that_a_formula_cannot_tell_apart_are_one_class_and_the_earliest_is_first():
    assert Solver(True, during(0b010, EVERY), EVERY).classes == [0b101, 0b010]


def test_the_solver_keeps_to_the_facts_and_gives_its_numbers():
    solver = Solver(compared(X, "<", 0), compared(arithmetic(Sign.TIMES, X, F(3)), "==", -1), EVERY)
    assert solver.check()
    assert solver.number(X) == F(-1, 3)
    assert solver.check({X: F(1)}, holds=False) is False
    solver = Solver(compared(X, ">", 0), compared(SQUARE, "==", 2), EVERY)
    assert solver.check()
    assert float(solver.number(X)) == pytest.approx(2**0.5)
    solver = Solver(True, compared(floored(X), "==", -2), EVERY)
    assert [solver.check({X: F(n, 2)}) for n in range(-5, -1)] == [False, True, True, False]


def test_ctrl_c_in_the_solver_is_not_taken_for_an_undecided_proof(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda self: "interrupted from keyboard")
    with pytest.raises(KeyboardInterrupt):
        Solver(True, P, EVERY).check()


def test_a_solver_that_keeps_running_out_of_steps_stops_asking(monkeypatch):
    monkeypatch.setattr(limits, "SOLVER_STEPS", 2)
    solver = Solver(True, CIRCLE, EVERY)
    assert [solver.check() for _ in range(9)] == [None] * 9
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SOLVER_STEPS", 10_000)
        assert solver.check() is False
    assert solver.check() is None
    monkeypatch.setattr(limits, "SOLVER_STEPS", 10_000)
    assert solver.check() is None
