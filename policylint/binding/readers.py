"""Readers that turn one written value into what its field holds."""

from collections.abc import Callable
from datetime import date, time
from fractions import Fraction
from typing import Any, get_args

from policylint.binding.scope import Scope
from policylint.binding.typecheck import YES_NO, Checker, Type, advice, described, mismatch
from policylint.model.expressions import (
    YES,
    Apply,
    Constant,
    Figure,
    Formula,
    Prose,
    constant_value,
)
from policylint.quantities import units
from policylint.quantities.units import Dimension
from policylint.syntax.source_text import InvalidError, invalid
from policylint.syntax.tree import Quantity, Value, When, Word
from policylint.words import listed, suggestion

Reader = Callable[[Value, Scope], Any]


def _not(value: Value, scope: Scope, what: str, help: str) -> InvalidError:
    return invalid(value.span, f"`{scope.written(value.span)}` is not {what}.", help)


def is_word(value: Value | None, word: str) -> bool:
    return isinstance(value, Word) and not value.quoted and value.text.lower() == word


def text(value: Value, scope: Scope) -> str:
    if isinstance(value, Word) and value.quoted:
        return value.text.strip()
    raise _not(value, scope, "text", 'Put it in double quotes: "like this".')


def name(value: Value, scope: Scope) -> Word:
    if isinstance(value, Word):
        return value
    raise _not(value, scope, "a name", "A name has only letters, digits and `_`, or is in quotes.")


def one_of(vocabulary: Any, what: str) -> Reader:
    """A word from a closed list, given as a Literal type."""
    words = get_args(vocabulary)

    def read(value: Value, scope: Scope) -> str:
        written = scope.written(value.span)
        if isinstance(value, Word) and written.lower() in words:
            return written.lower()
        raise _not(value, scope, what, suggestion(written, words))

    return read


def yes_no(value: Value, scope: Scope) -> bool:
    if is_word(value, "yes") or is_word(value, "no"):
        return is_word(value, "yes")
    raise _not(value, scope, "`yes` or `no`", "Write one of the two.")


def day(value: Value, scope: Scope) -> date:
    if isinstance(value, When) and isinstance(value.value, date):
        return value.value
    raise _not(value, scope, "a date", "Write year-month-day, without quotes: 2027-01-12.")


def clock(value: Value, scope: Scope) -> time:
    if isinstance(value, When) and isinstance(value.value, time):
        return value.value
    raise _not(value, scope, "a time", "Use the 24-hour clock: 14:00.")


def whole(low: int, high: int) -> Reader:
    def read(value: Value, scope: Scope) -> int:
        number = value.number if isinstance(value, Quantity) and not value.unit else None
        if number is not None and number.denominator == 1 and low <= number <= high:
            return int(number)
        raise _not(value, scope, f"a whole number from {low} to {high}", "Write one, with no unit.")

    return read


def reference(kind: str) -> Reader:
    return lambda value, scope: scope.find(kind, name(value, scope))


def _wrong_unit(value: Value, scope: Scope, have: Type, wanted: tuple[Type, ...]) -> InvalidError:
    choices = listed((described(want).removeprefix("in ") for want in wanted), "or")
    message = f"`{scope.written(value.span)}` is {described(have)}, but this needs {choices}."
    return mismatch(value.span, message, advice(have, wanted[0]))


def figure(*wanted: Dimension, sign: str = "", at_most: Fraction | None = None) -> Reader:
    """A fixed number. `sign` is `>` or `>=`, against zero. No dimension admits any."""

    def read(value: Value, scope: Scope) -> Figure:
        if isinstance(value, Word) and value.quoted:
            raise _not(value, scope, "a number", "Write a figure, without quotes.")
        typed = Checker(scope).check(value)
        if not isinstance(typed.type, Dimension) or (wanted and typed.type not in wanted):
            raise _wrong_unit(value, scope, typed.type, wanted or (units.NUMBER,))
        written = scope.written(value.span)
        try:
            number = constant_value(typed.expression)
        except ZeroDivisionError:
            raise invalid(value.span, f"`{written}` divides by zero.", "Fix the divisor.") from None
        if number is None:
            help = "Write a figure, or name a source that has a fixed `value`."
            raise _not(value, scope, "a fixed figure", help)
        if abs(number) > 10**15 or number.denominator > 10**45:
            message = f"`{written}` is beyond the limit on the size of a figure."
            raise invalid(value.span, message, "Check it, or round it.", "limit-exceeded")
        if sign and (number < 0 or (number == 0 and sign == ">")):
            least = "above zero" if sign == ">" else "zero or more"
            raise invalid(value.span, f"`{written}` is out of range.", f"It must be {least}.")
        if at_most is not None and number > at_most:
            message = f"`{written}` is over {at_most * 100}%."
            raise invalid(value.span, message, "Write a share as in `85%` or `0.85`.")
        if isinstance(value, Quantity):
            return Figure(number, typed.type, value.span, written, value.unit, value.decimals)
        return Figure(number, typed.type, value.span, written, decimals=4)

    return read


def formula(*wanted: Type, in_fuel: str = "", calendar: bool = False) -> Reader:
    """A condition or amount, or prose in its place.

    `in_fuel` is `price` or `cost`. With `calendar`, an amount per calendar time is let through
    so that a rule can explain it.
    """

    def read(value: Value, scope: Scope) -> Formula:
        if isinstance(value, Word) and value.quoted:
            return Formula(Prose(value.text, value.span), None, value.span, f'"{value.text}"')
        expression, have, _ = Checker(scope, commodity=in_fuel == "cost").check(value)
        dimension = have if isinstance(have, Dimension) else None
        result = Formula(expression, dimension, value.span, scope.written(value.span))
        if in_fuel and dimension and units.PER_MMBTU in wanted and have not in wanted:
            result = _converted(result, dimension, scope)
        by_calendar = calendar and dimension and units.is_per_calendar_time(dimension)
        if (result.dimension or have) not in wanted and not by_calendar:
            raise _wrong_unit(value, scope, have, wanted)
        return result

    return read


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
    quotient = Apply("/", (price.expression, Constant(content.value, content.text, needed)))
    return price._replace(expression=quotient, dimension=units.PER_MMBTU, heat_content=content)


condition = formula(YES_NO)


def trigger(value: Value, scope: Scope) -> Formula:
    if is_word(value, "otherwise"):
        return Formula(YES, None, value.span, "otherwise")
    result: Formula = condition(value, scope)
    return result
