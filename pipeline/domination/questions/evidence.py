"""Finds which columns occur inside and outside minimum solutions, and proves that no others do.

Solutions reached by exchanges show most of it. Then costs that reward whatever has not been seen lead to a
solution that shows more; where the cheapest shows nothing new, there is nothing new.
"""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from pipeline.domination.deadline import Deadline, OutOfTimeError
from pipeline.domination.engines.elimination.joining import eliminate_if_thin
from pipeline.domination.engines.elimination.ordering import TooWideError
from pipeline.domination.engines.elimination.prices import Prices
from pipeline.domination.engines.exact import cheapest
from pipeline.domination.engines.listing import is_small, list_solutions
from pipeline.domination.engines.swaps import walk
from pipeline.domination.model.arrays import Mask
from pipeline.domination.model.cover import Cover, Parts

_QUICK_LISTING_NODES = 30_000
_SLOW_ROUND_SECONDS = 1.5
_BARREN_NEIGHBOURHOODS = 6
_FIRST_COLUMN_COST = 256  # mostly enough to keep the size minimal, and safer in floating point than more
_SECONDS_PER_SMALL_TRY = 2.0
_SECONDS_PER_FIRST_TRY = 6.0


@dataclass(eq=False)
class Piece:
    """Whole components of a cover, with a minimum solution and what is known of each column."""

    cover: Cover
    chosen: Mask
    seen_in: Mask
    seen_out: Mask
    closed: Mask  # what has not been seen of these columns does not occur
    is_hard: bool  # one component that is large, or has a large kernel
    rounds: int = 0
    seconds: float = 0.0  # that the last round took
    column_cost: int = 0  # beside rewards of 1

    @property
    def unknown(self) -> Mask:
        return ~(self.closed | self.seen_in & self.seen_out)

    @property
    def never(self) -> Mask:
        return self.closed & ~self.seen_in

    @property
    def is_slow(self) -> bool:
        return self.seconds > _SLOW_ROUND_SECONDS

    def unfinished(self) -> Piece | None:
        """The components that still hold an unknown column, once the useless columns are gone."""
        if not self.unknown.any():
            return None
        kept = ~self.never
        parts = self.cover.keep(columns=kept).components()
        is_open = parts.tally(self.unknown[kept]) > 0
        kept[kept] = is_open[parts.of_column]
        return replace(
            self,
            cover=parts.keep(is_open),
            chosen=self.chosen[kept],
            seen_in=self.seen_in[kept],
            seen_out=self.seen_out[kept],
            closed=self.closed[kept],
        )


def examine(piece: Piece, deadline: Deadline) -> Piece:
    """One round of work. The arrays of `piece` are not changed, so a round can safely be repeated."""
    piece = replace(piece, rounds=piece.rounds + 1, column_cost=piece.column_cost or _FIRST_COLUMN_COST)
    random = np.random.default_rng(piece.rounds)
    was_slow = piece.is_slow
    size = int(piece.chosen.sum())
    with suppress(OutOfTimeError):
        if piece.is_hard and is_small(piece.cover, size):
            if piece.rounds == 1 and _list_all(piece, deadline, _QUICK_LISTING_NODES):
                return piece
            if piece.rounds == 2 and was_slow and _list_all(piece, deadline.fraction(0.6), np.inf):
                return piece
            if piece.rounds == 1:
                deadline = deadline.within(_SECONDS_PER_SMALL_TRY)
        elif piece.is_hard and piece.rounds == 1:
            if _eliminate_all(piece, deadline):
                return piece
            prices = Prices.of(piece.cover, deadline.fraction(0.2))
            piece.closed = piece.closed | (prices.surplus > prices.waste(size))
            deadline = deadline.within(_SECONDS_PER_FIRST_TRY)
        _walk(piece, random, deadline)
        parts = piece.cover.components()
        if was_slow:
            _search_nearby(piece, parts, random, deadline.fraction(0.5))
        began = time.monotonic()
        if piece.unknown.any():
            nothing_new = _seek_new(piece, parts, np.zeros_like(piece.chosen), deadline)
            piece.closed = piece.closed | nothing_new[parts.of_column]
        piece.seconds = time.monotonic() - began
    return piece


def _list_all(piece: Piece, deadline: Deadline, most_nodes: float) -> bool:
    try:
        solutions = list_solutions(piece.cover, int(piece.chosen.sum()), deadline, most_nodes=most_nodes)
    except OutOfTimeError:
        return False
    if solutions is not None:
        occurrences = solutions.sum(axis=0)
        piece.seen_in, piece.seen_out = occurrences > 0, piece.seen_out | (occurrences < len(solutions))
        piece.closed = np.ones_like(piece.closed)
    return solutions is not None


def _eliminate_all(piece: Piece, deadline: Deadline) -> bool:
    try:
        record = eliminate_if_thin(piece.cover, deadline)
    except TooWideError:
        return False
    assert record is not None
    inside, outside = record.drop_dead_ends(deadline)
    piece.seen_in, piece.seen_out, piece.closed = inside, piece.seen_out | outside, np.ones_like(piece.closed)
    return True


def _walk(piece: Piece, random: np.random.Generator, deadline: Deadline) -> None:
    """Go on for as long as steps show something new, and longer where a round is dear."""
    seen_in, seen_out = piece.seen_in | piece.chosen, piece.seen_out | ~piece.chosen
    patience = 2 + int(min(piece.seconds, 1) * 60)
    barren = 0
    for step in islice(walk(piece.cover, piece.chosen, random), 8 * patience):
        barren = barren + 1 if seen_in[step.entering].all() and seen_out[step.leaving].all() else 0
        seen_in[step.entering] = seen_out[step.leaving] = True
        piece.chosen = step.chosen
        if barren >= patience or deadline.passed:
            break
    piece.seen_in, piece.seen_out = seen_in, seen_out


def _search_nearby(piece: Piece, parts: Parts, random: np.random.Generator, deadline: Deadline) -> None:
    """Look for new solutions with some columns held fixed, which is far quicker and proves nothing."""
    held, barren = 0.3, 0
    while barren < _BARREN_NEIGHBOURHOODS and not deadline.passed:
        unknown, began = piece.unknown.sum(), time.monotonic()
        fixed = piece.chosen & (random.random(len(piece.chosen)) < held)
        _seek_new(piece, parts, fixed, deadline.within(_SECONDS_PER_SMALL_TRY))
        held = min(0.9, held * 1.3) if time.monotonic() - began > _SLOW_ROUND_SECONDS else held * 0.8
        _walk(piece, random, deadline)
        barren = barren + 1 if piece.unknown.sum() == unknown else 0


def _seek_new(piece: Piece, parts: Parts, fixed: Mask, deadline: Deadline) -> Mask:
    """Move to a solution that shows the most new things. Marks the components proved to have none."""
    never = piece.never
    open_parts = parts.tally(piece.unknown) > 0
    fixed = fixed | piece.chosen & ~open_parts[parts.of_column]
    rest = piece.cover.numbered().keep(columns=~never).after_taking(fixed[~never])
    columns = rest.column_labels
    costs = piece.column_cost + piece.seen_in.astype(np.int64) - piece.seen_out
    found = cheapest(rest, deadline, costs[columns], piece.chosen[columns])
    chosen, unproved = fixed.copy(), np.zeros_like(fixed)
    chosen[columns], unproved[columns] = found.chosen, found.unproved

    uncovered = np.bincount(parts.of_row[piece.cover.rows.hits(chosen) == 0], minlength=parts.count) > 0
    too_large = parts.tally(chosen) > parts.tally(piece.chosen)
    is_proved = parts.tally(unproved) == 0
    if (too_large & is_proved).any():
        piece.column_cost *= 8
    usable = ~uncovered & ~too_large
    piece.chosen = np.where(usable[parts.of_column], chosen, piece.chosen)
    shows_new = parts.tally(np.where(piece.chosen, ~piece.seen_in, ~piece.seen_out)) > 0
    piece.seen_in, piece.seen_out = piece.seen_in | piece.chosen, piece.seen_out | ~piece.chosen
    nothing_new: Mask = usable & is_proved & ~shows_new
    return nothing_new
