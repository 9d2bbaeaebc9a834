"""The calculator, run so that each figure becomes a cell and each decision a formula.

The arithmetic is the calculator's own. A cell with no value holds `n/a`, and so does every cell
that depends on it.
"""

import re
from fractions import Fraction

from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import YES, Arithmetic, Constant, Expression, Scalar, walk
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel
from policylint.model.generators import Unit
from policylint.model.reads import Stock
from policylint.output.workbook.cells import NO_VALUE, Page, Row, Value, literal, quoted
from policylint.output.workbook.formulas import Compiler
from policylint.output.workbook.inputs import in_base_units
from policylint.pricing.evaluator import Evaluator, UnpricedError
from policylint.pricing.rates import HourlyRates
from policylint.pricing.working import Number, Term, Working, as_term
from policylint.quantities.numbers import shown
from policylint.quantities.units import Measure
from policylint.syntax.source_text import Span

POLICY_FIGURES = "Inputs: figures of the policy"
_OF_A_FUEL = re.compile(r"x[012]\b")
_NONE = quoted(NO_VALUE)


class Cells(Working):
    """A Term's name is the reference of its cell."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self._given: dict[tuple[str, Span], Term] = {}

    def given(self, name: str, value: Fraction, unit: str, span: Span) -> Number:
        if (name, span) not in self._given:
            label = (
                f"{name} on {self.section.removeprefix('offer on ')}"
                if _OF_A_FUEL.match(name) and self.section
                else name
            )
            row = Row(label, value, unit, f"Line {span.line} of the policy file.", style="input")
            self._given[name, span] = Term(value, self.page.add(POLICY_FIGURES, row))
        return self._given[name, span]

    def add(self, name: str, value: Value, formula: str, unit: str = "", remark: str = "") -> Term:
        title = f"Working: {self.section}" if self.section else "Working"
        reference = self.page.add(title, Row(name, value, unit, remark, formula))
        return Term(value if isinstance(value, Fraction) else Fraction(0), reference)

    def figure(self, name: str, number: Number, unit: str, span: Span) -> Number:
        term, used = as_term(number), {}

        def cell(leaf: Term) -> str:
            if leaf.name and self.page.row(leaf.name).formula:
                used[leaf.name] = self.page.row(leaf.name).value
            return leaf.name or literal(leaf.value)

        formula = term.written(cell, {"min": "MIN", "max": "MAX"}).replace(" ", "")
        if used:
            formula = f"IF(COUNT({','.join(used)})={len(used)},{formula},{_NONE})"
        words = term.written(
            lambda leaf: self.page.row(leaf.name).label if leaf.name else shown(leaf.value)
        )
        value = NO_VALUE if NO_VALUE in used.values() else term.value
        return self.add(name, value, formula, unit, words)


class LiveRates(HourlyRates):
    """Every fuel, method and line gets its cells, whether or not it applies to the example."""

    def __init__(self, unit: Unit, evaluator: Evaluator, cells: Cells, compiler: Compiler) -> None:
        super().__init__(unit, evaluator, cells)
        self.cells, self.compiler = cells, compiler
        self.available: dict[Fuel, str] = {}
        self.method_names: dict[Fuel, str] = {}

    def _now(self, formula: Formula) -> Scalar | None:
        """What a formula gives on the example's data. `n/a` stands for an error."""
        try:
            if formula.uses("commodity") and self.evaluator.commodity is None:
                return NO_VALUE
            return self.evaluator.of(formula)
        except UnpricedError:
            return NO_VALUE

    def _decide(
        self, name: str, when: Formula | None, words: tuple[str, str], after: str = ""
    ) -> str:
        """A cell with the first word if `when` holds. With `after`, only if that cell says no."""
        now = self._now(when) if when else True
        value = NO_VALUE if now == NO_VALUE else words[now is not True]
        yes, no = map(quoted, words)
        formula = yes
        if when and when.expression is not YES:
            formula = f"IFERROR(IF({self.compiler.holds(when.expression)},{yes},{no}),{_NONE})"
        if after:
            formula = f'IF({after}={no},{formula},"not reached")'
            value = value if self.cells.page.row(after).value == words[1] else "not reached"
        return self.cells.add(name, value, formula, "", str(when or "")).name

    def _formula(self, name: str, amount: Formula) -> tuple[Value, str]:
        """Each number in an amount becomes an input, in the unit in which it was written."""
        now = self._now(amount)
        if amount.is_per_calendar_time:
            return NO_VALUE, _NONE
        numbers = [part for part in walk(amount.as_written) if isinstance(part, Constant)]
        for position, number in enumerate(numbers, 1):
            if number.measure and isinstance(number.value, Fraction):
                label = name + (f", figure {position}" if len(numbers) > 1 else "")
                self._state(number, label, number.value, number.measure, amount.span)
        # A ledger's sheet has the heat content built in, so there it cannot be an input.
        if (content := amount.heat_content) and not any(isinstance(r, Stock) for r in amount.reads):
            fuels = (*self.unit.fuels, *self.unit.startup_fuels)
            label = next(f"{f.name} heat content" for f in fuels if f.heat_content is content)
            assert isinstance(amount.expression, Arithmetic)
            self._state(
                amount.expression.right, label, content.value, content.measure, content.span
            )
        formula = self.compiler.compile(amount.expression).guarded(_NONE)
        return now if isinstance(now, Fraction) else NO_VALUE, f"IFERROR({formula},{_NONE})"

    def _state(
        self, part: Expression, label: str, value: Fraction, unit: Measure, span: Span
    ) -> None:
        cell = as_term(self.cells.given(label, value / unit.factor, unit.text, span)).name
        self.compiler.stated[id(part)] = in_base_units(cell, unit.factor)

    def is_available(self, fuel: Fuel) -> bool:
        if fuel.unavailable_when and fuel not in self.available:
            words = ("unavailable", "available")
            self.available[fuel] = self._decide(f"{fuel.name} is", fuel.unavailable_when, words)
        return True

    def commodity(self, fuel: Fuel) -> Number:
        applies, prices, names = "", [], []
        found: Value = NO_VALUE
        chosen = ""
        for method in fuel.methods:
            applies = self._decide(f"{method} applies", method.when, ("yes", "no"), applies)
            value, formula = self._formula(str(method), method.price)
            if self.cells.page.row(applies).value == "yes":
                found, chosen = value, method.name
            else:
                value = ""
            formula = f'IF({applies}="yes",{formula},"")'
            prices.append(
                self.cells.add("   its price", value, formula, "$/MMBtu", _words(method.price)).name
            )
            names.append(f'IF({applies}="yes",{quoted(method.name)},"")')
        self.method_names[fuel] = self.cells.add(
            f"{fuel.name} method", chosen, "&".join(names)
        ).name
        cells = ",".join(prices)
        formula = f"IF(COUNT({cells})=1,SUM({cells}),{_NONE})"
        price = self.cells.add(
            f"{fuel.name} price",
            found,
            formula,
            "$/MMBtu",
            "The price of the first method that applies.",
        )
        self.compiler.commodity = price.name
        self.evaluator.commodity = found if isinstance(found, Fraction) else None
        return price

    def line(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        unit = str(amount.dimension or "")
        value, formula = self._formula(name, amount)
        if when:
            applies = self._decide(f"{name} applies", when, ("yes", "no"))
            formula = f'IF({applies}="yes",{formula},IF({applies}="no",0,{_NONE}))'
            state = self.cells.page.row(applies).value
            value = value if state == "yes" else Fraction(0) if state == "no" else NO_VALUE
        return self.cells.add(name, value, formula, unit, _words(amount))

    def seasonal_factor(self) -> Number | None:
        if not self.unit.seasons:
            return None
        month = self.compiler.inputs.calendar(CalendarWord.MONTH)
        factors = {
            number: as_term(self.given(f"{season.name} factor", season.performance_factor))
            for season in self.unit.seasons
            for number in season.months
        }
        each = [factors[number].name if number in factors else "1" for number in range(1, 13)]
        now = factors.get(self.evaluator.moment.hour.day.month, Term(Fraction(1))).value
        return self.cells.add("seasonal factor", now, f"CHOOSE({month},{','.join(each)})")


def _words(amount: Formula) -> str:
    return f"{amount}, at {amount.heat_content}" if amount.heat_content else str(amount)
