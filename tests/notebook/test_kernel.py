"""Display, progress and drawing in a real Jupyter kernel on loopback."""

import sys

import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpec

from tests.cli.helpers import CHECKOUT, HANG_SECONDS


class OwnPython(KernelManager):
    kernel_spec = KernelSpec(argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"])


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    """Runs code, and returns what the kernel sent for the cell to show."""
    folder = tmp_path_factory.mktemp("kernel")
    manager = OwnPython(ip="127.0.0.1", connection_file=str(folder / "kernel.json"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IPYTHONDIR", str(folder))
        patch.delenv("MPLBACKEND", raising=False)
        manager.start_kernel(cwd=CHECKOUT)
    client = manager.client()

    def run(code):
        messages = []
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=HANG_SECONDS)["content"]
        assert reply["status"] == "ok", reply
        return [each["content"] for each in messages if each["msg_type"] not in ("status", "execute_input")]

    try:
        client.start_channels()
        client.wait_for_ready(HANG_SECONDS)
        run("import networkx as nx, pipeline; karate = nx.karate_club_graph()")
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_result_displays_as_its_summary_with_names_as_text(cell):
    html = cell("pipeline.analyse(karate)")[-1]["data"]["text/html"]
    assert "4 egos are enough" in html
    assert "always dominant" in html
    html = cell("pipeline.analyse(nx.star_graph(['<img src=x>$a$', 1, 2]), name='<b>')")[-1]["data"][
        "text/html"
    ]
    assert "&lt;img src=x&gt;<span>$</span>a" in html
    assert "<img" not in html
    assert "<b>" not in html


def test_long_work_shows_progress_in_its_cell_and_then_clears_it(cell):
    *shown, last = cell(
        "_ = pipeline.analyse(nx.random_regular_graph(6, 400, 1), name='<b>', time_limit=1.5, workers=1)"
    )
    bars = [each["data"]["text/html"] for each in shown]
    assert len(bars) > 1
    assert all("<progress" in bar and "&lt;b&gt;: " in bar for bar in bars)
    assert {each["transient"]["display_id"] for each in shown} == {last["transient"]["display_id"]}
    assert not any(last["data"].values())


def test_draw_shows_one_picture(cell):
    outputs = cell("pipeline.analyse(karate).draw(ego=33)")
    assert sum("image/png" in each.get("data", {}) for each in outputs) == 1


def test_draw_uses_the_axes_and_positions_given(cell):
    cell(
        """
import matplotlib.pyplot as plt
figure, (left, right) = plt.subplots(1, 2)
grid = nx.grid_2d_graph(3, 3)
assert pipeline.analyse(grid).draw(ax=right, pos={(x, y): (100 + x, y) for x, y in grid}) is right
assert right.has_data() and not left.has_data()
assert 90 < right.get_xlim()[0] < 100 and 102 < right.get_xlim()[1] < 112
plt.close(figure)
"""
    )
