"""What commands print: results on standard output, and the rest on standard error."""

from collections.abc import Iterable
from pathlib import Path

import click

from policylint import files
from policylint.errors import PolicylintError
from policylint.output.terminal import finding_text, safe, styled
from policylint.syntax.source_text import LanguageError


def emit(text: str, output: Path | None) -> None:
    if output:
        files.write(output, click.unstyle(text))
        tell(f"Wrote {output}.")
    else:
        click.echo(text, nl=False)


def warn(warnings: list[str]) -> list[str]:
    for warning in warnings:
        tell(warning, "warning")
    return warnings


def echo_lines(lines: Iterable[str]) -> None:
    click.echo("\n".join(lines).rstrip("\n"))


def tell(message: str, kind: str = "") -> None:
    """Progress, warnings and errors go to standard error."""
    click.echo((f"{styled(kind, kind)}: " if kind else "") + safe(message), err=True)


def report_error(error: PolicylintError) -> int:
    if isinstance(error, LanguageError):
        from policylint.lint.runner import language_findings

        texts = (finding_text(error.text.path, finding) for finding in language_findings(error))
        click.echo("".join(texts), err=True, nl=False)
        return 1
    for line in str(error).split("\n"):
        tell(line, "error")
    return 2
