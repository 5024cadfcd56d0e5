"""Puts a network into Neo4j: built out of sight, then swapped in by one transaction."""

from __future__ import annotations

import json

import numpy as np

from pipeline.errors import DatabaseError, InputError
from pipeline.network import Network
from pipeline.store.attributes import to_properties
from pipeline.store.header import Header, find_header, new_header, save_header
from pipeline.store.layout import ACTOR_KEYS, DIRECTIONS, POSITION, TIE_RESULTS, Layout
from pipeline.store.removal import discard, sweep
from pipeline.store.writer import Writer, size_with


def describe(network: Network) -> Header:
    return {
        **new_header(Layout(network.name)),
        "nodes": network.nodes,
        "edges": network.edges,
        "fingerprint": network.fingerprint(),
        "pipeline_attributes": json.dumps([list(network.vertex_attributes), list(network.tie_attributes)]),
    }


def ingest(writer: Writer, network: Network, header: Header, replace: bool) -> int:
    """Returns the number of remnants of the network that was replaced."""
    name = network.name
    old = find_header(writer, name)
    if old is not None and old["pipeline_ingest"] == header["pipeline_ingest"]:
        return sweep(writer, name)  # an earlier try committed, and its answer was lost
    _check_name_is_free(writer, name, old, replace)

    remnants = sweep(writer, name)
    elements = _stage_actors(writer, network)
    _stage_ties(writer, network, elements)

    writer.make_room(network.nodes + (old or {}).get("nodes", 0))
    discard(writer, name, old)
    _expect(writer.run("write/publish-actors", elements=elements, name=name)[0]["count"], network.nodes)
    save_header(writer, name, header, replace=True)
    return remnants + sweep(writer, name)


def _check_name_is_free(writer: Writer, name: str, old: Header | None, replace: bool) -> None:
    if old is None:
        if writer.run("read/other-actors", name=name)[0]["found"]:
            raise InputError(
                f"the database has other :Actor nodes whose network is {name!r}: choose another --name"
            )
    elif old["in_place"]:
        raise InputError(f"{name!r} names an analysis of your own nodes: drop it, or choose another --name")
    elif not replace:
        raise InputError(f"network {name!r} is already in the database: use --replace, or another --name")


def _stage_actors(writer: Writer, network: Network) -> list[str]:
    elements: list[str] = []
    for rows in writer.in_batches(np.full(network.nodes, size_with(len(network.vertex_attributes)))):
        actors = to_properties(network.vertex_attributes, ACTOR_KEYS, rows)
        for vertex, actor in zip(rows, actors, strict=True):
            actor.update({"id": network.ids[vertex], "name": network.names[vertex], POSITION: vertex})
        created = writer.run("write/stage-actors", actors=actors, name=network.name)[0]["created"]
        elements += [element for _, element in sorted(created)]
    return elements


def _stage_ties(writer: Writer, network: Network, elements: list[str]) -> None:
    for rows in writer.in_batches(np.full(network.edges, size_with(len(network.tie_attributes)))):
        part = slice(rows.start, rows.stop)
        ties = zip(
            [elements[vertex] for vertex in network.sources[part].tolist()],
            [elements[vertex] for vertex in network.targets[part].tolist()],
            rows,
            [DIRECTIONS[code] for code in network.directions[part].tolist()],
            to_properties(network.tie_attributes, TIE_RESULTS, rows),
            strict=True,
        )
        _expect(writer.run("write/stage-ties", ties=list(ties))[0]["count"], len(rows))


def _expect(count: int, expected: int) -> None:
    if count != expected:
        raise DatabaseError("nodes were deleted from Neo4j while they were being ingested: run it again")
