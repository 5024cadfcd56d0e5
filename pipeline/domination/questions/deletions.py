"""γ(G − v) for every vertex. docs/method.md proves the shortcuts."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.engines.exact import cheapest, is_proved, solve_part
from pipeline.domination.engines.highs import Outcome
from pipeline.domination.engines.search import search
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.model.kinds import Domination
from pipeline.domination.questions.halving import (
    Findings,
    depth_first_queries,
    halve,
    queries_of,
    reduced,
    with_queries,
)
from pipeline.domination.workers import Workers
from pipeline.result import ALWAYS, NEVER, NO_SET, POSSIBLY, UNKNOWN

_ENTRIES_PER_REBUILD_TASK = 500_000
_MOST_WAITING_ENTRIES = 10_000_000


class Deletions:
    """Fills in `gamma_without`, and can be taken up again where it stopped."""

    def __init__(
        self, domination: Domination, gamma: int, workers: Workers, progress: Callable[[int, int], None]
    ) -> None:
        self.gamma_without = np.full(domination.nodes, UNKNOWN)
        self._domination, self._gamma, self._workers, self._progress = domination, gamma, workers, progress
        self._optima: dict[object, float] = {}

    def improve(self, classes: NDArray[np.int8], deadline: Deadline) -> None:
        domination, cover = self._domination, self._domination.cover
        rebuilt = _on_paths(domination)
        avoidable = (classes == POSSIBLY) | (classes == NEVER)
        if not domination.independent:
            # Then the optimum cannot rise, and falls only if any one dominator of v completes a minimum set.
            column_classes = classes[cover.column_labels]
            may_fall = marked(
                domination.nodes, cover.row_labels[cover.rows.hits(column_classes == NEVER) == 0]
            )
            self.gamma_without[avoidable & ~may_fall & ~rebuilt] = self._gamma
            kept = column_classes != NEVER
            core = cover.keep(columns=kept).after_taking(column_classes[kept] == ALWAYS)
            # A sole dominator is always dominant, but may be spared once v is gone.
            has_one_dominator = marked(domination.nodes, cover.row_labels[cover.rows.sizes == 1])
            self._by_halving(core, avoidable & ~rebuilt & ~has_one_dominator, deadline)
        elif not domination.total and (domination.forward & domination.backward).all():
            plain = domination.may_be_ego & domination.needs_cover & ~rebuilt
            self.gamma_without[plain & (classes == NEVER)] = self._gamma
        self._by_halving(cover, ~rebuilt, deadline)
        self._by_rebuilding(deadline)

    def _by_halving(self, cover: Cover, wanted: Mask, deadline: Deadline) -> None:
        vertices = np.flatnonzero(wanted & (self.gamma_without == UNKNOWN))
        if not len(vertices) or deadline.passed:
            return
        top = reduced(with_queries(cover, vertices, self._domination.nodes), deadline)
        self.gamma_without[np.delete(vertices, queries_of(top))] = self._gamma
        # Queries that lie close together must share a half, or the halves would not shrink.
        order = depth_first_queries(top, deadline)
        tasks, vertices = deque([with_queries(top, order, len(vertices) + 1)]), vertices[order]
        waiting: dict[int, tuple[int, list[tuple[int, Cover]]]] = {}
        waiting_entries = 0
        for _, findings in self._workers.run(_halve_in_time, tasks, deadline):
            tasks.extendleft(findings.subtasks)  # depth first, so that few copies exist at a time
            plain = ~np.isin(findings.queries, list(findings.leftovers))
            self.gamma_without[vertices[findings.queries[plain]]] = self._gamma + findings.changes[plain]
            for query, change in zip(
                findings.queries[~plain].tolist(), findings.changes[~plain].tolist(), strict=True
            ):
                leftovers = findings.leftovers[query]
                if not self._settle(vertices[query], change, leftovers):
                    waiting[vertices[query]] = (change, leftovers)
                    waiting_entries += sum(part.size for _, part in leftovers)
            if waiting_entries > _MOST_WAITING_ENTRIES:
                self._solve_leftovers(waiting, deadline)
                waiting, waiting_entries = {}, 0
            self._report()
        self._solve_leftovers(waiting, deadline)

    def _settle(self, vertex: int, change: float, leftovers: list[tuple[int, Cover]]) -> bool:
        """Record the answer if all its leftovers are solved, or are small enough to solve on the spot."""
        for factor, part in leftovers:
            if (key := part.shape_key()) not in self._optima:
                if (outcome := search(part)) is None:
                    return False
                self._optima[key] = outcome.bound
            change += factor * self._optima[key]
        self.gamma_without[vertex] = NO_SET if change == math.inf else self._gamma + change
        return True

    def _solve_leftovers(
        self, waiting: dict[int, tuple[int, list[tuple[int, Cover]]]], deadline: Deadline
    ) -> None:
        askers: defaultdict[object, list[int]] = defaultdict(list)
        tasks: deque[Cover] = deque()
        for vertex in sorted(waiting, key=lambda vertex: sum(part.size for _, part in waiting[vertex][1])):
            for _, part in waiting[vertex][1]:
                if (key := part.shape_key()) not in self._optima:
                    if key not in askers:
                        tasks.append(part)
                    askers[key].append(vertex)
        for part, outcome in self._workers.run(_solve, tasks, deadline, in_solver=True):
            if is_proved(outcome):
                self._optima[key := part.shape_key()] = outcome.bound
                for vertex in askers[key]:
                    self._settle(vertex, *waiting[vertex])
                self._report()

    def _by_rebuilding(self, deadline: Deadline) -> None:
        domination = self._domination
        vertices = np.flatnonzero(_on_paths(domination) & (self.gamma_without == UNKNOWN)).tolist()
        step = max(1, min(50, _ENTRIES_PER_REBUILD_TASK // (domination.cover.size + 1)))
        light = domination.without(-1)  # a copy without the cached cover, which workers would not use
        tasks = deque((light, vertices[start : start + step]) for start in range(0, len(vertices), step))
        for _, answers in self._workers.run(_rebuild, tasks, deadline):
            self.gamma_without[list(answers)] = list(answers.values())
            self._report()

    def _report(self) -> None:
        self._progress(int((self.gamma_without != UNKNOWN).sum()), len(self.gamma_without))


def _on_paths(domination: Domination) -> Mask:
    """Vertices whose deletion may part others that were within reach of each other."""
    nodes, sources, targets = domination.nodes, domination.sources, domination.targets
    if domination.distance == 1:
        return np.zeros(nodes, dtype=bool)
    tails = np.concatenate([sources[domination.forward], targets[domination.backward]])
    heads = np.concatenate([targets[domination.forward], sources[domination.backward]])
    degrees = np.bincount(np.concatenate([sources, targets]), minlength=nodes)
    on_paths: Mask = marked(nodes, tails) & marked(nodes, heads) & (degrees > 1)
    return on_paths


def _halve_in_time(cover: Cover, deadline: Deadline) -> Findings:
    with suppress(OutOfTimeError):
        return halve(cover, deadline)
    return Findings(cover.row_labels[:0], cover.row_labels[:0])


def _solve(part: Cover, deadline: Deadline) -> Outcome:
    return solve_part(part, deadline)


def _rebuild(task: tuple[Domination, list[int]], deadline: Deadline) -> dict[int, int]:
    domination, vertices = task
    answers = {}
    for vertex in vertices:
        if deadline.passed:
            break
        found = cheapest(domination.without(vertex).cover, deadline)
        if found.is_impossible or not found.unproved.any():
            answers[vertex] = NO_SET if found.is_impossible else int(found.chosen.sum())
    return answers
