"""A quick solution and a quick bound, so that even the shortest time limit leaves something."""

from __future__ import annotations

import numpy as np

from pipeline.domination.arrays import Floats, Mask, marked, scrambled
from pipeline.domination.cover import Cover
from pipeline.network import Indices


def greedy_solution(cover: Cover) -> Mask | None:
    """Take, round by round, each column that beats all it competes with. Conflicts may lead to a dead end."""
    chosen = np.zeros(cover.column_count, dtype=bool)
    rest = cover.numbered()
    while rest.row_count:
        if not rest.rows.sizes.all():
            return None
        # Sizes within a factor of about 1.2 count as equal, which bounds the number of rounds.
        merit = (4 * np.log2(rest.columns.sizes + 1)).astype(np.int64) << 40 | _lots(rest.column_count)
        winners = rest.columns.largest(rest.rows.largest(merit)) == merit
        if len(rest.conflicts):
            winners &= rest.rivals.largest(merit) < merit
        chosen[rest.column_labels[winners]] = True
        rest = rest.after_taking(winners)
    return _without_spares(cover, chosen)


def row_shares(cover: Cover) -> Floats:
    """Each row's share of the largest column that covers it. No column gets over 1, so the sum is a bound."""
    return 1 / np.maximum(cover.rows.largest(cover.columns.sizes), 1)


def _lots(count: int) -> Indices:
    return np.argsort(scrambled(count))


def _without_spares(cover: Cover, chosen: Mask) -> Mask:
    lots = _lots(cover.column_count)
    while True:
        needed = marked(
            cover.column_count, cover.rows.members[(cover.rows.hits(chosen) == 1)[cover.rows.owners]]
        )
        spare = chosen & ~needed
        if not spare.any():
            return chosen
        merit = np.where(spare, lots, -1)
        chosen = chosen & ~(spare & (cover.columns.largest(cover.rows.largest(merit)) == merit))
