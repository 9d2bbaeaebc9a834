"""The figures that a policy file states, and the clauses that its blocks claim."""

from collections.abc import Iterator
from fractions import Fraction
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


class Stated(NamedTuple):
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


def figures_in(node: Node, text: SourceText) -> Iterator[Stated]:
    """Those of examples are left aside."""
    for item in node.items:
        if item.key in ("example", *_NAMING_FIELDS):
            continue
        if isinstance(item.label, Quantity):
            block = item if isinstance(item, Node) else node
            yield from _figures(item.label, block, text, True, False)
        if isinstance(item, Node):
            yield from figures_in(item, text)
        else:
            yield from _of_field(item, node, text)


def _of_field(field: Field, block: Node, text: SourceText) -> Iterator[Stated]:
    is_credit = field.key == "net_generation" or block.key == "credit"
    for value in field.values:
        yield from _figures(value, block, text, field.key not in _DESCRIBING_FIELDS, is_credit)


def _figures(
    value: Value, block: Node, text: SourceText, is_stated: bool, is_taken_off: bool
) -> Iterator[Stated]:
    span = value.span
    if isinstance(value, Quantity):
        measure = _measure(value.unit)
        is_trivial = not value.number or (value.number * (measure.factor if measure else 1)) == 1
        is_trivial = is_trivial and (not value.number or value.unit in ("", "%"))
        own = Mention(abs(value.number), measure, text[span], 0, 0, is_stated and not is_trivial)
        yield Stated(own, span, block, is_taken_off or value.number < 0)
    elif isinstance(value, Word) and value.quoted:
        for own in mentions(value.text):
            soft = own._replace(number=abs(own.number), is_stated=False)
            yield Stated(soft, span, block, own.number < 0)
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


def agree(written: Mention, stated: Stated) -> bool:
    """Whether a figure in prose is the one in the policy file, allowing for units."""
    if written.number < 0 and not stated.is_taken_off:
        return False
    number, theirs, ours = abs(written.number), written.measure, stated.figure.measure
    own = stated.figure.number
    if theirs and ours and theirs.dimension == ours.dimension:
        if number * theirs.factor == own * ours.factor:
            return True
    elif theirs and ours and {theirs.dimension, ours.dimension} == {units.HOURS, units.CALENDAR}:
        days, hours = sorted((written, stated.figure), key=_value)
        return bool(days.measure and days.measure.dimension == units.CALENDAR) and (
            _value(days) * 24 == _value(hours)
        )
    elif theirs and ours:
        return _lacks_a_divisor(written, stated.figure)
    elif number == own or _value(written) == _value(stated.figure):
        if number != own:
            return _is_share(written) or _is_share(stated.figure)
        if theirs:  # Only a curve's coefficients leave their units out.
            return stated.block.key in ("heat_input", "above")
        # A number in digits may have its unit in a table's header.
        return not ours or not written.text[0].isalpha()
    # A loss of 1.2 percent is a factor of 1.012, and 70 percent leaves 30.
    shares = [each for each in (written, stated.figure) if _is_share(each)]
    is_plain = all(not m or m.dimension == units.NUMBER for m in (theirs, ours))
    one, other = _value(written), _value(stated.figure)
    return bool(shares) and is_plain and 1 in (one + other, abs(one - other))


def _value(figure: Mention) -> Fraction:
    return abs(figure.number) * (figure.measure.factor if figure.measure else 1)


def _is_share(figure: Mention) -> bool:
    return bool(figure.measure and figure.measure.text.startswith("%"))


def _lacks_a_divisor(written: Mention, own: Mention) -> bool:
    """As in "$0.41/MMBtu in winter and $0.27 otherwise"."""
    assert written.measure
    assert own.measure
    if "/" in written.measure.text:
        return False
    first = units.measure(own.measure.text.partition("/")[0])
    is_alike = first.dimension == written.measure.dimension
    return is_alike and _value(written) == own.number * first.factor
