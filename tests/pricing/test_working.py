"""What the working says of each figure and decision."""

from fractions import Fraction

import pytest

from policylint.pricing.amounts import Amounts
from policylint.pricing.working import Term, Working, compared, rounded_down
from tests.pricing.support import CO_FIRED, FLAT, OIL, curve, emission, without_fuel
from tests.support import adder, example_run, given, heat, priced_by, source, unit


def step_of(changes, name):
    (step,) = [step for step in example_run(changes).steps if step.name == name]
    return step


BROKEN = unit(heat(0, 10, 100, "above 60 MW { x2: 0; x1: 12; x0: -20 }"))
START = "start hot { heat: 10 MMBtu }"
NOX = emission("nox", "rate: 1 lb/MMBtu", "start_rate: 3 lb/MMBtu")
SO2 = emission("so2", "rate: 2 lb/MMBtu")
REGULATING = unit(
    FLAT,
    "regulation { minimum: 50 MW; band: 10 MW; mileage: 3; vom: 1 $/MWh; round_down_to: 0.1 $/MW }",
)


def per_gallon(price, content):
    lab = source("lab", "measurement", "MMBtu/gal") + given("lab: 0.1 MMBtu/gal")
    return f"{lab}fuel gas {{ heat_content: {content} }}\n" + priced_by(price)


@pytest.mark.parametrize(
    ("changes", "name", "formula", "result"),
    [
        (BROKEN, "H(0 MW)", "x0", "100 MMBtu/h"),
        (BROKEN, "H(50 MW)", "x2 × 50 × 50 + x1 × 50 + x0", "600 MMBtu/h"),
        (
            BROKEN,
            "H(100 MW)",
            "x2 above 60 MW × 100 × 100 + x1 above 60 MW × 100 + x0 above 60 MW",
            "1,180 MMBtu/h",
        ),
        (unit(FLAT, adder("2 $/MWh")), "C(0 MW)", "H(0 MW) × TFRC", "300 $/h"),
        (unit(START), "hot start", "max(0, hot heat × TFRC)", "30 $/start"),
        (unit(START, NOX, SO2), "TFRC", "gas cost + nox cost + so2 cost", "6 $/MMBtu"),
        (
            unit(START, NOX, SO2),
            "gas start TFRC",
            "gas cost + nox start cost + so2 cost",
            "8 $/MMBtu",
        ),
        (
            unit("opportunity_cost { amount: 5 $/MWh }"),
            "adders per MWh",
            "opportunity cost",
            "5 $/MWh",
        ),
        (
            OIL + unit(CO_FIRED, adder("2 $/MWh", "fuels: gas, oil")),
            "adders per MWh",
            "extra",
            "2 $/MWh",
        ),
        (unit(curve(points="hour * 5 MW, 100 MW")), "point 1", "hour * 5 MW", "60 MW"),
        (unit("heat_correction: hour / 10"), "heat correction", "hour / 10", "1.2"),
        (per_gallon("2 $/gal", "lab"), "gas price", "2 $/gal / lab", "20 $/MMBtu"),
        (
            per_gallon("2 $/gal * month", "lab * 2"),
            "gas price",
            "(2 $/gal * month) / (lab * 2)",
            "10 $/MMBtu",
        ),
        (
            REGULATING,
            "regulation mileage",
            "floor(regulation VOM / mileage / 0.1) × 0.1",
            "0.3 $/MW",
        ),
    ],
    ids=range(14),
)
def test_a_figure_has_a_name_a_formula_and_a_result(changes, name, formula, result):
    step = step_of(changes, name)
    assert (step.formula, step.result) == (formula, result)


def test_numbers_stand_beside_a_formula_and_a_negative_one_is_in_parentheses():
    changes = unit(FLAT) + given("hub: -1 $/MMBtu")
    assert [step_of(changes, name).numbers for name in ("H(0 MW)", "C(0 MW)")] == ["", "100 × (-1)"]


def test_a_maximum_that_is_also_a_point_is_worked_out_once():
    changes = unit("eco_max: 88 MW + hour * 1 MW", curve(points="50 MW, eco_max"))
    outputs = [step.name for step in example_run(changes).steps if step.unit == "MW"]
    assert outputs == ["economic maximum"]


@pytest.mark.parametrize(
    ("changes", "sections"),
    [
        ("", ["gas", "offer on gas"]),
        (OIL + unit("fuels: gas, oil"), ["gas", "oil", "offer on gas"]),
        (without_fuel("hydro"), ["offer"]),
    ],
    ids=range(3),
)
def test_the_working_has_a_section_for_each_fuel_and_for_the_offer(changes, sections):
    steps = example_run(changes).steps
    assert list(dict.fromkeys(step.section for step in steps)) == sections
    assert {step.section for step in steps if step.name == "C(0 MW)"} == {sections[-1]}


def test_one_fuel_is_compared_with_nothing():
    steps = example_run("").steps
    assert {step.section for step in steps if step.unit == "$/h"} == {"offer on gas"}


@pytest.mark.parametrize(("month", "result"), [(1, "unavailable"), (2, "available")])
def test_a_fuels_availability_is_a_decision(month, result):
    oil = OIL.replace("basis", f"unavailable_when: month == {month}; basis")
    step = step_of(oil + unit("fuels: gas, oil"), "oil unavailable when")
    assert (step.result, step.unit) == (result, "")


def test_each_definition_that_is_used_is_one_step_before_its_use():
    changes = (
        source("gone", "index", "$/MMBtu")
        + "define fee: 5 cents/MMBtu; define winter: month == 1; define spare: gone * 2\n"
        + "define summer: supply\n"
        + priced_by("if(winter, first_available(spare, hub + fee), summer)")
        + "fuel gas { cost again { kind: fee; amount: fee } }\n"
    )
    steps = example_run(changes).steps[:5]
    assert [(step.name, step.result, step.is_definition) for step in steps] == [
        ("winter", "yes", True),
        ("spare", "missing", True),
        ("fee", "5 cents/MMBtu", True),
        ("gas price", "3.05 $/MMBtu", False),
        ("again", "0.05 $/MMBtu", False),
    ]
    assert [each.name for each in steps[3].inputs] == ["hub"]


def test_a_missing_input_says_whether_it_could_have_been_posted():
    sources = source("gone", "index", "$/MMBtu")
    sources += source("late", "index", "$/MMBtu", posted="same_day: 09:00")
    step = step_of(sources + priced_by("first_available(gone, late, supply, hub)"), "gas price")
    assert [each[:3] for each in step.inputs[:2]] == [
        ("gone", "missing", ""),
        ("late", "missing", "not posted yet"),
    ]
    assert [each.name for each in step.inputs[2:]] == ["supply"]


def test_an_update_shows_the_two_prices_that_it_weighs_and_a_cost_line_neither():
    changes = (
        "policy { markets: day_ahead, real_time }\nexample { market: real_time }\n"
        "fuel gas { update up { at: 08:00; price: supply; when: commodity > previous * 1.1 }\n"
        "cost tax { kind: tax; amount: commodity * 2% } }\n"
    )
    weighed = [each[:2] for each in step_of(changes, "update up at 08:00").inputs]
    assert weighed == [("commodity", "6 $/MMBtu"), ("previous", "3 $/MMBtu")]
    assert step_of(changes, "tax").inputs == ()


def test_terms_compare_and_round_down_as_their_values_do():
    half = Term(Fraction(1, 2))
    assert [compared(half, Fraction(n, 4)) for n in (1, 2, 3)] == [1, 0, -1]
    assert rounded_down(half, Fraction(1, 5)).value == Fraction(2, 5)
    assert rounded_down(half.value, Fraction(1, 5)) == Fraction(2, 5)


def test_the_workbook_may_divide_by_zero_and_write_a_function_in_its_own_way():
    quotient = Term(Fraction(1), "a") / Term(Fraction(0), "b")
    term = Term(quotient.value, "", "floor", (quotient,))
    assert (
        term.written(lambda leaf: leaf.name, {"floor": "ROUNDDOWN({}, 0)"}) == "ROUNDDOWN(a / b, 0)"
    )


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        (unit("configuration one { when: month == 1 }"), "configuration one"),
        (REGULATING.replace("band", "when: month == 1; band"), "regulation capability"),
    ],
    ids=range(2),
)
def test_a_condition_goes_by_what_it_decides(changes, name):
    assert name in [step.name for step in example_run(changes).steps if step.result == "applies"]


def test_the_workbook_is_told_the_unit_of_a_stated_figure():
    class Units(Working):
        def given(self, name, value, unit, span):
            return unit

    outcome = example_run(unit("performance_factor: 1.1"))
    amounts = Amounts(outcome.known, outcome.amounts.timetable, outcome.moment, Units())
    stated = (outcome.example.unit.performance_factor, outcome.example.unit.eco_max)
    assert [amounts.given("", figure) for figure in stated] == ["", "MW"]
