"""`inspect`, and the same account in the reports."""

import tomllib
from pathlib import Path

import pytest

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
