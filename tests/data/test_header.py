"""Where the header is, which sheet is meant, and what becomes of the rows around the data."""

import pickle
from datetime import date, timedelta

import pytest

from policylint import limits
from policylint.data.opening import open_table
from policylint.data.tables import AmbiguityError
from policylint.errors import NeedsSettingError
from tests.data.support import left_out, lines, observed, opened, refusal, values, workbook
from tests.support import write

ROW = "2025-03-03,1,2"


@pytest.mark.parametrize(
    ("text", "header", "first_row"),
    [
        (f"Day,A,B / #N/A,#N/A,=A1 / {ROW}", "Day|A|B", 2),
        (f"Day,A,B / #N/A,#N/A, / {ROW}", "Day|A|B", 2),
        (f"Day,A,B / ,#N/A, / {ROW}", "Day|A #N/A|B", 3),
        (f"Day,#REF!,#REF! / {ROW}", "Day|#REF!|#REF!", 2),
        (f"Unnamed: 0,-,A,B / x,{ROW}", "||A|B", 2),
        (f"Only a title / {ROW}", "||", 2),
        (f"2025-04-01 / Day,A,B / {ROW} / {ROW}", "Day|A|B", 3),
        (f"Plant,3954 / Day,A,B / {ROW} / {ROW}", "Day|A|B", 3),
        (f"Plant,3954 / Day,A,B / {ROW}", "Day|A|B", 3),
        ("Run,2025-04-01 / A,B / 1,2 / 3,4 / 5,6", "A|B", 3),
        (f"Day,A,B / ,5, / {ROW} / {ROW}", "Day|A|B", 2),
        (f"Prices,daily / Day,A,B / {ROW}", "Day|A|B", 3),
        (f"Prices,daily,firm / Day,A,B / {ROW}", "Day|A|B", 3),
        (f"Prices,,,draft / Day,A,B / {ROW}", "Day|A|B", 3),
        (f"Day,, / ,A,B / {ROW}", "|A|B", 3),
        (f",x,y / Day,A,A / {ROW}", "Day|x A|y A", 3),
        (f"Day,x, / ,A,B / {ROW}", "Day|x A|x B", 3),
        (f"Day,A,B / Date,$/gal,EUR / {ROW}", "Day Date|A $/gal|B EUR", 3),
        (
            f"Day,A,B / Date,(in tons),(in tons each) / {ROW}",
            "Day Date|A (in tons)|B (in tons each)",
            3,
        ),
        (f"Day,A,B / Date,tons,C / {ROW}", "Date|tons|C", 3),
        (f"Day,A / Date,tons,gal / {ROW}", "Date|tons|gal", 3),
        ("Day,A / Date,tons / 2025-03-03,1", "Day Date|A tons", 3),
        (f"Day,A,B / Date,Tons in,Tons out / {ROW}", "Date|Tons in|Tons out", 3),
        (f"Day,,B / ,tons,gal / {ROW}", "Day|tons|B gal", 3),
        (f"Day,A, / x,tons, / {ROW}", "Day x|A tons|", 3),
        (f",E,,W, / ,x,,, / Day,a,b,a,b / {ROW},3,4", "Day|E x a|E x b|W a|W b", 4),
        (f",E,,, / ,x,,y, / Day,a,a,a,a / {ROW},3,4", "Day|E x a|E x a|E y a|E y a", 4),
        (f"a,b,c,d / w / x / y / Day,A,B / {ROW},3", "Day|A|B", 6),
        ("Start,End,A / 2025-03-03,2025-03-04,1 / 45720,45721,2", "Start|End|A", 2),
        ("From,2025-03-03,2025-03-04 / 2025-03-03,1,2", "||", 1),
        (f"Day,x, / ,A,B / {ROW} / ,1,2", "Day|x A|x B", 3),
        (f"Day,x / ,A,B / {ROW}", "Day|x A|x B", 3),
        (f",daily,firm / ,A,B / {ROW}", "|A|B", 3),
        (f"Prices / ,x,y / Day,A,A / {ROW}", "Day|x A|y A", 4),
        (f"Gas,,Oil, / Day,A,Day,A / {ROW},3", "Gas Day|Gas A|Oil Day|Oil A", 3),
        (f",E,,W, / ,a,b,a,b / Day,tons,,tons, / {ROW},3,4", "Day|E a tons|E b|W a tons|W b", 4),
        (f"Plant,3954,East / Day,,B / {ROW} / {ROW}", "Day||B", 3),
        (f"2025-04-01,, / Day,A,B / {ROW}", "Day|A|B", 3),
        ("2025-04-01 / Day,A / 2025-03-03,1", "Day|A", 3),
        ("a,b,c / Run,2025-04-01 / A,B / 1,2 / 3,4", "A|B", 4),
        ("a,b,c / Plant,,3954 / A,B / 1,2 / 3,4", "A|B", 4),
        ("Plant,3954 / A,B / 1,2 / 3,4", "A|B", 3),
        ("Run,2025-04-01 / A,Day / 1,2025-03-03", "A|Day", 3),
        ("East,2025-03-03, / see,below / East,2025-03-04,1", "||", 1),
        ("East,1 / Revised / 2 / East,3", "|", 1),
        ("East,1 / Revised / 2,3", "|", 1),
        ("A,Day / x,2025-03-03 / see,below / 1,2025-03-04", "A|Day", 2),
        ("A,Day,B / x,2025-03-03,y / A,Day,B,C / x,2025-03-04,1,2", "A|Day|B", 2),
        ("Hub,2025-03-03,2025-03-04 / Day,Mon,Tue / East,1,2", "Hub|Day|East", 2),
        ("2025 / A,B,C / 1,x,x / x,1,x / x,x,1 / x,x,1", "A|B|C", 3),
        ("A,B / 1,x / Revised / 3,4 / 5,6", "A|B", 2),
        ("From,To,A / 2025-03-03,,1 / Revised / 2025-03-04,2025-03-05,2", "From|To|A", 2),
        ("Hub,Day,A / East,2025-03-03, / East,45720,2", "Hub|Day|A", 2),
        (
            "On,From,To / ,2025-03-03,2025-03-04 / 2025-03-03,45720,45721 / ,45722,45723",
            "On|From|To",
            2,
        ),
    ],
    ids=str,
)
def test_the_header_and_the_first_row(text, header, first_row):
    table = opened(lines(text))
    assert ("|".join(table.header), table.first_row) == (header, first_row)


def test_figures_that_count_up_beside_a_date_are_no_header_of_hours():
    counted = ",".join(map(str, range(23)))
    assert opened(lines(f"Date,{counted} / 2025-03-03,{counted}")).first_row == 2
    assert opened(lines(f"{counted} / {counted.replace('2', '7')}")).first_row == 2


def test_a_header_of_hours_may_have_a_plants_number_in_its_corner():
    hours = ",".join(map(str, range(1, 25)))
    assert opened(lines(f"101,{hours} / 2025-03-03{',4' * 24}")).first_row == 2


@pytest.mark.parametrize(
    "text", ["Day,OFO / Monday,late", "Day,OFO,Note / x / Day,OFO", "Notices", "Monday,yes"]
)
def test_text_below_a_header_is_not_taken_for_an_empty_table(text):
    assert "has no rows" in refusal(open_table, write("t.csv", lines(text)), may_be_empty=True)


@pytest.mark.parametrize("title", ["Notices", "Notices; none, so far"])
def test_a_table_may_be_only_a_title_and_a_header(title):
    table = open_table(write("t.csv", lines(f"{title} / Day,OFO,Note")), may_be_empty=True)
    assert (table.header, table.titles) == (["Day", "OFO", "Note"], [title.replace(",", "")])
    assert list(table.rows()) == list(table.rows({"OFO": "yes"})) == []


def test_of_several_empty_sheets_the_first_is_read():
    book = workbook(("A", [["Day", "OFO"]]), ("B", [["Day", "Alert"]]))
    assert open_table(write("t.xlsx", book), may_be_empty=True).header == ["Day", "OFO"]


def test_a_column_by_its_closest_name_or_its_letter():
    table = opened(lines("Date,low,Low,Net_MW,Cost ($),A, / 2025-03-03,1,2,3,4,5,6"))
    names = ("low", " Low", "DATE", "net mw", "cost", "A", "B", "G")
    assert list(map(table.column, names)) == [1, 2, 0, 3, 4, 5, 1, 6]
    assert "columns B and C are all `LOW`" in refusal(table.column, "LOW")
    assert "has no column ` `" in refusal(table.column, " ")
    assert "`Date`" in refusal(table.column, "Dat")


def test_a_long_list_of_columns_is_cut_and_twins_are_named_by_letter():
    table = opened(lines("Date" + ",X" * 13 + " / 2025-03-03" + ",1" * 13))
    assert table.titled([0, 1]) == "`Date` and `B` (X)"
    assert table.titled(range(12)).endswith("and `L` (X)")
    assert table.titled(range(14)).endswith("`L` (X) and 2 more")


def test_what_each_column_looks_like():
    table = opened(
        lines(
            "Settle date,Hub,North Hub,Node,Cost basis,Cost,High,HE,TZ,Spare,Bad"
            " / 2025-03-03,A,1.5,7,firm,1,1.5,1,ET,,#REF!"
        )
    )
    assert "|".join(column.looks_like for column in table.account.columns) == (
        "dates|an ID|numbers|an ID|text|money|numbers|hours|time zones|empty|errors"
    )


def test_a_column_holds_what_half_its_cells_do_errors_aside():
    table = opened(lines("A,B,C,D / 1,1,1,x / x,#N/A,x,x / ,=A1,x,x / ,#N/A,,x / ,=A1,,x"))
    assert (table.holding("number"), table.holding("text")) == ([0, 1], [0, 2, 3])


def test_a_column_that_is_empty_at_first_is_looked_into():
    table = opened("A,B,C\n" + "1,,\n" * 200 + "1,NA,\n" + "1,5,\n" * 13)
    assert table.account.columns[1].looks_like == "empty at first"
    table.look_further([0, 1, 2])
    assert [c.looks_like for c in table.account.columns] == ["numbers", "numbers", "empty"]
    assert table.texts(1) == ["5"] * 12
    assert table.holding("number") == [0, 1]


def test_looking_further_leaves_alone_what_the_first_rows_show():
    table = opened("A,B\n" + "1,x\n" * 200)
    table.look_further([0, 1])
    assert table.kinds == [{"number": 199}, {"text": 199}]


def test_a_column_looks_like_most_of_its_cells_and_one_fraction_makes_it_no_id():
    table = opened(lines("North Hub,High / 4,1 / 4.5,2 / 5,x"))
    assert [column.looks_like for column in table.account.columns] == ["numbers", "numbers"]


def test_each_row_that_is_no_data_has_its_reason():
    content = lines(
        "Date,Price / 2025-03-03,4 / ,, / DATE,price / Price / March total,4 / (1 row),1"
        " / Page 1,of,2 / 2025-03-03,4 / see,below"
    )
    (account,) = observed(content).accounts
    assert (account.rows, account.used) == (8, 1)
    assert left_out(account) == {
        "the header again": [4],
        "a note": [5, 7, 8, 10],
        "a total or other summary": [6],
        "the same as an earlier row": [9],
    }


@pytest.mark.parametrize("row", ["3rd of March,high", "Monday,4", "#REF!,", "x,Price"])
def test_a_row_that_may_be_data_is_no_note(row):
    assert "t.csv, row 3: " in refusal(values, lines(f"Date,Price / 2025-03-03,4 / {row}"))


def test_only_the_first_rows_with_one_fault_are_named():
    table = opened(lines("Date,Price / 2025-03-03,4"))
    for row in (2, 2, *range(3, 20)):
        table.warn("odd.", row)
        table.account.leave(row, "odd")
    assert table.account.warnings == [f"t.csv, row {row}: odd." for row in range(2, 12)]
    assert (table.account.left_out["odd"].count, left_out(table.account)) == (
        19,
        {"odd": [2, 3, 4, 5, 6]},
    )


@pytest.mark.parametrize(
    ("days", "gaps"),
    [
        ((0,), []),
        ((0, 1, 2, 3, 4, 8, 9, 10, 11), []),
        ((0, 1, 2, 3, 4, 9, 10, 11), [4]),
        ((0, 1, 2, 3, 4, 5, 7, 8, 11), [8, 5]),
        ((0, 1, 2, 3, 4, 5, 7, 8, 9, 10), []),
        ((0, 7, 14, 24, 31, 42), [31]),
    ],
    ids=["one", "long weekend", "longer", "every day", "one Saturday", "weekly"],
)
def test_gaps_go_by_the_tables_usual_step(days, gaps):
    def name(day):
        return str(date(2025, 3, 3) + timedelta(day))  # A Monday.

    (account,) = observed("Date,Price\n" + "".join(f"{name(n)},4\n" for n in days)).accounts
    assert (account.first, account.last) == (name(0), name(days[-1]))
    assert [gap.after for gap in account.longest_gaps] == list(map(name, gaps))
    assert account.gap_count == len(gaps)


HUBS = lines("Date,Hub,Id,Price / 2025-03-03,North Hub,7.0,4 / 2025-03-03,South,8,5")


def test_where_ignores_spelling_and_says_what_it_does_not_find():
    assert list(values(HUBS, where={"Hub": "north_hub", "Id": 7}).values()) == [4]
    assert "no row has `Soth` in `Hub`" in refusal(values, HUBS, where={"Hub": "Soth"})
    both = f"{HUBS}2025-03-04,South,7,6\n2025-03-04,West,9,6\n"
    assert "no row has `9` in `Id`" in refusal(values, both, where={"Hub": "South", "Id": 9})
    broken = HUBS.replace("South", "#REF!")
    assert "row 3: `#REF!` hides" in refusal(values, broken, where={"Hub": "North Hub"})


def test_a_look_at_the_rows_keeps_to_where():
    assert list(opened(HUBS).scan({"Hub": "south"})) == [(3, ["2025-03-03", "South", "8", "5"])]


def test_advice_spells_a_name_as_the_table_does():
    assert '`where = { "Hub" = "Énergir" }`' in refusal(
        values, HUBS.replace("North Hub", "Énergir")
    )


def priced(heading, price):
    return [["Date", heading], [date(2025, 3, 3), price]]


def test_the_sheet_is_the_one_that_fits():
    book = workbook(("Gas", priced("Gas", 4)), ("Plants", [["Id", "MW"], [1, 2]]), ("Blank", []))
    (row,) = observed(book).by_period[date(2025, 3, 3)]
    assert (row.value, row.origin) == (4, "t.csv, sheet Gas, row 2")
    table = opened(book, "gas")
    assert (table.name, table.account.other_sheets) == ("t.csv, sheet Gas", ["Plants", "Blank"])
    assert "has no sheet `Oil`" in refusal(opened, book, "Oil")
    book = workbook(("Gas", priced("Gas", 4)), ("Oil", priced("Oil", 2)))
    assert list(values(book, column="Oil").values()) == [2]
    assert "Choose one with `sheet`" in refusal(values, book, column="Coal")


def test_a_sheets_exact_name_comes_first_and_a_text_file_has_none():
    book = workbook(("A 1", priced("Gas", 4)), ("A_1", priced("Gas", 2)))
    assert list(values(book, sheet="A_1").values()) == [2]
    assert list(values(HUBS, sheet="Any", where={"Id": 8}).values()) == [5]


@pytest.mark.parametrize(
    ("limit", "size", "words"),
    [("TABLE_COLUMNS", 4, "columns"), ("TABLE_ROWS", 3, "rows")],
)
def test_a_limit_is_the_most_that_is_read(monkeypatch, limit, size, words):
    monkeypatch.setattr(limits, limit, size)
    assert opened(HUBS).first_row == 2
    monkeypatch.setattr(limits, limit, size - 1)
    assert f"the limit of {size - 1} {words}" in refusal(opened, HUBS)


def test_an_error_says_whether_a_setting_would_help_also_in_a_worker():
    table = opened(HUBS)
    assert not isinstance(table.error(2, "x"), NeedsSettingError)
    assert isinstance(table.error(2, "x", needs_setting=True), NeedsSettingError)
    copy = pickle.loads(pickle.dumps(AmbiguityError("x", "key", ["a"])))
    assert (str(copy), copy.key, copy.choices) == ("x", "key", ["a"])


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (f",x,y / ,v,v / ,w,w / Day,A,A / {ROW}", "Day|x v w A|y v w A"),
        (f",x,y / ,u,u / ,v,v / ,w,w / Day,A,A / {ROW}", "Day|u v w A|u v w A"),
        (f"Day,A,B / Date,EUR,GBP / {ROW}", "Day Date|A EUR|B GBP"),
        ("Hub,2025-03-03,2025-03-04,5 / East,1,2,3", "|||"),
        ("Hub,2025-03-03,2025-03-04 / East,x,y", "||"),
    ],
    ids=str,
)
def test_how_far_up_a_header_reaches(text, header):
    found = opened(lines(text)).header
    assert "|".join(found) == header


def test_the_sheets_that_are_not_read_are_the_others_with_data():
    book = workbook(("A", priced("Gas", 4)), ("B", priced("Oil", 2)), ("C", [["Date", "Coal"]]))
    table = open_table(
        write("t.xlsx", book), fits=lambda own: own.matching("Oil"), may_be_empty=True
    )
    assert [own.sheet.name for own in (table, *table.others)] == ["B", "A"]
    book = workbook(("A", [["Day", "Gas"], [20250303, 4]]), ("B", priced("Oil", 2)))
    assert list(values(book, column="Gas").values()) == [4]


def test_titles_are_the_rows_above_the_header_and_the_notes_below():
    table = opened(lines("Prices / Date,Price / 2025-03-03,4 / Total,4 / In cents"))
    assert [table.leaves_note(row) for row in table.sample[1:]] == [True, True]
    assert [title.strip() for title in table.titles] == ["Prices", "In cents"]


def test_a_header_of_two_rows_may_come_again():
    header = "Day,A / Date,tons"
    found = observed(lines(f"{header} / 2025-03-03,4 / {header} / 2025-03-04,4"))
    assert (len(found.by_period), left_out(found.accounts[0])) == (2, {"the header again": [4, 5]})
    assert len(values(lines(",A,B / 2025-03-03,4, / ,see,below"))) == 1


def test_sheets_that_are_all_named_like_front_matter_are_still_a_choice():
    book = workbook(("Info", priced("Gas", 4)), ("Notes", priced("Gas", 2)))
    assert "has data on `Info` and `Notes`" in refusal(values, book)


def test_a_transposed_tables_columns_go_by_the_numbers_of_their_rows():
    table = opened(lines("Hub,2025-03-03,2025-03-04 / East,1,2 / West,3,4"))
    assert table.texts(table.column("3")) == ["3", "4"]


@pytest.mark.parametrize(
    "title",
    [
        "Downloaded,2025-04-01",
        "Report,Gas / Run on,2025-04-01, / Plant,3954",
        "From,2025-03-01,to,2025-03-31",
        "Prices, daily, firm, by hub / Run on,2025-04-01",
    ],
)
@pytest.mark.parametrize("day", ["2025-03-03", "20250303"])
def test_a_title_whose_value_stands_over_the_dates_is_no_first_row(title, day):
    content = lines(f"{title} / Hub,Date,Price (cents/therm) / East,{day},40")
    assert values(content) == {date(2025, 3, 3): 4}
