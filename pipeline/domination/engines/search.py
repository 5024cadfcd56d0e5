"""Branch and bound over bit sets, for covers so small that setting HiGHS up would cost more."""

from __future__ import annotations

import math

import numpy as np

from pipeline.domination.engines.highs import Outcome
from pipeline.domination.model.cover import Cover
from pipeline.domination.model.family import Family
from pipeline.network import Indices

MOST_COLUMNS = 60
_MOST_STEPS = 40_000


class _GaveUpError(Exception):
    pass


def search(cover: Cover, costs: Indices | None = None) -> Outcome | None:
    """The exact optimum, or None when the cover is too much for this method."""
    if cover.column_count > MOST_COLUMNS:
        return None
    prices = [1] * cover.column_count if costs is None else costs.tolist()
    cheapest = min(prices, default=1)
    rivals = bit_sets(cover.rivals) if len(cover.conflicts) else [0] * cover.column_count
    best_cost, best, steps = math.inf, 0, 0

    def extend(rows: list[int], chosen: int, cost: int) -> None:
        nonlocal best_cost, best, steps
        steps += len(rows) + 5
        if steps > _MOST_STEPS:
            raise _GaveUpError
        rows.sort(key=int.bit_count)
        bound, claimed = cost, 0
        for row in rows:
            if not row & claimed:
                bound, claimed = bound + cheapest, claimed | row
        if bound >= best_cost:
            return
        if not rows:
            best_cost, best = cost, chosen
            return
        untried, allowed = rows[0], -1
        while untried and bound < best_cost:
            bit = untried & -untried
            column = bit.bit_length() - 1
            left = allowed & ~rivals[column]
            extend([row & left for row in rows if not row & bit], chosen | bit, cost + prices[column])
            untried, allowed = untried ^ bit, allowed ^ bit

    try:
        extend(bit_sets(cover.rows), 0, 0)
    except _GaveUpError:
        return None
    if best_cost == math.inf:
        return Outcome(None, math.inf)
    return Outcome(best >> np.arange(cover.column_count) & 1 == 1, best_cost)


def bit_sets(family: Family) -> list[int]:
    masks = [0] * family.count
    for owner, member in zip(family.owners.tolist(), family.members.tolist(), strict=True):
        masks[owner] |= 1 << member
    return masks
