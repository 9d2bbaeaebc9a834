"""The few days that a proof searches show all that every day of the policy's life would."""

from collections import Counter
from datetime import date, time

import pytest

from policylint.model.expressions import Calendar, reads_of, walk
from policylint.model.reads import Earlier
from policylint.proof.days import Needs, chosen_days, moments_on, needs_of
from policylint.proof.prover import Prover
from policylint.proof.timing import age_of, is_due, window_of
from policylint.quantities.clock import Timetable, days, hours_of
from tests.proof.support import parsed

DAY_AHEAD = Timetable(time(10, 30), None, (), False)
REAL_TIME = Timetable(time(10, 30), time(14, 15), (time(13),), False)


def timing(read, moment):
    if isinstance(read, Earlier):
        return read.is_posted(moment)
    posting, window = read.source.timing, window_of(read)
    age = window and age_of(posting, window, moment)
    return is_due(posting, moment), read.is_too_early(moment), age


def kinds(timetable, chosen, claim, endings):
    """All that the claim can learn from the clock on these days."""
    words = [node for node in walk(claim) if isinstance(node, Calendar)]
    reads, found = reads_of(claim), set()
    for hour in (hour for day in chosen for hour in hours_of(day) if hour.ending in endings):
        for market in timetable.markets:
            moment = timetable.moment(hour, market)
            timings = (timing(read, moment) for read in reads)
            found.add((moment.market, hour.ending, *(w.at(moment) for w in words), *timings))
    return found


def shows_all(text, timetable, first, last, endings=(1, 24)):
    _, claim = parsed(text)
    chosen = chosen_days(timetable, first, last, needs_of(claim))
    assert first <= min(chosen) <= max(chosen) <= last
    every = kinds(timetable, days(first, last), claim, endings)
    assert kinds(timetable, chosen, claim, endings) == every
    return True


@pytest.mark.parametrize("timetable", [DAY_AHEAD, REAL_TIME], ids=["day_ahead", "real_time"])
@pytest.mark.parametrize(
    "read",
    [
        "package",
        "latest(gas_package, 3 days)",
        "latest(afternoon, 1 months)",
        "earlier(gas_lab, 1 months)",
        "bidweek",
        "slow",
        "slow_ahead + slow",
        "slowest",
        "quarterly",
        "latest(monthly, 80 days)",
        "latest(quarterly, 3 months)",
        "earlier(closing, 1 months) + earlier(early_closing, 1 months)",
        "earlier(monthly, 1 months)",
        "earlier(quarterly, 1 months)",
        "earlier(monthly, 20 days)",
        "value_for(late, 2028-02-10)",
        "value_for(weekly, 2028-02-10)",
        "value_for(closing, 2028-01-20)",
    ],
)
def test_every_way_in_which_a_read_can_be_timed(read, timetable):
    assert shows_all(f"{read} > month", timetable, date(2028, 1, 20), date(2028, 5, 6))


@pytest.mark.parametrize("first", [date(2027, 3, 1), date(2027, 3, 14), date(2027, 3, 15)])
@pytest.mark.parametrize("read", ["x", "earlier(forecast, 1 days)"])
def test_a_clock_change_hides_no_hour(read, first):
    policy, claim = parsed(f"hour == 3 and available({read})", terms=f"effective: {first}")
    assert Prover(policy).find(claim).witness


def test_the_end_of_february_is_tried_in_a_leap_year_and_in_others():
    first, last = date(2028, 1, 1), date(2029, 3, 31)
    assert shows_all("latest(x, 1 months) > 0 and month > 0", DAY_AHEAD, first, last, [1])
    assert shows_all("slowest > 0 and month > 0", DAY_AHEAD, first, last, [1])


def test_a_weekday_is_tried_on_each_day_of_the_month_that_matters():
    first, last = date(2027, 1, 1), date(2030, 12, 31)
    assert shows_all("weekday == monday and quarterly > month", DAY_AHEAD, first, last, [1])


def test_real_time_is_tried_on_both_clock_changes():
    chosen = chosen_days(REAL_TIME, date(2027, 1, 1), date(2027, 12, 31), Needs())
    assert chosen == [date(2027, 1, 1), date(2027, 3, 14), date(2027, 11, 7)]


ALWAYS = "effective: 2027-07-01"
FEDERAL = f"{ALWAYS}; holidays: federal"


@pytest.mark.parametrize(
    ("terms", "text", "first"),
    [
        (ALWAYS, "day < 2027-07-01", None),
        (ALWAYS, "day == 2031-05-06", date(2031, 5, 6)),
        (ALWAYS, "day > 2031-05-06", date(2031, 5, 7)),
        (ALWAYS, "day > 2199-12-30", date(2199, 12, 31)),
        (ALWAYS, "not hour > 0", None),
        (ALWAYS, "month == 6", date(2028, 6, 1)),
        (ALWAYS, "quarter == 2", date(2028, 4, 1)),
        (ALWAYS, "year < 2027", None),
        (ALWAYS, "year == 2040", date(2040, 1, 1)),
        (ALWAYS, "year > 2040", date(2041, 1, 1)),
        (ALWAYS, "year > 2040.5", date(2041, 1, 1)),
        (ALWAYS, "year == 2199", date(2199, 1, 1)),
        (ALWAYS, "year > 9999", None),
        (ALWAYS, "year > 0", date(2027, 7, 1)),
        (f"{ALWAYS}; expires: 2033-01-01", "year - 2000 == 33", date(2033, 1, 1)),
        (ALWAYS, "rate == 4", date(2027, 7, 3)),
        (ALWAYS, "rate == 2 and day > 2027-07-02", date(2027, 9, 1)),
        (ALWAYS, "weekday == wednesday", date(2027, 7, 7)),
        # Christmas is first on a Tuesday in 2029, and New Year's Day on a Wednesday in 2031.
        (ALWAYS, "holiday and month == 12 and weekday == tuesday", date(2029, 12, 25)),
        (ALWAYS, "holiday and month == 1 and weekday == wednesday", date(2031, 1, 1)),
        # Only a February 29 can be its 21st business day.
        (ALWAYS, "month == 2 and business_day_of_month == 21", date(2028, 2, 29)),
        (ALWAYS, "holiday and month == 10", None),
        (FEDERAL, "holiday and month == 10", date(2027, 10, 11)),
        (f"{FEDERAL}, 2040-05-02, 2060-08-03", "holiday and month == 8", date(2060, 8, 3)),
        ("effective: 1990-01-01; holidays: federal", "holiday and month == 6", date(2021, 6, 18)),
        (f"{ALWAYS}; expires: 2027-07-31", "day == 2027-07-31", date(2027, 7, 31)),
        (f"{ALWAYS}; expires: 2027-07-31", "day > 2027-07-31", None),
        (f"{ALWAYS}; expires: 2027-07-31", "month == 8", None),
        (f"{ALWAYS}; expires: 2027-12-30", "month == 1", None),
        (f"{ALWAYS}; expires: 2027-07-01", "day > 2027-07-01", None),
        (f"{ALWAYS}; expires: 2028-01-01", "month == 1", date(2028, 1, 1)),
        (f"{ALWAYS}; expires: 2027-06-01", "month == 8", date(2027, 8, 1)),
        ("effective: 2027-03-14; expires: 2027-03-14", "hour == 3", None),
        ("effective: 2027-03-14", "hour == 3", date(2027, 3, 15)),
    ],
)
def test_the_first_day_on_which_a_claim_holds(terms, text, first):
    policy, claim = parsed(text, terms=terms)
    possible, witness = Prover(policy).find(claim)
    assert possible is (first is not None)
    assert (witness and witness.moment.hour.day) == first


def test_the_moments_of_a_day():
    def counted(timetable, updates):
        found = moments_on(timetable, [date(2027, 7, 1)], updates)
        return Counter((moment.market, moment.phase) for moment in found)

    # Prices taken at 13:00 reach the hours from 15:00 on, and those at 20:00 from 22:00 on.
    ahead = {("day_ahead", ""): 24, ("rebid", ""): 24}
    assert counted(REAL_TIME, True) == ahead | {("real_time", ""): 9}
    updated = REAL_TIME._replace(real_time=(time(13), time(20)), has_updates=True)
    standing = ahead | {("real_time", "standing"): 9}
    assert counted(updated, False) == standing
    assert counted(updated, True) == standing | {("real_time", "updating"): 9 + 2}
    hourly = updated._replace(real_time=(), hourly=True)
    assert counted(hourly, True)["real_time", "updating"] == sum(range(1, 25))
