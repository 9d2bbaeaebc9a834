"""`init`, `run --fill` and `fmt`."""

import re

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import policylint
from policylint.starters import KINDS
from policylint.studies.changes import Comparer
from policylint.syntax.formatter import formatted
from policylint.syntax.source_text import SourceText
from tests.support import DUAL_FUEL, EXAMPLES, FLAWED, HENRY_HUB, edited, run, run_json, write


def test_the_list_of_starters():
    assert len(run("init", "--list").stdout.splitlines()) == 12
    assert run("init", "Dual_Fuel").stdout == run("init", "dual-fuel").stdout
    assert "Did you mean `coal`?" in run("init", "cole", status=2).stderr


@pytest.mark.parametrize("kind", KINDS)
def test_a_starter_passes_and_warns_only_of_its_placeholders(kind):
    run("init", kind, "-o", "p.fcp")
    found = run_json("check", "p.fcp")["files"][0]["findings"]
    assert {finding["rule"] for finding in found if finding["severity"] != "note"} == {
        "placeholder"
    }
    run("fmt", "--check", "p.fcp")
    run(
        "check",
        write("q.fcp", run("init", kind).stdout.replace("REPLACE", "")),
        "--fail-on",
        "warning",
    )
    assert "exists already" in run("init", kind, "-o", "p.fcp", status=2).stderr


@pytest.mark.parametrize("empty", ["", "  expect {}\n", "  expect {\n    # to do\n  }\n"])
def test_fill_writes_the_figures_and_keeps_the_rest(empty):
    text = re.sub(r"  expect \{.*?\}\n", empty, DUAL_FUEL.read_text(), flags=re.DOTALL)
    path = write("p.fcp", text.replace("\n", "\r\n").encode("utf-16"))
    run("run", path, "--fill")
    filled = path.read_bytes().decode("utf-16")
    assert filled.replace("    # to do\r\n", "") == DUAL_FUEL.read_text().replace("\n", "\r\n")


@pytest.mark.parametrize("name", ["or", "Not", "last settle"])
def test_fill_quotes_a_name_that_is_no_plain_word(name):
    text = edited(HENRY_HUB, "method last_settle", f'method "{name}"')
    path = write("p.fcp", re.sub(r"  expect \{.*?\}\n", "", text, flags=re.DOTALL))
    run("run", path, "--fill")
    assert f'method: "{name}"' in path.read_text()


def test_only_refill_replaces_a_figure():
    path = write("p.fcp", edited(HENRY_HUB, "930.00", "931.00"))
    assert "DIFFERS" in run("run", path, "--fill", status=1).stdout
    run("run", path, "--refill")
    assert path.read_text() == HENRY_HUB.read_text()


def test_run_has_the_promised_json():
    (example,) = run_json("run", HENRY_HUB, "--example", "gas at three dollars")["examples"]
    assert (example["name"], example["matches"]) == ("Gas at three dollars", True)
    expected = {
        "fuel": "gas",
        "method": "last_settle",
        "fuel_cost": "3.0000",
        "no_load": "930.00",
        "start": {},
    }
    assert example["offer"].items() >= expected.items()
    assert example["offer"]["curve"][0] == {"mw": "50", "price": "21.82"}


def laid_out(text):
    return formatted(SourceText(text, "p.fcp"))


def test_the_layout():
    messy = (
        "\n\n#top\nfuel   gas{ #why\n\n\nx:-1+  f( 2MW ,3 )*\n"
        "-a≥ “é”\n\n\n # last\n\nmeasured_in:lb/MMBtu}unit a\n{}#end"
    )
    assert laid_out(messy) == (
        '#top\nfuel gas {  #why\n  x: -1 + f(2 MW, 3) *\n    -a >= "é"\n\n  # last\n\n'
        "  measured_in: lb/MMBtu\n}\n\nunit a {\n}  #end\n"
    )


def test_the_examples_are_in_order():
    run("fmt", "--check", EXAMPLES)


@for_all(
    st.sampled_from([DUAL_FUEL, FLAWED, EXAMPLES / "maintenance_history.fcp"]),
    st.randoms(use_true_random=True),
)
def test_formatting_keeps_comments_and_meaning_and_is_idempotent(path, chance):
    lines = []
    for number, line in enumerate(path.read_text().splitlines()):
        if '"' not in line and "#" not in line:
            line = re.sub(
                "(?<=, )|(?<= [*+] )|(?<= and )",
                lambda _: chance.choice(["", "  ", "\n", " # in\n"]),
                line,
            )
        lines.append(
            chance.choice(["", "\t", "     "])
            + line.strip()
            + chance.choice(["", "  ", "\n", f" #{number}", "\n# own\n\n"])
        )
    messy = "\n".join(lines)
    tidy = laid_out(messy)
    assert laid_out(tidy) == tidy
    assert re.findall("#.*", tidy) == [comment.rstrip() for comment in re.findall("#.*", messy)]
    changes = Comparer(policylint.load(path), policylint.loads(tidy)).changes()
    assert not any(change.matters for change in changes)


def test_fmt_keeps_the_encoding_and_check_changes_nothing():
    tidy = edited(HENRY_HUB, "Creekside", "Café").replace("\n", "\r\n")
    messy = tidy.replace("  ", "").encode("cp1252")
    path = write("p.fcp", messy)
    run("fmt", "--check", path, status=1)
    assert path.read_bytes() == messy
    run("fmt", path)
    assert path.read_bytes() == tidy.encode("cp1252")


def test_fmt_leaves_a_syntax_error_alone_and_goes_on():
    broken, messy = write("a.fcp", "policy   {\n"), write("b.fcp", "policy   {}")
    assert "never closed" in run("fmt", broken, messy, status=1).stderr
    assert (broken.read_text(), messy.read_text()) == ("policy   {\n", "policy {\n}\n")
