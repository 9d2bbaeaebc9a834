"""Systematic: standard methods with objective triggers."""

from collections.abc import Iterator
from itertools import combinations

from policylint.plugin import (
    M15,
    MMU,
    Context,
    Criterion,
    Formula,
    Fuel,
    Policy,
    Problem,
    Severity,
    Source,
    claims,
    formulas,
    rule,
    words,
)

from .availability import CUT
from .snippets import block
from .temporary import is_temporary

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
        gap = claims.all_of(claims.must_price(fuel), claims.reached(fuel, len(fuel.methods)))
        yield from context.refute(gap, problem, proves)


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
            possible = context.is_possible(
                claims.all_of(claims.consulted(fuel), claims.chosen(fuel, position))
            )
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
    if (
        context.is_possible(claims.all_of(claims.consulted(fuel), claims.reached(fuel, 0), trigger))
        is False
    ):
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
def no_fallback(policy: Policy, context: Context) -> Iterator[Problem]:
    """Every method of a fuel rests on the same one index or set of quotes.

    A policy must say how fuel is priced when its market measure is not liquid enough. The
    temporary method needs no fallback, and neither does a contract's escalation index or surcharge.
    """
    for fuel in policy.fuels:
        moving = [_rests_on(method.price, context) for method in fuel.methods]
        if (
            not is_temporary(policy, fuel)
            and len(moving[0]) == 1
            and all(sources == moving[0] for sources in moving)
        ):
            (source,) = moving[0]
            if source.kind in ("index", "quotes", "trades"):
                help = "Add a method on another pricing point, on quotes or on a contract."
                yield Problem(fuel, f"Every method of {fuel.name} rests on {source.name}.", help)


def _rests_on(price: Formula, context: Context) -> set[Source]:
    if any(source.kind == "contract" and source.is_price for source in price.sources):
        alone = (b.slopes for b in context.branches(price) or ())
        fixed = {
            r.source for slopes in alone if all(r.source.value for r in slopes) for r in slopes
        }
        return {*formulas.market_prices(price), *fixed}
    posted = [source for source in price.sources if not source.value]
    return {source for source in posted if source.is_price} or set(posted)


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
    uses. A contract may serve as the fallback of an inventory. Nuclear fuel may have either. An
    inventory whose valuation changes with the season gets a warning.
    """
    for fuel in policy.fuels:
        prices = [method.price for method in fuel.methods]
        choices = [*prices, *(method.when for method in fuel.methods if method.when)]
        valuations = {
            v: None
            for price in prices
            for read in price.reads
            if (v := getattr(read, "valuation", None))
        }
        if len(valuations) > 1 and any(
            each.uses("month") or each.uses("quarter") for each in choices
        ):
            message = f"{fuel.name} changes between {words.listed(valuations)} with the season."
            yield Problem(fuel, message, "Keep to one for 12 months at least.", Severity.WARNING)
        sources = [source for price in prices for source in price.sources if source.is_price]
        kinds = {source.kind for source in sources}
        if fuel.type == "nuclear" or not kinds or any(price.is_prose for price in prices):
            continue
        fits = ["replacement", "temporary"]
        if any(source.is_stock_cost for source in sources):
            fits = [] if all(source.is_stock_cost for source in sources) else ["combination"]
            fits += (
                ["inventory"] if kinds.isdisjoint(("index", "quotes", "trades", "estimate")) else []
            )
        if fuel.basis not in fits:
            used = words.listed(sorted(kinds))
            message = f"{fuel.name} declares `{fuel.basis}`, but its methods read {used} sources."
            yield Problem(fuel.place("basis"), message, f"Write `{fits[0]}`, or fix the methods.")


def _configurations(*whens: str) -> str:
    blocks = (block(f'configuration "{n}x1"', f"when: {when}") for n, when in enumerate(whens, 1))
    return block("unit CT1", *blocks)


@rule(
    "configuration-choice",
    SYSTEMATIC,
    cites=_CITES,
    bad=_configurations("month <= 6", "month >= 6"),
    good=_configurations("month <= 6", "month > 6"),
)
def configuration_choice(policy: Policy, context: Context) -> Iterator[Problem]:
    """In some situation no configuration of a unit applies, or two do. This is proved.

    The seller could then offer whichever pays best.
    """
    for unit in policy.units:
        options = [(own, claims.holds(own.when)) for own, _ in unit.configurations]
        if not options or any(own.when.is_prose for own, _ in options):
            continue
        help = "Make the conditions cover every case. A notice may need `when_absent: no`."
        none = claims.negated(claims.any_of(*(holds for _, holds in options)))
        problem = Problem(options[0][0], f"No configuration of {unit.name} applies", help)
        yield from context.refute(
            none, problem, (unit, "Some configuration applies in every hour.")
        )
        for (first, one), (second, other) in combinations(options, 2):
            message = f"Configurations {first.name} and {second.name} of {unit.name} both apply"
            problem = Problem(second.when, message, "Make the conditions exclude one another.")
            yield from context.refute(claims.all_of(one, other), problem)


_NOTICE = ("kind: notice", "measured_in: yes_no", "covers: day", "posted day_before: 09:00")
_QUIET = _two_methods("not cut and available(hub)", "otherwise")


@rule(
    "quiet-notice",
    SYSTEMATIC,
    severity=Severity.NOTE,
    bad=f"{block('source cut', *_NOTICE)}\n{_QUIET}",
    good=f"{block('source cut', *_NOTICE, 'when_absent: no')}\n{_QUIET}",
)
def quiet_notice(policy: Policy, context: Context) -> Iterator[Problem]:
    """A condition has `not` before a notice that has no `when_absent`.

    Most notices are posted only when they apply. On a quiet day the notice is missing, so
    `not notice` is unknown and does not hold. A curtailment or flow order that is presumed on a
    quiet day gets a warning.
    """
    for source in policy.sources:
        if source.when_absent is True and words.said(source.name, CUT):
            message = f"{source.name} is taken to be in force on every day with no notice."
            help = "Write `when_absent: no`."
            yield Problem(source.place("when_absent"), message, help, Severity.WARNING)
    seen = set()
    for use in context.uses:
        for source in formulas.denied_notices(use.formula):
            if source not in seen:
                seen.add(source)
                message = f"`not {source.name}` does not hold on a day when nothing is posted."
                help = (
                    f"If {source.name} is posted only when it applies, give it `when_absent: no`."
                )
                yield Problem(use.formula, message, help)
