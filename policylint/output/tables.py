"""The tables that the terminal, the report and the Word document all show."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from policylint import files
from policylint.model.adders import Maintenance
from policylint.model.analysis import fixed_value
from policylint.model.figures import Figure, value_of
from policylint.model.sources import Source
from policylint.pricing.choice import Choice
from policylint.pricing.costs import ZERO
from policylint.pricing.examples import Comparison
from policylint.pricing.offers import FuelOffer
from policylint.pricing.services import SERVICES
from policylint.pricing.submitted import rounded_offer
from policylint.pricing.working import Step, exact
from policylint.quantities import units
from policylint.quantities.clock import EASTERN, Moment
from policylint.quantities.numbers import fixed, plain, shown
from policylint.quantities.posting import MONTHS_IN
from policylint.words import capitalized, counted, listed, spoken

# The parts of an offer that are names. The others are a number and its unit.
NAMED_PARTS = ("configuration", "fuel", "method")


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
    parts = {
        "configuration": ("Configuration", figures.configuration),
        "fuel": ("Fuel", figures.fuel),
        "method": ("Method", figures.method),
    }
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


def offer_tables(choice: Choice, comparisons: Sequence[Comparison] = ()) -> list[Table]:
    """The offer that is made, or each schedule; and any other fuel that an example expects."""
    groups: dict[str, list[Comparison]] = {offer.fuel: [] for offer in choice.schedules}
    for check in comparisons:
        own = next((o.fuel for o in choice.offers if check.fuel in o.fuel.split("+")), check.fuel)
        groups.setdefault(own if check.fuel else choice.offer.fuel, []).append(check)
    for fuel in choice.unavailable if choice.offer.unit.schedule else ():
        groups.setdefault(fuel.name, [])
    offers = {offer.fuel: offer for offer in choice.offers}
    found = []
    for name, checks in groups.items():
        table = _offer_table(
            offer_parts(offers[name]) if name in offers else {"available": ("Available", "no")},
            checks,
        )
        is_cheapest = len(offers) > 1 and name == choice.offer.fuel
        caption = f"On {name}, the cheapest" if is_cheapest else f"On {name}"
        found.append(table._replace(caption=caption) if len(groups) > 1 else table)
    return found


def _offer_table(parts: dict[str, tuple[str, str]], comparisons: Sequence[Comparison]) -> Table:
    if not comparisons:
        return Table(("Part", "Offer"), list(parts.values()), (1,))
    rows = {key: [name, figure, "", ""] for key, (name, figure) in parts.items()}
    for check in comparisons:
        name = (
            rows[check.key][0]
            if check.key in rows
            else capitalized(check.name.removeprefix("the "))
        )
        outcome = "matches" if check.matches else "DIFFERS"
        rows[check.key] = [name, check.computed or "none", check.expected, outcome]
    return Table(("Part", "Computed", "Expected", "Result"), list(rows.values()), (1, 2))


def fuel_table(choice: Choice) -> Table | None:
    """The dual-fuel comparison."""
    unit = choice.offer.unit
    if len(choice.offers) + len(choice.unavailable) < 2:
        return None
    mw = (
        unit.eco_max
        if isinstance(unit.eco_max, Figure) and not unit.schedule
        else f"{plain(exact(choice.compared_at))} MW"
    )
    chosen = "cheapest" if unit.schedule else "offered"
    rows = [
        [
            offer.fuel,
            offer.method,
            fixed(offer.fuel_cost or ZERO, 4),
            fixed(exact(offer.cost.hourly(choice.compared_at)), 2, ","),
            chosen if offer is choice.offer else "not cheaper",
        ]
        for offer in choice.offers
    ]
    rows += [[fuel.name, "", "", "", "unavailable"] for fuel in choice.unavailable]
    header = ("Fuel", "Method", "Fuel cost, $/MMBtu", f"Cost at {mw}, $/h", "Choice")
    remarks = [
        f"{other.fuel} is cheaper at {plain(lower, 1)} MW. The choice is made at full load."
        for other, lower in choice.cheaper_elsewhere()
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
        later = (
            f"{figure} from {day}" for day, figure in sorted((source.later_values or {}).items())
        )
        return ", then ".join([f"fixed at {source.value}", *later])
    if not (posting := source.posting):
        return f"dated deliveries and burns, in {source.measure.text}"
    day = {"day_before": "the day before", "same_day": "the same day", "day_after": "the day after"}
    if (period := posting.covers) in MONTHS_IN:
        day = {
            "day_before": f"the day before the {period} begins",
            "same_day": f"the {period}'s first day",
            "day_after": f"the day after the {period} ends",
        }
    if posting.trading:
        day["day_before"] = "the last business day before"
    words = {"count": "a count", "yes_no": "yes or no", "": "a number"}
    measure = words.get(source.measure.text, source.measure.text)
    times = listed(f"at {clock:%H:%M} {day[when]}" for when, clock in posting.readings)
    each = f"{period} of gas days" if posting.by_gas_day else spoken(period)
    said = [f"{measure} for each {each}", f"posted {times}"]
    if posting.delay:
        said.append(f"delayed by {counted(posting.delay, 'day')}")
    if source.counts_for:
        said.append(f"counted for {source.counts_for} after its time of day")
    if source.valid:
        said.append(f"disregarded outside {source.valid[0]} to {source.valid[1]}")
    if source.when_absent is not None:
        said.append(f"taken as {source.show(source.absent_value)} when none is posted")
    return ", ".join(said)


def sections(steps: Sequence[Step]) -> list[tuple[str, list[Step]]]:
    grouped: dict[str, list[Step]] = {}
    for step in steps:
        grouped.setdefault(step.section, []).append(step)
    return [(capitalized(section_title(name)), group) for name, group in grouped.items()]


def section_title(section: str) -> str:
    is_fuel = not section.startswith(("offer", "configuration"))
    return f"cost of {section or 'energy'}" if is_fuel else section


def file_table(paths: Iterable[Path]) -> Table:
    return Table(("File", "SHA-256"), [(path.name, files.sha256_of(path)) for path in paths])
