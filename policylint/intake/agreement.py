"""Whether a figure in prose is one that the policy file states, allowing for units."""

from fractions import Fraction

from policylint.documents.figures import Mention
from policylint.intake.stated_figures import StatedFigure
from policylint.quantities import units


def agree(written: Mention, stated: StatedFigure) -> bool:
    if written.number < 0 and not stated.is_taken_off:
        return False
    own = stated.figure
    if written.measure and own.measure:
        dimensions = {written.measure.dimension, own.measure.dimension}
        if dimensions == {units.HOURS, units.CALENDAR}:
            return _in_hours(written) == _in_hours(own)
        if len(dimensions) > 1:
            return _lacks_a_divisor(written, own)
        return _value(written) == _value(own) or _are_complements(written, own)
    if abs(written.number) == own.number:
        if written.measure:  # Only a curve's coefficients leave their units out.
            return stated.block.key in ("heat_input", "above")
        # A number in digits may have its unit in a table's header.
        return not own.measure or not written.text[0].isalpha()
    if _value(written) == _value(own):
        return _is_share(written) or _is_share(own)
    return _are_complements(written, own)


def _are_complements(one: Mention, other: Mention) -> bool:
    """A loss of 1.2 percent is a factor of 1.012, and 70 percent leaves 30."""
    if any(each.measure and each.measure.dimension != units.NUMBER for each in (one, other)):
        return False
    first, second = _value(one), _value(other)
    return (_is_share(one) or _is_share(other)) and 1 in (first + second, abs(first - second))


def _in_hours(figure: Mention) -> Fraction:
    is_days = figure.measure and figure.measure.dimension == units.CALENDAR
    return _value(figure) * 24 if is_days else _value(figure)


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
