"""Verifiable: the monitor can recompute each price from records of what was known."""

import re
from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Block,
    Context,
    Criterion,
    Formula,
    Policy,
    Problem,
    Severity,
    claims,
    formulas,
    rule,
    words,
)

VERIFIABLE = Criterion.VERIFIABLE
_LATE = "source hub { posted day_before: 14:00 }\nexample { given { latest hub: 3 $/MMBtu } }\n"
_PLACEHOLDER = re.compile(r"\bREPLACE\b")


@rule(
    "undocumented-source",
    VERIFIABLE,
    cites=(MMU("1.3.1"), M15("2.2.8")),
    bad='source hub { record: "" }',
    good='source hub { record: "Daily export in the trading archive" }',
)
def undocumented_source(policy: Policy) -> Iterator[Problem]:
    """A source has no `record`, or an index, quote or notice has no `publisher`.

    The seller must keep what is needed to verify an offer afterwards, and say where it came from.
    """
    for source in policy.sources:
        needs = {"record": "what is kept to show its values"}
        if source.kind in ("index", "quotes", "notice"):
            needs["publisher"] = "who issues it"
        if absent := [key for key in needs if not getattr(source, key)]:
            message = (
                f"Source {source.name} has no {words.listed((f'`{k}`' for k in absent), 'or')}."
            )
            yield Problem(source, message, f"Say {words.listed(needs[key] for key in absent)}.")


@rule(
    "unverifiable-source",
    VERIFIABLE,
    cites=(MMU("1.3.1"), M15("2.2.2")),
    bad="source hub { kind: estimate }",
    good="source hub { kind: index }",
)
def unverifiable_source(policy: Policy) -> Iterator[Problem]:
    """A source is an `estimate`, or a fuel's price is a `measurement`.

    No one can check an opinion after the fact. A meter, laboratory or forecast may drive a unit's
    figures, but it is no evidence of what fuel costs.
    """
    for source in policy.sources:
        if source.kind == "estimate":
            message = f"Source {source.name} is an estimate, which no one else can verify."
            yield Problem(source.place("kind"), message, "Use an index, quotes or a contract.")
    priced = (
        s
        for fuel in policy.fuels
        for formula in fuel.formulas
        if formula.dimension
        for s in formula.sources
    )
    for source in dict.fromkeys(priced):
        if source.kind == "measurement" and source.is_price:
            message = f"Source {source.name} is a measurement, which cannot price a fuel."
            yield Problem(
                source.place("kind"), message, "Use an index, quotes, trades or a contract."
            )


@rule(
    "private-index",
    VERIFIABLE,
    cites=(MMU("2.1.1.2"), M15("2.2.2")),
    bad="source hub { public: no }",
    good="source hub { public: yes }",
)
def private_index(policy: Policy) -> Iterator[Problem]:
    """An index says `public: no`.

    The source of a spot price must be publicly available.
    """
    for source in policy.sources:
        if source.kind == "index" and source.public is False:
            message = f"The index {source.name} is not publicly available."
            yield Problem(source.place("public"), message, "Use a published index, or quotes.")


@rule(
    "unsourced-price",
    VERIFIABLE,
    cites=(MMU("1.3.1"), M15("2.2.2")),
    bad="fuel gas { method spot { price: latest(hub) * 1.5 } }",
    good="fuel gas { method blend { price: 60% * latest(hub) + 40% * supply } }",
)
def unsourced_price(policy: Policy) -> Iterator[Problem]:
    """A fuel or allowance price is a bare number other than zero, or hides a markup.

    A number in a formula has no record behind it. It belongs in a source or a cost line, which
    must have one. Weights that add up to one are fine. A charging cost or station service rate
    gets a warning.
    """
    priced: list[tuple[Block, Formula]] = [(m, m.price) for f in policy.fuels for m in f.methods]
    priced += [(u, u.price) for fuel in policy.fuels for u in fuel.updates if u.price]
    priced += [
        (emission, emission.price) for unit in policy.variants for emission in unit.emissions
    ]
    for block, price in priced:
        if part := formulas.unsourced_part(price):
            flaw = (
                "is a bare number" if part == "number" else "has a number that no source supports"
            )
            help = "Put it in a `contract` or `tariff` source, or in a `cost` line with evidence."
            yield Problem(price, f"The price of {block} {flaw}.", help)
    for unit in policy.variants:
        for key in ("charging_cost", "station_service_rate"):
            if (rate := getattr(unit, key)) and formulas.unsourced_part(rate):
                message = f"The `{key}` of {unit.name} has a number that no source supports."
                yield Problem(rate, message, "Take it from a source.", Severity.WARNING)


@rule(
    "affiliated-quotes",
    VERIFIABLE,
    cites=(MMU("2.1.1.2"),),
    bad="source hub { kind: quotes }\nfuel gas { method contract { price: supply } }",
    good="""
        source hub {
          kind: quotes
          independent: yes
        }
        fuel gas { method contract { price: supply } }""",
)
def affiliated_quotes(policy: Policy) -> Iterator[Problem]:
    """Quotes are not marked `independent: yes`.

    Replacement cost rests on third parties. An affiliate can quote whatever suits the seller.
    """
    for source in policy.sources:
        if source.kind == "quotes" and not source.independent:
            message = f"The quotes in {source.name} are not stated to be independent."
            help = "Take quotes from third parties, and write `independent: yes`."
            yield Problem(source.place("independent"), message, help)


@rule(
    "hindsight",
    VERIFIABLE,
    cites=(MMU("1.3.1"),),
    bad=_LATE + "fuel gas { method spot { price: hub } }",
    good=_LATE + "fuel gas { method spot { price: latest(hub) } }",
)
def hindsight(policy: Policy, context: Context) -> Iterator[Problem]:
    """A price is needed before it can have been posted, or an example gives one. This is proved.

    An offer must rest on the data that the seller had when it was made.
    """
    for use in context.uses:
        for read in use.needed_reads:
            if posting := read.source.posting:
                when, clock = posting.readings[0]
                help = (
                    f"{read.source.name} is posted at {clock:%H:%M} on the "
                    f"{words.spoken(when)}. Require `available({read})`, or use an "
                    "earlier value."
                )
                message = f"The `{use.key}` of {use.block} needs {read} before it is posted,"
                claim = claims.all_of(use.reached, claims.too_early(read))
                yield from context.refute(claim, Problem(use.formula, message, help))
    for run in context.examples:
        for given in run.premature:
            name, market = given.source.name, words.spoken(run.moment.market)
            message = f"{name} is not yet posted when {market} hour {run.example.hour} is priced."
            other = "" if given.source.holds_several or given.when else f", or give `latest {name}`"
            yield Problem(given, message, f"Remove it{other}.")


@rule(
    "missing-evidence",
    VERIFIABLE,
    cites=(MMU("2.1.2"), MMU("2.2.1"), MMU("2.3.1"), M15("2.2.5"), M15("2.5.2"), M15("2.6.9")),
    bad="""
        unit CT1 {
          operating injection {
            kind: water
            amount: 0.20 $/MWh
          }
        }""",
    good="""
        unit CT1 {
          operating injection {
            kind: water
            amount: 0.20 $/MWh
            evidence: "Water invoices and meter logs"
          }
        }""",
)
def missing_evidence(policy: Policy) -> Iterator[Problem]:
    """A cost line, credit, emission rate or heat input curve has no `evidence`.

    Every cost must be traceable to invoices, contracts, tariffs or tests.
    """
    blocks: list[Block] = [cost for fuel in policy.fuels for cost in policy.costs_of(fuel)]
    for unit in policy.variants:
        blocks += (
            *unit.heat_inputs,
            *unit.emissions,
            *unit.operating,
            *unit.maintenance,
            *unit.credits,
        )
    for block in blocks:
        if not getattr(block, "evidence", ""):
            help = "Name the invoices, contract, tariff or test that supports it."
            yield Problem(block, f"`{block}` has no evidence.", help)


@rule(
    "unused-source",
    VERIFIABLE,
    severity=Severity.WARNING,
    bad="fuel gas { method contract { price: supply } }",
    good="fuel gas { method capped { price: min(supply, latest(hub)) } }",
)
def unused_source(policy: Policy) -> Iterator[Problem]:
    """Nothing reads a source, definition or series.

    Either the source is left over, or a method reads the wrong one.
    """
    for source in policy.unused_sources:
        yield Problem(source, f"Nothing reads source {source.name}.", "Use it, or remove it.")
    for unused in policy.unused_names:
        yield Problem(unused, f"Nothing uses {unused.name}.", "Use it, or remove it.")


@rule(
    "placeholder",
    VERIFIABLE,
    severity=Severity.WARNING,
    bad='policy { seller: "REPLACE with the market seller\'s name" }',
    good='policy { seller: "Example Power LLC" }',
)
def placeholder(policy: Policy) -> Iterator[Problem]:
    """A line still has the word REPLACE, in capitals, from a starter policy.

    A starter's names and figures are made up. They must not be filed.
    """
    for match in _PLACEHOLDER.finditer(policy.text.text):
        help = "Put in the plant's own facts, then delete the word REPLACE."
        yield Problem(policy.text.span(*match.span()), "This is still a placeholder.", help)
