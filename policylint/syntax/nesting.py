"""Pairing braces. Where they do not pair, indentation shows which one is at fault."""

from contextlib import suppress
from itertools import accumulate

from policylint import limits
from policylint.syntax.source_text import Fault, SourceText, Span
from policylint.syntax.statements import HopelessError, Statement, read_statements
from policylint.syntax.tree import Field, Node

TOP_LEVEL = ("policy", "source", "fuel", "unit", "example", "series")


def parse(source: SourceText) -> tuple[Node, list[Fault]]:
    """The file as one block, and its syntax errors."""
    root = Node(Span(0, len(source.text), 1), "", None)
    faults = list(source.faults)
    statements: list[Statement] = []
    if not any(fault.rule == "limit-exceeded" for fault in faults):
        with suppress(HopelessError):
            statements = _shallow(source, faults)
    if len(faults) >= limits.FAULTS or (faults and not statements):
        root.damaged = True
        return root, faults
    depths = list(accumulate(map(_depth, statements), initial=0))
    for chunk in [statements] if min(depths) == depths[-1] == 0 else _chunks(statements):
        _Nester(source, root, chunk, faults).run()
    return root, faults


def _shallow(source: SourceText, faults: list[Fault]) -> list[Statement]:
    statements, depth = [], 0
    for statement in read_statements(source, faults):
        depth = max(0, (0 if _is_top_level(statement, source) else depth) + _depth(statement))
        if depth > limits.BLOCK_DEPTH:
            message = f"Blocks are nested deeper than the limit of {limits.BLOCK_DEPTH}."
            faults.append(Fault("limit-exceeded", statement.span, message, "Close some of them."))
            return []
        statements.append(statement)
    return statements


def _depth(statement: Statement) -> int:
    return -1 if statement.item is None else isinstance(statement.item, Node)


def _is_top_level(statement: Statement, source: SourceText | None = None) -> bool:
    item = statement.item
    if item is None or item.key not in TOP_LEVEL:
        return False
    if source and source.column(statement.span.start) > 1:
        return False
    return isinstance(item, Node) or (not item.values and item.label is not None)


def _chunks(statements: list[Statement]) -> list[list[Statement]]:
    chunks: list[list[Statement]] = [[]]
    for statement in statements:
        if _is_top_level(statement):
            chunks.append([])
        chunks[-1].append(statement)
    return chunks


class _Nester:
    def __init__(
        self, source: SourceText, root: Node, chunk: list[Statement], faults: list[Fault]
    ) -> None:
        self.source, self.chunk, self.faults = source, chunk, faults
        self.open = [root]
        self.unclosed = sum(map(_depth, chunk))
        self.indented = bool(self.unclosed) and len({self._indent(s.span) for s in chunk}) > 1
        self.guessing = bool(self.unclosed) and not self.indented

    def run(self) -> None:
        for statement in self.chunk:
            while self.unclosed > 0 and len(self.open) > 1 and self._has_left(statement):
                self._never_closed(statement.span.start)
            if statement.item is None:
                self._close(statement.span)
                continue
            item = statement.item
            if self.unclosed < 0 and isinstance(item, Field) and self._lacks_brace(item):
                item = Node(item.span, item.key, item.label, damaged=True)
                self.unclosed += 1
            self.open[-1].items.append(item)
            if isinstance(item, Node):
                item.damaged |= self.guessing
                self.open.append(item)
        while len(self.open) > 1:
            self._never_closed(self.chunk[-1].span.end)

    def _indent(self, span: Span) -> int:
        line = self.source.lines[span.line - 1].expandtabs(4)
        return len(line) - len(line.lstrip())

    def _lacks_brace(self, field: Field) -> bool:
        return not field.values and ":" not in self.source[field.span]

    def _has_left(self, statement: Statement) -> bool:
        block, item = self.open[-1], statement.item
        if not self.indented:
            return isinstance(item, Node) and len(self.open) > 2 and item.label is not None
        if statement.span.line == block.span.line:
            return False
        return self._indent(statement.span) < self._indent(block.span) + (item is not None)

    def _never_closed(self, end: int) -> None:
        block = self.open.pop()
        block.extent, block.closed = block.span._replace(end=end), False
        self.unclosed -= 1
        # An unclosed quote swallows a brace on its own line, and is reported already.
        last = block.items[-1] if block.items else None
        if not (isinstance(last, Field) and not last.values and "}" in self.source[last.span]):
            message = f"The `{{` of `{self.source[block.span]}` is never closed."
            self.faults.append(Fault("syntax", block.span, message, "Add `}` at the block's end."))

    def _close(self, span: Span) -> None:
        block = self.open[-1]
        too_deep = self.unclosed < 0 and self._indent(span) > self._indent(block.span)
        if len(self.open) == 1 or too_deep:
            self.unclosed += 1
            help = "Remove it, or add the `{` that it belongs to."
            self.faults.append(Fault("syntax", span, "This `}` closes nothing.", help))
        else:
            self.open.pop().extent = block.span.to(span)
