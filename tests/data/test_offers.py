"""An audit never passes what it could not read.

The unit's cost is 0.06 MW^2 + 30 MW + 600: no-load 600, 33 at 50 MW, 39 at 100 MW, and no start.
"""

import pytest

from tests.data.support import workbook
from tests.support import changed, heat, offer, run, run_json, unit, write

POLICY = unit(heat(0.01, 5, 100), offer("stepped", 50, 100))
HEADER = "Date,HE,unit,no_load,mw1,price1,mw2,price2"
CURVE = "50,33,100,39"


def audited(content, *options, status=1):
    return run_json(
        "audit", write("p.fcp", changed(POLICY)), write("o.csv", content), *options, status=status
    )


def found(content, *options):
    return [(f["utc"], f["part"], f["submitted"]) for f in audited(content, *options)["overstated"]]


def refused(content):
    return run("audit", write("p.fcp", changed(POLICY)), write("o.csv", content), status=2).stderr


@pytest.mark.parametrize(
    ("header", "figures"),
    [
        ("No-Load ($/hr),MW 1 (MW),Price 1 ($/MWh),MW 2 (MW),Price 2 ($/MWh)", "600,50,33,100,40"),
        (
            "NoLoadCost,Segment 1 MW,Segment 1 Price,Segment 2 MW,Segment 2 Price",
            "600,50,33,100,40",
        ),
        ("no_load,kW 1,Price 1 (cents/kWh),kW 2,Price 2 (cents/kWh)", "600,50000,3.3,100000,4"),
        ("no_load,Block 1,,Block 2,\n,,,MW,$/MWh,MW,$/MWh", "600,50,33,100,40"),
        ("no_load,mw1,bid1,mw2,bid2,Gas price,Eco max,Min run time", "600,50,33,100,40,6,100,4"),
    ],
    ids=range(5),
)
def test_headings_in_any_likely_form(header, figures):
    result = audited(f"Date,HE,{header}\n2027-01-04,1,{figures}\n")
    assert [(f["mw"], f["submitted"]) for f in result["overstated"]] == [("100", "40.00")]
    assert result["unchecked"] == []


@pytest.mark.parametrize("cell", ["#N/A", "#VALUE!", "=D2*2"])
@pytest.mark.parametrize("is_workbook", [False, True])
def test_a_cell_that_failed_leaves_its_hour_unchecked(cell, is_workbook):
    rows = [HEADER.split(",")]
    rows += [
        ["2027-01-04", n, "CT1", no_load, 50, 33, 100, 39]
        for n, no_load in enumerate(["", cell, 601], 1)
    ]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    result = audited(workbook(("Offers", rows)) if is_workbook else text)
    (unchecked,) = result["unchecked"]
    assert (unchecked["utc"], unchecked["hours"]) == ("2027-01-04T06:00Z", 1)
    assert "(cell D3)" in unchecked["reason"]
    assert [f["submitted"] for f in result["overstated"]] == ["601.00"]


@pytest.mark.parametrize(
    "heading", ["Startup Cost", "Start-up", "Min gen cost ($/h)", "Start fuel ($)", "CSU", ""]
)
def test_a_column_that_may_be_part_of_the_offer_is_no_pass(heading):
    content = (
        f"{HEADER},{heading}\n2027-01-04,1,CT1,600,{CURVE},0\n2027-01-04,2,CT1,600,{CURVE},9000\n"
    )
    (unchecked,) = audited(content)["unchecked"]
    assert (unchecked["utc"], unchecked["hours"]) == ("2027-01-04T06:00Z", 1)
    assert f"`{heading or 'I'}`" in unchecked["reason"]


@pytest.mark.parametrize("cells", ["NaN,0", "600,9000 per start"])
def test_what_only_looks_blank_or_like_a_remark_is_no_pass(cells):
    header = "Date,HE,mw1,price1,mw2,price2,no_load,Startup cost"
    content = f"{header}\n2027-01-04,1,{CURVE},600,none\n2027-01-04,2,{CURVE},{cells}\n"
    assert audited(content)["unchecked_hours"] == 1


def test_a_merged_figure_holds_for_each_hour():
    rows = [HEADER.split(","), *(["2027-01-04", n, "CT1", 601, 50, 33, 100, 39] for n in (1, 2))]
    content = workbook(("Offers", rows), edit=lambda book: book["Offers"].merge_cells("D2:D3"))
    assert audited(content)["overstated_hours"] == 2


@pytest.mark.parametrize(
    ("header", "when", "hours"),
    [
        ("Date", ["2027-01-04", "2027-01-05"], 48),
        ("Date", ["2027-11-07"], 25),
        ("Date", ["2027-01-04 00:00", "2027-01-05 00:00"], 48),
        ("Start date,End date", ["2027-01-04,2027-01-06"], 72),
        ("Start,End", ["2027-01-04 10:00,2027-01-05 10:00"], 24),
        ("Date,From time,To time", ["2027-01-04,00:00,10:00", "2027-01-04,10:00,24:00"], 24),
        ("Date,Hour", [f"2027-11-07,{n}" for n in range(1, 26)], 25),
        ("Timestamp", ["2027-01-04 00:00"], 1),
        ("Month", ["Feb 2027"], 672),
        ("Date,Notification time", ["2027-01-04,01:00"], 24),
        ("Start,End", ["2027-01-04,2027-01-04 10:00", "2027-01-05,2027-01-05 23:59"], 34),
        ("Timestamp,Contract end date", ["2027-01-04 05:00,2027-12-31"], 1),
    ],
    ids=range(12),
)
def test_a_row_counts_for_all_its_hours(header, when, hours):
    content = f"{header},no_load,mw1,price1,mw2,price2\n" + "".join(
        f"{w},601,{CURVE}\n" for w in when
    )
    result = audited(content)
    assert (result["hours"], result["overstated_hours"]) == (hours, hours)
    assert len({f["utc"] for f in result["overstated"]}) == hours


def test_a_gas_days_offer_begins_at_ten():
    content = f"Gas day,no_load,mw1,price1,mw2,price2\n2027-01-04,601,{CURVE}\n"
    hours = [utc for utc, *_ in found(content)]
    assert (hours[0], hours[-1]) == ("2027-01-04T15:00Z", "2027-01-05T14:00Z")


def test_two_columns_that_tell_different_hours_are_refused():
    rows = "".join(f"2027-01-03 10:00,{n},CT1,600,{CURVE}\n" for n in range(1, 25))
    assert "`Date` and `HE` tell different hours" in refused(f"{HEADER}\n{rows}")


def test_days_narrow_a_row_of_several():
    content = (
        f"From date,To date,no_load,mw1,price1,mw2,price2\n2027-01-04,2027-01-06,601,{CURVE}\n"
    )
    assert audited(content, "--from", "2027-01-06")["hours"] == 24


@pytest.mark.parametrize(
    ("written", "market"), [("DA", "day_ahead"), ("Real-Time", "real_time"), ("RTM", "real_time")]
)
def test_markets_by_their_short_names(written, market):
    result = audited(f"{HEADER},Market run\n2027-01-04,1,CT1,601,{CURVE},{written}\n")
    assert result["overstated"][0]["market"] == market


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (f"#REF!,#REF!,CT1,9999,{CURVE}", "row 3: `#REF!`"),
        ("TBD,TBD,CT1,TBD,TBD,TBD,TBD,TBD", "row 3: this offer of CT1 has no date"),
        ("Date,HE,unit,no_load,price1,mw1,price2,mw2", "row 3: another header"),
        (f"2027-01-04,2,CT1,see note,{CURVE}", "row 3: `see note`"),
    ],
    ids=range(4),
)
def test_a_row_that_cannot_be_read_stops_the_audit(row, words):
    assert words in refused(f"{HEADER}\n2027-01-04,1,CT1,600,{CURVE}\n{row}\n")


def test_hours_under_an_unknown_heading_are_not_taken_for_days():
    rows = "".join(f"2027-01-04,slot {n},CT1,600,{CURVE}\n" for n in (1, 2))
    assert "the rows have no hours" in refused(f"{HEADER.replace('HE', 'Slot')}\n{rows}")


def test_advice_comes_as_an_option_that_works():
    content = f"{HEADER}\n2027-03-14,3,CT1,601,{CURVE}\n"
    assert '`--zone "EST"`' in refused(content)
    assert found(content, "--zone", "EST") == [("2027-03-14T07:00Z", "no_load", "601.00")]
