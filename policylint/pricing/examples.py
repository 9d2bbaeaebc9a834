"""Running a numerical example, and comparing it with what it expects."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from policylint.model.examples import Example, Expect, GivenValue
from policylint.model.figures import Figure
from policylint.model.policy import Policy
from policylint.model.reads import Latest, OverHours, Read, Stock, Summary
from policylint.pricing.evaluator import Evaluator, Known, Reading, UnpricedError, summarized
from policylint.pricing.inventory import Inventory
from policylint.pricing.offers import Choice, FuelOffer, choose_offer
from policylint.pricing.rates import HourlyRates
from policylint.pricing.services import SERVICES
from policylint.pricing.windows import of_hours
from policylint.pricing.working import Number, Record, Step, Working, exact
from policylint.quantities.clock import Moment, hours_ending
from policylint.quantities.numbers import fixed, plain, rounded
from policylint.syntax.source_text import Span
from policylint.words import listed


def moment_of(policy: Policy, example: Example) -> Moment:
    return policy.terms.timetable.moment(hours_ending(example.day, example.hour)[0], example.market)


def is_premature(given: GivenValue, moment: Moment) -> bool:
    posting = given.source.posting
    return posting is not None and not given.is_latest and not posting.is_posted(moment)


class Stated(Known):
    """The values that an example gives. One that is not posted yet is missing."""

    def __init__(self, values: tuple[GivenValue, ...]) -> None:
        self.values = {(given.source, given.is_latest): given for given in values}

    def read(self, read: Read, moment: Moment) -> Reading | None:
        source = read.source
        given = self.values.get((source, False))
        if isinstance(read, Stock):
            return Inventory(source.name, given.ledger if given else ()).read(
                read, moment.priced_on
            )
        if isinstance(read, OverHours):
            return self._hours(read)
        if given and is_premature(given, moment):
            given = None
        if isinstance(read, Summary):
            quotes = [Fraction(value) for value in given.values] if given else []
            return summarized(read, quotes, f"given on line {given.span.line}" if given else "")
        if isinstance(read, Latest) and not given:
            given = self.values.get((source, True))
        return Reading(given.values[-1], f"given on line {given.span.line}") if given else None

    def _hours(self, read: OverHours) -> Reading:
        sources = read.sources
        lists = [given for source in sources if (given := self.values.get((source, True)))]
        if len(lists) < len(sources) or len({len(given.values) for given in lists}) > 1:
            names = listed(f"`latest {source.name}`" for source in sources)
            raise UnpricedError(f"{read} needs {names} to list the same hours, oldest first.")
        hours = list(zip(*([Fraction(v) for v in given.values] for given in lists), strict=True))
        return of_hours(read, hours, f"given on line {lists[0].span.line}")


class Comparison(NamedTuple):
    """`key` is as written in `expect`. `computed` is empty if the offer has no such part."""

    key: str
    name: str
    expected: str
    computed: str
    matches: bool
    span: Span


class ExampleRun(NamedTuple):
    example: Example
    moment: Moment
    hourly: HourlyRates
    choice: Choice | None
    error: UnpricedError | None
    comparisons: list[Comparison]
    steps: list[Step]

    @property
    def premature(self) -> list[GivenValue]:
        """The given values that are not posted yet."""
        return [given for given in self.example.values if is_premature(given, self.moment)]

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
    hourly = HourlyRates(example.unit, Evaluator(Stated(example.values), moment), working)
    try:
        choice = choose_offer(hourly, policy.terms.ten_percent_adder)
    except UnpricedError as error:
        return ExampleRun(example, moment, hourly, None, error, [], steps)
    comparisons = list(compare(example.expect, choice.offer)) if example.expect else []
    # A copy, since later questions put to the offer are no part of its working.
    return ExampleRun(example, moment, hourly, choice, None, comparisons, steps.copy())


def compare(expect: Expect, offer: FuelOffer) -> Iterator[Comparison]:
    for key, word, actual in (
        ("fuel", expect.fuel, offer.fuel),
        ("method", expect.method, offer.method),
    ):
        if word:
            same = word.text.lower() in (actual.lower(), *actual.lower().split("+"))
            yield Comparison(key, f"the {key}", word.text, actual, same, word.span)
    if cost := expect.fuel_cost:
        comparable = str(cost.dimension) == offer.fuel_cost_unit
        yield as_written("fuel_cost", "fuel cost", cost, offer.fuel_cost if comparable else None)
    if expect.no_load:
        yield money("no_load", "no-load", expect.no_load, offer.no_load)
    for state, figure in (expect.starts or {}).items():
        yield money(f"start {state}", f"the {state} start", figure, offer.starts.get(state))
    prices = dict(zip(offer.unit.offer.mw, offer.prices, strict=True))
    for mw, figure in (expect.prices or {}).items():
        yield money(f"at {plain(mw)} MW", f"the price at {plain(mw)} MW", figure, prices.get(mw))
    for mw, figure in (expect.hourly_costs or {}).items():
        hourly = offer.cost.hourly(mw) if mw <= offer.unit.eco_max.value else None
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
