"""Passages from lines of text: Markdown, a text file, or the lines of a PDF."""

import re
from collections.abc import Iterable, Iterator

from policylint.documents.passages import CELL_BREAK, Passage, tidied

_ITEM = re.compile(
    r"(?:(?:Section|Article|Clause|SECTION|ARTICLE|§) ?[\dIVX]+"
    r"|\d{1,2}(?:\.\d{1,2})*(?:[.)] *| +)[A-Z“\"(]"
    r"|[IVX]+\. |\(?[a-z]\) |[-*•▪\uf0b7] +[A-Z]|(?:Case|Example) \d)"
)
_RULE = re.compile(r"[-=_*|:+ ]+")
_ENDED = re.compile(r"[.:;!?][”\")]?$")
_SHORT, _LONG = 60, 2_000


def is_title(text: str) -> bool:
    """Whether a line with no style looks like a heading."""
    words = re.sub(r"^\S*[\d.)] ", "", text)
    return (
        len(text) <= _SHORT
        and words[:1].isupper()
        and not re.search(r"[.,;]$|[$=%]|\d\.\d|\b(?:and|or|the|of|is|at|to|a)$", words)
    )


def from_lines(lines: Iterable[tuple[int, str]]) -> list[Passage]:
    """A line that begins with a number may be a new clause, or the rest of a wrapped sentence."""
    passages: list[Passage] = []
    is_open = False
    for number, line in lines:
        text = tidied(line)
        if not text or _RULE.fullmatch(text):
            is_open = False
        elif heading := re.match(r"#{1,6} (.*)", text):
            passages.append(Passage(heading[1].rstrip("# "), number, "heading"))
            is_open = False
        elif text.startswith("|") or line.strip().count("\t") > 1:
            cells = re.split(r"[|\t]", line.strip().removeprefix("|").removesuffix("|"))
            passages.append(Passage(CELL_BREAK.join(map(tidied, cells)), number, "row"))
            is_open = False
        elif is_open and not _breaks(passages[-1].text.rpartition("\n")[2], text):
            passages[-1] = passages[-1]._replace(text=f"{passages[-1].text}\n{text}")
            # Lines can run on for pages with no break, so one is made at the end of a sentence.
            length = len(passages[-1].text)
            is_open = length < (_LONG if _ENDED.search(text) else 4 * _LONG)
        else:
            passages.append(Passage(text, number))
            is_open = True
    return passages


def _breaks(before: str, line: str) -> bool:
    has_ended = bool(_ENDED.search(before))
    if _ITEM.match(line):
        is_cited = re.search(r"(?i)\b(?:clauses?|sections?|and|or|through|to|of|no\.)$", before)
        is_figure = re.match(r"[\d.]+ +(?:MW|MMB|Btu|Dth|Mcf)", line)
        has_stop = re.match(r"[\d.]+\. ?[A-Z]", line) and not re.search(r"[a-z,]$", before)
        is_after_row = before[-1].isdigit() or len(before) <= _SHORT
        return not (is_cited or is_figure) and bool(has_ended or has_stop or is_after_row)
    return (has_ended and is_title(line)) or (is_title(before) and line[0].isupper())


def from_text(text: str, is_markdown: bool) -> list[Passage]:
    lines = re.split(r"\r*\n|\r", text)
    return from_lines(enumerate(_unmarked(lines) if is_markdown else lines, 1))


def _unmarked(lines: list[str]) -> Iterator[str]:
    for line in lines:
        line = re.sub(r"^(\s*)>\s?|\*\*|__|`|\\(?=[^\w\s])", "", line)
        yield re.sub(r"(?<![\w*])[*_](\w[^*_]{0,200}?\S)[*_](?![\w*])", r"\1", line)
