"""Tables of another shape. In January, midnight is 05:00 UTC."""

from datetime import UTC, date, datetime
from fractions import Fraction

import pytest

from policylint.data.observations import Wanted
from policylint.quantities.units import measure
from tests.data.support import (
    advised,
    lines,
    observed,
    offers_in,
    refusal,
    spans,
    stored,
    uses,
    values,
    warned,
    workbook,
)

LMP = Wanted("lmp", measure("$/MWh"), "hour")


def at(day, utc_hour, month=1):
    return datetime(2027, month, day, utc_hour, tzinfo=UTC)


def test_a_date_on_each_days_first_row():
    content = lines(
        "Date,HE,LMP / 2027-01-04,1,10 / ,2,20 / ,3 / Page 2 / 2027-01-05,1,30 / ,2,40 / Total,,100"
    )
    assert values(content, LMP) == {at(4, 5): 10, at(4, 6): 20, at(5, 5): 30, at(5, 6): 40}


@pytest.mark.parametrize(
    "rows",
    [
        "A,2027-01-04,1,9 / ,,2,9 / B,2027-01-04,1,10 / ,,2,20 / ,2027-01-05,1,30",
        "A,2027-01-04,1,9 / ,,2,9 / B,,1,10 / ,,2,20 / B,2027-01-05,1,30",
        "A,2027-01-04,1,9 / B,,1,10 / A,,2,9 / B,,2,20 / B,2027-01-05,1,30",
        "A,2027-01-04,1,9 / B,2027-01-04,1,10 / A,,2,9 / B,,2,20 / B,2027-01-05,1,30",
        "B,2027-01-04,1,10 / B,,2,20 / ,,3,9 / B,2027-01-05,1,30",
    ],
    ids=["outline", "nodes under a date", "interleaved", "each node dated", "a node left blank"],
)
def test_a_node_is_carried_down_unless_it_is_typed_on_each_row(rows):
    found = values(lines(f"Node,Date,HE,LMP / {rows}"), LMP, where={"Node": "B"})
    assert found == {at(4, 5): 10, at(4, 6): 20, at(5, 5): 30}


@pytest.mark.parametrize("hours", [("HE", 1, 2, 2, 3), ("HB", 0, 1, 1, 2), ("HE", 1, 2, 25, 3)])
def test_a_carried_date_lasts_through_the_repeated_hour(hours):
    content = lines("Date,{},LMP / 2027-11-07,{},1 / ,{},2 / ,{},3 / ,{},4".format(*hours))
    assert values(content, LMP) == {at(7, 3 + n, 11): n for n in (1, 2, 3, 4)}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2027-01-04,23,1 / ,24,1 / ,1,1", "row 4: `Date` is empty and the hours start over"),
        ("2027-01-04,5,1 / ,5,1", "row 3: `Date` is empty and the hours start over"),
        ("2027-01-04,1,1 / 2027-01-04,2,1 / ,3,1", "row 4: `Date` is empty."),
        (",1,1 / 2027-01-04,2,1", "row 2: `Date` is empty."),
    ],
)
def test_a_blank_date_that_may_be_another_day_is_refused(rows, words):
    assert words in refusal(values, lines(f"Date,HE,LMP / {rows}"), LMP)


def test_a_unit_is_carried_down_with_its_date():
    content = lines("Date,Unit,HE,mw1,price1 / 2027-01-04,A,1,5,9 / ,,2,5,9 / ,B,1,5,9")
    assert [bidder.unit for bidder in stored(content).bidders] == ["A", "B"]
    assert spans(content) == [("01-04 05", 2), ("01-04 05", 1)]


def ranged(header, *cells, day="2027-01-04"):
    rows = (f"{day},{cell},50,{30 + n}\n" for n, cell in enumerate(cells))
    return f"Date,{header},mw1,price1\n{''.join(rows)}"


@pytest.mark.parametrize(
    "columns",
    [
        ("HE", "1-10", "11-24"),
        ("Hours", "1-10", "11-24"),
        ("Hours", "HE1 – HE10", "HE 11 to 24"),
        ("Hour", "0-9", "10-23"),
        ("Hour", "0-10", "10-24"),
        ("Hour beginning", "0-9", "10 thru 23"),
        ("Time", "00:00-10:00", "10:00-24:00"),
        ("Hours", "12 AM - 10 AM", "10 AM - 12 AM"),
        ("From HE,To HE", "1,10", "11,24"),
        ("Last hour,First hour", "10,1", "24,11"),
        ("Start hour,End hour", "0,10", "10,24"),
        ("Hour beginning,Hour ending", "0,10", "10,24"),
        ("Start time (EPT),End time", "00:00,09:59", "10:00,23:59"),
    ],
    ids=" ".join,
)
def test_ranges_that_part_a_day_at_ten(columns):
    assert spans(ranged(*columns)) == [("01-04 05", 10), ("01-04 15", 14)]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (("Hours", "HE 8-23"), [("01-04 12", 16)]),
        (("Hours", "HB 7-22"), [("01-04 12", 16)]),
        (("Hours", "HB7-HE23"), [("01-04 12", 16)]),
        (("HB", "7-22"), [("01-04 12", 16)]),
        (("HB,HE", "7,23"), [("01-04 12", 16)]),
        (("Time", "07:00-23:00", "23:00-07:00"), [("01-04 12", 16), ("01-05 04", 8)]),
        (("Time", "10:00-10:00"), [("01-04 15", 24)]),
        (("Time", "01:00-05:00"), [("01-04 06", 4)]),
        (("Time", "00:00-05:00", "01:00-05:00"), [("01-04 05", 1), ("01-04 06", 1)]),
        (("Time", "07:00-12:00", "09:00-12:00"), [("01-04 12", 5), ("01-04 14", 3)]),
        (("HE", "1-7", "3-7"), [("01-04 05", 7), ("01-04 07", 5)]),
        (("HE", "23-24"), [("01-05 03", 2)]),
        (("HE", "1-2", "2-3"), [("01-04 06", 1), ("01-04 07", 1)]),
        (("HE", "22-23", "23-0"), [("01-05 03", 1), ("01-05 04", 1)]),
        (("Hour", "1-24"), [("01-04 05", 24)]),
        (("Hour", "0-23"), [("01-04 05", 24)]),
        (("Hour", "0-24"), [("01-04 05", 24)]),
        (("Hour", "3-7", "7-9"), [("01-04 08", 4), ("01-04 12", 2)]),
        (("Hour", "5-7", "8-24"), [("01-04 09", 3), ("01-04 12", 17)]),
        (("Hour", "8-20", "24"), [("01-04 12", 13), ("01-05 04", 1)]),
        (("Hour", "0-5", "9"), [("01-04 05", 6), ("01-04 14", 1)]),
        (("HE", "02:00-03:00", "9"), [("01-04 07", 1), ("01-04 13", 1)]),
        (("From HE,To HE", "8,23", "24,"), [("01-04 12", 16), ("01-05 04", 1)]),
        (("HE,From time,To time", "8,01:00,05:00"), [("01-04 12", 1)]),
        (("First hour,Last hour", "07:00,08:00"), [("01-04 12", 1)]),
        (
            ("Time", "00:00-05:00", "01:00-05:00", "02:00-12:00"),
            [("01-04 05", 5), ("01-04 06", 4), ("01-04 07", 10)],
        ),
    ],
    ids=str,
)
def test_the_column_shows_what_a_range_means(columns, expected):
    assert spans(ranged(*columns)) == expected


@pytest.mark.parametrize("cells", [("8-23",), ("8-24",), ("0-7",), ("1-7", "8-23")])
def test_a_range_that_may_count_either_way_is_refused(cells):
    assert "row 2" in (message := refusal(spans, ranged("Hours", *cells)))
    assert advised(message) == [{"stamped": "end"}, {"stamped": "start"}]


def test_stamped_settles_a_range():
    assert spans(ranged("Hours", "8-23"), stamped="end") == [("01-04 12", 16)]
    assert spans(ranged("Hours", "8-23"), stamped="start") == [("01-04 13", 16)]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (("HE", "24-7"), "row 2: `24-7` in `HE` is not a range within one day"),
        (("HE", "8-7"), "not a range within one day"),
        (("HE", "0-7"), "not a range within one day"),
        (("HE", "11-25"), "not a range within one day"),
        (("HE", "8-23", '"1-7, 24"'), "row 3: `1-7, 24` in `HE` is not an hour"),
        (("HE", "8-23", "7-11 PM"), "row 3: `7-11 PM` in `HE` is not an hour"),
        (("HE", "8-23", "30-7"), "row 3: `30-7` in `HE` is not an hour"),
        (("Hour", "1-7", "7-12", "13-24"), "may be hours ending"),
        (("Hour ending", "08:00-23:00"), "row 2: `08:00-23:00` in `Hour ending` may name hours"),
        (("Time", "HE 08:00-23:00"), "may name hours"),
        (("From HE,To HE", "1,7", "x,9"), "row 3: `x` in `From HE` is not an hour"),
        (("Time", "07:30-09:00"), "row 2: `07:30-09:00` in `Time` does not end a whole hour"),
        (("Time", "07:00-09:30"), "does not end a whole hour"),
        (("From HE,To HE", "1,7", "8,close"), "row 3: `8-close` in `From HE` and `To HE` is not"),
        (("From HE,To HE", "1,7", "8,23:00"), "is not a range of hours"),
    ],
    ids=str,
)
def test_what_is_no_range_is_refused(columns, words):
    assert words in refusal(spans, ranged(*columns))


@pytest.mark.parametrize(
    "columns", [("HE", "1-10", "11-24"), ("From time,To time", "00:00,10:00", "10:00,24:00")]
)
def test_a_range_goes_by_the_clock_when_it_changes(columns):
    assert spans(ranged(*columns, day="2027-11-07")) == [("11-07 04", 11), ("11-07 15", 14)]
    assert spans(ranged(*columns, day="2027-03-14")) == [("03-14 05", 9), ("03-14 14", 14)]


def test_a_spring_day_that_may_be_counted_to_23_is_named():
    def warnings(cell, day):
        return " ".join(stored(ranged("HE", cell, day=day)).warnings)

    assert "row 2: the clocks go forward" in warnings("1-23", "2027-03-14")
    assert "clocks" not in warnings("1-24", "2027-03-14") + warnings("1-23", "2027-03-15")


def test_a_range_keeps_the_zone_of_its_row():
    assert spans(ranged("HE,Time zone", "1-10,UTC")) == [("01-04 00", 10)]


def test_a_named_first_hour_keeps_its_last():
    content = lines("Date,From HE,To HE,LMP / 2027-01-04,1,2,30")
    assert values(content, LMP, hour="From HE") == {at(4, 5): 30, at(4, 6): 30}
    assert values(content, LMP, hour="To HE") == {at(4, 6): 30}


SEGMENTS = "Date,HE,Unit,No-load,Segment,MW,Price"


@pytest.mark.parametrize(
    "content",
    [
        f"{SEGMENTS} / 2027-01-04,1,A,600,1,50,33 / 2027-01-04,1,A,600,2,100,39"
        " / 2027-01-04,2,A,601,1,60,34 / Total,4,,1801,4,210,106 / Source: us",
        f"{SEGMENTS} / 2027-01-04,1,A,600,1,50,33 / ,,,,2,100,39 / ,2,,601,1,60,34",
        f"{SEGMENTS} / 2027-01-04,1,A,,Seg 0,50,33 / ,,,600,Seg 1,100,39"
        " / 2027-01-04,2,A,601,Seg 0,60,34",
        "Date,HE,No-load,Block #,MW from,MW to,Price (cents/kWh),Heat rate"
        " / 2027-01-04,1,600,1,0,50,3.3,9 / 2027-01-04,1,600,2,50,100,3.9,8"
        " / 2027-01-04,2,601,1,0,60,3.4,9",
    ],
    ids=["in full", "in outline", "from zero", "with other columns"],
)
def test_a_row_for_each_segment(content):
    assert [(o.row, o.parts, o.curve, o.unread) for o in offers_in(lines(content))] == [
        (2, {"no_load": 600}, [(50, 33), (100, 39)], ""),
        (4, {"no_load": 601}, [(60, 34)], ""),
    ]
    assert spans(lines(content)) == [("01-04 05", 1), ("01-04 06", 1)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2027-01-04,1,A,600,3,100,39", "row 3: segment 3 does not follow segment 2"),
        ("2027-01-04,2,A,600,2,100,39", "row 3: `HE` is `2` here, but `1`"),
        ("2027-01-04,1,B,600,2,100,39", "row 3: `Unit` is `B` here, but `A`"),
        ("2027-01-04,1,A,900,2,100,39", "row 3: `No-load` is `900` here, but `600`"),
        ("2027-01-04,1,A,600,,100,39", "row 3: `Segment` does not have a segment's number"),
        ("Note: more below / ,,,,2,100,39", "row 4: segment 2 does not follow"),
        ("TBD,TBD,A,TBD,TBD,TBD,TBD", "row 3: this offer of A has no date"),
        (" / ".join(f",,,,{n},{n},9" for n in range(2, 102)), "row 102: an offer has at most 100"),
    ],
    ids=range(8),
)
def test_segments_that_do_not_make_one_offer_are_refused(rows, words):
    assert words in refusal(stored, lines(f"{SEGMENTS} / 2027-01-04,1,A,600,1,50,33 / {rows}"))


def test_segments_need_their_numbers_and_one_column_of_each_kind():
    assert "Segment, MW and Price" in refusal(stored, lines("Date,MW,Price / 2027-01-04,5,9"))
    content = lines("Date,Segment,MW,Price,Bid / 2027-01-04,1,5,9,8")
    assert "`Price` and `Bid` are one part" in refusal(stored, content)


ACROSS = lines("Hub,2027-01-04,2027-01-05 / East,4.1,4.5 / West,9,9")
EAST = {date(2027, 1, 4): Fraction("4.1"), date(2027, 1, 5): Fraction("4.5")}


@pytest.mark.parametrize(
    "content",
    [
        ACROSS,
        f"Daily prices\n\n{ACROSS}Source: us\n",
        lines(",1/4/2027,1/5/2027,Average,1/13/2027 / East,4.1,4.5,4.3,"),
        lines("Hub,Unit,2027-01-04,2027-01-05 / East,(cents/MMBtu),410,450"),
        lines(
            "Traded,2027-01-03,2027-01-04 / Date,2027-01-04,2027-01-05 / East,4.1,4.5 / West,9,9"
        ),
        workbook(("D", [["Hub", *EAST], ["East", 4.1, 4.5]])),
        f"{ACROSS}Updated,2027-01-06,\n",
        ACROSS + "West,1,2\n" * 997,
    ],
    ids=range(8),
)
def test_dates_across_the_columns(content):
    assert values(content, column="East") == EAST


def test_hours_down_and_dates_across():
    content = "HE,2027-01-04,2027-01-05\n" + "".join(f"HE {n},{n},{n + 50}\n" for n in (1, 2, 3))
    found = observed(content, LMP).by_period
    assert {key: row.value for key, (row,) in found.items()} == {
        at(day, 4 + n): n + more for day, more in ((4, 0), (5, 50)) for n in (1, 2, 3)
    }
    assert found[at(5, 5)][0].origin == "t.csv, column C"


@pytest.mark.parametrize(
    "content",
    [
        ACROSS.replace("Hub", "cents/therm"),
        f"{ACROSS}In cents per therm\n",
        f"In,cents/therm\n{ACROSS}",
    ],
    ids=["corner", "footnote", "title"],
)
def test_a_unit_beside_dates_across_is_not_lost(content):
    assert "a title or note names ¢/therm" in warned(content, column="East")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (ACROSS, "could be in `East` or `West`"),
        (lines("Hub,2027-01-04,2027-01-05 / East,4.1,x"), "column C: `x` in `East` is not a"),
        (ACROSS + ACROSS.replace("-01-", "-02-"), "row 4: another row of dates begins here"),
        (f"{ACROSS}North,,-\n{ACROSS}", "row 5: another row of dates begins here"),
        (ACROSS + "East,1,2\n" * 999, "row 1001: with dates across the columns, the limit"),
    ],
    ids=range(5),
)
def test_what_dates_across_leave_open_is_refused(content, words):
    assert words in refusal(values, content)


def test_another_header_among_columns_of_hours_is_refused():
    content = lines("Date,HE1,HE2,HE3 / 2027-01-04,1,2,3 / Date,HE3,HE2,HE1 / 2027-01-05,3,2,1")
    assert "row 3: another header begins" in refusal(values, content, LMP)


def test_a_date_in_parts_is_carried_only_whole():
    content = lines("Year,Month,Day,HE,LMP / 2027,1,4,1,10 / ,,,2,20 / ,,5,3,30")
    assert "row 4: `Year` is empty." in refusal(values, content, LMP)


def test_a_total_with_no_date_is_not_said_to_be_carried():
    (account,) = observed(lines("Date,HE,LMP / 2027-01-04,1,10 / ,Total,10"), LMP).accounts
    assert account.notes == ["Times are in Eastern prevailing time."]


def test_a_date_is_carried_to_a_range_that_ends_at_midnight():
    content = lines("Date,Time,mw1,price1 / 2027-01-04,00:00-10:00,5,9 / ,10:00-00:00,5,8")
    assert spans(content) == [("01-04 05", 10), ("01-04 15", 14)]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("0-24", "1-24", [("01-04 05", 24), ("01-05 06", 23)]),
        ("1-23 / 24", "24", [("01-04 05", 23), ("01-05 04", 1), ("01-06 04", 1)]),
    ],
)
def test_ranges_count_in_one_way_on_every_day(first, second, expected):
    content = ranged("Hour", *first.split(" / ")) + f"2027-01-05,{second},50,9\n"
    assert spans(content) == expected


def test_the_account_says_that_a_range_is_of_hours_beginning():
    (account,) = observed(lines("Date,HB,LMP / 2027-01-04,0-9,30"), LMP).accounts
    assert uses(account) == ["date", "start of the hour", "value"]


def test_a_midnight_that_any_row_writes_out_is_one_hour():
    content = lines("Date,Unit,mw1,price1 / 2027-01-04 00:00,A,5,9 / 2027-01-04,B,5,9")
    assert spans(content) == [("01-04 05", 1)] * 2


def test_an_offer_may_end_400_days_after_it_starts():
    content = lines("Start date,End date,mw1,price1 / 2027-01-04,2028-02-08,5,9")
    assert spans(content) == [("01-04 05", 401 * 24)]


def test_other_units_first_hours_do_not_make_that_hour_the_repeated_one():
    rows = (f"2027-11-07,{row},5,{n}" for n, row in enumerate(["A,1", "A,2", "A,2", "B,1", "C,1"]))
    content = "\n".join(["Date,Unit,HE,mw1,price1", *rows])
    assert spans(content) == [(f"11-07 {hour:02}", 1) for hour in (4, 5, 6, 4, 4)]


def test_the_unit_of_another_row_is_no_title():
    assert warned(f"{ACROSS}North (cents/therm),41,\n", column="East") == ""


def test_nodes_among_columns_of_hours_are_told_apart():
    content = lines("Node,Date,HE1,HE2,HE3 / A,2027-01-04,1,2,3 / B,2027-01-04,7,8,9")
    assert advised(refusal(values, content, LMP)) == [{"where": {"Node": "A"}}]
    assert values(content, LMP, where={"Node": "A"}) == {at(4, 4 + n): n for n in (1, 2, 3)}
    assert "Remove one of the two" in refusal(values, content.replace("B,", "A,"), LMP)


def test_a_table_of_hours_across_may_have_its_own_column_named_value():
    rows = "Date,Value,HE1,HE2,HE3 / 2027-01-05,MCC,1,2,3 / 2027-01-05,LMP,31,32,33"
    wanted = Wanted("lmp", measure("$/MWh"), "hour")
    assert list(values(lines(rows), wanted, where={"Value": "LMP"}).values()) == [31, 32, 33]
