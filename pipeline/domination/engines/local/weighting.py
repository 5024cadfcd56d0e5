"""Row-weighting local search for set cover (RWLS), compiled.

It keeps a set of columns just too cheap to cover all rows, and exchanges one at a time. Rows that stay
uncovered gain weight, which drives it out of local optima.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.jit import compiled, entry_point, inner_loop, int64
from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.matrix import Matrix
from pipeline.network import Indices

# The entries of `Walk.meters`.
STOP, BEST_COST, _RANDOM, _STEP, _COST, _SIZE, _UNCOVERED, _NEAR, _LOCKED = range(9)
NO_COST = 1 << 62
_STEPS_HELD, _STEPS_ASTRAY = (
    10,
    500,
)  # after a kick: until it may be undone, and until the walk is called back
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
    meters[[_RANDOM, BEST_COST, _UNCOVERED, _LOCKED]] = seed, NO_COST, rows, -1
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


@entry_point
def descend(matrix: Matrix, walk: Walk, start: Mask, floor: int, steps: int) -> None:
    """Look for solutions cheaper than `best`, down to `floor`; from `start`, unless that is empty."""
    meters = walk.meters
    if len(start):
        _move_to(matrix, walk, start)
    elif not meters[_SIZE]:
        _construct(matrix, walk)
    for _ in range(steps):
        if not meters[_UNCOVERED] and meters[_COST] < meters[BEST_COST]:
            meters[BEST_COST] = meters[_COST]
            _keep(walk)
        if meters[STOP] or meters[BEST_COST] <= floor:
            break
        _exchange(matrix, walk, meters[BEST_COST] - 1)


@entry_point
def roam(
    matrix: Matrix, walk: Walk, start: Mask, seen_in: Mask, seen_out: Mask, closed: Mask, patience: int
) -> None:
    """Visit solutions as cheap as `start`, a minimum one, and mark what they hold and lack.

    Each is left by putting some column where it has not been seen. It ends after `patience` barren steps.
    """
    meters, count = walk.meters, len(start)
    _move_to(matrix, walk, start)
    optimum, barren, held = meters[_COST], 0, 0
    while barren < patience and not meters[STOP]:
        is_solved = not meters[_UNCOVERED] and meters[_COST] <= optimum
        if not is_solved and held > _STEPS_ASTRAY:
            _move_to(matrix, walk, walk.best)
            is_solved = True
        if is_solved:
            _keep(walk)
            if meters[_COST] < optimum:
                break  # the caller finds this set in `best`, and reports the contradiction
            barren = 0 if _mark(walk, seen_in, seen_out) else barren
            column = _random(walk, count)
            for _ in range(3):
                if closed[column] or (seen_in[column] and seen_out[column]):
                    column = _random(walk, count)
            if walk.chosen[column]:
                _drop(matrix, walk, column)
            else:
                _add(matrix, walk, column)
            meters[_LOCKED], held = column, 0
        _exchange(matrix, walk, optimum)
        barren, held = barren + 1, held + 1
        if held == _STEPS_HELD:
            meters[_LOCKED] = -1
    meters[_LOCKED] = -1


@entry_point
def saturate(
    matrix: Matrix, walk: Walk, start: Mask, seen_in: Mask, seen_out: Mask, floor: int, steps: int
) -> None:
    """Exchange one column at a time so as to leave the least weight uncovered. The weights stay fixed.

    It ends at `floor`, unless it is to mark what the solutions there hold and lack.
    """
    meters, count = walk.meters, len(start)
    _move_to(matrix, walk, start)
    left, astray, barren = _uncovered_weight(walk), 0, 0
    while barren < steps and not meters[STOP]:
        if left <= meters[BEST_COST]:
            meters[BEST_COST], astray = left, 0
            _keep(walk)
            if left < floor or (left == floor and not len(seen_in)):
                break
            barren = 0 if len(seen_in) and _mark(walk, seen_in, seen_out) else barren
        elif astray > _STEPS_ASTRAY * (1 if len(seen_in) else 10):
            _move_to(matrix, walk, walk.best)
            left, astray = meters[BEST_COST], 0
        meters[_STEP] += 1
        entering = _random(walk, count)
        if meters[_UNCOVERED] and _random(walk, 4 if len(seen_in) else 64):
            entering = _entering(matrix, walk, int64(walk.uncovered[_random(walk, meters[_UNCOVERED])]))
        barren, astray = barren + 1, astray + 1
        if entering >= 0 and not walk.chosen[entering]:
            left -= walk.scores[entering]
            _add(matrix, walk, entering)
            # A step for the worse is taken only now and then.
            leaving = _leaving(matrix, walk, entering)
            loss = walk.scores[leaving] - walk.scores[entering]
            if leaving < 0 or (loss > 0 and _random(walk, 1 + 16 * loss * loss)):
                leaving = entering
            left += walk.scores[leaving]
            _drop(matrix, walk, leaving)


def warm_up(matrix: Matrix) -> None:
    walk, everything = new_walk(matrix, 0), np.ones(len(matrix.costs), dtype=bool)
    descend(matrix, walk, everything, 0, 0)
    roam(matrix, walk, everything, everything, everything, everything, 0)
    saturate(matrix, walk, everything, everything, everything, 0, 0)


@compiled
def _construct(matrix: Matrix, walk: Walk) -> None:
    """Cover the rows greedily in breadth-first order, which is optimal on chains. Then drop spare columns."""
    queue, first, last = np.empty(len(walk.counts), dtype=np.uint32), 0, 0
    is_queued, is_expanded = np.zeros(len(walk.counts), np.bool_), np.zeros(len(walk.chosen), np.bool_)
    for root in range(len(queue)):
        if not is_queued[root]:
            queue[last], is_queued[root], last = root, True, last + 1
        while first < last:
            row, first = int64(queue[first]), first + 1
            if not walk.counts[row]:
                _add(matrix, walk, _entering(matrix, walk, row))
            for entry in range(matrix.row_starts[row], matrix.row_starts[row + 1]):
                column = matrix.row_columns[entry]
                if not is_expanded[column]:
                    is_expanded[column] = True
                    for place in range(matrix.column_starts[column], matrix.column_starts[column + 1]):
                        other = matrix.column_rows[place]
                        if not is_queued[other]:
                            queue[last], is_queued[other], last = other, True, last + 1
    for column in range(len(walk.chosen)):
        if walk.chosen[column] and not walk.scores[column]:
            _drop(matrix, walk, column)


@inner_loop
def _mark(walk: Walk, seen_in: Mask, seen_out: Mask) -> bool:
    """True if this solution shows something new."""
    is_new = False
    for column in range(len(seen_in)):
        if walk.chosen[column] and not seen_in[column]:
            seen_in[column], is_new = True, True
        elif not walk.chosen[column] and not seen_out[column]:
            seen_out[column], is_new = True, True
    return is_new


@inner_loop
def _uncovered_weight(walk: Walk) -> int:
    total = 0
    for index in range(walk.meters[_UNCOVERED]):
        total += walk.weights[walk.uncovered[index]]
    return total


@inner_loop
def _keep(walk: Walk) -> None:
    for column in range(len(walk.best)):
        walk.best[column] = walk.chosen[column]


@inner_loop
def _move_to(matrix: Matrix, walk: Walk, solution: Mask) -> None:
    for column in range(len(solution)):
        if walk.chosen[column] and not solution[column]:
            _drop(matrix, walk, column)
    for column in range(len(solution)):
        if solution[column] and not walk.chosen[column]:
            _add(matrix, walk, column)


@inner_loop
def _exchange(matrix: Matrix, walk: Walk, most_cost: int) -> None:
    """Cover one uncovered row, drop columns until the cost is allowed, and weigh what is left uncovered."""
    meters, entering = walk.meters, -1
    meters[_STEP] += 1
    if meters[_UNCOVERED]:
        entering = _entering(matrix, walk, int64(walk.uncovered[_random(walk, meters[_UNCOVERED])]))
        if entering >= 0:
            _add(matrix, walk, entering)
    while meters[_COST] > most_cost:
        leaving = _leaving(matrix, walk, entering)
        if leaving < 0 and (entering < 0 or not walk.chosen[entering]):
            break
        _drop(matrix, walk, leaving if leaving >= 0 else entering)
    for index in range(meters[_UNCOVERED]):
        row = walk.uncovered[index]
        walk.weights[row] += 1
        for entry in range(matrix.row_starts[row], matrix.row_starts[row + 1]):
            walk.scores[matrix.row_columns[entry]] += 1


@inner_loop
def _entering(matrix: Matrix, walk: Walk, row: int) -> int:
    """The row's column of most gain for its cost, the oldest of equals; −1 if the lock bars them all."""
    best, best_merit, locked = -1, 0.0, walk.meters[_LOCKED]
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
def _leaving(matrix: Matrix, walk: Walk, spared: int) -> int:
    """The chosen column of least loss for its cost, the oldest of equals."""
    meters, best, best_loss = walk.meters, -1, 1e300
    size = meters[_SIZE]
    first = _random(walk, size) if size > 8 * _SAMPLE else -1
    for index in range(size if first < 0 else _SAMPLE + meters[_NEAR]):
        if first < 0:
            column = walk.members[index]
        else:
            column = walk.members[_random(walk, size)] if index < _SAMPLE else walk.near[index - _SAMPLE]
        if walk.scores[column] > best_loss * matrix.costs[column]:
            continue
        loss = walk.scores[column] / matrix.costs[column]
        is_better = best < 0 or loss < best_loss or walk.ages[column] < walk.ages[best]
        if is_better and walk.chosen[column] and column != spared and column != meters[_LOCKED]:
            best, best_loss = int64(column), loss
    return best


@inner_loop
def _add(matrix: Matrix, walk: Walk, column: int) -> None:
    """Its rivals leave."""
    meters = walk.meters
    if len(matrix.rivals):
        for entry in range(matrix.rival_starts[column], matrix.rival_starts[column + 1]):
            if walk.chosen[matrix.rivals[entry]]:
                _drop(matrix, walk, int64(matrix.rivals[entry]))
    walk.chosen[column], walk.ages[column], own_score = True, meters[_STEP], walk.scores[column]
    walk.members[meters[_SIZE]], walk.places[column] = column, meters[_SIZE]
    meters[_SIZE] += 1
    meters[_COST] += matrix.costs[column]
    meters[_NEAR] = 0
    for entry in range(matrix.column_starts[column], matrix.column_starts[column + 1]):
        row = matrix.column_rows[entry]
        if walk.counts[row] == 0:
            meters[_UNCOVERED] -= 1
            last = walk.uncovered[meters[_UNCOVERED]]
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
def _drop(matrix: Matrix, walk: Walk, column: int) -> None:
    meters = walk.meters
    walk.chosen[column], walk.ages[column], own_score = False, meters[_STEP], walk.scores[column]
    meters[_SIZE] -= 1
    meters[_COST] -= matrix.costs[column]
    last = walk.members[meters[_SIZE]]
    walk.members[walk.places[column]], walk.places[last] = last, walk.places[column]
    for entry in range(matrix.column_starts[column], matrix.column_starts[column + 1]):
        row = matrix.column_rows[entry]
        walk.counts[row] -= 1
        walk.sums[row] ^= column
        if walk.counts[row] == 0:
            walk.uncovered[meters[_UNCOVERED]], walk.row_places[row] = row, meters[_UNCOVERED]
            meters[_UNCOVERED] += 1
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
def _random(walk: Walk, below: int) -> int:
    """A linear congruential generator of the walk's own, so that threads do not disturb each other."""
    state = np.uint64(walk.meters[_RANDOM]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    walk.meters[_RANDOM] = int64(state)
    return int64((state >> np.uint64(32)) * np.uint64(below) >> np.uint64(32))
