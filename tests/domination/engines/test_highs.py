"""The ways in which HiGHS misleads a careless caller."""

import threading

import highspy
import networkx as nx
import numpy as np
import pytest

import pipeline
from pipeline.domination.deadline import Deadline
from pipeline.domination.engines import highs
from pipeline.domination.engines.highs import Highs, Model, Outcome, minimise
from pipeline.domination.engines.interface import Bounds
from tests.domination.samples import cover_of_graph

ENDLESS = cover_of_graph(nx.random_regular_graph(7, 600, seed=0))


def test_a_near_miss_is_not_called_optimal():
    graph = nx.random_regular_graph(3, 100, seed=0)
    graph.add_nodes_from(range(100, 30_100))
    outcome = minimise(Model.of_cover(cover_of_graph(graph)), Deadline())
    assert outcome.chosen.sum() == outcome.bound == 30_026


def test_the_callers_own_threaded_solves_do_no_harm():
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 2)
    own.minimize(own.addIntegral(lb=1))
    try:
        assert minimise(Model.of_cover(cover_of_graph(nx.petersen_graph())), Deadline()).bound == 3
    finally:
        own.resetGlobalScheduler(True)


def test_a_cancel_ends_a_solve_and_keeps_its_best():
    deadline, start = Deadline(), np.ones(600, dtype=bool)
    threading.Timer(0.5, deadline.cancelled.set).start()
    outcome = minimise(Model.of_cover(ENDLESS), deadline, start)
    assert outcome.bound < 600
    assert outcome.chosen is None or (
        ENDLESS.is_solved_by(outcome.chosen) and outcome.bound < outcome.chosen.sum()
    )


def test_time_spent_on_one_solve_does_not_count_against_the_next():
    Highs(ENDLESS).minimise(bounds := Bounds(ENDLESS), Deadline.after(0.3))
    assert not bounds.is_closed
    duals = highs.row_prices(ENDLESS, Deadline.after(60))
    assert duals.sum() == pytest.approx(600 / 8)


def test_a_refused_option_is_an_error():
    with pytest.raises(pipeline.PipelineError, match="refused"):
        minimise(Model.of_cover(ENDLESS), Deadline(), threads=-1)


def test_a_false_solution_is_caught(monkeypatch):
    monkeypatch.setattr(highs, "minimise", lambda *_: Outcome(np.arange(600) < 75, 75))
    with pytest.raises(pipeline.PipelineError, match="verification"):
        Highs(ENDLESS).minimise(Bounds(ENDLESS), Deadline())


def test_the_version_with_the_faulty_presolve_is_not_in_use():
    assert tuple(map(int, highs.VERSION.split("."))) >= (1, 15)
