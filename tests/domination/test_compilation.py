"""When numba is loaded, what the user is told, and who pays for the time."""

import logging
import os
import subprocess
import sys
import threading

import networkx as nx
import pytest

import pipeline
from pipeline.domination import compilation, deadline
from pipeline.domination.deadline import Deadline, OutOfTimeError


def test_only_an_input_that_needs_the_search_imports_numba():
    script = """if True:
        import sys, networkx, pipeline
        for name in ("kite", "florentine", "karate", "southern-women", "les-miserables"):
            pipeline.analyse(f"example:{name}")
        pipeline.analyse(networkx.barabasi_albert_graph(3000, 1, 0))
        pipeline.analyse(networkx.random_regular_graph(4, 30, 0), solver="highs")
        print("numba" in sys.modules)
        pipeline.analyse("example:southern-women", solver="search")
        print("numba" in sys.modules)
    """
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert (ended.stdout.split(), ended.stderr) == (["False", "True"], "")


@pytest.fixture
def not_loaded(monkeypatch, tmp_path):
    """As in a new process with an empty cache. Compiling is replaced by 100 seconds on a false clock."""
    seconds = [0.0]
    monkeypatch.setenv("PIPELINE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(deadline, "monotonic", lambda: seconds[0])
    monkeypatch.setattr(compilation, "_loading", [])
    monkeypatch.setattr(compilation, "cache_folder", compilation.cache_folder.__wrapped__)
    monkeypatch.setattr(compilation, "_warm_up", lambda: seconds.append(seconds.pop() + 100))


def test_compiling_is_announced_once_and_not_charged(not_loaded, caplog, tmp_path):
    limit = Deadline.after(5)
    compilation.load(limit)
    assert limit.remaining == pytest.approx(5)
    assert [path.name for path in tmp_path.glob("cache/compiled/*/ready")] == ["ready"]
    compilation._loading.clear()
    compilation.load(limit)
    assert [(each.levelno, "once" in each.message) for each in caplog.records] == [(logging.WARNING, True)]


def test_a_cache_that_cannot_be_written_costs_only_time(not_loaded, caplog, tmp_path):
    (tmp_path / "cache").touch()
    compilation.load(Deadline())
    assert "set PIPELINE_CACHE" in caplog.text


def test_ctrl_c_does_not_wait_for_the_compiler(not_loaded, monkeypatch):
    limit, release = Deadline(), threading.Event()
    monkeypatch.setattr(compilation, "_warm_up", lambda: (limit.cancelled.set(), release.wait()))
    with pytest.raises(OutOfTimeError):
        compilation.load(limit)
    release.set()
    compilation._loading[0].result()


def test_every_compiled_file_is_in_the_name_of_the_cache():
    root = os.path.dirname(compilation.__file__)
    compiled = {
        os.path.relpath(module.__file__, root).replace(os.sep, "/")
        for name, module in sys.modules.items()
        if name.startswith("pipeline.domination.")
        and any(
            hasattr(each, "py_func") and each.py_func.__module__ == name for each in vars(module).values()
        )
    }
    assert len(compiled) > 5
    assert compiled <= set(compilation._SOURCES)


def test_without_numba_highs_does_the_work(monkeypatch):
    monkeypatch.setattr(compilation, "is_possible", lambda: False)
    result = pipeline.analyse(nx.random_regular_graph(4, 30, 0), through="partition")
    assert (result.unfinished, result.engines) == ([], ["highs"])
    with pytest.raises(pipeline.InputError, match="needs numba"):
        pipeline.analyse("example:kite", solver="search")
