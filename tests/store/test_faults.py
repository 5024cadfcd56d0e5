"""Killed commands, lost answers, rival commands, and servers that cannot be used."""

import itertools
import multiprocessing
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from neo4j.exceptions import IncompleteCommit

from pipeline.errors import DatabaseError, DatabaseUnavailableError, InputError
from pipeline.store import Store, database, loading, query_catalogue
from tests.store.faults import (
    NEW,
    OLD,
    OPERATIONS,
    at_commit,
    check_whole_and_mend,
    nodes_after,
    perform,
    perform_and_die,
    prepare,
)
from tests.store.helpers import analysed, contents, ingest_and_solve, network_of, nodes_of, status

STATES_LEFT = {
    "ingest": {None},
    "replace": {"solved", "ingested"},
    "write": {"solved", "writing"},
    "drop": {"solved", None},
}


@pytest.fixture(scope="module")
def processes():
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["tests.store.faults", "pipeline.store.store"])
    return context


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_command_killed_before_each_of_its_commits(neo4j_connection, cypher, processes, name, operation):
    states = set()
    with Store(neo4j_connection, wait=20) as store:
        for number in itertools.count(1):
            each = f"{name}-{number}"
            subject = prepare(store, each, operation)
            child = processes.Process(
                target=perform_and_die, args=(neo4j_connection, each, operation, subject, number)
            )
            child.start()
            child.join()
            if child.exitcode == 0:
                break
            assert child.exitcode != 1, "the child failed before it was killed"
            states.add(check_whole_and_mend(store, each, operation, subject))
            assert nodes_of(cypher, each) == nodes_after(operation)
    assert number > 3
    assert states == STATES_LEFT[operation]


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_retry_after_a_lost_answer_creates_nothing_twice(store, cypher, monkeypatch, name, operation):
    monkeypatch.setattr(database, "RETRY_PAUSES", (0,))
    lost = []

    def lose_the_answer(commit):
        commit()
        lost.append(commit)
        raise IncompleteCommit("the connection broke")

    for number in itertools.count(1):
        each = f"{name}-{number}"
        subject = prepare(store, each, operation)
        with at_commit(number, lose_the_answer):
            perform(store, each, operation, subject)
        assert nodes_of(cypher, each) == nodes_after(operation)
        if operation != "drop":
            loaded = store.load(each)
            assert (loaded.edges, loaded.report.duplicates_merged) == (6, 0)
        if len(lost) < number:
            break
    assert number > 3


def test_a_small_write_that_fails_keeps_the_earlier_result(store, name):
    def interrupt(commit):
        raise KeyboardInterrupt

    earlier = ingest_and_solve(store, name, OLD)
    with at_commit(1, interrupt), pytest.raises(KeyboardInterrupt):
        store.write(analysed(store.load(name), sets=1))
    assert contents(store.load_result(name)) == contents(earlier)
    store.drop(name)


def test_no_query_shows_a_half_written_result(store, cypher, name):
    ingest_and_solve(store, name, [(0, 4), (0, 5), (1, 3), (1, 4), (2, 3), (2, 4), (6, 7)])
    cypher("MATCH (n:Network {name: $name}) SET n.status = 'writing'", name=name)
    for query in query_catalogue():
        rows = cypher(query.parameterised, **query.bind({"network": name}))
        assert [row["status"] for row in rows] == ["writing"] * (query.name in ("networks", "comparison"))


def test_a_second_command_is_told_or_waits(store, neo4j_connection, name):
    ingest_and_solve(store, name, OLD)
    is_waiting = threading.Event()
    with (
        Store(neo4j_connection, wait=0) as hasty,
        Store(neo4j_connection, notify=lambda _: is_waiting.set()) as patient,
        ThreadPoolExecutor() as threads,
    ):
        with store.lock(name):
            dropping = threads.submit(patient.drop, name)
            with pytest.raises(DatabaseError, match="another command is working"):
                hasty.drop(name)
            hasty.ingest(network_of(name + "-other", NEW))
            assert is_waiting.wait(60)
            store.show(name, 2)
            assert hasty.load_result(name).shown_set == 2
        dropping.result(60)
    assert store.networks(name) == []


@pytest.mark.usefixtures("small_batches")
def test_rival_commands_leave_one_whole_network(store, neo4j_connection, cypher, name):
    rivals = [network_of(name, [(k, k + 1) for k in range(size)]) for size in (10, 20, 30)]

    def ingest(network):
        with Store(neo4j_connection, notify=lambda _: None) as own:
            own.ingest(network, replace=True)

    with ThreadPoolExecutor() as threads:
        list(threads.map(ingest, rivals))
    winner = store.load(name)
    assert winner.fingerprint() in [network.fingerprint() for network in rivals]
    assert nodes_of(cypher, name) == winner.nodes + 1


def test_a_command_waits_for_the_last_commit_of_one_that_lost_its_lock(store, neo4j_connection, name):
    def drop():
        with Store(neo4j_connection) as rival:
            rival.drop(name)

    with ThreadPoolExecutor() as threads:
        drops = []

        def lose_the_lock(commit):
            store._locks[name].release()
            drops.append(threads.submit(drop))
            with pytest.raises(TimeoutError):
                drops[0].result(0.5)
            commit()

        with at_commit(1, lose_the_lock):
            store.ingest(network_of(name, OLD))
        drops[0].result(60)
    assert store.networks(name) == []


def test_a_read_that_meets_a_change_starts_again(store, neo4j_connection, monkeypatch, name):
    store.ingest(network_of(name, OLD))
    fetch_ties = loading.fetch_ties

    def replace_first(*arguments, **keywords):
        monkeypatch.undo()
        with Store(neo4j_connection) as other:
            other.ingest(network_of(name, NEW), replace=True)
        return fetch_ties(*arguments, **keywords)

    monkeypatch.setattr(loading, "fetch_ties", replace_first)
    assert store.load(name).fingerprint() == network_of(name, NEW).fingerprint()


def test_a_newer_format_is_refused_untouched(store, cypher, name):
    result = ingest_and_solve(store, name, OLD)
    cypher("MATCH (n:Network {name: $name}) SET n.format_version = 2", name=name)
    everything = (
        "MATCH (n) WHERE $name IN [n.network, n.name] RETURN labels(n), properties(n) ORDER BY elementId(n)"
    )
    before = cypher(everything, name=name)
    for operation in (
        lambda: store.ingest(result.network, replace=True),
        lambda: store.load(name),
        lambda: store.write(result),
        lambda: store.load_result(name),
        lambda: store.show(name, 2),
        lambda: store.query("sets", name),
        lambda: store.drop(name),
    ):
        with pytest.raises(DatabaseError, match="format_version 2"):
            operation()
    assert status(store, name)["status"] == "newer format"
    assert cypher(everything, name=name) == before


@pytest.mark.parametrize("listens", [False, True], ids=["closed port", "silent server"])
def test_an_unreachable_server(neo4j_connection, monkeypatch, listens):
    monkeypatch.setattr(database, "CONNECT_SECONDS", 0.2)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        connection = replace(neo4j_connection, uri=f"bolt://127.0.0.1:{port.getsockname()[1]}")
        with pytest.raises(DatabaseUnavailableError, match=r"^cannot reach .*NEO4J_URI.*$"):
            Store(connection).networks()


@pytest.mark.parametrize(
    ("change", "error", "advice"),
    [
        ({"password": "not-the-password"}, DatabaseError, "NEO4J_PASSWORD"),
        ({"database": "absent"}, DatabaseError, "NEO4J_DATABASE"),
        ({"uri": "http://127.0.0.1:1"}, InputError, "NEO4J_URI"),
        ({"uri": "bolt://neo4j:not-the-password@127.0.0.1:1"}, InputError, "NEO4J_URI"),
    ],
)
def test_wrong_settings_get_one_line_without_the_password(neo4j_connection, change, error, advice):
    with pytest.raises(error, match=advice) as caught:
        Store(replace(neo4j_connection, **change)).networks()
    message = str(caught.value)
    assert not isinstance(caught.value, DatabaseUnavailableError)
    assert all(secret not in message for secret in ("\n", "not-the-password", neo4j_connection.password))
