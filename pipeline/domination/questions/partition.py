"""Which columns are in every minimum solution, in some, or in none."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.model.arrays import marked
from pipeline.domination.model.cover import Cover, Parts
from pipeline.domination.questions.evidence import Piece, examine
from pipeline.domination.questions.gamma import Optimum
from pipeline.domination.reduction.all_minima import Reduction
from pipeline.domination.workers import Workers
from pipeline.result import ALWAYS, NEVER, POSSIBLY, UNDECIDED

_HARD_KERNEL = 40  # columns
_LARGE = 2_000
_COLUMNS_PER_PIECE = 10_000


class Partition:
    """Gathers evidence on the rest of a reduction, and can be taken up again where it stopped."""

    def __init__(self, reduction: Reduction) -> None:
        self._reduction = reduction
        self._seen_in = np.zeros(reduction.rest.column_count, dtype=bool)
        # A column that stands for twins can always be exchanged for one of them.
        self._seen_out = reduction.weights[reduction.rest.column_labels] > 1
        self._closed = np.zeros_like(self._seen_in)
        self._useless_in_kernel = np.zeros_like(self._seen_in)
        self._started = np.zeros_like(self._seen_in)
        self._pieces: dict[
            Piece, Piece | None
        ] = {}  # a piece of the kernel leads to the one that waits for it

    def improve(
        self, optimum: Optimum, deadline: Deadline, workers: Workers, progress: Callable[[int, int], None]
    ) -> None:
        """`optimum` is that of the reduction's rest; components that it has not solved stay undecided."""
        if deadline.passed:
            return
        self._start_solved_components(optimum)
        tasks = deque(self._pieces)
        for task, piece in workers.run(examine, tasks, deadline, in_solver=True, fair=True):
            waiting, columns = self._pieces.pop(task), piece.cover.column_labels
            self._seen_in[columns] |= piece.seen_in
            if waiting is None:
                self._seen_out[columns] |= piece.seen_out
                self._closed[columns] |= piece.closed
            else:
                self._useless_in_kernel[columns[piece.never]] = True
                self._rule_out_lesser(optimum.kernel, deadline)
            following = piece.unfinished()
            if waiting is not None and following is None:
                following, waiting = self._updated(waiting).unfinished(), None
            elif waiting is None and following and (kernel := self._kernel_piece(following, optimum)):
                following, waiting = kernel, following
            if following is not None:
                self._pieces[following] = waiting
                tasks.append(following)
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

    @cached_property
    def _parts(self) -> Parts:
        return self._reduction.rest.numbered().components()

    def _start_solved_components(self, optimum: Optimum) -> None:
        parts, chosen = self._parts, optimum.chosen
        ready = parts.tally(self._started | optimum.unproved_columns) == 0
        self._started |= ready[parts.of_column]
        hard = (parts.tally(marked(len(chosen), optimum.kernel.column_labels)) >= _HARD_KERNEL) | (
            parts.column_counts >= _LARGE
        )
        for is_hard, columns_per_piece in ((False, _COLUMNS_PER_PIECE), (True, 1)):
            if (wanted := ready & (hard == is_hard)).any():
                for cover in parts.keep(wanted).components().batched(columns_per_piece):
                    columns = cover.column_labels
                    known = self._seen_in[columns], self._seen_out[columns], self._closed[columns]
                    self._pieces[Piece(cover, chosen[columns], *known, is_hard)] = None

    def _updated(self, piece: Piece) -> Piece:
        columns = piece.cover.column_labels
        return replace(piece, seen_in=self._seen_in[columns], closed=self._closed[columns], seconds=0.0)

    def _kernel_piece(self, piece: Piece, optimum: Optimum) -> Piece | None:
        """The kernel under a slow piece, if much smaller. Finding its useless columns first is far cheaper,
        and takes with it most of what made the piece slow.
        """
        if piece.rounds > 1 or not piece.is_slow:
            return None
        parts, kernel = self._parts, optimum.kernel
        wanted = marked(parts.count, parts.of_column[piece.cover.column_labels])
        kernel = kernel.keep(
            wanted[parts.of_row[kernel.row_labels]], wanted[parts.of_column[kernel.column_labels]]
        )
        if len(parts.cover.conflicts) or not 0 < 2 * kernel.column_count <= piece.cover.column_count:
            return None
        chosen = optimum.chosen[kernel.column_labels]
        everywhere = np.ones_like(chosen)
        return Piece(
            kernel, chosen, chosen, everywhere, ~everywhere, is_hard=True, rounds=1, seconds=piece.seconds
        )

    def _rule_out_lesser(self, kernel: Cover, deadline: Deadline) -> None:
        """In a minimum solution, the columns that touch the kernel's rows are a minimum cover of those. So a
        column that covers only what a column useless in the kernel covers there is useless too.
        """
        cover = self._parts.cover
        seen = cover.keep(rows=marked(cover.row_count, kernel.row_labels))
        first = seen.columns.first_equal()
        useless = marked(cover.column_count, first[self._useless_in_kernel])
        with suppress(OutOfTimeError):
            for inner, outer in seen.columns.nested_pairs(
                seen.rows, first == np.arange(len(first)), deadline
            ):
                useless[inner[useless[outer]]] = True
        self._closed |= useless[first]
