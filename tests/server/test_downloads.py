"""Downloads, from a mirror on loopback that misbehaves on demand."""

import errno
import hashlib
import os
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from pipeline.errors import DatabaseError
from pipeline.server.jars import Jar, fetch_jars, listed_jars, neo4j_version

CONTENT = b"the real thing " * 5000
JAR = Jar(hashlib.sha256(CONTENT).hexdigest(), len(CONTENT), "org.example", "part", "1.0", "linux")


class Mirror(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path != "/org/example/part/1.0/part-1.0-linux.jar":
            self.send_error(404)
            return
        self.server.downloads += 1
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == "hangs up":
            return
        self.send_response(503 if fault == "unavailable" else 200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write({"tampered": CONTENT.upper(), "cut short": CONTENT[:100]}.get(fault, CONTENT))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Mirror) as server:
        server.faults, server.downloads = [], 0
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("PIPELINE_MAVEN_MIRROR", f"http://me:secret@127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("PIPELINE_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.shutdown()


FAULTS = {
    "tampered": "checksum is wrong",
    "cut short": "connection failed",
    "hangs up": "connection failed",
    "unavailable": "does not serve it",
}


def test_a_jar_is_downloaded_once(mirror):
    assert (fetch_jars([JAR]) / JAR.file_name).read_bytes() == CONTENT
    fetch_jars([JAR])
    assert mirror.downloads == 1


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_download_is_fetched_again(mirror, fault):
    mirror.faults = [fault]
    assert (fetch_jars([JAR]) / JAR.file_name).read_bytes() == CONTENT
    assert mirror.downloads == 2


@pytest.mark.parametrize(("fault", "cause"), FAULTS.items())
def test_a_download_that_stays_bad_is_refused_and_not_kept(mirror, tmp_path, capsys, fault, cause):
    mirror.faults = [fault] * 10
    with pytest.raises(DatabaseError, match=f"^cannot download Neo4j's {JAR.file_name}.*{cause}") as refusal:
        fetch_jars([JAR])
    assert "secret" not in str(refusal.value) + capsys.readouterr().err
    assert list(tmp_path.rglob("*.jar")) == []


def test_a_cache_that_was_tampered_with_is_mended(mirror):
    library = fetch_jars([JAR])
    (library / JAR.file_name).write_bytes(CONTENT.upper())
    (library / "planted.JAR").write_bytes(b"Java would load this")
    fetch_jars([JAR])
    assert {path.name: path.read_bytes() for path in library.iterdir()} == {JAR.file_name: CONTENT}


def test_a_full_disk_is_named_and_the_next_try_works(mirror, monkeypatch):
    def no_space(*arguments):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr("jgo.maven._resolver.open", no_space, raising=False)
        with pytest.raises(DatabaseError, match="is full: free some space, or set PIPELINE_CACHE"):
            fetch_jars([JAR])
    assert JAR.matches(fetch_jars([JAR]) / JAR.file_name)


def test_the_list_holds_the_long_term_release_and_browser():
    jars = listed_jars()
    assert neo4j_version().startswith("5.26.")
    assert "neo4j-browser" in {jar.artifact for jar in jars}
    assert len({jar.file_name for jar in jars}) == len(jars)
