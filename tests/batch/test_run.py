"""`pipeline run` on the real server."""

import os
import shutil
from pathlib import Path

import networkx as nx
import psutil
import pytest

from pipeline.batch import runner
from pipeline.batch.machines import Machines
from tests.cli.helpers import (
    add_tie,
    await_line,
    cypher,
    hard_network,
    interrupt,
    needs_signals,
    read_csv,
    real,
    started,
    write_ties,
)


class Study:
    """Two paths, `a` with γ = 2 and `b` with γ = 3, under names that no other test uses."""

    def __init__(self, cli, store, prefix):
        self.cli, self.store, self.prefix = cli, store, prefix
        self.configure()
        self.write("a", nx.path_graph(6))
        self.write("b", nx.path_graph(9))

    def configure(self, defaults="workers: 1"):
        networks = f"[{{source: data/*.csv, name: '{self.prefix}-{{stem}}'}}]"
        Path("config.yaml").write_text(f"defaults: {{{defaults}}}\nnetworks: {networks}")

    def write(self, stem, graph):
        write_ties(f"data/{stem}.csv", graph)

    def name(self, stem):
        return f"{self.prefix}-{stem}"

    def stored(self, stem):
        return self.store.networks(self.name(stem))[0]

    def plan(self, *flags):
        return [line["action"] for line in self.cli("run", "--dry-run", "--json", *flags).lines]

    def gammas(self):
        return [row["gamma"] for row in read_csv("results/comparison.csv")]


@pytest.fixture
def study(cli, store, name):
    return Study(cli, store, name)


def test_a_dry_run_changes_nothing(study):
    assert "ingest and solve" in study.cli("run", "--dry-run").ok().out
    assert not study.store.networks(study.name("a"))
    assert not Path("results").exists()


def test_a_second_run_redoes_only_what_changed(study):
    study.cli("run").ok()
    first = study.stored("a")
    assert (study.plan(), study.gammas()) == (["skip", "skip"], ["2", "3"])
    assert study.plan("--time-limit", 9, "--workers", 2) == ["skip", "skip"]
    assert study.plan("--force") == study.plan("--seed", 1) == ["solve", "solve"]

    study.write("b", nx.path_graph(12))
    study.write("c", nx.path_graph(3))
    assert study.plan() == ["skip", "replace and solve", "ingest and solve"]
    shutil.rmtree("results")
    study.cli("run").ok()
    assert (study.stored("a"), study.gammas()) == (first, ["2", "4", "1"])
    assert len(read_csv(f"results/{study.name('a')}/vertices.csv")) == 6

    study.cli("run", "--force").ok()
    assert study.stored("a")["solved_at"] != first["solved_at"]
    assert study.stored("a")["ingested_at"] == first["ingested_at"]


def test_files_follow_a_result_that_was_replaced_by_hand(study):
    study.cli("run").ok()
    study.cli("solve", study.name("a"), "--total").ok()
    assert [line["gamma"] for line in study.cli("run", "--total", "--json").ok().lines] == [4, 5]


def test_option_then_environment_then_config_then_default(study, monkeypatch):
    study.configure("seed: 1, time_limit: 11, workers: 1")
    monkeypatch.setenv("PIPELINE_SEED", "2")
    monkeypatch.setenv("PIPELINE_TIME_LIMIT", "22")
    options = study.cli("run", "--seed", 3, "--json", "--out", "other").ok().lines[0]["options"]
    assert [options[key] for key in ("seed", "time_limit", "workers", "distance")] == [3, 22, 1, 1]
    row = read_csv("other/comparison.csv")[0]
    assert row["seed"] == "3"
    assert "highs" in row["versions"].lower()


def test_in_parallel_a_bad_file_is_named_and_a_partial_result_is_retried(study):
    study.configure("workers: 2, time_limit: 1.5")
    study.write("hard", hard_network())
    Path("data/bad.csv").write_bytes(b"")
    ran = real("run").ok(2)
    assert any("bad.csv" in line and "failed" in line for line in ran.out.splitlines())
    table = read_csv("results/comparison.csv")
    assert [row["status"] for row in table] == ["solved", "solved", "failed", "partial"]
    assert [bool(row["error"]) for row in table] == [False, False, True, False]
    assert study.plan() == ["skip", "skip", "fail", "solve"]

    Path("data/bad.csv").unlink()
    study.cli("run", "--time-limit", 0.2, "--workers", 1).ok(3)
    assert '"time_limit": 0.2' in study.stored("hard")["options"]


def test_a_large_network_gets_all_the_workers(study, monkeypatch):
    seen = []
    analyse_here = runner.analyse_here

    def watch(network, options, executor):
        seen.append((network.name, options.workers))
        return analyse_here(network, options, executor)

    monkeypatch.setattr(runner, "LARGE", 15)
    monkeypatch.setattr(runner, "analyse_here", watch)
    study.cli("run", "--workers", 2).ok()
    assert (seen, study.gammas()) == ([(study.name("b"), 2)], ["2", "3"])


def test_a_network_that_the_config_did_not_ingest_is_not_replaced(study):
    study.cli("ingest", "example:kite", "--name", study.name("a")).ok()
    for flags in ([], ["--force"]):
        assert "did not ingest" in study.cli("run", *flags).ok(2).out
        assert (study.stored("a")["nodes"], study.gammas()) == (10, ["", "3"])
    study.cli("run", "--replace").ok()
    assert study.stored("a")["nodes"] == 6

    shutil.copy("config.yaml", "other.yaml")
    study.write("a", nx.path_graph(3))
    assert (study.plan(), study.plan("other.yaml")) == (["replace and solve", "skip"], ["fail", "skip"])


def test_edits_made_in_browser_count_and_survive(study):
    study.cli("run").ok()
    add_tie(study.store, study.name("a"), "0", "5")
    assert study.cli("run", "--force", "--json").ok().lines[0]["edges"] == 6
    assert study.plan() == ["skip", "skip"]
    assert study.plan("--replace") == ["replace and solve", "skip"]

    cypher(study.store, "MATCH (a:Actor {network: $name, id: '0'}) SET a.note = 'mine'", name=study.name("b"))
    for stem in "ab":
        study.write(stem, nx.path_graph(3))
    assert study.cli("run").ok(2).out.count("was edited in Neo4j") == 2
    assert "mine" in study.store.load(study.name("b")).vertex_attributes["note"]
    study.cli("run", "--replace").ok()
    assert study.gammas() == ["1", "1"]


def test_a_worker_that_dies_costs_no_network(study, monkeypatch):
    before = set(psutil.Process().children())
    submit = Machines.submit
    killed = []

    def submit_and_kill(*arguments):
        future = submit(*arguments)
        if not killed:
            new = set(psutil.Process().children()) - before
            killed.append(next(child for child in new if "popen_loky" in " ".join(child.cmdline())))
            killed[0].kill()
        return future

    monkeypatch.setattr(Machines, "submit", submit_and_kill)
    study.cli("run", "--workers", 2).ok()
    assert killed
    assert study.gammas() == ["2", "3"]


@needs_signals
def test_a_closed_pipe_does_not_stop_the_work(study):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as closed:
        real("run", stdout=closed, stderr=closed).ok()
    assert study.gammas() == ["2", "3"]


@needs_signals
def test_ctrl_c_keeps_what_each_worker_proved(study):
    for seed in (1, 2):
        study.write(f"hard{seed}", hard_network(seed))
    with started("run", "--workers", 2, "--json") as process:
        await_line(process, "networks 2 of 4")
        ran = interrupt(process).ok(130)
    assert [bool(line["unfinished"]) for line in ran.lines] == [False, False, True, True]
    assert "leaked" not in ran.err
    for line in ran.lines[2:]:
        assert len(read_csv(f"results/{line['network']}/egos.csv")) == line["gamma_bounds"][1]
        study.cli("export", line["network"]).ok()
        assert study.store.networks(line["network"])[0]["gamma_bounds"] == line["gamma_bounds"]
    assert study.plan() == ["skip", "skip", "solve", "solve"]
