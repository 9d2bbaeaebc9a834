"""Daily and monthly prices: which column, which date, which unit, and what is left out."""

from datetime import date
from fractions import Fraction

import pytest

from policylint.data.observations import Wanted
from policylint.model.sources import YES_OR_NO
from policylint.quantities.units import measure
from tests.data.support import WANTED, advised, observed, refusal, values, warned, workbook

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
    ],
    ids=range(15),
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
    ],
    ids=range(12),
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
    ],
    ids=range(4),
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
        (PACKAGES, GAS_DAY, {"date": "Flow start"}, WEEKEND),
        (table("Date,Price (cents/MMBtu)", "410", "450"), WANTED, {}, EXPECTED),
        (table("Date,Hub,Price", "A,4.1", "A,4.5") + "2025-03-05,B,4\n", WANTED, {}, EXPECTED),
    ],
    ids=range(5),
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
    ],
    ids=range(8),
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
