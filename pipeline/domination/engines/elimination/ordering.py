"""An order in which to eliminate the variables of a graph so that few are ever tied together."""

from __future__ import annotations

import heapq

import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.interface import DeclinedError


def min_fill_order(neighbours: list[list[int]], most_width: int, deadline: Deadline, seed: int) -> list[int]:
    """Always remove the variable whose neighbours lack the fewest ties. A `seed` above 0 adds noise."""
    noise = np.random.default_rng(seed).uniform(1, 1.3, len(neighbours)).tolist() if seed else None
    graph = {variable: set(others) for variable, others in enumerate(neighbours)}
    order: list[int] = []
    easy = [variable for variable, others in graph.items() if len(others) <= 2]
    changed = set(graph)
    scores: dict[int, float] = {}
    queue: list[tuple[float, int]] = []
    while graph:
        if easy:
            variable = easy.pop()
            if variable not in graph or len(graph[variable]) > 2:
                continue
        else:
            for other in changed:
                if other in graph and len(bag := graph[other]) <= most_width:
                    missing = len(bag) * (len(bag) - 1) - sum([len(bag & graph[each]) for each in bag])
                    scores[other] = (missing + len(bag) / 64) * (noise[other] if noise else 1)
                    heapq.heappush(queue, (scores[other], other))
            changed = set()
            while queue:
                score, variable = heapq.heappop(queue)
                if variable in graph and score == scores[variable] and len(graph[variable]) <= most_width:
                    break
            else:
                raise DeclinedError(f"its width is over {most_width}")
        if not len(order) % 256:
            deadline.check()
        order.append(variable)
        bag = graph.pop(variable)
        for other in bag:
            joined = graph[other]
            joined |= bag
            joined.discard(other)
            joined.discard(variable)
            if len(joined) <= 2:
                easy.append(other)
        changed |= bag
    return order
