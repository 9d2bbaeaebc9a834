"""Marginal cost: replacement cost is the least cost of replacing the fuel, today."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import TypeAlias

from policylint.plugin import (
    M15,
    MMU,
    Context,
    Criterion,
    Fuel,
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
from .prices import Price, above_zero, is_market_price, prices, weights

Read: TypeAlias = formulas.Read
Branch: TypeAlias = formulas.Branch
_FLOOR = (
    r"floors?",
    r"minimum(?! (?:take|volume|quantit|run|down|load|bill|order)\w*)",
    r"(?:greater|higher) of",
    r"collar",
)
_HIGH_SIDE = (
    r"(?:best|highest) (?:offer|ask|trade|price)",
    r"(?:daily|day's|absolute|common|range) high",
    r"(?:top|high(?: end)?) of (?:the )?(?:\w+ )?range",
)
_WITNESSES = 3
_MAIN = Fraction(1, 4)  # A price with this much weight sets the cost.
_LOW_SIDE = (r"(?:bids?|low|lowest)",)
_HELP = "Take the cheaper, an average, or choose by liquidity or a pipeline's notice."


@rule(
    "higher-priced-source",
    Criterion.MARGINAL_COST,
    cites=(MMU("2.1.1.2"),),
    bad="fuel gas { method spot { price: max(latest(hub), mean(last(hub, 5))) } }",
    good="fuel gas { method spot { price: min(latest(hub), supply) } }",
)
def higher_priced_source(policy: Policy, context: Context) -> Iterator[Problem]:
    """A price takes a source because it is the more expensive. This is proved.

    Replacement cost is the least cost of replacing the fuel. It makes no difference whether `max`,
    `if`, a trigger or a cost line does the choosing. Against a contract's fixed price it is a
    warning, unless the source is described as a floor. So is a screen that ignores low prices,
    and an index that is the top of its range.
    """
    for price in prices(policy, context):
        if (branches := context.branches(price.amount)) is None:
            yield context.undecided(
                price.block, f"{price.name.lower()} takes a higher-priced source"
            )
            continue
        branches = _as_priced(price, branches)
        order = _MeritOrder(price, context)
        problems = chain(
            _highest_of_list(price, branches, context),
            _higher_of_two(price, branches, order, context),
            _only_when_high(price, branches, context),
        )
        if problem := next(problems, None):
            yield problem
        elif price.block is price.fuel and not order.shown:
            context.proofs.append((price.block, "It takes no source for being the more expensive."))
    yield from _screens(policy, context)
    for fuel in policy.fuels:
        yield from _one_sided(fuel)


def _as_priced(price: Price, branches: Sequence[Branch]) -> list[Branch]:
    """A trigger may test one reading of a source and price by another. For a credit, low is
    high.
    """
    priced = [read for branch in branches for read in branch.slopes]
    first = {read.source: read for read in reversed(priced)}
    tested = {read for branch in branches for tilt in branch.tilts for read in tilt if read}
    same: dict[Read | None, Read] = {r: first.get(r.source, r) for r in tested.difference(priced)}

    def tilts(branch: Branch) -> Iterator[tuple[Read | None, Read | None]]:
        for tilt in branch.tilts:
            high, low = (same.get(read, read) for read in tilt)
            high, low = tilt if high == low else (high, low)
            yield (low, high) if price.is_credit else (high, low)

    return [branch._replace(tilts=frozenset(tilts(branch))) for branch in branches]


def _highest_of_list(
    price: Price, branches: Sequence[Branch], context: Context
) -> Iterator[Problem]:
    sign = -1 if price.is_credit else 1
    for branch in branches:
        for read in branch.slopes:
            # The middle of the highest and the lowest leans neither way.
            alike = (r for r in branch.slopes if r.source is read.source)
            lean = sum(formulas.extreme(r) * branch.slope(r) for r in alike)
            if sign * formulas.extreme(read) * branch.slope(read) > 0 and sign * lean > 0:
                does = "takes" if branch.slope(read) > 0 else "leaves out"
                end = "highest" if formulas.extreme(read) > 0 else "lowest"
                message = f"{price.name} {does} the {end} of {read.source.name}"
                claim = claims.all_of(price.reached, branch.claim, above_zero(read))
                problem = Problem(read, message, _HELP)
                yield from context.refute(claim, problem, showing=price.amount)


def _moves_to(chosen: Branch, other: Branch, high: Read, low: Read) -> bool:
    """Whether one branch leans on `high` where the other leans on `low`, or on neither."""
    most = 1 - ranges.LINE_SHARE
    if chosen.slope(high) <= 0 or other.slope(high) > most * chosen.slope(high):
        return False
    if other.slope(low) > 0:
        return 0 <= chosen.slope(low) <= most * other.slope(low)
    return not low.source.value and not chosen.slope(low) and not high.source.value


class _MeritOrder:
    """A supply that is filled from the cheaper source first leans on the other one too.

    It is told apart by its effect: in a witness, no other choice would have cost less. A few such
    witnesses clear a choice, which is then not claimed as proved.
    """

    def __init__(self, price: Price, context: Context) -> None:
        self.price, self.context = price, context
        self.shown: Counter[frozenset[object]] = Counter()

    def clears(self, branch: Branch, high: Read, low: Read, situation: claims.Claim) -> bool:
        amount, sign = self.price.amount, ">" if self.price.is_credit else "<"
        choices = formulas.choices_between(amount, high, low)
        way = frozenset((choice, branch.choices.get(choice)) for choice in choices)
        if self.shown[way] >= _WITNESSES:
            return True
        others = formulas.chosen_otherwise(amount, choices)
        better = claims.any_of(*(claims.compared(amount, sign, other) for other in others))
        no_worse = (claims.compared(amount, f"{sign}=", other) for other in others)
        if others and self.context.witness_shows(situation, claims.all_of(better, *no_worse)):
            self.shown[way] += 1
            return True
        return False


def _higher_of_two(
    price: Price, branches: Sequence[Branch], order: _MeritOrder, context: Context
) -> Iterator[Problem]:
    pairs = {(high, low) for branch in branches for high, low in branch.tilts if high and low}
    for high, low in sorted(pairs, key=lambda pair: (pair[0].span, pair[1].span)):
        ups = [b for b in branches if (high, low) in b.tilts]
        downs = [b for b in branches if (low, high) in b.tilts]
        fixed = [read.source for read in (high, low) if read.source.value]
        if len(fixed) > 1 or any(_is_floor(price, source.description) for source in fixed):
            continue
        sign = "<" if price.is_credit else ">"
        is_alike = high.type == low.type
        for chosen in ups:
            is_band = (low, high) in chosen.tilts
            others = chosen.nearest([b for b in downs if is_band or (high, low) not in b.tilts])
            if not any(_moves_to(chosen, other, high, low) for other in others):
                continue
            is_blend = chosen.slope(low) > 0
            here = claims.all_of(price.reached, chosen.claim, above_zero(high, low))
            if is_band:
                # A band around another price is even-handed if it also keeps the cheaper side.
                cheaper = (
                    claims.all_of(here, claims.compared(low, sign, high)) if is_alike else here
                )
                if context.is_possible(cheaper) is not False:
                    continue
            claim = claims.all_of(here, claims.compared(high, sign, low)) if is_alike else here
            if order.clears(chosen, high, low, claim):
                continue
            problem = Problem(
                high,
                f"{price.name} takes {high} for being "
                f"{'lower' if price.is_credit else 'higher'} than {low}",
                _HELP + (" If the contract has a floor, say so in its `record`." if fixed else ""),
                Severity.WARNING if fixed or is_blend else None,
                follows=("decrease-held-back",),
                cause=price.block.syntax.extent,
            )
            yield from context.refute(claim, problem, showing=price.amount)


def _is_floor(price: Price, description: str) -> bool:
    methods = price.fuel.methods if price.fuel else ()
    notes = [note for block in (price.block, *methods) for note in block.notes]
    return bool(words.said(". ".join([description, *notes]), *_FLOOR))


def _only_when_high(
    price: Price, branches: Sequence[Branch], context: Context
) -> Iterator[Problem]:
    """A threshold on one price can do what a comparison of two does."""
    tested = {high for branch in branches for high, low in branch.tilts if high and not low}
    for high in sorted((read for read in tested if not read.source.value), key=str):
        own = [b for b in branches if weights(price, b, context).get(high, 0) >= Fraction(1, 2)]
        others = [b for b in branches if (None, high) in b.tilts and not b.slope(high)]
        is_replaced = own and any(
            slope > max(own[0].slope(read), Fraction(0))
            for other in others
            for read, slope in other.slopes.items()
        )
        if not is_replaced or not (usual := ranges.usual_price(price.fuel, high, context)):
            continue
        is_low = claims.compared(high, "<=", usual)
        # A branch that asks for no high price is the likeliest to take it at any.
        own.sort(key=lambda branch: (high, None) in branch.tilts)
        lows = (claims.all_of(price.reached, branch.claim, is_low) for branch in own)
        if all(context.is_possible(claim) is False for claim in lows):
            message = f"{price.name} follows {high} only while that is high"
            help = "Use it at low prices too. Screen out only what cannot be a real price."
            problem = Problem(high, message, help, Severity.WARNING)
            claim = claims.all_of(price.reached, claims.any_of(*(b.claim for b in own)))
            yield from context.refute(claim, problem, showing=price.amount)


def _one_sided(fuel: Fuel) -> Iterator[Problem]:
    for method in fuel.methods:
        sources = formulas.market_prices(method.price)
        texts = {source: f"{source.name}. {source.publisher}" for source in sources}
        if not any(words.said(text, *_LOW_SIDE) for text in texts.values()):
            for source, text in texts.items():
                if source.kind == "index" and (phrase := words.said(text, *_HIGH_SIDE)):
                    message = f'Method {method.name} takes the "{phrase}" of its market alone.'
                    yield Problem(method.price, message, "Take the midpoint.", Severity.WARNING)


def _screens(policy: Policy, context: Context) -> Iterator[Problem]:
    reads = {
        read.source: (fuel, read)
        for fuel in policy.fuels
        for method in fuel.methods
        for read in method.price.reads
    }
    help = "Screen out only what cannot be a real price."
    for source, (fuel, read) in reads.items():
        usual = source.valid and is_market_price(source) and ranges.usual_price(fuel, read, context)
        if usual and source.valid[0].value > usual:
            message = f"Prices of {source.name} below {source.valid[0]} are ignored."
            yield Problem(source.valid[0], message, help, Severity.WARNING)
    methods = ((fuel, method) for fuel in policy.fuels for method in fuel.methods)
    priced = {own.span: fuel for fuel, method in methods for own in method.price.series}
    for series in policy.file.series:
        if not (series.when and series.span in priced):
            continue
        for read in formulas.compared_prices(series.when):
            usual = ranges.usual_price(priced[series.span], read, context)
            is_low = claims.compared(read, "<=", usual or Fraction(0))
            counts = claims.all_of(claims.holds(series.when), is_low)
            if usual and context.is_possible(counts) is False:
                message = f"{series.name} leaves out the periods in which {read} is low."
                yield Problem(series.when, message, help, Severity.WARNING)


@rule(
    "stale-price",
    Criterion.MARGINAL_COST,
    severity=Severity.WARNING,
    cites=(MMU("2.1.1.2"), M15("2.2.2")),
    bad="fuel gas { method spot { price: first_available(value_for(hub, 2026-01-26), supply) } }",
    good="fuel gas { method spot { price: first_available(earlier(hub, 1 day), supply) } }",
)
def stale_price(policy: Policy, context: Context) -> Iterator[Problem]:
    """A fuel's price rests on a fixed past date, or looks back over four months.

    Fuel is replaced at today's price. An old one can be chosen for being high. A supply contract
    may set such a price: add its terms as a `contract` source, or cite it in a waiver.
    """
    for price in prices(policy, context):
        fuel = price.fuel
        if not fuel and price.amount.type != units.PER_MASS:
            continue
        found: dict[Read, None] = {}
        for branch in context.branches(price.amount) or ():
            if not any(read.source.kind == "contract" for read in branch.slopes):
                own = weights(price, branch, context).items()
                found |= {r: None for r, w in own if w >= _MAIN and is_market_price(r.source)}
        for read in found:
            days = formulas.days_back(read)
            if days is None or days > ranges.STALE_DAYS * (1 if fuel else 3):
                age = "is pinned to one date" if days is None else f"looks back {days} days"
                message = f"{price.name} rests on {read}, which {age}."
                yield Problem(read, message, "Use the current price, or a recent average.")


_CO_FIRED = """
    fuel wood {
      type: biomass
      basis: replacement
      method spot { price: %s }
    }
    unit CT1 {
      fuels: gas, wood
      co_firing {
        share gas: 90%%
        share wood: 10%%
      }
    }"""


@rule(
    "negative-cost-dropped",
    Criterion.MARGINAL_COST,
    cites=(M15("2.2.2"),),
    bad=_CO_FIRED % "max(0, latest(hub))",
    good=_CO_FIRED % "latest(hub)",
)
def negative_cost_dropped(policy: Policy, context: Context) -> Iterator[Problem]:
    """A co-fired waste fuel is priced at zero when its cost is negative. This is proved.

    Its cost counts in the average even then. Only the offer may stop at zero, by `floor_at_zero`.
    """
    fuels = (fuel for unit in policy.variants if unit.co_firing for fuel in unit.fuels)
    for fuel in dict.fromkeys(fuel for fuel in fuels if fuel.is_waste):
        for branch in context.branches(claims.by_methods(fuel)) or ():
            lows = sorted((low for high, low in branch.tilts if low and not high), key=str)
            if lows and not branch.slopes and not branch.value:
                problem = Problem(
                    lows[0], f"{fuel.name} is priced at zero, not below it,", "Remove the floor."
                )
                below = claims.compared(lows[0], "<", Fraction(0))
                yield from context.refute(claims.all_of(branch.claim, below), problem)
