"""A witness says when its claim holds, and which values matter, and says no more than is so."""

from datetime import date, time
from fractions import Fraction

import pytest

from policylint import limits
from policylint.pricing.evaluator import Evaluator
from policylint.proof import claims
from policylint.proof.prover import Prover
from policylint.proof.situation import replays
from policylint.quantities.clock import instant
from tests.proof.support import HALF_YEAR, parsed

YEAR = "effective: 2027-01-01"
REBID = f"{HALF_YEAR}; markets: day_ahead, rebid"


def witness_of(text, terms=HALF_YEAR):
    policy, claim = parsed(text, terms=terms)
    return Prover(policy).find(claim).witness


@pytest.mark.parametrize(
    ("terms", "text", "phrase"),
    [
        (YEAR, "hour > 0", "in every hour"),
        (YEAR, "hour == 7", "in day-ahead hour 7"),
        (YEAR, "hour < 3 or hour == 9", "in day-ahead hours 1-2 and 9"),
        (YEAR, "month == 2 or month > 10", "in February and November to December"),
        (YEAR, "month == 2 and hour > 22", "in day-ahead hours 23-24 in February"),
        (YEAR, "month == 2 and weekday == tuesday", "on 2027-02-02"),
        (YEAR, "month == 2 or month == 4 and business_day", "on 2027-02-01"),
        (HALF_YEAR, "month == 8", "on 2027-08-01"),
        (HALF_YEAR, "day > 2027-08-04", "on 2027-08-05"),
        (REBID, "market == rebid", "in the rebid market"),
        (REBID, "market == rebid and hour < 3", "in rebid hours 1-2"),
        (REBID, "market == rebid or hour == 5", "in day-ahead hour 5"),
        (REBID, "afternoon > 0 and hour > 10", "in rebid hours 11-24 when afternoon is 3"),
        (HALF_YEAR, "afternoon > 0", "in day-ahead hours 1-10 when afternoon is 3"),
        (HALF_YEAR, "x > 0 and (hour < 3 or y > 70)", "in day-ahead hours 1-2 when x is 3"),
        (HALF_YEAR, "hour == month - 2", "in day-ahead hour 5 on 2027-07-01"),
        (HALF_YEAR, "x > 0 or earlier(x, 1 days) > 0", "when x is 3"),
        (
            HALF_YEAR,
            "x > 0 and earlier(x, 1 days) == 7",
            "when x is 3 and earlier(x, 1 day) is exactly 7",
        ),
        (HALF_YEAR, "mean(last(x, 2)) == 7", "when mean(last(x, 2)) is exactly 7"),
        (HALF_YEAR, "allowance < -70 $/ton", "when allowance is -71 $/ton"),
        (HALF_YEAR, "x == 7", "when x is exactly 7"),
        (HALF_YEAR, "x >= 7 and x < 7.5", "when x is 7"),
        (HALF_YEAR, "x <= 7 and x > 6.5", "when x is 7"),
        (HALF_YEAR, "x > 70", "when x is 71"),
        (HALF_YEAR, "x < -70", "when x is -71"),
        (HALF_YEAR, "x > 0.11 and x < 0.13", "when x is 0.12"),
        (HALF_YEAR, "x == 3 and y > 0", "when x is exactly 3 and y is 3"),
        (HALF_YEAR, "deals == 2", "when deals is 2"),
        (HALF_YEAR, "allowance > 0 $/ton", "when allowance is 3 $/ton"),
        (HALF_YEAR, "allowance > 70 $/ton", "when allowance is 71 $/ton"),
        (HALF_YEAR, "not available(x) and p", "when x is missing and p is yes"),
        (HALF_YEAR, "x > 0 or y > 0", "when x is 3"),
        (HALF_YEAR, "(y < 0 or x > 0) and x > 0", "when x is 3"),
        (HALF_YEAR, "x > rate", "on 2027-07-01 when x is 3"),
        (HALF_YEAR, "count(desk) == 0", "when desk has no quotes"),
        (HALF_YEAR, "count(desk) == 2 and min(desk) == 7", "when desk has 2 quotes of 7"),
        (HALF_YEAR, "min(desk) == 1 and max(desk) == 7", "when desk has 1 and 7"),
        (
            HALF_YEAR,
            "x * y == 9",
            "in day-ahead hour 1 on 2027-07-01 when x is exactly 3 and y is exactly 3",
        ),
        (HALF_YEAR, "x * y == 7.7 and x > 6.5", "when x is exactly 10 and y is exactly 0.77"),
    ],
)
def test_phrase(terms, text, phrase):
    assert witness_of(text, terms).phrase == phrase


def test_the_facts_have_every_read_though_the_phrase_has_only_those_that_matter():
    text = "hour == 11 and month == 8 and (latest(x) == 7 or latest(late, 1 days) > rate)"
    assert witness_of(f"{text} and count(desk) == 2 and count(late_desk) == 0").facts == {
        "market": "day_ahead",
        "day": "2027-08-01",
        "month": "8",
        "hour": "11",
        "gas_day": "2",
        "latest x": "7",
        "latest(late, 1 day)": None,
        "desk": "3, 3",
        "late_desk": None,
    }


def test_the_prices_of_a_fuel_are_named_only_under_updates():
    policy, test = parsed(
        "commodity == 2 $/MMBtu and previous == 7 $/MMBtu",
        terms=f"{HALF_YEAR}; markets: day_ahead, real_time",
        changes="fuel gas { update noon { at: 12:00 } }",
    )
    prover, updating = Prover(policy), claims.during(policy.fuels[0].updates[0])
    witness = prover.find(claims.all_of(updating, test)).witness
    assert witness.phrase == (
        "in real-time hours 15-24 when commodity is 2 $/MMBtu and previous is 7 $/MMBtu"
    )
    assert witness.facts["previous"] == "7 $/MMBtu"
    in_force = claims.compared(claims.commodity(policy.fuels[0]), "==", Fraction(7))
    assert "commodity" not in prover.find(in_force).witness.facts


def test_what_an_amount_is_worth_in_a_witness():
    policy, claim, *amounts = parsed(
        "a == 2.5 $/MMBtu and allowance == 7 $/ton and not available(b)",
        *("2 * a", "allowance", "b", "a / (a - a)", "latest(c, 1 days) > a"),
    )
    witness = Prover(policy).find(claim).witness
    assert list(map(witness.worth, amounts)) == ["5.00 $/MMBtu", "7.00 $/ton", "", "", ""]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("hour == 1", True), ("hour == 2", False), ("1 / (hour - 1) > 0", False), ("x > 0", False)],
)
def test_only_a_claim_that_comes_out_yes_replays(text, expected):
    _, claim = parsed(text)
    assert replays(claim, {}, witness_of("hour == 1").moment) is expected


@pytest.mark.parametrize("shortcut", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "earlier(x, 1 days) != latest(x) and not available(x) and available(latest(x, 1 days))",
        "count(prior_month(x)) == 31 and p",
    ],
)
def test_what_only_an_approximation_allows_is_not_called_possible(text, shortcut):
    policy, claim = parsed(text, terms="effective: 2027-07-01; expires: 2027-07-01")
    assert not Prover(policy, shortcut).is_possible(claim)


@pytest.mark.parametrize(
    "text",
    [
        "x > 0 and earlier(y, 1 days) > 0",
        # The first solution has a list of one, which cannot have that mean.
        "p and not available(x) and earlier(x, 1 days) == 1 and mean(last(x, 9 days)) > 7",
        # The first solutions have yesterday's value, though the list has none.
        "p and if(available(earlier(x, 1 days)), count(last(x, 2 days)) == 0, yes)",
    ],
)
def test_an_approximation_is_possible_once_some_solution_replays(text):
    policy, claim = parsed(text)
    assert Prover(policy, shortcut=False).is_possible(claim) is True


def test_a_product_gets_the_case_splits_witness_or_else_the_solvers():
    policy, *products = parsed("x * y > 1", "x * y == 14", "p or x * y > 1")
    for claim in products:
        possible, witness = Prover(policy).find(claim)
        assert possible is True
        assert Evaluator(witness.situation, witness.moment).value(claim) is True


def test_a_witness_at_an_update_is_at_that_updates_time():
    policy, known_by_then = parsed(
        "hour == 24 and morning > 0 and earlier(x, 1 days) > 0",
        terms=f"{HALF_YEAR}; markets: day_ahead, real_time",
        changes="fuel gas { update morning { at: 09:00 }; update noon { at: 12:00 } }",
    )
    claim = claims.all_of(claims.during(policy.fuels[0].updates[0]), known_by_then)
    assert Prover(policy).find(claim).witness.moment.priced_at == instant(date(2027, 7, 1), time(9))


def test_an_irrational_solution_is_possible_but_has_no_witness():
    policy, claim = parsed("x * x == 2")
    assert Prover(policy).is_possible(claim) is True
    assert Prover(policy).find(claim) == (None, None)


def test_a_list_that_needs_more_of_the_month_is_witnessed_later_in_the_policys_life():
    text = "count(prior_month(late)) == 30 and weekday == thursday and p"
    assert witness_of(text).phrase.startswith("in day-ahead hour 1 on 2027-07-15 when")
    assert witness_of(text, "effective: 2027-07-01; expires: 2027-07-15")
    assert not witness_of(text, "effective: 2027-07-01; expires: 2027-07-14")


def test_after_too_many_undecided_proofs_only_easy_ones_are_tried(monkeypatch):
    policy, hard, easy = parsed("x < y and y < x", "x < 1 and x > 2")
    prover = Prover(policy)
    assert prover.is_possible(hard) is False
    for _ in range(limits.UNDECIDED_PROOFS):
        assert prover.is_possible(hard) is False
        with monkeypatch.context() as patch:
            patch.setattr(limits, "SOLVER_STEPS", 1)
            assert prover.is_possible(hard) is None
    assert prover.is_possible(hard) is None
    assert prover.is_possible(easy) is False
