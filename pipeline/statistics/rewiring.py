"""Uniform simple graphs with given degrees, by a Markov chain of double edge swaps.

Each move is as likely as its reverse and a rejected one counts as a step, so the chain's stationary
distribution is uniform. Swaps connect all graphs and all two-mode graphs with the same
degrees; digraphs also need the reversal of directed triangles.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pipeline.formats.draft import MODE
from pipeline.formats.values import find_key
from pipeline.network import Direction, Indices, Network
from pipeline.options import Options

SWAPS_PER_TIE = 10
_FEWEST_SWAPS = 100
_LOWEST_ACCEPTANCE = 0.02  # bounds the steps where nearly every swap is rejected
_STEPS_AT_ONCE = 1 << 16
_MODE_KEYS = (MODE, "bipartite", "type")  # the readers', networkx's and igraph's


def follows_arcs(network: Network, options: Options) -> bool:
    """Without `direction`, which end comes first is ignored, and is often an accident of the file."""
    return options.direction is not None and bool((network.directions == Direction.FORWARD).any())


def arcs_of(network: Network) -> tuple[Indices, Indices]:
    """Tails and heads. A mutual or undirected tie is two arcs."""
    back = network.directions != Direction.FORWARD
    sources, targets = network.sources, network.targets
    return np.concatenate([sources, targets[back]]), np.concatenate([targets, sources[back]])


def first_mode(network: Network) -> NDArray[np.bool_] | None:
    """The vertices of one mode, if an attribute declares two and every tie joins them."""
    for wanted in _MODE_KEYS:
        if (key := find_key(network.vertex_attributes, [wanted])) is None:
            continue
        values = network.vertex_attributes[key]
        modes = [values[vertex] for vertex in np.flatnonzero(network.degrees).tolist()]
        if None not in modes and len(set(map(str, modes))) == 2:
            is_first = np.array([str(value) == str(modes[0]) for value in values])
            if (is_first[network.sources] != is_first[network.targets]).all():
                return is_first
    return None


def rewired(
    network: Network, random: np.random.Generator, *, directed: bool, modes: NDArray[np.bool_] | None
) -> Network:
    """A draw that keeps each vertex's degree, or its in- and out-degree, and ties only between `modes`."""
    tails, heads = arcs_of(network) if directed else (network.sources, network.targets)
    if modes is not None and not directed:
        tails, heads = np.where(modes[tails], tails, heads), np.where(modes[tails], heads, tails)
    groups = [np.ones(len(tails), dtype=bool)] if modes is None else [modes[tails], ~modes[tails]]
    chain = _ArcChain if directed or modes is not None else _Chain
    ends = np.hstack([chain(tails[group], heads[group], network.nodes).mixed(random) for group in groups])
    return Network.from_listed_ties(
        network.name,
        network.ids,
        ends[0],
        ends[1],
        directed=directed,
        names=network.names,
        vertex_attributes=network.vertex_attributes,
    )


class _Chain:
    """On undirected ties. The pair (u, v) has the key u × nodes + v."""

    def __init__(self, tails: Indices, heads: Indices, nodes: int) -> None:
        self.tails: list[int] = tails.tolist()
        self.heads: list[int] = heads.tolist()
        self.nodes = nodes

    def mixed(self, random: np.random.Generator) -> Indices:
        """A pilot run sets the number of steps. Stopping at a number of accepted swaps would be biased."""
        if (ties := len(self.tails)) > 1:
            pilot = max(ties, _FEWEST_SWAPS)
            acceptance = max(self.run(self._proposals(pilot, random)) / pilot, _LOWEST_ACCEPTANCE)
            self.run(self._proposals(int(max(SWAPS_PER_TIE * ties, _FEWEST_SWAPS) / acceptance), random))
        return np.array([self.tails, self.heads], dtype=np.int64)

    def _proposals(self, steps: int, random: np.random.Generator) -> Iterator[Iterator[tuple[int, int, int]]]:
        """Two ties and a coin for each step, in blocks."""
        for done in range(0, steps, _STEPS_AT_ONCE):
            count = min(_STEPS_AT_ONCE, steps - done)
            first, second = random.integers(len(self.tails), size=(2, count)).tolist()
            yield zip(first, second, random.integers(2, size=count).tolist(), strict=True)

    def run(self, proposals: Iterator[Iterator[tuple[int, int, int]]]) -> int:
        """Returns how many moves were accepted."""
        tails, heads, n, accepted = self.tails, self.heads, self.nodes, 0
        tied = {u * n + v if u < v else v * n + u for u, v in zip(tails, heads, strict=True)}
        for block in proposals:
            for i, j, is_flipped in block:
                a, b = tails[i], heads[i]
                c, d = (heads[j], tails[j]) if is_flipped else (tails[j], heads[j])
                one, other = a * n + d if a < d else d * n + a, c * n + b if c < b else b * n + c
                if a == d or c == b or one in tied or other in tied:
                    continue
                tied.remove(a * n + b if a < b else b * n + a)
                tied.remove(c * n + d if c < d else d * n + c)
                tied.add(one)
                tied.add(other)
                heads[i], tails[j], heads[j] = d, c, b
                accepted += 1
        return accepted


class _ArcChain(_Chain):
    """On arcs, which keep their tails."""

    def run(self, proposals: Iterator[Iterator[tuple[int, int, int]]]) -> int:
        tails, heads, n, accepted = self.tails, self.heads, self.nodes, 0
        arc_at = {u * n + v: arc for arc, (u, v) in enumerate(zip(tails, heads, strict=True))}
        for block in proposals:
            for i, j, _ in block:
                a, b, c, d = tails[i], heads[i], tails[j], heads[j]
                if a == d or a * n + d in arc_at:
                    continue
                if b != c and c * n + b not in arc_at:
                    del arc_at[a * n + b], arc_at[c * n + d]
                    heads[i], heads[j] = d, b
                    arc_at[a * n + d], arc_at[c * n + b] = i, j
                    accepted += 1
                elif b == c and d * n + a in arc_at and b * n + a not in arc_at and d * n + b not in arc_at:
                    k = arc_at.pop(d * n + a)  # a → b → d → a turns round
                    del arc_at[a * n + b], arc_at[b * n + d]
                    heads[i], heads[j], heads[k] = d, a, b
                    arc_at[a * n + d], arc_at[b * n + a], arc_at[d * n + b] = i, j, k
                    accepted += 1
        return accepted
