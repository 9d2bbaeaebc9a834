"""Help for the word under the cursor, from the same descriptions as the reference page."""

import re
from itertools import islice
from typing import NamedTuple

from lark import Token

from policylint.binding.typecheck import BUILT_IN_WORDS
from policylint.editing.document import Document, Statement, name_in
from policylint.editing.figures import steps_on
from policylint.editing.names import Mention, definitions, names_in, takes_formula
from policylint.lint.discovery import rule_book
from policylint.model.functions import FUNCTIONS
from policylint.model.schema import Blocks, Definitions, GivenValues, Labelled, One, Written
from policylint.output.reference import described_form, heading_of, summary_of
from policylint.quantities import units
from policylint.quantities.numbers import shown
from policylint.syntax.parser import span_of
from policylint.syntax.source_text import Span
from policylint.syntax.tree import Node
from policylint.words import sentence

REMARK_MEANINGS = {
    "note": "Your own paragraph, for the Word document",
    "clause": "The clauses of a policy in prose that this block states",
    "waive": "Sets a rule aside within this block. The verdict becomes `waived`, never `pass`",
}
_EXAMPLES_SHOWN = 4
_SUMMED_UP_BY = ("kind", "type", "value", "measured_in", "publisher", "price", "amount")


class Help(NamedTuple):
    """`paragraphs` are plain text, in which `quoted` words are code."""

    span: Span
    title: str
    paragraphs: list[str]


def help_at(document: Document, offset: int) -> Help | None:
    if not (found := document.word_at(offset)):
        return None
    statement, token = found
    costed = statement
    if declared := definitions(document, offset):
        costed = declared[0].statement
        title = f"{costed.key} {document.source[declared[0].span]}"
        said = [
            sentence(f"Line {each.span.line}: {declared_as(document, each)}") for each in declared
        ]
    elif described := _word(statement, token) or _field(statement):
        title, said = described
    else:
        return None
    return Help(span_of(token), title, [*said, *_in_examples(document, costed)])


def meaning_of(mark: Written) -> str:
    if isinstance(mark, Blocks):
        return summary_of(mark.model)
    return "" if isinstance(mark, GivenValues) else mark.meaning


def declared_as(document: Document, declaration: Mention) -> str:
    """A few words on what a name stands for."""
    statement, written = declaration.statement, document.source.written
    if not isinstance(statement.item, Node):
        values = statement.values
        return written(span_of(values[0]).to(span_of(values[-1]))) if values else "a definition"
    fields = (names_in(document).field_of(statement.item, key) for key in _SUMMED_UP_BY)
    return ", ".join(written(field.value_span) for field in fields if field) or statement.key


def _word(statement: Statement, token: Token) -> tuple[str, list[str]] | None:
    word = name_in(token).lower()
    if statement.key == "waive" and token is statement.label:
        rule = rule_book().rules.get(word)
        return rule and (rule.name, [rule.what, rule.why])
    if token.type == "QUANTITY":
        return _unit(re.sub(r"-?[0-9.,]+(?:[eE][-+]?[0-9]+)?|\s", "", token, count=3))
    if token is statement.tokens[0] or token.type != "NAME" or not takes_formula(statement):
        return None
    if statement.is_call(token) and word in FUNCTIONS:
        usages = FUNCTIONS[word].value.usages
        return word, [f"`{usage.example}`: {sentence(usage.meaning)}" for usage in usages]
    if word == "otherwise":
        return word, ["Always holds, so this method applies whenever no earlier one does."]
    return (word, [sentence(BUILT_IN_WORDS[word])]) if word in BUILT_IN_WORDS else None


def _unit(written: str) -> tuple[str, list[str]] | None:
    """Only a unit that is converted needs a word."""
    try:
        measure = units.measure(written)
    except units.UnitError:
        return None
    if measure.factor == 1 or measure.dimension == units.NUMBER:
        return None
    return written, [f"1 {written} is {shown(measure.factor)} {measure.dimension}."]


def _field(statement: Statement) -> tuple[str, list[str]] | None:
    key, mark = statement.key, statement.mark
    if key in REMARK_MEANINGS:
        return key, [sentence(REMARK_MEANINGS[key])]
    if mark is None:
        return None
    said = [sentence(meaning_of(mark))]
    if isinstance(mark, One | Labelled):
        form = described_form(mark.form)
        if mark.many:
            said.append(f"Write one or more of these: {form}.")
        elif form.startswith("`"):
            said.append(f"Write one of {form}.")
        else:
            said.append(f"Write {form}.")
    title = "define name" if isinstance(mark, Definitions) else heading_of(key, statement.labelled)
    return title, said


def _in_examples(document: Document, statement: Statement) -> list[str]:
    """What a line, or a small block such as a method or a cost, comes to in each example."""
    item = statement.item
    if isinstance(item, Node) and not statement.frame.parent:
        return []
    extent = item.extent if isinstance(item, Node) else item.span
    lines = document.source.lines_of(extent)
    return [
        f"In “{title}”, {step.name}: {step.result}."
        for title, step in islice(steps_on(document, lines), _EXAMPLES_SHOWN)
    ]
