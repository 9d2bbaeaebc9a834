"""What a policy in prose says so plainly that it can be copied: names, dates and unit IDs."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import islice
from typing import NamedTuple

from policylint.documents.clauses import OPENING, Clause
from policylint.documents.passages import CELL_BREAK, Passage
from policylint.documents.reading import Document
from policylint.words import MONTHS

_MONTH = "|".join(MONTHS)
_DATE = (
    rf"(?:(?:{_MONTH}) \d\d?(?:st|nd|rd|th)?,? \d{{4}}|\d\d? (?:{_MONTH}),? \d{{4}}"
    r"|\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4})"
)
_LABELS = {
    "seller": "(?:market )?seller",
    "owner": "owner",
    "operator": "operator|operating company",
    "energy_manager": "energy manager",
    "contact": "contact",
}
_ROW_LABELS = "Market Seller|Owner|Operating [Cc]ompany|Energy [Mm]anager|Contact"
_DATES = {
    "effective": r"(?:effective(?: date)?|(?:policy|it) takes effect)(?: is| on| as of| from)?",
    "expires": r"(?:expires|expiration(?: date)?|expiry(?: date)?)(?: is| on)?",
}
# A tariff or a contract has an effective date too.
_BEFORE_DATE = r"(?:^|[.;] |\n|\bpolicy (?:is |becomes |shall be )?|\b(?=policy takes))"
_ABBREVIATION = re.compile(r"\b(?:Inc|Co|Corp|Ltd|[A-Z]|Mr|Ms|Dr|St|No)$")
_NEXT_LABEL = re.compile(r"(?:Effective|Expir|[A-Z]\w+(?: \w+)?:)")
_ID = r"\d{5,10}"
_ID_LABEL = re.compile(r"(?i)\b(?:(?:PJM|unit|resource) ){1,3}(?:IDs?|identifiers?|numbers?)\b")
_ID_LIST = re.compile(
    rf"{_ID_LABEL.pattern}(?: is| are|:| \|)? ?((?:{_ID}\b(?:,? and |, | through | to |[-–])?)+)"
)
_LONGEST_RANGE = 40


class Fact(NamedTuple):
    value: str
    clause: Clause


def _prose(document: Document) -> Iterator[tuple[Clause, Passage]]:
    return ((c, passage) for c in document.clauses if not c.is_example for passage in c.passages)


def title(document: Document) -> Fact | None:
    lines = ((c, line) for c, passage in _prose(document) for line in passage.text.split("\n"))
    for clause, line in islice(lines, 8):
        pattern = r"fuel cost policy(?::| for| [-–—]) (.+)|(.+?)(?::|,| [-–—])? fuel cost policy"
        if (match := re.fullmatch(pattern, line, re.IGNORECASE)) and len(line) < 120:
            return Fact(match[1] or match[2], clause)
    return None


def terms(document: Document) -> dict[str, list[Fact]]:
    """Every different value that it gives for each field of a `policy` block."""
    found: dict[str, dict[str, Fact]] = {}
    for clause, passage in _prose(document):
        text = passage.text.replace(CELL_BREAK, ": ").replace("::", ":")
        if clause.label == OPENING:  # In a PDF, a table's row is a line with no colon.
            text = re.sub(rf"(?m)^({_ROW_LABELS}) (?=[A-Z])(?!Name|Info|Contact)", r"\1: ", text)
        for key, label in _LABELS.items():
            for match in re.finditer(rf"(?im)(?:^|\. )(?:{label})(?: name)?: ", text):
                if name := _name(text[match.end() :]):
                    found.setdefault(key, {}).setdefault(name, Fact(name, clause))
        text = text.replace(",\n", ", ")
        for key, label in _DATES.items():
            for match in re.finditer(rf"(?i){_BEFORE_DATE}{label}:?\s({_DATE})", text):
                is_own = not clause.states_a_rule or re.search("(?i)policy|date", match[0])
                if (is_own or clause.label.startswith("¶")) and (day := _date(match[1])):
                    found.setdefault(key, {}).setdefault(day, Fact(day, clause))
    return {key: list(facts.values()) for key, facts in found.items()}


def _name(text: str) -> str:
    """Up to the end of its sentence, which the stop of "Inc." may also be."""
    for stop in re.finditer(r"\.(?=\s|$)|\n|;| \(|$", text):
        name, rest = text[: stop.start()], text[stop.end() :].lstrip()
        if stop[0] == "." and _ABBREVIATION.search(name):
            if not rest or _NEXT_LABEL.match(rest):
                return " ".join(f"{name}.".split())
        elif stop[0] != "\n" or _NEXT_LABEL.match(rest):
            return " ".join(name.split()) if len(name) < 120 else ""
    return ""


def _date(text: str) -> str:
    numbers = [int(part) for part in re.findall(r"\d+", text)]
    month = next((n for n, name in enumerate(MONTHS, 1) if name.lower() in text.lower()), 0)
    if month:
        numbers = [numbers[1], month, numbers[0]]
    elif "/" in text:  # PJM's filings put the month first.
        numbers = [numbers[2], *numbers[:2]]
    with suppress(ValueError):
        return date(*numbers).isoformat()
    return ""


def unit_ids(document: Document) -> list[Fact]:
    found: dict[str, Fact] = {}
    for clause in document.clauses:
        if not clause.is_example:
            for unit_id in _each_id(" ".join(_id_lists(clause))):
                found.setdefault(unit_id, Fact(unit_id, clause))
    return list(found.values())


def _id_lists(clause: Clause) -> Iterator[str]:
    """The IDs as they are written, after their label or in the column below it."""
    is_labelled, column = _ID_LABEL.search(clause.text), None
    for passage in clause.passages:
        cells = passage.flat.split(CELL_BREAK) if passage.kind == "row" else []
        if lists := _ID_LIST.findall(passage.flat):
            yield from lists
        elif is_labelled and not cells:
            # In a PDF, a table of units is lines that each have one ID of eight digits.
            yield from re.findall(r"(?m)^(?:[A-Z][\w-]* (?:\d )?){0,4}(\d{8})\b", passage.text)
        if column is not None and column < len(cells) and re.fullmatch(_ID, cells[column]):
            yield cells[column]
        else:
            column = next((n for n, cell in enumerate(cells) if _ID_LABEL.search(cell)), None)


def _each_id(written: str) -> Iterator[str]:
    """A short range stands for every ID in it."""
    for first, last in re.findall(r"(\d+)(?:(?: through | to |[-–])(\d+))?", written):
        numbers = range(int(first), int(last or first) + 1)
        if 0 < len(numbers) <= _LONGEST_RANGE:
            yield from (str(number).zfill(len(first)) for number in numbers)
        else:
            yield from (first, last)
