"""What the page can ask for. The only file that it can touch is the one being edited."""

import asyncio
import os
import re
from base64 import b64encode
from collections.abc import Awaitable, Callable
from difflib import unified_diff
from hashlib import sha256
from pathlib import Path

from pydantic import BaseModel

from policylint.browser import panes
from policylint.browser.panes import Answer, Text
from policylint.editing import storage
from policylint.editing.diagnostics import warm_up
from policylint.editing.trial import Trial
from policylint.editing.worker import Worker
from policylint.errors import PolicylintError
from policylint.lint.settings import Settings
from policylint.starters import starter

_FILE_NAME = re.compile(
    r"(?!(?:con|prn|aux|nul|com\d|lpt\d)\b)\w[\w .,()&'-]{0,100}", re.IGNORECASE
)
# A starter begins with the commands to run, for which the page has buttons.
_COMMANDS = re.compile(r" Then:\n#\n(?:#   policylint .*\n)+")


class Ask(BaseModel):
    """Each action reads the parts that it needs. `at` counts UTF-16 units, as JavaScript does."""

    text: str = ""
    at: int = 0
    name: str = ""
    revision: str = ""
    as_utf8: bool = False
    trial: Trial | None = None


Action = Callable[[Ask], Awaitable[Answer]]


class Session:
    def __init__(self, path: Path | None, settings: Settings) -> None:
        self.path, self.settings = path, settings
        if path:
            storage.read(path)
            if not path.exists() and path.suffix.lower() != ".fcp":
                raise PolicylintError(f"{path} does not exist. A new policy's name ends in .fcp.")
        self._checker, self._writer = Worker(warm_up), Worker(panes.warm_up_word)
        self.actions: dict[str, Action] = {
            "open": self._open,
            "save": self._save,
            "starter": self._starter,
            "check": self._check,
            "filing": self._filing,
            "download": self._download,
            "complete": self._quickly(lambda text, ask: panes.completion(text, ask.at)),
            "help": self._quickly(lambda text, ask: panes.help(text, ask.at)),
            "hints": self._quickly(lambda text, ask: panes.figures(text)),
            "offer": self._quickly(lambda text, ask: panes.offer(text, ask.name)),
            "try": self._quickly(lambda text, ask: panes.tried(text, ask.trial, ask.name)),
            "keep": self._quickly(lambda text, ask: panes.kept(text, ask.trial, ask.name)),
            "tidy": self._quickly(lambda text, ask: panes.tidied(text)),
            "refill": self._quickly(lambda text, ask: panes.refilled(text)),
        }

    @property
    def key(self) -> str:
        """Stands for the file in the browser's store of drafts, without naming it."""
        place = os.path.normcase((self.path or Path()).resolve())
        return sha256(os.fsencode(place)).hexdigest()[:16]

    @property
    def _file(self) -> Path:
        if self.path is None:
            raise PolicylintError("Choose a starter and a name first.")
        return self.path

    def create(self, name: str) -> None:
        """Names a new file in the working folder, if the command was given none."""
        if self.path:
            raise PolicylintError(f"This editor has {self.path.name} open. Reload the page.")
        name = name.strip()
        if not _FILE_NAME.fullmatch(name):
            raise PolicylintError("Name the file with letters, digits and spaces, and no folder.")
        path = Path(name if name.lower().endswith(".fcp") else f"{name}.fcp")
        if os.path.lexists(path):
            raise PolicylintError(
                f"{path} exists already. Choose another name, or run: policylint edit {path}"
            )
        self.path = path

    async def stop(self) -> None:
        await self._checker.stop()
        await self._writer.stop()

    def _text(self, ask: Ask) -> Text:
        return panes.text_of(ask.text, self._file.name)

    def _quickly(self, job: Callable[[Text, Ask], Answer]) -> Action:
        """These need no proof, so they never wait behind one."""
        return lambda ask: asyncio.to_thread(lambda: job(self._text(ask), ask))

    async def _open(self, ask: Ask) -> Answer:
        """The file as it is on disk, and how the page's text differs from it."""
        if self.path is None:
            return {"name": "", "folder": str(Path.cwd())}
        stored = storage.read(self.path)
        sides = ask.text.split("\n"), stored.typed.split("\n")
        differences = unified_diff(*sides, "your text", "on disk", n=1, lineterm="")
        return {
            "name": self.path.name,
            "folder": str(self.path.resolve().parent),
            "key": self.key,
            "text": stored.typed,
            "revision": stored.revision,
            "differences": "\n".join(differences) if ask.text else "",
        }

    async def _save(self, ask: Ask) -> Answer:
        stored = storage.read(self._file)
        # A file that has gone holds no one's change, and may be written again.
        if stored.revision and stored.revision != ask.revision:
            raise storage.ChangedOnDiskError(f"{self._file.name} has changed on disk.")
        if ask.as_utf8:
            stored = stored._replace(encoding="utf-8")
        return {"revision": storage.save(self._file, stored, stored.raw_from(ask.text)).revision}

    async def _starter(self, ask: Ask) -> Answer:
        return {"text": _COMMANDS.sub("\n", starter(ask.name), 1) if ask.name else ""}

    async def _check(self, ask: Ask) -> Answer:
        return await self._checker.run(panes.findings, self._text(ask), self.settings)

    async def _filing(self, ask: Ask) -> Answer:
        return await self._writer.run(panes.filing, self._text(ask))

    async def _download(self, ask: Ask) -> Answer:
        """From the bytes that Save would write, since the documents cite their SHA-256."""
        try:
            stored = storage.read(self._file)
            data = stored.encoded(stored.raw_from(ask.text))
        except PolicylintError:
            data = ask.text.encode()
        worker = Worker()
        try:
            job = (data, self._file.name, ask.name, self.settings)
            content, caution = await worker.run(panes.exported, *job)
        finally:
            await worker.stop()
        name = f"{self._file.stem}{'-review' if ask.name == 'html' else ''}.{ask.name}"
        return {"name": name, "content": b64encode(content).decode(), "caution": caution}
