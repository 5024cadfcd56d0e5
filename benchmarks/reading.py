"""How long reading takes: lists of a million ties in three dialects, and NDwww's Pajek file."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pipeline.formats import read_network

TIES = 1_000_000
VERTICES = 300_000
LIST_TARGET = 3.0
PAJEK_TARGET = 5.0
RUNS = 3
NDWWW = Path(__file__).resolve().parents[2] / "shared" / "networks" / "NDwww.net.gz"
DIALECTS = {
    "numbers and tabs": ("# FromNodeId\tToNodeId\n", "{0}\t{1}\n"),
    "CSV with names and weights": ("source,target,weight\n", "user{0},user{1},{2:.3f}\n"),
    "CSV with quoted names": ('"from","to"\n', '"Doe, {0}","Doe, {1}"\n'),
}


def cases(folder: Path) -> Iterator[tuple[str, Path, float]]:
    rng = np.random.default_rng(0)
    sources, targets = rng.integers(VERTICES, size=(2, TIES)).tolist()
    weights = rng.random(TIES).tolist()
    for dialect, (header, row) in DIALECTS.items():
        path = folder / "ties.txt"
        path.write_text(header + "".join(map(row.format, sources, targets, weights)), encoding="utf-8")
        yield f"a million rows, {dialect}", path, LIST_TARGET
    if NDWWW.exists():
        yield "NDwww, Pajek in gz", NDWWW, PAJEK_TARGET


def main() -> None:
    print("| file | vertices | ties | seconds | target | met |\n|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, path, target in cases(Path(folder)):
            times = []
            for _ in range(RUNS):
                started = time.perf_counter()
                network = read_network(path)
                times.append(time.perf_counter() - started)
            seconds = statistics.median(times)
            met = "yes" if seconds < target else "no"
            print(f"| {title} | {network.nodes:,} | {network.edges:,} | {seconds:.2f} | {target:g} | {met} |")
    if not NDWWW.exists():
        print("\nNDwww is skipped, because ../shared is absent.")


if __name__ == "__main__":
    main()
