"""Lagrangian bounds. Floats look for good prices; integers work out what the prices prove."""

from __future__ import annotations

import numpy as np

from pipeline.domination.engines.search.subproblem import Cuts, Reals, Subproblem
from pipeline.domination.jit import compiled, float32, inlined, inner_loop, uint32
from pipeline.domination.model.matrix import Positions

_ZERO, _ONE = float32(0), float32(1)
_PENALTY = float32(4.6)
_NEARLY_ACTIVE = float32(-0.1)
_SLACK = float32(1.1)  # a row without a price that is covered this well rests, until
_SWEEPS_PER_REST = 6
_OVERTIME = 2  # how many times its sweeps a bound may take while it could still pass the budget
_CONVERGED, _NEARLY_CONVERGED = 0.0007, 0.01
_DEAREST = 1 << 60  # a cap on the prices of one part together, so that no sum overflows


@inner_loop
def exact_bound(part: Subproblem, scale: int, unit: int) -> int:
    """Σ demand × price − Σ max(0, load − cost), a lower bound for any prices from 0, times `scale`.

    A price of 1 is worth `unit`. It fills in the reduced costs: what taking a column adds to the bound, or,
    if negative, what leaving it out does.
    """
    matrix, cuts, reduced = part.matrix, part.cuts, part.reduced_costs
    worth, most, bound = np.float64(scale * unit), _DEAREST // (len(part.prices) + len(cuts.columns)), 0
    for column in range(len(reduced)):
        reduced[column] = matrix.costs[column] * scale
    for row in range(len(part.prices)):
        price = _whole(part.prices[row], worth, most)
        if price:
            bound += price
            for entry in range(matrix.row_starts[row], matrix.row_starts[row + 1]):
                reduced[matrix.row_columns[entry]] -= price
    for cut in range(len(cuts.prices)):
        price = _whole(cuts.prices[cut], worth, most)
        if price:
            bound += price * cuts.demands[cut]
            signed = price if cuts.demands[cut] > 0 else -price
            for entry in range(cuts.starts[cut], cuts.starts[cut + 1]):
                reduced[cuts.columns[entry]] -= signed
    for column in range(len(reduced)):
        bound += min(reduced[column], 0)
    return bound


@inner_loop
def _whole(price: float, worth: float, most: int) -> int:
    return max(0, min(int(price * worth), most))


@compiled
def improve_prices(part: Subproblem, unit: int, budget: int, sweeps: int) -> int:
    """Coordinate ascent on the augmented Lagrangian, until the bound passes `budget` or is unlikely to.

    With z = value + penalty × (load − cost), each row takes one Newton step that brings Σ max(0, z) over its
    columns to its demand. Gives the sweeps made.
    """
    matrix, cuts, prices, values = part.matrix, part.cuts, part.prices, part.values
    costs, z = np.empty(len(values), dtype=np.float32), np.empty(len(values), dtype=np.float32)
    for column in range(len(values)):
        costs[column] = matrix.costs[column] / unit
        z[column] = values[column] - _PENALTY * costs[column]
    for row in range(len(prices)):
        _shift(z, matrix.row_starts, matrix.row_columns, row, _PENALTY * prices[row])
    for cut in range(len(cuts.prices)):
        _shift(
            z,
            cuts.starts,
            cuts.columns,
            cut,
            (_PENALTY if cuts.demands[cut] > 0 else -_PENALTY) * cuts.prices[cut],
        )
    goal, best, best_prices, best_cut_prices = budget / unit, -1e30, prices.copy(), cuts.prices.copy()
    active, active_count = np.empty(len(prices), dtype=np.uint32), 0
    for sweep in range(sweeps * _OVERTIME):
        if not sweep % _SWEEPS_PER_REST:
            active_count = len(prices)
            for row in range(active_count):
                active[row] = row
        total, active_count = _sweep_rows(
            z, matrix.row_starts, matrix.row_columns, prices, active, active_count
        )
        total += _sweep_cuts(z, cuts)
        excess = primal = _ZERO
        for column in range(len(values)):
            step = z[column] - values[column]
            excess += max(step, _ZERO)
            values[column] = max(z[column], _ZERO)
            primal += values[column] * costs[column]
            z[column] = values[column] + step
        bound = total - excess / _PENALTY
        if bound > best:
            best = bound
            _copy(prices, best_prices)
            _copy(cuts.prices, best_cut_prices)
        is_hopeless = sweep >= sweeps and (primal < goal or primal - best < _NEARLY_CONVERGED)
        if best > goal + 0.002 or is_hopeless or (sweep >= 3 and abs(primal - best) < _CONVERGED):
            break
    _copy(best_prices, prices)
    _copy(best_cut_prices, cuts.prices)
    return sweep + 1


@inner_loop
def _copy(source: Reals, target: Reals) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inner_loop
def _shift(z: Reals, starts: Positions, columns: Positions, row: int, step: float) -> None:
    if step != 0:
        for entry in range(starts[row], starts[row + 1]):
            z[columns[entry]] += step


@inlined
def _newton_step(z: Reals, columns: Positions, first: int, last: int, demand: float, price: float) -> float:
    """Gives the inequality's new price, or −1 for a price of 0 and room to spare."""
    covered = slope = _ZERO
    for entry in range(first, last):
        value = z[columns[entry]]
        covered += max(value, _ZERO)
        slope += float32(value > _NEARLY_ACTIVE)
    sign = _ONE if demand > 0 else -_ONE
    step = max((demand - sign * covered) / max(slope, _ONE), -price * _PENALTY)
    if step == 0:
        return price if price > 0 or covered < _SLACK else -_ONE
    for entry in range(first, last):
        z[columns[entry]] += sign * step
    return max(_ZERO, price + step / _PENALTY)


@inner_loop
def _sweep_rows(
    z: Reals, starts: Positions, columns: Positions, prices: Reals, active: Positions, count: int
) -> tuple[float, int]:
    """Gives the sum of the prices, and how many rows stay active."""
    total, kept = 0.0, 0
    for index in range(count):
        row = active[kept] = active[index]
        price = _newton_step(z, columns, starts[row], starts[row + uint32(1)], _ONE, prices[row])
        prices[row] = max(price, _ZERO)
        total += prices[row]
        kept += price >= 0
    return total, kept


@inner_loop
def _sweep_cuts(z: Reals, cuts: Cuts) -> float:
    total, starts, prices = 0.0, cuts.starts, cuts.prices
    for cut in range(len(prices)):
        demand = float32(cuts.demands[cut])
        prices[cut] = max(
            _ZERO, _newton_step(z, cuts.columns, starts[cut], starts[cut + 1], demand, prices[cut])
        )
        total += demand * prices[cut]
    return total
