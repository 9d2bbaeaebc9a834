"""Tables and workings as plain text."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from io import StringIO

from policylint.output.tables import (
    Table,
    fuel_table,
    history_table,
    offer_tables,
    sections,
    when_priced,
)
from policylint.output.terminal import safe, styled
from policylint.pricing.choice import Choice
from policylint.pricing.examples import ExampleRun
from policylint.pricing.mistakes import explain
from policylint.pricing.pricer import Priced
from policylint.pricing.working import Step
from policylint.quantities.clock import Moment


def table_lines(table: Table) -> Iterator[str]:
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=None, padding=(0, 1))
    for position, name in enumerate(table.header):
        grid.add_column(Text(safe(name)), justify="right" if position in table.numeric else "left")
    for row in table.rows:
        grid.add_row(*(Text(safe(cell)) for cell in row))
    out = StringIO()
    Console(file=out, width=400, color_system=None, legacy_windows=False).print(grid)
    if table.caption:
        yield styled(safe(table.caption))
    yield from (f" {line}".rstrip() for line in out.getvalue().splitlines())
    yield from (f"  {safe(remark)}" for remark in table.remarks)
    yield ""


def step_lines(step: Step) -> Iterator[str]:
    margin = " " * 12
    if not isinstance(step.value, Fraction):
        text = f"{step.name}: {step.formula} -> {step.result}"
    elif step.formula in (step.result, step.result.removesuffix(f" {step.unit}")):
        text = f"{step.name} = {step.result}"
    else:
        text = f"{step.name} = {step.formula}" + ("" if step.numbers else f" = {step.result}")
    yield f"  {f'line {step.line}':<9} {safe(text)}"
    if step.numbers:
        yield f"{margin}  = {step.numbers} = {step.result}"
    for name, value, origin, _ in step.inputs:
        yield safe(f"{margin}  {name} is {value}" + (f" ({origin})" if origin else ""))


def working_lines(steps: Sequence[Step], choice: Choice | None) -> Iterator[str]:
    for item in choice.offer.unit.maintenance if choice else ():
        if table := history_table(item):
            yield from table_lines(table)
    comparison = fuel_table(choice) if choice else None
    for name, group in sections(steps):
        if comparison and name.startswith("Offer"):
            yield from table_lines(comparison._replace(caption="Choice of fuel"))
            comparison = None
        yield styled(safe(name))
        for step in group:
            yield from step_lines(step)
        yield ""


def heading_lines(title: str) -> list[str]:
    return [styled(safe(title)), "=" * min(len(title), 78)]


def hour_lines(title: str, moment: Moment, priced: Priced, steps: Sequence[Step]) -> Iterator[str]:
    yield from heading_lines(title)
    yield f"{when_priced(moment)}. The hour starts at {moment.hour.utc}."
    yield ""
    yield from working_lines(steps, priced.choice)
    if priced.choice:
        for table in offer_tables(priced.choice):
            yield from table_lines(table)
    else:
        yield f"{styled('Cannot be priced.', 'fail')} {safe(priced.problem)}\n"


def example_lines(run: ExampleRun) -> Iterator[str]:
    yield from heading_lines(run.example.name)
    yield f"{safe(run.example.unit.name)}, {when_priced(run.moment)}."
    yield ""
    yield from working_lines(run.steps, run.choice)
    for table in offer_tables(run.choice, run.comparisons) if run.choice else ():
        yield from table_lines(table)
    if run.error:
        yield f"{styled('Cannot be run.', 'fail')} {safe(run.error)}"
    elif run.differences:
        yield f"{styled('Does not match.', 'fail')} {safe(explain(run))}".rstrip()
    else:
        yield styled("Matches.", "pass") if run.comparisons else "Nothing is expected yet."
    yield ""
