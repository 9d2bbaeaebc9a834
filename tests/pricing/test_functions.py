"""Functions, calendar words and dated sources, against values worked out on paper."""

from datetime import date

import pytest

import policylint
from policylint.quantities.holidays import Holidays, observed
from tests.support import changed, source

SOURCES = (
    source("x", "index", "number", "day", "same_day: 18:00")
    + source("weekly", "index", "number", "week", "same_day: 12:00")
    + source("auction", "index", "number", "quarter", "day_after: 08:00")
    + source("yearly", "index", "number", "year")
    + source("late", "index", "number", "month", "day_after: 08:00").replace(
        "record", "delay: 11 days; record"
    )
    + source("package", "index", "number").replace("record", "trades_on: business_days; record")
)


def value(expression, given=(), day=date(2027, 3, 10), hour=12):
    price = (
        "fuel gas "
        f"{{ method m {{ price: first_available(({expression}) * 1 $/MMBtu, 999 $/MMBtu) }} }}"
    )
    offer = policylint.price(
        policylint.loads(changed(SOURCES + price)), "CT1", day, hour, dict(given)
    )
    return None if offer.fuel_cost == 999 else float(offer.fuel_cost)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("round(2.345, 0.01)", 2.35),
        ("round(-2.345, 0.01)", -2.35),
        ("round(2.37, 0.25)", 2.25),
        ("round_up(-2.345, 0.01)", -2.34),
        ("round_up(2.34, 0.01)", 2.34),
        ("round_down(-2.341, 0.01)", -2.35),
        ("abs(2 - 5)", 3),
        ("interpolate(25, 20, 100, 40, 80, 50, 90)", 95),
        ("interpolate(45, 20, 100, 40, 80, 50, 90)", 85),
        ("interpolate(5, 20, 100, 40, 80)", 100),
        ("interpolate(95, 20, 100, 40, 80)", 80),
        ("if(month == 3, 1, 1 / 0)", 1),
        ("if(x > 1, 1, month == 3, 2, 3)", 2),
        ("first_available(x, 4, 1 / 0)", 4),
        ("mean_available(x, 4, 5)", 4.5),
        ("mean_available(x, x)", None),
        ("100 * quarter + year - 2027", 100),
        ("if(weekday == wednesday and business_day, business_day_of_month, 0)", 8),
    ],
)
def test_calculations(expression, expected):
    assert value(expression) == expected


DAILY = {
    "x 2027-01-29": "1",
    "x 2027-02-01": "2",
    "x 2027-02-26": "4",
    "x 2027-03-03": "8",
    "x 2027-03-08": "16",
    "x 2027-03-09": "32",
}
PACKAGES = {
    "package 2027-02-26": "1",
    "package 2027-02-27": "2",
    "package 2027-03-01": "2",
    "package 2027-03-02": "4",
    "package 2027-03-06": "8",
}


@pytest.mark.parametrize(
    ("expression", "given", "expected"),
    [
        # Prices are taken on the morning of March 9, so that evening's 32 is not known.
        ("sum(last(x, 2))", DAILY, 24),
        ("sum(last(x, 9))", DAILY, 31),
        ("sum(last(x, 7 days))", DAILY, 24),
        ("sum(last(x, 6 days))", DAILY, 16),
        ("mean(last(x, 1 days))", DAILY, None),
        ("sum(prior_month(x))", DAILY, 6),
        ("sum(prior_month(x, 2))", DAILY, 1),
        ("earlier(x, 1 week)", DAILY, 8),
        ("earlier(x, 1 day)", DAILY, None),
        ("value_for(x, 2027-02-01)", DAILY, 2),
        ("median(last(x, 2))", {"latest x": "1, 5, 9"}, 7),
        ("weekly", {"weekly 2027-03-04": "7"}, 7),
        ("weekly", {"weekly 2027-03-03": "7"}, None),
        ("earlier(weekly, 1 week)", {"weekly 2027-02-25": "6", "weekly 2027-03-04": "7"}, 6),
        ("earlier(auction, 3 months)", {"auction 2026-12-04": "5"}, 5),
        ("auction", {"auction": "5"}, None),
        ("yearly", {"yearly 2027-01-01": "5"}, 5),
        ("latest(late)", {"late 2027-01-01": "1", "late 2027-02-01": "2"}, 1),
        # Friday, February 26, prices the gas days of February 27 to March 1.
        ("sum(last(package, 3))", PACKAGES, 14),
        ("sum(prior_month(package))", PACKAGES, 3),
        ("earlier(package, 2 days)", PACKAGES, 8),
    ],
)
def test_dated_values(expression, given, expected):
    assert value(expression, given) == expected


def test_a_latest_value_is_held_to_its_age_limit():
    assert value("latest(late, 20 days)", {"latest late": "2"}) is None


def test_holidays_on_a_weekend_move():
    kept = [
        day
        for year in (2027, 2028)
        for day in sorted(observed("federal", year))
        if day.year == 2027
    ]
    assert (
        " ".join(f"{day:%m-%d}" for day in kept)
        == "01-01 01-18 02-15 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24 12-31"
    )
    assert Holidays("federal").has(date(2027, 12, 31))
    assert Holidays("nerc").is_business_day(date(2027, 12, 24))
    assert not Holidays("nerc").is_business_day(date(2027, 7, 5))
