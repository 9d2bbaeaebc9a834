"""What the prover knows of each way to read a source: all that can happen, and little more."""

import random
from datetime import date
from fractions import Fraction

import pytest

from policylint.model.expressions import Comparison, Constant
from policylint.pricing.evaluator import Evaluator
from policylint.pricing.history import History, Post
from policylint.proof import claims
from policylint.proof.encoding import Encoder
from policylint.proof.logic import both
from policylint.proof.moments import Moments
from policylint.proof.prover import Prover
from policylint.proof.solver import Solver
from policylint.quantities.clock import DAY, MARKETS, days, hours_of
from policylint.quantities.operators import Relation
from policylint.quantities.posting import day_of
from tests.proof.support import parsed

# Each row is a claim with a gap, what fills it at the edge of the possible, and what lies beyond.
EDGES = [
    # A value for each day. The newest of `late` that can be known is two days old.
    ("available({})", "x", "late"),
    ("latest(x) {} x", "==", "!="),
    ("latest(x) == 7 and {}", "not available(x)", "x == 8"),
    ("available(latest(late, {} days))", "2", "1"),
    ("available(earlier(late, {} days))", "2", "1"),
    ("not available(x) and available(latest(x, {} days))", "1", "0"),
    ("available(latest(x, 3 days)) and not available(latest(x, {} days))", "2", "4"),
    ("available(afternoon) and hour == {}", "10", "11"),
    ("available(value_for(late, 2027-07-10)) and day <= {}", "2027-07-12", "2027-07-11"),
    ("deals > 1 and deals < {}", "2.5", "2"),
    ("earlier(deals, 1 days) > 1 and earlier(deals, 1 days) < {}", "2.5", "2"),
    ("mean(last(deals, 2)) > 1 and mean(last(deals, 2)) < {}", "4", "1"),
    ("if(p, q, x > 0) and p and {}", "q", "not q"),
    # A valid range.
    ("ranged_weekly {} 20", ">=", ">"),
    ("ranged {} 10", "<=", "<"),
    ("ranged {} 20", ">=", ">"),
    ("not available(ranged) and latest(ranged) {} 20", ">=", ">"),
    ("earlier(ranged, 1 days) {} 10", "<=", "<"),
    ("mean(last(ranged, 3)) {} 20", ">=", ">"),
    ("count(last(ranged, 3)) == {}", "3", "4"),
    ("sum(last(ranged, 1 days)) > 0 and sum(last(ranged, 1 days)) {} 10", "<=", "<"),
    ("sum(last(ranged, 1 days)) {} 0", "<=", "<"),
    ("sum(last(positive, 1 days)) {} 0", "<=", "<"),
    ("sum(last(signed, 2)) == -10 and count(last(signed, 2)) == {}", "2", "3"),
    ("count(ranged_desk) == 2 and mean(ranged_desk) == 12 and max(ranged_desk) {} 14", ">=", ">"),
    ("count(ranged_desk) == 2 and mean(ranged_desk) == 18 and min(ranged_desk) {} 16", "<=", "<"),
    # Lists of a day's values.
    ("min(last(x, 3 days)) > 7 and count(last(x, 3 days)) == {}", "2", "0"),
    ("count(last(x, 3 days)) >= {}", "4", "5"),
    ("not available(x) and count(last(x, 3 days)) >= {}", "3", "4"),
    ("count(last(late, 4 days)) >= {}", "3", "4"),
    ("not available(latest(late, 2 days)) and count(last(late, 4 days)) >= {}", "2", "3"),
    ("count(last(x, 2 days)) == 0 and available(latest(x, {} days))", "3", "2"),
    ("count(last(x, 2 days)) == 0 and sum(last(x, 2 days)) {} 0", "==", "!="),
    ("count(last(x, 2 days)) {} count(last(x, 4 days))", "<", ">"),
    ("count(last(x, 2)) {} count(last(x, 4))", "<", ">"),
    ("count(last(x, 2 days)) > count(last({}, 4 days))", "y", "x"),
    ("count(last(x, 1 months)) > 5 and count(last(x, 2 days)) == {}", "3", "4"),
    ("count(last(x, 1 days)) == 0 and count(last(x, 3)) == {}", "3", "4"),
    ("count(last(x, 3)) <= {}", "1", "0"),
    ("latest(x) {} max(last(x, 3))", "<", ">"),
    ("x {} min(last(x, 3 days))", ">", "<"),
    ("x == 1 and mean(last(x, 3)) == 5 and max(last(x, 3)) <= {}", "7", "6.9"),
    ("count(last(x, 2)) == 2 and sum(last(x, 2)) == 8 and mean(last(x, 2)) == {}", "4", "5"),
    ("max(last(x, 2)) {} min(last(x, 1))", ">", "<"),
    ("count(prior_month(x)) >= {}", "31", "32"),
    ("latest(x) > max(prior_month(x)) and min(prior_month(x)) {} max(prior_month(x))", "<", ">"),
    ("count(prior_month(x)) == 0 and count(prior_month(x, 2)) == {}", "2", "32"),
    (
        "earlier(x, 1 days) == 1 and earlier(x, 2 days) == 2 and x == 7 and latest(x) == {}",
        "7",
        "1",
    ),
    ("not available(earlier(late, 2 days)) and count(last(late, 3 days)) == {}", "1", "3"),
    # Friday's package serves Saturday to Monday, or to Tuesday after a holiday.
    ("available(package) and weekday == {}", "sunday", "saturday"),
    ("available(package) and weekday == tuesday and month == {}", "9", "8"),
    ("available(latest(package, {} days)) and weekday == thursday", "1", "0"),
    ("weekday == monday and early_package == 1 and count(last(early_package, 3)) == {}", "3", "4"),
    ("count(prior_month(package)) == {}", "3", "32"),
    # Weeks, months and hours.
    ("available(weekly) and not available(latest(weekly, {} days))", "5", "6"),
    ("not available(weekly) and available(latest(weekly, {} days))", "7", "6"),
    ("weekly {} latest(weekly)", "==", "!="),
    ("earlier(weekly, 7 days) == 1 and weekly == 2 and latest(weekly) == {}", "2", "1"),
    ("not available(earlier(weekly, 1 days)) and latest(weekly) == 2 and {}", "yes", "no"),
    ("available(slow) and day <= {}", "2027-07-12", "2027-07-11"),
    (
        "available(latest(bidweek, 10 days)) and month == 7 and day >= {}",
        "2027-07-11",
        "2027-07-12",
    ),
    ("available(latest(monthly, {} days))", "41", "40"),
    ("not available(bidweek) and available(latest(bidweek, {} days))", "30", "29"),
    ("count(last(bidweek, 3 months)) >= {}", "4", "5"),
    ("count(last(quarterly, 12 months)) >= {}", "4", "5"),
    (
        "available(latest(monthly, 5 months)) and not available(latest(monthly, {} months))",
        "4",
        "6",
    ),
    ("count(prior_month(bidweek)) >= {}", "1", "2"),
    ("available({})", "forecast", "hourly"),
    ("available(latest(hourly, {} days))", "2", "1"),
    ("not available(forecast) and available(latest(forecast, 0 days)) and hour == {}", "2", "1"),
    ("count(last(hourly, 2 days)) == 24 and count(last(hourly, 1 days)) == {}", "0", "1"),
    ("count(prior_month(forecast)) >= {}", "720", "746"),
    # Notices.
    ("{}", "cut", "late_cut"),
    ("{}", "not available(p)", "not available(cut)"),
    ("{} latest(cut) and not cut", "not", ""),
    ("latest(late_cut) and not latest(late_cut, {} days)", "1", "2"),
    ("not latest(late_cut) and {}", "yes", "latest(late_cut, 9 days)"),
    ("weekly_cut and latest(weekly_cut, {} days)", "2", "1"),
    ("latest(hourly_cut) and not hourly_cut and hour == {}", "2", "25"),
    ("earlier(cut, 1 days) and not cut and {}", "yes", "latest(cut)"),
    ("penalty < 10 and penalty {} 7", "==", "!="),
    ("not available(p) and latest(p) and {}", "yes", "not latest(p)"),
    # Quotes, trades and inventories.
    ("count({}) > 0", "desk", "late_desk"),
    ("count(weekly_desk) == 2 and max(weekly_desk) {} min(weekly_desk)", ">", "<"),
    ("count(desk) == {} and available(mean(desk))", "1", "0"),
    ("count(desk) == {} and min(desk) < max(desk)", "2", "1"),
    ("count(desk) == {} and mean(desk) != median(desk)", "3", "2"),
    ("count(desk) == 2 and sum(desk) == 8 and min(desk) {} 4", ">=", ">"),
    ("count(bought) == {} and volume(bought) == 10 MMBtu", "4", "0"),
    ("count(bought) == {} and volume(bought) <= 0 MMBtu", "0", "1"),
    ("count(bought) == {} and weighted_average(bought) == 7 $/MMBtu", "2", "0"),
    ("fifo(stock) > lifo(stock) and {}available(fifo(stock))", "", "not "),
    (
        "available(weighted_average(stock, 9 days)) "
        "and not available(weighted_average(stock, {} days))",
        "8",
        "9",
    ),
    ("weighted_average(lmp, charged, 24 hours) {} 20 $/MWh", ">=", ">"),
    ("storage_losses(lmp, charged, regulated) > 20 $/MWh and {}", "yes", "no"),
]


@pytest.mark.parametrize(("text", "edge", "beyond"), EDGES)
def test_what_lies_beyond_the_edge_is_proved_impossible(text, edge, beyond):
    policy, _, impossible = parsed(text.format(edge), text.format(beyond))
    assert Prover(policy).is_possible(impossible) is False


@pytest.mark.parametrize(("text", "edge", "beyond"), EDGES)
def test_the_edge_has_a_witness(text, edge, beyond):
    policy, possible, _ = parsed(text.format(edge), text.format(beyond))
    witness = Prover(policy).find(possible).witness
    assert witness
    assert Evaluator(witness.situation, witness.moment).value(possible) is True


SINGLE = ("{}", "latest({})", "latest({}, 2 days)", "latest({}, 2 months)", "earlier({}, 1 days)")
LISTS = (
    *(f"{name}(last({{}}, 3))" for name in ("count", "mean", "max")),
    *(f"{name}(last({{}}, 8 days))" for name in ("count", "sum", "min", "median")),
    "count(last({}, 2 months))",
    "count(prior_month({}))",
)


def history_of(source, day, rng):
    """Some values of the last ten days, and an old one."""
    posting, share = source.timing, rng.choice((0, 0.3, 0.7, 1))
    hours = [hour for each in days(day - 10 * DAY, day) for hour in hours_of(each)]
    periods = [p for p in dict.fromkeys(map(posting.period, hours)) if rng.random() < share]
    posts = {}
    for period in (posting.period(hours_of(day - 200 * DAY)[0]), *periods):
        value = True if source.when_absent is False else Fraction(rng.randrange(1, 5))
        posts[period] = [Post(value, "", posting.posted_at(day_of(period)))]
    return History(source, posts)


@pytest.mark.parametrize(
    "name",
    [
        *("positive", "late", "afternoon", "package", "weekly", "slow", "quarterly"),
        *("hourly", "forecast", "cut", "late_cut", "weekly_cut", "hourly_cut"),
    ],
)
def test_whatever_dated_values_give_is_allowed(name):
    forms = SINGLE if name.endswith("cut") else SINGLE + LISTS
    terms = "markets: day_ahead, rebid, real_time; priced real_time: hourly"
    policy, *reads = parsed(*(form.format(name) for form in forms), terms=terms)
    rng = random.Random(name)
    for _ in range(3):
        day = date(2027, 7, 1) + DAY * rng.randrange(14)
        moment = policy.timetable.moment(rng.choice(hours_of(day)), rng.choice(MARKETS))
        history = history_of(policy.source(name), day, rng)
        readings = {read: history.read(read, moment) for read in reads}
        claim = claims.all_of(
            *(
                Comparison(Relation.EQUAL, read, Constant(reading.value, read.type))
                if reading
                else claims.missing(read)
                for read, reading in readings.items()
            )
        )
        encoder = Encoder(Moments([moment]))
        facts = both(encoder.unknowns.facts(reads), encoder.unknowns.relations(reads))
        assert Solver(facts, encoder.claim(claim), 1).check(), (moment, history.periods)
