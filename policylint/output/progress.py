"""A progress bar on standard error, if that is a terminal."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def tracked(
    items: Iterable[T], label: str, total: int | None, size: Callable[[T], int] = lambda _: 1
) -> Iterator[T]:
    if not sys.stderr.isatty() or total == 1:
        yield from items
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    console = Console(stderr=True)
    # No thread refreshes it, since workers are forked while it shows.
    with Progress(
        *columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False
    ) as progress:
        task = progress.add_task(label, total=total)
        for item in items:
            progress.update(task, advance=size(item), refresh=True)
            yield item
