"""The rules of `kernel` with work queues. On a long chain each step frees only the next, and a round over
whole arrays for every link would take quadratic time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.model.family import Family
from pipeline.network import Indices


class _LazySets(dict[int, set[int]]):
    """A family's sets, each built when first touched: a chain seldom visits much of the cover."""

    def __init__(self, family: Family) -> None:
        self._members, self._starts = family.members, family.starts

    def __missing__(self, owner: int) -> set[int]:
        built = self[owner] = set(self._members[self._starts[owner] : self._starts[owner + 1]].tolist())
        return built


def unravel(
    cover: Cover,
    earlier: Cover,
    firm_rows: Mask,
    firm_columns: Mask,
    prices: Indices,
    forced_by: Indices,
    deadline: Deadline,
) -> Cover:
    """Follow up what shrank since `earlier`, and note which row forced each taken column.

    The arrays are indexed by label.
    """
    earlier_rows = earlier.rows.sizes[np.searchsorted(earlier.row_labels, cover.row_labels)]
    earlier_columns = earlier.columns.sizes[np.searchsorted(earlier.column_labels, cover.column_labels)]
    chains = _Chains(
        cover, firm_rows[cover.row_labels], firm_columns[cover.column_labels], prices[cover.column_labels]
    )
    chains.run(
        np.flatnonzero(cover.rows.sizes < earlier_rows).tolist(),
        np.flatnonzero(cover.columns.sizes < earlier_columns).tolist(),
        deadline,
    )
    forced_by[cover.column_labels[list(chains.forced_by)]] = cover.row_labels[list(chains.forced_by.values())]
    return cover.keep(
        _all_but(cover.row_count, chains.gone_rows), _all_but(cover.column_count, chains.gone_columns)
    )


def _all_but(size: int, gone: set[int]) -> Mask:
    return ~marked(size, np.fromiter(gone, dtype=np.int64, count=len(gone)))


class _Chains:
    def __init__(self, cover: Cover, firm_rows: Mask, firm_columns: Mask, prices: Indices) -> None:
        self.rows, self.columns = _LazySets(cover.rows), _LazySets(cover.columns)
        self.rivals = _LazySets(cover.rivals) if len(cover.conflicts) else None
        self.firm_rows, self.firm_columns = firm_rows.tolist(), firm_columns.tolist()
        free = cover.rivals.sizes == 0 if len(cover.conflicts) else True
        self.support = (np.where(firm_columns, 2, 1) * free).tolist()
        self.prices = prices.tolist()
        self.gone_rows: set[int] = set()
        self.gone_columns: set[int] = set()
        self.forced_by: dict[int, int] = {}
        self.shrunk_rows: set[int] = set()
        self.shrunk_columns: set[int] = set()

    def run(self, rows: Iterable[int], columns: Iterable[int], deadline: Deadline) -> None:
        self.shrunk_rows.update(rows)
        self.shrunk_columns.update(columns)
        while (self.shrunk_rows or self.shrunk_columns) and not deadline.passed:
            columns, self.shrunk_columns = self.shrunk_columns, set()
            _visit(columns, self.gone_columns, self._examine_column)
            rows, self.shrunk_rows = self.shrunk_rows, set()
            _visit(rows, self.gone_rows, self._examine_row)

    def _examine_row(self, row: int) -> None:
        columns = self.rows[row]
        if not columns or not self.firm_rows[row]:
            return
        if len(columns) == 1 and self.firm_columns[only := next(iter(columns))]:
            self.forced_by[only] = row
            self._take(only)
            return
        for other in _holders(columns, self.columns):
            if other != row:
                self._drop_row(other)

    def _examine_column(self, column: int) -> None:
        rows, price = self.columns[column], self.prices[column]
        backing = 0 if rows else 2
        for other in _holders(rows, self.rows) if rows else ():
            if other != column and self.prices[other] <= price:
                backing += self.support[other]
        if backing >= 2:
            self._drop_column(column)

    def _take(self, column: int) -> None:
        for row in list(self.columns[column]):
            self._drop_row(row)
        self._drop_column(column)
        if self.rivals is not None:
            for rival in self.rivals[column] - self.gone_columns:
                self._drop_column(rival)

    def _drop_row(self, row: int) -> None:
        self.gone_rows.add(row)
        for column in self.rows[row]:
            self.columns[column].discard(row)
        self.shrunk_columns.update(self.rows.pop(row))

    def _drop_column(self, column: int) -> None:
        self.gone_columns.add(column)
        for row in self.columns[column]:
            self.rows[row].discard(column)
        self.shrunk_rows.update(self.columns.pop(column))


def _visit(queue: Iterable[int], gone: set[int], examine: Callable[[int], None]) -> None:
    for item in queue:
        if item not in gone:
            examine(item)


def _holders(members: set[int], holders_of: _LazySets) -> set[int]:
    """The sets that hold all these members."""
    return set.intersection(*sorted([holders_of[member] for member in members], key=len))
