"""Systematic: intraday offers are validated each day, and follow a cost down."""

from collections.abc import Iterator

from policylint.plugin import (
    M15,
    Context,
    Criterion,
    Fuel,
    Policy,
    Problem,
    claims,
    formulas,
    rule,
)

from . import facts
from .prices import above_zero
from .snippets import block

SYSTEMATIC = Criterion.SYSTEMATIC


def _update(when: str) -> str:
    update = block("update validation", "at: 08:30", f"when: {when}")
    return "policy { markets: day_ahead, real_time }\n" + block("fuel gas", update)


@rule(
    "intraday-validation",
    SYSTEMATIC,
    cites=(M15("2.2.2"),),
    bad="policy { markets: day_ahead, real_time }",
    good="""
        policy {
          markets: day_ahead, real_time
          priced real_time: 09:00
        }""",
)
def intraday_validation(policy: Policy) -> Iterator[Problem]:
    """`markets` has `real_time`, but there is no `priced real_time` or `update` that reaches any
    hour.

    A seller that opts in to intraday offers must validate them at a stated time each day.
    """
    terms = policy.terms
    if "real_time" in terms.markets and "real_time" not in policy.timetable.markets:
        message = "The policy updates offers in real time, but does not say when."
        yield Problem(
            terms.place("markets"), message, "Add `priced real_time: 09:00`, or `hourly`."
        )
    elif (updates := policy.timetable.real_time) and updates[0] > facts.LAST_REAL_TIME_UPDATE:
        message = f"An update at {updates[0]:%H:%M} is too late for every hour of its day."
        help = f"Update by {facts.LAST_REAL_TIME_UPDATE:%H:%M}."
        late = [update.place("at") for fuel in policy.fuels for update in fuel.updates]
        yield Problem(late[0] if late else terms.place("priced"), message, help)


@rule(
    "decrease-held-back",
    SYSTEMATIC,
    cites=(M15("2.2.2"),),
    bad=_update("commodity > previous"),
    good=_update("commodity < previous or commodity >= previous + 0.10 $/MMBtu"),
)
def decrease_held_back(policy: Policy, context: Context) -> Iterator[Problem]:
    """On some business day, no intraday update passes on a fall in a fuel's price. This is proved.

    At the daily validation an offer may be raised, but must be lowered. Thresholds are fine on
    increases, and on any further update.
    """
    for fuel in policy.fuels if "real_time" in policy.terms.markets else ():
        if fuel.updates:
            yield from _by_updates(policy, context, fuel)
        else:
            yield from _by_methods(policy, context, fuel)


def _by_updates(policy: Policy, context: Context, fuel: Fuel) -> Iterator[Problem]:
    day = claims.on_business_day(policy)
    updates = [
        update
        for update in fuel.updates
        if any(clock is None or clock <= facts.LAST_REAL_TIME_UPDATE for clock in update.at)
    ]
    if not updates:
        return  # `intraday-validation` says so.
    held = [claims.holds_back(fuel, update) for update in updates]
    for update, claim in zip(updates, held, strict=True):
        claim = claims.all_of(claims.during(update), day, claims.by_size_of_fall(claim))
        if context.is_possible(claim) is False:
            context.proofs.append((fuel, f"Update {update.name} passes on every decrease."))
            return
    first = updates[0]
    problem = Problem(
        first.when or first.price or first,
        f"No update passes on a fall in the price of {fuel.name}",
        "Let one daily update hold whenever `commodity < previous`.",
        follows=("subjective-trigger",),
    )
    yield from context.refute(claims.all_of(claims.during(first), day, *held), problem)


def _by_methods(policy: Policy, context: Context, fuel: Fuel) -> Iterator[Problem]:
    """Real time's own method may compare its price with the one that it would replace."""
    own = [(n, m) for n, m in enumerate(fuel.methods) if m.when and m.when.uses("market")]
    for position, method in own if len(policy.timetable.real_time) <= 1 else ():
        assert method.when
        tested = formulas.compared_prices(method.when)
        fresh = [read for read in tested if read in method.price.reads]
        for old in (read for read in tested if fresh and read not in fresh):
            if old.type != fresh[0].type:
                continue
            claim = claims.all_of(
                claims.in_real_time(),
                claims.on_business_day(policy),
                claims.reached(fuel, position),
                above_zero(fresh[0]),
                claims.compared(fresh[0], "<", old),
                *(claims.negated(claims.trigger(fuel, other)) for _, other in own),
            )
            message = f"Method {method.name} does not pass on a fall in the price of {fuel.name}"
            help = f"Let it apply whenever {fresh[0]} is lower."
            yield from context.refute(claim, Problem(method.when, message, help))
            return
