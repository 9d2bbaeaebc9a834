"""A situation in which a claim holds, as a sentence and as data."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple, get_args

from policylint.model.expressions import Expression, FuelPrice, PriceWord, reads_of
from policylint.model.reads import Latest, Read, Summary
from policylint.model.sources import Source
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.proof.situation import Situation, replays
from policylint.proof.variables import Values, free_variable
from policylint.quantities.clock import Moment
from policylint.quantities.numbers import fixed, shown
from policylint.quantities.units import PER_MASS, measure
from policylint.words import counted, listed, spoken

_NUDGE = Fraction(1, 10**9)


class Witness(NamedTuple):
    """A situation in which a claim holds. `phrase` completes a sentence; `facts` are for JSON."""

    moment: Moment
    situation: Situation
    phrase: str
    facts: dict[str, str | None]

    def worth(self, amount: Expression) -> str:
        """An amount in this situation, with its unit. Nothing if it has no value here."""
        try:
            value = Evaluator(self.situation, self.moment).value(amount)
        except (ZeroDivisionError, UnpricedError):
            return ""
        if not isinstance(value, Fraction):
            return ""
        if amount.type == PER_MASS:
            return f"{fixed(value / measure('$/ton').factor)} $/ton"
        return f"{fixed(value)} {amount.type}"


def at_one_hour(moment: Moment) -> str:
    return f"in {spoken(moment.market)} hour {moment.hour.ending} on {moment.hour.day}"


def consulted(claim: Expression, values: Values, moment: Moment) -> set[Read]:
    """The reads that the evaluator looks at before the claim is settled."""
    evaluator = Evaluator(Situation(values, reads_of(claim)), moment)
    evaluator.value(claim)
    return set(evaluator.readings)


def witness_of(
    claim: Expression, values: Values, moment: Moment, where: str, needed: Collection[Source] | None
) -> Witness:
    """The sentence names only the sources that are `needed`, if that is known."""
    reads = [read for read in reads_of(claim) if not read.source.value]
    situation, hour = Situation(values, reads), moment.hour
    facts: dict[str, str | None] = {"market": moment.market, "day": str(hour.day)}
    facts |= {"month": str(hour.day.month), "hour": str(hour.ending), "gas_day": str(hour.gas_day)}
    looked_at = consulted(claim, values, moment)
    clauses: dict[str, None] = {}
    for read in reads:
        name, value, clause = _fact(read, claim, situation, moment)
        facts[name] = value
        if read in looked_at and (needed is None or read.source in needed):
            clauses[clause] = None
    for word in get_args(PriceWord):
        if (price := values.get(free_variable(FuelPrice(word)))) is not None and moment.phase:
            facts[word] = f"{shown(Fraction(price))} $/MMBtu"
            clauses[f"{word} is {facts[word]}"] = None
    phrase = " ".join(filter(None, [where, f"when {listed(clauses)}" if clauses else ""]))
    return Witness(moment, situation, phrase or "in every hour", facts)


def _fact(
    read: Read, claim: Expression, situation: Situation, moment: Moment
) -> tuple[str, str | None, str]:
    """A reading's name and value for JSON, and as a clause."""
    source = read.source
    if isinstance(read, Summary) and source.kind == "quotes":
        members = situation.history(source, moment).members(read, moment)
        quotes = [source.show(posts[0].value) for posts in members]
        if not quotes:
            return source.name, None, f"{source.name} has no quotes"
        alike = len(set(quotes)) == 1
        said = f"{counted(len(quotes), 'quote')} of {quotes[0]}" if alike else listed(quotes)
        return source.name, ", ".join(quotes), f"{source.name} has {said}"
    reading = situation.read(read, moment)
    name = f"latest {source.name}" if isinstance(read, Latest) and not read.window else str(read)
    if reading is None:
        return name, None, f"{read} is missing"
    text = read.show(reading.value)
    is_exact = _is_isolated(claim, situation.values, moment, source, reading.value)
    return name, text, f"{read} is exactly {text}" if is_exact else f"{read} is {text}"


def _is_isolated(
    claim: Expression, values: Values, moment: Moment, source: Source, value: Fraction | bool
) -> bool:
    prefix = f"{source.name.lower()}:"
    own = [
        v
        for v, held in values.items()
        if v.sort == "real" and v.name.startswith(prefix) and held == value
    ]
    nudged = ({**values, **dict.fromkeys(own, value + nudge)} for nudge in (_NUDGE, -_NUDGE))
    return bool(own) and not any(replays(claim, each, moment) for each in nudged)
