"""What the prover knows of a series' range, of a list's newest value, and of gas months."""

import pytest

import policylint
from policylint.proof.prover import Prover
from tests.support import changed, source

METERS = source("wet", "measurement", "%", "day", "day_after: 08:00; valid: 25%, 60%")
METERS += source("free", "measurement", "%", "day", "day_after: 08:00")
METERS += source("desk", "quotes", "$/MMBtu")
METERS += source("index", "index", "$/MMBtu", "month", "day_after: 00:30; by_gas_day: yes")


def is_possible(condition, more=""):
    policy = policylint.loads(changed(f"{METERS}{more}\ndefine claim: {condition}"))
    return Prover(policy).find(policy.definitions[0].expression).possible


@pytest.mark.parametrize(
    ("value", "low", "high"),
    [
        ("wet", "25%", "60%"),
        ("1 - wet", "40%", "75%"),
        ("-wet * 2", "-120%", "-50%"),
        ("30% / wet", "50%", "120%"),
        ("if(business_day, wet, 90%)", "25%", "90%"),
        ("mean(last(wet, 3))", "25%", "60%"),
    ],
)
def test_a_series_lies_within_what_its_sources_allow(value, low, high):
    series = f"series own {{ of: wet; value: {value} }}"
    assert is_possible(f"latest(own) < {low} or latest(own) > {high}", series) is False
    assert is_possible(f"latest(own) == {low}", series)
    assert is_possible(f"latest(own) == {high}", series)


@pytest.mark.parametrize("value", ["wet + free", "1 / (wet - 30%)", "sum(last(wet, 900))"])
def test_a_series_with_no_known_range_may_be_any_number(value):
    assert is_possible("latest(own) > 100", f"series own {{ of: wet; value: {value} }}")


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("newest(desk) > 9 $/MMBtu and count(desk) == 3", True),
        ("newest(desk) == 5 $/MMBtu and mean(desk) == 4 $/MMBtu", True),
        ("newest(last(hub, 4 days)) > 9 $/MMBtu", True),
        ("available(newest(desk)) and count(desk) == 0", False),
        ("newest(prior_month(wet)) > 60%", False),
        ("day_of_month == 31 and month == 4", False),
        ("day_of_month == 31 and month == 5", True),
    ],
)
def test_newest_values_and_days_of_the_month(condition, expected):
    assert is_possible(condition) is expected


def test_a_gas_month_can_be_posted_before_its_last_hours():
    hourly = "policy { markets: day_ahead, real_time; priced real_time: hourly }"
    assert is_possible("available(index) and day_of_month == 1", hourly)
    assert is_possible("available(index) and (day_of_month > 1 or gas_day == 2)", hourly) is False
