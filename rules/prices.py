"""The prices that a policy works out, as the rules about their behavior look at them."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from policylint.plugin import Block, Context, Fuel, Policy, Source, claims, formulas, units, words

_NO_FUEL = (
    r"(?:basis|differential|spread|premium|discount|adder|surcharge|charge|fee|tariff|rate|tax"
    r"|transport\w*|freight|rail\w*|truck\w*|barg\w+|haul\w*|toll|usage|delivery|terminal\w+)s?"
)
_POWER = (
    r"lmps?",
    r"locational marginal",
    r"(?:power|energy|electricity|electric|nodal|bus|zonal) (?:market |hub )?prices?",
    r"(?:western|aep|dominion|pjm \w+) hub",
    r"spark.spread",
    r"(?:on|off).peak (?:power|forwards?|futures)",
)


class Price(NamedTuple):
    """An amount, and the claim that it is `reached`. The offer rises with it unless `is_credit`."""

    block: Block
    name: str
    amount: claims.Claim
    reached: claims.Claim
    fuel: Fuel | None = None
    is_credit: bool = False


def prices(policy: Policy, context: Context) -> Iterator[Price]:
    """Each fuel's whole cost, and every other amount that reads a posted price."""
    for fuel in policy.fuels:
        if any(s.is_price and not s.value for each in fuel.formulas for s in each.sources):
            reached = claims.all_of(claims.must_price(fuel), claims.reached(fuel, 0))
            yield Price(
                fuel, f"The cost of {fuel.name}", claims.cost_by_methods(fuel), reached, fuel
            )
    owners: dict[Block, Fuel] = {u: fuel for fuel in policy.fuels for u in fuel.updates}
    for fuel in policy.fuels:
        series = {own.span for each in fuel.formulas for own in each.series}
        owners |= {rule: fuel for rule in policy.file.series if rule.span in series}
    in_fuels = {part for fuel in policy.fuels for part in (*fuel.methods, *fuel.costs)}
    for use in context.uses:
        is_posted = any(source.is_price and not source.value for source in use.formula.sources)
        if is_posted and not use.is_condition and use.block not in in_fuels:
            name, is_credit = f"The `{use.key}` of {use.block}", use.block.syntax.key == "credit"
            yield Price(
                use.block, name, use.expression, use.reached, owners.get(use.block), is_credit
            )


def weights(
    price: Price, branch: formulas.Branch, context: Context
) -> dict[formulas.Read, Fraction]:
    """What a branch gains when a price of the same good rises by one, in the amount's own unit."""
    content = price.fuel and price.fuel.heat_content
    contents = context.branches(content) if content else None
    found = {}
    for read in branch.slopes:
        slope = branch.slope(read) * formulas.members(read)
        if read.type == price.amount.type:
            found[read] = slope
        elif content and contents and content.dimension:
            is_converted = price.amount.type == units.PER_MMBTU
            if is_converted and read.type == units.PER_MMBTU.times(content.dimension):
                same = (c for c in contents if c.choices.items() <= branch.choices.items())
                found[read] = slope * next(same, contents[0]).value
    return found


def is_market_price(source: Source) -> bool:
    """A posted price of the good itself, and not of a basis or a service."""
    if source.value or source.kind == "tariff":
        return False
    return source.is_stock_cost or not words.said(f"{source.name}. {source.publisher}", _NO_FUEL)


def is_called_power_price(source: Source) -> bool:
    return (
        not source.value
        and source.type == units.PER_MWH
        and (source.covers == "hour" or bool(words.said(source.description, *_POWER)))
    )


def above_zero(*reads: formulas.Read) -> claims.Claim:
    """Keeps a witness to ordinary prices, and makes it name each of them."""
    posted = (read for read in reads if not read.source.value)
    return claims.all_of(*(claims.compared(read, ">", Fraction(0)) for read in posted))
