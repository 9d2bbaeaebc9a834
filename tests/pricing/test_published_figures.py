"""Figures that PJM and the market monitor print. Attachment B is in examples/manual15.fcp."""

from fractions import Fraction

import pytest

from policylint.pricing.costs import price_with_adder
from tests.support import EXAMPLES, SOUND, adder, given, heat, offer, offer_of, run_json, unit


def test_slides_no_load():
    assert offer_of(unit(heat(0.01224, 6.66, 310))).no_load == "930.00"


def test_slides_average_heat_rate():
    block = offer_of(unit(offer("block", 100)) + given("hub: 1 $/MMBtu"))
    assert block.curve == [("100", "10.98")]


@pytest.mark.parametrize(("cost", "added"), [(800, 80), (1100, 100), (1950, 50), (2005, 0)])
def test_ten_percent_table(cost, added):
    assert price_with_adder(Fraction(cost)) == cost + added
    policy = "policy { ten_percent_adder: yes }\n" + unit(heat(0, 1, 0), offer("stepped", 100))
    assert offer_of(policy + given(f"hub: {cost} $/MMBtu")).curve == [("100", f"{cost + added}.00")]


def test_exhibit_19():
    emissions = [
        f"emission {name} {{ program: annual; rate: {rate} lb/MMBtu; price: {price} $/ton }}"
        for name, rate, price in (("nox", 0.328, 1375), ("so2", 1.2, 200), ("co2", 117, 8))
    ]
    policy = unit(heat(0, 10.345, 0), offer("block", 100), adder("2.22 $/MWh"), *emissions)
    assert offer_of(policy + given("hub: 3.01 $/MMBtu")).curve == [("100", "41.77")]


def working(name):
    example = run_json("run", EXAMPLES / name)["examples"][0]
    return {step["name"]: step["value"] for step in example["working"]}


def test_exhibit_6():
    steps = working("maintenance_history.fcp")
    names = ("turbine", "turbine per start", "turbine on peak")
    assert [f"{float(steps[name]):.2f}" for name in names] == ["17.86", "178.57", "10.71"]


def test_exhibit_1():
    steps = working("regulation.fcp")
    assert (steps["regulation capability"], steps["regulation mileage"]) == ("15.5", "0.0945")


def test_section_7_1_efficiency():
    steps = working("storage.fcp")
    assert Fraction(steps["charging cost"]) / Fraction(steps["fuel cost"]) == Fraction("0.70")


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_every_worked_example_matches(path):
    examples = run_json("run", path)["examples"]
    assert examples
    assert all(example["matches"] and example["expected"] for example in examples)
