"""The record of a calculation, cut down to the lines that a person keys into a calculator."""

import re
from fractions import Fraction

from policylint import market
from policylint.model.expressions import (
    YES,
    Arithmetic,
    Calendar,
    Call,
    Constant,
    Expression,
    FuelPrice,
    If,
    Named,
    Negative,
    walk,
)
from policylint.model.figures import Figure, Kind
from policylint.model.formulas import Formula
from policylint.model.functions import Function
from policylint.model.reads import Current, Fixed, Latest, Read
from policylint.output.tables import section_title
from policylint.output.word.english import SIGNS, headed, named, reading, titled, value
from policylint.pricing.examples import ExampleRun
from policylint.pricing.working import Input, Step, exact
from policylint.quantities.numbers import fixed, shown
from policylint.quantities.operators import Sign
from policylint.syntax.source_text import Span
from policylint.words import MONTHS, listed, sentence

_OFFER_PART = re.compile(r"no-load|price at [\d.,]+ MW|(hot|intermediate|cold) start")
_BEFORE_ADDER = " before adder"
_ROUNDING = {Function.ROUND: "", Function.ROUND_UP: " up", Function.ROUND_DOWN: " down"}
# What a calculation that mixes two units needs, each unit as a pattern.
_CONVERSIONS = (
    (r"\btons?\b", r"\blb\b", "2,000 lb a ton"),
    (r"\bBtu\b", r"\bMMBtu\b", "1,000,000 Btu an MMBtu"),
    (r"\b(bbl|barrels?)\b", r"\bgal", "42 gallons a barrel"),
    (r"\btherms?\b", r"\bMMBtu\b", "10 therms an MMBtu"),
)


class Worksheet:
    """`offered` holds the rows that are parts of the offer. A row of one cell is a heading."""

    def __init__(self, run: ExampleRun) -> None:
        self.rows: list[list[str]] = []
        self.offered: list[int] = []
        self._results: dict[Span, str] = {}
        self._commodity = "the Commodity Price"
        self._why_zero = ""
        self._before_adder: Step | None = None
        self._without_adder = {
            f"offer on {offer.fuel}" if offer.fuel else "offer": exact(exempt)
            for offer in (run.choice.offers if run.choice else ())
            if (exempt := offer.hourly.without_adder(offer.blend)) is not None
        }
        fuels = [*run.example.unit.fuels, *run.amounts.fuel_costs]
        self._prices = re.compile("|".join(rf"{re.escape(fuel.name)} price\b.*" for fuel in fuels))
        section = None
        for step in run.steps:
            if not (row := self._row(step)):
                continue
            if (title := _heading(step)) != section:
                section = title
                self.rows.append([title])
            self._add(step, row)

    def _add(self, step: Step, row: list[str]) -> None:
        last = self.rows[-1]
        if last[0] == row[0] and last[-1] == "applies":
            row[1] = f"{self.rows.pop()[1]} {row[1]}"
        elif last[0] == f"Cost {row[1]}":
            self.rows.pop()
            row[1] = f"{last[1]} = {last[2].split()[0]}"
        elif last[0].startswith("Heat rate") and row[0].startswith("Price"):
            rate = re.compile(rf"(?<![\d.,]){re.escape(last[2].split()[0])}(?= × )")
            row[1], replaced = rate.subn(f"({last[1]})", row[1], 1)
            if replaced:
                self.rows.pop()
        if _is_offered(step):
            if row[0].endswith(" start") and last[0].endswith(" start") and last[1:] == row[1:]:
                states = last[0].removesuffix(" start").replace(" or ", ", ")
                last[0] = f"{states} or {row[0].lower()}"
                return
            self.offered.append(len(self.rows))
        self.rows.append(row)

    def _row(self, step: Step) -> list[str] | None:
        if step.is_definition and step.stated:
            self._results[step.stated.span] = _result(step)
        if step.name.startswith("zero ") and isinstance(step.value, str) and step.stated:
            self._why_zero = self._stated(step, step.stated) if step.value == "applies" else ""
            return None
        if step.name.endswith(_BEFORE_ADDER):
            self._before_adder = step
            return None
        if _is_offered(step):
            assert isinstance(step.value, Fraction)
            figure = f"{fixed(step.value, 2, ',')} {step.unit}"
            return [headed(step.name), self._offer_part(step), figure]
        working = self._stated(step, step.stated) if step.stated else _derived(step)
        if not step.is_definition and self._prices.fullmatch(step.name):
            self._commodity = step.result
        name = _name(step)
        if _is_comparison(step):
            name += f" on {named(step.section)}"
        return [name, working, _result(step)] if working else None

    def _offer_part(self, step: Step) -> str:
        cost, self._before_adder = self._before_adder, None
        why, self._why_zero = self._why_zero, ""
        if not cost:
            plain = _alias(step) if step.value else f"Offered at zero. {why}".strip()
            return _arithmetic(step) or plain
        assert isinstance(cost.value, Fraction)
        assert isinstance(step.value, Fraction)
        working = f"{_arithmetic(cost) or _alias(cost)} = {shown(cost.value)}"
        added = step.value - cost.value
        if added == cost.value * market.ADDER_SHARE:
            return f"{working}, plus 10%"
        exempt = self._without_adder.get(step.section)
        if exempt and added == (cost.value - exempt) * market.ADDER_SHARE:
            return f"{working}, plus 10% of all but the opportunity cost of {shown(exempt)}"
        return f"{working}, plus an adder that is limited to {shown(added)}"

    def _stated(self, step: Step, formula: Formula) -> str:
        """Nothing for a figure that the policy or the example simply gives."""
        written = formula.as_written
        if written.type == Kind.YES_NO:
            if written == YES:
                return "No earlier method applies."
            return self._chosen(written, step)
        content = formula.heat_content
        text = self._numbers(written, step, nested=bool(content))
        if isinstance(content, Figure):
            text += f" ÷ {content}"
        elif content:
            text += f" ÷ {self._numbers(content.expression, step, nested=True)}"
        elif isinstance(written, Constant):
            return ""
        elif isinstance(written, If | Call) and not _is_worked(written):
            text = self._chosen(written, step)
        elif isinstance(written, Read):
            is_plain = isinstance(written, Fixed | Current | Latest)
            is_given = not isinstance(written, Fixed) and not self._prices.fullmatch(step.name)
            if is_plain and is_given and step.inputs and step.inputs[0].value == step.result:
                return ""
            text = _facts(step.inputs) if is_plain else sentence(reading(written))
        elif isinstance(written, Named):
            text = titled(written.definition.name)
        both = f"{text} {step.unit}"
        needed = [say for a, b, say in _CONVERSIONS if re.search(a, both) and re.search(b, both)]
        return f"{text.removesuffix('.')}, at {listed(needed)}" if needed else text

    def _chosen(self, node: Expression, step: Step) -> str:
        """The facts that decide among values. The policy's own clause has the rule."""
        used = [
            f"{titled(each.definition.name)} is {self._results[each.definition.span]}."
            for each in walk(node, into_definitions=False)
            if isinstance(each, Named) and each.definition.span in self._results
        ]
        said = " ".join([*dict.fromkeys(used), _facts(step.inputs)]).strip()
        return said or sentence(value(node))

    def _numbers(self, node: Expression, step: Step, nested: bool = False) -> str:
        """An expression with its values in place of its terms."""
        if isinstance(node, Read):
            own = (each.value for each in step.inputs if each.name == str(node))
            figure = next(own, "missing").replace("missing", "not known")
            is_plain = isinstance(node, Fixed | Current | Latest)
            return figure if is_plain else f"{figure} [{reading(node)}]"
        match node:
            case Arithmetic(sign, left, right):
                first = self._numbers(left, step, _is_loose(left, not sign.is_additive))
                tight = sign is Sign.OVER or _is_loose(right, sign is not Sign.PLUS)
                text = f"{first} {SIGNS[sign]} {self._numbers(right, step, tight)}"
                return f"({text})" if nested else text
            case Negative(operand):
                return f"(−{self._numbers(operand, step, True)})"
            case Named(definition):
                return self._results.get(definition.span) or value(definition.expression)
            case FuelPrice(word):
                own = (each.value for each in step.inputs if each.name == word)
                return next(own, self._commodity)
            case Calendar(word):
                return next((e.value for e in step.inputs if e.name == str(word)), value(node))
            case Call(function, (number, to)) if function in _ROUNDING:
                text = f"{self._numbers(number, step)}, rounded{_ROUNDING[function]} to {value(to)}"
                return f"({text})" if nested else text
            case Call(Function.FIRST_AVAILABLE, operands):
                figures = (self._numbers(each, step, nested) for each in operands)
                return next((each for each in figures if "not known" not in each), "not known")
            case Call(function, operands):
                inside = "; ".join(self._numbers(each, step) for each in operands)
                return f"{named(str(function))}({inside})"
            case If() if nested:
                facts = _facts(step.inputs)
                return f"({value(node)}. {facts})" if facts else f"({value(node)})"
        return value(node)


def _is_loose(operand: Expression, binds_tightly: bool) -> bool:
    """Whether it needs parentheses beside a sign. A choice or a rounding does beside any."""
    if isinstance(operand, Arithmetic):
        return binds_tightly and operand.sign.is_additive
    return isinstance(operand, If | Call)


def _is_worked(node: If | Call) -> bool:
    """Whether it calculates, and does not just choose."""
    return isinstance(node, Call) and node.function is not Function.FIRST_AVAILABLE


def _is_comparison(step: Step) -> bool:
    """Whether it is part of a fuel's cost at full load, by which the fuel is chosen."""
    return step.name.startswith(("H(", "C(")) and not step.section.startswith("offer")


def _heading(step: Step) -> str:
    if _is_comparison(step):
        return "Comparison of the fuels"
    return headed(section_title(step.section).replace("+", " and "))


def _is_offered(step: Step) -> bool:
    return step.section.startswith("offer") and bool(_OFFER_PART.fullmatch(step.name))


def _facts(inputs: tuple[Input, ...]) -> str:
    def fact(each: Input) -> str:
        if each.name == "month" and not each.read:
            return f"the month is {MONTHS[int(each.value) - 1]}"
        words = {"commodity": "the new price", "previous": "the price in force"}
        subject = (
            reading(each.read) if each.read else words.get(each.name, f"the {named(each.name)}")
        )
        return f"{subject} is {each.value.replace('missing', 'not known')}"

    return sentence("; ".join(map(fact, inputs))) if inputs else ""


def _arithmetic(step: Step) -> str:
    text = step.numbers
    floored = re.fullmatch(r"max\(0, (.*)\)", text)
    if floored and step.value and _is_balanced(floored[1]):
        text = floored[1]
    text = re.sub(r"\+ \(0 - ([\d,.]+)\) ×", r"- \1 ×", text)
    text = re.sub(r"× ([\d,.]+) × \1(?= \+)", r"× \1²", text)
    return text.replace(" / ", " ÷ ").replace("-", "−")


def _is_balanced(text: str) -> bool:
    depth = 0
    for character in text:
        depth += {"(": 1, ")": -1}.get(character, 0)
        if depth < 0:
            return False
    return True


def _alias(step: Step) -> str:
    return named(step.formula)


def _derived(step: Step) -> str:
    """The equations give the offer's formulas, so only a fuel's costs are named as well."""
    numbers = _arithmetic(step)
    if not numbers or step.name.startswith(("H(", "H'(", "C(")) or len(step.formula) > 60:
        return numbers
    return f"{numbers} [{named(step.formula).replace(' / ', ' ÷ ')}]"


def _name(step: Step) -> str:
    if step.is_definition:
        return titled(step.name)
    name = re.sub("(.*) unavailable when", r"availability of \1", named(step.name))
    for symbol, words in (("H'(", "heat rate H′("), ("H(", "heat input H("), ("C(", "cost C(")):
        if name.startswith(symbol):
            name = words + name.removeprefix(symbol)
    return headed(name)


def _result(step: Step) -> str:
    return step.result.removesuffix(": unknown").replace("missing", "not known")
