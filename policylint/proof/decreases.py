"""The claim that an update leaves a fuel's price standing although the price has fallen."""

from fractions import Fraction

from policylint.model.expressions import (
    Arithmetic,
    Constant,
    Expression,
    FuelPrice,
    Leaf,
    reads_of,
    rewritten,
    walk,
)
from policylint.model.fuels import Fuel, Update
from policylint.model.functions import Function
from policylint.model.reads import Summary
from policylint.proof import claims
from policylint.proof.claims import all_of, compared, missing, negated
from policylint.quantities.operators import Sign

_PLENTY, _ZERO = Fraction(10**9), Fraction(0)


def holds_back(fuel: Fuel, update: Update) -> Expression:
    """Missing prices and thin trading are no decrease, so the market is taken to be liquid."""
    previous, adopts = FuelPrice("previous"), _liquid(claims.holds(update.when))
    prices = [read for read in reads_of(adopts) if read.source.is_price]
    if update.price and update.price.uses("previous"):
        candidate = update.price.expression
        prices += [read for read in reads_of(candidate) if read.source.is_price]
        alike = [
            price for price in prices if price.type == previous.type and not price.source.value
        ]
        adopts = all_of(adopts, claims.any_of(*(compared(candidate, "<=", p) for p in alike)))
        fallen = all_of(*(compared(price, "<", previous) for price in alike))
    else:
        own = update.price.expression if update.price else claims.by_methods(fuel)
        # A condition on `commodity` alone needs nothing of how that was priced.
        candidate = own if prices else FuelPrice("commodity")
        fallen = all_of(compared(candidate, ">", _ZERO), compared(candidate, "<", previous))
    known = (negated(missing(price)) for price in prices)
    held = negated(claims.is_yes(claims.with_prices(adopts, candidate)))
    return all_of(*known, fallen, held)


def by_size_of_fall(claim: Expression) -> Expression:
    """The same claim with `previous` as a distance from `commodity`. A threshold then compares one
    unknown with a number, which needs no solver.
    """
    prices = [node for node in walk(claim) if isinstance(node, FuelPrice)]
    commodity = next((price for price in prices if price.word == "commodity"), None)
    if not commodity:
        return claim
    return claims.with_prices(claim, None, Arithmetic(Sign.PLUS, commodity, FuelPrice("previous")))


def _liquid(condition: Expression) -> Expression:
    def plenty(leaf: Leaf) -> Expression:
        is_size = isinstance(leaf, Summary) and leaf.function in (Function.COUNT, Function.VOLUME)
        return Constant(_PLENTY, leaf.type) if is_size else leaf

    return rewritten(condition, plenty)
