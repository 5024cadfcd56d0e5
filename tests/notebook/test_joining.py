"""A result goes back onto the user's own nodes, and takes them wherever it takes an id."""

import copy
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pipeline

ANSWERS = ["partition", "share", "gamma_without", "role"]


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.grid_2d_graph(3, 3),
        nx.path_graph([(0, 1), (2,), "a", 2.5, frozenset([1])]),
        nx.MultiDiGraph([(1, 2, {"w": 1}), (1, 2, {"w": 2}), (2, 1), (2, 2), (3, 2)], name="multi"),
    ],
)
def test_the_graph_and_the_table_have_the_original_nodes(graph):
    before, result = copy.deepcopy(graph), pipeline.analyse(graph)
    table, back = result.to_pandas(), result.to_networkx()
    assert list(table.index) == list(back) == list(graph)
    joined = pd.DataFrame(index=pd.Series(dict(graph.degree)).index).join(table)
    assert list(joined["share"]) == list(result.vertices["share"])
    answers = [{key: data.pop(key) for key in ANSWERS} for _, data in back.nodes(data=True)]
    assert answers == result.vertices[ANSWERS].to_dict("records")
    assert {data.pop("role") for *_, data in back.edges(data=True)} - {None} == set(result.ties["role"])
    assert type(back) is type(graph)
    assert nx.utils.graphs_equal(back, before)
    assert nx.utils.graphs_equal(graph, before)


def test_attributes_keep_their_values_and_yield_their_names():
    graph = nx.Graph([(1, 2, {"role": "kin", "weight": 5}), (2, 3, {"weight": 1}), (3, 4, {"weight": 1})])
    graph.nodes[1].update(role="teacher", attr_role="taken", pos=(0.5, 1))
    result = pipeline.analyse(
        graph, nodes=pd.DataFrame({"id": [1, 2], "age": [40, 9]}), min_weight=2, drop_isolates=True
    )
    graph.nodes[1]["pos"] = "changed later"
    back, row = result.to_networkx(), result.to_pandas().loc[1]
    for data in (back.nodes[1], row):
        assert [data[key] for key in ("attr_attr_role", "attr_role", "pos", "age")] == [
            "teacher",
            "taken",
            (0.5, 1),
            40,
        ]
        assert data["role"] in ("ego", "private")
    assert list(back.edges(data=True)) == [(1, 2, {"attr_role": "kin", "weight": 5, "role": "spoke"})]


@pytest.mark.parametrize(
    "source",
    [
        iter([(0, 1), (1, 2), (2, 3)]),
        pd.DataFrame({"weight": [2.0, 1.0, 1.0], "source": [0, 1, 2], "target": [1, 2, 3]}),
        nx.to_pandas_adjacency(nx.path_graph(4)),
        nx.to_numpy_array(nx.path_graph(4)),
        nx.to_scipy_sparse_array(nx.path_graph(4)),
        igraph.Graph([(0, 1), (1, 2), (2, 3)]),
    ],
)
def test_numbers_stay_numbers_from_every_object(source):
    back = pipeline.analyse(source).to_networkx()
    assert [(node, type(node)) for node in back] == [(node, int) for node in range(4)]
    assert list(back.edges) == [(0, 1), (1, 2), (2, 3)]


def test_a_result_can_be_pickled_whatever_its_graph_held():
    graph = nx.path_graph(3)
    assert list(pickle.loads(pickle.dumps(pipeline.analyse(graph))).to_networkx()) == [0, 1, 2]
    graph.graph["weigh"] = lambda tie: 1
    assert list(pickle.loads(pickle.dumps(pipeline.analyse(graph))).to_networkx()) == ["0", "1", "2"]
    assert list(copy.deepcopy(pipeline.analyse(graph)).to_networkx()) == [0, 1, 2]


def test_a_mask_is_not_taken_for_the_nodes_0_and_1():
    with pytest.raises(pipeline.InputError, match="names no vertex"):
        pipeline.enrich(nx.path_graph(3), list=pd.Series([True, False, True]))


def test_a_file_gives_text_and_arcs_only_under_a_direction(tmp_path):
    (path := tmp_path / "ties.csv").write_text("source,target,weight\n1,2,3\n2,1,3\n2,3,4\n")
    assert list(pipeline.analyse(path).to_networkx().edges(data="weight")) == [("1", "2", 3), ("2", "3", 4)]
    assert set(pipeline.analyse(path, direction="out").to_networkx().edges) == {
        ("1", "2"),
        ("2", "1"),
        ("2", "3"),
    }


def test_a_node_object_works_wherever_an_id_does(tmp_path):
    grid = nx.grid_2d_graph(3, 3)
    table = pipeline.analyse(grid, require=(0, 0), forbid=[(1, 1), (np.int64(0), 1)]).to_pandas()
    assert list(table.loc[[(0, 0), (1, 1), (0, 1)], "partition"]) == ["always", "never", "never"]
    assert pipeline.score(grid, (1, 1))["reached"] == pipeline.score(grid, [(1, 1)])["reached"] == 5
    assert pipeline.score(grid, ((0, 0), (2, 2)))["reached"] == 6
    assert pipeline.enrich(grid, list={(0, 0), (2, 2)})["observed"].sum() == 2
    assert pipeline.score("example:karate", 33)["reached"] == 18
    assert pipeline.analyse([(1.0, 2.0), (2.0, 3.0)], require=1.0).gamma == 2
    pipeline.write_figure(pipeline.analyse(nx.karate_club_graph()), path := tmp_path / "ego.svg", ego=33)
    assert "17 alters" in path.read_text(encoding="utf-8")
    with pytest.raises(pipeline.InputError, match=r"no vertex .* '\(7, 7\)'"):
        pipeline.analyse(grid, require=[(7, 7)])
