"""The policy's own formulas in one hour: every amount, and every decision."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from fractions import Fraction

from policylint.model.base import Block
from policylint.model.examples import Previous
from policylint.model.expressions import Definition, PriceWord, Scalar
from policylint.model.formulas import Formula, Varying
from policylint.model.fuels import Fuel, Method, Update
from policylint.model.generators import Unit
from policylint.pricing.costs import ZERO
from policylint.pricing.evaluator import Evaluator, Known, MissingValueError, UnpricedError
from policylint.pricing.working import Number, Working, compared, exact, total
from policylint.quantities import units
from policylint.quantities.clock import EASTERN, Hour, Moment, Timetable, instant
from policylint.quantities.numbers import shown
from policylint.quantities.operators import Relation
from policylint.syntax.source_text import Span
from policylint.words import listed, spoken

_BY_CALENDAR = ("fixed-cost", "time-based-maintenance", "time-based-operating-cost")
_OF_A_MISSING_VALUE = ("unguarded-source", "hindsight")
GIVEN_PREVIOUS = "previous"


class Amounts:
    """The Excel export overrides each decision with a live formula, and inherits the arithmetic.

    `delivered` replaces some fuels' costs, as a forecast does.
    """

    def __init__(
        self,
        known: Known,
        timetable: Timetable,
        moment: Moment,
        working: Working,
        delivered: Mapping[Fuel, Fraction] | None = None,
    ) -> None:
        self.known, self.timetable, self.moment, self.working = known, timetable, moment, working
        self._evaluators: dict[Moment, Evaluator] = {}
        self.evaluator = self.at(timetable.standing(moment))
        # The method or update that set each fuel's price, and all that set one on the way.
        self.methods: dict[Fuel, str] = {}
        self.used: set[Block] = set()
        self.fuel_costs: dict[Fuel, Number] = dict(delivered or {})
        self._lines: dict[Formula, Number | None] = {}

    def at(self, moment: Moment) -> Evaluator:
        if moment not in self._evaluators:
            self._evaluators[moment] = self.evaluator_for(moment)
        return self._evaluators[moment]

    def evaluator_for(self, moment: Moment) -> Evaluator:
        return Evaluator(self.known, moment)

    def set_prices(self, by: Evaluator, prices: Mapping[PriceWord, Number]) -> None:
        """What `commodity` and `previous` mean in the formulas to come."""
        by.prices = {word: exact(price) for word, price in prices.items()}

    def defined(self, name: str) -> dict[Definition, Scalar | None]:
        """The newest value of each definition with a name. Each fuel and variant has its own."""
        evaluators = sorted(self._evaluators.values(), key=lambda each: each.moment.priced_at)
        every = (pair for evaluator in evaluators for pair in evaluator.defined.items())
        return {own: value for (own, *_), value in every if own.name.lower() == name.lower()}

    def is_available(self, fuel: Fuel) -> bool:
        if condition := fuel.unavailable_when:
            evaluator = self.at(self.moment)
            down = evaluator.holds(condition)
            outcome = "unavailable" if down else "available"
            self.working.decision(f"{fuel.name} unavailable when", condition, outcome, evaluator)
            return not down
        return True

    def started_with(
        self, name: str, fuels: Collection[Fuel], cost: Callable[[], Number]
    ) -> Number | None:
        """A start is offered only while its start-up fuels are available."""
        down = [fuel for fuel in fuels if not self.is_available(fuel)]
        return None if down else cost()

    def applies(self, name: str, when: Formula | None, by: Evaluator | None = None) -> bool:
        if when is None:
            return True
        by = by or self.evaluator
        value = by.of(when)
        outcome = {True: "applies", False: "does not apply", None: "does not apply: unknown"}
        self.working.decision(name, when, outcome[None if value is None else bool(value)], by)
        return value is True

    def line(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        """An amount, or None if its condition does not hold."""
        return self._amount(name, amount, self.evaluator) if self.applies(name, when) else None

    def provided(self, name: str, when: Formula, cost: Callable[[], Number]) -> Number | None:
        """A cost that is offered only while a condition holds."""
        return cost() if self.applies(name, when) else None

    def zero_if(self, name: str, when: Formula, cost: Callable[[], Number]) -> Number:
        return ZERO if self.applies(f"zero {name}", when) else cost()

    def seasonal_factor(self, unit: Unit) -> Number | None:
        for season in unit.seasons:
            if self.moment.hour.day.month in season.months:
                return self.given(f"{season.name} factor", season.performance_factor)
        return None

    def insist(self, low: Number, relation: Relation, high: Number, fault: str, span: Span) -> None:
        """Figures that vary must agree with one another, as fixed ones are checked to."""
        if not relation.apply(compared(low, high), 0):
            message = fault.format(shown(exact(low)), shown(exact(high)))
            raise UnpricedError(message, span, ("inconsistent-figures",))

    def _amount(self, name: str, formula: Formula, by: Evaluator) -> Number:
        value, place = by.of(formula), f"{name} (line {formula.span.line})"
        if not isinstance(value, Fraction):
            missing = [read for read in formula.reads if by.readings.get(read, read) is None]
            message = f"{place} needs {listed(missing) or 'a price'}, which is missing."
            raise MissingValueError(message, formula.span, _OF_A_MISSING_VALUE)
        if formula.is_per_calendar_time:
            message = f"{place} is per calendar time, which has no place in an offer."
            raise UnpricedError(message, formula.span, _BY_CALENDAR)
        _hold_to_bounds(formula, value)
        if isinstance(content := formula.heat_content, Formula):
            heat = by.of(content)
            assert isinstance(heat, Fraction), "the value was divided by it"
            _hold_to_bounds(content, heat)
        return self.working.amount(name, formula, value, by)

    def once(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        """A line that is the same for every fuel."""
        if amount not in self._lines:
            self._lines[amount] = self.line(name, amount, when)
        return self._lines[amount]

    def given(self, name: str, figure: Varying) -> Number:
        if isinstance(figure, Formula):
            number = self.once(name, figure)
            assert number is not None
            return number
        unit = "" if figure.dimension == units.NUMBER else str(figure.dimension)
        return self.working.given(name, figure.value, unit, figure.span)

    def rate(self, name: str, rate: Formula, when: Formula | None) -> Number:
        """A measured rate of an adder whose condition, `when`, is known to hold."""
        return self.given(name, rate)

    def emission_cost(self, rate: Number, price: Number) -> Number:
        return rate * price

    def fuel_cost(self, fuel: Fuel) -> Number:
        """FC: the commodity price and the fuel's cost lines."""
        if fuel not in self.fuel_costs:
            price = self.commodity(fuel)
            cost = total(price, *(self.line(c.name, c.amount, c.when) for c in fuel.costs)) or ZERO
            self.fuel_costs[fuel] = self.working.figure(
                f"{fuel.name} cost", cost, "$/MMBtu", fuel.span
            )
        return self.fuel_costs[fuel]

    def commodity(self, fuel: Fuel) -> Number:
        """The price in force, which the fuel's cost lines can then use."""
        if self.moment.phase:
            price, self.methods[fuel] = self._in_force(fuel)
            price = self.working.figure(f"{fuel.name} price", price, "$/MMBtu", fuel.span)
        else:
            price, method = self._by_methods(fuel, self.evaluator, "")
            self.methods[fuel] = method.name
        self.set_prices(self.evaluator, {"commodity": price})
        return price

    def _by_methods(self, fuel: Fuel, by: Evaluator, when: str) -> tuple[Number, Method]:
        for method in fuel.methods:
            if self.applies(f"{method}{when}", method.when, by):
                self.used.add(method)
                return self._amount(f"{fuel.name} price{when}", method.price, by), method
        raise MissingValueError(f"No method prices {fuel.name}.", fuel.span, ("trigger-gap",))

    def _in_force(self, fuel: Fuel) -> tuple[Number, str]:
        """The price before real time, as each update that reaches the hour has left it.

        A fuel that has had no price, having been unavailable, is priced when it comes back.
        """
        previous = self.known.previous(fuel)
        standing: tuple[Number, str] | None = None
        if previous:
            standing = self.given(f"previous {fuel.name} price", previous.price), GIVEN_PREVIOUS
        else:
            with suppress(MissingValueError):
                first = self.timetable.before_real_time(self.moment)
                price, method = self._by_methods(fuel, self.at(first), f" {spoken(first.market)}")
                standing = price, method.name
        for moment, update in updates_to_come(fuel, self.moment.hour, previous):
            standing = self._updated(fuel, update, self.at(moment), standing) or standing
        if standing is None:
            price, method = self._by_methods(fuel, self.at(self.moment), clock_of(self.moment))
            return price, method.name
        return standing

    def _updated(
        self, fuel: Fuel, update: Update, by: Evaluator, standing: tuple[Number, str] | None
    ) -> tuple[Number, str] | None:
        """The price that replaces the one in force, if any does."""
        when, setter = clock_of(by.moment), update.name
        prices: dict[PriceWord, Number] = {"previous": standing[0]} if standing else {}
        self.set_prices(by, prices)
        try:
            if update.price:
                candidate = self._amount(f"{update.name} price{when}", update.price, by)
            else:
                candidate, method = self._by_methods(fuel, by, when)
                setter = method.name
        except MissingValueError:
            if update.price:
                self.working.decision(f"{update}{when}", update.price, "has no price", by)
            return None
        self.set_prices(by, prices | {"commodity": candidate})
        if not self.applies(f"{update}{when}", update.when, by):
            return None
        self.used.add(update)
        return candidate, setter


def _hold_to_bounds(figure: Formula, value: Fraction) -> None:
    if figure.bounds and (ought := figure.bounds.breach(value)):
        message = f"`{figure}` on line {figure.span.line} is {shown(value)}, but must be {ought}."
        raise UnpricedError(message, figure.span, ("inconsistent-figures",))


def updates_to_come(
    fuel: Fuel, hour: Hour, previous: Previous | None
) -> list[tuple[Moment, Update]]:
    """The updates that reach an hour, less those that a given `previous` has been through."""
    updates = fuel.updates_for(hour)
    if previous is None or previous.before is None:
        return updates
    return [pair for pair in updates if pair[0].priced_at >= instant(hour.day, previous.before)]


def clock_of(moment: Moment) -> str:
    return f" at {moment.priced_at.astimezone(EASTERN):%H:%M}"
