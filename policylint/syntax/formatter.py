"""One layout for every policy. Only spaces, line breaks and typographic signs change."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from math import inf
from typing import Literal

from lark import Token

from policylint.errors import PolicylintError
from policylint.syntax.nesting import parse
from policylint.syntax.parser import spelling, tokens
from policylint.syntax.source_text import LanguageError, SourceText
from policylint.syntax.statements import CONTINUES, split

_INDENT = "  "
_NO_SPACE_BEFORE = ("COLON", "_COMMA", "CLOSE_PAREN")


def formatted(source: SourceText) -> str:
    """Raises LanguageError if the text has a syntax error."""
    if faults := parse(source)[1]:
        raise LanguageError(source, faults)
    stream = list(tokens(source))
    text = "".join(f"{line}\n" for line in _Layout(stream).lines())
    result = SourceText(text, source.path)
    if parse(result)[1] or _essence(stream) != _essence(list(tokens(result))):
        raise PolicylintError(f"{source.path} was left alone: a new layout would read differently.")
    return text


def _essence(stream: list[Token]) -> tuple[list[list[str]], list[str]]:
    statements = [[_spelled(token) for token in statement] for statement in split(stream)]
    return statements, [_spelled(token) for token in stream if token.type == "COMMENT"]


def _spelled(token: Token) -> str:
    text = str(token.value)
    if token.type == "TEXT":
        return f'"{text[1:-1]}"'
    if token.type == "QUANTITY":
        return re.sub(r"^([0-9.,]+(?:[eE][-+]?[0-9]+)?+)\s*(?=[A-Za-z$])", r"\1 ", text)
    return spelling(token) if token.type in ("COMPARE", "AND", "OR", "NOT") else text.rstrip()


def _joined(statement: list[Token]) -> Iterator[tuple[Token, str]]:
    """Each token, with the space that belongs before it."""
    is_unit = statement[0].lower() == "measured_in"
    unary = False
    yield statement[0], ""
    for before, token in pairwise(statement):
        tight = (
            token.type in _NO_SPACE_BEFORE
            or before.type == "OPEN_PAREN"
            or (token.type == "OPEN_PAREN" and before.type == "NAME")
            or unary
            # In a unit such as lb/MMBtu, a space would be a mistake.
            or (is_unit and before.type != "COLON" and before.end_pos == token.start_pos)
        )
        unary = token.type == "SIGN" and before.type in (*CONTINUES, "COLON", "OPEN_PAREN")
        yield token, "" if tight else " "


class _Layout:
    def __init__(self, stream: list[Token]) -> None:
        self.statements = list(split(stream))
        comments = [token for token in stream if token.type == "COMMENT"]
        self.comments = [(token.line or 0, _spelled(token)) for token in reversed(comments)]
        self.last_on_line = {t.line: t for statement in self.statements for t in statement}
        self.out: list[str] = []
        self.line = 0
        self.gap: Literal["never", "always", "as written"] = "never"  # A blank line, next.

    def lines(self) -> list[str]:
        depth = 0
        for statement in self.statements:
            closes = statement[0].type == "CLOSE_BRACE"
            for position, (line, parts) in enumerate(self._rows(statement)):
                is_continued = position > 0
                level = depth + 1 if is_continued else depth
                self._comments_before(line, level)
                if closes or is_continued:
                    self.gap = "never"
                margin = _INDENT * (level - 1 if closes else level)
                self._add(line, margin + self._text(line, list(parts)))
            self.line = max(self.line, statement[-1].line or 0)
            if closes:
                depth -= 1
                if depth == 0:
                    self.gap = "always"
            elif statement[-1].type == "OPEN_BRACE":
                depth += 1
                self.gap = "never"
        self._comments_before(inf, 0)
        return self.out

    def _text(self, line: int, parts: list[tuple[Token, str]]) -> str:
        """A line's comment stays with its last token."""
        text = "".join(space + _spelled(token) for token, space in parts).lstrip()
        has_comment = self.comments and self.comments[-1][0] == line
        if has_comment and any(token is self.last_on_line[line] for token, _ in parts):
            return f"{text}  {self.comments.pop()[1]}"
        return text

    def _rows(self, statement: list[Token]) -> Iterator[tuple[int, Iterator[tuple[Token, str]]]]:
        """A statement keeps its line breaks, but a lone `{` joins its heading."""
        if statement[-1].type == "OPEN_BRACE":
            return groupby(_joined(statement), lambda _: statement[0].line or 0)
        return groupby(_joined(statement), lambda pair: pair[0].line or 0)

    def _comments_before(self, line: float, depth: int) -> None:
        while self.comments and self.comments[-1][0] < line:
            number, text = self.comments.pop()
            self._add(number, _INDENT * depth + text)

    def _add(self, line: int, text: str) -> None:
        if self.gap == "always" or (self.gap == "as written" and line > self.line + 1):
            self.out.append("")
        self.out.append(text)
        self.line, self.gap = max(line, self.line), "as written"
