"""Verifiable: a market price comes from someone other than the seller."""

import re
from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Criterion,
    Policy,
    Problem,
    Severity,
    Source,
    rule,
    words,
)

VERIFIABLE = Criterion.VERIFIABLE
_FORMS = {
    "llc", "inc", "lp", "llp", "ltd", "co", "corp", "corporation", "company", "holding", "holdings",
    "partners", "group",
}  # fmt: skip
_TRADES = {
    "energy", "power", "generation", "generating", "electric", "gas", "fuel", "fuels", "marketing",
    "trading", "supply", "services", "resources", "commodities", "station", "plant", "storage",
    "renewable", "renewables", "peaking", "desk", "analytics", "midstream", "oil", "the", "and",
}  # fmt: skip
_PLACES = {"gate", "meter", "point", "lateral"}
_CUSTOMER = r"\b(?:to|for|at|of|with|by|serv\w+|near)(?: the)?$"
_AUTHOR = r"\b(?:(?:publish|compil|prepar|issu|set|post)\w* by|desk (?:of|at))$"
_ITSELF = (
    r"(?:market )?seller(?:'s)?(?! has| is)",
    r"(?:our|its own|own) (?:\w+ ){0,2}(?:desk|traders?|curve|index|marks?|model|department|staff)",
    r"^(?:the )?(?:\w+ )?(?:trading|gas|fuels?) (?:desk|department|group|team|manager)$",
)
_IN_HOUSE = (
    r"internal(?:ly)?",
    r"in.house",
    r"(?:from|by|in) our (?:\w+ ){0,2}(?:system|book|model|desk|traders)",
)
_AFFILIATED = (
    r"proprietary",
    r"affiliate[sd]?",
    r"(?:sister|parent) (?:\w+ )?(?:company|companies|firm)",
    r"(?:our|its|seller's) parent",
    r"subsidiary",
    r"inter.?company",
    r"transfer pric\w+",
    r"common ownership",
    r"wholly.owned",
    r"related part(?:y|ies)",
)
_PRIVATE = (r"private(?:ly)?", r"confidential", r"unpublished", r"(?:only|solely) (?:to|for) us")


def _plain(name: str) -> list[str]:
    return re.findall(r"[a-z0-9]+", name.lower().replace(".", ""))


def _names(text: str, party: str, whole: bool) -> bool:
    """Whether a publisher is a party, or unless `whole`, a firm that bears its name.

    A party that is only named as the one to whom prices are sent does not count.
    """
    name = [word for word in _plain(party) if word not in _FORMS]
    distinct = [word for word in name if word not in _TRADES]
    own = " ".join(name if whole else distinct)
    before, found, after = f" {' '.join(_plain(text))} ".partition(f" {own} ")
    if not (distinct and found):
        return False
    following = after.split()[:3]
    is_firm = (_FORMS | _TRADES) & set(following[:2]) and not _PLACES & set(following)
    is_customer = re.search(_CUSTOMER, before) and not re.search(_AUTHOR, before)
    return bool(whole or is_firm) and not is_customer


def sellers_own(policy: Policy, source: Source) -> tuple[bool, str] | None:
    """Whether it is certain that the seller publishes a source, and what suggests so."""
    terms, publisher = policy.terms, source.publisher
    itself = words.said(publisher, *_ITSELF)
    if itself and re.search(r"\b(?:to|for|of|with|at) (?:the )?$", publisher.partition(itself)[0]):
        itself = ""
    if words.said(publisher, r"affiliate[sd]?"):
        return False, "an affiliate of the seller"
    if itself or _names(publisher, terms.seller, whole=True):
        return True, "the seller itself"
    parties = (terms.seller, terms.owner, terms.operator, terms.energy_manager)
    if any(_names(publisher, party, whole) for party in parties for whole in (True, False)):
        return False, "a firm that is named like one of the seller's own"
    if phrase := words.said(source.description, *_IN_HOUSE, *_AFFILIATED):
        is_filing = words.said(
            source.record,
            rf"{phrase.lower()} (?:\w+ )?(?:archive|drive|system|database|server|log|record|"
            r"file|folder|audit)s?",
        )
        return None if is_filing else (False, f'a source described as "{phrase}"')
    return None


@rule(
    "private-index",
    VERIFIABLE,
    cites=(MMU("2.1.1.2"), M15("2.2.2")),
    bad="source hub { public: no }",
    good="source hub { public: yes }",
)
def private_index(policy: Policy) -> Iterator[Problem]:
    """An index says `public: no`, or is a price that the seller itself publishes.

    The source of a spot price must be publicly available. A publisher that sounds internal, or
    bears the seller's name, gets a warning. The seller's own meters are no prices.
    """
    help = "Use a published index, or quotes."
    for source in (source for source in policy.sources if source.kind == "index"):
        if source.public is False:
            message = f"The index {source.name} is not publicly available."
            yield Problem(source.place("public"), message, help)
        elif source.is_price and (own := sellers_own(policy, source)):
            message = f"The index {source.name} comes from {own[1]}."
            yield Problem(
                source.place("publisher"), message, help, None if own[0] else Severity.WARNING
            )
        elif source.is_price and (phrase := words.said(source.publisher, *_PRIVATE)):
            message = f'The index {source.name} is described as "{phrase}".'
            yield Problem(source.place("publisher"), message, help, Severity.WARNING)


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
    """Quotes are not marked `independent: yes`, or come from the seller itself.

    Replacement cost rests on third parties. An affiliate can quote whatever suits the seller.
    Quotes, trades or a contract whose description points to an affiliate get a warning.
    """
    help = "Take prices from third parties."
    for source in policy.sources:
        if source.kind == "quotes" and not source.independent:
            message = f"The quotes in {source.name} are not stated to be independent."
            stated = "Take quotes from third parties, and write `independent: yes`."
            yield Problem(source.place("independent"), message, stated)
        elif source.kind == "quotes" and (own := sellers_own(policy, source)):
            message = f"The quotes in {source.name} come from {own[1]}."
            yield Problem(
                source.place("publisher"), message, help, None if own[0] else Severity.WARNING
            )
        elif source.kind in ("trades", "contract", "tariff") and source.is_price:
            is_kin = _names(source.record, policy.terms.seller, False) and not _names(
                source.record, policy.terms.seller, True
            )
            if phrase := words.said(source.description, *_AFFILIATED) or (is_kin and source.record):
                message = f'{source.name} is described as "{phrase}", which suggests an affiliate.'
                yield Problem(source, message, help, Severity.WARNING)
