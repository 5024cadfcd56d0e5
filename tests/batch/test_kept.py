"""Results that could not be written to Neo4j at once."""

import json
import os
from pathlib import Path

import networkx as nx
import numpy as np
import psutil
import pytest

from pipeline.batch import kept, runner
from pipeline.domination.analysis import analyse_network
from pipeline.options import Options
from pipeline.result import Interrupted
from tests.cli.helpers import add_tie, cypher, read_csv, write_ties


@pytest.fixture
def waiting(cli, store, name):
    """A stored network whose result is on disk only."""
    cli("ingest", "example:florentine", "--name", name).ok()
    result = analyse_network(store.load(name), Options(workers=1))
    result.engines = ["search", "highs"]
    kept.keep(result, store.connection.uri, store.networks(name)[0])
    return result


def test_a_result_outlives_the_database_and_the_next_run_writes_it(cli, own_server, monkeypatch):
    monkeypatch.setenv("PIPELINE_HOME", str(own_server.home))
    Path("config.yaml").write_text("defaults: {workers: 1}\nnetworks: [example:karate, example:kite]")
    analyse_here = runner.analyse_here
    analysed = []

    def lose_the_server_once(network, *arguments):
        if not analysed:
            server = psutil.Process(own_server.status().pid)
            server.kill()
            psutil.wait_procs([server], timeout=5)
        analysed.append(network.name)
        return analyse_here(network, *arguments)

    monkeypatch.setattr(runner, "analyse_here", lose_the_server_once)
    first = cli("run", "--json").refused("cannot reach", status=1)
    assert "kept on disk" in first.err
    assert len(read_csv("results/karate/vertices.csv")) == 34

    second = cli("run", "--json").ok()
    assert analysed == ["karate", "kite"]
    assert second.lines[0] == first.json
    assert len(cli("query", "sets", "--network", "karate", "--json").ok().json) == 9
    assert not kept.kept_files("karate")

    # No other test has a server to itself, on which --all touches nobody else's networks.
    ran = cli("solve", "--all", "--json", "--workers", 1, "--through", "gamma").ok()
    assert [(line["network"], line["gamma"]) for line in ran.lines] == [("karate", 4), ("kite", 2)]


def test_all_of_a_kept_result_arrives(cli, store, name, waiting):
    assert f"{name}: a result is kept on disk" in cli("list").ok().err
    assert cli("solve", name, "--json").ok().json == waiting.summary()
    stored = store.load_result(name)
    for columns in ("vertex_columns", "tie_columns", "set_columns", "ego_columns"):
        assert getattr(stored, columns)() == getattr(waiting, columns)()


def test_other_options_are_solved_anew(cli, name, waiting):
    assert cli("solve", name, "--json", "--distance", 9).ok().json["gamma"] == 1


def test_it_is_discarded_if_the_network_changed(cli, store, name, waiting):
    add_tie(store, name, "Pazzi", "Lamberteschi")
    ran = cli("solve", name, "--json").ok()
    assert "has changed" in ran.err
    assert (ran.json["edges"], kept.kept_files(name)) == (21, [])


def test_it_does_not_replace_a_later_result(cli, store, name, waiting):
    store.write(analyse_network(store.load(name), Options(distance=9, workers=1)))
    cli("report", name).ok()
    assert (store.networks(name)[0]["gamma"], kept.kept_files(name)) == (1, [])


def test_it_goes_with_a_drop(cli, name, waiting):
    cli("drop", name).ok()
    assert not kept.kept_files(name)


def test_a_damaged_file_is_discarded(cli, name, waiting):
    [path] = kept.kept_files(name)
    os.truncate(path, 300)
    assert "damaged" in cli("solve", name).ok().err


def test_a_file_of_a_newer_release_is_left_alone(cli, name, waiting):
    [path] = kept.kept_files(name)
    np.savez(path, header=np.frombuffer(json.dumps({"version": kept.VERSION + 1}).encode(), dtype=np.uint8))
    cli("solve", name).refused("newer release", status=1)
    assert path.exists()


def test_ctrl_c_stores_a_partial_result_but_not_over_the_finished_one(cli, store, name, monkeypatch):
    def interrupted(network, options, executor):
        result = analyse_network(network, Options(through="gamma", workers=1))
        result.options, result.unfinished = options, list(options.stages[1:])
        raise Interrupted(result)

    def status_after_interrupted_solve():
        with monkeypatch.context() as patch:
            patch.setattr(runner, "analyse_here", interrupted)
            assert cli("solve", name, "--json").ok(130).json["gamma"] == 2
        cli("export", name).ok()
        return store.networks(name)[0]["status"]

    cli("ingest", write_ties(f"{name}.csv", nx.path_graph(6))).ok()
    assert status_after_interrupted_solve() == "partial"
    cli("solve", name).ok()
    assert status_after_interrupted_solve() == "solved"


def test_it_needs_only_the_properties_that_its_own_options_read(cli, store, name):
    cli("ingest", write_ties(f"{name}.csv", nx.path_graph(6))).ok()
    edit = "MATCH (a:Actor {network: $name}) SET a[$key] = a.id < '3'"
    for key, outcome in (("note", "wrote the result"), ("keen", "has changed")):
        cypher(store, "MATCH (a:Actor {network: $name}) SET a.keen = true", name=name)
        result = analyse_network(store.load(name), Options(cover_where="keen=true", workers=1))
        kept.keep(result, store.connection.uri, store.networks(name)[0])
        cypher(store, edit, name=name, key=key)
        assert outcome in cli("solve", name).ok().err
