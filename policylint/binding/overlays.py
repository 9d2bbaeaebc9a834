"""`like`, schedules and configurations: blocks that state only how they differ from another.

Each is laid over the other as syntax, and the result is bound as if it were written in full.
"""

from collections.abc import Hashable, Iterable, Sequence

from policylint import limits
from policylint.binding.scope import Scope
from policylint.model.base import REMARKS
from policylint.quantities import units
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Field, Item, Node, Quantity, When, Word
from policylint.words import suggestion

_NEVER_INHERITED = ("like", "pjm_id", *REMARKS)
# Ways of stating one thing. A block that has a key on the left drops those on the right.
_COEFFICIENTS = ("x2", "x1", "x0")
_DISPLACES = {
    "at": ("at", *_COEFFICIENTS),
    **dict.fromkeys(_COEFFICIENTS, ("at", "fit")),
    "heat": ("heat_per_turbine",),
    "heat_per_turbine": ("heat",),
    "amount": ("from_history",),
    "from_history": ("amount",),
    "value": ("from",),
}
_OWN_KEYS = {"configuration": ("when", *REMARKS), "schedule": ("number", *REMARKS)}
_OF_THE_WHOLE_UNIT = ("like", "pjm_id", "type", "fuels", "dual_fuel", "configuration")
# What each kind of variant cannot change.
ALIKE_IN_EVERY = {
    "schedule": (*_OF_THE_WHOLE_UNIT, "schedule"),
    "configuration": (*_OF_THE_WHOLE_UNIT, "co_firing"),
}
_BY_FUEL = ("heat_input", "opportunity_cost", "rate", "start_rate")


def _identity(item: Item) -> Hashable:
    match item.label:
        case Word(text=text):
            return item.key, text.lower()
        case Quantity(number=number, unit=unit) if all(map(units.is_unit, unit.split("/"))):
            return item.key, number * units.measure(unit).factor
        case Quantity(number=value) | When(value=value):
            return item.key, value
    return item.key, None


def _having(node: Node, items: Iterable[Item], label: Word | None = None) -> Node:
    copy = Node(node.span, node.key, label or node.label, node.damaged)
    copy.extent, copy.items = node.extent, list(items)
    return copy


def _laid_over(base: Sequence[Item], changes: Sequence[Item]) -> list[Item]:
    """A field replaces the one with its key and label. A block is laid over it in turn."""
    dropped = {key for item in changes for key in _DISPLACES.get(item.key, ())}
    items = [item for item in base if item.key not in dropped]
    places = {_identity(item): n for n, item in enumerate(items) if item.key not in REMARKS}
    for item in changes:
        if (place := places.pop(_identity(item), None)) is None:
            items.append(item)
        elif isinstance(item, Node) and isinstance(under := items[place], Node):
            items[place] = _having(item, _laid_over(under.items, item.items))
        else:
            items[place] = item
    return items


def _lines(node: Node) -> int:
    return sum(1 + _lines(item) if isinstance(item, Node) else _words(item) for item in node.items)


def _words(field: Field) -> int:
    """A long field counts as several lines."""
    return 1 + (field.span.end - field.span.start) // 100


def _counted(copy: Node, scope: Scope) -> Node:
    if scope.copied_lines > limits.COPIED_LINES:
        raise InvalidError
    scope.copied_lines += _lines(copy)
    if scope.copied_lines > limits.COPIED_LINES:
        message = (
            "With `like`, schedules and configurations written out, the file passes the limit of "
            f"{limits.COPIED_LINES:,} lines."
        )
        raise invalid(copy.span, message, "Split it, one plant a file.", "limit-exceeded")
    return copy


class Likes:
    """The blocks of one kind, each with what it takes from the one that it is `like`."""

    def __init__(self, nodes: Sequence[Node], scope: Scope) -> None:
        self.scope = scope
        self.named = {node.name.lower(): node for node in reversed(nodes)}
        # None is a block whose fault is reported.
        self._whole: dict[Node, Node | None] = {}

    def whole(self, node: Node) -> Node:
        chain: dict[Node, None] = {}
        step: Node | None = node
        try:
            while step and step not in self._whole:
                chain[step] = None
                step = self._model_of(step, chain)
            base = self._whole[step] if step else None
            if step and not base:
                raise InvalidError
            for each in reversed(chain):
                base = self._whole[each] = self._inheriting(each, base) if base else each
        except InvalidError:
            self._whole |= chain
            raise
        assert base
        return base

    def _inheriting(self, node: Node, base: Node) -> Node:
        inherited = [item for item in base.items if item.key not in _NEVER_INHERITED]
        whole = _having(node, _laid_over(inherited, node.items))
        whole.damaged |= base.damaged
        return _counted(whole, self.scope)

    def _model_of(self, node: Node, chain: dict[Node, None]) -> Node | None:
        like = next((i for i in node.items if isinstance(i, Field) and i.key == "like"), None)
        if like is None:
            return None
        if not like.values:
            raise InvalidError
        if not isinstance(word := like.values[0], Word):
            raise self.scope.not_a(word, "a name", f"Name another {node.key}.")
        if (model := self.named.get(word.text.lower())) is None:
            advice = suggestion(word.text, (n.name for n in self.named.values() if n is not node))
            message = f"No {node.key} is named `{word.text}`."
            raise invalid(word.span, message, advice or "Remove `like`.", "unknown-name")
        if model in chain:
            message = f"`{node.name}` ends up being like itself, through `{model.name}`."
            raise invalid(word.span, message, "State one of them in full, without `like`.")
        return model


def variants_of(unit: Node, scope: Scope) -> list[Node]:
    """The unit in full, for each configuration on each schedule. None, if it has neither."""
    configured = [_variant(unit, each, scope) for each in _blocks(unit, "configuration", scope)]
    found = [each for node in configured or [unit] for each in _scheduled(node, scope) or [node]]
    return [] if found == [unit] else found


def _blocks(unit: Node, key: str, scope: Scope) -> list[Node]:
    blocks = [item for item in unit.items if isinstance(item, Node) and item.key == key]
    seen: dict[Hashable, Item] = {}
    scope.each(blocks, lambda block: scope.claim(seen, _identity(block), block))
    return blocks


def _variant(unit: Node, block: Node, scope: Scope) -> Node:
    own = _OWN_KEYS[block.key]
    changes = [item for item in block.items if item.key not in own]
    for item in changes:
        if item.key in ALIKE_IN_EVERY[block.key]:
            message = f"`{item.key}` is the same in every {block.key}."
            raise invalid(item.span, message, "State it once, in the unit itself.")
    base = [item for item in unit.items if item.key != block.key]
    marker = _having(block, (item for item in block.items if item.key in own))
    return _counted(_having(unit, [*_laid_over(base, changes), marker]), scope)


def _scheduled(unit: Node, scope: Scope) -> list[Node]:
    """If any fuel has a schedule, each has one: without a block, it is the unit as stated."""
    blocks = {block.name.lower(): block for block in _blocks(unit, "schedule", scope)}
    fuels = next((i for i in unit.items if isinstance(i, Field) and i.key == "fuels"), None)
    words = [value for value in fuels.values if isinstance(value, Word)] if fuels else []
    for name, block in blocks.items():
        if any(item.key == "co_firing" for item in unit.items):
            help = "State the figures in the unit itself, or put `co_firing` in one schedule."
            raise invalid(block.span, "Co-fired fuels share one schedule.", help)
        if name not in [word.text.lower() for word in words]:
            help = "Name one of the unit's `fuels`, as in `schedule oil {`."
            raise invalid(block.span, f"{unit.name} does not burn `{block.name}`.", help)
    found = []
    for word in words if blocks and fuels else ():
        assert fuels
        block = blocks.get(word.text.lower()) or Node(word.span, "schedule", word)
        burned = fuels._replace(values=(word, *_fired_with(word, block)))
        items = [burned if item is fuels else item for item in unit.items]
        base = _having(unit, _on_fuel(items, word))
        found.append(_variant(base, _having(block, _labelled(block.items, word)), scope))
    return found


def _fired_with(fuel: Word, schedule: Node) -> list[Word]:
    """The other fuels that a schedule's `co_firing` names."""
    firings = (i for i in schedule.items if isinstance(i, Node) and i.key == "co_firing")
    labels = (item.label for firing in firings for item in firing.items if item.key == "share")
    named = {label.text.lower(): label for label in labels if isinstance(label, Word)}
    return [label for name, label in named.items() if name != fuel.text.lower()]


def _on_fuel(items: Sequence[Item], fuel: Word) -> list[Item]:
    """Of the blocks that go by fuel, only the one that serves this fuel, under its name."""
    name = fuel.text.lower()
    named = {i.key for i in items if isinstance(i, Node) and i.name.lower() == name}
    kept: list[Item] = []
    for item in items:
        if not (isinstance(item, Node) and item.key in _BY_FUEL) or item.name.lower() == name:
            kept.append(item)
        elif not item.label and item.key not in named:
            kept.append(_having(item, item.items, fuel))
    return kept


def _labelled(items: Sequence[Item], fuel: Word) -> list[Item]:
    """Within a schedule, a curve or rate that names no fuel is for the schedule's."""
    labelled: list[Item] = []
    for item in items:
        label = fuel if item.key in _BY_FUEL and not item.label else None
        if isinstance(item, Node):
            labelled.append(_having(item, _labelled(item.items, fuel), label))
        else:
            labelled.append(item._replace(label=label) if label else item)
    return labelled
