from pathlib import Path

import click

from policylint import files
from policylint.binding.loader import load_file
from policylint.cli import locations, messages, options
from policylint.pricing.examples import run_example


@click.command("export")
@click.argument("file", type=options.PATH)
@options.output_option("A .docx file for the policy, or an .xlsx file for its examples.", True)
def command(file: Path, output: Path) -> int:
    """Write the documents to file: Word or Excel."""
    if output.suffix.lower() == ".docx":
        from policylint.output.word.filing import document as render
    elif output.suffix.lower() == ".xlsx":
        from policylint.output.workbook.writer import examples_workbook as render
    else:
        raise click.UsageError("The output's name must end in .docx or .xlsx.")
    locations.keep_inputs(output, file)
    policy = load_file(file)
    files.write(output, render(policy))
    wrong = [e.name for e in policy.examples if not run_example(policy, e, record=False).matches]
    messages.warn(
        [f'Example "{name}" does not match. `policylint run` shows why.' for name in wrong]
    )
    if "REPLACE" in policy.text.text:
        messages.warn(
            ["The policy still has placeholders marked REPLACE. `policylint check` lists them."]
        )
    messages.tell(f"Wrote {output}.")
    return int(bool(wrong))
