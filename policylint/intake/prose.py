"""Reading a policy in prose. Words can show a flaw, but never that there is none."""

from collections.abc import Iterator

from policylint.documents import facts
from policylint.documents.reading import Document
from policylint.intake.passage_findings import finding_in, wording_findings
from policylint.intake.subjects import unmentioned
from policylint.lint.discovery import RuleBook
from policylint.lint.review import Finding
from policylint.words import counted


def prose_findings(document: Document, book: RuleBook, standard: str) -> Iterator[Finding]:
    for clause in document.clauses:
        for passage in clause.passages:
            yield from wording_findings(book, passage, clause.name, document.has_lines)
    for passage in document.margins:
        yield from wording_findings(book, passage, "a header or footer", costs=False)
    for subject in unmentioned(document, standard):
        yield finding_in(
            book.rules["missing-subject"],
            document.passages[0],
            "the whole document",
            f"No clause mentions {subject.what}.",
            "Add a clause on it. If one has it in other words, there is nothing to fix.",
            has_lines=document.has_lines,
        )._replace(authority=str(subject.source))


def title_of(document: Document) -> str:
    return title.value if (title := facts.title(document)) else ""


def prose_remarks(document: Document) -> list[str]:
    clauses = counted(sum(clause.states_a_rule for clause in document.clauses), "clause")
    said = [
        f"This is a policy in prose, with {clauses}. Prose is read but not proved, so it cannot "
        "pass. To prove it, start with `policylint transcribe`.",
        *document.remarks,
    ]
    if any(passage.text.startswith("Prepared with policylint") for passage in document.passages):
        said.append("It was written by `policylint export`, but encloses no policy file.")
    return said
