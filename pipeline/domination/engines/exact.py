"""Solves one cover exactly, by whichever method suits it, and verifies the answer."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.engines.elimination.joining import eliminate_if_thin
from pipeline.domination.engines.elimination.ordering import TooWideError
from pipeline.domination.engines.elimination.prices import UNIT
from pipeline.domination.engines.highs import Model, Outcome, minimise
from pipeline.domination.engines.search import search
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.reduction.kernel import kernel_of
from pipeline.errors import PipelineError
from pipeline.network import Indices

_LONG = 400  # columns


class Cheapest(NamedTuple):
    """`chosen` is a cheapest solution outside the components that have an `unproved` column."""

    chosen: Mask
    unproved: Mask
    is_impossible: bool = False


def solve_part(
    cover: Cover, deadline: Deadline, costs: Indices | None = None, start: Mask | None = None
) -> Outcome:
    """Solve a cover that the reductions are done with."""
    if not cover.rows.sizes.all():
        return Outcome(None, math.inf)
    outcome = (
        search(cover, costs)
        or _by_elimination(cover, costs, deadline)
        or minimise(Model.of_cover(cover, costs), deadline, start)
    )
    if outcome.chosen is not None and not (
        cover.is_solved_by(outcome.chosen) and outcome.bound <= cost_of(outcome.chosen, costs)
    ):
        raise PipelineError("the solver returned a set that fails verification")
    return outcome


def cost_of(chosen: Mask, costs: Indices | None = None) -> int:
    return int(chosen.sum() if costs is None else costs[chosen].sum())


def is_proved(outcome: Outcome, costs: Indices | None = None) -> bool:
    """Whether the outcome is final: optimal, or known to have no solution."""
    return outcome.bound == (math.inf if outcome.chosen is None else cost_of(outcome.chosen, costs))


def cheapest(
    cover: Cover, deadline: Deadline, costs: Indices | None = None, start: Mask | None = None
) -> Cheapest:
    """Reduce, then solve the components from small to large. `start` is a solution, if one is known."""
    kernel = kernel_of(cover, deadline, costs=costs)
    chosen, unproved = kernel.taken, marked(cover.column_count, kernel.rest.column_labels)
    if not kernel.rest.rows.sizes.all():
        return Cheapest(chosen, unproved, is_impossible=True)
    for part in kernel.rest.components().batched(1) if kernel.rest.row_count else ():
        if deadline.passed:
            break
        columns = part.column_labels
        part_costs = None if costs is None else costs[columns]
        part_start = start[columns] if start is not None and part.is_solved_by(start[columns]) else None
        outcome = solve_part(part, deadline, part_costs, part_start)
        if outcome.bound == math.inf:
            return Cheapest(chosen, unproved, is_impossible=True)
        if outcome.chosen is not None:
            chosen[columns] = outcome.chosen
        unproved[columns] = not is_proved(outcome, part_costs)
    return Cheapest(chosen, unproved)


def _by_elimination(cover: Cover, costs: Indices | None, deadline: Deadline) -> Outcome | None:
    if cover.column_count >= _LONG:
        with suppress(TooWideError, OutOfTimeError):
            record = eliminate_if_thin(cover, deadline, costs)
            if record is None:
                return Outcome(None, math.inf)
            return Outcome(
                marked(cover.column_count, np.array(record.first_solution())), record.waste // UNIT
            )
    return None
