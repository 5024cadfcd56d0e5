"""The one path by which anything is written: one transaction where that fits, else batches."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from queue import SimpleQueue
from typing import Any, TypeVar

import numpy as np
from neo4j import Record
from neo4j.exceptions import Neo4jError
from numpy.typing import ArrayLike

from pipeline.store import failures
from pipeline.store.batching import MOST_LANES, batches, side_by_side
from pipeline.store.database import Database, Transaction
from pipeline.store.locks import NetworkLock

T = TypeVar("T")

Progress = Callable[[str, int, int], None]  # stage, done, total

TRANSACTION_SIZE = 100_000  # in the units of `batching`


class _Lanes:
    """Numbers the batches in flight. After a deadlock they take turns.

    Changing a relationship locks its ends, so around hubs nearly every pair of batches would deadlock, and
    each deadlock throws a batch's work away.
    """

    def __init__(self) -> None:
        self.is_contended = False
        self._turn = threading.Lock()
        self._free: SimpleQueue[int] = SimpleQueue()
        for lane in range(MOST_LANES):
            self._free.put(lane)

    @contextmanager
    def take(self) -> Iterator[int]:
        with self._turn if self.is_contended else nullcontext():
            lane = self._free.get()
            try:
                yield lane
            finally:
                self._free.put(lane)


class Writer:
    """Runs statements in an open transaction, which it commits only at checkpoints and at the end."""

    def __init__(
        self, database: Database, lock: NetworkLock, transaction_size: int, progress: Progress
    ) -> None:
        self._progress = progress
        self._database = database
        self._lock = lock
        self._transaction_size = transaction_size
        self._transaction: Transaction | None = None
        self._pending = 0.0

    def run(self, name: str, /, **parameters: Any) -> list[Record]:
        if self._transaction is None:
            self._transaction = self._begin(range(MOST_LANES))
        return self._transaction.run(name, **parameters)

    def run_batches(
        self, name: str, sizes: ArrayLike, parameters: Callable[[slice], dict[str, Any]], stage: str
    ) -> list[Record]:
        """Run a statement over rows of the given sizes, and return the records in the rows' order.

        Batches may be committed singly and in any order, so the database must be sound after each.
        """
        parts = list(batches(sizes))
        if not parts:
            return []
        self.make_room(float(np.sum(sizes)))
        lanes = _Lanes()
        done: list[int] = []

        def run_batch(part: slice) -> list[Record]:
            if self._transaction_size:
                records = self.run(name, **parameters(part))
            else:
                records = self._commit_alone(lanes, name, parameters(part))
            done.append(part.stop - part.start)
            self._progress(stage, sum(done), parts[-1].stop)
            return records

        self._progress(stage, 0, parts[-1].stop)
        answers = map(run_batch, parts) if self._transaction_size else side_by_side(run_batch, parts)
        return [record for records in answers for record in records]

    def claim(self, key: str) -> None:
        """Make other commands that claim this key wait until the next commit."""
        self.run("write/gate", keys=[key])

    def make_room(self, size: float) -> None:
        """A checkpoint: commit now if work of this size would make the transaction too large."""
        self.plan_for(self._pending + size)
        if not self._transaction_size:
            self.commit()
        self._pending += size

    def plan_for(self, size: float) -> None:
        """Once the work cannot be one transaction, every batch is committed: small ones are quicker."""
        if size > self._transaction_size:
            self._transaction_size = 0

    def commit(self) -> None:
        if self._transaction is not None:
            self._lock.confirm()
            self._transaction.commit()
            self._transaction, self._pending = None, 0.0

    def close(self) -> None:
        if self._transaction is not None:
            self._transaction.close()

    def _begin(self, lanes: Iterable[int]) -> Transaction:
        """A killed command's last commits can outlive its lock. Passing the gates waits for them to land."""
        transaction = self._database.begin()
        transaction.run("write/gate", keys=[f"lane {lane} {self._lock.name}" for lane in lanes])
        return transaction

    def _commit_alone(self, lanes: _Lanes, name: str, parameters: dict[str, Any]) -> list[Record]:
        while True:
            with lanes.take() as lane, closing(self._begin([lane])) as transaction:
                try:
                    records = transaction.run(name, **parameters)
                    self._lock.confirm()
                    transaction.commit()
                    return records
                except Neo4jError as error:
                    if failures.code_of(error) != "DeadlockDetected":  # rolled back, and the others go on
                        raise
                    lanes.is_contended = True


def write_with(
    database: Database, lock: NetworkLock, operation: Callable[[Writer], T], progress: Progress
) -> T:
    """Run `operation`, which must be safe to start again, under the lock."""

    def run(transaction_size: int) -> T:
        lock.ensure_held()
        writer = Writer(database, lock, transaction_size, progress)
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
