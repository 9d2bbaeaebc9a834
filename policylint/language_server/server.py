"""The server's life, its open documents, and the findings that it pushes."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from policylint.editing.diagnostics import diagnose, warm_up
from policylint.editing.document import Document
from policylint.editing.worker import SupersededError, Worker, reserved_output
from policylint.errors import PolicylintError
from policylint.language_server import features
from policylint.language_server.features import Opened
from policylint.language_server.positions import Positions
from policylint.lint.settings import Settings
from policylint.version import __version__


class Server(LanguageServer):
    def __init__(self, read_settings: Callable[[], Settings]) -> None:
        whole_text = types.TextDocumentSyncKind.Full
        super().__init__("policylint", __version__, text_document_sync_kind=whole_text)
        self.read_settings = read_settings
        self.opened: dict[str, Opened] = {}
        self.was_shut_down = False
        self._worker = Worker(warm_up)
        self._stale: dict[str, None] = {}
        self._checking: asyncio.Task[None] | None = None

    def update(self, uri: str) -> None:
        own = self.workspace.get_text_document(uri)
        positions = Positions(Document(own.source, own.path), self.workspace.position_codec)
        self.opened[uri] = Opened(uri, own.version, positions)
        # The document that is being typed in goes first.
        self._stale = {uri: None} | self._stale
        self._checking = asyncio.create_task(self._check_stale())

    async def _check_stale(self) -> None:
        with suppress(SupersededError):
            while self._stale and self._checking is asyncio.current_task():
                opened = self.opened[next(iter(self._stale))]
                found = await self._findings(opened)
                if self.opened.get(opened.uri) is opened:
                    self._stale.pop(opened.uri, None)
                    self.publish(opened, found)

    async def _findings(self, opened: Opened) -> list[types.Diagnostic]:
        """Whatever keeps the check from being done is shown, since silence looks like a pass."""
        try:
            diagnosis = await self._worker.run(diagnose, opened.document, self.read_settings())
        except PolicylintError as error:
            return [features.failure(str(error))]
        opened.diagnostics = diagnosis.diagnostics
        failures = map(features.failure, diagnosis.review.failures)
        return [*failures, *(features.diagnostic(opened, each) for each in diagnosis.diagnostics)]

    def publish(self, opened: Opened, found: list[types.Diagnostic]) -> None:
        message = types.PublishDiagnosticsParams(opened.uri, found, opened.version)
        self.text_document_publish_diagnostics(message)

    def close(self, uri: str) -> None:
        self._stale.pop(uri, None)
        if opened := self.opened.pop(uri, None):
            self.publish(opened, [])

    async def stop_checking(self) -> None:
        self.was_shut_down = True
        if self._checking:
            self._checking.cancel()
            await asyncio.wait([self._checking])
        await self._worker.stop()


def serve(read_settings: Callable[[], Settings]) -> int:
    """Settings are read anew for each check, so that a change to them needs no restart."""
    server = Server(read_settings)

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.update(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.update(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.close(params.text_document.uri)

    @server.feature(types.SHUTDOWN)
    async def shut_down(params: None) -> None:
        await server.stop_checking()

    for method, (answer, options) in features.REQUESTS.items():
        server.feature(method, options)(_handler(server, answer))
    server.start_io(stdout=reserved_output())
    return int(not server.was_shut_down)


def _handler(server: Server, answer: features.Answer) -> Callable[[Any], object]:
    def handle(params: Any) -> object:
        opened = server.opened.get(params.text_document.uri)
        try:
            return opened and answer(opened, params, server.client_capabilities)
        except PolicylintError as error:
            raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed) from None

    return handle
