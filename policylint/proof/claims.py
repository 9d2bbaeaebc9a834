"""Claims that a situation exists, as expressions that both the prover and the evaluator read."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Literal

from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import (
    NO,
    YES,
    ZERO,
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
    Leaf,
    Missing,
    Not,
    Prose,
    TooEarly,
    rewritten,
)
from policylint.model.figures import Kind
from policylint.model.formulas import Formula, Varying, expression_of
from policylint.model.fuels import Fuel, Method, Update
from policylint.model.functions import Function
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.model.reads import Fixed, Read, Summary
from policylint.model.sources import COUNT, YES_OR_NO
from policylint.quantities.operators import RELATIONS, Relation, Sign
from policylint.quantities.units import PER_MMBTU, TEMPERATURE

Claim = Expression
Amount = Varying | Fraction | Expression
STANDING = AtUpdate(standing=True)
AT_ANY_TIME = Joined("or", (AtUpdate(), Not(AtUpdate())))
BEFORE_UPDATES = Not(Joined("or", (STANDING, AtUpdate())))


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


def compared(left: Amount, sign: str, right: Amount) -> Expression:
    """`sign` is one of `< <= > >= == !=`."""
    return Comparison(RELATIONS[sign], _expression(left), _expression(right))


def _expression(amount: Amount) -> Expression:
    return Constant(amount) if isinstance(amount, Fraction) else expression_of(amount)


def total(figures: Sequence[Varying]) -> Formula:
    added = reduce(partial(Arithmetic, Sign.PLUS), map(expression_of, figures))
    return Formula(added, figures[0].span, " + ".join(map(str, figures)))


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
    return all_of(*_hurdles(fuel)[: position + 1 if fuel.unavailable_when else position])


@lru_cache(maxsize=16)
def _hurdles(fuel: Fuel) -> list[Expression]:
    """The same objects each time, so that the prover knows them again."""
    outage = [holds(fuel.unavailable_when)] if fuel.unavailable_when else []
    return [negated(claim) for claim in (*outage, *(trigger(fuel, m) for m in fuel.methods))]


def chosen(fuel: Fuel, position: int) -> Expression:
    return all_of(reached(fuel, position), trigger(fuel, fuel.methods[position]))


def consulted(fuel: Fuel) -> Expression:
    """The fuel's methods are being asked for a price."""
    clocks = tuple(clock for update in fuel.updates if not update.price for clock in update.at)
    if not (clocks or fuel.unavailable_when):
        return BEFORE_UPDATES
    return any_of(BEFORE_UPDATES, AtUpdate(None if fuel.unavailable_when else clocks))


def must_price(fuel: Fuel) -> Expression:
    """An hour has no offer unless they give one. An update without a price leaves the offer
    standing, but a fuel that was unavailable may have none to stand.
    """
    return any_of(BEFORE_UPDATES, AtUpdate()) if fuel.unavailable_when else BEFORE_UPDATES


def is_offered(fuel: Fuel) -> Expression:
    """Under updates, it can become available after the other sources were read."""
    if fuel.unavailable_when is None or not fuel.unavailable_when.reads:
        return reached(fuel, 0)
    return any_of(STANDING, reached(fuel, 0))


@lru_cache(maxsize=16)
def by_methods(fuel: Fuel) -> Expression:
    """The price of the first method that holds. Prose stands for an unknown price."""
    cases = tuple((holds(method.when), method.price.expression) for method in fuel.methods)
    return If(cases, Missing(PER_MMBTU))


@lru_cache(maxsize=16)
def commodity(fuel: Fuel) -> Expression:
    """The price in force. Updates can leave it at any number."""
    return If(((STANDING, FuelPrice("commodity")),), by_methods(fuel))


def in_fuel(fuel: Fuel, formula: Formula) -> Formula:
    """A cost line's formula, with `commodity` spelled out."""
    if not formula.uses("commodity"):
        return formula
    return replace(formula, expression=with_prices(formula.expression, commodity(fuel)))


def line_amount(amount: Formula, when: Formula | None) -> Expression:
    """What a line adds: its amount, or zero where its condition does not hold."""
    return If(((holds(when), amount.expression),), ZERO)


def fuel_cost(fuel: Fuel) -> Expression:
    """FC. It is missing where the fuel is unavailable or cannot be priced."""
    cost = commodity(fuel)
    for line in fuel.costs:
        when = line.when and in_fuel(fuel, line.when)
        cost = Arithmetic(Sign.PLUS, cost, line_amount(in_fuel(fuel, line.amount), when))
    return If(((is_offered(fuel), cost),), Missing(PER_MMBTU))


@lru_cache(maxsize=16)
def cost_by_methods(fuel: Fuel) -> Expression:
    """FC before any update, whether or not the fuel is available."""
    cost = price = by_methods(fuel)
    for line in fuel.costs:
        amount = with_prices(line_amount(line.amount, line.when), price)
        cost = Arithmetic(Sign.PLUS, cost, amount)
    return cost


def with_prices(
    expression: Expression, commodity: Expression | None = None, previous: Expression | None = None
) -> Expression:
    """With `commodity` or `previous` spelled out."""
    prices = {"commodity": commodity, "previous": previous}
    return rewritten(
        expression, lambda leaf: prices[leaf.word] or leaf if isinstance(leaf, FuelPrice) else leaf
    )


def during(update: Update) -> Expression:
    """An update is taking prices."""
    return AtUpdate(update.at)


def in_real_time() -> Expression:
    market = Calendar(CalendarWord.MARKET)
    return Comparison(Relation.EQUAL, market, Constant("real_time", market.type))


def on_business_day(policy: Policy) -> Expression:
    return Calendar(CalendarWord.BUSINESS_DAY, policy.terms.calendar)


def offered(unit: Unit) -> Expression:
    """The claim that a variant's configuration applies, and that it has a fuel to be offered on."""
    fuels = [is_offered(fuel) for fuel in unit.fuels]
    has_fuel = any_of(*fuels) if unit.is_dual_fuel else all_of(*fuels)
    return all_of(holds(unit.configuration.when), has_fuel) if unit.configuration else has_fuel


def out_of_range(figure: Formula) -> Expression:
    """A figure that varies leaves its field's range, although every meter reads sensibly."""
    bounds, zero = figure.bounds, Fraction(0)
    assert bounds
    faults = [compared(figure, "<=" if bounds.sign == ">" else "<", zero)] if bounds.sign else []
    if bounds.at_most is not None:
        faults.append(compared(figure, ">", bounds.at_most))
    return all_of(sensible(figure), any_of(*faults))


def sensible(*figures: Varying) -> Expression:
    """With no `valid` range, a meter reads above zero, a share is at most 100%, and a temperature
    is one that weather can have.
    """
    wild: list[tuple[Read, Relation, int]] = []
    for read in (read for each in figures if isinstance(each, Formula) for read in each.reads):
        source, is_total = read.source, isinstance(read, Summary) and read.is_total
        if source.range or source.is_price or source.measure in (COUNT, YES_OR_NO) or is_total:
            continue
        if source.posting and source.type == TEMPERATURE:
            wild += [(read, Relation.BELOW, -60), (read, Relation.ABOVE, 130)]
        elif source.posting:
            wild.append((read, Relation.AT_MOST, 0))
            wild += [(read, Relation.ABOVE, 1)] if source.measure.text == "%" else []
    tests = (Comparison(way, read, Constant(Fraction(edge))) for read, way, edge in wild)
    return all_of(*(negated(is_yes(test)) for test in tests))
