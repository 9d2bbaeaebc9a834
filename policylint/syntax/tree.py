"""The syntax tree: what was written, before it has a meaning."""

import datetime
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from policylint.syntax.source_text import Span


class Quantity(NamedTuple):
    span: Span
    number: Fraction
    unit: str
    decimals: int


class Word(NamedTuple):
    """A name, or text in quotes."""

    span: Span
    text: str
    quoted: bool = False


class When(NamedTuple):
    span: Span
    value: datetime.date | datetime.time


class Operation(NamedTuple):
    """An operator or function and its operands. Parentheses alone are the operator `(`."""

    span: Span
    operator: str
    operands: tuple["Value", ...]
    is_call: bool = False


Value = Quantity | Word | When | Operation


class Field(NamedTuple):
    """`key label: values`. It has no values if a syntax error is reported in it."""

    span: Span
    key: str
    label: Value | None
    values: tuple[Value, ...]

    @property
    def value_span(self) -> Span:
        return self.values[0].span.to(self.values[-1].span)


class Node:
    """`key label { items }`. `span` is the heading and `extent` the whole block."""

    def __init__(self, span: Span, key: str, label: Value | None, damaged: bool = False) -> None:
        self.span = self.extent = span
        self.key = key
        self.label = label
        self.items: list[Item] = []
        self.damaged = damaged
        self.closed = True

    @property
    def name(self) -> str:
        return self.label.text if isinstance(self.label, Word) else ""


Item = Field | Node


def words_in(value: Value) -> Iterator[Word]:
    """The names and texts in a value, in order."""
    parts = [value]
    while parts:
        if isinstance(part := parts.pop(), Operation):
            parts.extend(reversed(part.operands))
        elif isinstance(part, Word):
            yield part
