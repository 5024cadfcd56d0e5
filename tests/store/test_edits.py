"""Networks that were edited in Browser, and databases that hold other people's data."""

import networkx as nx
import pytest

from pipeline.errors import DatabaseError, InputError
from pipeline.network import Network
from pipeline.options import MEASURES
from pipeline.store import Store
from tests.store.helpers import (
    actors,
    analysed,
    contents,
    ingest_and_solve,
    network_of,
    nodes_of,
    picture,
    solve,
    status,
)

# The actors and ties of nx.path_graph(5).
PATH = "MATCH (a:Actor {network: $name, id: '0'})-[ab]->(b)-[bc]->(c)-[cd]->(d)-[de]->(e) "
# Each edit of that path, with the nodes, edges and gamma after it.
EDITS = {
    "ties added": ("CREATE (c)-[:TIE]->(a), (c)-[:TIE]->(e)", (5, 6, 1)),
    "tie deleted": ("DELETE ab", (5, 3, 3)),
    "tie moved": ("CREATE (b)-[t:TIE]->(e) SET t = properties(de) DELETE de", (5, 4, 2)),
    "ends swapped": (
        "CREATE (a)-[s:TIE]->(d), (c)-[t:TIE]->(b) SET s = ab{.*}, t = cd{.*} DELETE ab, cd",
        (5, 3, 2),
    ),
    "tie made again": ("CREATE (a)-[:TIE {pipeline_direction: 'undirected'}]->(b) DELETE ab", (5, 4, 2)),
    "repeats and a loop": ("CREATE (a)-[:TIE]->(b), (b)-[:TIE]->(a), (c)-[:TIE]->(c)", (5, 4, 2)),
    "bare actors": ("CREATE (:Actor {network: $name}), (:Actor {network: $name, id: 9})", (7, 4, 4)),
    "actor copied": ("CREATE (copy:Actor)-[:TIE]->(b) SET copy = properties(a)", (6, 5, 2)),
    "actor deleted": ("DETACH DELETE b", (4, 2, 2)),
    "actor exchanged": ("DETACH DELETE e CREATE (d)-[:TIE]->(:Actor {network: $name, id: '4'})", (5, 4, 2)),
}


@pytest.mark.parametrize(("edit", "expected"), EDITS.values(), ids=EDITS)
def test_an_edit_makes_the_result_stale_and_counts_at_the_next_solve(
    store, cypher, notices, name, edit, expected
):
    ingest_and_solve(store, name, nx.path_graph(5))
    assert status(store, name)["stale"] is False
    cypher(PATH + edit, name=name)
    assert status(store, name)["stale"] is True
    assert store.query("comparison", name)[0]["stale"] is True
    assert store.load_result(name).stale
    store.query("partition", name)
    assert "stale" in notices.pop()

    result = solve(store, name)
    row = status(store, name)
    assert (row["nodes"], row["edges"], row["gamma"], row["stale"]) == (*expected, False)
    assert len(set(result.network.ids)) == row["nodes"]
    assert contents(store.load_result(name)) == contents(result)
    recounted = [{key: row[key] for key in MEASURES} for row in store.query("sets", name)]
    assert recounted == [each.measures for each in result.ego_sets]
    degrees = sorted(row["degree"] for row in store.query("ranking", name))
    assert degrees == sorted(result.network.degrees)


def test_only_a_property_that_the_result_depends_on_makes_it_stale(store, cypher, name):
    store.ingest(network_of(name, nx.path_graph(5), vertex_attributes={"role": ["x", "x", None, "x", "x"]}))
    solve(store, name, egos_where="role=x")
    cypher(PATH + "SET a.note = date('2020-01-02'), ab.weight = 3", name=name)
    assert not status(store, name)["stale"]
    loaded = store.load(name)
    assert (loaded.vertex_attributes["note"][0], loaded.tie_attributes["weight"][0]) == ("2020-01-02", 3)
    for edit in ("SET c.attr_role = 'x'", "SET a.attr_role = 'y'", "REMOVE a.attr_role"):
        cypher(PATH + edit, name=name)
        assert status(store, name)["stale"]
        assert not solve(store, name, egos_where="role=x").stale


def test_an_edit_during_the_analysis_gives_a_stale_result(store, cypher, name):
    store.ingest(network_of(name, nx.path_graph(5)))
    result = analysed(store.load(name))
    cypher(PATH + "DETACH DELETE b CREATE (e)-[:TIE]->(:Actor {network: $name})", name=name)
    store.write(result)
    assert result.stale
    assert status(store, name)["stale"]


def test_a_result_of_a_replaced_network_is_refused(store, name):
    store.ingest(network_of(name, nx.path_graph(5)))
    result = analysed(store.load(name))
    store.ingest(network_of(name, nx.star_graph(4)), replace=True)
    with pytest.raises(InputError, match="replaced or edited"):
        store.write(result)
    assert status(store, name)["status"] == "ingested"


def test_a_result_from_elsewhere_is_taken_only_for_the_same_graph(store, neo4j_connection, cypher, name):
    network = Network.from_listed_ties(name, list("01234"), [0, 1, 2, 3, 1], [1, 2, 3, 4, 0], directed=True)
    store.ingest(network)
    result = analysed(network)
    with Store(neo4j_connection) as other:
        other.write(result)
        assert contents(store.load_result(name)) == contents(result)
        cypher(PATH + "DELETE ab", name=name)
        with pytest.raises(InputError, match="replaced or edited"):
            other.write(result)


def test_a_damaged_result_is_not_loaded(store, cypher, name):
    ingest_and_solve(store, name, nx.path_graph(5))
    cypher("MATCH (s:DominatingSet {network: $name, number: 1}) DETACH DELETE s", name=name)
    with pytest.raises(DatabaseError, match="pipeline solve"):
        store.load_result(name)


def test_other_peoples_data_is_untouched_and_unconstrained(store, cypher, name):
    theirs = """CREATE (:Actor:Ego {tag: $name, id: '0', name: 'A'})
        -[:TIE {role: 'Neo'}]->(:Actor {tag: $name, id: '0'}),
        (:Actor {tag: $name, network: 'TV', id: 1}), (:Actor {tag: $name, network: 'TV', id: 1}),
        (:Network {tag: $name, name: $name, status: 'solved'}), (:Network {tag: $name, name: $name}),
        (:DominatingSet {tag: $name, network: $name, number: 1})"""
    cypher(theirs, name=name)
    store.ingest(network_of(name, nx.path_graph(5)))
    cypher(theirs, name=name)
    before = picture(cypher, name)
    solve(store, name)
    store.show(name, 2)
    assert status(store, name)["gamma"] == 2
    store.ingest(network_of(name, nx.path_graph(3)), replace=True)
    store.drop(name)
    assert picture(cypher, name) == before


def test_a_name_that_other_peoples_actors_use_is_refused(store, cypher, name):
    cypher("CREATE (:Actor {tag: $name, network: $name})", name=name)
    before = picture(cypher, name)
    with pytest.raises(InputError, match="another --name"):
        store.ingest(network_of(name, [(1, 2)]), replace=True)
    with pytest.raises(InputError, match="no network"):
        store.drop(name)
    assert picture(cypher, name) == before


def test_a_users_relationships_outlive_the_network(store, cypher, notices, name):
    ingest_and_solve(store, name, nx.path_graph(5))
    cypher(
        PATH
        + """MATCH (s:DominatingSet {network: $name, number: 1}), (n:Network {name: $name})
        CREATE (note:Note {tag: $name})-[:ABOUT]->(a), (b)-[:TIE {role: 'mine'}]->(note),
          (note)-[:ABOUT]->(s), (note)-[:ABOUT]->(n)""",
        name=name,
    )
    before = picture(cypher, name)
    assert not status(store, name)["stale"]
    assert "1 ties to nodes outside" in solve(store, name, sets=2).network.report.warnings[0]
    store.show(name, 2)
    store.drop(name)
    assert picture(cypher, name) == before
    assert nodes_of(cypher, name) == 0
    assert notices[-1].startswith("3 nodes")
    store.ingest(network_of(name, nx.path_graph(5)))


def test_actors_whose_network_node_was_deleted_can_be_replaced(store, cypher, name):
    ingest_and_solve(store, name, nx.path_graph(5))
    cypher("MATCH (n:Network {name: $name}) DELETE n", name=name)
    store.ingest(network_of(name, [("a", "b")]))
    assert set(actors(cypher, name)) == {"a", "b"}
    assert nodes_of(cypher, name) == 3
