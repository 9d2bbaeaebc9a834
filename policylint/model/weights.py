"""A price as a weighted sum of its sources, which shows a number that no source supports."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import assert_never, get_args

from policylint.model.analysis import canonical, fixed_value
from policylint.model.choices import options_of
from policylint.model.expressions import (
    Arithmetic,
    AtUpdate,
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
    Named,
    Negative,
    Not,
    Prose,
    TooEarly,
    operands_of,
    reads_of,
    walk,
    with_part,
)
from policylint.model.formulas import Formula
from policylint.model.functions import Function, Rounding
from policylint.model.parts import is_price
from policylint.model.reads import Fixed, Read
from policylint.model.sources import Source
from policylint.quantities import units
from policylint.quantities.operators import Sign

# Each product of sources, with its weight. The empty product is a bare number.
Weights = dict[tuple[str, ...], Fraction]
_MOST_TERMS = 64
_MOST_CASES = 32
_QUANTITIES = (units.HEAT, units.HEAT.per(units.CALENDAR), *units.FUEL_MEASURES)
_LEAST_SHARE = Fraction(1, 10)
_ONE = Fraction(1)


def unsourced_part(formula: Formula) -> str:
    """What a price takes from no source: `number`, `markup`, a smaller `factor`, or nothing."""
    if formula.is_prose:
        return ""
    flaws = {_unsourced(each) for each in _with_each_factor(formula.as_written)}
    return next((flaw for flaw in ("markup", "number", "factor") if flaw in flaws), "")


def _with_each_factor(price: Expression) -> list[Expression]:
    """A choice among bare factors is tried with each, since a blend may use it twice."""
    cases = [price]
    for node in walk(price):
        options = options_of(node) if isinstance(node, If) and node.type == units.NUMBER else ()
        is_bare = options and not any(map(reads_of, options))
        if is_bare and len(cases) * len(options) <= _MOST_CASES:
            cases = [with_part(case, node, option) for case in cases for option in options]
    return cases


def bare_numbers(formula: Formula) -> list[str]:
    """The figures that are written into a price itself, and not into a condition or a rounding."""
    found, waiting, seen = [], [formula.as_written], set()
    while waiting:
        if (node := waiting.pop()) in seen or not isinstance(node.type, units.Dimension):
            continue
        seen.add(node)
        if isinstance(node, Constant) and node.value and (node.value != 1 or is_price(node)):
            found.append(node.text)
        is_rounding = isinstance(node, Call) and node.function in get_args(Rounding)
        waiting += reversed(operands_of(node)[: 1 if is_rounding else None])
    return list(dict.fromkeys(found))


def _unsourced(expression: Expression) -> str:
    flaws: list[str] = []
    weights = {term: w for term, w in _weights(expression, flaws).items() if w}
    if () in weights:
        return "markup" if len(weights) > 1 else "number"
    flaws.append(_uneven(expression, weights))
    return "markup" if {"markup", "number"} & set(flaws) else max(flaws)


def _uneven(expression: Expression, weights: Weights) -> str:
    """Weights are fine if they blend prices. A contract's premium or discount may share one."""
    fixed = {canonical(read) for read in reads_of(expression) if isinstance(read, Fixed)}
    posted = [weight for term, weight in weights.items() if not fixed.issuperset(term)]
    for group in (list(weights.values()), posted):
        uneven = [weight for weight in group if abs(weight) != 1]
        is_blend = sum(uneven) == 1 or sum(group) == 1
        if not any(abs(w) != 1 for w in weights.values()) or (is_blend and uneven):
            return "markup" if max(weights.values(), default=0) > 1 else ""
    excess = sum(weight for weight in weights.values() if weight > 0) - 1
    return "markup" if excess >= _LEAST_SHARE or max(weights.values()) > 1 else "factor"


def _whole(expression: Expression) -> Weights:
    return {(canonical(expression),): _ONE}


def _weights(expression: Expression, flaws: list[str]) -> Weights:
    if isinstance(expression, Read):
        return _whole(expression)
    match expression:
        case Constant(Fraction() as value):
            # A heat content converts a price. It does not mark it up.
            return {(): _ONE if expression.type in units.HEAT_CONTENTS else value}
        case Arithmetic(sign, left, right) if sign.is_additive:
            parts = _weights(left, flaws), _weights(right, flaws)
            return _sum(zip((_ONE, _ONE if sign is Sign.PLUS else -_ONE), parts, strict=True))
        case Arithmetic():
            return _product(expression, flaws)
        case Negative(operand):
            return _sum([(-_ONE, _weights(operand, flaws))])
        case Named(definition):
            return _weights(definition.expression, flaws)
        case Call(
            Function.ROUND | Function.ROUND_UP | Function.ROUND_DOWN | Function.ABS, operands
        ):
            return _weights(operands[0], flaws)
        case Call(Function.MEAN, operands):
            return _sum((_ONE / len(operands), _weights(each, flaws)) for each in operands)
        case Call(Function.INTERPOLATE, operands):
            return _either(expression, operands[2::2], flaws)
        case Call(Function.MIN, operands) if reads_of(expression):
            # A cap only lowers a price, so it needs no source.
            return _either(expression, [each for each in operands if reads_of(each)], flaws)
        case Call(_, operands):
            return _either(expression, operands, flaws)
        case If(cases, otherwise):
            return _either(expression, [*(value for _, value in cases), otherwise], flaws)
        case Constant() | Calendar() | FuelPrice() | Prose() | Missing() | AtUpdate():
            return _whole(expression)
        case Comparison() | Joined() | Not() | TooEarly() | DividesByZero():
            return _whole(expression)
    assert_never(expression)


def _either(whole: Expression, options: Sequence[Expression], flaws: list[str]) -> Weights:
    """A choice among prices needs a source for each. So does a choice among bare factors, while
    a limit on a factor that has a source, as in a capped escalation, does not.
    """
    found = list(map(_unsourced, options))
    if is_price(whole) or not reads_of(whole) or all(flaw == "number" for flaw in found):
        flaws += found
    return _whole(whole)


def _sum(parts: Iterable[tuple[Fraction, Weights]]) -> Weights:
    result: Weights = defaultdict(Fraction)
    for factor, part in parts:
        for term, weight in part.items():
            result[term] += factor * weight
    return result


def _product(product: Arithmetic, flaws: list[str]) -> Weights:
    left, right = _weights(product.left, flaws), _weights(product.right, flaws)
    if product.sign is Sign.OVER:
        divisor = right.get(()) if len(right) == 1 else None
        right = {(): 1 / divisor} if divisor else {(f"1/{canonical(product.right)}",): _ONE}
    if len(left) * len(right) > _MOST_TERMS:
        return _whole(product)
    return _sum((x, {tuple(sorted(a + b)): y}) for a, x in left.items() for b, y in right.items())


def market_prices(formula: Formula) -> list[Source]:
    """The posted prices that set a price. One that only escalates it, or sets a surcharge, does
    not.
    """
    return list(dict.fromkeys(_principal(formula.as_written, _ONE)))


def _principal(node: Expression, weight: Fraction) -> Iterator[Source]:
    if not is_price(node):
        return
    if isinstance(node, Read):
        if abs(weight) >= _LEAST_SHARE:
            yield from (each for each in node.source.inputs if each.is_price and not each.value)
    elif isinstance(node, Arithmetic) and not node.sign.is_additive:
        for price, factor in ((node.left, node.right), (node.right, node.left)):
            size = fixed_value(factor) if factor.type == units.NUMBER else None
            size = size if size and node.sign is Sign.TIMES else _ONE
            if factor.type in (units.NUMBER, *units.HEAT_CONTENTS, *_QUANTITIES):
                yield from _principal(price, weight * size)
    else:
        for operand in operands_of(node):
            yield from _principal(operand, weight)
