"""Ledgers: each row's kind, and each column's unit."""

import re
from datetime import date
from fractions import Fraction

import pytest

from policylint.data.ledgers import dated_amounts, read_ledger
from policylint.quantities.units import measure
from tests.data.support import advised, feed_of, left_out, lines, refusal, uses
from tests.support import write

# Day of January, tons, and dollars a ton. A burn has no price.
EXPECTED = [(6, 800, 50), (13, 400, 75), (20, 300, None)]
USUAL = Fraction(60, 2000)


def read(content, **settings):
    entries, warnings, _ = read_ledger(
        feed_of(content, **settings), "pile", measure("$/ton"), USUAL
    )
    found = [(e.day.day, e.quantity / 2000, e.price and e.price * 2000) for e in entries]
    return found, " ".join(warnings)


def ledger(header, *rows):
    days = (6, 13, 20, 21, 22)
    return f"Date,{header}\n" + "".join(
        f"2025-01-{d:02},{r}\n" for d, r in zip(days, rows, strict=False)
    )


def entries(*more, first="Delivery", last="Burn"):
    return ledger("Entry,Tons,$/ton", f"{first},800,50", "Delivery,400,75", f"{last},300,", *more)


@pytest.mark.parametrize(
    "content",
    [
        ledger("Tons,Invoice amount ($)", "800,40000", "400,30000", "-300,"),
        ledger("Tons,Total cost ($000)", "800,40", "400,30", "-300,"),
        ledger(
            "Tons,Price,Total cost,Ending inventory (tons)",
            "800,50,40000,800",
            "400,75,30000,1200",
            "-300,,,900",
        ),
        ledger("Supplier,Tons,Price", "Burn,800,50", "Useful Coal,400,75", ",-300,"),
        ledger("From,Tons,Price", "Burnside Mining,800,50", "Used Fuel Co,400,75", ",-300,"),
        ledger("Ticket no,Tons in,Tons out,Cost per ton", "7,800,,50", "8,400,,75", ",,-300,"),
        ledger(
            "Purchase type,Type,Tons,Price",
            "Spot,Receipt,800,50",
            "Term,Receipt,400,75",
            ",Coal burn,300,58",
        ),
        entries(last="Transfer out"),
        entries(last="Sale"),
        entries(first="Purchase for use in March", last="Unit 1 burn"),
        entries("Physical inventory,900,58", first="Delivery from Burning Springs"),
        ledger("Tons,$/ton,Notes", "800,50,Opening balance", "400,75,used in May", "-300,,"),
        entries("Opening balance,900,58", first="Beginning inventory"),
        entries("Closing balance,900,", "Total,1200,58"),
        ledger("Tons,$/ton,Notes", "800,50,Delivery", "400,75,used in May", "300,,Coal burn"),
        ledger(
            "Basis type,Entry,Tons,Price", "Purchase,In,800,50", "Purchase,In,400,75", ",Out,300,"
        ),
        ledger("Delivery mode,Tons,Price", "Rail,800,50", "Barge,400,75", ",-300,"),
        ledger("Tons,Total cost", "800,40000", "400,30000", "-300,17500"),
        ledger("Tons,Fuel cost", "800,50", "400,75", "-300,"),
        ledger("Fuel group,Tons,Price", "Coal,800,50", "Coal,400,75", "Coal,-300,"),
        ledger(
            "Entry,Tons,$/MMBtu,Btu/lb",
            "In,800,2,12500",
            "In,400,3,12500",
            "Out,300,,",
            "Balance,900,,",
        ),
    ],
    ids=range(21),
)
def test_an_ordinary_ledger_is_read_without_a_warning(content):
    assert read(content) == (EXPECTED, "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (ledger("Tons,Price (cents/ton)", "800,5000", "400,7500", "-300,"), "converted"),
        (ledger("Quantity (thousand tons),Price", "0.8,50", "0.4,75", "-0.3,"), "converted"),
        (
            ledger("Quantity,Unit,$/ton", "800,tons,50", "800000,lb,75", "-300,tons,"),
            "`lb` in `Unit`",
        ),
        (
            ledger("Tons,Tons burned,Price", "800,,50", "400,,75", ",500,", ",-200,"),
            "row 5: this burn",
        ),
        (entries("Burn,-100,").replace("Burn,300", "Burn,400"), "read as a reversal"),
        (entries("Opening balance,950,58"), "is 950 ton, but the entries before it leave 900"),
        (
            ledger("Tons,Price,Freight ($/ton)", "800,50,9", "400,75,9", "-300,,"),
            "does not use `Freight",
        ),
        (
            ledger("Tons,Price,Total sulfur", "800,50,2", "400,75,2", "-300,,"),
            "does not use `Total",
        ),
        (
            ledger("Tons,cents/ton,Btu/lb", "800,5000,12000", "400,7500,12000", "-300,,"),
            "converted",
        ),
        (entries("Balance,901,"), "is 901 ton, but the entries before it leave 900"),
        (entries("Balance,850.126,"), "is 850.13 ton"),
        (entries(first="Coal for burn test"), "row 2: the entry `Coal for burn test` is neither"),
    ],
    ids=range(12),
)
def test_what_is_inferred_is_said(content, words):
    found, warnings = read(content, **({"column": "Price"} if "Freight" in content else {}))
    assert found == EXPECTED
    assert words in warnings


def test_a_quantity_of_another_kind_is_refused():
    assert "`Gallons` names another unit than ton" in refusal(read, ledger("Gallons,Price", "8,50"))


def test_a_price_per_mmbtu_takes_a_heat_content():
    content = ledger("Tons,Price ($/MMBtu),Btu/lb", "800,2,12500", "400,3,12500", "-300,,")
    assert read(content) == (EXPECTED, "")
    bare = ledger("Tons,Price ($/MMBtu)", "800,2", "400,3", "-300,")
    assert "`Price ($/MMBtu)` names another unit than $/ton" in refusal(read, bare)


@pytest.mark.parametrize("entry", ["Adjustment", "Burn reversal", "Returned"])
def test_an_unknown_entry_is_refused_and_the_advice_works(entry):
    content = entries(last=entry)
    message = refusal(read, content)
    assert f"row 4: the entry `{entry}`" in message
    assert read(content, **advised(message)[1]) == (EXPECTED, "")


def test_a_harmless_entry_is_a_delivery_with_a_warning():
    found, warnings = read(entries(first="Rail"))
    assert found == EXPECTED
    assert read(entries(first="Rail"), **advised(warnings)[0]) == (EXPECTED, "")


def test_a_cost_that_may_be_a_total_is_named_and_the_advice_works():
    content = ledger("Tons,Cost", "800,40000", "400,30000", "-300,")
    assert read(content, **advised(read(content)[1])[0]) == (EXPECTED, "")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (ledger("Tons,Price", "800,5000", "400,7500"), "100 or 1,000 times off"),
        (ledger("Tons,Price", "800,50", "400,75", "100,61000"), "(t.csv, row 4)"),
        (ledger("Tons,Price", "800,50", "400,75", "100,0"), "zero in 1 row"),
        (ledger("Tons,Price,MMBtu/ton", "800,50,12500"), "far off that of any fuel"),
        (ledger("Opening tons,Tons received,Price", "500,800,50"), "the stock begins empty"),
        (ledger("Fuel,Tons,Price", "Coal,800,50", "Petcoke,400,75"), "changes from `Coal`"),
        ("Date,Invoice no,Tons,Price\n" + "2025-01-06,A7,800,50\n" * 2, "row 3: it repeats row 2"),
        ("Date,Invoice no,Ticket,Tons,Price\n" + "2025-01-06,A7,,800,50\n" * 2, "repeats row 2"),
        (
            "YEAR,MONTH,FUEL_GROUP,QUANTITY,Average Heat Content,FUEL_COST\n"
            + "".join(f"2025,1,Coal,900,24,{cost}\n" for cost in (210, 220, 215_000)),
            "(t.csv, row 4)",
        ),
    ],
    ids=range(9),
)
def test_an_absurd_ledger_is_named(content, words):
    assert words in read(content)[1]


def test_a_dated_subtotal_is_no_delivery():
    rows = ("Arch,800,,50", "Arch,400,,75", ",,300,", "January total,1200,300,58.33")
    assert read(ledger("Supplier,Tons received,Tons burned,$/ton", *rows))[0] == EXPECTED


@pytest.mark.parametrize(
    "note", ["VOID", "Voided: wrong tank", "** void **", "void - entered twice"]
)
def test_a_delivery_that_a_note_voids_is_left_out_and_named(note):
    rows = ("800,,50,", "400,,75,", ",300,,cold week", f"900,,90,{note}")
    found, warning = read(ledger("Tons received,Tons burned,$/ton,Notes", *rows))
    assert found == EXPECTED
    assert f"row 5: its status is `{note}`, so it is left out." in warning


@pytest.mark.parametrize("note", ["Replaces void ticket 12", "Void ticket redone", "Rejected"])
def test_a_note_that_may_not_be_of_the_whole_row_draws_a_warning(note):
    rows = ("800,,50,unavoidable delay", f"400,,75,{note}", ",300,,")
    found, warning = read(ledger("Tons received,Tons burned,$/ton,Notes", *rows))
    assert found == EXPECTED
    assert f"row 3: it says `{note}`, but it is used." in warning and "row 2" not in warning


def test_a_cancelled_delivery_is_left_out_and_named():
    rows = ("800,,50,Posted", "400,,75,Posted", ",300,,Posted", "900,,90,Cancelled")
    found, warning = read(ledger("Tons received,Tons burned,$/ton,Status", *rows))
    assert found == EXPECTED
    assert "row 5: its status is `Cancelled`" in warning


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (ledger("Tons,Invoice price", "800,50", "400,75", "-300,"), {}),
        (ledger("Tons,Total ($/ton)", "800,50", "400,75", "-300,"), {}),
        (ledger("Tons,Total unit cost", "800,50", "400,75", "-300,"), {}),
        (ledger("Tons,Tons burned,Price", "800,,50", "400,,75", ",300,58"), {}),
        (ledger("Tons,Price", "800,50", "400,75", "-300,", "0,60", ","), {}),
        (ledger("Qty,Price", "1600000,50", "800000,75", "-600000,"), {"quantity_unit": "lb"}),
        (ledger("Pounds,Price", "1600000,50", "800000,75", "-600000,"), {}),
        (ledger("Tons,Price", "800,5000", "400,7500", "-300,"), {"unit": "cents/ton"}),
        (ledger("A,B", "800,50", "400,75", "-300,"), {"quantity": "A", "column": "B"}),
        (
            ledger("Tons,Total ($),Heat", "800,40000,24", "400,30000,24", "-300,,"),
            {"heat_content_unit": "MMBtu/ton"},
        ),
        (ledger("Tons,$/ton,Btu/lb", "800,50,12000", "400,75,", "-300,,"), {}),
        (ledger("Type,Tons,Price", "Rail,800,50", "Barge,400,75", ",-300,"), {}),
        (
            ledger("Type,Tons,Price", "Delivery by rail,800,50", ",400,75", "Burn in unit 1,300,"),
            {},
        ),
        (ledger("Type,Tons,Price", "NA,800,50", "Delivery,400,75", "Spill,-300,"), {}),
        (
            ledger(
                "Remark,Type,Tons,Price", "Burn,Receipt,800,50", "In,Receipt,400,75", ",Burn,300,"
            ),
            {},
        ),
        (
            ledger("What,Tons,Price", "Buy,800,50", "Buy,400,75", "Sale to X,300,"),
            {"entry": "What"},
        ),
        (entries("Memo,5,5"), {"entries": {"memo": "ignore"}}),
        (entries("Balance,900.5,", "Balance,,"), {}),
        (entries(last="Burn").replace("Burn,300", "Burn,-300"), {}),
        (ledger("Opening tons,Tons received,Price", "0,800,50", "800,400,75", "1200,-300,"), {}),
    ],
    ids=range(20),
)
def test_a_ledgers_columns_and_rows_are_told_apart(content, settings):
    assert read(content, **settings) == (EXPECTED, "")


def test_a_running_total_is_not_the_quantity():
    content = ledger("Total tons,Tons,Price", "800,800,50", "1200,400,75", "900,-300,")
    assert read(content) == (EXPECTED, "t.csv: pile does not use `Total tons`.")


@pytest.mark.parametrize(
    ("content", "settings", "words"),
    [
        (ledger("Tons,Price", "800,"), {}, "row 2: a delivery needs"),
        (ledger("Tons,Price", "800,50", ",50"), {}, "row 3: a delivery needs"),
        (ledger("Tons,Price,Btu/lb", "800,50,0"), {}, "row 2: a delivery needs"),
        (entries("Delivery,-5,50"), {}, "row 5: a delivery needs"),
        (entries("Spill,5,"), {}, "row 5: a delivery needs"),
        (entries("Burn,,"), {}, "row 5: this burn has no quantity"),
        (entries("#REF!,5,50"), {}, "row 5: the entry `#REF!`"),
        (entries("Burn,-301,", "Burn,0,"), {}, "row 5: this burn has the opposite sign, but"),
        (entries(first="Opening").replace("800,50", "800,"), {}, "row 2: the stock begins with"),
        (ledger("Type,Tons,Price", "Rail,800,50", "Adjustment,5,50"), {}, "row 3: the entry"),
        (ledger("A,Price", "800,50"), {}, "column of pile's quantities with `quantity`"),
        (ledger("Tons", "800"), {}, "column of pile's prices with `column`"),
        (ledger("Tons,Price,Cost", "800,50,60"), {}, "`Price` or `Cost`"),
        (ledger("Tons,Total cost", "800,800"), {}, "small enough to be its price"),
        (
            ledger("Tons,A,B", "800,50,9"),
            {"column": "A", "total": "B"},
            "both `column` and `total`",
        ),
        (ledger("Qty,Price", "800,50"), {"quantity_unit": "gal"}, "its stock cannot be in gal"),
        (ledger("Tons,Price,Heat", "800,50,24"), {}, "give the unit of `Heat`"),
        (ledger("Tons,Price,Btu/gal", "800,50,24"), {}, "give the unit of `Btu/gal`"),
        (ledger("Tons,$/MMBtu,Btu/lb", "800,2,"), {}, "row 2: it takes a heat content"),
        (ledger("Tons,$/gal,Btu/lb", "800,2,12000"), {}, "`$/gal` names another unit than $/ton"),
        (ledger("Tons,Price,Notes", "800,50,Delivery", "5,50,Adjustment"), {}, "row 3: the entry"),
    ],
    ids=range(21),
)
def test_a_ledger_that_cannot_be_read(content, settings, words):
    assert words in refusal(read, content, **settings)


def test_a_source_per_mmbtu_takes_prices_and_totals_per_ton():
    for header, cost in (("$/ton", 50), ("Total cost", 40_000), ("$/MMBtu", 2)):
        content = ledger(f"Tons,{header},MMBtu/ton", f"800,{cost},25")
        (lot,) = read_ledger(feed_of(content), "pile", measure("$/MMBtu")).entries
        assert (lot.unit.text, lot.quantity, lot.price) == ("ton", 800 * 2000, 2)


def test_lots_of_one_day_keep_their_order_also_in_a_ledger_with_the_newest_first():
    lots = ["2025-01-06,1,50", "2025-01-06,2,50", "2025-01-07,3,50"]
    for rows in (lots, lots[::-1], lots[:2]):
        found, _ = read("Date,Tons,Price\n" + "\n".join(rows))
        assert [tons for _, tons, _ in found] == [1, 2, 3][: len(rows)]


@pytest.mark.parametrize(
    ("written", "day"), [("Feb 2025", 28), ("202502", 28), ("45690.5", 2), ("2025-02-01", 1)]
)
def test_only_a_whole_months_entry_is_dated_by_its_last_day(written, day):
    feed = feed_of(f"Date,Tons,Price\n{written},800,50\n")
    assert read_ledger(feed, "pile", measure("$/ton")).entries[0].day == date(2025, 2, day)


def test_the_stock_may_open_with_several_lots_but_only_before_anything_else():
    def tons(*rows):
        text = "".join(f"2025-01-{row},50\n" for row in rows)
        return [tons for _, tons, _ in read(f"Date,Entry,Tons,Price\n{text}")[0]]

    assert tons("06,Opening,5", "06,Opening,7") == [5, 7]
    assert tons("06,Opening,5", "06,Balance,7") == tons("06,Opening,5", "07,Opening,7") == [5]
    assert tons("06,Opening,5", "06,Burn,1", "06,Opening,7") == [5, 1]
    assert tons("06,Opening,5", "07,Delivery,1", "07,Opening,7") == [5, 1]


def test_only_the_first_balance_that_is_a_ton_off_is_named():
    warnings = read(entries("Balance,899,", "Balance,700,"))[1]
    assert "row 5: this balance is 899 ton" in warnings
    assert "row 6" not in warnings


def test_a_reversal_comes_off_the_newest_burns_and_never_off_a_delivery():
    rows = (",300,", ",100,", ",50,", "800,,50", ",-170,")
    assert read(ledger("Tons,Tons burned,Price", *rows))[0] == [(6, 280, None), (21, 800, 50)]


def test_a_negative_delivery_beside_a_column_of_burns_is_doubted():
    found, warnings = read(ledger("Tons,Tons burned,Price", "800,,50", "400,,75", "-300,,"))
    assert found == EXPECTED
    assert "row 4: a negative delivery is read as a burn" in warnings


def test_a_ledgers_account():
    header = "Entry,Status,Tons,$/ton,Btu/lb"
    rows = (
        "Delivery,,800,50,12000",
        "Total,,800,,",
        "Delivery,,0,,",
        "Balance,,800,,",
        "In,Void,1,1,",
    )
    (account,) = read_ledger(feed_of(ledger(header, *rows)), "pile", measure("$/ton")).accounts
    assert uses(account) == ["date", "kind of entry", "", "quantity", "price", "heat content"]
    assert left_out(account) == {
        "the entry `Total`": [3],
        "no quantity": [4],
        "a balance, which only restates the stock": [5],
        "the status `Void`": [6],
    }
    assert account.gap_count == 0


LOTS = ledger("Tons,Price", "800,50", "400,75")


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("Date,Burned / 2025-01-18, / 2025-01-19,0 / 2025-01-20,300", {}),
        ("Date,Burned / 2025-01-20,600000", {"unit": "lb"}),
        ("Date,Burned (lb) / 2025-01-20,600000", {}),
        ("Date,Gallons / 2025-01-20,300", {"unit": "ton"}),
        ("Date,Burned,Status / 2025-01-19,50,Void / 2025-01-20,300,Posted", {}),
        ("Date,Unit,Burned / 2025-01-20,A,300 / 2025-01-31,Plant total,300", {}),
        ("Date,Boiler,Burned / 2025-01-20,1,300 / 2025-01-20,2,9", {"where": {"Boiler": 1}}),
    ],
)
def test_burns_in_a_table_of_their_own(text, settings):
    write("b.csv", lines(text))
    assert read(LOTS, burns={"file": "b.csv", **settings})[0] == EXPECTED


@pytest.mark.parametrize(
    ("lots", "text", "words"),
    [
        (LOTS, "Date,Burned / 2025-01-20,-3", "b.csv, row 2: -3 is negative"),
        (LOTS, "Date,Gallons / 2025-01-20,3", "names another unit than ton"),
        (ledger("Tons,Price", "0,50"), "Date,Burned / 2025-01-20,3", "has no deliveries"),
    ],
)
def test_burns_that_cannot_be_used(lots, text, words):
    write("b.csv", lines(text))
    assert words in refusal(read, lots, burns="b.csv")


def test_amounts_come_with_their_days_and_rows():
    layout = feed_of(lines("Month,Run (minutes) / Jan 2025,90"), unit="minute")
    assert dated_amounts(layout, "run") == ([(date(2025, 1, 31), 90)], [])


RECEIPTS = (
    "YEAR,MONTH,Plant Id,FUEL_GROUP,QUANTITY,Average Heat Content,FUEL_COST\n"
    "2025,1,7,Coal,900,24,250\n"
)


def test_a_receipts_cost_is_in_cents_per_mmbtu():
    content = f"{RECEIPTS}Note: preliminary\n2025,2,7,Coal,0,24,250\n2025,2,7,Coal,10,1,300\n"
    assert read(content)[0] == [(31, 900, 60), (28, 10, 3)]
    found = read_ledger(feed_of(content), "pile", measure("$/MMBtu"))
    assert (found.entries[0].price, found.entries[0].origin) == (Fraction("2.5"), "t.csv, row 2")
    assert left_out(found.accounts[0]) == {"a note": [3], "no quantity": [4]}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("8,Coal,900,24,250", "row 3: 8 is mixed in with 7"),
        ("7,Petroleum,900,24,250", "row 3: Petroleum is mixed in with Coal"),
        ("7,Coal,900,24,.", "row 3: EIA withholds"),
        *(
            (f"7,Coal,{cells},250", "row 3: a receipt needs")
            for cells in (",24", "9,", "-1,24", "9,0")
        ),
    ],
)
def test_receipts_that_cannot_be_used(row, words):
    assert words in refusal(read, f"{RECEIPTS}2025,1,{row}\n")


def test_receipts_of_oil_do_not_serve_a_source_per_ton():
    assert "row 2: this fuel comes by the bbl" in refusal(
        read, RECEIPTS.replace("Coal", "Petroleum")
    )


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (ledger("Tons,Amount", "800,40000", "400,30000", "-300,"), {}),
        (ledger("Tons,Total ($ per ton)", "800,50", "400,75", "-300,"), {}),
        (ledger("Tons,Total cost", "800,40000", "400,30000", "-300,", "0,5"), {}),
        (ledger("Tons received to stock,Price,", "800,50,1", "400,75,2", "-300,,3"), {}),
        (ledger("Entry,Tons,Tons burned,Price", "In,800,,50", "In,400,,75", "Burn,,300,"), {}),
        (
            ledger("Type,Tons,Price", "Rail,800,50", "Delivery,400,75", "Sale to X,300,"),
            {"entries": {"Rail": "delivery"}},
        ),
        (ledger("Type,Tons,Price", "Delivery by rail,800,50", ",400,75", "Sale to X,300,"), {}),
        (ledger("Remark,Type,Tons,Price", "Burn,In,800,50", "In,In,400,75", "In,Out,300,"), {}),
        (
            ledger("A,Type,Tons,Price", "In,Out,800,50", "In,Out,400,75", "Out,In,300,"),
            {"entry": "A"},
        ),
        (ledger("Gallons,Price", "800,50", "400,75", "-300,"), {"quantity_unit": "ton"}),
    ],
    ids=range(10),
)
def test_rarer_ledgers_have_the_same_entries(content, settings):
    assert read(content, **settings)[0] == EXPECTED


def test_what_a_ledger_is_not_warned_of():
    assert read(ledger("Tons,Cost ($/ton),", "8,50,1", "4,75,2"))[1] == ""
    assert (
        read(ledger("Tons,Price,Opening price", "8,50,49"), column="Price")[1].count("begins empty")
        == 0
    )
    assert read(ledger("Opening tons,Tons received,Price", ",8,50"))[1] == ""
    assert read("Date,Invoice no,Tons,Price\n" + "2025-01-06,,800,50\n" * 2)[1] == ""


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (entries("Purchase for use in May,5,"), "row 5: a delivery needs"),
        (ledger("Tons,Total cost", "800,40000", ",500"), "row 3: a delivery needs"),
        (ledger("Tons,Total cost", "800,40000", "5,"), "row 3: a delivery needs"),
        (ledger("Tons,Total cost", "0,500"), "small enough to be its price"),
    ],
    ids=range(4),
)
def test_a_lot_needs_both_its_figures(content, words):
    assert words in refusal(read, content)


def test_a_lot_or_a_burn_of_less_than_a_pound_counts():
    found, _ = read(ledger("Tons,Price", "0.0001,50", "-0.0001,"))
    assert found == [(6, Fraction("0.0001"), 50), (13, Fraction("0.0001"), None)]
    assert read(ledger("Entry,Tons,Price", "In,0.0001,50", "Burn,0.0001,"))[0] == found


def test_an_absurd_heat_content_is_shown_in_the_ledgers_unit():
    assert "of 12,500 MMBtu/ton" in read(ledger("Tons,Price,MMBtu/ton", "800,50,12500"))[1]


@pytest.mark.parametrize(
    ("heading", "lot", "settings", "is_doubted"),
    [
        ("Cost", "8,50", {}, True),
        ("Cost ($)", "8,50", {}, True),
        ("Cost", "40,50", {}, True),
        ("Cost", "800,50", {}, False),
        ("Cost ($/ton)", "8,50", {}, False),
        ("Cost ($/lb)", "8,50", {}, False),
        ("Cost", "8,50", {"column": "Cost"}, False),
    ],
)
def test_a_cost_above_its_quantity_may_be_a_total(heading, lot, settings, is_doubted):
    warnings = read(ledger(f"Tons,{heading}", lot), **settings)[1]
    assert ("large enough to be each lot's total" in warnings) == is_doubted


def test_a_total_is_told_by_its_size_whatever_its_sign_unless_it_is_named():
    burns = ledger("Tons,Total cost", "800,40000", "-100,5000", "-200,10000")
    assert read(burns)[0] == [(6, 800, 50), (13, 100, None), (20, 200, None)]
    small = ledger("Tons,Total cost", "800,400")
    assert read(small, total="Total cost")[0] == [(6, 800, Fraction("0.5"))]


def test_a_total_in_another_currency_is_refused_and_the_advice_works():
    content = ledger("Tons,Total cost (EUR)", "800,40000", "400,30000", "-300,")
    assert read(content, **advised(refusal(read, content))[0])[0] == EXPECTED


@pytest.mark.parametrize(
    ("heading", "total", "unit"),
    [("Total cost", 4_000_000, "cents"), ("Total ($000)", 40, "$/ton")],
)
def test_only_a_unit_of_money_is_that_of_a_total(heading, total, unit):
    assert read(ledger(f"Tons,{heading}", f"800,{total}"), unit=unit)[0] == [(6, 800, 50)]


def test_a_column_that_is_named_wins_over_one_that_is_recognized():
    content = ledger("Weighed,Tons,Price", "800,810,50")
    assert read(content, quantity="Weighed")[0] == [(6, 800, 50)]


def test_a_stock_is_not_kept_in_mwh():
    feed = feed_of(ledger("Quantity (MWh),Price", "800,3"))
    assert "another unit than MMBtu" in refusal(read_ledger, feed, "pile", measure("$/MMBtu"))


def test_only_three_unknown_entries_are_named():
    rows = (f"{entry},800,50" for entry in ("Delivery", "Rail", "Barge", "Truck", "Belt"))
    found, warnings = read(ledger("Entry,Tons,Price", *rows))
    assert len(found) == 5
    assert re.findall(r"row (\d): the entry", warnings) == ["3", "4", "5"]


@pytest.mark.parametrize("row", ["Balance,800,,", ",800,50,Plant total", "Delivery,9,50,Void"])
def test_the_rows_after_one_that_is_left_out_count(row):
    content = ledger("Entry,Tons,Price,Status", "Delivery,800,50,", row, "Delivery,400,75,")
    assert read(content)[0] == [(6, 800, 50), (20, 400, 75)]


def test_most_burns_set_the_sign_even_if_a_reversal_is_written_first():
    content = lines(
        "Date,Entry,Tons,Price / 2025-01-09,Burn,50, / 2025-01-08,Burn,-200,"
        " / 2025-01-07,Burn,-100, / 2025-01-06,Delivery,800,50"
    )
    assert read(content)[0] == [(6, 800, 50), (7, 100, None), (8, 150, None)]


def test_the_account_of_a_table_of_burns():
    rows = "".join(f" / 2025-01-{day},1" for day in (14, 15, 16, 30))
    write("b.csv", lines(f"Date,Burned / 2025-01-13,{rows}"))
    feed = feed_of(ledger("Tons,Price", "800,50"), burns="b.csv")
    burns = read_ledger(feed, "pile", measure("$/ton")).accounts[1]
    assert (left_out(burns), burns.gap_count) == ({"no value": [2]}, 0)


def test_receipts_of_one_plant_and_fuel_may_be_spelled_in_two_ways():
    assert read(f"{RECEIPTS}2025,2,7.0,COAL,10,20,300\n")[0] == [(31, 900, 60), (28, 10, 60)]
