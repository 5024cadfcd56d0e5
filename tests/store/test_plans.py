"""No cost grows with what else the database holds. `test_own_server.py` checks an empty database."""

import networkx as nx
import pytest

from pipeline.store import query_catalogue
from tests.store.helpers import ingest_and_solve, network_of
from tests.store.plans import check_no_statement_scans, operators

CROWD = 3000


@pytest.fixture
def crowded_store(store, name):
    store.ingest(network_of(name + "-crowd", nx.path_graph(CROWD)))
    yield store
    store.drop(name + "-crowd")


def test_no_statement_scans_straight_after_a_load(crowded_store, name):
    check_no_statement_scans(crowded_store, name)


def test_the_query_that_follows_every_write_reads_only_its_network(crowded_store, cypher, name):
    ingest_and_solve(crowded_store, name, nx.path_graph(4))
    (query,) = (query for query in query_catalogue() if query.name == "networks")
    profile = cypher.driver.execute_query("PROFILE " + query.parameterised, network=name).summary.profile
    assert max(step["rows"] for step in operators(profile)) < 20
    assert sum(step["dbHits"] for step in operators(profile)) < CROWD / 3
