"""Whether a filing's text is what its enclosed policy gives."""

import re
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from policylint import limits
from policylint.documents.enclosure import enclosure_of
from policylint.documents.filed_text import Edit, differences, fingerprint, is_signing
from policylint.documents.package import Package
from policylint.documents.passages import CELL_BREAK, Passage, essence
from policylint.documents.word import read_word
from policylint.intake.passage_findings import finding_in, wording_findings
from policylint.lint.discovery import RuleBook
from policylint.lint.review import Finding
from policylint.model.policy import Policy
from policylint.output.word.filing import text_of
from policylint.output.word.stationery import footer_of
from policylint.version import __version__

_QUOTED = 160
_CONTEXT = 4  # words


class Verification(NamedTuple):
    findings: list[Finding]
    remarks: list[str]
    is_verified: bool


class _Comparison(NamedTuple):
    """`reworded_by` is the release that wrote the filing, if its wording explains the edits."""

    edits: list[Edit]
    letterhead: list[Passage]
    signed: list[Passage]
    first: Passage
    reworded_by: str | None


@lru_cache(maxsize=2)
def _compared(policy: Policy) -> _Comparison:
    package = Package(policy.text.filing, policy.text.path)
    enclosure = enclosure_of(package)
    assert enclosure
    body, notes, margins = read_word(package, marked=True)
    expected = text_of(policy)
    # A template's own text stands before the title, or in the margins.
    stated = set(map(essence, enclosure.letterhead)) - {essence(expected[0])}
    count = next((n for n, p in enumerate(body) if essence(p.text) not in stated), len(body))
    footer = re.compile(
        re.escape(essence(footer_of(policy.title))) + r" ?(\[field: ?PAGE[^]]*\])?\d*"
    )
    letterhead = [p for p in (*body[:count], *margins) if not footer.fullmatch(essence(p.text))]
    edits = list(differences(body[count:], expected))
    signed = [edit.found for edit in edits if edit.found and is_signing(edit)]
    edits = [edit for edit in edits if not is_signing(edit)]
    edits += [Edit(note, "", "a footnote or comment") for note in notes]
    is_reworded = enclosure.release != __version__ and enclosure.wording != fingerprint(expected)
    reworded_by = enclosure.release if edits and is_reworded else None
    return _Comparison(edits, letterhead, signed, body[0] if body else Passage("", 1), reworded_by)


def caution(policy: Policy) -> str:
    """For a command that works on the enclosed policy alone. Empty if the filing's text agrees."""
    comparison = _compared(policy)
    if not comparison.edits:
        return ""
    problem = "is not what its enclosed policy file gives"
    if comparison.reworded_by is not None:
        problem = "could not be verified, since another release worded it"
    return (
        f"The text of {policy.text.path} {problem}. The figures here are from the enclosed file. "
        "`policylint check` on the filing says more."
    )


def verify(policy: Policy, book: RuleBook) -> Verification:
    edits, letterhead, signed, first, reworded_by = _compared(policy)
    unverified = {"the letterhead": letterhead, "the signature block": signed}
    remarks = [
        f"Not verified, in {place}: {_quoted(text.replace(CELL_BREAK, ': '), 1000)}"
        for place, passages in unverified.items()
        for text in dict.fromkeys(re.sub(r"\[field: [^]]*\]", "", p.text) for p in passages)
    ]
    if reworded_by is not None:
        unverified["the text"] = [edit.found for edit in edits if edit.found]
        message = (
            f"Its text was not verified: it says that release {reworded_by[:20]} wrote it, "
            f"and release {__version__} words it differently."
        )
        help = "Ask for a fresh export, or read the one that `policylint export` makes from this."
        findings = [finding_in(book.rules["unverified-filing"], first, "the text", message, help)]
    else:
        findings = [_edited(book, edit) for edit in edits[: limits.FAULTS]]
    for place, passages in unverified.items():
        findings += [f for p in passages for f in wording_findings(book, p, place, costs=False)]
    if not edits:
        remarks.insert(0, "The text of the filing is what its enclosed policy file gives.")
    return Verification(findings, remarks, not edits)


def _quoted(text: str, most: int = _QUOTED) -> str:
    return f"“{text}”" if len(text) <= most else f"“{text[:most]}…”"


def _edited(book: RuleBook, edit: Edit) -> Finding:
    found, expected, place = edit
    marked = (0, 0)
    if not found:
        found, message = Passage(expected, 1), f"Text was removed from {place}: {_quoted(expected)}"
    elif not expected:
        message = f"Text was added at {place}: {_quoted(found.text)}"
    else:
        theirs, ours, marked = _changed(found.text, expected)
        message = f"In {place}, the filing says {theirs} where its policy file gives {ours}."
    help = "Make the change in the policy file, and export it again."
    return finding_in(book.rules["edited-filing"], found, place, message, help, marked)


def _changed(found: str, expected: str) -> tuple[str, str, tuple[int, int]]:
    """The words around the change in each, and where it is in the first."""
    theirs, ours = found.split(" "), expected.split(" ")
    matcher = SequenceMatcher(None, list(map(essence, theirs)), list(map(essence, ours)))
    changes = [change[1:] for change in matcher.get_opcodes() if change[0] != "equal"]
    (a, _, c, _), (_, b, _, d) = changes[0], changes[-1]
    start = len(" ".join([*theirs[:a], ""]))
    return (
        _quoted(" ".join(theirs[max(0, a - _CONTEXT) : b + _CONTEXT])),
        _quoted(" ".join(ours[max(0, c - _CONTEXT) : d + _CONTEXT])),
        (min(start, len(found) - 1), max(start + 1, len(" ".join(theirs[:b])))),
    )
