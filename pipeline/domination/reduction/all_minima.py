"""Reductions that keep every minimum solution."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import count

import numpy as np

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.model.arrays import Mask, chunks, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.model.family import Family
from pipeline.domination.reduction.kernel import kernel_of
from pipeline.network import Indices

# A round costs as much as the cover is large, and a chain gives up one link a round.
_WORK_IN_FULL_ROUNDS = 6
_ROUND_OVERHEAD = 1_000
_SIFTS = 3
_ROUNDS_PER_SIFT = 3
_MOST_NESTED_ENTRIES = 20_000_000


@dataclass(frozen=True, eq=False)
class Reduction:
    """The minimum solutions are: the `taken` columns and a minimum solution of `rest`, where each column
    may be exchanged for any that it `stands_for`. Columns are named by their positions in the original.
    """

    rest: Cover
    taken: Mask
    stands_for: Indices  # per column: the twin that represents it, or itself

    @property
    def weights(self) -> Indices:
        """How many columns each one represents."""
        return np.bincount(self.stands_for, minlength=len(self.stands_for))


def reduce_keeping_all(cover: Cover, deadline: Deadline, *, sift: bool = True) -> Reduction:
    """Apply the rules until nothing changes, or further rounds no longer pay.

    Without `sift`, no time goes into finding columns that are in no minimum solution.
    """
    rest = cover.numbered()
    taken = np.zeros(cover.column_count, dtype=bool)
    stands_for = np.arange(cover.column_count)
    allowance = _WORK_IN_FULL_ROUNDS * (cover.size + 4 * _ROUND_OVERHEAD)
    sifts_left = _SIFTS if sift and not len(cover.conflicts) else 0
    with suppress(OutOfTimeError):
        for round_number in count():
            deadline.check()
            before = rest
            if sifts_left and not round_number % _ROUNDS_PER_SIFT:
                rest, sifts_left = rest.keep(columns=_meets_a_packing(rest, deadline)), sifts_left - 1
            allowance -= rest.size + _ROUND_OVERHEAD
            rest = _take_forced(rest, taken)
            first = _first_twins(rest)
            distinct = first == np.arange(rest.column_count)
            kept = distinct & ~_wasteful_columns(rest, distinct, deadline) if sift else distinct
            stands_for[rest.column_labels] = rest.column_labels[first]
            rest = _take_forced(rest.keep(columns=kept), taken)
            rest = rest.keep(rows=~_implied_rows(rest, deadline))
            if rest is before or allowance <= 0 or not rest.column_count:
                break
    while not np.array_equal(jumped := stands_for[stands_for], stands_for):
        stands_for = jumped
    return Reduction(rest, taken, stands_for)


def _take_forced(cover: Cover, taken: Mask) -> Cover:
    forced = marked(cover.column_count, cover.rows.members[cover.rows.starts[:-1][cover.rows.sizes == 1]])
    taken[cover.column_labels[forced]] = True
    return cover.after_taking(forced)


def _meets_a_packing(cover: Cover, deadline: Deadline) -> Mask:
    """The columns that cover a forcing row or a row of the kernel; no minimum solution has another.

    A column that covers a forcing row covers no second one, and none of the kernel. So those rows alone
    need as many columns as the whole cover does.
    """
    kernel = kernel_of(cover, deadline)
    decisive = kernel.forcing | marked(cover.row_count, kernel.rest.row_labels)
    return marked(cover.column_count, cover.rows.members[decisive[cover.rows.owners]])


def _implied_rows(cover: Cover, deadline: Deadline) -> Mask:
    """A row that has all the columns of another is covered whenever that one is."""
    distinct = cover.rows.first_equal() == np.arange(cover.row_count)
    implied: Mask = ~distinct
    for _, outer in cover.rows.nested_pairs(cover.columns, distinct, deadline):
        implied[outer] = True
    return implied


def _first_twins(cover: Cover) -> Indices:
    """Twins have the same rows, and are either free of conflicts or rivals with the same other rivals."""
    if not len(cover.conflicts):
        return cover.columns.first_equal()
    rivals, offset = cover.rivals, cover.row_count
    opposed = np.flatnonzero(rivals.sizes)
    owners = np.concatenate([cover.columns.owners, rivals.owners, opposed])
    members = np.concatenate([cover.columns.members, rivals.members + offset, opposed + offset])
    return Family.from_unsorted(owners, members, rivals.count, offset + rivals.count).first_equal()


def _wasteful_columns(cover: Cover, distinct: Mask, deadline: Deadline) -> Mask:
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
