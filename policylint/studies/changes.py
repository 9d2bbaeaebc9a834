"""The blocks and fields in which two versions of a policy differ."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from policylint.model.analysis import fingerprint
from policylint.model.base import Block
from policylint.model.curves import Quadratic
from policylint.model.examples import Example
from policylint.model.expressions import Named, walk
from policylint.model.figures import Figure
from policylint.model.formulas import Formula, Varying, expression_of, own_formulas
from policylint.model.fuels import Fuel, FuelCost, Method
from policylint.model.generators import Unit
from policylint.model.heat import HeatInput, HeatPiece
from policylint.model.policy import Policy, Terms
from policylint.model.reads import Summary
from policylint.model.schema import Blocks, Definitions, layout
from policylint.model.series import SeriesRule
from policylint.model.sources import Source
from policylint.quantities.units import Measure
from policylint.studies.equivalence import Equivalence, Verdict, shape_of
from policylint.syntax.tree import Field, Node, Word

_DESCRIPTIONS = (
    "record", "evidence", "like", "owner", "operator", "energy_manager", "contact", "revision",
)  # fmt: skip
_UNORDERED = ("months", "due", "history", "operation", "starts", "at")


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
        for key, (attribute, mark) in layout(type(self.new.file)).items():
            before, after = (getattr(p.file, attribute) for p in (self.old, self.new))
            if isinstance(mark, Definitions):
                yield from self._definitions("", self.old.file, self.new.file)
            else:
                yield from self._blocks("", key, before, after)

    def _definitions(self, path: str, old: Block, new: Block) -> Iterator[Change]:
        """One that is added or removed matters only through the formulas that use it."""
        before, after = _defined(self.old, old), _defined(self.new, new)
        for name in before | after:
            was, old_formula = before.get(name, ("", None))
            now, new_formula = after.get(name, ("", None))
            if was == now:
                continue
            matters = bool(was and now)
            if old_formula and new_formula:
                matters = not self.equivalence.same_formula(old_formula, new_formula)
            yield Change(f"{path}define {name}", _action(was, now), was, now, matters)

    def _variants(self, where: str, old: Unit, new: Unit) -> Iterator[Change]:
        """A change that every schedule and configuration shares is said once, of the unit."""
        before, after = (
            {v.title.removeprefix(v.name).lower(): v for v in u.variants} for u in (old, new)
        )
        found: dict[Change, list[str]] = {}
        for name, variant in (before | after).items():
            place = where + variant.title.removeprefix(variant.name)
            if name in before and name in after:
                for change in self._contents("", before[name], variant):
                    found.setdefault(change, []).append(place)
            else:
                yield Change(place, "added" if name in after else "removed", "", "")
        for change, places in found.items():
            for place in [where] if len(places) == len(after) else places:
                yield change._replace(where=place + change.where)
        if old.fuels and _plain(old.fuels) != _plain(new.fuels) and old.has_schedules:
            yield from self._field(where, "fuels", old, new, same=False)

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
        if key == "method":
            was = ", ".join(block.name for identity, block in before.items() if identity in after)
            now = ", ".join(block.name for identity, block in after.items() if identity in before)
            if was.lower() != now.lower():
                yield Change(f"{path}methods", "reordered", was, now)

    def _block(self, where: str, old: Block, new: Block) -> Iterator[Change]:
        if isinstance(old, Source) and old.name.lower() != new.name.lower():
            yield Change(where, "renamed", old.name, new.name, False)
        if isinstance(new, Example):
            texts = [_summary(p, block.syntax) for p, block in ((self.old, old), (self.new, new))]
            if texts[0].lower().split() != texts[1].lower().split():
                yield Change(where, "changed", "", "", False)
            return
        if isinstance(old, Unit) and isinstance(new, Unit):
            yield from self._variants(where, old, new)
        else:
            yield from self._contents(where, old, new)

    def _contents(self, where: str, old: Block, new: Block) -> Iterator[Change]:
        priced_alike = False
        if isinstance(old, Fuel) and isinstance(new, Fuel):
            self.verdicts.append(verdict := self.equivalence.of_fuel(old, new))
            priced_alike = verdict.same is True
        for key, (attribute, mark) in layout(type(new)).items():
            before, after = getattr(old, attribute), getattr(new, attribute)
            if isinstance(mark, Definitions):
                yield from self._definitions(f"{where}, ", old, new)
            elif isinstance(mark, Blocks):
                for change in self._blocks(f"{where}, ", key, before, after):
                    if priced_alike and key == "method":  # Methods are only a way to the price.
                        yield change._replace(matters=False)
                    else:
                        yield change
            else:
                yield from self._field(where, key, old, new, self._same(key, old, new, attribute))
        yield from self._field(where, "note", old, new, same=True)
        yield from self._field(where, "clause", old, new, same=True)
        yield from self._field(where, "waive", old, new, same=False)

    def _same(self, key: str, old: Block, new: Block, attribute: str) -> bool:
        before, after = getattr(old, attribute), getattr(new, attribute)
        if isinstance(before, Formula) or isinstance(after, Formula):
            return self._same_formula(key, new, before, after)
        old_parts, new_parts = _parts(before), _parts(after)
        if any(isinstance(part, Formula) for part in (*old_parts.values(), *new_parts.values())):
            return old_parts.keys() == new_parts.keys() and all(
                self.equivalence.same_formula(_as_formula(part), _as_formula(new_parts[label]))
                for label, part in old_parts.items()
            )
        if isinstance(old, HeatPiece) and isinstance(new, HeatPiece) and key != "evidence":
            return _curve(old) == _curve(new)
        match key:
            case "holidays":
                return self.old.terms.calendar == self.new.terms.calendar
            case "ten_percent_adder" if isinstance(new, Terms):
                return self.old.terms.parts_with_adder == self.new.terms.parts_with_adder
            case "markets" | "priced":
                return self.old.timetable == self.new.timetable
            case "performance_factor":
                return (before.value if before else 1) == (after.value if after else 1)
        if key in _UNORDERED and not isinstance(before, dict):
            return set(_plain(before)) == set(_plain(after))
        return key in _DESCRIPTIONS or _plain(before) == _plain(after)

    def _same_formula(
        self, key: str, block: Block, old: Varying | None, new: Varying | None
    ) -> bool:
        before, after = _as_formula(old), _as_formula(new)
        if isinstance(block, SeriesRule):  # It reads past periods, which proofs do not see.
            was, now = (each and (fingerprint(each), each.dimension) for each in (before, after))
            return was == now
        if type(block) in (Method, FuelCost) and self.verdicts[-1].same:
            return True
        is_comparable = key == "when" or bool(before and after)
        return is_comparable and self.equivalence.same_formula(before, after)

    def _field(self, where: str, key: str, old: Block, new: Block, same: bool) -> Iterator[Change]:
        before, after = _written(self.old, old, key), _written(self.new, new, key)
        if before != after:
            yield Change(f"{where}, {key}", _action(before, after), before, after, not same)
        elif not same and (_has_definitions(old, key) or _has_definitions(new, key)):
            yield Change(f"{where}, {key}", "changed", before, f"{after}, as now defined")


def _action(old: str, new: str) -> str:
    return "changed" if old and new else "added" if new else "removed"


def _curve(block: HeatPiece) -> list[tuple[Fraction, Quadratic]]:
    """The pieces that a block's own fields give. Its `above` blocks are compared apart."""
    if isinstance(block, HeatInput) and block.fit == "straight_lines":
        return [(piece.above, piece.quadratic) for piece in block.pieces]
    return [(Fraction(0), block.quadratic)]


def _defined(policy: Policy, block: Block) -> dict[str, tuple[str, Formula | None]]:
    """The text and formula of each `define` line in a block, by its name."""
    formulas = {
        each.name.lower(): Formula(each.expression, each.span, each.text)
        for each in getattr(block, "definitions", ())
    }
    found = {}
    for item in block.syntax.items:
        if isinstance(item, Field) and item.key == "define" and isinstance(item.label, Word):
            name = item.label.text.lower()
            found[name] = policy.text.written(item.value_span), formulas.get(name)
    return found


def _has_definitions(block: Block, key: str) -> bool:
    """Whether a formula can change although its own words do not."""
    nodes = (
        n for own, formula in own_formulas(block) if own == key for n in walk(formula.expression)
    )
    return any(
        isinstance(n, Named) or (isinstance(n, Summary) and n.source.kind != "quotes")
        for n in nodes
    )


def _as_formula(value: Varying | None) -> Formula | None:
    if isinstance(value, Figure):
        return Formula(expression_of(value), value.span, value.text)
    return value


def _parts(value: object) -> dict[object, Any]:
    """The values of a field that has several, by their labels or places."""
    if isinstance(value, dict):
        return {_plain(label): part for label, part in value.items()}
    return dict(enumerate(value)) if type(value) is tuple else {}


def _line(policy: Policy, field: Field, with_key: bool) -> str:
    """A field on one line, without comments."""
    values = ", ".join(policy.text.written(value.span) for value in field.values)
    label = policy.text[field.label.span] if field.label else ""
    heading = f"{field.key} {label}".strip() if with_key else label
    return f"{heading}: {values}" if heading else values


def _written(policy: Policy, block: Block, key: str) -> str:
    fields = [i for i in block.syntax.items if isinstance(i, Field) and i.key == key]
    return "; ".join(_line(policy, field, with_key=False) for field in fields)


def _summary(policy: Policy, node: Node) -> str:
    return "; ".join(
        f"{policy.text[item.span]} {{ {_summary(policy, item)} }}"
        if isinstance(item, Node)
        else _line(policy, item, with_key=True)
        for item in node.items
    )
