"""Verifies a set against the definition, from the ties alone: it shares nothing with the cover model."""

from __future__ import annotations

import numpy as np

from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.kinds import Domination
from pipeline.errors import PipelineError


class Checker:
    def __init__(self, domination: Domination) -> None:
        self._domination = domination
        sources, targets = domination.sources, domination.targets
        self._tails = np.concatenate([sources[domination.forward], targets[domination.backward]])
        self._heads = np.concatenate([targets[domination.forward], sources[domination.backward]])

    def verify(self, egos: Mask, size: int) -> None:
        """Raise unless `egos` is a dominating set of this kind and size."""
        if fault := self.fault(egos, size):
            raise PipelineError(f"a set failed verification and nothing was written: {fault}")

    def fault(self, egos: Mask, size: int) -> str | None:
        domination = self._domination
        if np.count_nonzero(egos) != size:
            return f"it has {np.count_nonzero(egos)} egos, not {size}"
        if (egos & ~domination.may_be_ego).any():
            return "it has a vertex that may not be an ego"
        if domination.independent and (egos[domination.sources] & egos[domination.targets]).any():
            return "two of its egos are adjacent"
        dominated = self._reached_by_another(egos) if domination.total else self._reached(egos)
        if (domination.needs_cover & ~dominated).any():
            return "it leaves a vertex undominated"
        return None

    def _reached(self, egos: Mask) -> Mask:
        reached = egos.copy()
        for _ in range(min(self._domination.distance, len(egos))):
            reached[self._heads[reached[self._tails]]] = True
        return reached

    def _reached_by_another(self, egos: Mask) -> Mask:
        # Of the egos within reach of a vertex, the first or the last is another unless it is the only one.
        everyone = np.arange(len(egos))
        first, last = np.where(egos, everyone, len(egos)), np.where(egos, everyone, -1)
        for _ in range(min(self._domination.distance, len(egos))):
            np.minimum.at(first, self._heads, first[self._tails])
            np.maximum.at(last, self._heads, last[self._tails])
        reached: Mask = (first < everyone) | (last > everyone)
        return reached
