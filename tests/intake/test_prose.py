"""A policy in prose: `check`, `transcribe` and `--against`."""

import re
from pathlib import Path

import pytest

import policylint
from tests.documents.making import saved_by_libreoffice, word, word_from_markdown
from tests.support import (
    EXAMPLES,
    HENRY_HUB,
    adder,
    changed,
    edited,
    heat,
    run,
    run_json,
    shared,
    unit,
    write,
)

SAMPLES = sorted((EXAMPLES / "prose").glob("*.md"))
PROSE = """\
# Fuel Cost Policy: Mill Creek

Market Seller: Example Power Inc. Effective March 1, 2027.

1. **Units.** Two gas-only turbines, PJM unit IDs 90000011 and 90000012. The Seller opts out of
   intraday offers.
2. **Gas.** Natural gas costs the Gas Daily midpoint, or the latest one if none is published.
3. **Delivery.** Usage is 4.2 cents per Dth. Reservation charges are excluded.
4. **Heat input.** Each burns 0.012 MW² + 7.35 MW + 92 MMBtu per hour.
5. **Records.** Invoices are kept.

## Numerical example

At $3.17/MMBtu, no-load is $295.50 per hour.
"""


def checked(path, *more):
    return run_json("check", path, *more, status=1)["files"][0]


def untraced(policy, prose):
    review = run_json("check", policy, "--against", prose, status=None)["files"][0]
    assert not review["failures"]
    return {f["message"] for f in review["findings"] if f["rule"] == "untraced-figure"}


@pytest.mark.parametrize("path", [*SAMPLES, None], ids=lambda path: path and path.stem)
def test_sound_prose_draws_nothing_and_never_passes(path):
    path = path or write("p.txt", PROSE.replace("**", "").replace("#", "").encode("utf-16"))
    review = checked(path)
    assert (review["findings"], set(review["verdict"].values())) == ([], {"not_checked"})
    assert "read but not proved" in run("check", path, status=1).stdout


@pytest.mark.parametrize(
    ("old", "new", "rule", "says"),
    [
        ("published.", "published. The desk may adjust it.", "discretionary-wording", "clause 2"),
        ("are excluded", "are added", "barred-cost-wording", "clause 3"),
        ("**Records.** Invoices are kept.", "**End.**", "missing-subject", "records"),
        ("opts out of\n   intraday offers", "offers daily", "missing-subject", "intraday"),
        ("opts out of", "opts in to", "missing-subject", "daily validation"),
        (", or the latest one if none is published", "", "missing-subject", "illiquid"),
        ("## Numerical example", "", "missing-subject", "numerical example"),
        ("Two gas-only", "Two landfill gas", "missing-subject", "tax credits"),
    ],
)
def test_a_flaw_is_found_by_its_clause(old, new, rule, says):
    markdown = write("p.md", edited(PROSE, old, new))
    found = checked(markdown)["findings"]
    assert [(f["rule"], says in f["message"]) for f in found] == [(rule, True)]
    assert checked(markdown, "--ignore", rule)["findings"] == []


def test_a_finding_in_a_text_file_has_its_line():
    path = write("p.md", edited(PROSE, "intraday offers.", "intraday offers, at its discretion."))
    assert [(f["line"], f["place"]) for f in checked(path)["findings"]] == [(6, "clause 1")]


def test_a_text_file_with_a_policy_block_is_a_policy():
    run("check", write("p.txt", HENRY_HUB.read_bytes()))
    broken = write("p.md", re.sub(r'(policy ".*") \{', r"\1", HENRY_HUB.read_text()))
    assert "syntax" in {finding["rule"] for finding in checked(broken)["findings"]}


def test_a_folder_gives_its_documents_only_on_request():
    write("in/a.fcp", HENRY_HUB.read_bytes())
    write("in/b.md", PROSE)
    write("in/~$b.docx", b"lock")
    assert len(run_json("check", "in")["files"]) == 1
    assert len(run_json("check", "in", "--documents", status=1)["files"]) == 2
    run("report", "in", "--documents", "-o", "out", status=1)
    assert "read but not proved" in Path("out/b.html").read_text("utf-8")


def test_prose_cannot_be_run():
    assert "policylint transcribe" in run("run", write("p.md", PROSE), status=2).stderr


def drafted(text):
    Path("d.fcp").unlink(missing_ok=True)
    run("transcribe", write("p.md", text), "-o", "d.fcp")
    return policylint.load("d.fcp")


def test_a_draft_has_the_certain_facts_and_every_clause_to_do():
    policy = drafted(PROSE)
    terms, text = policy.terms, policy.text.text
    assert (policy.title, terms.seller) == ("Mill Creek", "Example Power Inc.")
    assert str(terms.effective) == "2027-03-01"
    assert [str(unit.pjm_id) for unit in policy.units] == ["90000011", "90000012"]
    assert list(map(float, policy.units[0].heat_inputs[0].quadratic)) == [0.012, 7.35, 92]
    assert re.findall(r"TO DO, clause (\d)", text) == ["5", "2", "3", "1", "4"]
    assert re.search(r"Reservation charges are excluded.\nfuel gas", text)
    assert "placeholder" in {finding["rule"] for finding in checked("d.fcp")["findings"]}
    assert "exists already" in run("transcribe", "p.md", "-o", "d.fcp", status=2).stderr


@pytest.mark.parametrize(
    ("old", "new", "left"),
    [
        ("Invoices are kept.", "This policy is effective May 1, 2027.", "effective"),
        ("March 1", "February 30", "effective"),
        ("per hour.\n5", "per hour, or 0.013 MW² + 7 MW + 95 in summer.\n5", "x2"),
        ("0.012 MW²", "0.0001 MW³ + 0.012 MW²", "x2"),
        ("7.35 MW", "7,35 MW", "x2"),
    ],
)
def test_what_is_not_certain_is_left_marked(old, new, left):
    lines = drafted(edited(PROSE, old, new)).text.lines
    assert "REPLACE" in next(line for line in lines if line.strip().startswith(f"{left}:"))


def test_any_text_makes_a_draft_that_loads():
    hostile = 'Market Seller: A "B" } {\u202e\x07 Co\n\n1. **X.** ' + "y" * 20_000 + "\n2. Z \x85 z"
    assert drafted(hostile).terms.seller == "A 'B' } { Co"


@pytest.mark.parametrize(
    ("stated", "written", "agrees"),
    [
        ("0.042 $/MMBtu", "4.2 cents per Dth", True),
        ("0.042 $/MMBtu", "$0.0042/therm", True),
        ("0.042 $/MMBtu", "$0.042", True),
        ("0.042 $/MMBtu", "$0.042/MWh", False),
        ("0.042 $/MMBtu", "$0.042 per therm", False),
        ("0.042 $/MMBtu", "4.2 percent", False),
        ("0.042 $/MMBtu", "−$0.042/MMBtu", False),
        ("0.042 $/MMBtu", "$0.043/MMBtu. For example, $0.042/MMBtu", False),
        ("1.7% * commodity", "a factor of 1.017", True),
        ("1.7% * commodity", "1.7 per cent", True),
        ("7% * commodity", "seven percent", True),
        ("7 $/MMBtu", "$8/MMBtu on seven pipelines", False),
        ("7% * commodity", "eight percent", False),
    ],
)
def test_figures_are_traced_allowing_for_units(stated, written, agrees):
    cost = f'cost usage {{ kind: transportation; amount: {stated}; evidence: "Tariff" }}'
    policy = write("p.fcp", changed(f"fuel gas {{ {cost} }}"))
    found = untraced(policy, write("p.md", f"1. Scope.\n2. Usage is {written}.\n"))
    figure = stated.split(" * ")[0]
    ours = [m for m in found if m.startswith(f"{figure} is") or "in clause 2" in m]
    assert len(ours) == (0 if agrees else 2), found


def test_blocks_claim_clauses_and_the_report_sets_them_side_by_side():
    cost = 'cost usage { clause: 3; kind: transportation; amount: 0.045 $/MMBtu; evidence: "T" }'
    policy = write("p.fcp", changed(f'fuel gas {{ clause: 2, "9"; {cost} }}'))
    prose = write("p.md", PROSE.replace("Usage", "<b>Usage"))
    said = run("check", policy, "--against", prose, status=1).stdout
    assert "No block claims clause 1, clause 4 and clause 5 of p.md." in said
    assert "p.md has no clause 9." in said
    for name in ("r.html", "r.md"):
        run("report", policy, "--against", prose, "-o", name, status=1)
        own = Path(name).read_text("utf-8").split("Clause 3")[1].split("Clause 4")[0]
        assert "&lt;b&gt;Usage is 4.2 cents" in own
        assert "amount: 0.045 $/MMBtu" in own
        assert own.count("untraced-figure") == 2


def test_a_unit_id_is_traced():
    found = untraced(write("p.fcp", changed("unit CT1 { pjm_id: 90000013 }")), write("p.md", PROSE))
    assert "PJM unit ID 90000013 is not in p.md, which has 90000011 and 90000012." in found


def test_a_unit_id_keeps_its_leading_zeros():
    prose = write("p.md", edited(PROSE, "90000011 and 90000012", "00900011 through 00900012"))
    draft = policylint.loads(run("transcribe", prose).stdout)
    assert [unit.pjm_id for unit in draft.units] == ["00900011", "00900012"]
    found = untraced(write("p.fcp", changed("unit CT1 { pjm_id: 00900012 }")), prose)
    assert not [message for message in found if "PJM unit ID" in message]


def test_a_coefficient_is_traced_although_a_later_block_has_the_same_number():
    water = adder("1 $/h", 'evidence: "The last 92 invoices"')
    policy = write("p.fcp", changed(unit(heat(0.012, 7.35, 92), water)))
    assert not [m for m in untraced(policy, write("p.md", PROSE)) if m.startswith("92 ")]


def test_a_figure_must_be_in_the_clause_that_its_block_claims():
    cost = 'cost usage { clause: 2; kind: transportation; amount: 0.042 $/MMBtu; evidence: "T" }'
    found = untraced(write("p.fcp", changed(f"fuel gas {{ {cost} }}")), write("p.md", PROSE))
    assert [m for m in found if "is not in clause 2" in m and m.endswith("It is in clause 3.")]


def test_each_prose_policy_goes_from_word_and_pdf_to_a_report():
    sources = sorted(shared("cases/prose").glob("*.md"))
    words = [word_from_markdown(path, f"{path.stem}.docx") for path in sources]
    for source, *saved in zip(sources, words, saved_by_libreoffice("pdf", *words), strict=True):
        policy = EXAMPLES / f"{source.stem.replace('-', '_')}.fcp"
        stated = policylint.load(policy)
        for path in saved:
            assert checked(path)["findings"] == [], path
            draft = policylint.loads(run("transcribe", path).stdout)
            assert (draft.title, draft.terms.seller) == (stated.title, stated.terms.seller)
            assert [u.pjm_id for u in draft.units] == [u.pjm_id for u in stated.units]
            curves = [
                {curve.quadratic for unit in each.variants for curve in unit.heat_inputs}
                for each in (draft, stated)
            ]
            assert curves[0] == curves[1], path
            assert not [m for m in untraced(policy, path) if "in the policy file" in m], path
        factor = re.search(r"performance_factor: (\S+)", policy.read_text())[1]
        other = write("other.fcp", edited(policy, factor, "1.099"))
        assert len(untraced(other, saved[1]) - untraced(policy, saved[1])) == 2


def test_against_needs_one_policy_and_a_document():
    prose = word("p.docx", "1. Scope.")
    assert "one policy" in run("check", EXAMPLES, "--against", prose, status=2).stderr
    assert "is in prose" in run("check", prose, "--against", prose, status=2).stderr
