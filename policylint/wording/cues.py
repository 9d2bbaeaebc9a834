"""Letters that a phrase cannot match without.

Compiling every phrase would take a sixth of the time of `check`. Most are ruled out by their cues.
"""

import re
from collections.abc import Iterator
from functools import cache

# Runs of letters, parentheses and bars. Escapes and classes are passed over.
_PART = re.compile(r"([a-z]{2,}(?![?*{])|\((?:\?(?:<?[=!]|:))?|\)(?:[?*]|\{0)?|\|)|\\.|\[[^]]*\]")

# Every match has one of the strings in each list.
Cues = list[list[str]]


@cache
def cues(phrase: str) -> Cues:
    """The most telling list comes first."""
    return sorted(_group(filter(None, _PART.findall(phrase)))[0], key=_shortest, reverse=True)


def _shortest(strings: list[str]) -> int:
    return min(map(len, strings))


def _group(parts: Iterator[str]) -> tuple[Cues, bool]:
    """The cues of the alternatives up to a closing parenthesis, and whether they must occur."""
    own: Cues = []
    alternatives, is_needed = [own], True
    for part in parts:
        if part.isalpha():
            own.append([part])
        elif part == "|":
            alternatives.append(own := [])
        elif part[0] == "(":
            inner, must_occur = _group(parts)
            if must_occur and part in ("(", "(?:"):
                own += inner
        else:
            is_needed = part == ")"
            break
    if len(alternatives) == 1:
        return own, is_needed
    either: list[str] = []
    for each in alternatives:
        if not each:
            return [], is_needed
        either += each[0] if len(each) == 1 else max(each, key=_shortest)
    return [either], is_needed


@cache
def _first_cues(phrases: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(cue, phrase) for phrase in phrases for cue in (cues(phrase) or [[""]])[0]]


def could_match(phrases: tuple[str, ...], text: str) -> list[str]:
    """Those whose cues the text has."""
    likely = {phrase: None for cue, phrase in _first_cues(phrases) if cue in text}
    has = text.__contains__
    return [phrase for phrase in likely if all(any(map(has, either)) for either in cues(phrase))]
