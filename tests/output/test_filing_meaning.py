"""Clauses in which the filing could say something other than the policy computes."""

import pytest

import policylint
from policylint.output.word.filing import text_of
from tests.output.workbooks import cells_of, exported
from tests.pricing.test_real_clauses import BOOKS, EXEMPT, LAST_HOUR, LIMITED, PILOT, TRADES
from tests.support import adder, changed, heat, offer, priced_by, source, unit

OIL = source("cut", "notice", "yes_no") + (
    "fuel oil { type: oil; basis: replacement; unavailable_when: cut\n"
    "method rack { price: supply * 3 } }\n"
)
BOTH = "fuels: gas, oil"
CHEAPEST = "dual_fuel { choose: lowest_cost; every: hour }"
SMALLER = f"eco_max: 90 MW; {offer('stepped', 90)}"
CONFIGURED = (
    'configuration "5 in service" { when: month < 6 }\n'
    f'configuration "4 in service" {{ when: month >= 6; {SMALLER} }}'
)
HYDRO = f"unit Dam {{ type: hydro; eco_min: 0 MW; eco_max: 40 MW; {offer('stepped', 40)}\n%s }}"
BY_ESH = adder(
    "5 $/ESH",
    "cyclic_factors { starting: 10; peaking: 3; peak_pickup: 5 MW; support: oem }",
    block="maintenance",
    kind="overhaul",
)
SHUFFLED = (
    "heat_input { fit: straight_lines\n"
    "at 50 MW: 540 MMBtu/h; at 20 MW: 300 MMBtu/h; at 100 MW: 1040 MMBtu/h }"
)


def filing(changes):
    return "\n".join(text_of(policylint.loads(changed(changes))))


CLAUSES = {
    "schedules are compared at the smallest maximum": (
        OIL + unit(BOTH, CHEAPEST, f"schedule oil {{ {SMALLER} }}"),
        "at the smallest of their economic maximums",
    ),
    "fuels are compared at each configuration's maximum": (
        OIL + unit(BOTH, CHEAPEST, CONFIGURED),
        "lowest hourly cost at its configuration's economic maximum",
    ),
    "a configuration's name is set apart": (
        unit(CONFIGURED),
        "CT1 in configuration “5 in service”",
    ),
    "a fuel's own opportunity cost replaces the general one": (
        OIL + unit(BOTH, LIMITED % "yes", "opportunity_cost oil { amount: 30 $/MWh }"),
        "adds $20/MWh to offers on any fuel but oil.",
    ),
    "an adder on output above a level": (
        unit(adder("2 $/MWh", "above: 80 MW")),
        "(MW − Level) × Adder per MWh",
    ),
    "an adder per ESH": (unit(BY_ESH), "(ESH) is an adder per hour"),
    "peak firing is above a level": (unit(BY_ESH), "Adders above an output"),
    "an hourly adder without fuel": (
        HYDRO % adder("9 $/h"),
        "C(MW) = MW × Adders per MWh + Adders per Hour",
    ),
    "a start needs its start-up fuel": (
        OIL + unit("start hot { heat: 80 MMBtu; startup_fuel oil: 10 MMBtu }"),
        "A start that burns oil is not offered while that fuel is unavailable.",
    ),
    "a schedule needs its pilot fuel": (
        PILOT,
        "that of gas and oil together. This offer is made only while each of these fuels",
    ),
    "straight lines go in order of output": (
        unit(SHUFFLED),
        "300 MMBtu/h at 20 MW, 540 MMBtu/h at 50 MW and 1040 MMBtu/h at 100 MW",
    ),
    "straight lines have the coefficients that examples use": (
        unit(SHUFFLED),
        "H(MW) = 140 + 8 × MW\nAbove 50 MW the heat input is instead:\nH(MW) = 40 + 10 × MW",
    ),
    "a trade has its time": (LAST_HOUR + TRADES, "1,000 MMBtu at $9/MMBtu, made at 07:59;"),
    "trades are named as such": (LAST_HOUR, "average price of the ICE trades"),
    "monthly books": (
        BOOKS + priced_by("month_end(pile, 2)"),
        "Pile at the end of the month 2 calendar months back",
    ),
    "an opportunity cost without the adder": (
        EXEMPT,
        "= 50, plus 10% of all but the opportunity cost of 20 | $53.00/MWh",
    ),
    "regulation's cost of lower load is never negative": (
        unit("regulation { minimum: 50 MW; band: 10 MW; mileage: 3 }"),
        "If HR(Min) is below HR(Max), their difference counts as zero.",
    ),
    "a choice that is compared": (
        unit(adder("1 $/h", "when: first_available(hub, supply) > 4 $/MMBtu")),
        "if (Hub price; or, failing that, Supply) is more than $4/MMBtu",
    ),
    "a chosen sum that is multiplied": (
        priced_by("first_available(hub + supply, supply) * 2"),
        "($3/MMBtu + $6/MMBtu) × 2 | $18/MMBtu",
    ),
    "a rounded value that is multiplied": (
        priced_by("2 * round_up(hub, 2 $/MMBtu)"),
        "2 × ($3/MMBtu, rounded up to $2/MMBtu) | $8/MMBtu",
    ),
}


@pytest.mark.parametrize(("changes", "says"), CLAUSES.values(), ids=CLAUSES)
def test_the_filing_says_what_is_computed(changes, says):
    assert says in filing(changes)


def test_a_like_unit_is_compared_schedule_by_schedule():
    first = unit(BOTH, f"schedule oil {{ {heat(0, 11, 100)} }}", "schedule gas { eco_min: 40 MW }")
    second = "unit CT2 { like: CT1; fuels: oil, gas; schedule oil { eco_min: 40 MW } }"
    on_oil = filing(OIL + first + second).partition("CT2 on oil")[2].partition("CT2 on gas")[0]
    assert "The economic minimum is 40 MW." in on_oil
    assert "Heat input" not in on_oil


def test_the_workbook_fixes_the_hour_for_which_trades_count():
    by_hour = unit(adder("1 $/h", "when: hour > 12"))
    cell = cells_of(exported(changed(LAST_HOUR + TRADES + by_hour)).worksheets[0])["hour ending"]
    assert cell.offset(column=2).value == "Fixed, since the market data are dated for it."
