"""The prover against exhaustive search, which has its own clock and three-valued logic."""

import operator
from itertools import product

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import policylint
from policylint import limits
from policylint.pricing.amounts import Amounts
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.working import Working
from policylint.proof import claims
from policylint.proof.prover import Prover
from tests.support import changed, run_json, source, write

SOURCES = (
    "policy { markets: day_ahead, rebid }\nsource hub { posted day_before: 14:00 }\n"
    + source("trades", "index", "count")
    + source("cut", "notice", "yes_no")
    + "example { given { } }\n"
)
SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
CONSTANTS = {"hub": (2, 4), "trades": (0, 1), "month": (6,), "hour": (10, 11), "gas_day": (1,)}

# One situation from every region that those constants can tell apart.
SITUATIONS = [
    dict(zip(("market", "hour", "month", "hub", "trades", "cut"), values, strict=True))
    | {"gas_day": 1 + (values[1] > 10)}
    for values in product(
        ("day_ahead", "rebid"),
        (9, 10, 11, 12),
        (5, 6, 7),
        (None, 1, 2, 3, 4, 5),
        (None, 0, 1, 2),
        (None, True, False),
    )
    if values[3] is None or values[0] == "rebid" or values[1] <= 10
]

comparisons = st.sampled_from([(s, n, c) for n in CONSTANTS for c in CONSTANTS[n] for s in SIGNS])
atoms = comparisons | st.sampled_from(
    [("available", "hub"), ("available", "trades"), ("cut",), ("rebid",)]
)
conditions = st.recursive(
    atoms,
    lambda inner: (
        st.tuples(st.sampled_from(["and", "or"]), inner, inner) | st.tuples(st.just("not"), inner)
    ),
    max_leaves=4,
)


def written(condition):
    match condition:
        case ("and" | "or" as word, left, right):
            return f"({written(left)} {word} {written(right)})"
        case ("not", inner):
            return f"(not {written(inner)})"
        case ("available", name):
            return f"available({name})"
        case (sign, name, constant):
            return f"{name} {sign} {constant}{' $/MMBtu' * (name == 'hub')}"
    return "cut" if condition == ("cut",) else "market == rebid"


def truth(condition, situation):
    """No is 0, unknown is 1/2 and yes is 1."""
    match condition:
        case ("and" | "or" as word, left, right):
            return (min if word == "and" else max)(truth(left, situation), truth(right, situation))
        case ("not", inner):
            return 1 - truth(inner, situation)
        case ("available", name):
            return situation[name] is not None
        case (sign, name, constant):
            return 0.5 if situation[name] is None else SIGNS[sign](situation[name], constant)
        case ("cut",):
            return 0.5 if situation["cut"] is None else situation["cut"]
    return situation["market"] == "rebid"


def policy_with(*triggers, sources=SOURCES):
    methods = "\n".join(
        f"method m{n} {{ when: {t}; price: supply }}" for n, t in enumerate(triggers)
    )
    return changed(f"{sources}fuel gas {{\n{methods}\n}}")


@pytest.mark.parametrize("shortcut", [True, False])
@for_all(triggers=st.lists(conditions, min_size=1, max_size=4))
def test_gaps_and_dead_methods_agree_with_exhaustive_search(shortcut, triggers):
    policy = policylint.loads(policy_with(*map(written, triggers)))
    prover, fuel = Prover(policy, shortcut), policy.fuels[0]
    chosen = {
        next((n for n, t in enumerate(triggers) if truth(t, s) == 1), None) for s in SITUATIONS
    }
    assert prover.is_possible(claims.reached(fuel, len(triggers))) is (None in chosen)
    for number in range(len(triggers)):
        assert prover.is_possible(claims.chosen(fuel, number)) is (number in chosen)


RICH = (
    "policy { markets: day_ahead, rebid, real_time; priced real_time: 09:00 }\n"
    + source("desk", "quotes", "$/MMBtu")
    + source("bid", "index", "$/MMBtu", "day", "same_day: 08:00")
    + source("monthly", "index", "$/MMBtu", "month", "day_after: 12:00")
)
numbers = st.sampled_from(
    [
        *("hub", "bid", "latest(hub)", "latest(bid, 1 days)", "latest(monthly, 40 days)", "supply"),
        *(
            "mean(desk)",
            "min(desk)",
            "median(desk)",
            "max(hub, bid)",
            "hub - bid",
            "0.1 * hub",
            "7 $/MMBtu",
        ),
    ]
)
rich_conditions = st.builds(
    "{} {} {}".format, numbers, st.sampled_from(list(SIGNS)), numbers
) | st.sampled_from(
    ["count(desk) < 3", "not available(bid)", "day > 2027-03-13", "market == real_time"]
)


@for_all(st.lists(rich_conditions, min_size=1, max_size=3))
def test_every_witness_replays_in_the_calculator(triggers):
    policy = policylint.loads(policy_with(*triggers, sources=RICH))
    fuel = policy.fuels[0]
    for number in range(len(triggers) + 1):
        is_gap = number == len(triggers)
        possible, witness = Prover(policy).find(
            (claims.reached if is_gap else claims.chosen)(fuel, number)
        )
        assert possible is (witness is not None)
        if witness:
            rates = Amounts(witness.situation, policy.timetable, witness.moment, Working())
            try:
                rates.commodity(fuel)
            except UnpricedError:
                assert is_gap
            else:
                assert rates.methods[fuel] == f"m{number}"


def test_a_proof_out_of_budget_is_undecided_and_not_a_pass(monkeypatch):
    triggers = ("latest(hub) > latest(bid)", "latest(bid) > supply", "latest(hub) <= supply")
    path = write("p.fcp", policy_with(*triggers, sources=RICH))
    options = ("check", path, "--select", "trigger-gap")
    assert run_json(*options)["files"][0]["findings"] == []
    monkeypatch.setattr(limits, "SOLVER_STEPS", 1)
    (finding,) = run_json(*options, status=1)["files"][0]["findings"]
    assert "undecided" in finding["message"]
    assert run_json("check", path, status=1)["files"][0]["verdict"]["systematic"] == "not_checked"
