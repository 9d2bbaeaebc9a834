"""Daily and monthly prices: which column, which date, which unit, and what is left out."""

from datetime import UTC, date, datetime, time
from fractions import Fraction

import pytest

import policylint
from policylint.data.observations import Wanted, observe_table
from policylint.data.series import FeedHistory
from policylint.errors import NeedsSettingError
from policylint.model.sources import YES_OR_NO
from policylint.quantities.units import measure
from tests.data.support import (
    WANTED,
    advised,
    feed_of,
    left_out,
    lines,
    observed,
    opened,
    refusal,
    values,
    warned,
    workbook,
)
from tests.support import changed, source, write

GAS_DAY, MONTHLY = WANTED._replace(covers="gas_day"), WANTED._replace(covers="month")
EXPECTED = {date(2025, 3, 3): Fraction("4.1"), date(2025, 3, 4): Fraction("4.5")}


def table(header, *ends):
    ends = ends or ("4.1", "4.5")
    return f"{header}\n2025-03-03,{ends[0]}\n2025-03-04,{ends[1]}\n"


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (table("Date,Price,Volume", "4.1,900", "4.5,800"), {}),
        (table("Date,Hub ID,Value,Area", "17,4.1,NA", "17,4.5,NA"), {}),
        (table("Date,Price,Last updated", "4.1,2025-04-01", "4.5,2025-04-02"), {}),
        (table("Date,Price,Unit", "4.1,USD/MMBtu", "4.5,$/Dth"), {}),
        (table("Date,TETCO/M3 price (day ahead)"), {}),
        (table("Date,North Hub,South Hub", "4.1,7.5", "4.5,8.5"), {"column": "North Hub"}),
        (table("Date,Henry Hub"), {}),
        (table("Date,Price ($/Dth)"), {"column": "Price"}),
        (table("Prices, daily, by hub, in full\nDate,Price"), {"column": "Price"}),
        (table("Date,Price\nyyyy-mm-dd,$/MMBtu"), {"column": "Price", "date": "Date"}),
        (table("Price,Low,Close\nTicker,NG,NG\nDate,,", "1,4.1", "1,4.5"), {"column": "Close"}),
        (
            table(",East,,West,\nDate,Low,Avg,Low,Avg", "1,2,3,4.1", "1,2,3,4.5"),
            {"column": "West Avg"},
        ),
        (table("Date,East,,West,\n,Low,Avg,Low,Avg", "1,2,3,4.1", "1,2,3,4.5"), {"column": "E"}),
        (table("Date,Hub,Price", "A,4.1", "A,4.5") + "2025-03-31,Monthly average,4.3\n", {}),
        ("Date,Price\n03MAR2025,4.1\n04MAR2025:00:00:00,4.5\nMedian,4.3\n", {}),
        ("Note,Date,Price\n,20250303,4.1\n,20250304,4.5\n", {}),
        (table("Date,Price,Flow per day", "4.1,45000", "4.5,46000"), {}),
        (table("Date,Price,Flow volume", "4.1,45000", "4.5,46000"), {}),
        (table("Date,Price,Flow month", "4.1,3", "4.5,3"), {}),
        (table("Date,Price,Flow end date", "4.1,20250331", "4.5,20250331"), {}),
        (table("Date,Invoiced,Price", "2025-04-01,4.1", "2025-04-01,4.5"), {}),
        (table("Gas day,Effective,Price", "2025-03-01,4.1", "2025-03-01,4.5"), {}),
        (
            table("Date,Effective,Price", "2025-03-01,4.1", "2025-03-02,4.5"),
            {"traded": "Effective"},
        ),
        (table("Trade date,Flow end,Price", "2025-03-05,4.1", "2025-03-07,4.5"), {}),
        (table("Date,End,Price", "2025-03-03,4.1", "2025-03-04,4.5"), {}),
        (table("Start,End,Price", "2025-03-03,4.1", ",4.5"), {}),
    ],
    ids=range(26),
)
def test_an_ordinary_table_is_read_without_a_warning(content, settings):
    assert values(content, **settings) == EXPECTED
    assert warned(content, **settings) == ""


def test_a_column_that_begins_late_is_not_passed_over():
    rows = "".join(
        f"{date.fromordinal(739_000 + n)},4,{'' if n < 300 else 5}\n" for n in range(301)
    )
    assert "`East` or `West`" in refusal(values, f"Date,East,West\n{rows}")
    assert list(values(f"Date,East,Hub\n{rows}").values()) == [5]


def test_a_row_for_each_month_settles_the_order_of_a_date():
    rows = "".join(f"01.{n % 12 + 1:02}.{2024 + n // 12},4\n" for n in range(14))
    assert max(values(f"Date,Price\n{rows}", MONTHLY)) == date(2025, 2, 1)


def test_a_quotes_time_is_in_the_zone_of_its_heading():
    content = "Gas day,Time (CT),Price\n2025-03-04,2025-03-03 08:30,4\n"
    (quote,) = observed(content, GAS_DAY._replace(kind="quotes")).by_period[date(2025, 3, 4)]
    assert (quote.traded, str(quote.clock)) == (date(2025, 3, 3), "09:30:00")


def test_merged_names_tell_columns_apart():
    rows = [["Date", "East", None, "West"], [None, "Low", "Avg", "Low", "Avg"]]
    content = workbook(("D", [*rows, [date(2025, 3, 3), 1, 2, 3, 4]]))
    assert "`East Avg`, `West Avg`, `East Low` or `West Low`" in refusal(values, content)
    assert "Name one as `East Avg` or `West Avg`" in refusal(values, content, column="Avg")
    assert list(values(content, column="West Low").values()) == [3]


@pytest.mark.parametrize(
    "content",
    [
        table("Date,Price (cents/MMBtu)", "410", "450"),
        table("Date,Price in cents per therm", "41", "45"),
        table("Date,Price (cents)", "410", "450"),
        table("Date,price_usd_per_therm", "0.41", "0.45"),
        table("Date,Price,Units", "0.41,$/therm", "4.5,$/MMBtu"),
        table("Date,Price,UOM", "0.41,therm", "0.45,therm"),
    ],
    ids=range(6),
)
def test_a_stated_unit_is_converted_and_said(content):
    assert values(content) == EXPECTED
    assert "converted" in warned(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table("Date,Price (EUR/MWh)"), "names another unit"),
        (table("Date,Price (C$/GJ)"), "names another unit"),
        (table("Date,Price,Units", "4.1,$/MCF", "4.5,$/MCF"), "`$/MCF` in `Units`"),
        (table("Date,Price,Currency", "4.1,CAD", "4.5,CAD"), "`CAD` in `Currency`"),
        (table("Prices in dollars per therm\nDate,Price"), "a title or note names $/therm"),
        (table("Date,Price") + "Note: in cents per therm\n", "a title or note names ¢/therm"),
        (table("Date,Effective,Price", "2025-03-04,4", "2025-03-05,4"), "`Effective` is not used"),
        (table("Date,congestion_price_rt"), "only part of a price"),
        (table("Date,Volume"), "does not look like a price"),
        (table("Date,Hub,Price", "East,4.1", "West,4.5"), "changes from `East` to `West`"),
        (table("Date,Price") + "2025-03-05,0.00\n", "zero in 1 row"),
        (table("Date,Price") + "2025-03-05,-999\n2025-03-06,4\n", "(t.csv, row 4)"),
        (table("Date,End,Price", "2025-03-03,4", "2025-03-06,4"), "`End` is not used"),
    ],
    ids=range(13),
)
def test_what_is_in_doubt_is_named(content, words):
    assert words in warned(content)


def test_zero_is_real_for_power_and_for_a_basis():
    assert (
        warned(
            table("Date,LMP", "30", "0") + "2025-03-05,28\n", Wanted("lmp", measure("$/MWh"), "day")
        )
        == ""
    )
    assert warned(table("Date,Basis", "-0.4", "0") + "2025-03-05,0.5\n") == ""


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table("Date,Price,Volume", "4.1 est,900", "4.5 est,800"), "`4.1 est` in `Price`"),
        (table("Date,Price") + "#N/A,#N/A\n", "row 4: `#N/A` in `Date`"),
        (table("Date,Low,High", "1,2", "1,2") + "Date,High,Low\n", "another header begins"),
        (table("Date,Next day,Weekend", "4.1,4.2", "4.5,4.6"), "`Next day` or `Weekend`"),
        (
            table("Traded,Delivered,Month,Price", *["2025-03-05,3,4"] * 2),
            "`Delivered` and `Traded`",
        ),
        ("Date,Hub,HE,Price\n2025-03-03,A,1,4\n2025-03-03,B,2,5\n", "The rows are finer"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_is_refused(content, words):
    assert words in refusal(values, content, column="Low" if "Low" in content else None)


FLOWS = "Date,Flow Date,Price\n2025-03-02,2025-03-03,4.1\n2025-03-03,2025-03-04,4.5\n"
PACKAGES = (
    "Traded,Flow start,Flow end,Price\n"
    "2025-03-06,2025-03-07,2025-03-07,4\n2025-03-07,2025-03-08,2025-03-10,5\n"
)
WEEKEND = {date(2025, 3, day): 5 if day > 7 else 4 for day in range(7, 11)}


def test_a_gas_day_is_the_day_of_flow():
    assert (values(FLOWS, GAS_DAY), warned(FLOWS, GAS_DAY)) == (EXPECTED, "")
    assert (values(PACKAGES, GAS_DAY), warned(PACKAGES, GAS_DAY)) == (WEEKEND, "")
    assert "gas flows after it trades" in warned(table("Trade date,Price"), GAS_DAY)


@pytest.mark.parametrize(
    ("content", "wanted", "settings", "expected"),
    [
        (FLOWS, WANTED, {}, EXPECTED),
        (FLOWS, GAS_DAY, {"date": "Date"}, EXPECTED),
        (FLOWS.replace("-", ""), GAS_DAY, {}, EXPECTED),
        ("Date,Flow Date,Price\n45718,45719,4.1\n45719,45720,4.5\n", GAS_DAY, {}, EXPECTED),
        (PACKAGES, GAS_DAY, {"date": "Flow start"}, WEEKEND),
        (table("Date,Price (cents/MMBtu)", "410", "450"), WANTED, {}, EXPECTED),
        (table("Date,Hub,Price", "A,4.1", "A,4.5") + "2025-03-05,B,4\n", WANTED, {}, EXPECTED),
    ],
    ids=range(7),
)
def test_a_warnings_advice_works(content, wanted, settings, expected):
    settings = settings | advised(warned(content, wanted, **settings))[0]
    assert values(content, wanted, **settings) == expected
    assert warned(content, wanted, **settings) == ""


@pytest.mark.parametrize(
    "content",
    [
        "Date,Price\n03/03/2025,4.1\n03/04/2025,4.5\n",
        "Date;Price\n2025-03-03;4.100\n2025-03-04;4.500\n",
        table("Date,Hub,Price", '"6"" line",4.1', '"6"" line",4.5') + "2025-03-04,B\\C,9\n",
        table("Date,Hub,Hub,Price", "X,A,4.1", "X,A,4.5") + "2025-03-04,X,B,9\n",
        table("Date,,Price", "A,4.1", "A,4.5") + "2025-03-04,B,9\n",
        table("Date,Hub,Kind,Price", "A,firm,4.1", "A,firm,4.5")
        + "2025-03-04,B,firm,9\n2025-03-04,A,swing,8\n",
    ],
    ids=range(6),
)
def test_a_refusals_advice_works(content):
    settings = advised(refusal(values, content))[0]
    if "swing" in content:
        settings = advised(refusal(values, content, **settings))[0]
    assert values(content, **settings) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"Month,Settle\n{june},3\n{july},4\n"
            for june, july in [
                ("JUN 25", "JLY 25"),
                ("JUN25", "JUL25"),
                ("Jun '25", "Jul '25"),
                ("NGM25", "NGN25"),
                ("202506", "202507"),
            ]
        ),
        "Trade date,Contract month,Settle\n2025-03-03,Jun 2025,3\n2025-03-03,Jul 2025,4\n",
        "Year,Month,Price\n2025,June,3\n2025,July,4\n",
        "Year,May,Jun,Jul\n2025,,3,4\n",
        "Hub,Contract,Settle\nHenry,NGM25,3\nHenry,NGN25,4\n",
    ],
    ids=range(9),
)
def test_months(content):
    assert values(content, MONTHLY) == {date(2025, 6, 1): 3, date(2025, 7, 1): 4}


NOTICES = Wanted("ofo", YES_OR_NO, "gas_day", "notice", may_be_empty=True)


@pytest.mark.parametrize(
    "content",
    ["Gas day,OFO\n", "Notices\n\nGas day;Time;OFO\r\n", workbook(("D", [["Gas day", "OFO"]]))],
    ids=range(3),
)
def test_a_header_alone_is_a_table_of_no_notices(content):
    assert values(content, NOTICES) == {}


@pytest.mark.parametrize("content", ["", "Gas day,OFO\nMonday,yes\n"])
def test_notices_that_cannot_be_read_are_not_taken_for_none(content):
    assert "has no rows" in refusal(values, content, NOTICES)


def test_every_row_of_trades_is_accounted_for():
    wanted = Wanted("buys", measure("$/MMBtu"), "gas_day", "trades", volume=measure("MMBtu"))
    content = (
        "Gas day,Deal no,Volume (therms),Price,Affiliate\n2025-03-03,1,500,4,no\n"
        "2025-03-03,2,700,5,yes\n2025-03-03,3,0,5,no\n2025-03-03,4,10,,no\nTotal,,1210,,\n"
    )
    found = observed(content, wanted)
    assert [(row.value, row.volume) for row in found.by_period[date(2025, 3, 3)]] == [(4, 50)]
    (account,) = found.accounts
    assert (account.rows, account.used) == (5, 1)
    assert {reason: left.rows for reason, left in account.left_out.items()} == {
        "a trade with an affiliate": [3],
        "no volume": [4],
        "no value": [5],
        "a total or other summary": [6],
    }


QUOTES, MONDAY = WANTED._replace(kind="quotes"), date(2025, 3, 3)


def test_a_column_of_months_in_a_form_of_its_own():
    content = lines("Month,Price / 2025M06,3")
    assert values(content, MONTHLY, date_format="%YM%m") == {date(2025, 6, 1): 3}


def test_the_account_says_that_months_run_across():
    (account,) = observed(lines("Year,May,Jun,Jul / 2025,2,3,4"), MONTHLY).accounts
    assert account.notes[0].startswith("There is a column for each month,")


@pytest.mark.parametrize(
    "text", ["Year,Month,Price,Jan / 2025,6,3,9", "Date,Price,Oct,Nov,Dec / 2025-06-01,3,7,8,9"]
)
def test_months_run_across_only_if_there_are_three_and_a_year(text):
    assert "could be in `Price`" in refusal(values, lines(text), MONTHLY)


@pytest.mark.parametrize("headings", ["1-2,2-3,3-4", "H1,2-3,3-4"])
def test_a_few_numbered_columns_are_not_hours(headings):
    assert "`2-3` or `3-4`" in refusal(values, table(f"Date,{headings}", "7,8,9", "7,8,9"))


def test_a_month_is_no_package_of_days():
    assert warned(lines("Start,End,Price / 2025-06-01,2025-06-30,3"), MONTHLY) == ""


def test_a_month_with_two_values_is_named_as_a_month():
    content = lines("Month,Price / Jun 2025,3 / Jun 2025,4")
    assert "another value for 2025-06 (t.csv, row 2)" in refusal(values, content, MONTHLY)


def test_a_value_that_differs_from_another_files_is_not_blamed_on_its_neighbor():
    write("s.csv", lines("Date,Price / 2025-03-04,9"))
    message = refusal(values, table("Date,Price"), file=["s.csv", "t.csv"])
    assert "(s.csv, row 2). Remove one of the two." in message


def test_a_package_that_adds_a_day_is_not_a_repeat():
    content = lines("Start,End,Price / 2025-03-03,2025-03-03,4" + " / 2025-03-03,2025-03-04,4" * 2)
    assert left_out(observed(content).accounts[0]) == {"the same as an earlier row": [4]}


def test_quotes_may_differ_at_one_time_but_readings_may_not():
    content = lines("Date,Time,Price / 2025-03-03,09:00,4 / 2025-03-03,09:00,5")
    assert [row.value for row in observed(content, QUOTES).by_period[MONDAY]] == [4, 5]
    assert "another value" in refusal(values, content, WANTED._replace(has_readings=True))


def test_a_price_is_issued_on_the_day_that_it_traded():
    content = lines("Date,Traded,Price / 2025-03-03,2025-02-28,4")
    (row,) = observed(content, traded="Traded").by_period[MONDAY]
    assert row.issued == date(2025, 2, 28)


def test_a_package_with_no_day_of_trading_is_issued_on_its_first():
    content = lines("Date,Through,Price / 2025-03-01,2025-03-03,4")
    (row,) = observed(content, through="Through").by_period[MONDAY]
    assert row.issued == date(2025, 3, 1)


def test_a_quotes_date_is_also_its_time_only_if_the_feed_says_so():
    content = lines("Timestamp,Price / 2025-03-03 08:30,4")
    with pytest.raises(NeedsSettingError, match="row 2: the date has a time of day"):
        observed(content, QUOTES)
    (quote,) = observed(content, QUOTES, time="Timestamp").by_period[MONDAY]
    assert quote.clock == time(8, 30)


@pytest.mark.parametrize(("last", "places"), [("4.5", []), ("", ["t.csv, row 3"])])
def test_a_blank_is_named_in_a_sheet_that_hides_its_errors(last, places):
    content = table("Date,Price", "4.1", last)
    own = opened(content)
    own.sheet = own.sheet._replace(hides_errors=True)
    account = observe_table(own, feed_of(content), WANTED, {})
    assert [text.partition(": this cell is blank")[0] for text in account.warnings] == places


def history(text, posted="same_day: 09:00", **settings):
    policy = policylint.loads(changed(source("x", "quotes", "$/MMBtu", posted=posted)))
    (own,) = (each for each in policy.sources if each.name == "x")
    return FeedHistory(own, observed(lines(text), QUOTES, **settings))


def utc(hour):
    return datetime(2025, 3, 3, hour, tzinfo=UTC)


def test_quotes_are_ordered_by_time_and_keep_any_time_of_their_own():
    found = history("Date,Time,Price / 2025-03-03,,3 / 2025-03-03,08:00,4 / 2025-03-03,07:00,5")
    assert [(post.value, post.came) for post in found.posts[MONDAY]] == [
        (5, utc(12)),
        (4, utc(13)),
        (3, None),
    ]


def test_a_row_with_no_time_is_known_at_the_later_of_two_readings():
    found = history("Date,Price / 2025-03-03,4", "same_day: 09:00, 12:00")
    assert [found.late_rows_known(utc(hour)) for hour in (16, 17)] == [0, 1]


def test_a_history_is_placed_in_the_file_of_its_first_day():
    write("s.csv", lines("Date,Price / 2025-03-04,9"))
    assert history("Date,Price / 2025-03-03,4", file=["s.csv", "t.csv"]).place == "t.csv"
