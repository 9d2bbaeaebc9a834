"""One example as a page: its inputs, each offer that could be made, and the choice among them."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple, cast

from policylint.model.analysis import fingerprint
from policylint.model.examples import Example
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.output.workbook.cells import (
    DEFINITIONS,
    HOUR,
    MARKET_DATA,
    NO_VALUE,
    POLICY_FIGURES,
    READINGS,
    Page,
    Row,
    Value,
    quoted,
)
from policylint.output.workbook.live import Cells, LiveAmounts
from policylint.output.workbook.readings import Readings
from policylint.pricing.choice import blends
from policylint.pricing.costs import ZERO
from policylint.pricing.examples import run_example
from policylint.pricing.offers import FuelOffer, section_of
from policylint.pricing.rates import HourlyRates
from policylint.pricing.services import SERVICES
from policylint.pricing.working import Number, Term, as_term, exact
from policylint.quantities.numbers import plain, rounded

OFFER = "Offer"
NO_OFFER = "no offer"
NOT_OFFERED = "not offered"
_AVAILABLE = "available"


class Part(NamedTuple):
    """A part of an offer, by its formula. One that is `offered` only at times has that cell."""

    label: str
    unit: str
    places: int
    formula: str
    value: Value
    offered: str = ""


class Option(NamedTuple):
    """An offer on one fuel in one configuration. Its `state` cell says whether it is available."""

    offer: FuelOffer
    state: str
    parts: dict[str, Part]
    needs: list[str]


def example_page(policy: Policy, example: Example, numbers: Iterator[int]) -> Page:
    unit, run = example.unit, run_example(policy, example, record=False)
    schedules = {fuel: f"Schedule: {fuel.name}" for fuel in unit.fuels if unit.has_schedules}
    page = Page(
        OFFER, *schedules.values(), HOUR, MARKET_DATA, POLICY_FIGURES, READINGS, DEFINITIONS
    )
    cells = Cells(Readings(page, run.known, unit.formulas, numbers))
    amounts = LiveAmounts(run.known, policy.timetable, run.moment, cells)
    cells.section, cells.has_variants = "configuration", bool(unit.stated_variants)
    configured = {
        own.name: amounts.decide(f"{own} applies", own.when) for own, _ in unit.configurations
    }
    options = list(_options(unit, amounts, configured, policy.terms.parts_with_adder))
    made = [(o.offer.unit, o.offer.blend) for o in options]
    chosen = made.index((run.choice.offer.unit, run.choice.offer.blend)) + 1 if run.choice else 0
    choice = _choice(cells, options, list(configured.values()), chosen)
    expected = {(c.fuel, c.key): c.expected for c in run.comparisons}
    _results(page, OFFER, options, choice, {k: v for (fuel, k), v in expected.items() if not fuel})
    for fuel, section in schedules.items():
        own = [option for option in options if option.offer.is_on(fuel)]
        states = [cells.held(option.state) for option in own]
        place = Fraction(states.index(_AVAILABLE) + 1 if chosen and _AVAILABLE in states else 0)
        terms = "+".join(f'{n}*({o.state}="{_AVAILABLE}")' for n, o in enumerate(own, 1))
        cell = cells.add(f"{fuel.name} schedule offered", place, f"IF({choice}=0,0,{terms})").name
        _results(
            page, section, own, cell, {k: v for (f, k), v in expected.items() if f == fuel.name}
        )
    return page


def _options(
    unit: Unit, amounts: LiveAmounts, configured: dict[str, str], adder: Collection[str]
) -> Iterator[Option]:
    cells = amounts.cells
    points = {tuple(map(fingerprint, variant.offer.points)) for variant in unit.variants}
    by_number = len(points) > 1 or len(unit.offer.mw) < len(unit.offer.points)
    for variant in unit.variants:
        hourly, own = HourlyRates(variant, amounts), variant.configuration
        cells.configuration = _configuration(variant)
        for blend in blends(variant):
            cells.section, amounts.checks = section_of(variant, blend), []
            burned = (*blend, *variant.topping_fuels)
            for fuel in burned:
                amounts.is_available(fuel)
            tests = [(configured[own.name], "yes")] if own else []
            tests += [(amounts.available[f], _AVAILABLE) for f in burned if f in amounts.available]
            state = _state(cells, tests)
            offer = FuelOffer(hourly, blend, adder)
            _ = offer.full_load_cost
            parts = _parts(offer.complete(), amounts, by_number)
            needs = [part.formula for part in parts.values() if part.places] + amounts.checks
            yield Option(offer, state, parts, needs)
    cells.configuration = ""


def _configuration(variant: Unit) -> str:
    """What tells its rows from those of the unit's other configurations."""
    return f" ({variant.configuration.name})" if variant.configuration else ""


def _state(cells: Cells, tests: list[tuple[str, str]]) -> str:
    """`available` if each cell has its word, or else the word of the first that has not."""
    formula, value = quoted(_AVAILABLE), cast(Value, _AVAILABLE)
    for cell, word in reversed(tests):
        formula = f"IF({cell}={quoted(word)},{formula},{cell})"
        value = value if cells.held(cell) == word else cells.held(cell)
    return cells.add("this offer is", value, formula).name


def _parts(offer: FuelOffer, amounts: LiveAmounts, by_number: bool) -> dict[str, Part]:
    """Each by its key in `expect`. Points that are not always the same go `by_number`."""
    cells, found = amounts.cells, {}

    def figure(
        key: str, label: str, unit: str, number: Number, places: int = 2, offered: str = ""
    ) -> None:
        cell = cells.cell_of(label.lower(), number, unit)
        found[key] = Part(label, unit, places, cell.name, cells.held(cell), offered)

    if own := offer.unit.configuration:
        found["configuration"] = Part("Configuration", "", 0, quoted(own.name), own.name)
    if offer.blend:
        names = [amounts.method_names[fuel] for fuel in offer.blend]
        found["fuel"] = Part("Fuel", "", 0, quoted(offer.fuel), offer.fuel)
        found["method"] = Part(
            "Method", "", 0, '&"+"&'.join(names), "+".join(str(cells.held(n)) for n in names)
        )
    if offer.rates.fuel_cost is not None:
        figure("fuel_cost", "Fuel cost", offer.fuel_cost_unit, offer.rates.fuel_cost, 4)
    figure("no_load", "No-load", "$/h", offer.no_load)
    for state, cost in offer.starts.items():
        offered = amounts.offered.pop(f"{state} start", "")
        figure(f"start {state}", f"{state.capitalize()} start", "$/start", cost, 2, offered)
    for number, (mw, price) in enumerate(zip(offer.points, offer.prices, strict=True), 1):
        point = f"point {number}" if by_number else f"{plain(exact(mw))} MW"
        if by_number:
            figure(point, point.capitalize(), "MW", mw, 4)
        figure(f"at {point}", f"Price at {point}", "$/MWh", price)
    for key, cost in offer.services.items():
        name, unit, places = SERVICES[key]
        figure(key, name.capitalize(), unit, cost, places, amounts.offered.pop(name, ""))
    return found


def _choice(cells: Cells, options: list[Option], configured: list[str], chosen: int) -> str:
    """A cell with the number of the option that is offered, or 0 if there is no offer."""
    offers = [option.offer for option in options]
    has_schedules, compared = offers[0].unit.schedule is not None, None
    if has_schedules and len({fingerprint(offer.unit.eco_max) for offer in offers}) > 1:
        cells.section = "choice of fuel"
        limits = [cells.cell_of("economic maximum", offer.hourly.eco_max, "MW") for offer in offers]
        rows = [
            _if_available(cells, o, "its economic maximum", [mw], "MW")
            for o, mw in zip(options, limits, strict=True)
        ]
        lowest = min(
            (v for v in map(cells.held, rows) if isinstance(v, Fraction)), default=Fraction(0)
        )
        compared = cells.add(
            "the smallest economic maximum", lowest, f"MIN({rows[0]}:{rows[-1]})", "MW"
        )
    totals = [
        as_term(offer.cost_at(compared) if compared else offer.full_load_cost) for offer in offers
    ]
    cells.section = "choice of fuel" if len(options) > 1 else "result"
    costs = []
    for option, cost in zip(options, totals, strict=True):
        fuel = f" on {option.offer.fuel}" if option.offer.fuel else ""
        label = f"cost at full load{fuel}{_configuration(option.offer.unit)}"
        needs = [Term(ZERO, cell) for cell in option.needs] if has_schedules else []
        costs.append(_if_available(cells, option, label, [cost, *needs], "$/h"))
    every = f"{costs[0]}:{costs[-1]}"
    best = f"MATCH(MIN({every}),{every},0)" if len(costs) > 1 else "1"
    whole = [f"COUNT({','.join(option.needs)})={len(option.needs)}" for option in options]
    tests = [f'COUNTIF({every},"{NO_VALUE}")=0', f"CHOOSE({best},{','.join(whole)})"]
    if configured:
        tests.append("+".join(f'({cell}="yes")' for cell in configured) + "=1")
    formula = f"IF(COUNT({every})=0,0,IF(AND({','.join(tests)}),{best},0))"
    remark = (
        "The available one with the lowest cost, counted from the top. " if len(costs) > 1 else ""
    )
    return cells.add("offer chosen", Fraction(chosen), formula, "", f"{remark}0 is no offer.").name


def _if_available(cells: Cells, option: Option, label: str, figures: list[Term], unit: str) -> str:
    """The first figure, if the option is available and they are all numbers."""
    names = [figure.name for figure in figures]
    formula = f'IF(COUNT({",".join(names)})={len(names)},ROUND({names[0]},8),"{NO_VALUE}")'
    is_whole = all(isinstance(cells.held(name), Fraction) for name in names)
    value = cells.held(names[0]) if is_whole else NO_VALUE
    state = cells.held(option.state)
    formula = f'IF({option.state}="{_AVAILABLE}",{formula},{option.state})'
    return cells.add(label, value if state == _AVAILABLE else state, formula, unit).name


def _results(
    page: Page, section: str, options: list[Option], choice: str, expected: dict[str, str]
) -> None:
    """The rounded parts of the option whose number a cell holds."""
    number = int(cast(Fraction, page.row(choice).value))
    every = {key: part for option in options for key, part in option.parts.items()}
    for key, (label, unit, places, *_) in every.items():
        results = [_rounded(page, option.parts.get(key)) for option in options]
        formulas = [formula for _, formula in results]
        formula = f"CHOOSE({choice},{','.join(formulas)})" if len(formulas) > 1 else formulas[0]
        formula = f"IF({choice}=0,{quoted(NO_OFFER)},{formula})"
        remark = f"The policy's example expects {expected[key]}." if key in expected else ""
        value = results[number - 1][0] if number else NO_OFFER
        page.add(section, Row(label, value, unit, remark, formula, f"result{places}"))


def _rounded(page: Page, part: Part | None) -> tuple[Value, str]:
    if part is None:
        return NOT_OFFERED, quoted(NOT_OFFERED)
    if not part.places:
        return part.value, part.formula
    # The inner rounding clears the noise of binary floats from an exact half cent.
    formula = f"ROUND(ROUND({part.formula},8),{part.places})"
    value = rounded(part.value, part.places) if isinstance(part.value, Fraction) else part.value
    if not part.offered:
        return value, formula
    is_offered = page.row(part.offered).value == "yes"
    return (
        value if is_offered else NOT_OFFERED,
        f'IF({part.offered}="yes",{formula},"{NOT_OFFERED}")',
    )
