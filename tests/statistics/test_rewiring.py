"""Rewirings are uniform over all graphs with the same degrees, which tiny ones let us list."""

from collections import Counter
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import pipeline
from pipeline.formats.objects import from_networkx
from pipeline.statistics.rewiring import arcs_of, first_mode, rewired


def ties_of(network, directed):
    tails, heads = arcs_of(network) if directed else (network.sources, network.targets)
    pairs = zip(tails.tolist(), heads.tolist(), strict=True)
    return frozenset(pair if directed else tuple(sorted(pair)) for pair in pairs)


def degrees_of(ties, directed):
    return Counter((end, side * directed) for tie in ties for side, end in enumerate(tie))


@pytest.mark.parametrize(
    ("ties", "directed", "first", "count"),
    [
        # Two triangles allow more swaps than a hexagon, so counting only accepted swaps would favour them.
        (nx.cycle_graph(6).edges, False, None, 70),
        ([(0, 1), (0, 2), (0, 3), (1, 2), (1, 4), (3, 5)], False, None, 17),
        ([(0, 1), (1, 2), (2, 0)], True, None, 2),  # no swap turns it round
        ([(0, 1), (1, 2), (2, 0), (3, 0), (3, 1), (3, 2)], True, None, 2),
        ([(0, 1), (1, 0), (2, 3), (3, 2)], True, None, 9),
        ([(0, 3), (0, 4), (1, 3), (1, 5), (2, 5)], False, 3, 5),
        ([(0, 3), (0, 4), (1, 3), (2, 5), (3, 1), (4, 2)], True, 3, 10),
    ],
)
def test_every_graph_with_the_degrees_is_equally_likely(ties, directed, first, count):
    nodes = 1 + max(map(max, ties))
    graph = nx.empty_graph(nodes, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from(ties)
    network, modes = from_networkx(graph), None if first is None else np.arange(nodes) < first
    pairs = (permutations if directed else combinations)(range(nodes), 2)
    pairs = [(u, v) for u, v in pairs if modes is None or modes[u] != modes[v]]
    wanted = degrees_of(ties_of(network, directed), directed)
    possible = [
        frozenset(each) for each in combinations(pairs, len(ties)) if degrees_of(each, directed) == wanted
    ]
    assert len(possible) == count

    random = np.random.default_rng(0)
    draws = (rewired(network, random, directed=directed, modes=modes) for _ in range(max(400, 20 * count)))
    drawn = Counter(ties_of(each, directed) for each in draws)
    assert set(drawn) == set(possible)
    assert chisquare(list(drawn.values())).pvalue > 0.001


@pytest.mark.parametrize("directed", [False, True])
def test_a_larger_network_keeps_its_degrees_and_forgets_its_ties(directed):
    network = from_networkx(nx.gnm_random_graph(500, 1500, seed=1, directed=directed))
    before = ties_of(network, directed)
    after = ties_of(rewired(network, np.random.default_rng(0), directed=directed, modes=None), directed)
    assert degrees_of(after, directed) == degrees_of(before, directed)
    assert len(before & after) < 0.03 * len(before)


def test_modes_are_those_that_every_tie_joins():
    for network in (
        pipeline.read_network("example:southern-women"),
        from_networkx(nx.davis_southern_women_graph()),
    ):
        assert first_mode(network).sum() == 18
    commuters = nx.path_graph(3)
    nx.set_node_attributes(commuters, {0: "bus", 1: "bus", 2: "car"}, "mode")
    assert first_mode(from_networkx(commuters)) is None
