import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from pipeline.output.figures.layout import layout, rings

GRAPHS = {
    "triangle": nx.complete_graph(3),
    "short path": nx.path_graph(3),
    "long path": nx.path_graph(400),
    "no ties": nx.empty_graph(50),
    "karate": nx.karate_club_graph(),
    "clique": nx.complete_graph(60),
    "star": nx.star_graph(500),
    "grid": nx.grid_2d_graph(20, 20),
    "many components": nx.gnm_random_graph(600, 330, seed=1),
}


def laid_out(graph, seed=0):
    ends = np.array(nx.convert_node_labels_to_integers(graph).edges, dtype=np.int64).reshape(-1, 2)
    return layout(len(graph), ends[:, 0], ends[:, 1], seed), ends


@pytest.mark.parametrize("name", GRAPHS)
def test_no_vertex_hides_another(name):
    points, _ = laid_out(GRAPHS[name])
    assert pdist(np.column_stack([points.real, points.imag])).min() > 0.6


@pytest.mark.parametrize(("name", "ratio"), [("karate", 0.6), ("grid", 0.15), ("many components", 0.15)])
def test_neighbours_lie_close_and_the_whole_fits_a_panel(name, ratio):
    points, ends = laid_out(GRAPHS[name])
    assert (
        np.abs(points[ends[:, 0]] - points[ends[:, 1]]).mean()
        < ratio * np.abs(points[:, None] - points).mean()
    )
    assert 0.75 < np.ptp(points.real) / np.ptp(points.imag) < 1.75


@pytest.mark.parametrize("name", ["karate", "grid"])
def test_the_seed_decides_the_layout(name):
    first, again, other = (laid_out(GRAPHS[name], seed)[0] for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("radii", [np.ones(1), np.ones(40), 30 / np.sqrt(np.arange(1, 300))])
def test_discs_in_rings_do_not_overlap(radii):
    points = rings(radii)
    gaps = np.abs(points[:, None] - points) - radii[:, None] - radii
    assert (gaps[np.triu_indices(len(radii), 1)] > -0.02).all()
    assert np.isfinite(points).all()
