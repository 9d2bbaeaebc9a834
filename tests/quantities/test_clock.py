"""Operating hours, and when prices are taken."""

from datetime import date, datetime

import pytest

import policylint
from policylint.quantities.clock import EASTERN, hours_ending, hours_of
from policylint.quantities.posting import Posting
from tests.support import changed


def test_clock_changes():
    assert [h.ending for h in hours_of(date(2024, 3, 10))] == [1, 2, *range(4, 25)]
    assert [h.ending for h in hours_of(date(2024, 11, 3))] == [1, 2, *range(2, 25)]
    assert [h.utc for h in hours_ending(date(2024, 11, 3), 2)] == [
        "2024-11-03T05:00Z",
        "2024-11-03T06:00Z",
    ]


@pytest.mark.parametrize(
    ("terms", "market", "hour", "standing", "taken"),
    [
        ("", "day_ahead", 1, "day_ahead", "11 10:30"),
        ("priced day_ahead: 09:45", "rebid", 1, "day_ahead", "11 09:45"),
        ("markets: rebid", "rebid", 1, "rebid", "11 14:15"),
        ("markets: rebid; priced rebid: 13:00", "real_time", 20, "rebid", "11 13:00"),
        (
            "markets: real_time; priced real_time: 13:00, 08:55",
            "real_time",
            10,
            "day_ahead",
            "11 10:30",
        ),
        (
            "markets: real_time; priced real_time: 13:00, 08:55",
            "real_time",
            11,
            "real_time",
            "12 08:55",
        ),
        (
            "markets: real_time; priced real_time: 13:00, 08:55",
            "real_time",
            15,
            "real_time",
            "12 08:55",
        ),
        (
            "markets: real_time; priced real_time: 13:00, 08:55",
            "real_time",
            16,
            "real_time",
            "12 13:00",
        ),
        ("markets: real_time; priced real_time: hourly", "real_time", 1, "real_time", "11 22:55"),
    ],
)
def test_when_prices_are_taken(terms, market, hour, standing, taken):
    timetable = policylint.loads(changed(f"policy {{ {terms} }}")).timetable
    moment = timetable.moment(hours_ending(date(2027, 1, 12), hour)[0], market)
    assert (moment.market, f"{moment.priced_at.astimezone(EASTERN):%d %H:%M}") == (standing, taken)


@pytest.mark.parametrize(
    ("covers", "when", "hour", "posted"),
    [
        ("gas_day", "day_before", 10, "2024-02-13"),
        ("gas_day", "day_before", 11, "2024-02-14"),
        ("day", "same_day", 1, "2024-02-15"),
        ("hour", "day_after", 24, "2024-02-16"),
        ("month", "day_before", 1, "2024-01-31"),
        ("month", "same_day", 1, "2024-02-01"),
        ("month", "day_after", 1, "2024-03-01"),
    ],
)
def test_when_values_are_posted(covers, when, hour, posted):
    expected = datetime.fromisoformat(f"{posted} 14:00").replace(tzinfo=EASTERN)
    posting = Posting(covers, ((when, expected.time()),))
    assert posting.posted_at(posting.dated(hours_ending(date(2024, 2, 15), hour)[0])) == expected
