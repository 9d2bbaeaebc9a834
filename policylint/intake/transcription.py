"""A draft policy file from prose: the nearest starter, the certain facts, and each clause to do."""

import re
from collections.abc import Iterator
from pathlib import PurePath
from textwrap import wrap
from typing import NamedTuple

from policylint import limits, starters
from policylint.documents import facts
from policylint.documents.clauses import OPENING, Clause
from policylint.documents.heat_curves import Curve, heat_curves
from policylint.documents.reading import Document
from policylint.intake.placement import home_of, nearest_starter
from policylint.syntax.formatter import formatted
from policylint.syntax.nesting import parse
from policylint.syntax.source_text import SourceText
from policylint.syntax.tree import Item, Node
from policylint.words import counted, listed

_HEADER = """\
# A draft from {name}, on the {kind} starter.
#
# A line marked "From" was copied from the document. All the rest is the starter's, and made up.
# State each clause in the block below it, and name it there, as in   clause: 4
# Then delete its marker, which `check` reports until you do, and compare the two:
#
#   policylint check FILE --against DOCUMENT

"""
_UNSURE = "REPLACE: the starter's, not the document's"
_OIL = r"oil|ulsd|diesel|kerosene|distillate"


class Draft(NamedTuple):
    """`copied` names the facts that were filled in."""

    text: str
    starter: str
    copied: list[str]
    clauses: int
    remarks: list[str]


def transcribe(document: Document) -> Draft:
    kind = nearest_starter(document)
    draft = _Drafting(starters.starter(kind), document)
    draft.terms()
    draft.unit_ids()
    draft.heat_curves()
    draft.clauses()
    header = _HEADER.format(name=_plain(PurePath(document.path).name), kind=kind)
    text = formatted(SourceText(header + draft.text(), "the draft"))
    count = sum(clause.states_a_rule for clause in document.clauses)
    return Draft(text, kind, draft.copied, count, document.remarks)


def _plain(text: str) -> str:
    """Without the invisible characters that a policy file may not have."""
    return re.sub("[\u115f\u1160\u2800\u3164\uffa0]", "", "".join(filter(str.isprintable, text)))


def _quoted(text: str) -> str:
    return '"' + re.sub('["“”„]', "'", _plain(text)) + '"'


def _from(clause: Clause) -> str:
    return f"# From {_plain(clause.name)}"


def _comment(title: str, paragraphs: list[str]) -> list[str]:
    lines = [line for text in paragraphs for line in wrap(_plain(text), 88)]
    return [f"# {_plain(title)}", *(f"#   {line}" for line in lines)]


class _Drafting:
    """The starter's lines by their numbers, and the lines to put before each."""

    def __init__(self, starter: str, document: Document) -> None:
        self.document = document
        source = SourceText(starter, "the starter")
        self.blocks = [item for item in parse(source)[0].items if isinstance(item, Node)]
        self.policy = next(block for block in self.blocks if block.key == "policy")
        self.unit = next(block for block in self.blocks if block.key == "unit")
        # The starter's own instructions and examples would mislead.
        last = source.lines_of(self.unit.extent)[-1]
        self.lines = {n: source.lines[n - 1] for n in range(self.policy.span.line, last + 1)}
        self.before: dict[int, list[str]] = {}
        self.after: list[str] = []
        self.copied: list[str] = []
        for block in self.blocks:
            if block.span.line in self.lines and block is not self.policy:
                self._mark(block)

    def text(self) -> str:
        lines = [each for n, line in self.lines.items() for each in (*self.before.get(n, ()), line)]
        return "\n".join([*lines, *self.after]) + "\n"

    def _mark(self, item: Item) -> None:
        line = self.lines[item.span.line]
        self.lines[item.span.line] = f"{line.partition('  #')[0]}  # {_UNSURE}"

    def _put(self, item: Item, *lines: str) -> None:
        self.before.setdefault(item.span.line, []).extend(lines)

    def terms(self) -> None:
        fields = {item.key: item for item in self.policy.items}
        if title := facts.title(self.document):
            heading = f"policy {_quoted(title.value)} {{  {_from(title.clause)}"
            self.lines[self.policy.span.line] = heading
            self.copied.append("the title")
        for key in ("markets", "ten_percent_adder"):
            self._mark(fields[key])
        found = facts.terms(self.document)
        years = range(limits.FIRST_YEAR, limits.LAST_YEAR + 1)
        effective = found["effective"][0].value if "effective" in found else ""
        for key, values in found.items():
            is_date, value = key in ("effective", "expires"), values[0].value
            # An expiry alone could fall before the starter's own effective date.
            is_sound = not is_date or (int(value[:4]) in years and effective and value >= effective)
            if len(values) > 1 or not is_sound:
                said = [f"{fact.value}, in {fact.clause.name}" for fact in values]
                title_line = f"REPLACE: `{key}` was not copied. The document has:"
                self._put(fields.get(key, fields["markets"]), *_comment(title_line, said))
                continue
            line = f"{key}: {value if is_date else _quoted(value)}  {_from(values[0].clause)}"
            if key in fields:
                self.lines[fields[key].span.line] = line
            else:
                self._put(fields["markets"], line)
            self.copied.append(f"`{key}`")

    def unit_ids(self) -> None:
        if not (ids := facts.unit_ids(self.document)):
            return
        field = next(item for item in self.unit.items if item.key == "pjm_id")
        self.lines[field.span.line] = f"pjm_id: {ids[0].value}  {_from(ids[0].clause)}"
        for number, fact in enumerate(ids[1:], 2):
            self.after += [
                f"\nunit Unit{number} {{",
                f"like: {self.unit.name}  # REPLACE: state here whatever differs",
                f"pjm_id: {fact.value}  {_from(fact.clause)}",
                "}",
            ]
        self.copied.append(counted(len(ids), "unit ID"))

    def _curve_blocks(self) -> Iterator[tuple[str, Node]]:
        for block in (item for item in self.unit.items if isinstance(item, Node)):
            if block.key == "heat_input":
                yield block.name, block
            elif block.key == "configuration":
                inner = (i for i in block.items if isinstance(i, Node) and i.key == "heat_input")
                yield from ((block.name, each) for each in inner)

    def heat_curves(self) -> None:
        """A curve is filled in only where no other could belong."""
        curves, blocks = list(heat_curves(self.document)), dict(self._curve_blocks())

        def names(curve: Curve) -> list[str]:
            words = {name: _OIL if name == "oil" else name for name in blocks if name}
            return [name for name, w in words.items() if re.search(rf"\b({w})\b", curve.label)]

        homes = [names(curve) or ([""] if len(curves) == 1 else []) for curve in curves]
        filled = 0
        for curve, home in zip(curves, homes, strict=True):
            lines = [f"{key}: {getattr(curve, key)}" for key in ("x2", "x1", "x0")]
            if len(home) == 1 and homes.count(home) == 1 and (block := blocks.get(home[0])):
                for item in block.items:
                    if item.key in ("x2", "x1", "x0", "at"):
                        del self.lines[item.span.line]
                own = [f"{line}  {_from(curve.clause)}" for line in lines]
                self.lines[block.span.line] = "\n".join([self.lines[block.span.line], *own])
                filled += 1
            else:
                title = f"REPLACE: {curve.clause.name} has this curve. Put it where it belongs:"
                self._put(next(iter(blocks.values()), self.unit), *_comment(title, lines))
        if filled:
            self.copied.append(counted(filled, "heat curve"))

    def clauses(self) -> None:
        blocks = [block for block in self.blocks if block.span.line in self.lines]
        for clause in self.document.clauses:
            paragraphs = clause.text.split("\n")
            if clause.is_example:
                title = f"TO DO, {clause.name}: REPLACE with `example` blocks."
                self.after += ["", *_comment(title, paragraphs)]
            elif clause.states_a_rule or clause.label == OPENING:
                title = f"TO DO, {clause.name}: REPLACE with what it says."
                home = self.policy if clause.label == OPENING else home_of(clause, blocks)
                if home:
                    self._put(home, *_comment(title, paragraphs))
                else:
                    self.after += ["", *_comment(f"{title} Its place is not clear.", paragraphs)]


def summary(draft: Draft) -> str:
    copied = f"Copied {listed(draft.copied)}." if draft.copied else "No fact was certain."
    return (
        f"Started from the {draft.starter} starter. {copied} "
        f"Left to do: {counted(draft.clauses, 'clause')}, each marked TO DO."
    )
