"""Every rule's cases, which are data in cases/, and its own bad and good examples."""

import ast
import re

import pytest

import policylint
from policylint import plugin
from policylint.lint import document_rules
from policylint.lint.discovery import rule_book
from policylint.lint.runner import Inspection
from policylint.lint.settings import Settings
from policylint.syntax.source_text import SourceText
from policylint.testing import findings, load_cases
from tests.support import EXAMPLES, FLAWED, ROOT, SOUND, changed, run, write

DECORATED = """
from functools import wraps
from policylint.plugin import Criterion, Problem, rule

def logged(check):
    return wraps(check)(lambda *arguments: check(*arguments))

@rule("points", Criterion.OFFER)
@logged
def points(policy, context):
    yield Problem(policy.terms, f"Up to {context.max_points}.")
"""
RULES = rule_book().rules
CASE_FILES = sorted((ROOT / "tests/rules/cases").glob("*.toml"))
CASES = [case for path in CASE_FILES for case in load_cases(path)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.rule}: {case.name}")
def test_case(case):
    case.check()


@pytest.mark.parametrize("name", RULES)
def test_rule_is_documented_and_its_examples_are_true(name):
    rule = RULES[name]
    assert rule.what
    assert rule.why
    if rule in vars(document_rules).values():
        return  # Its examples are documents, which tests/intake has.
    assert findings(name, rule.bad)
    assert findings(name, rule.good) == []
    assert any(case.rule == name and case.says for case in CASES)


def test_the_rules_page_is_fresh():
    page = (ROOT / "docs/rules.md").read_text("utf-8")
    assert page == run("rules", "--format", "markdown").stdout, "run `make docs`"


@pytest.mark.parametrize("path", SOUND, ids=lambda path: path.stem)
def test_sound_example_has_no_error_or_warning(path):
    review = policylint.check(path)
    assert [finding for finding in review.findings if finding.severity != "note"] == []
    assert review.passed


def test_flawed_policy_gives_each_marked_finding_in_its_block():
    lines = FLAWED.read_text().splitlines()
    found = policylint.check(FLAWED).findings
    marked = 0
    for first, line in enumerate(lines):
        if match := re.match(r"( *)\S.*\{  # finds: (.*)", line):
            last = lines.index(match[1] + "}", first)
            for rule in match[2].split(", "):
                marked += 1
                assert any(f.rule == rule and first < f.line <= last + 1 for f in found), rule
    assert marked == 25


def test_a_witness_is_a_sentence_and_data():
    gap = next(f for f in policylint.check(FLAWED).findings if f.rule == "trigger-gap")
    assert (
        gap.message == "No method prices gas in day-ahead hours 1-10 when m3 is exactly 10 $/MMBtu."
    )
    assert gap.witness.items() >= {"market": "day_ahead", "hour": "1", "m3": "10 $/MMBtu"}.items()


def proved(changes):
    inspection = Inspection(SourceText(changed(changes), "p.fcp"), Settings())
    inspection.review()
    return [(block.name, claim.split()[-1]) for block, claim in inspection.context.proofs]


def test_only_what_was_proved_is_claimed():
    safe, reached, covered = "value.", "situation.", "data."
    assert set(proved("")) == {
        *((name, claim) for name in ("spot", "contract") for claim in (safe, reached)),
        *(("gas", claim) for claim in (covered, "expensive.", "through.")),
    }
    methods = [("a", "month == 1", "hub"), ("b", '"calm"', "supply"), ("c", "otherwise", "supply")]
    fuel = "; ".join(
        f"method {name} {{ when: {when}; price: {price} }}" for name, when, price in methods
    )
    claims = proved(f"fuel gas {{ {fuel} }}")
    assert [name for name, claim in claims if claim == reached] == ["a"]
    assert [name for name, claim in claims if claim == safe] == ["b", "c"]


def test_an_example_that_cannot_be_run_is_marked_at_its_own_heading():
    text = changed("fuel gas { method a { when: month == 2; price: supply } }")
    found = policylint.check(policylint.loads(text), select=["example-mismatch"]).findings
    assert [finding.excerpt for finding in found] == ['example "Gas at three dollars" {']


def test_the_built_in_rules_use_only_the_public_plugin_api():
    for path in (ROOT / "rules").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                assert not any(name.name.startswith("policylint") for name in node.names), path
            elif isinstance(node, ast.ImportFrom) and "policylint" in (node.module or ""):
                assert node.module == "policylint.plugin", path
                assert {name.name for name in node.names} <= set(plugin.__all__), path


def test_a_decorated_rule_is_called_by_its_declared_signature():
    write("decorated/own.py", DECORATED)
    found = run("check", EXAMPLES / "henry_hub.fcp", "--rules-dir", "decorated", status=1).stdout
    assert "error[points]: Up to 10." in found
