"""A policy's expressions as Excel formulas, with missing values and unknown conditions."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple, assert_never

from policylint.model.expressions import (
    Arithmetic,
    Calendar,
    Call,
    Comparison,
    Constant,
    DividesByZero,
    Expression,
    FuelPrice,
    If,
    Joined,
    Missing,
    Negative,
    Not,
    Prose,
    TooEarly,
    operands_of,
)
from policylint.model.functions import Function
from policylint.model.reads import Read, Summary
from policylint.model.sources import YES_OR_NO
from policylint.output.workbook.cells import literal, quoted
from policylint.output.workbook.inputs import IN_EXCEL, Inputs, has_value, in_base_units
from policylint.quantities.operators import Relation
from policylint.quantities.units import Dimension

_SIGNS = {Relation.EQUAL: "=", Relation.UNEQUAL: "<>"}


class Compiled(NamedTuple):
    """`value` counts where every test in `known` is true. An error means that there is no offer."""

    value: str
    known: tuple[str, ...] = ()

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
        if isinstance(expression, Not):
            return self.holds(expression.operand, not wanted)
        if isinstance(expression, Joined):
            first, second = (self.holds(operand, wanted) for operand in expression.operands)
            if wanted == (expression.word == "or"):
                return f"IF({first},TRUE,{second})"
            return f"IF({first},{second},FALSE)"
        value, known = self.compile(expression)
        return Compiled(value if wanted else f"NOT({value})", known).guarded("FALSE")

    def compile(self, expression: Expression) -> Compiled:
        if id(expression) in self.stated:
            return Compiled(self.stated[id(expression)])
        if isinstance(expression, Read):
            return self._read(expression)
        match expression:
            case Constant(value):
                return Compiled(_constant(value))
            case Calendar(word):
                return Compiled(self.inputs.calendar(word))
            case FuelPrice():
                return Compiled(self.commodity, (f"IF(ISNUMBER({self.commodity}),TRUE,NA())",))
            case Joined() | Not():
                yes, no = self.holds(expression), self.holds(expression, False)
                return Compiled(yes, (f"OR({yes},{no})",))
            case Arithmetic(sign):
                (left, right), known = self._operands(expression)
                return Compiled(f"({left}{sign}{right})", known)
            case Negative():
                (operand,), known = self._operands(expression)
                return Compiled(f"(-{operand})", known)
            case Comparison(relation):
                (left, right), known = self._operands(expression)
                if isinstance(expression.left.type, Dimension) and "(" in left + right:
                    # Binary floats would make 0.1 + 0.2 more than 0.3.
                    left, right = f"ROUND({left}-{right},10)", "0"
                return Compiled(f"({left}{_SIGNS.get(relation, relation)}{right})", known)
            case Call():
                return self._call(expression)
            case Prose() | If() | Missing() | TooEarly() | DividesByZero():
                return Compiled("NA()")
        assert_never(expression)

    def _operands(self, expression: Expression) -> tuple[list[str], tuple[str, ...]]:
        parts = [self.compile(operand) for operand in operands_of(expression)]
        known = tuple(dict.fromkeys(test for part in parts for test in part.known))
        return [part.value for part in parts], known

    def _read(self, read: Read) -> Compiled:
        cell = self.inputs.reading(read)
        if isinstance(read, Summary) and read.function is Function.COUNT:
            return Compiled(cell)
        test = has_value(read.source, cell)
        known = (test if read.can_be_missing else f"IF({test},TRUE,NA())",)
        if read.source.measure == YES_OR_NO:
            return Compiled(f'({cell}="yes")', known)
        return Compiled(in_base_units(cell, read.source.measure.factor), known)

    def _call(self, call: Call) -> Compiled:
        values, known = self._operands(call)
        match call.function:
            case Function.AVAILABLE:
                return Compiled(_all(known))
            case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX:
                return Compiled(f"{IN_EXCEL[call.function]}({','.join(values)})", known)
        assert_never(call.function)


def _constant(value: Fraction | bool | date | str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return f"DATE({value.year},{value.month},{value.day})"
    return quoted(value) if isinstance(value, str) else literal(value)
