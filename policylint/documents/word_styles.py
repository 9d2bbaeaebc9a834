"""What Word's styles and lists do to a paragraph: hide its text, or put a number before it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

from policylint.documents.package import Package, local

_SMALLEST_SIZE = 8  # half points
_LEAST_CONTRAST = 24  # of 255
_ROMAN = ((50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"))


def attribute(element: Element | None, name: str = "val") -> str:
    values = element.attrib.items() if element is not None else ()
    return next((value for key, value in values if local(key) == name), "")


@lru_cache(maxsize=256)
def _children(element: Element) -> dict[str, Element]:
    return {local(child.tag): child for child in reversed(element)}


def setting(layers: list[Element], path: str) -> Element | None:
    """The first layer's that has it."""
    steps = path.split("/")
    for layer in layers:
        found: Element | None = layer
        for step in steps:
            found = None if found is None else _children(found).get(step)
        if found is not None:
            return found
    return None


def _number(element: Element | None, default: int, name: str = "val") -> int:
    text = attribute(element, name)
    return int(text) if re.fullmatch("[0-9]{1,6}", text) else default


class Styles:
    def __init__(self, package: Package) -> None:
        def elements(kind: str, *tags: str) -> Iterator[Element]:
            for part in package.related(package.main, kind):
                yield from (each for each in package.xml(part).iter() if local(each.tag) in tags)

        found = list(elements("styles", "style", "rPrDefault"))
        self._styles = {attribute(e, "styleId"): e for e in found if local(e.tag) == "style"}
        self._defaults = [each for each in found if local(each.tag) == "rPrDefault"]
        self._normal = next(
            (
                name
                for name, style in self._styles.items()
                if attribute(style, "type") == "paragraph" and attribute(style, "default")
            ),
            "Normal",
        )
        lists = list(elements("numbering", "num", "abstractNum"))
        self._lists = {attribute(e, "numId"): e for e in lists if local(e.tag) == "num"}
        self._schemes = {attribute(e, "abstractNumId"): e for e in lists if local(e.tag) != "num"}
        self._counts: dict[str, dict[int, int]] = {}
        self._begun: set[tuple[str, int]] = set()

    def _chain(self, name: str) -> list[Element]:
        chain: list[Element] = []
        while (style := self._styles.get(name)) is not None and style not in chain:
            chain.append(style)
            name = attribute(style.find("{*}basedOn"))
        return chain

    def of_paragraph(self, paragraph: Element) -> list[Element]:
        """Where its settings come from, the nearest first."""
        name = attribute(setting([paragraph], "pPr/pStyle"))
        return [paragraph, *self._chain(name if name in self._styles else self._normal)]

    def effect(self, run: Element, paragraph: list[Element], background: str | None) -> str:
        """How formatting changes what a run says. `background` is None if it is not known."""
        own = self._chain(attribute(setting([run], "rPr/rStyle")))
        layers = [run, *own, *paragraph[1:], *self._defaults]

        def is_on(name: str) -> bool:
            found = setting(layers, f"rPr/{name}")
            return found is not None and attribute(found) not in ("0", "false", "off")

        fills = (setting(layers, "rPr/shd"), setting(paragraph, "pPr/shd"))
        behind = next(filter(None, map(fill_of, fills)), background)
        ink = attribute(setting(layers, "rPr/color"))
        is_tiny = _number(setting(layers, "rPr/sz"), 20) < _SMALLEST_SIZE
        is_blacked = attribute(setting(layers, "rPr/highlight")) == "black" and ink != "FFFFFF"
        if is_on("vanish") or is_tiny or is_blacked or (behind and _blends(ink, behind)):
            return "hidden"
        if is_on("strike") or is_on("dstrike"):
            return "struck out"
        return "raised" if attribute(setting(layers, "rPr/vertAlign")) == "superscript" else ""

    def label(self, paragraph: list[Element]) -> str:
        """The number that Word shows before a paragraph. Ask once for each, in order."""
        name = attribute(setting(paragraph, "pPr/numPr/numId"))
        if (own := self._lists.get(name)) is None:
            return ""
        scheme = attribute(own.find("{*}abstractNumId"))
        definitions = [*self._schemes.get(scheme, ()), *own.iter()]
        levels = {_number(e, 0, "ilvl"): e for e in definitions if local(e.tag) == "lvl"}
        depth = _number(setting(paragraph, "pPr/numPr/ilvl"), 0)
        if depth not in levels:
            return ""
        if attribute(levels[depth].find("{*}numFmt")) == "bullet":
            mark = attribute(levels[depth].find("{*}lvlText"))
            return mark if len(mark) > 1 or mark.isdigit() else ""

        def first(level: int) -> int:
            return _number(levels[level].find("{*}start"), 1) if level in levels else 1

        counts = {n: c for n, c in self._counts.get(scheme, {}).items() if n <= depth}
        counts[depth] = counts[depth] + 1 if depth in counts else first(depth)
        if (name, depth) not in self._begun:
            self._begun.add((name, depth))
            for override in own.findall("{*}lvlOverride"):
                if _number(override, 0, "ilvl") == depth:
                    counts[depth] = _number(override.find("{*}startOverride"), counts[depth])
        self._counts[scheme] = counts

        def shown(match: re.Match[str]) -> str:
            level = int(match[1]) - 1
            form = attribute(levels[level].find("{*}numFmt")) if level in levels else ""
            return _formatted(counts.setdefault(level, first(level)), form)

        return re.sub("%([1-9])", shown, attribute(levels[depth].find("{*}lvlText")))


def fill_of(shading: Element | None) -> str:
    fill = attribute(shading, "fill")
    return "" if fill == "auto" else fill


def _blends(ink: str, paper: str) -> bool:
    if not all(re.fullmatch("[0-9A-Fa-f]{6}", color) for color in (ink, paper)):
        return False
    pairs = zip(bytes.fromhex(ink), bytes.fromhex(paper), strict=True)
    return all(abs(one - other) < _LEAST_CONTRAST for one, other in pairs)


def _formatted(number: int, form: str) -> str:
    text = str(number)
    if form.endswith("Letter"):
        text = chr(ord("a") + (number - 1) % 26)
    elif form.endswith("Roman") and number < 90:
        text = ""
        for worth, letters in _ROMAN:
            times, number = divmod(number, worth)
            text += letters * times
    return text.upper() if form.startswith("upper") else text
