"""The link of `pipeline db open`, and the hints that lead to it."""

import shlex
import sys
import webbrowser
from urllib.parse import parse_qs, urlsplit

import pytest
from typer.testing import CliRunner

from pipeline.cli import db
from pipeline.errors import InputError
from pipeline.server import Connection, browser, browser_hint
from pipeline.store import query_catalogue
from tests.server.helpers import ask

NAMES = [
    "plain",
    'it\'s "quoted" `too`',
    "' AS network DETACH DELETE net //",
    "\\u0027 AS network //",
    "\\&\\\\#\\",
    "two\nlines; 100% + more",
    "שלום \u202e 网络 😀 \U000e0001",
    "null AS network",
]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_reaches_the_query_as_text(neo4j_connection, name):
    text = browser.editor_text("draw-decomposition", name)
    assert not set("&#") & set(text), "Browser cuts a link short at these"
    inputs = next(line for line in text.split("\n") if line.startswith("WITH "))
    assert ask(neo4j_connection, f"{inputs} RETURN network") == name


@pytest.mark.parametrize("query", query_catalogue(), ids=lambda query: query.name)
def test_every_query_fits_in_a_link(query):
    text = browser.editor_text(query.name, "karate")
    link = browser.browser_link(
        "http://127.0.0.1:7474/browser/", Connection("bolt://h:1", "neo4j", "secret"), text
    )
    assert "'karate' AS network" in text
    assert not set("&#") & set(text)
    assert parse_qs(urlsplit(link).query)["arg"] == [text]
    assert len(link) < 8000, "the server refuses longer requests"
    assert "secret" not in link


@pytest.mark.parametrize(
    ("uri", "page"),
    [
        ("bolt://graph.example:7687", "http://graph.example:7474/browser/"),
        ("neo4j+s://graph.example", "https://graph.example:7473/browser/"),
        ("bolt://[::1]", "http://[::1]:7474/browser/"),
    ],
)
def test_browser_of_the_users_own_server_is_sought_on_its_usual_port(uri, page):
    assert browser.browser_page(Connection(uri, "ada", "secret")) == page


@pytest.mark.skipif(sys.platform == "win32", reason="Windows quotes otherwise")
def test_the_hint_can_be_pasted_and_holds_no_password(managed_server, monkeypatch):
    monkeypatch.setenv("PIPELINE_HOME", str(managed_server.home))
    connection = managed_server.start()
    first, second = browser_hint(connection, "-my $(network)")
    assert managed_server.status().browser_url in first
    assert shlex.split(first.partition("run: ")[2]) == ["pipeline", "db", "open", "--", "-my $(network)"]
    assert "pipeline db password" in second
    assert connection.password not in first + second


def test_open_hands_the_printed_link_to_the_web_browser(neo4j_env, monkeypatch):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    arguments = ["open", "--browser-url", "http://127.0.0.1:1/browser/"]
    outcome = CliRunner().invoke(db.app, arguments, env=neo4j_env | {"DISPLAY": ":0"}, catch_exceptions=False)
    assert opened == [outcome.stdout.strip()]
    assert opened[0].startswith("http://127.0.0.1:1/browser/?dbms=")
    assert neo4j_env["NEO4J_PASSWORD"] not in outcome.output


def test_open_refuses_an_unknown_network(neo4j_env):
    with pytest.raises(InputError, match="no network 'nowhere'"):
        CliRunner().invoke(db.app, ["open", "--no-launch", "nowhere"], env=neo4j_env, catch_exceptions=False)
