"""Where Neo4j is: a server of the user's own, or the managed one, which starts when first needed."""

from pipeline.server.browser import browser_hint
from pipeline.server.connection import Connection
from pipeline.server.managed import ManagedServer, ServerStatus
from pipeline.server.resolve import resolve_connection

__all__ = ["Connection", "ManagedServer", "ServerStatus", "browser_hint", "resolve_connection"]
