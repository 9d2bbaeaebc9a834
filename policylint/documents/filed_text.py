"""Comparing a filing's text with what it should say."""

import re
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from hashlib import sha256
from itertools import zip_longest
from typing import NamedTuple

from policylint.documents.passages import CELL_BREAK, Passage, essence

SIGNATURE = ("Signature", "Name", "Title", "Date signed")
_NUMBERED = re.compile(r"\d+(\.\d+){0,2}(?= )")


class Edit(NamedTuple):
    """A removed passage has no `found`, and an added one no `expected`."""

    found: Passage | None
    expected: str
    clause: str


def fingerprint(texts: Iterable[str]) -> str:
    return sha256("\n".join(map(essence, texts)).encode(errors="replace")).hexdigest()


def differences(found: list[Passage], expected: list[str]) -> Iterator[Edit]:
    ours, theirs = list(map(essence, expected)), [essence(each.text) for each in found]
    clauses = ["the opening"]
    for text in expected:
        number = _NUMBERED.match(text)
        clauses.append(f"clause {number[0]}" if number and CELL_BREAK not in text else clauses[-1])
    for change, a, b, c, d in SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes():
        if change != "equal":
            for index, passage in zip_longest(range(a, b), found[c:d]):
                if index is None:
                    yield Edit(passage, "", clauses[b])
                else:
                    yield Edit(passage, expected[index], clauses[index + 1])


def is_signing(edit: Edit) -> bool:
    """Whether it only fills in the blank beside one of the signature block's labels."""
    label = edit.expected.removesuffix(CELL_BREAK.rstrip())
    return bool(
        label in SIGNATURE
        and edit.found
        and edit.found.kind == "row"
        and edit.found.text.startswith(label + CELL_BREAK)
    )
