"""The filing's English, read back from the Word document, with the line that each part is about."""

import re
from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from policylint.model.policy import Policy
from policylint.syntax.tree import Item, Node

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_LEVELS = {"Title": 1, "Heading1": 2, "Heading2": 3}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# The filing's words for a field, where they are not the field's own.
_FIELDS = {
    "limits": "eco_min",
    "starts": "start",
    "offercurve": "offer",
    "slopedoffers": "offer",
    "steppedoffers": "offer",
    "blockoffers": "offer",
    "hourlycost": "heat_input",
    "stationservice": "station_service_rate",
    "commodityprice": "method",
    "dayaheadoffer": "markets",
    "intradayelection": "markets",
    "businessdays": "holidays",
    "result": "expect",
}


class Paragraph(NamedTuple):
    """`level` is 1 for the title, 2 or 3 for a heading, and otherwise 0."""

    level: int
    number: str
    lead: str
    text: str
    line: int


class Row(NamedTuple):
    cells: list[str]
    line: int


def english(policy: Policy) -> list[Paragraph | list[Row]]:
    from policylint.output.word.filing import document

    with ZipFile(BytesIO(document(policy))) as package:
        body = fromstring(package.read("word/document.xml"))[0]
    return list(_passages(body, _Places(policy)))


def _passages(body: Element, places: "_Places") -> Iterator[Paragraph | list[Row]]:
    for part in body:
        if part.tag == f"{_WORD}tbl":
            rows = ([_cell(c) for c in row.iter(f"{_WORD}tc")] for row in part.iter(f"{_WORD}tr"))
            yield [Row(cells, places.of_row(cells[0])) for cells in rows]
        elif part.tag == f"{_WORD}p" and (text := _text(part)).strip():
            style = part.find(f"{_WORD}pPr/{_WORD}pStyle")
            level = _LEVELS.get(style.get(f"{_WORD}val", ""), 0) if style is not None else 0
            number, _, text = (
                text.partition("\t") if re.match(r"[\d.]+\t", text) else ("", "", text)
            )
            bold = (run for run in part if run.find(f"{_WORD}rPr/{_WORD}b") is not None)
            lead = "".join(map(_text, bold))
            lead = lead if text.startswith(lead) else ""
            if level:
                places.enter(text if level == 3 else "")
            elif number:
                places.begin_clause(lead)
            yield Paragraph(level, number, lead, text.removeprefix(lead), places.line)


def _cell(cell: Element) -> str:
    return "\n".join(map(_text, cell.iter(f"{_WORD}p")))


def _text(element: Element) -> str:
    """An equation is written on one line."""
    tag = element.tag.rpartition("}")[2]
    if tag.endswith("Pr"):
        return ""
    if tag in ("t", "tab", "br"):
        return {"tab": "\t", "br": "\n"}.get(tag, element.text or "")
    parts = [_text(inner) for inner in element if not inner.tag.endswith("Pr")]
    if tag == "f":
        return f"({' / '.join(map(_grouped, parts))})"
    if tag == "sSup":
        return parts[0] + (parts[1].translate(_RAISED) if parts[1].isdigit() else f"^{parts[1]}")
    if tag == "sSub":
        return f"{parts[0]}[{parts[1]}]"
    if tag == "d":
        marks = (element.find(f"{_MATH}dPr/{_MATH}{end}Chr") for end in ("beg", "end"))
        first, last = (
            usual if mark is None else mark.get(f"{_MATH}val", usual)
            for mark, usual in zip(marks, "()", strict=True)
        )
        return first + ", ".join(parts) + last
    return "".join(parts)


def _grouped(text: str) -> str:
    return f"({text})" if re.search("[-−+×/]", text) else text


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


class _Places:
    """Follows the filing through the policy, by the names in its headings, leads and rows."""

    def __init__(self, policy: Policy) -> None:
        self.policy, self.top = policy, policy.file.syntax
        self.block: Node | None = None
        self.line = policy.terms.span.line
        self._kinds = ["fuel", "unit", "example"]

    def enter(self, heading: str) -> None:
        """Fuels come before units and examples, which may share their names."""
        said = _squeezed(heading)
        blocks = [
            item
            for item in self.top.items
            if isinstance(item, Node) and item.key in self._kinds and item is not self.block
        ]
        named = [block for block in blocks if said and said.startswith(_squeezed(block.name))]
        self.block = max(named, key=lambda block: len(_squeezed(block.name)), default=None)
        if self.block:
            del self._kinds[: self._kinds.index(self.block.key)]
        self.line = (self.block or self.policy.terms).span.line

    def begin_clause(self, lead: str) -> None:
        self.line = self._find(lead) or (self.block or self.policy.terms).span.line

    def of_row(self, label: str) -> int:
        return self._find(label) or self.line

    def _find(self, words: str) -> int | None:
        said = _squeezed(re.sub(r"\(.*?\)", "", words))
        near = [self.block] if self.block else [self.top, self.policy.terms.syntax]
        for block in (*near, self.top) if said else ():
            for item in block.items:
                if said in _names(item) or item.key == _FIELDS.get(said):
                    return item.span.line
        inner = (i for b in self.top.items if isinstance(b, Node) and said for i in b.items)
        found = (i for i in inner if said in _names(i) or i.key == _FIELDS.get(said))
        return next((item.span.line for item in found if not self._is_elsewhere(item)), None)

    def _is_elsewhere(self, item: Item) -> bool:
        """An example's working draws on the whole policy, but not on another example."""
        if self.block and self.block.key != "example":
            return True
        return any(example.syntax.extent.holds(item.span) for example in self.policy.examples)


def _names(item: Item) -> tuple[str, ...]:
    key, label = _squeezed(item.key), _squeezed(getattr(item.label, "text", ""))
    return (label, key + label, label + key) if label else (key,)
