"""A sheet's rows, held until all are known so that formulas can refer to one another."""

import re
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.model.functions import Function
from policylint.quantities.numbers import plain

NO_VALUE, MISSING = "n/a", "missing"
QUOTED_NO_VALUE, QUOTED_MISSING = f'"{NO_VALUE}"', f'"{MISSING}"'
HOUR, MARKET_DATA = "Inputs: the hour", "Inputs: market data"
POLICY_FIGURES, READINGS, DEFINITIONS = "Inputs: figures of the policy", "Readings", "Definitions"
IN_EXCEL = {
    Function.MEAN: "AVERAGE",
    Function.MEDIAN: "MEDIAN",
    Function.MIN: "MIN",
    Function.MAX: "MAX",
    Function.ABS: "ABS",
    Function.COUNT: "COUNT",
    Function.SUM: "SUM",
    Function.VOLUME: "SUM",
}
Value = Fraction | bool | date | str | None

# A policy cannot hold control characters, so no text of the user's can pose as a reference.
_REFERENCE = re.compile("\x01([0-9]+)\x02")


def is_reference(formula: str) -> bool:
    return bool(_REFERENCE.fullmatch(formula))


def row_number(reference: str) -> int:
    """Rows are numbered in the order in which they were added."""
    return int(reference[1:-1])


def literal(value: Fraction | int) -> str:
    """An exact number in a formula."""
    value = Fraction(value)
    exact = Fraction(plain(value, 15)) == value
    text = plain(value, 15) if exact else f"{value.numerator}/{value.denominator}"
    return text if exact and value >= 0 else f"({text})"


def in_base_units(cell: str, factor: Fraction) -> str:
    if factor == 1:
        return cell
    return (
        f"({cell}/{factor.denominator})" if factor.numerator == 1 else f"({cell}*{literal(factor)})"
    )


def every_one(tests: tuple[str, ...]) -> str:
    if not tests:
        return "TRUE"
    return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"


def quoted(text: str) -> str:
    return '"' + text[:250].replace('"', '""') + '"'


class Row(NamedTuple):
    """`value` is an input, or what `formula` gives now. `style` names a cell format."""

    label: str
    value: Value
    unit: str = ""
    remark: str = ""
    formula: str = ""
    style: str = "figure"
    choices: tuple[str, ...] = ()


class Grid(NamedTuple):
    """A ledger or a list of hours, on a sheet of its own. Its formulas use plain addresses."""

    name: str
    title: str
    header: list[str]
    rows: list[list[Row]]


class Page:
    """One example: titled sections of rows, whose values stand in column B."""

    def __init__(self, *sections: str) -> None:
        self.sections: dict[str, list[int]] = {name: [] for name in sections}
        self.rows: list[Row] = []
        self.grids: list[Grid] = []

    def add(self, section: str, row: Row) -> str:
        """Returns a reference to the row, for use in formulas."""
        self.sections.setdefault(section, []).append(len(self.rows))
        self.rows.append(row)
        return f"\x01{len(self.rows) - 1}\x02"

    def row(self, reference: str) -> Row:
        return self.rows[row_number(reference)]

    def resolved(self, formula: str, lines: dict[int, int]) -> str:
        """`lines` has each row's line on the sheet."""
        return _REFERENCE.sub(lambda match: f"B{lines[int(match[1])]}", formula)
