"""Time limits, Ctrl-C, workers, and shapes that defeat naive code."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import psutil
import pytest

import pipeline
from pipeline.domination import workers
from pipeline.domination.analysis import analyse_network
from pipeline.domination.engines.search import frontier
from pipeline.domination.questions import halving
from pipeline.formats.objects import from_networkx
from pipeline.options import Options


def hard_beside_easy():
    """Vertices 0 to 33 are the karate club; no solver proves γ of the rest in hours."""
    return nx.disjoint_union(nx.karate_club_graph(), nx.random_regular_graph(7, 600, seed=0))


def essentials(result):
    return result.vertex_columns(), result.set_columns(), result.ego_columns(), result.set_count


def test_the_time_limit_keeps_what_was_proved():
    graph = hard_beside_easy()
    result = pipeline.analyse(graph, time_limit=2)
    lower, upper = result.gamma_bounds
    assert (result.gamma, result.multiplicity, result.set_count, result.gamma_without) == (None,) * 4
    assert result.unfinished == ["gamma", "partition", "deletions", "count", "sets"]
    assert 4 + 600 // 8 <= lower < upper == len(result.ego_sets[0].egos)
    assert nx.is_dominating_set(graph, result.ego_sets[0].egos.tolist())
    assert result.summary()["sets_minimum"] is False
    classes = result.vertex_columns()["partition"]
    assert classes[:34] == pipeline.analyse(nx.karate_club_graph()).vertex_columns()["partition"]
    assert set(classes[34:]) == {"undecided"}


def test_with_no_time_at_all_there_is_still_a_set_and_no_guess():
    graph = nx.les_miserables_graph()
    full, result = pipeline.analyse(graph), pipeline.analyse(graph, time_limit=1e-9)
    assert result.gamma_bounds[0] <= full.gamma <= result.gamma_bounds[1]
    assert nx.is_dominating_set(graph, [list(graph)[ego] for ego in result.ego_sets[0].egos])
    assert result.partition["undecided"] == len(graph)


@pytest.mark.parametrize("solver", ["auto", "search"])
def test_stopping_at_any_moment_gives_no_wrong_answer(monkeypatch, solver):
    """The clock advances a second at each look, so each limit stops the work at another point."""
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.grid_2d_graph(4, 5))
    full = pipeline.analyse(graph, workers=1)
    clock = iter(range(10**9))
    monkeypatch.setattr("pipeline.domination.deadline.monotonic", lambda: next(clock))
    outcomes = set()
    for limit in np.geomspace(1, 3000, 60):
        result = pipeline.analyse(graph, workers=1, time_limit=float(limit), solver=solver)
        outcomes.add(tuple(result.unfinished))
        assert result.gamma_bounds[0] <= full.gamma <= result.gamma_bounds[1]
        assert result.set_count in (None, full.set_count)
        for key in ("partition", "gamma_without", "share"):
            pairs = zip(result.vertex_columns()[key], full.vertex_columns()[key], strict=True)
            assert all(found in (None, "undecided", truth) for found, truth in pairs)
        if result.best_proved:
            assert result.ego_sets[0].measures == full.ego_sets[0].measures
    assert () in outcomes
    assert len(outcomes) >= 3


def test_ctrl_c_raises_with_the_result_so_far():
    def interrupt(stage, done, total):
        if stage == "gamma" and total:
            os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(pipeline.Interrupted) as caught:
            analyse_network(from_networkx(hard_beside_easy()), Options(), progress=interrupt)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    result = caught.value.result
    assert result.gamma is None
    assert result.notes[0].startswith("Ctrl-C")
    assert len(result.ego_sets[0].egos) == result.gamma_bounds[1]


def test_results_do_not_depend_on_workers_and_none_is_left(monkeypatch):
    graph = nx.disjoint_union_all([nx.barabasi_albert_graph(150, 1 + seed % 2, seed) for seed in range(4)])
    alone = essentials(pipeline.analyse(graph, workers=1, sets=5))
    monkeypatch.setattr(workers, "_SECONDS_BEFORE_PROCESSES", 0)
    monkeypatch.setattr(halving, "_ENTRIES_PER_TASK", 300)
    before, during = set(psutil.Process().children()), set()
    result = analyse_network(
        from_networkx(graph),
        Options(workers=2, sets=5),
        progress=lambda *_: during.update(psutil.Process().children()),
    )
    assert essentials(result) == alone
    assert len([child for child in during - before if not child.is_running()]) == 2
    assert all(
        "resource_tracker" in " ".join(child.cmdline()) for child in set(psutil.Process().children()) - before
    )
    with ThreadPoolExecutor(3) as executor:
        assert essentials(pipeline.analyse(graph, sets=5, executor=executor)) == alone


@pytest.mark.parametrize("solver", ["auto", "search"])
def test_the_search_gives_the_same_sets_on_any_number_of_cores(monkeypatch, solver):
    graph = nx.connected_watts_strogatz_graph(130, 6, 0.3, seed=1)
    alone = pipeline.analyse(graph, workers=1, sets=20, solver=solver)
    monkeypatch.setattr(frontier, "TURN", 20_000)
    assert "search" in alone.engines
    assert alone.unfinished == []
    assert essentials(pipeline.analyse(graph, workers=3, sets=20, solver=solver)) == essentials(alone)


def test_the_quick_bound_is_not_rounded_past_the_optimum():
    """In floating point, 574,944 thirds add up to more than 191,648."""
    nodes = np.arange(574_944)
    ring = pipeline.Network.from_listed_ties("ring", [""] * len(nodes), nodes, np.roll(nodes, 1))
    assert pipeline.analyse(ring, through="gamma", time_limit=1e-9).gamma_bounds == (191_648, 191_648)


def test_a_run_cut_short_still_gives_a_very_good_set():
    ring = nx.empty_graph(30_000)
    nx.add_cycle(ring, np.random.default_rng(0).permutation(len(ring)).tolist())
    assert pipeline.analyse(ring, time_limit=1e-9).gamma_bounds[1] == 10_000


def test_a_hub_with_many_leaves():
    result = pipeline.analyse(nx.star_graph(20_000))
    assert (result.gamma, result.set_count, result.partition["always"]) == (1, 1, 1)
    assert result.gamma_without.tolist() == [20_000] + [1] * 20_000


@pytest.mark.parametrize(("nodes", "count"), [(3000, 1), (3001, (1000**2 + 5 * 1000 + 2) // 2), (3002, 1002)])
def test_a_path_longer_than_the_recursion_limit(nodes, count):
    result = pipeline.analyse(nx.path_graph(nodes), sets=2)
    assert (result.gamma, result.set_count) == (-(-nodes // 3), count)
    assert result.gamma_without.tolist() == [-(-v // 3) - (-(nodes - 1 - v) // 3) for v in range(nodes)]
