"""Chooses the server from the environment and the config file."""

import os
from urllib.parse import urlsplit

from pipeline.errors import InputError
from pipeline.server.connection import Connection
from pipeline.server.managed import ManagedServer

_SCHEMES = ("bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+s", "neo4j+ssc")


def resolve_connection(
    uri: str | None = None,
    username: str | None = None,
    password: str | None = None,
    database: str | None = None,
) -> Connection:
    """The user's own server if a URI is given, else the managed one, started if need be.

    The arguments are the config file's values, and the `NEO4J_*` variables take precedence over them.
    """
    uri = _setting("NEO4J_URI", uri)
    if uri is None:
        return ManagedServer().start()
    return Connection(
        _checked_uri(uri.strip()),
        _setting("NEO4J_USERNAME", username) or "neo4j",
        _setting("NEO4J_PASSWORD", password) or "",
        _setting("NEO4J_DATABASE", database),
    )


def _setting(variable: str, fallback: str | None) -> str | None:
    return os.environ.get(variable) or fallback or None


def _checked_uri(uri: str) -> str:
    # No message repeats the URI, because it may hold a password.
    if "@" in uri:
        raise InputError(
            "the Neo4j URI must not hold a user or password: set NEO4J_USERNAME and NEO4J_PASSWORD"
        )
    try:
        parts = urlsplit(uri)
        valid = parts.scheme in _SCHEMES and bool(parts.hostname) and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise InputError(
            "the Neo4j URI (NEO4J_URI, or in the config) must look like bolt://HOST:7687 or neo4j+s://HOST"
        )
    return uri
