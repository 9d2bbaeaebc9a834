"""Marginal cost: each cost counts once."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from policylint.plugin import (
    M15,
    MMU,
    Block,
    Context,
    Criterion,
    Formula,
    Fuel,
    Policy,
    Problem,
    Severity,
    Source,
    Unit,
    claims,
    formulas,
    rule,
    words,
)

from .maintenance import is_major
from .pollutants import named_in, pollutant
from .snippets import fuel_cost

_USAGE = fuel_cost("usage", "transportation", "0.12 $/MMBtu")
_CARRIAGE = r"(?:transport\w*|freight|rail|trucking|barge|haul\w*|pipeline usage|delivery)"
_DELIVERED = (
    r"delivered",
    r"burner.tip",
    rf"(?:includ\w+|inclusive of) (?:\w+ ){{0,3}}{_CARRIAGE}",
)
# Words that tell two real charges apart, although their rates are the same.
_PLACE = (
    r"(?:zone|leg|segment|upstream|downstream|east\w*|west\w*|north\w*|south\w*|lateral|mainline"
    r"|injection|withdrawal|state|county|city|federal|local|first|second|loading|unloading)"
)
_COMMON = {"cost", "costs", "charge", "fee", "adder", "rate", "the", "and", "per", "variable"}


@rule(
    "double-counting",
    Criterion.MARGINAL_COST,
    cites=(MMU("1.1"), M15("2.6")),
    bad=f"source hub {{ delivered: yes }}\n{_USAGE}",
    good=f"source hub {{ delivered: no }}\n{_USAGE}",
)
def double_counting(policy: Policy, context: Context) -> Iterator[Problem]:
    """One cost is in two lines, or transport is added to a price that is already delivered.

    Two lines are one cost if they can apply together, have the same amount, and share a name,
    their evidence or a source. A shared `kind` is not enough. PJM's default operating adder
    replaces a unit's own, and its default maintenance replaces minor maintenance. Two emission
    adders may not charge one allowance. What only names and descriptions suggest gets a warning.
    """
    for fuel in policy.fuels:
        yield from _twins(context, fuel.costs, ())
        yield from _transport(context, fuel)
    for unit in policy.variants:
        costs = [cost for fuel in unit.fuels for cost in fuel.costs]
        yield from _twins(context, (*unit.operating, *unit.maintenance), costs)
        yield from _twin_emissions(context, unit)
        defaults = [item for item in unit.maintenance if item.kind == "default"]
        for first, second in pairwise(defaults):
            if _overlap(first, second) and _together(context, first.when, second.when):
                message = f"{second.name} is PJM's default adder again, after {first.name}."
                yield Problem(second, message, "Remove one.")
        for item in unit.maintenance if defaults else ():
            if item.kind in ("repair", "inspection", "replacement") and not is_major(item):
                message = (
                    f"{item.name} may be minor maintenance, which {defaults[0].name} stands for."
                )
                help = "Beside PJM's default, only major maintenance may be the unit's own."
                is_certain = words.said(item.description, r"minor")
                yield Problem(item, message, help, None if is_certain else Severity.WARNING)
        own = [line.name for line in unit.operating if line.kind != "default"]
        for line in unit.operating:
            if own and line.kind == "default":
                message = f"{line.name}, PJM's default, already stands for {words.listed(own)}."
                yield Problem(line, message, "Use the default or the unit's own costs, not both.")


def _twins(context: Context, lines: Sequence[Any], before: Sequence[Any]) -> Iterator[Problem]:
    seen: dict[object, list[Any]] = {}
    for line in (*before, *lines):
        amount = line.amount
        value = formulas.fixed_value(amount)
        if amount.is_prose or value == 0:
            continue
        key = (amount.dimension, value or formulas.fingerprint(amount))
        for other in seen.get(key, ()) if line in lines else ():
            shared = line.name.lower() == other.name.lower() or amount.sources
            shared = shared or (line.evidence and line.evidence.lower() == other.evidence.lower())
            alike = line.kind == other.kind or amount.sources or line.name == other.name
            if (
                shared
                and alike
                and _overlap(line, other)
                and _together(context, line.when, other.when)
            ):
                message = f"{line.name} repeats `{other}` on line {other.span.line}."
                are_two = all(words.said(each.name, _PLACE) for each in (line, other))
                is_doubtful = are_two and not amount.sources and line.name != other.name
                help = "Remove one, or show that they differ."
                yield Problem(line, message, help, Severity.WARNING if is_doubtful else None)
                break
        else:
            if line in lines:
                yield from _namesakes(context, line, [o for group in seen.values() for o in group])
        seen.setdefault(key, []).append(line)


def _namesakes(context: Context, line: Any, others: Sequence[Any]) -> Iterator[Problem]:
    """One cost in two kinds of block, or in two units of measure."""
    own = set(line.name.lower().split("_")) - _COMMON
    for other in others:
        theirs = set(other.name.lower().split("_")) - _COMMON
        differ = line.syntax.key != other.syntax.key or (
            line.syntax.key == "operating" and line.amount.dimension != other.amount.dimension
        )
        sizes = [formulas.fixed_value(each.amount) or Fraction(0) for each in (line, other)]
        differ = differ or (
            line.evidence == other.evidence
            and min(sizes) > Fraction("0.95") * max(sizes)
            and not words.said(line.name, _PLACE)
        )
        is_named_alike = own and theirs and (own <= theirs or theirs <= own)
        cited = set(line.evidence.lower().split()) - {"invoices", "for"}
        is_cited_alike = line.evidence == other.evidence and cited and cited <= theirs
        if (
            ((differ and is_named_alike) or is_cited_alike)
            and _overlap(line, other)
            and _together(context, line.when, other.when)
        ):
            message = f"{line.name} is described like `{other}` on line {other.span.line}."
            yield Problem(
                line, message, "Count the cost once, or show that they differ.", Severity.WARNING
            )
            return


def _twin_emissions(context: Context, unit: Unit) -> Iterator[Problem]:
    costly = [
        emission
        for emission in unit.emissions
        if formulas.fixed_value(emission.price) != 0
        and any(formulas.fixed_value(r) != 0 for f in unit.fuels if (r := emission.rate_for(f)))
    ]
    for first, second in combinations(costly, 2):
        gases = {pollutant(first), pollutant(second)}
        shared = {s for s in first.price.sources if s.is_price} & set(second.price.sources)
        one_program = first.program == second.program
        one_price = formulas.fingerprint(first.price) == formulas.fingerprint(second.price)
        is_same = shared or (one_program and one_price)
        is_alike = one_program and len(gases) == 1 and "" not in gases
        if len(gases - {""}) > 1 or not (is_same or is_alike):
            continue
        if _overlap(first, second) and _together(context, first.when, second.when):
            is_certain = is_same and (one_program or gases == {"CO2"})
            message = f"{second.name} repeats `{first}` on line {first.span.line}."
            help = "Remove one, or show that they differ."
            yield Problem(second, message, help, None if is_certain else Severity.WARNING)
    allowances = {source: e for e in costly for source in e.price.sources if source.is_price}
    lines = [
        *((c, c.amount) for f in unit.fuels for c in f.costs),
        *((o, o.amount) for o in unit.operating),
    ]
    for line, amount in lines:
        if again := [allowances[source] for source in amount.sources if source in allowances]:
            message = f"{line.name} charges the allowances that `{again[0]}` already counts."
            yield Problem(line, message, "Remove one of the two.")
            continue
        phrase = words.said(line.description, r"allowances?", r"rggi")
        if phrase and any(named_in(line.description) in ("", pollutant(e)) for e in costly):
            message = f'{line.name} is described as "{phrase}", which an `emission` already counts.'
            yield Problem(line, message, "Remove one, or show that they differ.", Severity.WARNING)


def _overlap(one: Block, other: Block) -> bool:
    """Whether some fuel and some start is within the reach of both."""
    limits = ((getattr(one, key, ()), getattr(other, key, ())) for key in ("fuels", "starts"))
    return all(not (a and b) or bool(set(a) & set(b)) for a, b in limits)


def _together(context: Context, *conditions: Formula | None) -> bool:
    plain = [claims.holds(c) for c in conditions if c and not c.uses("commodity")]
    distinct = {formulas.fingerprint(c) for c in conditions if c and c.uses("commodity")}
    return len(distinct) < 2 and context.is_possible(claims.all_of(*plain)) is not False


def _is_called_delivered(source: Source, price: Formula) -> bool:
    """A premium "on each MMBtu delivered" is no delivered price."""
    markets = formulas.market_prices(price)
    return (source in markets or not markets) and bool(words.said(source.description, *_DELIVERED))


def _in_both(context: Context, price: Formula, amount: Formula) -> list[Source]:
    """The charges that a price adds, and a cost line adds again."""
    added = [
        {
            r.source
            for b in context.branches(own) or ()
            for r, slope in b.slopes.items()
            if slope > 0
        }
        for own in (price, amount)
    ]
    priced = [source for source in amount.sources if source.is_price]
    if len(priced) == 1 and (source := priced[0]) in added[0] & added[1]:
        is_whole = any(
            b.slope(r) >= 1 or amount.heat_content
            for b in context.branches(amount) or ()
            for r in b.slopes
        )
        return [source] if is_whole and (source.value or len(added[0]) > 1) else []
    return []


def _transport(context: Context, fuel: Fuel) -> Iterator[Problem]:
    for cost in fuel.costs:
        for position, method in enumerate(fuel.methods):
            sources = method.price.sources
            again = _in_both(context, method.price, cost.amount)
            delivered = [
                source
                for source in sources
                if (cost.kind == "transportation" or words.said(cost.description, _CARRIAGE))
                and source.delivered is not False
                and (source.delivered or _is_called_delivered(source, method.price))
            ]
            if not again and not delivered:
                continue
            when = claims.holds(cost.when and claims.in_fuel(fuel, cost.when))
            if context.is_possible(claims.all_of(claims.chosen(fuel, position), when)) is False:
                continue
            if again:
                message = f"{cost.name} adds {again[0].name}, which method {method.name} includes."
                yield Problem(cost, message, "Remove one of the two.")
            else:
                source = delivered[0]
                message = f"{cost.name} adds transport to {source.name}, a delivered price."
                help = "Limit it with `when`, or mark the source `delivered: no` if it is not."
                is_certain = source.delivered and cost.kind == "transportation"
                yield Problem(cost, message, help, None if is_certain else Severity.WARNING)
            break
