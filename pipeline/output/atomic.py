"""Writes a file whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pipeline.errors import PipelineError


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a draft that takes the place of `path` if the block succeeds. Missing folders are made."""
    try:
        if Path(path).is_char_device() or Path(path).is_fifo():  # such as /dev/stdout: never replace it
            yield Path(path)
            return
        target = Path(os.path.realpath(path))  # write through a link
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        try:
            yield draft
            if target.is_file():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
    except FileExistsError as error:
        raise PipelineError(f"cannot write {path}: {error.filename} is a file, not a folder") from error
    except OSError as error:
        raise PipelineError(f"cannot write {path}: {error.strerror or error}") from error


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="backslashreplace", newline="")
