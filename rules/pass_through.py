"""Marginal cost: a cost moves with its own market, by no more than that market moves."""

from collections.abc import Iterator
from fractions import Fraction

from policylint.plugin import (
    M15,
    MMU,
    Context,
    Criterion,
    Policy,
    Problem,
    Severity,
    claims,
    formulas,
    rule,
    units,
    words,
)

from . import ranges
from .prices import Price, above_zero, is_called_power_price, is_market_price, prices, weights
from .snippets import adder, fuel_cost, posted

MARGINAL = Criterion.MARGINAL_COST
_LMP = posted("lmp", "$/MWh", "hour")
_MAY_READ_POWER = ("charging_cost", "station_service_rate", "losses")


@rule(
    "pass-through",
    MARGINAL,
    cites=(MMU("2.1"), MMU("2.1.2"), M15("2.2.2")),
    bad=fuel_cost("retention", "transportation", "35% * commodity"),
    good=fuel_cost("retention", "transportation", "2.4% * commodity"),
)
def pass_through(policy: Policy, context: Context) -> Iterator[Problem]:
    """A $1 rise in the market price of a fuel, an allowance or charging power adds well over $1 to
    its cost. This is proved.

    A cost is what replacing the fuel takes, so it follows the market one for one, plus retention
    and tax. Over $1.15 gets a warning, as does one line of 10% or more. It is an error to count
    one price twice, or to stretch a price away from another. A basis is not a price of the fuel.
    An adder that follows a fuel's price, and rounding up by over five cents, get a warning.
    """
    for price in prices(policy, context):
        if not price.fuel and price.block.syntax.key not in ("emission", "unit"):
            continue
        if (branches := context.branches(price.amount)) is None:
            yield context.undecided(price.block, f"{price.name.lower()} only passes prices through")
            continue
        problems = (p for branch in branches for p in _marked_up(price, branch, context))
        if problem := next(problems, None):
            yield problem
        elif price.fuel and price.block is price.fuel:
            small = list(_smaller_markups(price, context))
            yield from small
            if not small:
                context.proofs.append((price.fuel, "Its cost passes its market prices through."))
    yield from _outside_the_fuel(policy, context)


def _outside_the_fuel(policy: Policy, context: Context) -> Iterator[Problem]:
    """A share of the fuel's price in an adder is a markup by another name."""
    methods = (method for fuel in policy.fuels for method in fuel.methods)
    markets = {source for method in methods for source in formulas.market_prices(method.price)}
    for use in context.uses:
        if (
            use.block.syntax.key in ("operating", "maintenance", "emission")
            and not use.is_condition
        ):
            for source in (source for source in use.formula.sources if source in markets):
                message = f"{use.block.name} follows {source.name}, which is the price of a fuel."
                help = "State it as the quantity used, times its own price."
                yield Problem(use.formula, message, help, Severity.WARNING)
                break


def _marked_up(price: Price, branch: formulas.Branch, context: Context) -> Iterator[Problem]:
    every = {r: w for r, w in weights(price, branch, context).items() if not r.source.value}
    own = {read: weight for read, weight in every.items() if is_market_price(read.source)}
    own = _without_small(own or every, context)
    for total_of in [read for read in own if formulas.members(read) > 1]:
        # Ends that are trimmed from a sum are part of it.
        ends = [r for r in own if r.source is total_of.source and formulas.extreme(r)]
        own[total_of] += sum(own.pop(end) for end in ends)
    if not own:
        return
    heaviest, total = max(own, key=own.__getitem__), sum(own.values(), Fraction(0))
    if total <= -Fraction(1, 2) and price.block is price.fuel:
        message = f"{price.name} rises as {heaviest} falls"
        problem = Problem(heaviest, message, "A negative price is a saving.", Severity.WARNING)
        claim = claims.all_of(price.reached, branch.claim)
        yield from context.refute(claim, problem, showing=price.amount)
    if max(total, own[heaviest]) <= ranges.PASS_THROUGH:
        return
    is_stretched = own[heaviest] > ranges.PASS_THROUGH and min(own.values()) < 0
    one_source = sum(w for read, w in own.items() if read.source is heaviest.source)
    if is_stretched or len(own) == 1:
        rise = f"${words.fixed(own[heaviest])} for each $1 in {heaviest}"
    else:
        rise = f"${words.fixed(total)} for each $1 in {words.listed(own)} together"
    help = "Weights must add up to one. Only retention and tax may be a share of the price."
    if len(own) > 1 and not is_stretched:
        help += " If a source is a basis or a charge, say so in its `publisher`."
    problem = Problem(
        heaviest,
        f"{price.name} rises {rise}",
        help,
        None if is_stretched or one_source >= ranges.COUNTED_TWICE else Severity.WARNING,
        follows=("unsourced-price",),
    )
    claim = claims.all_of(price.reached, branch.claim, above_zero(*own))
    yield from context.refute(claim, problem, showing=price.amount)


def _without_small(
    own: dict[formulas.Read, Fraction], context: Context
) -> dict[formulas.Read, Fraction]:
    """A source that the examples show to be a small part of the price is a basis."""
    sizes = {r: size / formulas.members(r) for r in own for size in context.sizes(r)}

    def is_small(read: formulas.Read) -> bool:
        alike = (size for other, size in sizes.items() if other.type == read.type)
        return read in sizes and sizes[read] < ranges.BASIS * max(alike)

    return {read: weight for read, weight in own.items() if not is_small(read)}


def _smaller_markups(price: Price, context: Context) -> Iterator[Problem]:
    assert price.fuel
    fuel = price.fuel
    for cost in fuel.costs:
        if not any(
            each.reads or each.uses("commodity") for each in (cost.amount, cost.when) if each
        ):
            continue
        amount = claims.in_fuel(fuel, cost.amount)
        own = price._replace(amount=amount.expression)
        shares = []
        for branch in context.branches(amount) or ():
            part = sum(w for r, w in weights(own, branch, context).items() if _sets_price(r, price))
            if part >= ranges.LINE_SHARE and context.is_possible(branch.claim) is not False:
                shares.append(part)
        when = cost.when and claims.in_fuel(fuel, cost.when)
        if 0 < (share := max(shares, default=0)) < Fraction(1, 2):
            message = f"{cost.name} adds {words.plain(100 * Fraction(share), 1)}% of the price."
            help = "Retention and tax are a few percent. A margin is no cost."
            yield Problem(cost.amount, message, help, Severity.WARNING)
        elif (
            cost.when
            and when
            and any(_sets_price(r, price) for r in formulas.compared_prices(when))
        ):
            message = f"Whether {cost.name} is charged depends on the price of {fuel.name}."
            help = "Tie it to the service that is billed. A charge for high prices is a markup."
            yield Problem(cost.when, message, help, Severity.WARNING)
    for formula in fuel.formulas:
        for step in formulas.rounded_up_to(formula):
            sizes = context.sizes(step) if step.type == units.PER_MMBTU else []
            if max(sizes, default=0) > ranges.ROUNDING:
                message = f"Rounding {fuel.name} up by so large a step is a markup."
                yield Problem(step, message, "Round to the nearest cent.", Severity.WARNING)


def _sets_price(read: formulas.Read, price: Price) -> bool:
    methods = price.fuel.methods if price.fuel else ()
    return any(read in method.price.reads for method in methods) and not read.source.value


@rule(
    "power-price-in-cost",
    MARGINAL,
    cites=(MMU("2.1"), MMU("2.2.1"), M15("2.2.2"), M15("2.6.8")),
    bad=_LMP + adder("operating injection", "kind: water", "amount: 10% * latest(lmp)"),
    good=_LMP + "unit CT1 { station_service_rate: latest(lmp) }",
)
def power_price_in_cost(policy: Policy, context: Context) -> Iterator[Problem]:
    """A cost, or a condition on one, follows the price of power. This is proved.

    A fuel cost is what fuel costs, and an adder is a quantity times its price. An offer that
    follows the LMP would set the price that it reads. Storage charging and station service may
    read it. A posted $/MWh that is not plainly a power price gets a warning.
    """
    for use in context.uses:
        kind = use.block.syntax.key
        if use.key in _MAY_READ_POWER or kind in ("series", "regulation") or use.key == "zero":
            continue
        is_fuel = kind in ("fuel", "method", "cost", "update", "emission")
        for read in use.formula.reads:
            powers = [s for own in read.sources for s in own.inputs if is_called_power_price(s)]
            is_doubtful = is_fuel and read.type == units.PER_MWH and not read.source.value
            if not powers and not is_doubtful:
                continue
            problem = Problem(
                read,
                f"The `{use.key}` of {use.block} follows {(powers or [read.source])[0].name}, "
                f"{'a power price' if powers else 'which is in $/MWh like a power price'}",
                "Base it on what the seller pays for the fuel, material or work.",
                None if powers and kind not in ("credit", "opportunity_cost") else Severity.WARNING,
            )
            showing = None if use.is_condition else use.expression
            claim = claims.all_of(use.reached, above_zero(read))
            yield from context.refute(claim, problem, showing=showing)
            break
