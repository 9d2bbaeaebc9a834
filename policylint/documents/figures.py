"""The prices, rates, quantities and percentages in a sentence."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from policylint.quantities import units
from policylint.quantities.units import Measure
from policylint.words import MONTHS

_ONES = (
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen",
    "nineteen",
)  # fmt: skip
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_WORDS = (
    {word: n for n, word in enumerate(_ONES)}
    | {word: 10 * n for n, word in enumerate(_TENS, 2)}
    | {word: n for n, word in enumerate(_ORDINALS, 1)}
    | {f"{t}-{_ONES[k]}": 10 * n + k for n, t in enumerate(_TENS, 2) for k in range(1, 10)}
)
_SPELLINGS = {
    r"per ?cent(?:age points?)?": "%",
    r"° ?F|degrees?(?: F(?:ahrenheit)?\b)?": "degF",
    r"megawatt[- ]hours?": "MWh",
    r"megawatts?": "MW",
    r"kilowatt[- ]hours?": "kWh",
    r"million Btu": "MMBtu",
    r"(?:short|net|2,000-pound) tons?": "ton",
    r"(?:calendar|business|operating|trading|gas) days?": "day",
    r"(?:calendar) months?": "month",
    r"(?:operating|fired|run|running|service) hours?": "h",
}
_NAMES = sorted((re.escape(n) for own in units.spellings().values() for n in own), key=len)
_UNIT = rf"(?:{'|'.join(_SPELLINGS)}|(?:{'|'.join(reversed(_NAMES))})s?)(?![a-z])"
_PER = rf"(?: ?/ ?| per | an? | for each ){_UNIT}"
_FIGURE = re.compile(
    r"(?<![\w.,$])(?P<minus>(?<![\w%)])[-−–](?=[$\d.]))?(?P<dollar>\$ ?)?(?P<inner>(?<=\$)[-−])?"
    r"(?P<number>(?:\d{1,3}(?:,\d{3}){1,6}(?!\d)|\d{1,20})(?:\.\d{1,20})?(?:e[-+]?\d{1,2})?"
    rf"|\.\d{{1,20}}|(?:{'|'.join(sorted(_WORDS, key=len, reverse=True))})\b)"
    rf"(?P<scale> million(?! Btu)| thousand)?\)?(?:[ -]?(?!\$ ?[-\d])(?P<unit>{_UNIT})|(?!\w))"
    rf"(?P<per>(?:{_PER}){{0,3}})",
    re.IGNORECASE,
)
_MONTH = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]}|\\.)?" for name in MONTHS) + ")"
# Numbers that name or place something, and measure nothing.
_NOT_FIGURES = re.compile(
    rf"\b{_MONTH} \d{{1,2}}(?:[-–]\d\d?)?\b(?![.,]\d)(?:,? \d{{4}})?|\b\d\d? {_MONTH} \d{{4}}"
    r"|\b\d{4}-\d\d-\d\d\b|\b\d\d?/\d\d?/\d{2,4}\b|\b\d\d?:\d\d\b"
    r"|\(?\b\d{3}\)?[-. ]\d{3}[-.]\d{4}\b"
    r"|(?i:\b(?:sections?|clauses?|articles?|paragraphs?|manual|revision|rev\.|version|schedules?"
    r"|exhibit|table|appendix|attachment|no\.|zone|hours? ending|page|order|account)|§§?|#) ?"
    r"\d+(?:\.\d+)*(?:(?:,|,? and| or| through| to|[-–]) ?"
    r"\d+(?:\.\d+)*(?![\d.,]* ?(?:MW|MMB|%|perc)))*"
    r"|\b\d+(?:\.\d+){2,}"
)
_LIST_JOINT = re.compile(r"(?:[,;]|,? and|,? or| to| through| ?[-–]) ?")


class Mention(NamedTuple):
    """`measure` is None for a bare number. `is_stated` is false for one that may be only a name
    or a count, as in "Unit 2" or "one of them".
    """

    number: Fraction
    measure: Measure | None
    text: str
    start: int
    end: int
    is_stated: bool

    @property
    def quantity(self) -> tuple[Fraction, Measure | None]:
        return self.number, self.measure


def mentions(text: str, is_row: bool = False) -> list[Mention]:
    masked = _NOT_FIGURES.sub(lambda match: "\0" * len(match[0]), text)
    found = list(_mentions(masked, is_row))
    # In "900, 1,500 and 2,600 MMBtu", each is a quantity.
    for n in reversed(range(len(found) - 1)):
        own, after = found[n : n + 2]
        is_listed = _LIST_JOINT.fullmatch(masked[own.end : after.start])
        is_name = re.search(r"\b[A-Z]\w* $", masked[max(0, own.start - 30) : own.start])
        if is_listed and after.is_stated and own.text[-1].isdigit() and not is_name:
            found[n] = own._replace(is_stated=True)
    if re.search(r"(?i)\b(?:nearest|whole|next) (?:cent|penny)\b", text):
        found.append(Mention(Fraction(1, 100), units.measure("$"), "a cent", 0, 0, False))
    return found


def _mentions(text: str, is_row: bool) -> Iterator[Mention]:
    for match in _FIGURE.finditer(text):
        digits = match["number"].lower()
        is_word = digits in _WORDS
        number = Fraction(_WORDS[digits]) if is_word else Fraction(digits.replace(",", ""))
        number *= {" million": 10**6, " thousand": 10**3}.get((match["scale"] or "").lower(), 1)
        unit = "$" if match["dollar"] else match["unit"]
        if unit in ("Start", "Hour", "Day", "Month", "Year"):
            unit = None  # It begins the next row of a table.
        measure = _measure(unit, match["per"]) if unit else None
        if is_word:
            is_measured = measure is not None and measure.dimension != units.STARTS
            is_stated = is_measured and number > 1 and digits not in _ORDINALS
        elif digits.isdigit():
            is_id = len(digits) > 6
            is_stated = not is_id and (measure is not None or _is_among_figures(match, is_row))
        else:
            is_stated = True
        if match["minus"] or match["inner"]:
            number = -number
        end = match.end() if unit or match["per"] else match.end("number")
        yield Mention(number, measure, text[match.start() : end], match.start(), end, is_stated)


def _is_among_figures(match: re.Match[str], is_row: bool) -> bool:
    """Whether a bare number is part of a sum, or is in a table's cell that has no words."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    if set(before[-2:] + after[:2]) & set("+×*=÷"):
        return True
    cell = before.rpartition("|")[2] + after.partition("|")[0]
    return is_row and not re.search("[A-Za-z]", cell)


def _measure(first: str, per: str) -> Measure:
    def spelled(word: str) -> str:
        own = (name for pattern, name in _SPELLINGS.items() if re.fullmatch(f"(?i){pattern}", word))
        return next(own, word)

    others = re.findall(rf"(?i)(?:/ ?| per | an? | for each )({_UNIT})", per)
    return units.measure("/".join(map(spelled, [first, *others])))
