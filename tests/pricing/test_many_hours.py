"""What is remembered or compiled for one hour serves only the hours that are like it."""

from datetime import date
from fractions import Fraction
from itertools import product

import pytest

import policylint
from policylint.pricing.compiled import CompiledPricer
from policylint.pricing.evaluator import Known, UnpricedError
from policylint.pricing.pricer import Pricer
from policylint.pricing.sharing import Shared
from policylint.pricing.tracing import Trace, linear_of
from policylint.pricing.working import compared, exact, extreme, rounded_down
from policylint.quantities.clock import hours_of
from tests.pricing import test_real_clauses as clauses
from tests.pricing.support import FLAT, OIL, curve, without_fuel
from tests.pricing.test_compiled import HOURS, Noise, agree
from tests.support import adder, changed, priced_by, rows_of, run, source, unit, write

# The last hours of June and the first of July.
MIDNIGHT = HOURS[42:52]
HOURLY = source("rt", "index", "$/MMBtu", "hour")
BY_THE_HOUR = HOURLY + priced_by("first_available(rt, hub, supply)")
SCHEDULES = OIL + unit("fuels: gas, oil", FLAT, "schedule oil { }")
JULY = "season july { months: 7; performance_factor: 0.1 }"
VARYING = {
    "a season of one schedule": priced_by("supply")
    + SCHEDULES.replace("oil { }", f"oil {{ {JULY} }}"),
    "a tariff that changes": "source supply { from 2027-07-01: 7 $/MMBtu }" + priced_by("supply"),
    "an hourly source beside a daily one": BY_THE_HOUR,
    "the hour beside the month": unit(adder("1 $/h", "when: hour > 21 and month == 6")),
    "a share of the price": BY_THE_HOUR
    + "fuel gas { cost c { kind: tax; amount: commodity / 9 } }",
    "a share by the hour": priced_by("first_available(hub, supply)")
    + "fuel gas { cost c { kind: tax; amount: commodity * hour / 90 } }",
    "a figure beyond its bounds": HOURLY
    + unit("heat_correction: first_available(rt, supply) / supply"),
    "a floor and the ten percent adder": BY_THE_HOUR
    + "policy { ten_percent_adder: yes }\n"
    + unit(curve("floor_at_zero: yes")),
    "an efficiency": HOURLY
    + without_fuel("battery", "efficiency: hour / 24", "charging_cost: latest(rt) * 1 MMBtu/MWh"),
    "pilot oil": BY_THE_HOUR + clauses.PILOT,
    "an opportunity cost outside the adder": BY_THE_HOUR
    + clauses.EXEMPT.replace("20 $/MWh", "hour * 90 $/MWh"),
    "the last hour's trades": clauses.LAST_HOUR,
    "monthly books": clauses.BOOKS + priced_by("month_end(pile)"),
}


def pricer_of(changes, known=None):
    policy = policylint.loads(changed(changes))
    return Pricer(policy, policy.units[-1], known or Noise())


def moments(pricer, hours=MIDNIGHT, market="day_ahead"):
    return [pricer.policy.timetable.moment(hour, market) for hour in hours]


@pytest.mark.parametrize("name", VARYING)
def test_remembered_and_compiled_offers_are_those_of_the_working(name):
    pricer = pricer_of(VARYING[name])
    assert agree(pricer.policy, Shared(), "real_time", MIDNIGHT)[0] >= 4
    stretches = pricer.stretches("real_time", MIDNIGHT[0].number, len(MIDNIGHT))
    remembered = [pricer.at(each.moment)[1:] for each in stretches for _ in range(each.hours)]
    worked = [pricer.explain(each)[0][1:] for each in moments(pricer, market="real_time")]
    assert remembered == worked


def test_a_stretch_is_the_part_of_a_day_that_is_in_one_gas_day():
    first = HOURS[4].number
    stretches = pricer_of("").stretches("day_ahead", first, 24)
    assert [(each.first - first, each.hours) for each in stretches] == [(0, 6), (6, 14), (20, 4)]


def test_a_forecast_replaces_the_cost_of_its_own_fuel():
    pricer = pricer_of(priced_by("supply") + SCHEDULES)
    (gas, oil), moment = pricer.policy.fuels, moments(pricer)[0]
    forecasts = ({gas: Fraction(2)}, {oil: Fraction(2)}, {oil: Fraction(1)}, None)
    offers = [pricer.at(moment, each).offer for each in forecasts]
    assert [(each.fuel, each.no_load) for each in offers] == [
        *(("gas", "200.00"), ("oil", "200.00"), ("oil", "100.00"), ("gas", "600.00"))
    ]


def test_an_hour_can_be_seen_on_its_dearer_schedule():
    pricer = pricer_of(priced_by("supply / 2") + SCHEDULES)
    priced = pricer.at(moments(pricer)[0])
    assert [priced.on(each).offer.no_load for each in priced.choice.offers] == ["300.00", "600.00"]


@pytest.mark.parametrize("traces", [0, 9])
@pytest.mark.parametrize(("every", "fuels"), [(True, ["oil", "gas"]), (False, ["oil"])])
def test_the_cheapest_schedule_comes_first(monkeypatch, traces, every, fuels):
    monkeypatch.setattr("policylint.pricing.compiled._MOST_TRACES", traces)
    pricer = pricer_of(priced_by("supply * 2") + SCHEDULES)
    found = CompiledPricer(pricer, Shared(), every).at(moments(pricer)[0])
    assert [each.fuel for each in found.rounded] == fuels
    assert [each.schedule.label.name for each in found.units] == fuels


def test_one_trace_serves_every_price_without_the_calculator(monkeypatch):
    pricer = pricer_of(HOURLY + priced_by("latest(rt)"))
    monkeypatch.setattr(pricer, "at", None)
    compiled = CompiledPricer(pricer, Shared(), every_schedule=False)
    assert len({compiled.at(moment).rounded[0].no_load for moment in moments(pricer)}) > 3
    assert compiled.traces == 1


def test_an_hour_that_was_not_traced_serves_no_other(monkeypatch):
    monkeypatch.setattr("policylint.pricing.compiled._MOST_TRACES", 1)
    policy = policylint.loads(changed(unit(adder("1 $/h * hour", "when: hour > 12"))))
    assert agree(policy, Shared(), "day_ahead", HOURS[10:16]) == (6, 1)


def test_each_hour_without_an_offer_has_its_own_reason():
    class Gaps(Known):
        def read(self, read, moment):
            raise UnpricedError(f"Hour {moment.hour.ending} has a gap.")

    pricer = pricer_of(HOURLY + priced_by("rt"), Gaps())
    compiled = CompiledPricer(pricer, Shared(), every_schedule=False)
    problems = [compiled.at(moment).problem for moment in moments(pricer, HOURS[:3])]
    assert problems == [f"Hour {hour} has a gap." for hour in (1, 2, 3)]


def test_two_markets_that_take_prices_at_one_time_stay_apart():
    terms = "policy { markets: day_ahead, rebid; priced day_ahead: 11:00; priced rebid: 11:00 }\n"
    pricer = pricer_of(terms + priced_by("supply") + unit(adder("1 $/h", "when: market == rebid")))
    compiled = CompiledPricer(pricer, Shared(), every_schedule=False)
    both = [*moments(pricer, HOURS[:1]), *moments(pricer, HOURS[:1], "rebid")]
    assert [compiled.at(moment).rounded[0].no_load for moment in both] == ["1860.00", "1861.00"]


COAL = 'source pile { kind: inventory; measured_in: $/ton; record: "R" }\n' + priced_by(
    "fifo(pile)"
)


@pytest.mark.parametrize(
    ("template", "one", "other"),
    [
        ("source supply { from 2027-07-01: %s $/MMBtu }" + priced_by("supply"), 7, 8),
        ("fuel gas { heat_content: %s MMBtu/ton }\n" + COAL, 20, 25),
        ("series s { of: hub; value: hub; when: month == %s }\n" + priced_by("latest(s)"), 1, 2),
        ('source hub { publisher: "%s" }', "Day-ahead", "Real-time"),
    ],
    ids=range(4),
)
def test_policies_share_a_reading_only_if_it_means_the_same(template, one, other):
    shared = Shared()
    first, same, different = (
        shared.values_of(pricer_of(text).policy.fuels[0].methods[0].price.reads[0])
        for text in (template % one, "define unused: 1\n" + template % one, template % other)
    )
    assert first is same
    assert first is not different


def replayed(policy, *options, day="2027-01-12"):
    return rows_of(run("replay", policy, "--from", day, "--to", day, *options).stdout)


def test_each_policy_of_a_fleet_reads_the_market_that_its_publisher_names():
    for name in ("day-ahead", "real-time"):
        lmp = source("lmp", "index", "$/MWh", "hour").replace('"P"', f'"PJM {name} LMP"')
        changes = lmp + priced_by("supply") + unit(FLAT, adder("first_available(lmp, 0 $/MWh)"))
        write(f"fleet/{name}.fcp", changed(changes))
    rows = (f"{hour.start:%Y-%m-%dT%H:%M:%S},20,50\n" for hour in hours_of(date(2027, 1, 12)))
    write("lmp.csv", "datetime_beginning_utc,total_lmp_da,total_lmp_rt\n" + "".join(rows))
    found = replayed("fleet", "--data", "lmp=lmp.csv")
    assert [row["price1"] for row in found if row["hour"] == "12"] == ["80.00", "110.00"]


@pytest.mark.parametrize(
    ("trades", "costs"),
    [
        (("07:59,1000,9", "08:00,1000,4", "08:45,3000,5"), ["4.7500", "6.0000"]),
        (("08:45,3000,5", ",1000,4"), ["4.7500", "4.0000"]),
    ],
)
def test_a_feeds_trades_lapse_as_an_examples_do(trades, costs):
    write("ice.csv", "Date,Time,Volume,Price\n" + "".join(f"2027-01-12,{t}\n" for t in trades))
    policy = write("p.fcp", changed(clauses.LAST_HOUR))
    rows = replayed(policy, "--market", "real_time", "--data", "ice=ice.csv")
    assert [row["fuel_cost"] for row in rows if row["hour"] in ("12", "16")] == costs


def test_a_feeds_notice_sets_off_one_update():
    write("hub.csv", "Date,Price\n2027-01-11,3\n2027-01-12,3\n")
    write("alert.csv", "Date,Time,Value\n2027-01-12,11:20,yes\n")
    spots = "".join(f"2027-01-12,{hour}:00,{hour - 6}\n" for hour in (10, 11, 12))
    write("spot.csv", "Date,Time,Price\n" + spots)
    data = [word for name in ("hub", "alert", "spot") for word in ("--data", f"{name}={name}.csv")]
    rows = replayed(write("p.fcp", changed(clauses.ALERT)), "--market", "real_time", *data)
    assert [float(row["fuel_cost"]) for row in rows[11:]] == [3, 3, *[5] * 11]


def test_a_feeds_books_close_with_the_month():
    entries = ("10-31,100,2", "11-05,-50,", "11-20,100,4", "12-02,-100,", "12-20,150,7")
    write("pile.csv", "Date,Quantity,Price\n" + "".join(f"2026-{each}\n" for each in entries))
    policy = write("p.fcp", changed(clauses.BOOKS + priced_by("month_end(pile)")))
    period = ("--from", "2026-12-31", "--to", "2027-01-01", "--data", "pile=pile.csv")
    rows = rows_of(run("replay", policy, *period).stdout)
    assert [row["fuel_cost"] for row in rows] == ["3.0000"] * 24 + ["5.0000"] * 24


CALCULATIONS = {
    "a product": lambda a, b: (a + 1) * (2 - b) / 3,
    "a quotient": lambda a, b: a / b + 1 / (a - a + 3),
    "a choice": lambda a, b: extreme("max", a, b * 2, Fraction(0)) - extreme("min", a, b),
    "a comparison": lambda a, b: Fraction(compared(a, b)),
    "a value": lambda a, b: exact(a * b / 4) + b,
    "rounding down": lambda a, b: b + rounded_down(a, Fraction(2, 5)),
}
PAIRS = list(product(map(Fraction, ("-2", "-1/2", "0", "1/2", "1", "2")), repeat=2))


@pytest.mark.parametrize("name", CALCULATIONS)
def test_a_path_of_steps_is_exact_for_every_value_that_follows_it(name):
    calculation = CALCULATIONS[name]
    for traced in PAIRS:
        trace, numbers = Trace(None), []
        for value in traced:
            trace.values.append(value.as_integer_ratio())
            numbers.append(trace.newest())
        if name == "a quotient" and not traced[1]:
            with pytest.raises(ZeroDivisionError):
                calculation(*numbers)
            continue
        result, followers = linear_of(calculation(*numbers)), []
        for pair in PAIRS:
            values = [(value.numerator * 3, value.denominator * 3) for value in pair]
            if all(step.take(values, None) == outcome for step, outcome in trace.path):
                top, bottom = result.at(values)
                assert (Fraction(top, bottom), bottom > 0) == (calculation(*pair), True)
                followers.append(pair)
        assert traced in followers
