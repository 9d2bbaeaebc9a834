"""The clock of an hourly table. Each value here is its hour's place in the day, from 1."""

from datetime import UTC, date, datetime, time, timedelta

import pytest

from policylint.data.observations import Wanted
from policylint.quantities.units import measure
from tests.data.support import (
    advised,
    left_out,
    lines,
    observed,
    refusal,
    uses,
    values,
    warned,
    workbook,
)

LMP, METER = Wanted("lmp", measure("$/MWh"), "hour"), Wanted("meter", measure("MWh"), "hour")
# Each day's midnight, in UTC.
WINTER, SUMMER = datetime(2025, 1, 14, 5, tzinfo=UTC), datetime(2025, 7, 15, 4, tzinfo=UTC)
SPRING, AUTUMN = datetime(2025, 3, 9, 5, tzinfo=UTC), datetime(2025, 11, 2, 4, tzinfo=UTC)
DAY = range(24)


def hours(first, count):
    return {first + timedelta(hours=n): n + 1 for n in range(count)}


def table(header, cells, day=""):
    start = f"{day:%Y-%m-%d}," if day else ""
    return f"{header},Value\n" + "".join(f"{start}{cell},{n}\n" for n, cell in enumerate(cells, 1))


def stamps(first, form, count=24):
    return [f"{first + timedelta(hours=n):{form}}" for n in range(count)]


MIDNIGHT, ONE = datetime(2025, 1, 14), datetime(2025, 1, 14, 1)
ISO = "%Y-%m-%d %H:%M"


@pytest.mark.parametrize(
    "content",
    [
        table("Date,Time", stamps(MIDNIGHT, "%I:%M %p"), WINTER),
        table("Date,Hour", stamps(MIDNIGHT, "%I %p"), WINTER),
        table("Date,Hour ending", stamps(ONE, "%I:%M %p"), WINTER),
        table("Date,Time", stamps(ONE, "%H:%M"), WINTER),
        table("Date,Time", [f"{n + 1:02}:00" for n in DAY], WINTER),
        table("Date,Hr", [f"{n + 1:02}00" for n in DAY], WINTER),
        table("Date,Period", [n + 1 for n in DAY], WINTER),
        table("Date,Hour", [f"HE {n + 1:02}" for n in DAY], WINTER),
        table("Date,Interval", [f"{n:02}:00-{n + 1:02}:00" for n in DAY], WINTER),
        table("Date,Start time,End time", [f"{n:02}:00,{n:02}:59" for n in DAY], WINTER),
        table("Date,Time", [f"{n / 24:.9f}" for n in DAY], WINTER),
        table("Hour beginning (CST)", stamps(MIDNIGHT - timedelta(hours=1), ISO)),
        table("Interval End", stamps(ONE, ISO)),
        table("period_end_utc", stamps(WINTER + timedelta(hours=1), ISO)),
        table(
            "Timestamp (Hour Ending)",
            [
                s.replace("AM", "a.m.").replace("PM", "p.m.")
                for s in stamps(ONE, "%m/%d/%Y %I %p EST")
            ],
        ),
        table("Timestamp,HE", [f"{s},{n}" for n, s in enumerate(stamps(ONE, ISO), 1)]),
        table("Timestamp,Time Zone", [f"{s},UTC" for s in stamps(WINTER, ISO)]),
        table(
            "UTC time,Hour,Time zone",
            [f"{s},{n},Eastern" for n, s in enumerate(stamps(WINTER + timedelta(hours=1), ISO), 1)],
        ),
        table("All times are in UTC\nTimestamp", stamps(WINTER, ISO)),
        table(
            "Time,Interval Start,Interval End",
            map(
                ",".join,
                zip(*(stamps(at, f"{ISO}-05:00") for at in (MIDNIGHT, MIDNIGHT, ONE)), strict=True),
            ),
        ),
        "Date,"
        + ",".join(f"HE{n + 1}" for n in DAY)
        + ",HE25,Total\n2025-01-14,"
        + ",".join(str(n + 1) for n in DAY)
        + ",,300\n",
        "Node,Date,"
        + ",".join(str(n + 1) for n in DAY)
        + "\nA,2025-01-14,"
        + ",".join(str(n + 1) for n in DAY),
        "Date,"
        + ",".join(f"{n}:00" for n in DAY)
        + "\n2025-01-14,"
        + ",".join(str(n + 1) for n in DAY),
        workbook(
            ("D", [["Date", "Time", "Value"], *([date(2025, 1, 14), time(n), n + 1] for n in DAY)])
        ),
        table("Date,Hour", [n + 1 for n in DAY], WINTER) + "2025-01-14,Total,300\n",
    ],
    ids=range(25),
)
def test_a_plain_day_in_every_spelling(content):
    assert values(content, METER) == hours(WINTER, 24)
    assert warned(content, METER) == ""


ENDING = list(range(1, 25))


@pytest.mark.parametrize(
    ("header", "cells", "day"),
    [
        ("Date,Hour", range(1, 26), AUTUMN),
        ("Date,Hour", range(25), AUTUMN),
        ("Date,HE", [1, 2, 25, *ENDING[2:]], AUTUMN),
        ("Date,HE", [1, 2, "2*", *ENDING[2:]], AUTUMN),
        ("Date,HE", [1, "02", "02X", *ENDING[2:]], AUTUMN),
        ("Date,HE (EST)", [1, 2, 2, *ENDING[2:]], AUTUMN),
        ("Date,Hour ending", [f"{n}:00" for n in (1, 1, *ENDING[1:])], AUTUMN),
        ("Date,HE", [1, 2, *ENDING[3:]], SPRING),
        ("Date,HE", [1, *ENDING[2:]], SPRING),
        ("Date,Hour Number", ENDING[:23], SPRING),
    ],
    ids=range(10),
)
def test_the_days_on_which_the_clocks_change(header, cells, day):
    content = table(header, cells, day)
    assert values(content, METER) == hours(day, 25 if day == AUTUMN else 23)
    assert "Hour Number" in header or warned(content, METER) == ""


@pytest.mark.parametrize("filler", ["", "0", "NA"])
def test_a_row_for_the_hour_that_does_not_exist(filler):
    content = f"Date,HE,Value\n2025-03-09,2,2\n2025-03-09,3,{filler}\n2025-03-09,4,3\n"
    assert values(content, METER) == dict(list(hours(SPRING, 3).items())[1:])


def test_hour_25_is_the_repeated_one_if_spring_skips_an_hour():
    content = table("Date,HE", range(1, 26), AUTUMN) + "".join(
        f"2025-03-09,{n},0\n" for n in (1, 2, 4)
    )
    assert values(content, METER)[AUTUMN + timedelta(hours=2)] == 25
    assert "hour 25 is read as the hour that is repeated" in warned(content, METER)


def test_a_blank_first_of_the_repeated_hours_keeps_its_place():
    content = "Date,HE,Value\n2025-11-02,1,1\n2025-11-02,2,\n2025-11-02,2,3\n"
    assert values(content, METER) == {AUTUMN: 1, AUTUMN + timedelta(hours=2): 3}


def test_standard_time_all_year():
    late = SUMMER + timedelta(hours=1)
    content = table("Date,HE", ENDING, SUMMER) + table("Date,HE", ENDING, SPRING)
    assert values(content, METER) == hours(late, 24) | hours(SPRING, 24)
    assert "read as standard time" in warned(content, METER)
    assert values(table("Date,HE (EST)", ENDING, SUMMER), METER) == hours(late, 24)
    assert values(table("OP_DATE,OP_HOUR", DAY, SUMMER), METER) == hours(late, 24)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (table("Date,HE", ENDING, AUTUMN), hours(AUTUMN + timedelta(hours=1), 24)),
        (table("Timestamp", stamps(ONE, ISO)), hours(WINTER, 24)),
        (table("Date,Hour", [1, 2, 3], WINTER), hours(WINTER, 3)),
        (table("UTC time,Hour", ["2025-01-14 06:00,1"]), hours(WINTER, 1)),
        (table("Date,Hour", ["01:00"], WINTER), hours(WINTER, 1)),
        (table("Date,Period", [1], WINTER), hours(WINTER, 1)),
    ],
    ids=range(6),
)
def test_a_clock_in_doubt_is_named_and_the_advice_works(content, expected):
    settings = advised(warned(content, METER))[0]
    assert (values(content, METER, **settings), warned(content, METER, **settings)) == (
        expected,
        "",
    )


def test_one_stray_hour_in_spring_is_refused_and_the_advice_works():
    content = table("Date,HE", [1, 2, 3, 4], SPRING)
    assert values(content, METER, **advised(refusal(values, content, METER))[0]) == hours(SPRING, 4)


def test_a_time_is_its_hours_start():
    assert values(table("Date,Time", ["01:00"], WINTER), METER) == {WINTER + timedelta(hours=1): 1}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table("Date,Hour", [24, 25], WINTER), "`25` in `Hour` is not an hour"),
        (table("Date,Time", ["00:00", "00:15"], WINTER), "00:15 is not on the hour"),
        (table("Start,End", ["2025-01-14 01:00,2025-01-14 01:05"]), "does not end a whole hour"),
    ],
    ids=range(3),
)
def test_what_is_no_hour_is_refused(content, words):
    assert words in refusal(values, content, METER)


def test_kilowatt_hours_are_converted_and_megawatts_need_not_be():
    content = "utc,Energy (kWh),Demand (MW)\n2025-01-14T05:00Z,2000,2\n"
    assert values(content, METER, column="B") == values(content, METER, column="C") == {WINTER: 2}
    assert warned(content, METER, column="C") == ""


def test_the_market_of_an_lmp_is_never_chosen_in_silence():
    content = "utc,total_lmp_da,total_lmp_rt\n2025-01-14T05:00Z,30,0\n"
    assert "`total_lmp_da` or `total_lmp_rt`" in refusal(values, content, LMP)
    assert values(content, LMP._replace(about="PJM real-time LMP")) == {WINTER: 0}
    assert values(content, LMP._replace(name="da_lmp")) == {WINTER: 30}
    only = "utc,total_lmp_da\n2025-01-14T05:00Z,30\n"
    assert "calls for `total_lmp_rt`" in warned(only, LMP._replace(name="rt_lmp"))


def test_a_settlement_reports_hours_end():
    ending = [f"01/14/2025 {n + 1:02}" for n in DAY]
    assert values(table("EPT Hour Ending", ending), LMP) == hours(WINTER, 24)


def test_a_zone_in_a_footnote_is_not_passed_over():
    content = table("Time", stamps(MIDNIGHT, ISO)) + "Note: all times are Central Prevailing Time\n"
    assert "time zone" in refusal(values, content, LMP)
    assert values(content, LMP, zone="CPT") == hours(WINTER + timedelta(hours=1), 24)


def test_an_lmp_is_found_among_its_parts():
    rows = "".join(
        f"{stamp},20.5,1,0.5,{n}.0\n" for n, stamp in enumerate(stamps(MIDNIGHT, ISO), 1)
    )
    wanted = Wanted("power", measure("$/MWh"), "hour")
    assert values(f"Time,Energy,Congestion,Loss,LMP\n{rows}", wanted) == hours(WINTER, 24)


def starts(text, wanted=METER, **settings):
    """Each hour's start in UTC, as a day of the month and an hour."""
    return [f"{start:%d %H}" for start in values(lines(text), wanted, **settings)]


@pytest.mark.parametrize(
    ("header", "row", "settings", "expected"),
    [
        ("Date,Slot", "2025-01-14,HE 3", {"hour": "Slot"}, "14 07"),
        ("Date,Hour", "2025-01-14,HB 3", {}, "14 08"),
        ("Date,Hour", "2025-01-14,3", {"stamped": "start"}, "14 08"),
        ("OP_DATE,OP_HOUR", "2025-01-14,3", {}, "14 08"),
        ("Date,Hour ending", "2025-01-14,00:00", {}, "14 04"),
        ("Date,Clock time", "2025-01-14,3 AM", {}, "14 08"),
        ("Date,Time", "2025-01-14,03:00 CST", {}, "14 09"),
        ("Date,Time,Oper hr ending", "2025-01-14,09:00,3", {}, "14 07"),
        ("Date,Min run hr,Posted time,Oper hr ending", "2025-01-14,9,09:00,3", {}, "14 07"),
        ("Date (UTC),HE (CST)", "2025-01-14,3", {}, "14 08"),
        ("Date (UTC),HE", "2025-01-14,3", {}, "14 02"),
        ("Date,HE", "2025-01-14 00:00,3", {}, "14 07"),
        ("Date,HE", "2025-07-14T00:00-05:00,3", {}, "14 06"),
        ("utc,HE", "2025-01-14 00:00,20", {}, "14 00"),
        ("Stamp,HE", "2025-01-14 03:00,3", {}, "14 07"),
        ("Stamp,HE", "2025-01-14T08:00Z,3", {}, "14 07"),
        ("Stamp,HB", "2025-01-14 03:00,3", {}, "14 08"),
        ("Stamp,Hour", "2025-01-14 03:00,4", {}, "14 08"),
        ("Stamp,Slot", "2025-01-14 03:00,9", {"hour": "Slot", "stamped": "start"}, "14 08"),
        ("Stamp", "2025-01-14 24:00", {}, "15 04"),
        ("Date,Stamp", "2025-01-13,2025-01-14 03:00", {}, "14 08"),
        ("Date,Stamp,HE", "2025-01-14,2025-01-13 10:00,3", {}, "14 07"),
        ("Date,Interval start,HE", "2025-01-13,2025-01-14 03:00,4", {}, "14 08"),
        ("Updated,Stamp", "2025-01-20 09:00,2025-01-14 03:00", {}, "14 08"),
        ("Local,Stamp (GMT)", "2025-01-14 09:00,2025-01-14 03:00", {}, "14 03"),
        ("Local,Stamp", "2025-01-14 09:00,2025-01-14T03:00Z", {}, "14 03"),
        ("Stamp,Time zone", "2025-01-14 03:00,", {}, "14 08"),
        ("Stamp,Time zone", "2025-01-14 03:00,Mars", {"zone": "CST"}, "14 09"),
        ("Year,Month,Day,HE", "2025,1,14,3", {}, "14 07"),
        ("Start,End", "2025-01-14 03:00,", {}, "14 08"),
        ("Start,End", "2025-01-14 03:00,2025-01-14 03:59", {}, "14 08"),
        ("Start,End", "2025-01-14 03:00,2025-01-14T09:00Z", {}, "14 08"),
        ("Start,End,TZ", "2025-01-14 03:00,2025-01-14 05:00,UTC", {}, "14 03|14 04"),
        ("Start,End", "2025-11-02 01:00,2025-11-02 01:00", {}, "02 05"),
        ("Start,End", "2025-11-02 01:00,2025-11-02 02:00", {}, "02 05"),
        ("Start,End", "2025-11-02 00:00,2025-11-02 02:00", {}, "02 04|02 05|02 06"),
        ("Start,End", "2025-11-02 10:00,2025-11-02 12:00", {}, "02 15|02 16"),
        ("Start,End,TZ", "2025-03-09 01:00,2025-03-09 03:00,EST", {}, "09 06"),
        ("Start,End", "2025-03-09 10:00,2025-03-09 12:00", {}, "09 14|09 15"),
        ("Start,End", "2025-01-14T08:00Z,2025-01-14 04:00", {}, "14 08"),
        ("Start,End", "2025-01-14 03:00,2025-01-14T09:00Z", {"date": "Start"}, "14 08"),
        ("Date,Oper hr,Time", "2025-01-14,,03:00", {}, "14 08"),
        ("Date,Posted hr,Oper HE", "2025-01-14,9,3", {}, "14 07"),
        ("Date,Peak HE,Oper hr", "2025-01-14,9,0", {}, "14 05"),
        ("Date,Boilers,Stamp", "2025-01-13,1-2,2025-01-14 03:00", {}, "14 08"),
        ("Date,Sunrise,Stamp", "2025-01-13,07:00,2025-01-14 03:00", {}, "14 08"),
        ("Date,Stamp,Slot", "2025-01-14,2025-01-13 10:00,HE 3", {"hour": "Slot"}, "14 07"),
        ("Updated (UTC),Stamp", "2025-01-20 09:00,2025-01-14 03:00", {}, "14 08"),
        ("Seen (UTC),Interval start", "2025-01-20 09:00,2025-01-14 03:00", {}, "14 08"),
        ("Local (EPT),Stamp (GMT)", "2025-01-13 22:00,2025-01-14 03:00", {}, "14 03"),
        ("Contract start,Stamp", "2025-01-01,2025-01-14 03:00", {}, "14 08"),
        ("Contract start,Interval end,HE", "2025-01-01,2025-01-14 03:00,3", {}, "14 07"),
        ("Stamp,Hour,Peak HE", "2025-01-14 03:00,4,3", {}, "14 08"),
        ("Stamp,Slot", "2025-01-14 03:00,HB 3-5", {"hour": "Slot"}, "14 08"),
        ("Date,HE,Time zone", "2025-01-14,3,CST", {}, "14 08"),
        ("Date (UTC),HE,Time zone", "2025-01-14,3,Eastern", {}, "14 02"),
        ("Date,HE", "2025-11-02,2*", {}, "02 06"),
        ("Stamp,Seen (UTC)", "2025-01-14 03:00,2025-01-20 09:00", {"date": "Stamp"}, "14 08"),
    ],
    ids=str,
)
def test_which_columns_tell_the_hour(header, row, settings, expected):
    text = f"{header},Value / {row},1"
    assert starts(text, column="Value", **settings) == expected.split("|")
    assert warned(lines(text), METER, column="Value", **settings) == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Stamp,TZ,Value / 2025-01-14 03:00,Mars,1", "row 2: `Mars` is not a time zone"),
        ("Stamp,Value / 2025-01-14 03:00:30,1", "row 2: 03:00 is not on the hour"),
        ("Date,HE,Value / 2025-01-14,0,1", "row 2: `0` in `HE` is not an hour"),
        ("A,B,HE,Value / 2025-01-14,2025-01-15,1,1", "Choose one with `date`"),
        ("Start,End,Value / 2025-01-14 03:00,2025-01-14 03:00,1", "row 2: `2025-01-14 03:00` in"),
        ("Start,End,Value / 2025-01-14 03:00,2025-01-14 04:45,1", "does not end a whole hour"),
        ("Start,End,Value / 2025-01-14 03:00,2026-02-18 04:00,1", "does not end a whole hour"),
        ("Date,HE,Value / 2025-03-09,2,1 / 2025-03-09,3,1", "row 3: 2025-03-09 02:00:00 does not"),
        ("Date,HE,Value / 2025-01-14,3,1 / 2025-01-14,3,2", "Remove one of the two"),
        ("Date,HE,Value / 2025-11-02,5,1 / 2025-11-02,5,2", "another value"),
        ("Date,HE1,HE2,HE3,HE3 / 2025-01-14,1,2,3,4", "row 2: meter already has another value"),
        ("Date,HB,Value / 2025-11-02,25,1", "row 2: `25` in `HB` is not an hour"),
        ("Date,HB,Value / 2025-03-09,0,1 / 2025-03-09,2,1", "row 3: 2025-03-09 02:00:00 does not"),
        ("Date,HE,Peak hr,Value / 2025-01-14,3,8,1 / 2025-01-14,3,9,2", "Remove one of the two"),
    ],
    ids=str,
)
def test_an_hour_that_cannot_be_placed(text, words):
    assert words in refusal(starts, text)


def test_a_spring_day_counted_to_23_has_no_hour_24():
    counted = table("Date,HE", ENDING[:23], SPRING)
    (account,) = observed(f"{counted}2025-01-14,25,\n2025-01-14,Total,9\n", METER).accounts
    assert left_out(account) == {
        "an hour that the day does not have": [25],
        "a total or other summary": [26],
    }
    assert "Hours are numbered in order" in account.notes[-1]
    assert values(f"{counted}2025-03-09,24,\n", METER) == hours(SPRING, 23)
    assert warned(f"{counted}2025-03-09,24,\n", METER) == ""
    both = counted + table("Date,HE", range(1, 26), AUTUMN) + "2025-03-09,24,7\n"
    assert "row 51: `24` in `HE` is not an hour" in refusal(values, both, METER)


def test_a_zero_in_the_hour_that_does_not_exist_is_left_out_and_named():
    content = table("Date,HE", ENDING, SPRING).replace(",3,3\n", ",3,0\n")
    assert values(content, METER)[SPRING + timedelta(hours=2)] == 4
    assert "row 4: this hour does not exist" in warned(content, METER)


def test_a_stated_zone_is_never_doubted():
    assert "does not exist" in refusal(values, table("Date,HE", ENDING, SPRING), METER, zone="EPT")
    assert warned(table("Date,HE", ENDING, AUTUMN), METER, zone="EPT") == ""
    skipping = table("Date,HE (EST)", [2, 4], SPRING)
    assert values(skipping, METER) == {SPRING + timedelta(hours=n): n for n in (1, 2)}
    assert max(values(skipping, METER, zone="EST")) == SPRING + timedelta(hours=3)


@pytest.mark.parametrize(("day", "ending"), [(SPRING, [1, 2, 3, 4]), (SPRING, [2]), (AUTUMN, [2])])
def test_standard_time_holds_unless_the_rows_show_a_change(day, ending):
    midnight = day.replace(hour=5)
    assert list(values(table("Date,HE (EST)", ending, day), METER)) == [
        midnight + timedelta(hours=n - 1) for n in ending
    ]


def test_the_account_names_the_clock():
    def account(text, **settings):
        return observed(lines(text), METER, **settings).accounts[0]

    ending = account("Date,HE,Value / 2025-01-14,1,1 / 2025-01-14,2,1 / 2025-01-14,4,1")
    assert uses(ending) == ["date", "end of the hour", "value"]
    assert ending.notes == ["Times are in Eastern prevailing time."]
    assert ending.longest_gaps == [("2025-01-14 hour 2", "2025-01-14 hour 4")]
    zoned = account("Start,End,TZ,Value / 2025-01-14 01:00,2025-01-14 02:00,UTC,1")
    assert uses(zoned) == ["start of the hour", "end of the period", "time zone", "value"]
    assert zoned.notes == account("Start,Value / 2025-01-14T01:00Z,1").notes == []


def test_columns_of_hours_keep_their_unit_and_need_three():
    content = lines("Date,HE1 (kWh),HE2 (kWh),HE3 (kWh),Peak / 2025-01-14,1000,2000,3000,9")
    assert values(content, METER) == values(content, METER, column="B") == hours(WINTER, 3)
    assert values(content, METER, column="Peak") == {WINTER: 9}
    (account,) = observed(content, METER).accounts
    assert [column.letter for column in account.columns] == ["A", "E", "B:D", "B:D"]
    assert account.notes[0].startswith("There is a column for each hour,")
    assert starts("Date,HE,H1,H2,H3 / 2025-01-14,9,1,2,3", hour="HE", column="H2") == ["14 13"]
    assert starts("Date,HE,H1,H2 / 2025-01-14,9,1,2", column="H2") == ["14 13"]


def test_a_row_of_the_autumn_day_is_the_repeated_hour_only_at_one():
    assert "another value" in refusal(starts, "Date,HE,Value / 2025-11-02,3,1 / 2025-11-02,3,2")
    extra = table("Date,HE", [1, 2, 25, 2, 3], AUTUMN)
    assert "row 5: meter already has another value for 2025-11-02 05:00" in refusal(
        values, extra, METER
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Start,End,Value / 2025-11-02T05:00Z,2025-11-02T07:00Z,1", ["02 05", "02 06"]),
        ("Date,Hours,HE,Value / 2025-01-14,8,3,1", ["14 07"]),
        ("Date,Time period,Oper HE,Value / 2025-01-14,8,3,1", ["14 07"]),
        ("Date,Peak period,Stamp,Value / 2025-01-13,8,2025-01-14 03:00,1", ["14 08"]),
        ("Date,Hours,Stamp,Value / 2025-01-13,8,2025-01-14 03:00,1", ["14 08"]),
        ("Date,Hours,Value / 2025-01-14,HE 1-2,1 / 2025-01-14,3,1", ["14 05", "14 06", "14 07"]),
        ("Seen,Interval start,Value / 2025-01-13 09:00,2025-01-14 03:00,1", ["14 08"]),
        ("Seen,Interval end,Value / 2025-01-13 09:00,2025-01-14 03:00,1", ["14 07"]),
        ("Date,HB,Value / 2025-01-14,23:00,1 / 2025-01-14,00:00,1", ["15 04", "14 05"]),
    ],
    ids=str,
)
def test_a_column_that_only_looks_like_the_hour(text, expected):
    assert starts(text, column="Value") == expected


@pytest.mark.parametrize(
    "content",
    [
        table("Interval start", stamps(ONE, ISO)),
        table("Timestamp", stamps(ONE, f"{ISO}-05:00")),
        table("Timestamp", stamps(ONE, ISO, 23)),
        table("Time (UTC)", stamps(ONE, ISO)),
    ],
    ids=["headed", "with offsets", "not to midnight", "in UTC"],
)
def test_times_from_one_oclock_are_doubted_only_if_nothing_says_that_they_start(content):
    assert warned(content, METER) == ""


def test_a_row_may_be_for_400_days():
    text = "Start,End,Value / 2025-01-14 03:00,2026-02-18 03:00,1"
    assert len(values(lines(text), METER)) == 400 * 24


def test_two_headings_are_too_few_to_be_hours():
    assert "could be in" in refusal(starts, "Date,H1,H2 / 2025-01-14,1,2")


def test_standard_time_lasts_through_both_changes():
    content = table("Date,HE", ENDING, SPRING) + table("Date,HE", ENDING, AUTUMN)
    assert values(content, METER) == hours(SPRING, 24) | hours(AUTUMN + timedelta(hours=1), 24)


def test_a_zero_in_a_spring_day_that_is_counted_to_23_is_a_value():
    rows = "".join(f"2025,3,9,{n},0\n" for n in ENDING[:23])
    assert values(f"Year,Month,Day,HE,Value\n{rows}", METER) == dict.fromkeys(hours(SPRING, 23), 0)


def test_three_hours_are_enough_to_show_a_change():
    assert "no hour is repeated" in warned(table("Date,HE", [1, 2, 3], AUTUMN), METER)
    assert values(table("Date,HE", [1, 3], SPRING), METER) == hours(SPRING, 2)


def test_a_plain_date_goes_with_a_column_of_hours_and_a_stamp_stands_alone():
    assert starts("Flow,Seen,HE,Value / 2025-01-14,2025-01-13 10:00,3,1") == ["14 07"]
    assert starts("Stamp,Seen (UTC),HE,Value / 2025-01-13 10:00,2025-01-14 07:00,3,1") == ["14 07"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Date,Hour,Value / 2025-01-14,23,1 / 2025-01-14,0,1", "15 04|14 05"),
        ("Date,Time,Value / 2025-01-14,23:00,1 / 2025-01-15,00:00,1", "15 04|15 05"),
        ("Year,Month,Day,Time,Value / 2025,Jan,14,23:00,1 / 2025,Jan,15,00:00,1", "15 04|15 05"),
        ("Stamp,Value / 2025-01-14 23:00,1 / 2025-01-14 24:00,1", "15 03|15 04"),
        ("Stamp,Hour,Value / 2025-01-14 00:00,0,1 / 2025-01-14 01:00,1,1", "14 05|14 06"),
        ("Stamp,HE,Value / 2025-01-14 03:00,3,1 / 2025-01-14 04:00,,1", "14 07|14 08"),
        ("Stamp,HE,Value / 2025-01-14 03:00,3,1 / Total,3,1", "14 07"),
        ("Oper HE,Date,Value / 3,2025-01-14,1 / Total,2025-01-14,1", "14 07"),
        (
            "Date,Peak hr,Time,Value / 2025-01-14,9,01:00,1 / 2025-01-14,off,02:00,1"
            " / 2025-01-14,off,03:00,1",
            "14 06|14 07|14 08",
        ),
        ("Date,HE,Value / 2025-11-02,5,1 / 2025-11-02,7,1", "02 09|02 11"),
        ("Date,HE,Value / 2025-11-02,1,1 / 2025-11-02,1,1 / 2025-11-02,2,1", "02 04|02 05|02 06"),
        ("Date,HE,Value / 2025-11-02,2,1 / 2025-11-02,25,1", "02 05|02 06"),
        ("Date,HE,Value / 2025-11-02,3,1 / 2025-11-02,25,1", "02 06|03 04"),
    ],
    ids=str,
)
def test_the_other_rows_show_what_an_hour_means(text, expected):
    assert starts(text, column="Value") == expected.split("|")
    assert warned(lines(text), METER, column="Value") == ""


def test_an_hours_number_may_stray_from_its_time_only_as_far_as_clock_changes_explain():
    rows = [f"2025-01-14 {n:02}:00,{n * 2}" for n in (1, 2, 3, 4)]
    assert values(table("Stamp,Hour", rows[:3]), METER) == hours(WINTER + timedelta(hours=1), 3)
    assert "tell different hours" in refusal(values, table("Stamp,Hour", rows), METER)
    assert values(table("Stamp (UTC),Hour", rows), METER) == hours(ONE.replace(tzinfo=UTC), 4)


@pytest.mark.parametrize(
    ("day", "ending", "summer_hour"),
    [
        (SPRING, [2], "15 05"),
        (SPRING, [4], "15 05"),
        (SPRING, [2, 4], "15 04"),
        (AUTUMN, [1, 2, 2], "15 04"),
        (AUTUMN, [2, 2, 3], "15 04"),
        (AUTUMN, [25], "15 04"),
    ],
    ids=str,
)
def test_est_means_eastern_time_in_summer_only_if_an_hour_is_skipped_or_repeated(
    day, ending, summer_hour
):
    assert starts(table("Date,HE (EST)", ending, day) + "2025-07-15,1,1")[-1] == summer_hour


@pytest.mark.parametrize("day", ["2025-11-02", "2026-03-08"])
def test_standard_time_may_stop_at_the_first_hour_of_a_change(day):
    content = table("Date,HE", ENDING, SPRING) + f"{day},1,1\n"
    assert max(values(content, METER)) == datetime.fromisoformat(f"{day}T05:00Z")
    assert "read as standard time" in warned(content, METER)


@pytest.mark.parametrize(("day", "ending"), [("2025-11-02", [1, 2, 2]), ("2026-03-08", [2, 4])])
def test_a_spring_day_of_24_hours_is_refused_if_the_clocks_change_on_another(day, ending):
    content = table("Date,HE", ENDING, SPRING) + "".join(f"{day},{n},1\n" for n in ending)
    assert "row 4: 2025-03-09 02:00:00 does not exist" in refusal(values, content, METER)


def test_a_time_past_the_end_of_a_counted_spring_day_is_named():
    content = table("Stamp", [*stamps(datetime(2025, 3, 9), ISO, 23), "2026-03-08 23:00"])
    assert "row 25: `2026-03-08 23:00` in `Stamp` is not" in refusal(values, content, METER)


@pytest.mark.parametrize(
    ("row", "reason"),
    [("2025-11-02,2", "no value"), ("2025-03-09,3", "an hour that the day does not have")],
)
def test_why_a_blank_is_left_out_when_the_clocks_change(row, reason):
    (account,) = observed(lines(f"Date,HE,Value / {row},"), METER, column="Value").accounts
    assert left_out(account) == {reason: [2]}


def test_bare_numbers_head_the_hours_of_a_spring_day():
    numbers = ",".join(map(str, ENDING[:23]))
    assert values(f"Date,{numbers}\n2025-03-09,{numbers}\n", METER) == hours(SPRING, 23)


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("HE1 (kWh),HE2,HE3", "1000,2000,3000"),
        ("HE1,HE2,HE3 (kWh)", "1000,2000,3000"),
        ("HE1 (kWh),HE2 (MWh),HE3 (kWh)", "1000,2,3000"),
    ],
)
def test_no_unit_among_columns_of_hours_is_passed_over(headings, row):
    assert values(f"Date,{headings}\n2025-01-14,{row}\n", METER) == hours(WINTER, 3)


def test_a_foreign_unit_among_columns_of_hours_is_named():
    content = lines("Date,HE1 (EUR/MWh),HE2 (EUR/MWh),HE3 (EUR/MWh) / 2025-01-14,1,2,3")
    assert "names another unit" in warned(content, LMP)


def test_an_hourly_notice_has_its_own_hour_for_a_time():
    content = table("Stamp", stamps(MIDNIGHT, ISO, 2))
    assert values(content, METER._replace(kind="notice")) == hours(WINTER, 2)
