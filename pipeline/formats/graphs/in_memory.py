"""The graph objects of other libraries."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from pipeline.formats.draft import Draft, Ties
from pipeline.formats.problems import Unreadable
from pipeline.formats.values import columns_of, plain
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


def _plain(values: Mapping[Hashable, Any]) -> dict[str, Value]:
    return {str(key): plain(value) for key, value in values.items()}


def check_distinct(nodes_by_id: Iterable[tuple[str, Any]]) -> None:
    first: dict[str, Any] = {}
    for id, node in nodes_by_id:
        other = first.setdefault(id, node)
        if other is not node and other != node:
            raise Unreadable(
                f"{other!r} and {node!r} are different nodes with the same id as text; relabel one"
            )
