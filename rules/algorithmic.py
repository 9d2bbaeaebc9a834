"""Algorithmic: defined steps that always give a number."""

from collections.abc import Iterator
from fractions import Fraction

from policylint.plugin import (
    M15,
    MMU,
    Context,
    Criterion,
    Policy,
    Problem,
    claims,
    formulas,
    rule,
    units,
)

_CITES = (MMU("1.3.1"), M15("2.2.2"))
_ZERO = Fraction(0)


@rule(
    "discretionary-price",
    Criterion.ALGORITHMIC,
    cites=_CITES,
    bad='fuel gas { method desk { price: "the trader\'s best estimate" } }',
    good="fuel gas { method contract { price: supply } }",
)
def discretionary_price(policy: Policy, context: Context) -> Iterator[Problem]:
    """A price or amount is prose.

    Two people who follow the policy must reach the same number. Judgment is not a defined step.
    """
    for use in context.uses:
        if use.formula.is_prose and not use.is_condition:
            message = f"The `{use.key}` of {use.block} is prose, not a calculation."
            yield Problem(use.formula, message, "Compute it from sources that the policy declares.")


@rule(
    "unguarded-source",
    Criterion.ALGORITHMIC,
    cites=_CITES,
    bad="fuel gas { method spot { price: hub } }",
    good="""
        fuel gas {
          method spot {
            when: available(hub)
            price: hub
          }
          method contract {
            when: otherwise
            price: supply
          }
        }""",
)
def unguarded_source(policy: Policy, context: Context) -> Iterator[Problem]:
    """In some situation a price or amount reads a missing value. This is proved.

    Any posted value can be missing: a holiday, an illiquid day, an outage. The policy must say
    what happens then, because a missing price is never zero.
    """
    for use in context.uses:
        if use.is_condition or use.formula.is_prose:
            continue
        problems: list[Problem] = []
        for read in use.needed_reads:
            guard = f"`available({read})` in its `when`" if use.block.has("when") else ""
            guard = guard or ("a `when` that checks it" if use.key in ("price", "amount") else "")
            other = f"`latest({read})`" if str(read) == read.source.name else "another source"
            problem = Problem(
                use.formula,
                f"The `{use.key}` of {use.block} has no value",
                f"Use {guard}, or {other}." if guard else f"Use {other}.",
                follows=("hindsight",),
            )
            problems += context.refute(claims.all_of(use.reached, claims.missing(read)), problem)
        if use.runs_out:
            help = "End it with a value that cannot be missing, such as `latest(x)` or a contract."
            problem = Problem(
                use.formula,
                f"The `{use.key}` of {use.block} has no value",
                help,
                follows=("hindsight",),
            )
            problems += context.refute(use.runs_out, problem)
        yield from problems
        if not problems:
            context.proofs.append((use.block, f"Its {use.key} never reads a missing value."))


@rule(
    "division-by-zero",
    Criterion.ALGORITHMIC,
    bad="fuel gas { unavailable_when: supply / hub > 2 }",
    good="fuel gas { unavailable_when: hub > 0 $/MMBtu and supply / hub > 2 }",
)
def division_by_zero(policy: Policy, context: Context) -> Iterator[Problem]:
    """A divisor can be zero where it is reached. This is proved.

    Prices do reach zero, and counts often are zero. The hour would have no offer. `and` and `or`
    are read from left to right, so the left side can guard the right. A measured heat content is
    taken to be above zero.
    """
    for use in context.uses:
        if formulas.divides(use.formula):
            help = "Make a condition rule out a zero divisor first."
            measured = [read for read in use.formula.reads if not read.source.is_price]
            if any(read.source.kind == "measurement" for read in measured):
                help += " If a meter cannot read zero, give its source a `valid` range."
            problem = Problem(use.formula, f"The `{use.key}` of {use.block} divides by zero", help)
            contents = (read for read in measured if read.type in units.HEAT_CONTENTS)
            burns = (
                claims.negated(claims.is_yes(claims.compared(c, "<=", _ZERO))) for c in contents
            )
            claim = claims.all_of(use.reached, *burns, claims.divides_by_zero(use.expression))
            yield from context.refute(claim, problem)
