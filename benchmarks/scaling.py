"""Growth with size, and shapes that invite a blow-up. Needs no data."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

import pipeline
from benchmarks.common import in_fresh_process, print_table, run
from pipeline.options import STAGES


def made(shape: str, nodes: int) -> pipeline.Network:
    later = np.arange(1, nodes)
    if shape == "hub":
        sources, targets = np.zeros_like(later), later
    elif shape == "path":
        sources, targets = later - 1, later
    else:
        # Each newcomer ties to one earlier vertex, and every fifth to a second; old ones are favoured.
        targets = np.concatenate([later, later[::5]])
        sources = (targets * np.random.default_rng(0).random(len(targets)) ** 2).astype(np.int64)
    return pipeline.Network.from_listed_ties(shape, [str(k) for k in range(nodes)], sources, targets)


def stage_seconds(shape: str, nodes: int) -> list[object]:
    result = pipeline.analyse(made(shape, nodes))
    totals = accumulate(result.seconds[stage] or 0.0 for stage in STAGES)
    return [
        "unfinished" if stage in result.unfinished else total
        for stage, total in zip(STAGES, totals, strict=True)
    ]


def rows() -> Iterator[list[object]]:
    sizes = [
        ("sparse", 10_000),
        ("sparse", 100_000),
        ("sparse", 1_000_000),
        ("hub", 100_001),
        ("path", 100_000),
    ]
    for shape, nodes in sizes:
        seconds, gigabytes = in_fresh_process(stage_seconds, shape, nodes)
        yield [shape, f"{nodes:,}", *seconds, gigabytes]


def main() -> None:
    print_table("Seconds through each stage, one run", ["shape", "vertices", *STAGES, "peak GB"], rows())


if __name__ == "__main__":
    run(main)
