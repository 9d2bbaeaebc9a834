"""Conditions and amounts in plain English, with their arithmetic as equations."""

import re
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
from policylint.model.generators import Unit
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
from policylint.output.word import maths
from policylint.quantities.clock import gas_day_of
from policylint.quantities.operators import Relation, Sign
from policylint.words import MONTHS, capitalized, listed, runs, spoken

_COMPARED = {
    Relation.BELOW: ("is less than", "is before"),
    Relation.AT_MOST: ("is at most", "is on or before"),
    Relation.ABOVE: ("is more than", "is after"),
    Relation.AT_LEAST: ("is at least", "is on or after"),
    Relation.EQUAL: ("is", "is"),
    Relation.UNEQUAL: ("is not", "is not"),
}
SIGNS = {Sign.PLUS: "+", Sign.MINUS: "−", Sign.TIMES: "×", Sign.OVER: "÷"}
_STATISTICS = {
    Function.MEAN: "average",
    Function.MEDIAN: "median",
    Function.MIN: "lowest",
    Function.MAX: "highest",
}
ROUNDED = {
    Function.ROUND: "to the nearest",
    Function.ROUND_UP: "up to a multiple of",
    Function.ROUND_DOWN: "down to a multiple of",
}
PARTS = {
    "no_load": "the no-load cost",
    "start": "each start",
    "incremental": "each incremental price",
}
_CALENDARS = {
    CalendarWord.MONTH: range(1, 13),
    CalendarWord.HOUR: range(1, 25),
    CalendarWord.GAS_DAY: range(1, 3),
}
_ACRONYMS = {"nox": "NOx", "so2": "SO2", "co2": "CO2", "recs": "RECs"} | {
    word: word.upper()
    for word in (
        "ulsd", "lmp", "rec", "ptc", "ltsa", "vom", "rggi", "oem", "esh", "ice", "nymex", "eia",
        "opis", "ppi", "cpi", "ngi", "ofo", "ldc", "pjm",
    )
}  # fmt: skip
_MINOR_WORDS = ("and", "or", "of", "for", "in", "on", "per", "the", "to")
_PRICE_WORDS = (
    "Price", "Index", "Average", "Midpoint", "Bid", "Offer", "Ask", "Rate", "Cost", "LMP",
    "Allowance", "Settlement",
)  # fmt: skip
_DOLLARS = re.compile(r"(?<![\w.,$])(-?)(\d[\d,]*(?:\.\d+)?…?) \$(?![\d·])")


def named(name: str) -> str:
    """A name of the policy as words."""
    spaced = re.sub(r"_|(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=^Unit)(?=\d)", " ", name)
    return " ".join(_ACRONYMS.get(word, word) for word in spaced.split())


def headed(name: str) -> str:
    return capitalized(named(name))


def titled(name: str) -> str:
    name = {"eco_max": "economic maximum", "eco_min": "economic minimum"}.get(name, name)
    words = (w if w in _MINOR_WORDS else capitalized(w) for w in named(name).split())
    return headed(" ".join(words))


def with_dollars(text: str) -> str:
    """`3.25 $/MMBtu` as `$3.25/MMBtu`, and `59 degF` as `59°F`."""

    def dollars(match: re.Match[str]) -> str:
        cents = "0" if re.search(r"\.\d$", match[2]) else ""
        return f"{'−' if match[1] else ''}${match[2]}{cents}"

    text = _DOLLARS.sub(dollars, text)
    return re.sub(r"(?<=\d) degF\b|\bdegF\b", "°F", text)


def term(source: Source) -> str:
    """Sources are defined terms, as in a contract."""
    return titled(source.name)


def long_date(day: date) -> str:
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def period(interval: Figure) -> str:
    """What follows "every": `month`, and not `1 month`."""
    return interval.text.removeprefix("1 ")


def fuels_of(unit: Unit) -> str:
    return listed((named(fuel.name) for fuel in unit.fuels), "and" if unit.co_firing else "or")


def amount(formula: Varying) -> str:
    if isinstance(formula, Figure):
        return (
            formula.text
            if formula.unit or not formula.text.isidentifier()
            else titled(formula.text)
        )
    return value(formula.as_written) + conversion(formula)


def conversion(formula: Formula) -> str:
    if isinstance(formula.heat_content, Formula):
        return ", converted at the fuel's heat content"
    return f", converted at {amount(formula.heat_content)}" if formula.heat_content else ""


def condition(formula: Formula) -> str:
    return statement(formula.expression)


def _noun(source: Source) -> str:
    """An index is often named for its publisher or its place, which is not what is read."""
    name = term(source)
    is_price = source.kind == "index" and source.measure.text.startswith("$/")
    return f"{name} price" if is_price and name.split()[-1] not in _PRICE_WORDS else name


def reading(read: Read) -> str:
    name = _noun(read.source)
    match read:
        case Fixed() | Current():
            return name
        case Latest(_, window):
            return f"the latest {name}" + (f" that is at most {window} old" if window else "")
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
    name = _noun(read.source)
    match selection := read.selection:
        case EveryValue():
            # A source may be named for its exchange or broker, as in "the ICE trades".
            values = name if name.endswith("s") else f"{name} {read.source.kind}"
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
            known = " known" if isinstance(selection, EveryValue) else ""
            return f"the number of {values}{known}"
        case Function.SUM:
            return f"the total of the {values}"
        case Function.VOLUME:
            return f"the total volume of the {values}"
        case Function.NEWEST:
            return f"the most recent of the {values}"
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
        case Function.MONTH_END:
            back = read.months_back
            month = "the prior month" if back == 1 else f"the month {back} calendar months back"
            return (
                f"the average cost of {name} at the end of {month} "
                "(that month's opening stock and deliveries, pooled)"
            )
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
        case CalendarWord.DAY_OF_MONTH:
            return "the day of the month"
        case CalendarWord.BUSINESS_DAY_OF_MONTH:
            return "the count of business days in the month through the operating day"
    assert_never(word)


def value(expression: Expression, nested: bool = False) -> str:
    """Words have no precedence, so what is `nested` goes in parentheses."""
    if isinstance(expression, Read):
        return reading(expression)
    match expression:
        case Constant(_, Kind.WEEKDAY, text):
            return text.capitalize()
        case Named(definition):
            return titled(definition.name)
        case Calendar() if expression.type == Kind.YES_NO:
            return f"(whether {statement(expression)})"
        case Constant(own, _, text):
            return long_date(own) if isinstance(own, date) else spoken(text)
        case Calendar(word):
            return _word(word)
        case FuelPrice(word):
            return "the Commodity Price" if word == "commodity" else "the price in force"
        case Prose(text):
            return f"“{text}”"
        case Arithmetic() | Negative():
            parts, terms = equation(expression)
            return maths.inline(parts) + (f" (where {terms})" if terms else "")
        case Call():
            text = _call(expression)
        case If(cases, otherwise):
            said = [f"{value(then, nested=True)} if {statement(test)}" for test, then in cases]
            text = "; ".join([*said, f"otherwise {value(otherwise, nested=True)}"])
        case Comparison() | Joined() | Not():
            return f"(whether {statement(expression)})"
        case Missing() | AtUpdate() | TooEarly() | DividesByZero():
            raise AssertionError("only claims have these")
        case _:
            assert_never(expression)
    return f"({text})" if nested else text


def _operand(expression: Expression) -> str:
    """A choice goes in parentheses, or the words around it would seem part of one option."""
    is_choice = isinstance(expression, If) or (
        isinstance(expression, Call) and expression.function is Function.FIRST_AVAILABLE
    )
    return value(expression, nested=is_choice)


def equation(expression: Expression) -> tuple[maths.Row, str]:
    """Arithmetic on defined terms. What takes many words gets a letter, and is said after it."""
    letters: dict[str, str] = {}

    def operand(node: Expression, tight: bool) -> maths.Row:
        is_sum = isinstance(node, Arithmetic) and node.sign.is_additive
        loose = tight and (is_sum or isinstance(node, Negative))
        return [maths.brackets(written(node))] if loose else written(node)

    def written(node: Expression) -> maths.Row:
        match node:
            case Arithmetic(Sign.OVER, left, right):
                return [maths.fraction(written(left), written(right))]
            case Arithmetic(sign, left, right):
                first = operand(left, sign is Sign.TIMES)
                return [*first, SIGNS[sign], *operand(right, sign is not Sign.PLUS)]
            case Negative(inner):
                return ["−", *operand(inner, True)]
            case Call(Function.MIN | Function.MAX | Function.ABS as function, operands):
                inside = [part for each in operands for part in (", ", *written(each))]
                return [str(function), maths.brackets(inside[1:])]
            case FuelPrice(word):
                return ["Commodity Price" if word == "commodity" else "Price in Force"]
            case Constant() | Named() | Fixed() | Current() | Calendar() | Latest(window=None):
                return [value(node).removeprefix("the ")]
        count = len(letters)
        letter = chr(ord("A") + count % 26) + str(count // 26 or "")
        return [letters.setdefault(value(node), letter)]

    parts = written(expression)
    return parts, "; and ".join(f"{letter} is {words}" for words, letter in letters.items())


def _call(call: Call) -> str:
    said = [value(operand, nested=True) for operand in call.operands]
    match call.function:
        case Function.MEAN | Function.MEDIAN | Function.MIN | Function.MAX:
            return f"the {_STATISTICS[call.function]} of {listed(said)}"
        case Function.AVAILABLE:
            return f"whether {statement(call)}"
        case Function.FIRST_AVAILABLE:
            *earlier, last = call.operands
            return "; or, failing that, ".join([*map(_operand, earlier), value(last)])
        case Function.MEAN_AVAILABLE:
            return f"the average of whichever are known of {listed(said)}"
        case Function.ABS:
            if isinstance(gap := call.operands[0], Arithmetic) and gap.sign is Sign.MINUS:
                one, other = (value(side, nested=True) for side in (gap.left, gap.right))
                return f"the gap between {one} and {other}"
            return f"the size, up or down, of {said[0]}"
        case Function.ROUND | Function.ROUND_UP | Function.ROUND_DOWN:
            return f"{said[0]}, rounded {ROUNDED[call.function]} {said[1]}"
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


def statement(condition: Expression, nested: bool = False) -> str:
    """A condition as a statement. One with no wording of its own is a value that is yes."""
    for word in _CALENDARS:
        if values := _calendar(condition, word):
            return _on_calendar(word, values)
    match condition:
        case Constant(holds):
            return "in all cases" if holds else "in no case"
        case Prose():
            return value(condition)
        case Joined(joint):
            text = f" {joint} ".join(
                statement(part, nested=True) for part in _parts(condition, joint)
            )
            return f"({text})" if nested else text
        case Call(Function.AVAILABLE, (operand,)):
            return _available(operand, True)
        case Not(Call(Function.AVAILABLE, (operand,))):
            return _available(operand, False)
        case Not(operand) if isinstance(operand, Read):
            return _yes_or_no(operand, False)
        case Calendar(word):
            return f"the operating day is {_word(word)}"
        case Not(Calendar(word)):
            return f"the operating day is not {_word(word)}"
        case Named():
            return f"{value(condition)} applies"
        case Not(Named() as name):
            return f"{value(name)} does not apply"
        case Not(operand):
            return f"it is known to be false that {statement(operand, nested=True)}"
        case Comparison(relation, left, right):
            in_size, in_time = _COMPARED[relation]
            verb = in_time if left.type in (Kind.DATE, Kind.WEEKDAY) else in_size
            return f"{_operand(left)} {verb} {_operand(right)}"
    return _yes_or_no(condition, True)


def _a(noun: str) -> str:
    return f"{'an' if noun[:1] in 'AEIO' else 'a'} {noun}"


def _yes_or_no(expression: Expression, is_so: bool) -> str:
    if isinstance(expression, Current) and expression.source.kind == "notice":
        name = term(expression.source).removesuffix(" Notice")
        if is_so:
            return f"{_a(name)} notice is in force"
        return f"no {name} notice is in force"
    return f"{value(expression, nested=True)} is “{'yes' if is_so else 'no'}”"


def _available(expression: Expression, is_so: bool) -> str:
    if isinstance(expression, Latest) and expression.window:
        name = f"{_noun(expression.source)} that is at most {expression.window} old"
        return f"there is {_a(name) if is_so else f'no {name}'}"
    return f"{_operand(expression)} is {'known' if is_so else 'not known'}"


def _calendar(condition: Expression, word: CalendarWord) -> set[int] | None:
    """The months, hours or gas days in which a condition on them alone holds."""
    match condition:
        case Comparison(relation, Calendar(own), Constant(bound)) if own is word:
            return {n for n in _CALENDARS[word] if relation.apply(Fraction(n), bound)}
        case Joined(joint, (left, right)):
            one, other = _calendar(left, word), _calendar(right, word)
            if one is not None and other is not None:
                return one & other if joint == "and" else one | other
    return None


def _on_calendar(word: CalendarWord, values: set[int]) -> str:
    if word is CalendarWord.MONTH:
        seasons = runs(values)
        if len(seasons) > 1 and (seasons[0][0], seasons[-1][1]) == (1, 12):
            seasons = [*seasons[1:-1], (seasons[-1][0], seasons[0][1])]
        names = (
            MONTHS[first - 1] + (f" through {MONTHS[last - 1]}" if last != first else "")
            for first, last in seasons
        )
        return f"the operating day is in {listed(names, 'or')}"
    if word is CalendarWord.GAS_DAY:
        values = {hour for hour in _CALENDARS[CalendarWord.HOUR] if gas_day_of(hour) in values}
    spans = (f"{first} to {last}" if last > first else first for first, last in runs(values))
    return f"the hour ending is {listed(spans, 'or')}"
