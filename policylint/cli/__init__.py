"""The command line. Each command has a thin module, which is imported only when it is run."""

import gc
import io
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from policylint.errors import PolicylintError, own_fault, reason
from policylint.version import __version__
from policylint.words import printable

COMMANDS = (
    "init", "edit", "check", "run", "report", "export", "transcribe", "fmt", "diff", "server",
    "replay", "audit", "inspect", "fit", "opportunity-cost", "rules", "explain",
)  # fmt: skip


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        """A command returns its exit status. Whatever stops it early is never a pass."""
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except (click.ClickException, click.exceptions.Exit):
            raise
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("POLICYLINT_DEBUG"):
                raise
            status = _report(error)
        ctx.exit(status or 0)


def _report(error: BaseException) -> int:
    if isinstance(error, PolicylintError):
        from policylint.cli.messages import report_error

        return report_error(error)
    if isinstance(error, KeyboardInterrupt):
        message = "Interrupted. The job is not complete."
    elif isinstance(error, OSError):
        message = f"Cannot use {error.filename or 'the output'}: {reason(error)}."
        # Python would otherwise try the failed stream again on its way out.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    elif isinstance(error, MemoryError):
        message = "Out of memory. The job is not complete."
    else:
        message = f"{own_fault(error)} Please report it; POLICYLINT_DEBUG=1 shows the details."
    with suppress(OSError):
        click.echo(f"error: {printable(message)}", err=True)
    return 2


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="policylint")
@click.pass_context
def cli(context: click.Context) -> None:
    """Check, run and review PJM Fuel Cost Policies.

    Exit status: 0 if all is well, 1 if something was found, 2 if the job could not be done.
    """
    if os.environ.get("NO_COLOR"):
        context.color = False


def main() -> None:
    # Looking for pydantic's own plugins reads every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a pipe or file in a code page that lacks some characters.
            chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="replace")
    # Start-up makes many objects and no garbage, and the end needs no last collection.
    gc.set_threshold(100_000)
    try:
        cli(prog_name="policylint")
    finally:
        gc.freeze()
