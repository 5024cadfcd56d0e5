"""Which columns are in every minimum solution, in some, or in none."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.deadline import Deadline
from pipeline.domination.evidence import Piece, examine
from pipeline.domination.optimum import Optimum
from pipeline.domination.reduce import Reduction
from pipeline.domination.workers import Workers
from pipeline.result import ALWAYS, NEVER, POSSIBLY, UNDECIDED

_HARD_KERNEL = 40  # columns
_LARGE = 2_000
_COLUMNS_PER_PIECE = 10_000


class Partition:
    """Gathers evidence on the rest of a reduction, and can be taken up again where it stopped."""

    def __init__(self, reduction: Reduction) -> None:
        self._reduction = reduction
        self._parts = reduction.rest.numbered().components()
        self._seen_in = np.zeros(reduction.rest.column_count, dtype=bool)
        # A column that stands for twins can always be exchanged for one of them.
        self._seen_out = reduction.weights[reduction.rest.column_labels] > 1
        self._closed = np.zeros_like(self._seen_in)
        self._started = np.zeros(self._parts.count, dtype=bool)
        self._pieces: dict[Piece, None] = {}

    def improve(
        self, optimum: Optimum, deadline: Deadline, workers: Workers, progress: Callable[[int, int], None]
    ) -> None:
        """`optimum` is that of the reduction's rest; components that it has not solved stay undecided."""
        self._start_solved_components(optimum)
        tasks = deque(self._pieces)
        for task, piece in workers.run(examine, tasks, deadline, in_solver=True, fair=True):
            columns = piece.cover.column_labels
            self._seen_in[columns], self._seen_out[columns] = piece.seen_in, piece.seen_out
            self._closed[columns] = piece.closed
            del self._pieces[task]
            if (rest := piece.unfinished()) is not None:
                self._pieces[rest] = None
                tasks.append(rest)
            progress(int((self._closed | self._seen_in & self._seen_out).sum()), len(self._closed))

    def classes(self) -> NDArray[np.int8]:
        """For each column of the cover that was reduced."""
        reduction = self._reduction
        classes = np.full(len(reduction.taken), NEVER, dtype=np.int8)
        classes[reduction.taken] = np.where(reduction.weights[reduction.taken] > 1, POSSIBLY, ALWAYS)
        classes[reduction.rest.column_labels] = np.select(
            [self._seen_in & self._seen_out, ~self._closed, self._seen_in],
            [POSSIBLY, UNDECIDED, ALWAYS],
            NEVER,
        )
        return classes[reduction.stands_for]

    def _start_solved_components(self, optimum: Optimum) -> None:
        parts, chosen = self._parts, optimum.chosen
        ready = ~self._started & (parts.tally(optimum.unproved_columns) == 0)
        self._started |= ready
        hard = (parts.tally(optimum.kernel_columns) >= _HARD_KERNEL) | (parts.column_counts >= _LARGE)
        for is_hard, columns_per_piece in ((False, _COLUMNS_PER_PIECE), (True, 1)):
            if (wanted := ready & (hard == is_hard)).any():
                for cover in parts.keep(wanted).components().batched(columns_per_piece):
                    columns = cover.column_labels
                    known = self._seen_in[columns], self._seen_out[columns], self._closed[columns]
                    self._pieces[Piece(cover, chosen[columns], *known, is_hard)] = None
