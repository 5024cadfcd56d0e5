"""The Python objects that a network was made from, so that a result can be joined to them again."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any


@dataclass(frozen=True, eq=False, repr=False)
class Origin:
    """Of a networkx graph, a shallow copy: later changes to the graph do not reach the result."""

    nodes: dict[str, Hashable]  # by id
    node_data: dict[str, dict[Any, Any]] = field(default_factory=dict)
    edges: list[tuple[Any, ...]] = field(default_factory=list)  # (u, v, data) or (u, v, key, data)
    graph_data: dict[Any, Any] = field(default_factory=dict)
    graph_class: str | None = None  # its name in networkx

    @cached_property
    def ids(self) -> dict[Hashable, str]:
        return {node: own_id for own_id, node in self.nodes.items()}
