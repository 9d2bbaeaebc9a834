"""The blocks and fields in which two versions of a policy differ."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from policylint.model.analysis import fingerprint
from policylint.model.base import Block
from policylint.model.examples import Example
from policylint.model.expressions import Named, walk
from policylint.model.figures import Figure
from policylint.model.formulas import Formula, Varying, expression_of, own_formulas
from policylint.model.fuels import Fuel, FuelCost, Method
from policylint.model.generators import Unit
from policylint.model.heat import HeatPiece
from policylint.model.policy import Policy, Terms
from policylint.model.reads import Summary
from policylint.model.schema import Blocks, Definitions, layout
from policylint.model.series import SeriesRule
from policylint.model.sources import Source
from policylint.quantities.units import Measure
from policylint.studies.equivalence import Equivalence, Verdict, shape_of
from policylint.syntax.tree import Field, Node, Word

_DESCRIPTIONS = (
    "record",
    "evidence",
    "like",
    "owner",
    "operator",
    "energy_manager",
    "contact",
    "revision",
)
_UNORDERED = ("markets", "months", "due", "history", "operation", "priced", "starts", "at")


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
        before, after = (
            {
                i.label.text.lower(): i
                for i in block.syntax.items
                if isinstance(i, Field) and i.key == "define" and isinstance(i.label, Word)
            }
            for block in (old, new)
        )
        formulas = [
            {
                d.name.lower(): Formula(d.expression, d.span, d.text)
                for d in getattr(block, "definitions", ())
            }
            for block in (old, new)
        ]
        for name in before | after:
            was, now = (
                p.text.written(side[name].value_span) if name in side else ""
                for p, side in ((self.old, before), (self.new, after))
            )
            if was != now:
                pair = [side.get(name) for side in formulas]
                matters = bool(was and now) and not (
                    all(pair) and self.equivalence.same_formula(*pair)
                )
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
            yield from self._field(where, "fuels", old, new, False)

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
                    # Methods are only a way to reach the price.
                    yield (
                        change._replace(matters=False)
                        if priced_alike and key == "method"
                        else change
                    )
            else:
                yield from self._field(where, key, old, new, self._same(key, old, new, attribute))
        yield from self._field(where, "note", old, new, True)
        yield from self._field(where, "clause", old, new, True)
        yield from self._field(where, "waive", old, new, False)

    def _same(self, key: str, old: Block, new: Block, attribute: str) -> bool:
        before, after = getattr(old, attribute), getattr(new, attribute)
        if isinstance(before, Formula) or isinstance(after, Formula):
            if isinstance(new, SeriesRule):  # It reads past periods, which proofs do not see.
                marks = [each and (fingerprint(each), each.dimension) for each in (before, after)]
                return bool(marks[0] == marks[1])
            if type(new) in (Method, FuelCost) and self.verdicts[-1].same:
                return True
            before, after = (_as_formula(each) for each in (before, after))
            comparable = key == "when" or (before and after)
            return bool(comparable) and self.equivalence.same_formula(before, after)
        if any(
            isinstance(part, Formula) for each in (before, after) for part in _parts(each).values()
        ):
            before, after = _parts(before), _parts(after)
            same = self.equivalence.same_formula
            return before.keys() == after.keys() and all(
                same(_as_formula(before[k]), _as_formula(after[k])) for k in before
            )
        if (
            isinstance(old, Terms)
            and isinstance(new, Terms)
            and key in ("ten_percent_adder", "holidays")
        ):
            return (
                old.calendar == new.calendar
                if key == "holidays"
                else old.parts_with_adder == new.parts_with_adder
            )
        if isinstance(old, HeatPiece) and isinstance(new, HeatPiece) and key != "evidence":
            return old.quadratic == new.quadratic
        if key.endswith("performance_factor") and not key.startswith("start"):
            return (before.value if before else 1) == (after.value if after else 1)
        if key in ("markets", "priced"):
            return self.old.timetable == self.new.timetable
        if key in _UNORDERED and not isinstance(before, dict):
            return set(_plain(before)) == set(_plain(after))
        return key in _DESCRIPTIONS or _plain(before) == _plain(after)

    def _field(self, where: str, key: str, old: Block, new: Block, same: bool) -> Iterator[Change]:
        before, after = _written(self.old, old, key), _written(self.new, new, key)
        if before != after:
            yield Change(f"{where}, {key}", _action(before, after), before, after, not same)
        elif not same and (_has_definitions(old, key) or _has_definitions(new, key)):
            yield Change(f"{where}, {key}", "changed", before, f"{after}, as now defined")


def _action(old: str, new: str) -> str:
    return "changed" if old and new else "added" if new else "removed"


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
    return (
        Formula(expression_of(value), value.span, value.text)
        if isinstance(value, Figure)
        else value
    )


def _parts(value: object) -> dict[object, Any]:
    """The values of a field that has several, by their labels or places."""
    if isinstance(value, dict):
        return {_plain(label): part for label, part in value.items()}
    return dict(enumerate(value)) if type(value) is tuple else {}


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
