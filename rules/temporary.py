"""The temporary cost offer methodology, for a seller that has no approved policy yet."""

from collections.abc import Iterator

from policylint.plugin import (
    M15,
    Block,
    Criterion,
    Formula,
    Fuel,
    Policy,
    Problem,
    formulas,
    rule,
    words,
)

_HELP = "Remove it, or file a full policy with another `basis`."
_TEMPORARY = "fuel gas {\n  basis: temporary\n  method settle { price: %s }\n}"


def is_temporary(policy: Policy, fuel: Fuel) -> bool:
    """By its basis, or by a note, which is believed only if the offer has the method's form."""
    if fuel.basis == "temporary":
        return True
    notes = ". ".join([*policy.terms.notes, *fuel.notes])
    is_claimed = bool(words.said(notes, r"temporary (?:\w+ ){0,2}method\w*"))
    return is_claimed and not policy.terms.ten_percent_adder and not any(_departures(policy, fuel))


def _departures(policy: Policy, fuel: Fuel) -> Iterator[Problem]:
    for method in fuel.methods:
        reads = [read for read in method.price.reads if read.source.is_price]
        is_last = all(r.source.kind == "index" and formulas.days_back(r) in (0, 1) for r in reads)
        if not is_last or len({read.source for read in reads}) != 1:
            message = f"Method {method.name} is not the last settlement of one index."
            yield Problem(method.price, message, "Write `latest(index)`.")
    extras: list[tuple[Block, Formula]] = [(cost, cost.amount) for cost in fuel.costs]
    for unit in (unit for unit in policy.variants if unit.fuels == (fuel,)):
        extras += [(own, own.amount) for own in unit.adders if own not in unit.credits]
        extras += [(emission, emission.price) for emission in unit.emissions]
    for line, amount in extras:
        if formulas.fixed_value(amount) != 0:
            yield Problem(line, f"The temporary method has no `{line}`.", _HELP)


@rule(
    "temporary-method",
    Criterion.MARGINAL_COST,
    cites=(M15("2.2.1.3"),),
    bad=_TEMPORARY % "latest(hub) + supply",
    good=_TEMPORARY % "latest(hub)",
)
def temporary_method(policy: Policy) -> Iterator[Problem]:
    """A fuel with `basis: temporary` has more in its offer than an index and a heat input curve.

    The temporary method is the last settlement price, at the point that PJM assigns, times the
    heat input. It has no cost lines and no adders.
    """
    for fuel in policy.fuels:
        if fuel.basis == "temporary":
            yield from _departures(policy, fuel)
    if (
        policy.terms.ten_percent_adder
        and policy.fuels
        and all(f.basis == "temporary" for f in policy.fuels)
    ):
        message = "The temporary method has no ten percent adder."
        yield Problem(policy.terms.place("ten_percent_adder"), message, _HELP)
