"""Compiled steps give what the calculator gives, in every hour."""

import random
from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import policylint
from policylint.model.sources import COUNT
from policylint.pricing.compiled import CompiledPricer
from policylint.pricing.evaluator import Known, Reading
from policylint.pricing.pricer import Pricer
from policylint.pricing.sharing import Shared
from policylint.pricing.submitted import rounded_offer
from policylint.quantities.clock import days, hours_of
from policylint.quantities.numbers import fixed, fixed_ratio
from tests import generated_policies
from tests.support import SOUND, adder, changed, offer, priced_by, rows_of, run, source, unit, write

HOURS = [hour for day in days(date(2027, 6, 29), date(2027, 7, 3)) for hour in hours_of(day)]


class Noise(Known):
    """A made-up value for each read, period and time of pricing. Some are missing."""

    def read(self, read, moment):
        hour = moment.hour
        period = hour.start if read.source.covers == "hour" else (hour.day, hour.gas_day)
        rng = random.Random(f"{read} {period} {moment.priced_at}")
        if read.can_be_missing and rng.random() < 0.15:
            return None
        if read.measure.text == "yes_no":
            return Reading(rng.random() < 0.3, "")
        if read.measure == COUNT or read.measure.text == "degF":
            return Reading(Fraction(rng.randrange(100)), "")
        typed = Fraction(rng.choice((-40, 0, 250, rng.randrange(1, 900), 29_000)), 100)
        return Reading(typed * read.measure.factor, "")


def agree(policy, shared, market, hours=HOURS):
    """How many hours have an offer, and how many were traced."""
    priced = traces = 0
    for each in policy.units:
        compiled = CompiledPricer(Pricer(policy, each, Noise()), shared, every_schedule=True)
        for hour in hours:
            moment = policy.timetable.moment(hour, market)
            (choice, cheapest, problem), found = (
                compiled.pricer.explain(moment)[0],
                compiled.at(moment),
            )
            others = [o for o in choice.schedules if o is not choice.offer] if choice else []
            expected = (cheapest, *map(rounded_offer, others)) if cheapest else ()
            assert (found.rounded, found.problem) == (expected, problem), moment
            priced += bool(expected)
        traces += compiled.traces
    return priced, traces


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_every_example_policy(path):
    agree(policylint.load(path), Shared(), "real_time", HOURS[::7] + HOURS[12:20])


def test_generated_policies_that_share_their_values():
    shared, priced = Shared(), 0
    for seed in range(12):
        made = generated_policies.case(random.Random(seed))
        priced += agree(policylint.loads(made.text({})), shared, made.market, HOURS[::3])[0]
    assert priced > 150


METER = source("meter", "measurement", "degF", "hour")
UPDATED = (
    "policy { markets: day_ahead, real_time }; fuel gas { update often { at: hourly; when: %s } }"
)


@pytest.mark.parametrize(
    "changes",
    [
        unit(
            adder("1 $/h", "when: hour > 12"), adder("2 $/h * hour", "when: hour == 20", name="b")
        ),
        METER + unit("heat_correction: first_available(meter, 60 degF) / 60 degF"),
        UPDATED % "commodity > previous",
        UPDATED % "commodity > previous * hour / 12",
    ],
    ids=range(4),
)
def test_what_changes_within_a_day(changes):
    assert agree(policylint.loads(changed(changes)), Shared(), "real_time", HOURS[:48])[0] > 40


def test_a_few_traces_serve_many_hours_and_the_calculator_serves_the_rest(monkeypatch):
    assert agree(policylint.loads(changed("")), Shared(), "day_ahead") in ((120, 1), (120, 2))
    monkeypatch.setattr("policylint.pricing.compiled._MOST_TRACES", 3)
    varying = unit("eco_max: 60 MW + hour * 1 MW", offer("block", 1).replace("1 MW", "eco_max"))
    assert agree(policylint.loads(changed(varying)), Shared(), "day_ahead") == (120, 3)


@pytest.mark.parametrize(
    ("changes", "costs"),
    [
        ("source supply { value: 7 $/MMBtu }", ["9.0000", "10.0000"]),
        ("source hub { valid: 0 $/MMBtu, 1 $/MMBtu }", ["9.0000", "6.0000"]),
        ("source hub { posted same_day: 23:00 }", ["9.0000", "6.0000"]),
        ("source hub { measured_in: cents/MMBtu }", ["9.0000", "6.0300"]),
        ("policy { priced day_ahead: 08:00 }", ["9.0000", "6.0000"]),
    ],
    ids=range(5),
)
def test_policies_with_the_same_words_share_nothing_that_differs(changes, costs):
    price = priced_by("first_available(hub, 0 $/MMBtu) + supply")
    for name, own in (("a", ""), ("b", changes)):
        write(f"fleet/{name}.fcp", changed(price + own))
    write("hub.csv", "Date,Value\n2027-01-12,3\n")
    period = ("--from", "2027-01-12", "--to", "2027-01-12")
    rows = rows_of(run("replay", "fleet", *period, "--data", "hub=hub.csv").stdout)
    assert [row["fuel_cost"] for row in rows if row["hour"] == "12"] == costs


def test_shared_values_are_dropped_oldest_first(monkeypatch):
    monkeypatch.setattr("policylint.pricing.sharing._MOST_VALUES", 3)
    spot, contract = (method.price for method in policylint.loads(changed("")).fuels[0].methods)
    shared = Shared()
    for formula in (spot, contract):
        shared.values_of(formula)[0] = "kept"
    assert [shared.trimmed().values_of(each) for each in (spot, contract)] == [{}, {0: "kept"}]


@for_all(
    st.integers(-(10**7), 10**7),
    st.sampled_from([1, 3, 200, 1_000, 20_000, 10**7]),
    st.sampled_from([2, 4]),
)
def test_a_ratio_is_rounded_as_a_fraction_is(numerator, denominator, places):
    ratio = (numerator, denominator)
    assert fixed_ratio(ratio, places) == fixed(Fraction(*ratio), places)
