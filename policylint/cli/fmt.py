from pathlib import Path

import click

from policylint import files
from policylint.binding.loader import read_text
from policylint.cli import locations, messages, options
from policylint.editing.storage import rewrite
from policylint.errors import PolicylintError
from policylint.output.terminal import safe
from policylint.syntax.formatter import formatted
from policylint.words import counted


@click.command("fmt")
@click.argument("paths", nargs=-1, required=True, type=options.PATH)
@click.option("--check", is_flag=True, help="Change nothing, and exit 1 if anything would change.")
def command(paths: tuple[Path, ...], check: bool) -> int:
    """Lay policies out in the standard way.

    Comments, meaning, encoding and line ends are kept. A file with a syntax error is left alone.
    """
    status = changed = same = 0
    for path in locations.find_policies(paths):
        try:
            source = read_text(path)
            if files.is_standard_input(path) and not check:
                click.echo(formatted(source), nl=False)
                continue
            if (text := formatted(source)) == source.text:
                same += 1
                continue
            if not check:
                rewrite(path, text)
            changed += 1
            click.echo(f"{'Would reformat' if check else 'Reformatted'} {safe(path)}")
        except PolicylintError as error:
            status = max(status, messages.report_error(error))
    done = "would be reformatted" if check else "reformatted"
    messages.tell(f"{counted(changed, 'policy', 'policies')} {done}, {same:,} already in order.")
    return max(status, int(check and changed > 0))
