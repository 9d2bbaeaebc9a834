"""The heat input curves that a policy in prose writes out."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from policylint.documents.clauses import Clause
from policylint.documents.reading import Document

_NUMBER = r"(?:\d[\d,]*\.?\d*|\.\d+)(?:[eE][-−+]?\d{1,2})?"
_POWER = r"(?:²|\^ ?2|2(?![\d.,]*\d)| squared| ?[×*·x] ?MW)"
_TERM = rf"(?:\(?{_NUMBER} ?[×*·x]? ?\(?MW\)?{_POWER}?\)?(?![A-Za-z])|{_NUMBER})"
_CURVE = re.compile(rf"(?<![\w.,$])[-−]?{_TERM}(?: ?[-−+] ?{_TERM}){{1,3}}")


class Curve(NamedTuple):
    """`label` is the column or the words that say what it is for, in lower case."""

    x2: str
    x1: str
    x0: str
    label: str
    clause: Clause


def heat_curves(document: Document) -> Iterator[Curve]:
    """Polynomials in MW, in a clause on heat input that is in MMBtu."""
    for clause in document.clauses:
        if clause.is_example or "mmbtu" not in clause.text.lower():
            continue
        if not re.search(r"(?i)heat input|heat curve|input.output|\bburns?\b", clause.text):
            continue
        rows = [passage.flat for passage in clause.passages if passage.kind == "row"]
        for row in rows:
            yield from _curves_in(row, rows[0].lower().split("|"), clause)
        lines = (passage.text for passage in clause.passages if passage.kind != "row")
        yield from _curves_in("\n".join(lines), [], clause)


def _curves_in(lines: str, header: list[str], clause: Clause) -> Iterator[Curve]:
    text = lines.replace("\n", " ")
    matches = [match for match in _CURVE.finditer(text) if _is_whole(match)]
    # In a PDF, a table's header is just a line above, with a word for each curve.
    above = lines[: matches[0].start()].split("\n")[-5:] if matches[1:] else []
    pattern = " ".join([r"[A-Z\d]\w*"] * len(matches))
    columns = next((line.split() for line in above if re.fullmatch(pattern, line)), [])
    for number, match in enumerate(matches):
        start = matches[number - 1].end() if number else 0
        label = re.split(r"[.;] ", text[start : match.start()])[-1]
        if header:
            column = text.count("|", 0, match.start())
            label += header[column] if column < len(header) else ""
        elif columns:
            label = columns[number]
        elif after := re.match(r"(?: MMBtu\S*(?: per hour)?)? (on \w+)", text[match.end() :]):
            label = after[1]
        x0, x1, x2 = _coefficients(match[0])
        yield Curve(x2, x1, x0, label.lower(), clause)


def _is_whole(match: re.Match[str]) -> bool:
    """Not a part of some longer formula."""
    start, end = match.span()
    before, after = match.string[max(0, start - 3) : start], match.string[end : end + 3]
    goes_on = before.rstrip().endswith(("+", "-", "−")) or re.match(r" ?[-−+×*^³/]|[,.]?\d", after)
    return bool(_coefficients(match[0])) and not goes_on


def _coefficients(text: str) -> list[str]:
    """By rising power of MW, or none if it is not a whole heat curve."""
    found: dict[int, str] = {}
    for sign, term in re.findall(rf"([-−+]?) ?({_TERM})", text):
        power = 0 if "MW" not in term else 2 if re.search(rf"MW\)?{_POWER}", term) else 1
        number = re.findall(_NUMBER, term)[0].replace("−", "-").rstrip(".,")
        if power in found or not re.fullmatch(r"(?:\d{1,3}(?:,\d{3})+|\d*)(?:[.eE].*)?", number):
            return []
        found[power] = ("-" if sign in ("-", "−") else "") + number.replace(",", "")
    is_range = len(found) == 2 and "+" not in text
    return [] if is_range or not {0, 1} <= found.keys() else [found.get(n, "0") for n in range(3)]
