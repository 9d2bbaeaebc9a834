from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path
from typing import TypeVar

import click

from policylint.cli import locations, market_options, messages, options
from policylint.errors import PolicylintError
from policylint.output import replay_tables
from policylint.output.progress import tracked
from policylint.quantities.clock import Market, hours_ending
from policylint.studies.replay import Replay, UnitReplay
from policylint.words import counted

R = TypeVar("R")
_FORMATS = ("csv", "json", "xlsx", "html")


@click.command("replay")
@click.argument("path", type=options.PATH)
@market_options.market_data
@click.option(
    "--explain",
    type=(options.DAY, click.IntRange(1, 24)),
    metavar="DAY HOUR",
    help="Print the working of one hour instead.",
)
@click.option(
    "--all-schedules",
    is_flag=True,
    help="A row for each available cost schedule, the cheapest first.",
)
@options.output_option("A .csv, .json, .xlsx or .html file. Default: standard output.")
@options.format_option(*_FORMATS, default=None)
def command(
    path: Path,
    first: datetime | None,
    last: datetime | None,
    unit: str | None,
    market: Market | None,
    data: tuple[str, ...],
    feeds: Path | None,
    explain: tuple[datetime, int] | None,
    all_schedules: bool,
    output: Path | None,
    format: str | None,
) -> int:
    """Price every hour of a period on market data.

    PATH is a policy, or a folder of them.
    """
    start, end = market_options.period(*((explain[0],) * 2 if explain else (first, last)))
    if not (start and end):
        raise click.UsageError("Give --from and --to, or --explain.")
    if explain and (output or format):
        raise click.UsageError("--explain prints text, so it takes no --output or --format.")
    format = locations.format_for(output, format, _FORMATS)
    if format == "xlsx" and not output:
        raise click.UsageError("A workbook needs --output.")
    fleet = market_options.fleet_of(path, feeds, data, start, end)
    locations.keep_inputs(output, *fleet.files)
    members, warnings = fleet.survey(unit)
    messages.warn(warnings)
    replay = Replay(fleet, members, market or "day_ahead", start, end, warnings, all_schedules)
    return _explain(replay, explain[1]) if explain else _write(replay, output, format)


def _whole(result: UnitReplay) -> UnitReplay:
    return result


def _write(replay: Replay, output: Path | None, format: str) -> int:
    unpriced, problem = 0, ""

    def results(shape: Callable[[UnitReplay], R]) -> Iterator[R]:
        nonlocal unpriced, problem
        for outcome in tracked(replay.run(shape), "Pricing units", len(replay.members)):
            unpriced += outcome.unpriced
            problem = problem or outcome.problem
            yield outcome.result

    with locations.destination(output) as stream:
        if format == "html":
            from policylint.output.replay_report import write_html

            write_html(replay, results(_whole), stream)
        elif format == "xlsx":
            replay_tables.write_xlsx(replay, results(_whole), stream)
        else:
            text = (replay_tables.as_csv if format == "csv" else replay_tables.as_json)(replay)
            text.write(results(text.rows), stream)
    total = counted(len(replay.hours) * len(replay.members), "hour")
    if unpriced:
        messages.tell(f"{unpriced:,} of {total} could not be priced. The first: {problem}", "error")
    if output:
        messages.tell(f"Wrote {total} to {output}.")
    return int(unpriced > 0)


def _explain(replay: Replay, ending: int) -> int:
    from policylint.output.text import hour_lines

    if not (hours := hours_ending(replay.first, ending)):
        raise PolicylintError(f"{replay.first} has no hour {ending}: the clocks go forward.")
    status = 0
    lines: list[str] = []
    for member in replay.members:
        pricer = replay.fleet.pricer(member)
        for hour in hours:
            moment = pricer.policy.timetable.moment(hour, replay.market)
            priced, steps = pricer.explain(moment)
            lines += hour_lines(f"{member.unit} in {member.policy}", moment, priced, steps)
            status |= not priced.offer
    messages.echo_lines(lines)
    return status
