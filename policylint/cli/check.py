from functools import partial
from pathlib import Path
from typing import Any

import click

from policylint.cli import fixing, locations, messages, options
from policylint.intake.inspections import review_file
from policylint.lint.runner import book_for
from policylint.output import terminal
from policylint.parallel import ordered_map


@click.command("check")
@click.argument("paths", nargs=-1, required=True, type=options.PATH)
@options.format_option("text", "json", "sarif", "github", "junit")
@fixing.fix_options
@options.document_options
@options.check_options
def command(
    paths: tuple[Path, ...], format: str, against: Path | None, documents: bool, **given: Any
) -> int:
    """Check policies against the rules.

    A Word, PDF or text document can be named too. Folders are searched for .fcp files.
    """
    fix, unsafe, diff = (given.pop(name) for name in ("fix", "unsafe_fixes", "diff"))
    settings = options.settings_from(**given)
    policies = locations.to_review(paths, documents, against)
    fix_status = fixing.fix_files(policies, settings, format, fix, unsafe, diff)
    if diff:
        return fix_status
    job = partial(review_file, settings=settings, against=against)
    reviews = []
    for review in ordered_map(job, policies, least=24, batch=8):
        reviews.append(review)
        if format == "text":
            click.echo(terminal.findings_text(review), nl=False)
    for failure in dict.fromkeys(failure for review in reviews for failure in review.failures):
        messages.tell(failure, "error")
    if format == "text":
        messages.echo_lines(terminal.summary(reviews, settings))
    else:
        from policylint.output import machine, sarif

        writers = {
            "json": lambda: machine.as_json(reviews, settings),
            "sarif": lambda: sarif.as_sarif(reviews, book_for(settings).rules.values()),
            "github": lambda: machine.as_github(reviews),
            "junit": lambda: machine.as_junit(reviews, settings),
        }
        click.echo(writers[format](), nl=False)
    return max(fix_status, *(review.exit_status for review in reviews))
