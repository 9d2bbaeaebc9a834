"""The parts of a formula that rules ask about."""

from datetime import date
from fractions import Fraction

from policylint.model.analysis import fixed_value
from policylint.model.expressions import (
    Arithmetic,
    Call,
    Comparison,
    Constant,
    Expression,
    dimension_of,
    reads_of,
    walk,
)
from policylint.model.formulas import Formula
from policylint.model.functions import Function
from policylint.model.lists import Newest, PriorMonth, Recent
from policylint.model.reads import Earlier, HourlyAverage, Read, Stock, Summary
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.operators import Sign
from policylint.quantities.posting import MONTHS_IN

_A_FEW = 5
_SOME_DAY = date(2000, 1, 1)


def is_price(node: Expression) -> bool:
    return isinstance(node.type, units.Dimension) and node.type.has_dollars


def extreme(read: Read) -> int:
    """1 for the highest of a list, -1 for the lowest, and otherwise 0."""
    function = read.function if isinstance(read, Summary) else None
    return 1 if function is Function.MAX else -1 if function is Function.MIN else 0


def compared_prices(condition: Formula) -> list[Read]:
    """The posted prices whose level it tests."""
    tests = (node for node in walk(condition.expression) if isinstance(node, Comparison))
    reads = (read for test in tests for read in reads_of(test))
    return [read for read in dict.fromkeys(reads) if is_price(read) and not read.source.value]


def calendar_amounts(formula: Formula) -> list[Constant | Read]:
    """Its sums of money per day, month or year."""
    leaves = (node for node in walk(formula.expression) if isinstance(node, Constant | Read))
    return [
        leaf
        for leaf in leaves
        if isinstance(leaf.type, units.Dimension) and units.is_per_calendar_time(leaf.type)
    ]


def spread_over(formula: Formula) -> tuple[Fraction, units.Dimension] | None:
    """The fixed quantity by which it divides a sum of money."""
    for node in walk(formula.as_written):
        if not (isinstance(node, Arithmetic) and node.sign is Sign.OVER):
            continue
        per = dimension_of(node.right)
        if _is_a_sum_of_money(node.left) and per != units.NUMBER and not per.has_dollars:
            # Dividing by one start only gives the sum its unit.
            return (value, per) if (value := fixed_value(node.right)) and value != 1 else None
    return None


def _is_a_sum_of_money(amount: Expression) -> bool:
    """Quantities times posted prices are none: over their total, they are a weighted average."""
    leaves = [node for node in walk(amount) if isinstance(node, Constant | Read) and is_price(node)]
    is_posted = any(isinstance(leaf, Read) and not leaf.source.value for leaf in leaves)
    is_weighted = is_posted and all(leaf.type != units.MONEY for leaf in leaves)
    return amount.type == units.MONEY and not is_weighted


def rounded_up_to(formula: Formula) -> list[Expression]:
    """The steps to which it rounds a price up."""
    calls = (node for node in walk(formula.expression) if isinstance(node, Call))
    return [c.operands[1] for c in calls if c.function is Function.ROUND_UP and is_price(c)]


def days_back(read: Read) -> int | None:
    """How far back it looks by choice, roughly. None if it is pinned to a date."""
    if isinstance(read, Stock):
        return 30 * read.months_back
    if isinstance(read, Earlier):
        when = read.when
        return None if isinstance(when, date) else (_SOME_DAY - when.earliest(_SOME_DAY)).days
    selection = read.selection if isinstance(read, Summary) else None
    if isinstance(selection, Recent):
        return (_SOME_DAY - selection.window.earliest(_SOME_DAY)).days
    if isinstance(selection, Newest):
        covers, periods = read.source.covers or "day", selection.count - 1
        if covers in MONTHS_IN:
            return 30 * MONTHS_IN[covers] * periods
        return periods // 24 if covers == "hour" else 7 * periods if covers == "week" else periods
    return 30 * (selection.back + 1) if isinstance(selection, PriorMonth) else 0


def hourly_weights(formula: Formula) -> list[Source]:
    """What its hourly averages are weighted by."""
    return [read.weight for read in formula.reads if isinstance(read, HourlyAverage)]


def members(read: Read) -> int:
    """How many values it adds up or counts: as many as its list asks for, or else a few."""
    if not isinstance(read, Summary) or read.function not in (Function.SUM, Function.COUNT):
        return 1
    return read.selection.count if isinstance(read.selection, Newest) else _A_FEW
