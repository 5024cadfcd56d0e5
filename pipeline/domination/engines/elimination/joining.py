"""Variable elimination: all the cheapest solutions of a narrow cover, as a record of joined tables."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.elimination.ordering import TooWideError
from pipeline.domination.engines.elimination.planning import Node, Plan, plan_for
from pipeline.domination.engines.elimination.prices import Prices
from pipeline.domination.engines.elimination.tables import Numbers, Rules, Table, Terms, as_list, join
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.memory import collector_paused
from pipeline.network import Indices

FIXED = -1  # a table that only constrains: each of its entries is reached in one way

_TERMS_PER_GIGABYTE = 20_000_000  # 12 bytes each; the counts need the rest
_THIN = 8


class Join(NamedTuple):
    """Tables are numbered: first one for each column, with the entries "out" and "in", then the joins."""

    left: int
    right: int
    size: int
    terms: Terms


@dataclass(frozen=True, eq=False)
class Record:
    """The last join has a single entry, which stands for all the cheapest solutions."""

    column_count: int
    joins: list[Join]
    waste: int

    def first_solution(self) -> list[int]:
        wanted = {self.column_count + len(self.joins) - 1: 0}
        for number, (left, right, _, terms) in reversed(list(enumerate(self.joins, self.column_count))):
            term = int(np.searchsorted(terms.entries, wanted.pop(number)))
            wanted[left], wanted[right] = int(terms.left[term]), int(terms.right[term])
        return [column for column, entry in wanted.items() if entry and column != FIXED]

    def drop_dead_ends(self, deadline: Deadline) -> tuple[Mask, Mask]:
        """Drop the terms that lead to no cheapest solution. Gives the columns in some, and out of some."""
        joins, first = self.joins, self.column_count
        used: dict[int, Numbers] = {first + len(joins) - 1: [0]}
        for index in range(len(joins) - 1, -1, -1):
            left, right, size, terms = joins[index]
            wanted = used.pop(first + index)
            if isinstance(terms.entries, np.ndarray):
                deadline.check()
                alive = marked(size, np.asarray(wanted, dtype=np.int64))[terms.entries]
                terms = Terms(*(np.asarray(part)[alive] for part in terms))
            elif len(entries := set(as_list(wanted))) < size:
                terms = Terms(
                    *zip(*(term for term in zip(*terms, strict=True) if term[0] in entries), strict=True)
                )
            joins[index] = Join(left, right, size, terms)
            used[left], used[right] = terms.left, terms.right
        inside, outside = (np.array([entry in used[column] for column in range(first)]) for entry in (1, 0))
        return inside, outside


class _Operand(NamedTuple):
    table: Table
    number: int
    least: int = 0


def eliminate_if_thin(cover: Cover, deadline: Deadline, costs: Indices | None = None) -> Record | None:
    """On long thin covers, such as paths, rings and ladders, elimination is linear and HiGHS is not.

    Raises `TooWideError` on any other.
    """
    return eliminate(plan_for(cover, deadline, most_width=_THIN), Prices.free(cover, costs), deadline)


@collector_paused()
def eliminate(
    plan: Plan, prices: Prices, deadline: Deadline, most_waste: float = math.inf, gigabytes: float = 2
) -> Record | None:
    """None if no solution is within `most_waste`."""
    first_row, bits = len(prices.surplus), plan.bits
    price: list[int] = prices.surplus.tolist() + prices.of_row.tolist()
    finished: dict[Node, _Operand] = {}
    joins: list[Join] = []
    term_count = 0

    def operand(node: Node) -> _Operand:
        if node.children:
            return finished.pop(node)
        if not node.scope:
            return _Operand(Table([0], [0], 0), FIXED)
        variable, scope = node.variable, sum([bits[each] for each in node.scope])
        if node.is_choice:
            return _Operand(Table([0, scope], [0, price[variable]], scope), variable)
        if variable < first_row:
            return _Operand(_rivalry(bits[variable], scope - bits[variable]), FIXED)
        return _Operand(_coverage(bits[variable], scope - bits[variable], price[variable]), FIXED)

    for node in plan.joins:
        if not len(joins) % 256:
            deadline.check()
        assert node.children
        left, right = map(operand, node.children)
        variables = node.children[0].scope | node.children[1].scope
        row_prices = {bits[row]: price[row] for row in variables if row >= first_row}
        dropped = sum([bits[variable] for variable in variables - node.scope])
        # What the tables that wait elsewhere are sure to waste is not left for this one.
        most_waste += left.least + right.least
        table, terms = join(
            left.table, right.table, Rules(row_prices, dropped, most_waste, gigabytes), deadline
        )
        if not len(table.states):
            return None
        term_count += len(terms.entries)
        if term_count > _TERMS_PER_GIGABYTE * gigabytes:
            raise TooWideError.past_memory(gigabytes)
        least = int(table.wastes.min()) if isinstance(table.wastes, np.ndarray) else min(table.wastes)
        most_waste -= least
        finished[node] = _Operand(table, first_row + len(joins), least)
        joins.append(Join(left.number, right.number, len(table.states), terms))
    return Record(first_row, joins, least)


def _subsets(bits: int) -> list[int]:
    subsets = [bits]
    while subsets[-1]:
        subsets.append((subsets[-1] - 1) & bits)
    return subsets[:-1]


@lru_cache(maxsize=4096)
def _coverage(row: int, columns: int, price: int) -> Table:
    choices = _subsets(columns)
    wastes = [price * (choice.bit_count() - 1) for choice in choices]
    return Table([0, *(choice | row for choice in choices)], [0, *wastes], row | columns)


@lru_cache(maxsize=4096)
def _rivalry(column: int, rivals: int) -> Table:
    states = [0, column, *_subsets(rivals)]
    return Table(states, [0] * len(states), column | rivals)
