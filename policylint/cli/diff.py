from pathlib import Path

import click

from policylint.binding.loader import load_file
from policylint.cli import locations, messages, options
from policylint.lint.settings import Settings
from policylint.output import diff
from policylint.output.machine import dumps
from policylint.studies.diff import revision

_FORMATS = ("text", "json", "html")


@click.command("diff")
@click.argument("old", type=options.PATH)
@click.argument("new", type=options.PATH)
@options.output_option("A .txt, .json or .html file. Default: standard output.")
@options.format_option(*_FORMATS, default=None)
def command(old: Path, new: Path, output: Path | None, format: str | None) -> int:
    """Say what a revision means.

    The exit status is 0 if the meaning is the same, and 1 if it is not.
    """
    format = locations.format_for(output, format, _FORMATS)
    locations.keep_inputs(output, old, new)
    found = revision(load_file(old), load_file(new), Settings())
    if format == "text":
        messages.emit("".join(f"{line}\n" for line in diff.text_lines(found)), output)
    else:
        messages.emit(
            dumps(diff.as_json(found)) if format == "json" else diff.as_html(found), output
        )
    for failure in found.failures:
        messages.tell(failure, "error")
    return 2 if found.failures else int(not found.is_same)
