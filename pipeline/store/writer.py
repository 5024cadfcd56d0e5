"""The one path by which anything is written: one transaction where that fits, else batches."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
from neo4j import Record
from neo4j.exceptions import Neo4jError
from numpy.typing import ArrayLike

from pipeline.store import failures
from pipeline.store.database import Database, Transaction
from pipeline.store.locks import NetworkLock

T = TypeVar("T")

# Sizes are counted in nodes and relationships; one with many values counts as several.
BATCH_SIZE = 20_000
TRANSACTION_SIZE = 100_000
_VALUES_PER_UNIT = 20


class Writer:
    """Runs statements in an open transaction, which it commits only at checkpoints and at the end."""

    def __init__(self, database: Database, lock: NetworkLock, transaction_size: int) -> None:
        self._database = database
        self._lock = lock
        self._transaction_size = transaction_size
        self._transaction: Transaction | None = None
        self._pending = 0.0

    def run(self, name: str, /, **parameters: Any) -> list[Record]:
        if self._transaction is None:
            self._transaction = self._database.begin()
            # A killed command's last commit can outlive its lock. This waits for it to land.
            self._transaction.run("write/gate", key=f"transaction {self._lock.name}")
        return self._transaction.run(name, **parameters)

    def in_batches(self, sizes: ArrayLike) -> Iterator[range]:
        """Ranges of rows with the given sizes. The database must be sound after each: it may be committed."""
        weights = np.asarray(sizes)
        for rows in batches(weights):
            self.make_room(float(weights[rows.start : rows.stop].sum()))
            yield rows

    def make_room(self, size: float) -> None:
        """A checkpoint: commit now if work of this size would make the transaction too large."""
        if self._pending + size > self._transaction_size:
            self.commit()
            self._transaction_size = 0  # it cannot be one transaction, and small ones are quicker
        self._pending += size

    def commit(self) -> None:
        if self._transaction is not None:
            self._lock.confirm()
            self._transaction.commit()
            self._transaction, self._pending = None, 0.0

    def close(self) -> None:
        if self._transaction is not None:
            self._transaction.close()


def write_with(database: Database, lock: NetworkLock, operation: Callable[[Writer], T]) -> T:
    """Run `operation`, which must be safe to start again, under the lock."""

    def run(transaction_size: int) -> T:
        lock.ensure_held()
        writer = Writer(database, lock, transaction_size)
        try:
            outcome = operation(writer)
            writer.commit()
        finally:
            writer.close()
        return outcome

    try:
        return run(TRANSACTION_SIZE)
    except Neo4jError as error:
        if not failures.is_out_of_memory(error):
            raise
    return run(0)


def size_with(values: int) -> float:
    """What one node or relationship with so many values counts as."""
    return 1 + values / _VALUES_PER_UNIT


def batches(sizes: ArrayLike) -> Iterator[range]:
    """Consecutive ranges of rows whose sizes add up to about `BATCH_SIZE`."""
    ends = np.cumsum(sizes)
    start = 0
    while start < len(ends):
        done = ends[start - 1] if start else 0
        stop = max(start + 1, int(np.searchsorted(ends, done + BATCH_SIZE, side="right")))
        yield range(start, stop)
        start = stop
