from collections import deque
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from policylint.cli import locations, market_options, messages, options
from policylint.data.headings import Edge
from policylint.data.offers import OfferStore, Scope, Spelling
from policylint.errors import PolicylintError
from policylint.output.audit import Findings, write_json, write_text
from policylint.output.progress import tracked
from policylint.quantities.clock import Market
from policylint.studies.audit import audit, cautions, match


@click.command("audit")
@click.argument("path", type=options.PATH)
@click.argument("offers", type=options.PATH)
@market_options.market_data
@options.spelling_options
@market_options.date_format_option
@market_options.zone_option
@click.option(
    "--stamped", type=click.Choice(["start", "end"]), help="Which end of its hour a row names."
)
@options.output_option("An .html report, or a .json or .txt file.")
@options.format_option("text", "json", default=None)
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
    zone: str | None,
    stamped: Edge | None,
    output: Path | None,
    format: str | None,
) -> int:
    """Compare submitted offers with what the policy allows.

    PATH is a policy, or a folder of them. OFFERS is a table in replay's layout or in PJM's.
    """
    report, output = locations.report_or_output(output)
    is_json = locations.format_for(output, format, ("text", "json")) == "json"
    scope = Scope.of(*market_options.period(first, last), market)
    with TemporaryDirectory(prefix="policylint-", ignore_cleanup_errors=True) as folder:
        store = OfferStore(Path(folder, "offers.db"))
        reading = store.fill(offers, Spelling(sheet, date_format, decimal, zone, stamped), scope)
        with market_options.settings_are_options():
            deque(tracked(reading, "Reading offers", None, int), maxlen=0)
        fleet = market_options.fleet_of(path, feeds, data, *store.days)
        locations.keep_inputs(report or output, offers, *fleet.files)
        members, warnings = fleet.survey(unit)
        if not (tasks := match(store.bidders, members, unit)):
            raise PolicylintError(f"{offers} has no offers of `{unit}`.")
        warnings += map(market_options.as_options, store.warnings)
        warnings = messages.warn([*warnings, *cautions(tasks, *store.days)])
        findings = Findings(fleet.is_folder)
        results = tracked(audit(fleet, store, tasks, market or "day_ahead"), "Auditing", len(tasks))
        with locations.destination(output) as stream:
            (write_json if is_json else write_text)(findings, findings.watch(results), stream)
    if (absent := scope.hours * len(tasks) - findings.hours) > 0:
        warnings += messages.warn([f"Hours of the period with no offer in {offers}: {absent:,}."])
    if output:
        messages.tell(f"Wrote {output}.")
    if report:
        accounts = [*store.accounts, *fleet.accounts()]
        messages.emit(findings.html([offers, *fleet.files], warnings, accounts), report)
    return int(findings.verdict != "pass")
