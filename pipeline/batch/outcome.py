"""How the work on a network ended, and the exit status that says so."""

from __future__ import annotations

import errno
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pipeline.errors import PipelineError

DONE, FAILED, BAD_INPUT, PARTIAL, INTERRUPTED = 0, 1, 2, 3, 130
_BY_GRAVITY = (DONE, PARTIAL, BAD_INPUT, FAILED, INTERRUPTED)


@dataclass(frozen=True)
class Outcome:
    word: str  # solved, partial, skipped, failed or not done; in a dry run, what would be done
    status: int = DONE
    detail: str | None = None
    summary: dict[str, Any] | None = None

    @classmethod
    def of_error(cls, error: Exception) -> Outcome:
        cause, status = explain(error)
        return cls("failed", status, cause)


def gravest(statuses: Iterable[int]) -> int:
    return max(statuses, key=_BY_GRAVITY.index, default=DONE)


def explain(error: Exception) -> tuple[str, int]:
    """One line that names the cause, and the exit status."""
    if isinstance(error, PipelineError):
        return str(error), error.exit_status
    if isinstance(error, MemoryError):
        return "out of memory: try fewer --workers or --sets, or an earlier --through", FAILED
    if isinstance(error, OSError):
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        cause = "the disk is full: free some space and try again" if is_full else error.strerror or str(error)
        return f"{error.filename}: {cause}" if error.filename else cause, FAILED
    return f"unexpected {type(error).__name__}: {error} (PIPELINE_DEBUG=1 shows where)", FAILED


def tell(text: str) -> None:
    """One line on standard error. The work goes on if nobody is reading."""
    from pipeline.output.terminal.printing import message

    with suppress(OSError):
        message(text)
