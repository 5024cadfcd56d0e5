"""A checksum of who is tied to whom, by which an edit made after a solve is noticed.

The queries `networks` and `comparison` compute the same sum from the stored graph.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from pipeline.network import Indices

_MODULUS = 2**31 - 1
_START = 1_234_567_891


def checksum(nodes: int, sources: Indices, targets: Indices, directions: ArrayLike) -> int:
    """Over the relationships as they are stored, repeats and loops included."""
    return _sum_of_hashes(np.arange(nodes)) + _sum_of_hashes(sources, targets, directions)


def _sum_of_hashes(*columns: ArrayLike) -> int:
    hashes = np.asarray(_START, dtype=np.int64)
    for column in columns:
        hashes = (hashes + np.asarray(column, dtype=np.int64)) ** 2 % _MODULUS
    return int(hashes.sum())
