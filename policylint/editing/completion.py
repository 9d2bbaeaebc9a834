"""What can be typed at a place, from the block and field that it is in."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

from policylint.binding.typecheck import BUILT_IN_WORDS
from policylint.editing.document import Document, Frame, Statement
from policylint.editing.help import REMARK_MEANINGS, declared_as, meaning_of
from policylint.editing.names import Mention, labelled_kind, named_kind, names_in, takes_formula
from policylint.lint.discovery import rule_book
from policylint.model.calendar_words import CalendarWord
from policylint.model.functions import Function
from policylint.model.schema import (
    Blocks,
    Definitions,
    FigureIn,
    Form,
    FormulaIn,
    GivenValues,
    Labelled,
    One,
    OneOf,
    Plain,
    Written,
    layout,
)
from policylint.quantities import units
from policylint.syntax.parser import span_of
from policylint.syntax.statements import CONTINUES
from policylint.syntax.tree import Node

Kind = Literal["field", "block", "word", "name", "function", "unit"]
CURSOR = "\0"
USUAL_UNITS = (
    "$/MMBtu", "$/MWh", "$/h", "$/start", "$/gal", "$/bbl", "$/ton", "$/Dth", "$/Mcf", "$/lb",
    "$/ESH", "$/MW", "$", "MW", "MWh", "MMBtu", "MMBtu/h", "MMBtu/MWh", "Btu/kWh", "MMBtu/gal",
    "Btu/gal", "MMBtu/bbl", "MMBtu/ton", "Btu/lb", "MMBtu/Mcf", "lb/MMBtu", "lb/MWh", "lb",
    "ton", "gal", "bbl", "Mcf", "hours", "minutes", "days", "months", "years", "starts", "ESH",
    "degF", "%",
)  # fmt: skip
_ANY_FIGURE = (Plain.SOURCE_VALUE, Plain.ABSENT_VALUE, Plain.DUE, None)
_NO_UNITS = ("number", "count", "yes_no")
_AFTER_NUMBER = re.compile(r"(?<![\w.:])(?<!\d-)\d[\d,]*(?<!,)(?:\.\d*)? +([$%A-Za-z/]*)$")


class Choice(NamedTuple):
    """`text` is what it inserts, where CURSOR marks the place to go on typing."""

    label: str
    kind: Kind
    meaning: str
    text: str


class Completion(NamedTuple):
    """The choices replace what is typed from `start` up to the cursor."""

    start: int
    choices: list[Choice]


def complete(document: Document, offset: int) -> Completion:
    line = document.line_at(offset)
    typed, rest = document.text[line.start : offset], document.text[offset : line.end]
    if waiver := re.fullmatch(r'\s*waive\s+"([a-z-]*)', typed, re.IGNORECASE):
        rules = (rule for rule in rule_book().rules.values() if rule.criterion)
        return Completion(offset - len(waiver[1]), [_plain(r.name, "word", r.what) for r in rules])
    if _is_in_prose(document, offset):
        return Completion(offset, [])
    start = offset - len(re.split(r"\W", typed)[-1])
    if (statement := _begun(document, start)) is None:
        margin = document.margin_at(offset)
        keys = _keys(document, document.frame_at(start), margin)
        # Where the rest of the line is written already, only its first word is wanted.
        is_bare = not rest.partition("#")[0].strip(" \t}")
        return Completion(start, [k if is_bare else k._replace(text=k.label) for k in keys])
    if unit := _AFTER_NUMBER.search(typed):
        return Completion(offset - len(unit[1]), list(_units(document, statement)))
    if document.text[start:offset][:1].isdigit():
        return Completion(offset, [])
    if not any(token.type == "COLON" for token in statement.tokens):
        return Completion(start, list(_labels(document, statement)))
    if statement.form is Plain.MEASURE:
        start = offset - len(re.split(r"[\s:]", typed)[-1])
    return Completion(start, list(_values(document, statement)))


def _is_in_prose(document: Document, offset: int) -> bool:
    for token in document.tokens:
        start, end, _ = span_of(token)
        if start < offset <= end:
            return token.type in ("COMMENT", "UNCLOSED_TEXT", "TEXT")
    return False


def _begun(document: Document, offset: int) -> Statement | None:
    """As much of a statement as stands before an offset, if it goes on there."""
    if not (statement := document.statement_before(offset - 1)):
        return None
    tokens = [token for token in statement.tokens if span_of(token).start < offset]
    kinds, between = [token.type for token in tokens], document.text[tokens[-1].end_pos : offset]
    goes_on = kinds[-1] in CONTINUES or kinds.count("OPEN_PAREN") > kinds.count("CLOSE_PAREN")
    if kinds[-1] == "OPEN_BRACE" or "}" in between or ("\n" in between and not goes_on):
        return None
    return statement._replace(tokens=tokens)


def _plain(word: str, kind: Kind, meaning: str = "") -> Choice:
    return Choice(word, kind, meaning, word)


def _keys(document: Document, frame: Frame, margin: str) -> Iterator[Choice]:
    """Those that the block must have come first, and none that it cannot have again."""
    present = {item.key for item in frame.node.items if ":" in document.source[item.span]}
    present |= {item.key for item in frame.node.items if isinstance(item, Node)}
    model = frame.model
    own = layout(model).items() if model else ()
    required = {key for key, (name, _) in own if model and model.model_fields[name].is_required()}
    for key, mark in sorted(frame.keys.items(), key=lambda pair: pair[0] not in required):
        is_single = isinstance(mark, One) or (isinstance(mark, Blocks) and mark.single)
        if isinstance(mark, GivenValues):
            yield from (c._replace(text=f"{c.text}: ") for c in _sources(document, frame))
            yield Choice("latest", "field", "The newest earlier value of a source", "latest ")
            yield Choice("previous", "field", "The price in force before an update", "previous: ")
        elif not (is_single and key in present):
            kind: Kind = "block" if isinstance(mark, Blocks) else "field"
            yield Choice(key, kind, meaning_of(mark), _opening(key, mark, margin))
    if frame.parent:
        yield Choice("note", "field", REMARK_MEANINGS["note"], f'note: "{CURSOR}"')
        yield Choice("waive", "field", REMARK_MEANINGS["waive"], f'waive "{CURSOR}": ""')


def _opening(key: str, mark: Written, margin: str) -> str:
    if isinstance(mark, Blocks):
        label = mark.model.labelled
        if not (label and label.need):
            return f"{key} {{\n{margin}  {CURSOR}\n{margin}}}"
        name = f'"{CURSOR}"' if label.form is Plain.TEXT else CURSOR
        return f"{key} {name} {{\n{margin}}}"
    if isinstance(mark, Definitions) or (isinstance(mark, Labelled) and mark.label.need):
        return f"{key} "
    return f'{key}: "{CURSOR}"' if isinstance(mark, One) and mark.form is Plain.TEXT else f"{key}: "


def _name(document: Document, declaration: Mention) -> Choice:
    return _plain(document.source[declaration.span], "name", declared_as(document, declaration))


def _declared(document: Document, kind: str, frame: Frame) -> Iterator[Choice]:
    return (_name(document, mention) for mention in names_in(document).in_reach(kind, frame))


def _sources(document: Document, frame: Frame) -> Iterator[Choice]:
    """Those that an example can give."""
    names = names_in(document)
    for mention in names.in_reach("value", frame):
        statement = mention.statement
        if statement.key == "source" and not names.field_of(statement.item, "value"):
            yield _name(document, mention)


def _words(form: Form | None) -> Iterator[Choice]:
    if isinstance(form, OneOf):
        yield from (_plain(word, "word") for word in form.words)
    elif isinstance(form, Plain):
        yield from (_plain(word, "word") for word in re.findall("`(.+?)`", form.value))


def _labels(document: Document, statement: Statement) -> Iterator[Choice]:
    if len(statement.tokens) > 1:
        return
    if statement.key == "latest":
        yield from _sources(document, statement.frame)
    elif kind := labelled_kind(statement):
        yield from _declared(document, kind, statement.frame)
    elif statement.labelled:
        yield from _words(statement.labelled.form)


def _values(document: Document, statement: Statement) -> Iterator[Choice]:
    form, is_formula = statement.form, takes_formula(statement)
    if is_formula and statement.tokens[-1].type not in (*CONTINUES, "COLON", "OPEN_PAREN"):
        yield from (_plain(word, "word") for word in ("and", "or"))
        return
    if form is Plain.MEASURE:
        yield from (_plain(unit, "unit") for unit in USUAL_UNITS)
    if not (is_formula and statement.values):
        yield from _words(form)
    if (kind := named_kind(statement)) and (is_formula or not isinstance(form, FigureIn)):
        yield from _declared(document, kind, statement.frame)
    if is_formula:
        prices = form.prices if isinstance(form, FormulaIn) else ()
        yield from (_plain(word, "name", BUILT_IN_WORDS[word]) for word in prices)
        for function in Function:
            meaning = function.value.usages[0].meaning
            yield Choice(str(function), "function", meaning, f"{function}({CURSOR})")
        yield from (_plain(str(word), "name", word.meaning) for word in CalendarWord)
        others = {"commodity", "previous", *map(str, CalendarWord)}
        yield from (_plain(w, "word", m) for w, m in BUILT_IN_WORDS.items() if w not in others)


def _units(document: Document, statement: Statement) -> Iterator[Choice]:
    """Only those that fit, where the number is a whole value. In a formula, any."""
    names, label = names_in(document), statement.labelled
    form = statement.form if statement.values or not label else label.form
    wanted = list(form.dimensions) if isinstance(form, FigureIn | FormulaIn) else []
    likely = []
    for mention in names.mentions:
        if mention.declares or not statement.span.holds(mention.span):
            continue
        for own in (d for d in names.declarations if d.symbol == mention.symbol):
            if field := names.field_of(own.statement.item, "measured_in"):
                likely.append(document.source[field.value_span])
    if statement.frame.node.key == "given":
        for unit in likely:
            with suppress(units.UnitError):
                wanted.append(units.measure(unit).dimension)
    elif not (takes_formula(statement) or isinstance(form, FigureIn) or form in _ANY_FIGURE):
        return
    in_fuel = any(node.key == "fuel" for node in statement.frame.path)
    if in_fuel and units.PER_MMBTU in wanted:
        wanted += map(units.MONEY.per, units.FUEL_MEASURES)
    fitting = [unit for unit in USUAL_UNITS if units.measure(unit).dimension in wanted]
    is_whole = all(token.type in ("QUANTITY", "_COMMA") for token in statement.values)
    found = fitting if fitting and is_whole else [*likely, *fitting, *USUAL_UNITS]
    yield from (_plain(unit, "unit") for unit in dict.fromkeys(found) if unit not in _NO_UNITS)
