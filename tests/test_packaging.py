"""Installing for real, outside the checkout: a wheel, a git URL, a plugin and pre-commit."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import DUAL_FUEL, EXAMPLES, FLAWED, HENRY_HUB, ROOT, program, write

pytestmark = pytest.mark.installs

PARTS = (
    "policylint",
    "grammar",
    "rules",
    "reports",
    "pyproject.toml",
    "README.md",
    ".pre-commit-hooks.yaml",
)


def call(*command, status=0, **options):
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    environment["PRE_COMMIT_HOME"] = str(Path("hooks").resolve())
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, env=environment, **options
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def git(folder, *arguments, status=0):
    identity = (
        "-c",
        "user.name=Tests",
        "-c",
        "user.email=tests@example.com",
        "-c",
        "commit.gpgsign=false",
    )
    return call(program("git"), "-C", folder, *identity, *arguments, status=status)


@pytest.fixture
def repository():
    """The product's files as they are now, committed."""
    folder = Path("product").resolve()
    folder.mkdir()
    for name in PARTS:
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, folder)
    for arguments in (("init",), ("add", "."), ("commit", "-m", "Product")):
        git(folder, *arguments)
    return folder


def installed(*requirements):
    call(sys.executable, "-m", "venv", "env")
    scripts = Path("env", "Scripts" if os.name == "nt" else "bin").resolve()
    call(scripts / "python", "-m", "pip", "install", "--quiet", *requirements)
    command = scripts / "policylint"
    call(command, "check", DUAL_FUEL)
    call(command, "report", FLAWED, "-o", "r.html", status=1)
    assert "trigger-gap" in Path("r.html").read_text("utf-8")
    assert "stockpile" in call(command, "init", "coal")
    for name in ("p.docx", "p.xlsx"):
        call(command, "export", DUAL_FUEL, "-o", name)
    return command


def test_a_wheel_with_a_plugin(repository):
    call(sys.executable, "-m", "build", "--outdir", "dist", repository)
    command = installed(
        *Path("dist").glob("*.whl"), shutil.copytree(EXAMPLES / "plugin", Path("plugin").resolve())
    )
    assert "warning[needs-expiry]" in call(command, "check", HENRY_HUB)
    assert "[opportunity]" in call(
        command, "opportunity-cost", EXAMPLES / "data/study.toml", status=2
    )


def test_a_git_url(repository):
    assert "policylint, version" in call(installed(f"git+{repository.as_uri()}"), "--version")


def test_pre_commit_blocks_a_bad_policy_and_passes_a_good_one(repository):
    revision = git(repository, "rev-parse", "HEAD").strip()
    hooks = "hooks: [{id: policylint-fmt}, {id: policylint}]"
    write(
        "work/.pre-commit-config.yaml",
        f"repos:\n- {{repo: '{repository}', rev: '{revision}', {hooks}}}\n",
    )
    git("work", "init")
    call(sys.executable, "-m", "pre_commit", "install", cwd="work")

    def commit(content, status):
        write("work/p.fcp", content)
        git("work", "add", ".")
        return git("work", "commit", "-m", "Policy", status=status)

    assert "error[trigger-gap]" in commit(FLAWED.read_bytes(), 1)
    assert "Reformatted" in commit(HENRY_HUB.read_text().replace("  ", ""), 1)
    assert "Passed" in commit(HENRY_HUB.read_bytes(), 0)
