"""Reading a policy: encodings, errors with their places, and limits."""

import io
import zipfile

import pytest

import policylint
from tests.support import (
    DUAL_FUEL,
    FLAWED,
    HENRY_HUB,
    changed,
    edited,
    offer_of,
    priced_by,
    run,
    run_json,
    unit,
    write,
)


def as_word_pastes(text):
    lines = []
    for line in text.splitlines():
        line = line.replace(' "', " “").replace('"', "”").replace(" $/", "\u00a0$/")
        lines.append(line.replace(">=", "≥").replace("<=", "≤").replace(" * ", " × "))
    return "\n".join(lines)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: as_word_pastes(text).encode(),
        lambda text: text.replace("  ", "\t").encode(),
    ],
)
@pytest.mark.parametrize("path", [DUAL_FUEL, FLAWED], ids=["sound", "flawed"])
def test_however_a_policy_is_saved_it_gives_the_same_result(path, save):
    def result(content):
        review = policylint.check(write("p.fcp", content))
        examples = run_json("run", "p.fcp")["examples"]
        return (
            review.title,
            [(f.rule, f.line) for f in review.findings],
            [e["offer"] for e in examples],
        )

    text = path.read_text().replace("side CT", "side Café")
    assert result(save(text)) == result(text)


def zipped(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(name, "x")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (zipped("word/document.xml"), "a Word document"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"{\\rtf1", "a rich text"),
    ],
)
def test_a_document_is_named_for_what_it_is(content, kind):
    assert f"p.fcp is {kind}" in run("check", write("p.fcp", content), status=2).stderr


@pytest.mark.parametrize(
    "price",
    [
        "3.25 $/MMBtu",
        "$3.25/MMBtu",
        "325 cents/Dth",
        "0.325 $/therm",
        "3,250 $/mmbtu / 1000",
        "−1 * -3.25 $/MMBTU",
    ],
)
def test_spellings_of_one_price(price):
    assert offer_of(priced_by(price)).fuel_cost == "3.2500"


@pytest.mark.parametrize(
    ("price", "content"),
    [("84 $/bbl", "125000 Btu/gal"), ("400 $/ton", "12500 Btu/lb"), ("16.48 $/Mcf", "1030 Btu/cf")],
)
def test_heat_content_converts_a_price(price, content):
    assert (
        offer_of(f"fuel gas {{ heat_content: {content} }}\n" + priced_by(price)).fuel_cost
        == "16.0000"
    )


def test_a_line_continues_after_an_operator_and_inside_parentheses():
    assert offer_of(priced_by("hub +  # note\n (supply\n - hub)")).fuel_cost == "6.0000"


def faults(text):
    with pytest.raises(policylint.LanguageError) as caught:
        policylint.loads(text)
    return [
        (fault.rule, fault.span.line, f"{fault.message} {fault.help}")
        for fault in caught.value.faults
    ]


def line_of(text, fragment):
    return text[: text.index(fragment)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "at", "rule", "words"),
    [
        (
            "    price: backup_supply\n  }",
            "    price: backup_supply",
            "method backup",
            "syntax",
            "never closed",
        ),
        (
            '"Backup supply agreement"\n}',
            '"Backup supply agreement"',
            "source backup",
            "syntax",
            "never closed",
        ),
        (
            '"Daily EIA download"',
            '"Daily EIA download',
            "Daily EIA",
            "syntax",
            "quote is never closed",
        ),
        ("  offer {", "  offer", "  offer", "syntax", "needs a `:` or a `{`"),
        ("    x0: 310\n", "    x0: 310\n    }#\n", "}#", "syntax", "closes nothing"),
        (
            "latest(henry_hub)\n",
            "latest(henry_hub #\n",
            "henry_hub #",
            "syntax",
            "parenthesis is never closed",
        ),
        ("6.00 $", "6,00 $", "6,00", "syntax", "decimal comma"),
        ("2026-11-01", "11/01/2026", "11/01", "syntax", "two ways"),
        ("2026-11-01", "2026-02-30", "2026-02", "syntax", "not a date"),
        ("eco_min: 50", "eco_min = 50", "eco_min", "syntax", "Write `:`"),
        (
            "price: backup_supply",
            "price: backup_suply",
            "suply",
            "unknown-name",
            "Did you mean `backup_supply`?",
        ),
        ("eco_min:", "eco_mim:", "eco_mim", "invalid-field", "Did you mean `eco_min`?"),
        ("  type: natural_gas\n", "", "fuel gas", "invalid-field", "has no `type`"),
        ("50 MW, 75 MW, 100", "75 MW, 50 MW, 100", "points", "invalid-field", "comes after"),
        ("75 MW, 100 MW", "75 MW, 90 MW", "points", "invalid-field", "but `eco_max` is"),
        ("method backup {", "method LAST_SETTLE {", "LAST_", "duplicate-name", "appears twice"),
        (
            "price: backup_supply",
            "price: backup_supply + 2 $/MWh",
            "+ 2",
            "unit-mismatch",
            "a heat rate",
        ),
        ("6.00 $/MMBtu", "6.00 $/MBtu", "$/MBtu", "unit-mismatch", "ambiguous"),
        ("6.00 $/MMBtu", "6.00 $/gal", "price: backup", "unit-mismatch", "heat content"),
        ("7 days", "168 hours", "168", "unit-mismatch", "looks back by days"),
        ("price: backup_supply", "price: b\u0430ckup_supply", "\u0430", "syntax", "cyrillic"),
        ("  eco_max", "  # \u202e\n  eco_max", "\u202e", "syntax", "invisible character"),
        ("Performance test", "Perf\x1b[2K", "\x1b", "syntax", "invisible character"),
        (
            "  eco_max",
            "  # one\u2028performance_factor: 1.2\n  eco_max",
            "# one",
            "syntax",
            "invisible",
        ),
    ],
)
def test_one_mistake_gives_one_error_at_its_line(old, new, at, rule, words):
    text = edited(HENRY_HUB, old, new)
    ((found, line, message),) = faults(text)
    assert (found, line) == (rule, line_of(text, at))
    assert words in message


def test_independent_errors_are_reported_together():
    pairs = ("6.00 $", "6,00 $", "natural_gas", "gass", "x1: 6.66", "x1: 6.66 $", "18:00", "25:00")
    text = edited(HENRY_HUB, *pairs)
    assert [line for _, line, _ in faults(text)] == sorted(
        line_of(text, new) for new in pairs[1::2]
    )


@pytest.mark.parametrize(
    "changes",
    [
        priced_by("(" * 31 + "supply" + ")" * 31),
        priced_by(" + ".join(["supply"] * 300)),
        priced_by("supply" + " * 1.2345678901234567" * 40),
        priced_by("1e999999 $/MMBtu"),
        priced_by("-" * 390 + "supply"),
        priced_by("latest(hub, 99999 years)"),
        unit("note: " + '"x", ' * 2500 + '"y"'),
        "a {\n" * 5000,
    ],
    ids=["parentheses", "length", "product", "exponent", "signs", "window", "line", "blocks"],
)
def test_limits_are_refusals(changes):
    text = (
        HENRY_HUB.read_text() + changes
        if changes.startswith("a {") or "note" in changes
        else changed(changes)
    )
    assert "limit-exceeded" in {rule for rule, _, _ in faults(text)}


@pytest.mark.parametrize(
    "price", ["+".join(["supply"] * 199), "-" * 30 + "+".join(["supply"] * 180)]
)
def test_the_longest_expression_works_in_every_command(price):
    path = write("p.fcp", changed(priced_by(price)))
    assert run_json("check", path, status=1)["files"][0]["failures"] == []
    for output in ("p.docx", "p.xlsx"):
        run("export", path, "-o", output, status=None)
    run("diff", write("q.fcp", changed(priced_by("supply"))), path, status=1)
    run("fmt", path)


@pytest.mark.parametrize(
    "text", ["x: (\n" + "1 +\n" * 20_000, "@\n" * 500, "\n" * 50_000], ids=range(3)
)
def test_a_hopeless_file_gets_one_error(text):
    assert len(faults(text)) == 1


def test_a_file_over_the_size_limit_is_refused():
    result = run_json("check", write("p.fcp", "# x\n" * 300_000), status=1)["files"][0]
    assert [f["rule"] for f in result["findings"]] == ["limit-exceeded"]
    assert set(result["verdict"].values()) == {"not_checked"}


def test_control_characters_never_reach_the_terminal():
    path = write("p.fcp", edited(HENRY_HUB, "Performance test", "\x1b]0;x\x07\u202e"))
    output = run("check", path, status=1).output
    assert "<U+001B>" in output
    assert not set(output) & set("\x1b\x07\u202e")


def test_a_declared_name_wins_over_a_built_in_one():
    month = 'source month { kind: contract; value: 9 $/MMBtu; record: "R" }\n'
    assert offer_of(month + priced_by("MONTH")).fuel_cost == "9.0000"
