"""`inspect`, and the same account in the reports."""

import tomllib
from pathlib import Path

import pytest

from policylint.data.inspection import inspect
from tests.data.support import lines, refusal, workbook
from tests.support import DUAL_FUEL, EXAMPLES, HENRY_HUB, run, run_json, shared, write

HUBS = (
    "Daily indices\n\nHub,Date,High,Wtd avg $/MMBtu,Deals\n"
    "North,2027-01-04,3.3,3.1,7\nSouth,2027-01-04,9,8,2\nNorth,2027-01-05,,,0\n"
    "North,2027-01-06,3.6,3.4,9\nNorth,2027-01-07,3.6,3.5,9\nNorth,2027-01-20,3.9,3.7,4\n"
    "Source: us\n"
)


def test_every_row_and_column_is_accounted_for():
    found = run_json("inspect", write("t.csv", HUBS))
    assert (found["title_rows"], found["header_rows"]) == ([1], [3])
    assert [(c["looks_like"], c["use"], c["unit"]) for c in found["columns"]] == [
        ("an ID", "keeps the rows of North", ""),
        ("dates", "date", ""),
        ("numbers", "", ""),
        ("money", "value", "$/MMBtu"),
        ("numbers", "", ""),
    ]
    assert (found["rows"], found["rows_used"]) == (7, 4)
    assert sorted(row for left in found["left_out"] for row in left["first_rows"]) == [5, 6, 10]
    assert (found["first"], found["last"]) == ("2027-01-04", "2027-01-20")
    assert found["longest_gaps"] == [{"after": "2027-01-07", "before": "2027-01-20"}]
    assert found["guessed"] == {"column": ["High"], "where": [{"Hub": "South"}]}


def section(path, *options):
    return run("inspect", path, *options).stdout.partition("brackets.\n")[2]


def test_the_section_can_be_pasted():
    write("feeds.toml", section(write("henry_hub.csv", HUBS)))
    days = ("--from", "2027-01-08", "--to", "2027-01-08")
    plain = write("p.csv", "Date,Price\n2027-01-04,3.1\n2027-01-06,3.4\n2027-01-07,3.5\n")
    replayed = run("replay", HENRY_HUB, *days, "--feeds", "feeds.toml").stdout
    assert replayed == run("replay", HENRY_HUB, *days, "--data", f"henry_hub={plain}").stdout


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("gas", "daily"),
        ("lmp", "hourly"),
        ("notices", "notices"),
        ("quotes", "quotes"),
        ("operation", "operation"),
    ],
)
def test_the_kind_of_table_is_recognized(name, kind):
    assert run_json("inspect", EXAMPLES / f"data/{name}.csv")["kind"] == kind


def test_what_was_read_is_shown_with_a_problem():
    result = run(
        "inspect", write("t.csv", "Date,Price\n2027-01-04,3\n2027-01-05,#REF!\n"), status=2
    )
    assert "Price" in result.stdout
    assert "(cell B3)" in result.stderr


def test_a_publishers_workbook():
    path = shared("data/gas/ice_natgas-2017final.xlsx")
    (settings,) = tomllib.loads(section(path, "--where", "Price hub=TETCO-M3")).values()
    assert (settings["date"], settings["through"], settings["column"]) == (
        "Delivery start date",
        "Delivery end date",
        "Wtd avg price $/MMBtu",
    )


def test_the_reports_carry_the_account_as_text():
    data = ("--feeds", EXAMPLES / "data/feeds.toml", "--from", "2027-01-04", "--to", "2027-01-04")
    offers = run("replay", DUAL_FUEL, *data).stdout.replace("problem", "<b>remark", 1)
    run("replay", DUAL_FUEL, *data, "-o", "r.html")
    run("audit", DUAL_FUEL, write("o.csv", offers), *data, "-o", "a.html")
    replay, audit = (Path(name).read_text("utf-8") for name in ("r.html", "a.html"))
    assert "market.csv, for m3" in replay
    assert "market.csv, for m3" in audit
    assert "24 used, of 24" in audit
    assert "&lt;b&gt;remark" in audit


def inspected(text, kind=None, **given):
    return inspect(write("t.csv", lines(text)), kind, given)


@pytest.mark.parametrize(
    ("text", "kind", "settings"),
    [
        ("Date,Price / 2027-01-01,3", "daily", "date=Date column=Price"),
        ("Date,Price / 2027-01-01,3 / 2027-01-02,3", "daily", "date=Date column=Price"),
        ("2027-01-04,3", "daily", "date=A column=B"),
        (",Price,Deals / 2027-01-04,3,7", "daily", "date=A column=Price"),
        ("X,X / 2027-01-04,3", "daily", "date=A column=B"),
        ("Date,Delivered price / 2027-01-04,3", "daily", "date=Date column=Delivered price"),
        ("Date,Price / 2027-01-01,3 / 2027-02-01,3", "monthly", "date=Date column=Price"),
        (
            "Month,Traded,Price / 2027-01-01,2026-12-28,3 / 2027-02-01,2027-01-27,3",
            "monthly",
            "date=Month column=Price",
        ),
        ("Date,X,X / 2027-01-04,3,4", "daily", "date=Date column=B"),
        ("Date,Year,Price / 2027-01-04,2027,3", "daily", "date=Date column=Price"),
        ("Year,Month,Day,Price / 2027,1,4,3", "daily", "column=Price"),
        ("Date,Price / 20270104,3", "daily", "date=Date column=Price"),
        ("Date,Tons,Tons burned / 2027-01-04,3,4", "daily", "date=Date column=Tons"),
        ("Date,Price,Volume / 2027-01-04,3,4", "daily", "date=Date column=Price"),
        ("Date,Price,Final / 2027-01-04,3,yes", "daily", "date=Date column=Price"),
        (
            "Date,Price / 12/1/2026,3 / 1/1/2027,3 / 2/1/2027,3",
            "monthly",
            "date=Date column=Price date_format=%m/%d/%Y",
        ),
        ("Year,Month,Price / 2027,1,3", "monthly", "column=Price"),
        ("Date,HE,LMP / 2027-01-04,1,3", "hourly", "date=Date hour=HE column=LMP"),
        ("Day,Stamp,LMP / 2027-01-04,2027-01-04 01:00,3", "hourly", "date=Stamp column=LMP"),
        ("Date,HE1,HE2,HE3 / 2027-01-04,1,2,3", "hourly", ""),
        (
            "Date,Time,Price / 2027-01-04,09:00,3 / 2027-01-04,09:30,3",
            "quotes",
            "date=Date column=Price",
        ),
        ("Date,Broker,Price / 2027-01-04,A,3", "quotes", "date=Date column=Price"),
        (
            "Date,Price,Dth,Affiliate / 2027-01-04,3,9,no",
            "trades",
            "date=Date column=Price volume=Dth",
        ),
        (
            "Date,$/gal,Gallons,Affiliate / 2027-01-04,3,9,no",
            "ledger",
            "date=Date column=$/gal quantity=Gallons",
        ),
        ("Date,Level,OFO / 2027-01-04,high,yes", "notices", "date=Date column=OFO"),
        ("Date,OFO", "notices", ""),
        (
            "Date,Received,Price / 2027-01-04,9,3",
            "ledger",
            "date=Date quantity=Received column=Price",
        ),
        (
            "Date,Qty,Burned,Price / 2027-01-04,9,1,3",
            "ledger",
            "date=Date quantity=Qty burned=Burned column=Price",
        ),
        (
            "Date,Barrels,Total cost ($) / 2027-01-04,9,900",
            "ledger",
            "date=Date quantity=Barrels total=Total cost ($)",
        ),
        (
            "YEAR,MONTH,FUEL_GROUP,QUANTITY,Average Heat Content,FUEL_COST"
            " / 2025,1,Petroleum,9,6,250",
            "ledger",
            "",
        ),
        ("Date,Segment,MW,Price / 2027-01-04,1,50,30", "offers", ""),
        ("Date,Hours,mw1,price1 / 2027-01-04,8-23,50,30", "offers", "stamped=end"),
        ("Unit,MW,MMBtu / A,4,9 / B,4,9", "operation", "where={'Unit': 'A'}"),
    ],
    ids=str,
)
def test_what_a_table_is_taken_for_and_the_settings_that_read_it(text, kind, settings):
    found = inspected(text)
    assert (found.kind, found.problem) == (kind, "")
    assert " ".join(f"{key}={value}" for key, value in found.settings.items()) == settings


def test_a_kind_that_is_given_holds():
    assert inspected("Date,Price / 2027-01-04,3", "quotes").kind == "quotes"
    assert "has no rows" in refusal(inspected, "")


@pytest.mark.parametrize(
    ("text", "given", "unit"),
    [
        ("Date,Price / 2027-01-04,3", {}, ""),
        ("Date,Volume (Dth),Price ($/gal) / 2027-01-04,9,3", {}, "$/gal"),
        ("Date,Price,Units / 2027-01-04,3,$/gal", {}, "$/gal"),
        ("Date,Volume (Dth),Price ($/gal) / 2027-01-04,9,3", {"column": "B"}, "Dth"),
        ("Date,OFO / 2027-01-04,yes", {}, "yes or no"),
        ("Date,Price,Dth,Affiliate / 2027-01-04,3,9,no", {}, ""),
        ("Trade date,Price / 2027-01-04,3", {}, ""),
    ],
)
def test_a_unit_is_shown_only_if_the_table_states_it(text, given, unit):
    account = inspected(text, **given).account
    assert [column.unit for column in account.columns if column.use == "value"] == [unit]
    assert account.warnings == []


def test_offers_that_cannot_pass_are_named_once_and_up_to_ten():
    rows = "".join(f" / 2027-01-04,{n},{n},#N/A" for n in range(1, 25))
    assert len(inspected(f"Date,HE,mw1,price1{rows}").account.warnings) == 10
    rows = "".join(f" / 2027-11-07,{n},{n},30,9" for n in range(1, 26))
    assert len(inspected(f"Date,HE,mw1,price1,Soak{rows}").account.warnings) == 2


def test_guessing_goes_on_while_it_narrows_the_rows_and_then_stops():
    rows = "2027-01-04,A,firm,3 / 2027-01-04,B,firm,4 / 2027-01-04,A,swing,5"
    assert inspected(f"Date,Hub,Kind,Price / {rows}").settings["where"] == {
        "Hub": "A",
        "Kind": "firm",
    }
    stuck = inspected(
        "Date,Hour,mw1,price1 / 2027-01-04,1-7,5,9 / 2027-01-04,7-9,5,9 / 2027-01-04,10-24,5,9",
        zone="EST",
    )
    assert (stuck.problem, stuck.open_keys) == ("", {"stamped": ["start"]})


def test_a_ledgers_columns_are_guessed_from_those_of_numbers():
    found = inspected("Date,A,$/gal / 2027-01-04,9,3", "ledger")
    assert (found.settings["quantity"], found.problem) == ("A", "")
    assert "prices with `column`" in inspected("Date,Tons / 2027-01-04,9", "ledger").problem


@pytest.mark.parametrize("zone", ["EPT", "ET"])
def test_a_setting_that_is_given_is_never_guessed_over(zone):
    found = inspected("Date,HE,LMP / 2027-03-14,3,9", "hourly", zone=zone)
    assert (found.kind, found.settings) == ("hourly", {"zone": zone})
    assert "does not exist" in found.problem


@pytest.mark.parametrize(
    ("header", "cells", "kind", "use", "unit"),
    [
        ("Price,Volume,Affiliate", "3,9,no", None, "volume", "MMBtu"),
        ("Price ($),Volume,Affiliate", "3,9,no", None, "volume", "MMBtu"),
        ("Price ($/MWh),Volume,Affiliate", "3,9,no", None, "volume", "MWh"),
        ("Btu/lb,Tons,Price", "12000,9,50", "ledger", "price", "$/ton"),
    ],
)
def test_a_unit_that_is_not_stated_follows_from_another_column(header, cells, kind, use, unit):
    found = inspected(f"Date,{header} / 2027-01-04,{cells}", kind)
    assert [column.unit for column in found.account.columns if column.use == use] == [unit]


def test_a_value_with_no_unit_is_taken_for_power_only_by_the_hour():
    assert inspected("Date,HE,LMP / 2027-01-04,1,3", unit="cents/kWh").problem == ""
    assert inspected("Date,Price / 2027-01-04,3", unit="$/therm").problem == ""


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Date,HE,LMP / 2027-01-04,1,3 / 2027-01-04,3,3", 1),
        ("Date,HE,LMP / 2027-01-04,1,3 / 2027-01-04,2,3", 0),
        ("Date,Tons,Price" + "".join(f" / 2027-01-{d},9,50" for d in (11, 12, 13, 29)), 0),
    ],
    ids=["an hour is missing", "none is", "a ledger has no gaps"],
)
def test_what_counts_as_a_gap(text, count):
    assert inspected(text).account.gap_count == count


def test_words_that_are_not_yes_or_no_are_no_notices():
    assert inspected("Date,Price / 2027-01-04,high").kind == "daily"


@pytest.mark.parametrize(("given", "kind"), [(None, "daily"), ("quotes", "quotes")])
def test_a_table_that_breaks_before_it_is_recognized_still_has_a_kind(given, kind):
    found = inspected("Date,Price,Note" + " / 2027-01-04,3," * 250 + ' / 2027-01-05,"3', given)
    assert found.kind == kind
    assert "row 252: a quote is never closed" in found.problem


def test_the_sheet_is_named_only_if_there_are_others():
    prices = ("Gas", [["Date", "Price"], ["2027-01-04", 3]])
    notes = ("Notes", [["Read me"]])
    assert inspect(write("t.xlsx", workbook(notes, prices)), None, {}).settings["sheet"] == "Gas"
    assert "sheet" not in inspect(write("t.xlsx", workbook(prices)), None, {}).settings


def test_offers_that_can_pass_have_no_warning():
    header = "Date,HE,mw1,price1,no_load,start_hot,start_intermediate,start_cold"
    assert inspected(f"{header} / 2027-01-04,1,50,30,1,2,3,4").account.warnings == []


@pytest.mark.parametrize(("form", "each"), [("mm/dd/yyyy", "day"), ("dd/mm/yyyy", "month")])
def test_a_heading_that_orders_the_dates_also_tells_days_from_months(form, each):
    path = write("t.csv", f"Date ({form}),Price\n01/05/2027,3\n01/06/2027,4\n")
    assert f"read as a value for each {each}" in run("inspect", path).stdout
