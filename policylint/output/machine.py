"""Findings for programs: JSON, GitHub annotations and JUnit XML."""

import json
from collections.abc import Sequence
from typing import Any

from policylint.lint.review import Finding, Review
from policylint.lint.rule import Rule, Severity
from policylint.lint.settings import Settings
from policylint.words import printable

# Each count that a suite states, and the tag that it counts.
_JUNIT_COUNTS = {
    "tests": "testcase",
    "failures": "failure",
    "errors": "error",
    "skipped": "skipped",
}


def dumps(document: object) -> str:
    return json.dumps(document, indent=2) + "\n"


def finding_json(finding: Finding) -> dict[str, Any]:
    keys = ("rule", "severity", "line", "column", "message", "help", "authority", "witness")
    found = {key: getattr(finding, key) for key in keys}
    if finding.undecided:
        found["undecided"] = True
    if finding.place:
        found["place"] = finding.place
    return found


def _review_json(review: Review) -> dict[str, Any]:
    found: dict[str, Any] = {
        "path": review.path,
        "verdict": review.verdict,
        "findings": [finding_json(finding) for finding in review.findings],
        "waived": [finding_json(finding) | {"reason": finding.waiver} for finding in review.waived],
        "switched_off": review.switched_off,
        "failures": review.failures,
    }
    if review.remarks:
        found["remarks"] = review.remarks
    return found


def as_json(reviews: Sequence[Review], settings: Settings) -> str:
    files = [_review_json(review) for review in reviews]
    return dumps({"files": files, "standard": settings.standard, "settings": settings.file or None})


def rule_json(rule: Rule) -> dict[str, Any]:
    keys = ("name", "criterion", "severity", "standards", "authority", "what", "why", "bad", "good")
    return {key: getattr(rule, key) for key in keys}


def said(finding: Finding) -> str:
    return printable(f"{finding.message} {finding.help}".strip())


def _set_aside(review: Review) -> list[str]:
    notes = [f"Waived {f.rule} on line {f.line}: {f.waiver}" for f in review.waived]
    if review.switched_off:
        notes.append(f"Switched off: {', '.join(review.switched_off)}.")
    return notes


def as_github(reviews: Sequence[Review]) -> str:
    def escaped(text: str, also: str = "") -> str:
        return printable("".join(f"%{ord(c):02X}" if c in "%\r\n" + also else c for c in text))

    lines = []
    for review in reviews:
        file = f"file={escaped(review.path, ':,')}"
        lines += [f"::error {file}::{escaped(failure)}" for failure in review.failures]
        for finding in review.findings:
            level = "notice" if finding.severity == Severity.NOTE else finding.severity
            place = f"line={finding.line},col={finding.column},endColumn={finding.end_column}"
            lines.append(f"::{level} {file},{place},title={finding.rule}::{escaped(said(finding))}")
        lines += [f"::notice {file}::{escaped(note)}" for note in _set_aside(review)]
    return "".join(f"{line}\n" for line in lines)


def as_junit(reviews: Sequence[Review], settings: Settings) -> str:
    """A suite for each policy. A finding fails its case if it would fail the run."""
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    root = Element("testsuites", name="policylint")
    for review in reviews:
        path = printable(review.path)
        suite = SubElement(root, "testsuite", name=path)
        for failure in review.failures:
            case = SubElement(suite, "testcase", classname=path, name="check")
            SubElement(case, "error", message=printable(failure))
        for finding in review.findings:
            name = f"{finding.rule} at line {finding.line}"
            case = SubElement(suite, "testcase", classname=path, name=name)
            text = f"{path}:{finding.line}:{finding.column}: {finding.severity}: {said(finding)}"
            if finding.fails(settings.fail_on):
                message = printable(finding.message)
                SubElement(case, "failure", type=finding.rule, message=message).text = text
            else:
                SubElement(case, "system-out").text = text
        for note in _set_aside(review):
            case = SubElement(
                suite, "testcase", classname=path, name=printable(note.partition(":")[0])
            )
            SubElement(case, "skipped", message=printable(note))
        if len(suite) == 0:
            SubElement(suite, "testcase", classname=path, name="check")
    for group in (*root, root):
        for name, tag in _JUNIT_COUNTS.items():
            group.set(name, str(len(list(group.iter(tag)))))
    indent(root)
    body = tostring(root, encoding="us-ascii").decode()
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'
