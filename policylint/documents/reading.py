"""A policy in prose, from any kind of file."""

from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from policylint import files, limits
from policylint.documents.clauses import Clause, clauses_of
from policylint.documents.package import Package
from policylint.documents.passages import Passage
from policylint.documents.plain import from_text
from policylint.documents.word import PICTURE, read_word
from policylint.errors import PolicylintError
from policylint.words import counted


class Document(NamedTuple):
    """`margins` are headers and footers. `remarks` say what could not be read."""

    path: str
    sha256: str
    clauses: list[Clause]
    margins: list[Passage]
    remarks: list[str]

    @property
    def has_lines(self) -> bool:
        return self.path.lower().endswith(files.TEXT_SUFFIXES)

    @property
    def passages(self) -> list[Passage]:
        return [passage for clause in self.clauses for passage in clause.passages]


def read_document(path: Path) -> Document:
    data, suffix = files.read_bytes(path, limits.DOCUMENT_BYTES), path.suffix.lower()
    notes: list[Passage] = []
    margins: list[Passage] = []
    remarks: list[str] = []
    if suffix in files.WORD_SUFFIXES:
        body, notes, margins = read_word(Package(data, str(path)))
        if pictures := sum(passage.text.count(PICTURE) for passage in body):
            remarks.append(f"{counted(pictures, 'picture')} in it could not be read.")
        body = [passage for passage in body if passage.text.replace(PICTURE, "").strip()]
    elif suffix == ".pdf":
        from policylint.documents.pdf import read_pdf

        body, remarks = read_pdf(data, str(path))
    elif suffix not in files.TEXT_SUFFIXES or files.document_kind(data):
        kind = files.document_kind(data) or "not a kind of document that can be read"
        raise PolicylintError(f"{path} is {kind}. Save it as a .docx, .pdf, .md or .txt file.")
    else:
        text = files.decode(data, path)
        _refuse_long(path, len(text))
        body = from_text(text, is_markdown=suffix != ".txt")
    _refuse_long(path, sum(len(passage.text) for passage in (*body, *notes, *margins)))
    if len(body) + len(notes) + len(margins) > limits.DOCUMENT_PARAGRAPHS:
        raise _over(path, f"more than {limits.DOCUMENT_PARAGRAPHS:,} paragraphs and rows")
    if any(len(passage.text) > limits.PARAGRAPH_LENGTH for passage in (*body, *notes, *margins)):
        raise _over(path, f"a paragraph of more than {limits.PARAGRAPH_LENGTH:,} characters")
    if not body:
        advice = " If it is a scan, ask for the original." if remarks else ""
        raise PolicylintError(f"{path} has no text.{advice}")
    clauses = clauses_of(body) + ([Clause("Footnotes", notes)] if notes else [])
    return Document(str(path), sha256(data).hexdigest(), clauses, margins, remarks)


def _refuse_long(path: Path, length: int) -> None:
    if length > limits.DOCUMENT_CHARACTERS:
        raise _over(path, f"more than {limits.DOCUMENT_CHARACTERS:,} characters")


def _over(path: Path, what: str) -> PolicylintError:
    return PolicylintError(f"{path} has {what}, which is the limit. Save the policy alone.")
