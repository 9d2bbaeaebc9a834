"""How an example's `expect` is compared with the offer, and how a mismatch is explained."""

from itertools import count

import pytest

from policylint.pricing.mistakes import explain
from tests.pricing.support import CO_FIRED, FLAT, OIL, curve, emission, without_fuel
from tests.support import adder, example_run, given, heat, source, unit

DUAL = OIL + unit("fuels: gas, oil", FLAT)
NO_OIL = DUAL.replace("basis", "unavailable_when: month == 1; basis")
HOT = "start hot { heat: 10 MMBtu }"
STARTING = unit(FLAT, HOT) + given("hub: 3.04 $/MMBtu")
TWICE = "define twice: hub * 2\n"
MARKUPS = (
    "fuel gas { define markup: 1 $/MMBtu; method m { price: hub + markup } }\n"
    + OIL.replace("method", "define markup: 2 $/MMBtu; method").replace("supply", "supply + markup")
    + unit("fuels: gas, oil")
)
OWN_VOM = ("fuels: gas, oil", "define vom: 1 $/MWh", "schedule oil { define vom: 2 $/MWh }")


def compared(changes, expect):
    outcome = example_run(f"{changes}\nexample {{ {expect} }}")
    assert not outcome.error
    return [(each.computed, each.matches) for each in outcome.comparisons]


@pytest.mark.parametrize(
    ("changes", "expected", "computed", "matches"),
    [
        (STARTING, "start hot: 30 $/start", "30 $/start", True),
        (STARTING, "start hot: 30.41 $/start", "30.40 $/start", False),
        (STARTING, "start hot: 3000 cents/start", "30.40 $/start", False),
        (STARTING, "start cold: 30 $/start", "", False),
        (STARTING, "at 50 MW: 30 $/MWh", "30.40 $/MWh", False),
        (STARTING, "at 60 MW: 30.40 $/MWh", "", False),
        (OIL + unit(CO_FIRED), "cost oil: 6.00 $/MMBtu", "6.00 $/MMBtu", True),
        (OIL + unit(CO_FIRED), "cost oil: 3.75 $/MMBtu", "6.00 $/MMBtu", False),
        (OIL + unit(CO_FIRED), "method: rack", "spot+rack", True),
        (unit("configuration one { when: yes }"), "configuration: ONE", "one", True),
        ("", "configuration: one", "", False),
        (TWICE, "value TWICE: 600 cents/MMBtu", "600 cents/MMBtu", True),
        (TWICE, "value twice: 6", "6 ", True),
        (TWICE, "value twice: 6 $/MWh", "6 $/MMBtu", False),
        ("define share: 5%", "value share: 0.05 $/MWh", "5 %", False),
        (TWICE + given(), "value twice: 6 $/MMBtu", "", False),
        (TWICE, "value thrice: 6 $/MMBtu", "", False),
        (MARKUPS, "value markup: 1 $/MMBtu", "1 $/MMBtu", True),
        (MARKUPS, "value markup: 2 $/MMBtu", "1 $/MMBtu", False),
    ],
)
def test_each_expected_figure_meets_its_own_part(changes, expected, computed, matches):
    assert compared(changes, f"expect {{ {expected} }}") == [(computed, matches)]


@pytest.mark.parametrize("uses", [adder("vom"), ""], ids=["needed", "not needed"])
def test_each_schedule_has_its_own_value_of_a_definition(uses):
    expects = "expect gas { value vom: 1 $/MWh }; expect oil { value vom: 2 $/MWh }"
    assert compared(OIL + unit(*OWN_VOM, uses), expects) == [("1 $/MWh", True), ("2 $/MWh", True)]


def test_a_definition_has_the_value_that_the_last_update_gave_it():
    changes = (
        "policy { markets: day_ahead, real_time }\n"
        "source hub { posted same_day: 08:00 }\n"
        "fuel gas { define twice: hub * 2; method m { price: twice }; update u { at: 09:00 } }\n"
        "example { market: real_time }\n" + given("hub 08:00: 4 $/MMBtu")
    )
    assert compared(changes, "expect { value twice: 8 $/MMBtu }") == [("8 $/MMBtu", True)]


@pytest.mark.parametrize(
    ("changes", "expected", "found"),
    [
        (DUAL, "no_load: 600 $/h", [("600 $/h", True)]),
        (DUAL, "available: yes; no_load: 300 $/h", [("yes", True), ("600 $/h", False)]),
        (DUAL, "available: no; no_load: 600 $/h", [("yes", False)]),
        (NO_OIL, "available: no", [("no", True)]),
        (NO_OIL, "available: yes", [("no", False)]),
        (NO_OIL, "no_load: 600 $/h", [("no", False)]),
    ],
)
def test_what_is_expected_of_a_named_fuel_needs_it_to_be_available(changes, expected, found):
    assert compared(changes, f"expect oil {{ {expected} }}") == found


VOM = adder("75 $/h")
ONE = "The expected figure is what %s would give."
BOTH = "The expected figures are what %s would give."
NO_VOM, MINIMUM = (
    "leaving VOM out of no-load",
    "an economic-minimum form of no-load, in place of the intercept,",
)


@pytest.mark.parametrize(
    ("changes", "expect", "sentence"),
    [
        (
            DUAL + unit("performance_factor: 1.5"),
            "expect oil { no_load: 600 $/h }",
            ONE % "leaving out the performance factor",
        ),
        # The 75 $/h moves to the first step, of 50 MW.
        (unit(FLAT, VOM), "expect { no_load: 300 $/h; at 50 MW: 31.50 $/MWh }", BOTH % NO_VOM),
        (
            unit(FLAT, VOM, curve(shape="sloped")),
            "expect { no_load: 300 $/h; at 50 MW: 31.50 $/MWh }",
            f"For no-load, the example expects what {NO_VOM} would give.",
        ),
        (
            "policy { ten_percent_adder: yes }\n" + unit(FLAT, VOM),
            "expect { no_load: 330 $/h }",
            ONE % NO_VOM,
        ),
        # C(50) is 1,882.50, and the slope there is 30.30. With 75 / 50 that is 31.80.
        (unit(heat(0.001, 10, 100), VOM), "expect { no_load: 292.50 $/h }", ONE % MINIMUM),
        # C(50) is 1,875.75. With 75 / 50 the slope is 31.53, and from 10.0011 it is 31.5333.
        (unit(heat(0.0001, 10.0011, 100), VOM), "expect { no_load: 299.42 $/h }", ONE % MINIMUM),
        (
            unit(heat(0, 10, 10_000), emission("nox", "rate: 2 lb/MMBtu")),
            "expect { no_load: 30010.00 $/h }",
            ONE % "mixing up pounds and tons in the emission cost",
        ),
        (unit(adder("4 $/ESH", "when: no", block="maintenance", kind="ltsa")), "", ""),
        (without_fuel("hydro", "start hot { }"), "", ""),
        (unit("eco_min: hour * 10 MW"), "", ""),
        # Leaving out the factors would give that no-load too, but a start of 33 $/start.
        (
            "policy { ten_percent_adder: yes }\n"
            + unit(FLAT, HOT, "performance_factor: 1.1; start_performance_factor: 1.2"),
            "expect { no_load: 330 $/h; start hot: 36 $/start }",
            BOTH % "leaving out the ten percent adder",
        ),
        # The other fuel's start cannot be priced.
        (
            source("fee", "index", "$/start")
            + DUAL
            + unit(HOT, "performance_factor: 1.5", adder("fee", "fuels: oil; starts: hot")),
            "expect { start hot: 30 $/start }",
            ONE % "leaving out the performance factor",
        ),
        # Nobody rounds an allowance's price to the cent a pound.
        (
            unit(FLAT, emission("nox", "rate: 100 lb/MMBtu").replace("1 $/lb", "0.004 $/lb")),
            "expect { no_load: 300.00 $/h }",
            "",
        ),
    ],
    ids=count(),
)
def test_a_mismatch_is_explained_in_one_sentence_or_not_at_all(changes, expect, sentence):
    expect = expect or "expect { no_load: 1234.56 $/h }"
    assert explain(example_run(f"{changes}\nexample {{ {expect} }}")) == sentence
