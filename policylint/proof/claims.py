"""Claims that a situation exists, as expressions that both the prover and the evaluator read."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from policylint.model.base import Block
from policylint.model.expressions import (
    COMMODITY,
    NO,
    YES,
    ZERO,
    Apply,
    BuiltIn,
    Constant,
    Expression,
    Formula,
    Prose,
    Read,
    rewritten,
)
from policylint.model.fuels import Fuel, Method
from policylint.model.generators import Unit
from policylint.model.policy import Policy


def all_of(*claims: Expression) -> Expression:
    return Apply("and", claims) if claims else YES


def any_of(*claims: Expression) -> Expression:
    return Apply("or", claims)


def negated(claim: Expression) -> Expression:
    return Apply("not", (claim,))


def holds(condition: Formula | None) -> Expression:
    """Yes if the condition is yes or there is none; no if it is no or unknown."""
    return Apply("holds", (condition.expression,)) if condition else YES


def missing(expression: Expression) -> Expression:
    return negated(Apply("available", (expression,)))


def too_early(read: Read) -> Expression:
    return Apply("too_early", (read,))


def divides_by_zero(expression: Expression) -> Expression:
    return Apply("divides_by_zero", (expression,))


def outside(built_in: str, first: int | date, last: int | date) -> Expression:
    low, high = (Constant(Fraction(x) if isinstance(x, int) else x) for x in (first, last))
    return any_of(Apply("<", (BuiltIn(built_in), low)), Apply(">", (BuiltIn(built_in), high)))


def without_data(condition: Formula) -> Expression:
    """The condition holds although every source that can change has nothing to say."""

    def blank(leaf: Expression) -> Expression:
        if not isinstance(leaf, Read) or leaf.source.value:
            return leaf
        return ZERO if leaf.how == "count" else Apply("first_of", (NO, ZERO))

    return Apply("holds", (rewritten(condition.expression, blank),))


def trigger(fuel: Fuel, method: Method) -> Expression:
    """A trigger that was left out may be meant to hold or not, as prose may."""
    if method.when is None and len(fuel.methods) > 1:
        return Prose(f"the trigger of {method.name}", method.span)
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
    cases = [(holds(method.when), method.price.expression) for method in fuel.methods]
    return Apply("first_of", tuple(part for case in cases for part in case))


def in_fuel(fuel: Fuel, formula: Formula) -> Formula:
    """A cost line's formula, with `commodity` spelled out."""
    if not formula.uses("commodity"):
        return formula
    price = commodity(fuel)
    spelled = rewritten(formula.expression, lambda leaf: price if leaf == COMMODITY else leaf)
    return formula._replace(expression=spelled)


def line_amount(amount: Formula, when: Formula | None) -> Expression:
    """What a line adds: its amount, or zero where its condition does not hold."""
    return Apply("first_of", (holds(when), amount.expression, YES, ZERO))


def fuel_cost(fuel: Fuel) -> Expression:
    """FC. It is missing where the fuel is unavailable or cannot be priced."""
    cost = commodity(fuel)
    for line in fuel.costs:
        when = line.when and in_fuel(fuel, line.when)
        cost = Apply("+", (cost, line_amount(in_fuel(fuel, line.amount), when)))
    return Apply("first_of", (reached(fuel, 0), cost))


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
