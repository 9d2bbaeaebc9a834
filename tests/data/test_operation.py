"""Operating data. Every true point here lies on 0.02 MW^2 + 6 MW + 200."""

import shlex
from datetime import UTC, datetime

import pytest

from policylint.data.operation import operation_in, read_operation
from tests.data.support import left_out, lines, opened, refusal, workbook
from tests.support import run, run_json, write

POINTS = [(40, 472), (60, 632), (80, 808), (100, 1000)]


def fitted(content, *options):
    result = run_json("fit", write("t.csv", content), *options)
    assert (result["x2"], result["x1"], result["x0"], result["points"]) == ("0.02", "6", "200", 4)
    return result


def named(*labels):
    return "Point,MW,MMBtu/h\n" + "".join(
        f"{a},{mw},{heat}\n" for a, (mw, heat) in zip(labels, POINTS, strict=True)
    )


def hourly(header, form="{mw},{heat}"):
    rows = (
        f"2025-01-14 {n:02}:00,{form.format(mw=mw, heat=heat)}\n"
        for n, (mw, heat) in enumerate(POINTS, 1)
    )
    return f"{header}\n{''.join(rows)}"


@pytest.mark.parametrize(
    "labels", [("Min", "Low", "High", "Max"), ("Minimum", "B", "C", "Maximum")]
)
def test_a_load_point_may_be_named_for_an_extreme(labels):
    assert "summaries" not in " ".join(fitted(named(*labels))["warnings"])


@pytest.mark.parametrize(
    "row",
    [
        "Min,40,472",
        "Maximum,100,1000",
        "Median,70,720",
        "Average of runs,70,728",
        "St. Dev.,25.8,227",
        "Std Dev,25.8,227",
        ",280,2912",
    ],
)
def test_a_summary_is_left_out_and_named(row):
    assert "(row 6)" in " ".join(fitted(f"{named(*'ABCD')}{row}\n")["warnings"])


@pytest.mark.parametrize("state", ["Bad Input", "Shutdown", "[-11059] No Good Data", "#N/A"])
def test_a_historians_state_is_counted_and_is_no_stop(state):
    content = hourly("Timestamp,MW,MMBtu/h").replace("\n", f"\n2025-01-14 00:00,{state},400\n", 1)
    assert fitted(content)["left_out"]["not_a_number"] == 1


@pytest.mark.parametrize(
    "content",
    [
        hourly(
            "operating_datetime_utc,operating_time_hours,gross_load_mw,heat_content_mmbtu",
            "1,{mw},{heat}",
        )
        + "2025-01-14 05:00,0.5,50,300\n",
        hourly("Time,Operating time (minutes),Net output (MW),Fuel (Dth/h)", "60,{mw},{heat}")
        + "2025-01-14 05:00,30,50,300\n",
        hourly("Time,Output (kW),Gas (therms/hr)", "{mw}000,{heat}0"),
        hourly("Time,MW,MMBtu/h,Quality", "{mw},{heat},Good") + "2025-01-14 05:00,50,300,Bad\n",
    ],
    ids=range(4),
)
def test_columns_are_found_by_their_units(content):
    fitted(content)


def test_an_amount_for_part_of_an_hour_is_not_taken_for_a_rate():
    fitted(hourly("Time,MW,MMBtu/h").replace(":00", ":15"))
    content = hourly("Time,MW,MMBtu").replace(":00", ":15")
    assert "not on the hour" in run("fit", write("t.csv", content), status=2).stderr


@pytest.mark.parametrize("header", ["UNITID,UNIT_ID", "Unit,Unit", "emissions_unit_id_epa,x"])
def test_the_advice_to_choose_a_unit_works(header):
    content = hourly(f"Time,{header},MW,MMBtu", "A,1,{mw},{heat}") + "2025-01-14 01:00,B,2,50,900\n"
    advice = run("fit", write("t.csv", content), status=2).stderr.partition("as in ")[2]
    fitted(content, *shlex.split(advice.rstrip(".\n")))


def test_a_heat_rate_is_not_fitted_as_heat_input():
    path = write("rates.csv", "MW,Heat Rate\n50,13.5\n70,12\n100,11\n")
    assert "is a heat rate" in run("fit", path, "--heat", "Heat Rate", status=2).stderr


def read(text, **options):
    content = text if isinstance(text, bytes) else lines(text)
    return read_operation(write("t.csv", content), options.get("mw"), options.get("heat"), {})


def points(text, **options):
    return [sample[1:4] for sample in read(text, **options).samples]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("MW,MMBtu,OP_TIME / 40,472,0.5", [(40, 472, 0.5)]),
        ("MW,MMBtu,OPTIME / 40,472,0.5", [(40, 472, 0.5)]),
        ("Mean of 60 minutes (MW),MMBtu / 40,472", [(40, 472, None)]),
        ("kWh,Heat (thousand MMBtu) / 40000,0.472 / ,0.5", [(40, 472, None), (None, 500, None)]),
        ("Unit,MW,MMBtu / CT1,4,9 / ct 1,4,9", [(4, 9, None)] * 2),
        ("Unit,MW,MMBtu / 7,4,9 / 7.0,4,9", [(4, 9, None)] * 2),
        ("Point,MW,MMBtu / #1,40,472 / #2,60,", [(40, 472, None), (60, None, None)]),
        (
            "Run,Date,HE,MW,MMBtu / A,2025-01-14,1,4,9 / #2,2025-01-14,2,,",
            [(4, 9, None), (None, None, None)],
        ),
        (
            "Date,HE,MW,MMBtu / 2025-01-14,1,0,0 / 2025-01-14,2,0,0 / 2025-01-14,3,4,9"
            " / 2025-01-14,4,4,9",
            [(0, 0, None)] * 2 + [(4, 9, None)] * 2,
        ),
        (
            "Time,MW,MMBtu/h,OP_TIME / 2025-01-14 01:15,4,9,1",
            [(4, 9, 1)],
        ),
        ("MW,MMBtu,Operating time (min) / 40,472,0", [(40, 472, 0)]),
        ("MW,MMBtu,Operating mode,Run time / 40,472,2,3", [(40, 472, None)]),
        ("MW,GLOAD,MMBtu / 39,40,472", [(40, 472, None)]),
        ("Load (kW),Heat (Btu/h),Aux kW / 40000,472000000,", [(40, 472, None)]),
        ("MW,MMBtu / 40,472 / Tested by us / 60,", [(40, 472, None), (60, None, None)]),
        ("Kind,MW,MMBtu / Average,40,472 / Average,60,632", [(40, 472, None), (60, 632, None)]),
        ("Kind,MW,MMBtu / Min,40,472 / Max,60,632", [(40, 472, None), (60, 632, None)]),
        ("MW,MMBtu / 1,2 / 1,2 / 2,4", [(1, 2, None), (1, 2, None), (2, 4, None)]),
        ("MW,MMBtu / 1,2 / 1,2 / 1,2 / 3,7", [(1, 2, None)] * 3 + [(3, 7, None)]),
        ("MW,MMBtu / 1,2 / 1,2 / 1,2 / 4,6", [(1, 2, None)] * 3 + [(4, 6, None)]),
        ("MW,MMBtu / 1,2 / 1,2 / 1,2 / 3,6", [(1, 2, None)] * 3),
        (
            "Date,HE,MW,MMBtu / 2025-01-14,1,4,9 / Page 2 / Max,,5,9 / 2025-01-14,2,4,9",
            [(4, 9, None)] * 2,
        ),
        ("Date,HE,Kind,MW,MMBtu / 2025-01-14,1,Max,4,9 / 2025-01-14,2,Low,4,9", [(4, 9, None)] * 2),
    ],
    ids=str,
)
def test_the_rows_that_are_points(text, expected):
    assert points(text) == expected


def test_hours_are_taken_as_they_are_written():
    found = read("Date,HE,GLOAD,MMBtu / 2025-03-09,3,4,9")
    assert (found.samples[0].start, found.is_gross, found.warnings) == (
        datetime(2025, 3, 9, 2, tzinfo=UTC),
        True,
        [],
    )


FIRST_MEANS = (
    "left out as summaries: `Mean` (row 3), `Mean` (row 4), `Mean` (row 5), `Mean` (row 6)"
)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Date,MW,MMBtu / 2025-01-14,4,9", ""),
        ("HE,MW,MMBtu / 1,4,9", ""),
        ("MW,Aux MW,MMBtu / 4,,9", ""),
        ("MW,MMBtu,Kind / 4,9,A" + " / 4,9,Mean" * 5, f"{FIRST_MEANS} and `Mean` (row 7)."),
        ("MW,MMBtu,Kind / 4,9,A" + " / 4,9,Mean" * 7, f"{FIRST_MEANS}, `Mean` (row 7) and 2 more."),
        ("A,B,HE,MW,MMBtu / 2025-01-14,2025-01-15,1,4,9", ""),
        ("MW,Aux MW,Ambient,MMBtu / 4,1,50,9", "`MW` is fitted, and not `Aux MW`. --mw chooses."),
        ("MWh,MMBtu / 4,9", "`MWh` is read as one hour's, but the rows have no hours."),
        ("MW,MMBtu / 4,9 / Bad,9", "1 row left out for want of a number, such as `Bad` (row 3)."),
        (
            "MW,MMBtu / 1,2 / 1,2 / 1,2 / 3,6 / Note",
            "left out as summaries: `the sum of the rest` (row 5).",
        ),
    ],
    ids=str,
)
def test_what_is_said_of_points_with_no_hours(text, warning):
    *warnings, last = read(text).warnings
    assert warnings == ([f"t.csv: {warning}"] if warning else [])
    assert "starts could not be left out" in last


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("MW,Fuel (Btu/kWh) / 4,9", {"heat": "B"}, "is a heat rate"),
        ("MW,MMBtu / 4,9", {"heat": "MW"}, "the same column"),
        ("A,B,MMBtu / 1,4,9", {}, "--mw, such as `A`, `B` or `MMBtu`"),
        ("A kW,B kW,MMBtu / 1,4,9", {}, "--mw, such as `A kW` or `B kW`."),
        ("MW,MMBtu,OP_TIME,Operating hours / 4,9,1,1", {}, "are one thing"),
        ("MW,MMBtu / 4,9 / 4x,9", {}, "row 3: `4x` in `MW` is not a number"),
        ("Unit,MW,MMBtu / A,4,9 / B,4,9", {}, "row 3: another unit begins here"),
        ("Date,HE,MW,MMBtu / 1/2/2025,1,4,9", {}, "its day or its month first"),
        ("Date,Time,MW,MMBtu / 1/2/2025,23:00,4,9 / 1/2/2025,00:00,4,9", {}, "its month first"),
        ("Time,MW,MMBtu / 2025-01-14 01:00,4,9 / 2025-01-14 01:15,4,9", {}, "not on the hour"),
        ("Time,Load,MMBtu/h / 2025-01-14 01:15,4,9", {"mw": "Load"}, "if `Load` is a rate"),
        ("Date,HE,MW,MMBtu / 2025-01-14,1-10,4,9", {}, "is not an hour"),
    ],
    ids=str,
)
def test_what_cannot_be_fitted(text, options, words):
    assert words in refusal(read, text, **options)


def test_the_sheet_is_the_one_with_output_and_heat():
    book = workbook(
        ("A", [["MW", "Price"], [1, 2]]),
        ("B", [["Load (MW)", "Fuel"], [3, 4]]),
        ("C", [["MW", "MMBtu"], [5, 6]]),
    )
    assert points(book) == [(5, 6, None)]
    assert points(book, mw="Load", heat="Fuel") == [(3, 4, None)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("MW,Heat (as metered) / 4,9 / NA,9", [(4, 9, None), (None, 9, None)]),
        ("MW,MMBtu / 4,9 / , / ,#N/A", [(4, 9, None), (None, None, None)]),
        (
            "MW,MMBtu / 1,2 / 1,2 / ,2 / 1, / 3,6",
            [(1, 2, None)] * 2 + [(None, 2, None), (1, None, None)],
        ),
    ],
    ids=str,
)
def test_points_with_cells_missing(text, expected):
    assert points(text) == expected


def test_a_missing_reading_is_not_a_lost_one():
    assert [sample.is_lost for sample in read("MW,MMBtu / NA,9 / Bad,9").samples] == [False, True]


@pytest.mark.parametrize("heading", ["Operating time (min)", "Operating minutes"])
def test_minutes_run_are_a_part_of_the_hour(heading):
    assert points(f"MW,MMBtu,{heading} / 4,9,30") == [(4, 9, 0.5)]


def test_a_unit_is_converted_with_a_warning_but_minutes_need_none():
    warnings = read("Load (kW),MMBtu,Operating time (min) / 4000,9,30").warnings
    assert [warning[:30] for warning in warnings[:-1]] == ["t.csv: the heading `Load (kW)`"]


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("Date,HE,MWh,MMBtu / 2025-01-14,1,4,9", []),
        ("Day,Stamp,MW,MMBtu / 2025-01-14,2025-01-14 01:00,4,9", []),
        (
            "Date,HE,MW,MMBtu / 2025-01-14,1,4,9 / Max,,4,9",
            ["t.csv: left out as summaries: `Max` (row 3)."],
        ),
    ],
    ids=str,
)
def test_what_is_said_of_a_record_of_hours(text, warnings):
    assert read(text).warnings == warnings


def test_a_lost_reading_is_in_the_account():
    table = opened(lines("MW,MMBtu / 4,9 / Bad,9"))
    operation_in(table, None, None, {})
    assert left_out(table.account) == {"a word or an error in place of a number": [3]}
