from pathlib import Path
from typing import get_args

import click

from policylint.cli import market_options, messages, options
from policylint.data.inspection import Kind, inspect
from policylint.data.tables import Setting
from policylint.output.account import inspection_json, inspection_lines
from policylint.output.machine import dumps


@click.command("inspect")
@click.argument("table", type=options.PATH)
@click.option(
    "--as", "kind", type=click.Choice(get_args(Kind)), help="Default: what it looks like."
)
@click.option("--column", metavar="COLUMN", help="The values, if several columns could be.")
@click.option("--date", metavar="COLUMN", help="The dates, likewise.")
@market_options.where_option
@options.spelling_options
@market_options.date_format_option
@market_options.zone_option
@options.format_option("text", "json")
def command(table: Path, kind: Kind | None, format: str, **given: Setting | None) -> int:
    """Show how a table is read, and print a feed section for it."""
    inspection = inspect(table, kind, {key: value for key, value in given.items() if value})
    if format == "json":
        click.echo(dumps(inspection_json(table, inspection)), nl=False)
    else:
        messages.echo_lines(inspection_lines(table, inspection))
    messages.warn(inspection.account.warnings)
    if inspection.problem:
        messages.tell(inspection.problem, "error")
    return 2 if inspection.problem else 0
