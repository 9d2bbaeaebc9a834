"""A policy as it stands in an editor: its statements, the block that each is in, and edits."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from functools import cache, cached_property
from hashlib import sha256
from itertools import accumulate
from typing import NamedTuple

from lark import Token

from policylint.binding.loader import load_tree
from policylint.binding.overlays import ALIKE_IN_EVERY
from policylint.model.base import Block
from policylint.model.generators import Unit
from policylint.model.policy import File, Policy
from policylint.model.schema import Blocks, Form, Label, Labelled, One, Written, layout
from policylint.syntax.nesting import parse
from policylint.syntax.parser import span_of, tokens
from policylint.syntax.source_text import Fault, LanguageError, SourceText, Span
from policylint.syntax.statements import split
from policylint.syntax.tree import Item, Node

_PLAIN_NAME = re.compile("[A-Za-z_][A-Za-z0-9_]*")
_MAYBE_DROPPED = re.compile(r"\r(?=\r?\n)|[^\x00-\x7f]")


class Edit(NamedTuple):
    """New text for a stretch of a document's `text`."""

    start: int
    end: int
    text: str


class Frame(NamedTuple):
    """A block and those around it. It has no model if the language has no such block."""

    node: Node
    model: type[Block] | None
    parent: Frame | None

    @property
    def keys(self) -> dict[str, Written]:
        """What may be written in it."""
        own = {key: mark for key, (_, mark) in layout(self.model).items()} if self.model else {}
        if self.model and (shared := ALIKE_IN_EVERY.get(self.node.key)):
            return own | {key: mark for key, (_, mark) in layout(Unit).items() if key not in shared}
        return own

    @property
    def path(self) -> list[Node]:
        """From the top-level block down to this one."""
        return [*self.parent.path, self.node] if self.parent else []

    def inner(self, node: Node) -> Frame:
        mark = self.keys.get(node.key)
        return Frame(node, mark.model if isinstance(mark, Blocks) else None, self)


class Statement(NamedTuple):
    """A field or a block's heading, whether or not it parses."""

    tokens: list[Token]
    item: Item
    frame: Frame

    @property
    def key(self) -> str:
        return self.tokens[0].lower()

    @property
    def span(self) -> Span:
        return span_of(self.tokens[0]).to(span_of(self.tokens[-1]))

    @property
    def mark(self) -> Written | None:
        return self.frame.keys.get(self.key)

    @property
    def form(self) -> Form | None:
        return self.mark.form if isinstance(self.mark, One | Labelled) else None

    @property
    def labelled(self) -> Label | None:
        mark = self.mark
        if isinstance(mark, Blocks):
            label: Label | None = mark.model.labelled
            return label
        return mark.label if isinstance(mark, Labelled) else None

    @property
    def label(self) -> Token | None:
        second = self.tokens[1] if len(self.tokens) > 1 else None
        return second if second and second.type not in ("COLON", "OPEN_BRACE", "STRAY") else None

    @property
    def values(self) -> list[Token]:
        """The tokens after the colon."""
        kinds = [token.type for token in self.tokens]
        return self.tokens[kinds.index("COLON") + 1 :] if "COLON" in kinds else []

    def is_call(self, token: Token) -> bool:
        end = span_of(token).end
        after = next((other for other in self.tokens if span_of(other).start >= end), None)
        return after is not None and after.type == "OPEN_PAREN"


class Document:
    """`raw` is as the editor has it. Every offset is into `text`, which is as `check` reads it."""

    def __init__(self, raw: str, path: str = "policy.fcp", digest: str = "") -> None:
        self.raw = raw
        digest = digest or sha256(raw.encode(errors="replace")).hexdigest()
        self.source = SourceText(raw, path, digest)
        self.text = self.source.text

    def __reduce__(self) -> tuple[object, ...]:
        """Another process gets only the text."""
        return Document, (self.raw, self.source.path, self.source.sha256)

    @cached_property
    def _parsed(self) -> tuple[Node, list[Fault]]:
        return parse(self.source)

    @property
    def top(self) -> Frame:
        return Frame(self._parsed[0], File, None)

    @property
    def parses(self) -> bool:
        return not self._parsed[1]

    @cached_property
    def policy(self) -> Policy | None:
        try:
            root, faults = self._parsed
            return load_tree(self.source, root, list(faults))
        except LanguageError:
            return None

    @cached_property
    def tokens(self) -> list[Token]:
        return [] if self.top.node.damaged else list(tokens(self.source))

    @cached_property
    def comments(self) -> list[Span]:
        return [span_of(token) for token in self.tokens if token.type == "COMMENT"]

    @cached_property
    def statements(self) -> list[Statement]:
        placed = {item.span.start: (item, frame) for item, frame in _items(self.top)}
        return [
            Statement(own, *placed[start])
            for own in split(self.tokens)
            if (start := span_of(own[0]).start) in placed
        ]

    def statement_before(self, offset: int) -> Statement | None:
        """The last one that starts at or before an offset."""
        index = bisect_right(self.statements, offset, key=lambda each: each.span.start)
        return self.statements[index - 1] if index else None

    def statement_at(self, offset: int) -> Statement | None:
        found = self.statement_before(offset)
        return found if found and offset <= found.span.end else None

    def word_at(self, offset: int) -> tuple[Statement, Token] | None:
        """The name, text or figure that a cursor touches."""
        if not (statement := self.statement_at(offset)):
            return None
        for token in reversed(statement.tokens):
            start, end, _ = span_of(token)
            if start <= offset <= end and (token[0].isalnum() or len(token) > 1):
                return statement, token
        return None

    def frame_at(self, offset: int) -> Frame:
        frame = self.top
        while node := next((i for i in frame.node.items if self._is_inside(i, offset)), None):
            assert isinstance(node, Node)
            frame = frame.inner(node)
        return frame

    def _is_inside(self, item: Item, offset: int) -> bool:
        if not isinstance(item, Node) or not 0 <= self.text.find("{", item.span.start) < offset:
            return False
        end = item.extent.end
        return offset < end or not (item.closed or self.text[end:offset].strip())

    def line_at(self, offset: int) -> Span:
        start, end = self.text.rfind("\n", 0, offset) + 1, self.text.find("\n", offset)
        return self.source.span(start, end if end >= 0 else len(self.text))

    def line_numbered(self, number: int) -> Span:
        return self.line_at(self.source.line_start(number))

    def margin_at(self, offset: int) -> str:
        line = self.source[self.line_at(offset)]
        return line[: len(line) - len(line.lstrip())]

    @cached_property
    def _dropped(self) -> list[int]:
        """Where `raw` has a character that `text` has not."""
        return [m.start() for m in _MAYBE_DROPPED.finditer(self.raw) if _is_dropped(m[0])]

    def to_raw(self, offset: int) -> int:
        """The place just before any dropped characters, so never within a line end."""
        dropped = self._dropped
        mark = int(self.raw.startswith("\ufeff"))
        skipped = bisect_left(range(len(dropped)), offset, key=lambda n: dropped[n] - n)
        return min(max(offset + skipped, mark), len(self.raw))

    def from_raw(self, offset: int) -> int:
        return min(offset - bisect_left(self._dropped, offset), len(self.text))

    def with_line_ends(self, text: str) -> str:
        return text.replace("\n", usual_line_end(self.raw))

    def edited(self, edits: Iterable[Edit]) -> Document:
        """All that the edits do not touch stays as it is in `raw`."""
        raw = self.raw
        for start, end, text in sorted(edits, reverse=True):
            raw = raw[: self.to_raw(start)] + self.with_line_ends(text) + raw[self.to_raw(end) :]
        return Document(raw, self.source.path)

    def edits_to(self, text: str) -> list[Edit]:
        """Edits of whole lines that turn `text` into another."""
        old, new = (re.findall(r"[^\n]*\n|[^\n]+", each) for each in (self.text, text))
        starts = [0, *accumulate(map(len, old))]
        changes = SequenceMatcher(None, old, new).get_opcodes()
        return [
            Edit(starts[first], starts[last], "".join(new[new_first:new_last]))
            for tag, first, last, new_first, new_last in changes
            if tag != "equal"
        ]


def usual_line_end(raw: str) -> str:
    if "\r" in raw and "\n" not in raw:
        return "\r"
    return "\r\n" if raw.count("\r\n") * 2 > raw.count("\n") else "\n"


def name_in(token: Token) -> str:
    """A name, without its quotes if it has any."""
    return str(token.value[1:-1] if token.type == "TEXT" else token)


def is_plain_name(name: str) -> bool:
    """Whether the grammar reads it as a name without quotes."""
    return bool(_PLAIN_NAME.fullmatch(name)) and name.lower() not in ("and", "or", "not")


def written_name(name: str) -> str:
    """A name, in quotes if it needs them."""
    return name if is_plain_name(name) else f'"{name}"'


@cache
def _is_dropped(character: str) -> bool:
    return character == "\r" or not SourceText(character, "").text


def _items(frame: Frame) -> Iterator[tuple[Item, Frame]]:
    for item in frame.node.items:
        yield item, frame
        if isinstance(item, Node):
            yield from _items(frame.inner(item))
