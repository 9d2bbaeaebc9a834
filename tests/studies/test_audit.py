"""`audit`. With no data, the sample and Creekside policies burn gas at 6 $/MMBtu."""

import hashlib
import random
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support import (
    DUAL_FUEL,
    EXAMPLES,
    HENRY_HUB,
    SOUND,
    changed,
    edited,
    heat,
    offer,
    rows_of,
    run,
    run_json,
    unit,
    write,
    write_rows,
)

DATA = ("--feeds", EXAMPLES / "data/feeds.toml")
DAYS = ("--from", "2027-01-04", "--to", "2027-01-15")


def replayed(policy=DUAL_FUEL, *options):
    return rows_of(run("replay", policy, *DAYS, *DATA, *options).stdout)


def audited(rows, *options, policy=DUAL_FUEL, status=1):
    return run_json("audit", policy, write_rows("o.csv", rows), *DATA, *options, status=status)


@pytest.mark.parametrize("name", ["o.csv", "o.xlsx"])
@pytest.mark.parametrize("market", ["day_ahead", "rebid", "real_time"])
def test_a_replays_own_output_is_clean(name, market):
    run("replay", DUAL_FUEL, *DAYS, *DATA, "--market", market, "-o", name)
    result = run_json("audit", DUAL_FUEL, name, *DATA)
    assert (result["hours"], result["overstated"], result["unchecked"]) == (288, [], [])


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_no_kind_of_unit_is_found_overstated_against_itself(path):
    status = run(
        "replay", path, "--from", "2024-11-03", "--to", "2024-11-03", "-o", "o.csv", status=None
    ).exit_code
    assert run_json("audit", path, "o.csv", status=status)["overstated"] == []


def test_every_planted_cent_is_found_in_rows_of_any_order():
    rows, chance, planted = replayed(), random.Random(1), set()
    parts = {
        "no_load": None,
        "start_hot": None,
        "start_cold": None,
        "price1": "0",
        "price2": "50",
        "price3": "100",
    }
    for row in rows:
        for column, mw in parts.items():
            change = chance.choice([0] * 8 + [-1, 1])
            allowed, row[column] = row[column], str(Decimal(row[column]) + Decimal(change) / 100)
            if change > 0:
                planted.add((row["utc"], "incremental" if mw else column, mw, row[column], allowed))
    chance.shuffle(rows)
    found = audited(rows)["overstated"]
    assert len(found) == len(planted) > 100
    assert {
        (f["utc"], f["part"], f.get("mw"), f["submitted"], f["allowed"]) for f in found
    } == planted


def test_pjms_layout_with_a_masked_unit_code():
    row = {
        "bid_datetime_beginning_utc": "1/4/2027 5:00:00 AM",
        "bid_datetime_beginning_ept": "1/4/2027 12:00:00 AM",
    }
    row |= {
        "unit_code": "AAEB3",
        "bid_slope_flag": "False",
        "no_load_cost": "1860.01",
        "inter_start_cost": "0",
    }
    for number, (mw, bid) in enumerate(
        [(50, 43.63), (75, 49.14), (100, 52.81), (0, 0), ("", "")], 1
    ):
        row |= {f"mw{number}": mw, f"bid{number}": bid}
    (found,) = run_json("audit", HENRY_HUB, write_rows("o.csv", [row]), status=1)["overstated"]
    expected = {
        "utc": "2027-01-04T05:00Z",
        "unit": "CT1",
        "part": "no_load",
        "submitted": "1860.01",
        "allowed": "1860.00",
    }
    assert found.items() >= expected.items()


def one_offer(changes, slope, *points, **more):
    row = {"utc": "2027-01-04T05:00Z", "slope": slope, **more}
    for number, (mw, price) in enumerate(points, 1):
        row |= {f"mw{number}": mw, f"price{number}": price}
    result = run_json(
        "audit", write("p.fcp", changed(changes)), write_rows("o.csv", [row]), status=None
    )
    causes = [cause for episode in result["episodes"] for cause in episode["causes"]]
    return [(f.get("mw"), f["allowed"]) for f in result["overstated"]], causes + [
        u["reason"] for u in result["unchecked"]
    ]


# C(MW) = 0.06 MW^2 + 30 MW + 600, so its slope is 30 at 0 MW, 36 at 50 and 42 at 100.
STEPPED, SLOPED = (
    unit(heat(0.01, 5, 100), o) for o in (offer("stepped", 50, 100), offer("sloped", 0, 50, 100))
)
DUCT = unit(
    heat(0, 5, 100, "above 90 MW { x2: 0; x1: 10; x0: -350 }"), offer("sloped", 0, 90, 90.1, 100)
)


@pytest.mark.parametrize(
    ("policy", "slope", "points", "overstated", "said"),
    [
        (STEPPED, "no", [(40, 32.4), (100, 38.4)], [], []),
        (STEPPED, "no", [(40, 32.4), (100, 38.41)], [("100", "38.40")], []),
        (STEPPED, "no", [(50, 33), (60, 39), (100, 39)], [], []),
        (STEPPED, "no", [(50, 33), (60, 39), (100, 39.6)], [("60", "36.60")], []),
        (STEPPED, "no", [(50, 33), (80, 39)], [], []),
        (STEPPED, "yes", [(50, 33), (100, 39)], [], []),
        (STEPPED, "no", [(50, 33), (110, 39)], [], []),
        (
            STEPPED,
            "no",
            [(50, 33), (100, 39), (110, 45)],
            [],
            ["The policy has no price above 100 MW."],
        ),
        (STEPPED, "no", [(100, 1), (50, 1)], [], ["The MW points do not rise."]),
        (STEPPED, "no", [(50, 33), (100, "")], [], ["A point lacks its MW or its price."]),
        (SLOPED, "yes", [(0, 30), (25, 33), (100, 42)], [], []),
        (SLOPED, "yes", [(0, 30), (25, 33.01), (100, 42)], [("25", "33.00")], []),
        (
            SLOPED,
            "no",
            [(0, 30), (50, 36), (100, 42)],
            [("50", "33.00"), ("100", "39.00")],
            ["the wrong slope flag"],
        ),
        (
            SLOPED,
            "yes",
            [(50, 36), (100, 42)],
            [("50", "33.00")],
            ["a sloped curve that does not start at 0 MW"],
        ),
        (DUCT, "yes", [(0, 30), (100, 60)], [("90", "30.00")], []),
        (
            DUCT.replace("sloped", "stepped").replace("yes", "no"),
            "yes",
            [(0, 30), (100, 60)],
            [("90", "30.00")],
            ["the wrong slope flag"],
        ),
        (unit(heat(0, 5, 100), offer("block", 100)), "no", [(50, 36.01)], [("50", "36.00")], []),
    ],
    ids=range(17),
)
def test_curves_with_other_points_or_flags(policy, slope, points, overstated, said):
    assert one_offer(policy, slope, *points) == (overstated, said)


def test_a_start_that_the_policy_lacks_is_allowed_nothing():
    found = one_offer(STEPPED, "no", (100, 1), start_cold=5)
    assert found == ([(None, "0.00")], ["a start cost that the policy does not have"])


@pytest.mark.parametrize(
    "heading", ["Cold Startup $", "Start-up, cold", "Warm start", "No-Load ($/h)"]
)
def test_a_part_is_read_under_any_likely_heading(heading):
    assert len(one_offer(STEPPED, "no", (100, 1), **{heading: 9999, "Cold start time": 2})[0]) == 1


def test_a_waste_unit_may_offer_zero_above_a_negative_cost():
    negative = "source supply { value: -1 $/MMBtu }\n" + STEPPED
    assert one_offer("fuel gas { type: waste }\n" + negative, "no", (100, 0)) == ([], [])
    assert one_offer(negative, "no", (100, 0))[0] == [("100", "-6.00")]


FIGURES = ("no_load", "start_hot", "start_cold", "price1", "price2", "price3")


def episodes(rows, *options, **more):
    return [
        (e["utc"], e["hours"], e["causes"]) for e in audited(rows, *options, **more)["episodes"]
    ]


def test_yesterdays_price():
    rows = replayed(DUAL_FUEL, "--market", "rebid")
    stale = [
        row | {key: before[key] for key in FIGURES}
        for before, row in zip(rows, rows[24:], strict=False)
    ]
    assert episodes(stale[-86:]) == [("2027-01-12T15:00Z", 86, ["yesterday's price"])]


def test_the_wrong_gas_day():
    rows = replayed(DUAL_FUEL, "--market", "rebid")[24:48]
    early = [row | {key: rows[10][key] for key in FIGURES} for row in rows]
    assert episodes(early) == [("2027-01-05T05:00Z", 10, ["the wrong gas day"])]


def test_an_adder_out_of_season():
    text = edited(DUAL_FUEL, "latest(nox_allowance)", "900 $/ton")
    rows = replayed(write("wrong.fcp", edited(text, "month >= 5", "month >= 1")))
    assert episodes(rows, policy=write("p.fcp", text)) == [
        ("2027-01-04T05:00Z", 288, ["an adder out of season"])
    ]


def test_hours_that_cannot_be_checked_are_not_a_pass():
    rows = replayed()
    rows[0]["unit"] = "CT9"
    rows[1] |= dict.fromkeys((*FIGURES, "mw1", "mw2", "mw3"), "")
    result = audited(rows)
    assert (result["overstated"], result["unchecked_hours"], result["hours"]) == ([], 2, 288)
    assert (
        run_json("audit", DUAL_FUEL, write_rows("o.csv", replayed()), status=1)["unchecked_hours"]
        == 288
    )


def test_offers_outside_the_policys_dates_get_a_warning():
    run("replay", HENRY_HUB, "--from", "2026-10-31", "--to", "2026-11-01", "-o", "o.csv")
    assert "Not in effect" in run("audit", HENRY_HUB, "o.csv").stderr
    assert "Not in effect" not in run("audit", HENRY_HUB, "o.csv", "--from", "2026-11-01").stderr


def test_days_and_unit_narrow_the_audit():
    rows = replayed()
    rows += [row | {"unit": "CT9"} for row in rows]
    assert audited(rows, "--unit", "CT1", "--from", "2027-01-15", status=0)["hours"] == 24
    assert (
        "has no offers" in run("audit", DUAL_FUEL, "o.csv", "--to", "2020-01-01", status=2).stderr
    )


def test_a_fleet_is_matched_by_policy_and_unit():
    for number in range(30):
        write(f"fleet/{number}.fcp", edited(HENRY_HUB, "x0: 310", f"x0: {300 + number}"))
    run("replay", "fleet", "--from", "2024-01-01", "--to", "2024-03-31", "-o", "o.csv")
    write("fleet/7.fcp", edited(HENRY_HUB, "x0: 310", "x0: 306"))
    (episode,) = run_json("audit", "fleet", "o.csv", status=1)["episodes"]
    assert (episode["policy"], episode["hours"], episode["largest"]) == (
        "7.fcp",
        2183,
        {"no_load": "6.00"},
    )


def test_the_report_has_each_inputs_sha256():
    rows = replayed()
    rows[5]["no_load"] = "9999"
    result = run("audit", DUAL_FUEL, write_rows("o.csv", rows), *DATA, "-o", "a.html", status=1)
    assert "Audited 288 hours: 1 overstated, in 1 episode." in result.stdout
    page = Path("a.html").read_text("utf-8")
    for path in (Path("o.csv"), DUAL_FUEL, DATA[1], EXAMPLES / "data/market.csv"):
        assert hashlib.sha256(path.read_bytes()).hexdigest() in page
