"""Which columns give the date and the value, and how the rest of a column settles a cell."""

from datetime import date
from fractions import Fraction

import pytest

from policylint import limits
from policylint.data.feeds import Layout
from policylint.data.observations import Wanted, observe
from policylint.model.sources import COUNT, YES_OR_NO
from policylint.quantities.units import measure
from policylint.toml import validated
from tests.data.support import (
    WANTED,
    advised,
    left_out,
    lines,
    observed,
    refusal,
    uses,
    values,
    warned,
)
from tests.support import write

GAS_DAY, MONTHLY = WANTED._replace(covers="gas_day"), WANTED._replace(covers="month")
QUOTES, NOTICE = GAS_DAY._replace(kind="quotes"), Wanted("ofo", YES_OR_NO, "day", "notice")
TRADES = GAS_DAY._replace(kind="trades", volume=measure("MMBtu"))
DAY = date(2025, 3, 4)


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("Date,Price / 04/03/2025 10:00,4", {"date_format": "%d/%m/%Y"}),
        ("Date,Price / 03/04/25,4", {"date_format": "%m/%d/%Y"}),
        ("Date,Price / 2025-03-04,4", {"date_format": "%d/%m/%Y"}),
        ("Date,Price / 45720,4", {"date_format": "%d/%m/%Y"}),
        ("Date,Price / 063-25,4", {"date_format": "%j-%y"}),
        ("OP_DATE,Price / 03/04/2025,4", {}),
        ("Date,Updated,Price / 04/03/2025,13/03/2025,4", {}),
        ("Price,Date / 4,20250304", {}),
        ("Price,Flow day / 4,20250304", {}),
        ("When,Price / 20250304,4", {}),
        ("Posted,Flow,Price / 2025-03-09,2025-03-04,4", {}),
        ("Posted,Flow date,Price / 2025-03-09,20250304,4", {}),
        ("Posted,Price / 2025-03-04,4", {}),
        ("Week ending,Price / 2025-03-04,4", {}),
        ("Ticket,Flow,Price / 45000,2025-03-04,4", {}),
        ("Year,Month,Flow,Price / 2024,1,2025-03-04,4", {}),
        ("Year,Date,Price / 2024,20250304,4", {}),
        ("Year,Month,Flow,Price / 2024,1,20250304,4", {"date": "Flow"}),
        ("Year,Month,Day,Posted,Price / 2025,Mar,4,2025-03-09,4 / Source: us", {}),
        ("Date,Jan,Feb,Mar,Year / 2025-03-04,1,2,4,2025", {"column": "Mar"}),
    ],
    ids=str,
)
def test_the_date_is_found(text, settings):
    assert values(lines(text), **settings) == {DAY: 4}


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        ("Date,Price / 13/03/2025 10:00,4", {"date_format": "%m/%d/%Y"}, "is not a date"),
        ("Date,Price / 04/03/2025,4", {"date_format": "%Y/%m/%d"}, "is not a date"),
        ("Date,Price / 2200,4", {"date_format": "%Y"}, "is not a date"),
        ("Date,Price / 1899,4", {"date_format": "%Y"}, "is not a date"),
        ("Year,Month,Price / 2025,13,4", {}, "row 2: year 2025 and month 13"),
        ("Year,Month,Price / 2025,1.5,4", {}, "do not make a date"),
        ("Year,Month,Price / 2025,,4", {}, "do not make a date"),
        ("Year,Month,Day,Price / 2025,1,,4", {}, "do not make a date"),
        ("Year,Month,Price / 2200,1,4", {}, "do not make a date"),
        ("Hub,Price / East,45720", {}, "no column of dates"),
        ("Date / 2025-03-04", {}, "no column of values"),
        ("Date, / 2025-03-04,", {}, "no column of values"),
        ("Date,Price / 2025-03-04,\uff14", {}, "is not a number"),
        ("Date,Price,Volume / 2025-03-04,about 4,9 / 2025-03-05,shut,9", {}, "row 2: `about 4`"),
        ("Date,Value,Volume / 2025-03-04,4,9", {}, "could be in `Value` or `Volume`"),
        ("Date,LMP,Price / 2025-03-04,4,9", {}, "could be in `LMP` or `Price`"),
        ("Start,End,Price / 2025-03-04,03/05/2025,4", {}, "row 2: `03/05/2025` may have its day"),
        ("Date,Price / 2025-03-04,1000000000000000", {}, "is not a number"),
        ("Date\tPrice / 2025-03-04\t4,125", {}, "may have a decimal mark"),
        ("Date,HE1,HE2,HE3 / 2025-03-04,1,2,3", {}, "has a column for each hour"),
        ("Date,To,Price / 2025-03-04,2025-03-03,4", {"through": "To"}, "row 2: 2025-03-04 through"),
        ("Date,To,Price / 2025-03-04,2026-04-09,4", {"through": "To"}, "not a delivery period"),
        ("Date,HE,Price / 2025-03-04,1,4 / 2025-03-04,2,5", {}, "The rows are finer"),
        ("Date,Price / 2025-03-04 01:00,4 / 2025-03-04 02:00,5", {}, "The rows are finer"),
        ("Date,Price,Volume / 2025-03-04,4,1 / 2025-03-04,5,2", {}, "Remove one of the two"),
    ],
    ids=str,
)
def test_what_gives_no_date_or_value_is_refused(text, settings, words):
    assert words in refusal(values, lines(text), **settings)


def test_the_first_and_last_years_that_are_read():
    ends = {date(1900, 1, 1): 4, date(2199, 1, 1): 5}
    assert values(lines("Date,Price / 1900,4 / 2199,5"), date_format="%Y") == ends
    assert values(lines("Year,Month,Price / 1900,1,4 / 2199,1,5")) == ends


def test_it_takes_over_a_year_of_firsts_to_settle_the_order():
    def months(count):
        return "Date,Price\n" + "".join(f"{n % 12 + 1}/1/{24 + n // 12},4\n" for n in range(count))

    assert max(values(months(13), MONTHLY)) == date(2025, 1, 1)
    assert "its day or its month first" in refusal(values, months(12), MONTHLY)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('Date,Price / 2025-03-04,"4,125"', 4125),
        ("Date\tPrice / 2025-03-04\t4.125", Fraction("4.125")),
        ("Date;Price;Low / 2025-03-04;4.125;3,5", 4125),
        ("Date;Price / 2025-03-04;4,125 / 2025-03-05;3,5", Fraction("4.125")),
        ("Date;Low;Price / 2025-03-04;3.5;4,125 / 2025-03-05;3.5;3,5", Fraction("4.125")),
        ('Date, Hub, Price / 2025-03-04, "A, B", 4.5', Fraction("4.5")),
    ],
)
def test_the_decimal_mark_goes_by_the_rest_of_the_table(text, value):
    assert values(lines(text), column="Price")[DAY] == value


def test_a_decimal_mark_that_is_set_is_not_inferred():
    assert values(lines("Date\tPrice / 2025-03-04\t4.125"), decimal=",") == {DAY: 4125}


def test_the_account_says_what_was_inferred_and_from_which_row():
    (account,) = observed(lines("Date;Price / 4.3.2025;4,125 / 13.3.2025;3,5")).accounts
    assert account.notes == [
        "Dates have the day first, going by row 3.",
        "The decimal mark is a comma, going by row 3.",
    ]
    assert [column.unit for column in account.columns] == ["", "$/MMBtu"]


@pytest.mark.parametrize(
    ("header", "row", "settings"),
    [
        ("Hub,Price", "7,4", {"where": {"Hub": 7}}),
        ("Hub,Other", "4,9", {}),
        ("Hub,Price", "East,4", {}),
        ("Node,Value", "7,4", {}),
        ("Price,", "4,9", {}),
        ("Value,Cost basis", "4,firm", {}),
        ("Price,Cost note", "4,", {}),
        ("Price,Time", "4,later", {}),
        ("LMP,Congestion,Energy", "4,1,3", {}),
        ("total_lmp_da,congestion,LMP", "4,1,3", {}),
    ],
    ids=str,
)
def test_the_only_column_that_can_be_meant(header, row, settings):
    content = lines(f"Date,{header} / 2025-03-04,{row}")
    assert (values(content, **settings), warned(content, **settings)) == ({DAY: 4}, "")


def test_an_empty_column_of_prices_is_not_passed_over():
    assert values(lines("Date,Price,Volume / 2025-03-04,,900")) == {}
    assert values(lines("Date,Value,Remark / 2025-03-04,,late")) == {}


def test_a_column_is_doubted_only_if_the_source_is_something_else():
    assert "does not look like a price" in warned(lines("Date,Deal number / 2025-03-04,4"))
    assert warned(lines("Date,Volume / 2025-03-04,4"), Wanted("n", COUNT, "day")) == ""
    assert warned(lines("Date,Loss price / 2025-03-04,4"), WANTED._replace(name="loss")) == ""
    assert warned(lines("Date,MMBtu index / 2025-03-04,4")) == ""
    assert warned(lines("Date,Price / 2025-03-04,4"), WANTED._replace(about="day-ahead")) == ""


@pytest.mark.parametrize("heading", ["Deals", "Volume MMBtu", "Dth qty"])
def test_a_volume_that_is_read_as_a_price_is_doubted(heading):
    assert "does not look like a price" in warned(lines(f"Date,{heading} / 2025-03-04,4"))


def test_a_volume_that_states_its_unit_is_doubted_once():
    (warning,) = observed(lines("Date,Volume (Dth) / 2025-03-04,4")).accounts[0].warnings
    assert "names another unit" in warning


@pytest.mark.parametrize("header", ["North Hub,Node", "Cost,Volume"])
def test_a_fraction_makes_a_price_of_a_name_and_leaves_money_as_it_is(header):
    assert values(lines(f"Date,{header} / 2025-03-04,4.5,7")) == {DAY: Fraction("4.5")}


def test_money_is_preferred_only_for_a_price():
    content = lines("Date,Cost,Volume / 2025-03-04,4,9")
    assert values(content) == {DAY: 4}
    assert "`Cost` or `Volume`" in refusal(values, content, Wanted("n", COUNT, "day"))


@pytest.mark.parametrize("cell", ["-1", "2.5"])
def test_a_count_is_whole(cell):
    content = lines(f"Date,Deals / 2025-03-03,0 / 2025-03-04,3 / 2025-03-05,{cell}")
    assert "row 4: n is a count" in refusal(values, content, Wanted("n", COUNT, "day"))


@pytest.mark.parametrize(
    ("header", "row", "settings"),
    [
        ("OFO,Final", "yes,no", {}),
        ("Level,Issued,Spare", "3,Y,", {}),
        ("Final,Issued", "no,TRUE", {"where": {"Final": "no"}}),
        ("Final,Level,Issued", "no,3,TRUE", {"where": {"Final": "no"}}),
        ("OFO,Issued", "no,yes", {"column": "Issued"}),
    ],
)
def test_the_column_of_yes_and_no(header, row, settings):
    assert values(lines(f"Date,{header} / 2025-03-04,{row}"), NOTICE, **settings) == {DAY: True}


def test_a_column_of_yes_and_no_goes_by_its_first_cell():
    content = lines("Date,Level,Issued / 2025-03-03,3,Y / 2025-03-04,1,N")
    assert values(content, NOTICE) == {date(2025, 3, 3): True, DAY: False}


def test_a_notice_is_yes_no_or_blank():
    content = lines("Date,OFO / 2025-03-03, / 2025-03-04,no")
    assert values(content, NOTICE) == {DAY: False}
    assert "row 4: `maybe` in `OFO` is not" in refusal(values, f"{content}2025-03-05,maybe", NOTICE)
    assert "`A` or `B`" in refusal(values, lines("Date,A,B / 2025-03-04,yes,no"), NOTICE)


def test_a_notice_may_change_at_another_time_only():
    content = lines("Date,Time,OFO / 2025-03-04,08:00,no / 2025-03-04,09:00,yes")
    assert [row.value for row in observed(content, NOTICE).by_period[DAY]] == [False, True]
    assert "another value" in refusal(values, content.replace("09:", "08:"), NOTICE)


def test_readings_of_different_trade_days_are_no_conflict():
    content = lines("Date,Traded,Price / 2025-03-04,2025-03-02,4 / 2025-03-04,2025-03-03,5")
    settings = {"date": "Date", "traded": "Traded"}
    assert (
        len(observed(content, WANTED._replace(has_readings=True), **settings).by_period[DAY]) == 2
    )
    assert "another value" in refusal(values, content, **settings)


@pytest.mark.parametrize(
    ("heading", "cell", "settings", "known"),
    [
        ("Time", "", {}, "None None"),
        ("Time", "08:30", {}, "None 08:30:00"),
        ("Time", "08:30 CST", {"zone": "UTC"}, "None 08:30:00-06:00"),
        ("Time", "08:30", {"zone": "UTC"}, "None 08:30:00+00:00"),
        ("Time (UTC)", "08:30", {"zone": "CST"}, "None 08:30:00-06:00"),
        ("Time (EST)", "08:30", {}, "None 08:30:00"),
        ("Time", "2025-03-03 08:30", {}, "2025-03-03 08:30:00"),
        ("Time", "2025-03-03T02:30Z", {}, "2025-03-02 21:30:00"),
        ("Seen", "08:30", {"time": "Seen"}, "None 08:30:00"),
    ],
)
def test_when_a_quote_came(heading, cell, settings, known):
    content = lines(f"Gas day,{heading},Price / 2025-03-04,{cell},4")
    (quote,) = observed(content, QUOTES, **settings).by_period[DAY]
    assert f"{quote.traded} {quote.clock}" == known


def test_a_quotes_only_date_may_not_have_a_time():
    content = lines("Timestamp,Price / 2025-03-04 08:30,4")
    assert "row 2: the date has a time of day" in refusal(values, content, QUOTES)


PACKAGES = lines("Traded,From,To,Price / 2025-03-03,2025-03-04,2025-03-05,4 / ,2025-03-06,,5")


def test_a_package_is_dated_by_its_trade_day_or_else_its_first():
    def issued(wanted=WANTED, **settings):
        found = observed(PACKAGES, wanted, date="From", through="To", **settings).by_period
        return {day.day: row.issued and row.issued.day for day, (row,) in found.items()}

    assert issued() == {4: 4, 5: 4, 6: 6}
    assert issued(traded="Traded") == {4: 3, 5: 3, 6: 6}
    assert issued(WANTED._replace(covers="week")) == {4: 4, 6: 6}
    (account,) = observed(PACKAGES, date="From", through="To", traded="Traded").accounts
    assert uses(account) == ["day of trading", "date", "last day of a package", "value"]


def test_a_package_of_months_has_each_month_once():
    content = lines("From,To,Price / 2025-03-15,2025-04-30,4")
    found = observed(content, MONTHLY, through="To").by_period
    assert {day: [row.issued for row in rows] for day, rows in found.items()} == {
        date(2025, 3, 1): [None],
        date(2025, 4, 1): [None],
    }


@pytest.mark.parametrize(
    ("ends", "days", "is_doubted"),
    [
        ((1, 4, 7), [1, 4, 7], False),
        ((2, 5, 8), [1, 4, 7], False),
        ((2, 5), [1, 4], True),
        ((2, 6, 8), [1, 4, 7], True),
        ((1, 6, 7), [1, 4, 5, 6, 7], False),
    ],
)
def test_an_end_date_is_used_only_if_it_is_plainly_a_last_day(ends, days, is_doubted):
    rows = "".join(f"2025-03-0{1 + 3 * n},2025-03-0{end},4\n" for n, end in enumerate(ends))
    content = f"Start,End,Price\n{rows}Total,2025-03-09,4\n"
    content = content if len(ends) > 2 else content.partition("Total")[0]
    assert [day.day for day in values(content)] == days
    assert ("`End` is not used" in warned(content)) == is_doubted


def test_the_values_of_packages_count_toward_the_limit(monkeypatch):
    content = lines("From,To,Price / 2025-03-01,2025-03-05,4")
    monkeypatch.setattr(limits, "TABLE_ROWS", 5)
    assert len(values(content, through="To")) == 5
    monkeypatch.setattr(limits, "TABLE_ROWS", 4)
    assert "row 2: the values pass the limit" in refusal(values, content, through="To")


def test_a_rival_date_is_named_only_if_the_choice_was_open():
    content = lines("Date,Flow date,Price / 2025-03-03,2025-03-04,4")
    assert warned(content, date="Date") == warned(content.replace("-03,", "-04,")) == ""
    traded = lines("Trade date,Price / 2025-03-04,4")
    assert warned(traded) == warned(traded, GAS_DAY, date="Trade date") == ""
    assert warned(traded.replace("Trade d", "D"), GAS_DAY) == ""
    starts = lines("Flow,Flow start,Price / 2025-03-01,2025-03-04,4")
    assert values(starts, GAS_DAY) == {DAY: 4}
    assert values(lines("Priced,Price / 2025-03-04,4"), MONTHLY) == {date(2025, 3, 1): 4}


@pytest.mark.parametrize(
    ("heading", "one", "other"),
    [("Node", "7", "8"), ("Seen", "2025-03-01", "2025-03-02"), ("Grade", "1", "2")],
)
def test_a_conflict_names_the_column_that_tells_its_rows_apart(heading, one, other):
    content = lines(f"Date,Volume,{heading},Price / 2025-03-04,1,{one},4 / 2025-03-04,2,{other},5")
    assert advised(refusal(values, content, column="Price")) == [{"where": {heading: one}}]


@pytest.mark.parametrize(
    ("heading", "cells", "is_mixed"),
    [
        ("Node", ("7", "8"), True),
        ("Fuel", ("Gas", "Oil"), True),
        ("Hub", ("East", "EAST"), False),
        ("Hub", ("East", ""), False),
        ("North Hub", ("7.5", "8.5"), False),
        ("Fuel", ("7", "8"), False),
        ("Fuel cost", ("firm", "spot"), False),
        ("Trader", ("A", "B"), False),
    ],
)
def test_a_change_of_subject(heading, cells, is_mixed):
    content = lines("Date,{},Price / 2025-03-03,{},4 / 2025-03-04,{},4".format(heading, *cells))
    assert (f"row 3: `{heading}` changes" in warned(content, column="Price")) == is_mixed
    assert warned(content, QUOTES, column="Price") == ""


def test_the_first_change_of_subject_is_named_in_whichever_column():
    rows = (f"2025-03-0{day},Gas,{hub},4" for day, hub in enumerate(("East", "West", "North"), 3))
    warning = warned(lines(f"Date,Fuel,Hub,Price / {' / '.join(rows)}"))
    assert "row 3: `Hub` changes from `East` to `West`" in warning


def test_a_status_a_total_and_a_superseded_row():
    content = lines(
        "Date,Status,row_is_current,Price / 2025-03-03,Final,,4 / 2025-03-04,Void,1,4"
        " / 2025-03-05,Pending,1,4 / 2025-03-05,Final,0,9 / 2025-03-05,YTD,1,9"
    )
    assert left_out(observed(content).accounts[0]) == {
        "superseded": [5],
        "a total or other summary": [6],
    }
    assert warned(content) == " ".join(
        f"t.csv, row {row}: its status is `{status}`, but it is used. See `where`."
        for row, status in ((3, "Void"), (4, "Pending"))
    )
    assert values(lines("Date,Kind,Price / 2025-03-04,Daily average,4")) == {DAY: 4}


@pytest.mark.parametrize(
    ("header", "row", "settings", "volume"),
    [
        ("Qty", "50", {}, 50),
        ("Dth/day", "50", {}, 50),
        ("Volume (therms)", "500", {}, 50),
        ("Volume,Deals", "500,2", {"volume_unit": "therm"}, 50),
        ("Volume (Dth)", "500", {"volume_unit": "therm"}, 50),
        ("Volume,Units", "500,therms", {}, 50),
        ("Volume (bbl)", "50", {}, 50),
        ("Volume,Size,Own", "1,50,no", {"volume": "Size", "affiliated": "Own"}, 50),
    ],
    ids=str,
)
def test_a_trades_volume_in_mmbtu(header, row, settings, volume):
    content = lines(f"Date,Price,{header} / 2025-03-04,4,{row}")
    assert [row.volume for row in observed(content, TRADES, **settings).by_period[DAY]] == [volume]


@pytest.mark.parametrize(
    ("header", "row", "settings", "words"),
    [
        ("Trader", "A", {}, "no column of volumes"),
        ("Volume,Qty", "1,2", {}, "Choose one with `volume`"),
        ("Volume,Non-affiliated", "1,yes", {}, "says the opposite"),
        ("Volume", "1", {"volume_unit": "gal"}, "but prices are per MMBtu"),
        ("Volume", "-1", {}, "row 2: a purchase needs a volume"),
        ("Volume", "", {}, "row 2: a purchase needs a volume"),
    ],
    ids=str,
)
def test_trades_that_cannot_be_weighed_are_refused(header, row, settings, words):
    content = lines(f"Date,Price,{header} / 2025-03-04,4,{row}")
    assert words in refusal(values, content, TRADES, **settings)


@pytest.mark.parametrize(
    ("header", "row", "settings", "words"),
    [
        ("Price,Volume,Volume units,Price units", "0.4,9,Dth,$/therm", {}, "converted"),
        ("Bid units,Low,Price,Price units", "$/Dth,1,0.4,$/therm", {}, "converted"),
        ("Bid units,Price,Price units", "$/Dth,0.4,$/therm", {}, "converted"),
        ("Price (cents),Units", "40,therm", {}, "converted"),
        ("Price ($/MMBtu),Units", "4,therm", {}, ""),
        ("Price ($/MMBtu),Units", "4,$/gal", {}, "row 2: `$/gal` in `Units`"),
        ("Price,Units,Other units", "4,therm,gal", {}, ""),
        ("Price,Units", "4,", {}, ""),
        ("Price,Unit", "4,CT1", {}, ""),
        ("Price ($)", "0.4", {"unit": "$/therm"}, ""),
        ("Price (cents)", "0.4", {"unit": "$/therm"}, ""),
        ("Price ($/Dth)", "0.4", {"unit": "$/therm"}, "in which it is read"),
        ("Ton index", "4", {}, ""),
        ("Price,Unit", "0.4,$/therm", {}, "converted"),
        ("Price,Unit,Units", "0.4,CT1,therm", {}, "converted"),
        ("Price therm", "0.4", {}, "converted"),
        ("Price (EUR)", "4", {"unit": "$/MMBtu"}, "Check the column and `unit`."),
    ],
    ids=str,
)
def test_the_unit_that_goes_with_a_price(header, row, settings, words):
    content = lines(f"Date,{header} / 2025-03-04,{row}")
    column = next(name for name in header.split(",") if name[:5] in ("Price", "Ton i"))
    assert values(content, column=column, **settings) == {DAY: 4}
    warning = warned(content, column=column, **settings)
    assert words in warning if words else not warning


@pytest.mark.parametrize(
    ("title", "rest", "settings"),
    [
        ("In $/Dth", "Date,Price / 2025-03-04,4", {}),
        ("Volumes (therms)", "Date,Price / 2025-03-04,4", {}),
        ("Our two cents", "Date,Price / 2025-03-04,4", {}),
        ("In cents/therm", "Date,Price ($/Dth) / 2025-03-04,4", {}),
        ("In cents/therm", "Date,Price,Units / 2025-03-04,4,$/Dth", {}),
        ("In cents/therm", "Date,Price / 2025-03-04,4", {"unit": "$/MMBtu"}),
    ],
    ids=str,
)
def test_a_title_that_does_not_bear_on_the_unit(title, rest, settings):
    assert warned(lines(f"{title} / {rest}"), **settings) == ""


def test_a_package_may_be_for_400_days_after_its_first():
    assert len(values(lines("Date,To,Price / 2025-03-04,2026-04-08,4"), through="To")) == 401


def test_three_rows_that_each_end_on_the_next_day_are_no_packages():
    rows = " / ".join(f"2025-03-0{n},2025-03-0{n + 1},4" for n in (1, 2, 3))
    assert warned(lines(f"Start,End,Price / {rows}")) == ""


def test_a_layout_without_a_feeds_own_keys_is_read():
    write("t.csv", lines("Date,Price / 2025-03-04,4"))
    assert list(observe(validated(Layout, "t.csv", "study"), WANTED).by_period) == [DAY]


@pytest.mark.parametrize(
    ("unit", "text"),
    [
        ("MWh", "Date,MWh,Units / 2025-03-04,4,$/MWh"),
        ("MWh", "Date,Meter,Units / 2025-03-04,4,$/MWh"),
        ("MWh", "Date,Meter,Units / 2025-03-04,4000,kWh"),
        ("MWh", "Date,Meter (MWh),Units / 2025-03-04,4000,kWh"),
        ("MWh", "Date,Volume,A units,B units / 2025-03-04,4000,$/MWh,kWh"),
        ("$", "Date,Fee (cents) / 2025-03-04,400"),
        ("", "Date,Share (%) / 2025-03-04,400"),
        ("", "Date,Level (MW) / 2025-03-04,4"),
    ],
    ids=range(8),
)
def test_the_unit_of_what_is_no_price(unit, text):
    wanted, content = Wanted("m", measure(unit), "day"), lines(text)
    assert values(content, wanted) == {DAY: 4}
    assert "Check the column" not in warned(content, wanted)


def test_the_account_has_the_unit_of_the_first_row():
    content = lines("Date,Price,Units / 2025-03-03,0.4,$/therm / 2025-03-04,4,$/MMBtu")
    assert observed(content).accounts[0].columns[1].unit == "$/therm"


def test_only_a_unit_that_a_feed_can_name_is_advised():
    assert advised(warned(lines("Date,Price (thousand $/MMBtu) / 2025-03-04,0.004"))) == []


def test_whole_numbers_under_the_name_of_a_hub_are_its_prices():
    assert values(lines("Date,North Hub,Remark / 2025-03-04,4,firm")) == {DAY: 4}


@pytest.mark.parametrize(
    ("header", "day"),
    [
        ("Date (MM/DD/YYYY),Price", date(2027, 1, 5)),
        ("Date d/m/yy,Price", date(2027, 5, 1)),
        ("Gas day,Price\n(mm/dd/yyyy),($/MMBtu)", date(2027, 1, 5)),
    ],
)
def test_a_heading_may_say_whether_the_day_or_the_month_is_first(header, day):
    assert values(f"{header}\n01/05/2027,3\n") == {day: 3}


def test_the_accounting_format_may_pad_its_dollar_sign():
    rows = "Date,Price / 2027-01-05, $    3.25  / 2027-01-06, $   (0.50) / 2027-01-07, $    -   "
    assert values(lines(rows)) == {date(2027, 1, 5): 3.25, date(2027, 1, 6): -0.5}
