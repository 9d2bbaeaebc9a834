"""Marginal cost: each cost counts once."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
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
    Unit,
    claims,
    formulas,
    rule,
    words,
)

from .snippets import fuel_cost

_USAGE = fuel_cost("usage", "transportation", "0.12 $/MMBtu")
_DELIVERED = re.compile(r"\b(?<!not )delivered\b", re.IGNORECASE)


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
    replaces a unit's own. A source that only its description calls delivered gets a warning.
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
                yield Problem(line, message, "Remove one, or show that they differ.")
                break
        seen.setdefault(key, []).append(line)


def _twin_emissions(context: Context, unit: Unit) -> Iterator[Problem]:
    seen: dict[object, Any] = {}
    for emission in unit.emissions:
        rates = [
            formulas.fingerprint(rate) for fuel in unit.fuels if (rate := emission.rate_for(fuel))
        ]
        key = (emission.program, *rates, formulas.fingerprint(emission.price))
        first = seen.setdefault(key, emission)
        is_costly = any(rate != "0" for rate in rates) and formulas.fixed_value(emission.price) != 0
        if (
            first is not emission
            and is_costly
            and _overlap(first, emission)
            and _together(context, first.when, emission.when)
        ):
            message = f"{emission.name} repeats `{first}` on line {first.span.line}."
            yield Problem(emission, message, "Remove one, or show that they differ.")


def _overlap(one: Block, other: Block) -> bool:
    """Whether some fuel and some start is within the reach of both."""
    limits = ((getattr(one, key, ()), getattr(other, key, ())) for key in ("fuels", "starts"))
    return all(not (a and b) or bool(set(a) & set(b)) for a, b in limits)


def _together(context: Context, *conditions: Formula | None) -> bool:
    plain = [claims.holds(c) for c in conditions if c and not c.uses("commodity")]
    distinct = {formulas.fingerprint(c) for c in conditions if c and c.uses("commodity")}
    return len(distinct) < 2 and context.is_possible(claims.all_of(*plain)) is not False


def _transport(context: Context, fuel: Fuel) -> Iterator[Problem]:
    for cost in fuel.costs:
        for position, method in enumerate(fuel.methods):
            sources = method.price.sources
            again = [s for s in cost.amount.sources if s in sources and s.value]
            again = again if cost.amount.text.lower() in [s.name.lower() for s in again] else []
            delivered = [
                source
                for source in sources
                if cost.kind == "transportation"
                and source.delivered is not False
                and (source.delivered or _DELIVERED.search(f"{source.publisher} {source.record}"))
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
                yield Problem(cost, message, help, None if source.delivered else Severity.WARNING)
            break
