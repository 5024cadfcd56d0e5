"""A query's records as values that JSON can hold."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from neo4j.graph import Node, Relationship

from pipeline.store.values import plain


def json_ready(value: Any) -> Any:
    """A node becomes its properties; a relationship too, with the ids of its `source` and `target`."""
    if isinstance(value, Relationship):
        source, target = (end.get("id", end.get("name")) if end else None for end in value.nodes)
        return json_ready({**dict(value), "source": source, "target": target})
    if isinstance(value, Node | Mapping):
        return {key: json_ready(item) for key, item in value.items()}
    if isinstance(value, list):
        return [json_ready(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return plain(value)
