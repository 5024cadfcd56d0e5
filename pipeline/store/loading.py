"""Reads a network as it now stands in Neo4j, with whatever was added or deleted there."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from pipeline.network import Direction, Indices, Network
from pipeline.store.attributes import attribute_keys, from_properties, plain
from pipeline.store.batching import batches, side_by_side
from pipeline.store.checksum import checksum
from pipeline.store.database import Database
from pipeline.store.header import Header
from pipeline.store.layout import ACTOR_KEYS, DIRECTION, DIRECTIONS, POSITION, TIE_RESULTS, Layout

Columns = dict[str, list[Any]]

_LAST = 2**62  # the position of what was added in Neo4j


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Where a loaded network came from: what it takes to write its result back."""

    layout: Layout
    ingest: str | None
    elements: list[str]  # each vertex's element id
    out_degrees: Indices
    columns: Columns  # the nodes' properties as Neo4j gave them
    property_names: dict[str, str]  # of the vertex attributes
    checksum: int


@dataclass(frozen=True)
class _Ties:
    sources: Indices
    targets: Indices
    directions: Indices
    columns: Columns
    leading_outside: int


def load(
    database: Database,
    layout: Layout,
    header: Header | None,
    with_results: Callable[[dict[str, Any]], bool] | None = None,
) -> tuple[Network, Snapshot]:
    """`with_results` asks for the result properties too, and picks the nodes to keep by their properties."""
    elements, columns, degrees = _read_vertices(database, layout, with_results)
    ties = _read_ties(database, layout, elements, degrees, header is None or header["directed"])
    warnings = []
    if ties.leading_outside and not layout.in_place:
        warnings.append(
            f"{ties.leading_outside} ties to nodes outside network {layout.name!r} were left out: "
            "to count, a node needs the label Actor and the property network"
        )

    declared_vertex, declared_tie = json.loads((header or {}).get("pipeline_attributes", "[[], []]"))
    if layout.in_place:
        ids, id_key = _own_identifiers(elements, columns)
        vertex_keys = attribute_keys((), columns, ("name", id_key, *layout.added_vertex_keys))
        tie_keys = attribute_keys((), ties.columns, ())
    else:
        ids = _actor_identifiers(elements, columns, warnings)
        vertex_keys = attribute_keys(declared_vertex, columns, ACTOR_KEYS)
        tie_keys = attribute_keys(declared_tie, ties.columns, TIE_RESULTS)
    names = columns.get("name", ids)

    network = Network.from_listed_ties(
        layout.name,
        ids,
        ties.sources,
        ties.targets,
        directed=ties.directions != Direction.UNDIRECTED,
        names=[id_ if name is None else _text(name) for id_, name in zip(ids, names, strict=True)],
        vertex_attributes=from_properties(columns, vertex_keys, len(ids)),
        tie_attributes=from_properties(ties.columns, tie_keys, len(ties.sources)),
    )
    _restore_mutual_ties(network, ties)
    report = replace(
        network.report,
        format="neo4j",
        directions_ignored=bool((network.directions == Direction.FORWARD).any()),
        warnings=tuple(warnings),
    )
    return replace(network, report=report), Snapshot(
        layout=layout,
        ingest=header["pipeline_ingest"] if header else None,
        elements=elements,
        out_degrees=np.bincount(ties.sources, minlength=len(ids)),
        columns=columns,
        property_names=vertex_keys,
        checksum=checksum(len(ids), ties.sources, ties.targets, ties.directions),
    )


def _read_vertices(
    database: Database, layout: Layout, with_results: Callable[[dict[str, Any]], bool] | None
) -> tuple[list[str], Columns, list[int]]:
    members = "read/labelled-nodes" if layout.in_place else "read/actors"
    found = database.run(members, **layout.as_parameters())[0]["elements"]
    skipped = [] if with_results else [layout.prefix + "roles"]

    def read(rows: slice) -> list[tuple[str, dict[str, Any], int]]:
        (batch,) = database.run("read/vertices", elements=found[rows], skipped=skipped)
        return [(element, dict(pairs), degree) for element, pairs, degree in batch["vertices"]]

    vertices = list(chain.from_iterable(side_by_side(read, list(batches(np.ones(len(found)))))))
    if with_results:
        vertices = [vertex for vertex in vertices if with_results(vertex[1])]
    position = layout.prefix + POSITION
    vertices.sort(key=lambda vertex: _position(vertex[1].get(position)))
    columns = _to_columns((vertex[1].items() for vertex in vertices), len(vertices))
    return [vertex[0] for vertex in vertices], columns, [vertex[2] for vertex in vertices]


def _read_ties(
    database: Database, layout: Layout, elements: list[str], degrees: list[int], directed: bool
) -> _Ties:
    vertex_of = {element: vertex for vertex, element in enumerate(elements)}
    direction_of = {name: code for code, name in enumerate(DIRECTIONS)}
    usual = int(Direction.FORWARD if directed else Direction.UNDIRECTED)

    def read(rows: slice) -> tuple[Indices, list[Any]]:
        (batch,) = database.run(
            "read/ties",
            elements=elements[rows],
            relationship_type=layout.relationship_type,
            skipped=[POSITION, DIRECTION, *layout.added_tie_keys],
        )
        numbers = [
            [rows.start + row for row in batch["sources"]],
            [vertex_of.get(element, -1) for element in batch["targets"]],
            [_position(value) for value in batch["positions"]],
            [direction_of.get(name, usual) for name in batch["directions"]],
        ]
        return np.array(numbers, dtype=np.int64), [pairs or () for pairs in batch["attributes"]]

    parts = side_by_side(read, list(batches(np.add(degrees, 1))))
    no_ties = np.empty((4, 0), dtype=np.int64)
    tails, heads, positions, directions = np.hstack([no_ties, *(numbers for numbers, _ in parts)])
    order = np.lexsort((heads, tails, positions))
    order = order[heads[order] >= 0]
    listed = order.tolist()
    columns = _to_columns(chain.from_iterable(pairs for _, pairs in parts), len(tails))
    return _Ties(
        sources=tails[order],
        targets=heads[order],
        directions=directions[order],
        columns={key: [column[row] for row in listed] for key, column in columns.items()},
        leading_outside=len(tails) - len(order),
    )


def _restore_mutual_ties(network: Network, ties: _Ties) -> None:
    """One relationship stands for both arcs of a mutual tie, which merging cannot know."""

    def pairs(sources: Indices, targets: Indices) -> Indices:
        return np.minimum(sources, targets) * network.nodes + np.maximum(sources, targets)

    mutual = pairs(ties.sources, ties.targets)[ties.directions == Direction.BOTH]
    is_mutual = np.isin(pairs(network.sources, network.targets), mutual)
    network.directions[is_mutual & (network.directions == Direction.FORWARD)] = Direction.BOTH


def _actor_identifiers(elements: list[str], columns: Columns, warnings: list[str]) -> list[str]:
    """An actor added without an `id` goes by its name. Two nodes are two vertices, whatever their ids."""
    nulls = [None] * len(elements)
    ids = [
        _text(id_ if id_ is not None else name if name is not None else element)
        for id_, name, element in zip(
            columns.get("id", nulls), columns.get("name", nulls), elements, strict=True
        )
    ]
    taken = set(ids)
    if len(taken) == len(ids):
        return ids
    copies: Counter[str] = Counter()
    for vertex, id_ in enumerate(list(ids)):
        copies[id_] += 1
        if copies[id_] > 1:
            while f"{id_}#{copies[id_]}" in taken:
                copies[id_] += 1
            ids[vertex] = f"{id_}#{copies[id_]}"
            taken.add(ids[vertex])
    repeated = next(id_ for id_, count in copies.items() if count > 1)
    warnings.append(f"several actors have one id, such as {repeated!r}: the later ones get #2, #3, ...")
    return ids


def _own_identifiers(elements: list[str], columns: Columns) -> tuple[list[str], str]:
    """The first of `id` and `name` that tells all of a user's nodes apart, or else their element ids."""
    for key in ("id", "name"):
        ids = [_text(value) for value in columns.get(key, ()) if value is not None]
        if len(set(ids)) == len(elements):
            return ids, key
    return elements, ""


def _to_columns(rows: Iterable[Iterable[Any]], length: int) -> Columns:
    columns: Columns = defaultdict(lambda: [None] * length)
    for row, pairs in enumerate(rows):
        for key, value in pairs:
            columns[key][row] = value
    return dict(columns)


def _position(value: object) -> int:
    return value if isinstance(value, int) else _LAST


def _text(value: object) -> str:
    return value if isinstance(value, str) else str(plain(value))
