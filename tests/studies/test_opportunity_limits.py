"""`opportunity-cost`: each kind of limit, and each adder that a policy can state.

At full load the unit burns 1,100 MMBtu an hour, so gas costs 33 $/MWh.
"""

import random
from datetime import date
from itertools import product
from pathlib import Path

import pytest

from policylint.quantities.clock import days, hours_of
from tests.studies.test_opportunity import PEAKS, result, study
from tests.support import edited, heat, offer, run, run_json, source, write

BLOCK = offer("block", 100)
TWO_HOURS = "[limit]\nrun_hours = 2\n"
DUAL = "fuels: gas, oil"


def oil(price, more=""):
    method = f"method a {{ price: {price} $/MMBtu }}"
    return f"fuel oil {{ type: oil; basis: replacement; {method}\n{more} }}"


def cost(amount, *more, on=""):
    return f"opportunity_cost {on} {{ amount: {amount}\n" + "\n".join(more) + " }"


def adders(found):
    every = filter(None, (found, found["secondary"], *found["others"]))
    return [(each["fuel"], each["adder"], each["overstated"]) for each in every]


def with_curve(path, curve):
    write(
        "p.fcp",
        edited(Path("p.fcp"), heat(0, 10, 100).replace("; ", "\n"), curve.replace("; ", "\n")),
    )
    return path


REAL_TIME = "policy { markets: day_ahead, real_time; priced real_time: hourly }"
RAISED = "source imm { kind: tariff; value: 60 $/MWh; from 2027-01-02: 61 $/MWh }"
QUIET = source("ozone", "notice", "yes_no").replace("record", "when_absent: no; record")


@pytest.mark.parametrize(
    ("stated", "more", "compared"),
    [
        (cost("150 $/MWh", "when: month >= 5"), "", None),
        (cost("150 $/MWh", "when: day > 2027-01-01 and hour == 20"), "", "150.00"),
        (cost("if(hour == 20, 70 $/MWh, 10 $/MWh)"), "", "70.00"),
        (cost("if(summer, 70 $/MWh, 10 $/MWh)"), "define summer: month > 5", "10.00"),
        (cost("imm"), RAISED, "61.00"),
        (cost("150 $/MWh", "when: market == real_time"), REAL_TIME, "150.00"),
        (cost("150 $/MWh", "when: ozone"), QUIET, "150.00"),
        (cost("150 $/MWh", "when: month >= 5 and ozone"), QUIET, None),
    ],
    ids=range(8),
)
def test_a_stated_adder_is_compared_in_the_hours_when_it_applies(stated, more, compared):
    is_over = float(compared or 0) > 60
    found = result(TWO_HOURS, PEAKS, stated, more=more, status=int(is_over))
    assert (found["adder"], found["policy_amount"]) == ("60.00", compared)
    assert (found["overstated"], found["warnings"]) == (is_over, [])


@pytest.mark.parametrize("left", [2200, 2750])
def test_a_limit_on_one_fuel_prices_that_fuel_and_leaves_the_other_at_zero(left):
    """Oil saves 11 $/MWh in each of three hours. No hour is shared between fuels."""
    stated = cost("11 $/MWh", on="oil"), cost("1 $/MWh", on="gas")
    text = f"[limit]\nfuel = {{ oil = '{left} MMBtu' }}"
    found = result(text, PEAKS, DUAL, BLOCK, *stated, more=oil(2), status=1)
    assert adders(found) == [("oil", "11.00", False), ("gas", "0.00", True)]
    assert found["scenarios"][0]["net_revenue"] == "22200.00"


def test_an_emission_of_one_fuel_lets_the_unit_switch():
    so2 = "emission so2 { program: annual; fuels: oil; rate: 1 lb/MMBtu; price: 0 $/ton }"
    text = "[limit]\nemissions = { so2 = '2200 lb' }"
    assert adders(result(text, PEAKS, DUAL, BLOCK, so2, more=oil(2))) == [("oil", "11.00", False)]


def test_a_third_fuel_has_its_adder_too():
    more = oil(5) + "\n" + oil(6).replace("fuel oil", "fuel kerosene")
    fields = "fuels: gas, oil, kerosene", cost("101 $/MWh", on="kerosene")
    found = result(TWO_HOURS, {3: 73, 30: 133, 40: 93}, *fields, more=more, status=1)
    assert adders(found) == [
        ("gas", "60.00", False),
        ("oil", "100.00", False),
        ("kerosene", "100.00", True),
    ]


def test_an_amount_with_no_estimate_is_said_not_to_be_compared():
    more = oil(5, "unavailable_when: day == 2027-01-01")
    found = result(TWO_HOURS, PEAKS, DUAL, cost("500 $/MWh", on="oil"), more=more)
    assert found["secondary"] is None
    assert "The policy's own amount is not compared" in found["warnings"][0]


def test_a_fuel_that_only_starts_burn_is_a_limit_on_starts():
    start = "start cold { heat: 0 MMBtu; startup_fuel oil: 100 MMBtu }"
    found = result("[limit]\nfuel = { oil = '200 MMBtu' }", PEAKS, start, more=oil(5))
    assert found["adder"] == "55.00"  # The second best hour earns 6,000, less 500 to start.


def test_the_unit_does_not_start_without_its_start_fuel():
    start = "start cold { heat: 0 MMBtu; startup_fuel oil: 1 MMBtu }"
    more = oil(0, "unavailable_when: day == 2027-01-01")
    assert result("[limit]\nrun_hours = 1", PEAKS, start, more=more)["adder"] == "40.00"


def test_a_schedule_has_its_own_range_times_emissions_and_adder():
    own = f"eco_max: 80 MW; min_run: 2 h; {offer('block', 80)}; {cost('126 $/MWh')}"
    fields = DUAL, "schedule gas { }", f"schedule oil {{ {own} }}"
    prices = {3: 73, 4: 73, 30: 133, 40: 93}
    found = result("[limit]\nrun_hours = 3", prices, *fields, more=oil(5), status=1)
    # Two hours on oil leave one for gas, which earns 10,000: that is 125 for each of oil's 80 MW.
    assert adders(found) == [("gas", "40.00", False), ("oil", "125.00", True)]
    assert found["secondary"]["scenarios"][0]["net_revenue"] == "12680.00"


def test_each_hour_is_dispatched_and_compared_in_its_own_configuration():
    nox = "emission nox { program: annual; rate: 1 lb/MMBtu; price: 0 $/ton }"
    half = f"{offer('block', 50)}; {nox}"
    fields = (
        "configuration whole { when: day == 2027-01-01 }",
        f"configuration half {{ when: day == 2027-01-02; eco_max: 50 MW; {half} }}",
        f"configuration later {{ when: day > 2027-01-02; {cost('999 $/MWh')} }}",
    )
    found = result("[limit]\nrun_hours = 3\nemissions = { nox = '9 ton' }", PEAKS, *fields)
    # The third hour earns 50 * 73 - 1,800, which is spread over the first day's 100 MW.
    assert (found["adder"], found["policy_amount"]) == ("18.50", None)


@pytest.mark.parametrize(("prices", "adder"), [({}, "60.00"), ({3: 500}, "60.00")])
def test_a_rolling_period_that_is_spent_sets_no_price(prices, adder):
    write("used.csv", "Day,Hours\n2026-12-30,2\n2026-12-31,0\n")
    text = TWO_HOURS + "rolling_days = 3\n[used]\nthrough = 2026-12-31\n"
    found = result(text + "run_hours = { file = 'used.csv' }", prices | {26: 133, 30: 93, 40: 73})
    assert (found["adder"], found["scenarios"][0]["binding"]["to"]) == (adder, "2027-01-02")


def test_a_spent_limit_is_worth_nothing_if_no_hour_would_pay():
    assert result("[limit]\nrun_hours = 0", {})["adder"] == "0.00"


def test_less_than_an_hour_of_fuel_is_priced_by_what_is_left():
    # 700 MMBtu make 60 MW and earn 5,880. For 1,100 MMBtu that is 9,240.
    assert result("[limit]\nfuel = '700 MMBtu'", PEAKS)["adder"] == "92.40"


def test_a_negative_hub_price_counts_in_the_basis():
    """One on-peak hour in 16 has the ratio 4 and a bus price of -40. The others have 1 and 40."""
    past = [
        h for d in days(date(2024, 1, 1), date(2026, 12, 31)) if d.month == 1 for h in hours_of(d)
    ]
    for name, low in (("hub", -10), ("bus", -40)):
        rows = (f"{h.utc},{low if h.ending == 8 else 40}\n" for h in past)
        write(f"{name}.csv", "utc,LMP\n" + "".join(rows))
    write("power.csv", "Month,On Peak,Off Peak\nJan-2027,56,10\n")
    forward = "[forward]\nfutures = 'power.csv'\nhub = 'hub.csv'\nbus = 'bus.csv'\n"
    path = study(TWO_HOURS + forward + "history_end = 2026-12-31", first=date(2027, 1, 4), length=1)
    write(path, path.read_text().partition("[[scenario]]")[0])
    assert run_json("opportunity-cost", path)["adder"] == "43.00"  # 56 * 19/16 * 40/35 - 33


def best_on_a_grid(curve, prices, fuel):
    """All hours but one take each tenth of a MW in turn, and that one burns what is left."""
    x2, x1, x0 = curve
    outputs = [0, *(n / 10 for n in range(500, 1001))]

    def burned(mw):
        return x2 * mw * mw + x1 * mw + x0 if mw else 0

    def most_for(heat):
        return (-x1 + max(0, x1 * x1 - 4 * x2 * (x0 - heat)) ** 0.5) / (2 * x2)

    best = 0
    for (one, other), mw in product((prices, prices[::-1]), outputs):
        if (left := fuel - burned(mw)) >= 0:
            top = 100 if left >= burned(100) else most_for(left)
            peak = min(top, max(50, (other / 3 - x1) / (2 * x2)))
            rest = max([0, *(other * x - 3 * burned(x) for x in (50, peak, top) if 50 <= x <= top)])
            best = max(best, one * mw - 3 * burned(mw) + rest)
    return best


@pytest.mark.parametrize("seed", range(12))
def test_output_under_a_fuel_limit_is_as_good_as_a_fine_search_finds(seed):
    rng = random.Random(seed)
    curve = (rng.choice((0.04, 0.01, -0.01, -0.02)), rng.choice((6, 9)), rng.choice((50, 200)))
    prices, full = (
        [rng.randrange(45, 200) for _ in range(2)],
        10_000 * curve[0] + 100 * curve[1] + curve[2],
    )
    fuel = round(full * rng.uniform(1.3, 2.6))
    path = study(f"[limit]\nfuel = '{fuel} MMBtu'", dict(zip((3, 9), prices, strict=True)))
    found = run_json("opportunity-cost", with_curve(path, heat(*curve)))
    most, less = (best_on_a_grid(curve, prices, each) for each in (fuel, fuel - full))
    assert float(found["scenarios"][0]["net_revenue"]) == pytest.approx(most, abs=0.03)
    assert float(found["adder"]) == pytest.approx((most - less) / 100, abs=0.006)


def test_when_the_rounds_run_out_the_bounds_hold_the_figure(monkeypatch):
    """Three hours at 68.614 MW earn 34,868.44, and with an hour's fuel less two earn 17,000."""
    path = study("[limit]\nfuel = '2100 MMBtu'", {3: 200, 9: 200, 30: 200})
    with_curve(path, heat(0.04, 6, 100))
    assert run_json("opportunity-cost", path)["adder"] == "178.68"
    monkeypatch.setattr("policylint.limits.SHORT_STUDY_ROUNDS", 1)
    low, high = map(float, run_json("opportunity-cost", path)["bounds"])
    assert low < 178.68 < high


DUCT = heat(0, 10, 100, "above 80 MW { x2: 0; x1: 15; x0: -300 }")


def ducted(text, *fields, status=0):
    """Above 80 MW each MWh costs 45, so the three hours' last 20 MW earn 1,760, 960 and 560."""
    return run_json(
        "opportunity-cost", with_curve(study(text, PEAKS, *fields), DUCT), status=status
    )


@pytest.mark.parametrize(
    ("text", "adder", "revenue"),
    [
        ("[limit]\nduct_hours = 2", "48.00", "18540.00"),
        ("[limit]\nduct_hours = 4", "0.00", "19100.00"),
        ("[limit]\nduct_fuel = '450 MMBtu'", "68.00", "18060.00"),
        ("[limit]\nduct_hours = 2\n[operation]\nduct_firing_above = '90 MW'", "48.00", "18820.00"),
        (
            "[limit]\nduct_hours = 9\n[used]\nthrough = 2026-12-31\nduct_hours = 8",
            "88.00",
            "17580.00",
        ),
    ],
    ids=range(5),
)
def test_a_limit_on_duct_firing_has_an_adder_of_its_own(text, adder, revenue):
    found = ducted(text)
    assert (found["adder"], found["scenarios"][0]["net_revenue"]) == (adder, revenue)
    assert (found["duct_firing"], found["scenarios"][0]["run_hours"]) == (True, 3)


@pytest.mark.parametrize(
    ("stated", "over"),
    [
        (cost("135.40 $/MWh", "above: 80 MW"), [False, False]),
        (cost("135.41 $/MWh", "above: 80 MW"), [False, True]),
        (cost("47.41 $/MWh", "above: 79 MW"), [True, False]),
    ],
    ids=range(3),
)
def test_duct_firings_adder_comes_on_top_of_the_whole_curves(stated, over):
    """The second hour runs at 80 MW, and earns 7,440 - 2,700."""
    found = ducted(TWO_HOURS + "duct_hours = 1", stated, status=int(any(over)))
    assert adders(found) == [(None, "47.40", over[0]), (None, "88.00", over[1])]


def test_a_limit_on_duct_firing_alone_supports_no_adder_on_the_whole_curve():
    found = ducted("[limit]\nduct_hours = 2", cost("5 $/MWh"), status=1)
    assert adders(found) == [(None, "48.00", False), (None, "0.00", True)]


def test_a_limit_on_duct_firing_needs_to_know_where_it_begins():
    said = run("opportunity-cost", study("[limit]\nduct_hours = 2"), status=2).stderr
    assert "`operation.duct_firing_above`" in said


def test_a_long_study_finds_the_same_outputs_by_its_relaxed_program():
    path = study("[limit]\nfuel = '2100 MMBtu'", {3: 200, 99: 200, 200: 200}, length=10)
    found = run_json("opportunity-cost", with_curve(path, heat(0.04, 6, 100)))
    low, high = map(float, found["bounds"] or [found["adder"]] * 2)
    assert 178.67 <= low <= 178.68 <= high <= 178.69


@pytest.mark.parametrize(("hour", "revenue"), [(26, "10000.00"), (29, "16000.00")])
def test_a_start_needs_the_rest_of_its_own_configuration(hour, revenue):
    fields = (
        "configuration quick { when: day == 2027-01-01 }",
        "configuration slow { when: day != 2027-01-01; min_down: 6 h }",
    )
    text = "[limit]\nrun_hours = 2\n[operation]\ncommitment_test = false"
    assert result(text, {22: 133, hour: 93}, *fields)["scenarios"][0]["net_revenue"] == revenue


PILOT = DUAL, BLOCK, "schedule gas { co_firing { share gas: 90%; share oil: 10% } }"


def test_pilot_oil_is_no_run_on_oil():
    """An hour costs 3,520 on gas with its pilot oil, and 5,500 on oil."""
    found = result(TWO_HOURS, {3: 73, 30: 133, 40: 93}, *PILOT, more=oil(5))
    assert adders(found) == [("gas", "57.80", False), ("oil", "97.80", False)]
    assert found["secondary"]["scenarios"][0]["net_revenue"] == "11580.00"


def test_a_limit_on_oil_prices_the_gas_that_needs_it_as_pilot():
    """There is pilot oil for two hours, and the second best earns 9,300 - 3,520."""
    text = "[limit]\nfuel = { oil = '220 MMBtu' }"
    found = result(text, {3: 73, 30: 133, 40: 93}, *PILOT, more=oil(5))
    assert ("gas", "57.80", False) in adders(found)
