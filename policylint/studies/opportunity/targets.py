"""Which adders a study estimates: one for each fuel, and one for each fuel's duct firing."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from policylint.errors import PolicylintError
from policylint.model.analysis import fixed_value
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.studies.opportunity.budgets import Resource
from policylint.studies.opportunity.margins import duct_firing_of
from policylint.studies.opportunity.stated import StatedAdder
from policylint.studies.opportunity.study import Operation


class Target(NamedTuple):
    """`fuel` is the first of a blend, and None for a unit without fuel.

    One that `is_secondary` rests on a minimum run on its fuel on the first day (12.7.8). `stated`
    is the most that the policy itself adds.
    """

    fuel: Fuel | None
    is_duct: bool
    is_secondary: bool
    stated: Fraction | None


def _variants_on(unit: Unit, fuel: Fuel | None) -> list[Unit]:
    return [variant for variant in unit.variants if fuel is None or fuel in variant.offered_fuels]


def _counts(resource: Resource, unit: Unit, fuel: Fuel | None) -> bool:
    """Whether running or starting on a fuel uses a resource."""
    if not (resource.name and fuel and unit.is_dual_fuel):
        return True
    for variant in _variants_on(unit, fuel):
        running = variant.fuels if variant.co_firing else (fuel,)
        burned = [(each, False) for each in running]
        burned += [(each, True) for each in (*running, *variant.startup_fuels)]
        if resource.kind == "fuel":
            if any(each.name.lower() == resource.name for each, _ in burned):
                return True
            continue
        emissions = [each for each in variant.emissions if each.name.lower() == resource.name]
        rates = (emission.rate_for(*pair) for emission in emissions for pair in burned)
        if any(rate and fixed_value(rate) != 0 for rate in rates):
            return True
    return False


def favors_a_fuel(unit: Unit, resources: Sequence[Resource]) -> bool:
    """Whether some limit is not one that "applies regardless of the fuel type" (12.7.8)."""
    return unit.is_dual_fuel and any(
        (resource.kind == "fuel" and resource.name)
        or not all(_counts(resource, unit, fuel) for fuel in unit.fuels)
        for resource in resources
    )


def targets(
    unit: Unit, operation: Operation, resources: Sequence[Resource], stated: Sequence[StatedAdder]
) -> list[Target]:
    """Those that a limit counts. Then any other that the policy states, whose estimate is zero."""
    fuels = list(unit.fuels) if unit.is_dual_fuel else [next(iter(unit.fuels), None)]
    whole = [resource for resource in resources if not resource.is_duct]
    has_duct_limit = len(whole) < len(resources)
    ducted = [
        fuel
        for fuel in fuels
        if has_duct_limit
        and any(duct_firing_of(v, fuel, operation) for v in _variants_on(unit, fuel))
    ]
    if has_duct_limit and not ducted:
        raise PolicylintError(
            f"The heat input of {unit.name} has no break, so the study needs "
            '`operation.duct_firing_above`, as in "560 MW".'
        )

    def amounts(fuel: Fuel | None, is_duct: bool) -> Iterator[Fraction]:
        for own in stated:
            duct = duct_firing_of(own.variant, fuel, operation) if fuel in ducted else None
            is_on_duct = bool(duct and own.cost.above and own.cost.above.value >= duct)
            if own.fuel is fuel and own.highest is not None and is_on_duct == is_duct:
                yield own.highest

    def target(fuel: Fuel | None, is_duct: bool) -> Target:
        is_shared = bool(whole) and not is_duct and not favors_a_fuel(unit, resources)
        highest = max(amounts(fuel, is_duct), default=None)
        return Target(fuel, is_duct, is_shared and fuel is not fuels[0], highest)

    counted = [fuel for fuel in fuels if any(_counts(each, unit, fuel) for each in whole)]
    found = [*(target(fuel, False) for fuel in counted), *(target(fuel, True) for fuel in ducted)]
    uncounted = [target(fuel, False) for fuel in fuels if fuel not in counted]
    found += [each for each in uncounted if each.stated is not None]
    return found or uncounted[:1]
