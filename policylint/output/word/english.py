"""Conditions and amounts in plain English."""

from datetime import date
from fractions import Fraction
from typing import assert_never

from policylint import market
from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import (
    Arithmetic,
    AtUpdate,
    Calendar,
    Call,
    Comparison,
    Constant,
    Definition,
    DividesByZero,
    Expression,
    FuelPrice,
    If,
    Joined,
    Missing,
    Named,
    Negative,
    Not,
    Prose,
    TooEarly,
)
from policylint.model.figures import Figure, Kind
from policylint.model.formulas import Formula, Varying
from policylint.model.functions import Function
from policylint.model.lists import EveryValue, Newest, PriorMonth, Recent
from policylint.model.reads import (
    Current,
    Earlier,
    Fixed,
    HourlyAverage,
    Latest,
    Read,
    Stock,
    StorageLosses,
    Summary,
)
from policylint.model.sources import Source
from policylint.quantities.clock import gas_day_of
from policylint.quantities.operators import Relation, Sign
from policylint.words import MONTHS, listed, month_names, runs, spoken

_COMPARED = {
    Relation.BELOW: ("is less than", "is before"),
    Relation.AT_MOST: ("is at most", "is on or before"),
    Relation.ABOVE: ("is more than", "is after"),
    Relation.AT_LEAST: ("is at least", "is on or after"),
    Relation.EQUAL: ("is", "is"),
    Relation.UNEQUAL: ("is not", "is not"),
}
_JOINED = {Sign.PLUS: "plus", Sign.MINUS: "less", Sign.TIMES: "times", Sign.OVER: "divided by"}
_STATISTICS = {
    Function.MEAN: "average",
    Function.MEDIAN: "median",
    Function.MIN: "lowest",
    Function.MAX: "highest",
}
_CALENDARS = {
    CalendarWord.MONTH: range(1, 13),
    CalendarWord.HOUR: range(1, 25),
    CalendarWord.GAS_DAY: range(1, 3),
}
_ACRONYMS = {"nox": "NOx", "so2": "SO2", "co2": "CO2", "recs": "RECs"} | {
    word: word.upper()
    for word in ("ulsd", "lmp", "rec", "ptc", "ltsa", "vom", "rggi", "oem", "esh")
}


def named(name: str) -> str:
    """A name of the policy as words."""
    return " ".join(_ACRONYMS.get(word, word) for word in name.replace("_", " ").split())


def titled(name: str) -> str:
    name = {"eco_max": "economic maximum", "eco_min": "economic minimum"}.get(name, name)
    return " ".join(word[:1].upper() + word[1:] for word in named(name).split())


def term(source: Source) -> str:
    """Sources are defined terms, as in a contract."""
    return titled(source.name)


def long_date(day: date) -> str:
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def amount(formula: Varying) -> str:
    if isinstance(formula, Figure):
        return (
            formula.text
            if formula.unit or not formula.text.isidentifier()
            else titled(formula.text)
        )
    text, content = _value(formula.as_written), formula.heat_content
    if isinstance(content, Formula):
        return f"{text}, converted at the fuel's heat content"
    return f"{text}, converted at {amount(content)}" if content else text


def defined(definition: Definition) -> str:
    """A definition as a sentence."""
    name, own = titled(definition.name), definition.expression
    return (
        f"{name} applies if {_clause(own)}."
        if own.type == Kind.YES_NO
        else f"{name} is {_value(own)}."
    )


def condition(formula: Formula) -> str:
    return _clause(formula.expression)


def reading(read: Read) -> str:
    name = term(read.source)
    match read:
        case Fixed() | Current():
            return name
        case Latest(_, window):
            return f"the latest {name}" + (f" no more than {window} old" if window else "")
        case Earlier(_, date() as day):
            return f"{name} for {long_date(day)}"
        case Earlier(_, window):
            return f"{name} for {window} earlier"
        case Summary():
            return _summary(read)
        case Stock():
            return _stock(read)
        case HourlyAverage(_, weight, window):
            return f"the average of {name} over the last {window}, weighted by {term(weight)}"
        case StorageLosses(_, consumed, accepted):
            return (
                f"the average, over the last {market.STORAGE_LOSS_HOURS} hours with accepted "
                f"regulation, of {name} times {term(consumed)} divided by {term(accepted)}"
            )
    assert_never(read)


def _summary(read: Summary) -> str:
    name = term(read.source)
    match selection := read.selection:
        case EveryValue():
            values = name
        case Newest(count):
            values = f"last {count} values of {name}"
        case Recent(window):
            values = f"values of {name} no more than {window} old"
        case PriorMonth(back):
            month = "in the prior month" if back == 1 else f"{back} calendar months back"
            values = f"values of {name} dated {month}"
        case _:
            assert_never(selection)
    match read.function:
        case Function.COUNT:
            return f"the number of {values} known" if values == name else f"the number of {values}"
        case Function.SUM:
            return f"the total of the {values}"
        case Function.VOLUME:
            return f"the total volume of the {values}"
        case Function.WEIGHTED_AVERAGE:
            return f"the volume-weighted average price of the {values}"
        case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX:
            return f"the {_STATISTICS[read.function]} of the {values}"
    assert_never(read.function)


def _stock(read: Stock) -> str:
    name = term(read.source)
    match read.valuation:
        case Function.FIFO:
            return f"the price of the oldest lot left in {name} (first in, first out)"
        case Function.LIFO:
            return f"the price of the newest lot left in {name} (last in, first out)"
        case Function.WEIGHTED_AVERAGE if read.window:
            return f"the weighted average price of deliveries to {name} in the last {read.window}"
        case Function.WEIGHTED_AVERAGE:
            return f"the moving weighted average cost of {name}"
    assert_never(read.valuation)


def _word(word: CalendarWord) -> str:
    match word:
        case CalendarWord.MARKET:
            return "the market"
        case CalendarWord.DAY:
            return "the operating day"
        case CalendarWord.MONTH:
            return "the month's number"
        case CalendarWord.HOUR:
            return "the hour ending"
        case CalendarWord.GAS_DAY:
            return "the gas day's number (1 for hours ending 1 to 10, or else 2)"
        case CalendarWord.YEAR:
            return "the year"
        case CalendarWord.QUARTER:
            return "the calendar quarter's number"
        case CalendarWord.WEEKDAY:
            return "the day of the week"
        case CalendarWord.HOLIDAY:
            return "a holiday"
        case CalendarWord.BUSINESS_DAY:
            return "a business day"
        case CalendarWord.BUSINESS_DAY_OF_MONTH:
            return "the count of business days in the month through the operating day"
    assert_never(word)


def _value(expression: Expression, nested: bool = False) -> str:
    """Words have no precedence, so what is `nested` goes in parentheses."""
    if isinstance(expression, Read):
        return reading(expression)
    match expression:
        case Constant(_, Kind.WEEKDAY, text):
            return text.capitalize()
        case Named(definition):
            return titled(definition.name)
        case Calendar() if expression.type == Kind.YES_NO:
            return f"(whether {_clause(expression)})"
        case Constant(value, _, text):
            return long_date(value) if isinstance(value, date) else spoken(text)
        case Calendar(word):
            return _word(word)
        case FuelPrice(word):
            return "the commodity price" if word == "commodity" else "the price in force"
        case Prose(text):
            return f"“{text}”"
        case Negative(operand):
            return f"the negative of {_value(operand, True)}"
        case Arithmetic():
            text = _arithmetic(expression)
        case Call():
            text = _call(expression)
        case If(cases, otherwise):
            said = [f"{_value(value, True)} if {_clause(test, True)}" for test, value in cases]
            text = "; ".join([*said, f"otherwise {_value(otherwise, True)}"])
        case Comparison() | Joined() | Not():
            return f"(whether {_clause(expression)})"
        case Missing() | AtUpdate() | TooEarly() | DividesByZero():
            raise AssertionError("only claims have these")
        case _:
            assert_never(expression)
    return f"({text})" if nested else text


def _is_share(expression: Expression) -> bool:
    match expression:
        case Arithmetic(Sign.TIMES, Constant(text=text)):
            return text.endswith("%")
    return False


def _arithmetic(node: Arithmetic) -> str:
    """Only a chain of one kind, or a share in a sum, goes without parentheses."""
    left, right, is_sum = node.left, node.right, node.sign.is_additive
    chained = isinstance(left, Arithmetic) and left.sign.is_additive == is_sum
    first = _value(left, not (chained or (is_sum and _is_share(left))))
    second = _value(right, not (is_sum and _is_share(right)))
    return f"{first} {'of' if _is_share(node) else _JOINED[node.sign]} {second}"


def _call(call: Call) -> str:
    said = [_value(operand, True) for operand in call.operands]
    match call.function:
        case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX:
            return f"the {_STATISTICS[call.function]} of {listed(said)}"
        case Function.AVAILABLE:
            return f"whether {_clause(call)}"
        case Function.FIRST_AVAILABLE:
            return "; or if that is not known, ".join(said)
        case Function.MEAN_AVAILABLE:
            return f"the average of whichever are known of {listed(said)}"
        case Function.ABS:
            return f"the size, up or down, of {said[0]}"
        case Function.ROUND:
            return f"{said[0]}, rounded to the nearest {said[1]}"
        case Function.ROUND_UP:
            return f"{said[0]}, rounded up to a multiple of {said[1]}"
        case Function.ROUND_DOWN:
            return f"{said[0]}, rounded down to a multiple of {said[1]}"
        case Function.INTERPOLATE:
            points = listed(f"{y} at {x}" for x, y in zip(said[1::2], said[2::2], strict=True))
            return (
                f"the value for {said[0]} on straight lines through {points}, level beyond the ends"
            )
    assert_never(call.function)


def _parts(expression: Expression, word: str) -> list[Expression]:
    if isinstance(expression, Joined) and expression.word == word:
        return [part for operand in expression.operands for part in _parts(operand, word)]
    return [expression]


def _clause(condition: Expression, nested: bool = False) -> str:
    """A condition as a statement. One with no wording of its own is a value that is yes."""
    for word in _CALENDARS:
        if values := _calendar(condition, word):
            return _on_calendar(word, values)
    match condition:
        case Constant(value):
            return "in all cases" if value else "in no case"
        case Prose():
            return _value(condition)
        case Joined(joint):
            text = f" {joint} ".join(_clause(part, True) for part in _parts(condition, joint))
            return f"({text})" if nested else text
        case Call(Function.AVAILABLE, (operand,)):
            return _available(operand, True)
        case Not(Call(Function.AVAILABLE, (operand,))):
            return _available(operand, False)
        case Not(operand) if isinstance(operand, Read):
            return f"{reading(operand)} is “no”"
        case Calendar(word):
            return f"the operating day is {_word(word)}"
        case Not(Calendar(word)):
            return f"the operating day is not {_word(word)}"
        case Named():
            return f"{_value(condition)} applies"
        case Not(Named() as name):
            return f"{_value(name)} does not apply"
        case Not(operand):
            return f"it is known to be false that {_clause(operand, True)}"
        case Comparison(relation, left, right):
            return (
                f"{_value(left)} {_COMPARED[relation][left.type in (Kind.DATE, Kind.WEEKDAY)]} "
                f"{_value(right)}"
            )
    return f"{_value(condition, True)} is “yes”"


def _available(expression: Expression, is_so: bool) -> str:
    if isinstance(expression, Latest) and expression.window:
        name = f"{term(expression.source)} no more than {expression.window} old"
        return f"{'a' if is_so else 'no'} value of {name} is known"
    return f"{_value(expression)} is {'known' if is_so else 'not known'}"


def _calendar(condition: Expression, word: CalendarWord) -> set[int] | None:
    """The months, hours or gas days in which a condition on them alone holds."""
    match condition:
        case Comparison(relation, Calendar(own), Constant(value)) if own is word:
            return {n for n in _CALENDARS[word] if relation.apply(Fraction(n), value)}
        case Joined(joint, (left, right)):
            one, other = _calendar(left, word), _calendar(right, word)
            if one is not None and other is not None:
                return one & other if joint == "and" else one | other
    return None


def _on_calendar(word: CalendarWord, values: set[int]) -> str:
    if word is CalendarWord.MONTH:
        return f"the operating day is in {month_names(values)}"
    if word is CalendarWord.GAS_DAY:
        values = {hour for hour in _CALENDARS[CalendarWord.HOUR] if gas_day_of(hour) in values}
    spans = (f"{first} to {last}" if last > first else first for first, last in runs(values))
    return f"the hour ending is {listed(spans, 'or')}"
