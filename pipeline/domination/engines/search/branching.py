"""Chooses the column to branch on by pseudo-costs: how much branching on it has raised the bound before."""

from __future__ import annotations

import math

import numpy as np

from pipeline.domination.engines.search.subproblem import Reals, Subproblem
from pipeline.domination.jit import inner_loop
from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.matrix import OPEN, States

OUT, IN = 0, 1
_SUM, _COUNT = 0, 1
_PRIOR = 0.45
_MEMORY = 0.82  # older gains fade, as the subproblems drift
_FLOOR = 0.0025
# The score is a product. Leaving a column out makes the larger subtree, so that gain counts for more.
_POWER_OF_IN, _POWER_OF_VALUE = 0.62, 0.45
# Columns matter more when their rows are many, priced, and short.
_POWER_OF_DEGREE, _POWER_OF_PRICED, _POWER_OF_SHORT = 1.15, 1.3, 0.55
_UNSEEN_BONUS = 0.75
_CENSORED = 1.35


def new_pseudo_costs(column_count: int) -> Reals:
    return np.zeros((column_count, 2, 2), dtype=np.float32)


@inner_loop
def branching_column(
    part: Subproblem, states: States, has_limit: bool, pseudo_costs: Reals, seen_in: Mask, seen_out: Mask
) -> int:
    """Under a limit only a free column is chosen, as the others follow. The last three arrays go by id."""
    matrix, best, best_score = part.matrix, -1, -math.inf
    for column in range(len(states)):
        if (
            states[column] != OPEN
            or (has_limit and matrix.costs[column])
            or (part.values[column] <= 0 and best >= 0)
        ):
            continue
        key, value = part.column_ids[column], min(max(part.values[column], 0.01), 0.97)
        first, last = matrix.column_starts[column], matrix.column_starts[column + 1]
        priced = short = 0.05
        for entry in range(first, last):
            row = matrix.column_rows[entry]
            priced += part.prices[row] > 0
            short += 1 / (matrix.row_starts[row + 1] - matrix.row_starts[row])
        score = (
            math.log(_rate(pseudo_costs, key, OUT) * value + _FLOOR)
            + math.log(_rate(pseudo_costs, key, IN) * (1 - value) + _FLOOR) * _POWER_OF_IN
            + math.log(last - first) * _POWER_OF_DEGREE
            + math.log(priced) * _POWER_OF_PRICED
            + math.log(short) * _POWER_OF_SHORT
            + math.log(value) * _POWER_OF_VALUE
            + (0 if seen_in[key] and seen_out[key] else _UNSEEN_BONUS)
        )
        if score > best_score:
            best, best_score = column, score
    return best


@inner_loop
def note_gain(
    pseudo_costs: Reals, part: Subproblem, column: int, side: int, gain: float, was_cut_off: bool
) -> None:
    """A branch that was cut off stopped improving its bound, so its gain is censored: the truth is higher."""
    key, value = part.column_ids[column], min(max(part.values[column], 0.05), 0.95)
    rate = max(gain, 0) / (1 - value if side == IN else value)
    if was_cut_off:
        rate = _CENSORED * max(rate, _rate(pseudo_costs, key, side))
    pseudo_costs[key, side, _SUM] = pseudo_costs[key, side, _SUM] * _MEMORY + rate
    pseudo_costs[key, side, _COUNT] = pseudo_costs[key, side, _COUNT] * _MEMORY + 1


@inner_loop
def _rate(pseudo_costs: Reals, key: int, side: int) -> float:
    return float((pseudo_costs[key, side, _SUM] + _PRIOR) / (pseudo_costs[key, side, _COUNT] + 1))
