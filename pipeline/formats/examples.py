"""The paper's five networks, from networkx."""

import networkx as nx

from pipeline.formats.draft import MODE, Draft
from pipeline.formats.graphs.in_memory import graph_draft
from pipeline.formats.problems import Unreadable
from pipeline.formats.sources.names import EXAMPLES

_KITE_NAMES = ("Andre", "Beverley", "Carol", "Diane", "Ed", "Fernando", "Garth", "Heather", "Ike", "Jane")


def _kite() -> nx.Graph:
    graph = nx.krackhardt_kite_graph()
    nx.set_node_attributes(graph, dict(enumerate(_KITE_NAMES)), "name")
    return graph


def _southern_women() -> nx.Graph:
    graph = nx.davis_southern_women_graph()
    for _, values in graph.nodes(data=True):
        values[MODE] = "event" if values["bipartite"] else "woman"
    return graph


_GRAPHS = {
    "kite": _kite,
    "florentine": nx.florentine_families_graph,
    "karate": nx.karate_club_graph,
    "southern-women": _southern_women,
    "les-miserables": nx.les_miserables_graph,
}


def read_example(name: str) -> Draft:
    if name not in _GRAPHS:
        raise Unreadable(f"there is no such example; choose from {', '.join(EXAMPLES)}")
    return graph_draft(_GRAPHS[name](), "example")
