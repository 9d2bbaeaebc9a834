"""A policy's expressions as Excel formulas, with missing values and unknown conditions."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from datetime import date
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple, Protocol, assert_never

from policylint.model.expressions import (
    Arithmetic,
    AtUpdate,
    Calendar,
    Call,
    Comparison,
    Constant,
    Definition,
    DividesByZero,
    Expression,
    FuelPrice,
    If,
    Joined,
    Leaf,
    Missing,
    Named,
    Negative,
    Not,
    Operation,
    PriceWord,
    Prose,
    TooEarly,
    operands_of,
)
from policylint.model.functions import Function
from policylint.model.reads import Read
from policylint.output.workbook.cells import (
    DEFINITIONS,
    IN_EXCEL,
    MISSING,
    NO_VALUE,
    Page,
    Row,
    Value,
    every_one,
    in_base_units,
    literal,
    quoted,
)
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.quantities.clock import Moment
from policylint.quantities.operators import Relation, Sign
from policylint.quantities.units import NUMBER, Dimension, Measure
from policylint.syntax.source_text import Span

_SIGNS = {Relation.EQUAL: "=", Relation.UNEQUAL: "<>"}
# Longer formulas are broken up, which also keeps them within Excel's 64 levels.
_LONGEST = 500
_DEEPEST = 20
_FAILS = "NA()"


class Compiled(NamedTuple):
    """`value` counts where every test in `known` is true. An error means that there is no offer.

    A condition may have shorter `tests` for being yes and for being no.
    """

    value: str
    known: tuple[str, ...] = ()
    tests: tuple[str, str] | None = None

    def guarded(self, otherwise: str) -> str:
        return f"IF({every_one(self.known)},{self.value},{otherwise})" if self.known else self.value

    def holds(self, wanted: bool = True) -> str:
        if self.tests:
            is_yes, is_no = self.tests
            return is_yes if wanted else is_no
        return Compiled(self.value if wanted else f"NOT({self.value})", self.known).guarded("FALSE")

    def failing_if(self, test: str) -> Compiled:
        known = Compiled(f"IF({test},{_FAILS},TRUE)", self.known).guarded("FALSE")
        return Compiled(self.value, (known,))

    @property
    def in_a_cell(self) -> str:
        return f"IFERROR({self.guarded(quoted(MISSING))},{quoted(NO_VALUE)})"


def from_cell(cell: str) -> Compiled:
    """A cell that holds a value, `missing`, or `n/a` for an error."""
    return Compiled(cell, (f'IF({cell}="{NO_VALUE}",{_FAILS},{cell}<>"{MISSING}")',))


class Data(Protocol):
    """The cells of the hour and of the market data."""

    page: Page

    def calendar(self, node: Calendar, moment: Moment) -> Compiled: ...
    def reading(self, read: Read, moment: Moment) -> Compiled: ...
    def figure(self, label: str, value: Fraction, unit: str, span: Span) -> str: ...


class Compiler:
    """Compiles for one moment, which is its evaluator's. `when` tells its rows from others'."""

    def __init__(self, data: Data, evaluator: Evaluator, when: str = "") -> None:
        self.data, self.evaluator, self.when = data, evaluator, when
        self.prices: dict[PriceWord, str] = {}
        self._inputs: dict[Expression, Compiled] = {}
        self._defined: dict[Hashable, Compiled] = {}

    def set_prices(self, prices: dict[PriceWord, str]) -> None:
        self.prices = prices
        values = ((word, self.data.page.row(cell).value) for word, cell in prices.items())
        self.evaluator.prices = {word: v for word, v in values if isinstance(v, Fraction)}

    def now(self, expression: Expression) -> Value:
        """What an expression gives on the example's data."""
        try:
            value = self.evaluator.value(expression)
        except (UnpricedError, ZeroDivisionError):
            return NO_VALUE
        return MISSING if value is None else value

    def state(self, name: str, expression: Expression, span: Span) -> None:
        """Each number in an amount becomes an input, in the unit in which it was written."""
        numbers = list(_adjustable(expression))
        for position, number in enumerate(numbers, 1):
            label = f"{name}, figure {position}" if len(numbers) > 1 else name
            if number.measure and isinstance(number.value, Fraction):
                self.state_one(number, label, number.value, number.measure, span)

    def state_one(
        self, part: Expression, label: str, value: Fraction, unit: Measure, span: Span
    ) -> None:
        cell = self.data.figure(label, value / unit.factor, unit.text, span)
        self._inputs[part] = Compiled(
            in_base_units(cell, unit.factor), (f"IF(ISNUMBER({cell}),TRUE,{_FAILS})",)
        )

    def compile(self, expression: Expression) -> Compiled:
        if expression in self._inputs:
            return self._inputs[expression]
        if isinstance(expression, Named):
            return self._definition(expression.definition)
        compiled = self._compile(expression, list(map(self.compile, operands_of(expression))))
        text = compiled.in_a_cell
        depth = max(accumulate((c == "(") - (c == ")") for c in text))
        if len(text) < _LONGEST and depth < _DEEPEST:
            return compiled
        return self._row(
            "   part of a formula",
            expression,
            compiled,
            f"Line {expression.span.line} of the policy file.",
        )

    def _row(self, label: str, expression: Expression, compiled: Compiled, remark: str) -> Compiled:
        unit = expression.type if isinstance(expression.type, Dimension) else NUMBER
        row = Row(
            label + self.when,
            self.now(expression),
            "" if unit == NUMBER else str(unit),
            remark,
            compiled.in_a_cell,
        )
        return from_cell(self.data.page.add(DEFINITIONS, row))

    def _definition(self, definition: Definition) -> Compiled:
        key = (definition, *(self.prices.get(word) for word in definition.prices))
        if key not in self._defined:
            own = definition.expression
            self.state(f"in {definition.name}", own, definition.span)
            self._defined[key] = self._row(definition.name, own, self.compile(own), definition.text)
        return self._defined[key]

    def _compile(self, expression: Leaf | Operation, parts: list[Compiled]) -> Compiled:
        if isinstance(expression, Read):
            return self.data.reading(expression, self.evaluator.moment)
        values = [part.value for part in parts]
        known = tuple(dict.fromkeys(test for part in parts for test in part.known))
        match expression:
            case Constant(value):
                return Compiled(constant(value))
            case Calendar():
                return self.data.calendar(expression, self.evaluator.moment)
            case FuelPrice(word):
                return Compiled(self.prices[word], (f"ISNUMBER({self.prices[word]})",))
            case Named():
                return parts[0]
            case Joined(word):
                return _joined(word == "or", *parts)
            case Not():
                return Compiled(
                    f"NOT({values[0]})", known, (parts[0].holds(False), parts[0].holds())
                )
            case Arithmetic(sign, _, right):
                result = Compiled(f"({values[0]}{sign}{values[1]})", known)
                is_safe = isinstance(right, Constant) and right.value and not parts[1].known
                return (
                    result
                    if sign is not Sign.OVER or is_safe
                    else result.failing_if(f"ROUND({values[1]},12)=0")
                )
            case Negative():
                return Compiled(f"(-{values[0]})", known)
            case Comparison(relation, left):
                if isinstance(left.type, Dimension) and not isinstance(left, Calendar):
                    # Binary floats would make 0.1 + 0.2 more than 0.3.
                    values = [f"ROUND({values[0]}-{values[1]},10)", "0"]
                return Compiled(f"({values[0]}{_SIGNS.get(relation, relation)}{values[1]})", known)
            case If():
                tests = [part.holds() for part in parts[:-1:2]]
                return self._first(expression, tests, [*parts[1::2], parts[-1]])
            case Call():
                return self._call(expression, parts, known)
            case Prose() | Missing() | AtUpdate() | TooEarly() | DividesByZero():
                return Compiled(_FAILS, (_FAILS,))
        assert_never(expression)

    def _first(self, expression: Expression, tests: list[str], options: list[Compiled]) -> Compiled:
        """The option of the first test that holds. There is one more option than tests."""

        def chosen(results: list[str]) -> str:
            text = results[-1]
            for test, result in zip(tests[::-1], results[-2::-1], strict=True):
                text = f"IF({test},{result},{text})"
            return text

        if not any(option.known for option in options) and _FAILS not in "".join(tests):
            return Compiled(chosen([option.value for option in options]))
        whole = Compiled(chosen([option.guarded(quoted(MISSING)) for option in options]))
        return self._row(
            "   a choice of values",
            expression,
            whole,
            f"Line {expression.span.line} of the policy file.",
        )

    def _call(self, call: Call, parts: list[Compiled], known: tuple[str, ...]) -> Compiled:
        values = [part.value for part in parts]
        match call.function:
            case Function.AVAILABLE:
                test = every_one(known)
                # An error must show even where another operand is missing.
                return Compiled(test, (f"OR({test},TRUE)",) if _FAILS in test else ())
            case Function.FIRST_AVAILABLE:
                return self._first(call, [every_one(part.known) for part in parts[:-1]], parts)
            case Function.MEAN_AVAILABLE:
                count = "+".join(Compiled("1", part.known).guarded("0") for part in parts)
                added = "+".join(part.guarded("0") for part in parts)
                return Compiled(f"(({added})/({count}))", (f"({count}>0)",))
            case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX | Function.ABS:
                return Compiled(f"{IN_EXCEL[call.function]}({','.join(values)})", known)
            case Function.ROUND:
                return Compiled(f"(ROUND({_steps(*values)},0)*{values[1]})", known)
            case Function.ROUND_UP:
                return Compiled(f"(-INT(-{_steps(*values)})*{values[1]})", known)
            case Function.ROUND_DOWN:
                return Compiled(f"(INT({_steps(*values)})*{values[1]})", known)
            case Function.INTERPOLATE:
                x, points = values[0], pairwise(zip(values[1::2], values[2::2], strict=True))
                rises = (
                    f"({b}-{a})*MAX(0,MIN(1,({x}-{p})/({q}-{p})))" for (p, a), (q, b) in points
                )
                return Compiled(f"({'+'.join([values[2], *rises])})", known)
        assert_never(call.function)


def _steps(value: str, step: str) -> str:
    """The inner rounding clears the noise of binary floats from an exact multiple."""
    return f"ROUND({value}/{step},9)"


def _joined(is_or: bool, left: Compiled, right: Compiled) -> Compiled:
    """IF keeps the left-to-right reading."""
    decided = f"IF({left.holds(is_or)},TRUE,{right.holds(is_or)})"
    other = f"IF({left.holds(not is_or)},{right.holds(not is_or)},FALSE)"
    if _FAILS in right.in_a_cell:
        # An unknown left side does not spare the right from being evaluated.
        other = (
            f"IF({left.holds(is_or)},FALSE,AND({right.holds(not is_or)},{left.holds(not is_or)}))"
        )
    yes, no = (decided, other) if is_or else (other, decided)
    always = not (left.known or right.known)
    return Compiled(yes, () if always else (f"OR({yes},{no})",), (yes, no))


def _adjustable(expression: Expression) -> Iterator[Constant]:
    """The numbers of an amount, but not of its conditions, nor steps and inputs that must be
    fixed.
    """
    parts = operands_of(expression)
    match expression:
        case Constant(Fraction()):
            yield expression
        case Call(Function.ROUND | Function.ROUND_UP | Function.ROUND_DOWN):
            parts = parts[:1]
        case Call(Function.INTERPOLATE):
            parts = parts[::2]
    if isinstance(expression.type, Dimension) and not isinstance(expression, Named):
        for part in parts:
            yield from _adjustable(part)


def constant(value: Fraction | int | date | str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date):
        return f"DATE({value.year},{value.month},{value.day})"
    return quoted(value) if isinstance(value, str) else literal(value)
