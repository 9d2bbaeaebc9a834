"""Validating a block of the syntax tree against its pydantic model."""

from functools import cache
from typing import TypeVar

from pydantic import ValidationError

from policylint import limits
from policylint.binding import readers
from policylint.binding.consistency import CHECKS
from policylint.binding.schema import Context, Written, each
from policylint.binding.scope import Scope
from policylint.model.base import Block
from policylint.syntax.source_text import Fault, InvalidError, invalid
from policylint.syntax.tree import Field, Item, Node
from policylint.words import closest, listed, suggestion

B = TypeVar("B", bound=Block)


@cache
def layout(model: type[Block]) -> dict[str, tuple[str, Written]]:
    """Each key of a block, with the attribute that holds it and how it is written."""
    return {
        mark.key or attribute: (attribute, mark)
        for attribute, field in model.model_fields.items()
        for mark in field.metadata
        if isinstance(mark, Written)
    }


def bind(model: type[B], node: Node, scope: Scope) -> B:
    """Report every fault in a block, and raise InvalidError if it has any."""
    if (before := len(scope.faults)) >= 2 * limits.FAULTS:
        raise InvalidError  # No more would be shown.
    try:
        block = _Binding(model, node, scope).run()
    finally:
        if node.damaged:
            del scope.faults[before:]
    if block is None or node.damaged:
        raise InvalidError
    assert isinstance(block, model)
    if node.key in scope.declared:
        scope.bound.setdefault((node.key, node.name.lower()), block)
    return block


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
        block = self._validate(label)
        for needs, check in CHECKS.get(self.model, ()):
            if self.broken.isdisjoint(needs) and (faults := list(check(block))):
                self.scope.faults.extend(faults)
                self.broken.add("")
        return None if self.broken else block

    def _label(self) -> object:
        try:
            return self.model.read_label(self.node, self.scope)
        except InvalidError as error:
            self.scope.report(error)
            self.broken.add("label")
            return None

    def _place(self, item: Item) -> None:
        if key := self.model.key_of(item, self.scope):
            if key not in self.layout:
                raise self._unknown(item)
            attribute, mark = self.layout[key]
            if key == item.key and mark.is_block != isinstance(item, Node):
                self.broken.add(attribute)
                if isinstance(item, Field) and not item.values:
                    raise InvalidError
                form = f"a block: `{key} {{ ... }}`" if mark.is_block else f"a field: `{key}: ...`"
                raise invalid(item.span, f"`{key}` has the wrong form.", f"It is {form}.")
            self.items.setdefault(attribute, []).append(item)
        else:
            assert isinstance(item, Field)
            self._remark(item)

    def _remark(self, field: Field) -> None:
        """A `note` or a `waive`, which any block may have."""
        texts = each(field.values, lambda value: readers.text(value, self.scope), self.scope)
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

    def _validate(self, label: object) -> Block:
        fixed = {"syntax": self.node, "label": label}
        context = Context(self.scope, bind, self.broken | set(self.items), {})
        entries = {attribute: (attribute, items) for attribute, items in self.items.items()}
        try:
            return self.model.model_validate(fixed | entries, context=context)
        except ValidationError as error:
            failed = {str(detail["loc"][0]) for detail in error.errors()}
        missing = failed - self.broken - set(self.items)
        self.broken |= failed
        if keys := [key for key, (attribute, _) in self.layout.items() if attribute in missing]:
            self.scope.faults.append(lacks(self.node, self.scope, keys))
        return self.model.model_construct(None, **fixed, **context.valid)


def lacks(node: Node, scope: Scope, keys: list[str]) -> Fault:
    owner = f"`{scope.written(node.span)}`" if node.key else "The file"
    span = node.span if node.key else node.span._replace(end=0)
    message = f"{owner} has no {listed((f'`{key}`' for key in keys), 'or')}."
    return Fault("invalid-field", span, message, "Add it." if len(keys) == 1 else "Add them.")
