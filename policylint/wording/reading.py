"""Finding a phrase in a text, unless the sentence denies it."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from policylint.wording.cues import could_match

_SENTENCE_END = r"[.;!?](?:\s|$)|\n"
_TURN = (
    r"\b(?:but|however|although|though|unless|otherwise|then|so|yet|plus|instead(?! of))\b"
    r"|, (?:and|which|while) (?:the|it|a|an|we|its|our|is|are|may|can)\b|: "
)
_CONDITION = r"\b(?:if|when|whenever|where|should|absent|in the event|on days?|in case)\b"
_CLAUSE = r"\b(?:that|which|who|to|because|since)\b"
_DENIAL = (
    r"\b(?:no(?! load|-load|\.? ?\d| more than| later| less)|not(?! only| limited| covered)|"
    r"never|nor"
    r"|neither|nothing|none|nobody|cannot|without(?! notice| limit)|exclu\w+|except\w*|other than"
    r"|net of|less(?! than)|free of|rather than|instead of|apart from|separate\w* from|unlike"
    r"|omit\w*|leav\w+ out|remov(?:e|es|ed|ing)|minus|strip\w*|deduct\w*|subtract\w*|"
    r"backs? out|tak(?:e|es|ing) out|bars?|prohibits?)\b|n't\b|\bnon-$"
)
_BOOKED_APART = (
    r"\b(?:separate|another|different) (?:account|ledger|budget)|\b(?:do|does) not (?:feed|"
    r"enter|reach)"
)
_DENIED_AFTER = (
    r"\b(?:is|are|was|were|be|been|stays?|remains?) (?:\w+ly |all |both |always )?"
    r"(?:not(?! limited)|never|excluded|left out|kept out|removed|omitted|deducted|stripped|barred"
    r"|prohibited|outside|taken out|(?:billed|booked|paid|recovered|invoiced|tracked|accounted for)"
    r" (?:separately|elsewhere|apart|(?:in|through) the capacity))"
    r"|\b(?:do|does|did|shall|will|may|must) (?:not|never)\b|\bcannot be\b|\bform no part\b"
    r"|\b(?:excluded|removed|left out|not included|not counted)\s*(?:\)|,|$)"
)


class Hit(NamedTuple):
    """A phrase, its place in the text, `what` it suggests, and the source that bars that."""

    phrase: str
    start: int
    end: int
    what: str = ""
    authority: str = ""


class Topic(NamedTuple):
    """`phrases` are regular expressions in lower case, each for whole words.

    A cost that "is excluded" is not there. A quote that is excluded at will is still discretion.
    """

    what: str
    authority: str
    phrases: tuple[str, ...]
    can_be_denied: bool = True
    can_be_left_out: bool = True


_SPELLINGS = str.maketrans("_\t\xa0’\u2010\u2011–", "   '---")


@lru_cache(maxsize=1_024)
def plain(text: str) -> str:
    """The text in lower case, with one spelling of spaces, hyphens and apostrophes. Every
    character keeps its place.
    """
    lowered = text.lower()
    if len(lowered) != len(text):
        lowered = "".join(character.lower()[0] for character in text)
    return lowered.translate(_SPELLINGS)


def sentence_around(text: str, start: int, end: int) -> tuple[str, str]:
    """What the same sentence has before and after a place."""
    before = re.split(_SENTENCE_END, text[max(0, start - 400) : start])[-1]
    return before, re.split(_SENTENCE_END, text[end : end + 400])[0]


def _found(pattern: str, text: str) -> list[re.Match[str]]:
    return list(re.finditer(pattern, text)) if could_match((pattern,), text) else []


def _is_denied(text: str, start: int, end: int, topic: Topic) -> bool:
    before, after = sentence_around(text, start, end)
    if turns := _found(_TURN, before):
        before = before[turns[-1].end() :]
    # "If no index is posted" denies nothing in the clause that follows.
    scope = re.sub(rf"{_CONDITION}[^,]*(?:,|$)|\([^()]*\)", " ", before) if before else ""
    denials = _found(_DENIAL, scope)
    if denials and not re.search(r", (?:includ|with |cover)", scope[denials[-1].end() :]):
        return True
    ends = [match.start() for end in (_TURN, _CONDITION, _CLAUSE) for match in _found(end, after)]
    rest = after[: min(ends, default=None)]
    if not topic.can_be_left_out:
        return bool(re.match(r"(?: \w+){0,3} (?:is|are|was|were) (?:not|never)\b", rest))
    return bool(_found(_DENIED_AFTER, rest) or _found(_BOOKED_APART, after))


def _matches(text: str, topic: Topic) -> Iterator[Hit]:
    lowered = plain(text)
    for phrase in could_match(topic.phrases, lowered):
        for match in re.finditer(rf"(?<![a-z0-9])(?:{phrase})(?![a-z0-9])", lowered):
            start, end = match.span()
            if not (topic.can_be_denied and _is_denied(lowered, start, end, topic)):
                yield Hit(text[start:end], start, end, topic.what, topic.authority)


def find(text: str, topics: Iterable[Topic]) -> list[Hit]:
    """In the order of the text. Of phrases that overlap, the first and longest counts."""
    found: list[Hit] = []
    hits = (hit for topic in topics for hit in _matches(text, topic))
    for hit in sorted(hits, key=lambda hit: (hit.start, -hit.end)):
        if not found or hit.start >= found[-1].end:
            found.append(hit)
    return found


def said(text: str, *phrases: str, can_be_denied: bool = True) -> str:
    """The first of some phrases that a text has and does not deny, or nothing.

    Each is a regular expression in lower case, for whole words.
    """
    if not (likely := could_match(phrases, plain(text))):
        return ""
    hits = _matches(text, Topic("", "", tuple(likely), can_be_denied))
    first = min(hits, key=lambda hit: (hit.start, -hit.end), default=None)
    return first.phrase if first else ""
