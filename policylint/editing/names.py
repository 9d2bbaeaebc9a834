"""Where each name is declared and used: definition, references, rename and the outline."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from lark import Token

from policylint.binding.typecheck import BUILT_IN_WORDS
from policylint.editing.document import Document, Edit, Frame, Statement, is_plain_name, name_in
from policylint.errors import PolicylintError
from policylint.model.schema import NAMED, Definitions, FigureIn, FormulaIn, NameOf, Plain
from policylint.output.tables import NAMED_PARTS
from policylint.pricing.examples import run_example
from policylint.syntax.parser import span_of
from policylint.syntax.source_text import Span
from policylint.syntax.tree import Field, Item, Node, Word

# Sources, series and definitions share one set of names, as do methods and updates.
_KINDS = {"source": "value", "series": "value", "define": "value", "update": "method"}
_RESERVED = ("otherwise", "latest", "note", "waive")


class Symbol(NamedTuple):
    """`owner` is the fuel or unit that has the name to itself, with those that are `like` it."""

    kind: str
    name: str
    owner: str = ""


class Mention(NamedTuple):
    symbol: Symbol
    token: Token
    statement: Statement
    declares: bool = False

    @property
    def span(self) -> Span:
        return span_of(self.token)


class Heading(NamedTuple):
    """An entry of the outline."""

    key: str
    name: str
    span: Span
    extent: Span
    inner: list[Heading]


def _kind_of(key: str) -> str:
    return _KINDS.get(key, key)


def takes_formula(statement: Statement) -> bool:
    form = statement.form
    return (
        isinstance(statement.mark, Definitions)
        or isinstance(form, FormulaIn)
        or (isinstance(form, FigureIn) and form.varies)
        or form in (Plain.TRIGGER, Plain.AMOUNT)
    )


def named_kind(statement: Statement) -> str:
    """The kind of thing that a field's values name, if they name any."""
    block, form = statement.frame.node.key, statement.form
    if isinstance(form, NameOf):
        return _kind_of(form.kind)
    if statement.key == "like":
        return _kind_of(block)
    if block == "expect" and statement.key in NAMED_PARTS:
        return statement.key
    if form is Plain.CHOICE_OF_FUEL:
        return "fuel"
    return "value" if takes_formula(statement) or isinstance(form, FigureIn) else ""


def labelled_kind(statement: Statement) -> str:
    """The kind of thing that a label refers to, if it refers to any."""
    if (label := statement.labelled) and isinstance(label.form, NameOf):
        return _kind_of(label.form.kind)
    place = statement.frame.node.key, statement.key
    kinds = {
        ("given", "latest"): "value",
        ("given", "previous"): "fuel",
        ("expect", "value"): "value",
    }
    return kinds.get(place, "")


def _words_of(node: Node, key: str) -> list[str]:
    """The names in a block's field."""
    fields = (item for item in node.items if isinstance(item, Field) and item.key == key)
    return [v.text.lower() for field in fields for v in field.values if isinstance(v, Word)]


class Names:
    def __init__(self, document: Document) -> None:
        blocks = (item for item in document.top.node.items if isinstance(item, Node))
        self._blocks = {(node.key, node.name.lower()): node for node in blocks}
        self.declarations = [m for each in document.statements for m in self._declared(each)]
        self._symbols = {mention.symbol for mention in self.declarations}
        uses = (mention for each in document.statements for mention in self._used(each))
        self.mentions = sorted([*self.declarations, *uses], key=lambda mention: mention.span)

    def at(self, offset: int) -> Mention | None:
        return next((m for m in self.mentions if m.span.start <= offset <= m.span.end), None)

    def in_reach(self, kind: str, frame: Frame) -> list[Mention]:
        """The first declaration of each name of a kind that a block can use."""
        owners, found = self._owners(frame), dict[str, Mention]()
        for mention in self.declarations:
            if mention.symbol.kind == kind and mention.symbol.owner in owners:
                found.setdefault(mention.symbol.name, mention)
        return list(found.values())

    def field_of(self, block: Item, key: str) -> Field | None:
        """A top-level block's field, its own or taken by `like`."""
        lineage = self._lineage(block) if isinstance(block, Node) else []
        items = (item for each in lineage for item in each.items)
        return next((i for i in items if isinstance(i, Field) and i.key == key and i.values), None)

    def _lineage(self, node: Node) -> list[Node]:
        chain = [node]
        while (like := _words_of(chain[-1], "like")) and (
            (model := self._blocks.get((node.key, like[0]))) and model not in chain
        ):
            chain.append(model)
        return chain

    def _owner(self, node: Node) -> str:
        return f"{node.key} {self._lineage(node)[-1].name.lower()}"

    def _owners(self, frame: Frame) -> list[str]:
        """Whose names a block can use, the nearest first. An example has its unit's and fuels'."""
        if not (path := frame.path):
            return [""]
        if path[0].key != "example":
            return [self._owner(path[0]), ""]
        named = [("fuel", name) for name in (path[-1].name.lower(), *_words_of(path[-1], "fuel"))]
        for name in _words_of(path[0], "unit"):
            unit = self._blocks.get(("unit", name))
            lineage = self._lineage(unit) if unit else []
            named += [
                ("unit", name),
                *(("fuel", f) for u in lineage for f in _words_of(u, "fuels")),
            ]
        owners = [self._owner(self._blocks[each]) for each in named if each in self._blocks]
        return [*owners, *(self._owner(n) for n in self._blocks.values() if n.key == "fuel"), ""]

    def _declared(self, statement: Statement) -> Iterator[Mention]:
        label, path = statement.label, statement.frame.path
        is_named = statement.labelled is NAMED or isinstance(statement.mark, Definitions)
        if is_named and label and label.type in ("NAME", "TEXT"):
            owner = self._owner(path[0]) if path else ""
            symbol = Symbol(_kind_of(statement.key), name_in(label).lower(), owner)
            yield Mention(symbol, label, statement, declares=True)

    def _used(self, statement: Statement) -> Iterator[Mention]:
        uses = []
        if kind := named_kind(statement):
            kinds = ("NAME",) if kind == "value" else ("NAME", "TEXT")
            words = (token for token in statement.values if token.type in kinds)
            uses += [(kind, token) for token in words if not statement.is_call(token)]
        if (kind := labelled_kind(statement)) and statement.label:
            uses.append((kind, statement.label))
        elif statement.frame.node.key == "given":
            uses.append(("value", statement.tokens[0]))
        owners = self._owners(statement.frame) if uses else []
        for kind, token in uses:
            symbols = (Symbol(kind, name_in(token).lower(), owner) for owner in owners)
            if symbol := next((each for each in symbols if each in self._symbols), None):
                yield Mention(symbol, token, statement)


@lru_cache(maxsize=2)
def names_in(document: Document) -> Names:
    return Names(document)


def references(document: Document, offset: int) -> list[Mention]:
    """Every mention of the name at an offset, declarations too."""
    names = names_in(document)
    own = names.at(offset)
    return [mention for mention in names.mentions if own and mention.symbol == own.symbol]


def definitions(document: Document, offset: int) -> list[Mention]:
    """More than one, where a block that is `like` another restates it."""
    return [mention for mention in references(document, offset) if mention.declares]


def rename(document: Document, offset: int, name: str) -> list[Edit]:
    """Raises PolicylintError if the policy would not mean the same afterward."""
    if not (mentions := references(document, offset)):
        raise PolicylintError("There is no name here that the policy declares.")
    old, name = mentions[0].symbol, name.strip().strip('"')
    is_plain = is_plain_name(name) and name.lower() not in _RESERVED
    if old.kind == "value" and (not is_plain or name.lower() in BUILT_IN_WORDS):
        raise PolicylintError(
            f"`{name}` cannot be used in a formula. Use letters, digits and `_`, and no word of "
            "the language."
        )
    if not re.fullmatch(r'[^"“”„\r\n]+', name):
        raise PolicylintError("A name cannot be empty, or have quotes or line breaks in it.")
    for other in names_in(document).declarations:
        kind, taken, owner = other.symbol
        is_near = owner == old.owner or not (owner and old.owner)
        if other.symbol != old and (kind, taken) == (old.kind, name.lower()) and is_near:
            raise PolicylintError(f"`{name}` is taken already, on line {other.span.line}.")
    written = name if is_plain else f'"{name}"'
    edits = [Edit(mention.span.start, mention.span.end, written) for mention in mentions]
    if document.policy and _outcomes(document) != _outcomes(document.edited(edits)):
        raise PolicylintError(f"With the name `{name}`, the policy would read differently.")
    return edits


def _outcomes(document: Document) -> list[bool] | None:
    if not (policy := document.policy):
        return None
    return [run_example(policy, each, record=False).matches for each in policy.examples]


def outline(document: Document, node: Node | None = None) -> list[Heading]:
    found = []
    for item in (node or document.top.node).items:
        name = document.source[item.label.span].strip('"“”') if item.label else ""
        if isinstance(item, Node) and item.key:
            found.append(Heading(item.key, name, item.span, item.extent, outline(document, item)))
        elif item.key == "define":
            found.append(Heading(item.key, name, item.span, item.span, []))
    return found
