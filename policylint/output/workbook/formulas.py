"""A policy's expressions as Excel formulas, with missing values and unknown conditions."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from policylint.model.expressions import (
    ARITHMETIC,
    COMPARISONS,
    Apply,
    BuiltIn,
    Constant,
    Expression,
    Read,
)
from policylint.model.sources import YES_OR_NO
from policylint.output.workbook.cells import literal, quoted
from policylint.output.workbook.inputs import FUNCTIONS, Inputs, has_value, in_base_units

_SIGNS = {"==": "=", "!=": "<>"}


class Compiled(NamedTuple):
    """`value` counts where every test in `known` is true. An error means that there is no offer."""

    value: str
    known: tuple[str, ...] = ()
    is_number: bool = True

    def guarded(self, otherwise: str) -> str:
        return f"IF({_all(self.known)},{self.value},{otherwise})" if self.known else self.value


def _all(tests: tuple[str, ...]) -> str:
    return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})" if tests else "TRUE"


class Compiler:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.commodity = ""
        # Constants, by id, that stand in input cells.
        self.stated: dict[int, str] = {}

    def holds(self, expression: Expression, wanted: bool = True) -> str:
        """True where a condition is known to be `wanted`. IF keeps the left-to-right reading."""
        if isinstance(expression, Apply) and expression.operator == "not":
            return self.holds(expression.operands[0], not wanted)
        if isinstance(expression, Apply) and expression.operator in ("and", "or"):
            left, right = expression.operands
            first, second = self.holds(left, wanted), self.holds(right, wanted)
            if wanted == (expression.operator == "or"):
                return f"IF({first},TRUE,{second})"
            return f"IF({first},{second},FALSE)"
        value, known, _ = self.compile(expression)
        return Compiled(value if wanted else f"NOT({value})", known).guarded("FALSE")

    def compile(self, expression: Expression) -> Compiled:
        if id(expression) in self.stated:
            return Compiled(self.stated[id(expression)])
        if isinstance(expression, Constant):
            return Compiled(_constant(expression.value), (), isinstance(expression.value, Fraction))
        if isinstance(expression, BuiltIn):
            if expression.name == "commodity":
                return Compiled(self.commodity, (f"IF(ISNUMBER({self.commodity}),TRUE,NA())",))
            return Compiled(self.inputs.built_in(expression.name), (), expression.name != "market")
        if isinstance(expression, Read):
            return self._read(expression)
        return self._apply(expression) if isinstance(expression, Apply) else Compiled("NA()")

    def _read(self, read: Read) -> Compiled:
        cell = self.inputs.reading(read)
        test = has_value(read.source, cell)
        known = (test if read.can_be_missing else f"IF({test},TRUE,NA())",) * (read.how != "count")
        if read.source.measure == YES_OR_NO:
            return Compiled(f'({cell}="yes")', known, False)
        return Compiled(
            cell if read.how == "count" else in_base_units(cell, read.source.measure.factor), known
        )

    def _apply(self, expression: Apply) -> Compiled:
        operator, operands = expression
        if operator in ("and", "or", "not"):
            yes, no = self.holds(expression), self.holds(expression, False)
            return Compiled(yes, (f"OR({yes},{no})",), False)
        parts = [self.compile(operand) for operand in operands]
        values = [part.value for part in parts]
        known = tuple(dict.fromkeys(test for part in parts for test in part.known))
        if operator == "available":
            return Compiled(_all(known), (), False)
        if operator in COMPARISONS:
            left, right = values
            if parts[0].is_number and "(" in left + right:
                # Binary floats would make 0.1 + 0.2 more than 0.3.
                left, right = f"ROUND({left}-{right},10)", "0"
            return Compiled(f"({left}{_SIGNS.get(operator, operator)}{right})", known, False)
        if operator in ARITHMETIC:
            return Compiled(f"({values[0]}{operator}{values[1]})", known)
        if operator == "negative":
            return Compiled(f"(-{values[0]})", known)
        return Compiled(f"{FUNCTIONS[operator]}({','.join(values)})", known)


def _constant(value: Fraction | bool | date | str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return f"DATE({value.year},{value.month},{value.day})"
    return quoted(value) if isinstance(value, str) else literal(value)
