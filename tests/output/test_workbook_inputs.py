"""Where a spreadsheet's habits differ from the calculator's: blanks, floats and nesting."""

import re
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate

from tests.output.workbooks import cells_of, exported, recalculated, shown
from tests.support import changed, given, priced_by, source, unit

FREIGHT = "cost freight { kind: transportation; amount: %s }"
DATES = " or ".join(f"day == {date(2027, 1, 12) - timedelta(n)}" for n in reversed(range(70)))
COAL = 'source pile { kind: inventory; measured_in: $/ton; record: "R" }; fuel gas { %s }'
STARTING = (
    "fuel oil { type: oil; basis: replacement; "
    "unavailable_when: cut; method a { price: 9 $/MMBtu } }"
)


def fuel_with(*lines):
    return "fuel gas { " + "; ".join(lines) + " }\n"


def depth(formula):
    return max(accumulate(1 if c == "(" else -1 for c in re.findall("[()]", formula)), default=0)


def test_blanks_floats_and_long_conditions():
    fee = "0.40 $/MMBtu; when: commodity > 0.05 $/MMBtu"
    cases = [
        (fuel_with(FREIGHT % "0.45 $/MMBtu"), {"freight": None}),
        (
            priced_by("hub - 8.00 $/MMBtu") + fuel_with(FREIGHT % fee) + given("hub: 8.05 $/MMBtu"),
            {},
        ),
        (fuel_with(FREIGHT % f"1 $/MMBtu; when: {DATES}"), {}),
        (
            fuel_with(
                "heat_content: 12500 Btu/lb", "method a { price: 66 $/ton }", FREIGHT % "10 $/ton"
            ),
            {"gas heat content": 10_000},
        ),
        (
            source("cut", "notice", "yes_no")
            + f"{STARTING}\n"
            + unit(
                "start hot { heat: 10 MMBtu }",
                "start cold { heat: 0 MMBtu; startup_fuel oil: 5 MMBtu }",
            )
            + given("hub: 3 $/MMBtu", "cut: no"),
            {"cut": "yes"},
        ),
    ]
    books = [exported(changed(text)) for text, _ in cases]
    for book, (_, inputs) in zip(books, cases, strict=True):
        for label, value in inputs.items():
            cells_of(book.worksheets[0])[label].value = value
    assert max(depth(str(cell.value)) for cell in books[2].worksheets[0]["B"]) <= 64
    offers = [shown(book.worksheets[0]) for book in recalculated(*books)]
    costs = [offer["Fuel cost"] for offer in offers]
    assert costs == ["no offer", Decimal("0.05"), 4, Decimal("3.8"), 3]
    assert (offers[4]["Hot start"], "Cold start" in offers[4]) == (30, False)


def test_a_heat_content_that_a_ledger_has_built_in_is_no_input():
    lines = "heat_content: 12500 Btu/lb; method a { price: fifo(pile) }; " + FREIGHT % "10 $/ton"
    stock = given("pile { delivery 2027-01-01: 1000 ton, 66 $/ton }")
    cells = cells_of(exported(changed(f"{COAL % lines}\n{stock}"), data_only=True).worksheets[0])
    assert (cells["Fuel cost"].value, "gas heat content" in cells) == (3.04, False)
