"""Systematic: a fuel is left out of the offer only when it cannot be burned."""

from collections.abc import Iterator

from policylint.plugin import (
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
    units,
    words,
)

from .independence import sellers_own
from .prices import above_zero

_CITES = (MMU("2.1.3"),)
_NOTICE = """
    source curtailed {
      kind: notice
      measured_in: yes_no
      publisher: "Pipeline bulletin board"
      covers: gas_day
      posted day_before: 09:00
      record: "Saved notices"
    }
    fuel gas { unavailable_when: curtailed }"""
_DOCUMENT = r"(?:permit|tariff|rate schedule|consent|decree|regulation|agreement|contract|order)s?"
CUT = r"(?:curtail|interrupt|restrict|outage|ofo|flow.order|force.majeure|cut|shut)\w*"
_OWN_RECORDS = r"(?:outage|tickets?|edart|host|tank|meter|gauge|analyzer|work orders?)"
_OPINION = r"(?:economic|uneconomic|expensive|costly|price|prefer|desk|trader)\w*"


@rule(
    "price-based-availability",
    Criterion.SYSTEMATIC,
    cites=_CITES,
    bad="fuel gas { unavailable_when: hub > 6 $/MMBtu }",
    good=_NOTICE,
)
def price_based_availability(policy: Policy, context: Context) -> Iterator[Problem]:
    """`unavailable_when` tests a price. This is proved.

    The offer is the lowest cost across the available fuels. An expensive fuel is still available,
    and the comparison of costs decides whether it is offered. A fuel that drops out for want of a
    posted price gets a warning: that calls for a fallback method. So does a unit's configuration,
    limit or adder that tests a fuel's price.
    """
    for fuel in policy.fuels:
        if not (condition := fuel.unavailable_when):
            continue
        if tested := formulas.compared_prices(condition):
            problem = Problem(
                condition,
                f"Because of a price, {fuel.name} counts as unavailable",
                "Rest the condition on a notice, a permit or a tank's level.",
            )
            yield from context.refute(
                claims.all_of(claims.holds(condition), above_zero(*tested)), problem
            )
        elif priced := [s for s in condition.sources if s.is_price and s.kind != "inventory"]:
            message = f"Whether {fuel.name} is available depends on {priced[0].name} being posted."
            help = "Price it by another method then."
            yield Problem(
                condition, message, help, Severity.WARNING, follows=("unverifiable-outage",)
            )
    methods = (method for fuel in policy.fuels for method in fuel.methods)
    markets = {source for method in methods for source in method.price.sources}
    for use in context.uses:
        if use.block.syntax.key not in ("fuel", "method", "cost", "update", "series"):
            tested = formulas.compared_prices(use.formula)
            if read := next((read for read in tested if read.source in markets), None):
                message = f"The `{use.key}` of {use.block} depends on how high {read} is."
                help = "What a unit can do, and what it uses, do not change with the price of fuel."
                yield Problem(use.formula, message, help, Severity.WARNING)


@rule(
    "unverifiable-outage",
    Criterion.SYSTEMATIC,
    cites=_CITES,
    bad="fuel gas { unavailable_when: month == 1 }",
    good=_NOTICE,
)
def unverifiable_outage(policy: Policy, context: Context) -> Iterator[Problem]:
    """`unavailable_when` can hold with no source behind it. This is proved.

    A fuel that is unavailable by the seller's own say lets a unit dodge the cheaper fuel. A season
    is fine if the fuel's note cites the permit or tariff that sets it. The seller's own notice, a
    forecast, or a curtailment notice read the wrong way round gets a warning.
    """
    for fuel in policy.fuels:
        if not (condition := fuel.unavailable_when) or condition.is_prose:
            continue
        is_cited = bool(words.said(". ".join(fuel.notes), _DOCUMENT))
        problems = []
        if not (is_cited and condition.calendar):
            message = f"With no data to show it, {fuel.name} counts as unavailable"
            help = "Rest the condition on a notice, or cite the permit or tariff in a `note`."
            problem = Problem(condition, message, help)
            problems = list(context.refute(claims.without_data(condition), problem))
        doubts = (_doubt(policy, context, fuel, condition, s, is_cited) for s in condition.sources)
        if not problems and (doubt := next(filter(None, doubts), "")):
            help = "Rest it on a third party's notice that the fuel cannot be burned."
            problems = [
                Problem(
                    condition, f"{fuel.name} counts as unavailable {doubt}.", help, Severity.WARNING
                )
            ]
        yield from problems


def _doubt(
    policy: Policy, context: Context, fuel: Fuel, condition: Formula, source: Source, is_cited: bool
) -> str:
    text = source.description
    if source.kind != "notice":
        is_weather = source.type == units.measure("degF").dimension
        return (
            f"by {source.name}, with no permit or tariff cited"
            if is_weather and not is_cited
            else ""
        )
    is_own = sellers_own(policy, source) or words.said(text, _OPINION)
    if is_own and not words.said(text, _OWN_RECORDS):
        return f"on the seller's own say, in {source.name}"
    is_about_it = words.said(text, fuel.name.lower().replace("_", " ")) or (
        fuel.type == "natural_gas" and words.said(text, r"pipelines?", r"ldc", r"distributor")
    )
    if (
        is_about_it
        and words.said(text, CUT)
        and not words.said(source.name, r"(?:ok|on|firm|flowing|confirmed|available)")
    ):
        for read in (read for read in condition.reads if read.source is source):
            if context.is_possible(claims.all_of(claims.holds(condition), read)) is False and (
                fuel.type == "natural_gas" or not words.said(text, r"gas", r"pipelines?")
            ):
                return f"only while {source.name} says that it is not cut"
    return ""
