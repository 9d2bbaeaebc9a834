"""The blocks and fields in which two versions of a policy differ."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from policylint.model.base import Block
from policylint.model.examples import Example
from policylint.model.figures import Figure
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel, FuelCost, Method
from policylint.model.heat import HeatPiece
from policylint.model.policy import Policy
from policylint.model.schema import Blocks, layout
from policylint.model.sources import Source
from policylint.quantities.units import Measure
from policylint.studies.equivalence import Equivalence, Verdict, shape_of
from policylint.syntax.tree import Field, Node

_DESCRIPTIONS = ("record", "evidence")
_UNORDERED = ("markets", "months", "due", "history", "operation", "priced")


class Change(NamedTuple):
    """`action` is added, removed, changed, renamed or reordered. Not all changes `matter`."""

    where: str
    action: str
    old: str
    new: str
    matters: bool = True


def successors(old: Policy, new: Policy) -> dict[Source, Source]:
    """Each old source's new version: by its name, or else by being alike in all but its name."""

    def likeness(source: Source) -> tuple[object, ...]:
        return shape_of(source), source.kind, source.publisher, _plain(source.value), source.record

    named = {source.name.lower(): source for source in new.sources}
    found = {s: named.pop(s.name.lower()) for s in old.sources if s.name.lower() in named}
    gone = [source for source in old.sources if source not in found]
    for source in gone:
        before, after = (
            [s for s in side if likeness(s) == likeness(source)] for side in (gone, named.values())
        )
        if len(before) == len(after) == 1:
            found[source] = after[0]
    return found


def _plain(value: Any) -> Any:
    """A field's value without its place or spelling."""
    if isinstance(value, Figure):
        return value.value, value.dimension
    if isinstance(value, Measure):
        return value[1:], value.text if value.text in ("count", "yes_no") else ""
    if isinstance(value, Block):
        return value.name.lower()
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    return tuple(map(_plain, value)) if type(value) is tuple else value


class Comparer:
    def __init__(self, old: Policy, new: Policy) -> None:
        self.old, self.new = old, new
        self.sources = successors(old, new)
        self.equivalence = Equivalence(old, new, self.sources)
        self.verdicts: list[Verdict] = []

    def changes(self) -> Iterator[Change]:
        if self.old.title != self.new.title:
            yield Change("policy", "renamed", self.old.title, self.new.title, False)
        for key, (attribute, _) in layout(type(self.new.file)).items():
            before, after = (getattr(p.file, attribute) for p in (self.old, self.new))
            yield from self._blocks("", key, before, after)

    def _identity(self, block: Block) -> object:
        block = self.sources.get(block, block) if isinstance(block, Source) else block
        return None if block.syntax.key == "policy" else block.name.lower() or block.label

    def _blocks(self, path: str, key: str, old: Any, new: Any) -> Iterator[Change]:
        before, after = (
            {self._identity(b): b for b in (side if isinstance(side, tuple) else [side]) if b}
            for side in (old, new)
        )
        for identity, block in (before | after).items():
            policy = self.new if identity in after else self.old
            where = path + ("policy" if key == "policy" else policy.text[block.span])
            if identity in before and identity in after:
                yield from self._block(where, before[identity], block)
                continue
            written, matters = _summary(policy, block.syntax), not isinstance(block, Example)
            if identity in after:
                yield Change(where, "added", "", written, matters)
            else:
                yield Change(where, "removed", written, "", matters)
        orders = [
            [b.name for i, b in a.items() if i in z] for a, z in ((before, after), (after, before))
        ]
        if key == "method" and str(orders[0]).lower() != str(orders[1]).lower():
            yield Change(f"{path}methods", "reordered", ", ".join(orders[0]), ", ".join(orders[1]))

    def _block(self, where: str, old: Block, new: Block) -> Iterator[Change]:
        if isinstance(old, Source) and old.name.lower() != new.name.lower():
            yield Change(where, "renamed", old.name, new.name, False)
        if isinstance(new, Example):
            texts = [_summary(p, block.syntax) for p, block in ((self.old, old), (self.new, new))]
            if texts[0].lower().split() != texts[1].lower().split():
                yield Change(where, "changed", "", "", False)
            return
        priced_alike = False
        if isinstance(old, Fuel) and isinstance(new, Fuel):
            self.verdicts.append(verdict := self.equivalence.of_fuel(old, new))
            priced_alike = verdict.same is True
        for key, (attribute, mark) in layout(type(new)).items():
            before, after = getattr(old, attribute), getattr(new, attribute)
            if isinstance(mark, Blocks):
                for change in self._blocks(f"{where}, ", key, before, after):
                    # Methods are only a way to reach the price.
                    yield (
                        change._replace(matters=False)
                        if priced_alike and key == "method"
                        else change
                    )
            else:
                yield from self._field(where, key, old, new, self._same(key, old, new, attribute))
        yield from self._field(where, "note", old, new, True)
        yield from self._field(where, "waive", old, new, False)

    def _same(self, key: str, old: Block, new: Block, attribute: str) -> bool:
        before, after = getattr(old, attribute), getattr(new, attribute)
        if isinstance(before, Formula) or isinstance(after, Formula):
            if isinstance(new, Method | FuelCost) and self.verdicts[-1].same:
                return True
            comparable = key == "when" or (before and after)
            return bool(comparable) and self.equivalence.same_formula(before, after)
        if isinstance(old, HeatPiece) and isinstance(new, HeatPiece) and key != "evidence":
            return old.quadratic == new.quadratic
        if key.endswith("performance_factor") and not key.startswith("start"):
            return (before.value if before else 1) == (after.value if after else 1)
        if key in ("markets", "priced"):
            return self.old.terms.timetable == self.new.terms.timetable
        if key in _UNORDERED:
            return set(_plain(before)) == set(_plain(after))
        return key in _DESCRIPTIONS or _plain(before) == _plain(after)

    def _field(self, where: str, key: str, old: Block, new: Block, same: bool) -> Iterator[Change]:
        before, after = _written(self.old, old, key), _written(self.new, new, key)
        if before != after:
            action = "changed" if before and after else "added" if after else "removed"
            yield Change(f"{where}, {key}", action, before, after, not same)


def _line(policy: Policy, field: Field, with_key: bool) -> str:
    """A field on one line, without comments."""
    values = ", ".join(policy.text.written(value.span) for value in field.values)
    heading = " ".join(
        ([field.key] if with_key else []) + ([policy.text[field.label.span]] if field.label else [])
    )
    return f"{heading}: {values}" if heading else values


def _written(policy: Policy, block: Block, key: str) -> str:
    fields = [i for i in block.syntax.items if isinstance(i, Field) and i.key == key]
    return "; ".join(_line(policy, field, False) for field in fields)


def _summary(policy: Policy, node: Node) -> str:
    return "; ".join(
        f"{policy.text[item.span]} {{ {_summary(policy, item)} }}"
        if isinstance(item, Node)
        else _line(policy, item, True)
        for item in node.items
    )
