"""The plants' policies on a month of made-up data: replay, audit, diff and the workbook."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

import policylint
from policylint.quantities.clock import days
from tests.support import EXAMPLES, edited, rows_of, run, run_json, write, write_rows

JULY = ("--from", "2027-07-01", "--to", "2027-07-31")
EVERY_DAY = days(date(2027, 4, 1), date(2027, 8, 1))
WEEKDAYS = [day for day in EVERY_DAY if day.weekday() < 5]
FRIDAYS = [day for day in EVERY_DAY if day.weekday() == 4]
MONTHS = [day for day in EVERY_DAY if day.day == 1]
QUARRY, HERON, SABLE = (
    EXAMPLES / f"{name}.fcp"
    for name in ("quarry_bend_peakers", "heron_point_dual_fuel", "sable_creek_combined_cycle")
)


def around(level, dates):
    rng = random.Random(level)
    return "Date,Value\n" + "".join(
        f"{day},{level * rng.uniform(0.95, 1.05):.4f}\n" for day in dates
    )


def notices(*numbers):
    return "Date,Notice\n" + "".join(f"2027-07-{n:02},yes\n" for n in numbers)


def readings(level):
    times = (f"{day},{day - timedelta(1)} 10:00,{level}\n" for day in EVERY_DAY)
    return "Date,Time,Value\n" + "".join(times)


DATA = {
    "canal_works_cogenerator": {
        "weekly_index": around(2.5, FRIDAYS),
        "daily_index": around(2.6, WEEKDAYS),
        "host_shutdown": notices(12, 13),
    },
    "coldwater_ridge_coal": {
        **{
            name: around(level, MONTHS)
            for name, level in (
                ("ppi", 324),
                ("wood_quality", 5000),
                ("wood_share", 7),
                ("so2_rate", 0.13),
                ("nox_rate", 0.07),
            )
        },
        **{
            name: around(level, FRIDAYS)
            for name, level in (
                ("coal_quality", 12400),
                ("so2_price", 3),
                ("nox_price", 860),
                ("harbor_diesel", 2.4),
            )
        },
        "nymex": around(2.3, WEEKDAYS),
    },
    "heron_point_dual_fuel": {
        **{
            name: around(level, WEEKDAYS)
            for name, level in (
                ("gas_daily", 2.7),
                ("ice", 2.8),
                ("nymex", 2.3),
                ("nox_price", 870),
            )
        },
        "rack": around(2.4, WEEKDAYS) + "2027-07-10,24.31\n",
        "retail_diesel": around(3.9, FRIDAYS),
        "interruption": notices(20),
    },
    "quarry_bend_peakers": {
        "gas_daily": "Date,Value\n"
        + "".join(f"{day},{3.05 if day.day == 21 else 2.9}\n" for day in EVERY_DAY),
        "ice_average": readings(3),
        "ice_bid": readings(2.9),
        "ice_offer": readings(3.1),
        "same_day": "Date,Time,Value\n2027-07-21,13:30,7.40\n"
        "2027-07-21,16:25,7.25\n2027-07-22,13:30,9.00\n",
        "flow_order": notices(21),
        "forecast": "Date,Hour,Value\n"
        + "".join(f"{day},{h},{60 + h}\n" for day in EVERY_DAY for h in range(1, 25)),
        "nox_price": "Date,Value\n" + "".join(f"{day},850\n" for day in WEEKDAYS),
    },
    "sable_creek_combined_cycle": {
        "purchases": "Date,Time,Volume "
        "(Dth),Price,Affiliated\n"
        "2027-07-14,09:10,30000,5.12,no\n"
        "2027-07-14,09:40,10000,5.52,no\n2027-07-14,09:50,10000,9.00,yes\n"
        "2027-07-14,10:20,10000,8.00,no\n",
        **{
            name: around(level, EVERY_DAY)
            for name, level in (("ice_average", 2.9), ("gas_daily", 2.8), ("forecast_high", 88))
        },
        "rggi": "Date,Value\n2027-06-04,25.85\n",
        "nox_rate": around(0.007, MONTHS),
        "nox_price": around(900, FRIDAYS),
        "turbine_out": notices(15, 16),
    },
}


def data_for(name):
    files = {source: write(f"{source}.csv", table) for source, table in DATA[name].items()}
    return [word for source, path in files.items() for word in ("--data", f"{source}={path}")]


def replayed(path, *options):
    return rows_of(run("replay", path, *JULY, *data_for(path.stem), *options).stdout)


def on(rows, day, *hours):
    return [row for row in rows if row["day"] == f"2027-07-{day}" and int(row["hour"]) in hours]


@pytest.mark.parametrize("market", ["day_ahead", "real_time"])
@pytest.mark.parametrize("name", DATA)
def test_audit_passes_a_months_own_offers_and_catches_a_cent(name, market):
    path = EXAMPLES / f"{name}.fcp"
    rows = replayed(path, "--market", market, "--all-schedules")
    assert len({(row["unit"], row["utc"]) for row in rows}) == 744 * len(
        policylint.load(path).units
    )
    assert run_json("audit", path, write_rows("own.csv", rows), *data_for(name))["overstated"] == []
    raised = on(rows, 21, 20)[-1]
    raised["price1"] = str(Decimal(raised["price1"]) + Decimal("0.01"))
    found = run_json("audit", path, write_rows("raised.csv", rows), *data_for(name), status=1)
    assert [(over["utc"], over["submitted"]) for over in found["overstated"]] == [
        (raised["utc"], raised["price1"])
    ]


def test_a_flow_order_day_follows_each_hour_from_day_ahead_on():
    def delivered(commodity):
        return f"{commodity / (1 - 0.0195) + 0.042:.4f}"

    rows = replayed(QUARRY, "--market", "real_time", "--unit", "CT3")
    # The rise from 3.00 to 3.05 is too small, 13:30 reaches hour 16, and 7.25 is too near 7.40.
    assert [(row["fuel_cost"], row["method"]) for row in on(rows, 21, 10, 15, 16, 19)] == [
        (delivered(2.9), "first_available"),
        (delivered(3), "first_available"),
        (delivered(7.4), "flow_order"),
        (delivered(7.4), "flow_order"),
    ]
    # The next day has no flow order, and its validation takes the fall.
    assert [row["fuel_cost"] for row in on(rows, 22, 11, 20)] == [delivered(2.9)] * 2
    assert [row["mw1"] for row in on(rows, 22, 19, 20)] == ["45", "41"]


def test_replay_keeps_to_the_cheapest_schedule_unless_asked_and_lists_invalid_values():
    assert [row["fuel"] for day in (19, 20) for row in on(replayed(HERON), day, 1)] == [
        "gas",
        "oil",
    ]
    every = replayed(HERON, "--all-schedules")
    assert [(row["fuel"], row["mw3"]) for row in on(every, 19, 1)] == [("gas", "84"), ("oil", "80")]
    said = run("replay", HERON, *JULY, *data_for(HERON.stem)).stderr
    assert "rack for 2027-07-10 is 24.31 $/gal (rack.csv, row 89), outside 1.00 $/gal" in said


def test_audit_finds_a_schedule_by_its_number_and_a_unit_by_its_id():
    rows = on(replayed(HERON, "--all-schedules"), 19, 1)
    for row in rows:
        row |= {"unit": "90633011", "schedule": {"gas": 1, "oil": 2}[row.pop("fuel")]}
    audit = ("audit", HERON, "offers.csv", *data_for(HERON.stem))
    write_rows("offers.csv", rows)
    assert "taken to be" not in run(*audit).stderr
    write_rows("offers.csv", [rows[1] | {"schedule": 1}])
    assert "the other fuel" in run(*audit, status=1).stdout
    write_rows("offers.csv", [rows[0] | {"utc": "2027-07-20T04:00Z", "day": "2027-07-20"}])
    assert "No available schedule is named 1" in run(*audit, status=1).stdout


def test_trades_count_if_timely_and_unaffiliated_and_a_ticket_changes_the_configuration():
    rows = replayed(SABLE)
    (bought,), (halved,) = on(rows, 14, 1), on(rows, 15, 1)
    assert bought["fuel_cost"] == f"{5.22 / (1 - 0.0065) + 0.0368:.4f}"
    assert [(row["configuration"], row["mw4"]) for row in (bought, halved)] == [
        ("2x1", "680"),
        ("1x1", ""),
    ]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("quarry_bend_peakers", "previous + 0.10", "previous + 0.11"),
        ("quarry_bend_peakers", "at: 08:30", "at: 08:45"),
        ("quarry_bend_peakers", "80 degF, 41", "81 degF, 41"),
        ("quarry_bend_peakers", ", 2027-12-24", ""),
        ("quarry_bend_peakers", "incremental, start", "yes"),
        ("canal_works_cogenerator", "month >= 3", "month >= 4"),
        (
            "canal_works_cogenerator",
            "steam_day: not host_shutdown",
            "steam_day: not host_shutdown and month != 2",
        ),
        ("canal_works_cogenerator", "from 2027-10-01: 0.412", "from 2027-10-02: 0.412"),
        ("canal_works_cogenerator", "holidays: federal", "holidays: nerc"),
        ("heron_point_dual_fuel", "8.00 $/gal", "7.00 $/gal"),
        ("heron_point_dual_fuel", "last(rack, 5)", "last(rack, 6)"),
        ("sable_creek_combined_cycle", "when: turbine_out", "when: turbine_out and month != 1"),
        ("coldwater_ridge_coal", "last(coal_quality, 3)", "last(coal_quality, 3000)"),
        ("larkspur_junction_battery", "charged >= 0.5 MWh", "charged >= 0.4 MWh"),
    ],
)
def test_diff_sees_a_change_in_any_new_word(name, old, new):
    path = EXAMPLES / f"{name}.fcp"
    revised = run_json("diff", path, write("new.fcp", edited(path, old, new)), status=1)
    assert any(change["matters"] for change in revised["changes"])
    if "previous" in old or "at:" in old or "rack" in old or "$/gal" in old:
        assert not all(fuel["same"] for fuel in revised["fuels"])


@pytest.mark.parametrize("name", DATA)
def test_diff_of_a_policy_with_itself_is_empty(name):
    path = EXAMPLES / f"{name}.fcp"
    assert run_json("diff", path, path)["changes"] == []


def test_diff_proves_that_a_definition_changes_nothing():
    spelled = edited(
        QUARRY,
        "when: commodity < previous or",
        "when: fell or",
        "  update validation",
        "  define fell: previous > commodity\n  update validation",
    )
    run("diff", QUARRY, write("new.fcp", spelled))
