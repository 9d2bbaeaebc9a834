"""A policy's file, which is saved as it was stored and never over someone else's change."""

import os
import re
from difflib import SequenceMatcher
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from policylint import files, limits
from policylint.editing.document import usual_line_end
from policylint.errors import PolicylintError
from policylint.syntax.source_text import described

_MARK = "\ufeff"
_LINE_END = re.compile("(\r{0,2}\n|\r)")


class ChangedOnDiskError(PolicylintError):
    """The file is no longer the one that was read."""


class EncodingError(PolicylintError):
    """The file's encoding cannot hold the text."""


class Stored(NamedTuple):
    """`revision` is the SHA-256 of the file's bytes, or empty if there is no file yet."""

    raw: str = ""
    encoding: str = "utf-8"
    revision: str = ""

    @property
    def typed(self) -> str:
        """As a text box holds it: plain line ends, and no byte-order mark."""
        return _LINE_END.sub("\n", self.raw.removeprefix(_MARK))

    def raw_from(self, typed: str) -> str:
        """The reverse. Where line ends are mixed, each unchanged line keeps its own."""
        usual, lines = usual_line_end(self.raw), typed.split("\n")
        parts = _LINE_END.split(self.raw.removeprefix(_MARK))
        ends = [usual] * len(lines)
        if len(set(parts[1::2])) > 1:
            own = [usual if end == "\r" else end for end in (*parts[1::2], usual)]
            for old, new, size in SequenceMatcher(None, parts[::2], lines).get_matching_blocks():
                ends[new : new + size] = own[old : old + size]
        ends[-1] = ""
        mark = _MARK if self.raw.startswith(_MARK) else ""
        return mark + "".join(line + end for line, end in zip(lines, ends, strict=True))

    def encoded(self, raw: str) -> bytes:
        try:
            data = raw.encode(self.encoding)
        except UnicodeEncodeError as error:
            line = raw.count("\n", 0, error.start) + 1
            raise EncodingError(
                f"Line {line} has {described(raw[error.start])}, which the file's encoding "
                f"({self.encoding}) cannot hold."
            ) from None
        if data.decode(files.encoding_of(data), errors="replace") != raw:
            raise EncodingError(f"In {self.encoding}, this text would not read back the same.")
        return data


def read(path: Path) -> Stored:
    if not path.exists():
        return Stored()
    data = files.read_bytes(path, limits.POLICY_BYTES)
    if kind := files.document_kind(data):
        raise PolicylintError(f"{path} is {kind}. Only a policy in plain text can be edited.")
    return Stored(files.decode(data, path), files.encoding_of(data), sha256(data).hexdigest())


def save(path: Path, before: Stored, raw: str) -> Stored:
    data = before.encoded(raw)
    if len(data) > limits.POLICY_BYTES:
        raise PolicylintError(f"The policy is over the limit of {limits.POLICY_BYTES:,} bytes.")
    if path.exists() and not os.access(path, os.W_OK):
        raise PolicylintError(f"Cannot write {path}: it is read-only.")
    with files.replacing(path) as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
        # Last of all, so that the slow steps leave no time for a change to slip in.
        if read(path).revision != before.revision:
            raise ChangedOnDiskError(f"{path} has changed since it was read, so it was not saved.")
    return Stored(raw, before.encoding, sha256(data).hexdigest())


def rewrite(path: Path, text: str) -> None:
    """Replace a policy's text, keeping its encoding, byte-order mark and line ends."""
    if path.suffix.lower() in files.WORD_SUFFIXES:
        raise PolicylintError(f"{path} is a filing. Change the policy file, and export it again.")
    stored = read(path)
    save(path, stored, stored.raw_from(text))
