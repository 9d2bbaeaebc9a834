"""A document's passages, grouped into the clauses that a reviewer would cite."""

import re
from typing import NamedTuple

from policylint.documents.passages import Passage
from policylint.documents.plain import is_title

OPENING = "opening"
_NUMBER = re.compile(
    r"(?:(?i:section|article|clause|§) ?)?"
    r"(?P<label>\d{1,2}(?:\.\d{1,2})*|[IVX]{1,5}(?=[.:)]| [-–—]))"
    r"(?:[.):]?(?: [-–—])?\s+|[.)](?=[A-Z][a-z]|[A-Z]{2}))"
    r"(?!MW|MMB|Btu|Dth|Mcf)(?=[A-Z“\"(])"
)
_ROMAN = {"I": 1, "V": 5, "X": 10}
_EXAMPLE = re.compile(
    r"(?:(?:appendix|attachment|exhibit) \w+\W+)?(?:(?:worked|numerical|numeric|sample|illustrative"
    r"|example) (?:\w+ ){0,2}(?:case|example|calculation|offer)s?\b|(?:example|illustration)s?\b"
    r"(?= ?(?:$|[\d.:(–—-]|of\b))|case \d)",
    re.IGNORECASE,
)
_APPENDIX = re.compile(r"(?i:appendix|attachment|exhibit) [A-Z\d]{1,3}\b")
_CONTENTS = re.compile(r"(?:\. ?){4,} ?\d+$")
_LARGEST_GAP = 3


class Clause(NamedTuple):
    """`label` is its number, or else its heading. `is_example` marks a worked example."""

    label: str
    passages: list[Passage]
    is_example: bool = False

    @property
    def name(self) -> str:
        if self.label == OPENING:
            return "the opening"
        if self.label.startswith("¶"):
            return f"paragraph {self.label[1:]}"
        return f"clause {self.label}" if _parts(self.label) else f"“{self.label}”"

    @property
    def text(self) -> str:
        return "\n".join(passage.flat for passage in self.passages)

    @property
    def heading(self) -> str:
        """The few words that it starts with, if they are a title."""
        first = without_number(self.passages[0].flat)
        return match[0] if (match := re.match(r"[^.:]{1,50}(?=[.:] |[.:]?$)", first)) else ""

    @property
    def states_a_rule(self) -> bool:
        """Not the opening, a worked example or a bare heading."""
        first, *others = self.passages
        is_bare = not others and (first.kind == "heading" or is_title(first.text))
        return not (self.is_example or is_bare or self.label == OPENING)

    def is_under(self, label: str) -> bool:
        """Clause 4 takes in 4.1, and 4(b) is within clause 4."""
        own, label = self.label.casefold(), re.sub(r" ?\(\w+\)$|\.0?$", "", label).casefold()
        return own == label or own.startswith(f"{label}.") or own == f"¶{label}"


def without_number(text: str) -> str:
    return text[match.end() :] if (match := _NUMBER.match(text)) else text


def is_example(passage: Passage) -> bool:
    return bool(_EXAMPLE.match(without_number(passage.flat)))


def _parts(label: str) -> tuple[int, ...]:
    if re.fullmatch("[IVX]+", label):
        values = [_ROMAN[letter] for letter in label]
        return (sum(-v if v < max(values[n:]) else v for n, v in enumerate(values)),)
    return tuple(map(int, label.split("."))) if re.fullmatch(r"\d+(\.\d+)*", label) else ()


def _follows(number: tuple[int, ...], last: tuple[int, ...]) -> bool:
    padded = last + (0,) * len(number)
    level = next((n for n, part in enumerate(number) if part != padded[n]), None)
    if level is None:
        return False
    return 0 < number[level] - padded[level] <= _LARGEST_GAP and set(number[level + 1 :]) <= {0, 1}


def _numbered(passages: list[Passage]) -> dict[int, str]:
    """The positions of those whose numbers run on. A list within a clause starts again at 1."""
    found: dict[int, str] = {}
    last: tuple[int, ...] = ()
    are_roman = are_headings = False  # as the first clause is
    items = 0  # so far, of a list within the clause
    for position, passage in enumerate(passages):
        if not (match := _NUMBER.match(passage.flat.replace(" | ", " "))):
            continue
        label, number = match["label"], _parts(match["label"])
        is_roman, is_heading = label.isalpha(), passage.kind == "heading"
        if len(number) == 1 and found:
            is_item = number == (items + 1,) and not is_heading and not is_roman
            if is_item and not (items and _follows(number, last) and _is_headed(passage)):
                items += 1
                continue
            if is_roman != are_roman or (are_headings and not is_heading):
                continue
        if _follows(number, last):
            if not found:
                are_roman, are_headings = is_roman, is_heading
            found[position], last, items = label, number, 0
    return found


def _is_headed(passage: Passage) -> bool:
    return bool(re.match(r"(?:[\w-]+ ){0,3}[\w-]+(?:\. |$)", without_number(passage.flat)))


def _starts(passages: list[Passage]) -> dict[int, str]:
    """The position at which each clause begins, and its label."""
    starts = _numbered(passages)
    is_styled = any(passage.kind == "heading" for passage in passages[2:])
    is_numbered = len(starts) > 1
    for position, passage in enumerate(passages):
        is_titled = passage.kind == "text" and is_title(passage.text)
        if position in starts or (position < 2 and (is_titled or passage.kind == "heading")):
            continue
        is_annex = is_example(passage) or _APPENDIX.match(passage.text)
        is_heading = passage.kind == "heading" or (
            is_titled and (is_annex or not (is_styled or is_numbered or ":" in passage.text))
        )
        if is_heading and (is_annex or not is_numbered or position > min(starts)):
            starts[position] = passage.flat.rstrip(":")
    if len(starts) < 2:
        paragraphs = (n for n, passage in enumerate(passages) if passage.kind != "row")
        starts = {position: f"¶{n}" for n, position in enumerate(paragraphs, 1)} | starts
    return starts


def clauses_of(passages: list[Passage]) -> list[Clause]:
    """By number. A document with no numbers goes by its headings, or else by its paragraphs."""
    passages = [passage for passage in passages if not _CONTENTS.search(passage.text)]
    starts = _starts(passages)
    clauses: list[Clause] = []
    examples = ""  # the label of the clause of worked examples that is open
    for position, passage in enumerate(passages):
        if label := starts.get(position, "" if clauses else OPENING):
            is_within = bool(examples) and (label.startswith((f"{examples}.", "¶")))
            if not is_within:
                examples = label if is_example(passage) else ""
            clauses.append(Clause(label, [], bool(examples)))
            if examples.startswith("¶") and not is_title(passage.text):
                examples = ""
        clauses[-1].passages.append(passage)
    return clauses
