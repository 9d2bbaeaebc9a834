"""Binding definitions and series, each after those that it uses."""

from collections.abc import Callable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from policylint.binding.calls import listing_of
from policylint.binding.scope import Listing, Scope
from policylint.binding.typecheck import Checker
from policylint.model.expressions import Definition
from policylint.model.series import SeriesRule
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Field, Item, Node, Word, words_in

_RESERVED = ("yes", "no", "otherwise", "and", "or", "not")
_SHOWN = 8


def bind_names(
    items: Sequence[Item],
    limits: Sequence[Item],
    scope: Scope,
    bind_series: Callable[[Node], SeriesRule],
) -> list[Definition | Listing | SeriesRule]:
    """Put a block's names in reach, and return those without a fault, in the order written.

    `limits` are a unit's `eco_min` and `eco_max`, which its formulas may use by those names.
    """
    own: dict[str, Item] = {}
    for item in items:
        try:
            own[_claimed(item, own, scope)] = item
        except InvalidError as error:
            scope.report(error)
    taken = {*own, *scope.names, *scope.declared["source"]}
    every = {item.key: item for item in limits if item.key not in taken} | own
    scope.names = scope.names | dict.fromkeys(every)
    bound: dict[str, Definition | Listing | SeriesRule] = {}
    for name in _in_order(every, scope):
        item, before = every[name], len(scope.faults)
        try:
            made = bind_series(item) if isinstance(item, Node) else _defined(item, scope)
        except InvalidError as error:
            scope.report(error)
            if name not in own:
                del scope.faults[before:]  # The field reports its own.
        else:
            bound[name] = made
            scope.names[name] = made.series if isinstance(made, SeriesRule) else made
    return [bound[name] for name in own if name in bound]


def _claimed(item: Item, own: dict[str, Item], scope: Scope) -> str:
    label = item.label
    name = label.text.lower() if isinstance(label, Word) and not label.quoted else ""
    if not name or name in _RESERVED:
        form = "`series name {`" if isinstance(item, Node) else "`define name: ...`"
        help = f"Write {form}, with a name of letters, digits and `_`."
        raise invalid(item.span, f"This `{item.key}` needs a name that a formula can use.", help)
    if name in own or name in scope.names or name in scope.declared["source"]:
        other = "A source" if name in scope.declared["source"] else "Another definition"
        message = f"{other} is already named `{name}`."
        raise invalid(
            label.span if label else item.span, message, "Choose another name.", "duplicate-name"
        )
    return name


def _mentions(item: Item) -> Iterator[str]:
    if isinstance(item, Node):
        for inner in item.items:
            yield from _mentions(inner)
    else:
        yield from (
            w.text.lower() for value in item.values for w in words_in(value) if not w.quoted
        )


def _in_order(items: dict[str, Item], scope: Scope) -> list[str]:
    """A cycle is reported, and its members are left out."""
    needs = {name: [n for n in _mentions(item) if n in items] for name, item in items.items()}
    sorter = TopologicalSorter(needs)
    try:
        sorter.prepare()
    except CycleError as error:
        cycle: list[str] = error.args[1][:0:-1]
        first = cycle.index(min(cycle, key=lambda name: items[name].span))
        cycle = cycle[first:] + cycle[: first + 1]
        shown = cycle if len(cycle) <= _SHOWN else [*cycle[: _SHOWN - 2], "...", cycle[-1]]
        message = f"`{cycle[0]}` is defined in terms of itself: {' uses '.join(shown)}."
        help = "Break the cycle: state one of them from sources or figures."
        scope.report(invalid(items[cycle[0]].span, message, help))
    order: list[str] = []
    while ready := sorter.get_ready():
        order += ready
        sorter.done(*ready)
    return order


def _defined(field: Field, scope: Scope) -> Definition | Listing:
    if not field.values:
        raise InvalidError
    if len(field.values) > 1:
        raise invalid(field.value_span, "A definition has one value.", "Keep one.")
    value, check = field.values[0], Checker(scope, ("commodity", "previous")).check
    name = field.label.text if isinstance(field.label, Word) else field.key
    listing = listing_of(value, scope, check)
    return listing or Definition(name, check(value), value.span, scope.written(value.span))
