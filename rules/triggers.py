"""Systematic: standard methods with objective triggers."""

from collections.abc import Iterator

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
    rule,
    words,
)

from . import facts

SYSTEMATIC = Criterion.SYSTEMATIC
_CITES = (MMU("1.3.1"), M15("2.2.2"))


def _two_methods(first: str, second: str) -> str:
    lines = ["fuel gas {"]
    for name, when, price in (("spot", first, "hub"), ("contract", second, "supply")):
        lines.append(f"  method {name} {{")
        if when:
            lines.append(f"    when: {when}")
        lines += [f"    price: {price}", "  }"]
    return "\n".join([*lines, "}"])


_SOUND = _two_methods("hub < 10 $/MMBtu", "otherwise")


@rule(
    "missing-trigger",
    SYSTEMATIC,
    cites=_CITES,
    bad=_two_methods("hub < 10 $/MMBtu", ""),
    good=_SOUND,
)
def missing_trigger(policy: Policy) -> Iterator[Problem]:
    """One of several methods has no `when`.

    Without a trigger for each method, the seller could pick whichever pays best.
    """
    for fuel in policy.fuels:
        for method in fuel.methods:
            if method.when is None and len(fuel.methods) > 1:
                help = "Add `when:` with a condition, or with `otherwise` on the last method."
                yield Problem(method, f"Method {method.name} does not say when it applies.", help)


@rule(
    "subjective-trigger",
    SYSTEMATIC,
    cites=_CITES,
    bad=_two_methods('"the market looks calm"', "otherwise"),
    good=_SOUND,
)
def subjective_trigger(policy: Policy, context: Context) -> Iterator[Problem]:
    """A trigger or other condition is prose.

    Triggers must be objective, such as a time, a notice or a trading volume.
    """
    for use in context.uses:
        if use.formula.is_prose and use.is_condition:
            message = f"The `{use.key}` of {use.block} is a matter of opinion."
            yield Problem(use.formula, message, "State it as a test on sources or the calendar.")


@rule(
    "trigger-gap",
    SYSTEMATIC,
    cites=_CITES,
    bad=_two_methods("hub < 10 $/MMBtu", "hub > 10 $/MMBtu"),
    good=_SOUND,
)
def trigger_gap(policy: Policy, context: Context) -> Iterator[Problem]:
    """In some situation no method applies. This is proved.

    The seller would have to improvise a price. The proof covers every market, hour, price and
    missing value while the policy is in effect.
    """
    for fuel in policy.fuels:
        triggers = [method.when for method in fuel.methods]
        if None in triggers and len(triggers) > 1:
            continue
        prose = next((when.span for when in triggers if when and when.is_prose), None)
        problem = Problem(
            fuel,
            f"No method prices {fuel.name}",
            "End with a method whose trigger is `otherwise`.",
            follows=("subjective-trigger",),
            cause=prose,
        )
        proves = (fuel, "Some method applies in every market and hour, whatever the data.")
        yield from context.refute(claims.reached(fuel, len(fuel.methods)), problem, proves)


@rule(
    "unreachable-method",
    SYSTEMATIC,
    cites=(MMU("1.3.1"),),
    bad=_two_methods("hub < 10 $/MMBtu", "hub < 5 $/MMBtu"),
    good=_SOUND,
)
def unreachable_method(policy: Policy, context: Context) -> Iterator[Problem]:
    """A method can never be the first to hold. This is proved.

    The policy then describes a practice that it does not follow. Usually the order is wrong, or
    the trigger waits for a value that is posted too late.
    """
    for fuel in policy.fuels:
        if fuel.unavailable_when and context.is_possible(claims.reached(fuel, 0)) is False:
            continue
        for position, method in enumerate(fuel.methods):
            possible = context.is_possible(claims.chosen(fuel, position))
            if possible is None:
                yield context.undecided(method, f"method {method.name} can ever apply")
            elif possible:
                if all(m.when and not m.when.is_prose for m in fuel.methods[: position + 1]):
                    context.proofs.append((method, "It is the first to apply in some situation."))
            else:
                yield _unreachable(policy, context, fuel, position)


def _unreachable(policy: Policy, context: Context, fuel: Fuel, position: int) -> Problem:
    method = fuel.methods[position]
    trigger = claims.trigger(fuel, method)
    if context.is_possible(claims.all_of(claims.reached(fuel, 0), trigger)) is False:
        return Problem(
            method,
            f"The trigger of method {method.name} can never hold.",
            "Compare it with the policy's markets and dates, and with when its sources are posted.",
            follows=("intraday-validation",) if method.when and method.when.uses("market") else (),
            cause=policy.terms.syntax.extent,
        )
    earlier = [
        other.name
        for other in fuel.methods[:position]
        if context.is_possible(claims.all_of(trigger, claims.negated(claims.trigger(fuel, other))))
        is False
    ]
    first = earlier[0] if earlier else "an earlier method"
    message = f"Method {method.name} is never used: whenever it holds, {first} comes first."
    return Problem(method, message, "Move it up, change its trigger, or remove it.")


@rule(
    "no-fallback",
    SYSTEMATIC,
    cites=(M15("2.2.2"),),
    bad="fuel gas { method spot { price: latest(hub) } }",
    good=_two_methods("available(hub)", "otherwise"),
)
def no_fallback(policy: Policy) -> Iterator[Problem]:
    """Every method of a fuel rests on the same one index or set of quotes.

    A policy must say how fuel is priced when its market measure is not liquid enough.
    """
    for fuel in policy.fuels:
        moving = [{s for s in method.price.sources if not s.value} for method in fuel.methods]
        if len(moving[0]) == 1 and all(sources == moving[0] for sources in moving):
            (source,) = moving[0]
            if source.kind in ("index", "quotes"):
                help = "Add a method on another pricing point, on quotes or on a contract."
                yield Problem(fuel, f"Every method of {fuel.name} rests on {source.name}.", help)


@rule(
    "basis-mismatch",
    SYSTEMATIC,
    cites=(MMU("2.1.1"),),
    bad="fuel gas { basis: inventory }",
    good="fuel gas { basis: replacement }",
)
def basis_mismatch(policy: Policy) -> Iterator[Problem]:
    """A fuel's methods contradict its declared `basis`.

    Inventory cost and replacement cost can differ widely, and the policy must say truly which it
    uses. A contract may serve as the fallback of an inventory.
    """
    for fuel in policy.fuels:
        kinds = {source.kind for method in fuel.methods for source in method.price.sources}
        if not kinds or any(method.price.is_prose for method in fuel.methods):
            continue
        fits = ["replacement"]
        if "inventory" in kinds:
            fits = ["combination"] if len(kinds) > 1 else []
            fits += ["inventory"] if kinds.isdisjoint(("index", "quotes", "estimate")) else []
        if fuel.basis not in fits:
            used = words.listed(sorted(kinds))
            message = f"{fuel.name} declares `{fuel.basis}`, but its methods read {used} sources."
            yield Problem(fuel.place("basis"), message, f"Write `{fits[0]}`, or fix the methods.")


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
    """`markets` has `real_time`, but there is no `priced real_time` that reaches any hour.

    A seller that opts in to intraday offers must validate them at a stated time each day.
    """
    terms = policy.terms
    if "real_time" in terms.markets and "real_time" not in terms.timetable.markets:
        message = "The policy updates offers in real time, but does not say when."
        yield Problem(
            terms.place("markets"), message, "Add `priced real_time: 09:00`, or `hourly`."
        )
    elif (updates := terms.timetable.real_time) and updates[0] > facts.LAST_REAL_TIME_UPDATE:
        message = f"An update at {updates[0]:%H:%M} is too late for every hour of its day."
        help = f"Update by {facts.LAST_REAL_TIME_UPDATE:%H:%M}."
        yield Problem(terms.place("priced"), message, help)


@rule(
    "policy-dates",
    SYSTEMATIC,
    cites=(M15("2.2.1"),),
    bad="policy { expires: 2026-10-31 }",
    good="policy { expires: 2027-10-31 }",
)
def policy_dates(policy: Policy, context: Context) -> Iterator[Problem]:
    """The policy expires before it is effective. With `--as-of`, a warning if it has expired.

    Without a policy in effect, a seller may offer only zero or by the temporary method.
    """
    terms = policy.terms
    if terms.expires and terms.expires < terms.effective:
        message = f"The policy expires on {terms.expires}, before it is effective."
        yield Problem(terms.place("expires"), message, "Fix one of the two dates.")
    elif terms.expires and context.as_of and terms.expires < context.as_of:
        message = f"The policy expired on {terms.expires}."
        yield Problem(terms.place("expires"), message, "File a new one.", Severity.WARNING)
