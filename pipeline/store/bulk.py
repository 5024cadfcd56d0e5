"""Estimates from a sample how large nodes and relationships are, so that batches of large ones are short.

To change one property, Neo4j's commit holds all the others in its heap, a user's embeddings included.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pipeline.network import Attributes
from pipeline.store.batching import size_with
from pipeline.store.header import Runner

_SAMPLE = 200
_CHARACTERS_PER_VALUE = 8


class Bulk(NamedTuple):
    """What a node, and a relationship, counts as in a batch."""

    node: float
    tie: float


def bulk_in_store(runner: Runner, elements: Sequence[str]) -> Bulk:
    """Of these nodes and their relationships. A network no larger than the sample is not weighed."""
    if len(elements) <= _SAMPLE:
        return Bulk(1, 1)
    sample = elements[:: len(elements) // _SAMPLE]
    (means,) = runner.run("read/bulk", elements=sample, characters_per_value=_CHARACTERS_PER_VALUE)
    return Bulk(size_with(means["nodes"]), size_with(means["ties"]))


def bulk_of(attributes: Attributes) -> float:
    """Of a vertex or tie with these attributes, before it is stored."""
    values = float(len(attributes))
    for column in filter(None, attributes.values()):
        sample = column[:: max(1, len(column) // _SAMPLE)]
        items = sum(len(value) for value in sample if isinstance(value, list))
        characters = sum(len(value) for value in sample if isinstance(value, str))
        values += (items + characters // _CHARACTERS_PER_VALUE) / len(sample)
    return size_with(values)
