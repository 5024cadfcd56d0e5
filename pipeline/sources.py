"""A SOURCE as a network: whatever `formats` reads, or `stored:NAME`, the network as it stands in Neo4j."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline import formats

if TYPE_CHECKING:
    from pipeline.network import Network
    from pipeline.options import Options
    from pipeline.store import Store
    from pipeline.store.selection import Selection


def read_network(source: str | Path, *, name: str | None = None, **read_options: Any) -> Network:
    """Read a file, `-` (standard input), `example:NAME` or `stored:NAME`, under the `ReadOptions` given.

    The network's `report` says what was done. What is ambiguous, truncated or at odds with its own
    header raises `InputError`, with one line that names the file, the line and the cause.
    """
    if stored_name(source) is None:
        return formats.read_network(source, name=name, **read_options)

    from pipeline.store import Store

    with Store() as store:
        return read_stored(store, str(source), name, read_options)


def stored_name(source: str | Path | None) -> str | None:
    """The NAME of `stored:NAME`, and None for any other source."""
    is_stored = isinstance(source, str) and source.startswith(formats.STORED_PREFIX)
    return str(source).removeprefix(formats.STORED_PREFIX) if is_stored else None


def read_stored(
    store: Store, source: str, name: str | None, reading: dict[str, Any], selection: Selection | None = None
) -> Network:
    from pipeline.store.selection import EVERYTHING

    network = store.load(source.removeprefix(formats.STORED_PREFIX), selection=selection or EVERYTHING)
    return formats.reshape(network if name is None else replace(network, name=name), **reading)


def selection_for(options: Options | None, *, report: bool) -> Selection:
    """The attributes that an analysis reads, and with `report`, those that its report shows."""
    from pipeline.output.figures.scene import MOST_VERTICES_DRAWN
    from pipeline.store.selection import Selection, condition_keys

    return Selection(condition_keys(options) if options else (), MOST_VERTICES_DRAWN if report else 0)
