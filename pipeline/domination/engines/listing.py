"""Lists all minimum solutions of a small dense cover by a search that advances thousands of nodes at once."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.elimination.prices import UNIT, Prices
from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.cover import Cover

_MOST_COLUMNS = 400
_MOST_SIZE = 24
_MOST_SOLUTIONS = 200_000
_NODES_AT_ONCE = 2_000

# Sums of these whole numbers stay below 2^24, where single precision is exact.
_WEIGHT_UNIT = 1 << 12

Nodes = tuple[Mask, Mask, Mask]  # one line per node: open rows, allowed columns, chosen columns


def is_small(cover: Cover, size: int) -> bool:
    return max(cover.column_count, cover.row_count) <= _MOST_COLUMNS and size <= _MOST_SIZE


def list_solutions(
    cover: Cover, size: int, deadline: Deadline, *, most_nodes: float = math.inf
) -> Mask | None:
    """One line for each solution of `size` columns, the minimum. None if there are too many, or nodes."""
    covers = np.zeros((cover.column_count, cover.row_count), dtype=bool)
    covers[cover.rows.members, cover.rows.owners] = True
    compatible = ~np.eye(cover.column_count, dtype=bool)
    compatible[cover.rivals.owners, cover.rivals.members] = False
    incidence = covers.astype(np.float32)
    weights = (Prices.of(cover, deadline).of_row * _WEIGHT_UNIT // UNIT + 1).astype(np.float32)

    allowed = np.ones((1, cover.column_count), dtype=bool)
    stack: list[tuple[int, Nodes]] = [(size, (np.ones((1, cover.row_count), dtype=bool), allowed, ~allowed))]
    solutions, found = [], 0
    while stack:
        deadline.check()
        left, (open_rows, allowed, chosen) = stack.pop()
        most_nodes -= len(chosen)
        if most_nodes < 0 or found > _MOST_SOLUTIONS:
            return None
        if not left:
            solutions.append(chosen[~open_rows.any(axis=1)])
            found += len(solutions[-1])
            continue
        allowed = _viable(open_rows * weights, allowed, incidence, left)
        # Branch on the open row with the fewest columns; each branch forbids those tried before it.
        options = np.where(open_rows, allowed.astype(np.float32) @ incidence, np.inf)
        branches = allowed & covers.T[options.argmin(axis=1)]
        nodes, columns = np.nonzero(branches)
        for start in range(0, len(nodes), _NODES_AT_ONCE):
            node, column = nodes[start : start + _NODES_AT_ONCE], columns[start : start + _NODES_AT_ONCE]
            tried = branches[node] & (np.arange(cover.column_count) < column[:, None])
            extended = chosen[node]
            extended[np.arange(len(node)), column] = True
            children = (
                open_rows[node] & ~covers[column],
                allowed[node] & ~tried & compatible[column],
                extended,
            )
            stack.append((left - 1, children))
    return np.concatenate(solutions)


def _viable(
    open_weights: NDArray[np.float32], allowed: Mask, incidence: NDArray[np.float32], left: int
) -> Mask:
    """Columns that, with the best `left` − 1 of the allowed ones, could still cover the open weight."""
    gains = (open_weights @ incidence.T) * allowed
    best = np.sort(gains, axis=1)[:, -left:]
    spare = best.sum(axis=1) - open_weights.sum(axis=1)
    needed = np.where(spare < 0, np.inf, np.maximum(best[:, 0] - spare, 1))
    viable: Mask = gains >= needed[:, None]
    return viable
