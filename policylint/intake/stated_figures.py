"""The figures that a policy file states, and the clauses that its blocks claim."""

from collections.abc import Iterator
from typing import NamedTuple

from policylint.documents.figures import Mention, mentions
from policylint.quantities import units
from policylint.quantities.units import Measure, UnitError
from policylint.syntax.source_text import SourceText, Span
from policylint.syntax.tree import Field, Node, Operation, Quantity, Value, Word, words_in

_NAMING_FIELDS = ("pjm_id", "number", "months", "clause")
# How the file describes a record or a schedule. Prose puts these in words, or leaves them out.
_DESCRIBING_FIELDS = ("updated", "reviewed", "delay", "turbines")
_CALENDAR = ("month", "hour", "quarter", "year", "gas_day")


class StatedFigure(NamedTuple):
    """A figure in `block`. `is_taken_off` if prose could write it with a minus sign."""

    figure: Mention
    span: Span
    block: Node
    is_taken_off: bool = False


class Claim(NamedTuple):
    label: str
    span: Span
    block: Node


def claims_in(node: Node, text: SourceText) -> Iterator[Claim]:
    for item in node.items:
        if isinstance(item, Node):
            yield from claims_in(item, text)
        elif item.key == "clause" and node.key != "given":
            for value in item.values:
                label = value.text if isinstance(value, Word) else text[value.span]
                yield Claim(label.strip(), value.span, node)


def figures_in(node: Node, text: SourceText) -> Iterator[StatedFigure]:
    """Those of examples are left aside."""
    for item in node.items:
        if item.key in ("example", *_NAMING_FIELDS):
            continue
        if isinstance(item.label, Quantity):
            block = item if isinstance(item, Node) else node
            yield from _figures(item.label, block, text, is_stated=True, is_taken_off=False)
        if isinstance(item, Node):
            yield from figures_in(item, text)
        else:
            yield from _of_field(item, node, text)


def _of_field(field: Field, block: Node, text: SourceText) -> Iterator[StatedFigure]:
    is_credit = field.key == "net_generation" or block.key == "credit"
    for value in field.values:
        yield from _figures(value, block, text, field.key not in _DESCRIBING_FIELDS, is_credit)


def _figures(
    value: Value, block: Node, text: SourceText, is_stated: bool, is_taken_off: bool
) -> Iterator[StatedFigure]:
    span = value.span
    if isinstance(value, Quantity):
        measure = _measure(value.unit)
        is_whole = value.number == {"": 1, "%": 100}.get(value.unit)
        is_trivial = is_whole or not value.number
        own = Mention(abs(value.number), measure, text[span], 0, 0, is_stated and not is_trivial)
        yield StatedFigure(own, span, block, is_taken_off or value.number < 0)
    elif isinstance(value, Word) and value.quoted:
        for own in mentions(value.text):
            soft = own._replace(number=abs(own.number), is_stated=False)
            yield StatedFigure(soft, span, block, own.number < 0)
    elif isinstance(value, Operation):
        is_compared = not value.is_call and value.operator[0] in "<>=!≤≥≠"
        if is_compared and any(word.text.lower() in _CALENDAR for word in words_in(value)):
            is_stated = False
        for position, operand in enumerate(value.operands, 1):
            is_last = position == len(value.operands)
            # Prose names the month that it means, and does not count back to it.
            is_reach = position > 1 and value.operator in ("earlier", "prior_month")
            minus = value.operator == "-" and is_last
            yield from _figures(
                operand, block, text, is_stated and not is_reach, is_taken_off or minus
            )


def _measure(unit: str) -> Measure | None:
    try:
        return units.measure(unit) if unit else None
    except UnitError:
        return None
