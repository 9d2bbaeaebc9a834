"""A solution becomes dated values on which each read comes out as the solution has it."""

from datetime import date
from fractions import Fraction

import pytest

from policylint.model.reads import Earlier, Latest, Summary
from policylint.pricing.evaluator import Evaluator
from policylint.proof.situation import Situation
from policylint.proof.variables import has_value, of_list, of_read, unknown
from policylint.quantities.clock import hours_of
from tests.proof.support import parsed

ANY = "any value"
KNOWN, MISSING = {"known": True, "value": 1}, {"known": False, "earlier": 2}


def situation_of(aspects, readings):
    """For hour 12 of Thursday, July 15. A reading of ANY is one that the solution leaves open."""
    policy, *reads = parsed(*readings)
    values = {unknown(reads[0].source, aspect): value for aspect, value in aspects.items()}
    for read, value in zip(reads, readings.values(), strict=True):
        if isinstance(read, Earlier):
            values[has_value(read)] = value is not None
        if value is not None and value is not ANY:
            if isinstance(read, Earlier):
                values[of_read(read)] = value
            elif isinstance(read, Summary):
                values[of_list(read.source, read.selection, read.function)] = value
    values = {v: value if v.sort == "flag" else Fraction(value) for v, value in values.items()}
    moment = policy.timetable.moment(hours_of(date(2027, 7, 15))[11], "day_ahead")
    return Situation(values, reads), moment


def last(name, span, count, **figures):
    listing = f"last({name}, {span})" if span else f"prior_month({name})"
    return {f"{word}({listing})": value for word, value in {"count": count, **figures}.items()}


@pytest.mark.parametrize(
    ("aspects", "readings"),
    [
        ({"known": True}, {"ranged": ANY}),
        (MISSING, {"x": None, **last("x", 2, 2)}),
        (MISSING, {"x": None, "latest(x)": 2, "count(prior_month(x))": 0}),
        (MISSING, {"latest(x)": 2, **last("x", 3, 3, mean=6)}),
        (MISSING, {"latest(x)": 2, **last("x", "3 days", 2, mean=6), **last("x", None, 0)}),
        (MISSING | {"age": 2}, {"latest(x, 3 days)": 2, "latest(x, 2 days)": None}),
        (MISSING | {"age": 2}, {"latest(x, 2 days)": None, **last("x", 2, 2, sum=9)}),
        (MISSING | {"age": 10**9}, {"latest(x, 99 years)": None, "latest(x)": 2}),
        (MISSING | {"age": 10**9}, {"latest(quarterly, 99 years)": None, "latest(quarterly)": 2}),
        (MISSING | {"age": 4}, {"weekly": 2, **last("weekly", 2, 2, sum=9)}),
        (MISSING | {"age": 5}, {"weekly": None, **last("weekly", 2, 2, sum=9)}),
        (MISSING, {"latest(x)": 2, "earlier(x, 1 days)": 2, **last("x", "2 days", 1)}),
        (MISSING, {"latest(x)": 2, "earlier(x, 1 days)": None, "earlier(x, 3 days)": 8}),
        (MISSING, {"latest(weekly)": 2, "earlier(weekly, 2 days)": None}),
        (MISSING, {"latest(forecast)": 2, "forecast": None}),
        ({"known": False, "earlier": True, "held": False}, {"latest(weekly_cut)": False}),
        ({"known": False, "earlier": True, "held": True}, {"latest(late_cut)": True}),
        (KNOWN, {"x": 1, **last("x", "2 days", 1), **last("x", "9 days", 3, sum=17)}),
        (KNOWN, {"x": 1, **last("x", "2 days", 2, sum=9), **last("x", "9 days", 3, sum=11)}),
        (KNOWN, {"x": 1, **last("x", "2 days", 2), **last("x", "9 days", 2, sum=11)}),
        (KNOWN, {"x": 1, **last("x", 2, 2, sum=9), **last("x", 3, 3, sum=11)}),
        (KNOWN, {"x": 1, **last("x", 3, 2, sum=9), "earlier(x, 9 days)": 8}),
        (KNOWN, {"x": 1, **last("x", 2, 2, sum=9), "earlier(x, 9 days)": 5}),
        (KNOWN, {"x": 1, **last("x", 2, 2, sum=9), **last("x", None, 30, mean=5)}),
        (KNOWN, {"x": 1, **last("x", 1, 1), "value_for(x, 2027-07-20)": None}),
        ({}, last("x", "3 days", 1, min=8)),
        ({}, last("x", "3 days", 0) | last("x", None, 0)),
        ({}, last("x", "30 days", 2, sum=9) | last("x", None, 0)),
        ({"known": True}, last("forecast", "0 days", 12, mean=5)),
        ({}, last("forecast", None, 3, mean=5)),
        ({}, last("package", 3, 3, sum=5) | {"earlier(package, 3 days)": 1}),
    ],
)
def test_each_read_comes_out_as_in_the_solution(aspects, readings):
    situation, moment = situation_of(aspects, readings)
    for read, expected in zip(situation.reads, readings.values(), strict=True):
        value = Evaluator(situation, moment).value(read)
        assert value is not None if expected is ANY else value == expected, str(read)


def test_a_notice_that_the_solution_leaves_open_is_no():
    situation, moment = situation_of({"known": True}, {"p": ANY})
    assert Evaluator(situation, moment).value(situation.reads[0]) is False


def test_a_missing_value_has_an_earlier_one_for_a_fallback_to_take():
    situation, moment = situation_of({"known": False}, {"x": None})
    assert situation.read(Latest(situation.reads[0].source), moment)
