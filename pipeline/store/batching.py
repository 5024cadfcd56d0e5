"""Cuts long lists of rows into batches, and keeps two of them in flight."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

T = TypeVar("T")

# Sizes are counted in nodes and relationships; one with many values counts as several.
BATCH_SIZE = 20_000
_VALUES_PER_UNIT = 20
LANES = 2  # Neo4j gives each transaction one core


def size_with(values: int) -> float:
    """What one node or relationship with so many values counts as."""
    return 1 + values / _VALUES_PER_UNIT


def batches(sizes: ArrayLike) -> Iterator[slice]:
    """Consecutive slices of rows whose sizes add up to about `BATCH_SIZE`."""
    ends = np.cumsum(sizes)
    start = 0
    while start < len(ends):
        done = ends[start - 1] if start else 0
        stop = max(start + 1, int(np.searchsorted(ends, done + BATCH_SIZE, side="right")))
        yield slice(start, stop)
        start = stop


def side_by_side(work: Callable[[slice], T], parts: Sequence[slice]) -> list[T]:
    """The outcome for each part, in order. After a failure or Ctrl-C, only the running parts finish."""
    if len(parts) < 2:
        return [work(part) for part in parts]
    with ThreadPoolExecutor(LANES) as threads:
        return list(threads.map(work, parts))
