"""SARIF, against the OASIS specification of version 2.1.0."""

import json
from pathlib import Path

from policylint.lint.runner import book_for
from policylint.lint.settings import Settings
from tests.support import HENRY_HUB, changed, edited, run, write


def sarif(*arguments, status=1):
    printed = run("check", *arguments, "--isolated", "--format", "sarif", status=status).stdout
    return json.loads(printed)["runs"][0]


def texts(part):
    if isinstance(part, dict):
        yield from [part["text"]] if "text" in part else []
        part = list(part.values())
    for item in part if isinstance(part, list) else ():
        yield from texts(item)


def titled(title):
    return edited(HENRY_HUB, "Gas at three dollars", title, "930.00", "931.00")


def test_users_text_is_no_placeholder_and_no_link():
    (result,) = sarif(write("p.fcp", titled("Case {0} [here](1)")))["results"]
    assert "Case {{0}} [here] (1)" in result["message"]["text"]


def test_no_message_of_any_kind_is_empty_or_has_a_lone_brace():
    log = sarif(write("p.fcp", "unit {"), write("{0}.fcp", b"\0" * 1_000_001), status=None)
    every = list(texts(log))
    assert len(every) > 3 * len(book_for(Settings()).rules)
    assert [
        t for t in every if not t or set(t.replace("{{", "").replace("}}", "")) & set("{}")
    ] == []


def test_every_result_says_whether_it_is_suppressed():
    waived = 'cost firm { kind: reservation; amount: 0 $/MMBtu; waive "fixed-cost": "Agreed" }'
    text = changed(f"fuel gas {{ {waived} }}; source spare {{ kind: tariff; value: 1 $/MMBtu }}")
    found = {
        r["ruleId"]: r["suppressions"] for r in sarif(write("p.fcp", text), status=None)["results"]
    }
    assert found["fixed-cost"] == [{"kind": "inSource", "justification": "Agreed"}]
    assert found["unused-source"] == []


def test_a_relative_path_names_its_base_and_an_absolute_one_is_a_whole_uri():
    def place(path):
        return sarif(path)["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]

    path = write("a b/é#.fcp", titled("One"))
    assert place(path) == {"uri": "a%20b/%C3%A9%23.fcp", "uriBaseId": "%SRCROOT%"}
    assert place(Path.cwd() / "a b" / ".." / path) == {"uri": path.resolve().as_uri()}


def test_a_region_counts_lines_by_the_logs_own_line_ends():
    log = sarif(write("p.fcp", text := titled("One").replace("\n", "\r")))
    region = log["results"][0]["locations"][0]["physicalLocation"]["region"]
    assert "\r" in log["newlineSequences"]
    assert "931.00" in text.split("\r")[region["startLine"] - 1]
