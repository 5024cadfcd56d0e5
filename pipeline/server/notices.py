"""Tells the user, on standard error, why a command is taking a while."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


def notice(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextmanager
def download_bar(total_bytes: int) -> Iterator[Callable[[int], None]]:
    """A progress bar on a terminal, and nothing elsewhere. Yields the function that adds bytes to it."""
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    columns = (BarColumn(), DownloadColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=total_bytes)
        yield lambda size: bar.advance(task, size)
