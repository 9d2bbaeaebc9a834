"""A policy's text, places in it, and faults at those places."""

import re
import unicodedata
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from policylint import limits
from policylint.errors import PolicylintError


class Span(NamedTuple):
    """A place in a policy: character offsets, and the line on which it starts."""

    start: int
    end: int
    line: int

    def to(self, other: "Span") -> "Span":
        return Span(self.start, other.end, self.line)

    def holds(self, other: "Span") -> bool:
        return self.start <= other.start and other.end <= self.end


TOP = Span(0, 0, 1)


class Fault(NamedTuple):
    """A breach of one of the language's own rules."""

    rule: str
    span: Span
    message: str
    help: str = ""


class InvalidError(Exception):
    """Abandons a statement or field. It has no fault if the cause is already reported."""

    def __init__(self, fault: Fault | None = None) -> None:
        self.fault = fault


def invalid(span: Span, message: str, help: str = "", rule: str = "invalid-field") -> InvalidError:
    return InvalidError(Fault(rule, span, message, help))


_SPACES = "\u00a0\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_NO_WIDTH = "\u00ad\u200b\u200c\u200d\u200e\u2060\ufeff"
_ODD_BREAKS = "\r\x0b\x0c\x85\u2028\u2029"
_AS_SEEN = str.maketrans(_SPACES, " " * len(_SPACES), _NO_WIDTH)
_AS_LINES = str.maketrans(_ODD_BREAKS, "\n" * len(_ODD_BREAKS))
_BREAK_IN_COMMENT = f"#.*?([{_ODD_BREAKS}])\\s*\\S"
_UNUSUAL = re.compile("[^\t\n -~]")
_BLANK_LETTERS = "\u115f\u1160\u2800\u3164\uffa0"


class SourceText:
    """The text as it is both run and shown: what cannot be seen is dropped or refused.

    `data` has the bytes that were read, and `filing` the Word document that enclosed them.
    """

    def __init__(self, raw: str, path: str, sha256: str = "") -> None:
        self.data = self.filing = b""
        self.path = path
        self.sha256 = sha256
        self.faults: list[Fault] = []
        text = re.sub("\r{1,2}\n", "\n", raw).removesuffix("\x1a")
        text = text.translate(_AS_SEEN)
        self.text = text.translate(_AS_LINES)
        self.lines = self.text.split("\n")
        if len(self.lines) > limits.POLICY_LINES:
            message = f"The file is longer than the limit of {limits.POLICY_LINES:,} lines."
            self.faults.append(Fault("limit-exceeded", TOP, message, "Split it, one plant a file."))
            return
        if max(map(len, self.lines)) > limits.LINE_LENGTH:
            self._refuse_long_line()
            return
        if "\n" in text and text != self.text:
            self._refuse_breaks_in_comments(text)
        self._refuse_controls()

    def __getitem__(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def written(self, span: Span) -> str:
        """An expression's text on one line, without comments."""
        text = self[span]
        if "\n" not in text:
            return text
        return " ".join(line.partition("#")[0].strip() for line in text.split("\n"))

    def span(self, start: int, end: int) -> Span:
        return Span(start, end, bisect_right(self._starts, start))

    def lines_of(self, span: Span) -> range:
        """The numbers of the lines that a span is on."""
        return range(span.line, span.line + self[span].count("\n") + 1)

    def line_start(self, number: int) -> int:
        return self._starts[number - 1]

    def column(self, offset: int) -> int:
        return offset - self.text.rfind("\n", 0, offset)

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def _refuse_long_line(self) -> None:
        index = next(i for i, line in enumerate(self.lines) if len(line) > limits.LINE_LENGTH)
        start = self._starts[index]
        message = f"This line is longer than the limit of {limits.LINE_LENGTH:,} characters."
        self.faults.append(
            Fault("limit-exceeded", self.span(start, start + 1), message, "Break it up.")
        )

    def _refuse_breaks_in_comments(self, text: str) -> None:
        # Editors disagree on whether these end a line, so on whether what follows is a comment.
        offset, pattern = 0, re.compile(_BREAK_IN_COMMENT)
        for line in text.split("\n"):
            if "#" in line and (match := pattern.match(line, line.index("#"))):
                self._refuse(offset + match.start(1), match[1])
            offset += len(line) + 1

    def _refuse_controls(self) -> None:
        for match in _UNUSUAL.finditer(self.text):
            if len(self.faults) >= limits.FAULTS:
                break
            character = match[0]
            if unicodedata.category(character) in ("Cc", "Cf", "Cs") or character in _BLANK_LETTERS:
                self._refuse(match.start(), character)

    def _refuse(self, offset: int, character: str) -> None:
        span = self.span(offset, offset + 1)
        if not self.faults or self.faults[-1].span.line != span.line:
            message = (
                f"This line has an invisible character, {described(character)}, which can make "
                "the policy read differently from how it runs."
            )
            self.faults.append(Fault("syntax", span, message, "Delete it, or retype the line."))


def described(character: str) -> str:
    name = unicodedata.name(character, "a control code").lower()
    return f"U+{ord(character):04X} ({name})"


class LanguageError(PolicylintError):
    """A policy breaks the rules of the language."""

    def __init__(self, text: SourceText, faults: list[Fault]) -> None:
        super().__init__(text, faults)
        self.text = text
        self.faults = sorted(set(faults), key=lambda fault: (fault.span, fault.message))
        del self.faults[limits.FAULTS :]

    def __str__(self) -> str:
        return "\n".join(
            f"{self.text.path}:{fault.span.line}: {fault.rule}: {fault.message} {fault.help}"
            for fault in self.faults
        )
