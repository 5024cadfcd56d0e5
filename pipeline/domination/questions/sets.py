"""All minimum dominating sets at once: their number, each vertex's share, and any of them on demand."""

from __future__ import annotations

import math
import random
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, Protocol

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.circuit import Circuit
from pipeline.domination.engines.elimination.joining import eliminate
from pipeline.domination.engines.elimination.ordering import TooWideError
from pipeline.domination.engines.elimination.planning import Plan, plan_for
from pipeline.domination.engines.elimination.prices import Prices
from pipeline.domination.engines.listing import is_small, list_solutions
from pipeline.domination.model.arrays import Mask, marked
from pipeline.domination.model.cover import Cover
from pipeline.domination.questions.core import Core
from pipeline.errors import PipelineError

_PAIRS_WORTH_PRICES = 300_000
_GIGABYTES_BEFORE_REPLANNING = 0.025
_HOPELESS_PAIRS = 1e12  # for each gigabyte: more than pruning has been seen to spare
_LISTING_NODES = 3_000_000


class Solutions(Protocol):
    """The minimum solutions of one component; see `Circuit`."""

    count: int

    def column_counts(self, deadline: Deadline) -> list[int]: ...

    def solution(self, number: int) -> list[tuple[int, int]]: ...


class _Factor(NamedTuple):
    solutions: Solutions
    twins: list[list[int]]  # the vertices that each column stands for

    def egos(self, number: int) -> list[int]:
        return [self.twins[column][twin] for column, twin in self.solutions.solution(number)]


class SetSpace:
    """A minimum dominating set is the fixed egos and one solution of each factor, chosen independently."""

    def __init__(
        self, core: Core, gigabytes: float, deadline: Deadline, progress: Callable[[int, int], None]
    ) -> None:
        self._fixed = core.fixed
        self._factors: list[_Factor] = []
        known: dict[object, Solutions] = {}
        twins = core.twins.as_lists()
        for column in np.flatnonzero(core.one_of).tolist():
            weight = len(twins[column])
            solutions = known.get(weight) or known.setdefault(weight, _Listed([[0]], [weight]))
            self._factors.append(_Factor(solutions, [twins[column]]))
        parts = core.rest.components().batched(1)
        for done, part in enumerate(parts):
            deadline.check()
            progress(done, parts.count)
            members = [twins[column] for column in part.column_labels.tolist()]
            weights = list(map(len, members))
            if (key := (part.shape_key(), tuple(weights))) not in known:
                size = int(core.chosen[part.column_labels].sum())
                try:
                    known[key] = _solutions(part, size, weights, gigabytes, deadline)
                except TooWideError as error:
                    candidates = f"a component of {sum(weights):,} candidate egos"
                    raise TooWideError(f"{candidates} is too wide to count: {error}") from None
            self._factors.append(_Factor(known[key], members))
        powers = Counter(factor.solutions.count for factor in self._factors)
        self.count = math.prod(base**exponent for base, exponent in powers.items())

    def shares(self, deadline: Deadline) -> list[Fraction]:
        """For each vertex, the fraction of all sets that hold it."""
        none, every = Fraction(0), Fraction(1)
        shares = [every if is_fixed else none for is_fixed in self._fixed.tolist()]
        known: dict[int, list[Fraction]] = {}
        for solutions, twins in self._factors:
            if id(solutions) not in known:
                known[id(solutions)] = [
                    Fraction(n, solutions.count) for n in solutions.column_counts(deadline)
                ]
            for vertices, share in zip(twins, known[id(solutions)], strict=True):
                for vertex in vertices:
                    shares[vertex] = share
        return shares

    def __iter__(self) -> Iterator[Mask]:
        """Every set once, in a fixed order. Like an odometer, it decodes only the factors that turn."""
        numbers = [0] * len(self._factors)
        current = [factor.egos(0) for factor in self._factors]
        egos = self._with_fixed(current)
        while True:
            yield egos.copy()
            for index, factor in enumerate(self._factors):
                numbers[index] = (numbers[index] + 1) % factor.solutions.count
                egos[current[index]] = False
                current[index] = factor.egos(numbers[index])
                egos[current[index]] = True
                if numbers[index]:
                    break
            else:
                return

    def samples(self, seed: int) -> Iterator[Mask]:
        """Endless independent draws, each exactly uniform over all sets."""
        draw = random.Random(seed).randrange
        while True:
            yield self._with_fixed([factor.egos(draw(factor.solutions.count)) for factor in self._factors])

    def _with_fixed(self, choices: list[list[int]]) -> Mask:
        egos = np.array([ego for choice in choices for ego in choice], dtype=np.int64)
        return self._fixed | marked(len(self._fixed), egos)


def _solutions(part: Cover, size: int, weights: list[int], gigabytes: float, deadline: Deadline) -> Solutions:
    """`size` is the optimum. The method depends on the cover alone, so the order of the sets does too."""
    prices = Prices.free(part)

    def circuit(plan: Plan, gigabytes_for_tables: float) -> Circuit:
        if plan.pairs > _HOPELESS_PAIRS * gigabytes_for_tables:
            raise TooWideError.past_memory(gigabytes_for_tables)
        record = eliminate(plan, prices, deadline, prices.waste(size), gigabytes_for_tables)
        if record is None or record.waste != prices.waste(size):
            raise PipelineError("the count and the solver disagree on the size of a minimum set")
        return Circuit(record, weights, deadline, gigabytes)

    with suppress(TooWideError):
        plan = plan_for(part, deadline)
        if plan.pairs > _PAIRS_WORTH_PRICES:
            prices = Prices.of(part, deadline)
            deadline.check()
        return circuit(plan, _GIGABYTES_BEFORE_REPLANNING)
    if is_small(part, size):
        listed = list_solutions(part, size, deadline, most_nodes=_LISTING_NODES)
        if listed is not None:
            return _Listed([np.flatnonzero(line).tolist() for line in listed], weights)
    return circuit(plan_for(part, deadline, thorough=True), gigabytes)


class _Listed:
    """Solutions that are few enough to keep one by one."""

    def __init__(self, solutions: list[list[int]], weights: list[int]) -> None:
        self._solutions, self._weights = solutions, weights
        self._ways = [math.prod([weights[column] for column in solution]) for solution in solutions]
        self._starts = [0, *accumulate(self._ways)]
        self.count = self._starts[-1]

    def column_counts(self, deadline: Deadline) -> list[int]:
        counts = [0] * len(self._weights)
        for solution, ways in zip(self._solutions, self._ways, strict=True):
            for column in solution:
                counts[column] += ways
        return [count // weight for count, weight in zip(counts, self._weights, strict=True)]

    def solution(self, number: int) -> list[tuple[int, int]]:
        index = bisect_right(self._starts, number) - 1
        number -= self._starts[index]
        chosen = []
        for column in self._solutions[index]:
            number, twin = divmod(number, self._weights[column])
            chosen.append((column, twin))
        return chosen
