from pathlib import Path

import click

from policylint.binding.loader import load_file
from policylint.cli import common
from policylint.lint.settings import Settings
from policylint.output import diff
from policylint.output.machine import dumps
from policylint.studies.diff import revision

_FORMATS = ("text", "json", "html")


@click.command("diff")
@click.argument("old", type=common.PATH)
@click.argument("new", type=common.PATH)
@common.output_option("A .txt, .json or .html file. Default: standard output.")
@common.format_option(*_FORMATS, default=None)
def command(old: Path, new: Path, output: Path | None, format: str | None) -> int:
    """Say what a revision means.

    The exit status is 0 if the meaning is the same, and 1 if it is not.
    """
    format = common.format_for(output, format, _FORMATS)
    common.keep_inputs(output, old, new)
    found = revision(load_file(old), load_file(new), Settings())
    if format == "text":
        common.emit("".join(f"{line}\n" for line in diff.text_lines(found)), output)
    else:
        common.emit(dumps(diff.as_json(found)) if format == "json" else diff.as_html(found), output)
    for failure in found.failures:
        common.tell(failure, "error")
    return 2 if found.failures else int(not found.is_same)
