"""`pipeline enrich` and `pipeline null`, as they are typed."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import pipeline
from tests.cli.helpers import hard_network, read_csv, write_ties

ENRICH = ("enrich", "example:karate", "--by", "club")
NULL = ("null", "example:karate", "--samples", 5)


@pytest.mark.parametrize("command", [ENRICH, NULL])
def test_json_files_and_python_give_one_table(cli, command):
    frame = pipeline.enrich(ENRICH[1], by="club") if command is ENRICH else pipeline.null(NULL[1], samples=5)
    ran = cli(*command, "--json", "--out", "table.csv", "--figure", "plot.svg").ok()
    pd.testing.assert_frame_equal(pd.DataFrame(ran.lines), frame)
    assert [float(row["p"]) for row in read_csv(Path("table.csv"))] == list(frame["p"])
    assert "Wrote table.csv\nWrote plot.svg" in ran.err
    assert "<svg" in Path("plot.svg").read_text(encoding="utf-8")
    assert "possibly" in cli(*command, "--out", "table.xlsx").ok().out
    assert list(pd.read_excel("table.xlsx", engine="openpyxl")["p"]) == pytest.approx(list(frame["p"]))


def test_a_list_is_read_as_a_spreadsheet_saves_it_and_never_written_over(cli):
    Path("rich.csv").write_text(text := 'name\n"Medici"\nStrozzi\nMedici\nBorgia\n', encoding="utf-16")
    ran = cli("enrich", "example:florentine", "--list", "rich.csv", "--json").ok()
    assert sum(row["observed"] for row in ran.lines) == 2
    assert "'Borgia'" in ran.err
    cli("enrich", "example:florentine", "--list", "rich.csv", "--out", "rich.csv").refused(
        "will not write over"
    )
    assert Path("rich.csv").read_text(encoding="utf-16") == text


def test_values_stay_text(cli):
    Path("ties.csv").write_text("source,target\na,b\nb,c\nc,d\n")
    Path("nodes.csv").write_text("id,team\na,=1+1\nb,=1+1\nc,\x1b[31mred\nd,\x1b[31mred\n")
    assert (
        "\x1b"
        not in cli("enrich", "ties.csv", "--nodes", "nodes.csv", "--by", "team", "--out", "t.csv").ok().out
    )
    assert "'=1+1" in [row["value"] for row in read_csv(Path("t.csv"))]


def test_bad_input_is_refused_in_one_line(cli):
    write_ties(Path("ties.csv"), nx.path_graph(5))
    cli("null", "ties.csv", "--out", "ties.csv").refused("will not write over")
    cli("null", "ties.csv", "--out", "table.txt").refused(".csv or .xlsx")
    cli("null", "ties.csv", "--figure", "plot.jpg").refused(".svg")
    cli("null", "ties.csv", "--through", "sets").refused("--through", "gamma or partition")
    cli("enrich", "ties.csv").refused("--by KEY or --list FILE")
    cli("enrich", "ties.csv", "--by", "sex").refused("--by", "no 'sex'")


def test_what_the_time_limit_cuts_short_gives_bounds_and_status_3(cli):
    write_ties(Path("hard.csv"), hard_network())
    Path("list.txt").write_text("1\n2\n")
    quick = ("--time-limit", 0.05, "--workers", 1)
    gamma = cli("null", "hard.csv", "--samples", 2, "--json", "--figure", "null.png", *quick).ok(3).lines[0]
    assert (gamma["mean"], gamma["unproved"], gamma["values"]) == (None, 2, [None, None])
    assert 0 < gamma["mean_bounds"][0] < gamma["mean_bounds"][1]
    ran = cli(
        "enrich", "hard.csv", "--list", "list.txt", "--out", "t.csv", "--figure", "plot.svg", *quick
    ).ok(3)
    assert "Nothing was tested" in ran.err
    assert [(row["p"], json.loads(row["observed_bounds"])) for row in read_csv(Path("t.csv"))] == [
        ("", [0, 2])
    ] * 3
    assert not Path("plot.svg").exists()


def test_a_dask_cluster_draws_the_same_samples(cli):
    from distributed import LocalCluster

    on_loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **on_loopback) as cluster:
        remote = cli(*NULL, "--json", "--scheduler", cluster.scheduler_address).ok()
        assert cluster.workers[0].state.executed_count >= 5
    assert remote.lines == cli(*NULL, "--json").ok().lines


def test_a_stored_network_keeps_its_attributes_and_modes(cli, store, name):
    store.ingest(pipeline.read_network("example:southern-women", name=name))
    for command, *options in (("enrich", "--by", "mode"), ("null", "--samples", 3)):
        stored, fresh = (
            cli(command, each, *options, "--json").ok()
            for each in (f"stored:{name}", "example:southern-women")
        )
        assert stored.lines == fresh.lines
