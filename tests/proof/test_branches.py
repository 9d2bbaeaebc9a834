"""An amount's branches: their values, slopes, guards and tilts, all worked out by hand."""

from datetime import date
from fractions import Fraction as F
from itertools import product

import pytest

from policylint import limits
from policylint.model.expressions import If, Missing
from policylint.proof.branches import Branch, Brancher, TooManyBranchesError
from policylint.quantities.clock import hours_of
from tests.proof.support import evaluated, parsed

TYPICAL = {"a": F(3), "b": F(5), "x": F(2), "y": F(4)}


def brancher():
    return Brancher(lambda read: TYPICAL.get(read.source.name))


def branches(text):
    return brancher().branches(parsed(text.replace("$", " $/MMBtu"))[1])


def slopes(branch):
    return {str(read): slope for read, slope in branch.slopes.items()}


A, B = (3, {"a": 1}), (5, {"b": 1})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("7$", [(7, {})]),
        ("x", [(2, {})]),
        ("-a", [(-3, {"a": -1})]),
        ("a + b - a", [B]),
        ("a - b", [(-2, {"a": 1, "b": -1})]),
        ("a * x", [(6, {"a": 2})]),
        ("y * (a * x)", [(24, {"a": 8})]),
        ("y * a", [(12, {"a": 4})]),
        ("a / y", [(F(3, 4), {"a": F(1, 4)})]),
        ("a / b", [(F(3, 5), {"a": F(1, 5), "b": F(-3, 25)})]),
        ("a / (x - 2)", []),
        ("a * (x - 2)", [(0, {})]),
        ("supply", [(6, {"supply": 1})]),
        ("toll", [(2, {"toll": 1}), (4, {"toll": 1})]),
        ("rate", [(2, {}), (4, {})]),
        ("rate * rate", [(4, {}), (16, {})]),
        ("if(p, a, q, b, 1$)", [A, B, (1, {})]),
        ("if(p, a, b) + if(q, 1$, 0)", [(4, {"a": 1}), A, (6, {"b": 1}), B]),
        ("min(a, b)", [A, B]),
        ("first_available(a, b)", [A, B]),
        ("abs(a)", [A, (-3, {"a": -1})]),
        ("mean(a, b)", [(4, {"a": F(1, 2), "b": F(1, 2)})]),
        ("median(a, b, 1$)", [(3, {"a": F(1, 3), "b": F(1, 3)})]),
        ("round_up(a, 2$)", [A]),
        ("interpolate(x, 0, a, 1, b, 9, 1$)", [A, B, (1, {})]),
    ],
)
def test_values_and_slopes(text, expected):
    found = branches(text)
    assert [(branch.value, slopes(branch)) for branch in found] == expected
    assert not any(branch.is_guess for branch in found)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("c + a", 4),
        ("allowance", F(1, 2000)),
        ("month * a", 3),
        ("commodity", 1),
        ("x > 1", 1),
        ("available(x)", 1),
    ],
)
def test_what_has_no_typical_value_is_a_guess_of_one_unit(text, value):
    (branch,) = branches(text)
    assert (branch.value, branch.is_guess) == (value, True)


def test_a_missing_value_is_no_branch():
    _, test, price = parsed("p", "a")
    (branch,) = brancher().branches(If(((test, price),), Missing(price.type)))
    assert [branch.slope(read) for read in (price, test, None)] == [1, 0, 0]


def test_a_definition_makes_its_choice_once():
    _, _, amount = parsed("if(p, a, b)", "e0 + e0 * if(q, 1, 2)")
    assert [branch.value for branch in brancher().branches(amount)] == [6, 9, 10, 15]


@pytest.mark.parametrize(
    "text",
    [
        "if(a > b, a, b > c, b, c)",
        "min(a, b, c)",
        "max(a, b, c)",
        "abs(a - b)",
        "first_available(a, b, c)",
        "toll + max(a, b)",
    ],
)
def test_a_branch_is_claimed_just_where_the_amount_follows_it(text):
    policy, amount = parsed(text)
    found = brancher().branches(amount)
    for day, *prices in product((1, 3), (None, 1, 20, 300), (None, 2, 30), (None, 4, 50)):
        moment = policy.timetable.moment(hours_of(date(2027, 7, day))[0], "day_ahead")
        values = dict(zip("abc", prices, strict=True))
        taken = [branch for branch in found if evaluated(branch.claim, moment, values)]
        if (value := evaluated(amount, moment, values)) is not None:
            (branch,) = taken
            assert value == sum(s * evaluated(r, moment, values) for r, s in branch.slopes.items())


@pytest.mark.parametrize(
    ("condition", "taken", "passed_over"),
    [
        ("a > b", "a>b", "b>a"),
        ("a >= b", "a>b", "b>a"),
        ("a < b", "b>a", "a>b"),
        ("not a <= b", "a>b", "b>a"),
        ("a > 1$", "a>", ">a"),
        ("a / 4 - b / 2 > c", "a>b a>c", "b>a c>a"),
        ("a > b and x > 1 and (p or c < 1$)", ">c a>b", "b>a c>"),
        ("if(p, a > b, no)", "a>b", "b>a"),
        ("a > a", "", ""),
        ("a == b", "", ""),
        ("day > 2027-07-04 and p == q", "", ""),
        ("available(a > b)", "", ""),
        ("a == max(a, b)", "a>b", "b>a"),
        ("max(a, b) != a", "b>a", "a>b"),
    ],
)
def test_which_price_a_condition_wants_higher(condition, taken, passed_over):
    assert [
        " ".join(sorted(f"{high or ''}>{low or ''}" for high, low in branch.tilts))
        for branch in branches(f"if({condition}, 1, 2)")
    ] == [taken, passed_over]


def test_the_nearest_branches_differ_in_the_fewest_choices():
    choices = ("p1 q1 r1", "p1 q1 r2", "p2 q2 r1", "p2", "p2 q2 r2")
    own, *others = (Branch(F(0), choices=dict(text.split())) for text in choices)
    assert own.nearest([own, *others]) == [others[0], others[2]]
    assert own.nearest([others[3], others[1]]) == [others[1]]
    assert own.nearest([own]) == []


def adders(count, unit="$"):
    return " + ".join(f"if(hour > {n}, {2**n}{unit}, 0)" for n in range(count))


def test_many_branches_that_follow_prices_alike_become_the_greatest_of_them():
    policy, amount = parsed(f"max(a, b) + {adders(4, ' $/MMBtu')}")
    found = brancher().branches(amount)
    assert [(branch.value, slopes(branch)) for branch in found] == [(18, {"a": 1}), (20, {"b": 1})]
    assert [list(branch.choices.values()) for branch in found] == [[0], [1]]
    for hour in hours_of(date(2027, 7, 1))[:5]:
        moment = policy.timetable.moment(hour, "day_ahead")
        assert [evaluated(b.claim, moment, {"a": 2, "b": 1}) for b in found] == [True, False]


def test_merging_keeps_apart_branches_that_compare_two_prices_differently():
    assert len(branches(f"if(a > b, c, c) + {adders(4)}")) == 2
    assert len(branches(f"if(a > 1$, c, c) + {adders(4)}")) == 1


def test_only_prices_are_merged():
    assert sorted(branch.value for branch in branches(adders(5, ""))) == list(range(32))


def test_too_many_branches(monkeypatch):
    monkeypatch.setattr(limits, "BRANCHES", 4)
    assert len(branches(adders(2))) == 4
    with pytest.raises(TooManyBranchesError):
        branches(adders(3))
    monkeypatch.setattr(limits, "BRANCHES", 2)
    with pytest.raises(TooManyBranchesError):
        branches(f"mean({adders(5).replace(' + ', ', ')})")


@pytest.mark.parametrize("text", ["y * y * y", "1 / y / y / y"])
def test_too_long_a_number(monkeypatch, text):
    _, amount = parsed(text)
    monkeypatch.setattr(limits, "RESULT_BITS", 7)
    assert brancher().branches(amount)[0].value in (64, F(1, 64))
    monkeypatch.setattr(limits, "RESULT_BITS", 6)
    with pytest.raises(TooManyBranchesError):
        brancher().branches(amount)
