"""Every formula of a policy, with the claim that it is evaluated."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from policylint.model.analysis import canonical, needed_reads
from policylint.model.base import Block
from policylint.model.expressions import YES, AtUpdate, Expression, rewritten
from policylint.model.figures import Kind
from policylint.model.formulas import Formula, own_formulas
from policylint.model.fuels import Fuel, Update
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.model.reads import Current, Latest, Read
from policylint.model.series import SeriesRule
from policylint.proof import claims
from policylint.proof.claims import all_of, holds, missing, negated


class Use(NamedTuple):
    """A formula, the block and field that hold it, and the claim that it is `reached`.

    With `fuel`, its `commodity` is that fuel's price in force.
    """

    block: Block
    key: str
    formula: Formula
    reached: Expression
    fuel: Fuel | None = None

    @property
    def expression(self) -> Expression:
        return (claims.in_fuel(self.fuel, self.formula) if self.fuel else self.formula).expression

    @property
    def is_condition(self) -> bool:
        return self.formula.expression.type == Kind.YES_NO

    @property
    def needed_reads(self) -> list[Read]:
        """Those that can be missing, and without any one of which the hour has no offer."""
        if self.is_condition or isinstance(self.block, Update | SeriesRule):
            return []
        return [read for read in needed_reads(self.formula.expression) if read.can_be_missing]

    @property
    def runs_out(self) -> Expression | None:
        """The claim that its fallbacks and branches leave it with no value, if it has any."""
        needed = self.needed_reads
        others = [read for read in self.formula.reads if read.can_be_missing and read not in needed]
        if not others or self.is_condition or isinstance(self.block, Update | SeriesRule):
            return None
        return all_of(
            self.reached, *(negated(missing(r)) for r in needed), missing(self.expression)
        )


def uses(policy: Policy) -> list[Use]:
    """What blocks that are alike share is listed once."""
    found = [use for fuel in policy.fuels for use in _fuel_uses(fuel)]
    found += [use for rule in policy.file.series for use in _series_uses(rule)]
    found += [use for unit in policy.variants for use in _unit_uses(unit)]
    if len({use.formula.span for use in found}) == len(found):
        return found
    return list(
        {
            (u.formula.span, canonical(u.expression), canonical(u.reached)): u
            for u in reversed(found)
        }.values()
    )[::-1]


def _fuel_uses(fuel: Fuel) -> Iterator[Use]:
    asked, needed = claims.consulted(fuel), claims.must_price(fuel)
    if fuel.unavailable_when:
        yield Use(fuel, "unavailable_when", fuel.unavailable_when, needed)
    for position, method in enumerate(fuel.methods):
        if method.when:
            yield Use(method, "when", method.when, all_of(asked, claims.reached(fuel, position)))
        yield Use(method, "price", method.price, all_of(needed, claims.chosen(fuel, position)))
    priced = all_of(claims.is_offered(fuel), negated(missing(claims.commodity(fuel))))
    for cost in fuel.costs:
        when = cost.when and claims.in_fuel(fuel, cost.when)
        if cost.when:
            yield Use(cost, "when", cost.when, priced, fuel)
        yield Use(cost, "amount", cost.amount, all_of(priced, holds(when)), fuel)
    for update in fuel.updates:
        for key, formula in own_formulas(update):
            yield Use(update, key, formula, AtUpdate(update.at))


def _series_uses(rule: SeriesRule) -> Iterator[Use]:
    """A series reads periods that are past, whose values are as free as the latest one."""

    def past(formula: Formula) -> Formula:
        spelled = rewritten(
            formula.expression, lambda n: Latest(n.source) if isinstance(n, Current) else n
        )
        return replace(formula, expression=spelled)

    when = rule.when and past(rule.when)
    if when:
        yield Use(rule, "when", when, YES)
    yield Use(rule, "value", past(rule.value), holds(when))


def _unit_uses(unit: Unit) -> Iterator[Use]:
    in_play = claims.offered(unit)
    for block in (unit, *(part for part in unit.contents() if isinstance(part, Block))):
        when = getattr(block, "when", None)
        for key, formula in own_formulas(block):
            is_its_own = formula.bounds or unit.schedule or unit.configuration
            reached = in_play if is_its_own and block is not unit.configuration else YES
            yield Use(
                block, key, formula, reached if formula is when else all_of(reached, holds(when))
            )
