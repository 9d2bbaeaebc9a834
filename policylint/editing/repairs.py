"""The edits that answer each kind of finding."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from enum import IntEnum
from typing import NamedTuple

from lark import Token

from policylint.editing.document import Document, Edit, Statement
from policylint.editing.names import takes_formula
from policylint.lint.review import Finding
from policylint.model.schema import Blocks, Definitions, FigureIn, FormulaIn, Labelled, One, Plain
from policylint.quantities import units
from policylint.syntax.parser import span_of
from policylint.syntax.source_text import Span
from policylint.syntax.tree import Field, Item, Node


class Care(IntEnum):
    """How much of a look a fix needs."""

    SAFE = 0  # It has one reading, and cannot change a price or hide a finding.
    UNSAFE = 1  # It is probably what was meant.
    CHOICE = 2  # Only the author can say, so only an editor offers it.


class Fix(NamedTuple):
    title: str
    care: Care
    edits: tuple[Edit, ...]


class Site(NamedTuple):
    """A finding, and the statement that it is in."""

    document: Document
    finding: Finding
    span: Span
    statement: Statement

    @property
    def marked(self) -> str:
        return self.document.source[self.span]

    def search(self, pattern: str) -> Iterator[re.Match[str]]:
        """Matches within the statement that take in the place of the finding."""
        start, end, _ = self.statement.span
        for match in re.compile(pattern, re.IGNORECASE).finditer(self.document.text, start, end):
            if match.start() <= self.span.start < match.end():
                yield match


Repair = Callable[[Site], Iterator[Fix]]
_OPERATORS = {
    "=": "==", "===": "==", "<>": "!=", "=>": ">=", "=<": "<=", "&&": "and", "||": "or",
}  # fmt: skip
# These bind differently in the languages that they come from.
_LOOSE_OPERATORS = {"&": "and", "|": "or", "!": "not"}
_TRUTHS = {"true": "yes", "false": "no", '"yes"': "yes", '"no"': "no"}
# The advice of other rules is a claim about the plant, which only its author can make.
_MECHANICAL = ("slope-flag", "dual-fuel-lowest-cost", "dual-fuel-hourly", "out-of-season-emissions")


def _write(start: int, end: int, text: str, care: Care, title: str = "") -> Fix:
    return Fix(title or f"Write `{text.strip()}`", care, (Edit(start, end, text),))


def _removal(document: Document, span: Span) -> Edit:
    """Its line goes too, unless something else stands there."""
    first, last = document.line_at(span.start), document.line_at(span.end)
    before, after = document.text[first.start : span.start], document.text[span.end : last.end]
    if before.strip() or after.strip():
        return Edit(span.start, last.end - len(after.lstrip()), "")
    return Edit(first.start, min(last.end + 1, len(document.text)), "")


def _setting(document: Document, block: Node, key: str, value: str) -> Edit:
    for item in block.items:
        if isinstance(item, Field) and item.key == key:
            return Edit(item.value_span.start, item.value_span.end, value)
    brace = document.text.index("{", block.span.end) + 1
    line, margin = document.line_at(brace), document.margin_at(block.span.start)
    if document.text[brace : line.end].partition("#")[0].strip():
        return Edit(brace, brace, f"\n{margin}  {key}: {value}\n{margin} ")
    return Edit(line.end, line.end, f"\n{margin}  {key}: {value}")


def _colon(site: Site) -> Iterator[Fix]:
    """`kind = index`, `kind index`, and a heading without its brace."""
    statement, mark = site.statement, site.statement.mark
    tokens = statement.tokens
    if any(token.type in ("COLON", "OPEN_BRACE") for token in tokens):
        return
    needs_label = isinstance(mark, Definitions) or (isinstance(mark, Labelled) and mark.label.need)
    heading = tokens[: 2 if isinstance(mark, One) else 3]
    equals = next((n for n, token in enumerate(heading) if n and token == "="), 0)
    if isinstance(mark, Blocks):
        if len(tokens) <= 2:
            yield _write(statement.span.end, statement.span.end, " {", Care.UNSAFE, "Add the `{`")
    elif equals:
        start, end = span_of(tokens[equals - 1]).end, span_of(tokens[equals]).end
        yield _write(start, end, ":", Care.SAFE, "Write `:` in place of `=`")
    elif (isinstance(mark, One) and len(tokens) > 1) or (needs_label and len(tokens) > 2):
        last = 1 if needs_label else 0
        # A dash there may stand for the colon, or be a minus sign.
        care = Care.CHOICE if tokens[last + 1].type == "SIGN" else Care.SAFE
        end = span_of(tokens[last]).end
        yield _write(end, end, ":", care, "Add the `:`")


def _operator(site: Site) -> Iterator[Fix]:
    if not (site.statement.values and takes_formula(site.statement)):
        return
    for match in site.search("[=<>&|!]+"):
        if meant := (_OPERATORS | _LOOSE_OPERATORS).get(match[0]):
            text = site.document.text
            before = "" if text[match.start() - 1] in " (" else " "
            after = "" if text[match.end() : match.end() + 1].isspace() else " "
            care = Care.SAFE if match[0] in _OPERATORS else Care.UNSAFE
            yield _write(*match.span(), before + meant + after, care)


def _semicolon(site: Site) -> Iterator[Fix]:
    # At the start of a line, it may be meant to start a comment.
    for match in site.search(" *; *") if site.statement.key != ";" else ():
        rest = site.document.text[match.end() : site.statement.span.end]
        if not rest:
            yield _write(*match.span(), "", Care.SAFE, "Remove the `;`")
        elif re.match(r"[A-Za-z_]\w*( [\w -]+)?: ", rest):
            margin = site.document.margin_at(match.start())
            yield _write(*match.span(), f"\n{margin}", Care.SAFE, "Start a new line at the `;`")
        else:
            yield _write(*match.span(), ", ", Care.UNSAFE, "Write `,` in place of `;`")


def _quotes(site: Site) -> Iterator[Fix]:
    statement, title = site.statement, "Put it in double quotes"
    single = list(site.search("""['‘]([^'‘’"“”\n]*)['’](?!\\w)"""))
    for match in single:
        # In a formula, text is prose, which is a different thing from a name.
        care = Care.UNSAFE if takes_formula(statement) else Care.SAFE
        yield _write(*match.span(), f'"{match[1]}"', care, title)
    if statement.tokens[-1].type == "UNCLOSED_TEXT":
        if not re.search("[#{}]", last := statement.tokens[-1]):
            end = span_of(last).start + len(last.rstrip())
            yield _write(end, end, '"', Care.UNSAFE, "Close the quote")
    elif statement.values and (statement.form is Plain.TEXT or statement.key == "note"):
        start, end = span_of(statement.values[0]).start, statement.span.end
        if not single and not re.search('["“”„\n{]', words := site.document.text[start:end]):
            yield _write(start, end, f'"{words}"', Care.UNSAFE, title)


def _date(site: Site) -> Iterator[Fix]:
    for match in site.search(r"(\d\d?)/(\d\d?)/(\d{4})"):
        first, second, year = map(int, match.groups())
        days = []
        for month, day in dict.fromkeys([(first, second), (second, first)]):
            with suppress(ValueError):
                days.append(date(year, month, day))
        for each in days:
            title = f"Write `{each}`, for {each:%B} {each.day}"
            care = Care.SAFE if len(days) == 1 else Care.CHOICE
            yield _write(*match.span(), str(each), care, title)


def _clock(site: Site) -> Iterator[Fix]:
    for match in site.search(r"\b(1[0-2]|0?[1-9]):([0-5]\d) *([ap])(?:m\b|\.m\.)"):
        hour = int(match[1]) % 12 + (12 if match[3].lower() == "p" else 0)
        # People disagree about which day midnight belongs to, and whether noon is a.m.
        care = Care.UNSAFE if match[1] == "12" else Care.SAFE
        yield _write(*match.span(), f"{hour:02}:{match[2]}", care)


def _decimal_comma(site: Site) -> Iterator[Fix]:
    if "decimal comma" in site.finding.message and re.fullmatch(r"\D*\d+,\d+[^\d,.]*", site.marked):
        yield _write(site.span.start, site.span.end, site.marked.replace(",", "."), Care.UNSAFE)


def _brackets(site: Site) -> Iterator[Fix]:
    document, statement, item = site.document, site.statement, site.statement.item
    if site.marked == "}":
        yield Fix("Remove this `}`", Care.UNSAFE, (_removal(document, site.span),))
    elif site.marked == "(" and "never closed" in site.finding.message:
        # Where it closes decides the price.
        yield _write(statement.span.end, statement.span.end, ")", Care.CHOICE, "Add `)` at the end")
    elif isinstance(item, Node) and not item.closed and "`{`" in site.finding.message:
        end = document.line_at(_end_of(item)).end
        margin = document.margin_at(item.span.start)
        if all(inner.closed for inner in item.items if isinstance(inner, Node)):
            yield _write(end, end, f"\n{margin}}}", Care.UNSAFE, "Add the `}`")


def _end_of(item: Item) -> int:
    if isinstance(item, Node) and item.closed:
        return item.extent.end
    return _end_of(item.items[-1]) if isinstance(item, Node) and item.items else item.span.end


def _nearest_name(site: Site) -> Iterator[Fix]:
    if not (meant := re.match("Did you mean `(.+?)`", site.finding.help)):
        return
    wrong = re.findall("`(.+?)`", site.finding.message)
    for word in reversed(wrong):
        pattern = rf'"{re.escape(word)}"|(?<![A-Za-z_]){re.escape(word)}(?!\w)'
        if found := re.search(pattern, site.marked, re.IGNORECASE):
            name = meant[1] if re.fullmatch(r"[A-Za-z_]\w*|\W", meant[1]) else f'"{meant[1]}"'
            start, is_same = site.span.start, found[0].lower() == f'"{name}"'
            care = Care.SAFE if is_same else Care.UNSAFE
            yield _write(start + found.start(), start + found.end(), name, care)
            return


def _spelling(site: Site) -> Iterator[Fix]:
    """`true` for `yes`, and a date or time in quotes."""
    (start, end, _), form = site.span, site.statement.form
    if form is Plain.YES_NO and (truth := _TRUTHS.get(site.marked.lower())):
        yield _write(start, end, truth, Care.SAFE)
    shapes = {Plain.DATE: r'"\d{4}-\d\d-\d\d"', Plain.TIME: r'"\d\d:\d\d"'}
    if isinstance(form, Plain) and form in shapes and re.fullmatch(shapes[form], site.marked):
        yield _write(start, end, site.marked[1:-1], Care.SAFE)


def _unit(site: Site) -> Iterator[Fix]:
    form, (start, end, _) = site.statement.form, site.span
    for match in site.search(r"(?<=[\d ])\$(?: */ *[A-Za-z]+)+"):
        if " " in match[0] and "no number stands before it" in site.finding.message:
            yield _write(*match.span(), match[0].replace(" ", ""), Care.UNSAFE)
    if site.finding.help == "Did you mean $/MWh?" and site.marked.endswith("/MW"):
        yield _write(start, end, f"{site.marked}h", Care.UNSAFE)
    is_bare = re.fullmatch(r"-?[\d,.]+", site.marked) and "this needs" in site.finding.message
    if is_bare and isinstance(form, FigureIn | FormulaIn):
        for dimension in form.dimensions:
            # An amount could as well be in gallons, tons or cents.
            care = Care.UNSAFE if form.dimensions == (units.POWER,) else Care.CHOICE
            yield _write(start, end, f"{site.marked} {dimension}", care)


def _repeated_line(site: Site) -> Iterator[Fix]:
    def words(tokens: list[Token]) -> list[str]:
        return [token.value for token in tokens]

    own = site.statement
    for other in site.document.statements if isinstance(own.item, Field) else ():
        is_earlier = other.frame.node is own.frame.node and other.span < own.span
        if is_earlier and words(other.tokens) == words(own.tokens):
            yield Fix("Remove the repeated line", Care.SAFE, (_removal(site.document, own.span),))
            return


def _idle_waiver(site: Site) -> Iterator[Fix]:
    yield Fix("Remove the waiver", Care.SAFE, (_removal(site.document, site.statement.span),))


def _last_method(site: Site) -> Iterator[Fix]:
    """At a fuel with a gap, or at a method with no trigger."""
    item, is_gap = site.statement.item, site.finding.rule == "trigger-gap"
    fuel = item if is_gap and isinstance(item, Node) else site.statement.frame.node
    methods = [each for each in fuel.items if isinstance(each, Node) and each.key == "method"]
    # A block that is `like` another may have more methods than it shows.
    if methods and (is_gap or item is methods[-1]) and not any(i.key == "like" for i in fuel.items):
        edit = _setting(site.document, methods[-1], "when", "otherwise")
        title = f"Use method {methods[-1].name} whenever no earlier one applies"
        yield Fix(title, Care.CHOICE if is_gap else Care.UNSAFE, (edit,))


def _zero_point(site: Site) -> Iterator[Fix]:
    item = site.statement.item
    if not (isinstance(item, Field) and item.key == "points" and len(item.values) > 1):
        return
    first, second = (value.span.start for value in item.values[:2])
    if site.finding.help == "Add a point at 0 MW.":
        yield _write(first, first, "0 MW, ", Care.UNSAFE, "Add a point at 0 MW")
    elif site.finding.help == "Remove that point.":
        yield _write(first, second, "", Care.UNSAFE, "Remove the point at 0 MW")


def _as_advised(site: Site) -> Iterator[Fix]:
    """Any rule whose advice begins "Write `key: value`"."""
    if not (advice := re.match(r"Write `(\w+): ([^`]+)`[.,]", site.finding.help)):
        return
    (key, value), (_, item, frame) = advice.groups(), site.statement
    block = frame.inner(item) if isinstance(item, Node) else frame
    if isinstance(block.keys.get(key), One) and "..." not in value:
        care = Care.UNSAFE if site.finding.rule in _MECHANICAL else Care.CHOICE
        edit = _setting(site.document, block.node, key, value)
        yield Fix(f"Write `{key}: {value}`", care, (edit,))


_REPAIRS: dict[str, tuple[Repair, ...]] = {
    "syntax": (_colon, _operator, _semicolon, _quotes, _date, _clock, _decimal_comma, _brackets),
    "unknown-name": (_nearest_name, _unit),
    "invalid-field": (_nearest_name, _spelling, _quotes),
    "unit-mismatch": (_unit,),
    "duplicate-name": (_repeated_line,),
    "limit-exceeded": (),
    "unused-waiver": (_idle_waiver,),
    "trigger-gap": (_last_method,),
    "missing-trigger": (_last_method,),
    "sloped-offer-start": (_zero_point,),
    "stepped-offer-start": (_zero_point,),
}


def repairs_for(finding: Finding) -> tuple[Repair, ...]:
    if finding.undecided:
        return ()
    advised = (_as_advised,) if finding.help.startswith("Write `") else ()
    return _REPAIRS.get(finding.rule, advised)
