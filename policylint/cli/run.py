from collections.abc import Sequence
from pathlib import Path

import click

from policylint.binding.loader import load_file
from policylint.cli import filings, messages, options
from policylint.editing.filling import fill
from policylint.model.examples import Example
from policylint.model.policy import Policy
from policylint.output.machine import dumps
from policylint.output.offers import example_json
from policylint.output.text import example_lines
from policylint.pricing.examples import run_example
from policylint.words import counted


@click.command("run")
@click.argument("file", type=options.PATH)
@click.option("--example", "title", metavar="TITLE", help="Run only this example.")
@click.option("--fill", "fills", is_flag=True, help="Write the figures into each empty `expect`.")
@click.option("--refill", is_flag=True, help="As --fill, but replace figures that differ too.")
@options.format_option("text", "json")
def command(file: Path, title: str | None, fills: bool, refill: bool, format: str) -> int:
    """Run the numerical examples and show the working."""
    policy = load_file(file)
    filings.warn_if_unverified(policy)
    if fills or refill:
        filled = fill(file, policy, _chosen(policy, title), refill)
        messages.tell(f"Filled {counted(filled, 'example')} in {file}.")
        if not filled and not refill:
            messages.tell(
                "Only an empty `expect` is filled. --refill replaces figures that differ."
            )
        policy = load_file(file)
    runs = [run_example(policy, example) for example in _chosen(policy, title)]
    wrong = sum(not run.matches for run in runs)
    if format == "json":
        click.echo(dumps({"examples": [example_json(run) for run in runs]}), nl=False)
    else:
        matched = sum(run.matches and bool(run.comparisons) for run in runs)
        total = f"Ran {counted(len(runs), 'example')}: {matched} matched, {wrong} did not."
        messages.echo_lines([*(line for run in runs for line in example_lines(run)), total])
    return int(wrong > 0)


def _chosen(policy: Policy, title: str | None) -> Sequence[Example]:
    return [policy.example(title)] if title else policy.examples
