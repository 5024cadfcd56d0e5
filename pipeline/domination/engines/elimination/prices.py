"""Bounds from the linear relaxation, in whole numbers so that rounding cannot make them wrong."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines import highs
from pipeline.domination.model.arrays import sums_by
from pipeline.domination.model.cover import Cover
from pipeline.network import Indices

UNIT = 1 << 20  # prices are whole multiples of a cost of 1 divided by this


@dataclass(frozen=True, eq=False)
class Prices:
    """A price for each row, such that no column's rows are worth more than the column costs.

    A solution's cost, less all the prices, is its *waste*: the `surplus` of its columns, plus a row's price
    for each time that it is covered again. Every term is at least 0, so a part wastes no more than the whole.
    """

    of_row: Indices
    surplus: Indices

    @classmethod
    def of(cls, cover: Cover, deadline: Deadline) -> Prices:
        duals = highs.row_prices(cover, deadline)
        if duals is None:
            return cls.free(cover)
        prices, costs = (duals * UNIT).astype(np.int64), cover.costs * UNIT
        # The solver's tolerance may overspend a column; take the excess off each of its rows.
        excess = np.maximum(_worth(cover, prices) - costs, 0)
        prices = np.maximum(prices - cover.rows.largest(excess), 0)
        return cls(prices, costs - _worth(cover, prices))

    @classmethod
    def free(cls, cover: Cover) -> Prices:
        return cls(np.zeros(cover.row_count, dtype=np.int64), cover.costs * UNIT)

    def waste(self, cost: int) -> int:
        """The waste of every solution of this cost."""
        return cost * UNIT - int(self.of_row.sum())


def _worth(cover: Cover, prices: Indices) -> Indices:
    return sums_by(cover.rows.members, prices[cover.rows.owners], cover.column_count)
