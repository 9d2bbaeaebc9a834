from pathlib import Path
from typing import Any

import click

from policylint.cli import messages, options
from policylint.extras import require_extra


@click.command("edit")
@click.argument("file", required=False, type=options.PATH)
@click.option("--port", type=click.IntRange(0, 65535), help="Default: one for each file.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@options.check_options
def command(file: Path | None, port: int | None, no_browser: bool, **given: Any) -> None:
    """Write a policy in your browser, with live help.

    With no file, or a new one, it offers the starters. Nothing leaves this computer.
    """
    require_extra("editor", "starlette", "uvicorn")
    import webbrowser
    from threading import Thread

    from policylint.browser.server import serve
    from policylint.browser.session import Session

    def announce(address: str) -> None:
        click.echo(address)
        messages.tell("The editor is at that address. Leave this window open; Ctrl+C stops it.")
        if not no_browser:
            # Some browsers return only when they are closed.
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(Session(file, options.settings_from(**given)), port, announce)
