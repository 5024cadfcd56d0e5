"""γ: one minimum solution of a cover, or bounds and the best one found when time runs out."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.exact import solve_part
from pipeline.domination.engines.greedy import greedy_solution, row_shares
from pipeline.domination.engines.highs import Outcome
from pipeline.domination.engines.search import search
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.reduction.kernel import kernel_of
from pipeline.domination.workers import Workers


class UncoverableError(Exception):
    """No solution covers the component of the row with this label."""

    def __init__(self, row_label: int) -> None:
        super().__init__(row_label)
        self.row_label = row_label


class _Task(NamedTuple):
    part: Cover
    start: Mask | None


class Optimum:
    """Works on the components of the kernel, and can be taken up again where it stopped."""

    def __init__(self, cover: Cover, deadline: Deadline) -> None:
        self._cover = cover
        self._kernel = kernel_of(cover, deadline)
        rest = self._kernel.rest.numbered()
        if not rest.rows.sizes.all():
            raise self._uncoverable(int(rest.rows.sizes.argmin()))
        self._parts = parts = rest.components()
        self._chosen = np.zeros(rest.column_count, dtype=bool)
        self._has_solution = np.bincount(parts.of_row, minlength=parts.count) == 0
        self._bounds = np.ceil(np.bincount(parts.of_row, row_shares(rest), parts.count) - 1e-6).astype(
            np.int64
        )

    @property
    def is_proved(self) -> bool:
        return bool(self._solved().all())

    @property
    def lower_bound(self) -> int:
        return int(self._kernel.taken.sum() + self._bounds.sum())

    @property
    def kernel(self) -> Cover:
        """Labelled by position in the cover."""
        return self._kernel.rest

    @property
    def unproved_columns(self) -> Mask:
        """Columns of the kernel's unsolved components."""
        unsolved = ~self._solved()[self._parts.of_column]
        return marked(self._cover.column_count, self._kernel.rest.column_labels[unsolved])

    @property
    def chosen(self) -> Mask:
        return self._kernel.taken | marked(
            self._cover.column_count, self._kernel.rest.column_labels[self._chosen]
        )

    def complete_greedily(self) -> bool:
        """Give a solution to each component that has none yet. With conflicts that can fail."""
        if not self._has_solution.all():
            unsolved = self._parts.keep(~self._has_solution)
            if (chosen := greedy_solution(unsolved)) is None:
                return False
            self._chosen[unsolved.column_labels] = chosen
            self._has_solution[:] = True
        return True

    def improve(self, deadline: Deadline, workers: Workers, progress: Callable[[int, int], None]) -> None:
        if deadline.passed:
            return
        tasks: deque[_Task] = deque()
        searched: dict[object, Outcome | None] = {}
        for part in self._parts.keep(~self._solved()).components().batched(1):
            if deadline.passed:
                return
            key = part.shape_key()
            if (
                outcome := searched[key] if key in searched else searched.setdefault(key, search(part))
            ) is None:
                tasks.append(self._task(part))
            else:
                self._note(part, outcome)
        total = len(tasks)
        if total:
            progress(0, total)
        done = 0
        for (part, _), outcome in workers.run(_solve, tasks, deadline, in_solver=True, fair=True):
            if self._note(part, outcome):
                progress(done := done + 1, total)
            else:
                tasks.append(self._task(part))

    def _solved(self) -> Mask:
        solved: Mask = self._has_solution & (self._parts.tally(self._chosen) == self._bounds)
        return solved

    def _task(self, part: Cover) -> _Task:
        known = self._has_solution[self._parts.of_row[part.row_labels[0]]]
        return _Task(part, self._chosen[part.column_labels] if known else None)

    def _note(self, part: Cover, outcome: Outcome) -> bool:
        """Keep what is better than before; True once the component is solved."""
        if outcome.bound == math.inf:
            raise self._uncoverable(int(part.row_labels[0]))
        number, columns = self._parts.of_row[part.row_labels[0]], part.column_labels
        self._bounds[number] = max(self._bounds[number], outcome.bound)
        if outcome.chosen is not None and (
            not self._has_solution[number] or outcome.chosen.sum() < self._chosen[columns].sum()
        ):
            self._chosen[columns], self._has_solution[number] = outcome.chosen, True
        return bool(self._has_solution[number] and self._chosen[columns].sum() == self._bounds[number])

    def _uncoverable(self, kernel_row: int) -> UncoverableError:
        return UncoverableError(int(self._cover.row_labels[self._kernel.rest.row_labels[kernel_row]]))


def _solve(task: _Task, deadline: Deadline) -> Outcome:
    start = greedy_solution(task.part) if task.start is None else task.start
    outcome = solve_part(task.part, deadline, start=start)
    return outcome if outcome.chosen is not None else Outcome(start, outcome.bound)
