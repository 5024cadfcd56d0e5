"""What the benchmarks of the solver share: data, clocks, tables and the plain HiGHS baseline."""

import csv
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import highspy
import numpy as np
from scipy.sparse import coo_array

import pipeline
from pipeline import Network

Value = TypeVar("Value")

NETWORKS = Path(__file__).resolve().parents[2] / "shared" / "networks"


def has_data() -> bool:
    if not NETWORKS.is_dir():
        print("Skipped: ../shared/networks is absent.\n")
    return NETWORKS.is_dir()


@cache
def load(file: str, folder: str = "networks") -> Network:
    return pipeline.read_network(NETWORKS.parent / folder / file)


def answers(table: str, folder: str = "networks") -> dict[str, dict[str, str]]:
    with (NETWORKS.parent / folder / table).open(encoding="utf-8") as lines:
        return {row["file"]: row for row in csv.DictReader(lines, delimiter="\t")}


def timed(work: Callable[..., Value], *arguments: Any, runs: int = 3, **keywords: Any) -> tuple[float, Value]:
    """The median wall time, and the last run's value."""
    seconds = []
    for _ in range(runs):
        began = time.perf_counter()
        value = work(*arguments, **keywords)
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), value


def in_fresh_process(work: Callable[..., Value], *arguments: Any) -> tuple[Value, float]:
    """The value, and the peak gigabytes of the process that made it."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result(), pool.submit(_peak_gigabytes).result()


def _peak_gigabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would start from the parent's peak
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    )


def plain_model(network: Network) -> highspy.Highs:
    """A binary for each vertex, a constraint for each closed neighbourhood; default settings, but exact."""
    count, everyone = network.nodes, np.arange(network.nodes)
    rows = np.concatenate([everyone, network.sources, network.targets])
    columns = np.concatenate([everyone, network.targets, network.sources])
    matrix = coo_array((np.ones(len(rows)), (rows, columns)), shape=(count, count)).tocsr()
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    ones = np.ones(count)
    highs.addVars(count, np.zeros(count), ones)
    highs.changeColsCost(count, everyone, ones)
    highs.changeColsIntegrality(count, everyone, np.ones(count, dtype=np.uint8))
    highs.addRows(count, ones, ones * np.inf, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    return highs


def print_table(title: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    header = list(header)
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        cells = (
            f"{cell:.2f}" if isinstance(cell, float) else "" if cell is None else str(cell) for cell in row
        )
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


def against(figure: float, most: float, unit: str = " s") -> str:
    return f"{figure:.2f}{unit} ({'target' if figure <= most else 'MISSED'} {most:g})"
