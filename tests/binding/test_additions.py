"""Wrong uses of definitions, functions, sources and overlays: the place, and the fix."""

import pytest

import policylint
from tests.support import changed, offer_of, priced_by, source, unit

OIL = "fuel oil { type: oil; basis: replacement; method m { price: supply } }\n"
HEAT = source("t", "measurement", "degF", "day")


def faults(changes):
    text = changed(changes)
    with pytest.raises(policylint.LanguageError) as caught:
        policylint.loads(text)
    return [
        (f.rule, text[f.span.start : f.span.end], f"{f.message} {f.help}")
        for f in caught.value.faults
    ]


@pytest.mark.parametrize(
    ("changes", "rule", "at", "words"),
    [
        (
            "define a: b + supply\ndefine b: a\n" + priced_by("a"),
            "invalid-field",
            "define a",
            "a uses b uses a",
        ),
        ("define a: a", "invalid-field", "define a", "Break the cycle"),
        (
            unit("eco_max: top; define top: eco_max"),
            "invalid-field",
            "eco_max: top",
            "in terms of itself",
        ),
        ("define hub: supply", "duplicate-name", "hub", "A source is already named"),
        ("define a: 1\nfuel gas { define a: 2 }", "duplicate-name", "a", "Choose another name"),
        ("define: 1", "invalid-field", "define", "`define name: ...`"),
        (
            "fuel gas { define a: 2 }\n" + unit("performance_factor: a"),
            "unknown-name",
            "a",
            "No source is named",
        ),
        ("define a: 2 * commodity\n" + priced_by("a"), "unknown-name", "a", "`a` uses `commodity`"),
        ("define a: hub\n" + priced_by("latest(a)"), "unit-mismatch", "a", "use a `series`"),
        (priced_by("previous"), "unknown-name", "previous", "in a fuel's `update`"),
        (priced_by("mean(last(hub, 0))"), "invalid-field", "0", "whole number from 1"),
        (priced_by("mean(last(hub, 2.5))"), "invalid-field", "2.5", "last(hub, 5)"),
        (priced_by("last(hub, 5)"), "unit-mismatch", "last(hub, 5)", "mean(last(hub, 5))"),
        (priced_by("mean(last(supply, 5))"), "unit-mismatch", "last(supply", "one posted number"),
        (priced_by("mean(prior_month(hub, 0))"), "invalid-field", "0", "prior_month(hub, 2)"),
        (priced_by("earlier(hub, 0 days)"), "invalid-field", "earlier", "write `hub` alone"),
        (priced_by("earlier(hub, 2)"), "unit-mismatch", "2", "`7 days`"),
        (priced_by("if(month == 1, hub, 3 $/MWh)"), "unit-mismatch", "if(", "a heat rate"),
        (priced_by("if(hub, hub, supply)"), "unit-mismatch", "hub", "Write a condition"),
        (priced_by("if(month == 1, hub)"), "unit-mismatch", "if(", "every other case"),
        (priced_by("first_available(hub, 2%)"), "unit-mismatch", "first_", "Write the unit"),
        (priced_by("round(hub, 0.01)"), "unit-mismatch", "round", "Write the unit"),
        (priced_by("round(hub, 0 $/MMBtu)"), "invalid-field", "0 $", "not above zero"),
        (priced_by("round(supply, hub)"), "invalid-field", "hub", "not a fixed figure"),
        (
            HEAT + priced_by("interpolate(t, 50 degF, hub, 40 degF, supply)"),
            "invalid-field",
            "40 degF",
            "the point before",
        ),
        (priced_by("supply * volume(hub)"), "unit-mismatch", "volume", "kind `trades`"),
        (
            "fuel gas { unavailable_when: weekday == 6 }",
            "unit-mismatch",
            "weekday",
            "a day of the week",
        ),
        ("policy { holidays: nyse }", "invalid-field", "nyse", "`nerc` or `federal`"),
        (
            "policy { ten_percent_adder: yes, start }",
            "invalid-field",
            "ten_",
            "list only the parts",
        ),
        ("source supply { from 2027-06-01: 2 $/gal }", "unit-mismatch", "2 $/gal", "in that unit"),
        ("source hub { from 2027-06-01: 2 $/MMBtu }", "invalid-field", "from", "a fixed `value`"),
        ("source hub { valid: 8 $/MMBtu, 1 $/MMBtu }", "invalid-field", "valid", "in that order"),
        ("source hub { when_absent: 9 $/MMBtu }", "invalid-field", "when_absent", "only a notice"),
        (
            "source hub { covers: month; trades_on: business_days }",
            "invalid-field",
            "trades_on",
            "covers: gas_day",
        ),
        (
            "fuel gas { update noon { at: 12:00 } }",
            "invalid-field",
            "update noon",
            "Add `real_time`",
        ),
        (
            "series a { of: hub; value: hub }\nseries b { of: a; value: a }",
            "invalid-field",
            "of: a",
            "another series",
        ),
        ("unit CT2 { like: CT9 }", "unknown-name", "CT9", "Did you mean `CT1`?"),
        ("unit A { like: B }\nunit B { like: A }", "invalid-field", "A", "being like itself"),
        (
            unit("pjm_id: 7") + "unit CT2 { like: CT1; pjm_id: 7 }",
            "duplicate-name",
            "pjm_id",
            "its own",
        ),
        (OIL + unit("schedule oil { }"), "invalid-field", "schedule oil", "does not burn `oil`"),
        (unit("schedule gas { type: steam }"), "invalid-field", "type", "in the unit itself"),
        (
            unit('configuration "1x1" { eco_min: 40 MW }'),
            "invalid-field",
            "configuration",
            "has no `when`",
        ),
        (
            OIL + unit("operating w { kind: water; fuels: oil; amount: 1 $/MWh }"),
            "invalid-field",
            "fuels: oil",
            "does not burn oil",
        ),
        (
            unit("operating w { kind: water; starts: hot; amount: 1 $/MWh }"),
            "invalid-field",
            "starts",
            "$/start",
        ),
        (
            unit("offer { shape: block; points: 100 MW; use_offer_slope: no; zero 14 MW: yes }"),
            "invalid-field",
            "yes",
            "no point at 14 MW",
        ),
        (
            unit("performance_factor: if(month == 1, 1.1, 1)"),
            "invalid-field",
            "if(",
            "not a fixed figure",
        ),
        (
            "define a: hub\nexample { given { a: 3 $/MMBtu } }",
            "invalid-field",
            "a",
            "Give the sources",
        ),
    ],
)
def test_a_wrong_use_gets_one_error(changes, rule, at, words):
    ((found, place, message),) = faults(changes)
    assert (found, place[: len(at)]) == (rule, at)
    assert words in message


def chain(first, step, length):
    steps = "".join(f"define d{n}: {step.replace('x', f'd{n - 1}')}\n" for n in range(1, length))
    return f"define d0: {first}\n{steps}{priced_by(f'supply * d{length - 1}')}"


@pytest.mark.parametrize(
    "changes",
    [
        chain("month", "x + x", 200),
        chain("1.1", "x * x", 60),
        chain("month", "if(x > 1, x, x)", 200),
        chain("month", "x", 3000),
        "".join(
            f"unit U{n + 2} {{ like: {f'U{n + 1}' if n else 'CT1'}; define a{n}: 1 }}\n"
            for n in range(600)
        ),
    ],
    ids=["doubling", "squaring", "branching", "deep", "like"],
)
def test_a_small_file_cannot_ask_for_endless_work(changes):
    assert {rule for rule, _, _ in faults(changes)} == {"limit-exceeded"}


def test_a_shared_definition_is_worked_out_once():
    assert offer_of(chain("month", "x + x", 10)).fuel_cost == "3072.0000"


@pytest.mark.parametrize(
    "name", ["holiday", "year", "previous", "monday", "eco_max", "last", "quarter"]
)
def test_a_stored_name_wins_over_a_new_word(name):
    declared = f'source {name} {{ kind: contract; value: 9 $/MMBtu; record: "R" }}\n'
    assert offer_of(declared + priced_by(name)).fuel_cost == "9.0000"


def test_like_takes_all_but_the_id_and_lays_blocks_over_one_another():
    policy = policylint.loads(
        changed(
            unit('pjm_id: 1; note: "First."; define top: 100 MW; eco_max: top')
            + "unit CT2 { like: CT3; heat_input { x0: 300 } }\n"
            + "unit CT3 { like: CT1; define top: 90 MW; offer { points: 50 MW, eco_max } }"
        )
    )
    second = policy.unit("CT2")
    assert (second.pjm_id, second.notes, second.eco_max.value) == ("", [], 90)
    assert [str(figure) for figure in (second.heat_inputs[0].x1, second.heat_inputs[0].x0)] == [
        "6.66",
        "300",
    ]
