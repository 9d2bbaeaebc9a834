"""Each request, answered by one of the editing functions."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

from lsprotocol import types

from policylint.editing import names
from policylint.editing.completion import CURSOR, complete
from policylint.editing.diagnostics import Diagnostic
from policylint.editing.document import Document, Edit, name_in
from policylint.editing.figures import hints
from policylint.editing.help import help_at
from policylint.editing.repairs import Care
from policylint.language_server.positions import Positions
from policylint.output.templates import markdown_code
from policylint.syntax.formatter import formatted

Client = types.ClientCapabilities
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
_CHOICES = {
    "field": types.CompletionItemKind.Field,
    "block": types.CompletionItemKind.Struct,
    "word": types.CompletionItemKind.EnumMember,
    "name": types.CompletionItemKind.Variable,
    "function": types.CompletionItemKind.Function,
    "unit": types.CompletionItemKind.Unit,
}
_SYMBOLS = {
    "source": types.SymbolKind.Variable,
    "series": types.SymbolKind.Variable,
    "define": types.SymbolKind.Constant,
    "method": types.SymbolKind.Method,
    "example": types.SymbolKind.Event,
}


@dataclass
class Opened:
    """One version of a document. It has `diagnostics` once it has been checked."""

    uri: str
    version: int | None
    positions: Positions
    diagnostics: list[Diagnostic] = field(default_factory=list)

    @property
    def document(self) -> Document:
        return self.positions.document

    def changed_by(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        return types.WorkspaceEdit({self.uri: [self.positions.edit(edit) for edit in edits]})

    def locations(self, mentions: Iterable[names.Mention]) -> list[types.Location]:
        return [types.Location(self.uri, self.positions.range(each.span)) for each in mentions]


def diagnostic(opened: Opened, found: Diagnostic) -> types.Diagnostic:
    finding = found.finding
    return types.Diagnostic(
        opened.positions.range(found.span),
        "\n".join(filter(None, (finding.message, finding.help, finding.authority))),
        _SEVERITIES[finding.severity],
        code=finding.rule,
        source="policylint",
    )


def failure(message: str) -> types.Diagnostic:
    top = types.Position(0, 0)
    text = f"The policy could not be checked in full. {message}"
    return types.Diagnostic(types.Range(top, top), text, _SEVERITIES["error"], source="policylint")


def _ability(client: Client, *path: str) -> Any:
    """A client may leave out any part of the path."""
    return reduce(lambda part, name: getattr(part, name, None), path, client.text_document)


def _hover(opened: Opened, params: types.HoverParams, client: Client) -> types.Hover | None:
    if not (help := help_at(opened.document, opened.positions.offset(params.position))):
        return None
    kind, paragraphs = types.MarkupKind.PlainText, [help.title, *help.paragraphs]
    formats = _ability(client, "hover", "content_format") or ()
    if types.MarkupKind.Markdown in formats:
        kind, paragraphs = types.MarkupKind.Markdown, [str(markdown_code(p)) for p in paragraphs]
        paragraphs[0] = f"**{paragraphs[0]}**"
    content = types.MarkupContent(kind, "\n\n".join(paragraphs))
    return types.Hover(content, opened.positions.range(help.span))


def _completion(
    opened: Opened, params: types.CompletionParams, client: Client
) -> list[types.CompletionItem]:
    offset = opened.positions.offset(params.position)
    start, choices = complete(opened.document, offset)
    snippets = _ability(client, "completion", "completion_item", "snippet_support")
    margin, items = opened.document.margin_at(offset), []
    for position, choice in enumerate(choices):
        is_snippet = snippets and CURSOR in choice.text
        if is_snippet:
            # The editor indents a snippet's lines itself.
            text = re.sub(r"[$}\\]", r"\\\g<0>", choice.text.replace(f"\n{margin}", "\n"))
            text = text.replace(CURSOR, "$0")
        else:
            text = choice.text.partition(CURSOR)[0].partition("\n")[0]
        items.append(
            types.CompletionItem(
                choice.label,
                kind=_CHOICES[choice.kind],
                detail=choice.meaning or None,
                sort_text=f"{position:04}",
                insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
                text_edit=opened.positions.edit(Edit(start, offset, text)),
            )
        )
    return items


def _definition(opened: Opened, params: types.DefinitionParams, _: Client) -> list[types.Location]:
    offset = opened.positions.offset(params.position)
    return opened.locations(names.definitions(opened.document, offset))


def _references(opened: Opened, params: types.ReferenceParams, _: Client) -> list[types.Location]:
    found = names.references(opened.document, opened.positions.offset(params.position))
    return opened.locations(
        m for m in found if params.context.include_declaration or not m.declares
    )


def _prepare_rename(
    opened: Opened, params: types.PrepareRenameParams, _: Client
) -> types.PrepareRenamePlaceholder | None:
    own = names.names_in(opened.document).at(opened.positions.offset(params.position))
    if own is None:
        return None
    return types.PrepareRenamePlaceholder(opened.positions.range(own.span), name_in(own.token))


def _rename(opened: Opened, params: types.RenameParams, _: Client) -> types.WorkspaceEdit:
    offset = opened.positions.offset(params.position)
    return opened.changed_by(names.rename(opened.document, offset, params.new_name))


def _outline(opened: Opened, _: object, __: Client) -> list[types.DocumentSymbol]:
    def symbol(heading: names.Heading) -> types.DocumentSymbol:
        return types.DocumentSymbol(
            f"{heading.key} {heading.name}".strip(),
            _SYMBOLS.get(heading.key, types.SymbolKind.Struct),
            opened.positions.range(heading.extent),
            opened.positions.range(heading.span),
            children=[symbol(inner) for inner in heading.inner],
        )

    return [symbol(heading) for heading in names.outline(opened.document)]


def _formatting(opened: Opened, _: object, __: Client) -> list[types.TextEdit]:
    """A syntax error is marked already, and must not stop an editor that formats as it saves."""
    document = opened.document
    edits = document.edits_to(formatted(document.source)) if document.parses else []
    return [opened.positions.edit(edit) for edit in edits]


def _quick_fixes(
    opened: Opened, params: types.CodeActionParams, _: Client
) -> list[types.CodeAction]:
    if params.context.only and types.CodeActionKind.QuickFix not in params.context.only:
        return []
    lines = range(params.range.start.line, params.range.end.line + 1)
    return [
        types.CodeAction(
            fix.title,
            types.CodeActionKind.QuickFix,
            [diagnostic(opened, found)],
            is_preferred=fix.care == Care.SAFE,
            edit=opened.changed_by(fix.edits),
        )
        for found in opened.diagnostics
        if opened.positions.position(found.span.start).line in lines
        for fix in found.fixes
    ]


def _inlay_hints(opened: Opened, params: types.InlayHintParams, _: Client) -> list[types.InlayHint]:
    placed = ((opened.positions.position(hint.offset), hint) for hint in hints(opened.document))
    return [
        types.InlayHint(position, hint.text, padding_left=True)
        for position, hint in placed
        if params.range.start <= position <= params.range.end
    ]


Answer = Callable[[Opened, Any, Client], object]
REQUESTS: dict[str, tuple[Answer, object]] = {
    types.TEXT_DOCUMENT_HOVER: (_hover, None),
    types.TEXT_DOCUMENT_COMPLETION: (
        _completion,
        types.CompletionOptions(trigger_characters=["$", "/", "("]),
    ),
    types.TEXT_DOCUMENT_DEFINITION: (_definition, None),
    types.TEXT_DOCUMENT_REFERENCES: (_references, None),
    types.TEXT_DOCUMENT_PREPARE_RENAME: (_prepare_rename, None),
    types.TEXT_DOCUMENT_RENAME: (_rename, None),
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (_outline, None),
    types.TEXT_DOCUMENT_FORMATTING: (_formatting, None),
    types.TEXT_DOCUMENT_CODE_ACTION: (
        _quick_fixes,
        types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix]),
    ),
    types.TEXT_DOCUMENT_INLAY_HINT: (_inlay_hints, None),
}
