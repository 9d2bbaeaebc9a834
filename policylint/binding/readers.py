"""Turning one written value into what its field holds, for each form of the schema."""

from collections.abc import Hashable
from datetime import date, time
from fractions import Fraction
from typing import Literal, assert_never

from policylint.binding.amounts import amount, figure, formula, varying
from policylint.binding.mismatches import measure_at
from policylint.binding.scope import Scope
from policylint.model import vocabulary
from policylint.model.adders import INTERVALS
from policylint.model.expressions import YES
from policylint.model.figures import Figure
from policylint.model.forms import CONDITION, OUTPUT
from policylint.model.formulas import Formula
from policylint.model.history import OPERATION
from policylint.model.schema import FigureIn, Form, FormulaIn, NameOf, OneOf, Plain, Whole
from policylint.model.sources import COUNT, PLAIN_NUMBER, YES_OR_NO
from policylint.quantities import units
from policylint.quantities.holidays import HolidayList
from policylint.quantities.units import Dimension, Measure
from policylint.syntax.source_text import invalid
from policylint.syntax.tree import Quantity, Value, When, Word, words_in
from policylint.words import suggestion


def read(form: Form, value: Value, scope: Scope) -> Hashable:
    match form:
        case Plain():
            return _plain(form, value, scope)
        case OneOf():
            return one_of(form, value, scope)
        case Whole():
            return whole(form, value, scope)
        case NameOf(kind):
            word = name(value, scope)
            return scope.source(word) if kind == "source" else scope.find(kind, word)
        case FigureIn():
            return (varying if form.varies else figure)(form, value, scope)
        case FormulaIn():
            return formula(form, value, scope)
    assert_never(form)


def _plain(form: Plain, value: Value, scope: Scope) -> Hashable:
    match form:
        case Plain.TEXT:
            return text(value, scope)
        case Plain.NAME:
            return name(value, scope)
        case Plain.YES_NO:
            return yes_no(value, scope)
        case Plain.DATE:
            return day(value, scope)
        case Plain.TIME:
            return clock(value, scope)
        case Plain.UPDATE_TIME:
            return None if is_word(value, "hourly") else clock(value, scope)
        case Plain.TRIGGER:
            if is_word(value, "otherwise"):
                return Formula(YES, value.span, "otherwise")
            return formula(CONDITION, value, scope)
        case Plain.MEASURE:
            return _measure(value, scope)
        case Plain.SOURCE_VALUE:
            return _source_value(value, scope)
        case Plain.ABSENT_VALUE:
            is_flag = is_word(value, "yes") or is_word(value, "no")
            return yes_no(value, scope) if is_flag else _source_value(value, scope)
        case Plain.AMOUNT:
            return amount(value, scope)
        case Plain.TRADING_DAYS:
            one_of(OneOf(Literal["business_days"], "a kind of day"), value, scope)
            return scope.holidays
        case Plain.HOLIDAYS:
            if isinstance(value, When):
                return day(value, scope)
            return one_of(OneOf(HolidayList, "a list of holidays"), value, scope)
        case Plain.ADDER_PARTS:
            parts = Literal["yes", "no", vocabulary.OfferPart]
            return one_of(OneOf(parts, "`yes`, `no` or a part of an offer"), value, scope)
        case Plain.ZERO_PART:
            if isinstance(value, Quantity):
                return figure(OUTPUT, value, scope)
            return one_of(OneOf(vocabulary.OfferPart, "a part of an offer"), value, scope)
        case Plain.IDENTIFIER:
            is_number = isinstance(value, Quantity) and scope.written(value.span).isdigit()
            return scope.written(value.span) if is_number else text(value, scope)
        case Plain.DUE:
            return _due(value, scope)
        case Plain.LIMIT:
            if isinstance(value, Word) and value.quoted:
                return f'"{value.text}"'
            return one_of(OneOf(vocabulary.LimitKind, "a kind of limit"), value, scope)
        case Plain.CHOICE_OF_FUEL:
            return _choice_of_fuel(name(value, scope), scope)
        case Plain.ADDER_MEASURE:
            return _adder_measure(name(value, scope))
    assert_never(form)


def is_word(value: Value | None, word: str) -> bool:
    return isinstance(value, Word) and not value.quoted and value.text.lower() == word


def text(value: Value, scope: Scope) -> str:
    if isinstance(value, Word) and value.quoted:
        return value.text.strip()
    raise scope.not_a(value, "text", 'Put it in double quotes: "like this".')


def name(value: Value, scope: Scope) -> Word:
    if isinstance(value, Word):
        return value
    raise scope.not_a(value, "a name", "A name has only letters, digits and `_`, or is in quotes.")


def one_of(form: OneOf, value: Value, scope: Scope) -> str:
    written = scope.written(value.span)
    if isinstance(value, Word) and written.lower() in form.words:
        return written.lower()
    raise scope.not_a(value, form.what, suggestion(written, form.words))


def yes_no(value: Value, scope: Scope) -> bool:
    if is_word(value, "yes") or is_word(value, "no"):
        return is_word(value, "yes")
    raise scope.not_a(value, "`yes` or `no`", "Write one of the two.")


def day(value: Value, scope: Scope) -> date:
    if isinstance(value, When) and isinstance(value.value, date):
        return value.value
    raise scope.not_a(value, "a date", "Write year-month-day, without quotes: 2027-01-12.")


def clock(value: Value, scope: Scope) -> time:
    if isinstance(value, When) and isinstance(value.value, time):
        return value.value
    raise scope.not_a(value, "a time", "Use the 24-hour clock: 14:00.")


def whole(form: Whole, value: Value, scope: Scope) -> int:
    low, high = form
    number = value.number if isinstance(value, Quantity) and not value.unit else None
    if number is not None and number.denominator == 1 and low <= number <= high:
        return int(number)
    raise scope.not_a(value, f"a whole number from {low} to {high}", "Write one, with no unit.")


def _measure(value: Value, scope: Scope) -> Measure:
    written = scope.written(value.span)
    if isinstance(value, Quantity) or " " in written or '"' in written:
        help = (
            "Write a unit with no number, spaces or quotes (`$/MMBtu`), `number`, `count` or "
            "`yes_no`."
        )
        raise scope.not_a(value, "a unit", help)
    special = {"number": PLAIN_NUMBER, "count": COUNT, "yes_no": YES_OR_NO}.get(written.lower())
    return special or measure_at(written, value.span)


def _source_value(value: Value, scope: Scope) -> Figure:
    for word in words_in(value):
        if word.text.lower() in scope.declared["source"]:
            message = "A source's value cannot rest on another source."
            raise invalid(word.span, message, "Write the figure that the record shows.")
    return figure(FigureIn(), value, scope)


def _due(value: Value, scope: Scope) -> Figure:
    if is_word(value, "wear"):
        return Figure(Fraction(0), units.NUMBER, value.span, "wear")
    if isinstance(value, Word) and units.is_unit(value.text):
        help = "Write the interval between jobs, such as `24000 hours` or `900 starts`, or `wear`."
        raise invalid(value.span, f"`due` needs a number of {value.text}.", help)
    return figure(FigureIn(*INTERVALS, sign=">"), value, scope)


def _choice_of_fuel(word: Word, scope: Scope) -> str:
    choices = ["lowest_cost", "lowest_fuel_price", *scope.declared["fuel"]]
    if word.quoted or word.text.lower() in choices:
        return f'"{word.text}"' if word.quoted else word.text.lower()
    message = f"`{word.text}` is neither a fuel nor a way to choose one."
    raise invalid(word.span, message, suggestion(word.text, choices), "unknown-name")


def _adder_measure(word: Word) -> Dimension:
    dimension = measure_at(word.text, word.span).dimension
    if dimension not in (*OPERATION, units.ESH):
        message = f"A maintenance adder cannot be per {dimension}."
        raise invalid(word.span, message, f"Use {Plain.ADDER_MEASURE.value}.")
    return dimension
