"""The minimum dominating set that is best by some measures, in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.engines.exact import cheapest
from pipeline.domination.engines.highs import Model, minimise
from pipeline.domination.model.arrays import Floats, Mask, marked, spans, starts_of
from pipeline.domination.model.cover import NO_CONFLICTS, Cover
from pipeline.domination.model.family import Family
from pipeline.domination.questions.core import Core
from pipeline.domination.questions.measures import MeasureModel
from pipeline.domination.questions.roles import Decomposer
from pipeline.domination.workers import Workers
from pipeline.network import Indices
from pipeline.options import Criterion

_VARIABLES_PER_MODEL = 600
# Good sets are easy to find in these models; the time goes into the proof.
_WITHOUT_SUB_MIPS = {f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")}


class Best(NamedTuple):
    egos: Mask
    is_proved: bool


class _Task(NamedTuple):
    model: Model
    objectives: Floats  # one line of costs for each criterion
    variables: Indices


def best_set(
    core: Core,
    egos: Mask,
    criteria: list[Criterion],
    decomposer: Decomposer,
    deadline: Deadline,
    workers: Workers,
) -> Best:
    """`egos` is a minimum set, which stands wherever no better one is found in time."""
    if len(criteria) == 1 and criteria[0].measure == "ego_degree_sum":
        degrees = decomposer.network.degrees
        found = _by_weight(
            core, degrees if criteria[0].maximise else degrees.max(initial=0) - degrees, deadline
        )
        if found.is_proved and found.egos.sum() == egos.sum():
            return found
    with suppress(OutOfTimeError):
        measures = MeasureModel(core, decomposer, deadline)
        linears = [measures.objective(criterion) for criterion in criteria]
        model, candidates = measures.finished(), measures.candidates
        signs = np.array([-1 if criterion.maximise else 1 for criterion in criteria])
        objectives = np.array(
            [np.bincount(each.variables, each.factors, len(model.costs)) for each in linears]
        )
        bounds = np.array([float(each.constant) for each in linears])
        tasks = deque(_independent_tasks(model, objectives * signs[:, None]))
        unanswered, egos = len(tasks), egos.copy()
        for task, (chosen, optima) in workers.run(_optimise, tasks, deadline, in_solver=True, fair=True):
            if chosen is not None:
                is_candidate = task.variables < len(candidates)
                egos[candidates[task.variables[is_candidate]]] = chosen[is_candidate]
            if optima is None:
                tasks.append(task)
            else:
                bounds, unanswered = bounds + signs * optima, unanswered - 1
        # The proof holds only if the roles, worked out afresh, reach the solver's bounds.
        reached = decomposer.decompose(np.flatnonzero(egos)).measures
        return Best(egos, not unanswered and bounds.tolist() == [reached[each.measure] for each in criteria])
    return Best(egos, False)


def _by_weight(core: Core, weights: Indices, deadline: Deadline) -> Best:
    """A measure that adds up over the egos is a cost, so the reductions apply.

    An ego costs more than a few can gain. That nearly always keeps the size minimal; the caller checks.
    """
    nodes, rest = len(weights), core.rest
    weight, heaviest_twin = np.divmod(core.twins.largest(weights * nodes + np.arange(nodes)), max(nodes, 1))
    gains = weight[rest.column_labels]
    found = cheapest(rest, deadline.fraction(0.5), 8 * (gains.max(initial=0) + 1) - gains)
    columns = core.one_of | marked(len(core.one_of), rest.column_labels[found.chosen])
    return Best(core.fixed | marked(nodes, heaviest_twin[columns]), not found.unproved.any())


def _independent_tasks(model: Model, objectives: Floats) -> Iterator[_Task]:
    """HiGHS would search the product of independent parts, so hand them over apart."""
    sizes, variables, factors, lower, upper = model.constraints()
    count, starts = len(model.costs), starts_of(sizes)
    pattern = Family(np.repeat(np.arange(len(sizes)), sizes), variables, len(sizes), count)
    whole = Cover(pattern, np.arange(len(sizes)), np.arange(count), NO_CONFLICTS)
    for part in whole.components().batched(_VARIABLES_PER_MODEL):
        rows, columns = part.row_labels, part.column_labels
        piece = Model(np.zeros(len(columns)), model.integral[columns])
        terms, _ = spans(starts[rows], sizes[rows])
        piece.require(sizes[rows], part.rows.members, factors[terms], lower=lower[rows], upper=upper[rows])
        yield _Task(piece, objectives[:, columns], columns)


def _optimise(task: _Task, deadline: Deadline) -> tuple[Mask | None, Floats | None]:
    """The best solution found, and each objective's optimum if all are proved."""
    model = Model(task.model.costs, task.model.integral, list(task.model.blocks))
    chosen, optima = None, []
    for costs in task.objectives:
        model.costs = costs
        outcome = minimise(model, deadline, chosen, **_WITHOUT_SUB_MIPS)
        chosen = chosen if outcome.chosen is None else outcome.chosen
        if outcome.chosen is None or costs[outcome.chosen].sum() > outcome.bound:
            return chosen, None
        optima.append(outcome.bound)
        used = np.flatnonzero(costs)
        model.require(np.array([len(used)]), used, costs[used], upper=outcome.bound)
    return chosen, np.array(optima)
