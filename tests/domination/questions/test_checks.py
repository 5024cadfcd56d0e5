"""What the checks inside an analysis catch, shown by injecting false classes."""

import networkx as nx
import numpy as np
import pytest

import pipeline
from pipeline.domination.questions import dominating
from pipeline.domination.questions.partition import Partition
from pipeline.result import ALWAYS, NEVER, POSSIBLY, UNDECIDED


def is_caught(monkeypatch, graph, vertex, false_class, **options):
    classes = Partition.classes

    def falsified(self, *arguments):
        found = classes(self, *arguments)
        if len(found) == len(graph) and found[vertex] != UNDECIDED:
            found[vertex] = false_class
        return found

    with monkeypatch.context() as patch:
        patch.setattr(Partition, "classes", falsified)
        try:
            pipeline.analyse(graph, workers=1, **options)
        except pipeline.PipelineError as error:
            return "contradict" in str(error)
    return False


@pytest.mark.parametrize("false_class", [NEVER, ALWAYS])
@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.petersen_graph(), nx.cycle_graph(9)], ids=len)
def test_every_false_class_in_a_small_component_is_caught(monkeypatch, graph, false_class):
    possibly = np.flatnonzero(pipeline.analyse(graph).classes == POSSIBLY)
    assert len(possibly)
    assert all(is_caught(monkeypatch, graph, vertex, false_class) for vertex in possibly)


def test_exchanges_catch_a_false_class_that_the_count_is_built_on(monkeypatch):
    monkeypatch.setattr(dominating, "_RECOUNTED_COLUMNS", 0)
    graph = nx.cycle_graph(40)
    assert all(is_caught(monkeypatch, graph, vertex, NEVER) for vertex in range(0, 40, 7))
