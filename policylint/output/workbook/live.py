"""The calculator, run so that each figure becomes a cell and each decision a formula.

The arithmetic is the calculator's own. A cell with no value holds `n/a`, and so does every cell
that depends on it.
"""

import re
from collections.abc import Callable, Collection
from fractions import Fraction

from policylint.model.calendar_words import CalendarWord
from policylint.model.expressions import YES, Arithmetic
from policylint.model.figures import Figure
from policylint.model.formulas import Formula
from policylint.model.fuels import Fuel, Update
from policylint.model.generators import Unit
from policylint.model.reads import Stock
from policylint.model.schema import FigureIn
from policylint.output.workbook.cells import (
    MISSING,
    NO_VALUE,
    QUOTED_MISSING,
    QUOTED_NO_VALUE,
    Row,
    Value,
    literal,
    quoted,
)
from policylint.output.workbook.formulas import Compiler
from policylint.output.workbook.readings import Readings
from policylint.pricing.amounts import GIVEN_PREVIOUS, Amounts, clock_of, updates_to_come
from policylint.pricing.costs import ZERO
from policylint.pricing.evaluator import Evaluator, Known, MissingValueError, UnpricedError
from policylint.pricing.working import Number, Term, Working, as_term, exact
from policylint.quantities.clock import Moment, Timetable
from policylint.quantities.numbers import shown
from policylint.quantities.operators import Relation
from policylint.quantities.units import NUMBER
from policylint.syntax.source_text import TOP, Span
from policylint.words import spoken

_OF_A_FUEL = re.compile(r"x[012]\b")
_IN_EXCEL = {"min": "MIN", "max": "MAX", "if": "IF", "floor": "INT(ROUND({},9))"}


class Cells(Working):
    """A Term's name is the reference of its cell. `configuration` is that of the rows being
    added.
    """

    configuration = ""
    has_variants = False

    def __init__(self, readings: Readings) -> None:
        self.readings, self.page = readings, readings.page

    def given(self, name: str, value: Fraction, unit: str, span: Span) -> Number:
        label = name
        if self.section and (
            _OF_A_FUEL.match(name) or (self.has_variants and name.endswith("heat"))
        ):
            label += f" on {self.section.removeprefix('offer on ')}{self.configuration}"
        return Term(value, self.readings.figure(label, value, unit, span, name))

    def add(self, name: str, value: Value, formula: str, unit: str = "", remark: str = "") -> Term:
        title = f"Working: {self.section}{self.configuration}" if self.section else "Working"
        reference = self.page.add(title, Row(name, value, unit, remark, formula))
        return Term(value if isinstance(value, Fraction) else Fraction(0), reference)

    def held(self, cell: Term | str) -> Value:
        return self.page.row(cell if isinstance(cell, str) else cell.name).value

    def _words(self, term: Term) -> str:
        return term.written(
            lambda leaf: self.page.row(leaf.name).label if leaf.name else shown(leaf.value)
        )

    def output(self, mw: Number) -> str:
        return self._words(mw) if isinstance(mw, Term) else super().output(mw)

    def above(
        self,
        mw: Number,
        edge: Number,
        then: Callable[[], Number],
        otherwise: Callable[[], Number | None],
    ) -> Number | None:
        if not isinstance(mw, Term) and not isinstance(edge, Term):
            return super().above(mw, edge, then, otherwise)
        test = Term(Fraction(0), "", ">", (as_term(mw), as_term(edge)))
        beyond, within = as_term(then()), as_term(otherwise() or 0)
        taken = beyond if exact(mw) > exact(edge) else within
        return Term(taken.value, "", "if", (test, beyond, within))

    def figure(self, name: str, number: Number, unit: str, span: Span) -> Number:
        term, used = as_term(number), {}

        def cell(leaf: Term) -> str:
            if leaf.name:
                used[leaf.name] = self.held(leaf)
            return leaf.name or literal(leaf.value)

        formula = term.written(cell, _IN_EXCEL).replace(" ", "")
        if used:
            formula = f"IF(COUNT({','.join(used)})={len(used)},{formula},{QUOTED_NO_VALUE})"
        is_whole = all(isinstance(value, Fraction) for value in used.values())
        return self.add(
            name, term.value if is_whole else NO_VALUE, formula, unit, self._words(term)
        )

    def cell_of(self, name: str, number: Number, unit: str = "") -> Term:
        if isinstance(number, Term) and number.name:
            return number
        return as_term(self.figure(name, number, unit, TOP))


class LiveAmounts(Amounts):
    """Every fuel, method and line gets its cells, whether or not it applies to the example.

    `checks` are cells that hold a number only while figures that vary agree with one another.
    """

    def __init__(self, known: Known, timetable: Timetable, moment: Moment, cells: Cells) -> None:
        super().__init__(known, timetable, moment, cells)
        self.cells = cells
        self.available: dict[Fuel, str] = {}
        self.method_names: dict[Fuel, str] = {}
        self.checks: list[str] = []
        self.offered: dict[str, str] = {}
        self._compilers: dict[Moment, Compiler] = {}
        self._priced: dict[tuple[Fuel, Moment], tuple[str, str]] = {}
        self._fuel: Fuel | None = None

    def _compiler(self, by: Evaluator | None = None) -> Compiler:
        by, readings = by or self.evaluator, self.cells.readings
        if by.moment not in self._compilers:
            self._compilers[by.moment] = Compiler(readings, by, readings.when(by.moment))
        return self._compilers[by.moment]

    def decide(
        self,
        name: str,
        when: Formula | None,
        words: tuple[str, str] = ("yes", "no"),
        by: Evaluator | None = None,
        after: str = "",
    ) -> str:
        """A cell with the first word if `when` holds. With `after`, only if that cell says no."""
        compiler = self._compiler(by)
        now = compiler.now(when.expression) if when else True
        yes, no = words
        value = yes if now is True else no
        if now == NO_VALUE:
            value = NO_VALUE
        formula = quoted(yes)
        if when and when.expression is not YES:
            test = compiler.compile(when.expression).holds()
            formula = f"IFERROR(IF({test},{quoted(yes)},{quoted(no)}),{QUOTED_NO_VALUE})"
        if after:
            formula = f'IF({after}={quoted(no)},{formula},"not reached")'
            value = value if self.cells.held(after) == no else "not reached"
        return self.cells.add(name, value, formula, "", str(when or "")).name

    def _formula(
        self, name: str, amount: Formula, by: Evaluator | None = None
    ) -> tuple[Value, str]:
        """Its value now, and a formula that gives a number, `missing` or `n/a`."""
        compiler, content = self._compiler(by), amount.heat_content
        if amount.is_per_calendar_time:
            return NO_VALUE, QUOTED_NO_VALUE
        compiler.state(name, amount.as_written, amount.span)
        fuel = self._fuel
        # A ledger's sheet has the heat content built in, so there it cannot be an input.
        has_ledger = fuel and any(isinstance(r, Stock) for f in fuel.formulas for r in f.reads)
        if fuel and isinstance(content, Figure) and not has_ledger:
            assert isinstance(amount.expression, Arithmetic)
            label = f"{fuel.name} heat content"
            compiler.state_one(
                amount.expression.right, label, content.value, content.measure, content.span
            )
        compiled = compiler.compile(amount.expression)
        if amount.bounds:
            compiled = compiled.failing_if(_is_beyond(compiled.value, amount.bounds))
        if isinstance(content, Formula) and content.bounds:
            compiled = compiled.failing_if(
                _is_beyond(compiler.compile(content.expression).value, content.bounds)
            )
        try:
            return exact(self._amount(name, amount, compiler.evaluator)), compiled.in_a_cell
        except UnpricedError as error:
            return MISSING if isinstance(error, MissingValueError) else NO_VALUE, compiled.in_a_cell

    def _switched(
        self,
        name: str,
        state: str,
        results: dict[str, tuple[Value, str]],
        unit: str,
        remark: str = "",
    ) -> Term:
        """A cell with the result for the word that another cell holds, or else `n/a`."""
        formula = QUOTED_NO_VALUE
        for word, (_, result) in reversed(results.items()):
            formula = f"IF({state}={quoted(word)},{result},{formula})"
        value = results.get(str(self.cells.held(state)), (NO_VALUE,))[0]
        return self.cells.add(name, value, formula, unit, remark)

    def _result(self, name: str, number: Number) -> tuple[Value, str]:
        cell = self.cells.cell_of(name, number)
        return self.cells.held(cell), cell.name

    def is_available(self, fuel: Fuel) -> bool:
        if fuel.unavailable_when and fuel not in self.available:
            words, by = ("unavailable", "available"), self.at(self.moment)
            self.available[fuel] = self.decide(f"{fuel.name} is", fuel.unavailable_when, words, by)
        return True

    def started_with(
        self, name: str, fuels: Collection[Fuel], cost: Callable[[], Number]
    ) -> Number | None:
        for fuel in fuels:
            self.is_available(fuel)
        if not (states := [self.available[fuel] for fuel in fuels if fuel in self.available]):
            return cost()
        failed, down = (
            f"OR({','.join(f'{state}={quoted(word)}' for state in states)})"
            for word in (NO_VALUE, "unavailable")
        )
        held = [self.cells.held(state) for state in states]
        value = NO_VALUE if NO_VALUE in held else "no" if "unavailable" in held else "yes"
        formula = f'IF({failed},{QUOTED_NO_VALUE},IF({down},"no","yes"))'
        remark = "Only while its start-up fuel is available."
        state = self.cells.add(f"{name} is offered", value, formula, "", remark).name
        return self._if_offered(name, state, self._result(f"{name} if offered", cost()))

    def _if_offered(self, name: str, state: str, result: tuple[Value, str]) -> Number:
        self.offered[name] = state
        results = {"yes": result, "no": (Fraction(0), "0")}
        return self._switched(f"{name} as offered", state, results, "")

    def line(self, name: str, amount: Formula, when: Formula | None = None) -> Number | None:
        unit = "" if amount.dimension in (None, NUMBER) else str(amount.dimension)
        result = self._formula(name, amount)
        if not when:
            return self.cells.add(name, *result, unit, _words(amount))
        results = {"yes": result, "no": (Fraction(0), "0")}
        return self._switched(
            name, self.decide(f"{name} applies", when), results, unit, _words(amount)
        )

    def rate(self, name: str, rate: Formula, when: Formula | None) -> Number:
        return self.once(name, rate, when) or ZERO

    def provided(self, name: str, when: Formula, cost: Callable[[], Number]) -> Number | None:
        result = self._result(f"{name} if offered", cost())
        return self._if_offered(name, self.decide(f"{name} is offered", when), result)

    def zero_if(self, name: str, when: Formula, cost: Callable[[], Number]) -> Number:
        results = {"yes": (Fraction(0), "0"), "no": self._result(f"{name} unless zero", cost())}
        return self._switched(f"{name}, or zero", self.decide(f"{name} is zero", when), results, "")

    def insist(self, low: Number, relation: Relation, high: Number, fault: str, span: Span) -> None:
        gap = self.cells.cell_of("   difference", high - low)
        held, sign = self.cells.held(gap), "=" if relation is Relation.EQUAL else relation
        is_right = isinstance(held, Fraction) and relation.apply(0, held)
        verdict = f"IF(0{sign}ROUND({gap.name},9),1,{QUOTED_NO_VALUE})"
        formula = f"IF(ISNUMBER({gap.name}),{verdict},{QUOTED_NO_VALUE})"
        remark = f"There is no offer if this holds: {fault.format('one figure', 'another')}"
        self.checks.append(
            self.cells.add(
                "   figures agree", Fraction(1) if is_right else NO_VALUE, formula, "", remark
            ).name
        )

    def seasonal_factor(self, unit: Unit) -> Number | None:
        if not unit.seasons:
            return None
        month = self.cells.readings.hour.cell(CalendarWord.MONTH)
        factors = {
            number: as_term(self.given(f"{season.name} factor", season.performance_factor))
            for season in unit.seasons
            for number in season.months
        }
        each = [factors[number].name if number in factors else "1" for number in range(1, 13)]
        chosen = f"CHOOSE({month},{','.join(each)})"
        now = factors.get(self.moment.hour.day.month, Term(Fraction(1))).value
        return self.cells.add(
            "seasonal factor", now, f"IF(ISNUMBER({chosen}),{chosen},{QUOTED_NO_VALUE})"
        )

    def commodity(self, fuel: Fuel) -> Number:
        self._fuel = fuel
        price, name = (
            self._in_force_cells(fuel)
            if self.moment.phase
            else self._method_cells(fuel, self.evaluator, "")
        )
        self.method_names[fuel] = name
        self._compiler().set_prices({"commodity": price})
        held = self.cells.held(price)
        return Term(held if isinstance(held, Fraction) else Fraction(0), price)

    def _method_cells(self, fuel: Fuel, by: Evaluator, when: str) -> tuple[str, str]:
        """The cells of the methods' price, and of the name of the one that applies."""
        if (fuel, by.moment) in self._priced:
            return self._priced[fuel, by.moment]
        cells, applies = self.cells, ""
        decisions, prices, names = [], [], []
        found: Value = MISSING
        chosen = ""
        for method in fuel.methods:
            applies = self.decide(f"{method} applies{when}", method.when, by=by, after=applies)
            value, formula = self._formula(str(method), method.price, by)
            if cells.held(applies) == "yes":
                found, chosen = value, method.name
            else:
                value = ""
            if cells.held(applies) == NO_VALUE:
                found = NO_VALUE
            formula = f'IF({applies}="yes",{formula},"")'
            prices.append(
                cells.add("   its price", value, formula, "$/MMBtu", _words(method.price)).name
            )
            decisions.append(applies)
            names.append(f'IF({applies}="yes",{quoted(method.name)},"")')
        name = cells.add(f"{fuel.name} method{when}", chosen, "&".join(names)).name
        every, failed = (
            ",".join(prices),
            f"COUNTIF({decisions[0]}:{prices[-1]},{QUOTED_NO_VALUE})>0",
        )
        formula = (
            f"IF(COUNT({every})=1,SUM({every}),IF({failed},{QUOTED_NO_VALUE},{QUOTED_MISSING}))"
        )
        remark = "The price of the first method that applies."
        self._priced[fuel, by.moment] = (
            cells.add(f"{fuel.name} price{when}", found, formula, "$/MMBtu", remark).name,
            name,
        )
        return self._priced[fuel, by.moment]

    def _in_force_cells(self, fuel: Fuel) -> tuple[str, str]:
        cells, previous = self.cells, self.known.previous(fuel)
        if previous:
            stated = self.given(f"previous {fuel.name} price", previous.price)
            price = as_term(
                cells.figure(f"{fuel.name} price before", stated, "$/MMBtu", fuel.span)
            ).name
            name = cells.add(
                f"{fuel.name} method before", GIVEN_PREVIOUS, quoted(GIVEN_PREVIOUS)
            ).name
        else:
            first = self.timetable.before_real_time(self.moment)
            price, name = self._method_cells(fuel, self.at(first), f" {spoken(first.market)}")
        for moment, update in updates_to_come(fuel, self.moment.hour, previous):
            price, name = self._update_cells(fuel, update, self.at(moment), price, name)
        if previous:
            return price, name
        late = self._method_cells(fuel, self.at(self.moment), clock_of(self.moment))
        formula = f'IF({price}={QUOTED_MISSING},"yes","no")'
        lacks = cells.add(
            f"{fuel.name} has no price yet",
            "yes" if cells.held(price) == MISSING else "no",
            formula,
        )
        return self._replaced(fuel, "", lacks.name, late, (price, name))

    def _update_cells(
        self, fuel: Fuel, update: Update, by: Evaluator, price: str, name: str
    ) -> tuple[str, str]:
        cells, compiler, when = self.cells, self._compiler(by), clock_of(by.moment)
        compiler.set_prices({"previous": price})
        if update.price:
            result = self._formula(str(update), update.price, by)
            candidate = cells.add(
                f"{update.name} price{when}", *result, "$/MMBtu", _words(update.price)
            ).name
            setter = cells.add("   its name", update.name, quoted(update.name)).name
        else:
            candidate, setter = self._method_cells(fuel, by, when)
        compiler.set_prices({"previous": price, "commodity": candidate})
        holds = self.decide(f"{update} holds{when}", update.when, by=by)
        value = cells.held(holds) if isinstance(cells.held(candidate), Fraction) else "no"
        value = NO_VALUE if NO_VALUE in (cells.held(price), cells.held(candidate)) else value
        failed = f"OR({price}={QUOTED_NO_VALUE},{candidate}={QUOTED_NO_VALUE})"
        formula = f'IF({failed},{QUOTED_NO_VALUE},IF(ISNUMBER({candidate}),{holds},"no"))'
        replaces = cells.add("   it replaces the price", value, formula).name
        return self._replaced(fuel, when, replaces, (candidate, setter), (price, name))

    def _replaced(
        self, fuel: Fuel, when: str, state: str, new: tuple[str, str], old: tuple[str, str]
    ) -> tuple[str, str]:
        def either(label: str, place: int, unit: str) -> str:
            results = {
                w: (self.cells.held(c), c) for w, c in (("yes", new[place]), ("no", old[place]))
            }
            return self._switched(f"{fuel.name} {label} in force{when}", state, results, unit).name

        return either("price", 0, "$/MMBtu"), either("method", 1, "")


def _is_beyond(value: str, bounds: FigureIn) -> str:
    tests = [f"ROUND({value},12){'<=' if bounds.sign == '>' else '<'}0"] if bounds.sign else []
    if bounds.at_most is not None:
        tests.append(f"ROUND({value},12)>{literal(bounds.at_most)}")
    return f"OR({','.join(tests) or 'FALSE'})"


def _words(amount: Formula) -> str:
    return f"{amount}, at {amount.heat_content}" if amount.heat_content else str(amount)
