"""What needs an empty server that may be killed. A start takes long, so one server serves it all."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import networkx as nx
import psutil
import pytest

from pipeline.errors import DatabaseUnavailableError
from pipeline.store import Store
from pipeline.store.database import Transaction
from tests.store.faults import OLD, check_whole_and_mend, perform, prepare
from tests.store.helpers import analysed, contents, network_of
from tests.store.plans import check_no_statement_scans

# Each operation, with the commits before which the server dies.
CUTS = {"ingest": (2, 3), "replace": (2, 4, 5), "write": (1, 3, 5), "drop": (1, 3)}


def test_first_use_then_a_full_disk_then_a_kill(own_server, request):
    connection = own_server.start()
    server = psutil.Process(own_server.status().pid)
    take_first_locks_at_once(connection)
    with Store(connection) as store:
        check_no_statement_scans(store, "first")
        subjects = {
            (f"{operation}-{number}", operation, number): prepare(store, f"{operation}-{number}", operation)
            for operation, numbers in CUTS.items()
            for number in numbers
        }
        store.ingest(network_of("long solve", OLD))
        request.getfixturevalue("small_batches")

        with store.lock("long solve"):
            result = analysed(store.load("long solve"))

            def fail():
                if hasattr(psutil, "RLIMIT_FSIZE"):  # on Linux: no file of the server can grow any more
                    server.rlimit(psutil.RLIMIT_FSIZE, (1, 1))
                    with pytest.raises(DatabaseUnavailableError, match=r"^[^\n]*disk[^\n]*full[^\n]*$"):
                        store.ingest(network_of("too much", nx.path_graph(5)))
                server.kill()
                server.wait(60)

            cut_short(connection, subjects, fail)
            with pytest.raises(DatabaseUnavailableError):
                store.write(result)
            assert own_server.start() == connection
            store.write(result)

        assert contents(store.load_result("long solve")) == contents(result)
        assert store.networks("too much") == []
        states = {
            check_whole_and_mend(store, name, operation, subject)
            for (name, operation, _), subject in subjects.items()
        }
        assert states == {None, "ingested", "writing", "solved"}


def take_first_locks_at_once(connection):
    """They race to create the indexes, and none may have to wait for another's lock."""
    all_hold = threading.Barrier(3, timeout=120)

    def hold(name):
        with Store(connection) as store, store.lock(name):
            all_hold.wait()

    with ThreadPoolExecutor() as threads:
        list(threads.map(hold, "abc"))


def cut_short(connection, subjects, fail):
    """Bring every operation to its commit, each in a thread, and then call `fail`."""
    meeting = threading.Barrier(len(subjects) + 1, timeout=120)
    commit, countdowns = Transaction.commit, {}

    def pausing(transaction):
        if next(countdowns.get(transaction._database, iter([None]))) == 1:
            meeting.wait()
            meeting.wait()
        commit(transaction)

    def run(name, operation, number):
        with Store(connection) as store:
            countdowns[store._database] = itertools.count(number, -1)
            with pytest.raises(DatabaseUnavailableError):
                perform(store, name, operation, subjects[name, operation, number])

    with patch.object(Transaction, "commit", pausing), ThreadPoolExecutor(len(subjects)) as threads:
        runs = [threads.submit(run, *key) for key in subjects]
        meeting.wait()
        try:
            fail()
        finally:
            meeting.wait()
        for each in runs:
            each.result()
