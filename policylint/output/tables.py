"""The tables that the terminal, the report and the Word document all show."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from policylint import files
from policylint.model.adders import Maintenance
from policylint.model.analysis import fixed_value
from policylint.model.figures import value_of
from policylint.model.sources import Source
from policylint.pricing.costs import ZERO
from policylint.pricing.examples import Comparison
from policylint.pricing.offers import Choice, FuelOffer
from policylint.pricing.services import SERVICES
from policylint.pricing.submitted import rounded_offer
from policylint.pricing.working import Step, exact
from policylint.quantities import units
from policylint.quantities.clock import EASTERN, Moment
from policylint.quantities.numbers import fixed, plain, shown
from policylint.words import sentence, spoken


class Table(NamedTuple):
    """`numeric` holds the columns that align to the right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    caption: str = ""
    remarks: Sequence[str] = ()


def when_priced(moment: Moment) -> str:
    hour, taken = moment.hour, moment.priced_at.astimezone(EASTERN)
    return (
        f"{hour.day}, hour ending {hour.ending}, {spoken(moment.market)} market; "
        f"prices taken on {taken:%Y-%m-%d at %H:%M} Eastern"
    )


def offer_parts(offer: FuelOffer) -> dict[str, tuple[str, str]]:
    """Each part's name and figure, by its key in `expect`."""
    figures = rounded_offer(offer)
    parts = {"fuel": ("Fuel", figures.fuel), "method": ("Method", figures.method)}
    if figures.fuel_cost:
        parts["fuel_cost"] = ("Fuel cost", f"{figures.fuel_cost} {offer.fuel_cost_unit}")
    parts["no_load"] = ("No-load", f"{figures.no_load} $/h")
    for state, cost in figures.starts.items():
        parts[f"start {state}"] = (f"{state.capitalize()} start", f"{cost} $/start")
    for mw, price in figures.curve:
        parts[f"at {mw} MW"] = (f"Price at {mw} MW", f"{price} $/MWh")
    for key, cost in figures.services.items():
        parts[key] = (SERVICES[key][0].capitalize(), f"{cost} {SERVICES[key][1]}")
    return {key: part for key, part in parts.items() if part[1]}


def offer_table(offer: FuelOffer, comparisons: Sequence[Comparison] = ()) -> Table:
    parts = offer_parts(offer)
    if not comparisons:
        return Table(("Part", "Offer"), list(parts.values()), (1,))
    rows = {key: [name, figure, "", ""] for key, (name, figure) in parts.items()}
    for check in comparisons:
        name = (
            rows[check.key][0]
            if check.key in rows
            else sentence(check.name.removeprefix("the "))[:-1]
        )
        outcome = "matches" if check.matches else "DIFFERS"
        rows[check.key] = [name, check.computed or "none", check.expected, outcome]
    return Table(("Part", "Computed", "Expected", "Result"), list(rows.values()), (1, 2))


def fuel_table(choice: Choice) -> Table | None:
    """The dual-fuel comparison."""
    unit = choice.offer.unit
    if not unit.is_dual_fuel or not choice.offer.blend:
        return None
    rows = [
        [
            offer.fuel,
            offer.method,
            fixed(offer.fuel_cost or ZERO, 4),
            fixed(exact(offer.full_load_cost), 2, ","),
            "offered" if offer is choice.offer else "not cheaper",
        ]
        for offer in choice.offers
    ]
    rows += [[fuel.name, "", "", "", "unavailable"] for fuel in choice.unavailable]
    header = ("Fuel", "Method", "Fuel cost, $/MMBtu", f"Cost at {unit.eco_max}, $/h", "Choice")
    remarks = [
        f"{other.fuel} is cheaper at {plain(mw, 1)} MW. The choice is made at full load."
        for other, mw in choice.cheaper_elsewhere()
    ]
    return Table(header, rows, (2, 3), remarks=remarks)


def history_table(item: Maintenance) -> Table | None:
    """What a maintenance adder counts, and what it leaves out."""
    if not (history := item.from_history):
        return None
    rows = []
    for expense in history.expenses:
        row = [str(expense.year), spoken(expense.kind), fixed(expense.cost, 2, ",")]
        if expense.escalated is None:
            rows.append([*row, "", f"not counted: {expense.left_out}"])
        else:
            ratio = f"{history.index[history.adder_year]} / {history.index[expense.year]}"
            rows.append([*row, ratio, fixed(expense.escalated, 2, ",")])
    years, factors = history.counted_years, item.cyclic_factors
    operated = shown(history.total(history.per, factors) or ZERO)
    remarks = []
    if history.per == units.ESH and factors:
        hours, starts = (shown(history.total(m, None) or ZERO) for m in (units.HOURS, units.STARTS))
        peak = shown(sum((value_of(year.peak_hours) for year in years), ZERO))
        remarks.append(
            f"ESH = {factors.starting or 0} × {starts} starts + {hours} hours + "
            f"{factors.peaking or 0} × {peak} peak hours = {operated}."
        )
    remarks.append(
        f"Adder = ${fixed(history.dollars, 2, ',')} / {operated} {history.per} = "
        f"{shown(fixed_value(item.amount) or ZERO)} {item.amount.dimension}."
    )
    caption = (
        f"{item.name}: {years[0].label} to {years[-1].label}, in dollars of {history.adder_year}"
    )
    return Table(
        ("Year", "Kind", "Cost, $", "Escalation", "Counted, $"), rows, (2, 3, 4), caption, remarks
    )


def timing(source: Source) -> str:
    if source.value:
        return f"fixed at {source.value}"
    if not (posting := source.posting):
        return f"dated deliveries and burns, in {source.measure.text}"
    day = {"day_before": "the day before", "same_day": "the same day", "day_after": "the day after"}
    if posting.covers == "month":
        day = {
            "day_before": "the day before the month begins",
            "same_day": "the month's first day",
            "day_after": "the day after the month ends",
        }
    measure = {"count": "a count", "yes_no": "yes or no"}.get(
        source.measure.text, source.measure.text
    )
    posted = f"posted at {posting.clock:%H:%M} {day[posting.when]}"
    return f"{measure} for each {spoken(posting.covers)}, {posted}"


def sections(steps: Sequence[Step]) -> list[tuple[str, list[Step]]]:
    grouped: dict[str, list[Step]] = {}
    for step in steps:
        grouped.setdefault(step.section, []).append(step)
    return [
        (sentence(name if name.startswith("offer") else f"cost of {name or 'energy'}")[:-1], group)
        for name, group in grouped.items()
    ]


def file_table(paths: Iterable[Path]) -> Table:
    return Table(("File", "SHA-256"), [(path.name, files.sha256_of(path)) for path in paths])
