"""One cell or heading at a time."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

from policylint.data import cells, headings, zones
from policylint.data.hour_cells import hour_in
from policylint.data.sheets import letters_of


def each(read, texts):
    return {text: read(text) for text in texts}


def test_padding_and_excels_marks_of_text_are_taken_off():
    tidied = {
        '="007"': "007",
        "'007": "007",
        '="a': '="a',
        '6" line"': '6" line"',
        "\u00a0−3\u200b": "-3",
        "3\x1a": "3",
    }
    assert each(cells.tidy, tidied) == tidied


def test_a_number_under_each_decimal_mark():
    def read(text):
        found = cells.numbers_in(text)
        return tuple(found.get(mark) for mark in ".,")

    numbers = {
        "1,234": (1234, Decimal("1.234")),
        "$1,234": (1234, None),
        "$3,5": (None, Decimal("3.5")),
        "$7": (7, 7),
        "1 234,5": (None, Decimal("1234.5")),
        "+3": (3, 3),
        "3-": (-3, -3),
        "$-3": (-3, -3),
        "$(3)": (-3, -3),
        "2e3": (2000, 2000),
        "9" * 15: (10**15 - 1, 10**15 - 1),
        "0." + "1" * 28: (Decimal("0." + "1" * 28), None),
    }
    assert each(read, numbers) == numbers
    for text in ("(-3)", "(3", "3)", "1,2,3", "1e15", "-1e15", "0." + "1" * 29):
        assert cells.numbers_in(text) == {}, text


def test_a_date_with_its_month_first_and_with_its_day_first():
    def read(text):
        return " or ".join(dict.fromkeys(str(d.date()) for d in cells.dates_in(text).values()))

    dates = {
        "2/3/2024": "2024-02-03 or 2024-03-02",
        "13.2.24": "2024-02-13",
        "1/1/68": "2068-01-01",
        "1/1/69": "1969-01-01",
        "1/1/99": "1999-01-01",
        "2024 Mar 5": "2024-03-05",
        "March 5th, 2024": "2024-03-05",
        "Sept 2024": "2024-09-01",
        "2024-07": "2024-07-01",
        "07/2024": "2024-07-01",
        "1900/1/1": "1900-01-01",
        "2199/12/31": "2199-12-31",
    }
    assert each(read, dates) == dates
    others = (
        "1899/12/31|2200/1/1|2024-02-30|Mar 5 4|Mar 5|Mar Apr 2024|Mar 1 2 2024|7.2024|7/24|1/2/3|"
        "Mar-1-2-2024|1/2/3/2024|1 2 2024|1/1/0100|Week 1 Mar 2024|"
        "2024|May|5 of 2024|2024-01-05 25:00|2024-01-05 10:00 or so"
    )
    assert [text for text in others.split("|") if cells.dates_in(text)] == []


def test_a_time_and_its_offset():
    def read(text):
        return "".join({d.isoformat()[8:] for d in cells.dates_in(f"2024-07-05 {text}").values()})

    times = {
        "12:59:59 am": "05T00:59:59",
        "12 PM": "05T12:00:00",
        "1:30 p.m.": "05T13:30:00",
        "24:00": "06T00:00:00",
        "10:00 EPT": "05T10:00:00",
        "10:00 EDT": "05T10:00:00-04:00",
        "10:00 CT": "05T10:00:00-05:00",
        "10:00-04": "05T10:00:00-04:00",
        "10:00 UTC+0530": "05T10:00:00+05:30",
        "10:00+23:59": "05T10:00:00+23:59",
    } | dict.fromkeys(("24:01", "13:00 pm", "10:60", "10:00:60", "10:00+24:00"), "")
    assert each(read, times) == times


def test_a_date_that_looks_like_a_code():
    def read(text):
        return str(cells.date_from_code(text, datetime(1899, 12, 30)) or "")[:16]

    codes = {
        "20240315": "2024-03-15 00:00",
        "202403": "2024-03-01 00:00",
        "45292,75": "2024-01-01 18:00",
        "2024-Q3": "2024-07-01 00:00",
        "Q2 2025": "2025-04-01 00:00",
        "CLZ2026": "2026-12-01 00:00",
        "1234": "",
    }
    assert each(read, codes) == codes


def test_each_cell_has_one_kind():
    kinds = {
        " N/A ": "blank",
        "$1,234.50": "number",
        "5 Jan 2024": "date",
        "Err:502": "error",
        "#NAME?": "error",
        "=A1": "formula",
        "====": "text",
        "#2 oil": "text",
    }
    assert each(cells.kind_of, kinds) == kinds


def test_an_hour_with_its_minute_whether_it_is_a_time_its_edge_and_its_mark():
    hours = {
        "HE 02*": (2, 0, False, "end", True),
        "Hour beginning 7": (7, 0, False, "start", False),
        "25": (25, 0, False, "", False),
        "07:00": (7, 0, True, "", False),
        "23 to 0": (23, 0, True, "start", False),
        "0,53125": (12, 45, True, "", False),
        "1:30 PM": (13, 30, True, "", False),
        "26": None,
        "7-9": None,
    }
    assert each(lambda text: (hour := hour_in(text)) and hour[:5], hours) == hours


def test_a_zones_hours_from_utc_in_january_and_july():
    def read(name):
        zone = zones.zone_named(name)
        stamps = (datetime(2025, month, 1, tzinfo=zone) for month in (1, 7))
        return zone and tuple(stamp.utcoffset() / timedelta(hours=1) for stamp in stamps)

    offsets = {
        "Z": (0, 0),
        "UTC-5": (-5, -5),
        "EDT": (-4, -4),
        "PST": (-8, -8),
        "MT": (-7, -6),
        "Central": (-6, -5),
        "Pacific Daylight Time": (-7, -7),
        "local standard time": (-5, -5),
        "america/chicago": (-6, -5),
        "Western": None,
    }
    assert each(read, offsets) == offsets
    assert zones.zone_named("GMT") is UTC


def test_a_zone_with_and_without_its_clock_changes():
    central, standard = zones.zone_named("CT"), zones.zone_named("CST")
    assert (zones.prevailing_for(standard), zones.standard_for(central)) == (central, standard)
    assert zones.prevailing_for(UTC) is None
    assert [zones.zone_in_words(zones.zone_named(name)) for name in ("EPT", "EST", "CST")] == [
        "Eastern prevailing time",
        "Eastern standard time all year",
        "CST",
    ]


def test_a_headings_unit_its_size_in_base_units_and_whether_it_is_sure():
    def read(text):
        heading = headings.parse(text)
        return heading.unit and (heading.unit.text, heading.unit.factor, heading.unit_is_sure)

    found = {
        "Price per gallon": ("$/gallon", 1, True),
        "Cost in cents, delivered per therm": ("¢/therm", Fraction(1, 10), True),
        "Price (Dth)": ("$/Dth", 1, True),
        "Dth price": ("$/Dth", 1, False),
        "Price (cents) by ton": ("¢", Fraction(1, 100), True),
        "Tons, cents": ("¢", Fraction(1, 100), False),
        "$ per thousand gal": ("$/thousand gal", Fraction(1, 1000), True),
        "Thousand $/ton": ("thousand $/ton", Fraction(1, 2), True),
        "Gas (MMcf)": ("thousand Mcf", 1000, True),
        "Run (hours)": ("hour", 1, True),
        "Sulfur (%)": ("%", Fraction(1, 100), True),
        "Price (%)": ("%", Fraction(1, 100), True),
        "Receipts/ton": ("ton", 2000, False),
        "Heat content for pricing costs (MMBtu/gal)": ("MMBtu/gal", 1, True),
    } | dict.fromkeys(("Price (day)", "LMP (day ahead)", "Hours", "High/low", "EUR/MWh"))
    assert each(read, found) == found


@pytest.mark.parametrize(
    ("role", "texts"),
    [
        ("zone", "TZ|Time zone|Local time zone"),
        ("unit", "Price units|UOM"),
        ("money", "Fuel ($)|Settlement date|Hour price|Bid|(price)"),
        ("date", "Date of flow|Gas day|Week"),
        ("hour", "HE|Hour ending"),
        ("id", "Plant name|Ticket no"),
        ("quantity", "Volume|Plant (MW)|Dth per day|Deals per plant|Hour MW"),
        ("", "High|"),
    ],
)
def test_a_headings_role(role, texts):
    assert set(each(lambda text: headings.parse(text).role, texts.split("|")).values()) == {role}


def test_what_a_date_is_the_time_of_and_at_which_end():
    found = {
        "Trade date": ("trade", ""),
        "Last updated": ("posting", ""),
        "Flow start": ("delivery", "start"),
        "Gas day through": ("delivery", "end"),
        "gasday": ("delivery", ""),
        "Gas month": ("", ""),
        "Day from start to end": ("", ""),
    }
    assert each(lambda text: ((h := headings.parse(text)).event, h.edge), found) == found


def test_columns_are_lettered_as_in_a_spreadsheet():
    assert list(map(letters_of, (0, 25, 26, 52, 701, 702))) == ["A", "Z", "AA", "BA", "ZZ", "AAA"]


def test_only_a_headings_name_gives_its_role():
    roles = {"Plant (as billed)": "id", "(Plant)": "id", "Date price": "money", "HE cost": "money"}
    assert each(lambda text: headings.parse(text).role, roles) == roles
    assert headings.parse("Price (EUR)").foreign == "eur"
    assert headings.parse("Price (€)").foreign == "€"
    assert headings.parse("Price in cents by the ton").unit.text == "¢"
