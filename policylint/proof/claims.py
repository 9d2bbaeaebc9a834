"""Claims that a situation exists, as expressions that both the prover and the evaluator read."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from policylint.model.base import Block
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import (
    NO,
    YES,
    ZERO,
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
    Leaf,
    Missing,
    Not,
    Prose,
    TooEarly,
    rewritten,
)
from policylint.model.figures import Kind
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel, Method
from policylint.model.functions import Function
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.model.reads import Fixed, Read, Summary
from policylint.quantities.operators import Relation, Sign
from policylint.quantities.units import PER_MMBTU


def all_of(*claims: Expression) -> Expression:
    return Joined("and", claims) if claims else YES


def any_of(*claims: Expression) -> Expression:
    return Joined("or", claims)


def negated(claim: Expression) -> Expression:
    return Not(claim)


def is_yes(condition: Expression) -> Expression:
    """No, where the condition is no or unknown."""
    return If(((condition, YES),), NO)


def holds(condition: Formula | None) -> Expression:
    """Yes if the condition is yes or there is none; no if it is no or unknown."""
    return is_yes(condition.expression) if condition else YES


def missing(expression: Expression) -> Expression:
    return Not(Call(Function.AVAILABLE, (expression,)))


def too_early(read: Read) -> Expression:
    return TooEarly(read)


def divides_by_zero(expression: Expression) -> Expression:
    return DividesByZero(expression)


def outside(word: Literal["month", "day"], first: int | date, last: int | date) -> Expression:
    now = Calendar(CalendarWord[word.upper()])
    low, high = (
        Constant(Fraction(x) if isinstance(x, int) else x, now.type) for x in (first, last)
    )
    return any_of(Comparison(Relation.BELOW, now, low), Comparison(Relation.ABOVE, now, high))


def without_data(condition: Formula) -> Expression:
    """The condition holds although every source that can change has nothing to say."""

    def blank(leaf: Leaf) -> Expression:
        if not isinstance(leaf, Read) or isinstance(leaf, Fixed):
            return leaf
        is_count = isinstance(leaf, Summary) and leaf.function is Function.COUNT
        return ZERO if is_count else Missing(leaf.type)

    return is_yes(rewritten(condition.expression, blank))


def trigger(fuel: Fuel, method: Method) -> Expression:
    """A trigger that was left out may be meant to hold or not, as prose may."""
    if method.when is None and len(fuel.methods) > 1:
        return Prose(f"the trigger of {method.name}", Kind.YES_NO, span=method.span)
    return holds(method.when)


def reached(fuel: Fuel, position: int) -> Expression:
    """The fuel is available, and none of its first `position` methods applies."""
    return all_of(*_hurdles(fuel)[: position + bool(fuel.unavailable_when)])


@lru_cache(maxsize=16)
def _hurdles(fuel: Fuel) -> list[Expression]:
    """The same objects each time, so that the prover knows them again."""
    outage = [holds(fuel.unavailable_when)] if fuel.unavailable_when else []
    return [negated(claim) for claim in (*outage, *(trigger(fuel, m) for m in fuel.methods))]


def chosen(fuel: Fuel, position: int) -> Expression:
    return all_of(reached(fuel, position), trigger(fuel, fuel.methods[position]))


def commodity(fuel: Fuel) -> Expression:
    """The price of the first method that holds. Prose stands for an unknown price."""
    cases = tuple((holds(method.when), method.price.expression) for method in fuel.methods)
    return If(cases, Missing(PER_MMBTU))


def in_fuel(fuel: Fuel, formula: Formula) -> Formula:
    """A cost line's formula, with `commodity` spelled out."""
    if not formula.uses("commodity"):
        return formula
    price = commodity(fuel)
    spelled = rewritten(
        formula.expression, lambda leaf: price if isinstance(leaf, FuelPrice) else leaf
    )
    return replace(formula, expression=spelled)


def line_amount(amount: Formula, when: Formula | None) -> Expression:
    """What a line adds: its amount, or zero where its condition does not hold."""
    return If(((holds(when), amount.expression),), ZERO)


def fuel_cost(fuel: Fuel) -> Expression:
    """FC. It is missing where the fuel is unavailable or cannot be priced."""
    cost = commodity(fuel)
    for line in fuel.costs:
        when = line.when and in_fuel(fuel, line.when)
        cost = Arithmetic(Sign.PLUS, cost, line_amount(in_fuel(fuel, line.amount), when))
    return If(((reached(fuel, 0), cost),), Missing(PER_MMBTU))


class Use(NamedTuple):
    """A formula, the block and field that hold it, and the claim that it is evaluated."""

    block: Block
    key: str
    formula: Formula
    reached: Expression
    fuel: Fuel | None = None

    @property
    def expression(self) -> Expression:
        return (in_fuel(self.fuel, self.formula) if self.fuel else self.formula).expression

    @property
    def is_condition(self) -> bool:
        return self.key in ("when", "unavailable_when")


def uses(policy: Policy) -> list[Use]:
    """Every condition, price and amount of a policy."""
    found = [use for fuel in policy.fuels for use in _fuel_uses(fuel)]
    return found + [use for unit in policy.units for use in _unit_uses(unit)]


def _fuel_uses(fuel: Fuel) -> Iterator[Use]:
    if fuel.unavailable_when:
        yield Use(fuel, "unavailable_when", fuel.unavailable_when, YES)
    for position, method in enumerate(fuel.methods):
        if method.when:
            yield Use(method, "when", method.when, reached(fuel, position))
        yield Use(method, "price", method.price, chosen(fuel, position))
    priced = all_of(reached(fuel, 0), negated(missing(commodity(fuel))))
    for cost in fuel.costs:
        when = cost.when and in_fuel(fuel, cost.when)
        if cost.when:
            yield Use(cost, "when", cost.when, priced, fuel)
        yield Use(cost, "amount", cost.amount, all_of(priced, holds(when)), fuel)


def _unit_uses(unit: Unit) -> Iterator[Use]:
    for key in ("station_service_rate", "charging_cost"):
        if formula := getattr(unit, key):
            yield Use(unit, key, formula, YES)
    if unit.regulation and unit.regulation.losses:
        yield Use(unit.regulation, "losses", unit.regulation.losses, YES)
    lines = [(emission, "price", emission.price, emission.when) for emission in unit.emissions]
    for block, key, amount, when in [
        *lines,
        *((a, "amount", a.amount, a.when) for a in unit.adders),
    ]:
        if when:
            yield Use(block, "when", when, YES)
        yield Use(block, key, amount, holds(when))
