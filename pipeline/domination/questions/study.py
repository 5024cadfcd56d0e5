"""All that is known of one network's minimum dominating sets, and the steps that add to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.interface import contradiction
from pipeline.domination.engines.swaps import exchanges, walk
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.check import Checker
from pipeline.domination.model.kinds import Domination, no_set_error
from pipeline.domination.questions.best import Best, best_set
from pipeline.domination.questions.core import Core
from pipeline.domination.questions.gamma import Optimum, UncoverableError
from pipeline.domination.questions.partition import Partition
from pipeline.domination.questions.roles import Decomposer
from pipeline.domination.questions.sets import SetSpace
from pipeline.domination.reduction.all_minima import Reduction, reduce_keeping_all
from pipeline.domination.workers import Workers
from pipeline.errors import UnfinishedError
from pipeline.network import Network
from pipeline.options import Options, parse_criteria
from pipeline.result import ALWAYS, NEVER, EgoSet

Progress = Callable[[str, int, int], None]

_BARREN_STEPS = 200
_RECOUNTED_COLUMNS = 30


class Study:
    """Builds the cover, reduces it, puts the questions to it, and gives their answers by vertex."""

    def __init__(
        self,
        network: Network,
        options: Options,
        deadline: Deadline,
        workers: Workers,
        progress: Progress | None,
    ) -> None:
        self.network, self.options, self.workers = network, options, workers
        self._deadline = deadline
        self.progress = progress or (lambda stage, done, total: None)
        self.domination = Domination.of(network, options)
        self._cover = cover = self.domination.cover
        if not cover.rows.sizes.all():
            raise no_set_error(network, options, int(cover.row_labels[cover.rows.sizes.argmin()]), alone=True)
        if options.through == "gamma":
            columns = np.arange(cover.column_count)
            self._reduction = Reduction(cover.numbered(), columns < 0, columns)
        else:
            self._reduction = reduce_keeping_all(cover, deadline)
        try:
            self._optimum = Optimum(self._reduction.rest, deadline)
        except UncoverableError as error:
            raise self._no_set(error) from None

    def seek_gamma(self, deadline: Deadline) -> bool:
        try:
            self._optimum.improve(deadline, self.workers, partial(self.progress, "gamma"))
        except UncoverableError as error:
            raise self._no_set(error) from None
        return self._optimum.is_proved

    def seek_partition(self, deadline: Deadline) -> None:
        optimum, progress = self._optimum, partial(self.progress, "partition")
        self._partition.improve(optimum.chosen, optimum.unproved_columns, deadline, self.workers, progress)

    @property
    def lower_bound(self) -> int:
        return int(self._reduction.taken.sum()) + self._optimum.lower_bound

    def egos(self) -> Mask:
        """The smallest dominating set found so far, verified."""
        if not self._optimum.complete(self.workers.engines, self._deadline):
            raise UnfinishedError(
                f"{self.network.name!r}: no dominating set ({self.options.kind}) was found in the time, "
                "and there may be none; raise the time limit"
            )
        reduction, vertices = self._reduction, self._cover.column_labels
        columns = reduction.taken | marked(len(vertices), reduction.rest.column_labels[self._optimum.chosen])
        egos = marked(self.network.nodes, vertices[columns])
        self._checker.verify(egos, self.lower_bound if self._optimum.is_proved else int(columns.sum()))
        return egos

    def classes(self, doubted_up_to: int = 0) -> NDArray[np.int8]:
        classes = np.full(self.network.nodes, NEVER, dtype=np.int8)
        classes[self._cover.column_labels] = self._partition.classes(doubted_up_to)
        return classes

    def space(self, deadline: Deadline) -> SetSpace:
        """Needs γ to be proved. Small components are counted without the partition, and so check it."""
        core = Core.of(self._cover, self.classes(_RECOUNTED_COLUMNS), self.egos(), deadline)
        return SetSpace(core, self.workers.engines, deadline, partial(self.progress, "count"))

    def best(self, deadline: Deadline) -> Best:
        """Needs γ to be proved."""
        egos, criteria = self.egos(), parse_criteria(self.options.best)
        core = Core.of(self._cover, self.classes(), egos, deadline)
        return best_set(core, egos, criteria, self._decomposer, deadline, self.workers)

    def check_partition(self, classes: NDArray[np.int8], sets: Iterable[Mask]) -> None:
        """Hold the classes against these minimum sets, and all that a single exchange reaches."""
        vertices = self._cover.column_labels
        for egos in sets:
            leaving, entering = exchanges(self._cover, egos[vertices])
            inside, outside = classes[egos], classes[~egos]
            if NEVER in inside or NEVER in classes[vertices[entering]]:
                raise contradiction("a minimum set holds a vertex that was called never dominant")
            if ALWAYS in outside or ALWAYS in classes[vertices[leaving]]:
                raise contradiction("a minimum set lacks a vertex that was called always dominant")

    def nearby_sets(self, egos: Mask, deadline: Deadline) -> Iterator[Mask]:
        """Distinct minimum sets that exchanges reach from `egos`, itself first. Neither uniform nor all."""
        candidates = self._cover.keep(columns=self.classes()[self._cover.column_labels] != NEVER)
        vertices = candidates.column_labels
        seen, barren = set(), 0
        for step in walk(candidates, egos[vertices], np.random.default_rng(self.options.seed)):
            key = np.packbits(step.chosen).tobytes()
            barren = barren + 1 if key in seen else 0
            if not barren:
                seen.add(key)
                yield marked(len(egos), vertices[step.chosen])
            if barren > _BARREN_STEPS or deadline.passed:
                return

    def decomposed(self, egos: Mask, size: int) -> EgoSet:
        """Every set that leaves the package passes through here, and so through the checker."""
        self._checker.verify(egos, size)
        return self._decomposer.decompose(np.flatnonzero(egos))

    @cached_property
    def _partition(self) -> Partition:
        return Partition(self._reduction)

    @cached_property
    def _checker(self) -> Checker:
        return Checker(self.domination)

    @cached_property
    def _decomposer(self) -> Decomposer:
        return Decomposer(self.network, self.options, self.domination)

    def _no_set(self, error: UncoverableError) -> Exception:
        return no_set_error(
            self.network, self.options, int(self._cover.row_labels[error.row_label]), alone=False
        )
