"""Completion, help and hints."""

import pytest

from policylint.editing.completion import CURSOR, USUAL_UNITS, complete
from policylint.editing.document import Document
from policylint.editing.figures import hints
from policylint.editing.help import help_at
from policylint.quantities import units
from tests.editing.support import SAMPLE, at_cursor
from tests.support import edited

BROKEN = ('seller: "Example Power LLC"', 'seller = "Example')


def labels(*pairs):
    return [choice.label for choice in complete(*at_cursor(*BROKEN, *pairs)).choices]


@pytest.mark.parametrize(
    ("old", "new", "wanted", "unwanted"),
    [
        ("    price: hub\n", "    |\n", ["price", "note"], ["when", "eco_max"]),
        ("    price: hub\n", "    pr|\n", ["price"], ["hub"]),
        ("unit CT1 {", "|\nunit CT1 {", ["source", "unit"], ["policy", "note"]),
        ("kind: index", "kind: |", ["index", "tariff"], ["hub", "natural_gas"]),
        ("price: hub", "price: min(supply, |", ["hub", "latest", "month"], ["gas", "commodity"]),
        ("price: hub", "price: hub +\n |", ["supply"], ["price"]),
        ("when: otherwise", "when: |", ["otherwise", "available"], []),
        ("when: available(hub)", "when: available(hub) |", ["and", "or"], ["hub"]),
        ("fuels: gas", "fuels: |", ["gas"], ["hub", "CT1"]),
        ("unit: CT1", "unit: |", ["CT1"], ["gas"]),
        ("posted day_before: 09:00", "posted |", ["day_before", "same_day"], ["kind"]),
        ("measured_in: $/MMBtu", "measured_in: $/|", ["$/MMBtu", "yes_no"], []),
        ("hub: 3.00 $/MMBtu", "|", ["hub", "latest"], ["supply"]),
        ("no_load: 930.00 $/h", "method: |", ["spot", "contract"], ["hub"]),
        ("eco_min: 50 MW", "schedule gas {\n|\n}", ["number", "heat_input"], ["fuels"]),
        ("eco_min: 50 MW", 'waive "|', ["trigger-gap"], ["syntax"]),
        ("price: hub", "price: 3 |", ["$/MMBtu", "$/gal"], ["MW"]),
    ],
)
def test_completion_knows_the_block_and_field(old, new, wanted, unwanted):
    found = labels(old, new)
    assert [label for label in wanted if label not in found] == []
    assert [label for label in unwanted if label in found] == []


@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [
        ("eco_min: 50 MW", "eco_min: 50 |", ["MW"]),
        ("points: 50 MW, 100 MW", "points: 50 MW, 100 M|", ["MW"]),
        ("no_load: 930.00 $/h", "no_load: 930.00 $|", ["$/h"]),
        ("no_load: 930.00 $/h", "at 50 |", ["MW"]),
        ("hub: 3.00 $/MMBtu", "hub: 3.00 |", ["$/MMBtu", "$/Dth"]),
        ("hour: 12", "hour: 12 |", []),
        ("Daily export", "Daily |", []),
        ("kind: index", "kind: index  # an |", []),
    ],
)
def test_only_units_that_fit_are_offered_and_nothing_in_prose(old, new, wanted):
    assert labels(old, new) == wanted


def test_in_a_formula_the_unit_of_the_source_comes_first():
    pairs = ("measured_in: $/MMBtu", "measured_in: $/ton", "available(hub)", "hub > 3 |")
    assert labels(*pairs)[0] == "$/ton"
    assert all(units.measure(unit) for unit in USUAL_UNITS)


def test_a_block_is_completed_with_its_braces():
    document, offset = at_cursor("  method spot {", "  met|\n  method spot {")
    start, choices = complete(document, offset)
    assert document.text[start:offset] == "met"
    assert next(c.text for c in choices if c.label == "method") == f"method {CURSOR} {{\n  }}"


@pytest.mark.parametrize(
    ("old", "new", "title", "words"),
    [
        ("covers", "cov|ers", "covers", "The period that one value is for"),
        ("available(", "avail|able(", "available", "unless the value is missing"),
        ("price: hub", "price: h|ub", "source hub", "A daily gas index"),
        ("available(hub)", "gas_d|ay == 1", "gas_day", "hours ending 1 to 10"),
        ("6.00 $/MMBtu", "84 $/b|bl", "$/bbl", "0.0238"),
        ("eco_min: 50 MW", 'waive "trigger|-gap": "x"', "trigger-gap", "no method applies"),
    ],
)
def test_help_for_the_word_under_the_cursor(old, new, title, words):
    found = help_at(*at_cursor(*BROKEN, old, new))
    assert found.title == title
    assert words in " ".join(found.paragraphs)


def test_help_says_what_a_line_comes_to_in_each_example():
    cost = 'cost loss {\nkind: transportation\namo|unt: 2% * commodity\nevidence: "T"\n}\n'
    found = help_at(*at_cursor("  method spot", f"{cost}  method spot"))
    assert found.paragraphs[-1] == "In “Gas at three dollars”, loss: 0.06 $/MMBtu."


def test_hints_show_the_offer_and_the_figure_that_differs():
    # At $4: no-load is 310 x 4, and the steps are (6.66 + 0.01224 x 50) x 4 and (... x 150) x 4.
    document = Document(edited(SAMPLE, "hub: 3.00", "hub: 4.00"))
    found = [(document.source[document.line_at(h.offset)], *h[1:]) for h in hints(document)]
    assert found == [
        (
            'example "Gas at three dollars" {',
            "29.09 to 33.98 $/MWh, no-load 1240.00 $/h, gas by spot",
            True,
        ),
        ("    no_load: 930.00 $/h", "computed: 1240.00 $/h", True),
    ]
    assert hints(Document(edited(SAMPLE, *BROKEN))) == []
