"""An example's result, as the report and the editor show it."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from policylint.output import tables
from policylint.output.plots import Line, chart, heat_line
from policylint.output.tables import Table
from policylint.pricing.examples import ExampleRun
from policylint.pricing.mistakes import explain
from policylint.pricing.offers import FuelOffer
from policylint.pricing.working import exact
from policylint.quantities.numbers import rounded


class ExampleView(NamedTuple):
    run: ExampleRun
    when: str
    offers: list[Table]
    fuels: Table | None
    explanation: str
    plots: list[Markup]


def example_view(run: ExampleRun) -> ExampleView:
    when = tables.when_priced(run.moment)
    if not run.choice:
        return ExampleView(run, when, [], None, str(run.error), [])
    span = (Fraction(0), run.choice.offer.mw[-1])
    heat = [heat_line(o.fuel, o.cost.heat, *span) for o in run.choice.offers if o.cost.heat]
    plots = [
        chart("Offer curve", list(map(_offer_line, run.choice.schedules)), "Output, MW", "$/MWh")
    ]
    if heat:
        plots.append(chart("Heat input", heat, "Output, MW", "Heat input, MMBtu/h"))
    offers = tables.offer_tables(run.choice, run.comparisons)
    return ExampleView(run, when, offers, tables.fuel_table(run.choice), explain(run), plots)


def _offer_line(offer: FuelOffer) -> Line:
    curve = offer.unit.offer
    points = [
        (float(mw), float(rounded(exact(p)))) for mw, p in zip(offer.mw, offer.prices, strict=True)
    ]
    name = f"{curve.shape} offer" + (f" on {offer.fuel}" if offer.fuel else "")
    if curve.shape == "sloped":
        return Line(name, points, "marked")
    pairs = pairwise([(0.0, 0.0), *points])
    return Line(name, [corner for (start, _), (mw, p) in pairs for corner in ((start, p), (mw, p))])
