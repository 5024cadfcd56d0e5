"""Ctrl-C, pressed by the program itself."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_POLL_SECONDS = 0.05


@contextmanager
def interrupting_when(is_due: Callable[[], bool]) -> Iterator[None]:
    """Send SIGINT to this thread, which must be the main one, if `is_due` turns true during the block."""
    main_thread = threading.get_ident()
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            if is_due():
                if hasattr(signal, "pthread_kill"):  # also ends a wait on a socket
                    signal.pthread_kill(main_thread, signal.SIGINT)
                else:
                    signal.raise_signal(signal.SIGINT)
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


@contextmanager
def for_at_most(seconds: float) -> Iterator[None]:
    """Abandon the block when the time is up, or at a second Ctrl-C."""
    deadline = time.monotonic() + seconds
    with suppress(KeyboardInterrupt), interrupting_when(lambda: time.monotonic() > deadline):
        yield
