"""The calculator, against figures worked out separately. The sample burns gas at 3 $/MMBtu."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import policylint
from policylint.pricing.mistakes import explain
from policylint.pricing.working import Term, exact, extreme
from tests.support import (
    DUAL_FUEL,
    EXAMPLES,
    adder,
    changed,
    edited,
    example_run,
    given,
    heat,
    offer,
    offer_of,
    priced_by,
    run_json,
    source,
    unit,
)

LINE = heat(0, 10, 100)
TEN_PERCENT = "policy { ten_percent_adder: yes }\n"
OIL = "fuel oil { type: oil; basis: replacement; method contract { price: supply } }\n"
NOTICE = source("cut", "notice", "yes_no")


def prices(changes):
    return [price for _, price in offer_of(changes).curve]


@pytest.mark.parametrize(
    ("line", "no_load", "curve", "start"),
    [
        (adder("1 $/MMBtu"), "440.00", ["44.00", "44.00"], "88.00"),
        (adder("2 $/MWh"), "330.00", ["35.00", "35.00"], "66.00"),
        (adder("7 $/h"), "337.00", ["33.00", "33.00"], "66.00"),
        (adder("9 $/start"), "330.00", ["33.00", "33.00"], "75.00"),
        (adder("2 $/MWh", block="credit", kind="rec"), "330.00", ["31.00", "31.00"], "66.00"),
        (adder("2 $/MWh", "above: 75 MW"), "330.00", ["33.00", "34.00"], "66.00"),
        (adder("1 $/MMBtu", "above: 75 MW"), "330.00", ["33.00", "38.50"], "66.00"),
        (adder("2 $/MMBtu", "above: 75 MW"), "330.00", ["33.00", "44.00"], "66.00"),
        ("season all { months: 1; performance_factor: 1.5 }", "495.00", ["49.50"] * 2, "99.00"),
        (
            adder("4 $/ESH", "cyclic_factors { }", block="maintenance", kind="ltsa"),
            "334.00",
            ["33.00"] * 2,
            "66.00",
        ),
        ("station_service_rate: latest(hub) * 1 MMBtu/MWh", "330.00", ["33.00"] * 2, "66.00"),
        ("efficiency: 50%; charging_cost: 9 $/MWh", "330.00", ["33.00"] * 2, "66.00"),
        (adder("2 $/MWh", "when: month == 7"), "330.00", ["33.00", "33.00"], "66.00"),
        (adder("2 $/MWh", "when: hour == 12"), "330.00", ["35.00", "35.00"], "66.00"),
        ("opportunity_cost { amount: 5 $/MWh }", "330.00", ["38.00", "38.00"], "66.00"),
        ("start_performance_factor: 1.2", "330.00", ["33.00", "33.00"], "72.00"),
    ],
)
def test_an_amounts_unit_decides_where_it_lands(line, no_load, curve, start):
    """The performance factor multiplies the terms per MMBtu, and no others."""
    made = offer_of(unit(LINE, "performance_factor: 1.1", "start hot { heat: 20 MMBtu }", line))
    assert (made.no_load, [p for _, p in made.curve], made.starts) == (
        no_load,
        curve,
        {"hot": start},
    )


def test_a_sloped_price_at_a_break_is_that_of_the_piece_below():
    lines = (adder("2 $/MWh", "above: 90 MW"), adder("1 $/MMBtu", "above: 90 MW", name="more"))
    curve = heat(0.01, 8, 100, "above 90 MW { x2: 0; x1: 12; x0: -179 }")
    made = unit(curve, offer("sloped", 0, 90, 90.1, 100), *lines)
    assert prices(made) == ["24.00", "29.40", "50.00", "50.00"]


def test_a_block_has_its_average_cost_and_no_no_load():
    made = offer_of(unit(LINE, offer("block", 100), adder("7 $/h")))
    assert (made.no_load, made.curve) == ("0.00", [("100", "33.07")])


def test_measured_points_are_fitted():
    def fitted(*points):
        lines = "; ".join(f"at {mw} MW: {burn} MMBtu/h" for mw, burn in points)
        made = offer_of(unit(f"heat_input {{ {lines} }}", offer("sloped", 0, 100)))
        return made.no_load, [price for _, price in made.curve]

    assert fitted((50, 600), (100, 1100)) == ("300.00", ["30.00", "30.00"])
    assert fitted((50, 625), (80, 964), (100, 1200)) == ("300.00", ["30.00", "36.00"])
    # Residuals of 1, -3, 3, -1 are at right angles to every quadratic.
    assert fitted((40, 501), (60, 697), (80, 903), (100, 1099)) == ("300.00", ["30.00", "30.00"])


def test_a_pseudo_unit_takes_one_turbines_share():
    plant = ("type: combined_cycle", "turbines: 2", heat(0.005, 6, 400), offer("sloped", 0, 100))
    made = offer_of(unit(*plant, "pseudo_unit: yes", "start hot { heat_per_turbine: 50 MMBtu }"))
    assert (made.no_load, made.curve[-1], made.starts) == (
        "600.00",
        ("100", "24.00"),
        {"hot": "150.00"},
    )


def test_offers_round_once_and_half_up():
    assert prices(unit(heat(0, 1, 0)) + given("hub: 2.675 $/MMBtu")) == ["2.68", "2.68"]
    assert prices(unit(heat(0, 1, 0)) + given("hub: 2.66499 $/MMBtu")) == ["2.66", "2.66"]
    assert prices(unit(heat(0, 1, 0)) + given("hub: -2.665 $/MMBtu")) == ["-2.67", "-2.67"]
    assert offer_of(unit(heat(0, 1, 3000)) + given("hub: $1 / 3 MMBtu")).no_load == "1000.00"


def test_the_ten_percent_adder():
    made = offer_of(TEN_PERCENT + unit(LINE, "start hot { heat: 2000 MMBtu }"))
    assert (made.no_load, made.curve[0][1], made.starts["hot"]) == ("330.00", "33.00", "6600.00")
    negative = offer_of(TEN_PERCENT + unit(LINE) + given("hub: -1 $/MMBtu"))
    assert (negative.no_load, negative.curve[0][1]) == ("-100.00", "-10.00")


def test_a_start_is_never_below_zero():
    start = "start hot { heat: 10 MMBtu; station_service: 1 MWh; net_generation: 9 MWh }"
    assert offer_of(unit("station_service_rate: 30 $/MWh", start)).starts == {"hot": "0.00"}


def test_each_start_fuel_has_its_own_cost_and_emission_rate():
    nox = "emission nox { program: annual; rate gas: 1 lb/MMBtu; rate oil: 2 lb/MMBtu; "
    nox += "start_rate gas: 50 lb/start; price: 1 $/lb }"
    start = "start cold { heat: 10 MMBtu; startup_fuel oil: 5 MMBtu }"
    made = offer_of(OIL + unit("performance_factor: 1.1", nox, start))
    assert made.starts == {"cold": "127.00"}  # 1.1 * (10 * 3 + 5 * (6 + 2)) + 50


@pytest.mark.parametrize("rate", ["start_rate oil", "start_rate"])
def test_an_emission_rate_for_each_start_counts_once(rate):
    nox = (
        f"emission nox {{ program: annual; rate: 0 lb/MMBtu; {rate}: 40 lb/start; price: 1 $/lb }}"
    )
    start = "start cold { heat: 10 MMBtu; startup_fuel oil: 5 MMBtu }"
    assert offer_of(OIL + unit(nox, start)).starts == {"cold": "100.00"}  # 30 + 30 + 40


def test_without_its_start_fuel_a_start_is_not_offered_but_energy_is():
    oil = OIL.replace("basis", "unavailable_when: cut; basis")
    starts = (
        "start hot { heat: 10 MMBtu }; start cold { heat: 10 MMBtu; startup_fuel oil: 5 MMBtu }"
    )
    text = NOTICE + oil + unit(starts)
    down, up = (offer_of(text + given("hub: 3 $/MMBtu", f"cut: {w}")) for w in ("yes", "no"))
    assert (down.starts, up.starts) == ({"hot": "30.00"}, {"hot": "30.00", "cold": "60.00"})
    assert (down.curve, down.no_load) == (up.curve, up.no_load)


@pytest.mark.parametrize("burned", ["heat: 100 MMBtu", "heat_per_turbine: 50 MMBtu"])
def test_pseudo_units_share_all_that_the_plants_start_uses(burned):
    plant = (
        "type: combined_cycle; turbines: 2; station_service_rate: 10 $/MWh",
        "emission nox { program: annual; rate: 0 lb/MMBtu",
        "start_rate: 40 lb/start; price: 1 $/lb }",
        f"start hot {{ {burned}; startup_fuel oil: 5 MMBtu",
        "station_service: 9 MWh; net_generation: 2 MWh }",
    )
    whole, share = (offer_of(OIL + unit(*plant, f"pseudo_unit: {w}")) for w in ("no", "yes"))
    # 100 * 3 + 5 * 6 + 40 + (9 - 2) * 10
    assert (whole.starts, share.starts) == ({"hot": "440.00"}, {"hot": "220.00"})


def test_co_fired_emissions_are_weighted_by_heat():
    nox = "emission nox { program: annual; rate gas: 1 lb/MMBtu; rate oil: 2 lb/MMBtu; "
    nox += "price: 1 $/lb }"
    made = offer_of(
        OIL + unit("fuels: gas, oil", "co_firing { share gas: 75%; share oil: 25% }", LINE, nox)
    )
    assert made[:4] == ("gas+oil", "spot+contract", "3.7500", "500.00")


@pytest.mark.parametrize(
    ("gas", "oil_curve", "cut", "fuel"),
    [
        (5.99, LINE, "no", "gas"),
        (6, LINE, "no", "gas"),
        (6.01, LINE, "no", "oil"),
        (6.5, heat(0, 11, 100), "no", "gas"),
        (1, LINE, "yes", "oil"),
    ],
)
def test_the_fuel_with_the_lowest_cost_at_full_load_is_offered(gas, oil_curve, cut, fuel):
    curves = (LINE, oil_curve.replace("heat_input", "heat_input oil"))
    policy = (
        NOTICE + OIL + "fuel gas { unavailable_when: cut }\n" + unit("fuels: gas, oil", *curves)
    )
    assert offer_of(policy + given(f"hub: {gas} $/MMBtu", f"cut: {cut}")).fuel == fuel


def test_each_fuel_takes_its_own_opportunity_cost():
    costs = ("opportunity_cost { amount: 40 $/MWh }", "opportunity_cost oil { amount: 1 $/MWh }")
    made = offer_of(OIL + unit("fuels: gas, oil", LINE, *costs))
    assert (made.fuel, made.curve[0][1]) == ("oil", "61.00")


def test_the_other_fuel_can_be_cheaper_at_a_lower_output():
    oil = heat(0, 11, 0).replace("heat_input", "heat_input oil")
    outcome = example_run(
        OIL + unit("fuels: gas, oil", heat(0, 8, 200), oil) + given("hub: 6 $/MMBtu")
    )
    steps = list(outcome.steps)
    assert [(o.fuel, mw) for o, mw in outcome.choice.cheaper_elsewhere()] == [("oil", 50)]
    assert outcome.steps == steps
    assert example_run(OIL + unit("fuels: gas, oil")).choice.cheaper_elsewhere() == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (priced_by("hub") + given(), "needs hub, which is missing."),
        ("fuel gas { method a { when: month == 2; price: supply } }", "No method prices gas."),
        (priced_by("supply * supply / hub") + given("hub: 0 $/MMBtu"), "divides by zero."),
        (priced_by('"a guess"'), "is prose, which cannot be computed."),
        ("fuel gas { unavailable_when: month == 1 }", "No fuel is available to CT1."),
        (unit(adder("5 $/month")), "is per calendar time, which has no place in an offer."),
        (
            OIL.replace("supply", "latest(hub)") + unit("fuels: gas, oil") + given(),
            "no hub is known yet.",
        ),
    ],
)
def test_an_hour_that_cannot_be_priced_says_why(changes, message):
    assert str(example_run(changes).error).endswith(message)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("gone > 0", False),
        ("not gone > 0", False),
        ("not (no and gone > 0)", True),
        ("not (gone > 0 and no)", True),
        ("not (yes and gone > 0)", False),
        ("gone > 0 or yes", True),
        ("not (gone > 0 or no)", False),
        ("not available(gone + hub)", True),
        ("available(max(gone, hub))", False),
        ("median(hub, supply, 4 $/MMBtu) == 4 $/MMBtu and -hub == -3 $/MMBtu", True),
        ("count(desk) == 4 and median(desk) == 2.5 $/MMBtu and mean(desk) == 4 $/MMBtu", True),
        ("min(desk) == 1 $/MMBtu and max(desk) == 10 $/MMBtu", True),
        ("gas_day == 2 and day == 2027-01-12 and market != rebid", True),
    ],
)
def test_conditions_have_three_values(condition, holds):
    sources = source("gone", "index", "$/MMBtu") + source("desk", "quotes", "$/MMBtu")
    values = given("hub: 3 $/MMBtu", "desk: 10 $/MMBtu, 1 $/MMBtu, 3 $/MMBtu, 2 $/MMBtu")
    made = offer_of(sources + unit(LINE, adder("1 $/h", f"when: {condition}")) + values)
    assert made.no_load == ("301.00" if holds else "300.00")


def test_the_value_for_the_hour_is_the_latest_if_it_is_posted():
    both = priced_by("latest(hub)") + given("hub: 3 $/MMBtu", "latest hub: 4 $/MMBtu")
    assert offer_of(both).fuel_cost == "3.0000"
    assert offer_of("source hub { posted day_before: 14:00 }\n" + both).fuel_cost == "4.0000"


@pytest.mark.parametrize(
    ("expected", "matches"),
    [
        ("fuel_cost: 3.1 $/MMBtu", True),
        ("fuel_cost: 3.12 $/MMBtu", False),
        ("fuel_cost: 313 cents/MMBtu", True),
        ("fuel_cost: 3.125 $/MWh", False),
        ("no_load: 969 $/h", True),
        ("no_load: 969.0 $/h", False),
        ("no_load: 968.75 $/h", True),
        ("hourly_cost 100 MW: 3432.50 $/h", True),
        ("hourly_cost 101 MW: 3461 $/h", False),
        ("fuel: GAS", True),
        ("regulation_capability: 0 $/MWh", False),
    ],
)
def test_expected_figures_compare_as_they_are_written(expected, matches):
    changes = f"example {{ given {{ hub: 3.125 $/MMBtu }}; expect {{ {expected} }} }}"
    assert example_run(changes).matches is matches


NOX = "emission nox { program: annual; rate: 0.1 lb/MMBtu; price: 1000 $/ton }"


@pytest.mark.parametrize(
    ("changes", "expected", "mistake"),
    [
        ("", "at 50 MW: 23.65 $/MWh", "a sloped curve in place of the stepped one"),
        (unit(offer("sloped", 0, 50, 100)), "at 50 MW: 21.82 $/MWh", "a stepped curve in place"),
        (
            unit("performance_factor: 1.02"),
            "no_load: 930.00 $/h",
            "leaving out the performance factor",
        ),
        (unit(adder("75 $/h")), "no_load: 930.00 $/h", "leaving VOM out of no-load"),
        (
            unit(adder("75 $/h")),
            "no_load: 930 $/h; at 50 MW: 23.32 $/MWh",
            "figures are what leaving VOM",
        ),
        ("", "no_load: 838.20 $/h", "an economic-minimum form of no-load"),
        (
            unit("start hot { heat: 80 MMBtu }"),
            "no_load: 1170.00 $/h",
            "counting start fuel in no-load",
        ),
        (unit(NOX), "no_load: 31930.00 $/h", "mixing up pounds and tons"),
        (unit(NOX), "no_load: 930.01 $/h", "mixing up pounds and tons"),
        (OIL + unit("fuels: gas, oil"), "no_load: 1860.00 $/h", "the other fuel, oil,"),
        (TEN_PERCENT, "no_load: 930.00 $/h", "leaving out the ten percent adder"),
        ("", "no_load: 1023.00 $/h", "adding the ten percent adder"),
        (
            priced_by("hub * 1.001"),
            "no_load: 930.00 $/h",
            "rounding intermediate figures ($/MMBtu to 2",
        ),
        (
            OIL + unit("start hot { heat: 0 MMBtu; startup_fuel oil: 1 MMBtu }"),
            "no_load: 1860 $/h",
            "start fuel, oil,",
        ),
        (
            "",
            "no_load: 1 $/h; at 50 MW: 23.65 $/MWh",
            "For the price at 50 MW, the example expects",
        ),
    ],
)
def test_a_mismatch_names_its_mistake(changes, expected, mistake):
    assert mistake in explain(example_run(f"{changes}\nexample {{ expect {{ {expected} }} }}"))


@pytest.mark.parametrize(
    ("fields", "expected", "words"),
    [
        ((heat(0, 10, 100), adder("0.0444 $/MMBtu")), "no_load: 304.40 $/h", "$/MMBtu to 3"),
        ((heat(0, 1, 1000), adder("0.00044 $/MMBtu")), "no_load: 3000.40 $/h", "$/MMBtu to 4"),
        ((heat(0, 10.144, 0), offer("sloped", 0, 100)), "at 0 MW: 30.30 $/MWh", "MMBtu/MWh to 1"),
        ((heat(0, 10.144, 0), offer("sloped", 0, 100)), "at 0 MW: 30.42 $/MWh", "MMBtu/MWh to 2"),
        ((heat(0, 10, 100.344),), "no_load: 300.00 $/h", "MMBtu/h to 0"),
        ((heat(0, 10, 100.344),), "no_load: 300.90 $/h", "MMBtu/h to 1"),
        ((heat(0, 10, 100.344),), "no_load: 301.02 $/h", "MMBtu/h to 2"),
        ((heat(0, 10, 100.344),), "no_load: 301.00 $/h", "$/h to 0"),
        (
            (
                adder(
                    "$100000 / 5600 ESH",
                    "cyclic_factors { starting: 10 }",
                    block="maintenance",
                    kind="ltsa",
                ),
                "start hot { heat: 0 MMBtu }",
            ),
            "start hot: 178.60 $/start",
            "$/ESH to 2",
        ),
        ((adder("50 $/h"),), "no_load: 838.20 $/h", "an economic-minimum form"),
        (
            ("performance_factor: 1.1", "start hot { heat: 80 MMBtu }"),
            "no_load: 1287.00 $/h",
            "start fuel",
        ),
    ],
    ids=range(11),
)
def test_finer_mistakes(fields, expected, words):
    assert words in explain(example_run(f"{unit(*fields)}example {{ expect {{ {expected} }} }}"))


def test_only_the_emissions_with_a_start_rate_change_in_a_start():
    rates = "emission {} {{ program: annual; rate: 1 lb/MMBtu; {} price: 1 $/lb }}"
    both = (rates.format("nox", "start_rate: 3 lb/MMBtu;"), rates.format("so2", ""))
    assert offer_of(unit(*both, "start hot { heat: 10 MMBtu }")).starts == {"hot": "70.00"}


def test_a_unit_without_fuel_has_only_what_is_not_per_mmbtu():
    lines = (adder("2 $/MWh", "above: 10 MW"), adder("5 $/MMBtu", "above: 10 MW", name="heat"))
    fields = ("type: hydro", "eco_min: 0 MW", "eco_max: 20 MW", offer("sloped", 0, 20), *lines)
    more = "start hot { heat: 9 MMBtu }; station_service_rate: latest(hub) * 1 MMBtu/MWh"
    made = offer_of(
        "unit U { " + "; ".join(fields) + f"; {more} }}\nexample {{ unit: U; given {{ }} }}"
    )
    assert (made.curve, made.starts) == ([("0", "0.00"), ("20", "2.00")], {"hot": "0.00"})


def test_services_are_rounded_to_their_own_decimals():
    (example,) = run_json("run", EXAMPLES / "regulation.fcp")["examples"]
    expected = {
        "regulation_capability": "15.50",
        "regulation_mileage": "0.0945",
        "synchronized_reserve": "0.0400",
    }
    assert example["offer"].items() >= expected.items()


def test_a_formula_is_written_with_just_the_parentheses_that_it_needs():
    a, b, c = (Term(Fraction(n), name) for n, name in enumerate("abc", 1))
    terms = (
        a - (b - c),
        a - b + c,
        a / (b * c),
        a * b / c,
        (a + b) * c,
        a + b * c,
        a + (b + c),
        extreme("max", a, Fraction(2)),
    )
    assert [term.written(lambda leaf: leaf.name or "2") for term in terms] == [
        *("a - (b - c)", "a - b + c", "a / (b × c)", "a × b / c", "(a + b) × c", "a + b × c"),
        *("a + b + c", "max(a, 2)"),
    ]


def test_the_working_tells_an_unknown_condition_from_a_false_one():
    lines = (adder("1 $/h", "when: hub > 0"), adder("1 $/h", "when: month == 2", name="other"))
    results = {step.name: step.result for step in example_run(unit(*lines) + given()).steps}
    assert (results["extra"], results["other"]) == ("does not apply: unknown", "does not apply")
    assert results["gas price"] == "6 $/MMBtu"


def test_an_arbitrary_figure_is_not_explained():
    assert explain(example_run("example { expect { no_load: 1234.56 $/h } }")) == ""
    one_of_three = "no_load: 1 $/h; at 50 MW: 23.65 $/MWh; at 100 MW: 1 $/MWh"
    assert explain(example_run(f"example {{ expect {{ {one_of_three} }} }}")) == ""


def test_every_figure_has_its_formula_inputs_and_line():
    outcome = example_run(unit("performance_factor: 1.02", adder("7 $/h")))
    steps = {step.name: step for step in outcome.steps}
    lines = changed(unit("performance_factor: 1.02", adder("7 $/h"))).splitlines()
    assert steps["C(0 MW)"][2:6] == (
        "PF × H(0 MW) × TFRC + adders per hour",
        "1.02 × 310 × 3 + 7",
        Fraction("955.6"),
        "$/h",
    )
    assert steps["price at 100 MW"].formula == "(C(100 MW) - C(50 MW)) / 50"
    assert "price: hub" in lines[steps["gas price"].line - 1]
    assert steps["gas price"].inputs[0][:2] == ("hub", "3 $/MMBtu")


def decimals(low, high, places):
    return st.decimals(str(low), str(high), places=places)


@for_all(
    curve=st.tuples(decimals(0, 0.05, 5), decimals(4, 12, 3), decimals(0, 900, 1)),
    costs=st.tuples(
        decimals(-3, 40, 3), decimals(0.9, 1.2, 2), decimals(0, 9, 2), decimals(0, 99, 0)
    ),
    points=st.sets(st.integers(1, 99), max_size=6),
    shape=st.sampled_from(["sloped", "stepped"]),
)
def test_no_load_plus_the_area_under_the_curve_is_the_cost(curve, costs, points, shape):
    points = [0] * (shape == "sloped") + sorted(points) + [100]
    lines = (adder(f"{costs[2]} $/MWh"), adder(f"{costs[3]} $/h", name="hourly"))
    policy = unit(heat(*curve), offer(shape, *points), f"performance_factor: {costs[1]}", *lines)
    made = example_run(policy + given(f"hub: {costs[0]} $/MMBtu")).choice.offer
    x2, x1, x0, fuel, factor, per_mwh, per_hour = map(Fraction, (*curve, *costs))
    total = exact(made.no_load)
    for (low, before), (mw, price) in pairwise(
        [(0, 0), *zip(points, map(exact, made.prices), strict=True)]
    ):
        total += (mw - low) * ((before + price) / 2 if shape == "sloped" else price)
        assert total == factor * (x2 * mw**2 + x1 * mw + x0) * fuel + per_mwh * mw + per_hour


def test_the_python_api_prices_an_hour():
    policy = policylint.load(DUAL_FUEL)
    values = {"latest m3": "38.50 $/MMBtu", "latest ulsd": "2.60 $/gal"}
    made = policylint.price(policy, "ct1", date(2027, 1, 20), 18, values)
    assert (made.fuel, made.no_load, made.start["hot"]) == (
        "oil",
        Decimal("6402.20"),
        Decimal("3150.61"),
    )
    assert made.curve[-1] == (100, Decimal("185.11"))
    with pytest.raises(policylint.UnpricedError, match="no m3 is known"):
        policylint.price(policy, "CT1", date(2027, 1, 20), 18)
    with pytest.raises(policylint.LanguageError, match="Did you mean `m3`"):
        policylint.price(policy, "CT1", date(2027, 1, 20), 18, {"m33": "1 $/MMBtu"})
    with pytest.raises(policylint.LanguageError, match="unit-mismatch"):
        policylint.loads(edited(DUAL_FUEL, "0.12 $/MMBtu", "0.12 $/MWh"))
