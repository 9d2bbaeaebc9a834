"""What is known while a policy's blocks are being read."""

from __future__ import annotations

from types import EllipsisType
from typing import TYPE_CHECKING

from policylint.model.expressions import Figure
from policylint.syntax.source_text import Fault, InvalidError, SourceText, Span, invalid
from policylint.syntax.tree import Node, Word
from policylint.words import suggestion

if TYPE_CHECKING:
    from policylint.model.base import Block


class Scope:
    def __init__(self, text: SourceText, root: Node, faults: list[Fault]) -> None:
        self.text = text
        self.faults = faults
        self.used: set[str] = set()
        self.bound: dict[tuple[str, str], Block] = {}
        self.declared: dict[str, dict[str, str]] = {"source": {}, "fuel": {}, "unit": {}}
        # Blocks whose heading could not be read may declare any name.
        self.doubtful: set[str] = set()
        for item in root.items:
            name = item.label.text if isinstance(item.label, Word) else ""
            if item.key in self.declared and name:
                self.declared[item.key].setdefault(name.lower(), name)
            if item.key not in (*self.declared, "policy", "example"):
                self.doubtful.add(name.lower())
            elif not name or (isinstance(item, Node) and item.damaged):
                self.doubtful.add(f"any {item.key}")
        # The enclosing fuel's heat content. `...` means that it has a fault of its own.
        self.heat_content: Figure | EllipsisType | None = None

    def find(self, kind: str, word: Word, also: tuple[str, ...] = ()) -> Block:
        """The source, fuel or unit of a name. A broken one raises without a second fault."""
        key = word.text.lower()
        if (kind, key) in self.bound:
            return self.bound[kind, key]
        if key in self.declared[kind] or {key, f"any {kind}"} & self.doubtful:
            raise InvalidError
        names = [*self.declared[kind].values(), *also]
        help = suggestion(word.text, names)
        if not help.startswith("Did"):
            help = f"Declare it with `{kind} {word.text} {{ ... }}`."
        raise invalid(word.span, f"No {kind} is named `{word.text}`.", help, "unknown-name")

    def report(self, error: InvalidError) -> None:
        if error.fault:
            self.faults.append(error.fault)

    def written(self, span: Span) -> str:
        return self.text.written(span)
