"""What the commands that read tables share: the policies, their data and the days."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path

import click

from policylint import files, limits
from policylint.binding.loader import load_file
from policylint.cli import filings, locations, options
from policylint.data.feeds import read_feeds
from policylint.data.market_data import Library
from policylint.data.zones import zone_named
from policylint.errors import PolicylintError
from policylint.quantities.clock import MARKETS
from policylint.studies.fleet import Fleet

market_data = options.together(
    click.option("--from", "first", type=options.DAY, metavar="DAY", help="The first day."),
    click.option("--to", "last", type=options.DAY, metavar="DAY", help="The last day."),
    click.option("--unit", metavar="NAME", help="Only this unit."),
    click.option("--market", type=click.Choice(MARKETS), help="Default: day_ahead."),
    click.option(
        "--data", multiple=True, metavar="SOURCE=FILE", help="A table of a date and a value."
    ),
    click.option("--feeds", type=options.PATH, help="A TOML file that describes richer tables."),
)


def _pairs(_: click.Context, __: click.Parameter, pairs: Sequence[str]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.UsageError("--where takes COLUMN=VALUE.")
    return dict(pair.split("=", 1) for pair in pairs)


def _zone(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    if name and zone_named(name) is None:
        raise click.BadParameter("it must be a time zone, such as EPT, EST, CPT or UTC.")
    return name


where_option = click.option(
    "--where", multiple=True, callback=_pairs, metavar="COLUMN=VALUE", help="Keep only these rows."
)
date_format_option = click.option(
    "--date-format", metavar="FORM", help="Of the table's dates, as in %d/%m/%Y."
)
zone_option = click.option(
    "--zone", callback=_zone, metavar="ZONE", help="Of the table's times, as in EST. Default: EPT."
)


def as_options(message: str) -> str:
    """Advice for a feeds file, in the words of a command that takes options instead."""
    keys = "sheet|decimal|date_format|zone|stamped"

    def option(match: re.Match[str]) -> str:
        return f"`--{match[1].replace('_', '-')}{' ' if match[2] else ''}{match[2] or ''}`"

    return re.sub(f'`({keys})(?: = ("[^"]*"))?`', option, message)


@contextmanager
def settings_are_options() -> Iterator[None]:
    try:
        yield
    except PolicylintError as error:
        raise PolicylintError(as_options(str(error))) from None


def period(first: datetime | None, last: datetime | None) -> tuple[date | None, date | None]:
    if any(day and not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR for day in (first, last)):
        raise click.UsageError(f"Days lie in the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}.")
    if first and last and first > last:
        raise click.UsageError("--from is after --to.")
    return first.date() if first else None, last.date() if last else None


def fleet_of(path: Path, feeds: Path | None, data: Sequence[str], first: date, last: date) -> Fleet:
    is_folder = path.is_dir()
    if not is_folder and path.suffix.lower() in files.WORD_SUFFIXES:
        filings.warn_if_unverified(load_file(path))
    paths = {
        found.relative_to(path).as_posix() if is_folder else found.name: found
        for found in locations.find_policies([path])
    }
    fleet = Fleet(paths, Library(read_feeds(feeds, data), first, last), feeds, is_folder)
    for file in fleet.files:
        files.on_disk(file)  # Standard input is taken in before any worker needs it.
    return fleet
