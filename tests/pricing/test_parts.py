"""Each part of an offer. With nothing added, no-load is 300 $/h and each price is 30 $/MWh."""

from fractions import Fraction

import pytest

from policylint.pricing.working import exact
from tests.pricing.support import (
    CO_FIRED,
    FLAT,
    OIL,
    cost_or_error,
    curve,
    emission,
    parts,
    without_fuel,
)
from tests.support import adder, example_run, given, offer_of, priced_by, source, unit

HOT = "start hot { heat: 10 MMBtu }"
COLD = "start cold { heat: 10 MMBtu }"
ON_OIL = "start cold { heat: 10 MMBtu; startup_fuel oil: 5 MMBtu }"
POWER = "station_service_rate: 10 $/MWh"


@pytest.mark.parametrize(
    ("zero", "expected"),
    [
        ("zero no_load: month == 1", (0, [30, 30], [30])),
        ("zero start: month == 1", (300, [30, 30], [0])),
        ("zero incremental: month == 1", (300, [0, 0], [30])),
        ("zero incremental: month == 2", (300, [30, 30], [30])),
        ("zero incremental: month == 2; zero 50 MW: month == 1", (300, [0, 30], [30])),
    ],
)
def test_a_part_is_offered_at_zero_while_its_condition_holds(zero, expected):
    changes = unit(FLAT, HOT, curve(zero))
    assert parts(changes) == expected
    assert example_run(changes).choice.offer.has_zero_prices is (0 in expected[1])


def test_a_floor_holds_a_negative_cost_at_zero():
    assert parts(unit(FLAT, curve("floor_at_zero: yes")) + given("hub: -1 $/MMBtu")) == (
        0,
        [0, 0],
        [],
    )


def service_hours(*more):
    return adder("4 $/ESH", *more, block="maintenance", kind="ltsa")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("season winter { months: 1; performance_factor: 1.5 }", (450, [45, 45], [45])),
        (
            "performance_factor: 1.1; season winter { months: 1; performance_factor: 1.5 }",
            (495, [49.5, 49.5], [49.5]),
        ),
        ("performance_factor: 1.1; start_performance_factor: 1.2", (330, [33, 33], [36])),
        (adder("2 $/MWh", "when: month == 2"), (300, [30, 30], [30])),
        (service_hours(), (304, [30, 30], [30])),
        (service_hours("cyclic_factors { peak_pickup: 20 MW }"), (304, [30, 30], [30])),
        # The top 20 MW bear 3 × 4 $/h, which is spread over a step of 50 MW.
        (
            service_hours("cyclic_factors { starting: 10; peaking: 3; peak_pickup: 20 MW }"),
            (304, [30, 30.24], [70]),
        ),
    ],
)
def test_factors_and_adders_reach_their_own_parts(fields, expected):
    assert parts(unit(FLAT, HOT, fields)) == expected


@pytest.mark.parametrize(
    ("fields", "starts"),
    [
        ((POWER, "start hot { heat: 10 MMBtu; net_generation: 2 MWh }"), [10]),
        ((POWER, "start hot { heat: 10 MMBtu; station_service: 2 MWh }"), [50]),
        (("start hot { heat: 10 MMBtu; cost block { kind: fee; amount: 4 $/start } }",), [34]),
        ((HOT, COLD, adder("9 $/start", "starts: cold")), [30, 39]),
        ((HOT, COLD, adder("9 $/start", "fuels: gas")), [39, 39]),
        ((HOT, COLD, adder("9 $/start", "fuels: gas; starts: cold")), [30, 39]),
        ((CO_FIRED, HOT, COLD, adder("9 $/start", "fuels: oil")), [46.5, 46.5]),
        ((CO_FIRED, HOT, COLD, adder("9 $/start", "fuels: oil; starts: cold")), [37.5, 46.5]),
    ],
)
def test_a_start_bears_its_own_costs_once(fields, starts):
    assert parts(OIL + unit(*fields))[2] == starts


@pytest.mark.parametrize(
    ("fields", "cost"),
    [
        ((adder("1 $/MMBtu"),), 10 * 4 + 5 * 7),
        ((adder("2 $/MMBtu", "fuels: oil"),), 10 * 3 + 5 * 8),
        ((adder("1 $/MMBtu"), adder("2 $/MMBtu", "fuels: gas", name="b")), 10 * 6 + 5 * 7),
        ((emission("nox", "rate: 1 lb/MMBtu", "start_rate: 3 lb/MMBtu"),), 10 * 6 + 5 * 9),
        ((emission("nox", "rate: 1 lb/MMBtu", "fuels: oil"),), 10 * 3 + 5 * 7),
        (
            (
                emission("so2", "rate: 1 lb/MMBtu"),
                emission("nox", "rate: 0 lb/MMBtu", "start_rate oil: 40 lb/start"),
            ),
            10 * 4 + 5 * 7 + 40,
        ),
        ((CO_FIRED, emission("nox", "rate: 1 lb/MMBtu")), 10 * 4.75 + 5 * 7),
        (
            (CO_FIRED, emission("nox", "rate: 0 lb/MMBtu", "start_rate oil: 40 lb/start")),
            10 * 3.75 + 5 * 6 + 40 * 0.25,
        ),
    ],
)
def test_a_start_up_fuel_bears_the_adders_and_emissions_that_reach_it(fields, cost):
    assert parts(OIL + unit(ON_OIL, *fields))[2] == [cost]


def test_a_block_price_is_an_average_only_from_no_output():
    made = example_run(unit(FLAT)).choice.offer
    prices = made.prices_at("block", [Fraction(mw) for mw in (0, 50, 100)])
    assert list(map(exact, prices)) == [30, 36, 30]


def test_a_point_may_vary_between_fixed_limits():
    made = offer_of(unit(FLAT, curve(points="40 MW + hour * 1 MW, 100 MW")))
    assert made.curve == [("52", "30.00"), ("100", "30.00")]


def test_fixed_points_serve_while_they_end_at_a_maximum_that_varies():
    changes = unit(FLAT, "eco_max: 88 MW + hour * 1 MW", curve(points="20 MW, 50 MW, 100 MW"))
    assert parts(changes)[1] == [30, 30, 30]


LAB = source("lab", "measurement", "MMBtu/gal") + "fuel gas { heat_content: lab }\n"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (unit("eco_min: hour * 10 MW"), "`eco_min` is 120 MW, above the `eco_max` of 100 MW."),
        (unit(curve(points="hour * 10 MW, 100 MW")), "120 MW is not below the next, 100 MW."),
        (unit("heat_correction: 12 - hour"), "is 0, but must be above zero."),
        (
            OIL + unit(CO_FIRED.replace("75%", "if(month == 1, 70%, 75%)")),
            "shares add up to 95%, not 100%.",
        ),
        (
            LAB + priced_by("2 $/gal") + given("lab: -0.1 MMBtu/gal"),
            "is -0.1, but must be above zero.",
        ),
    ],
)
def test_a_figure_that_varies_is_held_to_what_a_fixed_one_must_be(changes, message):
    assert cost_or_error(changes).endswith(message)


def test_a_measured_heat_content_converts_a_negative_price_too():
    assert cost_or_error(LAB + priced_by("-2 $/gal") + given("lab: 0.1 MMBtu/gal")) == -20


def test_a_unit_without_fuel_has_no_fuel_cost_and_starts_on_power_alone():
    start = "start hot { station_service: 2 MWh }"
    changes = without_fuel("hydro", POWER, start, adder("5 $/MMBtu", "above: 10 MW"))
    assert parts(changes) == (0, [0], [20])
    assert cost_or_error(changes) is None


def test_only_a_store_pays_for_charging():
    charging = ("efficiency: 80%", "charging_cost: 20 $/MWh")
    assert parts(without_fuel("battery", *charging))[1] == [25]
    assert parts(without_fuel("wind", *charging))[1] == [0]


@pytest.mark.parametrize(
    ("when", "services"),
    [
        ("month == 1", {"regulation_capability": "0.00", "regulation_mileage": "0.7500"}),
        ("month == 2", {}),
    ],
)
def test_a_store_regulates_without_heat_rates_while_its_condition_holds(when, services):
    regulation = (
        f"regulation {{ minimum: 5 MW; band: 5 MW; mileage: 4; losses: 3 $/MWh; when: {when} }}"
    )
    changes = without_fuel("battery", "efficiency: 80%", "charging_cost: 20 $/MWh", regulation)
    assert offer_of(changes).services == services


def test_a_unit_without_fuel_burns_nothing_in_a_start():
    nox = emission("nox", "rate: 1 lb/MMBtu", "start_rate: 3 lb/MMBtu")
    assert parts(without_fuel("hydro", HOT, nox, adder("5 $/MMBtu")))[2] == [0]


def test_an_allowance_needs_no_price_while_its_fuel_is_not_burned():
    oil = OIL.replace("basis", "unavailable_when: month == 1; basis")
    so2 = emission("so2", "rate: 1 lb/MMBtu", "fuels: oil").replace("1 $/lb", "allowance")
    changes = source("allowance", "index", "$/lb") + oil + unit("fuels: gas, oil", FLAT, so2)
    assert parts(changes) == (300, [30, 30], [])


def test_calendar_words_are_exact_numbers():
    assert cost_or_error(priced_by("gas_day / hour * 1 $/MMBtu")) == Fraction(1, 6)
