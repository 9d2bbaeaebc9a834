from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from policylint import files
from policylint.binding.loader import load_file
from policylint.cli import locations, messages, options
from policylint.model.policy import Policy
from policylint.pricing.examples import run_example


@click.command("export")
@click.argument("file", type=options.PATH)
@options.output_option(
    "A .docx file for the policy, or an .xlsx file for its examples.", required=True
)
@click.option("--template", type=options.PATH, help="A Word file with your styles and letterhead.")
def command(file: Path, output: Path, template: Path | None) -> int:
    """Write the documents to file: Word or Excel.

    The Word document encloses the policy file, comments and all, so that it can be checked.
    """
    render: Callable[[Policy], bytes]
    if output.suffix.lower() == ".docx":
        from policylint.output.word.filing import document
        from policylint.output.word.stationery import read_template

        render = partial(document, template=read_template(template) if template else None)
    elif template:
        raise click.UsageError("--template is for a Word document, whose name ends in .docx.")
    elif output.suffix.lower() == ".xlsx":
        from policylint.output.workbook.writer import examples_workbook

        render = examples_workbook
    else:
        raise click.UsageError("The output's name must end in .docx or .xlsx.")
    locations.keep_inputs(output, file, template or file)
    policy = load_file(file)
    files.write(output, render(policy))
    wrong = [e.name for e in policy.examples if not run_example(policy, e, record=False).matches]
    for name in wrong:
        messages.tell(f'Example "{name}" does not match. `policylint run` shows why.', "warning")
    if "REPLACE" in policy.text.text:
        warning = "The policy still has placeholders marked REPLACE. `policylint check` lists them."
        messages.tell(warning, "warning")
    messages.tell(f"Wrote {output}.")
    return int(bool(wrong))
