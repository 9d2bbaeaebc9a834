import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from policylint.editing.diagnostics import diagnose
from policylint.editing.document import Document
from policylint.editing.fixes import fix_all
from policylint.editing.repairs import Care
from policylint.lint.settings import Settings
from tests.editing.support import GAP, SAMPLE
from tests.support import FLAWED, edited, run, write

RULES = ("unused-waiver", "slope-flag", "stepped-offer-start", "missing-trigger")
QUICK = Settings(select=RULES)
BASE = edited(
    SAMPLE,
    *("available(hub)", "available(hub) and not holiday and month != 2 or hour == 3"),
    *("2026-11-01", "2026-11-21  # kept"),
    *("09:00", "14:00"),
    *(
        "  method spot",
        "  method night {\n    when: hour == 1\n    price: hub * 2\n  }\n  method spot",
    ),
)
# What is right, and how it is mistyped.
SAFE = [
    ("kind: index", "kind = index"),
    ("kind: index", "kind index"),
    ("posted day_before: 14:00", "posted day_before 14:00"),
    ('evidence: "Performance test"', 'evidence = "Performance test"'),
    ("hour == 3", "hour = 3"),
    ("when: hour == 1", "when hour = 1"),
    ("month != 2", "month<>2"),
    ("(hub) and not", "(hub) && not"),
    ("2 or hour", "2 || hour"),
    ("eco_min: 50 MW", "eco_min: 50 MW;"),
    ("50 MW\n  eco_max", "50 MW; eco_max"),
    ('"Example Power LLC"', "'Example Power LLC'"),
    ("2026-11-21", "11/21/2026"),
    ("2026-11-21", "21/11/2026"),
    ("2026-11-21", '"2026-11-21"'),
    ("14:00", "2:00 PM"),
    ("use_offer_slope: no", "use_offer_slope: false"),
    ("basis: replacement", 'basis: "replacement"'),
    ("  fuels: gas\n", "  fuels: gas\n  fuels: gas\n"),
    ("  fuels: gas\n", '  fuels: gas\n  waive "slope-flag": "Old"\n'),
]
UNSAFE = [
    ("price: supply", "price: suply"),
    ("available(", "availble("),
    ("publisher", "publsher"),
    ("natural_gas", "natural_gass"),
    ("fuels: gas", "fuels: gass"),
    ("6.00 $/MMBtu", "6.00 $/MMBt"),
    ("6.00 $/MMBtu", "6.00 $ / MMBtu"),
    ("x1: 6.66", "x1: 6,66"),
    ("eco_max: 100 MW", "eco_max: 100"),
    ("not holiday", "!holiday"),
    ('"Example Power LLC"', "Example Power LLC"),
    ('"Example Power LLC"', '"Example Power LLC'),
    ("    price: hub\n  }\n", "    price: hub\n"),
    ("  }\n}\n\nunit", "\nunit"),
    ("method spot {", "method spot"),
    ("}\n\nunit", "}\n}\n\nunit"),
    ("use_offer_slope: no", "use_offer_slope: yes"),
    ("points: 50 MW", "points: 0 MW, 50 MW"),
    ("    when: otherwise\n", ""),
]


def fixed(text, care):
    return fix_all(Document(text), QUICK, care).document.raw


@pytest.mark.parametrize(("right", "wrong"), SAFE)
def test_a_safe_fix_restores_the_policy(right, wrong):
    assert fixed(edited(BASE, right, wrong), Care.SAFE) == BASE


@pytest.mark.parametrize(("right", "wrong"), UNSAFE)
def test_an_unsafe_fix_does_so_only_when_asked(right, wrong):
    text = edited(BASE, right, wrong)
    assert fixed(text, Care.SAFE) == text
    assert fixed(text, Care.UNSAFE) == BASE


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("2026-11-21", "11/12/2026"),
        ("price: hub", "price: (hub + supply"),
        ("price: supply", "price: 3"),
        ("value: 6.00", "value - 6.00"),
        ("  fuels: gas\n", "  fuels: gas\n  ; performance_factor: 1.2\n"),
        ('    evidence: "Performance test"\n', ""),
        ("evidence:", "evidnce:"),
        ("record:", "recrd:"),
        ("expect {", "expct {"),
        ("930.00 $/h", "930,00 $/h"),
        ("930.00 $/h", "931.00 $/h"),
        ("930.00 $/h", "930.00 $/hh"),
        ("  fuels: gas\n", '  fuels: gas\n  waive "slope-flg": "Why"\n'),
        ("  fuels: gas\n", "  fuels: gas\n  fuels: oil\n"),
        ("points: 50 MW", "points: 0 MW,  # kept\n 50 MW"),
    ],
)
def test_what_only_the_author_can_say_is_never_written(right, wrong):
    text = edited(BASE, right, wrong)
    assert fix_all(Document(text), Settings(), Care.UNSAFE).document.raw == text


@settings(max_examples=25)
@given(st.lists(st.sampled_from(SAFE + UNSAFE), max_size=5), st.sampled_from(list(Care)[:2]))
def test_fixes_converge_keep_comments_and_leave_a_file_that_parses(slips, care):
    text = BASE
    for right, wrong in slips:
        text = text.replace(right, wrong)
    once = fixed(text, care)
    assert once == text or Document(once).parses
    assert "# kept" in once
    assert fixed(once, care) == once


def test_an_editor_offers_the_choices_that_fix_does_not_make():
    def offered(*pairs):
        document = Document(edited(SAMPLE, *pairs))
        fixes = diagnose(document, Settings()).diagnostics[0].fixes
        assert {fix.care for fix in fixes} == {Care.CHOICE}
        return [document.edited(fix.edits).text for fix in fixes]

    assert offered(*GAP) == [SAMPLE]
    assert offered("2026-11-01", "11/1/2026") == [SAMPLE, SAMPLE.replace("11-01", "01-11")]


def test_safe_fixes_leave_a_flawed_policy_its_findings():
    text = FLAWED.read_text("utf-8")
    assert fix_all(Document(text), Settings(), Care.SAFE).document.raw == text
    unsafe = fix_all(Document(text), Settings(), Care.UNSAFE).document.raw
    for words in ("choose: lowest_cost", "every: hour", "points: 0 MW, 50", "month >= 5 and"):
        assert words in unsafe and words not in text


SLIPS = edited(SAMPLE, "kind: index", "kind = index  # café", "price: supply", "price: suply")
FIXED = edited(SAMPLE, "kind: index", "kind: index  # café")


@pytest.mark.parametrize(
    ("encoding", "mark", "end"),
    [("utf-8", "", "\n"), ("utf-16-le", "\ufeff", "\r\n"), ("cp1252", "", "\r\n")],
)
def test_check_fixes_a_file_as_it_is_stored(encoding, mark, end):
    path = write("p.fcp", (mark + SLIPS.replace("\n", end)).encode(encoding))
    result = run("check", path, "--fix", status=1)
    assert "p.fcp: made 1 fix; 1 more with --unsafe-fixes." in result.stderr
    assert "suply" in result.stdout
    result = run("check", path, "--fix", "--unsafe-fixes", "--format", "json")
    assert json.loads(result.stdout)["files"][0]["verdict"]["algorithmic"] == "pass"
    assert path.read_bytes() == (mark + FIXED.replace("\n", end)).encode(encoding)


def test_diff_shows_the_fixes_and_writes_nothing():
    path = write("p.fcp", SLIPS)
    patch = run("check", path, "--diff", "--unsafe-fixes", status=1).stdout.splitlines()
    assert [line for line in patch[2:] if line[0] in "+-"] == [
        "-  kind = index  # café",
        "+  kind: index  # café",
        "-    price: suply",
        "+    price: supply",
    ]
    assert path.read_text("utf-8") == SLIPS
    assert run("check", write("q.fcp", SAMPLE), "--diff").stdout == ""
    assert "goes with --fix" in run("check", path, "--unsafe-fixes", status=2).stderr
    assert "Cannot read" in run("check", "absent.fcp", "--diff", status=2).stderr


def test_a_file_that_would_still_not_parse_is_left_alone():
    path = write("p.fcp", text := SLIPS + "what @ is this\n")
    assert "a syntax error would remain" in run("check", path, "--fix", status=1).stderr
    assert path.read_text("utf-8") == text


def test_documents_are_left_alone():
    run("export", write("p.fcp", SAMPLE), "-o", "p.docx")
    paths = [Path("p.docx"), write("p.pdf", SLIPS)]
    before = [path.read_bytes() for path in paths]
    run("check", *paths, "--fix", "--unsafe-fixes", status=None)
    assert [path.read_bytes() for path in paths] == before
