"""`opportunity-cost`. The unit has a straight heat curve, and costs 30 $/MWh and 300 $/h."""

import json
import sys
from datetime import date, timedelta
from fractions import Fraction
from itertools import groupby, product
from pathlib import Path

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

from benchmarks.inputs import year_study
from policylint.quantities.clock import days, hours_of
from policylint.quantities.holidays import observed
from policylint.studies.opportunity.calculator import Calculator
from policylint.studies.opportunity.calendar import counterpart, is_on_peak
from policylint.studies.opportunity.dispatch import Dispatcher
from policylint.studies.opportunity.modes import Mode, constant
from policylint.studies.opportunity.problem import Cap, Problem, Slot
from policylint.studies.opportunity.study import read_study
from tests.support import changed, heat, priced_by, run, run_json, shared, source, unit, write


def best_by_search(margins, start_cost, min_run, min_down, hours, starts, tested):
    def total(first, length):
        values = margins[first : first + length]
        return sum(values) if len(values) == length and None not in values else -999

    def allowed(first, length):
        lengths = (min_run,) if min_run > 1 else (1, 2)
        pays = any(total(first, n) > start_cost for n in lengths)
        stays = all(
            max(total(t, 1), total(t, 2)) > 0 for t in range(first + min_run, first + length)
        )
        return (
            length >= min_run
            and None not in margins[first : first + length]
            and (not tested or (pays and stays))
        )

    best = 0
    for plan in product((0, 1), repeat=len(margins)):
        groups = [list(group) for _, group in groupby(range(len(plan)), plan.__getitem__)]
        runs = [(group[0], len(group)) for group in groups if plan[group[0]]]
        rested = all(len(group) >= min_down for group in groups[1:-1] if not plan[group[0]])
        if rested and sum(plan) <= hours and len(runs) <= starts and all(allowed(*r) for r in runs):
            best = max(best, sum(total(*r) - start_cost for r in runs))
    return best


@for_all(
    margins=st.lists(st.sampled_from([None, *range(-9, 20)]), min_size=9, max_size=9),
    times=st.tuples(st.integers(0, 12), st.integers(1, 3), st.integers(1, 3)),
    limits=st.tuples(st.integers(1, 8), st.integers(1, 4)),
    tested=st.booleans(),
)
def test_the_dispatch_equals_exhaustive_search(margins, times, limits, tested):
    def mode(value, hours):
        return Mode("", constant(Fraction(value)), (constant(Fraction(hours)),), (Fraction(0),))

    every, start = range(len(margins)), mode(-times[0], 0)
    slots = [
        Slot([], []) if m is None else Slot([mode(m, 1)], [start], *times[1:]) for m in margins
    ]
    problem = Problem(slots, [Cap(0, every, Fraction(limits[0]))], [(every, limits[1])], tested)
    dispatcher = Dispatcher(problem, 0.001)
    for cut in (0, 1):
        expected = best_by_search(margins, *times, limits[0] - cut, limits[1], tested)
        assert dispatcher.solve((0, Fraction(cut))).net_revenue == expected


def study(text, prices=None, *fields, more="", first=date(2027, 1, 1), length=2):
    """Hour n of the study has an LMP of 20 + n, unless `prices` says otherwise."""
    hours = [hour for day in days(first, first + timedelta(length - 1)) for hour in hours_of(day)]
    lmps = [20 + n if prices is None else prices.get(n, 0) for n in range(len(hours))]
    write(
        "lmp.csv", "utc,LMP\n" + "".join(f"{h.utc},{p}\n" for h, p in zip(hours, lmps, strict=True))
    )
    policy = (
        "source supply { value: 3 $/MMBtu }\n"
        + priced_by("supply")
        + unit(heat(0, 10, 100), *fields)
    )
    write("p.fcp", changed(policy + more))
    head = f"policy = 'p.fcp'\nunit = 'CT1'\nfrom = {first}\nto = {hours[-1].day}\n"
    return write("s.toml", f"{head}{text}\n[[scenario]]\nlmp = 'lmp.csv'\n")


def result(*arguments, status=0, **options):
    return run_json("opportunity-cost", study(*arguments, **options), status=status)


def test_the_adder_is_the_margin_of_the_last_hour_allowed():
    found = result("[limit]\nrun_hours = 5", more="policy { ten_percent_adder: yes }")
    expected = {"shadow_price": "30.00", "net_revenue": "16000.00", "run_hours": 5, "bounds": None}
    assert found["adder"] == "30.00"  # The fifth best LMP is 63, and an hour costs 33 $/MWh.
    assert found["scenarios"][0].items() >= expected.items()


def test_the_adder_is_zero_if_nothing_binds_and_the_mean_of_the_scenarios():
    assert result("[limit]\nrun_hours = 40")["adder"] == "0.00"
    write(
        "flat.csv",
        Path("lmp.csv")
        .read_text()
        .replace(",6", ",1")
        .replace(",5", ",1")
        .replace(",4", ",1")
        .replace(",3", ",1"),
    )
    assert result("[limit]\nrun_hours = 5\n[[scenario]]\nlmp = 'flat.csv'")["adder"] == "15.00"


def test_output_follows_the_price_between_minimum_and_maximum():
    path = study("[limit]\nrun_hours = 1", {0: 39})
    write(
        "p.fcp",
        Path("p.fcp").read_text().replace("x2: 0\n", "x2: 0.02\n").replace("x0: 100", "x0: 0"),
    )
    # The margin 9 MW - 0.06 MW^2 is highest at 75 MW.
    assert run_json("opportunity-cost", path)["scenarios"][0]["net_revenue"] == "337.50"


NOX = "emission nox { program: annual; rate: 1 lb/MMBtu; start_rate: 550 lb/start; price: 0 $/ton }"
PEAKS = {3: 133, 9: 93, 30: 73}


@pytest.mark.parametrize(
    ("text", "fields", "adder", "revenue"),
    [
        ("[limit]\nstarts = 2", (), "60.00", "16000.00"),
        ("[limit]\nrun_hours = 2\n[operation]\nstarts_per_day = 1", (), "40.00", "14000.00"),
        ("[limit]\nrun_hours = 2\n[operation]\nstarts_per_week = 1", (), "0.00", "10000.00"),
        (
            "[limit]\nrun_hours = 1\n[[operation.outages]]\nfrom = 2027-01-01\nto = 2027-01-01",
            (),
            "40.00",
            "4000.00",
        ),
        ("[limit]\nrun_hours = 2", ("min_down: 6 h",), "40.00", "14000.00"),
        (
            "[limit]\nrun_hours = 2",
            ("start hot { heat: 100 MMBtu }", "start cold { heat: 500 MMBtu }"),
            "45.00",
            "13000.00",
        ),
        ("[limit]\nrun_hours = 4", ("min_run: 2 h",), "42.00", "12400.00"),
        ("[limit]\nfuel = '2200 MMBtu'", (), "60.00", "16000.00"),
        ("[limit]\nemissions = { nox = '1.1 ton' }", (NOX,), "60.00", "16000.00"),
        (
            "[limit]\nemissions = { nox = '1650 lb' }",
            (NOX, "start hot { heat: 0 MMBtu }"),
            "100.00",
            "10000.00",
        ),
        (
            (
                "[limit]\nrun_hours = 9\nsince = 2026-06-01\n"
                "[used]\nthrough = 2026-12-31\nrun_hours = 7"
            ),
            (),
            "60.00",
            "16000.00",
        ),
        (
            (
                "[limit]\nrun_hours = 1\n[fuel.gas]\n"
                "contract = '3.50 $/MMBtu'\ndelivery = '0.5 $/MMBtu'"
            ),
            (),
            "89.00",
            "8900.00",
        ),
    ],
    ids=range(12),
)
def test_limits_and_operating_parameters(text, fields, adder, revenue):
    """Three lone hours earn 10,000, 6,000 and 4,000. An hour at minimum beside one loses 1,800."""
    found = result(text, PEAKS, *fields)
    assert (found["adder"], found["scenarios"][0]["net_revenue"]) == (adder, revenue)


def test_the_earliest_binding_rolling_period_sets_the_price():
    write("used.csv", "Day,Hours\n2026-12-31,4\n")
    text = (
        "[limit]\nrun_hours = 5\nrolling_days = 2\n[used]\n"
        "through = 2026-12-31\nrun_hours = { file = 'used.csv' }"
    )
    (found,) = result(text, {3: 133, 9: 93} | dict.fromkeys(range(25, 29), 73))["scenarios"]
    assert (found["shadow_price"], found["binding"]["to"], found["run_hours"]) == (
        "100.00",
        "2027-01-01",
        5,
    )


def test_the_secondary_fuel_runs_on_the_first_day():
    oil = "fuel oil { type: oil; basis: replacement; method a { price: 5 $/MMBtu } }"
    found = result("[limit]\nrun_hours = 2", {3: 73, 30: 133, 40: 93}, "fuels: gas, oil", more=oil)
    assert (found["fuel"], found["adder"]) == ("gas", "60.00")
    # An hour on oil earns 7,300 - 5,500, and leaves one for the best hour on gas.
    assert (found["secondary"]["adder"], found["secondary"]["scenarios"][0]["net_revenue"]) == (
        "100.00",
        "11800.00",
    )


DECEMBER = "[[limit]]\nrun_hours = 9\nsince = 2026-12-01\n"
USED = "[used]\nthrough = 2026-12-31\nrun_hours = "


def test_monthly_usage_counts_in_its_rolling_periods():
    write("used.csv", "Month,Hours\nNov-2026,99\nDec-2026,3\n")
    text = "[limit]\nrun_hours = 5\nrolling_months = 2\n" + USED + "{ file = 'used.csv' }"
    assert result(text, PEAKS)["adder"] == "60.00"


def test_a_void_row_of_usage_is_left_out_with_a_warning():
    write("used.csv", "Month,Hours,Status\nNov-2026,0,Final\nDec-2026,2,Void\nDec-2026,3,Final\n")
    text = "[limit]\nrun_hours = 5\nrolling_months = 2\n" + USED + "{ file = 'used.csv' }"
    found = result(text, PEAKS)
    assert found["adder"] == "60.00"  # Two hours are left, and the second best earns 6,000.
    assert "used.csv, row 3: its status is `Void`, so it is left out." in found["warnings"]


def test_the_policys_own_amount_is_compared_and_is_no_cost():
    cost = "opportunity_cost { amount: 30.01 $/MWh }"
    path = study("[limit]\nrun_hours = 5", None, cost)
    text = run("opportunity-cost", path, "-o", "s.html", status=1).stdout
    assert "adder is 30.00 $/MWh. The policy's 30.01 $/MWh is above it." in text
    assert all(
        part in Path("s.html").read_text("utf-8")
        for part in ("Hours chosen", "independent estimate", "5 run hours")
    )
    assert (
        result("[limit]\nrun_hours = 5", None, cost.replace("30.01", "30"))["overstated"] is False
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "`limit` is missing"),
        ("[limit]\nrun_hour = 5", "Did you mean `run_hours`?"),
        ("[limit]\nrun_hours = 5\nsince = 2026-06-01", "needs `used.run_hours`"),
        ("[limit]\nrun_hours = 5\nrolling_months = 12", "without up-to-date usage"),
        (
            "[limit]\nrun_hours = 5\n[used]\nthrough = 2026-11-30\nrun_hours = 1",
            "must be up to date",
        ),
        (
            "[limit]\nrun_hours = 5\n[used]\nthrough = 2026-12-31\nrun_hours = 6",
            "6 run hours used is already over",
        ),
        ("[limit]\nrun_hours = 0", "no hour to give up"),
        ("[limit]\nemissions = { nox = '2 ton' }", "names nothing that CT1 has"),
        ("[limit]\nfuel = 500", "has the wrong unit"),
        (
            "[limit]\nrun_hours = 5\n[[scenario]]\nlmp = 'short.csv'",
            "lacks 47 hours of the study. The first is 2027-01-01 hour 2",
        ),
        (
            "[limit]\nrun_hours = 5\n[fuel.gas]\nfutures = 'short.csv'\ncontract = '3 $/MMBtu'",
            "takes either",
        ),
        (DECEMBER + USED + "{ file = 'three.csv' }", "three.csv has no run_hours for 2026-12-04"),
        (DECEMBER + "[[limit]]\nrun_hours = 9\n" + USED + "3", "begin on different days"),
    ],
    ids=range(13),
)
def test_an_infeasible_or_incomplete_study_names_the_cause(text, words):
    write("three.csv", "Day,Hours\n2026-12-01,1\n2026-12-02,1\n2026-12-03,1\n")
    write("short.csv", "utc,LMP\n2027-01-01T05:00Z,30\n")
    assert words in run("opportunity-cost", study(text), status=2).stderr


def test_a_stated_amount_that_cannot_be_computed_does_not_stop_the_study():
    fields, posted = "opportunity_cost { amount: latest(imm) }", source("imm", "index", "$/MWh")
    found = result("[limit]\nrun_hours = 5", None, fields, more=posted)
    assert (found["policy_amount"], "`[given]`" in found["warnings"][0]) == (None, True)
    text = "[limit]\nrun_hours = 5\n[given]\nimm = '31 $/MWh'"
    assert result(text, None, fields, more=posted, status=1)["policy_amount"] == "31.00"


def test_without_the_solver_the_command_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    assert (
        "[opportunity]" in run("opportunity-cost", study("[limit]\nrun_hours = 5"), status=2).stderr
    )


def test_nerc_holidays_and_peak_hours():
    assert [f"{day:%m-%d}" for day in observed("nerc", 2027)] == [
        "01-01",
        "05-31",
        "07-05",
        "09-06",
        "11-25",
        "12-25",
    ]
    assert [hour.ending for hour in hours_of(date(2027, 12, 24)) if is_on_peak(hour)] == list(
        range(8, 24)
    )
    assert not any(map(is_on_peak, hours_of(date(2027, 7, 5))))


@pytest.mark.parametrize("year", [2022, 2023, 2024])
def test_days_map_onto_their_own_kind(year):
    history = days(date(year, 1, 1), date(year, 12, 31))
    for day in days(date(2028, 1, 1), date(2028, 12, 31)):
        old, substituted = counterpart(day, history, set(history))
        assert (old.month, observed("nerc", year).get(old), substituted) == (
            day.month,
            observed("nerc", 2028).get(day),
            False,
        )
        assert day in observed("nerc", 2028) or old.weekday() == day.weekday()


def test_forward_prices_are_futures_times_basis_times_scalar():
    """The bus is 10% over the hub, which is 30 at night and 60 in the peak; hour 20 is 220."""
    hours = [
        h for d in days(date(2024, 1, 1), date(2026, 12, 31)) if d.month == 3 for h in hours_of(d)
    ]
    hub = {h: (220 if h.ending == 20 else 60) if is_on_peak(h) else 30 for h in hours}
    hub[hours[2]] = 0
    write("hub.csv", "utc,LMP\n" + "".join(f"{h.utc},{p}\n" for h, p in hub.items()))
    write(
        "bus.csv", "utc,LMP\n" + "".join(f"{h.utc},{(p or 30) * 1.1:.1f}\n" for h, p in hub.items())
    )
    write("power.csv", "Month,On Peak,Off Peak\nMar-2027,140,50\n")
    write("gas.csv", "Month,Price\n2027-03,3.5\n")
    write(
        "past.csv",
        "Day,Price\n"
        + "".join(f"{d},{33.5 if d.day == 1 else 2.5}\n" for d in {h.day for h in hours}),
    )
    text = (
        "[limit]\nrun_hours = 5\n[fuel.gas]\nfutures = 'gas.csv'\n"
        "delivery = '0.5 $/MMBtu'\nhistory = 'past.csv'\n"
    )
    text += (
        "[forward]\nfutures = 'power.csv'\nhub = 'hub.csv'\n"
        "bus = 'bus.csv'\nhistory_end = 2026-12-31\n"
    )
    path = study(text, first=date(2027, 3, 13), length=3)
    write(path, path.read_text().partition("[[scenario]]")[0])
    scenarios, _ = Calculator(read_study(path)).scenarios()
    assert [scenario.treatments["hub_not_positive"] for scenario in scenarios] == [0, 0, 1]
    for scenario in scenarios:
        # The mean peak is 70, so the scalars are 6/7 and 22/7. The mean delivered fuel is 4.
        assert scenario.lmp == [55] * (47 + 7) + [132] * 12 + [484] + [132] * 3 + [55]
        assert set(scenario.fuel["gas"].values()) == {3}


def test_a_year_on_real_western_hub_prices():
    found = json.loads(
        run("opportunity-cost", year_study(Path(), shared("data")), "--format", "json").stdout
    )
    assert [(s["run_hours"], s["bounds"]) for s in found["scenarios"]] == [(700, None)] * 3
    assert [s["treatments"]["hours_missing"] for s in found["scenarios"]] == [23, 70, 23]
    mean = sum(float(s["shadow_price"]) for s in found["scenarios"]) / 3
    assert float(found["adder"]) == pytest.approx(mean, abs=0.01)
    assert "made up" in found["note"]
