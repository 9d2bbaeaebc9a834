"""`check`: its outputs, settings, waivers and plugins."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import policylint
from policylint.testing import load_cases
from tests.support import DUAL_FUEL, EXAMPLES, FLAWED, HENRY_HUB, edited, run, run_json, write

WRONG_FLAG = edited(HENRY_HUB, "use_offer_slope: no", "use_offer_slope: yes")
WAIVED = edited(WRONG_FLAG, "shape: stepped", 'shape: stepped\n    waive "slope-flag": "Agreed"')
PASS = dict.fromkeys(("algorithmic", "verifiable", "systematic", "marginal_cost", "offer"), "pass")


def checked(text, *options, status=0):
    return run_json("check", write("p.fcp", text), *options, status=status)["files"][0]


def test_a_text_finding_has_its_place_line_underline_and_help():
    line = WRONG_FLAG[: WRONG_FLAG.index("use_offer_slope")].count("\n") + 1
    assert run("check", write("p.fcp", WRONG_FLAG), status=1).stdout == (
        "error[slope-flag]: PJM would read the stepped offer of CT1 as a slope, "
        "which understates its cost.\n"
        f"  --> p.fcp:{line}:5\n"
        "   |\n"
        f"{line} |     use_offer_slope: yes\n"
        "   |     ^^^^^^^^^^^^^^^^^^^^\n"
        "   = help: Write `use_offer_slope: no`, and match it in Markets Gateway.\n"
        "   = source: MMU Cost-Based Offer Technical Guide, section 3.1.1; "
        "PJM Manual 15, section 2.3\n"
        "\n"
        "p.fcp: fail (offer); pass (algorithmic, verifiable, systematic, marginal cost)\n"
        "Checked 1 policy by the market monitor's standard: 1 error.\n"
    )


def test_json_has_the_promised_keys():
    result = checked(WRONG_FLAG, status=1)
    assert (result["path"], result["verdict"]) == ("p.fcp", PASS | {"offer": "fail"})
    keys = {"rule", "severity", "line", "column", "message", "help", "authority", "witness"}
    assert set(result["findings"][0]) >= keys


def test_sarif_github_and_junit():
    path = write("a,b.fcp", WRONG_FLAG)
    sarif = json.loads(run("check", path, "--format", "sarif", status=1).stdout)
    (result,) = sarif["runs"][0]["results"]
    assert sarif["version"] == "2.1.0"
    assert sarif["runs"][0]["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == "slope-flag"
    assert result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "a%2Cb.fcp"
    assert run("check", path, "--format", "github", status=1).stdout.startswith(
        "::error file=a%2Cb.fcp,line="
    )
    junit = ElementTree.fromstring(
        run("check", path, HENRY_HUB, "--format", "junit", status=1).stdout
    )
    assert (junit.get("tests"), junit.get("failures")) == ("2", "1")


def test_one_bad_file_does_not_stop_the_others():
    write("in/a.fcp", b"%PDF-1.4")
    write("in/b/c.FCP", WRONG_FLAG)
    first, second = run_json("check", "in", status=2)["files"]
    assert set(first["verdict"].values()) == {"not_checked"}
    assert second["verdict"]["offer"] == "fail"


def test_nothing_to_check_is_not_a_pass():
    Path("empty").mkdir()
    assert "No policy was found" in run("check", "empty", status=2).stderr
    assert "Cannot read absent.fcp" in run("check", "absent.fcp", status=2).stderr
    assert checked("", status=1)["findings"]


def test_many_files_keep_their_order_and_results():
    names = [
        write(f"in/{n:02}.fcp", WRONG_FLAG if n % 7 else DUAL_FUEL.read_text()) for n in range(40)
    ]
    together = run_json("check", "in", status=1)["files"]
    assert together == [run_json("check", name, status=None)["files"][0] for name in names]


def test_the_pjm_standard_leaves_out_the_monitors_own_rules():
    text = edited(DUAL_FUEL, "every: hour", "every: day")
    assert checked(text, status=1)["verdict"]["systematic"] == "fail"
    assert checked(text, "--standard", "pjm")["verdict"] == PASS


def test_the_summary_does_not_count_a_file_that_was_not_read():
    said = run("check", DUAL_FUEL, "absent.fcp", status=2).stdout.splitlines()[-1]
    assert said.startswith("Checked 1 policy by") and said.endswith(" 1 file could not be read.")


def test_a_short_selection_is_named_in_place_of_all_that_it_leaves_out():
    said = run("check", DUAL_FUEL, "--select", "trigger-gap").stdout
    assert " rules. Selected: trigger-gap.\n" in said and "slope-flag" not in said


def test_fail_on():
    assert checked(DUAL_FUEL.read_text(), "--fail-on", "warning")["findings"]
    assert checked(DUAL_FUEL.read_text(), "--fail-on", "note", status=1)["verdict"] == PASS


def test_a_rule_that_is_switched_off_is_listed_and_is_no_pass():
    result = checked(WRONG_FLAG, "--ignore", "slope-flag")
    assert (result["verdict"]["offer"], result["switched_off"]) == ("not_checked", ["slope-flag"])
    assert "Switched off: slope-flag." in run("check", "p.fcp", "--ignore", "slope-flag").stdout
    assert checked(WRONG_FLAG, "--select", "trigger-gap,hindsight")["findings"] == []
    assert (
        "Did you mean `slope-flag`" in run("check", "p.fcp", "--select", "slope", status=2).stderr
    )
    assert "cannot be switched off" in run("check", "p.fcp", "--ignore", "syntax", status=2).stderr


def test_a_waived_error_is_listed_and_is_no_pass():
    result = checked(WAIVED)
    assert (result["verdict"]["offer"], result["waived"][0]["reason"]) == ("waived", "Agreed")
    assert checked(WAIVED, "--no-waivers", status=1)["verdict"]["offer"] == "fail"


def test_one_cause_gives_one_finding():
    text = edited(HENRY_HUB, "price: backup_supply", 'price: "a guess"')
    assert [f["rule"] for f in checked(text, status=1)["findings"] if f["severity"] == "error"] == [
        "discretionary-price"
    ]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("policylint.toml", 'ignore = ["slope-flag"]'),
        ("pyproject.toml", '[tool.policylint]\nignore = ["slope-flag"]'),
    ],
)
def test_settings_come_from_the_working_folder_only(name, text, monkeypatch):
    write("incoming/p.fcp", WRONG_FLAG)
    write(f"incoming/{name}", text.encode("utf-16"))
    run("check", "incoming", status=1)
    Path("incoming/below").mkdir()
    monkeypatch.chdir("incoming/below")
    assert f"Settings are from ../{name}." in run("check", "../p.fcp").stdout
    run("check", "../p.fcp", "--isolated", status=1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ignor = []", "Did you mean `ignore`?"),
        ('ignore = ["slop"]', "No rule is named `slop`"),
        ('fail-on = "never"', "`fail-on` must be 'error', 'warning' or 'note'"),
        ('max_points = "ten"', "`max_points` must be a whole number"),
        ('standard = "ferc"', "`standard` must be 'mmu' or 'pjm'"),
        ('rules-dir = "."', "settings cannot load code"),
        ("ignore = [", "not valid TOML"),
    ],
)
def test_bad_settings_are_errors(text, words):
    write("policylint.toml", text)
    assert words in run("check", HENRY_HUB, status=2).stderr


def test_a_link_cannot_bring_in_another_file():
    write("private/secret.txt", "the secret")
    Path("in").mkdir()
    try:
        Path("in/p.fcp").symlink_to(Path("private/secret.txt").resolve())
    except OSError:
        pytest.skip("this account cannot make links")
    result = run("check", "in", status=2)
    assert "is a link" in result.stderr
    assert "the secret" not in result.output


def test_a_teams_own_rules():
    folder = EXAMPLES / "plugin"
    found = checked(HENRY_HUB.read_text(), "--rules-dir", folder)["findings"]
    assert [(f["rule"], f["authority"]) for f in found] == [
        ("needs-expiry", "Compliance handbook, section 4.2")
    ]
    fires, near_miss = load_cases(folder / "cases.toml")
    fires.check([folder])
    near_miss.check([folder])
    with pytest.raises(AssertionError, match="expected"):
        fires._replace(says=[]).check([folder])


@pytest.mark.parametrize(
    "body", ["raise ValueError('oops')", "raise SystemExit(0)", "yield 'text'"]
)
def test_a_rule_that_crashes_is_reported_and_the_rest_still_run(body, tmp_path):
    code = "from policylint.plugin import *\n@rule('broken', 'verifiable')\ndef f(policy):\n    "
    write("own/broken.py", code + body)
    result = checked(WRONG_FLAG, "--rules-dir", tmp_path / "own", status=2)
    assert result["verdict"] == PASS | {"verifiable": "not_checked", "offer": "fail"}
    assert "`broken` crashed" in result["failures"][0]


def test_rules_and_explain():
    listed = {rule["name"]: rule for rule in run_json("rules")["rules"]}
    assert listed["hindsight"]["standards"] == ["mmu"]
    assert "trigger-gap" in run("rules").stdout
    assert all(word in run("explain", "trigger-gap").stdout for word in ("Bad:", "Good:", "2.2.2"))
    assert "Did you mean `trigger-gap`?" in run("explain", "triger-gap", status=2).stderr


def test_the_public_python_names_are_kept():
    promised = {"load", "loads", "check", "price", "report", "Policy", "Review", "Finding", "Offer"}
    assert promised | {"PolicylintError", "LanguageError", "UnpricedError"} == set(
        policylint.__all__
    )
    assert not policylint.check(FLAWED, standard="pjm").passed


def test_documents_that_a_folder_search_passes_over_are_counted():
    write("in/plant.fcp", HENRY_HUB.read_bytes())
    write("in/filing.docx", b"")
    assert "Did not check 1 Word or PDF file" in run("check", "in").stderr
