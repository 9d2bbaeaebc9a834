"""An expression in two-valued logic means what the evaluator makes of it, for every value."""

from datetime import date
from fractions import Fraction
from itertools import product

import pytest

from policylint.model.expressions import Missing, reads_of
from policylint.model.figures import Kind
from policylint.proof import claims
from policylint.proof.days import moments_on
from policylint.proof.encoding import Encoder
from policylint.proof.moments import Moments
from policylint.proof.variables import unknown
from tests.proof.support import evaluated, interpreted, parsed

NUMBERS = (None, Fraction(-5, 2), Fraction(0), Fraction(1), Fraction(7, 2))
FAILS = "divides by zero"


def outcome(expression, moment, values):
    try:
        return evaluated(expression, moment, values)
    except ZeroDivisionError:
        return FAILS


def agrees(policy, expression, days=(date(2027, 7, 1),), hours=slice(1)):
    moments = Moments(moments_on(policy.timetable, days, updates=False)[hours])
    encoder = Encoder(moments)
    known, value, fails = encoder.meaning(expression)
    reads = [read for read in reads_of(expression) if read.source.posting]
    choices = [(None, True, False) if read.type == Kind.YES_NO else NUMBERS for read in reads]
    for (position, moment), own in product(enumerate(moments.all), product(*choices)):
        values = {}
        for read, each in zip(reads, own, strict=True):
            values[unknown(read.source, "known")] = each is not None
            # What stands in for a missing value must not matter.
            values[unknown(read.source, "value")] = Fraction(9) if each is None else each
        expected = outcome(expression, moment, dict(zip(map(str, reads), own, strict=True)))
        if interpreted(fails, values, position):
            assert expected == FAILS, own
        elif interpreted(known, values, position):
            assert expected == interpreted(value, values, position), own
        else:
            assert expected is None, own
        if expression.type == Kind.YES_NO:
            assert interpreted(encoder.claim(expression), values, position) == (expected is True)
    return True


@pytest.mark.parametrize(
    "text",
    [
        "x + 2 * y",
        "-x - y",
        "x / y",
        "1 + 1 / x",
        "x / (rate - 2)",
        "abs(x)",
        "min(x, y, z)",
        "max(x, y, z)",
        "mean(x, y, 1)",
        "median(x, y, z)",
        "median(x, 2, y, -1)",
        "median(3, x, 2, y, -1)",
        "mean_available(x, y, z)",
        "mean_available(x, 1 / y)",
        "first_available(x, y, z)",
        "first_available(1 / x, 1 / y)",
        "first_available(p, q)",
        *(f"{name}(x, {step})" for name in ("round", "round_up", "round_down") for step in (1, 3)),
        "round(x / 10, 1)",
        "interpolate(x, -1, 4, 2, 10, 3, y)",
        "interpolate(x, -3, y, 0.5, 10, 5, 1)",
        "if(p, x, q, 2, 3)",
        "if(x != 0, 1 / x, 1 / y)",
        "if(1 / x > 0, 1, 2)",
        "if(p, q, x > 0)",
        "if(p, no, yes)",
        "available(1 / x)",
        "x <= y",
        "not p",
        "p == q",
        "p != q",
        "p and q and x > 0",
        "p or q or x > 0",
        "p and 1 / x > 0 and q",
        "p or 1 / x > 0 or q",
        "p and 1 / (supply / supply - 1) > 0",
    ],
)
def test_values_missing_values_and_division_by_zero(text):
    assert agrees(*parsed(text))


@pytest.mark.parametrize(
    "text",
    [
        "hour + 100 * month",
        "hour > 10",
        "10 < hour",
        "hour > rate * 3",
        "holiday",
        "holiday and day > 2027-07-06",
        "business_day",
        "weekday >= saturday",
        "saturday <= weekday",
        "2027-07-03 <= day",
        "rebid == market",
        "market != rebid",
        "rate",
    ],
)
def test_the_calendar(text):
    policy, expression = parsed(text, terms="effective: 2027-07-01; markets: day_ahead, rebid")
    assert agrees(policy, expression, [date(2027, 7, n) for n in (2, 3, 5)], slice(0, None, 5))


def test_a_word_that_is_never_yes():
    assert agrees(*parsed("holiday"), hours=slice(2))


def test_the_nodes_that_only_claims_have():
    policy, quotient, test, early, late = parsed("x / y", "p", "x", "late")
    for claim in (
        claims.divides_by_zero(quotient),
        claims.missing(Missing(quotient.type)),
        claims.any_of(Missing(Kind.YES_NO), test),
        claims.too_early(early),
        claims.too_early(late),
    ):
        assert agrees(policy, claim)
