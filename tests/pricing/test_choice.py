"""Which fuel, schedule and configuration is offered, and what is said of the others."""

import pytest

from tests.pricing.support import CO_FIRED, FLAT, OIL, cost_or_error, parts
from tests.support import adder, example_run, given, heat, offer_of, unit

NO_OIL = OIL.replace("basis", "unavailable_when: month == 1; basis")
DUAL = "fuels: gas, oil"
PILOT = "schedule gas { co_firing { share gas: 99%; share oil: 1% } }"
DIESEL = OIL.replace("fuel oil", "fuel diesel")


@pytest.mark.parametrize(
    ("changes", "offered", "unavailable"),
    [
        (OIL + unit(DUAL), ["gas"], []),
        (OIL + unit(DUAL, "schedule oil { }"), ["gas", "oil"], []),
        (OIL + unit(DUAL, PILOT), ["gas", "oil"], []),
        (NO_OIL + unit(DUAL), ["gas"], ["oil"]),
        (NO_OIL + DIESEL + unit("fuels: gas, diesel", PILOT), ["diesel"], ["gas"]),
    ],
)
def test_each_available_schedule_is_offered_or_else_the_cheapest_fuel(
    changes, offered, unavailable
):
    choice = example_run(changes).choice
    assert [offer.fuel for offer in choice.schedules] == offered
    assert [fuel.name for fuel in choice.unavailable] == unavailable


def test_co_fired_fuels_are_offered_only_together():
    assert cost_or_error(NO_OIL + unit(CO_FIRED)) == "No fuel is available to CT1."


def test_a_schedule_with_a_second_fuel_takes_its_own_opportunity_cost():
    costs = ("opportunity_cost gas { amount: 1 $/MWh }", "opportunity_cost oil { amount: 5 $/MWh }")
    halves = "schedule oil { co_firing { share gas: 50%; share oil: 50% } }"
    oil = example_run(OIL + unit(DUAL, FLAT, *costs, halves)).choice.schedules[1]
    assert oil.prices[0].value == 45 + 5


def configured(one, two):
    return unit(
        FLAT,
        f"configuration one {{ when: {one} }}",
        f"configuration two {{ when: {two}; performance_factor: 2 }}",
    )


def test_the_configuration_that_applies_is_offered():
    changes = configured("month != 1", "month == 1")
    assert (offer_of(changes).configuration, parts(changes)[0]) == ("two", 600)


@pytest.mark.parametrize(
    ("when", "message"),
    [
        ("month == 1", "Configurations one and two of CT1 apply at once."),
        ("month == 2", "No configuration of CT1 applies."),
    ],
)
def test_exactly_one_configuration_must_apply(when, message):
    assert cost_or_error(configured(when, when)) == message


def oil_from(minimum):
    """Oil saves 1,200 − 18 × MW dollars an hour."""
    return heat(0, 8, 200), f"schedule oil {{ eco_min: {minimum} MW; {heat(0, 11, 0)} }}"


@pytest.mark.parametrize(
    ("fields", "outputs"),
    [
        (oil_from(60), [60]),
        (oil_from(66.625), [66.625]),
        (oil_from(67), []),
        ((FLAT,), []),
        (
            (
                adder("1 $/MWh", "fuels: gas"),
                adder("10 $/MWh", "fuels: oil; above: 70 MW", name="peak"),
            ),
            [70],
        ),
    ],
)
def test_a_losing_fuel_is_cheaper_only_where_both_can_run(fields, outputs):
    choice = example_run(OIL + unit(DUAL, *fields) + given("hub: 6 $/MMBtu")).choice
    assert [mw for _, mw in choice.cheaper_elsewhere()] == outputs
