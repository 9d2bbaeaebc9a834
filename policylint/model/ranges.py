"""The least and the most that an amount can be, by the `valid` ranges of its sources."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from policylint.model.analysis import fixed_value
from policylint.model.choices import options_of
from policylint.model.expressions import Arithmetic, Call, Expression, Negative, spelled_out
from policylint.model.functions import STATISTICS, Function
from policylint.model.reads import Current, Earlier, Latest, Summary
from policylint.model.sources import Range
from policylint.quantities.operators import Sign

_AMONG_THEIR_OPERANDS = (*STATISTICS, Function.FIRST_AVAILABLE, Function.MEAN_AVAILABLE)


def range_of(expression: Expression) -> Range | None:
    """None if no range is known. One that is known may be wider than need be, never narrower."""
    node = spelled_out(expression)
    if (value := fixed_value(node)) is not None:
        return Range(value, value)
    if isinstance(node, Summary):
        return None if node.is_total else node.source.range
    if isinstance(node, Current | Latest | Earlier):
        return node.source.range if node.source.when_absent is None else None
    if isinstance(node, Negative):
        inner = range_of(node.operand)
        return inner and Range(-inner.high, -inner.low)
    if isinstance(node, Arithmetic):
        return _of_arithmetic(node.sign, range_of(node.left), range_of(node.right))
    if isinstance(node, Call) and node.function in _AMONG_THEIR_OPERANDS:
        return _around(node.operands)
    return _around(options_of(node))


def _of_arithmetic(sign: Sign, left: Range | None, right: Range | None) -> Range | None:
    if not (left and right) or (sign is Sign.OVER and right.low <= 0 <= right.high):
        return None
    corners: list[Fraction] = [sign.apply(one, other) for one, other in product(left, right)]
    return Range(min(corners), max(corners))


def _around(options: Sequence[Expression]) -> Range | None:
    ranges = [own for own in map(range_of, options) if own]
    if not ranges or len(ranges) < len(options):
        return None
    return Range(min(own.low for own in ranges), max(own.high for own in ranges))
