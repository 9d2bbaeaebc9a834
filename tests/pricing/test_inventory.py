"""Stock valuation, hourly windows and maintenance history."""

from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import policylint
from policylint.pricing.examples import run_example
from tests.support import (
    EXAMPLES,
    changed,
    edited,
    example_run,
    given,
    offer_of,
    priced_by,
    source,
    unit,
)

STOCK = 'source stock { kind: inventory; measured_in: $/MMBtu; record: "R" }\n'


def valued(price, *entries, more=""):
    return STOCK + priced_by(price) + more + given("stock {", *entries, "}")


@for_all(st.lists(st.tuples(st.integers(-6, 6).filter(bool), st.integers(1, 9)), max_size=12))
def test_valuations_agree_with_counting_the_stock_piece_by_piece(moves):
    oldest_first, newest_first, average, entries = [], [], Fraction(0), []
    for number, (quantity, price) in enumerate([(3, 5), *moves]):
        day, held = date(2026, 1, 1) + timedelta(number), len(oldest_first)
        if quantity > 0:
            average = (average * held + quantity * price) / (held + quantity)
            oldest_first += [price] * quantity
            newest_first += [price] * quantity
            entries.append(f"delivery {day}: {quantity} MMBtu, {price} $/MMBtu")
        elif -quantity <= held:
            del oldest_first[:-quantity], newest_first[quantity:]
            entries.append(f"burn {day}: {-quantity} MMBtu")
    expected = {"fifo": oldest_first[:1], "lifo": newest_first[-1:], "weighted_average": [average]}
    for how, value in expected.items():
        outcome = example_run(valued(f"{how}(stock)", *reversed(entries)))
        if oldest_first:
            assert outcome.choice.offer.fuel_cost == value[0]
        else:
            assert "has no stock" in str(outcome.error)


def test_entries_count_if_dated_before_the_day_of_pricing():
    old, new = "delivery 2027-01-10: 1 MMBtu, 2 $/MMBtu", "delivery 2027-01-11: 1 MMBtu, 9 $/MMBtu"
    assert (
        offer_of(valued("lifo(stock)", old, new, "burn 2027-01-11: 50 MMBtu")).fuel_cost == "2.0000"
    )


def test_a_days_deliveries_come_before_its_burns():
    entries = ("burn 2027-01-05: 1 MMBtu", "delivery 2027-01-05: 2 MMBtu, 4 $/MMBtu")
    assert offer_of(valued("fifo(stock)", *entries)).fuel_cost == "4.0000"


def test_a_window_includes_its_first_day_and_ignores_burns():
    entries = (
        "delivery 2027-01-03: 5 MMBtu, 9 $/MMBtu",
        "delivery 2027-01-04: 1 MMBtu, 2 $/MMBtu",
        "burn 2027-01-05: 6 MMBtu",
        "delivery 2027-01-10: 3 MMBtu, 4 $/MMBtu",
    )
    assert offer_of(valued("weighted_average(stock, 7 days)", *entries)).fuel_cost == "3.5000"


def test_lots_priced_by_heat_are_weighted_by_their_heat():
    lots = (
        "delivery 2027-01-03: 1 ton, 2 $/MMBtu, 10 MMBtu/ton",
        "delivery 2027-01-04: 1 ton, 4 $/MMBtu",
    )
    content = "fuel gas { heat_content: 30 MMBtu/ton }\n"
    assert offer_of(valued("weighted_average(stock)", *lots, more=content)).fuel_cost == "3.5000"
    assert "needs a heat content" in str(example_run(valued("fifo(stock)", *lots)).error)


def test_the_working_shows_the_price_in_the_books_beside_a_restated_one():
    policy = policylint.load(EXAMPLES / "inventory_methods.fcp")
    (lot,) = run_example(policy, policy.examples[0]).steps[0].inputs
    assert lot.value == "62.5 $/ton"
    assert lot.origin.endswith("60 $/ton at its own heat content, restated at 12500 Btu/lb")


def test_a_ledger_has_one_measure():
    lots = ("delivery 2027-01-03: 1 MMBtu, 2 $/MMBtu", "burn 2027-01-04: 1 ton")
    assert "stock mixes MMBtu and ton" in str(example_run(valued("fifo(stock)", *lots)).error)


def only_finding(text):
    try:
        (finding,) = [
            f for f in policylint.check(policylint.loads(text)).findings if f.severity == "error"
        ]
        return text.splitlines()[finding.line - 1].strip(), finding.message
    except policylint.LanguageError as error:
        (fault,) = error.faults
        return text.splitlines()[fault.span.line - 1].strip(), fault.message


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        (
            "coal_inventory",
            "13000 ton",
            "23000 ton",
            "burn 2027-01-31: 23000 ton",
            "only 22,000 ton is in stock",
        ),
        ("battery", "85%", "105%", "efficiency: 105%", "is over 100%"),
        (
            "maintenance_history",
            "index 2025: 960",
            "",
            "year 2025 {",
            "index has no value for 2025",
        ),
        ("maintenance_history", "year 2024 {", "year 2023 {", "from_history {", "skips 2024"),
        (
            "maintenance_history",
            "10 years",
            "7 years",
            "period: 7 years",
            "not a maintenance period",
        ),
        (
            "maintenance_history",
            "800 h, 120 starts",
            "800 h",
            "year 2025 {",
            "its hours and starts",
        ),
        ("regulation", "at 40 MW: 40 MW * 12500 Btu/kWh", "", "heat_input {", "too few to fit"),
        ("co_firing", "wood: 20%", "wood: 25%", "co_firing {", "add up to 105%"),
    ],
)
def test_bad_input_has_its_line_and_cause(name, old, new, line, cause):
    text = edited(EXAMPLES / f"{name}.fcp", old, new).replace(
        "index 2024: 800", "index 2024: 800\nindex 2023: 1"
    )
    written, message = only_finding(text)
    assert written == line
    assert cause in message


def test_history_counts_its_period_and_says_what_it_leaves_out():
    years = [f"year {y} {{ cost repair: $100; operation: 10 h }}" for y in range(2015, 2026)]
    index = [f"index {y}: {200 if y == 2027 else 100}" for y in range(2016, 2028)]
    history = "; ".join(["per: h", "adder_year: 2027", "period: 10 years", *index, *years])
    item = f"maintenance work {{ kind: repair; due: wear; from_history {{ {history} }} }}"
    assert offer_of(unit(item)).no_load == "950.00"  # 930 + 10 * 200 / 100
    report = policylint.report(policylint.loads(changed(unit(item))), format="markdown")
    assert "| 2015 | repair | 100.00 |  | not counted: before the period of 10 years |" in report


HOURLY = "".join(
    source(name, "index", measure, "hour", "day_after: 09:00")
    for name, measure in (("lmp", "$/MWh"), ("energy", "MWh"), ("awarded", "MW"))
)


def hourly(formula, lmp, energy, awarded=(1,)):
    lists = (("lmp", lmp, "$/MWh"), ("energy", energy, "MWh"), ("awarded", awarded, "MW"))
    lines = [
        f"latest {name}: " + ", ".join(f"{v} {u}" for v in values) for name, values, u in lists
    ]
    item = f"operating extra {{ kind: water; amount: {formula} * 1 MW }}"
    outcome = example_run(HOURLY + unit(item) + given("hub: 0 $/MMBtu", *lines))
    return str(outcome.error) if outcome.error else outcome.choice.offer.no_load.value


def test_a_weighted_average_takes_only_its_window():
    formula = "weighted_average(lmp, energy, 2 hours)"
    assert hourly(formula, [99, 10, 20], [5, 1, 3]) == Fraction(35, 2)
    assert hourly(formula, [99, 10, 20], [5, 0, 1]) == 20
    assert "is all zero" in hourly(formula, [99, 10, 20], [5, 0, 0])
    assert "or is negative" in hourly(formula, [10, 20], [5, -1])
    assert "to list the same hours" in hourly(formula, [10, 20], [5])


def test_storage_losses_take_the_last_168_accepted_hours():
    formula = "storage_losses(lmp, energy, awarded)"
    lmp, awarded = [999, 188, *[20] * 167, 999], [1, 1, *[1] * 167, 0]
    assert hourly(formula, lmp, [1] * 170, awarded) == 21
    assert "no hour has accepted" in hourly(formula, [1], [1], [0])
