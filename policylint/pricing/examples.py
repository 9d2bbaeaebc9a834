"""Running a numerical example, and comparing it with what it expects."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from policylint.model.analysis import measure_of
from policylint.model.examples import Example, Expect, GivenValue
from policylint.model.expressions import Definition, Named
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
from policylint.quantities.units import NUMBER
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
        _work_out_definitions(policy, example, choice)
        comparisons = [each for expect in example.expects for each in _expected(expect, choice)]
    except UnpricedError as error:
        return ExampleRun(example, moment, known, amounts, None, error, [], steps)
    # A copy, since later questions put to the offer are no part of its working.
    return ExampleRun(example, moment, known, amounts, choice, None, comparisons, steps.copy())


def _own_definition(name: str, offer: FuelOffer) -> Definition | None:
    """That of the offer's unit or fuel, since another schedule or fuel may use the name too."""
    of_fuels = (each for fuel in offer.blend for each in fuel.definitions)
    return _named(name, (*offer.unit.definitions, *of_fuels))


def _named(name: str, definitions: Iterable[Definition]) -> Definition | None:
    return next((each for each in definitions if each.name.lower() == name.lower()), None)


def _work_out_definitions(policy: Policy, example: Example, choice: Choice) -> None:
    """An example may expect the value of one that the offer did not need."""
    of_fuels = (each for fuel in example.unit.all_fuels for each in fuel.definitions)
    others = (*of_fuels, *policy.file.definitions)
    for expect in example.expects:
        if offer := choice.on(expect.label) if expect.label else choice.offer:
            for word in expect.values or ():
                own = _own_definition(word.text, offer) or _named(word.text, others)
                if own and own not in offer.amounts.defined(own.name):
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
        yield _defined_value(word.text, figure, offer)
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
        is_free = not figure.value and all(start.label != state for start in offer.unit.starts)
        computed = Fraction(0) if is_free else offer.starts.get(state)
        yield money(f"start {state}", f"the {state} start", figure, computed)
    prices = dict(zip(offer.mw, offer.prices, strict=True))
    for mw, figure in (expect.prices or {}).items():
        yield money(f"at {plain(mw)} MW", f"the price at {plain(mw)} MW", figure, prices.get(mw))
    for mw, figure in (expect.hourly_costs or {}).items():
        hourly = offer.cost.hourly(mw) if mw <= offer.mw[-1] else None
        yield money(f"hourly_cost {plain(mw)} MW", f"hourly cost at {plain(mw)} MW", figure, hourly)
    for key, (name, _, _) in SERVICES.items():
        if figure := getattr(expect, key):
            yield as_written(key, name, figure, offer.services.get(key))


def _defined_value(name: str, expected: Figure, offer: FuelOffer) -> Comparison:
    """A bare number is taken in the definition's base unit. Any other unit must be of its kind."""
    key, values = f"value {name}", offer.amounts.defined(name)
    own = _own_definition(name, offer) or next(reversed(values), None)
    if own is None or not isinstance(value := values.get(own), Fraction):
        return as_written(key, name, expected, None)
    measure = measure_of(own.expression)
    if expected.dimension not in (measure.dimension, NUMBER):
        computed = f"{plain(value / measure.factor, 4)} {measure.text}".strip()
        return Comparison(key, name, expected.text, computed, False, expected.span)
    return as_written(key, name, expected, value)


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
