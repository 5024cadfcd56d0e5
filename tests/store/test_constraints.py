"""Costs and budgets in the store, and in the queries."""

import networkx as nx
import pytest

from pipeline.batch import kept
from pipeline.errors import InputError
from pipeline.options import MEASURES
from tests.store.helpers import actors, analysed, contents, network_of, solve, status

ATTRIBUTES = {
    "fee": [0.1, 0.3, 0.2, 1.5, 0.7, 0.1, 2.0],
    "form": list("aabbbcc"),
    "sex": list("fmfmfmf"),
    "age": [1, 1, 1, 1, 1, 1, 2],
}
OPTIONS = [
    {"cost": "fee"},
    {"cost": "age", "require": ["0"], "forbid": ["3"]},
    {"budget": 1, "by": "form"},
    {"reach": "70%", "egos_where": ["form=a", "form=b", "age!=2"], "cover_where": "sex=f", "by": "fee"},
]


@pytest.fixture
def path(store, name):
    store.ingest(network_of(name, nx.path_graph(7), vertex_attributes=ATTRIBUTES))
    return name


def test_each_result_comes_back_whole_and_replaces_the_last(store, cypher, path):
    for options in [*OPTIONS, {}]:
        result = solve(store, path, **options)
        assert contents(store.load_result(path)) == contents(result)
        [row], [partition] = store.query("comparison", path), store.query("partition", path)
        assert (row["stale"], row["gamma"], row["reached"]) == (False, result.gamma, result.reached)
        assert partition["multiplicity"] == pytest.approx(result.multiplicity)
        for key, column in result.set_columns().items():
            if key in (*MEASURES, "size", "unreached"):
                assert [each[key] for each in store.query("sets", path)] == column
    assert not any("pipeline_condition" in key for actor in actors(cypher, path).values() for key in actor)


def test_the_label_of_the_unreached_follows_the_set_on_show(store, cypher, path):
    result = solve(store, path, budget=1)
    for number in (1, 3):
        store.show(path, number)
        result.shown_set = number
        roles = dict(zip(result.network.ids, result.vertex_columns()["role"], strict=True))
        labelled = {key for key, actor in actors(cypher, path).items() if "Unreached" in actor.labels}
        assert labelled == {key for key in roles if roles[key] == "unreached"} != set()


@pytest.mark.parametrize(("options", "key"), [(OPTIONS[0], "fee"), (OPTIONS[3], "sex"), (OPTIONS[3], "fee")])
def test_editing_an_attribute_that_was_read_makes_the_result_stale(store, cypher, path, options, key):
    solve(store, path, **options)
    cypher("MATCH (a:Actor {network: $name, id: '2'}) SET a[$key] = 9", name=path, key=key)
    assert status(store, path)["stale"]


def test_too_many_attributes_are_refused(store, name):
    keys = list("abcdefghi")
    store.ingest(network_of(name, nx.path_graph(2), vertex_attributes={key: [1, 1] for key in keys}))
    with pytest.raises(InputError, match="at most 8 attributes"):
        solve(store, name, egos_where=[f"{key}=1" for key in keys])


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_kept_result_is_written_whole(store, path, options):
    result = analysed(store.load(path), **options)
    kept.keep(result, store.connection.uri, None)
    kept.write_kept(store, path, lambda selection: store.load(path, selection=selection), None)
    assert contents(store.load_result(path)) == contents(result)
