"""The options that several commands take."""

from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

import click

from policylint.errors import PolicylintError
from policylint.lint.settings import SEVERITIES, STANDARDS, Settings, find_settings

F = TypeVar("F", bound=Callable[..., Any])
PATH = click.Path(path_type=Path, readable=False)
DAY = click.DateTime(["%Y-%m-%d"])


def together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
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


spelling_options = together(
    click.option("--sheet", metavar="NAME", help="The sheet, if a workbook has several tables."),
    click.option("--decimal", type=click.Choice([".", ","]), help="If the table leaves it open."),
)

rules_dir_option = click.option(
    "--rules-dir",
    multiple=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Also run the rules in this folder's .py files.",
)
document_options = together(
    click.option("--against", type=PATH, metavar="DOCUMENT", help="The prose that it states."),
    click.option("--documents", is_flag=True, help="Search folders for Word, PDF and text too."),
)
check_options = together(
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
    from policylint.lint.runner import book_for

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
