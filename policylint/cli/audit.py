from collections import deque
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from policylint import files
from policylint.cli import common, market_options
from policylint.data.offers import OfferStore, Scope, Spelling
from policylint.errors import PolicylintError, settings_are
from policylint.language.clock import Hour, Market, hours_of
from policylint.output.audit import Findings, write_json, write_text
from policylint.output.progress import tracked
from policylint.studies.audit import audit, cautions, match


@click.command("audit")
@click.argument("path", type=common.PATH)
@click.argument("offers", type=common.PATH)
@market_options.options
@common.spelling_options
@click.option("--date-format", metavar="FORM", help="Of the offers, as in %d/%m/%Y.")
@common.output_option("An .html report, or a .json or .txt file.")
@common.format_option("text", "json", default=None)
def command(
    path: Path,
    offers: Path,
    first: datetime | None,
    last: datetime | None,
    unit: str | None,
    market: Market | None,
    data: tuple[str, ...],
    feeds: Path | None,
    sheet: str | None,
    decimal: str | None,
    date_format: str | None,
    output: Path | None,
    format: str | None,
) -> int:
    """Compare submitted offers with what the policy allows.

    PATH is a policy, or a folder of them. OFFERS is a table in replay's layout or in PJM's.
    """
    report = output if common.is_html(output) else None
    output = None if report else output
    write = (
        write_json if common.format_for(output, format, ("text", "json")) == "json" else write_text
    )
    start, end = market_options.period(first, last)
    low, high = (hours_of(day)[n].number if day else None for day, n in ((start, 0), (end, -1)))
    with TemporaryDirectory(prefix="policylint-", ignore_cleanup_errors=True) as folder:
        store = OfferStore(Path(folder, "offers.db"))
        reading = store.fill(
            offers, Spelling(sheet, date_format, decimal), Scope(low, high, market)
        )
        with settings_are("Here the options are --sheet, --decimal and --date-format."):
            deque(tracked(reading, "Reading offers", None, int), maxlen=0)
        days = (Hour.numbered(store.hours[n]).day for n in (0, -1))
        fleet = market_options.fleet_of(path, feeds, data, *days)
        common.keep_inputs(report or output, offers, *fleet.files)
        members, warnings = fleet.survey(unit)
        if not (tasks := match(store.bidders, members, unit)):
            raise PolicylintError(f"{offers} has no offers of `{unit}`.")
        warnings += [*store.warnings, *cautions(tasks, *fleet.library.period)]
        common.warn(warnings)
        findings = Findings(fleet.is_folder)
        results = audit(fleet, store, tasks, market or "day_ahead")
        with common.destination(output) as stream:
            write(findings, findings.watch(tracked(results, "Auditing units", len(tasks))), stream)
    if low is not None and high is not None:
        absent = (high - low + 1) * len(tasks) - findings.hours
        warnings += common.warn(
            [f"Hours of the period with no offer in {offers}: {absent:,}."] * (absent > 0)
        )
    if report:
        files.write(report, findings.html([offers, *fleet.files], warnings))
    if written := report or output:
        common.tell(f"Wrote {written}.")
    return int(findings.verdict != "pass")
