"""Who can reach a running managed server, and where its password is."""

import stat
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import neo4j
import psutil
import pytest

from tests.server.helpers import ask


def test_only_the_two_loopback_ports_are_open(managed_server):
    status = managed_server.status()
    sockets = psutil.Process(status.pid).net_connections("inet")
    listening = {(one.laddr.ip.removeprefix("::ffff:"), one.laddr.port) for one in sockets if not one.raddr}
    assert listening == {("127.0.0.1", urlsplit(url).port) for url in (status.uri, status.browser_url)}
    assert {one.raddr.ip.removeprefix("::ffff:") for one in sockets if one.raddr} <= {"127.0.0.1"}


def test_reporting_is_off(managed_server):
    values = ask(
        managed_server.start(),
        "SHOW SETTINGS 'dbms.usage_report.enabled', 'client.allow_telemetry' "
        "YIELD value RETURN collect(value)",
    )
    assert values == ["false", "false"]


@pytest.mark.parametrize("auth", [None, ("neo4j", "neo4j"), ("neo4j", "")])
def test_bolt_refuses_a_client_without_the_password(managed_server, auth):
    uri = managed_server.status().uri
    with neo4j.GraphDatabase.driver(uri, auth=auth) as driver, pytest.raises(neo4j.exceptions.AuthError):
        driver.execute_query("MATCH (n) RETURN count(n)")


def test_typos_do_not_lock_the_owner_out(managed_server):
    connection = managed_server.start()
    for _ in range(4):
        with (
            neo4j.GraphDatabase.driver(connection.uri, auth=("neo4j", "a typo")) as driver,
            pytest.raises(neo4j.exceptions.AuthError),
        ):
            driver.verify_connectivity()
    assert ask(connection, "RETURN 1") == 1


def test_http_refuses_a_client_without_the_password(managed_server):
    client = HTTPConnection(urlsplit(managed_server.status().browser_url).netloc, timeout=60)
    body = '{"statements": [{"statement": "RETURN 1"}]}'
    client.request("POST", "/db/neo4j/tx/commit", body, {"Content-Type": "application/json"})
    assert client.getresponse().status == 401
    client.close()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no permission bits")
def test_the_password_and_the_data_are_the_owners_alone(managed_server):
    assert stat.S_IMODE(managed_server.password_file.stat().st_mode) == 0o600
    assert stat.S_IMODE(managed_server.password_file.parent.stat().st_mode) == 0o700


def test_the_password_is_in_its_file_and_nowhere_else(managed_server):
    connection = managed_server.start()
    assert ask(connection, "RETURN 1") == 1
    status = managed_server.status()
    assert status.log_file.stat().st_size > 0
    graph_data = managed_server.home / "neo4j" / "data"
    files = [
        path
        for path in managed_server.home.rglob("*")
        if path.is_file() and (graph_data not in path.parents or path.parent.name == "dbms")
    ]
    holders = [path for path in files if connection.password.encode() in path.read_bytes()]
    assert holders == [status.password_file]
    process = psutil.Process(status.pid)
    assert connection.password not in repr([process.cmdline(), process.environ(), connection, status])
