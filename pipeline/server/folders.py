"""Careful writing in the home and the cache."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pipeline.errors import DatabaseError
from pipeline.server.notices import notice


def write_private(path: Path, text: str) -> None:
    """Replace a file in one step, with one that its owner alone can read."""
    draft = path.with_name(path.name + ".new")
    draft.unlink(missing_ok=True)
    descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        with open(descriptor, "w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(descriptor)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def locked(folder: Path, waiting_message: str) -> Iterator[None]:
    """Keep other commands out of a folder. The system frees the lock when its holder dies."""
    import filelock

    lock = filelock.FileLock(folder / "lock")
    try:
        lock.acquire(timeout=1)
    except filelock.Timeout:
        notice(waiting_message)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def disk_full(folder: Path, variable: str) -> DatabaseError:
    return DatabaseError(
        f"the disk that holds {folder} is full: free some space, or set {variable} to a folder elsewhere"
    )


@contextmanager
def explained_file_errors(folder: Path, variable: str) -> Iterator[None]:
    """Turn a failure to use `folder`, which the user can move with `variable`, into one line."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise disk_full(folder, variable) from error
        raise DatabaseError(
            f"cannot use {error.filename or folder} ({error.strerror or error}): "
            f"mend that, or set {variable} to another folder"
        ) from error
