"""Operations that a test cuts short, and what must hold afterwards."""

import itertools
import os
from contextlib import contextmanager
from unittest.mock import patch

import networkx as nx
import psutil
import pytest

from pipeline.errors import InputError
from pipeline.store import Store, batching, writer
from pipeline.store.database import Transaction
from tests.store.helpers import analysed, contents, network_of

OLD, NEW = nx.cycle_graph(6), nx.path_graph(7)
BATCH_SIZE = 12  # cuts the deletion of OLD in two
OPERATIONS = ("ingest", "replace", "write", "drop")


def prepare(store, name, operation):
    """Store what the operation starts from, and return the network or result that it writes."""
    old = network_of(name, OLD)
    if operation != "ingest":
        store.ingest(old)
        store.write(analysed(old))
    return analysed(old, sets=2) if operation == "write" else network_of(name, NEW)


def perform(store, name, operation, subject):
    if operation == "write":
        store.write(subject)
    elif operation == "drop":
        store.drop(name)
    else:
        store.ingest(subject, replace=operation == "replace")


@contextmanager
def at_commit(number, fault):
    """Call `fault(commit)` in place of the commit with this number; it may go on to commit."""
    commit, counter = Transaction.commit, itertools.count(1)

    def counted(transaction):
        if next(counter) == number:
            fault(lambda: commit(transaction))
        else:
            commit(transaction)

    with patch.object(Transaction, "commit", counted):
        yield


def perform_and_die(connection, name, operation, subject, commit_number):
    """The body of a child process, which kills itself with a transaction open."""
    batching.BATCH_SIZE, writer.TRANSACTION_SIZE = BATCH_SIZE, 0
    with Store(connection) as store, at_commit(commit_number, lambda _: psutil.Process(os.getpid()).kill()):
        perform(store, name, operation, subject)


def check_whole_and_mend(store, name, operation, subject):
    """Returns the status that the fault left, or None for no network."""
    rows = store.networks(name)
    status = rows[0]["status"] if rows else None
    if status is None:
        assert operation in ("ingest", "drop")
    else:
        whole = network_of(name, NEW if status == "ingested" else OLD)
        assert store.load(name).fingerprint() == whole.fingerprint() == rows[0]["fingerprint"]
    if status == "solved":
        assert contents(store.load_result(name))[2:] in [
            contents(analysed(whole, sets=k))[2:] for k in (2, 3)
        ]
    if status == "writing":
        assert rows[0]["gamma"] is None
        assert store.query("comparison", name)[0]["ego_degree_sum"] is None
        for read in (
            store.load_result,
            lambda name: store.query("sets", name),
            lambda name: store.show(name, 1),
        ):
            with pytest.raises(InputError, match="half-written"):
                read(name)

    perform(store, name, "replace" if operation == "ingest" and status else operation, subject)
    if operation == "write":
        assert contents(store.load_result(name)) == contents(subject)
    elif operation != "drop":
        assert store.load(name).fingerprint() == subject.fingerprint()
    return status


def nodes_after(operation):
    """The :Network, its actors and its sets."""
    return {"write": 1 + len(OLD) + 2, "drop": 0}.get(operation, 1 + len(NEW))
