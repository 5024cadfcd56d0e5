"""Seconds spent on Neo4j by `ingest` and `solve`: `python -m benchmarks.database`.

It starts a managed server with the default heap in a temporary folder, and times everything once,
because a second run would not meet an empty database.
"""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import networkx as nx

from pipeline.domination.analysis import analyse_network
from pipeline.formats import read_network
from pipeline.formats.objects import from_networkx
from pipeline.network import Network
from pipeline.options import Options
from pipeline.result import Result
from pipeline.server import ManagedServer
from pipeline.store import Store

NETWORKS = Path(__file__).resolve().parents[2] / "shared" / "networks"
LARGE = {"Enron": ("email-Enron.txt.gz", 15), "NDwww": ("NDwww.net.gz", 60)}  # file, target in seconds
SMALL_COUNT, SMALL_GROUP, SMALL_TARGET = 500, 100, 0.15


@dataclass
class Stopwatch:
    seconds: float = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds += time.perf_counter() - start


@contextmanager
def empty_store() -> Iterator[Store]:
    with tempfile.TemporaryDirectory() as home:
        server = ManagedServer(home, ports=None)
        try:
            with Store(server.start()) as store:
                yield store
        finally:
            server.stop()


def print_row(what: str, database: str, seconds: float, target: float | None) -> None:
    verdict = "" if target is None else f"{target:g} s: {'met' if seconds <= target else 'missed'}"
    print(f"| {what} | {database} | {seconds:.3g} s | {verdict} |", flush=True)


def round_trip(store: Store, network: Network, result: Result) -> tuple[float, float]:
    """Seconds to ingest, and to load and write back. The analysis was done beforehand."""
    ingesting, solving = Stopwatch(), Stopwatch()
    with ingesting.running():
        store.ingest(network)
    with solving.running(), store.lock(network.name):
        loaded = store.load(network.name)
        store.write(replace(result, network=loaded))
    if loaded.fingerprint() != network.fingerprint():
        raise SystemExit(f"{network.name} came back changed")
    return ingesting.seconds, solving.seconds


def measure_large(title: str, path: Path, target: float) -> None:
    network = read_network(path, name=title)
    result = analyse_network(network, Options(time_limit=120))
    with empty_store() as store:
        for database in ("empty", "used"):
            ingesting, solving = round_trip(store, replace(network, name=database), result)
            print_row(f"{title}: ingest", database, ingesting, target)
            print_row(f"{title}: solve (sets stored: {len(result.ego_sets)})", database, solving, target)
        with (dropping := Stopwatch()).running():
            store.drop("used")
        print_row(f"{title}: drop", "used", dropping.seconds, None)


def measure_small() -> None:
    with empty_store() as store:
        for first in range(0, SMALL_COUNT, SMALL_GROUP):
            seconds = 0.0
            for seed in range(first, first + SMALL_GROUP):
                network = from_networkx(nx.barabasi_albert_graph(100, 2, seed=seed), name=f"small-{seed}")
                seconds += sum(round_trip(store, network, analyse_network(network, Options(workers=1))))
            database = f"{first} to {first + SMALL_GROUP} networks"
            print_row("100 vertices: in, out and back, mean", database, seconds / SMALL_GROUP, SMALL_TARGET)
        with (listing := Stopwatch()).running():
            store.networks()
        print_row("list, with the check for edits", f"{SMALL_COUNT} networks", listing.seconds, None)


def main() -> None:
    print("| work | database | time | target |\n|---|---|---|---|")
    for title, (file, target) in LARGE.items():
        if (NETWORKS / file).is_file():
            measure_large(title, NETWORKS / file, target)
        else:
            print(f"| {title} | skipped: ../shared/networks/{file} is absent | | |")
    measure_small()


if __name__ == "__main__":
    main()
