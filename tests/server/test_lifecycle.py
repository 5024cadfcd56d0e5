"""Starting, crashing and stopping a real server. Starts are slow, so the tests share one home."""

import json
import shutil
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import neo4j
import psutil
import pytest

from pipeline.errors import DatabaseUnavailableError
from pipeline.server import ManagedServer, managed
from pipeline.server.ports import Ports
from tests.server.helpers import ask, command_lines_in

START = """
import sys
from pipeline.server import ManagedServer
from pipeline.server.ports import Ports
print(ManagedServer(sys.argv[1], ports=Ports(*map(int, sys.argv[2:]))).start().uri)
"""


@pytest.fixture(scope="module")
def taken_ports():
    with socket.create_server(("127.0.0.1", 0)) as bolt, socket.create_server(("127.0.0.1", 0)) as http:
        yield Ports(bolt.getsockname()[1], http.getsockname()[1])


@pytest.fixture(scope="module")
def first_start(tmp_path_factory, taken_ports):
    """Two commands start a new server at once, with its usual ports taken, while we watch the processes."""
    server = ManagedServer(tmp_path_factory.mktemp("lifecycle") / "Łódź (100%) & co", ports=None)
    command = [sys.executable, "-c", START, str(server.home), *map(str, taken_ports)]
    starters = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) for _ in range(2)]
    seen = set()
    try:
        while any(starter.poll() is None for starter in starters):
            seen.update(" ".join(words) for words in command_lines_in(server.home))
            time.sleep(0.2)
        outputs = [[text.decode(errors="replace") for text in starter.communicate()] for starter in starters]
        assert [starter.returncode for starter in starters] == [0, 0], outputs
        yield SimpleNamespace(server=server, outputs=outputs, command_lines=seen, password=server.password())
    finally:
        server.stop()
        shutil.rmtree(server.home, ignore_errors=True)


@pytest.fixture
def server(first_start):
    first_start.server.start()
    return first_start.server


def test_two_first_starts_give_one_server(first_start):
    (first_uri, _), (second_uri, _) = first_start.outputs
    assert first_uri == second_uri
    assert sum("EntryPoint" in line for line in first_start.command_lines) == 1
    assert sum(messages.count("Starting Neo4j") for _, messages in first_start.outputs) == 1


def test_taken_ports_are_passed_over(first_start, taken_ports):
    assert first_start.outputs[0][0].strip() != f"bolt://127.0.0.1:{taken_ports.bolt}"
    assert f":{taken_ports.http}/" not in first_start.server.status().browser_url


def test_a_first_start_shows_the_password_to_nobody(first_start):
    assert any("@arguments" in line for line in first_start.command_lines), "setting it was not watched"
    assert first_start.password not in repr([first_start.command_lines, first_start.outputs])


def test_a_server_is_found_again_without_its_record(server):
    before = server.status()
    record = server.home / "neo4j" / "server.json"
    record.write_text("{half a reco")
    assert server.start().uri == before.uri
    assert server.status() == before


def test_a_copy_of_the_home_does_not_claim_the_server(server, tmp_path):
    (tmp_path / "neo4j").mkdir()
    record = {"pid": server.status().pid, "bolt": 1, "http": 2}
    (tmp_path / "neo4j" / "server.json").write_text(json.dumps(record))
    assert not ManagedServer(tmp_path).stop()
    assert server.status().running


def test_a_frozen_server_gets_one_line(server, monkeypatch):
    monkeypatch.setattr(managed, "_ANSWER_SECONDS", 0)
    process = psutil.Process(server.status().pid)
    process.suspend()
    try:
        with pytest.raises(DatabaseUnavailableError, match="does not answer: run `pipeline db stop`"):
            server.start()
    finally:
        process.resume()


def test_restart_after_a_kill_keeps_the_data_even_if_a_port_is_snatched(server, taken_ports, monkeypatch):
    ask(server.start(), "CREATE (:Survivor) RETURN 1")
    psutil.Process(server.status().pid).kill()
    snatched = [taken_ports]
    choose_ports = managed.choose_ports
    monkeypatch.setattr(
        managed, "choose_ports", lambda wishes: snatched.pop() if snatched else choose_ports(wishes)
    )
    assert ask(server.start(), "MATCH (n:Survivor) RETURN count(n)") == 1
    assert not snatched
    assert len(command_lines_in(server.home)) == 1


def test_a_lost_password_is_replaced_and_the_data_and_ports_kept(server):
    old = server.start()
    ask(old, "CREATE (:Kept) RETURN 1")
    server.password_file.unlink()
    new = server.start()
    assert new.uri == old.uri
    assert ask(new, "MATCH (n:Kept) RETURN count(n)") == 1
    with pytest.raises(neo4j.exceptions.AuthError):
        ask(old, "RETURN 1")


def test_stop_ends_the_process(server):
    assert server.stop()
    assert command_lines_in(server.home) == []
    assert not server.status().running
    assert not server.stop()
