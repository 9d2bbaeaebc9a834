"""What is known while a policy's blocks are being read."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from types import EllipsisType
from typing import NamedTuple, TypeVar, cast

from policylint.model.base import Block
from policylint.model.expressions import Definition, Expression
from policylint.model.formulas import Varying
from policylint.model.lists import Selection
from policylint.model.sources import Source
from policylint.quantities.holidays import Holidays
from policylint.syntax.source_text import Fault, InvalidError, SourceText, Span, invalid
from policylint.syntax.tree import Item, Node, Value, Word
from policylint.words import suggestion

T = TypeVar("T")
R = TypeVar("R")


class Listing(NamedTuple):
    """A list of a source's values, which only a function such as `mean` can take."""

    source: Source
    selection: Selection


class Size(NamedTuple):
    """Bounds on an expression with its definitions spelled out. `bits` is that of its result."""

    bits: int
    parts: int = 1
    depth: int = 1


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
            if item.key in ("define", "series") and name:
                continue
            if item.key not in (*self.declared, "policy", "example"):
                self.doubtful.add(name.lower())
            elif not name or (isinstance(item, Node) and item.damaged):
                self.doubtful.add(f"any {item.key}")
        self.holidays = Holidays()
        # What each name in reach stands for. None is one that has a fault of its own.
        self.names: dict[str, Definition | Listing | Source | None] = {}
        self.sizes: dict[Expression, Size] = {}
        self.defined_parts = 0
        self.copied_lines = 0
        self.in_fuel = False
        # The enclosing fuel's heat content. `...` means that it has a fault of its own.
        self.heat_content: Varying | EllipsisType | None = None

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

    def source(self, word: Word, also: tuple[str, ...] = ()) -> Source:
        """A source that an expression reads."""
        self.used.add(key := word.text.lower())
        if key in self.names and key not in self.declared["source"]:
            if isinstance(named := self.named(word), Source):
                return named
            help = (
                "Name a source here. For values that are computed period by period, use a `series`."
            )
            message = f"`{word.text}` is a definition, not a source."
            raise invalid(word.span, message, help, "unit-mismatch")
        return cast(Source, self.find("source", word, also))

    def named(self, word: Word) -> Definition | Listing | Source | None:
        """What the policy means by a name, if it declares it."""
        key = word.text.lower()
        if word.quoted or (key not in self.names and key not in self.declared["source"]):
            return None
        self.used.add(key)
        if key in self.declared["source"]:
            return cast(Source, self.find("source", word))
        if self.names[key] is None:
            raise InvalidError
        return self.names[key]

    def each(self, items: Iterable[T], read: Callable[[T], R]) -> list[R]:
        """Read them all before failing, so that every fault is reported."""
        results, failed = [], False
        for item in items:
            try:
                results.append(read(item))
            except InvalidError as error:
                self.report(error)
                failed = True
        if failed:
            raise InvalidError
        return results

    def claim(self, seen: dict[Hashable, Item], identity: Hashable, item: Item) -> None:
        """Refuse the second item with one identity."""
        first = seen.setdefault(identity, item)
        if first is not item:
            heading = item.key + (f" {self.written(item.label.span)}" if item.label else "")
            message = f"`{heading}` appears twice; the first is on line {first.span.line}."
            help = "Remove one, or give it another name." if item.label else "Remove one."
            raise invalid(item.span, message, help, "duplicate-name")

    def not_a(self, value: Value, what: str, help: str) -> InvalidError:
        return invalid(value.span, f"`{self.written(value.span)}` is not {what}.", help)

    def report(self, error: InvalidError) -> None:
        if error.fault:
            self.faults.append(error.fault)

    def written(self, span: Span) -> str:
        return self.text.written(span)
