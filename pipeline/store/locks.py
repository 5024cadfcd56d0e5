"""One command at a time on each network.

A lock is an open transaction that has created a node under a uniqueness constraint and never commits.
It leaves nothing in the database, and Neo4j frees it the moment its holder's connection closes.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import closing

from neo4j.exceptions import Neo4jError, SessionExpired

from pipeline.errors import DatabaseError
from pipeline.store import failures
from pipeline.store.database import Database, Transaction

_UNLIMITED = 0  # as a transaction's timeout; overrides the server's own limit
_PROBE_SECONDS = 1.0
_TURN_SECONDS = 20.0


class NetworkLock:
    def __init__(self, database: Database, name: str, wait: float, notify: Callable[[str], None]) -> None:
        self.name = name
        self.holders = 0
        self._database = database
        self._wait = wait
        self._notify = notify
        self._transaction: Transaction | None = None
        self._confirming = threading.RLock()

    def ensure_held(self) -> None:
        """Take the lock, or take it again if its connection was lost."""
        if self._transaction is not None:
            try:
                return self.confirm()
            except failures.DRIVER_ERRORS:
                self.release()
        deadline = time.monotonic() + self._wait
        has_told = False
        while not self._take_if_free():
            if time.monotonic() >= deadline:
                raise DatabaseError(
                    f"another command is working on network {self.name!r}: try again when it has finished"
                )
            if not has_told:
                self._notify(f"Waiting for another command that is working on network {self.name!r}")
                has_told = True

    def confirm(self) -> None:
        """Raise the driver's error unless the lock has been held without a break."""
        with self._confirming:
            if self._transaction is None:
                raise SessionExpired("the lock was lost")
            try:
                self._transaction.run("read/ping")
            except Exception:
                self.release()
                raise

    def release(self) -> None:
        with self._confirming:  # after Ctrl-C, an abandoned batch may be asking
            transaction, self._transaction = self._transaction, None
        if transaction is not None:
            transaction.close()

    def _take_if_free(self) -> bool:
        """The holding transaction can have no timeout, so a short one first finds out whether it would wait.

        The turn keeps a rival from slipping in between the two.
        """
        try:
            with closing(self._holding("turn", _TURN_SECONDS)):
                self._holding("command", _PROBE_SECONDS).close()
                self._transaction = self._holding("command", _UNLIMITED)
        except Neo4jError as error:
            if failures.is_timeout(error):
                return False
            raise
        return True

    def _holding(self, purpose: str, timeout: float) -> Transaction:
        transaction = self._database.begin(timeout)
        transaction.run("write/lock", key=f"{purpose} {self.name}")
        return transaction
