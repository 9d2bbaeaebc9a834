"""Operating data. Every true point here lies on 0.02 MW^2 + 6 MW + 200."""

import shlex

import pytest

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
