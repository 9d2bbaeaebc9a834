"""Writing the pages as sheets. Each formula carries its result, for viewers that do not compute."""

import re
from datetime import date
from fractions import Fraction
from io import BytesIO
from itertools import count
from typing import Any

from policylint.errors import PolicylintError
from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.output.excel import workbook
from policylint.output.tables import when_priced
from policylint.output.workbook.cells import Grid, Page, Row
from policylint.output.workbook.example import example_page
from policylint.output.workbook.grids import FIRST_LINE
from policylint.pricing.examples import moment_of
from policylint.version import __version__
from policylint.words import printable

_FORMULA_LENGTH = 8_000
_REMARK_WIDTH = 64
_RIGHT: dict[str, object] = {"align": "right", "valign": "top"}
_INPUT = _RIGHT | {
    "bg_color": "#FFF6CC",
    "font_color": "#0000C0",
    "border": 1,
    "border_color": "#D9CC88",
}
_RESULT = _RIGHT | {"bold": True}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15, "font_color": "#1F3A5F"},
    "section": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "align": "right"},
    "label": {"valign": "top"},
    "remark": {"font_color": "#55606E", "text_wrap": True, "valign": "top"},
    "soft": {"font_color": "#55606E"},
    "figure": _RIGHT,
    "figure with unit": {**_RIGHT, "num_format": "#,##0.00####"},
    "input": _INPUT,
    "figure date": {**_RIGHT, "num_format": "yyyy-mm-dd"},
    "input date": {**_INPUT, "num_format": "yyyy-mm-dd"},
    "result0": _RESULT,
    "result2": {**_RESULT, "num_format": "#,##0.00"},
    "result4": {**_RESULT, "num_format": "#,##0.0000"},
}


def examples_workbook(policy: Policy) -> bytes:
    if not policy.examples:
        raise PolicylintError(f"{policy.text.path} has no `example` to put in a workbook.")
    stream, numbers = BytesIO(), count(1)
    with workbook(stream) as book:
        writer = _Writer(book, policy)
        for number, example in enumerate(policy.examples, 1):
            page = example_page(policy, example, numbers)
            writer.page(number, example, page)
            for grid in page.grids:
                writer.grid(grid, example)
    return stream.getvalue()


class _Writer:
    def __init__(self, book: Any, policy: Policy) -> None:
        self.book, self.policy = book, policy
        self.styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def _sheet(self, name: str, title: str, *lines: str) -> Any:
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        sheet.set_paper(1)
        sheet.set_footer("&C&A, page &P of &N")
        for line, text in enumerate((title, *lines)):
            self._text(sheet, line, 0, text, "soft" if line else "title")
        return sheet

    def _text(self, sheet: Any, line: int, column: int, text: str, style: str) -> None:
        sheet.write_string(line, column, printable(text), self.styles[style])

    def page(self, number: int, example: Example, page: Page) -> None:
        policy = self.policy
        name = re.sub(r"[\[\]:*?/\\']", " ", f"{number} {printable(example.name)}")[:31].strip()
        sheet = self._sheet(
            name,
            example.name,
            f"{policy.title}, {example.unit.name}, {when_priced(moment_of(policy, example))}.",
            "Change any yellow cell and the offer follows. An empty one is not known.",
        )
        for column, width in enumerate((38, 17, 14, _REMARK_WIDTH)):
            sheet.set_column(column, column, width)
        lines: dict[int, int] = {}
        line = 4
        for title, members in page.sections.items():
            if members:
                for column, text in enumerate((title, "", "", "")):
                    self._text(sheet, line, column, text, "section")
                lines |= {member: line + 2 + n for n, member in enumerate(members)}
                line += len(members) + 2
        origin = f"Written by policylint {__version__}. Policy file SHA-256: {policy.text.sha256}"
        self._text(sheet, line, 0, origin, "soft")
        for member, line in lines.items():
            row = page.rows[member]
            self._text(sheet, line - 1, 0, row.label, "label")
            self._cell(sheet, line - 1, 1, row._replace(formula=page.resolved(row.formula, lines)))
            self._text(sheet, line - 1, 2, f" {row.unit}", "label")
            self._text(sheet, line - 1, 3, row.remark, "remark")
            if len(row.remark) > _REMARK_WIDTH:
                sheet.set_row(line - 1, min(400, 15 * (len(row.remark) // _REMARK_WIDTH + 1)))

    def grid(self, grid: Grid, example: Example) -> None:
        sheet = self._sheet(grid.name, grid.title, f"For the example “{example.name}”.")
        sheet.set_landscape()
        for column, name in enumerate(grid.header):
            sheet.set_column(column, column, max(13, len(name) + 3))
            self._text(sheet, FIRST_LINE - 2, column, name, "heading")
        for line, rows in enumerate(grid.rows, FIRST_LINE - 1):
            for column, row in enumerate(rows):
                self._cell(sheet, line, column, row)

    def _cell(self, sheet: Any, line: int, column: int, row: Row) -> None:
        value = float(row.value) if isinstance(row.value, Fraction) else row.value
        style = self.styles[row.style + (" date" if isinstance(value, date) else "")]
        if row.style == "figure" and row.unit:
            style = self.styles["figure with unit"]
        if len(row.formula) > _FORMULA_LENGTH:
            raise PolicylintError(f"`{row.label}` is too long for an Excel formula. Simplify it.")
        if row.formula:
            # An empty result would be written as a zero.
            sheet.write_formula(
                line, column, f"={row.formula}", style, " " if value == "" else value
            )
        elif isinstance(value, str):
            sheet.write_string(line, column, printable(value), style)
        else:
            sheet.write(line, column, value, style)
        if row.choices:
            sheet.data_validation(
                line, column, line, column, {"validate": "list", "source": list(row.choices)}
            )
        elif row.style == "input":
            rule = {"validate": "decimal", "criteria": "between", "minimum": -1e15, "maximum": 1e15}
            message = {"error_message": "Type a number or date alone, or leave the cell empty."}
            sheet.data_validation(line, column, line, column, rule | message)
