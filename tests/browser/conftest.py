import subprocess

import pytest

from tests.editing.support import POLICYLINT


class Running:
    """`policylint edit`, as a user starts it."""

    def __init__(self, *arguments):
        command = [*POLICYLINT, "edit", "--no-browser", *map(str, arguments)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        assert self.address.startswith("http://127.0.0.1:")

    def stop(self):
        self.process.terminate()
        self.process.communicate(timeout=120)


@pytest.fixture
def edit():
    for name in ("starlette", "uvicorn"):
        pytest.importorskip(name, reason="the `editor` extra is not installed")
    started = []

    def start(*arguments):
        started.append(Running(*arguments))
        return started[-1]

    yield start
    for running in started:
        if running.process.returncode is None:
            running.stop()
