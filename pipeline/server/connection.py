"""The address of a Neo4j server, and the credentials for it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Self


@dataclass(frozen=True)
class Connection:
    """How to reach Neo4j. A `database` of None means the server's default one."""

    uri: str
    username: str
    password: str = field(repr=False)
    database: str | None = None
    # Only the managed server's own connection has one; a copy with other settings is the user's.
    password_file: Path | None = field(default=None, init=False, repr=False, compare=False)

    @classmethod
    def managed(cls, uri: str, username: str, password: str, password_file: Path) -> Self:
        connection = cls(uri, username, password)
        object.__setattr__(connection, "password_file", password_file)
        return connection
