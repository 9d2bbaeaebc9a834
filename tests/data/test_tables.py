"""The table reader: ordinary variants give the same values, and ambiguity gives a message."""

import io
import zipfile
from datetime import UTC, date, datetime
from fractions import Fraction

import pytest

from policylint import PolicylintError
from policylint.data.observations import Wanted
from policylint.data.plausibility import Priced, doubts, scale_doubts
from policylint.quantities.units import measure
from tests.data.support import WANTED, observed, values, warned, workbook

DAYS = [date(2024, 1, 5), date(2024, 1, 8), date(2024, 1, 16)]
EXPECTED = dict(zip(DAYS, map(Fraction, ("2.75", "1234.5", "-3.2")), strict=True))
PLAIN = "Date,Price\n2024-01-05,2.75\n2024-01-08,1234.50\n2024-01-16,-3.20\n"

ROWS = [["Date", "Price"], *([day, float(value)] for day, value in EXPECTED.items())]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("Price", "Prix à terme").encode("cp1252"),
        PLAIN.replace("\n", "\r\n") + "\x1a",
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", " | "),
        PLAIN.replace("\n", ",,\n\n"),
        PLAIN.partition("\n")[2],
        "sep=;\n" + PLAIN.replace(",", ";"),
        '"sep="\n' + PLAIN,
        "Prices; daily\n" + PLAIN,
        "Prices, daily, by day\nDownloaded,2024-02-01\n\n"
        + PLAIN
        + "\nTotal,1234.05\nSource: us, 2024\n",
        PLAIN.replace("Price\n", '"Spot\nprice"\n,$/MMBtu\n'),
        PLAIN.replace("2024-01-16", "Date,Price\n2024-01-16"),
        PLAIN + "2024-01-17,.\n2024-01-18,NA\n2024-01-19,\n2024-01-20\n2024-01-05,2.750\n",
        "Datum;Preis\n05.01.2024;2,75\n08.01.2024;1.234,50\n16.01.2024;-3,20\n",
        'Date,Price\n1/16/24,(3.20)\n1/8/24,"$1,234.50"\n1/5/24, $2.75 \n',
        'Date,Price\n"Friday, January 5, 2024",2.75\n8-Jan-24,1.2345E+03\n16 Jan 2024,−3.2\n',
        "Date,Price\n20240105,2.75\n20240108,1234.5\n20240116,-3.2\n",
        "Date,Price\n45296,2.75\n45299,1234.5\n45307,-3.2\n",
        "Year,Month,Day,Price\n2024,1,5,2.75\n2024,1,8,1234.5\n2024,1,16,-3.2\n",
        (
            ",Price,Hub,Date\n0,2.75,A,2024/01/05 00:00:00\n"
            "1,1234.5,A,2024/01/08\n2,-3.2,A,2024-01-16T00:00\n"
        ),
        workbook(("Notes", [["Released", date(2024, 2, 1), 3]]), ("Data", [["Title"], [], *ROWS])),
        workbook(("Data", [[], *([None, *row] for row in ROWS)])),
    ],
    ids=range(24),
)
def test_ordinary_variants_give_the_same_values(content):
    assert values(content) == EXPECTED


@pytest.mark.parametrize(
    ("content", "words", "settings"),
    [
        (
            "Date,Price\n05/01/2024,2.75\n08/01/2024,1\n",
            "row 2: `05/01/2024` may have its day",
            {"date_format": "%d/%m/%Y"},
        ),
        (
            "Date;Price\n2024-01-05;2,750\n",
            "row 2: `2,750` may have a decimal mark",
            {"decimal": ","},
        ),
        ("Date,High,Low\n2024-01-05,9,2.75\n", "could be in `High` or `Low`", {"column": "low"}),
        ("Date,Low,Low\n2024-01-05,9,2.75\n", "Choose one with `column`", {"column": "C"}),
        ("Traded,Flows,Price\n2024-01-04,2024-01-05,2.75\n", "has dates in", {"date": "Flows"}),
        (
            "Hub,Date,Price\nA,2024-01-05,9\nB,2024-01-05,2.75\n",
            "row 3: hub already has",
            {"where": {"Hub": "b"}},
        ),
        (
            workbook(("East", ROWS[:1] + ROWS[2:]), ("West", ROWS)),
            "has data on `East` and `West`",
            {"sheet": "West"},
        ),
    ],
    ids=range(7),
)
def test_an_ambiguity_names_the_setting_that_settles_it(content, words, settings):
    with pytest.raises(PolicylintError) as caught:
        values(content)
    assert words in str(caught.value)
    assert next(iter(settings)) in str(caught.value)
    assert values(content, **settings)[DAYS[0]] == EXPECTED[DAYS[0]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            PLAIN + "2024-01-05,2.76\n",
            "row 5: hub already has another value for 2024-01-05 (t.csv, row 2)",
        ),
        (PLAIN + "2024-01-17,2,76\n", "row 5: there are more cells"),
        (PLAIN + '2024-01-17,"2,76"\n', "row 5: `2,76` in `Price` is not spelled as in row 2"),
        (PLAIN + "2024-01-17,about 3\n", "row 5: `about 3` in `Price` is not a number"),
        (PLAIN + "2024-01-17,#REF!\n", "row 5: `#REF!`"),
        (PLAIN.replace("01-05", "13-45"), "row 2: `2024-13-45` in `Date` is not a date"),
        (PLAIN.replace("2024-01-08", "#REF!"), "row 3: `#REF!` in `Date`"),
        (PLAIN.replace("2024-01-08", "########"), "row 3: `########` in `Date`"),
        (PLAIN.replace("2024-01-08", ""), "row 3: `Date` is empty"),
        (PLAIN.replace("2024-01-08", '"2024-01-08'), "row 3: a quote is never closed"),
        (
            "Date,Price\n13/01/2024,1\n01/14/2024,2\n",
            "row 3: `01/14/2024` in `Date` is not spelled",
        ),
        ("Date,Price\n", "has no rows"),
        ("<!DOCTYPE html><p>Log in", "is a web page"),
        (b"%PDF-1.4", "is a PDF"),
        (workbook(("Data", ROWS))[:900], "damaged workbook"),
        ("a," * 150_000, "over the limit"),
        (PLAIN + "\n" * 2_000_000, "the limit of 2,000,000 rows"),
    ],
    ids=range(17),
)
def test_bad_input_has_its_row_and_cause(content, words):
    with pytest.raises(PolicylintError) as caught:
        values(content)
    assert words in str(caught.value)


def test_a_small_workbook_that_would_fill_the_memory_is_refused():
    before, after = zipfile.ZipFile(io.BytesIO(workbook(("Data", ROWS)))), io.BytesIO()
    with zipfile.ZipFile(after, "w") as archive:
        for name in before.namelist():
            archive.writestr(name, before.read(name).replace(b'r="B4"', b'r="XFD1048576"'))
    with pytest.raises(PolicylintError, match="over the limit"):
        values(after.getvalue())


def test_a_workbooks_number_is_never_taken_for_thousands():
    rows = [["Date", "Price"], [DAYS[0], 3.425], [DAYS[1], 0.1 + 0.2]]
    assert list(values(workbook(("Data", rows))).values()) == [Fraction("3.425"), Fraction("0.3")]
    with pytest.raises(PolicylintError, match=r"row 3: .* is not spelled as in row 2"):
        values(workbook(("Data", [*rows[:2], [DAYS[1], "3,5"]])))


def test_a_unit_converts():
    assert values("Date,Price\n2024-01-05,275\n", unit="cents/MMBtu") == {DAYS[0]: Fraction("2.75")}
    with pytest.raises(PolicylintError, match="a heat content"):
        values(PLAIN, unit="$/gal")


@pytest.mark.parametrize(
    "content",
    [
        "Date,Hour,LMP\n2024-11-03,1,1\n2024-11-03,2,2\n2024-11-03,2,3\n2024-11-03,3,4\n",
        "Date,Hour,LMP\n2024-11-03,3,4\n2024-11-03,2,3\n2024-11-03,2,2\n2024-11-03,1,1\n",
        (
            "Date,Hour,LMP\n,HE,$/MWh\n2024-11-03,1.0,1\n"
            "2024-11-03,2.0,2\n2024-11-03,2,3\n2024-11-03,3,4\n"
        ),
        "Start,LMP\n" + "".join(f"2024-11-03T{9 + n:02}:30+05:30,{n + 1}\n" for n in range(4)),
        "Date,Hour,LMP\n2024-11-03,0,1\n2024-11-03,1,2\n2024-11-03,1,3\n2024-11-03,2,4\n",
        (
            "Start,LMP\n2024-11-03 00:00,1\n2024-11-03 01:00,2\n"
            "2024-11-03 01:00,3\n2024-11-03 02:00,4\n"
        ),
        (
            "Start,LMP\n2024-11-03T00:00-04:00,1\n2024-11-03T05:00Z,2\n"
            "2024-11-03 01:00 EST,3\n2024-11-03 02:00,4\n"
        ),
        (
            "datetime_beginning_utc,congestion,total_lmp_rt,row_is_current\n"
            "11/3/2024 4:00:00 AM,0,9,False\n"
        )
        + "".join(f"11/3/2024 {4 + n}:00:00 AM,0,{n + 1},True\n" for n in range(4)),
    ],
    ids=range(8),
)
def test_hours_through_the_autumn_clock_change(content):
    expected = {datetime(2024, 11, 3, 4 + n, tzinfo=UTC): n + 1 for n in range(4)}
    assert values(content, Wanted("lmp", measure("$/MWh"), "hour")) == expected


def warnings(heading, prices, step=1, last=20):
    rows = "".join(
        f"{date.fromordinal(738886 + n * step)},{price}\n" for n, price in enumerate(prices)
    )
    period = (date(2024, 1, 1), date(2024, 1, last))
    return " ".join(doubts(observed(f"Date,{heading}\n{rows}"), WANTED, WANTED.measure, period))


MOVING = [3 + n / 100 for n in range(30)]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("Price", MOVING, 7), "looks weekly"),
        (("Price", MOVING, 30), "looks monthly"),
        (("Price (Dollars per Gallon)", MOVING), "names another unit"),
        (("cents/MMBtu", MOVING), "names another unit"),
        (("Price", MOVING[:5]), "ends on 2024-01-05"),
        (("Price", [3, 3.1, *[""] * 9, *MOVING]), "goes stale in 1 gap"),
        (("Price", [*[3.5] * 10, *MOVING], 1, 31), "may be stale: 10 rows"),
        (("Price", [price * 100 for price in MOVING]), "100 or 1,000 times off"),
        (("Price", [price / 1000 for price in MOVING]), "100 or 1,000 times off"),
        (("Price", [3, 301, *MOVING]), "The first is 301 $/MMBtu (t.csv, row 3)"),
    ],
)
def test_doubtful_data_gets_a_warning(arguments, words):
    assert words in warnings(*arguments)


def test_ordinary_data_gets_none():
    assert (
        warnings("Spot Price (Dollars per Million Btu)", [3, 3.1, "", "", "", 13.2, *MOVING]) == ""
    )


def test_an_hourly_price_may_stand_still():
    wanted = Wanted("lmp", measure("$/MWh"), "hour")
    rows = "".join(f"2024-01-01,{hour},{30 + max(hour, 10)}\n" for hour in range(1, 25))
    assert warned(f"Date,HE,LMP\n{rows}", wanted) == ""


@pytest.mark.parametrize(("count", "price"), [(0, 4), (1000, 4), (3, -1)])
def test_prices_of_the_usual_size_are_not_doubted_whatever_their_number_or_sign(count, price):
    rows = [Priced(Fraction(price), "row 2")] * count
    assert list(scale_doubts("hub", WANTED.measure, rows, rows, Fraction(price))) == []
