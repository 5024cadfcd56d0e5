"""Graphs in memory: those of networkx and igraph, and lists of pairs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pipeline.formats.draft import WEIGHT, Draft, Ties, index_labels, numbered, two_mode_draft
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, shown
from pipeline.formats.values import columns_of, plain, text_of
from pipeline.network import Value

if TYPE_CHECKING:
    import networkx as nx


def graph_draft(graph: nx.Graph, format: str) -> Draft:
    ids = list(map(str, graph))
    check_distinct(zip(ids, graph, strict=True))
    position = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    sources, targets = ([position[edge[end]] for edge in edges] for end in (0, 1))
    ties = Ties.of(sources, targets, graph.is_directed(), columns_of([_plain(edge[2]) for edge in edges]))
    draft = Draft(
        format, ids, ties, vertex_attributes=columns_of([_plain(v) for _, v in graph.nodes(data=True)])
    )
    if all(isinstance(name, str | None) for name in draft.vertex_attributes.get("name", [])):
        draft.name_by("name")
    return draft


def igraph_draft(graph: Any) -> Draft:
    """The attribute `name` gives the ids, as it does in igraph, if it tells all vertices apart."""
    of_vertex, of_tie = (
        {key: list(map(plain, items[key])) for key in items.attributes()} for items in (graph.vs, graph.es)
    )
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    ties = Ties.of(ends[:, 0], ends[:, 1], graph.is_directed(), of_tie)
    draft = Draft("igraph", numbered(graph.vcount(), 0), ties, vertex_attributes=of_vertex)
    has_ids = len(set(map(text_of, of_vertex.get("name", []))) - {""}) == graph.vcount()
    draft.name_by("name")
    draft.ids = draft.names if has_ids and draft.names else draft.ids
    return draft


def pairs_draft(pairs: Iterable[Any], options: ReadOptions) -> Draft:
    """`(u, v)`, `(u, v, weight)` or `(u, v, {attributes})`, as networkx takes them."""
    rows = []
    for number, pair in enumerate(pairs, 1):
        row = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Mapping) else []
        if len(row) not in (2, 3):
            raise Unreadable(f"{shown(pair)} is not a pair; for a matrix, give numpy.array(rows)", number)
        if any(end is None or end != end for end in row[:2] if isinstance(end, float | None)):
            raise Unreadable(f"{shown(pair)} lacks an end", number)
        rows.append(row)
    if len(rows) == 3 and all(len(row) == 3 and row[i] == 0 for i, row in enumerate(rows)):
        raise Unreadable(
            "this may be a matrix or three ties; give numpy.array(rows), or (u, v, {'weight': w})"
        )
    sides = []
    for ends in [[0], [1]] if options.two_mode else [[0, 1]]:
        nodes = [row[end] for row in rows for end in ends]
        labels = list(map(text_of, nodes))
        check_distinct(zip(labels, nodes, strict=True))
        if "" in labels:
            raise Unreadable("an end is empty", labels.index("") // len(ends) + 1)
        ids, positions = index_labels(labels)
        sides.append((ids, positions.reshape(-1, len(ends))))
    values = [
        {} if not row[2:] else row[2] if isinstance(row[2], Mapping) else {WEIGHT: row[2]} for row in rows
    ]
    ties = Ties.of(sides[0][1][:, 0], sides[-1][1][:, -1], True, columns_of(list(map(_plain, values))))
    return (
        two_mode_draft("pairs", sides[0][0], sides[1][0], ties)
        if sides[1:]
        else Draft("pairs", sides[0][0], ties)
    )


def _plain(values: Mapping[Any, Any]) -> dict[str, Value]:
    return {str(key): plain(value) for key, value in values.items()}


def check_distinct(nodes_by_id: Iterable[tuple[str, Any]]) -> None:
    first: dict[str, Any] = {}
    for id, node in nodes_by_id:
        other = first.setdefault(id, node)
        if other is not node and other != node:
            raise Unreadable(
                f"{other!r} and {node!r} are different nodes with the same id as text; relabel one"
            )
