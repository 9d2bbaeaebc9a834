"""Word's own equations, which can stand anywhere in a sentence or a table.

A sentence carries an equation between two control characters, which no policy can contain.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, Literal
from xml.sax.saxutils import escape

from policylint.documents.word import SIGNS, quotient

Shape = Literal["fraction", "power", "brackets"]
# A term or a sign, or else a shape with the rows that it arranges.
Part = str | tuple[Shape, "list[list[Part]]"]
Row = list[Part]

_CARRIED = re.compile("\x01(.*?)\x02")
_LINE = 88


def fraction(above: Row, below: Row) -> Part:
    return ("fraction", [above, below])


def squared(base: str) -> Part:
    return ("power", [[base], ["2"]])


def brackets(inside: Row) -> Part:
    return ("brackets", [inside])


def row(text: str) -> Row:
    """Terms with spaced signs between them."""
    return [part for part in re.split(r"(?:^| )([+−×=])(?: |$)", text) if part]


def _width(parts: Row) -> int:
    return sum(len(p) + 1 if isinstance(p, str) else max(map(_width, p[1])) + 2 for p in parts)


def inline(parts: Row) -> str:
    return f"\x01{json.dumps(parts)}\x02"


def lines(parts: Row) -> list[str]:
    """The equation in lines that fit the page, each broken before a sign."""
    terms: list[Row] = [[]]
    for part in parts:
        if part in ("+", "−") and terms[-1]:
            terms.append([])
        terms[-1].append(part)
    pieces = [terms[0]]
    for term in terms[1:]:
        if _width(pieces[-1] + term) > _LINE:
            pieces.append([])
        pieces[-1] += term
    return list(map(inline, pieces))


def pieces(text: str) -> Iterator[str | Row]:
    """The words and the equations of a sentence, in order."""
    for number, piece in enumerate(_CARRIED.split(text)):
        if piece:
            yield json.loads(piece) if number % 2 else piece


def linear(parts: list[Any]) -> str:
    """The equation as one line of text."""
    said = []
    for part in parts:
        match part:
            case str():
                said.append(f" {part} " if part in SIGNS else part)
            case "fraction", [above, below]:
                said.append(quotient(linear(above), linear(below)))
            case "power", [base, _]:
                said.append(f"{linear(base)}²")
            case _, [inside]:
                said.append(f"({linear(inside)})")
    return " ".join("".join(said).split())


def omml(parts: list[Any]) -> str:
    """Office Math markup."""
    return "".join(map(_part, parts))


def _part(part: Any) -> str:
    if isinstance(part, str):
        style = "" if part in SIGNS else "<m:rPr><m:nor/></m:rPr>"
        return f'<m:r>{style}<m:t xml:space="preserve">{escape(part)}</m:t></m:r>'
    shape, rows = part
    tag, *slots = {
        "fraction": ("f", "num", "den"),
        "power": ("sSup", "e", "sup"),
        "brackets": ("d", "e"),
    }[shape]
    inside = "".join(f"<m:{s}>{omml(r)}</m:{s}>" for s, r in zip(slots, rows, strict=True))
    return f"<m:{tag}>{inside}</m:{tag}>"
