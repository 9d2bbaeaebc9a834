"""Slow jobs in a process of their own, which can be abandoned when the text changes."""

import asyncio
import os
import pickle
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, ParamSpec, TypeVar

from policylint.errors import PolicylintError, own_fault

P = ParamSpec("P")
R = TypeVar("R")
# A job that is no longer wanted may run this long, since a new process would cost about as much.
_GRACE_SECONDS = 0.75
_LENGTH_BYTES = 8


class SupersededError(Exception):
    """A newer job has taken this one's place."""


class Worker:
    """Runs one job at a time, and only the newest of those that wait.

    `warm_up` does the slow imports first, so that they never make a job look slow.
    """

    def __init__(self, warm_up: Callable[[], None] | None = None) -> None:
        self._warm_up = warm_up
        self._process: asyncio.subprocess.Process | None = None
        self._turn = asyncio.Lock()
        self._superseded = asyncio.Event()

    async def run(self, job: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        self._superseded.set()
        superseded = self._superseded = asyncio.Event()
        async with self._turn:
            try:
                if self._process is None:
                    await self._start()
                if not superseded.is_set():
                    result: R = await self._finished((job, args, kwargs), superseded)
                    return result
            except (asyncio.IncompleteReadError, ConnectionError):
                await self.stop()
                raise PolicylintError("The process that checks the policy has died.") from None
            except asyncio.CancelledError:
                await self.stop()
                raise
        raise SupersededError

    async def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()

    async def _start(self) -> None:
        pipe = asyncio.subprocess.PIPE
        # -P keeps the working folder off the path, where a file could pose as a module.
        command = (sys.executable, "-P", "-c", f"from {__name__} import serve; serve()")
        self._process = await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe)
        if self._warm_up:
            await self._answer((self._warm_up, (), {}))

    async def _finished(self, request: object, superseded: asyncio.Event) -> Any:
        started = time.monotonic()
        answer = asyncio.create_task(self._answer(request))
        newer = asyncio.create_task(superseded.wait())
        try:
            await asyncio.wait((answer, newer), return_when=asyncio.FIRST_COMPLETED)
            await asyncio.wait((answer,), timeout=started + _GRACE_SECONDS - time.monotonic())
            if answer.done():
                return answer.result()
        finally:
            answer.cancel()
            newer.cancel()
        await self.stop()
        raise SupersededError

    async def _answer(self, request: object) -> Any:
        process = self._process
        assert process and process.stdin and process.stdout
        process.stdin.write(_framed(request))
        await process.stdin.drain()
        length = int.from_bytes(await process.stdout.readexactly(_LENGTH_BYTES))
        failure, result = pickle.loads(await process.stdout.readexactly(length))
        if failure:
            raise PolicylintError(failure)
        return result


def _framed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(_LENGTH_BYTES) + data


def reserved_output() -> BinaryIO:
    """Standard output, for the caller alone. A plugin's `print` then goes to standard error."""
    reserved = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return reserved


def serve() -> None:
    """The worker's side. It ends when its parent closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = reserved_output()
    while header := sys.stdin.buffer.read(_LENGTH_BYTES):
        job, args, kwargs = pickle.loads(sys.stdin.buffer.read(int.from_bytes(header)))
        try:
            answer = _framed(("", job(*args, **kwargs)))
        except PolicylintError as error:
            answer = _framed((str(error), None))
        except Exception as error:
            answer = _framed((own_fault(error), None))
        try:
            answers.write(answer)
            answers.flush()
        except OSError:
            os._exit(0)
