"""Findings as SARIF 2.1.0. Section numbers are those of the OASIS specification."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from policylint.lint.review import Finding, Review
from policylint.lint.rule import Rule
from policylint.output.machine import dumps, said
from policylint.version import __version__
from policylint.words import printable

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_WORKING_FOLDER = "%SRCROOT%"
# What ends a line of a policy, the longest first (3.14.26).
_LINE_ENDS = ("\r\r\n", "\r\n", *"\n\r\x0b\x0c\x85\u2028\u2029")


def _message(text: str) -> dict[str, str]:
    """Text in which nothing reads as a placeholder (3.11.5) or a link (3.11.6)."""
    lines = "\n".join(map(printable, text.split("\n")))
    return {"text": lines.replace("{", "{{").replace("}", "}}").replace("](", "] (")}


def _artifact(name: str) -> dict[str, str]:
    """A relative path names its base (3.4.4)."""
    path = Path(name)
    if path.anchor:
        # A file URI has no `..` in it (3.10.2).
        return {"uri": (path.resolve() if ".." in path.parts else path.absolute()).as_uri()}
    return {"uri": quote(os.fsencode(path.as_posix())), "uriBaseId": _WORKING_FOLDER}


def _result(review: Review, finding: Finding, index: Mapping[str, int]) -> dict[str, Any]:
    region = {
        "startLine": finding.line,
        "startColumn": finding.column,
        "endColumn": finding.end_column,
    }
    place = {"artifactLocation": _artifact(review.path), "region": region}
    waiver = {"kind": "inSource", "justification": finding.waiver}
    return {
        "ruleId": finding.rule,
        "ruleIndex": index[finding.rule],
        "level": finding.severity,
        "message": _message(said(finding)),
        "locations": [{"physicalLocation": place}],
        # Every result of a run has this, or none does (3.27.23).
        "suppressions": [waiver] if finding.waiver else [],
    }


def _descriptor(rule: Rule) -> dict[str, Any]:
    """No message may be empty (3.12.3), although a plugin's rule need not describe itself."""
    what = rule.what or rule.name
    return {
        "id": rule.name,
        "shortDescription": _message(what),
        "fullDescription": _message(f"{what} {rule.why}".strip()),
        "help": _message(f"{rule.why} {rule.authority}".strip() or what),
        "defaultConfiguration": {"level": rule.severity},
    }


def _invocation(reviews: Sequence[Review], index: Mapping[str, int]) -> dict[str, Any]:
    failures = dict.fromkeys(failure for review in reviews for failure in review.failures)
    off = sorted({name for review in reviews for name in review.switched_off})
    return {
        "executionSuccessful": not failures,
        "toolExecutionNotifications": [
            {"level": "error", "message": _message(failure)} for failure in failures
        ],
        "ruleConfigurationOverrides": [
            {"descriptor": {"id": name, "index": index[name]}, "configuration": {"enabled": False}}
            for name in off
        ],
    }


def as_sarif(reviews: Sequence[Review], rules: Iterable[Rule]) -> str:
    descriptors = [_descriptor(rule) for rule in rules]
    index = {descriptor["id"]: position for position, descriptor in enumerate(descriptors)}
    run = {
        "tool": {"driver": {"name": "policylint", "version": __version__, "rules": descriptors}},
        "invocations": [_invocation(reviews, index)],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": _LINE_ENDS,
        "results": [
            _result(review, finding, index)
            for review in reviews
            for finding in (*review.findings, *review.waived)
        ],
    }
    return dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})
