"""`export`: the Word document, and the workbook as LibreOffice computes it."""

import re
from datetime import date
from pathlib import Path

import docx
import pytest

import policylint
from policylint.documents.package import Package
from policylint.documents.word import read_word
from policylint.output.word import maths
from policylint.output.word.english import amount, condition
from policylint.output.word.steps import Worksheet
from policylint.pricing.examples import run_example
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


def words_of(path, status=0):
    run("export", path, "-o", "p.docx", status=status)
    body = read_word(Package(Path("p.docx").read_bytes(), "p.docx")).body
    return [passage.text for passage in body]


def test_the_document_is_numbered_english():
    text = words_of(DUAL_FUEL)
    assert "(1) Liquid index | M3 Trades is at least 5 and M3 price is known. | M3 price." in text
    assert "H(MW) = 310 + 6.66 × MW + 0.01224 × MW²" in text
    assert [line for line in text if line.startswith("No-load") and line.endswith("$1,005.04/h")]
    assert [line for line in text if line.startswith("1.3 Intraday election. The Seller opts")]


def test_like_units_are_said_once_and_formulas_are_equations():
    text = words_of(EXAMPLES / "quarry_bend_peakers.fcp")
    assert "CT4 | 90417004 | Combustion turbine | Gas | Varies" in text
    assert text.count("H(MW) = 92 + 7.35 × MW + 0.012 × MW²") == 1
    assert "Retention Amount = Commodity Price / (1 − Retention) − Commodity Price" in text
    fractions = docx.Document("p.docx").element.xpath("//m:oMath/m:f/m:num//m:t/text()")
    assert "Commodity Price" in fractions


def test_reviews_and_approvals_are_stated():
    line = adder("1 $/h", "approved_until: 2028-05-31")
    own = unit(line, "performance_reviewed: 2026-09-01")
    text = " ".join(
        words_of(write("p.fcp", changed(f"policy {{ reviewed: 1 month }}\n{own}")), None)
    )
    assert "reviews its fuel costs every month." in text
    assert "approval runs through May 31, 2028." in text
    assert "last reviewed on September 1, 2026." in text


def test_a_start_up_fuels_costs_are_worked_from_its_own_price():
    coal = edited(EXAMPLES / "coldwater_ridge_coal.fcp", "0.18 $/gal", "2% * commodity")
    policy = policylint.loads(coal)
    rows = Worksheet(run_example(policy, policy.examples[0])).rows
    assert ["Delivery", "2% × 17.5 $/MMBtu", "0.35 $/MMBtu"] in rows  # 2.415 / 0.138


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_a_calculator_gives_each_result_of_an_example(path):
    policy, checked = policylint.load(path), 0
    for example in policy.examples:
        for _, keyed, result in (r for r in Worksheet(run_example(policy, example)).rows if r[1:]):
            if "limited" in keyed:
                continue
            keyed, adder = keyed.split(" [")[0].split(" = ")[0], keyed.endswith("plus 10%")
            if re.fullmatch(r"[\d.,…×÷+−²() ]+", keyed):
                signs = {"×": "*", "÷": "/", "−": "-", "²": "**2", ",": "", "…": ""}
                figure = eval(keyed.translate(str.maketrans(signs))) * (1.1 if adder else 1)
                shown_as = float(re.sub("[,…]", "", result.split()[0]))
                assert figure == pytest.approx(shown_as, rel=1e-5, abs=0.0051), keyed
                checked += 1
    assert checked or not policy.fuels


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
            "the operating day is in November through February",
        ),
        ("gas_day == 2", "the hour ending is 11 to 24"),
        (
            "not available(hub) and (cut or day < 2027-05-01)",
            "Hub price is not known and (a Cut notice is in force or the operating day "
            "is before May 1, 2027)",
        ),
        ("not hub > supply", "it is known to be false that Hub price is more than Supply"),
        (
            "(hub + supply) * 2 - 10% * hub > 0",
            "(Hub price + Supply) × 2 − 10% × Hub price is more than 0",
        ),
        (
            "hub - (supply - hub) == max(hub, supply)",
            "Hub price − (Supply − Hub price) is the highest of Hub price and Supply",
        ),
    ],
)
def test_conditions_in_english(written, english):
    policy = policylint.loads(
        changed(source("cut", "notice", "yes_no") + unit(adder("1 $/h", f"when: {written}")))
    )
    line = policy.units[0].operating[0]
    said = (
        p if isinstance(p, str) else maths.linear(p) for p in maths.pieces(condition(line.when))
    )
    assert ("".join(said), amount(line.amount)) == (english, "1 $/h")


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
