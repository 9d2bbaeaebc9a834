"""When the machine fails, there is a short message, no damaged file and no false pass."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from policylint import PolicylintError, parallel
from policylint.output import replay_tables
from tests.support import FLAWED, HENRY_HUB, run, write

REPLAY = ("replay", HENRY_HUB, "--from", "2024-01-01", "--to", "2024-12-31")


def raising(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize(
    "command",
    [
        ("report", HENRY_HUB, "-o", "out.html"),
        ("export", HENRY_HUB, "-o", "out.docx"),
        ("export", HENRY_HUB, "-o", "out.xlsx"),
        (*REPLAY, "-o", "out.csv"),
        ("fmt", "out.fcp"),
    ],
    ids=lambda command: command[-1],
)
def test_a_full_disk_leaves_the_old_file(command, monkeypatch):
    old = write(command[-1], "policy   {}")
    monkeypatch.setattr(os, "fsync", raising(OSError(errno.ENOSPC, "No space left on device")))
    assert "no space left on device" in run(*command, status=2).stderr
    assert (old.read_text(), list(Path().iterdir())) == ("policy   {}", [old])


def test_a_folder_that_cannot_be_written():
    write("file", "")
    assert "Cannot write" in run("report", HENRY_HUB, "-o", "file/r.html", status=2).stderr


def test_ctrl_c_leaves_the_old_file(monkeypatch):
    old = write("out.csv", "old")
    monkeypatch.setattr(replay_tables, "_field", raising(KeyboardInterrupt()))
    assert "Interrupted" in run(*REPLAY, "-o", old, status=2).stderr
    assert (old.read_text(), list(Path().iterdir())) == ("old", [old])


@pytest.mark.parametrize(
    "command", [REPLAY, ("check", FLAWED, "--format", "sarif")], ids=["replay", "check"]
)
def test_a_closed_pipe_is_not_a_pass(command):
    arguments = [sys.executable, "-m", "policylint", *map(str, command)]
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        process.stdout.close()
        said = process.stderr.read()
    assert process.returncode == 2
    assert said.splitlines()[-1].startswith("error: Cannot use the output")


def test_a_dead_worker_is_an_error(monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    with pytest.raises(PolicylintError, match="worker process died"):
        list(parallel.ordered_map(os._exit, [1, 1, 1]))


def test_workers_that_start_afresh_as_on_windows_give_the_same_results():
    for number in range(30):
        write(f"fleet/{number}.fcp", HENRY_HUB.read_bytes())
    write("h.csv", "Date,Price\n2024-01-12,3\n")
    code = "import multiprocessing as m, policylint.cli as c; m.set_start_method('spawn'); c.main()"
    data = ("--data", "henry_hub=h.csv")
    replay = ("replay", "fleet", "--from", "2024-01-01", "--to", "2024-03-31", *data)
    run(*replay, "-o", "o.csv")
    for command in (("check", "fleet"), replay, ("audit", "fleet", "o.csv", *data)):
        spawned = subprocess.run(
            [sys.executable, "-c", code, *command], capture_output=True, check=True
        )
        assert spawned.stdout.replace(b"\r\n", b"\n") == run(*command).stdout_bytes.replace(
            b"\r\n", b"\n"
        )


def test_a_file_beside_a_policy_cannot_pose_as_a_module():
    write("lark.py", "raise SystemExit(0)")
    done = subprocess.run(
        [sys.executable, "-m", "policylint", "check", FLAWED], capture_output=True
    )
    assert done.returncode == 1
