"""The policy in numbered English: its scope, sources, fuels, equations and examples."""

import re
from datetime import time

from policylint.model.examples import GivenValue, Previous
from policylint.model.expressions import YES
from policylint.model.figures import Kind
from policylint.model.fuels import Fuel, Method, Update
from policylint.model.ledger import Entry
from policylint.model.policy import Policy
from policylint.model.reads import Read, Stock
from policylint.model.sources import COUNT, PLAIN_NUMBER, YES_OR_NO, Source, shown_in
from policylint.output import tables
from policylint.output.tables import Table
from policylint.output.word.english import (
    amount,
    condition,
    long_date,
    named,
    reading,
    term,
    titled,
)
from policylint.output.word.equations import describe_equations, parts_with_adder
from policylint.output.word.units import cost_line, describe_definitions, describe_unit
from policylint.output.word.writer import Writer
from policylint.pricing.examples import ExampleRun, run_example
from policylint.pricing.working import Step
from policylint.quantities.numbers import shown
from policylint.version import __version__
from policylint.words import listed, sentence, spoken

_KINDS = {
    "index": "A published index",
    "quotes": "Price quotes",
    "notice": "A notice",
    "contract": "A contract figure",
    "tariff": "A tariff figure",
    "inventory": "An inventory",
    "trades": "The seller's executed purchases from unaffiliated parties",
    "measurement": "A measurement",
    "estimate": "An estimate",
}
_BASES = {
    "replacement": "its replacement cost",
    "inventory": "its inventory cost",
    "combination": "a combination of inventory and replacement cost",
    "temporary": "the temporary cost offer method of Manual 15, section 2.2.1.3",
}


def document(policy: Policy) -> bytes:
    terms = policy.terms
    writer = Writer(policy.title, terms.seller, f"{policy.title}, Fuel Cost Policy")
    writer.title(
        f"Fuel Cost Policy: {policy.title}",
        f"{terms.seller}. Effective {long_date(terms.effective)}.",
    )
    _scope(writer, policy)
    if policy.sources:
        writer.section("Sources and records")
        for source in policy.sources:
            writer.clause(_source(source), term(source), source.notes)
        writer.clause(
            "A value is known only once it has been posted. A value that is not known is never "
            "taken as zero, and a condition that depends on it is not met."
        )
    if policy.file.definitions or policy.file.series:
        writer.section("Definitions")
        describe_definitions(writer, policy.file.definitions)
        for rule in policy.file.series:
            text = f"For each {spoken(rule.of.covers or '')} that has a value of {term(rule.of)}"
            text += f", if {condition(rule.when)}" if rule.when else ""
            writer.clause(
                f"{text}, {titled(rule.name)} is {amount(rule.value)}.",
                titled(rule.name),
                rule.notes,
            )
    if policy.fuels:
        writer.section("Fuel cost")
        for fuel in policy.fuels:
            _fuel(writer, fuel)
    writer.section("Units and their costs")
    for unit in policy.units:
        describe_unit(writer, unit, policy)
    describe_equations(writer, policy)
    if policy.waivers:
        writer.section("Stated exceptions")
        for waiver in policy.waivers:
            block = named(policy.text[waiver.block.span])
            check = waiver.rule.replace("-", " ")
            writer.clause(
                f"For {block}, the seller sets aside the “{check}” check. {sentence(waiver.reason)}"
            )
    if policy.examples:
        writer.section("Numerical examples")
        for example in policy.examples:
            _example(writer, policy, run_example(policy, example))
    origin = f"Prepared with policylint {__version__} from the policy file whose SHA-256 is"
    writer.paragraphs([f"{origin} {policy.text.sha256}."], 0, italic=True)
    return writer.content()


def _scope(writer: Writer, policy: Policy) -> None:
    terms, timetable = policy.terms, policy.timetable
    end = f" through {long_date(terms.expires)}" if terms.expires else " until it is replaced"
    writer.section("Scope")
    writer.clause(
        f"This policy states how {terms.seller} computes the fuel cost and the cost-based energy "
        f"offers of {listed(titled(unit.name) for unit in policy.units)} in the PJM market. "
        f"It applies from {long_date(terms.effective)}{end}.",
        notes=terms.notes,
    )
    parties = {
        "owner": terms.owner,
        "operating company": terms.operator,
        "energy manager": terms.energy_manager,
        "contact": terms.contact,
    }
    if stated := [sentence(f"the {role} is {name}") for role, name in parties.items() if name]:
        writer.clause(" ".join(stated))
    for day, text in sorted((terms.revisions or {}).items()):
        writer.clause(sentence(text), f"Revision of {long_date(day)}")
    said = [
        f"The day-ahead offer uses the data known at {timetable.day_ahead:%H:%M} on the day "
        "before the operating day."
    ]
    if timetable.rebid:
        said.append(
            f"It is updated in the rebid period with the data known at "
            f"{timetable.rebid:%H:%M} that day."
        )
    if timetable.hourly:
        said.append(
            "In real time, each hour's offer uses the data known 65 minutes before the hour."
        )
    elif timetable.real_time:
        times = listed(f"{clock:%H:%M}" for clock in timetable.real_time)
        said.append(
            f"In real time it is updated at {times} on the operating day, for the hours that "
            "start at least 65 minutes later."
        )
    else:
        said.append("It is not updated in real time.")
    if timetable.has_updates:
        said.append("Only a fuel's commodity price and its availability change in real time.")
    writer.clause(" ".join(said))
    if (
        terms.has("holidays")
        or any(n.word.counts_holidays for u in policy.units for f in u.formulas for n in f.calendar)
        or any(s.trades_on for s in policy.sources)
    ):
        kind, dates = terms.calendar
        holidays = listed(
            [
                "federal holidays as observed" if kind == "federal" else "NERC holidays",
                *map(long_date, sorted(dates)),
            ]
        )
        writer.clause(
            f"Business days are Monday to Friday, except holidays. Holidays are {holidays}."
        )
    gas_days = (
        " Hours ending 1 to 10 belong to the gas day that began the day before, and hours ending "
        "11 to 24 to the one that begins that day."
    )
    by_gas_day = any(source.covers == "gas_day" for source in policy.sources)
    writer.clause(
        "Times are Eastern prevailing time, and an hour is named by its end."
        + (gas_days if by_gas_day else "")
    )
    adder = "include" if terms.ten_percent_adder else "do not include"
    parts = f", on {parts_with_adder(terms)} only" if 0 < len(terms.parts_with_adder) < 3 else ""
    writer.clause(f"Offers {adder} the ten percent adder{parts}.")


def _source(source: Source) -> str:
    kind, posting = _KINDS[source.kind], source.posting
    said = [f"{kind} of {source.value}." if source.value else f"{kind}."]
    for day, figure in sorted((source.later_values or {}).items()):
        said.append(f"From {long_date(day)} it is {figure}.")
    said += (
        [sentence(f"{'given' if source.kind == 'quotes' else 'issued'} by: {source.publisher}")]
        if source.publisher
        else []
    )
    if source.kind == "inventory":
        said.append(
            f"It lists dated deliveries, priced in {source.measure.text}, and burns. An entry "
            "counts if it is dated before the day on which the offer is priced."
        )
    elif posting:
        what = "" if source.measure in (COUNT, YES_OR_NO, PLAIN_NUMBER) else "a value in "
        said.append(f"It gives {what}{tables.timing(source)}.")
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
    return " ".join([*said, sentence(f"record kept: {source.record or 'none'}")])


def _fuel(writer: Writer, fuel: Fuel) -> None:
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
    if len(fuel.methods) > 1:
        text += " The methods below are tried in order, and the first that applies sets the price."
    writer.clause(text, notes=fuel.notes)
    describe_definitions(writer, fuel.definitions)
    if fuel.unavailable_when:
        text = f"If {condition(fuel.unavailable_when)}, {name} is unavailable and is not offered."
        writer.clause(text, "Availability")
    for position, method in enumerate(fuel.methods):
        writer.clause(_method(method, position), sentence(named(method.name))[:-1], method.notes)
    for update in fuel.updates:
        writer.clause(_update(update), sentence(named(update.name))[:-1], update.notes)
    for cost in fuel.costs:
        cost_line(writer, cost, spoken(cost.kind), f"The seller adds {amount(cost.amount)}")
    parts = ["the commodity price", *(named(cost.name) for cost in fuel.costs)]
    writer.clause(f"The fuel cost of {name}, in $/MMBtu, is {' plus '.join(parts)}.")


def _method(method: Method, position: int) -> str:
    price = f"the commodity price is {amount(method.price)}"
    if method.when is None or (method.when.expression == YES and not position):
        return sentence(price)
    if method.when.expression == YES:
        return f"In every other case, {price}."
    return f"{'Otherwise, if' if position else 'If'} {condition(method.when)}, {price}."


def _update(update: Update) -> str:
    times = listed(
        f"at {clock:%H:%M}" if clock else "65 minutes before each hour" for clock in update.at
    )
    candidate = amount(update.price) if update.price else "the price by the methods above"
    text = sentence(f"{times}, the seller takes {candidate} as the new commodity price")
    text += " It replaces the price in force, for the hours that start 65 minutes or more later"
    text += f", if {condition(update.when)}." if update.when else "."
    return f"{text} If it is not known, the offer stands."


def _given(policy: Policy, line: GivenValue | Previous) -> list[tuple[str, str]]:
    if isinstance(line, Previous):
        name = (
            f"The price in force before {line.before:%H:%M}"
            if line.before
            else "The price before real time"
        )
        return [(name, line.price.text)]
    source, name = line.source, term(line.source)
    if line.volumes:
        volumes = (shown_in(source.volume_measure, volume) for volume in line.volumes)
        return [
            (name, f"{v} at {source.show(p)}") for v, p in zip(volumes, line.values, strict=True)
        ]
    if isinstance(line.when, time):
        name += f" at {line.when:%H:%M}"
    elif line.when:
        name += f" for {long_date(line.when)}"
    if line.hours:
        return [
            (f"{name}, hour {h}", source.show(v))
            for h, v in zip(line.hours, line.values, strict=True)
        ]
    if line.values:
        written = policy.text.written(line.span).split(": ", 1)[-1].strip()
        return [(f"Latest {name}" if line.is_latest else name, written)]
    return [(name, _entry(source, entry)) for entry in line.ledger]


def _example(writer: Writer, policy: Policy, run: ExampleRun) -> None:
    example, moment = run.example, run.moment
    writer.subsection(example.name)
    text = (
        f"This example prices {titled(example.unit.name)} for hour ending {example.hour} on "
        f"{long_date(example.day)}, in the {spoken(moment.market)} market."
    )
    rows = [row for line in example.lines for row in _given(policy, line)]
    writer.clause(text + (" These values are known:" if rows else " It takes no market data."))
    if rows:
        writer.table(Table(("Source", "Value"), rows), (2, 3))
    blocks = filter(None, (example, example.given, *example.expects))
    writer.paragraphs([note for block in blocks for note in block.notes])
    choice = tables.fuel_table(run.choice) if run.choice else None
    for title, steps in tables.sections(run.steps):
        if title.startswith("Offer") and choice:
            writer.clause(
                "The cheapest fuel is the one with the lowest cost at full load:", "Choice of fuel"
            )
            writer.table(
                choice._replace(rows=[[named(r[0]), named(r[1]), *r[2:]] for r in choice.rows])
            )
            choice = None
        writer.clause("The steps are:", named(title))
        working = Table(("Step", "Working", "Result"), [_step(step) for step in steps], (2,))
        writer.table(working, (2.4, 5.2, 2.6))
    for offer in run.choice.schedules if run.choice else ():
        parts = tables.offer_parts(offer).items()
        which = f"schedule for {named(offer.fuel)}" if offer.unit.schedule else "offer"
        writer.clause(f"Rounded to the cent, the {which} is:", "Result")
        figures = [
            (name, named(text) if key in ("fuel", "method") else _grouped(text))
            for key, (name, text) in parts
        ]
        writer.table(Table(("Part", "Offer"), figures, (1,)))
    if not run.choice:
        writer.clause(f"No offer can be computed. {run.error}", "Result")


def _grouped(figure: str) -> str:
    return re.sub(r"^(-?)(\d+)", lambda match: f"{match[1]}{int(match[2]):,}", figure)


def _entry(source: Source, entry: Entry) -> str:
    unit = entry.unit
    text = f"{long_date(entry.day)}: {shown(entry.quantity / unit.factor)} {unit.text}"
    if entry.price is None:
        return f"{text} burned"
    heat = (
        entry.heat_content and f", with {shown(entry.heat_content * unit.factor)} MMBtu/{unit.text}"
    )
    return f"{text} delivered at {source.show(entry.price)}{heat or ''}"


def _step(step: Step) -> tuple[str, str, str]:
    lines = [named(step.formula), *([f"= {step.numbers}"] if step.numbers else [])]
    if step.name.startswith(("H(", "H'(")):  # The unit's own clause gives the coefficients.
        lines = [step.numbers or "The curve's constant term"]
    if formula := step.stated:
        is_condition = formula.expression.type == Kind.YES_NO
        lead = (
            "unavailable if "
            if "unavailable" in step.name
            else ("applies if " if is_condition else "")
        )
        words = condition(formula) if is_condition else amount(formula)
        lines = [
            sentence(
                "applies if no earlier method does" if formula.expression == YES else lead + words
            )
        ]
        if isinstance(formula.expression, Read) and step.inputs and not is_condition:
            lines = []
        for value in step.inputs:
            subject = reading(value.read) if value.read else named(value.name)
            lines.append(sentence(f"{subject} is {value.value.replace('missing', 'not known')}"))
    name = re.sub("(.*) unavailable when", r"availability of \1", named(step.name))
    return name[:1].upper() + name[1:], "\n".join(lines), step.result.removesuffix(": unknown")
