"""The Lark parser: tokens from text, and one statement's tree from its tokens."""

import datetime
import os
import re
import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer

from policylint import files, limits
from policylint.syntax.source_text import InvalidError, SourceText, Span, invalid
from policylint.syntax.tree import Field, Item, Node, Operation, Quantity, Value, When, Word
from policylint.version import __version__

# One character for one, so that offsets stay true. Quoted text is taken from the original.
_TYPOGRAPHY = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014×÷", "------*/")
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!="}
_QUANTITY = re.compile(r"(\$ ?)?(-?)([0-9.,]+)(?:[eE]([-+]?[0-9]+))?\s*(.*)")
_NUMBER = re.compile(r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]*)(?:\.[0-9]*)?")


def span_of(token: Token) -> Span:
    return Span(token.start_pos or 0, token.end_pos or 0, token.line or 1)


def spelling(token: Token) -> str:
    """An operator in its plain form."""
    return _SPELLINGS.get(token, token.lower())


def tokens(source: SourceText) -> Iterator[Token]:
    text = source.text if source.text.isascii() else source.text.translate(_TYPOGRAPHY)
    for token in _start(text).lexer_thread.lex(None):
        if token.type in ("TEXT", "COMMENT"):
            token.value = source.text[token.start_pos : token.end_pos]
        yield token


def parse_statement(statement: list[Token]) -> Item:
    """Raises Lark's UnexpectedToken, or InvalidError for a malformed number, date or time."""
    parser = _start("")
    for token in statement:
        parser.feed_token(token)
    item: Item = parser.feed_eof(statement[-1])
    return item


def _start(text: str) -> Any:
    return _lark().parse_interactive(text, "statement")


@cache
def _lark() -> Lark:
    return Lark(
        (files.packaged("grammar") / "policy.lark").read_text(encoding="utf-8"),
        start=["statement", "other"],
        parser="lalr",
        lexer="basic",
        transformer=_Tree(),
        cache=_cache_file(),
    )


def _cache_file() -> str | bool:
    """The table cache is a pickle, so it is kept only in a folder that no one else can write."""
    try:
        named = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
        folder = (
            Path(named) if Path(named).is_absolute() else Path.home() / ".cache"
        ) / "policylint"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if sys.platform != "win32":
            status = folder.stat()
            if status.st_uid != os.getuid() or status.st_mode & 0o022:
                return False
    except (OSError, RuntimeError):
        return False
    # Two releases, such as pre-commit's and a user's own, must not keep replacing one file.
    return str(folder / f"grammar-{__version__}-{sys.implementation.cache_tag}")


class _Tree(Transformer[Token, Item]):
    def opening(self, parts: tuple[Token, Value | None, Token]) -> Node:
        key, label, _ = parts
        return Node(span_of(key).to(label.span) if label else span_of(key), key.lower(), label)

    def field(self, parts: tuple[Token, Value | None, Token, *tuple[Value, ...]]) -> Field:
        key, label, _, *values = parts
        return Field(span_of(key).to(values[-1].span), key.lower(), label, tuple(values))

    def binary(self, parts: tuple[Value, Token, Value]) -> Value:
        left, operator, right = parts
        return Operation(left.span.to(right.span), spelling(operator), (left, right))

    def unary(self, parts: tuple[Token, Value]) -> Value:
        operator, operand = parts
        span = span_of(operator).to(operand.span)
        if isinstance(operand, Quantity) and operator.type == "SIGN":
            number = -operand.number if operator == "-" else operand.number
            return operand._replace(span=span, number=number)
        return Operation(span, spelling(operator), (operand,))

    def call(self, parts: tuple[Token, Token, *tuple[Value, ...], Token]) -> Value:
        name, _, *arguments, end = parts
        return Operation(span_of(name).to(span_of(end)), name.lower(), tuple(arguments), True)

    def group(self, parts: tuple[Token, Value, Token]) -> Value:
        return Operation(span_of(parts[0]).to(span_of(parts[2])), "(", (parts[1],))

    def name(self, parts: tuple[Token]) -> Value:
        return Word(span_of(parts[0]), str(parts[0]))

    measure = name

    def text(self, parts: tuple[Token]) -> Value:
        return Word(span_of(parts[0]), parts[0].value[1:-1], quoted=True)

    def date(self, parts: tuple[Token]) -> Value:
        span = span_of(parts[0])
        try:
            day = datetime.date(*map(int, parts[0].split("-")))
        except ValueError:
            message = f"{parts[0]} is not a date."
            raise invalid(span, message, "Write year-month-day: 2027-01-12.", "syntax") from None
        if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
            message = f"Dates must lie in the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}."
            raise invalid(span, message, "For no end, leave the date out.", "limit-exceeded")
        return When(span, day)

    def time(self, parts: tuple[Token]) -> Value:
        span = span_of(parts[0])
        hour, minute = map(int, parts[0].split(":"))
        if hour > 23 or minute > 59:
            raise invalid(span, f"{parts[0]} is not a time.", "Use 00:00 to 23:59.", "syntax")
        return When(span, datetime.time(hour, minute))

    def quantity(self, parts: tuple[Token]) -> Value:
        span = span_of(parts[0])
        match = _QUANTITY.fullmatch(parts[0])
        assert match, "the grammar admits nothing else"
        dollar, sign, digits, exponent, unit = match.groups("")
        if not _NUMBER.fullmatch(digits):
            raise _malformed(span, digits)
        whole, _, part = digits.replace(",", "").partition(".")
        if len(exponent) > 4 or len(whole + part) + abs(int(exponent or 0)) > limits.DIGITS:
            message = f"This number has more than the limit of {limits.DIGITS} digits."
            raise invalid(span, message, "Round it.", "limit-exceeded")
        places = len(part) - int(exponent or 0)
        number = Fraction(int(sign + whole + part) * 10 ** max(-places, 0), 10 ** max(places, 0))
        return Quantity(span, number, dollar.strip() + unit, max(places, 0))


def _malformed(span: Span, digits: str) -> InvalidError:
    if "," not in digits:
        return invalid(span, f"{digits} has more than one decimal point.", "Keep one.", "syntax")
    help = "Write a decimal point, as in 3.25. In a list, put a space after each comma."
    return invalid(span, f"{digits} looks like a number with a decimal comma.", help, "syntax")
