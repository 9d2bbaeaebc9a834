"""`export`: the Word document, and the workbook as LibreOffice computes it."""

from datetime import date

import docx
import pytest

import policylint
from policylint.output.word.english import amount, condition
from policylint.starters import KINDS, starter
from tests.output.workbooks import calculated, exported, recalculated, shown
from tests.support import (
    DUAL_FUEL,
    EXAMPLES,
    FLAWED,
    HENRY_HUB,
    SOUND,
    adder,
    changed,
    edited,
    run,
    source,
    unit,
    write,
)


def words_of(path):
    run("export", path, "-o", "p.docx")
    return [paragraph.text for paragraph in docx.Document("p.docx").paragraphs]


def test_the_document_is_numbered_english():
    text = words_of(DUAL_FUEL)
    assert (
        "3.1.3\tLiquid index. If M3 Trades is at least "
        "5 and M3 is known, the commodity price is M3."
    ) in text
    assert "H(MW) = 0.01224 × MW² + 6.66 × MW + 310" in text
    cells = [
        cell.text
        for table in docx.Document("p.docx").tables
        for row in table.rows
        for cell in row.cells
    ]
    assert "1,005.04 $/h" in cells


@pytest.mark.parametrize("path", [*SOUND, FLAWED], ids=lambda path: path.stem)
def test_no_document_reads_as_code(path):
    assert not [line for line in words_of(path) if set(line) & set("_{}`") or "latest(" in line]


def test_an_authors_paragraphs_are_kept_from_every_block():
    for path in (
        DUAL_FUEL,
        EXAMPLES / "maintenance_history.fcp",
        EXAMPLES / "combined_cycle.fcp",
        EXAMPLES / "regulation.fcp",
    ):
        lines = path.read_text().splitlines()
        opening = [n for n, line in enumerate(lines) if line.endswith("{")]
        noted = [
            f'{line}\nnote: "Remark <{n}>."' if n in opening else line
            for n, line in enumerate(lines)
        ]
        text = "\n".join(words_of(write("p.fcp", "\n".join(noted))))
        assert [lines[n] for n in opening if f"Remark <{n}>." not in text] == []


@pytest.mark.parametrize(
    ("written", "english"),
    [
        (
            "month >= 11 or month <= 2",
            "the operating day is in January to February and November to December",
        ),
        ("gas_day == 2", "the hour ending is 11 to 24"),
        (
            "not available(hub) and (cut or day < 2027-05-01)",
            "Hub is not known and (Cut is “yes” or the operating day is before May 1, 2027)",
        ),
        ("not hub > supply", "it is known to be false that Hub is more than Supply"),
        (
            "(hub + supply) * 2 - 10% * hub > 0",
            "((Hub plus Supply) times 2) less 10% of Hub is more than 0",
        ),
        (
            "hub - (supply - hub) == max(hub, supply)",
            "Hub less (Supply less Hub) is the highest of Hub and Supply",
        ),
    ],
)
def test_conditions_in_english(written, english):
    policy = policylint.loads(
        changed(source("cut", "notice", "yes_no") + unit(adder("1 $/h", f"when: {written}")))
    )
    line = policy.units[0].operating[0]
    assert (condition(line.when), amount(line.amount)) == (english, "1 $/h")


def plain(value):
    return (
        pytest.approx(value, abs=1e-7)
        if isinstance(value, float)
        else (value or "").strip()
        if isinstance(value, str | None)
        else value
    )


def test_every_workbook_computes_the_calculators_offer_and_stores_the_same_results():
    texts = [path.read_text() for path in SOUND] + [starter(kind) for kind in KINDS]
    stored = [exported(text, data_only=True) for text in texts]
    for text, before, after in zip(texts, stored, recalculated(*map(exported, texts)), strict=True):
        sheets = [sheet for sheet in after if not sheet.title.startswith("Data")]
        for number, sheet in enumerate(sheets):
            assert shown(sheet) == calculated(text, number), sheet.title
        for sheet in before:
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                assert plain(after[sheet.title][cell.coordinate].value) == plain(cell.value), (
                    sheet.title,
                    cell,
                )


STOCK = EXAMPLES / "inventory_methods.fcp"
BURN = ("5000 ton\n", "12000 ton\n")
CHANGES = [
    (DUAL_FUEL, 0, {"m3": 3.37}, ("m3: 3.00", "m3: 3.37")),
    (DUAL_FUEL, 0, {"m3": 25}, ("m3: 3.00", "m3: 25")),
    (
        DUAL_FUEL,
        0,
        {"m3_trades": 4, "quotes 1": 5, "quotes 3": 6},
        ("m3_trades: 41", "m3_trades: 4\nquotes: 5 $/MMBtu, 6 $/MMBtu"),
    ),
    (DUAL_FUEL, 0, {"curtailed": "yes", "m3": None}, ("m3: 3.00 $/MMBtu", "curtailed: yes")),
    (DUAL_FUEL, 0, {"m3": None}, ("m3: 3.00 $/MMBtu", "")),
    (DUAL_FUEL, 0, {"operating day": date(2027, 10, 1)}, ("2027-07-14", "2027-10-01")),
    (
        DUAL_FUEL,
        0,
        {"nox_allowance, an earlier value": None},
        ("latest nox_allowance: 900 $/ton", ""),
    ),
    (
        DUAL_FUEL,
        2,
        {"ulsd, an earlier value": None, "PF": 1.1},
        ("latest ulsd: 2.60 $/gal", "", "1.02", "1.1"),
    ),
    (
        DUAL_FUEL,
        2,
        {"oil heat content": 140000, "trucking": 0.2},
        ("138000", "140000", "0.09 $", "0.2 $"),
    ),
    (
        DUAL_FUEL,
        0,
        {"fuel_retention": 2, "hot_gas_path, figure 2": 450},
        ("1.5%", "2%", "/ 900", "/ 450"),
    ),
    (HENRY_HUB, 0, {"henry_hub, an earlier value": 2.6755}, ("3.00 $/MMBtu", "2.6755 $/MMBtu")),
    (
        EXAMPLES / "coal_inventory.fcp",
        0,
        {"Data 1!C6": 22000, "Data 1!D7": 5000},
        ("13000 ton", "22000 ton", "71.00", "5000"),
    ),
    (STOCK, 0, {"Data 1!C6": 12000}, BURN),
    (STOCK, 1, {"Data 3!E7": 20}, ("13000 Btu/lb", "10000 Btu/lb")),
    (STOCK, 2, {"Data 4!C6": 12000}, BURN),
    (STOCK, 2, {"Data 4!C6": 21000}, ("5000 ton\n", "21000 ton\n")),
    (EXAMPLES / "storage.fcp", 0, {"Data 1!B6": 50}, ("100 MWh, 0 MWh", "100 MWh, 50 MWh")),
    (
        EXAMPLES / "combined_cycle.fcp",
        0,
        {"operating day": date(2028, 6, 1)},
        ("2027-02-10", "2028-06-01"),
    ),
]


def test_changing_an_input_moves_the_offer_as_the_calculator_does():
    books = [exported(path.read_text()) for path, *_ in CHANGES]
    for book, (_, number, inputs, _) in zip(books, CHANGES, strict=True):
        sheet = [sheet for sheet in book if not sheet.title.startswith("Data")][number]
        for label, value in inputs.items():
            name, _, address = label.partition("!")
            cell = (
                book[name][address]
                if address
                else next(b for a, b in sheet.iter_rows(max_col=2) if a.value == label)
            )
            assert cell.fill.fgColor.rgb == "FFFFF6CC", label
            cell.value = value
    for book, (path, number, inputs, pairs) in zip(recalculated(*books), CHANGES, strict=True):
        result = shown([sheet for sheet in book if not sheet.title.startswith("Data")][number])
        expected = calculated(edited(path, *pairs), number)
        assert expected != calculated(path.read_text(), number)
        assert result == (expected or dict.fromkeys(result, "no offer")), inputs


def test_users_text_stays_text():
    book = exported(
        edited(HENRY_HUB, "Gas at three dollars", "=1+1 [a/b]", "EIA, Henry", "=HYPERLINK(1)")
    )
    cells = [cell for row in book.worksheets[0].iter_rows() for cell in row]
    hostile = [cell.data_type for cell in cells if str(cell.value).startswith(("=1+1", "=HYPER"))]
    assert hostile
    assert set(hostile) == {"s"}


def test_export_warns_of_an_example_that_does_not_match():
    path = write("p.fcp", edited(HENRY_HUB, "930.00", "931.00"))
    assert "does not match" in run("export", path, "-o", "p.docx", status=1).stderr
    assert "must end in .docx or .xlsx" in run("export", path, "-o", "p.pdf", status=2).stderr
