"""The state of a local search on a cover, and its moves, which keep every column's score current."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.jit import inner_loop, int64
from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.matrix import Matrix
from pipeline.network import Indices

# The entries of `Walk.meters`.
STOP, BEST_COST, _RANDOM, STEP, COST, SIZE, UNCOVERED, _NEAR, LOCKED = range(9)
NO_COST = 1 << 62
_SAMPLE = 48  # of a larger solution, only this many columns are tried for removal, with those just touched


class Walk(NamedTuple):
    meters: Indices
    best: Mask
    chosen: Mask
    members: NDArray[np.uint32]  # the chosen columns, and
    places: NDArray[np.uint32]  # where each stands among them
    scores: Indices  # the weight that a column would cover anew, or that it alone covers
    ages: Indices
    may_enter: Mask  # configuration checking: something near it has changed since it left
    near: NDArray[np.uint32]
    weights: Indices
    counts: NDArray[np.int32]
    sums: NDArray[np.uint32]  # the XOR of a row's chosen columns, so the sole one if there is one
    uncovered: NDArray[np.uint32]
    row_places: NDArray[np.uint32]


def new_walk(matrix: Matrix, seed: int) -> Walk:
    """With no column chosen."""
    columns, rows = len(matrix.costs), len(matrix.row_starts) - 1
    meters = np.zeros(9, dtype=np.int64)
    meters[[_RANDOM, BEST_COST, UNCOVERED, LOCKED]] = seed, NO_COST, rows, -1
    return Walk(
        meters,
        best=np.zeros(columns, dtype=bool),
        chosen=np.zeros(columns, dtype=bool),
        members=np.zeros(columns, dtype=np.uint32),
        places=np.zeros(columns, dtype=np.uint32),
        scores=np.diff(matrix.column_starts).astype(np.int64),
        ages=np.zeros(columns, dtype=np.int64),
        may_enter=np.ones(columns, dtype=bool),
        near=np.zeros(_SAMPLE, dtype=np.uint32),
        weights=np.ones(rows, dtype=np.int64),
        counts=np.zeros(rows, dtype=np.int32),
        sums=np.zeros(rows, dtype=np.uint32),
        uncovered=np.arange(rows, dtype=np.uint32),
        row_places=np.arange(rows, dtype=np.uint32),
    )


@inner_loop
def uncovered_weight(walk: Walk) -> int:
    total = 0
    for index in range(walk.meters[UNCOVERED]):
        total += walk.weights[walk.uncovered[index]]
    return total


@inner_loop
def keep(walk: Walk) -> None:
    for column in range(len(walk.best)):
        walk.best[column] = walk.chosen[column]


@inner_loop
def move_to(matrix: Matrix, walk: Walk, solution: Mask) -> None:
    for column in range(len(solution)):
        if walk.chosen[column] and not solution[column]:
            drop(matrix, walk, column)
    for column in range(len(solution)):
        if solution[column] and not walk.chosen[column]:
            add(matrix, walk, column)


@inner_loop
def best_entering(matrix: Matrix, walk: Walk, row: int) -> int:
    """The row's column of most gain for its cost, the oldest of equals; −1 if the lock bars them all."""
    best, best_merit, locked = -1, 0.0, walk.meters[LOCKED]
    for entry in range(matrix.row_starts[row], matrix.row_starts[row + 1]):
        column = matrix.row_columns[entry]
        gain, is_barred = walk.scores[column], column == locked
        if len(matrix.rivals):
            for place in range(matrix.rival_starts[column], matrix.rival_starts[column + 1]):
                if walk.chosen[matrix.rivals[place]]:
                    gain -= walk.scores[matrix.rivals[place]] // 2
                    is_barred |= matrix.rivals[place] == locked
        merit = gain / matrix.costs[column] if walk.may_enter[column] else -1e18
        if not is_barred and (
            best < 0 or merit > best_merit or (merit == best_merit and walk.ages[column] < walk.ages[best])
        ):
            best, best_merit = int64(column), merit
    return best


@inner_loop
def best_leaving(matrix: Matrix, walk: Walk, spared: int) -> int:
    """The chosen column of least loss for its cost, the oldest of equals."""
    meters, best, best_loss = walk.meters, -1, 1e300
    size = meters[SIZE]
    first = draw(walk, size) if size > 8 * _SAMPLE else -1
    for index in range(size if first < 0 else _SAMPLE + meters[_NEAR]):
        if first < 0:
            column = walk.members[index]
        else:
            column = walk.members[draw(walk, size)] if index < _SAMPLE else walk.near[index - _SAMPLE]
        if walk.scores[column] > best_loss * matrix.costs[column]:
            continue
        loss = walk.scores[column] / matrix.costs[column]
        is_better = best < 0 or loss < best_loss or walk.ages[column] < walk.ages[best]
        if is_better and walk.chosen[column] and column != spared and column != meters[LOCKED]:
            best, best_loss = int64(column), loss
    return best


@inner_loop
def add(matrix: Matrix, walk: Walk, column: int) -> None:
    """Its rivals leave."""
    meters = walk.meters
    if len(matrix.rivals):
        for entry in range(matrix.rival_starts[column], matrix.rival_starts[column + 1]):
            if walk.chosen[matrix.rivals[entry]]:
                drop(matrix, walk, int64(matrix.rivals[entry]))
    walk.chosen[column], walk.ages[column], own_score = True, meters[STEP], walk.scores[column]
    walk.members[meters[SIZE]], walk.places[column] = column, meters[SIZE]
    meters[SIZE] += 1
    meters[COST] += matrix.costs[column]
    meters[_NEAR] = 0
    for entry in range(matrix.column_starts[column], matrix.column_starts[column + 1]):
        row = matrix.column_rows[entry]
        if walk.counts[row] == 0:
            meters[UNCOVERED] -= 1
            last = walk.uncovered[meters[UNCOVERED]]
            walk.uncovered[walk.row_places[row]], walk.row_places[last] = last, walk.row_places[row]
            _rescore(matrix, walk, row, -walk.weights[row])
        elif walk.counts[row] == 1:
            walk.scores[walk.sums[row]] -= walk.weights[row]
            if meters[_NEAR] < _SAMPLE:
                walk.near[meters[_NEAR]] = walk.sums[row]
                meters[_NEAR] += 1
        walk.counts[row] += 1
        walk.sums[row] ^= column
    walk.scores[column] = own_score


@inner_loop
def drop(matrix: Matrix, walk: Walk, column: int) -> None:
    meters = walk.meters
    walk.chosen[column], walk.ages[column], own_score = False, meters[STEP], walk.scores[column]
    meters[SIZE] -= 1
    meters[COST] -= matrix.costs[column]
    last = walk.members[meters[SIZE]]
    walk.members[walk.places[column]], walk.places[last] = last, walk.places[column]
    for entry in range(matrix.column_starts[column], matrix.column_starts[column + 1]):
        row = matrix.column_rows[entry]
        walk.counts[row] -= 1
        walk.sums[row] ^= column
        if walk.counts[row] == 0:
            walk.uncovered[meters[UNCOVERED]], walk.row_places[row] = row, meters[UNCOVERED]
            meters[UNCOVERED] += 1
            _rescore(matrix, walk, row, walk.weights[row])
        elif walk.counts[row] == 1:
            walk.scores[walk.sums[row]] += walk.weights[row]
    walk.scores[column], walk.may_enter[column] = own_score, False


@inner_loop
def _rescore(matrix: Matrix, walk: Walk, row: int, change: int) -> None:
    for entry in range(matrix.row_starts[row], matrix.row_starts[row + 1]):
        walk.scores[matrix.row_columns[entry]] += change
        walk.may_enter[matrix.row_columns[entry]] = True


@inner_loop
def draw(walk: Walk, below: int) -> int:
    """A linear congruential generator of the walk's own, so that threads do not disturb each other."""
    state = np.uint64(walk.meters[_RANDOM]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    walk.meters[_RANDOM] = int64(state)
    return int64((state >> np.uint64(32)) * np.uint64(below) >> np.uint64(32))
