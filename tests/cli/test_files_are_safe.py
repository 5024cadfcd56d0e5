"""A command that would write over a user's file refuses before any work."""

import os
from pathlib import Path

import networkx as nx
import pytest

from tests.cli.helpers import real, write_ties


@pytest.fixture
def ties(cli):
    path = write_ties("waves/w1/ties.csv", nx.path_graph(6))
    before = path.read_bytes()
    yield path
    assert path.read_bytes() == before


def test_analyse_refuses_before_it_reads(cli, ties):
    for arguments in ([ties], ["example:kite", "--nodes", ties], ["example:kite"]):
        ran = cli("analyse", *arguments, "--out", ties.parent).refused(str(ties))
        assert (ran.out, len(ran.err.splitlines())) == ("", 1)
    assert os.listdir(ties.parent) == [ties.name]


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdin")
def test_standard_input_is_a_source_too(cli):
    cli("analyse", "example:kite", "--workers", 1, "--out", "out").ok()
    with open("out/ties.csv") as file:
        real("analyse", "-", "--out", "out", stdin=file).refused("is an input")


@pytest.mark.parametrize(
    "networks",
    [
        "[{source: waves/w1/ties.csv, name: w1}]",
        "[example:kite, {source: 'waves/*/ties.csv', name: '{folder}'}]",
        "[{source: example:kite, name: w1}]",
    ],
)
def test_a_run_refuses_before_it_asks_for_a_server(cli, ties, monkeypatch, networks):
    monkeypatch.setenv("NEO4J_URI", "no address")
    Path("config.yaml").write_text(f"output: waves\nnetworks: {networks}")
    cli("run").refused(str(ties))
    assert list(Path("waves").rglob("*.*")) == [ties]


def test_a_run_spares_its_config_and_a_comparison_of_the_users(cli):
    Path("comparison.csv").write_text("output: .\nnetworks: [example:kite]")
    cli("run", "comparison.csv").refused("comparison.csv", "is an input")
    Path("config.yaml").write_text("output: .\nnetworks: [example:kite]")
    cli("run").refused("will not replace", "comparison.csv")


def test_stored_networks_know_their_sources(cli, store, name, ties):
    Path("config.yaml").write_text("networks: [example:kite]")
    Path(f"{name}.html").write_text("mine")
    cli("ingest", ties, "--name", f"{name}-other").ok()
    cli("ingest", write_ties(f"{name}.csv", nx.path_graph(3))).ok()
    cli("solve", f"{name}-other", "--out", ties.parent).refused("is an input")
    assert store.networks(f"{name}-other")[0]["status"] == "ingested"
    cli("solve", name).ok()
    for target in (f"{name}.csv", ties, "config.yaml"):
        cli("export", name, "--format", "gexf", "--out", target).refused("is an input")
        cli("report", name, "--out", target).refused("is an input")
    cli("report", name).refused("will not replace")
    cli("report", name, "--out", f"{name}.html").ok()
    cli("report", name).ok()
