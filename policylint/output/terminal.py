"""Findings and summaries for a terminal."""

from collections.abc import Iterator, Sequence
from unicodedata import combining, east_asian_width

import click

from policylint.files import TEXT_SUFFIXES
from policylint.lint.review import PASS, Finding, Review
from policylint.lint.settings import STANDARDS, Settings
from policylint.words import counted, listed, printable, spoken

_COLORS = {
    "error": "red", "warning": "yellow", "note": "cyan",
    "pass": "green", "fail": "red", "waived": "yellow", "not_checked": "yellow",
}  # fmt: skip
_EXCERPT = 110
_VERDICTS_SHOWN = 10


def safe(text: object) -> str:
    """A user's text on one line, where it cannot pose as our own output."""
    return printable(str(text)).replace("\n", " ").replace("\t", " ")


def styled(word: str, kind: str = "") -> str:
    return click.style(word, fg=_COLORS.get(kind), bold=True)


def _width(text: str) -> int:
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)


def excerpt(finding: Finding) -> tuple[str, str, str]:
    """The text before, at and after a finding. A long line is cut around it."""
    line, start, end = finding.excerpt, finding.column - 1, finding.end_column - 1
    before, marked, after = line[:start], line[start:end], line[end:]
    if len(before) > _EXCERPT // 2 and len(line) > _EXCERPT:
        before = "..." + before[-_EXCERPT // 3 :]
    if len(marked) > _EXCERPT:
        marked, after = marked[:_EXCERPT] + "...", ""
    if len(after) > _EXCERPT:
        after = after[:_EXCERPT] + "..."
    before, marked, after = (printable(p).replace("\t", "    ") for p in (before, marked, after))
    return before, marked, after


def finding_text(path: str, finding: Finding) -> str:
    before, marked, after = excerpt(finding)
    margin = " " * len(str(finding.line))
    underline = " " * _width(before) + styled("^" * max(1, _width(marked)), finding.severity)
    heading = styled(f"{finding.severity}[{finding.rule}]", finding.severity)
    number, where = str(finding.line), f"{path}:{finding.line}:{finding.column}"
    if finding.place and not path.lower().endswith(TEXT_SUFFIXES):  # Word has no lines.
        number, where = margin, f"{path}, {finding.place}"
    lines = [
        f"{heading}: {safe(finding.message)}",
        f"{margin}--> {safe(where)}",
        f"{margin} |",
        f"{number} | {before}{marked}{after}".rstrip(),
        f"{margin} | {underline}",
    ]
    notes = (("help", finding.help), ("source", finding.authority))
    lines += [f"{margin} = {styled(name)}: {safe(text)}" for name, text in notes if text]
    return "\n".join(lines) + "\n\n"


def findings_text(review: Review) -> str:
    return "".join(finding_text(review.path, finding) for finding in review.findings)


def verdict_line(review: Review) -> str:
    groups: dict[str, list[str]] = {}
    for criterion, verdict in review.verdict.items():
        groups.setdefault(verdict, []).append(spoken(criterion))
    parts = [
        f"{styled(spoken(verdict), verdict)} ({', '.join(groups[verdict])})"
        for verdict in ("fail", "not_checked", "waived", PASS)
        if verdict in groups
    ]
    line = f"{safe(review.path)}: {'; '.join(parts)}"
    if review.is_draft:
        return f"{line}; {styled('a draft', 'warning')}, with placeholders to replace"
    if PASS in groups and (warnings := review.number_of("warning")):
        return f"{line}; {styled(counted(warnings, 'warning'), 'warning')} to answer"
    return line


def _rules_left_out(off: Sequence[str], settings: Settings) -> str:
    chosen = sorted(set(settings.select) - set(off))
    if chosen and len(chosen) < len(off):
        return f"Switched off: {counted(len(off), 'rule')}. Selected: {', '.join(chosen)}."
    return f"Switched off: {', '.join(off)}."


def summary(reviews: Sequence[Review], settings: Settings) -> Iterator[str]:
    for review in reviews:
        is_remarkable = not review.passed or review.number_of("warning") or review.remarks
        if len(reviews) <= _VERDICTS_SHOWN or is_remarkable:
            yield verdict_line(review)
        for remark in review.remarks:
            yield f"  {safe(remark)}"
        for finding in review.waived:
            yield f"  waived {finding.rule} on line {finding.line}: {safe(finding.waiver)}"
    if settings.file:
        yield f"Settings are from {safe(settings.file)}."
    if off := sorted({name for review in reviews for name in review.switched_off}):
        yield _rules_left_out(off, settings)
    totals = [
        counted(number, severity)
        for severity in ("error", "warning", "note")
        if (number := sum(review.number_of(severity) for review in reviews))
    ]
    if waived := sum(len(review.waived) for review in reviews):
        totals.append(f"{waived} waived")
    failed = [review for review in reviews if review.failures]
    unread = sum(not review.title and not review.findings for review in failed)
    checked = counted(len(reviews) - unread, "policy", "policies")
    line = (
        f"Checked {checked} by {STANDARDS[settings.standard]}: {listed(totals) or 'no findings'}."
    )
    if len(failed) > unread:
        line += f" {len(failed) - unread} could not be checked in full."
    if unread:
        line += f" {counted(unread, 'file')} could not be read."
    yield line
