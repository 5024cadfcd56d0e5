"""What the commands have in common: opening Neo4j, printing, and ending with a status."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from pipeline.batch.outcome import tell
from pipeline.errors import InputError

if TYPE_CHECKING:
    from pipeline.network import Network
    from pipeline.result import Result
    from pipeline.store import Store


@contextmanager
def open_store(neo4j: Mapping[str, str] | None = None) -> Iterator[Store]:
    """With no settings given, those of the `config.yaml` at hand, so that all commands see one server."""
    from pipeline.config import neo4j_settings
    from pipeline.server import resolve_connection

    connection = resolve_connection(**(neo4j_settings() if neo4j is None else neo4j))

    from pipeline.store import Store

    with Store(connection, notify=tell) as store:
        yield store


def read_and_report(source: str, name: str | None, reading: Mapping[str, Any]) -> Network:
    from pipeline.formats import read_network
    from pipeline.output.terminal import print_read_report

    network = read_network(source, name=name, **reading)
    with suppress(OSError):
        print_read_report(network)
    return network


def check_folder(folder: Path | None) -> None:
    """Refuse, before a long analysis, a folder that could not take its files."""
    if folder is None:
        return
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))
    if not nearest.is_dir():
        raise InputError(f"cannot write into {folder}: {nearest} is a file, not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write into {folder}: permission denied")


def print_json(value: object) -> None:
    print(json.dumps(value))


def print_summaries(summaries: Iterable[Mapping[str, Any]]) -> None:
    with suppress(BrokenPipeError):  # the exit status still tells how the work went
        for summary in summaries:
            print_json(summary)


def show_result(result: Result) -> None:
    from pipeline.output.terminal import print_summary

    with suppress(BrokenPipeError):  # the work goes on
        print_summary(result)


def print_query(name: str, rows: Sequence[Mapping[str, Any]], **cut: Any) -> None:
    """A query's rows, with the columns that are worth a terminal's width. `cut` is for `print_rows`."""
    from pipeline.output.terminal import print_rows
    from pipeline.queries import find_query

    columns = find_query(name).main_columns
    print_rows([{key: row[key] for key in columns or row} for row in rows], name, **cut)


def finish(status: int) -> None:
    if status:
        raise typer.Exit(status)
