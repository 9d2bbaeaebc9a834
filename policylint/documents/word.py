"""The text of a Word document, wherever it stands: body, tables, equations, boxes and notes."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element

from policylint.documents.package import Package, local
from policylint.documents.passages import CELL_BREAK, Passage, essence, tidied
from policylint.documents.word_styles import Styles, attribute, fill_of, setting

# How a stretch of text is shown, such as "hidden", and the text.
_Piece = tuple[str, str]
_TRACKED = {"ins": "inserted", "moveTo": "inserted", "del": "deleted", "moveFrom": "deleted"}
_CHARACTERS = {"tab": " ", "ptab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_PICTURES = ("drawing", "pict", "object", "contentPart")
_GONE = ("deleted", "struck out", "field")
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN_MATHS = ("oMath", "oMathPara", "e", "num", "den", "sup", "sub", "func", "fName", "box")
SIGNS = ("+", "−", "×", "=")
PICTURE = "[a picture]"
_PAPER = "FFFFFF"


class WordText(NamedTuple):
    """`notes` are footnotes, endnotes and comments. `margins` are headers and footers."""

    body: list[Passage]
    notes: list[Passage]
    margins: list[Passage]


def read_word(package: Package, marked: bool = False) -> WordText:
    """The text as it reads with every tracked change accepted.

    If `marked`, whatever makes it read otherwise is spelled out instead, as in `[deleted: not]`.
    """
    reader = _Reader(package, marked)

    def passages(*kinds: str) -> list[Passage]:
        parts = [part for kind in kinds for part in package.related(package.main, kind)]
        return [passage for part in parts for passage in reader.part(part)]

    try:
        body = reader.part(package.main)
        notes = passages("footnotes", "endnotes", *(["comments"] if marked else []))
        return WordText(body, notes, passages("header", "footer"))
    except RecursionError:
        raise package.damaged() from None


def quotient(above: str, below: str) -> str:
    """A fraction on one line."""
    sides = (tidied(above), tidied(below))
    return " / ".join(f"({s})" if re.search("[+−×]| / ", s) else s for s in sides)


def _within(element: Element, *tags: str) -> Iterator[Element]:
    """The outermost elements with these tags."""
    for child in element:
        if local(child.tag) in tags:
            yield child
        else:
            yield from _within(child, *tags)


class _Reader:
    def __init__(self, package: Package, marked: bool) -> None:
        self.package, self.marked = package, marked
        self.styles = Styles(package)
        self._count = 0

    def part(self, name: str) -> list[Passage]:
        passages = []
        for text, kind in self._blocks(self.package.xml(name), _PAPER):
            if text.strip(CELL_BREAK):
                self._count += 1
                passages.append(Passage(text.strip(), self._count, kind))
        return passages

    def _blocks(
        self, parent: Element, background: str | None
    ) -> Iterator[tuple[str, Literal["text", "heading", "row"]]]:
        for block in _within(parent, "p", "tbl", "altChunk"):
            if local(block.tag) == "tbl":
                yield from ((text, "row") for text in self._rows(block, background))
            elif local(block.tag) == "altChunk":
                yield "[an inserted file]", "text"
            else:
                layers = self.styles.of_paragraph(block)
                style = " ".join(attribute(each.find("{*}name")) for each in layers[1:]).lower()
                is_heading = "heading" in style or "title" in style
                if self.marked:
                    label = self.styles.label(layers)
                    # A style may number its headings. Any other label is text that was added.
                    is_styling = is_heading and re.fullmatch(r"[\d.)( ]*|[A-Za-z][.)]", label)
                    label = f"[list label: {label}]" if label and not is_styling else ""
                elif style.startswith("toc "):
                    continue
                else:
                    label = self.styles.label(layers)
                text = self._joined(list(self._pieces(block, layers, background)))
                is_shown = text or (label and self.marked)
                yield (
                    tidied(f"{label} {text}") if is_shown else "",
                    "heading" if is_heading else "text",
                )

    def _rows(self, table: Element, background: str | None) -> Iterator[str]:
        # A table's style can shade cells in ways that are not worked out here.
        style = attribute(setting([table], "tblPr/tblStyle"))
        behind = background if style in ("", "TableGrid", "TableNormal") else None
        for row in _within(table, "tr"):
            cells = []
            for cell in _within(row, "tc"):
                fill = fill_of(setting([cell], "tcPr/shd")) or behind
                cells.append(tidied(" ".join(text for text, _ in self._blocks(cell, fill))))
            text = CELL_BREAK.join(cells)
            if setting([row], "trPr/del") is not None:
                yield f"[deleted: {text}]" if self.marked else ""
            elif self.marked and _is_concealed(row):
                yield f"[hidden: {text}]"
            else:
                yield text

    def _pieces(
        self, parent: Element, layers: list[Element], background: str | None, effect: str = ""
    ) -> Iterator[_Piece]:
        for child in parent:
            tag = local(child.tag)
            if tag.endswith("Pr"):
                continue
            if tag == "AlternateContent":
                yield from self._alternatives(child, layers, background, effect)
            elif tag == "t" and "/math}" in child.tag and child.text in SIGNS:
                yield effect, f" {child.text} "
            elif tag in ("t", "delText"):
                yield effect, child.text or ""
            elif tag in _CHARACTERS:
                yield effect, _CHARACTERS[tag]
            elif tag == "sym":
                yield effect, "[a symbol]"
            elif tag == "instrText":
                yield "field", child.text or ""
            elif tag in _PICTURES:
                boxes = [text for text, _ in self._blocks(child, None)]
                yield effect, f" {' '.join(boxes)} " if any(boxes) else f" {PICTURE} "
            elif tag == "r":
                own = effect or self.styles.effect(child, layers, background)
                yield from self._pieces(child, layers, background, own)
            elif "/math}" in child.tag and tag not in _PLAIN_MATHS:
                rows = [
                    self._joined(list(self._pieces(slot, layers, background, effect)))
                    for slot in child
                    if not slot.tag.endswith("Pr")
                ]
                yield "", _shape(child, rows)
            else:
                if tag == "fldSimple":
                    yield "field", attribute(child, "instr")
                yield from self._pieces(child, layers, background, _TRACKED.get(tag, effect))

    def _alternatives(
        self, parent: Element, layers: list[Element], background: str | None, effect: str
    ) -> Iterator[_Piece]:
        """Word shows the first. Another program may show another, which should say the same."""
        shown: set[str] = set()
        for branch in parent:
            pieces = list(self._pieces(branch, layers, background, effect))
            text = self._joined(pieces)
            if not shown:
                yield from pieces
            elif self.marked and essence(text) not in shown:
                yield "outside Word", text or "nothing"
            shown.add(essence(text))

    def _joined(self, pieces: list[_Piece]) -> str:
        said = []
        for effect, group in groupby(pieces, key=lambda piece: piece[0]):
            text = "".join(text for _, text in group)
            if effect == "raised":
                said.append(text.translate(RAISED))
            elif effect and self.marked and text.strip():
                said.append(f"[{effect}: {text}]")
            elif effect not in _GONE:
                said.append(text)
        return "".join(said)


def _is_concealed(row: Element) -> bool:
    height = setting([row], "trPr/trHeight")
    is_flat = attribute(height, "hRule") == "exact" and re.fullmatch(r"\d{1,2}", attribute(height))
    hidden = setting([row], "trPr/hidden")
    return bool(is_flat) or (hidden is not None and attribute(hidden) not in ("0", "false"))


def _shape(element: Element, rows: list[str]) -> str:
    """Part of an equation, on one line."""
    match local(element.tag), rows:
        case "f", [above, below]:
            return quotient(above, below)
        case "sSup", [base, power]:
            return base + (power.translate(RAISED) if power.isdigit() else f"^({power})")
        case "sSub", [base, index]:
            return f"{base}_{index}"
        case "d", _:
            opening, closing = (setting([element], f"dPr/{end}Chr") for end in ("beg", "end"))
            left = "(" if opening is None else attribute(opening)
            return left + ", ".join(rows) + (")" if closing is None else attribute(closing))
        case tag, _:
            return f"{tag}({', '.join(rows)})" if rows else ""
