"""Exported workbooks, as LibreOffice computes them."""

import subprocess
from decimal import Decimal
from pathlib import Path

import openpyxl

import policylint
from policylint.output.tables import offer_parts
from policylint.pricing.examples import run_example
from tests.support import program, run, write


def recalculated(*books):
    """openpyxl saves formulas without their results, so LibreOffice must compute each one."""
    names = [f"{number}.xlsx" for number in range(len(books))]
    for name, book in zip(names, books, strict=True):
        book.save(name)
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = [
        program("soffice", "libreoffice"),
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "out",
    ]
    subprocess.run([*command, *names], check=True, capture_output=True, timeout=600)
    return [openpyxl.load_workbook(f"out/{name}", data_only=True) for name in names]


def exported(text, **options):
    run("export", write("p.fcp", text), "-o", "p.xlsx", status=None)
    return openpyxl.load_workbook("p.xlsx", **options)


def _number(text):
    return Decimal(text.split()[0])


def shown(sheet):
    """The offer at the top of a sheet. Points that go by number are put under their MW."""
    rows = list(sheet.iter_rows(min_row=6, max_col=2, values_only=True))
    found = {
        name: value if isinstance(value, str) else Decimal(str(value))
        for name, value in rows[: rows.index((None, None))]
        if value != "not offered"
    }
    for name in [name for name in found if name.startswith("Point") and found[name] != "no offer"]:
        found[f"Price at {found.pop(name)} MW"] = found.pop(f"Price at {name.lower()}")
    return found


def calculated(text, number):
    policy = policylint.loads(text)
    if not (choice := run_example(policy, policy.examples[number]).choice):
        return None
    return {
        name: text if key in ("fuel", "method", "configuration") else _number(text)
        for key, (name, text) in offer_parts(choice.offer).items()
    }


def example_sheets(book):
    return [sheet for sheet in book if not sheet.title.startswith("Data")]


def cells_of(sheet):
    return {label.value: cell for label, cell in reversed(list(sheet.iter_rows(max_col=2)))}
