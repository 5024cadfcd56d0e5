"""Which server a command uses."""

import pytest

from pipeline.errors import InputError
from pipeline.server import Connection, resolve_connection


def test_the_environment_beats_the_config_file(monkeypatch):
    monkeypatch.setenv("NEO4J_URI", "neo4j+s://graph.example")
    monkeypatch.setenv("NEO4J_PASSWORD", "from the environment")
    monkeypatch.setenv("NEO4J_DATABASE", "")
    connection = resolve_connection("bolt://file.example", "ada", "from the file", "study")
    assert connection == Connection("neo4j+s://graph.example", "ada", "from the environment", "study")


def test_a_uri_alone_is_enough():
    assert resolve_connection("bolt://[::1]:7687") == Connection("bolt://[::1]:7687", "neo4j", "")


def test_without_a_uri_the_managed_server_is_used_with_its_own_password(managed_server, monkeypatch):
    monkeypatch.setenv("PIPELINE_HOME", str(managed_server.home))
    monkeypatch.setenv("NEO4J_PASSWORD", "left over from another project")
    assert resolve_connection() == managed_server.start()


@pytest.mark.parametrize(
    "uri",
    [
        "localhost:7687",
        "http://localhost:7474",
        "bolt://",
        "bolt://host:secret",
        "bolt://ada:secret@host",
        " ",
    ],
)
def test_a_bad_uri_is_refused_without_being_repeated(uri):
    with pytest.raises(InputError, match="Neo4j URI") as refusal:
        resolve_connection(uri)
    assert "secret" not in str(refusal.value)
