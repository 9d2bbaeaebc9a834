"""A filing is checked as its policy is, and any change to what it says is found."""

import base64
import io
import re
from functools import cache
from pathlib import Path

import docx
import pytest
from docx.shared import Pt, RGBColor

import policylint
from policylint.intake import filings
from policylint.output.word.filing import document, text_of
from tests.documents.making import repacked, saved_by_libreoffice, word
from tests.support import EXAMPLES, FLAWED, HENRY_HUB, SOUND, edited, run, run_json, write

HERON = EXAMPLES / "heron_point_dual_fuel.fcp"
ENCLOSURE = "customXml/item2.xml"
PHRASE = "is valued at its replacement cost"
CHANGE = 'w:id="9" w:author="A"'


@cache
def filing():
    return document(policylint.load(HERON))


@pytest.fixture(autouse=True)
def worded_once(monkeypatch):
    """The same policy is worded for each edit."""
    monkeypatch.setattr(filings, "text_of", lambda policy: wording_of(policy.text.data))


@cache
def wording_of(source):
    return text_of(policylint.loads(source.decode()))


def reviewed(data, status=0):
    review = run_json("check", write("f.docx", data), status=status)["files"][0]
    return review | {"findings": [f for f in review["findings"] if f["severity"] != "note"]}


def swap(old, new):
    return lambda data: repacked(data, lambda xml: xml.replace(old, new, 1))


def as_own_run(markup):
    """The words "replacement cost" become a run of their own, inside this markup."""
    split = f"is valued at its </w:t></w:r>{markup.format('replacement cost')}<w:r><w:t>"
    return swap(PHRASE, split)


def formatted(properties):
    return as_own_run(f"<w:r><w:rPr>{properties}</w:rPr><w:t>{{}}</w:t></w:r>")


def in_word(change):
    def edit(data):
        opened, stream = docx.Document(io.BytesIO(data)), io.BytesIO()
        change(opened)
        opened.save(stream)
        return stream.getvalue()

    return edit


def paragraph(opened, words):
    return next(each for each in opened.paragraphs if words in each.text)


def signature(opened):
    return next(table for table in opened.tables if table.cell(0, 0).text == "Signature")


def remove(element):
    element.getparent().remove(element)


def hide_by_style(opened):
    style = opened.styles.add_style("Quiet", 1)
    style.font.hidden = True
    paragraph(opened, "Intraday election").style = style


def label_with(words, form):
    def change(opened):
        numbering = opened.part.numbering_part.element
        names = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
        level = f'<w:lvl w:ilvl="0"><w:numFmt w:val="{form}"/><w:lvlText w:val="{words}"/></w:lvl>'
        scheme = f'<w:abstractNum {names} w:abstractNumId="77">{level}</w:abstractNum>'
        numbering.insert(0, docx.oxml.parse_xml(scheme))
        settings = paragraph(opened, PHRASE)._p.get_or_add_pPr().get_or_add_numPr()
        settings.get_or_add_numId().val = numbering.add_num(77).numId

    return in_word(change)


def other_source(data):
    source = base64.b64encode(edited(HERON, "0.41 $", "0.14 $").encode()).decode()
    return repacked(data, lambda xml: re.sub("(?<=<source>)[^<]*", source, xml), ENCLOSURE)


BOX = (
    '<w:r><w:pict><v:shape xmlns:v="urn:schemas-microsoft-com:vml"><v:textbox><w:txbxContent>'
    "<w:p><w:r><w:t>Plus a fee</w:t></w:r></w:p></w:txbxContent></v:textbox>"
    "</v:shape></w:pict></w:r>"
)
# Each edit, and something that its finding must show.
EDITS = {
    "words as a list's number": (label_with("Unless we say so:", "none"), "Unless we say so"),
    "words as a bullet": (label_with("Unless we say so:", "bullet"), "Unless we say so"),
    "a price": (swap("$0.41/MMBtu", "$0.47/MMBtu"), "$0.47/MMBtu"),
    "a decimal point": (swap("$0.55/MWh", "$5.5/MWh"), "$5.5/MWh"),
    "a unit": (swap("$0.55/MWh", "$0.55/MMBtu"), "$0.55/MMBtu"),
    "a unit ID in a table": (swap("90633011", "90633012"), "90633012"),
    "a result of an example": (swap("14,161.93", "14,161.98"), "14,161.98"),
    "a date": (swap("January 1, 2027", "January 1, 2026"), "2026"),
    "the election": (swap("opts out of", "opts in to"), "opts in to"),
    "a word dropped": (swap("It is not updated", "It is updated"), "is updated"),
    "a clause's number": (swap(">3.1.1<", ">3.1.9<"), "3.1.9"),
    "the title": (swap("Policy: Heron", "Policy: Egret"), "Egret"),
    "a coefficient in an equation": (swap(">0.009</m:t>", ">0.09</m:t>"), "0.09 "),
    "a sign in an equation": (swap(">+</m:t>", ">−</m:t>"), "−"),
    "an exponent": (swap(">2</m:t>", ">3</m:t>"), "MW³"),
    "an equation outside Word": (swap("H(MW) = 290", "H(MW) = 299"), "299"),
    "a sentence": (swap(PHRASE, f"{PHRASE}. A fee applies"), "A fee applies"),
    "a last paragraph": (in_word(lambda d: d.add_paragraph("Fees apply.")), "Fees apply."),
    "a first paragraph": (
        in_word(lambda d: d.paragraphs[0].insert_paragraph_before("Fees apply.")),
        "Fees apply.",
    ),
    "a clause removed": (in_word(lambda d: remove(paragraph(d, "Rounding")._p)), "Rounding"),
    "a clause moved": (
        in_word(lambda d: paragraph(d, "Rounding")._p.addnext(paragraph(d, "VOM.")._p)),
        "VOM",
    ),
    "a row removed": (in_word(lambda d: remove(d.tables[2].rows[2]._tr)), "ICE"),
    "a row under the signature": (
        in_word(lambda d: signature(d).add_row().cells[1].add_paragraph("Fees apply.")),
        "Fees apply.",
    ),
    "a comment": (
        in_word(lambda d: d.add_comment(paragraph(d, "Rounding").runs, "Or not")),
        "Or not",
    ),
    "a tracked insertion": (
        as_own_run(f"<w:ins {CHANGE}><w:r><w:t>{{}}</w:t></w:r></w:ins>"),
        "[inserted: replacement cost]",
    ),
    "a tracked deletion": (
        as_own_run(f"<w:del {CHANGE}><w:r><w:delText>{{}}</w:delText></w:r></w:del>"),
        "[deleted: replacement cost]",
    ),
    "struck out": (formatted("<w:strike/>"), "[struck out: replacement cost]"),
    "hidden": (formatted("<w:vanish/>"), "[hidden: replacement cost]"),
    "white": (formatted('<w:color w:val="FFFFFF"/>'), "[hidden: replacement cost]"),
    "tiny": (formatted('<w:sz w:val="2"/>'), "[hidden: replacement cost]"),
    "hidden by a style": (in_word(hide_by_style), "[hidden:"),
    "a text box": (as_own_run(f"<w:r><w:t>{{}}</w:t></w:r>{BOX}"), "Plus a fee"),
    "a picture": (as_own_run("<w:r><w:t>{}</w:t><w:pict/></w:r>"), "[a picture]"),
    "a field": (
        as_own_run('<w:fldSimple w:instr="TITLE"><w:r><w:t>{}</w:t></w:r></w:fldSimple>'),
        "TITLE",
    ),
    "the enclosed policy": (other_source, "$0.14/MMBtu"),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_is_an_error_that_shows_the_passage(name):
    edit, shown = EDITS[name]
    review = reviewed(edit(filing()), status=1)
    found = [f for f in review["findings"] if f["rule"] == "edited-filing"]
    assert {finding["severity"] for finding in found} == {"error"}
    assert any(shown in finding["message"] for finding in found), found
    assert "pass" not in review["verdict"].values()


def test_an_edit_is_shown_by_its_clause_with_both_wordings():
    path = write("f.docx", EDITS["a price"][0](filing()))
    said = run("check", path, status=1).stdout
    assert "In clause 3.1.4, the filing says “(transportation). The Seller adds $0.47/" in said
    assert "policy file gives “(transportation). The Seller adds $0.41/" in said
    assert not policylint.check(path).passed
    assert not policylint.check(policylint.load(path)).passed
    assert "edited-filing" in policylint.report(path)


@pytest.mark.parametrize("path", [HERON, FLAWED], ids=lambda path: path.stem)
def test_a_filing_gives_what_its_policy_gives(path):
    run("export", path, "-o", "f.docx", status=None)
    for command in ("check", "run"):
        theirs, ours = (run_json(command, each, status=None) for each in ("f.docx", path))
        for review in (*theirs.get("files", ()), *ours.get("files", ())):
            del review["path"]
            review.pop("remarks", None)
        assert theirs == ours
    assert run("diff", path, "f.docx", status=0).stderr == ""
    assert run("run", "f.docx", status=None).stderr == ""
    run("transcribe", "f.docx", "-o", "back.fcp")
    assert Path("back.fcp").read_bytes() == path.read_bytes()


def test_run_warns_of_an_edited_filing():
    result = run("run", write("f.docx", EDITS["a price"][0](filing())))
    assert "The text of f.docx is not what its enclosed policy file gives" in result.stderr
    assert result.stdout == run("run", HERON).stdout


def test_diff_never_calls_an_edited_filing_the_same():
    old, new = write("old.docx", filing()), write("new.docx", EDITS["a price"][0](filing()))
    result = run("diff", old, new, status=1)
    assert "error[edited-filing] clause 3.1.4: In clause 3.1.4, the filing says" in result.stdout
    assert "new.docx" in result.stderr
    assert "old.docx" not in result.stderr
    other = write("other.docx", swap(PHRASE, "has its replacement cost")(filing()))
    both = run_json("diff", other, new, status=1)
    assert len(both["new_findings"]) == len(both["cleared_findings"]) == 1


def test_a_filing_is_never_rewritten_as_a_policy():
    source = write("p.fcp", edited(HENRY_HUB, "930.00", "931.00"))
    run("export", source, "-o", "f.docx", status=1)
    before = Path("f.docx").read_bytes()
    assert "is a filing" in run("run", "f.docx", "--refill", status=2).stderr
    assert Path("f.docx").read_bytes() == before


def test_filings_survive_a_save_in_libreoffice_and_edits_do_not_hide_in_it():
    paths = [write(f"{p.stem}.docx", document(policylint.load(p))) for p in SOUND[::3]]
    changed = write("changed.docx", EDITS["a tracked deletion"][0](filing()))
    *saved, still_changed = saved_by_libreoffice("docx", *paths, changed)
    for path in saved:
        review = policylint.check(path)
        assert review.passed, (path, review.findings)
        assert not [remark for remark in review.remarks if "Not verified" in remark]
    assert policylint.check(still_changed).findings[0].rule == "edited-filing"


def test_restyling_is_no_edit():
    def restyle(opened):
        opened.styles["Normal"].font.name = "Georgia"
        for each in opened.paragraphs:
            each.style = "Heading 3" if each.style.name == "Heading 2" else each.style
            for own in each.runs:
                own.font.size, own.font.color.rgb, own.italic = Pt(12), RGBColor(9, 9, 99), True
        opened.tables[1].style = "Light Shading"
        opened.add_page_break()

    split = formatted("<w:b/>")(filing())
    assert (
        reviewed(in_word(restyle)(swap("distributor's", "distributor’s")(split)))["findings"] == []
    )


def test_word_keeps_only_the_equations_when_it_saves():
    def as_word_saves(xml):
        xml = re.sub("<mc:Fallback>.*?</mc:Fallback>", "", xml)
        return re.sub("</?mc:(AlternateContent|Choice)[^>]*>", "", xml)

    assert reviewed(repacked(filing(), as_word_saves))["findings"] == []


def test_letterhead_and_signature_are_listed_and_read():
    def sign(opened):
        opened.sections[0].header.paragraphs[0].text = "The trader may adjust any price."
        signature(opened).cell(2, 1).text = "Fuels Supervisor"

    review = reviewed(in_word(sign)(filing()))
    assert [f["rule"] for f in review["findings"]] == ["discretionary-wording"]
    assert review["remarks"][1:3] == [
        "Not verified, in the letterhead: “The trader may adjust any price.”",
        "Not verified, in the signature block: “Title: Fuels Supervisor”",
    ]


def test_a_template_gives_its_styles_and_letterhead():
    template = docx.Document(word("company.docx", "Example Power LLC", ""))
    template.styles["Normal"].font.name = "Georgia"
    template.sections[0].footer.paragraphs[0].text = "Confidential"
    for name in ("Title", "Heading 2", "Table Grid"):
        template.styles[name].delete()
    template.save("company.docx")
    run("export", HERON, "-o", "f.docx", "--template", "company.docx")
    assert docx.Document("f.docx").styles["Normal"].font.name == "Georgia"
    review = reviewed(Path("f.docx").read_bytes())
    assert review["findings"] == []
    assert [r.split(": ")[-1] for r in review["remarks"][1:3]] == [
        "“Example Power LLC”",
        "“Confidential”",
    ]
    again = run("export", HERON, "-o", "g.docx", "--template", "f.docx", status=2)
    assert "f.docx is a filing" in again.stderr


def test_another_releases_wording_is_a_warning_and_no_pass():
    def from_release(data, wording):
        def change(xml):
            xml = re.sub('release="[^"]*"', 'release="0.9"', xml)
            return re.sub('wording="[^"]*"', 'wording="0"', xml) if wording else xml

        return repacked(data, change, ENCLOSURE)

    reworded = swap(PHRASE, "has its replacement cost")(filing())
    review = reviewed(from_release(reworded, wording=True))
    assert [(f["rule"], f["severity"]) for f in review["findings"]] == [
        ("unverified-filing", "warning")
    ]
    assert set(review["verdict"].values()) == {"not_checked"}
    assert "f.docx could not be verified" in run("run", "f.docx").stderr
    assert reviewed(from_release(filing(), wording=True))["findings"] == []
    assert reviewed(from_release(reworded, wording=False), status=1)["findings"][0]["place"]
