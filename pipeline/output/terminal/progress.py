"""Progress on standard error: a bar in a terminal, an occasional line in a log, nothing for quick work."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from pipeline.output.text import terminal_text

QUIET_SECONDS = 0.5
FIRST_LINE_SECONDS = 2.0
_LONGEST_PAUSE_SECONDS = 60.0
_REDRAW_SECONDS = 0.1


class Watcher:
    """Draws from a thread of its own, so that the clock runs on while one long solve reports nothing."""

    def __init__(self, label: str | None) -> None:
        self._prefix = f"{label}: " if label else ""
        self._state = ("working", 0, 0)
        self._started = time.monotonic()
        self.finished = threading.Event()

    def update(self, stage: str, done: int, total: int) -> None:
        self._state = (stage, done, total)

    def run(self) -> None:
        with suppress(OSError):  # a closed pipe must not disturb the work
            if sys.stderr.isatty():
                self._draw_bar()
            else:
                self._print_lines()

    def _describe(self) -> str:
        stage, done, total = self._state
        steps = f" {done:,} of {total:,}" if total else f" {done:,}" if done else ""
        return terminal_text(f"{self._prefix}{stage}{steps}, {time.monotonic() - self._started:.0f} s")

    def _print_lines(self) -> None:
        pause = FIRST_LINE_SECONDS
        while not self.finished.wait(pause):
            sys.stderr.write(self._describe() + "\n")
            sys.stderr.flush()
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    def _draw_bar(self) -> None:
        if self.finished.wait(QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        with Progress(
            BarColumn(bar_width=24),
            TextColumn("{task.description}", markup=False),
            console=Console(stderr=True, markup=False, emoji=False, highlight=False),
            auto_refresh=False,
            transient=True,
            redirect_stdout=sys.stdout.isatty(),  # else results would end up on standard error
        ) as bar:
            task = bar.add_task("")
            while not self.finished.wait(_REDRAW_SECONDS):
                _, done, total = self._state
                bar.tasks[0].total = total or None  # `update` cannot set it back to unknown
                bar.update(task, description=self._describe(), completed=done, refresh=True)


@contextmanager
def progress(
    label: str | None = None, kind: type[Watcher] = Watcher
) -> Iterator[Callable[[str, int, int], None]]:
    """Yield a cheap callback `(stage, done, total)`, in which a total of 0 is unknown."""
    watcher = kind(label)
    thread = threading.Thread(target=watcher.run, name="progress", daemon=True)
    thread.start()
    try:
        yield watcher.update
    finally:
        watcher.finished.set()
        thread.join()
