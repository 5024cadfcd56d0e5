"""Random graphs and covers for the tests, and brute force on covers."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from pipeline.domination.model.cover import Cover
from pipeline.domination.model.family import Family

seeds = st.integers(0, 10**6).map(np.random.default_rng)


KINDS = [
    {"direction": "out"},
    {"direction": "in"},
    {"distance": 2},
    {"distance": 3},
    {"total": True},
    {"independent": True},
    {"egos_where": "rich=1"},
    {"cover_where": "poor=1"},
]


def random_graph(seed):
    chance = random.Random(seed)
    directed = seed % 3 > 0
    graph = nx.gnp_random_graph(chance.randint(3, 9), chance.uniform(0.15, 0.5), seed, directed)
    for vertex in graph:
        graph.nodes[vertex].update(rich=int(chance.random() < 0.75), poor=int(chance.random() < 0.6))
    for vertex in graph:
        graph.nodes[vertex].update(fee=chance.randint(1, 3), price=chance.choice([0.1, 0.2, 0.3, 0.7, 1.05]))
    graph.nodes[0]["rich"] = graph.nodes[1]["poor"] = 1
    return graph


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def graphs(draw, most=8):
    """Graphs with isolated vertices and twins, adjacent or not."""
    nodes = draw(st.integers(1, most))
    graph = nx.gnp_random_graph(
        nodes, draw(st.sampled_from([0.15, 0.3, 0.5])), seed=draw(st.integers(0, 10**6))
    )
    for original, adjacent in draw(st.lists(st.tuples(st.integers(0, nodes - 1), st.booleans()), max_size=3)):
        twin = len(graph)
        graph.add_node(twin)
        graph.add_edges_from((twin, other) for other in [*graph[original], *[original] * adjacent])
    graph.add_nodes_from(range(len(graph), len(graph) + draw(st.integers(0, 2))))
    return graph


def cover_of(rows, column_count, conflicts=(), costs=None):
    owners = np.array([row for row, columns in enumerate(rows) for _ in columns], dtype=np.int64)
    members = np.array([column for columns in rows for column in columns], dtype=np.int64)
    family = Family.from_unsorted(owners, members, len(rows), column_count)
    pairs = np.array(list(conflicts), dtype=np.int64).reshape(-1, 2)
    costs = np.ones(column_count, dtype=np.int64) if costs is None else costs
    return Cover(family, np.arange(len(rows)), np.arange(column_count), pairs, costs)


def cover_of_graph(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return cover_of([[vertex, *graph[vertex]] for vertex in graph], len(graph))


@st.composite
def covers(draw, conflicts=True, costs=False):
    """Small covers with no empty row; some have conflicts, and then perhaps no solution."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    columns, widest = int(random.integers(2, 11)), int(random.integers(2, 5))
    sizes = random.integers(1 + (random.random() < 0.7), widest + 1, random.integers(1, 13))
    rows = [random.permutation(columns)[:size].tolist() for size in sizes]
    density = random.choice([0, 0.1, 0.3]) if conflicts else 0
    pairs = [pair for pair in combinations(range(columns), 2) if random.random() < density]
    return cover_of(
        rows, columns, pairs, random.integers(1, random.choice([2, 4, 50]), columns) if costs else None
    )


def all_solutions(cover):
    rows, conflicts = [set(row) for row in cover.rows.as_lists()], cover.conflicts.tolist()
    for size in range(cover.column_count + 1):
        for chosen in map(frozenset, combinations(range(cover.column_count), size)):
            if all(row & chosen for row in rows) and not any(
                a in chosen and b in chosen for a, b in conflicts
            ):
                yield chosen


def minimum_solutions(cover):
    costs = {chosen: int(cover.costs[list(chosen)].sum()) for chosen in all_solutions(cover)}
    least = min(costs.values(), default=None)
    return {chosen for chosen, cost in costs.items() if cost == least}


def optimum(cover):
    costs = (int(cover.costs[list(chosen)].sum()) for chosen in all_solutions(cover))
    return min(costs, default=np.inf) if (cover.costs > 1).any() else next(costs, np.inf)


def as_mask(cover, columns):
    return np.isin(np.arange(cover.column_count), list(columns))
