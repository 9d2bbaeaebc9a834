"""Definitions and cost lines: a sentence, and an equation where there is arithmetic."""

from collections.abc import Iterable

from policylint.model.adders import Adder, Emission, Maintenance, Operating, OpportunityCost
from policylint.model.expressions import Arithmetic, Call, Definition, Expression, Named, walk
from policylint.model.figures import Kind
from policylint.model.formulas import Formula
from policylint.model.fuels import FuelCost
from policylint.output.word.draft import Draft
from policylint.output.word.english import (
    ROUNDED,
    amount,
    condition,
    conversion,
    equation,
    long_date,
    named,
    statement,
    titled,
    value,
)
from policylint.output.word.writer import Writer
from policylint.words import listed, sentence


def describe_definitions(writer: Writer | Draft, definitions: Iterable[Definition]) -> None:
    for definition in definitions:
        name, own = titled(definition.name), definition.expression
        if own.type == Kind.YES_NO:
            writer.clause(f"This applies if {statement(own)}.", name)
        elif isinstance(own, Arithmetic):
            writer.clause("This is:", name)
            _display(writer, name, own)
        elif isinstance(own, Call) and own.function in ROUNDED:
            rounding = f"{ROUNDED[own.function]} {value(own.operands[1])}"
            writer.clause(f"This is the following, rounded {rounding}:", name)
            _display(writer, name, own.operands[0])
        else:
            writer.clause(f"This is {value(own)}.", name)


def _display(writer: Writer | Draft, name: str, expression: Expression) -> None:
    parts, terms = equation(expression)
    writer.equation([name, "=", *parts])
    if terms:
        writer.paragraphs([f"where {terms}."])


def cost_term(line: Adder | FuelCost | Emission, figure: Formula) -> str:
    """A cost that is worked out from a term of the same name needs a name of its own."""
    name = titled("opportunity cost" if isinstance(line, OpportunityCost) else line.name)
    used = [source.name for source in figure.sources]
    used += [node.definition.name for node in walk(figure.expression) if isinstance(node, Named)]
    return f"{name} Amount" if name in map(titled, used) else name


def cost_line(
    writer: Writer | Draft,
    line: Adder | FuelCost | Emission,
    kind: str,
    verb: str,
    figure: Formula,
    reach: str = "",
    more: str = "",
) -> None:
    """A cost, with its condition, evidence and notes. `reach` says what it is added to."""
    name = cost_term(line, figure)
    is_displayed = isinstance(figure.as_written, Arithmetic) and not isinstance(line, Emission)
    words = f"the amount below{conversion(figure)}" if is_displayed else amount(figure)
    text = f"{verb} {words}{reach}"
    if isinstance(line, Operating | Maintenance | Emission):
        if line.fuels:
            text += f" on {listed(named(fuel.name) for fuel in line.fuels)}"
        if not isinstance(line, Emission) and line.starts:
            text += f" for a {listed(line.starts, 'or')} start"
        if until := line.approved_until:
            more = f"{more} PJM's approval runs through {long_date(until)}.".strip()
    text += f", if {condition(line.when)}." if line.when else "."
    evidence = sentence(f"evidence: {line.evidence or 'none'}")
    writer.clause(" ".join(filter(None, (text, more, evidence))), f"{name} ({kind})")
    if is_displayed:
        _display(writer, name, figure.as_written)
    writer.notes(line.notes)
