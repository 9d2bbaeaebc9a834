"""Letters that a phrase cannot match without.

Compiling every phrase would take a sixth of the time of `check`. Most are ruled out by their cues.
"""

import re
from collections.abc import Iterator
from functools import cache

_PART = re.compile(
    r"(?P<letters>[a-z]{2,}(?![?*{]))|(?P<open>\((?:\?(?:<?[=!]|:))?)|(?P<close>\)(?:[?*]|\{0)?)"
    r"|(?P<bar>\|)|\\.|\[[^]]*\]"
)
_ANYTHING = ("",)


@cache
def cues(phrase: str) -> tuple[str, ...]:
    """Every match has one of these."""
    return _group(_PART.finditer(phrase))[0]


def _group(parts: Iterator[re.Match[str]]) -> tuple[tuple[str, ...], bool]:
    """The cues of the alternatives up to a closing parenthesis, and whether they must occur."""
    found: list[str] = []
    best: tuple[str, ...] = _ANYTHING
    for part in parts:
        own: tuple[str, ...] = _ANYTHING
        if part.lastgroup == "close":
            return (*found, *best), part[0] == ")"
        if part.lastgroup == "bar":
            found, best = [*found, *best], _ANYTHING
        elif part.lastgroup == "letters":
            own = (part[0],)
        elif part.lastgroup == "open":
            inner, is_needed = _group(parts)
            own = inner if is_needed and part[0] in ("(", "(?:") else own
        if min(map(len, own)) > min(map(len, best)):
            best = own
    return (*found, *best), True
