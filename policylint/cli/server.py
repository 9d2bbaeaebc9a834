from typing import Any

import click

from policylint.cli import options
from policylint.extras import require_extra


@click.command("server")
@click.option("--stdio", is_flag=True, hidden=True, help="Some editors always pass this.")
@options.check_options
def command(stdio: bool, **given: Any) -> int:
    """Run the language server, on standard input and output.

    An editor such as VS Code or Neovim starts it.
    """
    require_extra("editor", "pygls")
    from policylint.language_server.server import serve

    return serve(lambda: options.settings_from(**given))
