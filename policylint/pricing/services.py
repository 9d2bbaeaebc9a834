"""Regulation offers (Manual 15, 2.8 and 11.8) and the cap on synchronized reserve (4.7)."""

from functools import cache, partial

from policylint.model.formulas import Formula
from policylint.model.services import Regulation
from policylint.pricing.costs import ZERO, CostCurve, with_factor
from policylint.pricing.rates import HourlyRates
from policylint.pricing.working import Number, extreme, rounded_down, total
from policylint.quantities.operators import Relation

# The name in `expect` and JSON: the name in words, the unit, and the decimals shown.
SERVICES = {
    "regulation_capability": ("regulation capability", "$/MWh", 2),
    "regulation_mileage": ("regulation mileage", "$/MW", 4),
    "synchronized_reserve": ("synchronized reserve cap", "$/MWh", 4),
}


def service_offers(
    hourly: HourlyRates, cost: CostCurve, fuel_cost: Number | None
) -> dict[str, Number]:
    found = {}
    if regulation := hourly.unit.regulation:
        # Worked out once, and only if `when` holds. The workbook needs a cell for each offer.
        both = cache(partial(_regulation, hourly, regulation, cost, fuel_cost))
        for position, key in enumerate(("regulation_capability", "regulation_mileage")):
            offer = partial(lambda n: both()[n], position)
            name, when = SERVICES[key][0], regulation.when
            number = hourly.amounts.provided(name, when, offer) if when else offer()
            if number is not None:
                found[key] = (number, regulation.span)
    if reserve := hourly.unit.synchronized_reserve:
        shortfall = 1 - hourly.amounts.given("response rate", reserve.response_rate)
        penalty = hourly.amounts.given("average penalty", reserve.average_penalty)
        cap = penalty * shortfall * hourly.amounts.given("event share", reserve.event_share)
        found["synchronized_reserve"] = (cap, reserve.span)
    return {
        key: hourly.working.figure(SERVICES[key][0], number, SERVICES[key][1], span)
        for key, (number, span) in found.items()
    }


def _regulation(
    hourly: HourlyRates, regulation: Regulation, cost: CostCurve, fuel_cost: Number | None
) -> tuple[Number, Number]:
    figure, span = hourly.working.figure, regulation.span
    lower_load = unsteady = None
    if cost.heat and fuel_cost is not None and regulation.minimum and regulation.band:
        low, high = regulation.minimum.value, hourly.eco_max
        if isinstance(hourly.unit.eco_max, Formula):
            fault = "The regulation minimum of {} MW is not below the `eco_max` of {} MW."
            hourly.amounts.insist(low, Relation.BELOW, high, fault, regulation.minimum.span)
        factor = cost.rates.heat_factor
        rate_low, rate_high = (
            figure(
                f"heat rate at {name}",
                with_factor(factor, cost.heat_input(mw)) / mw,
                "MMBtu/MWh",
                span,
            )
            for name, mw in (("regulation minimum", low), ("eco max", high))
        )
        extra = extreme("max", ZERO, rate_low - rate_high) * low * fuel_cost / (high - low)
        lower_load = figure("cost of lower load", extra, "$/MWh", span)
        if regulation.heat_rate_loss:
            lost = (
                hourly.amounts.given("heat rate loss", regulation.heat_rate_loss) * rate_high * high
            )
            extra = lost * fuel_cost / hourly.amounts.given("regulation band", regulation.band)
            unsteady = figure("cost of unsteady operation", extra, "$/MWh", span)
    margin = hourly.amounts.given("margin", regulation.margin) if regulation.margin else None
    vom = hourly.amounts.given("regulation VOM", regulation.vom) if regulation.vom else None
    losses = hourly.amounts.once("storage losses", regulation.losses) if regulation.losses else None
    movement = total(unsteady, vom, losses) or ZERO
    mileage = movement / hourly.amounts.given("mileage", regulation.mileage)
    if regulation.round_down_to:
        mileage = rounded_down(mileage, regulation.round_down_to.value)
    return total(lower_load, margin) or ZERO, mileage
