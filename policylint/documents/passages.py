"""What every kind of document is read into."""

import re
from typing import Literal, NamedTuple

CELL_BREAK = " | "
_TYPOGRAPHY = str.maketrans("‘’“”−\u2011", "''\"\"--")
_NO_WIDTH = re.compile("[\u00ad\u200b-\u200d\u2060\ufeff]")


class Passage(NamedTuple):
    """A paragraph, a heading, or a table's row with `CELL_BREAK` between its cells.

    `line` is its first line in a text file or PDF, and its position in a Word document. Its text
    keeps the line breaks of a file that has lines.
    """

    text: str
    line: int
    kind: Literal["text", "heading", "row"] = "text"

    @property
    def flat(self) -> str:
        """The text on one line, with every character still in its place."""
        return self.text.replace("\n", " ")


def tidied(text: str) -> str:
    return " ".join(_NO_WIDTH.sub("", text).split())


def essence(text: str) -> str:
    """Text without what a word processor may change: the shape of quotes, and spaces at signs."""
    return re.sub(r" ?([-+×=/()]) ?", r"\1", tidied(text).translate(_TYPOGRAPHY))
