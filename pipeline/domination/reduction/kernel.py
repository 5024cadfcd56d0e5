"""Reductions that keep the optimum, but not every solution.

A row or column is *fragile* when it may yet be deleted. The rules stay valid whichever one vertex is
deleted afterwards: no step rests on a single fragile row or column.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.model.family import Family
from pipeline.domination.reduction.chains import unravel
from pipeline.network import Indices

# Array rounds end when one removes less than this share; work queues finish what is left.
_SLOW_PROGRESS = 0.01
_FEW_ENTRIES = 400


@dataclass(frozen=True, eq=False)
class Kernel:
    """`taken` and a minimum solution of `rest` make a minimum solution. Labels are original positions."""

    rest: Cover
    taken: Mask
    forcing: Mask  # for each taken column, one row that had no other left


def kernel_of(
    cover: Cover,
    deadline: Deadline,
    *,
    fragile_rows: Mask | None = None,
    fragile_columns: Mask | None = None,
    costs: Indices | None = None,
) -> Kernel:
    """With `costs`, all positive, the cheapest solution is kept in place of the smallest."""
    firm_rows = np.ones(cover.row_count, dtype=bool) if fragile_rows is None else ~fragile_rows
    firm_columns = np.ones(cover.column_count, dtype=bool) if fragile_columns is None else ~fragile_columns
    prices = np.ones(cover.column_count, dtype=np.int64) if costs is None else costs
    rest = cover.numbered()
    forced_by = np.full(cover.column_count, -1)
    with suppress(OutOfTimeError):
        while rest.size:
            deadline.check()
            before = rest
            labels = rest.column_labels
            rest = rest.keep(
                columns=~_replaceable_columns(rest, firm_columns[labels], prices[labels], deadline)
            )
            rest = _take_forced(rest, firm_rows, firm_columns, forced_by)
            rest = rest.keep(rows=~_implied_rows(rest, firm_rows[rest.row_labels], deadline))
            rest = _take_forced(rest, firm_rows, firm_columns, forced_by)
            if rest is before:
                break
            if before.size - rest.size < _SLOW_PROGRESS * rest.size or rest.size < _FEW_ENTRIES:
                rest = unravel(rest, before, firm_rows, firm_columns, prices, forced_by, deadline)
                break
    taken = forced_by >= 0
    return Kernel(rest, taken, marked(cover.row_count, forced_by[taken]))


def _take_forced(cover: Cover, firm_rows: Mask, firm_columns: Mask, forced_by: Indices) -> Cover:
    lone = np.flatnonzero((cover.rows.sizes == 1) & firm_rows[cover.row_labels])
    only = cover.rows.members[cover.rows.starts[lone]]
    firm = firm_columns[cover.column_labels[only]]
    forced_by[cover.column_labels[only[firm]]] = cover.row_labels[lone[firm]]
    return cover.after_taking(marked(cover.column_count, only[firm]))


def _implied_rows(cover: Cover, firm: Mask, deadline: Deadline) -> Mask:
    """Rows that have all the columns of one firm row, or of two fragile ones."""
    support = np.where(firm, 2, 1)
    first, implied = _spare_copies(cover.rows, support, np.zeros(cover.row_count, dtype=np.int64))
    of_class = np.bincount(first, weights=support, minlength=cover.row_count)
    backing = np.zeros(cover.row_count)
    for inner, outer in cover.rows.nested_pairs(cover.columns, of_class > 0, deadline):
        backing += np.bincount(outer, weights=of_class[inner], minlength=cover.row_count)
    return implied | (backing[first] >= 2)


def _replaceable_columns(cover: Cover, firm: Mask, prices: Indices, deadline: Deadline) -> Mask:
    """Columns whose rows one firm column, or two fragile ones, cover at no higher price and no conflict."""
    count = cover.column_count
    support = np.where(firm, 2, 1)
    if len(cover.conflicts):
        support[cover.rivals.sizes > 0] = 0
    first, replaceable = _spare_copies(cover.columns, support, prices)
    kept = ~replaceable
    of_class = np.bincount(first[kept], weights=support[kept], minlength=count)
    dearest, cheapest = np.zeros(count, dtype=np.int64), prices.copy()
    np.maximum.at(dearest, first[kept], prices[kept])
    np.minimum.at(cheapest, first, prices)
    backing = np.zeros(count)
    for inner, outer in cover.columns.nested_pairs(cover.rows, first == np.arange(count), deadline):
        weights = of_class[outer] * (dearest[outer] <= cheapest[inner])
        backing += np.bincount(inner, weights=weights, minlength=count)
    return replaceable | (backing[first] >= 2)


def _spare_copies(family: Family, support: Indices, prices: Indices) -> tuple[Indices, Mask]:
    """Each set's first equal, and the copies that the cheaper and firmer ones before them make spare."""
    first = family.first_equal()
    spare = np.zeros(family.count, dtype=bool)
    copies = np.flatnonzero(np.bincount(first, minlength=family.count)[first] > 1)
    if len(copies):
        order = copies[np.lexsort((-support[copies], prices[copies], first[copies]))]
        before = np.cumsum(support[order]) - support[order]
        opens = np.diff(first[order], prepend=-1) != 0
        spare[order] = before - np.maximum.accumulate(np.where(opens, before, 0)) >= 2
    return first, spare
