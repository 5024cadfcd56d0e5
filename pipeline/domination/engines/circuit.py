"""Counts the solutions that an elimination recorded, and fetches any of them by its number."""

from __future__ import annotations

from bisect import bisect_left
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.elimination.joining import FIXED, Record
from pipeline.domination.engines.elimination.ordering import TooWideError

Counts: TypeAlias = list[int] | NDArray[np.object_]  # Python integers, in an array where there are many

_BYTES_PER_GIGABYTE = 450_000_000  # the terms and the pass back need the rest
_BYTES_PER_INTEGER = 40
_TERMS_AT_ONCE = 200_000
_ONES = [1] * 16  # enough for any fixed table


class Circuit:
    """A column of weight w stands for w twins, of which a solution holds one."""

    def __init__(self, record: Record, weights: list[int], deadline: Deadline, gigabytes: float = 2) -> None:
        self._columns = record.column_count
        record.drop_dead_ends(deadline)  # long integers are dear
        self._joins = record.joins
        self._ways: dict[int, Counts] = {column: [1, weight] for column, weight in enumerate(weights)}
        self._ways[FIXED] = _ONES
        memory = 0
        for number, (left, right, size, terms) in enumerate(self._joins, self._columns):
            ways = _sums(
                size, terms.entries, self._ways[left], terms.left, self._ways[right], terms.right, deadline
            )
            self._ways[number] = ways
            if len(terms.entries):
                memory += size * (_BYTES_PER_INTEGER + ways[terms.entries[0]].bit_length() // 7)
            if memory > _BYTES_PER_GIGABYTE * gigabytes:
                raise TooWideError.past_memory(gigabytes)
        self._output = self._columns + len(self._joins) - 1
        self.count: int = self._ways[self._output][0]

    def column_counts(self, deadline: Deadline) -> list[int]:
        """For each column, the number of solutions that hold one given twin of it."""
        ways = self._ways
        completions: dict[int, Counts] = {self._output: [1]}
        for number in range(self._output, self._columns - 1, -1):
            left, right, _, terms = self._joins[number - self._columns]
            outside = completions.pop(number)
            for table, own, partner, other in (
                (left, terms.left, right, terms.right),
                (right, terms.right, left, terms.left),
            ):
                if table != FIXED:
                    size = len(ways[table])
                    completions[table] = _sums(
                        size, own, outside, terms.entries, ways[partner], other, deadline
                    )
        return [completions[column][1] for column in range(self._columns)]

    def solution(self, number: int) -> list[tuple[int, int]]:
        """Solution 0 to `count` − 1, as pairs of a column and which of its twins."""
        ways, joins, columns = self._ways, self._joins, self._columns
        chosen, pending = [], [(self._output, 0, number)]
        while pending:
            table, entry, number = pending.pop()
            while table >= columns:
                left, right, _, (entries, lefts, rights) = joins[table - columns]
                term = bisect_left(entries, entry)
                left_ways, right_ways = ways[left], ways[right]
                while number >= (product := left_ways[lefts[term]] * right_ways[rights[term]]):
                    number, term = number - product, term + 1
                if right != FIXED:
                    number, other_number = divmod(number, right_ways[rights[term]])
                    pending.append((right, rights[term], other_number))
                table, entry = left, lefts[term]
            if entry and table != FIXED:
                chosen.append((table, number))
        return chosen


def _sums(
    size: int, targets: Any, first: Counts, i: Any, second: Counts, j: Any, deadline: Deadline
) -> Counts:
    """For each term k, add `first[i[k]] * second[j[k]]` to entry `targets[k]`."""
    if not isinstance(targets, np.ndarray):
        sums = [0] * size
        for target, a, b in zip(targets, i, j, strict=True):
            sums[target] += first[a] * second[b]
        return sums
    totals = np.zeros(size, dtype=object)
    factors = [
        (np.asarray(ways, dtype=object), at) for ways, at in ((first, i), (second, j)) if ways is not _ONES
    ]
    for start in range(0, len(targets), _TERMS_AT_ONCE):
        deadline.check()
        chunk = slice(start, start + _TERMS_AT_ONCE)
        values = [ways[at[chunk]] for ways, at in factors] or [1]
        np.add.at(totals, targets[chunk], values[0] * values[1] if len(values) == 2 else values[0])
    return totals
