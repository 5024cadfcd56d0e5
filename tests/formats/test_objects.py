import copy
import datetime

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from pipeline.errors import InputError
from pipeline.formats import EXAMPLES, read_network
from pipeline.formats.objects import from_dataframe, from_networkx, from_object
from tests.formats.helpers import arcs, sketch


def test_the_examples_are_the_papers_networks():
    sizes = {name: (n.nodes, n.edges) for name in EXAMPLES if (n := read_network(f"example:{name}"))}
    assert sizes == {
        "kite": (10, 18),
        "florentine": (15, 20),
        "karate": (34, 78),
        "southern-women": (32, 89),
        "les-miserables": (77, 254),
    }
    assert read_network("example:southern-women").vertex_attributes["mode"] == ["woman"] * 18 + ["event"] * 14
    kite = read_network("example:kite")
    assert (kite.names[3], kite.names[8]) == ("Diane", "Ike")


def test_an_unknown_example_is_answered_with_the_known_ones():
    with pytest.raises(InputError, match="example:judo: there is no such example; choose from kite, "):
        read_network("example:judo")


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        (nx.Graph, "a-b b-c"),
        (nx.MultiGraph, "a-b b-c"),
        (nx.DiGraph, "a<>b b>c"),
        (nx.MultiDiGraph, "a<>b b>c"),
    ],
)
def test_every_kind_of_graph(kind, expected):
    graph = kind([("a", "b"), ("b", "a"), ("b", "c"), ("c", "c")])
    graph.add_node((1, 2))
    network = from_networkx(graph)
    assert (arcs(network), network.ids[-1], network.report.loops_dropped) == (expected, "(1, 2)", 1)


def test_attributes_become_plain_values_and_the_graph_is_unchanged():
    graph = nx.Graph(name="study")
    graph.add_node(1, name="Ann", n=np.int64(3), xy=np.array([0.5, 1.0]), day=datetime.date(2024, 1, 2))
    graph.add_node(2, n=float("nan"), more={"a": [1]}, big=10**30)
    graph.add_edge(1, 2, weight=np.float32(0.5))
    before = copy.deepcopy(graph)
    network = from_networkx(graph)
    assert (network.name, network.names) == ("study", ["Ann", "2"])
    assert repr(network.vertex_attributes | network.tie_attributes) == repr(
        {
            "n": [3, None],
            "xy": [[0.5, 1.0], None],
            "day": ["2024-01-02", None],
            "more": [None, '{"a": [1]}'],
            "big": [None, "1" + "0" * 30],
            "weight": [0.5],
        }
    )
    assert repr(nx.node_link_data(graph, edges="edges")) == repr(nx.node_link_data(before, edges="edges"))


def test_the_empty_graph():
    assert (
        from_networkx(nx.Graph()).nodes
        == from_dataframe(pd.DataFrame(columns=["source", "target"])).nodes
        == 0
    )


def test_nodes_with_the_same_text_are_refused():
    with pytest.raises(InputError, match="7 and '7' are different nodes"):
        from_networkx(nx.Graph([(7, "7")]))
    with pytest.raises(InputError, match="'7' and 7 are different nodes"):
        from_dataframe(pd.DataFrame({"source": [7], "target": ["7"]}))


def test_a_frame_keeps_its_values_and_is_unchanged():
    frame = pd.DataFrame(
        {"ok": [True, False, True], "to": [2, 3, None], "from": [1, 2, 4], "zip": ["01", None, "2"]}
    )
    before = frame.copy()
    network = from_dataframe(frame, "study")
    assert (network.name, arcs(network), network.ids) == ("study", "1>2 2>3", ["1", "2", "3", "4"])
    assert network.tie_attributes == {"ok": [True, False], "zip": ["01", None]}
    pd.testing.assert_frame_equal(frame, before)


def test_a_frames_columns_are_guessed_or_given():
    frame = pd.DataFrame([["a", "b", 1], ["b", "c", 5]])
    assert sketch(from_dataframe(frame)) == "a-b b-c"
    assert sketch(from_dataframe(frame, min_weight=2)) == "b-c a"
    assert sketch(from_dataframe(frame, source_column=1, target_column=2)) == "1-b 5-c"
    assert sketch(from_dataframe(pd.DataFrame([[0, 1], [1, 2]]))) == "0-1 1-2"
    assert sketch(from_dataframe(pd.DataFrame({"a": ["a", "b"], "b": ["b", "c"]}))) == "a-b b-c"
    for index in (pd.date_range("2020", periods=2), ["p", "q"]):
        assert sketch(from_dataframe(pd.DataFrame({"x": [1, 2], "y": [2, 3]}, index))) == "1-2 2-3"


@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.path_graph("ab"), nx.karate_club_graph()])
def test_an_adjacency_frame_is_a_matrix(graph):
    assert sketch(from_dataframe(nx.to_pandas_adjacency(graph))) == sketch(from_networkx(graph))


@pytest.mark.parametrize(
    "convert",
    [
        nx.to_numpy_array,
        nx.to_scipy_sparse_array,
        igraph.Graph.from_networkx,
        nx.to_edgelist,
        lambda g: g.edges,
        lambda g: np.array(g.edges),
        lambda g: iter(g.edges),
    ],
)
def test_other_objects_give_the_same_graph(convert):
    graph = nx.karate_club_graph()
    assert sketch(from_object(convert(graph))) == sketch(from_networkx(graph))


def test_igraphs_names_are_ids_where_they_differ():
    graph = igraph.Graph([(1, 0)], directed=True, vertex_attrs={"name": ["a", "b"]}, edge_attrs={"w": [2]})
    network = from_object(graph)
    assert (network.ids, arcs(network), network.tie_attributes) == (["a", "b"], "b>a", {"w": [2]})
    graph.vs["name"] = ["a", "a"]
    assert from_object(graph).ids == ["0", "1"]


def test_pairs_are_never_a_header_and_may_have_weights():
    assert (
        sketch(from_object([("source", "target", 1), ("target", "x", 3)], min_weight=2)) == "target-x source"
    )
    assert sketch(from_object([(1, 1), (2, 1)], two_mode=True), by="ids") == "1:1-2:1 1:2-2:1"
    for pairs, cause in (
        (["ab"], "row 1: 'ab' is not a pair"),
        ([(1, None)], "lacks an end"),
        ([(7, "7")], "same id"),
    ):
        with pytest.raises(InputError, match=cause):
            from_object(pairs)


@pytest.mark.parametrize("index", [None, "id", "unnamed", "default"])
def test_a_frame_of_nodes_has_its_ids_in_a_column_or_its_index(index):
    nodes = pd.DataFrame(
        {"id": [0, 1, 2], "name": ["Al", "Bo", "Cy"], "ok": [True, False, True], "n": [1, 0, 1]}
    )
    nodes = {
        None: nodes[::-1].reset_index(drop=True),
        "id": nodes[::-1].set_index("id"),
        "unnamed": nodes[::-1].drop(columns="id"),
        "default": nodes.drop(columns="id"),
    }[index]
    network = from_object([(0, 1)], nodes=nodes)
    assert (sketch(network), network.vertex_attributes) == (
        "Al-Bo Cy",
        {"ok": [True, False, True], "n": [1, 0, 1]},
    )
