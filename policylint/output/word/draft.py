"""Clauses that are held back, so that what several units share can be said once."""

from collections.abc import Iterable, Sequence

from policylint.output.tables import Table
from policylint.output.word.maths import Row
from policylint.output.word.writer import Writer

# A clause and what follows it, each as the name of a method of the Writer and its arguments.
Passage = list[tuple[str, tuple[object, ...]]]


class Draft:
    def __init__(self) -> None:
        self.passages: list[Passage] = []

    def clause(self, text: str, lead: str = "", notes: Sequence[str] = ()) -> None:
        self.passages.append([("clause", (text, lead, notes))])

    def equation(self, parts: Row) -> None:
        self.passages[-1].append(("equation", (parts,)))

    def paragraphs(self, texts: Sequence[str]) -> None:
        self.passages[-1].append(("paragraphs", (texts,)))

    def notes(self, texts: Sequence[str]) -> None:
        self.passages[-1].append(("notes", (texts,)))

    def table(self, table: Table, shares: Sequence[float]) -> None:
        self.passages[-1].append(("table", (table, shares)))

    def leave_out(self, said: Sequence[Passage]) -> None:
        self.passages = [passage for passage in self.passages if passage not in said]


def write_out(writer: Writer, passages: Iterable[Passage]) -> None:
    for passage in passages:
        for method, arguments in passage:
            getattr(writer, method)(*arguments)
