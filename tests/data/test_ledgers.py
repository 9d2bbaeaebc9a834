"""Ledgers: each row's kind, and each column's unit."""

from fractions import Fraction

import pytest

from policylint.data.ledgers import read_ledger
from policylint.quantities.units import measure
from tests.data.support import advised, feed_of, refusal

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
    ],
    ids=range(14),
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
    ],
    ids=range(7),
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
        ("Date,Invoice no,Tons,Price\n" + "2025-01-06,A7,800,50\n" * 2, "repeats row 2"),
        (
            "YEAR,MONTH,FUEL_GROUP,QUANTITY,Average Heat Content,FUEL_COST\n"
            + "".join(f"2025,1,Coal,900,24,{cost}\n" for cost in (210, 220, 215_000)),
            "(t.csv, row 4)",
        ),
    ],
    ids=range(8),
)
def test_an_absurd_ledger_is_named(content, words):
    assert words in read(content)[1]


def test_a_dated_subtotal_is_no_delivery():
    rows = ("Arch,800,,50", "Arch,400,,75", ",,300,", "January total,1200,300,58.33")
    assert read(ledger("Supplier,Tons received,Tons burned,$/ton", *rows))[0] == EXPECTED


def test_a_cancelled_delivery_is_left_out_and_named():
    rows = ("800,,50,Posted", "400,,75,Posted", ",300,,Posted", "900,,90,Cancelled")
    found, warning = read(ledger("Tons received,Tons burned,$/ton,Status", *rows))
    assert found == EXPECTED
    assert "row 5: its status is `Cancelled`" in warning
