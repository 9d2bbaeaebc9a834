"""Averages over hours. Prices are taken on 2027-01-11, so the last hour posted ends the 10th."""

from datetime import date, time
from fractions import Fraction

import pytest

import policylint
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.history import History, Post
from policylint.pricing.windows import over_hours
from policylint.quantities.clock import HOUR, instant
from tests.pricing.support import cost_or_error
from tests.support import changed, example_run, given, priced_by, source

AVERAGE, LOSSES = "weighted_average(lmp, energy, 3 hours)", "storage_losses(lmp, energy, awarded)"
UNITS = {"lmp": "$/MWh", "energy": "MWh", "awarded": "MW"}
SOURCES = "".join(
    source(name, "index", unit, "hour", f"day_after: 10:30; valid: 0 {unit}, 100 {unit}")
    for name, unit in UNITS.items()
)
END = instant(date(2027, 1, 10), time(23))


def window(formula, *lines, sources=SOURCES):
    return sources + priced_by(f"{formula} / (1 MMBtu/MWh)") + given(*lines)


def latest(*lists):
    return [
        f"latest {name}: " + ", ".join(f"{value} {unit}" for value in values)
        for (name, unit), values in zip(UNITS.items(), lists, strict=False)
    ]


def dated(name, hours, day=10):
    values = (f"{hour}, {value} {UNITS[name]}" for hour, value in hours.items())
    return f"{name} 2027-01-{day:02}: " + ", ".join(values)


def needs(formula, what):
    return f"{formula} needs {what}."


@pytest.mark.parametrize(
    ("formula", "lists", "expected"),
    [
        (AVERAGE, ([500, 10, 20], [0, 1, 3]), 17.5),
        (AVERAGE, ([90, 10, 20], [500, 1, 3]), 17.5),
        (AVERAGE, ([500, 10, 20], [5, 1, 3]), needs(AVERAGE, "a valid lmp for each hour")),
        (LOSSES, ([500, 20], [1, 1], [0, 4]), 5),
        (LOSSES, ([90, 20], [1, 1], [500, 4]), 5),
        (LOSSES, ([500, 20], [0, 1], [1, 4]), needs(LOSSES, "a valid lmp for each hour")),
        (LOSSES, ([90, 20], [500, 1], [1, 4]), needs(LOSSES, "a valid energy for each hour")),
        (
            AVERAGE,
            ([10],),
            needs(AVERAGE, "`latest lmp` and `latest energy` to list the same hours, oldest first"),
        ),
    ],
)
def test_an_hour_with_a_valid_weight_needs_its_other_values(formula, lists, expected):
    assert cost_or_error(window(formula, *latest(*lists))) == expected


PRICES = dated("lmp", {21: 99, 22: 10, 24: 20})
WEIGHTS = dated("energy", {21: 5, 22: 1, 23: 0, 24: 3})


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ((PRICES, WEIGHTS), 17.5),
        ((PRICES, dated("energy", {22: 1, 24: 3})), 17.5),
        ((PRICES, "lmp: 99 $/MWh", "latest energy: 1 MWh, 0 MWh, 3 MWh"), 17.5),
        ((PRICES, dated("energy", {23: 1})), needs(AVERAGE, "lmp for 2027-01-11T03:00Z")),
        ((PRICES,), f"{AVERAGE} has no value: no lmp is known yet."),
    ],
    ids=range(5),
)
def test_dated_hours_are_matched_by_their_dates(lines, expected):
    assert cost_or_error(window(AVERAGE, *lines)) == expected


def test_a_window_ends_where_its_slowest_source_does():
    slow = SOURCES.replace("10:30; valid: 0 MWh", "10:31; valid: 0 MWh")
    lines = (PRICES, dated("lmp", {24: 7}, day=9), dated("energy", {24: 1}, day=9))
    assert cost_or_error(window(AVERAGE, *lines, sources=slow)) == 7


def test_a_window_may_average_a_series():
    doubled = SOURCES + "series twice { of: lmp; value: lmp * 2 }\n"
    formula = AVERAGE.replace("lmp", "twice")
    assert cost_or_error(window(formula, *latest([10, 20], [1, 3]), sources=doubled)) == 35


@pytest.mark.parametrize(
    ("lines", "hours"),
    [
        ((PRICES, WEIGHTS), [[10, 1], [20, 3]]),
        (latest([10, 20], [1, 3]), [[10, 1], [20, 3]]),
        (latest([10]), []),
    ],
    ids=range(3),
)
def test_the_workbook_gets_a_windows_hours_oldest_first(lines, hours):
    outcome = example_run(window(AVERAGE, *lines))
    (read,) = outcome.example.unit.fuels[0].methods[0].price.reads
    assert outcome.known.hours(read, outcome.moment) == hours


def from_feeds(formula, *tables):
    """Each table has a source's readings, by how many hours before the window's end they are."""
    (read,) = policylint.loads(changed(window(formula))).fuels[0].methods[0].price.reads
    histories = [
        History(
            own,
            {
                END - HOUR * back: [Post(Fraction(value), "", END) for value in values]
                for back, values in table.items()
            },
        )
        for own, table in zip(read.sources, tables, strict=True)
    ]
    return over_hours(read, histories, END, END).value


def every(value, hours):
    return {back: [value] for back in hours}


def test_an_hours_newest_reading_counts():
    prices, weights = {0: [1, 2, 10], 1: [1, 2, 20]}, {0: [0, 0, 1], 1: [0, 0, 3]}
    assert from_feeds(AVERAGE, prices, weights | {2: [9, 9, 0]}) == 17.5


def test_a_weighted_average_may_span_more_than_a_week():
    prices = every(0, range(199)) | {199: [100]}
    assert from_feeds(AVERAGE.replace("3 hours", "200 hours"), prices, every(1, range(200))) == 0.5


def test_storage_losses_look_back_for_168_accepted_hours_and_no_further():
    accepted = range(0, 168 * 5, 5)
    prices, consumed = every(0, accepted) | {accepted[-1]: [84]}, every(4, accepted)
    awarded = every(0, range(168 * 5)) | every(2, accepted) | {168 * 5: [2]}
    assert from_feeds(LOSSES, prices, consumed, awarded) == 1  # 84 × 4 / 2, in one hour of 168
    with pytest.raises(UnpricedError, match="needs lmp"):
        from_feeds(LOSSES, prices, consumed, awarded | {1: [2]})
