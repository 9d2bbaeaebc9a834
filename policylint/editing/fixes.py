"""Which fixes may be offered, and applying them until none is left."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from policylint.editing.document import Document, Edit
from policylint.editing.repairs import Care, Fix, Site, repairs_for
from policylint.lint.review import Finding
from policylint.lint.runner import Inspection
from policylint.lint.settings import Settings
from policylint.syntax.source_text import Span

# What the author vouches for. A fix may punctuate these, but never changes or adds a word.
_VOUCHED = ("evidence", "record", "waive", "expect")
_WORDS = re.compile(r"[\w$%/-]+(?:[.,:][0-9]+)*")
_ROUNDS = 50


class Fixed(NamedTuple):
    """`withheld` counts fixes that were not made, because a syntax error would have remained."""

    document: Document
    applied: int = 0
    withheld: int = 0
    unsafe_left: int = 0


def span_of_finding(document: Document, finding: Finding) -> Span:
    line = document.line_numbered(finding.line)
    start, end = (line.start + column - 1 for column in (finding.column, finding.end_column))
    return Span(min(start, line.end), min(end, line.end), finding.line)


def fixes_for(document: Document, finding: Finding) -> list[Fix]:
    span, repairs = span_of_finding(document, finding), repairs_for(finding)
    if not repairs or not (statement := document.statement_before(span.start)):
        return []
    site = Site(document, finding, span, statement)
    fixes = dict.fromkeys(fix for repair in repairs for fix in repair(site))
    return [fix for fix in fixes if all(_is_allowed(document, edit) for edit in fix.edits)]


def _is_allowed(document: Document, edit: Edit) -> bool:
    if any(edit.start < comment.end and comment.start < edit.end for comment in document.comments):
        return False
    if not (statement := document.statement_at(edit.start)):
        return not _is_vouched(edit.text)
    start, end, _ = statement.span
    old = document.text[start:end]
    new = document.text[start : edit.start] + edit.text + document.text[edit.end : end]
    is_expected = any(node.key == "expect" for node in statement.frame.path)
    if is_expected or _is_vouched(new):
        return _WORDS.findall(new) in ([], _WORDS.findall(old))
    return True


def _is_vouched(text: str) -> bool:
    return any(line.lower().startswith(_VOUCHED) for line in map(str.strip, text.split("\n")))


def fix_all(document: Document, settings: Settings, most: Care) -> Fixed:
    """The result parses and has no such fix left, or else it is the document unchanged."""
    current, applied = document, 0
    for _ in range(_ROUNDS):
        findings = Inspection(current.source, settings).review().findings
        first = [fixes[0] for finding in findings if (fixes := fixes_for(current, finding))]
        if not (chosen := _apart(current, (fix for fix in first if fix.care <= most))):
            unsafe = sum(fix.care == Care.UNSAFE for fix in first)
            if current.parses:
                return Fixed(current, applied, 0, unsafe)
            return Fixed(document, 0, applied, unsafe)
        current = current.edited(edit for fix in chosen for edit in fix.edits)
        applied += len(chosen)
    return Fixed(document)


def _apart(document: Document, fixes: Iterable[Fix]) -> list[Fix]:
    """One fix to a line at a time, since each was made without sight of the others."""
    chosen, taken = [], set[int]()
    for fix in fixes:
        places = (at for edit in fix.edits for at in (edit.start, max(edit.start, edit.end - 1)))
        if taken.isdisjoint(lines := {document.line_at(at).line for at in places}):
            chosen.append(fix)
            taken |= lines
    return chosen
