"""The kind of file is recognized first, and a workbook's cells keep their kinds."""

import gzip
import io
import json
import zipfile
from datetime import date, datetime, time, timedelta
from fractions import Fraction

import pytest
import xlsxwriter
from click.testing import CliRunner
from openpyxl.chart import BarChart
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from policylint import limits
from policylint.cli import cli
from policylint.data import workbook_parts
from policylint.data.formats import sheets_of
from policylint.data.workbook_parts import Parts
from tests.data.support import refusal, repacked, values, warned, workbook, zipped
from tests.support import FLAWED, HENRY_HUB, run, write

PLAIN = "Date,Price\n2025-03-03,4.125\n2025-03-04,4.5\n"
EXPECTED = {date(2025, 3, 3): Fraction("4.125"), date(2025, 3, 4): Fraction("4.5")}
ROWS = [["Date", "Price"], *([day, float(value)] for day, value in EXPECTED.items())]
RECORDS = [{"date": str(day), "value": float(value)} for day, value in EXPECTED.items()]
COMPANION = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X        "


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a/prices.csv": PLAIN, "__MACOSX/a/._prices.csv": COMPANION, "terms.pdf": "x"}),
        zipped({"prices.csv": PLAIN.encode("utf-16"), "README.txt": "Made on,2025-03-05\n"}),
        zipped({"prices.xlsx": workbook(("Data", ROWS))}),
        gzip.compress(PLAIN.encode()),
        json.dumps(RECORDS, indent=2),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"links": [{"rel": "self", "n": 1}], "items": RECORDS, "totalRows": 2}),
        json.dumps(
            {"response": {"data": [r | {"area": "NA", "units": "$/MMBTU"} for r in RECORDS]}}
        ),
        json.dumps(
            {
                "observations": [
                    {"realtime_start": "2025-04-01", "realtime_end": "2025-04-01"} | record
                    for record in RECORDS
                ]
            }
        ),
    ],
    ids=range(9),
)
def test_a_table_is_read_in_whatever_it_came(content):
    assert values(content) == EXPECTED
    assert warned(content) == ""


def test_an_archives_tables_are_chosen_like_sheets():
    content = zipped({"east.csv": PLAIN.replace("4.5", "9"), "west.csv": PLAIN})
    assert "`east.csv` and `west.csv`. Choose one with `sheet`" in refusal(values, content)
    assert values(content, sheet="west.csv") == EXPECTED


def test_one_page_of_an_answer_is_not_taken_for_all():
    assert "2 of 7,000 records" in warned(json.dumps({"total": "7000", "data": RECORDS}))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped({"a.zip": zipped({"b.csv": PLAIN})}), "archive within an archive"),
        (zipped({"terms.pdf": "x"}), "holds no table"),
        (zipped({"b.csv": PLAIN})[:60], "damaged zip archive"),
        (gzip.compress(PLAIN.encode())[:25], "cut short"),
        (json.dumps(RECORDS)[:-9], "JSON that is cut short"),
        ('{"error": "invalid key"}', "JSON with no list of records"),
        ('{"failed": true}', "JSON with no list of records"),
        ('[["2025-03-03", 4]]', "JSON with no list of records"),
        (json.dumps([*RECORDS, "end"]), "JSON with no list of records"),
        (COMPANION, "a Mac's companion"),
        (b"PAR1\x15\x04", "a Parquet file"),
        ("version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"),
    ],
    ids=range(12),
)
def test_what_cannot_be_read_is_called_by_its_name(content, words):
    assert words in refusal(values, content)


def by_xlsxwriter(*saved):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["Date", "Price"], ["2025-03-03", 4.125], ["2025-03-04"]]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B3", "=B2+0.375", None, *saved)
    return stream.getvalue()


def by_xlwt():
    xlwt, stream = pytest.importorskip("xlwt"), io.BytesIO()
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for number, row in enumerate([["Date", "Price"], ["2025-03-03", 4.125], ["2025-03-04"]]):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    sheet.row(2).set_cell_error(1, "#REF!")
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (
            lambda: workbook(("D", [*ROWS[:2], [ROWS[2][0], "=B2*2"]])),
            "formula with no saved value",
        ),
        (lambda: workbook(("R&D", [*ROWS[:2], [ROWS[2][0], "#DIV/0!"]])), "a spreadsheet's error"),
        (by_xlsxwriter, "formula with no saved value"),
        (by_xlwt, "a spreadsheet's error"),
    ],
    ids=range(4),
)
def test_an_error_or_an_unsaved_formula_is_no_blank(make, words):
    message = refusal(values, make())
    assert "(cell B3)" in message
    assert words in message


def test_a_last_row_of_unsaved_formulas_is_not_lost():
    assert "row 4" in refusal(values, workbook(("D", [*ROWS, ["=A3+1", "=B3"]])))


def test_a_saved_formula_is_its_value():
    assert values(by_xlsxwriter(4.5)) == EXPECTED


def test_not_available_is_no_value_and_is_named():
    content = workbook(("D", [*ROWS, [date(2025, 3, 5), "#N/A"]]))
    assert values(content) == EXPECTED
    assert "row 4: `Price` has the error #N/A in 1 row" in warned(content)


def test_serial_dates_follow_the_workbooks_own_system():
    def from_1904(book):
        book.epoch = CALENDAR_MAC_1904

    rows = [["Date", "Price"]]
    rows += [[(day - date(1904, 1, 1)).days, float(value)] for day, value in EXPECTED.items()]
    assert values(workbook(("D", rows), edit=from_1904)) == EXPECTED


def test_a_cell_merged_down_holds_for_each_row():
    rows = [["Date", "Price"], [date(2025, 3, 3), 4], [date(2025, 3, 4), None]]
    content = workbook(("D", rows), edit=lambda book: book["D"].merge_cells("B2:B3"))
    assert list(values(content).values()) == [4, 4]


def piped(content, *arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), input=content)


def test_standard_input_serves_for_a_policy_and_for_a_table():
    assert piped(HENRY_HUB.read_bytes(), "check", "-").exit_code == 0
    assert piped(FLAWED.read_bytes(), "check", "-").exit_code == 1
    assert piped(HENRY_HUB.read_bytes(), "fmt", "-").stdout == HENRY_HUB.read_text("utf-8")
    days = ("--from", "2025-03-05", "--to", "2025-03-05")
    replayed = piped(PLAIN, "replay", HENRY_HUB, *days, "--data", "henry_hub=-").stdout
    file = write("p.csv", PLAIN)
    assert replayed == run("replay", HENRY_HUB, *days, "--data", f"henry_hub={file}").stdout


def test_a_macs_litter_is_no_policy():
    write("all/plant.fcp", HENRY_HUB.read_bytes())
    for name in ("._plant.fcp", "__MACOSX/plant.fcp", "~$plant.fcp"):
        write(f"all/{name}", COMPANION)
    assert run("check", "all").stdout == run("check", "all/plant.fcp").stdout


def cells_of(content):
    return list(sheets_of(write("t.xlsx", content), 10**6)[0].rows())


def test_a_workbooks_cells_as_text():
    row = [
        time(7, 30),
        timedelta(hours=25, minutes=5),
        datetime(2025, 3, 3, 0, 59, 59, 900_000),
        True,
    ]
    assert cells_of(workbook(("D", [row]))) == [
        (1, ["07:30:00", "25:05", "2025-03-03 01:00:00", "True"])
    ]


def test_a_merged_number_holds_across_and_a_merged_name_does_not():
    def merge(book):
        book["D"].merge_cells("A1:B2")
        book["D"].merge_cells("C1:D2")

    content = workbook(
        ("D", [["x", None, 4, None, "y"], [None] * 4 + ["y"], [1, 2, None, None, 5]]), edit=merge
    )
    assert [row for _, row in cells_of(content)] == [
        ["x", "", "4", "4", "y"],
        ["x", "", "4", "4", "y"],
        ["1", "2", "", "", "5"],
    ]


@pytest.mark.parametrize(
    ("cell", "is_calculated", "text"),
    [
        ('<c r="B1"><f>A1</f><v>0</v></c>', True, "0"),
        ('<c r="B1"><f>A1</f><v>0</v></c>', False, "=A1"),
        ('<c r="B1"><f>A1</f><v>7</v></c>', False, "7"),
        ('<c r="B1" t="str"><f>A1</f><v></v></c>', True, ""),
        ('<c r="B1" t="str"><f>A1</f></c>', True, "=A1"),
        ('<c r="B1" t="inlineStr"><f>A1</f><is><t>x</t></is></c>', True, "x"),
        ('<c><f t="shared" si="0"/></c>', True, "=…"),
        ('<c r="B1" t="e"></c>', True, "#VALUE!"),
    ],
)
def test_a_formula_is_a_fault_only_if_it_has_no_saved_value(cell, is_calculated, text):
    flag = f'fullCalcOnLoad="{0 if is_calculated else 1}"'
    content = repacked(
        workbook(("D", [[1, 2, 3]])), '<c r="B1".*?</c>', cell, 'fullCalcOnLoad="1"', flag
    )
    assert cells_of(content) == [(1, ["1", text, "3"])]


def test_unsaved_formulas_beyond_the_last_value_keep_their_places():
    content = workbook(("D", [[1], [2], [None, None, "=A1"]]))
    assert cells_of(repacked(content, "<v ?/>|<v></v>", "")) == [
        (1, ["1"]),
        (2, ["2"]),
        (3, ["", "", "=A1"]),
    ]


def test_a_workbook_that_the_reader_fails_on_is_refused():
    assert "cannot be read as a workbook" in refusal(values, b"\xd0\xcf\x11\xe0" + bytes(600))


def test_the_row_of_a_json_record_counts_the_keys():
    content = json.dumps(
        {"notes": [{"a": "x"}, {"a": "y"}], "tags": [], "total": 2, "rows": RECORDS}
    )
    assert cells_of(content) == [
        (1, ["date", "value"]),
        (2, ["2025-03-03", "4.125"]),
        (3, ["2025-03-04", "4.5"]),
    ]
    assert cells_of('[{"a": null, "b": [1]}]')[1] == (2, ["", "(nested)"])
    assert "several lists" in refusal(values, json.dumps({"a": RECORDS, "b": RECORDS}))


def test_json_records_are_sought_four_levels_down():
    nested = {"a": {"b": {"c": {"d": RECORDS}}}}
    assert values(json.dumps(nested)) == EXPECTED
    assert "no list" in refusal(values, json.dumps({"z": nested}))


@pytest.mark.parametrize(
    ("limit", "size", "content"),
    [
        ("TABLE_ROWS", 2, json.dumps(RECORDS)),
        ("WORKBOOK_CELLS", 4, json.dumps(RECORDS)),
        ("WORKBOOK_CELLS", 6, workbook(("D", ROWS))),
    ],
    ids=range(3),
)
def test_a_limit_is_the_most_that_is_read(monkeypatch, limit, size, content):
    monkeypatch.setattr(limits, limit, size)
    assert values(content) == EXPECTED
    monkeypatch.setattr(limits, limit, size - 1)
    assert "CSV" in refusal(values, content)


@pytest.mark.parametrize("pack", [lambda data: zipped({"a.csv": data}), gzip.compress])
def test_the_limit_on_bytes_holds_for_what_is_unpacked(pack):
    path = write("t.bin", pack(b"1,2\n" * 250))
    assert len(sheets_of(path, 1000)) == 1
    assert "holds" in refusal(sheets_of, path, 999)


def test_an_archive_holds_up_to_a_hundred_tables_and_no_archive():
    members = {f"{n}.csv": "1" for n in range(100)}
    assert len(sheets_of(write("t.zip", zipped(members)), 10**6)) == 100
    assert "too much to read" in refusal(values, zipped(members | {"more.csv": "1"}))
    assert "within an archive" in refusal(values, gzip.compress(gzip.compress(b"1")))


def test_the_limit_on_bytes_is_for_all_of_an_archives_tables():
    path = write("t.zip", zipped(dict.fromkeys(("a.csv", "b.csv"), "1,2\n" * 150)))
    assert "too much to read" in refusal(sheets_of, path, 1000)


def test_an_empty_list_beside_one_json_record_is_no_second_table():
    assert len(values(json.dumps({"tags": [], "rows": RECORDS[:1]}))) == 1


@pytest.mark.parametrize(("kind", "hides_errors"), [("error", True), ("float", False)])
def test_an_opendocument_file_hides_only_the_errors_that_it_has(kind, hides_errors):
    content = zipped({"mimetype": "", "content.xml": f'<cell calcext:value-type="{kind}"/>'})
    assert Parts("t.ods", content).hides_errors == hides_errors


def test_a_binary_workbook_may_hide_errors():
    assert Parts("t.xlsb", zipped({"xl/workbook.bin": ""})).hides_errors


def test_an_opendocument_file_is_read():
    cell = '<table:table-cell office:value-type="float" office:value="4.5"/>'
    table = f'<table:table table:name="D"><table:table-row>{cell}</table:table-row></table:table>'
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:spreadsheet>{table}</office:spreadsheet>",
    }
    assert cells_of(zipped(members)) == [(1, ["4.5"])]


@pytest.mark.parametrize("beside", [[{"version": 2}], [{"a": "x"}, {"a": "y"}]], ids=str)
def test_the_json_table_is_the_list_with_several_records_and_figures(beside):
    records = [{"hub": "East", "date": f"3/{day}/2025", "value": 4.5} for day in (13, 14)]
    content = json.dumps({"about": beside, "response": {"data": records}})
    assert values(content) == {date(2025, 3, 13): 4.5, date(2025, 3, 14): 4.5}


def test_a_total_too_long_to_be_a_count_of_records_is_ignored():
    assert warned(json.dumps({"total": "9" * 20, "data": RECORDS})) == ""


def test_an_archives_folders_are_no_tables():
    path = write("t.zip", zipped({"a/": "", "a/prices.csv": PLAIN}))
    assert [sheet.name for sheet in sheets_of(path, 1000)] == ["a/prices.csv"]


def test_a_file_of_offers_has_no_limit_on_its_rows(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 2)
    (sheet,) = sheets_of(write("t.csv", PLAIN), limits.OFFERS_BYTES)
    assert len(list(sheet.rows())) == 3


def test_the_limit_on_a_line_does_not_count_the_lines_before_it():
    rows = [["a" * 60_000], ["b" * 99_000] * 2]
    assert cells_of("\n".join(map(",".join, rows))) == list(enumerate(rows, 1))


def test_the_limit_on_a_workbooks_bytes_is_for_all_its_parts(monkeypatch):
    content = workbook(("D", ROWS))
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(len(archive.read(name)) for name in archive.namelist())
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", size)
    assert values(content) == EXPECTED
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", size - 1)
    assert "unpacks to more than the limit" in refusal(values, content)


def test_a_workbook_with_a_damaged_part_is_refused():
    content = workbook(("D", ROWS))
    start = zipfile.ZipFile(io.BytesIO(content)).getinfo("xl/workbook.xml").header_offset
    damaged = content[: start + 60] + bytes(20) + content[start + 80 :]
    assert "is a damaged workbook" in refusal(values, damaged)


def test_a_workbook_of_only_charts_has_no_rows():
    content = workbook(edit=lambda book: book.create_chartsheet("Chart").add_chart(BarChart()))
    assert "has no rows" in refusal(values, content, sheet="Chart")


@pytest.mark.parametrize("stop", [KeyboardInterrupt, MemoryError])
def test_a_workbook_is_not_blamed_for_what_stops_the_program(monkeypatch, stop):
    def faults(*_):
        raise stop

    monkeypatch.setattr(Parts, "faults", faults)
    with pytest.raises(stop):
        values(workbook(("D", ROWS)))


def test_an_error_is_found_far_down_a_sheet(monkeypatch):
    monkeypatch.setattr(workbook_parts, "_CHUNK", 300)
    assert cells_of(workbook(("D", [[1]] * 30 + [["#REF!"]])))[-1] == (31, ["#REF!"])


def test_faults_keep_their_places_past_empty_rows_and_column_z():
    content = workbook(("D", [["#REF!", *[1] * 26, "#NUM!"], [], [], ["=B1"]]))
    rows = dict(cells_of(repacked(content, "<v ?/>|<v></v>", "")))
    assert (rows[1], rows[4]) == (["#REF!", *["1"] * 26, "#NUM!"], ["=B1"])


def test_faults_keep_their_places_where_rows_and_cells_are_not_numbered():
    content = repacked(workbook(("D", [[1, 2], ["#REF!", 4], [5, 6]])), ' r="[AB]?[123]"', "")
    assert cells_of(content) == [(1, ["1", "2"]), (2, ["#REF!", "4"]), (3, ["5", "6"])]


def test_cells_may_be_merged_beyond_the_last_value():
    def merge(book):
        book["D"].merge_cells("B1:B2")

    assert cells_of(workbook(("D", [[1], [2]]), edit=merge)) == [(1, ["1"]), (2, ["2"])]
    content = repacked(workbook(("D", [[1, "=A1"], [2]]), edit=merge), "<v ?/>|<v></v>", "")
    assert cells_of(content) == [(1, ["1", "=A1"]), (2, ["2"])]


def test_the_time_that_ends_a_day_is_no_date():
    def as_time(book):
        book["D"]["A1"].number_format = "h:mm"

    assert cells_of(workbook(("D", [[1]]), edit=as_time)) == [(1, ["24:00"])]
