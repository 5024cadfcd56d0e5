"""The checker, which works from the ties alone."""

import networkx as nx
import numpy as np
import pytest

import pipeline
from pipeline.domination.model.check import Checker
from pipeline.domination.model.kinds import Domination
from pipeline.formats.objects import from_networkx
from pipeline.options import Options


@pytest.mark.parametrize(
    ("egos", "size", "kind", "fault"),
    [
        ([1, 4], 2, {}, None),
        ([1, 4], 3, {}, "has 2 egos"),
        ([1, 3], 2, {}, "undominated"),
        ([1, 4], 2, {"total": True}, "undominated"),
        ([1, 4], 2, {"total": True, "distance": 3}, None),
        ([1, 4], 2, {"total": True, "distance": 2}, "undominated"),
        ([1, 4], 2, {"direction": "out"}, "undominated"),
        ([1, 2, 4], 3, {"independent": True}, "adjacent"),
        ([1, 4], 2, {"egos_where": "id=1"}, "may not be an ego"),
    ],
)
def test_the_checker(egos, size, kind, fault):
    checker = Checker(Domination.of(from_networkx(nx.path_graph(6, nx.DiGraph)), Options(**kind)))
    chosen = np.isin(np.arange(6), egos)
    if fault is None:
        assert checker.fault(chosen, size) is None
    else:
        with pytest.raises(pipeline.PipelineError, match=fault):
            checker.verify(chosen, size)
