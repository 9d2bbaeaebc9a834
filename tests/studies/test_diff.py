"""`diff`."""

from pathlib import Path

import pytest

from policylint.starters import starter
from tests.support import (
    DUAL_FUEL,
    EXAMPLES,
    FLAWED,
    adder,
    changed,
    edited,
    run,
    run_json,
    source,
    unit,
    write,
)


def diff(*pairs, status, path=DUAL_FUEL):
    return run_json("diff", path, write("new.fcp", edited(path, *pairs)), status=status)


@pytest.mark.parametrize(
    "pairs",
    [
        ("m3_trades >= 5", "m3_trades > 4"),
        ("0.12 $/MMBtu", "12 cents/Dth"),
        ("1.5% * commodity", "commodity * 0.015"),
        ("month >= 5 and month <= 9", "not (month < 5 or month > 9)"),
        ("ulsd", "harbor"),
        ("last_settle", "fallback"),
        ("Trucking invoices", "Bills"),
        ("  ", "\t", "# A dual", "# One"),
        ("day_ahead, rebid", "rebid, day_ahead"),
        ("eco_max: 100 MW", "eco_max: 100000 kW"),
    ],
    ids=lambda pairs: pairs[1],
)
def test_the_same_meaning(pairs):
    result = diff(*pairs, status=0)
    assert [fuel["same"] for fuel in result["fuels"]] == [True, True]
    assert not any(change["matters"] for change in result["changes"])


@pytest.mark.parametrize(
    ("old", "new", "where"),
    [
        ("m3_trades >= 5", "m3_trades > 5", "fuel gas, method liquid_index, when"),
        ("ulsd, 7 days", "ulsd, 8 days", "fuel oil, method harbor_spot, when"),
        ("  unavailable_when: curtailed\n", "", "fuel gas, unavailable_when"),
        ("month <= 9", "month <= 8", "unit CT1, emission nox, when"),
        ("posted same_day: 18:00", "posted same_day: 09:00", "source ulsd, posted"),
        ("EIA, New York", "Platts, New York", "source ulsd, publisher"),
        ("30.00 $/MWh", "30.01 $/MWh", "source station_rate, value"),
        ("rate oil: 0.15", "rate oil: 0.16", "unit CT1, emission nox, rate"),
        ("x0: 322", "x0: 323", "unit CT1, heat_input oil, x0"),
        ("day_ahead, rebid", "day_ahead", "policy, markets"),
        (
            "every: hour",
            'every: hour\nwaive "dual-fuel-hourly": "Agreed"',
            "unit CT1, dual_fuel, waive",
        ),
        ("  start cold {", "  start intermediate {", "unit CT1, start intermediate"),
    ],
)
def test_a_change_of_meaning(old, new, where):
    assert where in [
        change["where"] for change in diff(old, new, status=1)["changes"] if change["matters"]
    ]


def test_a_different_price_comes_with_a_situation():
    gas, oil = diff("m3_trades >= 5", "m3_trades > 5", status=1)["fuels"]
    assert (gas["same"], gas["witness"]["m3_trades"], oil["same"]) == (False, "5", True)


def test_findings_and_dollars():
    result = diff("month >= 5", "month >= 4", "x0: 310", "x0: 320", status=1)
    assert "out-of-season-emissions" in [finding["rule"] for finding in result["new_findings"]]
    # 10 MMBtu/h more, at 1.02 * 3.1785 $/MMBtu.
    assert result["examples"][0]["parts"][0] == {
        "part": "no_load",
        "old": "1005.04",
        "new": "1037.46",
        "change": "32.42",
    }
    assert result["examples"][2]["parts"] == []
    back = run_json("diff", "new.fcp", DUAL_FUEL, status=1)
    assert back["cleared_findings"] == result["new_findings"]


def test_what_cannot_be_proved_the_same_is_not_called_the_same():
    assert diff("best estimate", "guess", status=1, path=FLAWED)["fuels"][1]["same"] is None
    assert (
        diff("12500 Btu/lb", "12000 Btu/lb", status=1, path=EXAMPLES / "coal_inventory.fcp")[
            "fuels"
        ][0]["same"]
        is None
    )


def test_text_and_html():
    new = write(
        "new.fcp", edited(DUAL_FUEL, "2.90 $/gal", "3.10 $/gal", "Riverside CT", "<b>River")
    )
    assert (
        "The cost of oil differs when latest(ulsd, 7 days) is missing"
        in run("diff", DUAL_FUEL, new, status=1).stdout
    )
    run("diff", DUAL_FUEL, new, "-o", "d.html", status=1)
    assert "&lt;b&gt;River" in Path("d.html").read_text("utf-8")


def costs(*amounts):
    lines = (f"cost c{n} {{ kind: reservation; amount: {each} }}" for n, each in enumerate(amounts))
    return f"fuel gas {{ {'; '.join(lines)} }}"


def revised(old, new, status=1):
    return run_json(
        "diff", write("a.fcp", changed(old)), write("b.fcp", changed(new)), status=status
    )


CUT = source("cut", "notice", "yes_no")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (costs("5 $/MMBtu"), costs("5 $/day")),
        (costs("5 $/day", "7 $/day"), costs("5 $/MMBtu", "7 $/day")),
        (costs("1 $/day", "2 $/MMBtu"), costs("2 $/day", "1 $/MMBtu")),
        (costs("0 $/day; when: month == 1"), costs("0 $/day; when: month == 2")),
        (CUT + "fuel gas { unavailable_when: cut }", CUT + 'fuel gas { unavailable_when: "cut" }'),
        ("fuel gas { method a { price: supply } }", 'fuel gas { method a { price: "supply" } }'),
    ],
    ids=range(6),
)
def test_another_dimension_or_prose_is_never_proved_the_same(old, new):
    assert revised(old, new)["fuels"][0]["same"] is None


def test_unchanged_prose_is_not_called_proved():
    prose = 'fuel gas { method a { price: "Our estimate" } }'
    assert "proved" not in revised(prose, prose, status=0)["fuels"][0]["message"]


def test_a_series_in_another_unit_is_a_change():
    text = source("a", "index", "$/MMBtu", "day") + "series s { of: a; value: a * 1 MMBtu/h }"
    (change,) = revised(text, text.replace("MMBtu/h", "MMBtu/MWh"))["changes"]
    assert change["matters"]


@pytest.mark.parametrize("step", [1, -1])
def test_a_definition_that_hides_a_built_in_word_is_a_change(step):
    text = unit(adder("1 $/h", "when: holiday"))
    changes = revised(*(text, text + "define holiday: no")[::step])["changes"]
    assert [c["where"] for c in changes if c["matters"]] == ["unit CT1, operating extra, when"]


@pytest.mark.parametrize("name", ["1x1", "one train"])
def test_an_example_can_move_to_another_configuration(name):
    old = write("old.fcp", edited(starter("combined-cycle"), '"1x1"', f'"{name}"'))
    swapped = ("when: turbine_out", "when: yes", "when: not turbine_out", "when: no")
    part = diff(*swapped, status=1, path=old)["examples"][0]["parts"][0]
    assert part == {"part": "configuration", "old": "2x1", "new": name, "change": None}
    assert name in run("diff", old, "new.fcp", status=1).stdout


POINTS = "at 20 MW: 300 MMBtu/h; at 50 MW: 540 MMBtu/h; at 100 MW: 1040 MMBtu/h"


@pytest.mark.parametrize(
    ("block", "field"),
    [
        (f"heat_input {{ {POINTS}; %s }}", "fit: straight_lines"),
        ("opportunity_cost { amount: 20 $/MWh; %s }", "ten_percent_adder: no"),
    ],
    ids=["fit", "adder"],
)
def test_a_field_that_changes_how_figures_are_used_matters(block, field):
    changes = revised(unit(block % ""), unit(block % field))["changes"]
    assert [c["where"].split(", ")[-1] for c in changes if c["matters"]] == [field.split(":")[0]]
