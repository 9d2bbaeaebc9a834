"""Proving that two versions of a formula or a fuel always give the same result."""

from fractions import Fraction
from typing import NamedTuple

from policylint.model.analysis import canonical, fingerprint
from policylint.model.expressions import (
    Comparison,
    Expression,
    Prose,
    reads_of,
    rewritten,
    walk,
)
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.policy import Policy
from policylint.model.reads import Fixed, Read, Stock
from policylint.model.series import Series
from policylint.model.sources import COUNT, Source
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.proof import claims
from policylint.proof.prover import Answer, Prover
from policylint.proof.witness import Witness
from policylint.quantities.numbers import fixed, shown
from policylint.quantities.operators import Relation
from policylint.quantities.posting import Posting
from policylint.words import listed


class Verdict(NamedTuple):
    """On a fuel's cost. `same` is None if that could be neither proved nor refuted."""

    fuel: str
    same: bool | None
    message: str
    witness: dict[str, str | None] | None = None


class Shape(NamedTuple):
    """What decides how a source's values can be read.

    An example's values suit any source of the same `form`.
    """

    form: tuple[object, ...]
    posting: Posting | None
    is_fixed: bool
    screen: tuple[object, ...]
    rule: object


def shape_of(source: Source) -> Shape:
    several = source.kind if source.holds_several else ""
    form = several, source.type, source.measure == COUNT
    screen = source.absent_value, tuple(figure.value for figure in source.valid)
    return Shape(form, source.posting, bool(source.value), screen, _rule_of(source))


def _rule_of(source: Source) -> object:
    if not isinstance(source, Series):
        return None
    rule = source.rule
    inputs = [(shape_of(each), _figures(each)) for each in source.inputs]
    inputs += [(shape_of(inner), None) for inner in source.series[1:]]
    return (
        rule.of.name.lower(),
        fingerprint(rule.value),
        rule.when and fingerprint(rule.when),
        inputs,
    )


def _figures(source: Source) -> object:
    later = {day: figure.value for day, figure in (source.later_values or {}).items()}
    return source.value and source.value.value, later


def _identity(expression: Expression) -> object:
    """Equal for expressions that are alike, down to the figures of their fixed sources."""
    figures = [_figures(read.source) for read in reads_of(expression) if isinstance(read, Fixed)]
    return canonical(expression), figures


def _difference(old: Expression, new: Expression) -> Expression:
    def unlike(a: Expression, b: Expression) -> Expression:
        return claims.is_yes(Comparison(Relation.UNEQUAL, a, b))

    fails = claims.divides_by_zero(old)
    values = claims.any_of(unlike(claims.missing(old), claims.missing(new)), unlike(old, new))
    return claims.any_of(
        unlike(fails, claims.divides_by_zero(new)), claims.all_of(claims.negated(fails), values)
    )


class Equivalence:
    """`sources` gives each source of the old policy its successor in the new one."""

    def __init__(self, old: Policy, new: Policy, sources: dict[Source, Source]) -> None:
        series = {rule.name.lower(): rule.series for rule in new.file.series}
        self.sources: dict[Source, Source] = sources | {
            rule.series: series[name]
            for rule in old.file.series
            if (name := rule.name.lower()) in series
        }
        self.has_updates = old.timetable.has_updates, new.timetable.has_updates
        self.prover = Prover(new)
        self.same_times = old.timetable == new.timetable

    def _carried(self, expression: Expression) -> Expression:
        """An old expression, in the new policy's sources."""

        def leaf(part: Expression) -> Expression:
            # A fixed source keeps its own figures, which are the old ones.
            if isinstance(part, Read) and not isinstance(part, Fixed):
                return part.with_sources(self.sources)
            return part

        return rewritten(expression, leaf)

    def _redefined(self, expression: Expression) -> list[str]:
        used = (s for read in reads_of(expression) for s in read.sources)
        return [
            source.name
            for source in dict.fromkeys(used)
            if not source.value and shape_of(source) != shape_of(self.sources.get(source, source))
        ]

    def same_formula(self, old: Formula | None, new: Formula | None) -> bool:
        """A condition that is left out always holds."""
        if old and new and canonical(old.expression) == canonical(new.expression):
            return old.dimension == new.dimension  # Any change to a source is reported there.
        given = [formula for formula in (old, new) if formula]
        if (old and self._redefined(old.expression)) or any(f.is_prose for f in given):
            return False
        if old and new and (old.dimension or new.dimension):
            before, after = old.expression, new.expression
            if old.dimension != new.dimension:
                return False
        else:
            before, after = claims.holds(old), claims.holds(new)
        return self._never_differ(self._carried(before), after)

    def _never_differ(self, one: Expression, other: Expression) -> bool:
        differ = claims.all_of(claims.AT_ANY_TIME, _difference(one, other))
        return self.prover.is_possible(differ) is False

    def _same_updates(self, old: Fuel, new: Fuel) -> bool:
        """Whether real time leaves the same price in force, given the same price before it."""
        if not any(self.has_updates):
            return True
        if not all(self.has_updates) or len(old.updates) != len(new.updates):
            return False
        pairs = [
            (claims.by_methods(old), claims.by_methods(new)),
            (claims.reached(old, 0), claims.reached(new, 0)),
        ]
        for before, after in zip(old.updates, new.updates, strict=True):
            if set(before.at) != set(after.at) or bool(before.price) != bool(after.price):
                return False
            pairs.append((claims.holds(before.when), claims.holds(after.when)))
            if before.price and after.price:
                pairs.append((before.price.expression, after.price.expression))
        return all(self._is_same(*pair) for pair in pairs)

    def _same_calendar_costs(self, old: Fuel, new: Fuel) -> bool:
        """They are no part of a sum in $/MMBtu, so each must be matched on its own."""
        before, after = ([c for c in f.costs if c.amount.is_per_calendar_time] for f in (old, new))
        return len(before) == len(after) and all(
            a.amount.dimension == b.amount.dimension
            and self._is_same(a.amount.expression, b.amount.expression)
            and self._is_same(claims.holds(a.when), claims.holds(b.when))
            for a, b in zip(before, after, strict=True)
        )

    def _is_same(self, old: Expression, new: Expression) -> bool:
        if self._redefined(old):
            return False
        carried = self._carried(old)
        return _identity(carried) == _identity(new) or self._never_differ(carried, new)

    def _obstacle(self, old: Fuel, new: Fuel, before: Expression, after: Expression) -> str:
        """Why two fuels, which have these costs, cannot be compared. Empty if they can."""
        if changed := self._redefined(before):
            return f"the timing or form of {listed(changed)} changed"
        if not self._same_calendar_costs(old, new):
            return "an amount per calendar time changed, or changed its unit"
        was, now = _heat_contents(before), _heat_contents(after)
        return "its stock is valued at another heat content" if was and now and was != now else ""

    def of_fuel(self, old: Fuel, new: Fuel) -> Verdict:
        before, after = claims.fuel_cost(old), claims.fuel_cost(new)
        subject = f"The cost of {new.name}"
        if why := self._obstacle(old, new, before, after):
            return Verdict(new.name, None, f"{subject} cannot be compared, since {why}.")
        before = self._carried(before)
        has_prose = any(isinstance(part, Prose) for cost in (before, after) for part in walk(cost))
        if _identity(before) == _identity(after):
            possible, witness = Answer(False)
        elif has_prose:
            possible, witness = Answer(None)
        else:
            possible, witness = self.prover.find(_difference(before, after))
        if possible is None:
            why = "it rests on prose, or the proof ran out of its budget"
            return Verdict(new.name, None, f"{subject} is undecided: {why}.")
        if witness is None and not self._same_updates(old, new):
            why = "its updates, or the prices that they weigh, changed"
            message = f"{subject} is the same day-ahead, but may differ in real time: {why}."
            return Verdict(new.name, None, message)
        if has_prose:
            return Verdict(new.name, True, f"{subject} has the same wording, but rests on prose.")
        if witness is None:
            scope = "in every situation" if self.same_times else "given the same data"
            return Verdict(new.name, True, f"{subject} is the same {scope} (proved).")
        was, now = _costs(witness, before, after)
        message = f"{subject} differs {witness.phrase}: it was {was}, and is {now}."
        return Verdict(new.name, False, message, witness.facts)


def _heat_contents(expression: Expression) -> set[object]:
    return {
        read.heat_content.value
        for read in reads_of(expression)
        if isinstance(read, Stock) and read.heat_content
    }


def _costs(witness: Witness, *costs: Expression) -> list[str]:
    values = []
    for cost in costs:
        try:
            values.append(Evaluator(witness.situation, witness.moment).value(cost))
        except (ZeroDivisionError, UnpricedError):
            values.append(None)
    numbers = [value for value in values if isinstance(value, Fraction)]
    distinct = len({fixed(number, 4) for number in numbers}) == len(numbers)
    return [
        f"{fixed(v, 4) if distinct else shown(v)} $/MMBtu"
        if isinstance(v, Fraction)
        else "not priced"
        for v in values
    ]
