"""Small policies to ask about, and a plain interpreter of the prover's logic."""

import re
from fractions import Fraction
from functools import cache
from math import floor

import policylint
from policylint.pricing.evaluator import Evaluator, Known, Reading
from policylint.proof.logic import Compound, Variable
from policylint.quantities.operators import Sign
from tests.support import changed, source


def _posted(name, covers, posted, more="", kind="index", unit="number"):
    text = source(name, kind, unit, covers, posted)
    return name, text.replace("record", f"{more}; record") if more else text


def _notice(name, covers, posted, more="when_absent: no", unit="yes_no"):
    return _posted(name, covers, posted, more, "notice", unit)


def _fixed(name, values):
    return name, f'source {name} {{ kind: tariff; value: {values}; record: "R" }}\n'


# Day-ahead prices are taken at 10:30 on the day before.
IN_TIME, TOO_LATE = "day_before: 09:00", "same_day: 18:00"
SOURCES = dict(
    [
        *(_posted(name, "day", IN_TIME) for name in "xyz"),
        *(_posted(name, "day", IN_TIME, unit="$/MMBtu") for name in "abc"),
        _posted("ranged", "day", IN_TIME, "valid: 10, 20"),
        _posted("signed", "day", IN_TIME, "valid: -5, 5"),
        _posted("positive", "day", IN_TIME, "valid: 0, 5"),
        _posted("deals", "day", IN_TIME, unit="count"),
        _posted("late", "day", TOO_LATE),
        _posted("afternoon", "gas_day", "day_before: 14:00"),
        _posted("package", "day", "day_before: 18:00", "trades_on: business_days"),
        _posted("early_package", "day", IN_TIME, "trades_on: business_days"),
        _posted("weekly", "week", TOO_LATE),
        _posted("bidweek", "month", IN_TIME),
        _posted("slow", "month", "same_day: 09:00", "delay: 10 days"),
        _posted("slowest", "month", "same_day: 09:00", "delay: 29 days"),
        _posted("monthly", "month", "day_after: 09:00", "delay: 10 days"),
        _posted("closing", "month", "day_after: 12:00"),
        _posted("early_closing", "month", "day_after: 09:00"),
        _posted("slow_ahead", "month", IN_TIME, "delay: 10 days"),
        _posted("morning", "day", "same_day: 08:00"),
        _posted("quarterly", "quarter", "same_day: 12:00"),
        _posted("lab", "day", "day_after: 09:00", "delay: 28 days"),
        _posted("gas_lab", "gas_day", "same_day: 12:00", "delay: 29 days"),
        _posted("gas_package", "gas_day", "day_before: 18:00", "trades_on: business_days"),
        _posted("punctual", "day", "day_before: 10:30"),
        _posted("ranged_weekly", "week", TOO_LATE, "valid: 10, 20"),
        _posted("hourly", "hour", "day_after: 08:00"),
        _posted("forecast", "hour", IN_TIME),
        _posted("lmp", "hour", IN_TIME, "valid: 10 $/MWh, 20 $/MWh", unit="$/MWh"),
        _posted("charged", "hour", IN_TIME, kind="measurement", unit="MWh"),
        _posted("regulated", "hour", IN_TIME, kind="measurement", unit="MW"),
        _posted("meter", "day", IN_TIME, kind="measurement", unit="MW"),
        _posted("air", "day", IN_TIME, kind="measurement", unit="degF"),
        _posted("share", "day", IN_TIME, kind="measurement", unit="%"),
        _posted("allowance", "day", IN_TIME, unit="$/ton"),
        _posted("desk", "day", IN_TIME, kind="quotes"),
        _posted("late_desk", "day", TOO_LATE, kind="quotes"),
        _posted("weekly_desk", "week", TOO_LATE, kind="quotes"),
        _posted("ranged_desk", "day", IN_TIME, "valid: 10, 20", "quotes"),
        _posted("bought", "day", IN_TIME, kind="trades", unit="$/MMBtu"),
        *(_notice(name, "day", IN_TIME, "") for name in "pq"),
        _notice("cut", "day", IN_TIME),
        _notice("late_cut", "day", TOO_LATE),
        _notice("weekly_cut", "week", TOO_LATE),
        _notice("hourly_cut", "hour", IN_TIME),
        _notice("penalty", "day", IN_TIME, "when_absent: 7; valid: 10, 20", "number"),
        _fixed("rate", "2; from 2027-07-03: 4; from 2027-09-01: 2"),
        _fixed("toll", "2 $/MMBtu; from 2027-07-03: 4 $/MMBtu"),
        ("stock", 'source stock { kind: inventory; measured_in: $/MMBtu; record: "R" }\n'),
    ]
)
# July 1, 2027 is a Thursday, and Monday the 5th is a holiday.
HALF_YEAR = "effective: 2027-07-01; expires: 2027-12-31"


def policy_of(changes, terms=HALF_YEAR):
    """The sample policy with changes, and with each of `SOURCES` that they name."""
    words = set(re.findall(r"\w+", changes))
    sources = "".join(text for name, text in SOURCES.items() if name in words)
    return policylint.loads(changed(f"policy {{ {terms} }}\n{sources}{changes}"))


@cache
def parsed(*texts, terms=HALF_YEAR, changes=""):
    """A policy, and then each text as an expression of it."""
    definitions = "".join(f"define e{n}: {text}\n" for n, text in enumerate(texts))
    policy = policy_of(definitions + changes, terms)
    named = {definition.name: definition.expression for definition in policy.definitions}
    return policy, *(named[f"e{n}"] for n in range(len(texts)))


class Given(Known):
    """The value of each read by its text, and of `commodity` and `previous`."""

    def __init__(self, values):
        self.values = {
            name: value if value is None or isinstance(value, bool) else Fraction(str(value))
            for name, value in values.items()
        }

    def read(self, read, moment):
        value = self.values.get(str(read))
        return None if value is None else Reading(value, "")

    def fuel_price(self, word):
        return self.values.get(word)


def evaluated(expression, moment, values):
    return Evaluator(Given(values), moment).value(expression)


def interpreted(term, values, position=0):
    """A term's value at the moment with this position. A division by zero gives zero."""
    done = {}

    def visit(node):
        if not isinstance(node, Compound):
            return values[node] if isinstance(node, Variable) else node
        if node not in done:
            done[node] = _applied(node, [visit(part) for part in node.operands], position)
        return done[node]

    return visit(term)


def _applied(node, parts, position):
    match node.operator:
        case "during":
            return bool(node.moments >> position & 1)
        case "and":
            return all(parts)
        case "or":
            return any(parts)
        case "not":
            return not parts[0]
        case "if":
            return parts[1] if parts[0] else parts[2]
        case "floor":
            return Fraction(floor(parts[0]))
        case Sign.OVER if not parts[1]:
            return Fraction(0)
    return node.operator.apply(*parts)
