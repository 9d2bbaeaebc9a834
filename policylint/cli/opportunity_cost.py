from pathlib import Path

import click

from policylint.cli import filings, locations, messages, options
from policylint.output import opportunity
from policylint.output.machine import dumps
from policylint.output.progress import tracked
from policylint.studies.opportunity.adder import adders_of, cases_of, solve
from policylint.studies.opportunity.calculator import Calculator
from policylint.studies.opportunity.program import require_solver
from policylint.studies.opportunity.study import read_study


@click.command("opportunity-cost")
@click.argument("study", type=options.PATH)
@options.output_option("An .html report, or a .json or .txt file.")
@options.format_option("text", "json", default=None)
def command(study: Path, output: Path | None, format: str | None) -> int:
    """Estimate an opportunity cost adder.

    STUDY is a TOML file. The exit status is 1 if the policy's own amount is above the estimate.
    """
    require_solver()
    report, output = locations.report_or_output(output)
    format = locations.format_for(output, format, ("text", "json"))
    calculator = Calculator(read_study(study))
    locations.keep_inputs(report or output, study, *calculator.study.files)
    filings.warn_if_unverified(calculator.policy)
    scenarios, warnings = calculator.scenarios()
    messages.warn(warnings)
    cases = cases_of(calculator, scenarios)
    solved = tracked(solve(calculator, cases), "Dispatching", len(cases))
    adders, lacking = adders_of(calculator, solved, len(scenarios))
    warnings += messages.warn(lacking)
    if format == "json":
        messages.emit(dumps(opportunity.as_json(calculator, adders, warnings)), output)
    else:
        messages.emit("\n".join(opportunity.text_lines(calculator, adders)) + "\n", output)
    if report:
        messages.emit(opportunity.as_html(calculator, adders, warnings, study), report)
    return int(any(adder.is_overstated for adder in adders))
