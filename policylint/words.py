"""Small helpers for writing sentences."""

import re
from collections.abc import Iterable

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

_UNPRINTABLE = (
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b-\u200f\u2028-\u202e\u2060-\u2069\ud800-\udfff]"
)


def listed(items: Iterable[object], joint: str = "and") -> str:
    """`a, b and c`."""
    *most, last = [str(item) for item in items] or [""]
    return f"{', '.join(most)} {joint} {last}" if most else last


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def spoken(word: str) -> str:
    """A word of the language as English."""
    return {"day_ahead": "day-ahead", "real_time": "real-time"}.get(word, word.replace("_", " "))


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, it keeps the other capitals."""
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return capitalized(text) + ("" if text.endswith((".", "?", "!")) else ".")


def closest(word: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    known = {choice.lower(): choice for choice in choices}
    matches = get_close_matches(word.lower()[:100], known, n=1, cutoff=0.6)
    return known[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """`Did you mean`, or else the choices."""
    choices = list(choices)
    if match := closest(word, choices):
        return f"Did you mean `{match}`?"
    return f"Use {listed((f'`{c}`' for c in choices[:30]), 'or')}." if choices else ""


def runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive numbers."""
    found: list[tuple[int, int]] = []
    for number in sorted(set(numbers)):
        if found and found[-1][1] == number - 1:
            found[-1] = (found[-1][0], number)
        else:
            found.append((number, number))
    return found


def month_names(months: Iterable[int]) -> str:
    return listed(
        MONTHS[first - 1] + (f" to {MONTHS[last - 1]}" if last > first else "")
        for first, last in runs(months)
    )


def printable(text: str) -> str:
    """Text in which nothing can move a terminal's cursor or reorder what is shown."""
    if text.replace("\n", "").isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda match: f"<U+{ord(match[0]):04X}>", text)
