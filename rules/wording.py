"""What a policy's names, notes and evidence say. Words suggest a flaw, so these are warnings."""

from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Block,
    Criterion,
    Policy,
    Problem,
    Severity,
    Source,
    Span,
    rule,
    words,
)

from .snippets import block, fuel_cost

_LINES = ("cost", "operating", "maintenance")
_CHARGED = (
    r"(?:includ|add|recover|cover|pass|charg|carr|contain|embed|load|build|built|fold|roll)\w*"
)
_ALLOWED_KINDS = (
    *("transportation", "fee", "tax", "storage", "lease", "handling", "additive"),
    *("water", "chemicals", "reagent", "lubricant", "disposal", "emission_fee", "default"),
    *("overhaul", "inspection", "repair", "replacement", "ltsa", "labor"),
)


@rule(
    "discretionary-wording",
    Criterion.ALGORITHMIC,
    severity=Severity.WARNING,
    cites=(MMU("1.3.1"), M15("2.2.2")),
    bad=block("fuel gas", 'note: "The trader may adjust this price."'),
    good=block("fuel gas", 'note: "The trader may not adjust this price."'),
)
def discretionary_wording(policy: Policy) -> Iterator[Problem]:
    """A note, record or evidence leaves a figure to someone's choice or opinion.

    Notes go into the filing, where they can undo its formulas. What PJM or a pipeline may change
    does not count, and Manual 15 allows engineering judgment on test data.
    """
    for text in policy.texts:
        for hit in words.discretion(text.text)[:1]:
            message = f'This {text.key} says "{hit.phrase}", which suggests {hit.what}.'
            yield Problem(text.span, message, "State a rule that anyone can follow, or remove it.")


@rule(
    "barred-cost-wording",
    Criterion.MARGINAL_COST,
    severity=Severity.WARNING,
    cites=(MMU("1.1"), M15("2.2.2"), M15("2.6.1.3")),
    bad=fuel_cost("firm_reservation", "transportation", "0.45 $/MMBtu"),
    good=fuel_cost("usage", "transportation", "0.12 $/MMBtu"),
)
def barred_cost_wording(policy: Policy) -> Iterator[Problem]:
    """A cost of an allowed kind is named or described as one that an offer may not include.

    A reservation charge is fixed whatever its `kind` says. The same goes for penalties, true-ups,
    risk premiums, overheads and unallowable maintenance. "Excludes reservation charges" is sound.
    """
    told: set[Span] = set()
    for own, texts in _costs_described(policy):
        for span, text in texts:
            hits = words.barred_costs(text)
            if own.syntax.key in ("maintenance", "operating"):
                hits += words.unallowable_maintenance(text)
            if hits:
                hit = hits[0]
                message = f'`{own}` says "{hit.phrase}", which suggests {hit.what}.'
                help = f"Remove that cost ({hit.authority}), or say that it is excluded."
                is_monitors = "MMU" in hit.authority and hit.what != "a fixed cost"
                if span not in told:
                    yield Problem(span, message, help, mmu_only=is_monitors)
                told.add(span)
                break
    for definition in policy.definitions:
        for hit in words.barred_costs(definition.name)[:1]:
            message = f"The name {definition.name} suggests {hit.what}."
            yield Problem(definition, message, f"Remove that cost ({hit.authority}).")


def _costs_described(policy: Policy) -> Iterator[tuple[Block, list[tuple[Span, str]]]]:
    """Each block that can hold a cost, with the words that describe that cost."""
    lines = [own for own in policy.blocks if own.syntax.key in (*_LINES, "method", "update")]
    read: set[Source] = set()
    for line in lines:
        amount = getattr(line, "amount", None) or getattr(line, "price", None)
        if getattr(line, "kind", "fee") in _ALLOWED_KINDS:
            read.update(source for source in (amount.sources if amount else ()) if source.is_price)
    for own in policy.blocks:
        texts = [(text.span, text.text) for text in own.texts if text.key != "publisher"]
        if own in read or (own.syntax.key in _LINES and getattr(own, "kind", "") in _ALLOWED_KINDS):
            yield own, [(own.span, own.name), *texts]
        elif own.syntax.key in ("policy", "fuel", "method", "update", "unit", "start"):
            # Here a word may be about anything, unless its sentence puts it in the price.
            parts = ((span, part) for span, text in texts for part in text.split(". "))
            yield own, [(span, part) for span, part in parts if words.said(part, _CHARGED)]


@rule(
    "lower-heating-value",
    Criterion.OFFER,
    severity=Severity.WARNING,
    cites=(M15("2.1.4"),),
    bad=block("fuel gas", 'note: "Heat is on the lower heating value."'),
    good=block("fuel gas", 'note: "Heat is on the higher heating value."'),
)
def lower_heating_value(policy: Policy) -> Iterator[Problem]:
    """A text says that heat is on the lower heating value, and names no conversion.

    Fuel is sold, and Manual 15 works, on the higher heating value. Mixing the two moves the
    offer by up to 11%.
    """
    for text in policy.texts:
        phrase = words.said(
            text.text, r"lhv", r"(?:net \(lower\)|lower|net) (?:heating|calorific) value"
        )
        if phrase and not words.said(text.text, r"conver\w+", r"hhv", r"higher heating"):
            message = f'This {text.key} says "{phrase}".'
            yield Problem(text.span, message, "Convert it to the higher heating value, and say so.")
