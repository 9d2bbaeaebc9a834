"""The options with which `check` fixes what it finds."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click

from policylint.binding.loader import read_text
from policylint.cli import messages, options
from policylint.errors import PolicylintError
from policylint.files import TEXT_SUFFIXES, WORD_SUFFIXES
from policylint.lint.runner import refuse_outside_link
from policylint.lint.settings import Settings
from policylint.parallel import ordered_map
from policylint.words import counted, printable

fix_options = options.together(
    click.option("--fix", is_flag=True, help="Apply the fixes that cannot change a price."),
    click.option("--unsafe-fixes", is_flag=True, help="Also apply those that need a look."),
    click.option("--diff", is_flag=True, help="Show the fixes, and write nothing."),
)
_COLORS = {"+": "green", "-": "red", "@": "cyan"}


class _Outcome(NamedTuple):
    status: int = 0
    said: str = ""
    patch: Sequence[str] = ()


def fix_files(
    paths: Sequence[Path], settings: Settings, format: str, fix: bool, unsafe: bool, diff: bool
) -> int:
    """Returns 2 if a file could not be fixed, 1 if `diff` has shown a fix, or else 0."""
    if unsafe and not (fix or diff):
        raise click.UsageError("--unsafe-fixes goes with --fix or --diff.")
    if diff and format != "text":
        raise click.UsageError(f"--diff prints a patch, which has no {format} form.")
    job = partial(_fix_file, settings=settings, unsafe=unsafe, diff=diff)
    status = 0
    for outcome in ordered_map(job, paths if fix or diff else (), least=24, batch=8):
        for line in outcome.patch:
            click.secho(printable(line), fg=_COLORS.get(line[:1]))
        if outcome.said:
            messages.tell(outcome.said, "error" if outcome.status == 2 else "")
        status = max(status, outcome.status)
    return status


def _fix_file(path: Path, settings: Settings, unsafe: bool, diff: bool) -> _Outcome:
    from difflib import unified_diff

    from policylint.editing import storage
    from policylint.editing.document import Document
    from policylint.editing.fixes import fix_all
    from policylint.editing.repairs import Care

    if path.suffix.lower() in (*WORD_SUFFIXES, ".pdf"):
        return _Outcome()
    try:
        refuse_outside_link(path)
        read_text(path)  # Prose is refused here, and never fixed.
        stored = storage.read(path)
    except PolicylintError as error:
        # Without `diff`, the check that follows says why it cannot be read.
        is_unsaid = diff and path.suffix.lower() not in TEXT_SUFFIXES
        return _Outcome(2, str(error)) if is_unsaid else _Outcome()
    before = Document(stored.raw, str(path))
    fixed = fix_all(before, settings, Care.UNSAFE if unsafe else Care.SAFE)
    said, patch = [], []
    if fixed.applied and diff:
        old, new = (each.text.removesuffix("\n").split("\n") for each in (before, fixed.document))
        patch = list(unified_diff(old, new, path.as_posix(), path.as_posix(), lineterm=""))
    elif fixed.applied:
        try:
            storage.save(path, stored, fixed.document.raw)
        except PolicylintError as error:
            return _Outcome(2, str(error))
    if fixed.applied:
        said.append(f"{'would make' if diff else 'made'} {counted(fixed.applied, 'fix', 'fixes')}")
    if fixed.withheld:
        withheld = counted(fixed.withheld, "fix", "fixes")
        said.append(f"{withheld} not made, since a syntax error would remain")
    if fixed.unsafe_left:
        said.append(f"{fixed.unsafe_left} more with --unsafe-fixes")
    return _Outcome(int(bool(patch)), f"{path}: {'; '.join(said)}." if said else "", patch)
