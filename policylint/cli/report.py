from functools import partial
from pathlib import Path
from typing import Any

import click

from policylint import files
from policylint.cli import locations, messages, options
from policylint.errors import PolicylintError
from policylint.intake.inspections import inspect_file
from policylint.lint.review import Review
from policylint.lint.runner import unreadable
from policylint.lint.settings import Settings
from policylint.output import terminal
from policylint.output.report import SUFFIXES, render_report
from policylint.output.report_index import render_index
from policylint.parallel import ordered_map


@click.command("report")
@click.argument("paths", nargs=-1, required=True, type=options.PATH)
@options.output_option("The report; for a folder or several policies, a folder.", required=True)
@options.format_option("html", "markdown", default=None)
@options.document_options
@options.check_options
def command(
    paths: tuple[Path, ...],
    output: Path,
    format: str | None,
    against: Path | None,
    documents: bool,
    **given: Any,
) -> int:
    """Write the review report, whatever the verdict.

    Several policies get a report each, and an index with the worst first.
    """
    settings = options.settings_from(**given)
    policies = locations.to_review(paths, documents, against)
    format = format or ("markdown" if output.suffix.lower() in (".md", ".markdown") else "html")
    named_file = output.suffix.lower() in (".html", ".htm", ".md", ".markdown")
    if len(policies) == 1 and not output.is_dir() and (named_file or not paths[0].is_dir()):
        locations.keep_inputs(output, *policies, against or policies[0])
        inspection = inspect_file(policies[0], settings, against)
        files.write(output, render_report(inspection, format))
        reviews = [inspection.review()]
    else:
        names = _names(policies, SUFFIXES[format])
        job = partial(_report, settings=settings, format=format, against=against)
        entries = list(ordered_map(job, [(p, output / n) for p, n in names.items()], least=12))
        reviews = [review for review, _ in entries]
        output /= f"index.{SUFFIXES[format]}"
        files.write(output, render_index(entries, format))
    for failure in dict.fromkeys(failure for review in reviews for failure in review.failures):
        messages.tell(failure, "error")
    messages.echo_lines(terminal.summary(reviews, settings))
    messages.tell(f"Wrote {output}.")
    return max(review.exit_status for review in reviews)


def _names(policies: list[Path], suffix: str) -> dict[Path, str]:
    """A distinct name for each report, even where letter case does not count."""
    names, taken = {}, {"index"}
    for path in policies:
        stem, number = path.stem, 1
        while stem.lower() in taken:
            number += 1
            stem = f"{path.stem}-{number}"
        taken.add(stem.lower())
        names[path] = f"{stem}.{suffix}"
    return names


def _report(
    job: tuple[Path, Path], settings: Settings, format: str, against: Path | None
) -> tuple[Review, str]:
    path, target = job
    try:
        inspection = inspect_file(path, settings, against)
    except PolicylintError as error:
        return unreadable(path, error, settings), ""
    files.write(target, render_report(inspection, format))
    return inspection.review(), target.name
