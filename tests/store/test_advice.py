"""Each failure names its cause, and its advice fits the server in use."""

import socket
import ssl
import threading
from contextlib import contextmanager, suppress

import pytest
import trustme
from neo4j import exceptions

from pipeline.errors import DatabaseError, DatabaseUnavailableError
from pipeline.server import Connection
from pipeline.store import Store, failures


@contextmanager
def listening(answer):
    """A port on loopback, at which `answer` gets each connection."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(0.05)
        is_over = threading.Event()

        def serve():
            while not is_over.is_set():
                with suppress(OSError), server.accept()[0] as client:
                    client.settimeout(10)
                    answer(client)

        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield server.getsockname()[1]
        finally:
            is_over.set()
            thread.join()


def with_untrusted_certificate(client):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    trustme.CA().issue_cert("127.0.0.1").configure_cert(context)
    context.wrap_socket(client, server_side=True).close()


def as_http(client):
    client.recv(4096)
    client.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")


def with_no_version_in_common(client):
    client.recv(20)
    client.sendall(bytes(4))


def as_neo4j_4_4(client):
    """Agrees on Bolt 4.4, and answers every message with SUCCESS; the first names the server."""
    client.recv(20)
    client.sendall(bytes([0, 0, 4, 4]))
    success = b"\xb1\x70\xa1\x86server\x8cNeo4j/4.4.44"
    with client.makefile("rb") as stream:
        while size := stream.read(2):
            if not stream.read(int.from_bytes(size)):  # an empty chunk ends a message
                client.sendall(len(success).to_bytes(2) + success + bytes(2))
                success = b"\xb1\x70\xa1\x86fields\x90"


@pytest.mark.parametrize(
    ("scheme", "answer", "cause"),
    [
        ("bolt+s", with_untrusted_certificate, r"certificate .* not trusted .*bolt\+ssc://"),
        ("neo4j+s", with_untrusted_certificate, r"certificate .* not trusted .*neo4j\+ssc://"),
        ("bolt+s", as_http, "TLS handshake .* use bolt://"),
        ("bolt", as_http, "answers HTTP"),
        ("neo4j", as_http, "answers HTTP"),
        ("bolt", as_neo4j_4_4, "is Neo4j/4.4.44, and 5.26 or later is needed"),
        ("bolt", with_no_version_in_common, "5.26 or later is needed"),
    ],
)
def test_a_server_that_answers_is_not_called_unreachable(scheme, answer, cause):
    with listening(answer) as port, pytest.raises(DatabaseError, match=cause) as caught:
        Store(Connection(f"{scheme}://127.0.0.1:{port}", "neo4j", "password")).networks()
    assert not isinstance(caught.value, DatabaseUnavailableError)
    assert "\n" not in str(caught.value)


def server_error(code):
    return exceptions.Neo4jError._hydrate_neo4j(code=code, message="no")


@pytest.mark.parametrize(
    ("error", "own", "managed"),
    [
        (exceptions.ServiceUnavailable("no"), "NEO4J_URI", "pipeline db stop"),
        (server_error("Neo.ClientError.Security.Unauthorized"), "NEO4J_PASSWORD", "the-file"),
        (server_error("Neo.ClientError.Security.CredentialsExpired"), "NEO4J_PASSWORD", "the-file"),
        (server_error("Neo.ClientError.Database.DatabaseNotFound"), "NEO4J_DATABASE", "pipeline db status"),
        (server_error("Neo.TransientError.General.OutOfMemoryError"), "larger heap", "PIPELINE_NEO4J_HEAP"),
        (server_error("Neo.DatabaseError.Transaction.TransactionLogError"), "restart", "pipeline db stop"),
    ],
)
def test_the_managed_server_gets_advice_of_its_own(tmp_path, error, own, managed):
    settings = ("bolt://127.0.0.1:7687", "neo4j", "secret")
    assert own in str(failures.explain(error, Connection(*settings)))
    advice = str(failures.explain(error, Connection.managed(*settings, tmp_path / "the-file")))
    assert managed in advice
    assert " NEO4J_" not in advice


def test_the_managed_servers_connection_says_that_it_is(managed_server):
    assert managed_server.start().password_file == managed_server.password_file
