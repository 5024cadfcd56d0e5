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
    for inner, outer in cover.rows.nested_classes(cover.columns, deadline):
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
    for inner, outer in cover.columns.nested_classes(cover.rows, deadline):
        np.add.at(backing, inner, of_class[outer] * (dearest[outer] <= cheapest[inner]))
    return replaceable | (backing[first] >= FIRM)


def first_twins(cover: Cover) -> Indices:
    """Twins have the same rows and cost, and no conflicts, or are rivals with the same other rivals."""
    columns, count, offset = cover.columns, cover.column_count, cover.row_count
    if not len(cover.conflicts) and not cover.has_costs:
        return columns.first_equal()
    rivals, opposed = cover.rivals, np.flatnonzero(cover.rivals.sizes)
    cost_class = np.unique(cover.costs, return_inverse=True)[1]
    owners = np.concatenate([columns.owners, rivals.owners, opposed, np.arange(count)])
    members = np.concatenate(
        [columns.members, *(each + offset for each in (rivals.members, opposed, cost_class + count))]
    )
    return Family.from_unsorted(owners, members, count, offset + 2 * count).first_equal()


def overpriced_columns(cover: Cover, deadline: Deadline) -> Mask:
    """Columns whose rows a cheaper one covers, with no conflict. Keeps all solutions."""
    first = cover.columns.first_equal()
    offers = np.where(cover.rivals.sizes == 0, cover.costs, cover.costs.max(initial=0))
    of_class = offers.copy()
    np.minimum.at(of_class, first, offers)
    cheapest = of_class.copy()
    for inner, outer in cover.columns.nested_classes(cover.rows, deadline):
        np.minimum.at(cheapest, inner, of_class[outer])
    overpriced: Mask = cheapest[first] < cover.costs
    return overpriced


def undercut_columns(cover: Cover, support: Indices) -> Mask:
    """Columns whose rows cheaper firm ones cover, one each, for no more in all. Keeps the optimum."""
    usable = (support == FIRM) & (cover.rivals.sizes == 0 if len(cover.conflicts) else True)
    dearest = int(cover.costs.max(initial=0)) + 1
    cheapest = dearest - cover.rows.largest(np.where(usable, dearest - cover.costs, 0))
    instead = sums_by(cover.rows.members, cheapest[cover.rows.owners], cover.column_count)
    undercut: Mask = (instead <= cover.costs) & (cover.columns.sizes > 1)
    return undercut


def folded_pendants(
    cover: Cover, row_support: Indices, column_support: Indices
) -> tuple[Indices, Indices, Indices]:
    """Pendant folding: rows of two columns, of which one has no other row; those columns; and their partners.

    The pendant's cost is paid now and comes off its partner's, which stays above 0. Keeps only the value.
    """
    rows = np.flatnonzero((cover.rows.sizes == 2) & (row_support == FIRM))
    first, second = (cover.rows.members[cover.rows.starts[rows] + side] for side in (0, 1))
    may_fold = (cover.columns.sizes == 1) & (column_support == FIRM)
    if len(cover.conflicts):
        may_fold &= cover.rivals.sizes == 0
    pendants, partners = np.where(may_fold[first], first, second), np.where(may_fold[first], second, first)
    order = np.flatnonzero(may_fold[pendants])
    order = order[np.argsort(partners[order], kind="stable")]
    costs, own = cover.costs[pendants[order]], partners[order]
    totals = np.cumsum(costs)
    earlier = np.maximum.accumulate(np.where(np.diff(own, prepend=-1) != 0, totals - costs, 0))
    order = order[totals - earlier < cover.costs[own]]
    return rows[order], pendants[order], partners[order]


def wasteful_columns(cover: Cover, distinct: Mask, deadline: Deadline) -> Mask:
    """Columns in no minimum solution.

    A row is enclosed by column d when all its columns lie inside d. A column inside d that misses such a
    row needs a second one inside d, and d alone would do for both, if it is no dearer than the first.
    """
    columns, row_count = cover.columns, cover.row_count
    wasteful = np.zeros(cover.column_count, dtype=bool)
    pairs, entries = [], 0
    for inner, outer in columns.nested_pairs(cover.rows, distinct, deadline):
        usable = cover.costs[outer] <= cover.costs[inner]
        if len(cover.conflicts):
            usable &= cover.rivals.sizes[outer] == 0
        inner, outer = inner[usable], outer[usable]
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
