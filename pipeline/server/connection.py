"""The address of a Neo4j server, and the credentials for it."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Connection:
    """How to reach Neo4j. A `database` of None means the server's default one."""

    uri: str
    username: str
    password: str = field(repr=False)
    database: str | None = None
