"""One example as a page: its inputs, the offer on each fuel, and the choice between them."""

from collections.abc import Iterator
from fractions import Fraction

from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.output.workbook.cells import NO_VALUE, Page, Row, Value, quoted
from policylint.output.workbook.formulas import Compiler
from policylint.output.workbook.inputs import HOUR, MARKET_DATA, READINGS, Inputs
from policylint.output.workbook.live import POLICY_FIGURES, Cells, LiveRates
from policylint.pricing.evaluator import Evaluator
from policylint.pricing.examples import Stated, run_example
from policylint.pricing.offers import FuelOffer, blends
from policylint.pricing.services import SERVICES
from policylint.pricing.working import Number, as_term
from policylint.quantities.numbers import plain, rounded

OFFER = "Offer"
NO_OFFER = "no offer"


def example_page(policy: Policy, example: Example, numbers: Iterator[int]) -> Page:
    page = Page(OFFER, HOUR, MARKET_DATA, POLICY_FIGURES, READINGS)
    run = run_example(policy, example, record=False)
    evaluator = Evaluator(Stated(example.values), run.moment)
    cells = Cells(page)
    rates = LiveRates(
        example.unit, evaluator, cells, Compiler(Inputs(page, example, evaluator, numbers))
    )
    offers = []
    for blend in blends(example.unit):
        cells.section = "+".join(fuel.name for fuel in blend)
        for fuel in blend:
            rates.is_available(fuel)
        offers.append(FuelOffer(rates, blend, policy.terms.ten_percent_adder))
        _ = offers[-1].full_load_cost
        offers[-1].complete()
    cells.section = "choice of fuel" if len(offers) > 1 else "result"
    figures = [_figures(offer) for offer in offers]
    chosen = [offer.blend for offer in offers].index(run.choice.offer.blend) if run.choice else None
    choice = _choice(rates, offers, figures, chosen)
    expected = {comparison.key: comparison.expected for comparison in run.comparisons}

    def result(
        key: str, label: str, unit: str, options: list[str], value: Value, places: int = 0
    ) -> None:
        formula = f"CHOOSE({choice},{','.join(options)})" if len(options) > 1 else options[0]
        if places:
            # The inner rounding clears the noise of binary floats from an exact half cent.
            formula = f"ROUND(ROUND({formula},8),{places})"
        remark = f"The policy's example expects {expected[key]}." if key in expected else ""
        formula = f"IF({choice}=0,{quoted(NO_OFFER)},{formula})"
        page.add(
            OFFER,
            Row(
                label,
                NO_OFFER if chosen is None else value,
                unit,
                remark,
                formula,
                f"result{places}",
            ),
        )

    if offers[0].blend:
        methods = ['&"+"&'.join(rates.method_names[fuel] for fuel in o.blend) for o in offers]
        result(
            "fuel",
            "Fuel",
            "",
            [quoted(o.fuel) for o in offers],
            run.choice and run.choice.offer.fuel,
        )
        result("method", "Method", "", methods, run.choice and run.choice.offer.method)
    for key, (label, unit, places, number) in figures[chosen or 0].items():
        options = [as_term(own[key][3]).name for own in figures]
        result(key, label, unit, options, rounded(as_term(number).value, places), places)
    return page


Figures = dict[str, tuple[str, str, int, Number]]


def _figures(offer: FuelOffer) -> Figures:
    """Each part's label, unit, decimals and cell, by its key in `expect`."""
    found: Figures = {}
    if offer.rates.fuel_cost is not None:
        found["fuel_cost"] = ("Fuel cost", offer.fuel_cost_unit, 4, offer.rates.fuel_cost)
    found["no_load"] = ("No-load", "$/h", 2, offer.no_load)
    for state, cost in offer.starts.items():
        found[f"start {state}"] = (f"{state.capitalize()} start", "$/start", 2, cost)
    for mw, price in zip(map(plain, offer.unit.offer.mw), offer.prices, strict=True):
        found[f"at {mw} MW"] = (f"Price at {mw} MW", "$/MWh", 2, price)
    for key, cost in offer.services.items():
        name, unit, places = SERVICES[key]
        found[key] = (name.capitalize(), unit, places, cost)
    return found


def _choice(
    rates: LiveRates, offers: list[FuelOffer], figures: list[Figures], chosen: int | None
) -> str:
    """A cell with the number of the fuel that is offered, or 0 if there is no offer."""
    cells, page = rates.cells, rates.cells.page
    costs, whole = [], []
    for offer, own in zip(offers, figures, strict=True):
        cost = as_term(offer.full_load_cost).name
        formula, value = f'IF(ISNUMBER({cost}),ROUND({cost},8),"{NO_VALUE}")', page.row(cost).value
        for state in reversed([rates.available[f] for f in offer.blend if f in rates.available]):
            formula = f'IF({state}="available",{formula},{state})'
            value = value if page.row(state).value == "available" else page.row(state).value
        label = f"cost at full load on {offer.fuel}" if offer.fuel else "cost at full load"
        costs.append(cells.add(label, value, formula, "$/h").name)
        parts = [as_term(number).name for *_, number in own.values()]
        whole.append(f"COUNT({','.join(parts)})={len(parts)}")
    every = f"{costs[0]}:{costs[-1]}"
    lowest = f"MATCH(MIN({every}),{every},0)" if len(costs) > 1 else "1"
    starting = [rates.available[f] for f in rates.unit.startup_fuels if f in rates.available]
    tests = [f'COUNTIF({every},"{NO_VALUE}")=0', f"CHOOSE({lowest},{','.join(whole)})"]
    tests += [f'{state}="available"' for state in starting]
    formula = f"IF(COUNT({every})=0,0,IF(AND({','.join(tests)}),{lowest},0))"
    remark = "The available fuel with the lowest cost, counted from the top. 0 is no offer."
    number = Fraction(0 if chosen is None else chosen + 1)
    return cells.add(
        "offer chosen", number, formula, "", remark if len(costs) > 1 else "0 is no offer."
    ).name
