"""When work must stop."""

from __future__ import annotations

import math
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import monotonic
from types import FrameType


class OutOfTimeError(Exception):
    """Raised inside a step that has nothing partial to give."""


@dataclass(frozen=True)
class Deadline:
    """A moment on this process's clock, and a switch that brings it forward to now."""

    moment: float = math.inf
    cancelled: threading.Event = field(default_factory=threading.Event)

    @classmethod
    def after(cls, seconds: float) -> Deadline:
        return cls(monotonic() + seconds)

    @property
    def remaining(self) -> float:
        return 0.0 if self.cancelled.is_set() else max(0.0, self.moment - monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    def check(self) -> None:
        if self.passed:
            raise OutOfTimeError

    def within(self, seconds: float) -> Deadline:
        return Deadline(min(self.moment, monotonic() + seconds), self.cancelled)

    def fraction(self, share: float) -> Deadline:
        """An earlier deadline that leaves the rest of the time to later work."""
        return self.within(self.remaining * share)

    def __reduce__(self) -> tuple[object, tuple[float]]:
        # Another machine's clock may differ, so a deadline travels as the time that is left.
        return Deadline.after, (self.remaining,)


@contextmanager
def ended_by_ctrl_c(deadline: Deadline) -> Iterator[None]:
    """Within the block, a first Ctrl-C cancels the deadline, so that work stops where its state is whole."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def cancel(number: int, frame: FrameType | None) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        deadline.cancelled.set()

    signal.signal(signal.SIGINT, cancel)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
