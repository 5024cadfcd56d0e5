"""A file that lists vertices, one a line."""

from __future__ import annotations

import csv
from pathlib import Path

from pipeline.errors import InputError
from pipeline.formats.problems import Unreadable
from pipeline.formats.sources.decoding import decode
from pipeline.network import Network

_HEADINGS = ("id", "name", "ego", "egos", "vertex", "node")


def read_vertex_list(path: Path, network: Network) -> list[str]:
    """Ids or names. Quotes and empty cells, as a spreadsheet adds them, and a heading are passed over."""
    try:
        lines = decode(path.read_bytes()).text.split("\n")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except Unreadable as error:
        raise InputError(f"{path}: {error.args[0]}") from None
    known = {*network.ids, *network.names}
    items = [line if line in known else _bare(line) for line in lines if line.strip(" \t,;")]
    return items[1:] if items and items[0] not in known and items[0].lower() in _HEADINGS else items


def _bare(line: str) -> str:
    text = line.strip().rstrip(",;").strip()
    return ",".join(next(csv.reader([text]))) if text.startswith('"') else text
