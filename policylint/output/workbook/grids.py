"""Ledgers and lists of hours as sheets, each with the formula that reads a price from it."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from policylint import market
from policylint.model.functions import Function, Valuation
from policylint.model.ledger import Entry, closed_monthly
from policylint.model.reads import HourlyAverage, OverHours, Stock
from policylint.output.workbook.cells import Grid, Row, Value, literal
from policylint.quantities import units
from policylint.quantities.units import Measure

FIRST_LINE = 4
_ZERO = Fraction(0)


def _input(value: Value) -> Row:
    return Row("", value, style="input")


def _computed(value: Value, formula: str) -> Row:
    return Row("", value, formula=formula)


def hourly_grid(
    name: str, read: OverHours, hours: Sequence[Sequence[Fraction]]
) -> tuple[Grid, str]:
    sources, window = read.sources, read.window if isinstance(read, HourlyAverage) else None
    hours = hours[-window.length :] if window else hours
    last = FIRST_LINE + len(hours) - 1
    header = [f"{source.name}, {source.measure.text}" for source in sources]
    rows = [
        [_input(v / s.measure.factor) for v, s in zip(hour, sources, strict=True)] for hour in hours
    ]

    def column(letter: str) -> str:
        return f"'{name}'!{letter}{FIRST_LINE}:{letter}{max(last, FIRST_LINE)}"

    def screened(formula: str) -> str:
        """A value typed outside its `valid` range leaves the window without a result."""
        for letter, source in zip("ABC", sources, strict=False):
            if source.valid:
                low, high = (
                    literal(figure.value / source.measure.factor) for figure in source.valid
                )
                counted = f"({column('ABC'[len(sources) - 1])}<>0)"
                outside = (
                    f"SUMPRODUCT({counted}*(({column(letter)}<{low})+({column(letter)}>{high})))"
                )
                formula = f"IF({outside}>0,NA(),{formula})"
        return formula

    grid = Grid(name, f"{read}, oldest hour first", header, rows)
    if window:
        mean = f"SUMPRODUCT({column('A')},{column('B')})/SUM({column('B')})"
        return grid, screened(f"IF(MIN({column('B')})<0,NA(),{mean})")
    header.append(f"loss, {read.source.measure.text}")
    scale, later = sources[1].measure.factor / sources[2].measure.factor, 0
    for position, (price, consumed, accepted) in reversed(list(enumerate(hours))):
        n = FIRST_LINE + position
        if accepted > 0:
            later += 1
        counts = accepted > 0 and later <= market.STORAGE_LOSS_HOURS
        test = f'AND(C{n}>0,COUNTIF(C{n}:C{last},">0")<={market.STORAGE_LOSS_HOURS})'
        loss = Fraction(price) * consumed / accepted / read.source.measure.factor if counts else ""
        rows[position].append(_computed(loss, f'IF({test},A{n}*B{n}/C{n}*{literal(scale)},"")'))
    return grid, screened(f"AVERAGE({column('D')})")


class _Line(NamedTuple):
    """A ledger's entry in the sheet's units. `n` is its line, and a burn has no price.

    A lot's cost is spread over its `basis`, which counts its heat where that is known.
    """

    n: int
    quantity: Fraction
    price: Fraction | None
    stock: Fraction
    basis: Fraction
    cost: Fraction


def ledger_grid(name: str, read: Stock, ledger: Sequence[Entry], day: date) -> tuple[Grid, str]:
    earliest = read.window.earliest(day) if read.window else date.min
    ledger = closed_monthly(ledger) if read.months_back else ledger
    entries = sorted(
        (e for e in ledger if earliest <= e.day < day and not (read.window and e.price is None)),
        key=lambda entry: (entry.day, entry.price is None),
    )
    title = f"{read}: the entries that count, which are dated before {day}"
    if read.months_back:
        title += ". Burns count at their month's end"
    if not entries:
        return Grid(name, title, [], []), "NA()"
    unit = entries[0].unit
    lines: list[_Line] = []
    rows = [_entry(read, entry, unit, lines) for entry in entries]
    header = ["date", "entry", unit.text, read.source.measure.text, f"MMBtu/{unit.text}"]
    header += ["stock", "cost", "heat basis"]
    last = lines[-1].n

    def column(letter: str) -> str:
        return f"'{name}'!{letter}{FIRST_LINE}:{letter}{last}"

    if read.is_pooled:
        header += ["stock's cost", "stock's basis"]
        extra, formula = _pooled(lines), f"'{name}'!I{last}/'{name}'!J{last}"
    else:
        header += ["left", "line, if any is left"]
        line = (
            f"{'MIN' if read.valuation is Function.FIFO else 'MAX'}({column('J')})-{FIRST_LINE - 1}"
        )
        extra = _left(lines, read.valuation)
        formula = f"INDEX({column('G')},{line})/INDEX({column('H')},{line})"
    grid = Grid(name, title, header, [row + more for row, more in zip(rows, extra, strict=True)])
    return grid, f"IF(OR(MIN({column('F')})<0,'{name}'!F{last}=0),NA(),{formula})"


def _entry(read: Stock, entry: Entry, unit: Measure, lines: list[_Line]) -> list[Row]:
    """Columns A to H. The entry is added to `lines`."""
    n, quantity = FIRST_LINE + len(lines), entry.quantity / unit.factor
    before, above = (lines[-1].stock, f"F{n - 1}") if lines else (_ZERO, "0")
    if entry.price is None:
        lines.append(_Line(n, quantity, None, before - quantity, _ZERO, _ZERO))
        stock, blank = _computed(before - quantity, f"ROUND({above}-C{n},9)"), Row("", None)
        return [
            Row("", entry.day),
            Row("", "burn"),
            _input(quantity),
            blank,
            blank,
            stock,
            blank,
            blank,
        ]
    price = entry.price / read.source.measure.factor
    usual = read.heat_per(unit.dimension)
    content = Fraction(1) if unit.dimension == units.HEAT else entry.heat_content or usual
    heat = (content or _ZERO) * unit.factor
    cost, basis = _computed(quantity * price, f"C{n}*D{n}"), _computed(quantity, f"C{n}")
    if read.source.type == units.PER_MMBTU:
        cost = _computed(quantity * price * heat, f"C{n}*D{n}*E{n}")
        basis = _computed(quantity * heat, f"C{n}*E{n}")
    elif usual:
        usual *= unit.factor
        basis = _computed(quantity * heat / usual, f"C{n}*E{n}/{literal(usual)}")
    assert isinstance(basis.value, Fraction) and isinstance(cost.value, Fraction)
    lines.append(_Line(n, quantity, price, before + quantity, basis.value, cost.value))
    inputs = [
        _input(quantity),
        _input(price),
        _input(heat) if "E" in basis.formula else Row("", None),
    ]
    stock = _computed(before + quantity, f"ROUND({above}+C{n},9)")
    return [Row("", entry.day), Row("", "delivery"), *inputs, stock, cost, basis]


def _pooled(lines: list[_Line]) -> Iterator[list[Row]]:
    """Deliveries add to the stock's cost and basis. A burn takes the same share of both."""
    totals = {"I": _ZERO, "J": _ZERO}
    for line in lines:
        n, row = line.n, []
        for column, own, added in (("I", "G", line.cost), ("J", "H", line.basis)):
            above = f"{column}{n - 1}" if n > FIRST_LINE else "0"
            if line.price is None:
                totals[column] *= line.stock / ((line.stock + line.quantity) or 1)
                row.append(_computed(totals[column], f"{above}*F{n}/(F{n}+C{n})"))
            else:
                totals[column] += added
                row.append(_computed(totals[column], f"{above}+{own}{n}"))
        yield row


def _left(lines: list[_Line], valuation: Valuation) -> Iterator[list[Row]]:
    """First in: all but the newest stock is gone. Last in: all above the stock's lowest level."""
    last, newer = lines[-1].n, sum(line.quantity for line in lines if line.price is not None)
    lowest = list(accumulate((line.stock for line in reversed(lines)), min))[::-1]
    for line, floor in zip(lines, lowest, strict=True):
        if line.price is None:
            yield []
            continue
        n, newer = line.n, newer - line.quantity
        left, formula = floor - line.stock + line.quantity, f"MIN(F{n}:F{last})-F{n}+C{n}"
        if valuation is Function.FIFO:
            later = f'SUMIF(B{n}:B{last},"delivery",C{n}:C{last})-C{n}'
            left, formula = (
                min(line.quantity, lines[-1].stock - newer),
                f"MIN(C{n},F{last}-({later}))",
            )
        yield [
            _computed(max(left, _ZERO), f"MAX(0,ROUND({formula},9))"),
            _computed(Fraction(n) if left > 0 else "", f'IF(I{n}>0,{n},"")'),
        ]
