import asyncio
import importlib.util
from pathlib import Path

import pytest

from tests.editing.support import GAP, POLICYLINT, SAMPLE, endless_rule
from tests.support import FLAWED, edited, run_json, write

pytest_lsp = pytest.importorskip("pytest_lsp", reason="the `dev` extra is not installed")
types = importlib.import_module("lsprotocol.types")
pytestmark = pytest.mark.asyncio
PATIENCE = 120
# One line has characters of two, three and four bytes before its mistake, and ends as in Windows.
ODD_LINE = 'example "é≥😀x" { unit: CT11\n  day: 2027-01-12\n  hour: 1\n}\n'
ODD = f"\ufeff# soft\u00adhyphen\n{ODD_LINE}\n{SAMPLE}".replace("\n", "\r\n")


@pytest_lsp.fixture(config=pytest_lsp.ClientServerConfig([*POLICYLINT, "server"]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    yield
    await lsp_client.shutdown_session()
    assert lsp_client._server.returncode == 0


class Editor:
    """One open document, in a client that applies edits as the protocol says."""

    def __init__(self, client, name="p.fcp"):
        self.client, self.version, self.text = client, 0, ""
        self.id = types.TextDocumentIdentifier(Path(name).resolve().as_uri())

    async def start(self, name="visual-studio-code", encodings=None):
        abilities = pytest_lsp.client_capabilities(name)
        abilities.general = types.GeneralClientCapabilities(position_encodings=encodings)
        await self.client.initialize_session(types.InitializeParams(abilities))
        return self

    def type(self, text):
        self.version, self.text = self.version + 1, text
        if self.version == 1:
            item = types.TextDocumentItem(self.id.uri, "fcp", 1, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        else:
            own = types.VersionedTextDocumentIdentifier(self.version, self.id.uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(own, [change]))

    async def published(self):
        pushed = self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        return await asyncio.wait_for(pushed, PATIENCE)

    async def findings(self, text):
        self.type(text)
        while (pushed := await self.published()).version != self.version:
            pass
        return list(pushed.diagnostics)

    def place(self, words):
        lines = self.text[: self.text.index(words)].split("\n")
        return types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    async def ask(self, method, kind, **values):
        request = getattr(self.client, f"text_document_{method}_async")
        return await asyncio.wait_for(request(kind(text_document=self.id, **values)), PATIENCE)

    def after(self, edits):
        data, lines = self.text.encode("utf-16-le"), self.text.split("\n")

        def offset(at):
            before = "".join(f"{line}\n" for line in lines[: at.line])
            return len(before.encode("utf-16-le")) + 2 * at.character

        for edit in sorted(edits, key=lambda edit: offset(edit.range.start), reverse=True):
            new = edit.new_text.encode("utf-16-le")
            data = data[: offset(edit.range.start)] + new + data[offset(edit.range.end) :]
        return data.decode("utf-16-le")


async def test_the_findings_are_those_of_check_for_the_newest_version(client):
    editor = await Editor(client).start()
    for end in range(5):
        editor.type(SAMPLE[: 100 * end])
    found = await editor.findings(FLAWED.read_text("utf-8"))
    wanted = run_json("check", FLAWED, status=1)["files"][0]["findings"]
    assert [(d.code, d.range.start.line + 1, d.range.start.character + 1) for d in found] == [
        (f["rule"], f["line"], f["column"]) for f in wanted
    ]
    write("policylint.toml", 'ignore = ["no-such-rule"]')
    (failure,) = await editor.findings(SAMPLE)
    assert "could not be checked" in failure.message and "no-such-rule" in failure.message
    client.text_document_did_close(types.DidCloseTextDocumentParams(editor.id))
    assert not (await editor.published()).diagnostics


@pytest.mark.parametrize(("encoding", "column"), [("utf-16", 24), ("utf-8", 29), ("utf-32", 23)])
async def test_places_count_characters_as_the_editor_does(client, encoding, column):
    editor = await Editor(client).start("neovim", [encoding])
    (found,) = await editor.findings(ODD)
    assert found.range == types.Range(types.Position(1, column), types.Position(1, column + 4))
    editor.type(ODD.replace("CT11", "CT1"))
    at = types.Position(1, column + 3)
    (place,) = await editor.ask("definition", types.DefinitionParams, position=at)
    assert place.range.start == types.Position(39, 5)


async def test_edits_land_in_the_right_place_among_characters_outside_ascii(client):
    editor = await Editor(client).start()
    (found,) = await editor.findings(ODD)
    context = types.CodeActionContext([found])
    (fix,) = await editor.ask(
        "code_action", types.CodeActionParams, range=found.range, context=context
    )
    editor.type(editor.after(fix.edit.changes[editor.id.uri]))
    assert editor.text == ODD.replace("CT11", "CT1")

    at = editor.place("CT1")
    own = await editor.ask("prepare_rename", types.PrepareRenameParams, position=at)
    assert own.placeholder == "CT1"
    context = types.ReferenceContext(include_declaration=False)
    uses = await editor.ask("references", types.ReferenceParams, position=at, context=context)
    assert [use.range.start.line for use in uses] == [1, 58]
    change = await editor.ask("rename", types.RenameParams, position=at, new_name="GT")
    assert editor.after(change.changes[editor.id.uri]) == editor.text.replace("CT1", "GT")
    with pytest.raises(Exception, match="taken already"):
        await editor.ask(
            "rename", types.RenameParams, position=editor.place("hub"), new_name="supply"
        )

    options = types.FormattingOptions(2, True)
    edits = await editor.ask("formatting", types.DocumentFormattingParams, options=options)
    assert editor.after(edits) == editor.text.replace("{ unit:", "{\r\n  unit:")


async def test_hover_completion_outline_and_hints(client):
    editor = await Editor(client).start()
    editor.type(edited(SAMPLE, "A daily gas index", "[a](http://x) <b>"))
    hover = await editor.ask("hover", types.HoverParams, position=editor.place("hub)"))
    assert hover.contents.value.startswith("**source hub**")
    assert "\\[a\\](http\\://x) &lt;b&gt;" in hover.contents.value
    whole = types.Range(types.Position(0, 0), types.Position(99, 0))
    (hint,) = await editor.ask("inlay_hint", types.InlayHintParams, range=whole)
    assert hint.label == "21.82 to 25.49 $/MWh, no-load 930.00 $/h, gas by spot"
    assert hint.position.line == editor.place("example").line

    editor.type(edited(SAMPLE, "930.00 $/h", "930.00 $ ", "price: hub", "price: lat ("))
    outline = await editor.ask("document_symbol", types.DocumentSymbolParams)
    assert [inner.name for inner in outline[3].children] == ["method spot", "method contract"]
    at = editor.place(" \n  }\n}")
    (unit,) = await editor.ask("completion", types.CompletionParams, position=at)
    assert "no_load: 930.00 $/h \n" in editor.after([unit.text_edit])
    items = await editor.ask("completion", types.CompletionParams, position=editor.place(" (\n"))
    assert next(i.text_edit.new_text for i in items if i.label == "latest") == "latest($0)"


async def test_a_slow_proof_holds_up_neither_help_nor_the_next_findings():
    client = await pytest_lsp.ClientServerConfig([*POLICYLINT, "server", *endless_rule()]).start()
    try:
        editor = await Editor(client).start()
        editor.type(edited(SAMPLE, "Sample", "Endless"))
        async with asyncio.timeout(PATIENCE):
            while not Path("started").exists():
                await asyncio.sleep(0.05)
        assert await editor.ask("hover", types.HoverParams, position=editor.place("covers"))
        assert "trigger-gap" in [
            found.code for found in await editor.findings(edited(SAMPLE, *GAP))
        ]
    finally:
        await client.shutdown_session()
        await client.stop()
