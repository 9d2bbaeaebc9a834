"""The unknowns of each read: their sorts, their timing, and whether they admit too much."""

from datetime import date
from fractions import Fraction

import pytest

from policylint.model.expressions import FuelPrice, Prose
from policylint.model.figures import Kind
from policylint.proof.moments import Moments
from policylint.proof.timing import age_of, is_due, is_earlier_posted, window_of
from policylint.proof.unknowns import Unknowns, is_approximate, needs_relations
from policylint.proof.variables import free_variable, of_list, of_read
from policylint.quantities.clock import hours_of
from tests.proof.support import interpreted, parsed


def ahead(policy, day, hour=-1):
    return policy.timetable.moment(hours_of(day)[hour], "day_ahead")


@pytest.mark.parametrize(
    ("text", "fresh", "spare"),
    [
        ("latest(x, 0 days)", True, -1),
        ("latest(x, 3 days)", True, 2),
        ("count(last(late, 3 days))", True, 1),
        ("latest(late, 0 days)", True, -1),
        ("weekly", True, 4),
        ("latest(bidweek, 14 days)", True, -1),
        ("latest(bidweek, 13 days)", False, -1),
        ("latest(bidweek, 44 days)", True, 0),
        ("latest(quarterly, 7 months)", True, 1),
    ],
)
def test_how_stale_a_value_may_be_on_july_15(text, fresh, spare):
    policy, read = parsed(text)
    moment = ahead(policy, date(2027, 7, 15))
    assert age_of(read.source.timing, window_of(read), moment) == (fresh, spare)


@pytest.mark.parametrize("text", ["x", "latest(weekly)", "mean(last(weekly, 3))"])
def test_no_age_limit(text):
    assert window_of(parsed(text)[1]) is None


def test_a_value_posted_at_the_very_minute_is_due():
    policy, read = parsed("punctual")
    assert is_due(read.source.timing, ahead(policy, date(2027, 7, 15)))


def test_an_earlier_gas_day_is_posted_for_the_hours_of_one_gas_day_only():
    policy, read = parsed("earlier(gas_lab, 30 days)")
    found = [is_earlier_posted(read, ahead(policy, date(2027, 7, 15), n)) for n in (0, -1)]
    assert found == [True, False]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, False) for text in ("x", "latest(x)", "rate", "cut", "package", "mean(desk)")),
        *((text, True) for text in ("latest(cut)", "latest(package)", "earlier(x, 1 days)")),
        *((text, True) for text in ("sum(desk)", "count(last(x, 3))")),
    ],
)
def test_which_reads_can_take_values_that_no_data_gives(text, expected):
    assert is_approximate(parsed(text)[1]) is expected


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["count(desk)", "mean(desk)", "max(late_desk)"], False),
        (["min(desk)", "max(desk)"], True),
        (["x", "earlier(x, 1 days)"], True),
    ],
)
def test_which_reads_need_the_solver(texts, expected):
    assert needs_relations(parsed(*texts)[1:]) is expected


def test_only_a_count_is_whole_and_only_a_condition_is_a_flag():
    _, count, mean, earlier = parsed(
        "count(desk)", "mean(last(deals, 2))", "earlier(deals, 1 days)"
    )
    variables = [of_list(read.source, read.selection, read.function) for read in (count, mean)]
    variables += [of_read(earlier), of_read(mean)]
    variables += map(free_variable, (Prose("calm", Kind.YES_NO), FuelPrice("previous")))
    assert [v.sort for v in variables] == ["count", "real", "count", "real", "flag", "real"]


def test_a_month_has_at_most_745_hours():
    policy, read = parsed("count(prior_month(forecast))")
    facts = Unknowns(Moments([ahead(policy, date(2006, 11, 15))])).facts([read])
    count = of_list(read.source, read.selection, read.function)
    assert [interpreted(facts, {count: Fraction(n)}) for n in (745, 746)] == [True, False]
