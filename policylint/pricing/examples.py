"""Running a numerical example, and comparing it with what it expects."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from policylint.model.examples import Example, Expect, GivenValue
from policylint.model.expressions import Named
from policylint.model.figures import Figure
from policylint.model.formulas import Formula
from policylint.model.policy import Policy
from policylint.pricing.amounts import Amounts
from policylint.pricing.choice import Choice, choose_offer
from policylint.pricing.evaluator import UnpricedError
from policylint.pricing.offers import FuelOffer
from policylint.pricing.services import SERVICES
from policylint.pricing.stated import Stated
from policylint.pricing.working import Number, Record, Step, Working, exact
from policylint.quantities.clock import Moment, hours_ending
from policylint.quantities.numbers import fixed, plain, rounded
from policylint.syntax.source_text import Span


def moment_of(policy: Policy, example: Example) -> Moment:
    return policy.timetable.moment(hours_ending(example.day, example.hour)[0], example.market)


class Comparison(NamedTuple):
    """`key` is as written in `expect`. `computed` is empty if the offer has no such part.

    `fuel` is the label of the `expect`, if it has one.
    """

    key: str
    name: str
    expected: str
    computed: str
    matches: bool
    span: Span
    fuel: str = ""


class ExampleRun(NamedTuple):
    example: Example
    moment: Moment
    known: Stated
    amounts: Amounts
    choice: Choice | None
    error: UnpricedError | None
    comparisons: list[Comparison]
    steps: list[Step]

    @property
    def premature(self) -> list[GivenValue]:
        """The given values that are not posted yet."""
        return [given for given in self.example.values if self.known.is_premature(given)]

    @property
    def differences(self) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if not comparison.matches]

    @property
    def matches(self) -> bool:
        return self.error is None and not self.differences


def run_example(policy: Policy, example: Example, record: bool = True) -> ExampleRun:
    moment = moment_of(policy, example)
    working = Record() if record else Working()
    steps = working.steps if isinstance(working, Record) else []
    known = Stated(example.lines, policy.timetable, moment)
    amounts = Amounts(known, policy.timetable, moment, working)
    try:
        choice = choose_offer(example.unit, amounts, policy.terms.parts_with_adder)
        _work_out_definitions(policy, example, choice.offer)
        comparisons = [each for expect in example.expects for each in _expected(expect, choice)]
    except UnpricedError as error:
        return ExampleRun(example, moment, known, amounts, None, error, [], steps)
    # A copy, since later questions put to the offer are no part of its working.
    return ExampleRun(example, moment, known, amounts, choice, None, comparisons, steps.copy())


def _work_out_definitions(policy: Policy, example: Example, offer: FuelOffer) -> None:
    """An example may expect the value of one that the offer did not need."""
    names = {word.text.lower() for expect in example.expects for word in expect.values or ()}
    of_fuels = (own for fuel in example.unit.all_fuels for own in fuel.definitions)
    for own in (*offer.unit.definitions, *of_fuels, *policy.file.definitions):
        if own.name.lower() in names and not offer.amounts.defined(own.name):
            with suppress(UnpricedError):
                offer.amounts.evaluator.of(Formula(Named(own), own.span, own.text))


def _expected(expect: Expect, choice: Choice) -> list[Comparison]:
    if not (fuel := expect.label):
        return list(compare(expect, choice.offer))
    offer, wanted = choice.on(fuel), expect.available is not False
    found = list(compare(expect, offer.complete())) if offer and wanted else []
    if expect.available is not None or not offer:
        stated, actual = ("yes" if truth else "no" for truth in (wanted, offer))
        span = expect.place("available")
        found.insert(
            0, Comparison("available", "availability", stated, actual, stated == actual, span)
        )
    return [each._replace(fuel=fuel.name) for each in found]


def compare(expect: Expect, offer: FuelOffer) -> Iterator[Comparison]:
    configuration = offer.unit.configuration
    for key, word, actual in (
        ("configuration", expect.configuration, configuration.name if configuration else ""),
        ("fuel", expect.fuel, offer.fuel),
        ("method", expect.method, offer.method),
    ):
        if word:
            same = word.text.lower() in (actual.lower(), *actual.lower().split("+"))
            yield Comparison(key, f"the {key}", word.text, actual, same, word.span)
    for word, figure in (expect.values or {}).items():
        values = [v for v in offer.amounts.defined(word.text) if isinstance(v, Fraction)]
        yield as_written(f"value {word.text}", word.text, figure, values[-1] if values else None)
    for fuel, figure in (expect.costs or {}).items():
        own = offer.amounts.fuel_costs.get(fuel)
        yield as_written(f"cost {fuel.name}", f"the cost of {fuel.name}", figure, own)
    if cost := expect.fuel_cost:
        comparable = str(cost.dimension) == offer.fuel_cost_unit
        yield as_written("fuel_cost", "fuel cost", cost, offer.fuel_cost if comparable else None)
    if expect.tfrc:
        yield as_written("tfrc", "TFRC", expect.tfrc, offer.rates.running.fuel_related)
    if expect.no_load:
        yield money("no_load", "no-load", expect.no_load, offer.no_load)
    for state, figure in (expect.starts or {}).items():
        yield money(f"start {state}", f"the {state} start", figure, offer.starts.get(state))
    prices = dict(zip(offer.mw, offer.prices, strict=True))
    for mw, figure in (expect.prices or {}).items():
        yield money(f"at {plain(mw)} MW", f"the price at {plain(mw)} MW", figure, prices.get(mw))
    for mw, figure in (expect.hourly_costs or {}).items():
        hourly = offer.cost.hourly(mw) if mw <= offer.mw[-1] else None
        yield money(f"hourly_cost {plain(mw)} MW", f"hourly cost at {plain(mw)} MW", figure, hourly)
    for key, (name, _, _) in SERVICES.items():
        if figure := getattr(expect, key):
            yield as_written(key, name, figure, offer.services.get(key))


def money(key: str, name: str, expected: Figure, computed: Number | None) -> Comparison:
    """To the cent; $/h and $/start written without decimals, to the dollar."""
    whole = expected.decimals == 0 and expected.measure.factor == 1 and not key.startswith("at ")
    places = 0 if whole else 2
    if computed is None:
        return Comparison(key, name, expected.text, "", False, expected.span)
    same = rounded(exact(computed), places) == rounded(expected.value, places)
    text = f"{fixed(exact(computed), places)} {expected.dimension}"
    return Comparison(key, name, expected.text, text, same, expected.span)


def as_written(key: str, name: str, expected: Figure, computed: Number | None) -> Comparison:
    """In the unit, and to the decimals, that the example uses."""
    if computed is None:
        return Comparison(key, name, expected.text, "", False, expected.span)
    unit, places = expected.measure, expected.decimals
    value = exact(computed) / unit.factor
    same = rounded(value, places) == rounded(expected.value / unit.factor, places)
    text = f"{fixed(value, places)} {unit.text}"
    return Comparison(key, name, expected.text, text, same, expected.span)
