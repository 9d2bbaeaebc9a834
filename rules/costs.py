"""Marginal cost: fuel cost lines, operating costs, credits and opportunity cost."""

from collections.abc import Iterator

from policylint.plugin import (
    M15,
    MMU,
    Block,
    Context,
    Criterion,
    Formula,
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
_BY_QUANTITY = (
    r"(?:per|each|every|by the) (?:\w+ )?(?:ton|gallon|barrel|mmbtu|load|car|deliver\w+|unit)s?|"
    r"tonnage|volumetric|per.ton"
)
_BY_THE_LOAD = (
    r"(?:per|each|every|by the) (?:[\w,-]+ ){0,2}(?:(?:truck|car|train)?load|car|train)s?"
)
_PLANNED = r"(?:planned|plan|expected|forecast\w*|budget\w*|projected|assumed|anticipated|target)"
_SPENT = r"(?:invoices?|ledger|actual|histor\w+|last year(?:'s)?|spen[dt]\w*|records?|20\d\d)"
_HANDLING = (
    r"(?:handling|additives?|odorants?|biocides?|dust (?:control|suppress\w+)|yard|dozers?|"
    r"conveyors?|limestone|ammonia|ash)"
)
_START_STAFF = r"(?:extra|additional|added|call.?(?:out|in)|called.in)"
_IDLE = (
    r"(?:potable|drinking|sanitary|sewer|domestic|office|irrigation|lawn|lay.?up|(?:while|"
    r"when) (?:the unit is )?(?:idle|off.?line)|fire.water)"
)
_OWN_LIMIT = (
    r"(?:self.imposed|voluntar\w+|internal|corporate|company policy|management|business plan|"
    r"prefer\w*)"
)
_IMPOSED = {
    "environmental": (
        r"(?:permits?|title v|regulat\w+|agency|epa|dep|decree|order|law|statute|rule)",
        "permit or regulation",
    ),
    "equipment": (
        r"(?:oem|maker|manufacturer|vendor|insur\w+|bulletin|til)(?:'s)?",
        "restriction from the maker or insurer",
    ),
    "fuel": (r"force.majeure", "force majeure"),
}
_EARNED = (
    r"(?:receives?|earns?|sells?) (?!no\b|none|nothing|neither)(?:[\w-]+ ){0,3}(?:credit|rec|ptc|"
    r"certificate)s?"
)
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
    """A cost is a reservation or demand charge, or an amount per calendar time.

    It is paid whether or not the unit runs, so it belongs in the capacity market. Dividing it by
    a planned burn or planned hours does not change that. A lease that is billed on each ton is
    fine, and so is an adder that divides past spending by past output.
    """
    help = "Remove it. Only a charge on each unit of fuel or energy is a marginal cost."
    for fuel in policy.fuels:
        for cost in policy.costs_of(fuel):
            if cost.kind == "reservation" or cost.amount.is_per_calendar_time:
                where = cost.amount.span if cost.amount.is_per_calendar_time else cost.place("kind")
                yield Problem(where, f"{cost.name} is a fixed cost of {fuel.name}.", help)
            elif spread := list(_spread(cost, cost.amount, help, may_be_history=False)):
                yield from spread
            elif cost.kind == "lease" and not words.said(cost.description, _BY_QUANTITY):
                message = (
                    f"Nothing says that the lease {cost.name} is billed on the fuel delivered."
                )
                advice = "Say so in its evidence. If it is fixed, remove it."
                yield Problem(cost.place("kind"), message, advice, Severity.WARNING)
        for method in fuel.methods if fuel.type != "nuclear" else ():
            yield from _spread(method, method.price, help, may_be_history=False)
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
            elif line in unit.own_costs and not line.amount.is_per_calendar_time:
                yield from _spread(line, line.amount, help, may_be_history=True)


def _spread(line: Block, amount: Formula, help: str, may_be_history: bool) -> Iterator[Problem]:
    """A fixed sum that is divided by a quantity, so that it looks variable."""
    periodic = formulas.calendar_amounts(amount)
    if not periodic and not formulas.spread_over(amount):
        return
    text = ". ".join([line.description, *(source.description for source in amount.sources)])
    planned, is_history = words.said(text, _PLANNED), words.said(text, _SPENT)
    is_paid = is_history and not any(source.value for source in amount.sources)
    posted = [p for p in periodic if isinstance(p, formulas.Read) and not p.source.value]
    if len(posted) < len(periodic) and (planned or not (may_be_history and is_history)):
        is_certain = (
            planned or not may_be_history or any(isinstance(p, formulas.Read) for p in periodic)
        )
        message = (
            f"{line.name} spreads a sum that is due by the calendar over fuel, energy or hours."
        )
        yield Problem(amount, message, help, None if is_certain else Severity.WARNING)
    elif planned or not (may_be_history or is_paid or words.said(text, _BY_THE_LOAD)):
        over = f'a quantity that is described as "{planned}"' if planned else "a fixed quantity"
        severity = None if planned and not may_be_history else Severity.WARNING
        yield Problem(amount, f"{line.name} divides a sum by {over}.", help, severity)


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
    cites=(MMU("2.1"), M15("2.6.8.1")),
    bad=fuel_cost("odorant", "additive", "0.01 $/MMBtu"),
    good=adder("operating odorant", "kind: additive", "amount: 0.01 $/MMBtu"),
)
def misplaced_cost(policy: Policy) -> Iterator[Problem]:
    """Fuel handling or an additive is a fuel cost line, or an overhaul or a railcar lease is an
    operating cost.

    The first two are operating costs, which PJM reviews and approves separately.
    """
    for fuel in policy.fuels:
        for cost in policy.costs_of(fuel):
            if cost.kind in ("handling", "additive"):
                message = f"{cost.name} is an operating cost, not a cost of {fuel.name}."
                yield Problem(cost.place("kind"), message, "Move it to an `operating` block.")
            elif phrase := words.said(
                cost.name if cost.kind == "transportation" else cost.description, _HANDLING
            ):
                message = f'{cost.name} is described as "{phrase}", which is an operating cost.'
                yield Problem(cost, message, "Move it to an `operating` block, and count it once.")
    for unit in policy.variants:
        for line in unit.operating:
            if phrase := words.said(
                line.description,
                r"(?:rail.?car|barge|truck|trailer)s? leases?",
                r"leased (?:rail.?car|barge|truck)s?",
            ):
                message = f'{line.name} is described as "{phrase}", which is no operating cost.'
                yield Problem(
                    line, message, "If it is billed on each ton, make it a cost of the fuel."
                )
            elif phrase := words.said(line.description, r"overhauls?", r"ltsa", r"spare parts"):
                message = f'{line.name} is described as "{phrase}", which is maintenance.'
                yield Problem(line, message, "Move it to a `maintenance` block.")


@rule(
    "time-based-operating-cost",
    MARGINAL,
    cites=(MMU("2.2.1"), M15("2.6.8")),
    bad=adder("operating lube_oil", "kind: lubricant", "due: 6 months", "amount: 0.10 $/MWh"),
    good=adder("operating lube_oil", "kind: lubricant", "due: 4000 h", "amount: 0.10 $/MWh"),
)
def time_based_operating_cost(policy: Policy) -> Iterator[Problem]:
    """A consumable is used by the calendar.

    What is replaced on a schedule is not consumed by producing energy. A description that says so,
    or that names a use other than producing energy, gets a warning.
    """
    for unit in policy.variants:
        for line in unit.operating:
            if due := next((d for d in line.due if d.dimension == units.CALENDAR), None):
                message = f"{line.name} falls due every {due}, whether or not {unit.name} runs."
                yield Problem(due, message, "Remove it from the offer.")
            elif (
                line.kind not in ("default", "emission_fee")
                and not line.amount.is_per_calendar_time
            ):
                idle = words.said(line.description, _IDLE)
                if phrase := idle or next(
                    (h.phrase for h in words.calendar_work(line.description)), ""
                ):
                    message = (
                        f'{line.name} is described as "{phrase}", so running may not cause it.'
                    )
                    yield Problem(
                        line, message, "Count only what producing energy uses.", Severity.WARNING
                    )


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
    allows extra staff for a start: state that in $/start, and say so in the evidence.
    """
    for unit in policy.variants:
        for line in unit.operating:
            is_for_start = line.amount.dimension == units.PER_START
            if line.kind == "labor" and not (
                is_for_start and words.said(line.description, _START_STAFF)
            ):
                message = f"{line.name} is labor, which is not an operating cost."
                yield Problem(line.place("kind"), message, "Remove it from the offer.")


@rule(
    "operating-cost-unit",
    MARGINAL,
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
            if line.kind != "labor" and line.amount.dimension in (units.PER_HOUR, units.PER_START):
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
        for credit in unit.credits:
            kept = formulas.fixed_value(credit.amount) == 0 and words.said(
                credit.description, _EARNED
            )
            if kept and credit.kind in ("rec", "ptc"):
                message = f'{credit.name} is zero, although its text says "{kept}".'
                yield Problem(credit, message, "Subtract what the unit receives.", Severity.WARNING)


@rule(
    "negative-credit",
    MARGINAL,
    bad=adder("credit recs", "kind: rec", "amount: -12 $/MWh"),
    good=adder("credit recs", "kind: rec", "amount: 12 $/MWh"),
)
def negative_credit(policy: Policy, context: Context) -> Iterator[Problem]:
    """A credit is below zero, at its fixed figures or the examples' prices.

    Credits are subtracted, so a minus sign turns one into a cost.
    """
    for unit in policy.variants:
        for credit in unit.credits:
            if max(context.sizes(credit.amount), default=0) < 0:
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
    from the maker or insurer, and a fuel limit from force majeure. Evidence that names none of
    these gets a warning.
    """
    for unit in policy.variants:
        for cost in unit.opportunity_costs:
            in_prose = cost.limit.startswith('"')
            has = {
                "qualifying `limit`": cost.limit and not in_prose,
                "`evidence`": not words.is_empty(cost.evidence),
            }
            if lacks := [what for what, stated in has.items() if not stated]:
                message = f"The opportunity cost of {unit.name} has no {words.listed(lacks, 'or')}."
                help = "Name the limit (`environmental`, `equipment` or `fuel`) and its document."
                yield Problem(cost, message, help)
            elif phrase := words.said(cost.description, _OWN_LIMIT):
                message = f'The limit of {unit.name} is described as "{phrase}".'
                help = "A limit that the seller chose does not qualify."
                yield Problem(cost, message, help, Severity.WARNING)
            elif not words.said(cost.description, _IMPOSED[cost.limit][0]):
                message = (
                    f"The evidence for the {cost.limit} limit of {unit.name} names no "
                    f"{_IMPOSED[cost.limit][1]}."
                )
                yield Problem(
                    cost.place("evidence"), message, "Name that document.", Severity.WARNING
                )
