"""What every block has: a place, a label, notes and waivers."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import BaseModel, ConfigDict

from policylint.model.schema import NAMED, Blocks, Label, One, Plain, layout
from policylint.syntax.source_text import Span
from policylint.syntax.tree import Field, Node, Word

# The fields that any block may have.
REMARKS = ("note", "waive", "clause")


class Waiver(NamedTuple):
    rule: str
    reason: str
    span: Span
    block: Node


class Text(NamedTuple):
    """A `note`, `record`, `evidence` or `publisher`."""

    key: str
    text: str
    span: Span


class Block(BaseModel):
    """A block of a policy. Blocks are equal only if they are the same block."""

    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, defer_build=True)

    labelled: ClassVar[Label | None] = NAMED

    syntax: Node
    label: Any

    def __hash__(self) -> int:
        return id(self)

    def __eq__(self, other: object) -> bool:
        return self is other

    def __repr__(self) -> str:
        return f"<{self}>"

    def __str__(self) -> str:
        return f"{self.syntax.key} {self.name}".strip()

    @property
    def name(self) -> str:
        return self.syntax.name

    @property
    def span(self) -> Span:
        """The block's heading."""
        return self.syntax.span

    def place(self, key: str) -> Span:
        """The first field or block with this key, or else the heading."""
        return next((item.span for item in self.syntax.items if item.key == key), self.span)

    def has(self, key: str) -> bool:
        return any(item.key == key for item in self.syntax.items)

    @property
    def notes(self) -> list[str]:
        """The author's own paragraphs."""
        return [each.text for each in self.texts if each.key == "note"]

    @cached_property
    def texts(self) -> list[Text]:
        """All that the author says of it in words."""
        keys = ("note", "record", "evidence", "publisher")
        fields = (i for i in self.syntax.items if isinstance(i, Field) and i.key in keys)
        return [
            Text(f.key, v.text, f.span) for f in fields for v in f.values if isinstance(v, Word)
        ]

    @cached_property
    def description(self) -> str:
        """Its name and its texts, as sentences."""
        return ". ".join([self.name.replace("_", " "), *(each.text for each in self.texts)])

    def held(self) -> Iterator[tuple[str, object]]:
        """Each value of its own fields and each inner block, with the key. No list can go stale."""
        for key, (attribute, mark) in layout(type(self)).items():
            for value in _flattened(getattr(self, attribute)):
                if isinstance(mark, Blocks) or not isinstance(value, Block):
                    yield key, value

    def contents(self) -> Iterator[object]:
        """All that it and its inner blocks hold."""
        for _, value in self.held():
            yield value
            if isinstance(value, Block):
                yield from value.contents()


def _flattened(value: object) -> Iterator[object]:
    if isinstance(value, dict):
        value = tuple(value.values())
    if type(value) is tuple:
        for part in value:
            yield from _flattened(part)
    elif value is not None:
        yield value


def waivers_in(node: Node) -> Iterator[Waiver]:
    for item in node.items:
        if isinstance(item, Node):
            yield from waivers_in(item)
        elif item.key == "waive" and isinstance(item.label, Word):
            reason = item.values[0]
            assert isinstance(reason, Word)
            yield Waiver(item.label.text.lower().strip(), reason.text, item.span, node)


Like = Annotated[
    Word | None,
    One(
        Plain.NAME, "Takes everything from another of its kind, so that it states only what differs"
    ),
]
