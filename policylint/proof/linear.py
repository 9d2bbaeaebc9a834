"""A term as a weighted sum of unknowns, once the conditions of its choices are settled."""

from collections.abc import Mapping
from fractions import Fraction
from math import floor

from policylint.proof.logic import Compound, Logic, Variable, nodes
from policylint.quantities.operators import Sign

# Each unknown with its weight. None has the constant. A part that is not linear is an unknown.
Sum = dict[Logic | None, Fraction]
_ONE = Fraction(1)


class UnsettledError(Exception):
    """The sum depends on a condition that is not yet assumed either way."""

    def __init__(self, condition: Logic) -> None:
        self.condition = condition


def combined(left: Sum, right: Sum, factor: Fraction) -> Sum:
    result = left.copy()
    for unknown, weight in right.items():
        if total := result.pop(unknown, 0) + factor * weight:
            result[unknown] = total
    return result


def _constant(own: Sum) -> Fraction | None:
    return own.get(None, Fraction(0)) if own.keys() <= {None} else None


def linear(term: Logic, truths: Mapping[Logic, bool], done: dict[Logic, Sum]) -> Sum:
    """`done` remembers the parts that terms share. Raises UnsettledError."""
    while isinstance(term, Compound) and term.operator == "if":
        condition, then, otherwise = term.operands
        if condition not in truths:
            raise UnsettledError(condition)
        term = then if truths[condition] else otherwise
    if isinstance(term, Fraction):
        return {None: term} if term else {}
    if not isinstance(term, Compound):
        return {term: _ONE}
    if term not in done:
        done[term] = _operation(term, [linear(part, truths, done) for part in term.operands])
    return done[term]


def _operation(term: Compound, parts: list[Sum]) -> Sum:
    left, right = parts[0], parts[-1]
    first, second = _constant(left), _constant(right)
    match term.operator:
        case Sign.PLUS | Sign.MINUS:
            return combined(left, right, _ONE if term.operator is Sign.PLUS else -_ONE)
        case Sign.TIMES if first is not None:
            return combined({}, right, first)
        case Sign.TIMES if second is not None:
            return combined({}, left, second)
        case Sign.OVER if second:
            return combined({}, left, 1 / second)
        case "floor" if first is not None:
            return combined({}, {None: _ONE}, Fraction(floor(first)))
    return {term: _ONE}


def is_linear(formula: Logic) -> bool:
    """Whether no unknown is multiplied or divided by another."""
    varies: set[Logic] = set()
    for node in nodes(formula):
        if isinstance(node, Compound):
            # A choice among constants is constant in each case, whatever its condition.
            numbers = node.operands[1:] if node.operator == "if" else node.operands
            own = [part in varies for part in numbers]
            if node.operator is Sign.TIMES and all(own):
                return False
            if node.operator is Sign.OVER and own[1]:
                return False
            if any(own):
                varies.add(node)
        elif isinstance(node, Variable):
            varies.add(node)
    return True
