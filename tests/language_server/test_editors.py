"""The server in a real editor, and the files that set editors up."""

import json
import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest

import policylint
from policylint import extras
from tests.editing.support import SAMPLE
from tests.support import ROOT, edited, program, run, write

SESSION = """
local function wait(test) assert(vim.wait(90000, test, 20)) end
wait(function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
local marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
vim.fn.writefile({ found.code, marked }, "seen.txt")
vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
vim.ui.select = function(items, _, choose) choose(items[1], 1) end
vim.lsp.buf.code_action()
wait(function() return vim.bo.modified end)
wait(function() return (vim.diagnostic.get(0)[1] or {}).code ~= found.code end)
vim.lsp.buf.rename("GT9")
wait(function() return vim.fn.search("GT9", "nw") > 0 end)
vim.cmd("write")
"""


def test_neovim_marks_a_mistake_fixes_it_and_renames():
    pytest.importorskip("pygls", reason="the `editor` extra is not installed")
    right = edited(SAMPLE, 'Gas at three dollars" {\n  unit', 'Gas é😀" { unit')
    path = write("p.fcp", right.replace("unit: CT1", "unit: CT11"))
    environment = os.environ | {f"XDG_{kind}_HOME": str(Path.cwd()) for kind in ("STATE", "CACHE")}
    environment["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    set_up, session = ROOT / "editors/neovim/policylint.lua", write("session.lua", SESSION)
    command = [program("nvim"), "--headless", "-n", "-i", "NONE", "-u", set_up, path]
    done = subprocess.run(
        [*command, "-S", session, "-c", "qall!"], env=environment, timeout=300, capture_output=True
    )
    assert path.read_text("utf-8") == right.replace("CT1", "GT9"), done.stderr
    assert Path("seen.txt").read_text("utf-8").split() == ["unknown-name", "CT11"]


def test_the_extension_is_of_this_version_and_has_its_files():
    folder = ROOT / "editors/vscode"
    manifest = (folder / "package.json").read_text("utf-8")
    assert json.loads(manifest)["version"] == policylint.__version__
    for name in re.findall(r'"\./([\w.-]+\.json)"', manifest):
        assert json.loads((folder / name).read_text("utf-8"))


@pytest.mark.parametrize("command", ["edit", "server"])
def test_without_the_extra_the_command_says_what_to_install(command, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    assert "-m pip install pygls starlette uvicorn" in run(command, status=2).stderr
