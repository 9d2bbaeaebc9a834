"""What every block has: a place, a label, notes and waivers."""

import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import BaseModel, ConfigDict

from policylint.binding import readers
from policylint.binding.schema import One
from policylint.binding.scope import Scope
from policylint.model.expressions import Figure, Formula
from policylint.quantities import units
from policylint.syntax.source_text import Span, described, invalid
from policylint.syntax.tree import Field, Item, Node, Word

Text = Annotated[str, One(readers.text)]
YesNo = Annotated[bool, One(readers.yes_no)]
Condition = Annotated[Formula | None, One(readers.condition)]
output = readers.figure(units.POWER, sign=">=")
positive = readers.figure(units.NUMBER, sign=">")


class Waiver(NamedTuple):
    rule: str
    reason: str
    span: Span
    block: Node


class Block(BaseModel):
    """A block of a policy. Blocks are equal only if they are the same block."""

    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, defer_build=True)

    # What follows the block's kind: a "name", a "title", or "" for nothing.
    labelled: ClassVar[str] = "name"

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
        fields = (i for i in self.syntax.items if isinstance(i, Field) and i.key == "note")
        return [v.text for field in fields for v in field.values if isinstance(v, Word)]

    @classmethod
    def key_of(cls, item: Item, scope: Scope) -> str:
        """The key under which an item is read. Notes and waivers have none."""
        remark = isinstance(item, Field) and item.key in ("note", "waive")
        return "" if remark else item.key or "?"

    @classmethod
    def read_label(cls, node: Node, scope: Scope) -> object:
        if not cls.labelled:
            if node.label:
                raise invalid(node.label.span, f"`{node.key}` takes no label.", "Remove it.")
            return None
        if not node.name.strip():
            sample = '"Title"' if cls.labelled == "title" else "name"
            help = f"Write `{node.key} {sample} {{`."
            raise invalid(node.span, f"This `{node.key}` needs a {cls.labelled}.", help)
        if cls.labelled == "name" and not node.name.isascii():
            for character in node.name:
                if not character.isascii() and "WITH" not in unicodedata.name(character, ""):
                    message = f"This name has {described(character)}, which can look like another."
                    raise invalid(node.span, message, "Use the letters A to Z.")
        return node.name


class FuelLabelled(Block):
    """A block that is for one fuel, or with no label for them all."""

    @classmethod
    def read_label(cls, node: Node, scope: Scope) -> object:
        return readers.reference("fuel")(node.label, scope) if node.label else None


def waivers_in(node: Node) -> Iterator[Waiver]:
    for item in node.items:
        if isinstance(item, Node):
            yield from waivers_in(item)
        elif item.key == "waive" and isinstance(item.label, Word):
            reason = item.values[0]
            assert isinstance(reason, Word)
            yield Waiver(item.label.text.lower().strip(), reason.text, item.span, node)


def value_of(figure: Figure | None, default: int = 0) -> Fraction:
    return figure.value if figure else Fraction(default)
