"""The shadow price of the binding limit in each scenario, and their mean (12.7.6 and 12.7.8)."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby
from typing import NamedTuple

from policylint import limits
from policylint.errors import PolicylintError
from policylint.parallel import ordered_map
from policylint.quantities.numbers import rounded
from policylint.studies.opportunity.budgets import Budget
from policylint.studies.opportunity.calculator import Calculator
from policylint.studies.opportunity.dispatch import Dispatch, Dispatcher
from policylint.studies.opportunity.forward import Scenario
from policylint.studies.opportunity.margins import Economics
from policylint.studies.opportunity.targets import Target

_ZERO = Fraction(0)
# Each optimum may be this far from the best: in $/MWh, or in a short study in dollars.
_TOLERANCE = Fraction(1, 1000)
# A shorter study is done before workers would have started.
_HOURS_FOR_WORKERS = 1_000


class Shadow(NamedTuple):
    """A price in $/MWh, with the least and most that it can be."""

    price: Fraction = _ZERO
    low: Fraction = _ZERO
    high: Fraction = _ZERO


class Outcome(NamedTuple):
    """`costs` has each hour's cost at full load, in $/MWh. `used` is of the binding limit."""

    scenario: Scenario
    shadow: Shadow
    dispatch: Dispatch
    binding: Budget | None
    used: Fraction
    costs: list[float | None]


class Adder(NamedTuple):
    """`fuel` is empty unless the unit has a choice. `stated` is the policy's own amount.

    Duct firing's adder comes on top of the whole curve's, which is `beneath` it.
    """

    fuel: str
    outcomes: list[Outcome]
    stated: Fraction | None
    is_secondary: bool
    is_duct: bool
    beneath: Fraction

    @property
    def shadow(self) -> Shadow:
        parts = zip(*(outcome.shadow for outcome in self.outcomes), strict=True)
        return Shadow(*(sum(part, _ZERO) / len(self.outcomes) for part in parts))

    @property
    def is_overstated(self) -> bool:
        allowed = rounded(self.shadow.price) + rounded(self.beneath)
        return self.stated is not None and rounded(self.stated) > allowed


Solved = dict[int, Outcome]


def cases_of(
    calculator: Calculator, scenarios: Sequence[Scenario]
) -> list[tuple[Scenario, list[int]]]:
    """Each dispatch to solve, with the positions of the targets that rest on it."""
    groups: dict[object, list[int]] = {}
    for position, target in enumerate(calculator.targets):
        groups.setdefault(target.fuel if target.is_secondary else None, []).append(position)
    return [(scenario, positions) for positions in groups.values() for scenario in scenarios]


def solve(calculator: Calculator, cases: Sequence[tuple[Scenario, list[int]]]) -> Iterator[Solved]:
    """A target that is infeasible is left out."""
    job = partial(_solved, calculator)
    return (
        ordered_map(job, cases) if len(calculator.hours) > _HOURS_FOR_WORKERS else map(job, cases)
    )


def adders_of(
    calculator: Calculator, solved: Iterable[Solved], scenarios: int
) -> tuple[list[Adder], list[str]]:
    """With a warning for each target that has no adder."""
    every, warnings = list(solved), []
    adders: list[Adder] = []
    for position, (fuel, is_duct, is_secondary, stated) in enumerate(calculator.targets):
        outcomes = [each[position] for each in every if position in each]
        name = fuel.name if fuel and calculator.unit.is_dual_fuel else ""
        if len(outcomes) == scenarios:
            beneath = sum((a.shadow.price for a in adders if is_duct and a.fuel == name), _ZERO)
            adders.append(Adder(name, outcomes, stated, is_secondary, is_duct, beneath))
            continue
        part = name or "the unit"
        if is_duct:
            part = f"duct firing on {name}" if name else "duct firing"
        why = (
            "the unit cannot make a minimum run on it on the first day, within its limits"
            if is_secondary
            else "it is not offered in any hour of the study"
        )
        unchecked = "" if stated is None else " The policy's own amount is not compared."
        warnings.append(f"There is no adder for {part}: {why}.{unchecked}")
    if not adders:
        raise PolicylintError("\n".join(warnings))
    return adders, warnings


def _solved(calculator: Calculator, case: tuple[Scenario, list[int]]) -> Solved:
    scenario, positions = case
    targets = {position: calculator.targets[position] for position in positions}
    first = targets[positions[0]]
    problem, costs, offers = calculator.problem(
        scenario, first.fuel if first.is_secondary else None
    )
    basis = {n: own for n, target in targets.items() if (own := _basis(target, offers))}
    if not basis:
        return {}
    smallest = min(_span(targets[n], own) for n, own in basis.items())
    is_short = len(problem.slots) <= limits.SHORT_STUDY_HOURS
    dispatcher = Dispatcher(problem, float(_TOLERANCE if is_short else _TOLERANCE * smallest))
    if (best := dispatcher.solve()) is None:
        return {}
    start = Outcome(scenario, Shadow(), best, None, _ZERO, costs)
    found = {
        n: _priced(calculator.budgets, dispatcher, start, targets[n], own)
        for n, own in basis.items()
    }
    return {position: outcome for position, outcome in found.items() if outcome}


def _span(target: Target, own: Economics) -> Fraction:
    """The MW that take the adder."""
    return own.top - own.duct if target.is_duct else own.top


def _basis(target: Target, offers: Iterable[Economics]) -> Economics | None:
    """The study's first offer that takes an adder. Its full load is the hour-equivalent."""
    alike = (own for own in offers if next(iter(own.offer.blend), None) is target.fuel)
    return next((own for own in alike if _span(target, own)), None)


def _priced(
    budgets: Sequence[Budget],
    dispatcher: Dispatcher,
    found: Outcome,
    target: Target,
    own: Economics,
) -> Outcome | None:
    """The earliest period that binds sets the price, and of its limits the costliest."""
    best, spent, doubt = found.dispatch, [], _ZERO
    for _, period in groupby(enumerate(budgets), lambda pair: pair[1].last):
        shadows = []
        for position, budget in period:
            step, hours = _hour_equivalent(budget, own, best)
            if not step or budget.resource.is_duct != target.is_duct:
                continue
            if best.used[position] <= budget.left - step:
                slack = (best.bound - best.net_revenue) / _span(target, own) / hours
                shadows.append((Shadow(high=slack), position))
                continue
            cut = min(step, budget.left)
            if not best.used[position] or not (less := dispatcher.solve((position, cut))):
                spent.append((position, step))
                continue
            losses = (
                best.net_revenue - less.net_revenue,
                best.net_revenue - less.bound,
                best.bound - less.net_revenue,
            )
            mwh = _span(target, own) * hours * cut / step
            shadows.append((Shadow(*(max(loss, _ZERO) / mwh for loss in losses)), position))
        if not shadows:
            continue
        price, low, high = map(max, zip(*(shadow for shadow, _ in shadows), strict=True))
        if price > _TOLERANCE:
            _, position = max(shadows, key=lambda pair: pair[0].price)
            # If an earlier period may bind after all, its price would be the one.
            shadow = Shadow(price, _ZERO if rounded(doubt) else low, max(high, doubt))
            return found._replace(
                shadow=shadow, binding=budgets[position], used=best.used[position]
            )
        doubt = max(doubt, high)
    for position, step in spent:
        budget, more = budgets[position], dispatcher.solve((position, -step * len(found.costs)))
        if best.used[position] or (more and more.net_revenue > best.bound):
            if target.is_secondary:
                return None
            raise PolicylintError(
                f"The study is infeasible: only {budget.show(budget.left)} is left of the "
                f"limit of {budget}, so there is no hour to give up."
            )
    return found._replace(shadow=Shadow(high=doubt))


def _hour_equivalent(budget: Budget, own: Economics, best: Dispatch) -> tuple[Fraction, Fraction]:
    """What an hour at full load uses; or else what a start uses, and the hours that it buys."""
    if step := own.use(budget.resource, own.top):
        return step, Fraction(1)
    place = own.resources.index(budget.resource)
    hours = Fraction(len(best.output), best.starts) if best.starts else Fraction(1)
    return own.starts[0].uses[place].x0 if own.starts else _ZERO, hours
