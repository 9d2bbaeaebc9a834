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
_UNKEPT = (
    r"^(?:tbd|to (?:follow|come|be (?:provided|supplied|determined|added))|pending|awaiting)",
    r"^\W*(?:insert|enter|add|fill in) .*(?:here|\]|>)\W*$",
    r"will be (?:provided|supplied|added) (?:later|once|when)",
    r"(?:not|never) (?:\w+ )?(?:kept|retained|recorded|saved|documented|archived|written|logged)",
    r"no (?:\w+ )?(?:records?|cop(?:y|ies)|logs?|documents?|documentation|invoices?|notes?) "
    r"(?:is |are )?(?:kept|retained|exists?|saved|made|available)",
    r"nothing (?:is )?(?:kept|saved|written)",
    r"unrecorded|undocumented|verbal(?:ly)?(?!.*(?:record|confirm))",
    r"(?:deleted|discarded|overwritten) (?:after|each|every|daily)",
)
_GUESSED = (
    r"(?:forecasts?|budget(?:ed)?|estimat(?:e|es|ed)|projections?|projected|outlook|assumptions?|"
    r"assumed|indicative)"
)
_SHOWN = 4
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

    The seller must keep what is needed to verify an offer afterward, and say where it came from.
    "TBD" is no record. One that points at nothing, as "on file" does, gets a warning.
    """
    for source in policy.sources:
        needs = {"record": "what is kept to show its values"}
        if source.kind in ("index", "quotes", "notice"):
            needs["publisher"] = "who issues it"
        if absent := [key for key in needs if words.is_empty(getattr(source, key))]:
            message = (
                f"Source {source.name} has no {words.listed((f'`{k}`' for k in absent), 'or')}."
            )
            help = f"Say {words.listed(needs[key] for key in absent)}."
            yield Problem(source.place(absent[0]), message, help)
        for key in () if absent else needs:
            yield from _hollow(source, key, f"Say {needs[key]}.")


def _hollow(block: Block, key: str, help: str) -> Iterator[Problem]:
    text = getattr(block, key)
    if words.is_vague(text) or words.said(text, *_UNKEPT, can_be_denied=False):
        message = f"The {key} of `{block}` names no document that a reviewer could ask for."
        yield Problem(block.place(key), message, help, Severity.WARNING)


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
        elif (
            source.is_price
            and (
                phrase := words.said(
                    f"{source.name}. {source.publisher}. {source.record}", _GUESSED
                )
            )
            and "nuclear" not in {f.type for f in policy.fuels}
        ):
            message = f'Source {source.name} is described as "{phrase}", so it may be an estimate.'
            yield Problem(
                source, message, "Use a price that was posted, quoted or paid.", Severity.WARNING
            )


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
    must have one. Weights that add up to one are fine. A factor that lowers the price or only
    adds a little gets a warning, and so does a bare station service rate.
    """
    priced: list[tuple[Block, str, Formula | None]] = []
    for fuel in policy.fuels:
        priced += [(method, "price", method.price) for method in fuel.methods]
        priced += [(update, "price", update.price) for update in fuel.updates]
        series = {own.span for formula in fuel.formulas for own in formula.series if own.is_price}
        priced += [(own, "value", own.value) for own in policy.file.series if own.span in series]
    for unit in policy.variants:
        priced += [(emission, "price", emission.price) for emission in unit.emissions]
        priced += [
            (unit, key, getattr(unit, key)) for key in ("charging_cost", "station_service_rate")
        ]
    for block, key, price in dict.fromkeys(priced):
        if price and (part := formulas.unsourced_part(price)):
            flaw = (
                "is a bare number" if part == "number" else "has a number that no source supports"
            )
            help = "Put it in a `contract` or `tariff` source, or in a `cost` line with evidence."
            help = help if key == "price" else "Take it from a source."
            is_doubtful = part == "factor" or (key, part) == ("station_service_rate", "number")
            if part != "number" and (numbers := formulas.bare_numbers(price)):
                help = f"Look at {words.listed(f'`{n}`' for n in numbers[:_SHOWN])}. {help}"
            message = f"The {words.spoken(key)} of {block} {flaw}."
            yield Problem(price, message, help, Severity.WARNING if is_doubtful else None)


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

    Every cost must be traceable to invoices, contracts, tariffs or tests. "n/a" is no evidence for
    a cost that is not zero. Evidence that points at nothing, as "see above" does, gets a warning.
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
        help = "Name the invoices, contract, tariff or test that supports it."
        evidence, amount = getattr(block, "evidence", ""), getattr(block, "amount", None)
        if evidence and amount and formulas.fixed_value(amount) == 0:
            continue  # What costs nothing has no invoice.
        if words.is_empty(evidence):
            yield Problem(block.place("evidence"), f"`{block}` has no evidence.", help)
        else:
            yield from _hollow(block, "evidence", help)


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
    if words.is_empty(policy.terms.seller):
        yield Problem(policy.terms.place("seller"), "The seller is not named.", "Name it.")
    for match in _PLACEHOLDER.finditer(policy.text.text):
        help = "Put in the plant's own facts, then delete the word REPLACE."
        yield Problem(policy.text.span(*match.span()), "This is still a placeholder.", help)
