"""The filing's English, read back from the Word document, with the line that each part is about."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import chain
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from policylint.documents.package import local
from policylint.model.policy import Policy
from policylint.syntax.tree import Item, Node

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_LEVELS = {"Title": 1, "Heading1": 2, "Heading2": 3}
# The filing's words for a field, where they are not the field's own.
_FIELDS = {
    "limits": "eco_min",
    "starts": "start",
    "offercurve": "offer",
    "slopedoffers": "offer",
    "steppedoffers": "offer",
    "blockoffers": "offer",
    "heatinput": "heat_input",
    "availability": "unavailable_when",
    "choiceoffuel": "dual_fuel",
    "emissions": "emission",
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
    from policylint.output.word.filing import written

    with ZipFile(BytesIO(written(policy).content())) as package:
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
            number = ""
            if re.match(r"[\d.]+\t", text):
                number, _, text = text.partition("\t")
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
    tag = local(element.tag)
    if tag.endswith("Pr"):
        return ""
    if tag in ("t", "tab", "br"):
        return {"tab": "\t", "br": "\n"}.get(tag, element.text or "")
    if tag == "AlternateContent":
        return _text(element[-1])  # The plainest form.
    return "".join(map(_text, element))


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


class _Places:
    """Follows the filing through the policy, by the names in its headings, leads and rows."""

    def __init__(self, policy: Policy) -> None:
        self.top, self.terms = policy.file.syntax, policy.terms.syntax
        # The blocks that the current heading names, the innermost first.
        self.blocks: list[Node] = []
        self.line = self.terms.span.line
        self._kinds = ["fuel", "unit", "example"]

    def enter(self, heading: str) -> None:
        """Fuels come before units and examples, which may share their names."""
        said, named = _squeezed(heading), []
        for block in _blocks_in(self.top, self._kinds) if said else ():
            name = _squeezed(block.name)
            if said.startswith(name) and not (said == name and block in self.blocks):
                named.append(block)
        self.blocks = sorted(named, key=lambda block: -len(_squeezed(block.name)))[:1]
        if self.blocks:
            del self._kinds[: self._kinds.index(self.blocks[0].key)]
            rest = said.removeprefix(_squeezed(self.blocks[0].name))
            for kind in ("configuration", "schedule"):
                inner = (each for block in self.blocks for each in _blocks_in(block, [kind]))
                self.blocks[:0] = [each for each in inner if _squeezed(each.name) in rest][:1]
        self.begin_clause("")

    def begin_clause(self, lead: str) -> None:
        self.line = self._find(lead) or [*self.blocks, self.terms][0].span.line

    def of_row(self, label: str) -> int:
        return self._find(label) or self.line

    def _find(self, words: str) -> int | None:
        said, near = _squeezed(re.sub(r"\(.*?\)", "", words)), [*self.blocks, self.top, self.terms]
        if not self.blocks or self.blocks[-1].key == "example":
            # An equation, or an example's working, draws on the whole policy.
            near += _blocks_in(self.top, ["fuel", "unit"])
        items = [item for block in near for item in block.items] if said else []
        meant = _FIELDS.get(said) or _FIELDS.get(_squeezed(words.partition(" on ")[0]))
        exact = (item for item in items if said in _names(item))
        found = chain(exact, (item for item in items if item.key == meant))
        return next((item.span.line for item in found), None)


def _blocks_in(block: Node, kinds: list[str]) -> list[Node]:
    return [item for item in block.items if isinstance(item, Node) and item.key in kinds]


def _names(item: Item) -> tuple[str, ...]:
    key, label = _squeezed(item.key), _squeezed(getattr(item.label, "text", ""))
    return (label, key + label, label + key, f"{key}on{label}") if label else (key,)
