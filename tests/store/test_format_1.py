"""Every release must open a store of format version 1. Never write `format_1.json` again."""

import json
from pathlib import Path

import pytest

from pipeline.network import Direction
from tests.store.helpers import RESTORE, nodes_of, solve


@pytest.fixture(autouse=True)
def _restored(cypher, name):
    text = Path(__file__).with_name("format_1.json").read_text(encoding="utf-8")
    cypher(RESTORE, **json.loads(text.replace("@NAME@", name)))


def test_an_ingested_network(store, cypher, name):
    result = store.load_result(name)
    network = result.network
    assert (network.ids, network.names) == (list("abcd"), ["Ann", "Bob", "Cy", "Di"])
    assert network.directions.tolist() == [Direction.FORWARD, Direction.BOTH, Direction.UNDIRECTED]
    assert network.vertex_attributes == {"role": list("xxxy"), "big": [2**70, 1, None, None]}
    assert network.tie_attributes == {"weight": [1.5, 2.0, None]}
    assert (result.options.kind, result.gamma, result.set_count) == ("egos where role=x", 2, 2)
    assert (result.shown_set, result.stale) == (2, False)
    columns = result.vertex_columns()
    assert columns["partition"] == ["possibly", "possibly", "always", "never"]
    assert columns["share"] == [0.5, 0.5, 1, 0]
    assert columns["role"] == ["ego", "public", "ego", "private"]
    assert [row["ego_degree_sum"] for row in store.query("sets", name)] == [4, 3]

    assert solve(store, name).set_count == 4
    store.drop(name)
    assert nodes_of(cypher, name) == 0


def test_a_graph_analysed_in_place(store, cypher, name):
    result = store.load_result(name + "-in-place")
    assert (result.network.ids, result.gamma, result.set_count, result.stale) == (["Ed", "Flo"], 1, 2, False)
    store.drop(name + "-in-place")
    left = cypher(
        "MATCH (a:$($label))-[r]->(b) RETURN keys(a) + keys(r) + keys(b) AS keys", label=name + "-person"
    )
    assert left == [{"keys": ["name", "name"]}]
