"""Conditions and amounts in plain English."""

from datetime import date
from fractions import Fraction

from policylint import market
from policylint.model.expressions import (
    COMPARISONS,
    Apply,
    BuiltIn,
    Constant,
    Expression,
    Formula,
    Prose,
    Read,
)
from policylint.model.sources import Source
from policylint.quantities.clock import gas_day_of
from policylint.words import MONTHS, listed, month_names, runs, spoken

_COMPARED = {
    "<": "is less than", "<=": "is at most", ">": "is more than", ">=": "is at least",
    "==": "is", "!=": "is not",
}  # fmt: skip
_DATED = _COMPARED | {
    "<": "is before",
    "<=": "is on or before",
    ">": "is after",
    ">=": "is on or after",
}
_JOINED = {"+": "plus", "-": "less", "*": "times", "/": "divided by"}
_STATISTICS = {"mean": "average", "median": "median", "min": "lowest", "max": "highest"}
_BUILT_INS = {
    "market": "the market",
    "day": "the operating day",
    "month": "the month's number",
    "hour": "the hour ending",
    "gas_day": "the gas day's number (1 for hours ending 1 to 10, or else 2)",
    "commodity": "the commodity price",
}
_CALENDARS = {"month": range(1, 13), "hour": range(1, 25), "gas_day": range(1, 3)}
_ACRONYMS = {"nox": "NOx", "so2": "SO2", "co2": "CO2", "recs": "RECs"} | {
    word: word.upper()
    for word in ("ulsd", "lmp", "rec", "ptc", "ltsa", "vom", "rggi", "oem", "esh")
}


def named(name: str) -> str:
    """A name of the policy as words."""
    return " ".join(_ACRONYMS.get(word, word) for word in name.replace("_", " ").split())


def titled(name: str) -> str:
    return " ".join(word[:1].upper() + word[1:] for word in named(name).split())


def term(source: Source) -> str:
    """Sources are defined terms, as in a contract."""
    return titled(source.name)


def long_date(day: date) -> str:
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def amount(formula: Formula) -> str:
    text = _value(formula.as_written)
    return f"{text}, converted at {formula.heat_content}" if formula.heat_content else text


def condition(formula: Formula) -> str:
    return _clause(formula.expression)


def reading(read: Read) -> str:
    name, window = term(read.source), read.window
    if read.how == "latest":
        return f"the latest {name}" + (f" no more than {window} old" if window else "")
    if read.how == "count":
        return f"the number of {name} known"
    if read.how in _STATISTICS:
        return f"the {_STATISTICS[read.how]} of the {name}"
    if read.how in ("fifo", "lifo"):
        lot, order = ("oldest", "first") if read.how == "fifo" else ("newest", "last")
        return f"the price of the {lot} lot left in {name} ({order} in, first out)"
    if read.how == "storage_losses":
        energy, accepted = map(term, read.others)
        return (
            f"the average, over the last {market.STORAGE_LOSS_HOURS} hours with accepted "
            f"regulation, of {name} times {energy} divided by {accepted}"
        )
    if read.others:
        return f"the average of {name} over the last {window}, weighted by {term(read.others[0])}"
    if window:
        return f"the weighted average price of deliveries to {name} in the last {window}"
    return name if read.how == "value" else f"the moving weighted average cost of {name}"


def _value(expression: Expression, within: str = "") -> str:
    if isinstance(expression, Constant):
        if isinstance(expression.value, date):
            return long_date(expression.value)
        return spoken(expression.text)
    if isinstance(expression, Read):
        return reading(expression)
    if isinstance(expression, BuiltIn):
        return _BUILT_INS[expression.name]
    if isinstance(expression, Prose):
        return f"“{expression.text}”"
    operator, operands = expression
    if operator in _STATISTICS:
        text = f"the {_STATISTICS[operator]} of {listed(_value(o, 'list') for o in operands)}"
        return f"({text})" if within else text
    if operator == "negative":
        return f"the negative of {_value(operands[0], 'list')}"
    if operator not in _JOINED:
        return f"(whether {_clause(expression)})"
    left, right = operands
    is_share = operator == "*" and isinstance(left, Constant) and left.text.endswith("%")
    joint = "of" if is_share else _JOINED[operator]
    text = f"{_value(left, f'left {operator}')} {joint} {_value(right, operator)}"
    # Words have no precedence, so only a chain of one kind, or a share in a sum, goes bare.
    kind = ("+", "-") if operator in "+-" else ("*", "/")
    bare = not within or (within.startswith("left") and within[-1] in kind)
    return text if bare or (is_share and within[-1] in "+-") else f"({text})"


def _parts(expression: Expression, operator: str) -> list[Expression]:
    if isinstance(expression, Apply) and expression.operator == operator:
        return [part for operand in expression.operands for part in _parts(operand, operator)]
    return [expression]


def _clause(expression: Expression, nested: bool = False) -> str:
    for name in _CALENDARS:
        if values := _calendar(expression, name):
            return _on_calendar(name, values)
    if isinstance(expression, Constant):
        return "in all cases" if expression.value else "in no case"
    if isinstance(expression, Read):
        return f"{reading(expression)} is “yes”"
    if not isinstance(expression, Apply):
        return _value(expression)
    operator, operands = expression
    first = operands[0]
    if operator in ("and", "or"):
        text = f" {operator} ".join(_clause(part, True) for part in _parts(expression, operator))
        return f"({text})" if nested else text
    if operator == "available":
        return _available(first, True)
    if operator == "not":
        if isinstance(first, Apply) and first.operator == "available":
            return _available(first.operands[0], False)
        if isinstance(first, Read):
            return f"{reading(first)} is “no”"
        return f"it is known to be false that {_clause(first, True)}"
    verbs = _DATED if BuiltIn("day") in operands else _COMPARED
    return f"{_value(first)} {verbs[operator]} {_value(operands[1])}"


def _available(expression: Expression, is_so: bool) -> str:
    if isinstance(expression, Read) and expression.how == "latest" and expression.window:
        name = f"{term(expression.source)} no more than {expression.window} old"
        return f"{'a' if is_so else 'no'} value of {name} is known"
    return f"{_value(expression)} is {'known' if is_so else 'not known'}"


def _calendar(expression: Expression, name: str) -> set[int] | None:
    """The months, hours or gas days in which a condition on them alone holds."""
    if not isinstance(expression, Apply):
        return None
    operator, operands = expression
    if operator in COMPARISONS:
        left, right = operands
        if left == BuiltIn(name) and isinstance(right, Constant):
            return {n for n in _CALENDARS[name] if COMPARISONS[operator](Fraction(n), right.value)}
    elif operator in ("and", "or"):
        one, other = (_calendar(operand, name) for operand in operands)
        if one is not None and other is not None:
            return one & other if operator == "and" else one | other
    return None


def _on_calendar(name: str, values: set[int]) -> str:
    if name == "month":
        return f"the operating day is in {month_names(values)}"
    if name == "gas_day":
        values = {hour for hour in _CALENDARS["hour"] if gas_day_of(hour) in values}
    spans = (f"{first} to {last}" if last > first else first for first, last in runs(values))
    return f"the hour ending is {listed(spans, 'or')}"
