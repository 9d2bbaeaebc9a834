"""Each claim is true in just the situations that it names."""

from dataclasses import replace
from datetime import date, time
from fractions import Fraction

import pytest

from policylint.model.expressions import Prose, walk
from policylint.model.schema import FigureIn
from policylint.proof import claims
from policylint.proof.decreases import by_size_of_fall, holds_back
from policylint.proof.prover import Prover
from policylint.proof.uses import uses
from policylint.quantities.clock import hours_of, update_moments
from policylint.quantities.units import POWER
from tests.proof.support import evaluated, policy_of

UPDATED = "markets: day_ahead, real_time"
HOUR = hours_of(date(2027, 7, 1))[-1]
METHODS = "method one { when: p; price: a }; method two { when: q; price: b }"
COSTS = (
    "cost fee { kind: transportation; when: commodity > 2 $/MMBtu; amount: commodity / 10 }; "
    "cost flat { kind: transportation; amount: 1 $/MMBtu }"
)
UPDATES = "update morning { at: 09:00 }; update noon { at: 12:00; price: c }"


def fuel_with(*fields):
    text = "; ".join(fields)
    policy = policy_of(f"fuel gas {{ {text} }}", UPDATED if "update" in text else "")
    return policy, policy.fuels[0]


def moments(policy):
    """Day-ahead, at 09:00, at 12:00, and the real-time offer that those updates leave."""
    timetable = policy.timetable
    standing = timetable.standing(timetable.moment(HOUR, "real_time"))
    updating = update_moments([time(9), time(12)], HOUR)
    return [timetable.moment(HOUR, "day_ahead"), *updating, standing]


def ahead(policy, claim, **values):
    return evaluated(claim, moments(policy)[0], values)


def through_the_day(policy, claim, **values):
    return "".join("x" if evaluated(claim, m, values) else "-" for m in moments(policy))


@pytest.mark.parametrize(
    ("values", "reached", "chosen", "price", "cost"),
    [
        ({"cut": False, "p": True, "q": True, "a": 5}, 1, 0, 5, 6.5),
        ({"cut": False, "p": True}, 1, 0, None, None),
        ({"cut": False, "q": True, "b": 2}, 2, 1, 2, 3),
        ({"cut": False, "p": False}, 3, None, None, None),
        ({"cut": True, "p": True, "a": 5}, 0, None, 5, 6.5),
    ],
)
def test_methods_and_costs(values, reached, chosen, price, cost):
    policy, fuel = fuel_with("unavailable_when: cut", METHODS, COSTS)

    def of(claim):
        return ahead(policy, claim, **values)

    assert [of(claims.reached(fuel, n)) for n in range(3)] == [n < reached for n in range(3)]
    assert [of(claims.chosen(fuel, n)) for n in range(2)] == [n == chosen for n in range(2)]
    assert of(claims.by_methods(fuel)) == price
    assert of(claims.cost_by_methods(fuel)) == cost
    assert of(claims.fuel_cost(fuel)) == (None if values["cut"] else cost)


def test_a_trigger_that_is_left_out_is_prose_unless_the_method_is_the_only_one():
    policy, fuel = fuel_with("method one { price: a }")
    assert ahead(policy, claims.trigger(fuel, fuel.methods[0])) is True
    _, fuel = fuel_with("method one { price: a }; method two { when: q; price: b }")
    assert [isinstance(claims.trigger(fuel, m), Prose) for m in fuel.methods] == [True, False]


@pytest.mark.parametrize(
    ("fields", "consulted", "must_price", "offered"),
    [
        (UPDATES, "xx--", "x---", "xxxx"),
        ("update noon { at: 12:00; price: c }", "x---", "x---", "xxxx"),
        (f"unavailable_when: cut; {UPDATES}", "xxx-", "xxx-", "---x"),
        ("unavailable_when: cut; update noon { at: 12:00; price: c }", "xxx-", "xxx-", "---x"),
        (f"unavailable_when: month == 7; {UPDATES}", "xxx-", "xxx-", "----"),
    ],
)
def test_when_the_methods_are_asked_under_updates(fields, consulted, must_price, offered):
    policy, fuel = fuel_with(fields)
    assert through_the_day(policy, claims.consulted(fuel)) == consulted
    assert through_the_day(policy, claims.must_price(fuel)) == must_price
    assert through_the_day(policy, claims.is_offered(fuel), cut=True, hub=1) == offered


def test_the_times_of_a_day_with_updates():
    policy, fuel = fuel_with(METHODS, UPDATES)
    assert through_the_day(policy, claims.during(fuel.updates[1])) == "--x-"
    assert through_the_day(policy, claims.in_real_time()) == "-xxx"
    values = {"p": True, "a": 5, "commodity": 9}
    assert [evaluated(claims.commodity(fuel), m, values) for m in moments(policy)] == [5, 5, 5, 9]


@pytest.mark.parametrize(
    ("word", "first", "last", "expected"),
    [
        ("month", 7, 7, False),
        ("month", 8, 9, True),
        ("month", 5, 6, True),
        ("day", date(2027, 7, 1), date(2027, 7, 1), False),
        ("day", date(2027, 7, 2), date(2027, 7, 9), True),
    ],
)
def test_outside_leaves_out_both_ends(word, first, last, expected):
    assert ahead(policy_of(""), claims.outside(word, first, last)) is expected


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("not available(x)", True),
        ("x > 0", False),
        ("not p", False),
        ("count(desk) == 0", True),
        ("available(mean(desk))", False),
        ("rate == 2 and month == 7", True),
    ],
)
def test_without_data_only_the_policys_own_figures_are_known(condition, expected):
    policy, fuel = fuel_with(f"unavailable_when: {condition}")
    known = {"x": 1, "p": False, "count(desk)": 2, "mean(desk)": 1}
    assert ahead(policy, claims.without_data(fuel.unavailable_when), **known) is expected


@pytest.mark.parametrize(
    ("read", "sensible", "wild"),
    [
        ("meter", [0.01, 500, None], [0, -1]),
        ("share", [0.01, 1], [0, 1.01]),
        ("air", [-60, 0, 130], [-60.5, 130.5]),
        ("signed", [-1, 0], []),
        ("a", [-1, 0], []),
        ("deals", [0], []),
        ("p", [False], []),
        ("sum(last(meter, 2 days))", [0], []),
        ("mean(last(meter, 2 days))", [1], [0]),
    ],
)
def test_a_sensible_reading(read, sensible, wild):
    policy, fuel = fuel_with(f"unavailable_when: available({read})")
    claim = claims.sensible(fuel.unavailable_when, policy.units[0].eco_min)
    found = [ahead(policy, claim, **{read: value}) for value in (*sensible, *wild)]
    assert found == [True] * len(sensible) + [False] * len(wild)


@pytest.mark.parametrize("value", ["0", "200 degF"])
def test_a_fixed_figure_is_always_sensible(value):
    tariff = f'source stated {{ kind: tariff; value: {value}; record: "R" }}\n'
    policy = policy_of(tariff + "fuel gas { unavailable_when: available(stated) }")
    assert ahead(policy, claims.sensible(policy.fuels[0].unavailable_when)) is True


def test_every_meter_must_read_sensibly():
    policy, fuel = fuel_with("unavailable_when: p and meter > 0 MW")
    assert ahead(policy, claims.sensible(fuel.unavailable_when), meter=0) is False


@pytest.mark.parametrize("condition", ["if(hour > 1, x, 1) > 0", "if(hour > 1, p, hour > 0)"])
def test_the_solver_takes_a_value_that_is_missing_in_some_hours(condition):
    policy, fuel = fuel_with(f"unavailable_when: {condition}")
    witness = Prover(policy).find(claims.without_data(fuel.unavailable_when)).witness
    assert witness.phrase == "in day-ahead hour 1"


OIL = (
    "fuel oil { type: oil; basis: replacement; unavailable_when: q; "
    "method only { price: b } }\nfuel gas { unavailable_when: p }\n"
)


@pytest.mark.parametrize(
    ("fields", "inside", "outside"),
    [
        ("eco_max: signed * 1 MW", [0.1, 5], [0, -1]),
        ("eco_min: signed * 1 MW", [0, 5], [-0.1]),
        ("eco_max: x * 1 MW", [0, -1], []),
        (
            "fuels: gas, oil; co_firing { share gas: signed; share oil: 1 - signed }",
            [0.1, 1],
            [-0.1, 1.1],
        ),
    ],
)
def test_out_of_range(fields, inside, outside):
    policy = policy_of(f"{OIL if 'oil' in fields else ''}unit CT1 {{ {fields} }}")
    figure = next(use.formula for use in uses(policy) if use.formula.bounds)
    claim = claims.out_of_range(figure)
    found = [ahead(policy, claim, x=value, signed=value) for value in (*inside, *outside)]
    assert found == [False] * len(inside) + [True] * len(outside)


def test_a_field_with_no_bounds_is_never_out_of_range():
    policy = policy_of("unit CT1 { eco_max: signed * 1 MW }")
    figure = replace(policy.units[0].eco_max, bounds=FigureIn(POWER))
    assert ahead(policy, claims.out_of_range(figure), signed=-1) is False


def test_a_total_adds_figures_and_formulas():
    policy = policy_of("unit CT1 { eco_max: meter }")
    total = claims.total([policy.units[0].eco_min, policy.units[0].eco_max])
    assert (total.text, total.span) == ("50 MW + meter", policy.units[0].eco_min.span)
    assert ahead(policy, claims.compared(total, "==", Fraction(57)), meter=7) is True


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("dual_fuel { choose: lowest_cost; every: hour }", [True, True, False]),
        ("co_firing { share gas: 50%; share oil: 50% }", [True, False, False]),
    ],
)
def test_a_dual_fuel_unit_needs_one_fuel_and_a_co_fired_one_needs_both(fields, expected):
    policy = policy_of(f"{OIL}unit CT1 {{ fuels: gas, oil; {fields} }}")
    claim = claims.offered(policy.variants[0])
    out = [(False, False), (True, False), (True, True)]
    assert [ahead(policy, claim, p=p, q=q) for p, q in out] == expected


CONFIGURED = (
    "fuel gas { unavailable_when: p }\n"
    "unit CT1 { configuration small { when: q; eco_max: meter }; "
    "configuration large { when: not q } }"
)


def test_a_configuration_is_offered_where_it_applies_and_has_fuel():
    policy = policy_of(CONFIGURED)
    claim = claims.offered(policy.variants[0])
    cases = [(False, True), (False, False), (True, True)]
    assert [ahead(policy, claim, p=p, q=q) for p, q in cases] == [True, False, False]


@pytest.mark.parametrize(
    ("update", "values", "expected"),
    [
        ("when: commodity > previous", {"commodity": 2}, True),
        ("when: commodity > previous", {"commodity": 5}, False),
        ("when: commodity > previous", {"commodity": 0}, False),
        ("when: commodity < previous", {"commodity": 2}, False),
        ("when: p", {"commodity": 2}, True),
        ("when: x > 1", {"commodity": 2}, True),
        ("when: count(desk) > 3 and volume(bought) > 9 MMBtu", {"commodity": 2}, False),
        ("when: mean(desk) > 3", {"commodity": 2, "mean(desk)": 1}, True),
        ("when: b > previous", {"hub": 2, "b": 1}, True),
        ("when: b > previous", {"hub": 2}, False),
        ("when: b > previous", {"hub": 7, "commodity": 2, "b": 1}, False),
        ("price: c; when: b > commodity", {"c": 2, "b": 1}, True),
        ("price: c; when: b > commodity", {"c": 2, "b": 3}, False),
        ("price: c + 1 $/MMBtu", {"c": 2}, False),
        ("price: max(c, previous)", {"c": 2}, True),
        ("price: max(c, previous)", {"c": 7}, False),
        ("price: max(c, previous)", {}, False),
        ("price: min(c, previous)", {"c": 2}, False),
        ("price: min(c, previous); when: p", {"c": 2}, True),
        ("price: max(c, previous) * first_available(x, 1)", {"c": 2}, True),
        ("price: min(max(c, previous), supply)", {"c": 2}, True),
        ("price: max(c, previous) + allowance * 0 lb/MMBtu", {"c": 2, "allowance": 9}, True),
    ],
)
def test_an_update_holds_back_a_fall_from_five_dollars(update, values, expected):
    policy, fuel = fuel_with(f"update noon {{ at: 12:00; {update} }}")
    assert ahead(policy, holds_back(fuel, fuel.updates[0]), previous=5, **values) is expected


def test_by_size_of_fall_previous_is_the_distance_from_commodity():
    policy, fuel = fuel_with(
        "update one { at: 09:00; when: previous == 5 $/MMBtu and commodity == 2 $/MMBtu }",
        "update two { at: 12:00; when: previous == 5 $/MMBtu }",
    )
    both, alone = (update.when.expression for update in fuel.updates)
    assert ahead(policy, by_size_of_fall(both), commodity=2, previous=3) is True
    assert by_size_of_fall(alone) is alone


def use_of(policy, block, key):
    (use,) = (use for use in uses(policy) if (use.block.name, use.key) == (block, key))
    return use


@pytest.mark.parametrize(
    ("block", "key", "values", "expected"),
    [
        ("gas", "unavailable_when", {}, "xxx-"),
        ("two", "when", {}, "xxx-"),
        ("two", "when", {"p": True}, "----"),
        ("two", "price", {"q": True}, "xxx-"),
        ("two", "price", {}, "----"),
        ("fee", "when", {"p": True, "a": 1}, "xxxx"),
        ("fee", "when", {}, "---x"),
        ("fee", "amount", {"p": True, "a": 1}, "---x"),
        ("fee", "amount", {"p": True, "a": 3}, "xxxx"),
        ("flat", "amount", {"p": True, "a": 1, "cut": True}, "---x"),
        ("noon", "price", {}, "--x-"),
    ],
)
def test_when_each_formula_of_a_fuel_is_evaluated(block, key, values, expected):
    policy, _ = fuel_with("unavailable_when: cut", METHODS, COSTS, UPDATES)
    claim = use_of(policy, block, key).reached
    assert through_the_day(policy, claim, **{"cut": False, "commodity": 9} | values) == expected


def test_a_cost_line_reads_the_price_of_its_fuel():
    policy, _ = fuel_with(METHODS, COSTS)
    assert ahead(policy, use_of(policy, "fee", "amount").expression, p=True, a=5) == 0.5


WATER = "operating water { kind: water; when: x > 0; amount: y * 1 $/MWh }"


@pytest.mark.parametrize(
    ("changes", "key", "values", "expected"),
    [
        (WATER, "when", {"p": True}, True),
        (WATER, "amount", {"p": True, "x": 1}, True),
        (WATER, "amount", {"x": 0}, False),
        ("eco_max: meter", "eco_max", {"p": True}, False),
        ("eco_max: meter", "eco_max", {}, True),
    ],
)
def test_when_each_formula_of_a_unit_is_evaluated(changes, key, values, expected):
    policy = policy_of(f"fuel gas {{ unavailable_when: p }}\nunit CT1 {{ {changes} }}")
    use = use_of(policy, "water" if changes == WATER else "CT1", key)
    assert ahead(policy, use.reached, **values) is expected


def test_a_configurations_formulas_are_evaluated_where_it_is_offered():
    policy = policy_of(CONFIGURED.replace("eco_max: meter", WATER))
    assert ahead(policy, use_of(policy, "small", "when").reached, p=True, q=False) is True
    claim = use_of(policy, "water", "when").reached
    assert [ahead(policy, claim, q=q) for q in (True, False)] == [True, False]


def test_a_schedules_formulas_are_evaluated_where_its_fuel_is_available():
    schedules = f"schedule gas {{ {WATER} }}; schedule oil {{ }}"
    policy = policy_of(f"{OIL}unit CT1 {{ fuels: gas, oil; {schedules} }}")
    claim = use_of(policy, "water", "when").reached
    assert [ahead(policy, claim, p=p) for p in (False, True)] == [True, False]


def test_what_like_units_share_is_listed_once_and_in_order():
    policy = policy_of(f"unit CT1 {{ {WATER} }}\nunit CT2 {{ like: CT1 }}")
    found = uses(policy)
    assert [use.block.name for use in found] == ["spot"] * 2 + ["contract"] * 2 + ["water"] * 2
    assert found[-1].block in policy.units[0].contents()


def test_a_series_reads_past_periods_and_only_where_its_condition_holds():
    policy = policy_of("series kept { of: late; when: late > 1; value: late + rate }")
    when, value = (use_of(policy, "kept", key) for key in ("when", "value"))
    assert ahead(policy, when.reached) is True
    assert [ahead(policy, value.reached, **{"latest(late)": n}) for n in (1, 2)] == [False, True]
    assert [str(node) for node in walk(value.expression)][1:] == ["latest(late)", "rate"]


@pytest.mark.parametrize(
    ("price", "needed", "runs_out_with", "but_not_with"),
    [
        ("a + supply + latest(b)", ["a"], None, None),
        ("first_available(a, b)", [], {}, {"b": 1}),
        ("a + first_available(b, c)", ["a"], {"a": 1}, {}),
    ],
)
def test_what_a_price_cannot_do_without(price, needed, runs_out_with, but_not_with):
    policy, _ = fuel_with(f"method only {{ price: {price} }}")
    use = use_of(policy, "only", "price")
    assert [str(read) for read in use.needed_reads] == needed
    if runs_out_with is None:
        assert use.runs_out is None
    else:
        assert ahead(policy, use.runs_out, **runs_out_with) is True
        assert ahead(policy, use.runs_out, **but_not_with) is False


def test_a_condition_an_update_and_a_series_can_do_without_anything():
    policy = policy_of(
        "series kept { of: x; value: earlier(x, 1 days) }\n"
        "fuel gas { method only { when: p; price: supply }; update noon { at: 12:00; price: c } }",
        UPDATED,
    )
    assert [(use.needed_reads, use.runs_out) for use in uses(policy)] == [([], None)] * 4
