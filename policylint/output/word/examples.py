"""A numerical example: what was known, and each step to the offer."""

from datetime import time
from fractions import Fraction

from policylint.model.examples import GivenValue, Previous
from policylint.model.ledger import Entry
from policylint.model.policy import Policy
from policylint.model.sources import Source, shown_in
from policylint.output import tables
from policylint.output.tables import Table
from policylint.output.word.english import long_date, named, term, titled
from policylint.output.word.steps import Worksheet
from policylint.output.word.writer import Writer
from policylint.pricing.examples import ExampleRun, run_example
from policylint.quantities.holidays import WEEKDAYS
from policylint.quantities.numbers import shown
from policylint.words import MONTHS, spoken


def describe_examples(writer: Writer, policy: Policy) -> None:
    writer.section("Numerical examples")
    writer.paragraphs(
        [
            "A figure that ends in “…” is shown short, but carried exactly. The parts of the "
            "offer are in bold, rounded to the cent:"
        ]
    )
    for example in policy.examples:
        writer.subsection(example.name)
        _example(writer, policy, run_example(policy, example))


def _example(writer: Writer, policy: Policy, run: ExampleRun) -> None:
    example = run.example
    day = f"{WEEKDAYS[example.day.weekday()].capitalize()}, {long_date(example.day)}"
    text = (
        f"This example prices {titled(example.unit.name)} for hour ending {example.hour} on "
        f"{day}, in the {spoken(run.moment.market)} market."
    )
    known: dict[str, list[str]] = {}
    for line in example.lines:
        name, values = _given(policy, line)
        known.setdefault(name, []).extend(values)
    writer.clause(text + (" These values are known:" if known else " It takes no market data."))
    if known:
        rows = [(name, "; ".join(values)) for name, values in known.items()]
        writer.table(Table((), rows), (2.3, 7.7), wide=True)
    blocks = filter(None, (example, example.given, *example.expects))
    writer.notes([note for block in blocks for note in block.notes])
    sheet = Worksheet(run)
    if sheet.rows:
        table = Table(("Step", "Calculation", "Result"), sheet.rows, (2,))
        writer.table(table, (2.3, 5.4, 2.3), sheet.offered, wide=True)
    if not run.choice:
        writer.clause(f"No offer can be computed. {run.error}", "Result")
    elif len(run.choice.offers) > 1 and (choice := tables.fuel_table(run.choice)):
        costs = "; ".join(f"{named(row[0])}, {row[3]} $/h" for row in choice.rows if row[3])
        at = choice.header[3].removesuffix(", $/h")
        cheapest = f"The cheapest is {named(run.choice.offer.fuel)}."
        writer.clause(" ".join([f"{at}: {costs}.", cheapest, *choice.remarks]), "Choice of fuel")


def _given(policy: Policy, line: GivenValue | Previous) -> tuple[str, list[str]]:
    if isinstance(line, Previous):
        before = f"{line.before:%H:%M}" if line.before else "real time"
        return f"Price in force before {before}", [line.price.text]
    source, name = line.source, term(line.source)
    if line.volumes:
        trades = zip(line.volumes, line.values, line.times, strict=True)
        return name, [_trade(source, *trade) for trade in trades]
    when = " (the latest)" if line.is_latest else ""
    if isinstance(line.when, time):
        when = f" at {line.when:%H:%M}"
    elif line.when and source.covers == "month":
        when = f" for {MONTHS[line.when.month - 1]} {line.when.year}"
    elif line.when:
        when = f" for {long_date(line.when)}"
    if line.hours:
        pairs = zip(line.hours, line.values, strict=True)
        return name + when, [f"{source.show(value)} in hour {hour}" for hour, value in pairs]
    if line.values:
        written = policy.text.written(line.span).split(": ", 1)[-1].strip()
        bounds = [figure.value for figure in source.valid]
        numbers = [value for value in line.values if isinstance(value, Fraction)]
        if bounds and len(numbers) == 1 and not bounds[0] <= numbers[0] <= bounds[1]:
            when += " (disregarded)"
        return name, [written + when]
    return name, [_entry(source, entry) for entry in line.ledger]


def _trade(source: Source, volume: Fraction, price: Fraction | bool, made: time | None) -> str:
    text = f"{shown_in(source.volume_measure, volume)} at {source.show(price)}"
    if made is not None:
        text += f", made at {made:%H:%M}"
    return text if source.accepts(price) else f"{text} (disregarded)"


def _entry(source: Source, entry: Entry) -> str:
    unit = entry.unit
    text = f"{long_date(entry.day)}: {shown(entry.quantity / unit.factor)} {unit.text}"
    if entry.price is None:
        return f"{text} burned"
    heat = (
        entry.heat_content and f", with {shown(entry.heat_content * unit.factor)} MMBtu/{unit.text}"
    )
    return f"{text} delivered at {source.show(entry.price)}{heat or ''}"
