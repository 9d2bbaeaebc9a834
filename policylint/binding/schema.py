"""How a model's attributes are written in a policy: as fields, labelled fields or blocks."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, Protocol, TypeVar

from pydantic_core import core_schema

from policylint.binding.readers import Reader
from policylint.binding.scope import Scope
from policylint.model.expressions import Figure
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Field, Item, Node

T = TypeVar("T")
R = TypeVar("R")


class Bind(Protocol):
    def __call__(self, model: Any, node: Node, scope: Scope) -> Any: ...


class Context(NamedTuple):
    """Passed through pydantic. `valid` keeps what was read even if the block as a whole fails."""

    scope: Scope
    bind: Bind
    written: set[str]
    valid: dict[str, Any]


class Written:
    """Marks an attribute as part of the language, under `key` if that is not its own name."""

    is_block = False

    def __init__(self, key: str = "") -> None:
        self.key = key

    def read(self, items: list[Any], context: Context) -> Any:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, *_: object) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(self._validate)

    def _validate(self, entry: tuple[str, list[Item]], info: core_schema.ValidationInfo) -> Any:
        context: Context = info.context  # type: ignore[assignment]
        attribute, items = entry
        try:
            value = context.valid[attribute] = self.read(items, context)
        except InvalidError as error:
            context.scope.report(error)
            raise ValueError from None
        return value


def each(items: Iterable[T], read: Callable[[T], R], scope: Scope) -> list[R]:
    """Read them all before failing, so that every fault is reported."""
    results, failed = [], False
    for item in items:
        try:
            results.append(read(item))
        except InvalidError as error:
            scope.report(error)
            failed = True
    if failed:
        raise InvalidError
    return results


def claim(seen: dict[Hashable, Item], identity: Hashable, item: Item, scope: Scope) -> None:
    """Refuse the second item with one identity."""
    first = seen.setdefault(identity, item)
    if first is not item:
        heading = item.key + (f" {scope.written(item.label.span)}" if item.label else "")
        message = f"`{heading}` appears twice; the first is on line {first.span.line}."
        help = "Remove one, or give it another name." if item.label else "Remove one."
        raise invalid(item.span, message, help, "duplicate-name")


class One(Written):
    """`key: value`, or with `many`, `key: value, value`."""

    def __init__(self, reader: Reader, many: bool = False, key: str = "") -> None:
        super().__init__(key)
        self.reader = reader
        self.many = many

    def read(self, items: list[Field], context: Context) -> Any:
        scope = context.scope
        seen: dict[Hashable, Item] = {}

        def read_one(field: Field) -> Any:
            if field.label and field.values:
                raise invalid(field.label.span, f"`{field.key}` takes no label.", "Remove it.")
            claim(seen, None, field, scope)
            return self.values(field, scope)

        return each(items, read_one, scope)[0]

    def values(self, field: Field, scope: Scope) -> Any:
        if not field.values:
            raise InvalidError
        if self.many:
            return tuple(each(field.values, lambda value: self.reader(value, scope), scope))
        if len(field.values) > 1:
            message = f"`{field.key}` takes one value, but has {len(field.values)}."
            help = "Keep one. Text that has commas belongs in double quotes."
            raise invalid(field.value_span, message, help)
        return self.reader(field.values[0], scope)


class Labelled(One):
    """`key label: value`, any number of times: a dict by label. `sample` shows a needed label."""

    def __init__(
        self, key: str, label: Reader, reader: Reader, many: bool = False, sample: str = ""
    ) -> None:
        super().__init__(reader, many, key)
        self.label = label
        self.sample = sample

    def read(self, items: list[Field], context: Context) -> dict[Any, Any]:
        scope = context.scope
        seen: dict[Hashable, Item] = {}

        def read_one(field: Field) -> tuple[Any, Any]:
            if not field.values:
                raise InvalidError
            if self.sample and not field.label:
                help = f"Write it as in `{field.key} {self.sample}: ...`."
                raise invalid(field.span, f"`{field.key}` needs a label before the colon.", help)
            label = self.label(field.label, scope) if field.label else None
            label = label.value if isinstance(label, Figure) else label
            claim(seen, label, field, scope)
            return label, self.values(field, scope)

        return dict(each(items, read_one, scope))


class Blocks(Written):
    """`key label { }`, any number of times: a tuple. With `single`, just one block."""

    is_block = True

    def __init__(self, model: Any, key: str = "", single: bool = False) -> None:
        super().__init__(key)
        self.model = model
        self.single = single

    def read(self, items: list[Node], context: Context) -> Any:
        scope = context.scope
        seen: dict[Hashable, Item] = {}

        def read_one(node: Node) -> Any:
            try:
                block = context.bind(self.model, node, scope)
            finally:
                claim(seen, None if self.single else node.name.lower() or node, node, scope)
            if not node.name:
                claim(seen, (block.label,), node, scope)
            return block

        blocks = each(items, read_one, scope)
        return blocks[0] if self.single else tuple(blocks)
