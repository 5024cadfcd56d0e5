import networkx as nx
import pytest

import pipeline
from pipeline.output import summary
from tests.formats.helpers import arcs, sketch, warnings

TIES = "from,to,weight\nx,y,1\nz,,\na,b,2\nc,b,3\nq,q,4\n"


def test_the_largest_component_keeps_its_directions_and_values(read):
    network = read(TIES, largest_component=True)
    assert (arcs(network), network.tie_attributes) == ("a>b c>b", {"weight": [2, 3]})
    assert (network.report.vertices_left_out, network.report.ties_left_out) == (4, 1)


def test_isolates_are_dropped_after_loops_and_light_ties(read):
    assert sketch(read(TIES, drop_isolates=True)) == "a-b b-c x-y"
    assert sketch(read(TIES, drop_isolates=True, min_weight=3)) == "b-c"
    assert read(TIES, drop_isolates=True, largest_component=True, min_weight=9).nodes == 0


def test_a_choice_among_equal_components_is_stated(read):
    network = read("from,to\nz,\na,b\nc,d\n", largest_component=True)
    assert sketch(network) == "a-b"
    assert "2 components have 2 vertices each" in warnings(network)


@pytest.mark.parametrize("is_read", [False, True])
def test_every_summary_states_what_was_left_out(is_read, tmp_path):
    graph = nx.union(nx.path_graph(3), nx.empty_graph("xy"))
    result = pipeline.analyse(pipeline.analyse(graph).network if is_read else graph, drop_isolates=True)
    reading = result.summary()["reading"]
    assert (result.gamma, reading["drop_isolates"], reading["vertices_left_out"]) == (1, True, 2)
    pipeline.write_report(result, tmp_path / "report.html")
    stated = "without isolates: 2 vertices and 0 ties left out"
    assert ("analysed", stated) in summary.facts(result)
    assert stated in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_too_many_declared_isolates_must_be_dropped(read, refusal, monkeypatch):
    monkeypatch.setattr("pipeline.formats.reading.MAX_ISOLATES", 50)
    text = "*Vertices 90\n*Edges\n1 2\n"
    assert "88 vertices have no ties, and the limit is 50; give --drop-isolates" in refusal(text)
    assert sketch(read(text, drop_isolates=True)) == "1-2"
