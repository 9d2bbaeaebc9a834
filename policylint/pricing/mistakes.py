"""Explaining a mismatch: would a known mistake give the figures that the example expects?"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from copy import copy
from fractions import Fraction

from policylint.model.formulas import Formula
from policylint.model.generators import Unit
from policylint.model.vocabulary import OFFER_PARTS
from policylint.pricing.amounts import Amounts
from policylint.pricing.costs import ZERO, CostCurve, with_adder
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.examples import ExampleRun, compare
from policylint.pricing.offers import FuelOffer
from policylint.pricing.rates import HourlyRates
from policylint.pricing.working import Number, Working, exact
from policylint.quantities import units
from policylint.quantities.numbers import rounded
from policylint.syntax.source_text import Span
from policylint.words import counted, listed

Variants = Iterator[tuple[str, FuelOffer]]
_POUNDS = 2000
_ROUNDINGS: tuple[dict[str, int], ...] = (
    *({"$/MMBtu": places} for places in (2, 3, 4)),
    *({"MMBtu/MWh": places} for places in (1, 2, 3)),
    *({"MMBtu/h": places} for places in (0, 1, 2)),
    {"$/h": 0},
    {"$/ESH": 2},
    {"$/MWh": 2, "$/h": 2, "$/start": 2},
    {"$/MMBtu": 2, "MMBtu/MWh": 2, "MMBtu/h": 2},
)


class _Rounding(Working):
    def __init__(self, places: dict[str, int]) -> None:
        self.places = places

    def figure(self, name: str, number: Number, unit: str, span: Span) -> Number:
        return rounded(exact(number), self.places[unit]) if unit in self.places else number


class _Mistaken(Amounts):
    scale = Fraction(1)

    def emission_cost(self, rate: Number, price: Number) -> Number:
        return rate * price * self.scale

    def line(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        value = super().line(name, amount, when)
        if value is not None and amount.dimension == units.PER_ESH:
            return self.working.figure(name, value, "$/ESH", amount.span)
        return value


def explain(run: ExampleRun) -> str:
    """A sentence that names the mistake which accounts for most of the differences, if any does."""
    if not (run.choice and run.differences):
        return ""
    span = run.differences[0].span
    expect = next(e for e in run.example.expects if e.syntax.extent.holds(span))
    differences = [d for d in run.differences if expect.syntax.extent.holds(d.span)]
    wrong = {difference.key for difference in differences}
    if not (made := run.choice.on(expect.label) if expect.label else run.choice.offer):
        return ""
    best: tuple[set[str], str] = (set(), "")
    for mistake, offer in _as_far_as_priced(_variants(run, made)):
        try:
            explained = wrong & {c.key for c in compare(expect, offer) if c.matches}
        except UnpricedError:
            continue
        if len(explained) > len(best[0]):
            best = (explained, mistake)
    if len(best[0]) * 2 < len(wrong):  # Among many differences, one can agree by chance.
        return ""
    names = [difference.name for difference in differences if difference.key in best[0]]
    subject = "The expected figures are" if len(wrong) > 1 else "The expected figure is"
    if best[0] != wrong:
        subject = f"For {listed(names)}, the example expects"
    return f"{subject} what {best[1]} would give."


def _as_far_as_priced(variants: Variants) -> Variants:
    """A mistake can need a value that the example, rightly, does not give."""
    with suppress(UnpricedError):
        yield from variants


def _variants(run: ExampleRun, offer: FuelOffer) -> Variants:
    unit, adder = offer.unit, offer.adder

    def again(
        unit: Unit = unit,
        working: Working | None = None,
        scale: Fraction = Fraction(1),
        adder: Collection[str] = adder,
    ) -> FuelOffer:
        amounts = _Mistaken(run.known, run.amounts.timetable, run.moment, working or Working())
        amounts.scale = scale
        return FuelOffer(HourlyRates(unit, amounts), offer.blend, adder)

    for other in run.choice.offers if run.choice else ():
        if other is not offer:
            yield (
                f"the other fuel, {other.fuel},",
                FuelOffer(HourlyRates(other.unit, again().amounts), other.blend, adder),
            )
    for shape in ("sloped", "stepped", "block"):
        if shape != unit.offer.shape:
            curve = unit.offer.model_copy(update={"shape": shape})
            mistake = f"a {shape} curve in place of the {unit.offer.shape} one"
            yield mistake, again(unit.model_copy(update={"offer": curve}))
    plain = {"performance_factor": None, "start_performance_factor": None, "seasons": ()}
    yield "leaving out the performance factor", again(unit.model_copy(update=plain))
    yield (
        f"{'leaving out' if adder else 'adding'} the ten percent adder",
        again(adder=() if adder else OFFER_PARTS),
    )
    for scale in (Fraction(_POUNDS), Fraction(1, _POUNDS)):
        yield "mixing up pounds and tons in the emission cost", again(scale=scale)
    bare = again(unit.model_copy(update={"operating": (), "maintenance": ()}))
    yield from _no_load_variants(again(), bare)
    for places in _ROUNDINGS:
        steps = listed(f"{name} to {counted(n, 'decimal')}" for name, n in places.items())
        yield f"rounding intermediate figures ({steps})", again(working=_Rounding(places))


def _no_load_variants(offer: FuelOffer, without_vom: FuelOffer) -> Variants:
    cost, unit = offer.cost, offer.unit

    def having(no_load: Number) -> FuelOffer:
        variant = copy(offer)
        variant.no_load = with_adder(no_load) if "no_load" in offer.adder else no_load
        return variant

    variant = having(without_vom.cost.hourly(ZERO))
    if unit.offer.shape == "stepped" and (first := offer.mw[0]):
        moved = (exact(offer.no_load) - exact(variant.no_load)) / first
        variant.prices = [offer.prices[0] + moved, *offer.prices[1:]]
    yield "leaving VOM out of no-load", variant

    if minimum := exact(offer.hourly.eco_min):
        slope = exact(cost.sloped(minimum))
        hourly_vom = exact(cost.rates.per_hour or ZERO) / minimum
        for price in (slope, rounded(slope), slope + hourly_vom, rounded(slope + hourly_vom)):
            mistake = "an economic-minimum form of no-load, in place of the intercept,"
            yield mistake, having(cost.hourly(minimum) - price * minimum)

    for start in unit.starts:
        heat = exact(offer.start_heat(start) or ZERO) * exact(
            offer.rates.performance_factor or Fraction(1)
        )
        fuel = heat * exact(cost.rates.fuel_related or ZERO)
        yield "counting start fuel in no-load", having(cost.hourly(ZERO) + fuel)
    for startup in unit.startup_fuels:
        rates = cost.rates._replace(fuel_related=offer.startup_fuel_related(startup))
        no_load = CostCurve(unit, cost.heat, rates, Working()).hourly(ZERO)
        yield f"pricing no-load on the start fuel, {startup.name},", having(no_load)
