"""The shadow price of the binding limit in each scenario, and their mean (12.7.6 and 12.7.8)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.parallel import ordered_map
from policylint.quantities.numbers import rounded
from policylint.studies.opportunity.budgets import Budget
from policylint.studies.opportunity.calculator import Calculator
from policylint.studies.opportunity.dispatch import Dispatch, Dispatcher
from policylint.studies.opportunity.forward import Scenario

_ZERO = Fraction(0)
# Each optimum may be this far from the best, in $/MWh at full load: well inside a cent.
_TOLERANCE = Fraction(1, 1000)


class Shadow(NamedTuple):
    """A price in $/MWh, with the least and most that it can be."""

    price: Fraction
    low: Fraction
    high: Fraction


class Outcome(NamedTuple):
    """`costs` has each hour's cost at full load, in $/MWh. `used` is of the binding limit."""

    scenario: Scenario
    shadow: Shadow
    dispatch: Dispatch
    binding: Budget | None
    used: Fraction
    costs: list[float | None]


class Adder(NamedTuple):
    """`fuel` is empty unless the unit has a choice. `stated` is the policy's own amount."""

    fuel: str
    outcomes: list[Outcome]
    stated: Fraction | None
    is_secondary: bool

    @property
    def shadow(self) -> Shadow:
        parts = zip(*(outcome.shadow for outcome in self.outcomes), strict=True)
        return Shadow(*(sum(part, _ZERO) / len(self.outcomes) for part in parts))

    @property
    def is_overstated(self) -> bool:
        return self.stated is not None and rounded(self.stated) > rounded(self.shadow.price)


def solve(calculator: Calculator, scenarios: Sequence[Scenario]) -> Iterator[Outcome | None]:
    """Each scenario, and then each again for the secondary fuel. None there is infeasible."""
    cases = [
        (s, fuel is calculator.secondary and bool(fuel))
        for fuel in calculator.fuels
        for s in scenarios
    ]
    is_long = len(calculator.hours) > 1_000
    return ordered_map(partial(_outcome, calculator), cases, least=2 if is_long else len(cases) + 1)


def adders_of(calculator: Calculator, outcomes: Sequence[Outcome | None]) -> list[Adder]:
    """The primary fuel's, and the secondary's if the unit can run on it on the first day."""
    count, adders = len(outcomes) // len(calculator.fuels), []
    for position, fuel in enumerate(calculator.fuels):
        solved = list(filter(None, outcomes[position * count : (position + 1) * count]))
        name = fuel.name if fuel and calculator.secondary else ""
        if len(solved) == count:
            adders.append(Adder(name, solved, calculator.stated_adder(fuel), position > 0))
    return adders


def _outcome(calculator: Calculator, case: tuple[Scenario, bool]) -> Outcome | None:
    scenario, secondary = case
    problem, costs, steps = calculator.problem(scenario, secondary)
    top = calculator.top
    dispatcher = Dispatcher(problem, float(_TOLERANCE * top))
    if (best := dispatcher.solve()) is None:
        return None
    doubt = (best.bound - best.net_revenue) / top
    found = Outcome(scenario, Shadow(_ZERO, _ZERO, doubt), best, None, _ZERO, costs)
    numbered = list(enumerate(calculator.budgets))
    for _, period in groupby(numbered, lambda pair: pair[1].last):
        for position, budget in period:
            step = steps[problem.caps[position].resource]
            if not step or best.used[position] <= budget.left - step:
                continue
            if (less := dispatcher.solve((position, step))) is None:
                if secondary:
                    return None
                raise PolicylintError(
                    f"The study is infeasible: only {budget.show(budget.left)} is left of the "
                    f"limit of {budget}, so there is no hour to give up."
                )
            hours = (
                Fraction(len(best.output), best.starts) if budget.resource.kind == "starts" else 1
            )
            losses = (
                best.net_revenue - less.net_revenue,
                best.net_revenue - less.bound,
                best.bound - less.net_revenue,
            )
            shadow = Shadow(*(max(loss, _ZERO) / top / hours for loss in losses))
            if shadow.price > max(found.shadow.price, _TOLERANCE):
                found = found._replace(shadow=shadow, binding=budget, used=best.used[position])
        if found.binding:
            break
    return found
