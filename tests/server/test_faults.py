"""Faults that need no running server."""

import json
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from pipeline.errors import DatabaseError, InputError
from pipeline.server import ManagedServer, settings


@pytest.fixture
def server(tmp_path):
    server = ManagedServer(tmp_path, ports=None)
    (tmp_path / "neo4j").mkdir()
    yield server
    server.stop()


def test_a_stale_process_id_is_never_signalled(server):
    # It even looks like a Neo4j: it is only not this home's.
    command = [sys.executable, "-c", "print(input())", "org.neo4j.server.CommunityEntryPoint"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as bystander:
        record = {"pid": bystander.pid, "bolt": 7687, "http": 7474}
        (server.home / "neo4j" / "server.json").write_text(json.dumps(record))
        assert not server.status().running
        assert not server.stop()
        assert bystander.communicate("unharmed\n")[0] == "unharmed\n"


@pytest.mark.parametrize("record", ["", "[]", '{"pid": -1, "bolt": 1, "http": 2}', '{"pid": null}', "\0\0"])
def test_a_damaged_record_means_not_running(server, record):
    (server.home / "neo4j" / "server.json").write_text(record)
    assert not server.status().running


def test_status_and_stop_create_nothing(tmp_path):
    server = ManagedServer(tmp_path / "absent")
    assert not server.status().running
    assert not server.stop()
    assert not server.home.exists()


def test_a_full_disk_is_named_before_neo4j_writes_to_it(server, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=1000))
    with pytest.raises(DatabaseError, match=r"is full: free some space, or set PIPELINE_HOME"):
        server.start()
    assert not (server.home / "neo4j" / "data").exists()


def test_a_home_that_is_a_file_gets_one_line(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(DatabaseError, match=r"^cannot use .*file.*PIPELINE_HOME"):
        ManagedServer(tmp_path / "file").start()


def test_a_bad_heap_size_is_refused(server, monkeypatch):
    monkeypatch.setenv("PIPELINE_NEO4J_HEAP", "lots")
    with pytest.raises(InputError, match="PIPELINE_NEO4J_HEAP"):
        server.start()


def test_a_failed_start_gives_the_cause_in_one_line(server, monkeypatch):
    server.password_file.write_text("set before\n")
    neo4j_conf = settings.neo4j_conf
    monkeypatch.setattr(settings, "neo4j_conf", lambda ports: neo4j_conf(ports) + "no.such.setting=1\n")
    with pytest.raises(DatabaseError, match=r"^Neo4j did not start: .*no\.such\.setting.*console\.log$"):
        server.start()
    assert not server.status().running
