"""Reading a field's figure or formula, in the unit that the field needs."""

from dataclasses import replace
from fractions import Fraction

from policylint.binding.mismatches import mismatch, wrong_unit
from policylint.binding.scope import Scope
from policylint.binding.typecheck import Checker
from policylint.model.analysis import constant_value
from policylint.model.expressions import Arithmetic, Prose, rewritten
from policylint.model.figures import Figure, Kind, Type
from policylint.model.formulas import Formula, Varying, expression_of
from policylint.model.reads import Stock
from policylint.model.schema import FigureIn, FormulaIn
from policylint.quantities import units
from policylint.quantities.operators import Sign
from policylint.quantities.units import Dimension
from policylint.syntax.source_text import InvalidError, Span, invalid
from policylint.syntax.tree import Quantity, Value, Word


def figure(form: FigureIn, value: Value, scope: Scope) -> Figure:
    if isinstance(result := varying(form, value, scope), Formula):
        help = "Write a figure, or name a source that has one fixed `value`."
        raise scope.not_a(value, "a fixed figure", help)
    return result


def varying(form: FigureIn, value: Value, scope: Scope) -> Varying:
    if isinstance(value, Word) and value.quoted:
        raise scope.not_a(value, "a number", "Write a figure, without quotes.")
    expression, wanted = Checker(scope).check(value), form.dimensions
    have, written = expression.type, scope.written(value.span)
    if not isinstance(have, Dimension) or (wanted and have not in wanted):
        raise wrong_unit(value, scope, have, wanted or (units.NUMBER,))
    try:
        number = constant_value(expression)
    except ZeroDivisionError:
        raise invalid(value.span, f"`{written}` divides by zero.", "Fix the divisor.") from None
    if number is None:
        return Formula(expression, value.span, written, bounds=form)
    _require_range(form, number, value.span, written)
    if isinstance(value, Quantity):
        return Figure(number, have, value.span, written, value.unit, value.decimals)
    return Figure(number, have, value.span, written, decimals=4)


def _require_range(form: FigureIn, number: Fraction, span: Span, written: str) -> None:
    if abs(number) > 10**15 or number.denominator > 10**45:
        message = f"`{written}` is beyond the limit on the size of a figure."
        raise invalid(span, message, "Check it, or round it.", "limit-exceeded")
    if ought := form.breach(number):
        if number > 0:
            message = f"`{written}` is over {ought.removeprefix('at most ')}."
            raise invalid(span, message, "Write a share as in `85%` or `0.85`.")
        help = f"It must be {ought}."
        if units.ENERGY in form.dimensions:
            help += " Power that a start generates goes in `net_generation`."
        raise invalid(span, f"`{written}` is out of range.", help)


def amount(value: Value, scope: Scope) -> Formula:
    """A number in any unit."""
    expression = Checker(scope).check(value)
    if not isinstance(expression.type, Dimension):
        raise wrong_unit(value, scope, expression.type, [units.NUMBER])
    return Formula(expression, value.span, scope.written(value.span))


def formula(form: FormulaIn, value: Value, scope: Scope) -> Formula:
    wanted: tuple[Type, ...] = form.dimensions or (Kind.YES_NO,)
    if isinstance(value, Word) and value.quoted:
        prose = Prose(value.text, wanted[0], span=value.span)
        return Formula(prose, value.span, f'"{value.text}"')
    expression = Checker(scope, form.prices).check(value)
    if isinstance(content := scope.heat_content, Figure):
        expression = rewritten(
            expression,
            lambda leaf: replace(leaf, heat_content=content) if isinstance(leaf, Stock) else leaf,
        )
    result = Formula(expression, value.span, scope.written(value.span))
    if scope.in_fuel and result.dimension and wanted == (units.PER_MMBTU,):
        result = _converted(result, result.dimension, scope)
    by_calendar = form.by_calendar and units.is_per_calendar_time(result.dimension or units.NUMBER)
    if result.expression.type not in wanted and not by_calendar:
        raise wrong_unit(value, scope, expression.type, wanted)
    return result


def _converted(price: Formula, have: Dimension, scope: Scope) -> Formula:
    """A price per gallon, ton or Mcf, turned into one per MMBtu."""
    needed, content = have.per(units.PER_MMBTU), scope.heat_content
    if needed not in units.HEAT_CONTENTS:
        return price
    if content is ...:
        raise InvalidError
    if content is None or content.dimension != needed:
        message = f"`{price}` is in {have}, and the fuel has no heat content in {needed}."
        sample = {"lb": "12500 Btu/lb", "gal": "138000 Btu/gal"}.get(str(needed)[6:], "1030 Btu/cf")
        raise mismatch(price.span, message, f"Give the fuel one, as in `heat_content: {sample}`.")
    quotient = Arithmetic(Sign.OVER, price.expression, expression_of(content), span=price.span)
    return replace(price, expression=quotient, heat_content=content)
