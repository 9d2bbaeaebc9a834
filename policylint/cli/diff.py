from pathlib import Path

import click

from policylint.binding.loader import load_file
from policylint.cli import filings, locations, messages, options
from policylint.intake.inspections import inspect_text
from policylint.lint.review import Review
from policylint.lint.settings import Settings
from policylint.model.policy import Policy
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
    before, after = load_file(old), load_file(new)
    for policy in (before, after):
        filings.warn_if_unverified(policy)
    found = revision(before, after, _review(before), _review(after))
    if format == "text":
        text = "".join(f"{line}\n" for line in diff.text_lines(found))
    elif format == "json":
        text = dumps(diff.as_json(found))
    else:
        text = diff.as_html(found)
    messages.emit(text, output)
    for failure in found.failures:
        messages.tell(failure, "error")
    return 2 if found.failures else int(not found.is_same)


def _review(policy: Policy) -> Review:
    """As `check` makes it, so that an edit to a filing's text is a finding."""
    return inspect_text(policy.text, Settings(), policy).review()
