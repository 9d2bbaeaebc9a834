"""Verifiable: a fuel is priced in its own market."""

from collections.abc import Iterator

from policylint.plugin import M15, MMU, Criterion, Policy, Problem, Severity, rule, words

_DISTANT = (
    r"(?:socal|pg&e|malin|sumas|opal|kern river|waha|permian|san juan|el paso|aeco|algonquin|dracut"
    r"|ttf|nbp|jkm|florida|california|los angeles|rotterdam|singapore|newcastle)"
)
_GOODS = {
    "natural_gas": r"(?:natural gas|gas daily|henry hub|citygate)",
    "oil": r"(?:ulsd|diesel|fuel oil|heating oil|oil (?:supply|report|contract|index)|kerosene|"
    r"crude|brent|wti)",
    "coal": r"coal",
}


@rule(
    "wrong-market",
    Criterion.VERIFIABLE,
    severity=Severity.WARNING,
    cites=(M15("2.2.2"), MMU("2.1.2")),
    bad='source hub { publisher: "Gas Daily, SoCal Citygate" }',
    good='source hub { publisher: "Gas Daily, Texas Eastern M3" }',
)
def wrong_market(policy: Policy) -> Iterator[Problem]:
    """A fuel is priced at a point far from PJM, or by the price of another fuel.

    A spot price must reflect the cost of the fuel at the unit's location. Only records can show
    that a nearby hub serves the plant, so the report asks.
    """
    for fuel in policy.fuels:
        for method in fuel.methods:
            priced = [source for source in method.price.sources if source.is_price]
            if len(priced) != 1:
                continue  # Another source may be the basis that brings it home.
            text = priced[0].description
            goods = {
                good: said
                for good, own in _GOODS.items()
                if (said := words.said(text, own, can_be_denied=False))
            }
            if place := words.said(text, _DISTANT):
                message = f"{fuel.name} is priced at {place}, which is far from PJM."
                yield Problem(method.price, message, "Use a point that serves the plant.")
            elif fuel.type in _GOODS and goods and fuel.type not in goods:
                other = next(iter(goods.values()))
                message = f'{fuel.name} is priced by {priced[0].name}, which is for "{other}".'
                yield Problem(method.price, message, f"Use a price of {words.spoken(fuel.type)}.")
