import uuid

import neo4j
import pytest

from pipeline.store import Store, batching, writer
from tests.store.faults import BATCH_SIZE


@pytest.fixture(scope="session")
def cypher(neo4j_connection):
    """Runs a statement as a user would in Browser, and returns its rows."""
    auth = (neo4j_connection.username, neo4j_connection.password)
    with neo4j.GraphDatabase.driver(
        neo4j_connection.uri, auth=auth, notifications_min_severity="OFF"
    ) as driver:

        def run(text, **parameters):
            return [dict(record.items()) for record in driver.execute_query(text, parameters).records]

        run.driver = driver
        yield run


@pytest.fixture
def notices():
    return []


@pytest.fixture
def store(neo4j_connection, notices):
    with Store(neo4j_connection, notify=notices.append) as store:
        yield store


@pytest.fixture
def name():
    return f"store-{uuid.uuid4().hex[:12]}"


@pytest.fixture
def small_batches(monkeypatch):
    """Small networks then take the path of large ones: many transactions."""
    monkeypatch.setattr(batching, "BATCH_SIZE", BATCH_SIZE)
    monkeypatch.setattr(writer, "TRANSACTION_SIZE", 0)
