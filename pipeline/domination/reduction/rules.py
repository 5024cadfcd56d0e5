"""The reduction rules, each applied to all rows or columns at once.

`support` says how far a row or column can be relied on, when one vertex may be deleted afterwards: no step
rests on a single FRAGILE one, and none on a DORMANT row, which holds only after the deletion.
"""

from __future__ import annotations

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.model.arrays import Mask, chunks, sums_by
from pipeline.domination.model.cover import Cover
from pipeline.domination.model.family import Family
from pipeline.network import Indices

DORMANT, FRAGILE, FIRM = 0, 1, 2  # two fragile ones are as good as a firm one

_MOST_NESTED_ENTRIES = 20_000_000


def forced_columns(cover: Cover, row_support: Indices, column_support: Indices) -> tuple[Indices, Indices]:
    """Columns that are the last of some row, and those rows. Keeps all solutions."""
    lone = np.flatnonzero((cover.rows.sizes == 1) & (row_support == FIRM))
    only = cover.rows.members[cover.rows.starts[lone]]
    is_firm = column_support[only] == FIRM
    return only[is_firm], lone[is_firm]


def implied_rows(cover: Cover, support: Indices, deadline: Deadline) -> Mask:
    """Row domination: a row with all the columns of another is covered when that is. Keeps all solutions."""
    count = cover.row_count
    first, implied = _spare_copies(cover.rows, support, np.zeros(count, dtype=np.int64))
    of_class, backing = sums_by(first, support, count), np.zeros(count, dtype=np.int64)
    for inner, outer in cover.rows.nested_pairs(cover.columns, first == np.arange(count), deadline):
        np.add.at(backing, outer, of_class[inner])
    return implied | (backing[first] >= FIRM)


def replaceable_columns(cover: Cover, support: Indices, deadline: Deadline) -> Mask:
    """Column domination: another covers its rows, at no higher cost and no conflict. Keeps the optimum."""
    count, costs = cover.column_count, cover.costs
    if len(cover.conflicts):
        support = support * (cover.rivals.sizes == 0)
    first, replaceable = _spare_copies(cover.columns, support, costs)
    kept = ~replaceable
    of_class, backing = sums_by(first[kept], support[kept], count), np.zeros(count, dtype=np.int64)
    dearest, cheapest = np.zeros(count, dtype=np.int64), costs.copy()
    np.maximum.at(dearest, first[kept], costs[kept])
    np.minimum.at(cheapest, first, costs)
    for inner, outer in cover.columns.nested_pairs(cover.rows, first == np.arange(count), deadline):
        np.add.at(backing, inner, of_class[outer] * (dearest[outer] <= cheapest[inner]))
    return replaceable | (backing[first] >= FIRM)


def first_twins(cover: Cover) -> Indices:
    """Twins have the same rows, and are either free of conflicts or rivals with the same other rivals."""
    if not len(cover.conflicts):
        return cover.columns.first_equal()
    rivals, offset = cover.rivals, cover.row_count
    opposed = np.flatnonzero(rivals.sizes)
    owners = np.concatenate([cover.columns.owners, rivals.owners, opposed])
    members = np.concatenate([cover.columns.members, rivals.members + offset, opposed + offset])
    return Family.from_unsorted(owners, members, rivals.count, offset + rivals.count).first_equal()


def wasteful_columns(cover: Cover, distinct: Mask, deadline: Deadline) -> Mask:
    """Columns in no minimum solution.

    A row is enclosed by column d when all its columns lie inside d. A column inside d that misses such a
    row needs a second one inside d, and d alone would do for both.
    """
    columns, row_count = cover.columns, cover.row_count
    wasteful = np.zeros(cover.column_count, dtype=bool)
    pairs, entries = [], 0
    for inner, outer in columns.nested_pairs(cover.rows, distinct, deadline):
        if len(cover.conflicts):
            free = cover.rivals.sizes[outer] == 0
            inner, outer = inner[free], outer[free]
        pairs.append((inner, outer))
        entries += int(columns.sizes[inner].sum())
        if entries > _MOST_NESTED_ENTRIES:
            break  # fewer pairs show fewer enclosed rows, which is still sound
    if not entries:
        return wasteful
    inner, outer = (np.concatenate(side) for side in zip(*pairs, strict=True))
    order = np.argsort(outer, kind="stable")
    inner, outer = inner[order], outer[order]
    others_of_row = cover.rows.hits(distinct) - 1
    for chunk in chunks(columns.sizes[inner]):
        deadline.check()
        rows, pair = columns.expand(inner[chunk])
        keys, key_of, inside = np.unique(
            outer[chunk][pair] * row_count + rows, return_inverse=True, return_counts=True
        )
        enclosed = inside == others_of_row[keys % row_count]
        enclosed_by = np.bincount(keys[enclosed] // row_count, minlength=cover.column_count)
        covered = np.bincount(pair[enclosed[key_of]], minlength=len(inner[chunk]))
        wasteful[inner[chunk][covered < enclosed_by[outer[chunk]]]] = True
    return wasteful


def _spare_copies(family: Family, support: Indices, costs: Indices) -> tuple[Indices, Mask]:
    """Each set's first equal, and the copies that the cheaper and firmer ones before them make spare."""
    first = family.first_equal()
    spare = np.zeros(family.count, dtype=bool)
    copies = np.flatnonzero(np.bincount(first, minlength=family.count)[first] > 1)
    if len(copies):
        order = copies[np.lexsort((-support[copies], costs[copies], first[copies]))]
        before = np.cumsum(support[order]) - support[order]
        opens = np.diff(first[order], prepend=-1) != 0
        spare[order] = before - np.maximum.accumulate(np.where(opens, before, 0)) >= FIRM
    return first, spare
