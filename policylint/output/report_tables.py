"""The tables in which the review report sets out a policy."""

from collections.abc import Iterator

from policylint.lint.requirements import questions_for
from policylint.lint.review import Review
from policylint.model.adders import Adder, Credit, Emission, OpportunityCost
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.policy import Policy
from policylint.output import tables
from policylint.output.tables import Table
from policylint.quantities.numbers import plain
from policylint.words import listed, spoken

# What was proved of each fuel and method.
Proofs = dict[object, list[str]]


def notes(policy: Policy) -> Table:
    notes = {t.span: (own, t) for own in policy.blocks for t in own.texts if t.key == "note"}
    rows = [(str(span.line), str(own), text.text) for span, (own, text) in sorted(notes.items())]
    return Table(("Line", "In", "The seller's note"), rows)


def questions(policy: Policy) -> Table:
    rows = [(own.question, own.ask_for, own.section) for own in questions_for(policy)]
    return Table(("Question", "Ask for", "Section"), rows)


def sources(policy: Policy) -> Table:
    rows = [
        (s.name, s.kind, s.publisher, tables.timing(s), s.record or "none stated")
        for s in policy.sources
    ]
    return Table(("Source", "Kind", "Publisher", "Values", "Record"), rows)


def waivers(policy: Policy, review: Review, honored: bool) -> Table:
    rows = []
    for waiver in policy.waivers:
        lines = policy.text.lines_of(waiver.block.extent)
        covered = [f.message for f in review.waived if f.rule == waiver.rule and f.line in lines]
        effect = " ".join(covered) or ("Nothing." if honored else "Ignored in this review.")
        rows.append((str(waiver.span.line), waiver.rule, waiver.reason, effect))
    return Table(("Line", "Rule", "The seller's reason", "What it covers"), rows)


def fuels(policy: Policy, review: Review, proofs: Proofs) -> list[tuple[Fuel, Table, list[Table]]]:
    """Each with the table of its methods, and those of its costs and updates."""
    return [
        (fuel, _methods(fuel, review, proofs), [_costs(fuel), _updates(fuel)])
        for fuel in policy.fuels
    ]


def _when(condition: Formula | None) -> str:
    return str(condition or "always")


def _methods(fuel: Fuel, review: Review, proofs: Proofs) -> Table:
    rows = []
    for number, method in enumerate(fuel.methods, 1):
        lines = range(method.span.line, max(item.span.line for item in method.syntax.items) + 1)
        found = dict.fromkeys(f.rule for f in (*review.findings, *review.waived) if f.line in lines)
        said = list(proofs.get(method, ()))
        if found:
            said.append(f"See {listed(found)}.")
        when = method.when or ("always" if len(fuel.methods) == 1 else "not stated")
        rows.append((str(number), method.name, str(when), str(method.price), " ".join(said)))
    return Table(("Order", "Method", "When", "Price", "What was proved"), rows)


def _costs(fuel: Fuel) -> Table:
    rows = [
        (cost.name, spoken(cost.kind), str(cost.amount), _when(cost.when), cost.evidence)
        for cost in fuel.costs
    ]
    return Table(("Cost line", "Kind", "Amount", "When", "Evidence"), rows)


def _updates(fuel: Fuel) -> Table:
    rows = [
        (
            update.name,
            listed(f"{clock:%H:%M}" if clock else "hourly" for clock in update.at),
            str(update.price or "by the methods"),
            _when(update.when),
        )
        for update in fuel.updates
    ]
    return Table(("Update", "At", "Candidate price", "Replaces the price when"), rows)


def definitions(policy: Policy) -> Table:
    rows = [(own.name, own.text, str(own.span.line)) for own in policy.definitions]
    for rule in policy.file.series:
        when = f", when {rule.when}" if rule.when else ""
        meaning = f"for each period of {rule.of.name}: {rule.value}{when}"
        rows.append((rule.name, meaning, str(rule.span.line)))
    return Table(("Name", "Stands for", "Line"), rows, (2,))


def units(policy: Policy) -> Iterator[tuple[Unit, list[Table], Unit | None]]:
    """Each variant with its tables, or else with an earlier one that has the same."""
    seen: dict[str, Unit] = {}
    for unit in policy.variants:
        own = [table for table in _unit_tables(unit) if table.rows]
        first = seen.setdefault(repr(own), unit)
        is_derived = unit.like or unit.title != unit.name
        if own and is_derived and first is not unit:
            yield unit, [], first
        else:
            yield unit, own, None


def _unit_tables(unit: Unit) -> list[Table]:
    adders = Table(("Adder", "Kind", "Amount", "When", "Evidence"), list(_adder_rows(unit)))
    shares = unit.co_firing.shares if unit.co_firing else {}
    rows = [(fuel.name, str(share)) for fuel, share in shares.items()]
    if unit.topping:
        rows.append((unit.topping.name, f"all beyond that at {unit.topping.above}"))
    blend = Table(("Fuel", "Share of heat"), rows)
    return [blend, adders, *filter(None, map(tables.history_table, unit.maintenance))]


def _adder_rows(unit: Unit) -> Iterator[tuple[str, ...]]:
    for emission in unit.emissions:
        kind, amount = spoken(emission.program), f"rate × {emission.price}{_scope(emission)}"
        yield str(emission), kind, amount, _when(emission.when), emission.evidence
    for adder in unit.adders:
        kind = adder.limit if isinstance(adder, OpportunityCost) else spoken(adder.kind)
        above = "" if isinstance(adder, Credit) or not adder.above else f" above {adder.above}"
        amount = f"{adder.amount}{above}{_scope(adder)}"
        if isinstance(adder, OpportunityCost) and not adder.ten_percent_adder:
            amount += ", outside the ten percent adder"
        yield str(adder), kind, amount, _when(adder.when), adder.evidence
    for start in unit.starts:
        for cost in start.costs:
            amount = f"{cost.amount} for a {start.label} start"
            yield str(cost), spoken(cost.kind), amount, _when(cost.when), cost.evidence
    for part, when in (unit.offer.zero or {}).items():
        name = spoken(part) if isinstance(part, str) else f"{plain(part)} MW"
        yield f"zero {name}", "", "offered at zero", str(when), ""


def _scope(line: Adder | Emission) -> str:
    """The fuels and starts that a line is limited to, if any."""
    burned, starts = getattr(line, "fuels", ()), getattr(line, "starts", ())
    said = f" on {listed(fuel.name for fuel in burned)}" if burned else ""
    return f"{said} for a {listed(starts, 'or')} start" if starts else said
