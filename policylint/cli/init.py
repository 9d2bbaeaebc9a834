from pathlib import Path

import click

from policylint import starters
from policylint.cli import messages, options
from policylint.errors import PolicylintError


@click.command("init")
@click.argument("kind", required=False)
@click.option("--list", "listing", is_flag=True, help="Name the kinds of starter.")
@options.output_option("Write a new file. Default: standard output.")
def command(kind: str | None, listing: bool, output: Path | None) -> None:
    """Print a commented policy to start from."""
    if listing:
        messages.echo_lines(starters.KINDS)
    elif kind is None:
        raise click.UsageError(f"Name a kind: {', '.join(starters.KINDS)}.")
    elif output and output.exists():
        raise PolicylintError(f"{output} exists already. Choose another name, or delete it first.")
    else:
        messages.emit(starters.starter(kind), output)
