"""Verifiable: the numerical examples."""

from collections.abc import Iterator, Sequence

from policylint.plugin import (
    M15,
    MMU,
    Context,
    Criterion,
    Fuel,
    Policy,
    Problem,
    Severity,
    Source,
    rule,
    words,
)

from .snippets import in_unit

_CITES = (MMU("1.3"), M15("2.2.5"))
_SHOWN = 3


def _nox(when: str) -> str:
    rate = ("rate: 0.03 lb/MMBtu", "price: 0 $/ton")
    return in_unit("emission nox", "program: annual", f"when: {when}", *rate)


@rule(
    "missing-example",
    Criterion.VERIFIABLE,
    cites=(MMU("1.3"),),
    bad="example { expect { } }",
    good="example { expect { no_load: 930.00 $/h } }",
)
def missing_example(policy: Policy, context: Context) -> Iterator[Problem]:
    """A type of unit has no example with expected figures.

    A policy must include a detailed numerical example for each unit type that it covers. Examples
    that show no part of the offer but zeros, or only fuel that is free, get a warning.
    """
    covered = {e.unit.type for e in policy.examples if any(each.has_figures for each in e.expects)}
    for unit in policy.variants:
        if unit.type not in covered:
            covered.add(unit.type)
            message = f"No example has expected figures for a {words.spoken(unit.type)} unit."
            help = f"Add an `example` for {unit.name}. `policylint run --fill` writes its figures."
            yield Problem(unit, message, help)
    for kind in dict.fromkeys(example.unit.type for example in policy.examples):
        runs = [run for run in context.examples if run.example.unit.type == kind]
        expects = [expect for run in runs for expect in run.example.expects]
        figures = [f for e in expects for f in (e.no_load, *(e.starts or {}).values()) if f]
        curves = [e.prices or e.hourly_costs or e.regulation_capability for e in expects]
        offers = [run.choice.offer for run in runs if run.choice]
        is_bought = all(f.type in ("natural_gas", "oil", "coal") for o in offers for f in o.blend)
        if not any(expect.has_figures for expect in expects):
            continue
        if not any(curves) and not any(figure.value for figure in figures):
            flaw, help = "expects a price of its offer", "`policylint run --refill` writes them."
        elif offers and is_bought and all(_is_free(policy, offer.blend) for offer in offers):
            flaw, help = "has a fuel that costs anything", "Give it a usual price."
        else:
            continue
        message = f"No example of a {words.spoken(kind)} unit {flaw}."
        yield Problem(runs[0].example, message, help, Severity.WARNING)


@rule(
    "example-mismatch",
    Criterion.VERIFIABLE,
    cites=_CITES,
    bad="example { expect { at 50 MW: 23.65 $/MWh } }",
    good="example { expect { at 50 MW: 21.82 $/MWh } }",
)
def example_mismatch(policy: Policy, context: Context) -> Iterator[Problem]:
    """An expected figure differs from the computed one, or the example cannot be run.

    The example shows how the seller will compute offers. If the expected figure is what a known
    mistake would give, the finding names the mistake.
    """
    for run in context.examples:
        example, differences = run.example, run.differences
        early = [given.span for given in run.premature]
        if run.error:
            span = run.error.span
            inside = span and example.syntax.extent.holds(span)
            problem = Problem(
                span if span and inside else example,
                f'Example "{example.name}" cannot be run. {run.error}',
                "Fix the cause, or add the value to `given`.",
                follows=run.error.rules,
                cause=span,
            )
        elif differences:
            said = [
                f"{d.name}{f' on {d.fuel}' if d.fuel else ''} is {d.computed}, not {d.expected}"
                if d.computed
                else f"the offer has nothing for `{d.key}`"
                for d in differences[:_SHOWN]
            ]
            if len(differences) > _SHOWN:
                rest = len(differences) - _SHOWN
                said.append(f"{rest} more {'differs' if rest == 1 else 'differ'}")
            message = f'In "{example.name}", {"; ".join(said)}. {context.explain(run)}'.strip()
            problem = Problem(differences[0], message, "`policylint run` shows the working.")
        else:
            continue
        yield problem._replace(follows=("hindsight",), cause=early[0]) if early else problem


@rule(
    "untested-method",
    Criterion.VERIFIABLE,
    severity=Severity.WARNING,
    cites=(MMU("1.3"),),
    bad="example { given { hub: 3.00 $/MMBtu } }",
    good="""
        example "No index" {
          unit: CT1
          day: 2027-01-13
          hour: 12
          expect { no_load: 1860.00 $/h }
        }""",
)
def untested_method(policy: Policy, context: Context) -> Iterator[Problem]:
    """No example prices a method.

    A method that was never worked through is where mistakes hide. A method counts whether or not
    its fuel is then offered.
    """
    runs = context.examples
    if not runs or any(run.error for run in runs):
        return  # `missing-example` or `example-mismatch` comes first.
    priced = {block.span for run in runs for block in run.amounts.used}
    for fuel in policy.fuels:
        for method in fuel.methods:
            if method.span not in priced:
                yield Problem(
                    method,
                    f"No example prices {fuel.name} by method {method.name}.",
                    "Add an example in which it is the first to apply.",
                    follows=("unreachable-method",),
                    cause=method.syntax.extent,
                )


@rule(
    "emission-not-shown",
    Criterion.VERIFIABLE,
    cites=(M15("2.2.5"),),
    bad=_nox("month == 7"),
    good=_nox("month == 1"),
)
def emission_not_shown(policy: Policy, context: Context) -> Iterator[Problem]:
    """No example includes an emission adder.

    Manual 15 requires its calculation in the numerical example. One example serves all the units
    of a type.
    """
    runs = context.examples
    if not runs or any(run.error for run in runs):
        return
    applied = {
        (run.example.unit.type, e.name.lower())
        for run in runs
        for e in run.amounts.used
        if e.syntax.key == "emission"
    }
    shown = {run.example.unit.type for run in runs}
    for unit in policy.variants:
        for emission in unit.emissions if unit.type in shown else ():
            if (unit.type, emission.name.lower()) not in applied:
                message = f"No example includes the {emission.name} adder of {unit.name}."
                yield Problem(emission, message, "Add an example in an hour when it applies.")
            elif emission.price.sources and _is_always_zero(policy, emission.price.sources):
                message = f"The examples price the allowances of {emission.name} only at zero."
                yield Problem(emission, message, "Give them a usual price.", Severity.WARNING)


def _is_free(policy: Policy, fuels: Sequence[Fuel]) -> bool:
    prices = (method.price for fuel in fuels for method in fuel.methods)
    return _is_always_zero(policy, [s for price in prices for s in price.sources if s.is_price])


def _is_always_zero(policy: Policy, sources: list[Source]) -> bool:
    lines = (line for example in policy.examples for line in example.values)
    given = [value for line in lines if line.source in sources for value in line.values]
    return bool(given) and not any(given)
