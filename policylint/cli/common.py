"""What the commands share: options, finding policies, and messages."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import click

from policylint import files
from policylint.binding.loader import LanguageError
from policylint.errors import PolicylintError
from policylint.lint.runner import book_for, language_findings
from policylint.lint.settings import SEVERITIES, STANDARDS, Settings, find_settings
from policylint.output.terminal import finding_text, safe, styled
from policylint.words import listed

F = TypeVar("F", bound=Callable[..., Any])
PATH = click.Path(path_type=Path, readable=False)
DAY = click.DateTime(["%Y-%m-%d"])


def options(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def format_option(*formats: str, default: str | None = "text") -> Callable[[F], F]:
    return click.option(
        "--format", type=click.Choice(formats), default=default, help="The form of the output."
    )


def output_option(help: str, required: bool = False) -> Callable[[F], F]:
    return click.option("-o", "--output", type=PATH, required=required, help=help)


spelling_options = options(
    click.option("--sheet", metavar="NAME", help="The sheet, if a workbook has several tables."),
    click.option("--decimal", type=click.Choice([".", ","]), help="If the table leaves it open."),
)

rules_dir_option = click.option(
    "--rules-dir",
    multiple=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Also run the rules in this folder's .py files.",
)
check_options = options(
    click.option(
        "--standard", type=click.Choice(list(STANDARDS)), help="Whose rules. Default: mmu."
    ),
    click.option(
        "--select", multiple=True, metavar="RULES", help="Run only these, comma-separated."
    ),
    click.option("--ignore", multiple=True, metavar="RULES", help="Switch these off."),
    click.option(
        "--fail-on", type=click.Choice(SEVERITIES), help="Exit 1 from here up. Default: error."
    ),
    click.option("--no-waivers", is_flag=True, help="Ignore the policy's waivers."),
    click.option(
        "--as-of", type=DAY, metavar="DAY", help="Warn if the policy has expired by then."
    ),
    click.option("--max-points", type=click.IntRange(1), help="Offer points allowed. Default: 10."),
    click.option("--isolated", is_flag=True, help="Ignore policylint.toml and pyproject.toml."),
    rules_dir_option,
)


def settings_from(
    standard: str | None,
    select: Sequence[str],
    ignore: Sequence[str],
    fail_on: str | None,
    no_waivers: bool,
    as_of: datetime | None,
    max_points: int | None,
    isolated: bool,
    rules_dir: Sequence[Path],
) -> Settings:
    def names(lists: Sequence[str]) -> tuple[str, ...]:
        return tuple(name for text in lists for name in text.replace(",", " ").split())

    found = (Settings() if isolated else find_settings(Path.cwd()))._replace(
        rules_dirs=tuple(rules_dir)
    )
    try:
        book_for(found)
    except PolicylintError as error:
        raise PolicylintError(f"{found.file}: {error}" if found.file else str(error)) from None
    settings = found._replace(
        standard=standard or found.standard,
        select=names(select) or found.select,
        ignore=(*(name for name in found.ignore if name not in names(select)), *names(ignore)),
        fail_on=fail_on or found.fail_on,
        waivers=found.waivers and not no_waivers,
        as_of=as_of.date() if as_of else None,
        max_points=max_points or found.max_points,
    )
    book_for(settings)
    return settings


def find_policies(paths: Iterable[Path]) -> list[Path]:
    """Files as they are named, and the `.fcp` files in folders, in a fixed order."""

    def refuse(error: OSError) -> None:
        raise error

    found: list[Path] = []
    for path in paths:
        if not path.is_dir():
            found.append(path)
            continue
        inside = []
        for folder, folders, names in os.walk(path, onerror=refuse):
            folders[:] = [name for name in folders if not _is_tooling(Path(folder, name))]
            inside += [Path(folder, name) for name in names if name.lower().endswith(".fcp")]
        if not inside:
            raise PolicylintError(f"No policy was found: {path} has no .fcp file.")
        found += sorted(inside, key=lambda path: path.parts)
    return list(dict.fromkeys(found))


def _is_tooling(folder: Path) -> bool:
    return folder.name in (".git", ".venv")


def keep_inputs(output: Path | None, *inputs: Path) -> None:
    if (
        output
        and output.exists()
        and any(path.exists() and output.samefile(path) for path in inputs)
    ):
        raise PolicylintError(f"{output} is one of the inputs. Choose another name for the output.")


def _is_html(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() in (".html", ".htm")


def report_or_output(output: Path | None) -> tuple[Path | None, Path | None]:
    """An HTML report is written as well as the usual output. Any other file takes that output."""
    return (output, None) if _is_html(output) else (None, output)


def format_for(output: Path | None, format: str | None, formats: Sequence[str]) -> str:
    """The named format, or that of the output's extension, or the first."""
    suffix = "html" if _is_html(output) else output.suffix.lower()[1:] if output else ""
    if not format and suffix in ("xls", "xlsx", "docx", "pdf", "tsv") and suffix not in formats:
        raise click.UsageError(f"This command writes {listed(formats, 'or')}, not {suffix}.")
    return format or (suffix if suffix in formats else formats[0])


def destination(output: Path | None) -> AbstractContextManager[BinaryIO]:
    return files.replacing(output) if output else nullcontext(sys.stdout.buffer)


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
    click.echo(f"{styled(kind, kind)}: " * bool(kind) + safe(message), err=True)


def report_error(error: PolicylintError) -> int:
    if isinstance(error, LanguageError):
        texts = (finding_text(error.text.path, finding) for finding in language_findings(error))
        click.echo("".join(texts), err=True, nl=False)
        return 1
    for line in str(error).split("\n"):
        tell(line, "error")
    return 2
