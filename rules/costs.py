"""Marginal cost: fuel cost lines, operating costs, credits and opportunity cost."""

from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Criterion,
    Policy,
    Problem,
    Severity,
    formulas,
    rule,
    units,
    words,
)

from .snippets import adder, fuel_cost, in_unit

MARGINAL = Criterion.MARGINAL_COST
_USAGE = fuel_cost("usage", "transportation", "0.12 $/MMBtu")
_WATER = adder("operating injection", "kind: water", "amount: 0.20 $/MWh")
_FORBIDDEN = {
    "pipeline_penalty": "a pipeline penalty",
    "ratable_take": "a balancing charge for ratable take",
    "true_up": "a true-up of earlier estimates",
    "risk_premium": "a risk premium",
}


@rule(
    "fixed-cost",
    MARGINAL,
    cites=(MMU("1.1"), M15("2.2.4"), M15("2.6.8.1")),
    bad=fuel_cost("firm_transport", "reservation", "42000 $/month"),
    good=_USAGE,
)
def fixed_cost(policy: Policy) -> Iterator[Problem]:
    """A cost is a reservation or demand charge, a fixed lease, or an amount per calendar time.

    It is paid whether or not the unit runs, so it belongs in the capacity market.
    """
    help = "Remove it. Only a charge on each unit of fuel or energy is a marginal cost."
    for fuel in policy.fuels:
        for cost in policy.costs_of(fuel):
            if cost.kind in ("reservation", "lease") or cost.amount.is_per_calendar_time:
                where = cost.amount.span if cost.amount.is_per_calendar_time else cost.place("kind")
                yield Problem(where, f"{cost.name} is a fixed cost of {fuel.name}.", help)
    for unit in policy.variants:
        for line in unit.adders:
            if line.amount.is_per_calendar_time and line not in unit.maintenance:
                yield Problem(
                    line.amount,
                    f"{line.name} is an amount per calendar time.",
                    help,
                    follows=("time-based-operating-cost",),
                    cause=line.syntax.extent,
                )


@rule(
    "forbidden-fuel-charge",
    MARGINAL,
    cites=(M15("2.2.2"), MMU("2.1")),
    bad=fuel_cost("overrun", "pipeline_penalty", "0.50 $/MMBtu"),
    good=_USAGE,
)
def forbidden_fuel_charge(policy: Policy) -> Iterator[Problem]:
    """A fuel cost is a pipeline penalty, ratable-take balancing, a true-up or a risk premium.

    Manual 15 bars the first three. A risk premium fails only the monitor's standard, by inference:
    its list of fuel costs does not have one.
    """
    for fuel in policy.fuels:
        for cost in policy.costs_of(fuel):
            if cost.kind in _FORBIDDEN:
                message = f"{cost.name} is {_FORBIDDEN[cost.kind]}, which an offer may not include."
                only = cost.kind == "risk_premium"
                yield Problem(cost.place("kind"), message, "Remove it.", mmu_only=only)


@rule(
    "misplaced-cost",
    MARGINAL,
    severity=Severity.WARNING,
    cites=(MMU("2.1"),),
    bad=fuel_cost("odorant", "additive", "0.01 $/MMBtu"),
    good=adder("operating odorant", "kind: additive", "amount: 0.01 $/MMBtu"),
)
def misplaced_cost(policy: Policy) -> Iterator[Problem]:
    """Fuel handling or an additive is a fuel cost line.

    They are operating costs, which PJM reviews and approves separately.
    """
    for fuel in policy.fuels:
        for cost in policy.costs_of(fuel):
            if cost.kind in ("handling", "additive"):
                message = f"{cost.name} is an operating cost, not a cost of {fuel.name}."
                yield Problem(cost.place("kind"), message, "Move it to an `operating` block.")


@rule(
    "time-based-operating-cost",
    MARGINAL,
    cites=(MMU("2.2.1"),),
    bad=adder("operating lube_oil", "kind: lubricant", "due: 6 months", "amount: 0.10 $/MWh"),
    good=adder("operating lube_oil", "kind: lubricant", "due: 4000 h", "amount: 0.10 $/MWh"),
)
def time_based_operating_cost(policy: Policy) -> Iterator[Problem]:
    """A consumable is used by the calendar.

    What is replaced on a schedule is not consumed by producing energy.
    """
    for unit in policy.variants:
        for line in unit.operating:
            if due := next((d for d in line.due if d.dimension == units.CALENDAR), None):
                message = f"{line.name} falls due every {due}, whether or not {unit.name} runs."
                yield Problem(due, message, "Remove it from the offer.")


@rule(
    "excluded-operating-cost",
    MARGINAL,
    cites=(MMU("2.2"), M15("2.6.2")),
    bad=adder("operating night_shift", "kind: labor", "amount: 0.20 $/MWh"),
    good=_WATER,
)
def excluded_operating_cost(policy: Policy) -> Iterator[Problem]:
    """An operating cost is labor.

    Operating costs are consumables. Staff who run the unit are not, even on overtime. Manual 15
    allows extra staff for a start; a waiver can say so.
    """
    for unit in policy.variants:
        for line in unit.operating:
            if line.kind == "labor":
                message = f"{line.name} is labor, which is not an operating cost."
                yield Problem(line.place("kind"), message, "Remove it from the offer.")


@rule(
    "operating-cost-unit",
    MARGINAL,
    severity=Severity.WARNING,
    cites=(M15("2.6.8"),),
    bad=adder("operating injection", "kind: water", "amount: 15 $/h"),
    good=_WATER,
)
def operating_cost_unit(policy: Policy) -> Iterator[Problem]:
    """An operating cost is not in $/MMBtu or $/MWh.

    PJM approves operating costs in those two forms only.
    """
    for unit in policy.variants:
        for line in unit.operating:
            if line.amount.dimension in (units.PER_HOUR, units.PER_START):
                message = f"{line.name} is in {line.amount.dimension}."
                yield Problem(line.amount, message, "State it in $/MMBtu or $/MWh.")


@rule(
    "credits-unstated",
    MARGINAL,
    cites=(M15("2.2.2"),),
    bad="fuel gas { type: landfill_gas }",
    good="fuel gas { type: landfill_gas }\n"
    + adder("credit recs", "kind: rec", "amount: 12 $/MWh"),
)
def credits_unstated(policy: Policy) -> Iterator[Problem]:
    """A unit that may receive RECs or PTCs has a non-zero offer and says nothing of them.

    They lower the cost of each MWh. This concerns wind, solar, hydro, nuclear, biomass and
    landfill gas. A unit that receives none says so with a credit of 0 $/MWh.
    """
    for unit in policy.variants:
        renewable = any(fuel.type in ("biomass", "landfill_gas") for fuel in unit.fuels)
        if not renewable and unit.type not in ("wind", "solar", "hydro", "nuclear"):
            continue
        amounts = [line.amount for line in unit.adders] + [e.price for e in unit.emissions]
        amounts += [method.price for fuel in unit.fuels for method in fuel.methods]
        amounts += [cost.amount for fuel in unit.fuels for cost in fuel.costs]
        costly = any(formulas.fixed_value(amount) != 0 for amount in amounts)
        costly = costly or any(start.station_service for start in unit.starts)
        if costly and not any(credit.kind in ("rec", "ptc") for credit in unit.credits):
            help = "Add a `credit` of kind `rec` or `ptc`, with 0 $/MWh if it receives none."
            yield Problem(unit, f"{unit.name} does not say how RECs and PTCs count.", help)


@rule(
    "negative-credit",
    MARGINAL,
    bad=adder("credit recs", "kind: rec", "amount: -12 $/MWh"),
    good=adder("credit recs", "kind: rec", "amount: 12 $/MWh"),
)
def negative_credit(policy: Policy) -> Iterator[Problem]:
    """A credit is a fixed amount below zero.

    Credits are subtracted, so a minus sign turns one into a cost.
    """
    for unit in policy.variants:
        for credit in unit.credits:
            if (formulas.fixed_value(credit.amount) or 0) < 0:
                message = f"{credit.name} is negative, so it raises the offer."
                yield Problem(credit.amount, message, "Remove the minus sign.")


@rule(
    "unsupported-opportunity-cost",
    MARGINAL,
    cites=(M15("12.2"), M15("12.7.7")),
    bad=in_unit("opportunity_cost", "amount: 16.05 $/MWh"),
    good=in_unit(
        "opportunity_cost",
        "amount: 16.05 $/MWh",
        "limit: environmental",
        'evidence: "Air permit; adder from the market monitor"',
    ),
)
def unsupported_opportunity_cost(policy: Policy) -> Iterator[Problem]:
    """An opportunity cost has no qualifying `limit`, or no `evidence`.

    Only three limits qualify: an environmental one that a regulator imposes, an equipment limit
    from the maker or insurer, and a fuel limit from force majeure.
    """
    for unit in policy.variants:
        for cost in unit.opportunity_costs:
            in_prose = cost.limit.startswith('"')
            has = {"qualifying `limit`": cost.limit and not in_prose, "`evidence`": cost.evidence}
            if lacks := [what for what, stated in has.items() if not stated]:
                message = f"The opportunity cost of {unit.name} has no {words.listed(lacks, 'or')}."
                help = "Name the limit (`environmental`, `equipment` or `fuel`) and its document."
                yield Problem(cost, message, help)
