"""An opportunity cost study as text, JSON or HTML."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from markupsafe import Markup

from policylint.output.hours import PLOT_SIZE, time_axis
from policylint.output.plots import Line, Point, chart, timeline
from policylint.output.tables import Table, file_table
from policylint.output.templates import render
from policylint.output.terminal import safe, styled
from policylint.output.text import table_lines
from policylint.quantities.numbers import fixed
from policylint.studies.opportunity.adder import Adder, Outcome, Shadow
from policylint.studies.opportunity.calculator import Calculator
from policylint.studies.opportunity.forward import TREATMENTS
from policylint.words import counted, runs

CAVEAT = "This is an independent estimate. The official adder comes from the market monitor."


def _bounds(shadow: Shadow) -> tuple[str, str] | None:
    """None if the price is proved right to the cent."""
    low, high = fixed(shadow.low), fixed(shadow.high)
    return None if low == high else (low, high)


def _price(shadow: Shadow) -> str:
    bounds = _bounds(shadow)
    return fixed(shadow.price) + (f" (between {bounds[0]} and {bounds[1]})" if bounds else "")


def _subject(adder: Adder) -> str:
    duct = " for duct firing" if adder.is_duct else ""
    return f"opportunity cost adder{duct}" + (f" on {adder.fuel}" if adder.fuel else "")


def headline(adder: Adder) -> str:
    text = f"The {_subject(adder)} is {_price(adder.shadow)} $/MWh."
    if not any(outcome.binding for outcome in adder.outcomes):
        text += " No limit binds."
    if adder.beneath:
        text += f" It comes on top of {fixed(adder.beneath)} $/MWh."
    if adder.stated is not None:
        side = "above" if adder.is_overstated else "not above"
        allowed = "their sum" if adder.beneath else "it"
        text += f" The policy's {fixed(adder.stated)} $/MWh is {side} {allowed}."
    return text


def _table(adder: Adder) -> Table:
    rows = [
        (
            o.scenario.name,
            _price(o.shadow),
            fixed(o.dispatch.net_revenue, 2, ","),
            f"{len(o.dispatch.output):,}",
            f"{o.dispatch.starts:,}",
            str(o.binding or "none"),
        )
        for o in adder.outcomes
    ]
    header = (
        "Scenario",
        "Shadow price, $/MWh",
        "Net revenue, $",
        "Run hours",
        "Starts",
        "Binding limit",
    )
    caption = f"With a minimum run on {adder.fuel} on the first day" if adder.is_secondary else ""
    return Table(header, rows, (1, 2, 3, 4), caption)


def _treatments(adder: Adder) -> Table:
    scenarios = [outcome.scenario for outcome in adder.outcomes]
    rows = [
        (words, *(f"{scenario.treatments[key]:,}" for scenario in scenarios))
        for key, words in TREATMENTS.items()
        if any(scenario.treatments[key] for scenario in scenarios)
    ]
    numbers = range(1, len(scenarios) + 1)
    return Table(("Gaps and odd prices, by scenario", *map(str, numbers)), rows, numbers)


def text_lines(calculator: Calculator, adders: Sequence[Adder]) -> Iterator[str]:
    study = calculator.study
    yield safe(f"{calculator.unit.name}, {study.first} to {study.last}. {study.note}".strip())
    yield ""
    if (treatments := _treatments(adders[0])).rows:
        yield from table_lines(treatments)
    for adder in adders:
        yield from table_lines(_table(adder))
        yield styled(safe(headline(adder)), "fail" if adder.is_overstated else "")
        yield ""
    yield CAVEAT


def _adder_json(adder: Adder) -> dict[str, Any]:
    return {
        "adder": fixed(adder.shadow.price),
        "bounds": _bounds(adder.shadow),
        "fuel": adder.fuel or None,
        "duct_firing": adder.is_duct,
        "policy_amount": None if adder.stated is None else fixed(adder.stated),
        "overstated": adder.is_overstated,
        "scenarios": [
            {
                "name": o.scenario.name,
                "shadow_price": fixed(o.shadow.price),
                "bounds": _bounds(o.shadow),
                "net_revenue": fixed(o.dispatch.net_revenue),
                "run_hours": len(o.dispatch.output),
                "starts": o.dispatch.starts,
                "binding": o.binding
                and {
                    "limit": o.binding.resource.key,
                    "from": str(o.binding.first),
                    "to": str(o.binding.last),
                },
                "treatments": {key: o.scenario.treatments[key] for key in TREATMENTS},
            }
            for o in adder.outcomes
        ],
    }


def as_json(calculator: Calculator, adders: Sequence[Adder], warnings: list[str]) -> dict[str, Any]:
    first, *rest = map(_adder_json, adders)
    secondary = rest.pop(0) if rest and not rest[0]["duct_firing"] else None
    extra = {"note": calculator.study.note or None, "warnings": warnings}
    return first | {"secondary": secondary, "others": rest} | extra


def _plots(calculator: Calculator, outcome: Outcome) -> list[tuple[str, Markup]]:
    hours, scenario = calculator.hours, outcome.scenario
    base = hours[0].number
    axis = time_axis(range(base, base + len(hours)))
    lmp: list[Point | None] = [(base + n, float(price)) for n, price in enumerate(scenario.lmp)]
    costs = [
        None if cost is None else (float(base + n), cost) for n, cost in enumerate(outcome.costs)
    ]
    lines = [Line("forward LMP", lmp), Line("cost at full load", costs)]
    plots = [
        (
            "Forward LMP and the unit's cost",
            chart("Forward LMP", lines, "", "$/MWh", PLOT_SIZE, axis),
        )
    ]
    chosen = [(float(base + a), float(base + b + 1)) for a, b in runs(outcome.dispatch.output)]
    dispatch = outcome.dispatch
    label = f"{counted(len(dispatch.output), 'hour')}, {counted(dispatch.starts, 'start')}"
    plots.append(("Hours chosen", timeline("Hours chosen", [(label, chosen)], axis)))
    if scenario.fuel:
        starts = {day: next(group).number for day, group in groupby(hours, lambda hour: hour.day)}
        fuels = [
            Line(name, [(starts[day], float(price)) for day, price in prices.items()])
            for name, prices in scenario.fuel.items()
        ]
        plots.append(
            ("Forward delivered fuel", chart("Fuel", fuels, "", "$/MMBtu", (900, 190), axis))
        )
    return plots


def _binding(outcome: Outcome) -> str:
    if not (budget := outcome.binding):
        return "No limit binds."
    return (
        f"The binding limit is {budget}. Used before the study: {budget.show(budget.used)}. "
        f"Used by this dispatch: {budget.show(outcome.used)}."
    )


def as_html(
    calculator: Calculator, adders: Sequence[Adder], warnings: list[str], path: Path
) -> str:
    return render(
        "opportunity.html",
        calculator=calculator,
        caveat=CAVEAT,
        warnings=warnings,
        adders=[(adder, headline(adder), _table(adder)) for adder in adders],
        treatments=_treatments(adders[0]),
        scenarios=[
            (o.scenario.name, _binding(o), _plots(calculator, o)) for o in adders[0].outcomes
        ],
        files=file_table([path, *calculator.study.files]),
    )
