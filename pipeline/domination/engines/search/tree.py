"""The recursion: propagate, split into components, bound, cut, fix and branch.

One search serves three ends. A column that has been seen in a minimum solution may be replaced by one that
has been seen outside. With all seen, it finds one optimum; with none seen, every minimum solution; and in
between, enough solutions to show all that has not been seen yet.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pipeline.domination.engines.circuit import EMPTY, FIRST_COLUMN, NONE
from pipeline.domination.engines.search.bounds import exact_bound, improve_prices
from pipeline.domination.engines.search.branching import (
    IN,
    OUT,
    branching_column,
    new_pseudo_costs,
    note_gain,
)
from pipeline.domination.engines.search.cuts import with_new_cuts
from pipeline.domination.engines.search.memory import (
    Memory,
    gate,
    gates_of,
    new_memory,
    recall,
    remember,
    size_in_bytes,
    terms_below,
)
from pipeline.domination.engines.search.subproblem import Reals, Subproblem, components, whole_of
from pipeline.domination.jit import boolean, compiled, entry_point, inner_loop, int64
from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.matrix import GONE, OPEN, TAKEN, Matrix, States
from pipeline.domination.reduction.propagation import propagate
from pipeline.domination.reduction.rules import FIRM
from pipeline.network import Indices

# The entries of `Context.meters`. Work is counted in entries visited, so that it is the same on any machine.
STOP, WORK, POSTPONE_AT, GIVE_UP_AT, MOST_BYTES, MOST_CACHE_BYTES = range(6)
# The values of STOP.
RUNNING, STOPPED, OUT_OF_MEMORY = range(3)
UNLIMITED = 1 << 62

_SWEEPS, _ROOT_SWEEPS, _SWEEPS_AFTER_CUTS = 48, 150, 9
_ROOT_CUT_ROUNDS = 12
_GAP_WORTH_CUTS, _COLUMNS_WORTH_CUTS = 0.6, 25
_FIXED_SHARE = 0.45  # with more columns fixed than this, propagate again before branching
_CACHED_COLUMNS = 100  # a larger part seldom comes again, unless it was split off
_BYTES_PER_ENTRY, _BYTES_PER_LEVEL = 40, 50_000  # the second keeps the recursion within its stack


class Context(NamedTuple):
    """What one thread searches with. Arrays are indexed by column id."""

    memory: Memory
    meters: Indices
    pseudo_costs: Reals
    seen_in: Mask
    seen_out: Mask
    unit: int  # a typical cost
    scale: int  # exact bounds are multiplied by this
    has_limit: bool  # then the cover never splits, and nothing is cached


class Task(NamedTuple):
    """Solve what these states leave of `part`, within `budget`. No solution costs less than `floor`."""

    part: Subproblem
    row_states: States
    column_states: States
    budget: int
    floor: int
    held: int  # the bytes that the nodes above it take; 0 at the root


class Postponed(NamedTuple):
    """Branches left for later. Each solution of one goes with those of its `prefix` gate, at that `cost`."""

    tasks: list[Task]
    prefixes: list[int]
    costs: list[int]


@entry_point
def run(context: Context, task: Task) -> tuple[int, int, Postponed]:
    """The least cost and the gate of its solutions, or NONE, outside the branches that it postponed."""
    postponed = Postponed([task for _ in range(0)], [0 for _ in range(0)], [0 for _ in range(0)])
    cost, solutions, _ = _solve(context, task, boolean(True), postponed)
    return cost, solutions, postponed


def new_context(matrix: Matrix, unit: int, pseudo_costs: Reals, seen_in: Mask, seen_out: Mask) -> Context:
    meters = np.array([RUNNING, 0, *[UNLIMITED] * 4], dtype=np.int64)
    scale, has_limit = scale_for(matrix, unit), not matrix.costs.all()
    return Context(new_memory(len(seen_in)), meters, pseudo_costs, seen_in, seen_out, unit, scale, has_limit)


def scale_for(matrix: Matrix, unit: int) -> int:
    return max(1, min((1 << 20) // unit, (1 << 50) // (1 + int(matrix.costs.sum()))))


def root_task(whole: Subproblem, budget: int, floor: int) -> Task:
    return _branch(whole, np.full(len(whole.values), OPEN, dtype=np.int8), budget, floor, 0)


@entry_point
def relax(whole: Subproblem, unit: int, scale: int, budget: int) -> int:
    """Price the rows of the whole. Gives the exact bound, and leaves the reduced costs in it."""
    improve_prices(whole, unit, budget, int64(_ROOT_SWEEPS))
    return exact_bound(whole, scale, unit)


def warm_up(matrix: Matrix) -> None:
    seen, whole = np.ones(len(matrix.costs), dtype=bool), whole_of(matrix, None)
    context = new_context(matrix, 1, new_pseudo_costs(len(seen)), seen, seen)
    output = run(context, root_task(whole, 1, 0))[1]
    terms_below(gates_of(context.memory), FIRST_COLUMN + len(seen), output)
    size_in_bytes(context.memory)
    relax(whole, 1, 1, 1)


@entry_point
def _branch(part: Subproblem, states: States, budget: int, floor: int, held: int) -> Task:
    return Task(part, np.full(len(part.prices), OPEN, dtype=np.int8), states.copy(), budget, floor, held)


@compiled
def _solve(context: Context, task: Task, may_postpone: bool, postponed: Postponed) -> tuple[int, int, float]:
    """As `run`, and the bound before any cuts, from which the branching learns.

    Only the last part can have branches postponed, as only then is the cost of all the others known.
    """
    memory, meters, scale = context.memory, context.meters, context.scale
    if task.held + size_in_bytes(memory) > meters[MOST_BYTES]:
        meters[STOP] = OUT_OF_MEMORY
    if meters[WORK] > meters[GIVE_UP_AT]:
        meters[STOP] = STOPPED
    if meters[STOP]:
        return 0, NONE, 0.0
    total, estimate, parts, known = _opened(context, task)
    lows, gates, bounds = known[0], known[1], known[2]
    earlier = len(postponed.tasks)
    for index in range(len(parts)):
        if total > task.budget or gates[index] != NONE:
            continue
        is_last = index == len(parts) - 1
        others = total - lows[index]
        budget = task.budget - others
        part, bound = _tightened(context, parts[index], bounds[index], budget, not task.held)
        floor = max(lows[index], -(-bound // scale), task.floor - others if is_last else 0)
        cost, found, room = budget + 1, NONE, budget
        if floor <= budget:
            states, column = _fixed_by_reduced_cost(context, part, budget * scale - bound)
            held = task.held + _BYTES_PER_LEVEL + _BYTES_PER_ENTRY * len(part.matrix.row_columns)
            for side in (IN, OUT):
                if room < floor or (column < 0 and side == OUT):
                    break
                child = _branch(part, states, room, floor, held)
                if column >= 0:
                    child.column_states[column] = TAKEN if side == IN else GONE
                if may_postpone and is_last and meters[WORK] > meters[POSTPONE_AT]:
                    postponed.tasks.append(child)
                    postponed.prefixes.append(EMPTY)
                    postponed.costs.append(0)
                    continue
                least, solutions, seen = _solve(context, child, may_postpone and is_last, postponed)
                if meters[STOP]:
                    return 0, NONE, 0.0
                if column >= 0:
                    gain = (seen - bound / scale) / context.unit
                    note_gain(context.pseudo_costs, part, column, int64(side), gain, seen > room)
                if solutions != NONE:
                    found = gate(memory, solutions, int64(EMPTY), found if least == cost else NONE)
                    cost, room = least, least if _has_unseen(context, part, states) else least - 1
        is_worth_keeping = not context.has_limit and (len(parts) > 1 or len(part.values) < _CACHED_COLUMNS)
        if (
            len(postponed.tasks) == earlier
            and is_worth_keeping
            and size_in_bytes(memory) < meters[MOST_CACHE_BYTES]
        ):
            remember(memory, part, cost, found)
        total, lows[index], gates[index] = others + cost, cost, found
    if total > task.budget and len(postponed.tasks) == earlier:
        return total, NONE, estimate
    prefix, none = int64(EMPTY), int64(NONE)
    for column in range(len(task.column_states)):
        if task.column_states[column] == TAKEN:
            prefix = gate(memory, FIRST_COLUMN + int64(task.part.column_ids[column]), prefix, none)
    for index in range(len(parts) - 1):
        prefix = gate(memory, gates[index], prefix, none)
    for index in range(earlier, len(postponed.tasks)):
        postponed.prefixes[index] = gate(memory, postponed.prefixes[index], prefix, none)
        postponed.costs[index] += total - lows[-1]
    return total, gate(memory, gates[-1], prefix, none) if len(parts) else prefix, estimate


@compiled
def _opened(context: Context, task: Task) -> tuple[int, float, list[Subproblem], Indices]:
    """Propagate, split and bound. Gives a lower bound, the same before rounding, and the parts.

    For each part there is also its lower bound, its gate if the cache has solved it, and its exact bound.
    """
    whole, scale, states = task.part, context.scale, task.column_states
    is_feasible = _propagated(context, task)
    total = 0
    for column in range(len(states)):
        total += whole.matrix.costs[column] * (states[column] == TAKEN)
    if not is_feasible or total > task.budget:
        task.row_states.fill(GONE)
        states.fill(GONE)
        total = task.budget + 1
    parts = components(whole, task.row_states, states, context.has_limit)
    context.meters[WORK] += 2000 + 8 * len(whole.matrix.row_columns)
    known = np.zeros((3, len(parts)), dtype=np.int64)
    lows, gates, bounds = known[0], known[1], known[2]
    for index in range(len(parts)):
        lows[index], gates[index] = recall(context.memory, parts[index])
        if gates[index] == NONE and len(parts) > 1:
            lows[index] = max(lows[index], -(-exact_bound(parts[index], scale, context.unit) // scale))
        total += lows[index]
    for index in range(len(parts)):
        if gates[index] == NONE and total <= task.budget:
            others = total - lows[index]
            bounds[index] = _bound(
                context, parts[index], task.budget - others, _SWEEPS if task.held else _ROOT_SWEEPS
            )
            lows[index] = max(lows[index], -(-bounds[index] // scale))
            total = others + lows[index]
    rounding = lows[-1] - bounds[-1] / scale if len(parts) and bounds[-1] else 0.0
    return total, total - rounding, parts, known


@compiled
def _propagated(context: Context, task: Task) -> bool:
    whole, rows, states = task.part, task.row_states, task.column_states
    support, may_leave = np.empty(len(states), dtype=np.int8), np.empty(len(states), dtype=np.bool_)
    for column in range(len(states)):
        key, is_bound = whole.column_ids[column], context.has_limit and whole.matrix.costs[column] > 0
        support[column], may_leave[column] = (
            FIRM * context.seen_out[key],
            context.seen_in[key] and not is_bound,
        )
    firm = np.full(len(rows), FIRM, dtype=np.int8)
    for _ in range(2):
        if not propagate(whole.matrix, rows, states, firm, support, may_leave, not task.held):
            return False
        if not context.has_limit:
            break
        free = whole.cuts.columns[: whole.cuts.starts[1]]
        left = -whole.cuts.demands[0]
        for column in free:
            left -= states[column] == TAKEN
        if left:
            return bool(left > 0)
        for column in free:  # the limit is reached
            states[column] = GONE if states[column] == OPEN else states[column]
    return True


@compiled
def _bound(context: Context, part: Subproblem, budget: int, sweeps: int) -> int:
    made = improve_prices(part, context.unit, budget, sweeps)
    context.meters[WORK] += (made + 2) * (len(part.matrix.row_columns) + len(part.cuts.columns))
    return exact_bound(part, context.scale, context.unit)


@compiled
def _tightened(
    context: Context, part: Subproblem, bound: int, budget: int, is_root: bool
) -> tuple[Subproblem, int]:
    """Rounds of cutting planes, while the gap is wide enough to repay them."""
    for _ in range(_ROOT_CUT_ROUNDS if is_root else 1):
        gap = (budget - bound / context.scale) / context.unit
        if (
            gap < (0 if is_root else _GAP_WORTH_CUTS)
            or len(part.values) < _COLUMNS_WORTH_CUTS
            or context.meters[STOP]
        ):
            break
        part, added = with_new_cuts(part, context.has_limit, context.meters[WORK])
        context.meters[WORK] += 20 * len(part.matrix.row_columns)
        if not added:
            break
        bound = _bound(context, part, budget, _ROOT_SWEEPS if is_root else _SWEEPS_AFTER_CUTS)
    return part, bound


@compiled
def _fixed_by_reduced_cost(context: Context, part: Subproblem, slack: int) -> tuple[States, int]:
    """The columns' states, and the one to branch on; −1 if so many are fixed that propagation comes first."""
    states, fixed = np.full(len(part.values), OPEN, dtype=np.int8), 0
    for column in range(len(states)):
        if abs(part.reduced_costs[column]) > slack:
            states[column], fixed = GONE if part.reduced_costs[column] > 0 else TAKEN, fixed + 1
    if fixed > _FIXED_SHARE * len(states):
        return states, -1
    return states, branching_column(
        part, states, context.has_limit, context.pseudo_costs, context.seen_in, context.seen_out
    )


@inner_loop
def _has_unseen(context: Context, part: Subproblem, states: States) -> bool:
    for column in range(len(states)):
        key = part.column_ids[column]
        if states[column] == OPEN and not (context.seen_in[key] and context.seen_out[key]):
            return True
    return False
