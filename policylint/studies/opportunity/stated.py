"""The adders that a policy itself states, in the hours of a study in which they apply."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from policylint.model.adders import OpportunityCost
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.model.reads import Read
from policylint.pricing.choice import blends
from policylint.pricing.evaluator import Evaluator, Known, Reading, UnpricedError
from policylint.pricing.pricer import Pricer
from policylint.pricing.stated import Standing
from policylint.quantities.clock import Hour, Moment


class StatedAdder(NamedTuple):
    """`highest` is the most that it adds in any hour that can be computed."""

    variant: Unit
    fuel: Fuel | None
    cost: OpportunityCost
    highest: Fraction | None
    is_partly_unknown: bool


class _OnlyGiven(Known):
    """A notice that the study does not give is unknown, whatever the policy says of quiet days."""

    def __init__(self, given: Standing) -> None:
        self.given = given

    def read(self, read: Read, moment: Moment) -> Reading | None:
        return self.given.read(read, moment) if self.given.has(read.source) else None


def _value(formula: Formula, known: Known, moment: Moment) -> object:
    try:
        return Evaluator(known, moment).of(formula)
    except UnpricedError:
        return None


def stated_adders(
    policy: Policy, unit: Unit, given: Standing, hours: Sequence[Hour]
) -> Iterator[StatedAdder]:
    """Those that may apply in some hour and market. One is left out only if it surely does not."""
    pricer, timetable, sure = Pricer(policy, unit, given), policy.timetable, _OnlyGiven(given)
    for variant in unit.variants:
        for blend in blends(variant):
            fuel = next(iter(blend), None)
            if not (cost := variant.opportunity_cost(fuel)):
                continue
            conditions = [cost.when, variant.configuration.when if variant.configuration else None]
            moments = (
                timetable.standing(stretch.moment)
                for market in timetable.markets
                for stretch in pricer.stretches(market, hours[0].number, len(hours))
            )
            amounts = {
                _value(cost.amount, given, moment)
                for moment in moments
                if not any(when and _value(when, sure, moment) is False for when in conditions)
            }
            if amounts:
                numbers = [amount for amount in amounts if isinstance(amount, Fraction)]
                yield StatedAdder(variant, fuel, cost, max(numbers, default=None), None in amounts)
