"""What an expression amounts to, whatever way it was written."""

from fractions import Fraction
from functools import lru_cache
from hashlib import sha256
from typing import assert_never

from policylint.model.calculations import calculate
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
    Missing,
    Named,
    Negative,
    Not,
    Prose,
    TooEarly,
    operands_of,
    spelled_out,
    walk,
)
from policylint.model.formulas import Formula, Varying, expression_of
from policylint.model.functions import Calculation, Function
from policylint.model.reads import Current, Fixed, Read
from policylint.model.sources import COUNT, PLAIN_NUMBER, YES_OR_NO, Source
from policylint.quantities.operators import Relation, Sign
from policylint.quantities.units import NUMBER, Dimension, Measure

_FORGIVING = (Function.AVAILABLE, Function.FIRST_AVAILABLE, Function.MEAN_AVAILABLE)


def canonical(expression: Expression) -> str:
    """Equal for expressions that differ only in spelling, units or parentheses."""
    if isinstance(expression, Read):
        return f"[{expression}]".lower()
    match expression:
        case Named(definition):
            return _defined(definition)
        case Calendar(word, (kind, listed)) if word.counts_holidays:
            return f"{word} by {kind} {sorted(listed)}"
        case AtUpdate(clocks, standing):
            return f"at {clocks} {standing}"
        case Constant(value):
            return str(value)
        case Calendar(word) | FuelPrice(word):
            return str(word)
        case Prose(text):
            return f'"{text}"'
        case Arithmetic(name) | Comparison(name) | Joined(name) | Call(name):
            head = str(name)
        case Negative() | Not() | If() | Missing() | TooEarly() | DividesByZero():
            head = type(expression).__name__
        case _:
            assert_never(expression)
    return f"{head}({','.join(map(canonical, operands_of(expression)))})"


@lru_cache(maxsize=4_096)
def _defined(definition: Definition) -> str:
    """A digest, since a definition spelled out in full can be long."""
    text = canonical(definition.expression)
    return text if len(text) < 1_000 else sha256(text.encode(errors="replace")).hexdigest()


def fingerprint(formula: Varying) -> str:
    """Equal for formulas that differ only in spelling, units or parentheses."""
    return canonical(expression_of(formula))


def constant_value(expression: Expression) -> Fraction | None:
    """The number that an expression is plainly fixed at, if any. Raises ZeroDivisionError."""
    if isinstance(expression, Read):
        figure = expression.only_figure if isinstance(expression, Fixed) else None
        return figure.value if figure else None
    values = [value for value in map(constant_value, operands_of(expression)) if value is not None]
    if len(values) < len(operands_of(expression)):
        return None
    match expression:
        case Constant(value):
            return value if isinstance(value, Fraction) else None
        case Arithmetic(sign):
            return Fraction(sign.apply(*values))
        case Negative():
            return -values[0]
        case Named():
            return values[0]
        case Call(function):
            return _constant_call(function, values)
        case Calendar() | FuelPrice() | Prose() | Missing() | If() | AtUpdate():
            return None
        case Comparison() | Joined() | Not() | TooEarly() | DividesByZero():
            return None
    assert_never(expression)


def _constant_call(function: Calculation, values: list[Fraction]) -> Fraction | None:
    if function is Function.AVAILABLE:
        return None
    if function is Function.FIRST_AVAILABLE:
        return values[0]
    return calculate(Function.MEAN if function is Function.MEAN_AVAILABLE else function, values)


def possible_values(figure: Varying) -> list[Fraction] | None:
    """Each number that it can be, if it only chooses among fixed ones."""
    values: set[Fraction] = set()
    waiting = [expression_of(figure)]
    while waiting:
        node = spelled_out(waiting.pop())
        if isinstance(node, If):
            waiting += [*(value for _, value in node.cases), node.otherwise]
        elif isinstance(node, Fixed) and node.source.value:
            later = node.source.later_values or {}
            values.update(each.value for each in (node.source.value, *later.values()))
        elif (value := fixed_value(node)) is None:
            return None
        else:
            values.add(value)
    return sorted(values)


def fixed_value(amount: Varying | Expression) -> Fraction | None:
    """The value that a formula always has, if there is one."""
    try:
        return constant_value(expression_of(amount))
    except ZeroDivisionError:
        return None


def needed_reads(expression: Expression) -> list[Read]:
    """Those without which it has no value, whatever else is known."""
    found, waiting, seen = [], [expression], set()
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            is_strict = isinstance(node, Call) and node.function not in _FORGIVING
            if isinstance(node, Read):
                found.append(node)
            elif is_strict or isinstance(node, Arithmetic | Negative | Named):
                waiting += reversed(operands_of(node))
    return found


def divides(formula: Formula) -> bool:
    return any(
        isinstance(node, Arithmetic) and node.sign is Sign.OVER for node in walk(formula.as_written)
    )


def measure_of(expression: Expression) -> Measure:
    """The unit in which to show a result: that of its first part with the same dimension."""
    if not isinstance(dimension := expression.type, Dimension):
        return PLAIN_NUMBER
    for node in walk(expression):
        measure = node.measure if isinstance(node, Constant | Read) else None
        if measure and measure.dimension == dimension and measure not in (COUNT, YES_OR_NO):
            # A percentage inside a product says nothing of the result.
            is_choice = isinstance(spelled_out(expression), If | Constant | Read)
            if dimension != NUMBER or is_choice:
                return measure
    return PLAIN_NUMBER if dimension == NUMBER else Measure(str(dimension), dimension, Fraction(1))


def denied_notices(formula: Formula) -> list[Source]:
    """The notices whose `no` it waits for, although a day with no notice has no value at all."""
    found: list[Expression] = []
    for node in walk(formula.expression):
        match node:
            case Not(operand):
                found.append(spelled_out(operand))
            case Comparison(relation, left, Constant(bool() as word)):
                found += [spelled_out(left)] if word == (relation is Relation.UNEQUAL) else []
    sources = (read.source for read in found if isinstance(read, Current) and read.can_be_missing)
    return list(dict.fromkeys(source for source in sources if source.kind == "notice"))
