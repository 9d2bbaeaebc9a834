"""The choices in an expression, and what it would be if one of them went another way."""

from collections.abc import Iterator, Sequence

from policylint.model.expressions import (
    Call,
    Comparison,
    Expression,
    If,
    Negative,
    reads_of,
    walk,
    with_part,
)
from policylint.model.functions import Function
from policylint.model.reads import Read


def options_of(node: Expression) -> Sequence[Expression]:
    """What it chooses among. Nothing, if it is no choice."""
    match node:
        case If(cases, otherwise):
            return [*(value for _, value in cases), otherwise]
        case Call(Function.MIN | Function.MAX, operands):
            return operands
        case Call(Function.ABS, (operand,)):
            return [operand, Negative(operand)]
    return ()


def _comparisons(choice: Expression) -> Iterator[Expression]:
    if isinstance(choice, If):
        parts = (part for test, _ in choice.cases for part in walk(test))
        yield from (part for part in parts if isinstance(part, Comparison))
    else:
        yield choice


def choices_between(amount: Expression, one: Read, other: Read) -> list[Expression]:
    """The choices in an amount that compare two reads' sources."""
    compared = {one.source, other.source}

    def compares(choice: Expression) -> bool:
        tests = _comparisons(choice)
        return any(compared <= {read.source for read in reads_of(test)} for test in tests)

    return [node for node in walk(amount) if options_of(node) and compares(node)]


def chosen_otherwise(amount: Expression, choices: Sequence[Expression]) -> list[Expression]:
    """The amount with each of these choices, in turn, held to each of its options."""
    return [with_part(amount, node, option) for node in choices for option in options_of(node)]
