"""Clauses that filed policies often have. Heat input is 10 MMBtu/MWh, so sums are easy."""

from datetime import date
from decimal import Decimal

import pytest

import policylint
from policylint.pricing.submitted import rounded_offer
from tests.output.workbooks import calculated, exported, recalculated, shown
from tests.support import (
    changed,
    example_run,
    given,
    heat,
    offer,
    offer_of,
    priced_by,
    rows_of,
    run,
    source,
    unit,
    write,
)

FLAT = heat(0, 10, 100)
PILOT = (
    source("cut", "notice", "yes_no")
    + "fuel oil { type: oil; basis: replacement; unavailable_when: cut\n"
    + "method rack { price: supply * 3 } }\n"
    + unit(
        "fuels: gas, oil",
        FLAT,
        "schedule gas { co_firing { share gas: 99%; share oil: 1% } }",
        f"schedule oil {{ {heat(0, 11, 100)} }}",
    )
)
AN_HOUR = "counts_for: 60 minutes"
TOPPED = PILOT.replace(
    "co_firing { share gas: 99%; share oil: 1% }",
    "performance_factor: 1.25; topping oil { above: 75 MW; performance_factor: 1.5 }",
)
NESTED = (
    "series inner { of: hub; value: hub * 2 }\n"
    "series outer { of: hub; value: sum(last(inner, 2)) }\n"
    + priced_by("mean(last(outer, 2))")
    + given("hub: 4 $/MMBtu", "latest hub: 1 $/MMBtu, 2 $/MMBtu")
)
LAST_HOUR = (
    "policy { markets: day_ahead, real_time; priced real_time: 09:00, 13:00 }\n"
    + source("ice", "trades", "$/MMBtu", "day", f"same_day: 09:00; {AN_HOUR}")
    + priced_by("first_available(weighted_average(ice), supply)")
    + "example { market: real_time }\n"
)
TRADES = given(
    "ice { trade 07:59: 1000 MMBtu, 9 $/MMBtu; trade 08:00: 1000 MMBtu, 4 $/MMBtu",
    "trade 08:45: 3000 MMBtu, 5 $/MMBtu }",
)
ALERT = (
    "policy { markets: day_ahead, real_time }\n"
    + source("alert", "notice", "yes_no", "day", f"same_day: 00:00; {AN_HOUR}; when_absent: no")
    + source("spot", "index", "$/MMBtu", "day", "same_day: 10:00, 11:00, 12:00")
    + "fuel gas { update on_alert { at: hourly; price: spot; when: alert } }\n"
)
BOOKS = 'source pile { kind: inventory; measured_in: $/MMBtu; record: "R" }\n'
LEDGER = given(
    "pile { delivery 2026-10-31: 100 MMBtu, 2 $/MMBtu",
    "burn 2026-11-05: 50 MMBtu; delivery 2026-11-20: 100 MMBtu, 4 $/MMBtu",
    "burn 2026-12-02: 100 MMBtu; delivery 2026-12-20: 150 MMBtu, 7 $/MMBtu",
    "delivery 2027-01-05: 500 MMBtu, 9 $/MMBtu }",
)
LINES = (
    'heat_input { fit: straight_lines; evidence: "Test"\n'
    "at 20 MW: 300 MMBtu/h; at 50 MW: 540 MMBtu/h; at 100 MW: 1040 MMBtu/h }"
)
LIMITED = "opportunity_cost { amount: 20 $/MWh; limit: environmental; ten_percent_adder: %s }"
EXEMPT = "policy { ten_percent_adder: yes }\n" + unit(FLAT, LIMITED % "no")
NOT_EXEMPT = EXEMPT.replace("adder: no", "adder: yes")


def fault(changes):
    with pytest.raises(policylint.LanguageError) as caught:
        policylint.loads(changed(changes))
    return str(caught.value)


def test_a_schedule_burns_pilot_oil_and_goes_by_its_own_fuel():
    gas, oil = example_run(PILOT).choice.schedules
    assert (gas.fuel, gas.method, float(gas.fuel_cost)) == ("gas", "spot+rack", 3.15)
    assert rounded_offer(oil)[:4] == ("oil", "rack", "18.0000", "1800.00")
    assert offer_of(PILOT).curve == [("50", "31.50"), ("100", "31.50")]


def test_a_schedule_needs_its_pilot_fuel():
    outcome = example_run(PILOT + given("hub: 3 $/MMBtu", "cut: yes"))
    assert "No fuel is available" in str(outcome.error)


def test_a_pilot_fuel_needs_no_schedule_and_shares_no_curve():
    only_pilot = PILOT.replace("fuels: gas, oil", "fuels: gas").partition("schedule oil")[0] + "}"
    assert [each.fuel for each in example_run(only_pilot).choice.schedules] == ["gas"]
    review = policylint.check(policylint.loads(changed(PILOT)), select=["shared-heat-curve"])
    assert not review.findings


def test_audit_knows_a_schedule_with_pilot_oil_by_its_fuel():
    policy, data = write("p.fcp", changed(PILOT)), write("hub.csv", "day,price\n2027-01-11,3\n")
    period = ("--data", f"hub={data}", "--from", "2027-01-12", "--to", "2027-01-12")
    table = run("replay", policy, *period, "--all-schedules").stdout
    assert [(r["fuel"], r["price1"]) for r in rows_of(table)[:2]] == [
        ("gas", "31.50"),
        ("oil", "198.00"),
    ]
    run("audit", policy, write("o.csv", table), *period)
    run("audit", policy, write("o.csv", table.replace("31.50", "31.51", 1)), *period, status=1)


def test_a_topping_fuel_supplies_the_heat_beyond_its_output():
    # 1.25 × 10 × $3 below. The second step is half that, and half 1.5 × 10 × $18.
    made = offer_of(TOPPED)
    assert (made.fuel, made.no_load) == ("gas", "375.00")
    assert made.curve == [("50", "37.50"), ("100", "153.75")]
    assert "No fuel" in str(example_run(TOPPED + given("hub: 3 $/MMBtu", "cut: yes")).error)


def test_a_series_reads_another():
    assert offer_of(NESTED).fuel_cost == "9.0000"  # the mean of 2 + 4 and 4 + 8


def test_a_markup_cannot_hide_in_a_series_behind_another():
    hidden = policylint.loads(changed(NESTED.replace("hub * 2", "hub + 2 $/MMBtu")))
    findings = policylint.check(hidden, select=["unsourced-price"]).findings
    assert [finding.message for finding in findings] == [
        "The value of series inner has a number that no source supports."
    ]


def test_timed_quotes_serve_the_market_that_is_priced():
    posted = "day_before: 10:30; posted same_day: 09:00; counts_for: 60 minutes"
    desk = source("desk", "quotes", "$/MMBtu", "day", posted) + priced_by("min(desk)")
    markets = "policy { markets: day_ahead, real_time; priced real_time: 09:00 }\n"
    quotes = given("desk 08:10: 5 $/MMBtu", "desk 07:50: 4 $/MMBtu")
    ahead = given("desk 10:05: 7 $/MMBtu", "desk 09:15: 6 $/MMBtu")
    assert offer_of(markets + desk + ahead).fuel_cost == "7.0000"
    assert offer_of(markets + desk + quotes + "example { market: real_time }").fuel_cost == "5.0000"


def test_the_newest_quote_goes_by_its_time_and_not_its_line():
    desk = source("desk", "quotes", "$/MMBtu", "day", f"day_before: 10:30; {AN_HOUR}")
    quotes = given("desk 10:05: 7 $/MMBtu", "desk 09:45: 9 $/MMBtu")
    assert offer_of(desk + priced_by("newest(desk)") + quotes).fuel_cost == "7.0000"


def test_the_newest_value_of_a_month():
    days = given(*(f"hub 2026-12-{day}: {day} $/MMBtu" for day in (28, 30, 11)), "hub: 3 $/MMBtu")
    assert offer_of(priced_by("newest(prior_month(hub))") + days).fuel_cost == "30.0000"


@pytest.mark.parametrize(("hour", "cost"), [(10, 4), (11, 2)])
def test_a_month_of_gas_days_begins_with_hour_11(hour, cost):
    index = source("index", "index", "$/MMBtu", "month", "day_before: 09:00; by_gas_day: yes")
    policy = policylint.loads(changed(index + priced_by("latest(index)")))
    values = {"index 2027-02-01": "4 $/MMBtu", "index 2027-03-01": "2 $/MMBtu"}
    assert policylint.price(policy, "CT1", date(2027, 3, 1), hour, values).fuel_cost == cost


def test_a_start_that_the_unit_lacks_costs_nothing():
    assert example_run("example { expect { start hot: 0 $/start } }").matches
    assert not example_run("example { expect { start hot: 1 $/start } }").matches


def test_only_the_last_hours_trades_count():
    assert offer_of(LAST_HOUR + TRADES).fuel_cost == "4.7500"
    assert offer_of(LAST_HOUR + TRADES + "example { hour: 16 }").fuel_cost == "6.0000"


def test_a_trade_with_no_time_always_counts():
    untimed = given("ice { trade: 1000 MMBtu, 4 $/MMBtu }") + "example { hour: 16 }"
    assert offer_of(LAST_HOUR + untimed).fuel_cost == "4.0000"


def test_a_trade_made_after_prices_are_taken_is_hindsight():
    late = changed(LAST_HOUR + given("ice { trade 09:01: 1000 MMBtu, 4 $/MMBtu }"))
    assert policylint.check(policylint.loads(late), select=["hindsight"]).findings


def test_a_new_notice_sets_off_one_update():
    spots = {f"spot {hour}:00": f"{hour - 6} $/MMBtu" for hour in (10, 11, 12)}
    values = {"hub": "3 $/MMBtu", "alert 11:20": "yes", **spots}
    policy, day = policylint.loads(changed(ALERT)), date(2027, 1, 12)
    offers = (
        policylint.price(policy, "CT1", day, h, values, market="real_time") for h in (13, 14, 20)
    )
    assert [each.fuel_cost for each in offers] == [3, 5, 5]


@pytest.mark.parametrize(
    ("price", "cost"),
    [
        ("month_end(pile, 3)", "2.0000"),
        ("month_end(pile, 2)", "3.0000"),  # (200 + 400) / 200, although 50 were burned between
        ("month_end(pile)", "5.0000"),  # (150 × 3 + 150 × 7) / 300
    ],
)
def test_monthly_books_pool_a_months_deliveries(price, cost):
    assert offer_of(BOOKS + priced_by(price) + LEDGER).fuel_cost == cost


def test_monthly_books_know_nothing_after_prices_are_taken():
    late = LEDGER.replace("2027-01-05", "2026-12-31") + "example { day: 2027-01-01 }"
    assert offer_of(BOOKS + priced_by("month_end(pile)") + late).fuel_cost == "5.0000"


def test_straight_lines_pass_through_each_point():
    made = offer_of(unit(LINES, offer("stepped", 20, 50, 100)))
    assert made.no_load == "420.00"  # 300 - 20 × 8, at $3
    assert made.curve == [("20", "24.00"), ("50", "24.00"), ("100", "30.00")]


def test_an_opportunity_cost_can_stay_out_of_the_ten_percent_adder():
    assert offer_of(EXEMPT).curve[0] == ("50", "53.00")
    assert offer_of(NOT_EXEMPT).curve[0] == ("50", "55.00")


def test_an_example_may_expect_a_definition_that_the_offer_did_not_need():
    spare = "define twice: hub * 2\nexample { expect { value twice: %s $/MMBtu } }"
    assert example_run(spare % "6.00").matches
    assert not example_run(spare % "6.01").matches


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        (PILOT.replace("share gas: 99%; share oil: 1%", "share oil: 100%"), "own fuel, gas"),
        (unit("topping gas { above: 75 MW }"), "must follow another fuel"),
        (TOPPED.replace("75 MW", "100 MW"), "not below `eco_max` (100 MW on gas)"),
        (NESTED + "series third { of: hub; value: outer }", "beyond the limit"),
        (NESTED + "series third { of: inner; value: hub }", "follows a source"),
        (ALERT + priced_by("if(latest(alert), hub, supply)"), "so it has no past"),
        (ALERT + "series s { of: spot; when: alert; value: spot }", "no past to read"),
        ("source hub { counts_for: 72 hours }", "up to 48 hours"),
        ("source hub { covers: month; counts_for: 1 hour }", "covers a day"),
        (unit(heat(0, 10, 100, "fit: straight_lines")), "two or more measured points"),
        (unit(LIMITED % "no; above: 60 MW"), "`above` does not belong"),
    ],
)
def test_a_wrong_use_is_refused(changes, says):
    assert says in fault(changes)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (PILOT, PILOT.replace("99%", "98%").replace(" 1%", " 2%")),
        (LAST_HOUR, LAST_HOUR.replace("60 minutes", "30 minutes")),
        (BOOKS + priced_by("month_end(pile)"), BOOKS + priced_by("month_end(pile, 2)")),
        (unit(LINES), unit(LINES.replace("straight_lines", "least_squares"))),
        (EXEMPT, NOT_EXEMPT),
        (TOPPED, TOPPED.replace("75 MW", "80 MW")),
        (NESTED, NESTED.replace("hub * 2", "hub * 3")),
    ],
)
def test_diff_sees_each_clause_change(before, after):
    old, new = write("old.fcp", changed(before)), write("new.fcp", changed(after))
    assert "The meaning is the same" not in run("diff", old, new, status=1).stdout


def test_the_workbook_recalculates_each_clause():
    cases = [PILOT, LAST_HOUR + TRADES, BOOKS + priced_by("month_end(pile)") + LEDGER]
    texts = [changed(each) for each in (*cases, unit(LINES), EXEMPT, TOPPED, NESTED)]
    books = recalculated(*map(exported, texts))
    found = [shown(book.worksheets[0]) for book in books]
    assert found == [calculated(text, 0) for text in texts]
    assert [each["Fuel cost"] for each in found[:3]] == [Decimal("3.15"), Decimal("4.75"), 5]
