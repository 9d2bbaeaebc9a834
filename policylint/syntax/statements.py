"""Splitting a policy into statements, and saying in plain words what is wrong with one."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from lark import Token, UnexpectedToken

from policylint import limits
from policylint.syntax.parser import parse_statement, span_of, tokens
from policylint.syntax.source_text import Fault, InvalidError, SourceText, Span, described
from policylint.syntax.tree import Field, Item, Node, Word

CONTINUES = frozenset({"_COMMA", "OR", "AND", "NOT", "COMPARE", "SIGN", "TIMES"})
_BEGINS_ANEW = frozenset({"COLON", "OPEN_BRACE"})
_DEPTH = {"OPEN_PAREN": 1, "CLOSE_PAREN": -1}
_ADVICE = {
    "=": "Write `:` after a field's name, and `==` to compare.",
    "<": "Write `!=` for not equal.",
    "&": "Write `and`.",
    "|": "Write `or`.",
    "!": "Write `not`.",
    ";": "Put each field on a line of its own, and separate values with commas.",
    **dict.fromkeys("'‘’", 'Put text in double quotes: "like this".'),
}


class Statement(NamedTuple):
    """A field, the heading of a block, or (with no item) a closing brace."""

    span: Span
    item: Item | None


class HopelessError(Exception):
    """The faults so far are enough to refuse the file, and reading on would only take long."""


def read_statements(source: SourceText, faults: list[Fault]) -> Iterator[Statement]:
    after_fault, broken = False, 0
    for statement in split(tokens(source)):
        span = span_of(statement[0]).to(span_of(statement[-1]))
        if statement[0].type == "CLOSE_BRACE":
            after_fault = False
            yield Statement(span, None)
            continue
        parsed = _parse(statement, span)
        if isinstance(parsed, Fault):
            # Loose words after a mistake are usually the rest of it.
            if not after_fault or any(token.type in _BEGINS_ANEW for token in statement):
                faults.append(parsed)
            broken += 1
            if broken >= limits.FAULTS or len(statement) > limits.FIELD_TOKENS:
                raise HopelessError
        after_fault = isinstance(parsed, Fault)
        yield Statement(span, _salvage(statement, span) if isinstance(parsed, Fault) else parsed)


def split(stream: Iterable[Token]) -> Iterator[list[Token]]:
    statement: list[Token] = []
    depth = 0
    code = (token for token in stream if token.type not in ("NEWLINE", "COMMENT"))
    for _, group in groupby(code, lambda token: token.line):
        line = list(group)
        too_long = len(statement) > limits.FIELD_TOKENS
        if statement and (too_long or not _continues(statement, depth, line)):
            yield statement
            statement, depth = [], 0
        for token in line:
            if token.type == "CLOSE_BRACE" and statement:
                yield statement
                statement = []
            statement.append(token)
            depth += _DEPTH.get(token.type, 0)
            if token.type in ("OPEN_BRACE", "CLOSE_BRACE"):
                yield statement
                statement, depth = [], 0
    if statement:
        yield statement


def _continues(statement: list[Token], depth: int, line: list[Token]) -> bool:
    if line[0].type == "OPEN_BRACE":
        return len(statement) <= 2
    unfinished = depth > 0 or statement[-1].type in CONTINUES
    return unfinished and not any(token.type in _BEGINS_ANEW for token in line)


def _parse(statement: list[Token], span: Span) -> Item | Fault:
    if len(statement) > limits.PARENTHESES and (excess := _excess(statement)):
        return Fault("limit-exceeded", span, f"This field has more than {excess}.", "Simplify it.")
    try:
        return parse_statement(statement)
    except InvalidError as error:
        assert error.fault
        return error.fault
    except UnexpectedToken as error:
        if error.token.type == "$END":
            return Fault("syntax", *_unfinished(statement))
        return Fault("syntax", span_of(error.token), *_unexpected(error.token, statement))


def _excess(statement: list[Token]) -> str | None:
    depth = length = values = signs = 0
    before = ""
    for token in statement:
        depth += _DEPTH.get(token.type, 0)
        length += 1
        if token.type == "_COMMA" and depth == 0:
            length, values = 0, values + 1
        signs += token.type in ("NOT", "SIGN") and before in ("NOT", "SIGN")
        before = token.type
        if max(depth, signs) > limits.PARENTHESES:
            return f"the limit of {limits.PARENTHESES} nested parentheses or doubled signs"
        if length > limits.EXPRESSION_TOKENS:
            return f"the limit of {limits.EXPRESSION_TOKENS} words and signs in one expression"
        if values >= limits.FIELD_VALUES:
            return f"the limit of {limits.FIELD_VALUES:,} values"
    too_long = len(statement) > limits.FIELD_TOKENS
    return f"the limit of {limits.FIELD_TOKENS:,} words and signs" if too_long else None


def _unfinished(statement: list[Token]) -> tuple[Span, str, str]:
    first, last = statement[0], statement[-1]
    opened: list[Token] = []
    for token in statement:
        if token.type == "OPEN_PAREN":
            opened.append(token)
        elif token.type == "CLOSE_PAREN":
            opened.pop()
    if opened:
        return span_of(opened[-1]), "This parenthesis is never closed.", "Add the `)`."
    if last.type == "COLON":
        return span_of(first), f"`{first}` has no value.", "Write the value on the same line."
    if last.type in CONTINUES:
        return span_of(last), f"Nothing follows `{last}`.", "Finish the line, or remove the sign."
    help = "A field is `key: value`. A block is `kind name {`."
    return span_of(first).to(span_of(last)), "This line needs a `:` or a `{`.", help


def _unexpected(token: Token, statement: list[Token]) -> tuple[str, str]:
    before = [other.type for other in statement if span_of(other) < span_of(token)]
    if token.type == "UNCLOSED_TEXT":
        return "This quote is never closed.", 'End the text with `"` on the same line.'
    if token.type == "SLASHED_DATE":
        return f"{token} could be read in two ways.", "Write year-month-day: 2027-01-12."
    if token.type == "STRAY" and not token.isascii() and token not in _ADVICE:
        help = "Outside quotes use only the letters A to Z: others can look like them."
        return f"`{token}` is {described(token)}, which cannot stand here.", help
    if token.type == "STRAY":
        return f"`{token}` cannot stand here.", _ADVICE.get(token, "Text belongs in double quotes.")
    if not before:
        help = "Start with a field's name. To continue a line, end it with the operator or comma."
    elif "COLON" not in before:
        help = "A field is `key: value`. A block is `kind name {`, where a name has only letters, "
        help += "digits and `_`, or is in quotes."
    elif token.type == "COLON" or sum(other.type == "COLON" for other in statement) > 1:
        help = "Put each field on a line of its own."
    elif token.type == "COMPARE" and "COMPARE" in before:
        help = "Compare two things at a time: `a < b and b < c`."
    elif before[-1] == "TEXT":
        help = "Text ends at its second double quote. Inside text, use 'single' or “curly” quotes."
    elif before[-1] == "TIME":
        help = "Write times on the 24-hour clock, in Eastern prevailing time: 14:00."
    elif before[-1] in CONTINUES or before[-1] in ("COLON", "OPEN_PAREN"):
        help = "A value is missing before it."
    else:
        help = "Put an operator or a comma between values, and text in double quotes."
    return f"`{token[:40]}` was not expected here.", help


def _salvage(statement: list[Token], span: Span) -> Item:
    """Keep a broken statement's name and shape, so that nothing else is blamed for it."""
    first, last = statement[0], statement[-1]
    key = first.lower() if first.type == "NAME" else ""
    named = len(statement) > 1 and statement[1].type == "NAME"
    label = Word(span_of(statement[1]), str(statement[1])) if named else None
    if last.type == "OPEN_BRACE" or (last.type == "UNCLOSED_TEXT" and last.strip().endswith("{")):
        return Node(span, key, label, damaged=True)
    return Field(span, key, label, ())
