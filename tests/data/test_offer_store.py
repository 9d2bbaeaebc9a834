"""Submitted offers as they are read, before any policy judges them. Midnight is 05:00 UTC."""

from datetime import date
from pathlib import Path

import pytest

from policylint.data.offers import OfferReader, OfferStore, Scope, Spelling
from tests.data.support import (
    left_out,
    lines,
    offers_in,
    opened,
    refusal,
    spans,
    stored,
    uses,
    workbook,
)
from tests.support import write

HEADER = "Date,HE,mw1,price1"
PARTS = "no_load,start_hot,start_intermediate,start_cold"


def offer(header, cells):
    (found,) = offers_in(lines(f"{HEADER},{header} / 2027-01-04,1,50,30,{cells}"))
    return found


def hourly(*hours):
    return lines(HEADER + "".join(f" / 2027-01-04,{hour},50,30" for hour in hours))


def test_equal_hours_in_a_row_are_one_offer_in_either_order():
    assert (
        spans(hourly(1, 2, 3, 5)) == spans(hourly(5, 3, 2, 1)) == [("01-04 05", 3), ("01-04 09", 1)]
    )
    assert [found.row for found in offers_in(hourly(1, 2, 3, 5))] == [2, 5]
    assert spans(hourly(3, 1)) == [("01-04 05", 1), ("01-04 07", 1)]


def test_a_file_of_several_batches_loses_no_row(monkeypatch):
    monkeypatch.setattr("policylint.data.offers._BATCH", 2)
    store = OfferStore(Path("o.db"))
    counts = store.fill(write("o.csv", hourly(1, 3, 5, 7)), Spelling(), Scope(None, None, None))
    assert sum(counts) == 4
    assert [found.row for found in store.offers(store.bidders[0])] == [2, 3, 4, 5]


def test_only_the_days_and_market_asked_for_count():
    content = lines(
        "From date,To date,Market,mw1,price1 / 2027-01-03,2027-01-06,DA,50,30"
        " / 2027-01-04,2027-01-04,RT,50,30 / 2027-01-02,2027-01-03,DA,50,31"
        " / 2027-01-06,2027-01-06,DA,50,31 / 2027-01-05,2027-01-05,,50,32"
    )
    scope = Scope.of(date(2027, 1, 4), date(2027, 1, 5), "day_ahead")
    store = stored(content, scope)
    assert (scope.hours, store.days) == (48, (date(2027, 1, 4), date(2027, 1, 5)))
    assert [bidder.market for bidder in store.bidders] == ["day_ahead", ""]
    assert left_out(store.accounts[0]) == {
        "of another market": [3],
        "outside the days audited": [4, 5],
    }
    assert spans(content, scope) == [("01-04 05", 48), ("01-05 05", 24)]
    later = Scope.of(date(2027, 2, 1), None, None)
    assert later.hours == Scope.of(None, date(2027, 2, 1), None).hours == 0
    assert "has no offers for those days" in refusal(stored, content, later)


@pytest.mark.parametrize(
    ("cells", "curve"),
    [
        ("50,30,0,0,,", [(50, 30)]),
        ("50,30,90,0,NaN,NaN", [(50, 30), (90, 0)]),
        ("50,30,,,90,40", [(50, 30), (None, None), (90, 40)]),
        ("0,0,0,0,0,0", [(0, 0)]),
        (",,,,,", []),
    ],
)
def test_padding_is_no_point(cells, curve):
    content = lines(
        f"{HEADER},mw2,price2,mw3,price3 / 2027-01-04,1,{cells} / 2027-01-04,2,1,1,1,1,1,1"
    )
    assert offers_in(content)[0][5:] == (curve, "", "")


def test_each_part_the_slope_and_the_schedule():
    found = offer("Cold SU,Warm start,Hot,NL ($/h),Use slope,Fuel", "4,3,2,1,Y,oil")
    assert found.parts == {"no_load": 1, "start_hot": 2, "start_intermediate": 3, "start_cold": 4}
    assert (found.slope, found.schedule, found.unread) == (True, "oil", "")
    assert [offer("Use slope", cell).slope for cell in ("no", "")] == [False, None]
    assert offer("No-load ($000)", "1.5").parts == {"no_load": 1500}


@pytest.mark.parametrize(
    "heading",
    [
        "Hot start time",
        "HotStartuptime (h)",
        "Max hot starts",
        "Hot start (MMBtu)",
        "Heat input 1 (MW)",
        "Note 1",
    ],
)
def test_what_only_sounds_like_a_part_is_none(heading):
    found = offer(f"{PARTS},{heading}", "1,2,3,4,9")
    assert (found.parts["start_hot"], found.curve, found.unread) == (2, [(50, 30)], "")


@pytest.mark.parametrize(
    ("heading", "cell", "with_every_part", "with_one_absent"),
    [
        ("Shutdown cost", "9", "unread", "unread"),
        ("Shutdown cost", "#REF!", "unread", "unread"),
        ("Shutdown cost", "0", "", ""),
        ("Soak", "9", "unread", "unread"),
        ("Soak time", "9", "", ""),
        ("Soak ramp", "9", "", ""),
        ("Start fuel cost", "9", "", "unread"),
        ("Energy cost", "9", "unread", "unread"),
        ("Other cost", "9", "warning", "unread"),
        ("Other cost", "9 each", "", "unread"),
        ("Gas price", "9", "", ""),
        ("Other", "9", "", "unread"),
        ("Other", "v9", "", ""),
        ("Version", "9", "", ""),
        ("Ticket no", "9", "", ""),
        ("Bid updated", "2027-01-03", "", ""),
    ],
)
def test_a_column_that_is_not_known(heading, cell, with_every_part, with_one_absent):
    def outcome(parts):
        content = lines(f"{HEADER},{parts},{heading} / 2027-01-04,1,50,30,1,2,3,4,{cell}")
        if offers_in(content)[0].unread:
            return "unread"
        return "warning" if f"`{heading}`" in " ".join(stored(content).warnings) else ""

    assert outcome(PARTS) == with_every_part
    assert outcome(PARTS.replace("no_load", "Eco min")) == with_one_absent


def test_a_first_column_of_row_numbers_is_no_part():
    assert offers_in(lines(f",{HEADER} / 7,2027-01-04,1,50,30"))[0].unread == ""
    assert offers_in(lines(f"Other,{HEADER} / 7,2027-01-04,1,50,30"))[0].unread


def test_each_unread_cell_is_named_by_its_own_row():
    content = lines(f"{HEADER},no_load / 2027-01-04,1,50,30,W / 2027-01-04,3,50,30,W")
    assert [found.unread for found in offers_in(content)] == [
        f"o.csv, row {row}: `no_load` is withheld." for row in (2, 3)
    ]
    assert offer("no_load", "NaN").unread == ""


def test_a_decimal_comma_is_never_stored_as_it_is_written():
    content = lines("Date;HE;mw1;price1 / 2027-01-04;1;50;30,5 / 2027-01-04;2;50;1.250")
    assert [found.curve[0][1] for found in offers_in(content)] == [30.5, 1250]


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("No-load ($/MWh)", "1", "is not in $/h"),
        ("No-load (EUR)", "1", "is not in $/h"),
        ("no_load,NL", "1,2", "`no_load` and `NL` are one part"),
        ("bid1", "1", "`price1` and `bid1` are one part"),
        ("mw2", "1", "a column price2"),
        ("Market", "spot", "row 2: `spot` is not one of"),
        ("Slope", "steep", "row 2: `steep` in `Slope` is not yes or no"),
    ],
)
def test_offers_that_cannot_be_read(header, cells, words):
    assert words in refusal(offer, header, cells)


@pytest.mark.parametrize("last", ["2027-01-03", "2028-02-09"])
def test_a_row_of_days_must_be_a_period(last):
    content = lines(f"From date,To date,mw1,price1 / 2027-01-04,{last},50,30")
    assert f"row 2: 2027-01-04 through {last} is not a period" in refusal(stored, content)


@pytest.mark.parametrize(
    "row",
    [
        "Date,HE,unit,mw1,price1",
        "Total,,A,50,30",
        "Note:,,Total,50,30",
        "# old,1,A,50,30",
        "Page 1,,A,,",
        "2027-01-04,25,A,0,0",
    ],
)
def test_a_note_among_offers_is_left_out(row):
    content = lines(
        f"Date,HE,unit,mw1,price1 / 2027-01-04,1,A,50,30 / {row} / 2027-01-04,2,A,50,30"
    )
    assert spans(content) == [("01-04 05", 2)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("1,A,gas / 1,A,oil / 2,A,gas / 2,A,oil / 2,A,gas / 2,A,oil", [("11-07 04", 3)] * 2),
        ("1,A,gas / 1,B,gas / 2,A,gas / 2,B,gas / 2,A,gas / 2,B,gas", [("11-07 04", 3)] * 2),
        ("1,A,gas / 2,A,gas / 2,A,oil", [("11-07 04", 2), ("11-07 06", 1)]),
        (
            "1,A,gas / 1,A,oil / 2,A,oil / 2,A,oil / 2,A,oil",
            [("11-07 04", 1), ("11-07 04", 3), ("11-07 06", 1)],
        ),
    ],
    ids=["schedules", "units", "a switch of fuel", "a row too many"],
)
def test_the_repeated_hour_goes_by_each_bidders_own_rows(rows, expected):
    text = "".join(f"2027-11-07,50,30,{row}\n" for row in rows.split(" / "))
    assert spans(f"Date,mw1,price1,HE,unit,fuel\n{text}") == expected


def test_a_day_may_have_a_row_for_each_schedule():
    content = lines("Date,fuel,mw1,price1 / 2027-01-04,gas,50,30 / 2027-01-04,oil,50,90")
    assert spans(content) == [("01-04 05", 24)] * 2
    assert "each is taken for its whole day" in stored(content).warnings[-1]
    assert "row 3: this day has a row" in refusal(stored, content.replace("oil", "gas"))


def test_another_sheet_with_mw_is_named():
    offers = [HEADER.split(","), ["2027-01-04", 1, 50, 30]]
    others = [
        ("More", [["Day", "MW"], [1, 2]]),
        ("Gas", [["Day", "Dth"], [1, 2]]),
        ("New", [["Day", "MW"]]),
    ]
    assert stored(workbook(*others, ("Offers", offers))).warnings[1:] == [
        "o.csv, sheet Offers: sheet `More` has MW too, but is not audited."
    ]


def test_a_database_that_cannot_be_written_is_an_error():
    rows = OfferStore(Path("no/o.db")).fill(
        write("o.csv", hourly(1)), Spelling(), Scope(None, None, None)
    )
    assert "Cannot use no" in refusal(list, rows)


@pytest.mark.parametrize(
    "text",
    [
        "Date,HE,Qty 1,P 1 / 2027-01-04,1,50,30",
        "Date,HE,MWh 1 (MW),Bid 1 qty ($/MWh) / 2027-01-04,1,50,30",
        "Date,HE,Segment,MW,Price,mw1,price1 / 2027-01-04,1,1,0,0,50,30",
        "Date,HE,Offer ID,Segment,MW,Price / 2027-01-04,1,7,1,50,30",
        "Date,HE,Offer segment,MW,Price / 2027-01-04,1,1,50,30",
        "Date,HE,Offer type,Segment,MW,Price / 2027-01-04,1,cost,1,50,30",
        "Date,HE,MW 1,Price 1 (2027) / 2027-01-04,1,50,30",
    ],
)
def test_which_columns_are_the_points(text):
    assert [found.curve for found in offers_in(lines(text))] == [[(50, 30)]]


def test_a_workbook_that_hides_its_errors_has_no_blank_that_passes():
    table = opened(lines(f"{HEADER},no_load / 2027-01-04,1,50,30,6 / 2027-01-04,2,50,30,"))
    table.sheet = table.sheet._replace(hides_errors=True)
    batches = OfferReader(table, Spelling(), Scope(None, None, None))
    unread = [record[-1] for _, records in batches for record in records]
    assert [reason[:38] for reason in unread] == ["", "t.csv, row 3: `no_load` is blank, or a"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Start,End,mw1,price1 / 2027-01-04,2027-01-04 10:00,50,30", [("01-04 05", 10)]),
        ("Unit,Date,mw1,price1 / A,2027-01-04,50,30", [("01-04 05", 24)]),
    ],
)
def test_a_row_from_midnight_is_for_its_day_unless_it_says_when_it_ends(text, expected):
    assert spans(lines(text)) == expected


def test_headings_that_are_close_to_those_of_an_offer():
    header = "Date,HE,Qty 1 (MWh),price1,Note 2,Hot start runtime,Hot start as of,Use slope"
    content = lines(f"{header} / 2027-01-04,1,0,,x,4,2027-01-01,")
    assert uses(stored(content).accounts[0])[2:] == ["mw1", "price1", "", "", "", "slope flag"]
    assert offers_in(content)[0].curve == [(0, None)]


@pytest.mark.parametrize(
    ("heading", "cells", "markets"),
    [
        ("Market run", ("DA", "RT"), ["day_ahead", "real_time"]),
        ("Market notes", ("tight", "RT"), [""]),
        ("Market notes", ("", ""), [""]),
    ],
)
def test_a_column_with_market_in_its_name_goes_by_its_cells(heading, cells, markets):
    rows = "".join(f" / 2027-01-04,{n},50,30,{cell}" for n, cell in enumerate(cells, 1))
    assert [own.market for own in stored(lines(f"{HEADER},{heading}{rows}")).bidders] == markets


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Market run", ("RTT", "RT", "RT"), "row 2: `RTT` is not one of"),
        ("Market run", ("RT", "RTT", "RTT"), "row 3: `RTT` is not one of"),
        ("Use slope", ("yse", "yes", "yes"), "row 2: `yse` in `Use slope` is not yes or no"),
    ],
)
def test_a_mistyped_cell_does_not_hide_its_column(heading, cells, words):
    rows = "".join(f" / 2027-01-04,{n},50,30,{cell}" for n, cell in enumerate(cells, 1))
    assert words in refusal(stored, lines(f"{HEADER},{heading}{rows}"))


def test_a_table_with_no_points_is_asked_for_the_first():
    assert "a column mw1" in refusal(stored, lines("Date,HE,no_load / 2027-01-04,1,600"))


def test_a_column_that_is_empty_at_first_may_still_be_a_part():
    rows = "".join(f" / 2027-01-{d:02},{n},50,30," for d in range(1, 11) for n in range(1, 25))
    first, last = offers_in(lines(f"{HEADER},Soak{rows}9"))
    assert (first.hours, first.unread, last.hours) == (239, "", 1)
    assert "`Soak` may be a part" in last.unread


def test_a_column_of_hours_is_no_part_whatever_its_heading():
    assert offers_in(lines("Date,Interval,mw1,price1 / 2027-01-04,1,50,30"))[0].unread == ""


def test_a_cell_that_is_withheld_is_named_before_a_column_that_is_not_known():
    assert offer("no_load,Soak", "W,9").unread == "o.csv, row 2: `no_load` is withheld."


def test_a_row_with_no_date_is_an_offer_only_if_it_names_a_unit():
    assert spans(f"{hourly(1)}Note:,,see,below\n") == [("01-04 05", 1)]
    content = lines("Date,unit,mw1,price1 / 2027-01-04,A,50,30 / TBD,A,TBD,TBD")
    assert "row 3: this offer of A has no date" in refusal(stored, content)
