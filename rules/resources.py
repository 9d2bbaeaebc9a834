"""Offer: what each type of resource may include, and the caps on ancillary services."""

from collections.abc import Iterator

from policylint.plugin import (
    M15,
    Context,
    Criterion,
    Policy,
    Problem,
    Severity,
    Span,
    Unit,
    formulas,
    rule,
    units,
    words,
)

from . import facts
from .snippets import block, in_unit, posted

OFFER = Criterion.OFFER


def _regulation(margin: int) -> str:
    return in_unit(
        "regulation", "minimum: 50 MW", "band: 10 MW", f"margin: {margin} $/MWh", "mileage: 5"
    )


def _reserve(amount: str) -> str:
    fields = ("average_penalty: 400 $/MWh", "response_rate: 80%", "event_share: 0.05%")
    return in_unit("synchronized_reserve", *fields, f"amount: {amount} $/MWh")


def _pumping(hours: int, weight: str = "MWh") -> str:
    sources = posted("lmp", "$/MWh", "hour") + posted("pumped", weight, "hour")
    cost = f"charging_cost: weighted_average(lmp, pumped, {hours} hours)"
    return sources + block("unit CT1", "type: pumped_storage", "efficiency: 75%", cost)


def _start(*fields: str) -> str:
    start = block("start hot", "heat: 80 MMBtu", "station_service: 2 MWh", *fields)
    return block("unit CT1", "station_service_rate: 30 $/MWh", start)


@rule(
    "resource-type-cost",
    OFFER,
    cites=(M15("3 to 11"),),
    bad=_start("net_generation: 5 MWh"),
    good=_start(),
)
def resource_type_cost(policy: Policy) -> Iterator[Problem]:
    """A unit has a cost that its type may not have.

    Hydro, wind, solar and storage have no fuel, no no-load cost and a performance factor of one.
    Only steam, combined cycle and nuclear units soak. Diesel maintenance is per MMBtu,
    unless an agreement bills otherwise. A reactor has no emissions. Only a unit
    that fires waste, biomass or landfill gas may hold a negative cost at zero.
    """
    for unit in policy.variants:
        for span, what, help in _barred(unit):
            message = f"{unit.name} is a {words.spoken(unit.type)} unit, which has no {what}."
            yield Problem(span, message, help or "Remove it.")


def _barred(unit: Unit) -> Iterator[tuple[Span, str, str]]:
    keys: dict[str, str] = {}
    start_keys: dict[str, str] = {}
    if not unit.burns_fuel:
        keys |= {"fuels": "fuel"} if unit.fuels else {"heat_input": "heat input"}
        keys |= {"emission": "emissions", "season": "performance factor"}
        start_keys |= dict.fromkeys(("heat", "heat_per_turbine", "startup_fuel"), "start fuel")
        yield from _without_fuel(unit)
    if unit.type == "nuclear":
        burned = [fuel for fuel in unit.all_fuels if fuel.type != "nuclear"]
        for emission in unit.emissions:
            if not (emission.fuels and set(emission.fuels) <= set(burned)):
                yield emission.span, "emission allowance cost", ""
    if not unit.stores_energy:
        keys |= {"efficiency": "efficiency factor", "charging_cost": "charging cost"}
        if unit.regulation and unit.regulation.losses:
            yield unit.regulation.losses.span, "storage losses", ""
    if unit.type not in facts.SOAKING:
        start_keys |= dict.fromkeys(("net_generation", "soak_time"), "soak process")
    if unit.type != "combined_cycle" and unit.pseudo_unit:
        keys["pseudo_unit"] = "pseudo-unit model"
    yield from ((unit.place(key), what, "") for key, what in keys.items() if unit.has(key))
    for start in unit.starts:
        yield from (
            (start.place(key), what, "") for key, what in start_keys.items() if start.has(key)
        )
    if unit.offer.floor_at_zero and not unit.fires_waste:
        yield unit.offer.place("floor_at_zero"), "floor on its offer without a waste fuel", ""
    for item in unit.maintenance if unit.type == "diesel" else ():
        if item.kind not in ("default", "ltsa") and item.amount.dimension not in (
            units.PER_MMBTU,
            None,
        ):
            yield (
                item.amount.span,
                f"maintenance in {item.amount.dimension}",
                "State it in $/MMBtu.",
            )


def _without_fuel(unit: Unit) -> Iterator[tuple[Span, str, str]]:
    for factor in (unit.performance_factor, unit.start_performance_factor):
        if factor and factor.value != 1:
            yield factor.span, "performance factor but one", ""
    if unit.regulation and (loss := unit.regulation.heat_rate_loss) and loss.value:
        yield loss.span, "heat rate loss", ""
    barred = {
        units.PER_HOUR: "no-load cost",
        units.PER_ESH: "no-load cost",
        units.PER_MMBTU: "heat input",
    }
    if unit.type == "wind":
        barred[units.PER_START] = "start cost but station service"
    for line in unit.adders:
        if line.amount.dimension in barred:
            yield line.amount.span, barred[line.amount.dimension], "State it in $/MWh."


@rule(
    "pumping-window",
    OFFER,
    cites=(M15("7.2"),),
    bad=_pumping(24),
    good=_pumping(168),
)
def pumping_window(policy: Policy) -> Iterator[Problem]:
    """Pumped storage averages its pumping cost over other than 168 hours.

    Manual 15 weights the LMP by the energy pumped in the previous seven days. A cost that is
    no such average, or reads a day-ahead price, gets a warning.
    """
    for unit in policy.variants:
        cost = unit.charging_cost if unit.type == "pumped_storage" else None
        for hours in cost.hours_averaged if cost else ():
            if cost and hours != facts.PUMPING_HOURS:
                message = (
                    f"{unit.name} averages its pumping cost over {words.counted(hours, 'hour')}."
                )
                yield Problem(cost, message, f"Use {facts.PUMPING_HOURS} hours.")
        if cost and cost.reads:
            is_summed = any(read.source.inputs != [read.source] for read in cost.reads)
            ahead = [
                s for s in cost.sources if s.is_price and words.said(s.description, r"day.ahead")
            ]
            if ahead or not (cost.hours_averaged or is_summed):
                message = (
                    f"The pumping cost of {unit.name} is not the real-time LMP, weighted by "
                    "pumping."
                )
                help = f"Write `weighted_average(lmp, pumped, {facts.PUMPING_HOURS} hours)`."
                yield Problem(cost, message, help, Severity.WARNING)


@rule(
    "price-as-weight",
    OFFER,
    cites=(M15("7.2"), M15("11.2.1")),
    bad=_pumping(168, "$/MWh"),
    good=_pumping(168),
)
def price_as_weight(policy: Policy, context: Context) -> Iterator[Problem]:
    """An hourly average is weighted by a price.

    The weight is the energy bought in each hour. A price as the weight leans to the expensive
    hours.
    """
    for use in context.uses:
        for weight in formulas.hourly_weights(use.formula):
            if weight.is_price:
                message = f"`weighted_average` is weighted by {weight.name}, which is a price."
                yield Problem(use.formula, message, "Weight it by an hourly quantity, such as MWh.")


@rule("regulation-cap", OFFER, cites=(M15("2.8"),), bad=_regulation(15), good=_regulation(12))
def regulation_cap(policy: Policy) -> Iterator[Problem]:
    """A regulation margin is over $12/MWh, a heat rate loss is over 0.35%, or VOM is counted twice.

    Manual 15 caps the first two. Only a resource that sells nothing but regulation may put VOM in
    its mileage offer, since the others recover it in their energy offer.
    """
    for unit in policy.variants:
        if not (regulation := unit.regulation):
            continue
        if (margin := regulation.margin) and margin.value > facts.REGULATION_MARGIN:
            yield Problem(margin, f"The regulation margin is {margin}.", "Use 12 $/MWh at most.")
        if (loss := regulation.heat_rate_loss) and loss.value > facts.REGULATION_HEAT_LOSS:
            yield Problem(loss, f"The heat rate loss is {loss}.", "Use 0.35% at most.")
        if (vom := regulation.vom) and vom.value and not regulation.regulation_only:
            message = f"{unit.name} sells energy too, so its regulation offer may not include VOM."
            yield Problem(vom, message, "Remove it, or write `regulation_only: yes` if that is so.")


@rule(
    "synchronized-reserve-cap",
    OFFER,
    cites=(M15("4.7"), M15("5.7"), M15("6.7"), M15("7.7"), M15("11.7")),
    bad=_reserve("7.50"),
    good=_reserve("0.04"),
)
def synchronized_reserve_cap(policy: Policy) -> Iterator[Problem]:
    """A synchronized reserve offer is above the expected value of the penalty.

    That value is the cap. The older margin of $7.50 serves past periods only.
    """
    for unit in policy.variants:
        reserve = unit.synchronized_reserve
        if (
            reserve
            and reserve.amount
            and reserve.amount.value > max(reserve.cap, words.rounded(reserve.cap))
        ):
            message = f"{unit.name} offers synchronized reserve at {reserve.amount}."
            yield Problem(reserve.amount, message, f"The cap is {words.shown(reserve.cap)} $/MWh.")
