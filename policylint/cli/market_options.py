"""What `replay` and `audit` share: the policies, their data and the days."""

from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path

import click

from policylint import limits
from policylint.cli import locations, options
from policylint.data.feeds import read_feeds
from policylint.data.market_data import Library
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


def period(first: datetime | None, last: datetime | None) -> tuple[date | None, date | None]:
    if any(day and not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR for day in (first, last)):
        raise click.UsageError(f"Days lie in the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}.")
    if first and last and first > last:
        raise click.UsageError("--from is after --to.")
    return first.date() if first else None, last.date() if last else None


def fleet_of(path: Path, feeds: Path | None, data: Sequence[str], first: date, last: date) -> Fleet:
    is_folder = path.is_dir()
    paths = {
        found.relative_to(path).as_posix() if is_folder else found.name: found
        for found in locations.find_policies([path])
    }
    return Fleet(paths, Library(read_feeds(feeds, data), first, last), feeds, is_folder)
