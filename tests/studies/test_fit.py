"""`fit`."""

from pathlib import Path

import pytest

from tests.support import offer, offer_of, run, run_json, shared, unit, write


def table(heat, outputs=range(50, 101, 5)):
    return write("t.csv", "Load,Burn\n" + "".join(f"{mw},{heat(mw):.6f}\n" for mw in outputs))


COLUMNS = ("--mw", "Load", "--heat", "Burn")


def test_the_epa_file_is_within_five_percent_of_nrels_heat_rates():
    fit = run_json(
        "fit", shared("data/cems/cems_2018_ct_bennett_mountain_CT01.csv"), "--min-mw", "100"
    )
    x2, x1, x0 = (float(fit[name]) for name in ("x2", "x1", "x0"))
    for mw, published in ((112.7, 11.85), (144.5, 11.10), (176.2, 10.43)):
        assert x2 * mw + x1 + x0 / mw == pytest.approx(published, rel=0.05)
    assert fit["points"] + sum(fit["left_out"].values()) == 8760
    assert "gross MW" in fit["warnings"][0]


def test_the_block_can_be_pasted_into_a_policy():
    block = run(
        "fit", table(lambda mw: 0.01224 * mw**2 + 6.66 * mw + 310), *COLUMNS, "--plot", "f.svg"
    ).stdout
    assert "R squared is 1.0000" in block
    made = offer_of(unit(block))
    assert (made.no_load, made.curve[0][1]) == ("930.00", "21.82")
    assert Path("f.svg").read_text("utf-8").startswith("<svg xmlns")


def test_partial_hours_starts_and_low_points_are_counted_and_left_out():
    rows = [
        (0, "", ""),
        (0.5, 60, 900),
        (1, 50, 600),
        (1, 20, 500),
        (0, "", ""),
        (1, 70, 999),
        (1, 80, 900),
        (1, 90, 1000),
    ]
    lines = [f"01-02-2018,{hour},{','.join(map(str, row))}\n" for hour, row in enumerate(rows)]
    write(
        "t.csv",
        "OP_DATE,OP_HOUR,OP_TIME,GLOAD (MW),HEAT_INPUT (mmBtu)\n" + "".join(reversed(lines)),
    )
    fit = run_json("fit", "t.csv", "--min-mw", "50")
    assert fit["left_out"] == {"off": 2, "partial": 1, "start": 1, "below_minimum": 1}
    assert (fit["x2"], fit["x1"], fit["x0"], fit["points"]) == ("0", "10", "100", 3)


def test_station_service_turns_gross_into_net():
    path = write("t.csv", "Gross Load (MW),heat\n52,600\n72,800\n102,1100\n")
    fit = run_json("fit", path, "--station-service", "2")
    assert (fit["x1"], fit["x0"]) == ("10", "100")
    assert "gross" not in " ".join(fit["warnings"])


def test_a_falling_curve_is_named_and_a_rising_one_offered():
    path = table(lambda mw: 1000 + 10 * mw - 0.01 * (mw - 75) ** 2, (50, 75, 100))
    fit = run_json("fit", path, *COLUMNS)
    assert (fit["x2"], fit["rising"]["x2"], fit["rising"]["x1"]) == ("-0.01", "0", "10")
    assert "x2 is negative" in fit["warnings"][-1]
    assert run_json("fit", path, *COLUMNS, "--rising")["x0"] == "995.83333"  # 1000 - 12.5 / 3


def test_a_break_gives_pieces_that_meet():
    path = table(lambda mw: 100 + 7 * mw + 3 * max(0, mw - 80))
    made = offer_of(
        unit(run("fit", path, *COLUMNS, "--break", "80").stdout, offer("stepped", 80, 100))
    )
    assert (made.no_load, made.curve) == ("300.00", [("80", "21.00"), ("100", "30.00")])


def test_too_few_points_say_what_was_left_out():
    message = run("fit", table(float), *COLUMNS, "--min-mw", "95", status=2).stderr
    assert "t.csv: Too few points" in message
    assert "9 below the minimum" in message


def test_only_a_true_footer_is_passed_over():
    rows = "Plant,MW,Heat\n" + "".join(f"Page County,{mw},{mw * 9}\n" for mw in (1, 2, 3))
    assert run_json("fit", write("t.csv", rows + "Total,6,99\n"))["points"] == 3
    assert "row 5: `#DIV/0!`" in run("fit", write("t.csv", rows + ",#DIV/0!,9\n"), status=2).stderr


def test_several_units_are_not_mixed():
    write(
        "t.csv",
        "UNITID,MW,Heat\n" + "".join(f"{u},{mw},{mw * 9}\n" for u in "AB" for mw in (1, 2, 3)),
    )
    assert (
        'row 5: another unit begins here. Choose one, as in --where "UNITID=A"'
        in run("fit", "t.csv", status=2).stderr
    )
    assert run_json("fit", "t.csv", "--where", "UNITID=B")["points"] == 3
