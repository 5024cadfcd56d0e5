"""Leads users to Neo4j Browser."""

from pipeline.server.connection import Connection
from pipeline.server.managed import ManagedServer


def browser_hint(connection: Connection, network: str | None = None) -> list[str]:
    """Lines that say how to see the results in Neo4j Browser."""
    status = ManagedServer().status()
    if status.uri != connection.uri:
        return [f"To see the results, connect Neo4j Browser to {connection.uri}"]
    return [
        f"Neo4j Browser: run `pipeline db open`, or go to {status.browser_url}",
        f"Sign in as {status.username}, with the password that `pipeline db password` prints.",
    ]
