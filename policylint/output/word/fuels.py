"""The sources, and each fuel's triggers, methods and costs."""

from policylint.model.expressions import YES
from policylint.model.fuels import Fuel, Method, Update
from policylint.model.policy import Policy
from policylint.model.reads import Stock
from policylint.model.sources import COUNT, PLAIN_NUMBER, YES_OR_NO, Source
from policylint.output import tables
from policylint.output.tables import Table
from policylint.output.word.amounts import cost_line, cost_term, describe_definitions
from policylint.output.word.english import amount, condition, headed, long_date, named, term, titled
from policylint.output.word.maths import row
from policylint.output.word.writer import Writer
from policylint.words import listed, sentence, spoken

_KINDS = {
    "index": "A published index",
    "quotes": "Price quotes",
    "notice": "A notice",
    "contract": "A contract figure",
    "tariff": "A tariff figure",
    "inventory": "An inventory",
    "books": "A figure from the Seller's fuel accounts",
    "trades": "The Seller's executed purchases from unaffiliated parties",
    "measurement": "A measurement",
    "estimate": "An estimate",
}
_BASES = {
    "replacement": "its replacement cost",
    "inventory": "its inventory cost",
    "combination": "a combination of inventory and replacement cost",
    "temporary": "the temporary cost offer method of Manual 15, section 2.2.1.3",
}


def describe_sources(writer: Writer, policy: Policy) -> None:
    writer.section("Sources and records")
    writer.clause("These terms name the sources of every figure that the policy looks up:")
    rows = [(term(s), _nature(s), _values(s), s.record or "None") for s in policy.sources]
    header = ("Term", "What it is", "Its values", "Record kept")
    writer.table(Table(header, rows), (1.5, 2.9, 3.6, 2), wide=True)
    for source in policy.sources:
        if source.notes:
            writer.clause("", term(source), source.notes)
    writer.clause(
        "A value is known only once it has been posted. A value that is not known is not taken as "
        "zero unless a clause says so, and a condition that depends on it is not met. A value's "
        "age is counted from the day or gas day being priced."
    )


def _nature(source: Source) -> str:
    kind = _KINDS[source.kind]
    said = [sentence(f"{kind}: {source.publisher}" if source.publisher else kind)]
    facts = (
        (
            source.independent,
            "The quotes are from independent parties.",
            "The quotes are not independent.",
        ),
        (source.delivered, "The price includes delivery.", "The price excludes delivery."),
        (source.public, "It is publicly available.", "It is not publicly available."),
    )
    said += [yes if fact else no for fact, yes, no in facts if fact is not None]
    return " ".join(said)


def _values(source: Source) -> str:
    if source.value:
        later = sorted((source.later_values or {}).items())
        changes = (f"{figure} from {long_date(day)}" for day, figure in later)
        return sentence("; ".join([str(source.value), *changes]))
    if source.kind == "inventory":
        return (
            f"Dated deliveries, priced in {source.measure.text}, and burns. An entry counts if it "
            "is dated before the day on which the offer is priced."
        )
    what = "" if source.measure in (COUNT, YES_OR_NO, PLAIN_NUMBER) else "a value in "
    return sentence(what + tables.timing(source))


def describe_fuel(writer: Writer, fuel: Fuel) -> None:
    name = named(fuel.name)
    writer.subsection(titled(fuel.name))
    kind = (
        f" ({spoken(fuel.type)})"
        if spoken(fuel.type) != name.lower() and fuel.type != "other"
        else ""
    )
    text = sentence(f"{name}{kind} is valued at {_BASES[fuel.basis]}")
    if fuel.heat_content:
        text += f" Its heat content is {amount(fuel.heat_content)}."
    if any(
        isinstance(read, Stock) and read.heat_content
        for method in fuel.methods
        for read in method.price.reads
    ):
        text += " Where a delivery has its own heat content, that is used for its price instead."
    writer.clause(text, notes=fuel.notes)
    describe_definitions(writer, fuel.definitions)
    if fuel.unavailable_when:
        text = f"If {condition(fuel.unavailable_when)}, {name} is unavailable and is not offered."
        writer.clause(text, "Availability")
    _methods(writer, fuel)
    if fuel.updates:
        _updates(writer, fuel.updates)
    for cost in fuel.costs:
        cost_line(writer, cost, spoken(cost.kind), "The Seller adds", cost.amount)
    if fuel.costs:
        writer.clause(f"The Fuel Cost of {name}, in $/MMBtu, is:", "Fuel Cost")
        costs = [part for cost in fuel.costs for part in ("+", cost_term(cost, cost.amount))]
        writer.equation([*row("Fuel Cost = Commodity Price"), *costs])
    else:
        writer.clause(f"The Fuel Cost of {name} is its Commodity Price.", "Fuel Cost")


def _methods(writer: Writer, fuel: Fuel) -> None:
    text = "It is set by this method:"
    if len(fuel.methods) > 1:
        text = "The methods are tried in order, and the first whose trigger is met sets the price:"
    writer.clause(text, "Commodity Price")
    rows = [
        (f"({n}) {headed(m.name)}", sentence(_trigger(m, n)), sentence(amount(m.price)))
        for n, m in enumerate(fuel.methods, 1)
    ]
    shares = (2, 3.6, 4.4) if len(rows) > 1 else (2, 1.5, 6.5)
    writer.table(Table(("Method", "Trigger", "Commodity Price"), rows), shares)
    _remarks(writer, fuel.methods)


def _trigger(method: Method, number: int) -> str:
    if method.when is None or method.when.expression == YES:
        return "in every other case" if number > 1 else "always"
    return condition(method.when)


def _updates(writer: Writer, updates: tuple[Update, ...]) -> None:
    writer.clause(
        "At each time below the Seller takes a new Commodity Price. If the trigger is met, it "
        "replaces the price in force for the hours that start 65 minutes or more later. If it is "
        "not known, the offer stands:",
        "Intraday updates",
    )
    rows = [
        (
            headed(update.name),
            listed(f"{at:%H:%M}" if at else "65 minutes before each hour" for at in update.at),
            sentence(amount(update.price) if update.price else "by the methods above"),
            sentence(condition(update.when) if update.when else "always"),
        )
        for update in updates
    ]
    writer.table(Table(("Update", "Time", "New price", "Trigger"), rows), (1.7, 1.3, 2.2, 4.8))
    _remarks(writer, updates)


def _remarks(writer: Writer, blocks: tuple[Method | Update, ...]) -> None:
    writer.notes([f"{headed(block.name)}: {note}" for block in blocks for note in block.notes])
