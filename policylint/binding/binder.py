"""Reading a block of the syntax tree into its model."""

import unicodedata
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar, assert_never

from policylint import limits
from policylint.binding import readers
from policylint.binding.consistency import CHECKS
from policylint.binding.fields import read_field, read_label, read_labelled
from policylint.binding.given import read_given
from policylint.binding.names import bind_names
from policylint.binding.overlays import Likes, variants_of
from policylint.binding.scope import Scope
from policylint.model.base import REMARKS, Block
from policylint.model.expressions import Definition
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Terms
from policylint.model.schema import (
    NAMED,
    TITLED,
    Blocks,
    Definitions,
    GivenValues,
    Label,
    Labelled,
    One,
    Written,
    layout,
)
from policylint.model.series import SeriesRule
from policylint.model.sources import Source
from policylint.syntax.source_text import Fault, InvalidError, described, invalid
from policylint.syntax.tree import Field, Item, Node, Quantity, Word
from policylint.words import closest, listed, suggestion

B = TypeVar("B", bound=Block)


def bind(model: type[B], node: Node, scope: Scope) -> B:
    """Report every fault in a block, and raise InvalidError if it has any."""
    if (before := len(scope.faults)) >= 2 * limits.FAULTS:
        raise InvalidError  # No more would be shown.
    outer = scope.names
    try:
        block = _Binding(model, node, scope).run()
    finally:
        scope.names = outer
        if node.damaged:
            del scope.faults[before:]
    if block is None or node.damaged:
        raise InvalidError
    assert isinstance(block, model)
    return block


def _bind_unit(node: Node, scope: Scope) -> Unit:
    """A unit is bound once for each schedule and configuration, each time as a whole unit."""
    if not (nodes := variants_of(node, scope)):
        return bind(Unit, node, scope)
    variants = tuple(scope.each(nodes, lambda each: bind(Unit, each, scope)))
    whole: dict[str, Any] = {
        "syntax": node,
        "fuels": tuple(dict.fromkeys(fuel for each in variants for fuel in each.offered_fuels)),
        "co_firing": None if variants[0].schedule else variants[0].co_firing,
        "schedule": None,
        "configuration": None,
        "stated_variants": variants,
    }
    return Unit.model_construct(
        **{name: getattr(variants[0], name) for name in Unit.model_fields} | whole
    )


class _Binding:
    def __init__(self, model: type[Block], node: Node, scope: Scope) -> None:
        self.model, self.node, self.scope = model, node, scope
        self.layout = layout(model)
        self.items: dict[str, list[Item]] = {}
        # Attributes whose fault is reported. Nothing that depends on one is checked.
        self.broken: set[str] = set()

    def run(self) -> Block | None:
        label = self._label()
        for item in self.node.items:
            try:
                self._place(item)
            except InvalidError as error:
                self.scope.report(error)
                self.broken.add("")
        block = self._construct(label)
        for needs, check in CHECKS.get(self.model, ()):
            if self.broken.isdisjoint(needs) and (faults := list(check(block))):
                self.scope.faults.extend(faults)
                self.broken.add("")
        return None if self.broken else block

    def _label(self) -> object:
        try:
            return _read_label(self.model.labelled, self.node, self.scope)
        except InvalidError as error:
            self.scope.report(error)
            self.broken.add("label")
            return None

    def _key_of(self, item: Item) -> str:
        """The key under which an item is read. A note or waiver has none."""
        remark = isinstance(item, Field) and item.key in REMARKS and self.node.key
        if "*" in self.layout:
            return "" if remark and item.key not in self.scope.declared["source"] else "*"
        return "" if remark else item.key or "?"

    def _place(self, item: Item) -> None:
        if key := self._key_of(item):
            if key not in self.layout:
                raise self._unknown(item)
            attribute, mark = self.layout[key]
            is_block = isinstance(mark, Blocks)
            if key == item.key and is_block != isinstance(item, Node):
                self.broken.add(attribute)
                if isinstance(item, Field) and not item.values:
                    raise InvalidError
                form = f"a block: `{key} {{ ... }}`" if is_block else f"a field: `{key}: ...`"
                raise invalid(item.span, f"`{key}` has the wrong form.", f"It is {form}.")
            self.items.setdefault(attribute, []).append(item)
        else:
            assert isinstance(item, Field)
            self._remark(item)

    def _remark(self, field: Field) -> None:
        """A `note`, `waive` or `clause`, which any block may have."""
        if field.key == "clause":
            if field.label or not all(isinstance(v, Quantity | Word) for v in field.values):
                help = 'Write `clause: 4, 5`, or `clause: "3.1.2"`.'
                raise invalid(field.span, "`clause` takes numbers or headings.", help)
            return
        texts = self.scope.each(field.values, lambda value: readers.text(value, self.scope))
        if not texts:
            raise InvalidError
        if field.key == "note" and field.label:
            raise invalid(field.label.span, "`note` takes no label.", "Remove it.")
        if field.key == "waive":
            if not field.label or len(texts) != 1 or not texts[0]:
                help = 'Write `waive "rule-name": "the reason"`.'
                raise invalid(field.span, "A waiver needs one rule and its reason.", help)
            readers.name(field.label, self.scope)

    def _unknown(self, item: Item) -> InvalidError:
        unreadable = item.damaged if isinstance(item, Node) else not item.values
        if len(self.scope.faults) >= 2 * limits.FAULTS:
            return InvalidError()
        if meant := closest(item.key, self.layout):
            self.broken.add(self.layout[meant][0])
        elif unreadable:
            self.broken.update(attribute for attribute, _ in self.layout.values())
        if unreadable:
            return InvalidError()
        kind = "block" if isinstance(item, Node) else "field"
        where = f"`{self.node.key}`" if self.node.key else "The top level of a policy"
        span = item.span._replace(end=item.span.start + len(item.key))
        message = f"{where} has no {kind} `{item.key}`."
        return invalid(span, message, suggestion(item.key, self.layout))

    def _construct(self, label: object) -> Block:
        """The block, with whatever could be read of it."""
        values: dict[str, Any] = {"syntax": self.node, "label": label}
        absent = []
        for key, (attribute, mark) in self.layout.items():
            if isinstance(mark, Definitions):
                values |= self._names()
            elif attribute in values:
                continue
            elif attribute in self.items:
                try:
                    with self._surroundings(values):
                        values[attribute] = _read(mark, self.items[attribute], self.scope)
                except InvalidError as error:
                    self.scope.report(error)
                    self.broken.add(attribute)
            elif attribute not in self.broken and attribute in _required(self.model):
                absent.append(key)
        if absent:
            self.broken.update(self.layout[key][0] for key in absent)
            self.scope.faults.append(lacks(self.node, self.scope, absent))
        return self.model.model_construct(None, **values)

    def _names(self) -> dict[str, object]:
        """The block's definitions and series, which the rest of it can then use."""
        items = [*self.items.get("definitions", ()), *self.items.get("series", ())]
        limits = [*self.items.get("eco_min", ()), *self.items.get("eco_max", ())]
        names = bind_names(
            items, limits, self.scope, lambda node: bind(SeriesRule, node, self.scope)
        )
        if len(names) < len(items):
            self.broken.add("definitions")
        found: dict[str, object] = {
            "definitions": tuple(n for n in names if isinstance(n, Definition))
        }
        if "series" in self.layout:
            found["series"] = tuple(each for each in names if isinstance(each, SeriesRule))
        return found

    @contextmanager
    def _surroundings(self, values: dict[str, Any]) -> Iterator[None]:
        """Within a fuel, its heat content converts prices."""
        scope = self.scope
        before = scope.in_fuel, scope.heat_content
        if self.model is Fuel:
            unread = ... if "heat_content" in self.broken else None
            scope.in_fuel, scope.heat_content = True, values.get("heat_content", unread)
        try:
            yield
        finally:
            scope.in_fuel, scope.heat_content = before


@cache
def _required(model: type[Block]) -> set[str]:
    return {name for name, field in model.model_fields.items() if field.is_required()}


def _read(mark: Written, items: list[Any], scope: Scope) -> object:
    match mark:
        case One():
            return read_field(mark, items, scope)
        case Labelled():
            return read_labelled(mark, items, scope)
        case Blocks():
            return _read_blocks(mark, items, scope)
        case GivenValues():
            return read_given(items, scope)
        case Definitions():
            raise AssertionError("they are read together, in the order of their uses")
    assert_never(mark)


def _read_blocks(mark: Blocks, nodes: list[Node], scope: Scope) -> object:
    seen: dict[Hashable, Item] = {}

    likes = Likes(nodes, scope) if "like" in layout(mark.model) else None

    def read_one(node: Node) -> Block:
        try:
            whole = likes.whole(node) if likes else node
            block: Block = (
                _bind_unit(whole, scope) if mark.model is Unit else bind(mark.model, whole, scope)
            )
        finally:
            scope.claim(seen, None if mark.single else node.name.lower() or node, node)
        if not node.name:
            scope.claim(seen, (block.label,), node)
        if mark.model in (Source, Fuel, Unit):
            scope.bound.setdefault((node.key, node.name.lower()), block)
        elif isinstance(block, Terms):
            scope.holidays = block.calendar
        return block

    blocks = scope.each(nodes, read_one)
    return blocks[0] if mark.single else tuple(blocks)


def _read_label(label: Label | None, node: Node, scope: Scope) -> object:
    if label is None:
        if node.label:
            raise invalid(node.label.span, f"`{node.key}` takes no label.", "Remove it.")
        return None
    is_name = label in (NAMED, TITLED)
    if label.need and not (node.name.strip() if is_name else node.label):
        help = f"Write `{node.key} {label.sample} {{`."
        raise invalid(node.span, f"This `{node.key}` needs {label.need}.", help)
    if label is NAMED and not node.name.isascii():
        for character in node.name:
            if not character.isascii() and "WITH" not in unicodedata.name(character, ""):
                message = f"This name has {described(character)}, which can look like another."
                raise invalid(node.span, message, "Use the letters A to Z.")
    return node.name if is_name else read_label(label, node.label, scope)


def lacks(node: Node, scope: Scope, keys: list[str]) -> Fault:
    owner = f"`{scope.written(node.span)}`" if node.key else "The file"
    span = node.span if node.key else node.span._replace(end=0)
    message = f"{owner} has no {listed((f'`{key}`' for key in keys), 'or')}."
    return Fault("invalid-field", span, message, "Add it." if len(keys) == 1 else "Add them.")
