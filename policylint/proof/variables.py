"""The unknowns that stand for a source's values. Each is named `source:aspect`:

known, value         the value for the period priced
earlier, age         the newest earlier value, and how many periods staler than need be
held                 whether the newest earlier notice is for the newest period that is due
count, mean, ...     quotes or trades, or after a list's own name, that list
fifo(...), idle      an inventory, and the days since its last delivery
"""

from collections.abc import Mapping
from fractions import Fraction

from policylint.model.expressions import FuelPrice, Prose
from policylint.model.figures import Kind
from policylint.model.functions import Function
from policylint.model.lists import Selection
from policylint.model.reads import Earlier, Read
from policylint.model.sources import COUNT, YES_OR_NO, Source
from policylint.proof.logic import Variable

Values = Mapping[Variable, Fraction | bool]
_SORTS = {"known": "flag", "held": "flag", "age": "count", "idle": "count"}


def unknown(source: Source, aspect: str) -> Variable:
    sort = _SORTS.get(aspect) or {COUNT: "count", YES_OR_NO: "flag"}.get(source.measure, "real")
    return Variable(f"{source.name.lower()}:{aspect}", sort)


def of_read(read: Read) -> Variable:
    """The value of a read that no other shares."""
    variable = unknown(read.source, str(read).lower())
    return variable if isinstance(read, Earlier) else variable._replace(sort="real")


def has_value(read: Earlier) -> Variable:
    return Variable(f"{of_read(read).name}:known", "flag")


def of_list(source: Source, selection: Selection, function: Function) -> Variable:
    name = f"{source.name.lower()}:{selection.written('')}{function}"
    return Variable(name, "count" if function is Function.COUNT else "real")


def free_variable(node: Prose | FuelPrice) -> Variable:
    """Prose may hold or not. A price in prose, or one that updates have set, may be any number."""
    name = f'"{node.text}"' if isinstance(node, Prose) else node.word
    return Variable(f":{name}", "flag" if node.type == Kind.YES_NO else "real")
