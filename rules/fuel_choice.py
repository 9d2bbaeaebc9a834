"""Systematic: a dual-fuel unit offers its cheapest available fuel."""

from collections.abc import Iterator

from policylint.plugin import MMU, Criterion, Policy, Problem, rule

from .snippets import dual_fuel

_CITES = (MMU("2.1.3"),)


def _choosing(choose: str, every: str) -> str:
    return dual_fuel("dual_fuel", f"choose: {choose}", f"every: {every}")


_SOUND = _choosing("lowest_cost", "hour")


@rule(
    "dual-fuel-lowest-cost",
    Criterion.SYSTEMATIC,
    cites=_CITES,
    bad=_choosing("lowest_fuel_price", "hour"),
    good=_SOUND,
)
def dual_fuel_lowest_cost(policy: Policy) -> Iterator[Problem]:
    """A unit with several fuels does not `choose: lowest_cost`.

    Its marginal cost is the lowest across its available fuels. The cheaper fuel per MMBtu can
    lose through its heat rate or its emissions. A unit with a `schedule` offers every fuel.
    """
    for unit in policy.units:
        block = unit.dual_fuel
        if unit.is_dual_fuel and not block and not unit.has_schedules:
            message = f"{unit.name} has several fuels, but does not say how it chooses."
            help = "Add a `dual_fuel` block with `choose: lowest_cost` and `every: hour`."
            yield Problem(unit.place("fuels"), message, help)
        elif unit.is_dual_fuel and block and block.choose != "lowest_cost":
            message = f"{unit.name} does not choose its fuel by lowest cost."
            yield Problem(block.place("choose"), message, "Write `choose: lowest_cost`.")


@rule(
    "dual-fuel-hourly",
    Criterion.SYSTEMATIC,
    cites=_CITES,
    bad=_choosing("lowest_cost", "day"),
    good=_SOUND,
)
def dual_fuel_hourly(policy: Policy) -> Iterator[Problem]:
    """A unit with several fuels does not choose `every: hour`.

    Gas prices change within the operating day, when the gas day turns.
    """
    for unit in policy.units:
        if unit.is_dual_fuel and (block := unit.dual_fuel) and block.every != "hour":
            message = f"{unit.name} does not compare its fuels every hour."
            yield Problem(block.place("every"), message, "Write `every: hour`.")
