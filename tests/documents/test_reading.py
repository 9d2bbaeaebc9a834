"""Documents as clauses, and the refusal of those that cannot be read."""

import io
import zipfile

import pytest
from pypdf import PdfWriter

from policylint import limits
from policylint.documents.figures import mentions
from policylint.documents.reading import read_document
from tests.documents.making import repacked, word
from tests.support import run, write


def labels(path):
    return [c.label + ("*" if c.is_example else "") for c in read_document(path).clauses]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. Scope\n1.1 It is.\n1.2 It is.\n2. Fuel\nIt is.", ["1", "1.1", "1.2", "2"]),
        (
            "I. Scope\nIt is.\nII. Fuel\n1. An index.\n2. A quote.\nIII. End\nIt is.",
            ["I", "II", "III"],
        ),
        ("Section 1: Scope\nIt is.\nSection 2: Fuel\nIt is.", ["1", "2"]),
        ("1. Scope. It is as in clause\n2. The rest is so.\n2. Fuel. It is.", ["1", "2"]),
        ("1. Scope. It rises to\n2 MW. It is.\n2. Fuel. It is.", ["1", "2"]),
        (
            "1. Scope.\n2. Fuel. The first of:\n1. The index for the day.\n2. The mean of any "
            "quotes.\n3. The last index that was posted.\n3. Starts. It is.",
            ["1", "2", "3"],
        ),
        ("1. Scope ....... 2\n2. Fuel ....... 3\n\n1. Scope\nIt is.\n2. Fuel\nIt is.", ["1", "2"]),
        (
            "1. Scope\nIt is.\n2. Numerical Example\n2.1 Gas is $3.\n3. Records\nKept.",
            ["1", "2*", "2.1*", "3"],
        ),
        (
            "Policy\n\nIt is.\n\nFuel Cost\nIt is.\n\nExample\nIt is.",
            ["opening", "Fuel Cost", "Example*"],
        ),
        ("It is so.\n\nIt is also so.", ["¶1", "¶2"]),
    ],
)
def test_clauses_in_text(text, expected):
    assert labels(write("p.txt", text)) == expected


def test_words_own_numbers_are_counted():
    numbered = [(text, "List Number") for text in ("Scope. It is.", "Fuel. It is.")]
    path = word("p.docx", "Cover", *numbered, [["Gas", "$3"]], ("Examples", "Heading 1"), "So.")
    assert labels(path) == ["opening", "1", "2", "Examples*"]
    assert read_document(path).clauses[2].text == "2. Fuel. It is.\nGas | $3"


def test_tracked_changes_are_read_as_accepted():
    tracked = (
        'is </w:t></w:r><w:del w:id="1"><w:r><w:delText>$3</w:delText></w:r></w:del>'
        '<w:ins w:id="2"><w:r><w:t>$4</w:t></w:r></w:ins><w:r><w:t>'
    )
    data = repacked(
        word("p.docx", "Gas is $3.").read_bytes(), lambda x: x.replace("is $3", tracked)
    )
    assert read_document(write("p.docx", data)).clauses[0].text == "Gas is $4."


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("Manual 15, section 2.9, clause 4.1 and No. 2 oil on May 3, 2027 at 10:30", []),
        ("Unit 2, PJM unit ID 90744002, hours ending 11 through 24, one of them", []),
        ("900, 1,500 and 2,600 MMBtu", ["900", "1,500", "2,600 MMBtu"]),
        ("$1,450 $2,175 or −30 MWh", ["$1,450", "$2,175", "−30 MWh"]),
        ("twenty-one days at 59°F, times 1.02", ["twenty-one days", "59°F", "1.02"]),
    ],
)
def test_what_counts_as_a_figure(text, figures):
    assert [each.text for each in mentions(text) if each.is_stated] == figures


def pdf(pages=1, password=None):
    writer, stream = PdfWriter(), io.BytesIO()
    for _ in range(pages):
        writer.add_blank_page(612, 792)
    if password:
        writer.encrypt(password)
    writer.write(stream)
    return stream.getvalue()


def spreadsheet():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "<x/>")
    return stream.getvalue()


def with_markup(change):
    return lambda: repacked(word("w.docx", "Text").read_bytes(), change)


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("p.pdf", pdf, "looks like a scan"),
        ("p.pdf", lambda: pdf(password="secret"), "is encrypted"),
        ("p.pdf", lambda: pdf()[:200], "is a damaged PDF"),
        ("p.pdf", lambda: pdf(limits.DOCUMENT_PAGES + 1), "limit of 300 pages"),
        ("p.pdf", lambda: b"", "is empty"),
        ("p.docx", lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "is encrypted"),
        ("p.docx", lambda: word("w.docx", "Text").read_bytes()[:9000], "is a damaged Word"),
        ("p.docx", lambda: word("w.docx").read_bytes(), "has no text"),
        ("p.docx", spreadsheet, "not a Word document"),
        ("p.docx", pdf, "is a PDF document, not a Word"),
        ("p.docx", with_markup(lambda xml: xml[:-20]), "is a damaged Word"),
        ("p.docx", with_markup(lambda xml: xml.replace("?>", "?><!DOCTYPE d>")), "is a damaged"),
        ("p.docx", with_markup(lambda xml: xml + " " * limits.DOCUMENT_MARKUP_BYTES), "unpacks"),
        ("p.txt", lambda: b"word " * 300_000, "500,000 characters"),
        ("p.txt", lambda: b"It is.\n\n" * 5_001, "5,000 paragraphs"),
        ("p.txt", lambda: b"word " * 5_001, "25,000 characters"),
    ],
)
def test_a_document_that_cannot_be_read_is_refused(name, content, says):
    path = write(name, content())
    assert says in run("check", path, status=2).stderr
    assert says in run("transcribe", path, status=2).stderr
