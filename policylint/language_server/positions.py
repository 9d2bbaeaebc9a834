"""Between a document's offsets and the protocol's lines and characters."""

import re
from bisect import bisect_right

from lsprotocol import types
from pygls.workspace import PositionCodec

from policylint.editing.document import Document, Edit
from policylint.syntax.source_text import Span


class Positions:
    """Lines end as the protocol says. pygls would also end them at a form feed or U+2028."""

    def __init__(self, document: Document, codec: PositionCodec) -> None:
        self.document, self._codec = document, codec
        self._starts = [0, *(match.end() for match in re.finditer("\r\n|\r|\n", document.raw))]

    def offset(self, position: types.Position) -> int:
        raw = self.document.raw
        at = self._starts[position.line] if position.line < len(self._starts) else len(raw)
        left = position.character
        while left > 0 and at < len(raw) and raw[at] not in "\r\n":
            left -= self._codec.client_num_units(raw[at])
            at += 1
        return self.document.from_raw(at)

    def position(self, offset: int) -> types.Position:
        at = self.document.to_raw(offset)
        line = bisect_right(self._starts, at) - 1
        before = self.document.raw[self._starts[line] : at]
        return types.Position(line, self._codec.client_num_units(before))

    def range(self, place: Span | Edit) -> types.Range:
        return types.Range(self.position(place.start), self.position(place.end))

    def edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit), self.document.with_line_ends(edit.text))
