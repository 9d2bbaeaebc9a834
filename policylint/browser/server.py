"""The web server, which answers only its own page, on this computer."""

import asyncio
import json
import secrets
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from pydantic import ValidationError
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import Receive, Scope, Send

from policylint import files, limits
from policylint.browser.session import Ask, Session
from policylint.editing.storage import ChangedOnDiskError, EncodingError
from policylint.editing.worker import SupersededError
from policylint.errors import PolicylintError, own_fault, reason
from policylint.output.templates import render
from policylint.starters import KINDS

_LOOPBACK = "127.0.0.1"
_PORTS = range(20_000, 32_000)  # Below those that a system hands out for outgoing connections.
_REQUEST_BYTES = 8 * limits.POLICY_BYTES  # JSON may write one byte as six.
_TYPES = {".js": "text/javascript", ".css": "text/css"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Site:
    """Every address starts with the token, so no cookie is needed for another page to borrow."""

    def __init__(self, session: Session, port: int | None) -> None:
        self.session, self._port = session, port
        self.token = secrets.token_urlsafe(24)
        self._servers: list[tuple[uvicorn.Server, asyncio.Task[None]]] = []
        own = [path for path in Path(__file__).parent.iterdir() if path.suffix in _TYPES]
        self._assets = {p.name: p for p in (*own, files.packaged("reports") / "style.css")}

    def listen(self) -> str:
        """Returns the address. A browser keeps drafts by port, so each file has its own."""
        usual = _PORTS[int(self.session.key, 16) % len(_PORTS)]
        try:
            listener = socket.create_server(
                (_LOOPBACK, usual if self._port is None else self._port)
            )
        except OSError as error:
            if self._port is not None:
                raise PolicylintError(f"Cannot use port {self._port}: {reason(error)}.") from None
            listener = socket.create_server((_LOOPBACK, 0))
        config = uvicorn.Config(
            self,
            lifespan="off",
            ws="none",
            log_level="critical",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=1,
        )
        server = uvicorn.Server(config)
        self._servers.append((server, asyncio.create_task(server.serve([listener]))))
        return f"http://{_LOOPBACK}:{listener.getsockname()[1]}/{self.token}/"

    async def wait(self) -> None:
        try:
            await self._servers[0][1]
        finally:
            await self.session.stop()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = await self._respond(Request(scope, receive))
        response.headers.update(_HEADERS)
        await response(scope, receive, send)

    async def _respond(self, request: Request) -> Response:
        token, _, name = request.scope["path"].removeprefix("/").partition("/")
        if refusal := self._refusal(request, token):
            return PlainTextResponse(refusal, 403)
        if request.method == "GET" and not name:
            page = render("editor.html", kinds=KINDS, token=self.token)
            return Response(page, media_type="text/html")
        if request.method == "GET" and (asset := self._assets.get(name)):
            return Response(asset.read_bytes(), media_type=_TYPES[asset.suffix])
        if request.method == "POST" and (name == "create" or name in self.session.actions):
            return await self._act(name, request)
        return PlainTextResponse("There is no such page.", 404)

    def _refusal(self, request: Request, token: str) -> str:
        port, host = request.scope["server"][1], request.headers.get("host")
        if host not in (f"{_LOOPBACK}:{port}", f"localhost:{port}"):
            return "The editor does not answer to this host name."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The editor answers only its own page."
        if not secrets.compare_digest(token.encode(errors="replace"), self.token.encode()):
            return "Use the address that `policylint edit` printed. It is new at each start."
        return ""

    async def _act(self, name: str, request: Request) -> Response:
        body = bytearray()
        async for chunk in request.stream():
            body += chunk
            if len(body) > _REQUEST_BYTES:
                return _json({"error": "The policy is too large."}, 413)
        try:
            ask = Ask.model_validate_json(body)
        except ValidationError:
            return _json({"error": "The request could not be read."}, 400)
        try:
            if name == "create":
                self.session.create(ask.name)
                return _json({"address": self.listen() if self._port is None else ""})
            return _json(await self.session.actions[name](ask))
        except SupersededError:
            return _json({"superseded": True})
        except PolicylintError as error:
            kinds = {ChangedOnDiskError: "changed", EncodingError: "encoding"}
            return _json({"error": str(error), "kind": kinds.get(type(error), "")})
        except Exception as error:
            return _json({"error": own_fault(error)}, 500)


def _json(content: object, status: int = 200) -> Response:
    return Response(json.dumps(content), status, media_type="application/json")


def serve(session: Session, port: int | None, announce: Callable[[str], None]) -> None:
    """Runs until Ctrl+C, which is the usual way to end it."""

    async def run() -> None:
        site = Site(session, port)
        announce(site.listen())
        await site.wait()

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        asyncio.run(run())
