"""Which dated value a read takes. Prices are taken at 10:30 on Monday, 2027-01-11."""

import re
from datetime import date, time
from fractions import Fraction

import pytest

import policylint
from policylint.pricing.evaluator import Evaluator
from policylint.pricing.examples import moment_of
from policylint.pricing.history import History, Post
from policylint.pricing.stated import Standing
from policylint.quantities.clock import EASTERN, Hour, instant
from tests.pricing.support import cost_or_error
from tests.support import changed, example_run, given, priced_by, run, source, write

MISSING = 999


def x(covers="day", posted="day_before: 09:00", kind="index"):
    return source("x", kind, "number", covers, posted)


def reading(declared, expression, *lines):
    price = priced_by(f"first_available({expression}, {MISSING}) * 1 $/MMBtu")
    return declared + price + given(*lines)


def read_in(policy):
    return policy.fuels[0].methods[0].price.reads[0]


TWICE_A_DAY = x(posted="day_before: 08:00, 10:30")
READINGS = ("x 10:30: 2", "x 08:00: 1")
NOTICE = x(posted="day_after: 09:00; when_absent: 0", kind="notice")
PACKAGE = x("gas_day", "day_before: 09:00; trades_on: business_days")


@pytest.mark.parametrize(
    ("declared", "expression", "lines", "expected"),
    [
        (TWICE_A_DAY, "x", READINGS, 2),
        (TWICE_A_DAY, "latest(x)", READINGS, 2),
        (TWICE_A_DAY, "sum(last(x, 2))", READINGS, 2),
        (x("week", "same_day: 08:00, 10:00"), "x", ("x 10:00: 2", "x 08:00: 1"), 2),
        (x("week"), "x", ("x 2027-01-06: 5",), 5),
        (x(), "x", ("x 2027-01-11: 5",), MISSING),
        (x(), "latest(x, 4 days)", ("x 2027-01-08: 5",), 5),
        (x(), "latest(x, 3 days)", ("x 2027-01-08: 5",), MISSING),
        # The newest notice that is due is Sunday's.
        (NOTICE, "latest(x)", ("x 2027-01-10: 5",), 5),
        (NOTICE, "latest(x)", ("x 2027-01-09: 5",), 0),
        (NOTICE, "latest(x, 7 days)", ("x 2027-01-09: 5",), 0),
        (NOTICE, "latest(x, 1 day)", ("x 2027-01-10: 5",), 0),
        (PACKAGE, "value_for(x, 2027-01-11)", ("x 2027-01-09: 1",), 1),
        (PACKAGE, "value_for(x, 2027-01-11)", ("x 2027-01-10: 2", "x 2027-01-09: 1"), 2),
        (x() + "series s { of: x; value: x * hour }\n", "s", ("x: 2",), 48),
    ],
)
def test_a_read_takes_the_newest_value_that_counts(declared, expression, lines, expected):
    assert cost_or_error(reading(declared, expression, *lines)) == expected


@pytest.mark.parametrize(
    ("declared", "line", "dated"),
    [
        (TWICE_A_DAY, "x: 1", ["01-12, known 01-11 10:30"]),
        (TWICE_A_DAY, "x 2027-01-12: 1", ["01-12, known 01-11 08:00"]),
        (TWICE_A_DAY, "latest x: 1", ["01-11, known 01-10 08:00"]),
        (x("month"), "x: 1", ["01-01, known 12-31 09:00"]),
        (x("week", "same_day: 12:00"), "x: 1", ["01-10, known 01-10 12:00"]),
        (x("week", "same_day: 12:00; delay: 9 days"), "x: 1", ["01-12, known 01-21 12:00"]),
        (
            x("hour"),
            "latest x: 1, 2",
            ["01-12 hour 10, known 01-11 09:00", "01-12 hour 11, known 01-11 09:00"],
        ),
        (x("hour", "day_after: 09:00"), "latest x: 1", ["01-10 hour 24, known 01-11 09:00"]),
    ],
)
def test_a_given_value_has_a_period_and_a_time_of_posting(declared, line, dated):
    def said(period, post):
        hour = Hour.starting(period) if hasattr(period, "hour") else None
        name = f"{hour.day:%m-%d} hour {hour.ending}" if hour else f"{period:%m-%d}"
        return f"{name}, known {post.known_at.astimezone(EASTERN):%m-%d %H:%M}"

    outcome = example_run(declared + given(line))
    assert [said(*each) for each in outcome.known.dated(outcome.example.values[0])] == dated


def test_more_yearly_values_than_there_have_been_years_all_have_a_period():
    line = "latest x: " + ", ".join(["1"] * 1_999 + ["7"])
    assert cost_or_error(reading(x("year"), "latest(x)", line) + "example { day: 2000-01-12 }") == 7


TRADES = source("t", "trades", "$/MMBtu", "day", "day_before: 10:30; counts_for: 60 minutes")


def trades(*clocks):
    lines = (f"trade {clock}: 1 MMBtu, {n} $/MMBtu" for n, clock in enumerate(clocks, 1))
    return TRADES + priced_by("weighted_average(t)") + given("t {", *lines, "}")


@pytest.mark.parametrize(
    ("clocks", "price", "is_premature"),
    [(("09:29", "09:30", "10:30"), 2.5, False), (("10:00", "10:31"), 1, True)],
)
def test_a_trade_counts_from_its_minute_until_it_lapses(clocks, price, is_premature):
    outcome = example_run(trades(*clocks))
    assert (outcome.choice.offer.fuel_cost, bool(outcome.premature)) == (price, is_premature)


@pytest.mark.parametrize(
    ("expression", "lines", "origin"),
    [
        (
            "mean(last(x, 2))",
            ("x 2026-11-01: 1", "x 2026-12-01: 2"),
            "1 for 2026-11, given; 2 for 2026-12, given",
        ),
        ("mean(last(x, 12))", ("latest x: " + "1, " * 12 + "1",), "given"),
        (
            "mean(last(x, 13))",
            ("latest x: " + "1, " * 12 + "1",),
            "13 values; the newest is given",
        ),
        ("mean(q)", ("q: " + "1, " * 12 + "1",), "given"),
        ("count(q)", (), "none known"),
    ],
    ids=range(5),
)
def test_a_list_says_where_its_values_came_from(expression, lines, origin):
    declared = x("month") + source("q", "quotes", "number")
    (found,) = example_run(reading(declared, expression, *lines)).steps[0].inputs
    assert re.sub(r" on line \d+", "", found.origin) == origin


def test_an_hours_quotes_do_not_serve_the_next_hour():
    outcome = example_run(reading(x("hour", kind="quotes"), "count(x)", "x: 1, 2"))
    price, moment = outcome.example.unit.fuels[0].methods[0].price, outcome.moment
    later = moment._replace(hour=Hour.numbered(moment.hour.number + 1))
    assert [Evaluator(outcome.known, at).of(price) for at in (moment, later)] == [2, 0]


def test_days_with_one_issue_are_one_member_with_its_readings_newest_first():
    policy = policylint.loads(changed(reading(x(), "sum(last(x, 9))")))
    read, friday = read_in(policy), date(2027, 1, 8)
    posts = [Post(Fraction(n), "", instant(friday, time(n)), friday) for n in (1, 2, 3)]
    history = History(read.source, {date(2027, 1, day): posts for day in (9, 10)})
    members = history.members(read, moment_of(policy, policy.examples[0]))
    assert [[post.value for post in member] for member in members] == [[3, 2, 1]]


UPDATED = (
    "policy { markets: day_ahead, real_time }\nexample { market: real_time }\n"
    "fuel gas { update up { at: 08:00, 09:00; price: previous + 1 $/MMBtu } }\n"
)


@pytest.mark.parametrize(
    ("lines", "price"),
    [
        (("previous 09:00: 4 $/MMBtu",), 5),
        (("previous: 4 $/MMBtu", "previous gas: 10 $/MMBtu"), 12),
        (("previous gas: 10 $/MMBtu", "previous: 4 $/MMBtu"), 12),
    ],
)
def test_a_given_price_in_force_meets_the_updates_still_to_come(lines, price):
    assert cost_or_error(UPDATED + given(*lines)) == price


STANDING = x() + source("q", "quotes", "number") + source("h", "index", "number", "hour")
STANDING += source("w", "index", "MWh", "hour") + "series s { of: x; value: x + 1 }\n"


@pytest.mark.parametrize(
    ("expression", "lines", "expected"),
    [
        ("x", ("x: 5",), 5),
        ("x", ("latest x: 5",), None),
        ("latest(x)", ("latest x: 1, 2, 3", "x: 5", "h: 9"), 5),
        ("latest(x)", ("latest x: 1, 2, 3",), 3),
        ("earlier(x, 30 days)", ("x: 5",), 5),
        ("earlier(x, 30 days)", ("x 2027-01-01: 5",), None),
        ("mean(prior_month(x))", ("x: 5",), 5),
        ("count(prior_month(x))", ("x: 5",), 0),
        ("mean(q)", ("q: 1, 3",), 2),
        ("weighted_average(h, w, 24 hours)", ("h: 7", "w: 2 MWh"), 7),
    ],
)
def test_a_studys_values_stand_for_every_period(expression, lines, expected):
    policy = policylint.loads(changed(reading(STANDING, expression, *lines)))
    example = policy.examples[0]
    found = Standing(example.lines, policy.timetable).read(
        read_in(policy), moment_of(policy, example)
    )
    assert (found and found.value) == expected


def test_a_study_has_the_sources_that_it_gives_and_every_series():
    policy = policylint.loads(changed(reading(STANDING, "s", "x: 5", "h: 1")))
    standing = Standing(policy.examples[0].lines, policy.timetable)
    assert [each.name for each in policy.sources if standing.has(each)] == ["x", "h"]
    assert standing.has(read_in(policy).source)


STOCK = 'source stock { kind: inventory; measured_in: %s; record: "R" }\n'
LOTS = ("delivery 2027-01-02: 2 MMBtu, 3 $/MMBtu", "delivery 2027-01-03: 2 MMBtu, 5 $/MMBtu")
NO_STOCK = "stock has no stock before 2027-01-11, so %s(stock) has no price."


@pytest.mark.parametrize(
    ("valuation", "burns", "expected"),
    [
        ("fifo", (1.5,), 3),
        ("fifo", (2,), 5),
        ("fifo", (1.5, 0.5), 5),
        ("lifo", (2,), 3),
        ("fifo", (4,), NO_STOCK % "fifo"),
        ("weighted_average", (4,), NO_STOCK % "weighted_average"),
    ],
)
def test_a_lot_prices_the_stock_until_the_last_of_it_is_burned(valuation, burns, expected):
    burned = (f"burn 2027-01-0{day}: {heat} MMBtu" for day, heat in enumerate(burns, 4))
    ledger = given("stock {", *LOTS, *burned, "}")
    assert cost_or_error(STOCK % "$/MMBtu" + priced_by(f"{valuation}(stock)") + ledger) == expected


@pytest.mark.parametrize(
    ("measure", "price"), [("$/ton", "fifo(stock) / (1 MMBtu/ton)"), ("$/MMBtu", "fifo(stock)")]
)
def test_a_lot_is_not_restated_without_a_heat_content_of_the_fuels(measure, price):
    ledger = given(f"stock {{ delivery 2027-01-02: 2 ton, 60 {measure}, 20 MMBtu/ton }}")
    step = example_run(STOCK % measure + priced_by(price) + ledger).steps[0]
    assert step.value == 60
    assert re.fullmatch(r"the lot of 2027-01-02, line \d+", step.inputs[0].origin)


def test_an_inventory_with_no_ledger_has_no_price():
    path = write("p.fcp", changed(STOCK % "$/MMBtu" + priced_by("fifo(stock)")))
    said = run("replay", path, "--from", "2027-01-12", "--to", "2027-01-12", status=1)
    assert "no stock is known yet" in said.output
