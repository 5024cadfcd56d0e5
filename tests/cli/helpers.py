"""Runs the command, in this process for speed or in one of its own, and makes networks for it."""

import csv
import json
import os
import signal
import subprocess
import sys
import uuid
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
import psutil
import pytest

from pipeline.cli import run_command
from pipeline.store import Store

CHECKOUT = Path(__file__).resolve().parents[2]
COMMAND = [sys.executable, "-m", "pipeline"]
HANG_SECONDS = 180

needs_signals = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@dataclass
class Ran:
    status: int
    out: str
    err: str

    def ok(self, status=0):
        assert self.status == status, f"status {self.status}: {self.err}{self.out}"
        assert "Traceback" not in self.err
        return self

    def refused(self, *words, status=2):
        """One line of error that holds all the words."""
        [line] = [line for line in self.ok(status).err.splitlines() if line.startswith("error: ")]
        assert all(word in line for word in words), line
        return self

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    for name in ("TIME_LIMIT", "WORKERS", "SEED", "SCHEDULER", "DEBUG"):
        monkeypatch.delenv(f"PIPELINE_{name}", raising=False)

    def call(*arguments):
        handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
        try:
            status = run_command([str(argument) for argument in arguments])
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
        return Ran(status, *capsys.readouterr())

    return call


@pytest.fixture
def store(neo4j_connection, neo4j_env, monkeypatch):
    """The shared Neo4j, which the command then uses too."""
    for name, value in neo4j_env.items():
        monkeypatch.setenv(name, value)
    with Store(neo4j_connection) as store:
        yield store


@pytest.fixture
def name():
    return f"cli-{uuid.uuid4().hex[:10]}"


def environment():
    return {**os.environ, "PYTHONPATH": str(CHECKOUT), "PYTHONUTF8": "1"}


def real(*arguments, **keywords):
    """The command as a process of its own."""
    keywords = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": environment(), **keywords}
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], encoding="utf-8", timeout=HANG_SECONDS, **keywords
    )
    return Ran(done.returncode, done.stdout or "", done.stderr or "")


@contextmanager
def started(*arguments):
    with subprocess.Popen(
        [*COMMAND, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=environment(),
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def await_line(process, text):
    for line in process.stderr:
        if text in line:
            return
    pytest.fail(f"the command ended without saying {text!r}")


def interrupt(process, number=signal.SIGINT):
    """Signal the whole group, as a terminal does, and see that nothing is left of it."""
    children = psutil.Process(process.pid).children(recursive=True)
    os.killpg(process.pid, number)
    out, err = process.communicate(timeout=HANG_SECONDS)
    _, left = psutil.wait_procs(children, timeout=0)
    assert not [child for child in left if _is_alive(child)]
    return Ran(process.returncode, out, err)


def _is_alive(process):
    try:
        process.wait(timeout=0.5)
    except psutil.TimeoutExpired:
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def cypher(store, text, **parameters):
    """As a user would in Browser."""
    import neo4j

    connection = store.connection
    with neo4j.GraphDatabase.driver(
        connection.uri, auth=(connection.username, connection.password)
    ) as driver:
        return [record.data() for record in driver.execute_query(text, parameters).records]


def add_tie(store, network, first, second):
    match = "MATCH (a:Actor {network: $network, id: $first}), (b:Actor {network: $network, id: $second})"
    assert cypher(
        store, f"{match} CREATE (a)-[:TIE]->(b) RETURN 1", network=network, first=first, second=second
    )


def write_ties(path, graph):
    """A graph, or a list of pairs, as CSV."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *getattr(graph, "edges", graph)])
    return path


def read_csv(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def hard_network(seed=1):
    """A star, whose centre is soon proved always dominant, beside a part that no solver finishes."""
    return [("centre", leaf) for leaf in "abc"] + list(nx.random_regular_graph(7, 400, seed=seed).edges)
